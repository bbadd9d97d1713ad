//! Names that are the same, or nearly, but are not spelt alike.

use unicode_normalization::UnicodeNormalization;

/// Each Greek letter that does not look Latin, with the name of its command in TeX.
#[rustfmt::skip]
const GREEK: [(char, &str); 38] = [
    ('α', "alpha"), ('β', "beta"), ('γ', "gamma"), ('δ', "delta"), ('ϵ', "epsilon"), ('ε', "varepsilon"), ('ζ', "zeta"),
    ('η', "eta"), ('θ', "theta"), ('ϑ', "vartheta"), ('ι', "iota"), ('κ', "kappa"), ('λ', "lambda"), ('μ', "mu"),
    ('ν', "nu"), ('ξ', "xi"), ('π', "pi"), ('ρ', "rho"), ('σ', "sigma"), ('τ', "tau"), ('υ', "upsilon"), ('ϕ', "phi"),
    ('φ', "varphi"), ('χ', "chi"), ('ψ', "psi"), ('ω', "omega"), ('Γ', "Gamma"), ('Δ', "Delta"), ('Θ', "Theta"),
    ('Λ', "Lambda"), ('Ξ', "Xi"), ('Π', "Pi"), ('Σ', "Sigma"), ('Υ', "Upsilon"), ('Φ', "Phi"), ('Ψ', "Psi"),
    ('Ω', "Omega"), ('ς', "varsigma"),
];

pub fn greek_letter(name: &str) -> Option<char> {
    GREEK.iter().find(|(_, known)| *known == name).map(|(letter, _)| *letter)
}

pub fn greek_name(letter: char) -> Option<&'static str> {
    GREEK.iter().find(|(known, _)| *known == letter).map(|(_, name)| *name)
}

/// With each accent joined to its letter. macOS keeps them apart, and the two spellings look the same.
pub fn composed(name: &str) -> String {
    name.nfc().collect()
}

/// With each accent apart from its letter.
pub fn decomposed(name: &str) -> String {
    name.nfd().collect()
}

/// The known name that the word may be a misspelling of.
pub fn nearest<'a>(word: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let lower = word.to_lowercase();
    let distances = known.into_iter().filter(|name| name.len() < 40 && word.len() < 40);
    let distances = distances.map(|name| (strsim::osa_distance(&lower, &name.to_lowercase()), name));
    distances.filter(|(distance, _)| *distance <= word.chars().count() / 3).min().map(|(_, name)| name)
}
