//! The shell command that checks one claim again.

use engine::search::{Plan, Settings};
use language::results::Finding;
use language::spec::{Claim, Unit, print};

/// A witness longer than this is reached by repeating the search, which a shell copes with better.
const LONGEST_WITNESS: usize = 2000;

/// One pair of single quotes where that serves: `shlex` would break a formula at each `^`.
fn quoted(word: &str) -> String {
    let safe = shlex::Quoter::new().allow_nul(true).quote(word).unwrap_or_default();
    if safe == word || word.contains(['\'', '\n']) { safe.into() } else { format!("'{word}'") }
}

fn path(file: &str) -> String {
    quoted(&if file.starts_with('-') { format!("./{file}") } else { file.into() })
}

pub(super) fn of_file(file: &str) -> String {
    format!("lemmata verify {}", path(file))
}

/// The claim narrowed to its witness, and expecting what was found there. `None` if that cannot be typed.
fn at_witness(claim: &Claim, finding: &Finding, unit: &Unit) -> Option<String> {
    let plan = Plan::new(claim);
    let stated: Vec<String> = claim.hypotheses.iter().map(|each| print(&each.condition, &claim.program)).collect();
    let is_free = |name: &String| plan.free_steps().any(|step| plan.name(step) == *name);
    let values = finding.witness.as_ref()?.iter().filter(|(name, _)| is_free(name));
    let values: Vec<String> =
        values.map(|(name, value)| format!("{name} = {value}")).filter(|value| !stated.contains(value)).collect();
    let (case, expect) = (values.join(" and "), format!("expect {}", finding.verdict.name()));
    if case.len() > LONGEST_WITNESS || case.contains('~') || !unit.is_below_all_parameters(claim) {
        return None;
    }
    if values.is_empty() {
        return Some(format!("{} {expect}", claim.text));
    }
    // The case joins a `where` that the claim has, if each of its values then stands as a hypothesis of its own.
    let text = &claim.text;
    let joined = text.rmatch_indices(" where ").take(4).filter(|(at, _)| *at >= claim.proposition_length);
    let joined = joined.map(|(at, word)| format!("{}{word}{case} and {}", &text[..at], &text[at + word.len()..]));
    let is_narrowed = |text: &String| {
        let all = claim.hypotheses.len() + values.len();
        unit.variant(claim, text).is_some_and(|narrowed| narrowed.hypotheses.len() == all)
    };
    let has_where = claim.hypotheses.iter().any(|each| !each.is_needed && claim.span.contains(each.condition.span));
    let narrowed = joined.chain((!has_where).then(|| format!("{text} where {case}"))).find(is_narrowed);
    let named = || Some(format!("{text} {expect} at {case}")).filter(|text| unit.variant(claim, text).is_some());
    narrowed.map(|text| format!("{text} {expect}")).or_else(named)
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
    let at_witness = at_witness(claim, finding, unit);
    let own_file = [unit.file().to_owned()];
    let mut command = match (at_witness.as_ref(), typed_with) {
        (None, None) => format!("{} --claim {}", of_file(unit.file()), quoted(selector)),
        (text, files) => {
            let uses = files.unwrap_or(&own_file).iter().map(|file| format!(" --use {}", path(file)));
            format!("lemmata check {}{}", quoted(text.unwrap_or(&claim.text)), uses.collect::<String>())
        }
    };
    if settings.seed != Settings::DEFAULT_SEED {
        command += &format!(" --seed {}", settings.seed);
    }
    if settings.effort != 1 {
        command += &format!(" --effort {}", settings.effort);
    }
    command
}
