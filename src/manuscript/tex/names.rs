//! The names of LaTeX that the reader knows without a definition.

use rustc_hash::FxHashSet;
use std::sync::LazyLock;

/// The environments that set a display.
const DISPLAYS: &str = "equation displaymath multline dmath align alignat xalignat xxalignat flalign gather eqnarray \
    IEEEeqnarray";

/// Redefining these commands or environments changes how a document looks, and not what it says. A class does it in
/// terms of boxes and glue, from which their purpose could not be told.
const FIXED: &str = "begin end document part chapter section subsection subsubsection paragraph subparagraph item \
    label title author maketitle left right frac sqrt pmod bmod mod binom ( ) \\ and input include includeonly \
    usepackage documentclass newtheorem spnewtheorem text tag cite ref eqref cref Cref autoref nonumber notag \
    intertext footnote caption proof itemize enumerate description list trivlist abstract figure figure* table table* \
    tabular thebibliography verbatim subequations array cases split aligned gathered matrix pmatrix bmatrix vmatrix \
    Bmatrix Vmatrix smallmatrix newcommand renewcommand providecommand newenvironment renewenvironment newcounter \
    setcounter addtocounter stepcounter refstepcounter numberwithin ensuremath operatorname DeclareMathOperator \
    mathrm mathbf mathcal mathbb mathit mathsf rm bf it cal sf tt emph textbf textit mbox quad qquad , ; ! \
    normalsize small footnotesize scriptsize tiny large Large tableofcontents";

/// LaTeX and amsmath define these, so `\providecommand` leaves them alone.
const STANDARD: &str = "[ ] sin cos tan cot sec csc sinh cosh tanh coth arcsin arccos arctan exp log ln lg det dim \
    deg gcd ker lim max min sup inf arg Pr Re Im sum prod int iint oint infty le leq ge geq ne neq to in mid cdot \
    times div dots ldots cdots dfrac tfrac dbinom tbinom overline bar hat tilde vec dot boldsymbol lvert rvert lVert \
    rVert langle rangle lfloor rfloor lceil rceil implies iff substack nabla";

pub fn is_among(words: &str, name: &str) -> bool {
    words.as_bytes().split(|byte| *byte == b' ').any(|word| word == name.as_bytes())
}

pub fn is_display(environment: &str) -> bool {
    static NAMES: LazyLock<FxHashSet<&str>> = LazyLock::new(|| DISPLAYS.split(' ').collect());
    NAMES.contains(environment.trim_end_matches('*'))
}

pub fn is_fixed(name: &str) -> bool {
    static NAMES: LazyLock<FxHashSet<&str>> = LazyLock::new(|| FIXED.split(' ').collect());
    let is_listed = |name: &str| NAMES.contains(name) || is_display(name);
    is_listed(name) || name.strip_prefix("end").is_some_and(is_listed)
}

pub(super) fn is_standard(name: &str) -> bool {
    static NAMES: LazyLock<FxHashSet<&str>> = LazyLock::new(|| STANDARD.split(' ').collect());
    is_fixed(name) || NAMES.contains(name) || crate::layout::greek(name).is_some()
}
