//! What a finding says, in plain words that every kind of report shares. Nothing here is escaped.

use algebra::primes::RANDOM_BASES;
use language::results::{Finding, Identity, Planted, Strength, Thin, Tried, Witness};
use language::syntax::ast::Verdict;

/// `12,345 cases`.
pub fn counted(count: u64, noun: &str) -> String {
    let digits = count.to_string();
    let groups: Vec<_> = digits.as_bytes().rchunks(3).rev().map(String::from_utf8_lossy).collect();
    format!("{} {noun}{}", groups.join(","), if count == 1 { "" } else { "s" })
}

/// `a, b and c`.
pub fn listed(items: &[String]) -> String {
    match items {
        [all @ .., last] if !all.is_empty() => format!("{} and {last}", all.join(", ")),
        _ => items.concat(),
    }
}

/// A value short enough to read: long runs of digits, and then a long whole, lose their middle.
pub fn abbreviated(value: &str) -> String {
    let characters: Vec<char> = value.chars().collect();
    let mut short = String::new();
    let mut runs = characters.chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit()).peekable();
    while let Some(run) = runs.next() {
        let text = |part: &[char]| part.iter().collect::<String>();
        short += &match run.len() {
            length if length <= 32 || !run[0].is_ascii_digit() => text(run),
            _ if short.ends_with('.') => format!("{}…", text(&run[..20])),
            length if runs.next_if(|next| *next == ['.']).is_some() => {
                let _ = (runs.next(), runs.next_if(|next| *next == ['…']));
                format!("{}.{}…e{}", run[0], text(&run[1..20]), length - 1)
            }
            length => format!("{}…{} ({length} digits)", text(&run[..10]), text(&run[length - 10..])),
        };
    }
    let characters: Vec<char> = short.chars().collect();
    match characters.len() {
        0..=200 => short,
        length => characters[..130].iter().chain(&[' ', '…', ' ']).chain(&characters[length - 50..]).collect(),
    }
}

/// `x = 1, r = 2`.
pub fn case(witness: &Witness) -> String {
    witness.iter().map(|(name, value)| format!("{name} = {}", abbreviated(value))).collect::<Vec<_>>().join(", ")
}

fn ranges(ranges: &[Tried]) -> String {
    listed(&ranges.iter().map(|tried| format!("{} in {}", tried.parameter, tried.values)).collect::<Vec<_>>())
}

/// Which cases were tried, and which were not.
pub fn what_was_tried(finding: &Finding) -> String {
    let (cases, coverage) = (&finding.cases, &finding.coverage);
    let mut tried = Vec::new();
    if cases.exhaustive > 0 {
        tried.push(match (coverage.whole_domain, ranges(&coverage.ranges)) {
            (true, _) if cases.exhaustive == 1 => "its only case".into(),
            (true, _) => format!("all {} of its domain", counted(cases.exhaustive, "case")),
            (false, ranges) if ranges.is_empty() => counted(cases.exhaustive, "small case"),
            (false, ranges) => format!(
                "{} (among them every case of its domain with {ranges})",
                counted(cases.exhaustive, "small case")
            ),
        });
    }
    tried.extend((cases.aimed > 0).then(|| counted(cases.aimed, "aimed case")));
    tried.extend((cases.random > 0).then(|| counted(cases.random, "random case")));
    let mut sentences =
        vec![if tried.is_empty() { "No case was decided.".into() } else { format!("Tried {}.", listed(&tried)) }];
    let skipped =
        [(cases.too_large, "too large"), (cases.undecided, "undecided")].into_iter().filter(|kind| kind.0 > 0);
    let skipped: Vec<String> = skipped.map(|(count, why)| format!("{} as {why}", counted(count, "case"))).collect();
    sentences.extend((!skipped.is_empty()).then(|| format!("Skipped {}.", listed(&skipped))));
    if finding.verdict == Verdict::Verified && !coverage.at_rational_points.is_empty() {
        sentences.push(format!("Only rational points were tried for {}.", listed(&coverage.at_rational_points)));
    }
    sentences.extend(coverage.formal.iter().map(|(name, through)| match through {
        Some(power) => format!("Series in {name} were compared through the power {power}."),
        None => format!("{name} is an indeterminate."),
    }));
    sentences.join(" ")
}

/// What the verdict rests on.
pub fn strength(finding: &Finding) -> Option<String> {
    let coverage = &finding.coverage;
    let basis = match (finding.strength?, finding.verdict) {
        (Strength::Proved, _) if coverage.tested_indeterminate => {
            "Proved for an indeterminate. The claim tests it, and so may fail at particular values.".into()
        }
        (Strength::Proved, _) => "Proved: it is defined and true on its whole domain.".into(),
        (Strength::Exact, Verdict::Verified) => "Each case was decided exactly; that is evidence, and no proof.".into(),
        (Strength::Exact, _) => "Decided in exact arithmetic.".into(),
        (Strength::Probable, _) => {
            format!("It rests on a primality test whose chance of error is below 4^-{RANDOM_BASES}.")
        }
        (Strength::Numerical, Verdict::Verified) if let Some(digits) = coverage.integral_digits => {
            let values = if coverage.apparent_limit { "extrapolated values" } else { "enclosures" };
            format!("It rests on {values}; with an integral, equal sides agree to {digits} digits.")
        }
        (Strength::Numerical, Verdict::Verified) if coverage.apparent_limit => {
            "It rests on the limit that a sequence appears to reach, to 50 digits.".into()
        }
        (Strength::Numerical, Verdict::Verified) => "It rests on enclosures; equal sides agree to 100 digits.".into(),
        (Strength::Numerical, _) => "Decided by enclosures that do not overlap.".to_owned(),
    };
    let cut = " An infinite sum or product was cut with no proof that its tail is negligible.";
    Some(basis + if coverage.unproved_cut { cut } else { "" })
}

pub fn thin(thin: &Thin) -> String {
    format!("The evidence is thin: {}. For more, {}.", thin.reason, thin.cure)
}

pub fn identity(identity: &Identity) -> String {
    let others = if identity.ranges.is_empty() { String::new() } else { format!(" for {}", ranges(&identity.ranges)) };
    format!("Holds identically in {}{others}, wherever both sides are defined.", listed(&identity.indeterminates))
}

pub fn planted(planted: &Planted) -> Option<String> {
    (planted.tried > 0)
        .then(|| format!("Its cases catch {} of {}.", planted.caught, counted(planted.tried, "planted typo")))
}

/// How widely it fails, where no simple condition says so.
pub fn extent(finding: &Finding) -> Option<String> {
    let extent = finding.extent.filter(|extent| extent.tried > 1 && finding.hypotheses.is_empty())?;
    Some(format!("It fails or is undefined in {} of its first {}.", extent.failing, counted(extent.tried, "case")))
}

/// A hint as the comment that the format of a manuscript's file takes.
pub fn hint_comment(file: &str, hint: &str) -> String {
    let extension = file.rsplit('.').next().unwrap_or_default().to_lowercase();
    match ["md", "markdown", "qmd", "rmd", "ipynb"].contains(&&*extension) {
        true => format!("<!-- lemmata: {hint} -->"),
        false => format!("% lemmata: {hint}"),
    }
}
