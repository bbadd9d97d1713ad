//! The shell command that checks one claim again.

use crate::results::Finding;
use crate::search::{Plan, Settings};
use crate::spec::{Claim, Unit};

/// A witness longer than this is reached by repeating the search, which a shell copes with better.
const LONGEST_WITNESS: usize = 2000;

fn quoted(word: &str) -> String {
    let is_plain = |character: char| character.is_ascii_alphanumeric() || "_-./".contains(character);
    if !word.is_empty() && word.chars().all(is_plain) {
        word.into()
    } else {
        format!("'{}'", word.replace('\'', r"'\''"))
    }
}

fn path(file: &str) -> String {
    quoted(&if file.starts_with('-') { format!("./{file}") } else { file.into() })
}

pub(super) fn of_file(file: &str) -> String {
    format!("lemmata verify {}", path(file))
}

/// `typed_with` are the files that a claim from the command line uses.
pub(super) fn command(
    claim: &Claim,
    selector: &str,
    finding: &Finding,
    unit: &Unit,
    typed_with: Option<&[String]>,
    settings: &Settings,
) -> String {
    let plan = Plan::new(claim);
    let is_free = |name: &String| plan.free_steps().any(|step| plan.name(step) == *name);
    let case = finding
        .witness
        .iter()
        .flatten()
        .filter(|(name, _)| is_free(name))
        .map(|(name, value)| format!("{name} = {value}"))
        .collect::<Vec<_>>()
        .join(" and ");
    let reads_back =
        !case.is_empty() && case.len() < LONGEST_WITNESS && !case.contains('~') && unit.is_below_all_parameters(claim);
    let at_witness =
        Some(format!("{} where {case}", claim.text)).filter(|text| reads_back && unit.variant(claim, text).is_some());
    let own_file = [unit.file().to_owned()];
    let mut command = match (at_witness.as_ref(), typed_with) {
        (None, None) => format!("{} --claim {}", of_file(unit.file()), quoted(selector)),
        (text, files) => {
            let uses = files.unwrap_or(&own_file).iter().map(|file| format!(" --use {}", path(file)));
            format!("lemmata check {}{}", quoted(text.unwrap_or(&claim.text)), uses.collect::<String>())
        }
    };
    if settings.seed != Settings::DEFAULT_SEED && at_witness.is_none() {
        command += &format!(" --seed {}", settings.seed);
    }
    if settings.effort != 1 {
        command += &format!(" --effort {}", settings.effort);
    }
    command
}
