//! Which of an author's LaTeX may be passed on to a converter, to GitHub or to pdflatex: only what sets mathematics.

use crate::report::documents::formula::greek_command;

/// All are in amsmath or amssymb.
const COMMANDS: &str = "\
    frac dfrac tfrac cfrac binom dbinom tbinom sqrt sum prod coprod int iint oint bigcup bigcap bigoplus bigotimes \
    lim limsup liminf sup inf min max gcd det deg dim ker hom arg exp log ln lg sin cos tan cot sec csc sinh cosh tanh \
    coth arcsin arccos arctan Pr mod bmod pmod operatorname limits nolimits substack begin end \
    left right middle big Big bigg Bigg bigl bigr Bigl Bigr biggl biggr Biggl Biggr lfloor rfloor lceil rceil langle \
    rangle lvert rvert lVert rVert vert Vert lbrace rbrace backslash \
    le leq ge geq ne neq leqslant geqslant ll gg equiv approx sim simeq cong propto asymp prec succ preceq succeq mid \
    nmid parallel perp in notin ni subset subseteq subsetneq supset supseteq not \
    to mapsto longmapsto gets leftarrow rightarrow leftrightarrow longrightarrow Leftarrow Rightarrow Leftrightarrow \
    Longrightarrow Longleftrightarrow hookrightarrow uparrow downarrow nearrow searrow implies iff \
    pm mp times div cdot circ ast star bullet oplus otimes cup cap setminus wedge vee land lor neg lnot dagger \
    ldots cdots vdots ddots dots dotsc dotsb infty partial nabla forall exists emptyset varnothing ell hbar aleph Re Im \
    wp prime angle triangle square top bot colon varrho varpi \
    hat widehat bar overline underline tilde widetilde vec dot ddot check overbrace underbrace overset underset stackrel \
    mathrm mathbf mathit mathsf mathtt mathbb mathcal mathfrak boldsymbol text textbf textrm \
    quad qquad displaystyle textstyle";

const ENVIRONMENTS: [&str; 8] =
    ["cases", "aligned", "gathered", "matrix", "pmatrix", "bmatrix", "vmatrix", "smallmatrix"];

/// More than a sentence or a display needs, and few enough that no converter runs out of stack on them.
const MAX_COMMANDS: usize = 200;

pub(super) fn is_harmless(latex: &str) -> bool {
    // TeX reads `^^5c` as a backslash.
    if latex.contains("^^") || latex.matches(['\\', '^', '_']).count() > MAX_COMMANDS {
        return false;
    }
    let (mut rest, mut environments, mut braces) = (latex, 0_usize, 0_usize);
    while let Some(at) = rest.find(['\\', '%', '#', '$', '`', '&', '{', '}']) {
        let (special, after) = rest[at..].split_at(1);
        let letters = after.bytes().take_while(u8::is_ascii_alphabetic).count();
        let command = if special == "\\" { after.get(..letters.max(1)).unwrap_or_default() } else { "" };
        rest = &after[command.len()..];
        let is_known_environment = || ENVIRONMENTS.iter().any(|name| rest.starts_with(&format!("{{{name}}}")));
        match (special, command) {
            ("{", _) => braces += 1,
            ("}", _) if braces > 0 => braces -= 1,
            ("&", _) if environments > 0 => {}
            (_, "begin") if is_known_environment() => environments += 1,
            (_, "end") if is_known_environment() && environments > 0 => environments -= 1,
            (_, "begin" | "end") => return false,
            (_, "\\") if environments > 0 || (braces > 0 && latex.contains(r"\substack")) => {}
            (_, "," | ";" | ":" | "!" | " " | "{" | "}" | "|" | "#" | "%" | "_" | "&") => {}
            _ if COMMANDS.split(' ').any(|known| known == command) => {}
            _ if letters > 1 && greek_command(command).is_some() => {}
            _ => return false,
        }
    }
    environments == 0 && braces == 0
}
