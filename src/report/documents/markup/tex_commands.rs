//! The commands that an author's formula may use, by what each takes. All are in LaTeX, amsmath or amssymb.

use crate::documents::formula::greek_command;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    Symbol,
    /// `\limits` may follow it.
    Operator,
    Accent,
    /// It takes this many formulas.
    Takes(usize),
    /// It takes a delimiter.
    Size,
    Delimiter,
    Text,
}

pub(super) const COMMANDS: [(Role, &str); 8] = [
    (
        Role::Symbol,
        "le leq ge geq ne neq leqslant geqslant ll gg equiv approx sim simeq cong propto asymp prec succ preceq succeq \
        mid nmid parallel perp in notin ni subset subseteq subsetneq supset supseteq bmod \
        to mapsto longmapsto gets leftarrow rightarrow leftrightarrow longrightarrow Leftarrow Rightarrow \
        Leftrightarrow Longrightarrow Longleftrightarrow hookrightarrow nearrow searrow implies iff \
        pm mp times div cdot circ ast star bullet oplus otimes cup cap setminus wedge vee land lor neg lnot dagger \
        ldots cdots vdots ddots dots dotsc dotsb infty partial nabla forall exists emptyset varnothing ell hbar aleph \
        Re Im wp prime angle triangle square top bot colon varrho varpi quad qquad displaystyle textstyle \
        leadsto sqsubset sqsubseteq sqcup sqcap vdash dashv models twoheadrightarrow rightarrowtail rightrightarrows \
        triangleleft triangleright diamond amalg Box therefore because lesssim gtrsim triangleq doteq odot ominus \
        intercal imath jmath nexists supsetneq nsubseteq nleq ngeq leqq geqq longleftarrow Longleftarrow cdotp \
        longleftrightarrow varkappa varsigma sharp flat ddagger blacksquare ltimes rtimes uplus \
        , ; : ! # % _ &",
    ),
    (
        Role::Operator,
        "iiint bigvee bigwedge bigsqcup \
        sum prod coprod int iint oint bigcup bigcap bigoplus bigotimes lim limsup liminf sup inf min max gcd det deg \
        dim ker hom arg exp log ln lg sin cos tan cot sec csc sinh cosh tanh coth arcsin arccos arctan Pr",
    ),
    (Role::Accent, "hat widehat bar tilde widetilde vec dot ddot check breve acute grave"),
    (
        Role::Takes(1),
        "overline underline overbrace underbrace mod pmod mathrm mathbf mathit mathsf mathtt mathbb mathcal mathfrak \
        boldsymbol xrightarrow xleftarrow overrightarrow",
    ),
    (Role::Takes(2), "frac dfrac tfrac cfrac binom dbinom tbinom overset underset stackrel"),
    (Role::Size, "big Big bigg Bigg bigl bigr Bigl Bigr biggl biggr Biggl Biggr"),
    (
        Role::Delimiter,
        "lfloor rfloor lceil rceil langle rangle lvert rvert lVert rVert vert Vert lbrace rbrace backslash uparrow \
        downarrow { } |",
    ),
    (Role::Text, "text textbf textrm"),
];

/// Each with the most columns that it takes.
pub(super) const ENVIRONMENTS: [(&str, usize); 10] = [
    ("cases", 8),
    ("aligned", 16),
    ("gathered", 1),
    ("matrix", 32),
    ("pmatrix", 32),
    ("bmatrix", 32),
    ("vmatrix", 32),
    ("Vmatrix", 32),
    ("Bmatrix", 32),
    ("smallmatrix", 32),
];

pub(super) fn role(command: &str) -> Option<Role> {
    let listed = COMMANDS.iter().find(|(_, names)| names.split(' ').any(|name| name == command));
    let is_symbol = command == " " || command.len() > 1 && command.is_ascii() && greek_command(command).is_some();
    listed.map(|(role, _)| *role).or(is_symbol.then_some(Role::Symbol))
}
