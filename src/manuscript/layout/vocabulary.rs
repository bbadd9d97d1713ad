//! The commands and characters that stand for one symbol.

use super::Form;
use crate::tex::{Lexeme, Token};
use std::collections::HashMap;
use std::sync::LazyLock;

const GREEK: &str = "alpha α beta β gamma γ delta δ epsilon ε varepsilon ε zeta ζ eta η theta θ vartheta ϑ iota ι \
    kappa κ varkappa κ lambda λ mu μ nu ν xi ξ pi π varpi ϖ rho ρ varrho ρ sigma σ varsigma ς tau τ upsilon υ phi ϕ \
    varphi φ chi χ psi ψ omega ω Gamma Γ varGamma Γ Delta Δ Theta Θ Lambda Λ Xi Ξ Pi Π Sigma Σ Upsilon Υ Phi Φ Psi Ψ \
    Omega Ω ell ℓ imath ⅈ partial ∂ hbar ħ nabla ∇ jmath j";

const SIGNS: &str = "cdot · times × * · ast · bullet · cdotp · div / slash / pm ± mp ∓ ne ≠ neq ≠ le ≤ leq ≤ \
    leqslant ≤ leqq ≤ ge ≥ geq ≥ geqslant ≥ geqq ≥ lt < gt > equiv ≡ approx ≈ simeq ≈ doteq ≈ sim ∼ asymp ≍ propto ∝ \
    cong ≅ in ∈ notin ∉ mid ∣ divides ∣ nmid ∤ coloneqq ≔ coloneq ≔ triangleq ≔ eqqcolon ≕ to → rightarrow → \
    longrightarrow → mapsto ↦ longmapsto ↦ uparrow → downarrow → subset ⊂ subseteq ⊂ supset ⊂ supseteq ⊂ \
    ll ≪ gg ≪ Rightarrow ⇒ \
    implies ⇒ Longrightarrow ⇒ therefore ⇒ iff ⇔ Leftrightarrow ⇔ Longleftrightarrow ⇔ forall ∀ exists ∃ infty ∞ \
    sum ∑ prod ∏ int ∫ vert | Vert ‖ | ‖ colon : setminus ∖ backslash ∖ cup ∪ prime ′ circ ∘ top ⊤ intercal ⊤ \
    land ∧ wedge ∧ lor ∨ vee ∨ neg ¬ lnot ¬ cap ∩ oint ∮ perp ⊥ bot ⊥ dagger † star ⋆ otimes ⊗ oplus ⊕ % % \
    leftarrow ← gets ← emptyset ∅ varnothing ∅ bigcup ⋃ bigcap ⋂ lesssim ≪ gtrsim ≪";

const OPENING: &str = "{ { lbrace { lbrack [ lfloor ⌊ lceil ⌈ langle ⟨ lvert | lVert ‖ llbracket ⟦";
const CLOSING: &str = "} } rbrace } rbrack ] rfloor ⌋ rceil ⌉ rangle ⟩ rvert | rVert ‖ rrbracket ⟧";

/// Each is listed before any other that it begins with. Authors often leave out their backslash.
pub const FUNCTIONS: [&str; 18] = [
    "arcsin", "arccos", "arctan", "sinh", "cosh", "tanh", "coth", "sin", "cos", "tan", "cot", "sec", "csc", "exp",
    "log", "gcd", "lcm", "mod",
];
const OPERATORS: &str = "ln lg arg det max min lim sup inf limsup liminf deg dim ker Re Im Pr";

/// They change only the look of a formula.
const SPACING: &str = ", ; : ! > / - displaystyle textstyle scriptstyle scriptscriptstyle limits nolimits nonumber \
    notag qedhere allowbreak nobreak displaybreak thinspace medspace thickspace enspace negthinspace negmedspace strut \
    mathstrut small footnotesize scriptsize tiny normalsize large Large hline noindent big Big bigg Bigg middle bigm \
    Bigm biggm boldmath mathop mathbin mathrel mathord mathopen mathclose mathinner smash boxed mathclap mathllap \
    mathrlap lefteqn shoveleft shoveright MoveEqLeft qed square blacksquare Box checkmark vphantom par centering";

fn entries(table: &str) -> impl Iterator<Item = (&str, char)> {
    let mut words = table.split(' ');
    std::iter::from_fn(move || Some((words.next()?, words.next()?.chars().next()?)))
}

pub fn greek(command: &str) -> Option<char> {
    entries(GREEK).find(|(name, _)| *name == command).map(|(_, letter)| letter)
}

/// The command that prints a character, if it needs one.
pub(super) fn command_for(character: char) -> Option<&'static str> {
    static COMMANDS: LazyLock<HashMap<char, &str>> = LazyLock::new(|| {
        let entries: Vec<_> = [GREEK, SIGNS, OPENING, CLOSING].into_iter().flat_map(entries).collect();
        entries.into_iter().rev().map(|(command, character)| (character, command)).collect()
    });
    COMMANDS.get(&character).copied().filter(|_| !character.is_ascii() || "{}".contains(character))
}

pub(super) fn is_spacing(command: &str) -> bool {
    command == " " || SPACING.split(' ').any(|known| known == command)
}

/// The width of a small space, in eighteenths of a `\quad`.
pub(super) fn space_width(token: &Token) -> Option<i32> {
    Some(match token.command() {
        Some("!") => -3,
        Some("," | "thinspace") => 3,
        Some(":" | ">" | "medspace") => 4,
        Some(";" | "thickspace") => 5,
        Some(" ") => 6,
        Some("enspace") => 9,
        None if token.is('~') => 6,
        None if token.lexeme == Lexeme::Space => 0,
        _ => return None,
    })
}

pub(super) fn of_command(name: &str) -> Option<Form> {
    static FORMS: LazyLock<HashMap<&str, Form>> = LazyLock::new(|| {
        let dots = "dots ldots cdots dotsb dotsc dotsm dotso hdots vdots ddots".split(' ').map(|it| (it, Form::Dots));
        let gaps = ["quad", "qquad", "hfill"].map(|it| (it, Form::Gap));
        let words = FUNCTIONS.into_iter().chain(OPERATORS.split(' ')).map(|it| (it, Form::Word(it.into())));
        let mut forms: HashMap<_, _> =
            dots.chain(gaps).chain(words).chain([("bmod", Form::Word("mod".into()))]).collect();
        let letter: fn(char) -> Form = |letter| Form::Letter(letter.into());
        let tables = [(GREEK, letter), (SIGNS, Form::Sign), (OPENING, Form::Opening), (CLOSING, Form::Closing)];
        for (table, form) in tables {
            forms.extend(entries(table).map(|(command, character)| (command, form(character))));
        }
        forms
    });
    FORMS.get(name).cloned()
}

pub(super) fn of_character(character: char) -> Form {
    match character {
        '(' | '[' | '⌊' | '⌈' | '⟨' => Form::Opening(character),
        ')' | ']' | '⌋' | '⌉' | '⟩' => Form::Closing(character),
        '&' => Form::Tab,
        '…' | '⋯' => Form::Dots,
        '*' | '⋅' => Form::Sign('·'),
        '−' | '–' => Form::Sign('-'),
        _ if character.is_alphabetic() => Form::Letter(character.into()),
        _ => Form::Sign(character),
    }
}

/// What a font puts before a letter's name. `rm` makes a word of several letters.
pub(super) fn font(command: &str) -> Option<&'static str> {
    Some(match command.strip_prefix("math").unwrap_or(command) {
        "rm" | "up" | "it" | "normal" | "operatorname" | "tt" => "rm",
        "bf" | "bold" | "boldsymbol" | "bm" | "pmb" => "bf",
        "cal" | "scr" => "cal",
        "bb" | "Bbb" | "bbm" | "ds" => "bb",
        "sf" => "sf",
        "frak" => "frak",
        _ => return None,
    })
}

pub(super) fn accent(command: &str) -> Option<&str> {
    let name = command.strip_prefix("wide").unwrap_or(command);
    ["hat", "tilde", "vec", "check", "breve", "bar", "dot", "ddot"].contains(&name).then_some(name)
}

/// Whether italic letters side by side spell a word, and are no product.
pub(super) fn is_spelt_out(letters: &str) -> bool {
    letters.len() >= 4
        && letters.chars().all(|letter| letter.is_ascii_lowercase())
        && letters[1..].contains(['a', 'e', 'i', 'o'])
        && !letters.as_bytes().is_sorted()
        && letters.matches('d').count() < 2
        && letters.matches(['a', 'b', 'c', 'd', 'x', 'y', 'z']).count() < letters.len() - 1
        && !FUNCTIONS.iter().chain(&["dots", "ln"]).any(|name| letters.contains(name))
}

/// Whether a word in upright type is English, and not the name of a function.
pub(super) fn is_english(word: &str) -> bool {
    "if for and or where when with otherwise else odd even is all prime then as".split(' ').any(|known| known == word)
}
