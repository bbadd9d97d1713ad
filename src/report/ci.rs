//! Results in the forms that CI services read.

use super::formulas;
use super::sentences::counted;
use super::terminal::{details, summary};
use super::text::{plain, printable};
use language::results::{ClaimResult, FormulaStatus, Problem, Results};
use language::syntax::ast::Verdict;
use serde::Serialize;

fn explanation(claim: &ClaimResult) -> String {
    let repairs = claim.finding.edits.iter().map(|repair| ("repair", repair.text.clone()));
    let thin = claim.finding.thin.iter().map(|thin| ("warning", super::sentences::thin(thin)));
    let lines = details(claim).into_iter().chain(thin).chain(repairs).chain([("replay", claim.replay.clone())]);
    lines.map(|(label, text)| format!("{label}: {text}")).collect::<Vec<_>>().join("\n")
}

fn headline(claim: &ClaimResult) -> String {
    let (verdict, expected) = (claim.finding.verdict.name(), claim.expected.name());
    if claim.finding.thin.is_some() && claim.finding.as_expected {
        format!("{verdict}, on thin evidence")
    } else if claim.finding.as_expected && claim.finding.verdict != claim.expected {
        format!("{verdict}, and no longer {expected}")
    } else if claim.finding.as_expected {
        format!("{verdict}, as expected")
    } else {
        format!("{verdict}, where {expected} was expected")
    }
}

/// One workflow command. Its escapes keep a user's text from ending it or starting another.
fn annotation(level: &str, properties: &[(&str, Option<String>)], message: &str) -> String {
    let data = |text: &str| printable(text).replace('%', "%25").replace('\n', "%0A").replace("##[", "## [");
    let property = |(name, value): &(&str, Option<String>)| {
        Some(format!("{name}={}", data(value.as_ref()?).replace(':', "%3A").replace(',', "%2C")))
    };
    format!("::{level} {}::{}\n", properties.iter().filter_map(property).collect::<Vec<_>>().join(","), data(message))
}

/// GitHub keeps this many annotations of each level from one step.
const MOST_ANNOTATIONS: usize = 10;

/// If there are too many, the last that is kept says how many are not.
fn kept(level: &str, mut annotations: Vec<String>) -> String {
    if annotations.len() > MOST_ANNOTATIONS {
        let more = counted(annotations.split_off(MOST_ANNOTATIONS - 1).len() as u64, &format!("more {level}"));
        let message = format!("{more} could not be shown. The report has them all.");
        annotations.push(annotation(level, &[("title", Some(more))], &message));
    }
    annotations.concat()
}

/// An annotation for each error, and for each claim that is not plainly verified, the most serious first.
pub fn github(results: &Results) -> String {
    let of_problems = |level, problems: &[Problem]| -> Vec<String> {
        let of_problem = |Problem { file, line, column, message, .. }: &Problem| {
            let [line, column] = [line, column].map(|number| number.map(|number| number.to_string()));
            annotation(level, &[("file", file.clone()), ("line", line), ("col", column)], message)
        };
        problems.iter().map(of_problem).collect()
    };
    let (mut errors, mut notices) = (of_problems("error", &results.errors), Vec::new());
    let is_plain = |claim: &ClaimResult| {
        claim.finding.verdict == Verdict::Verified && claim.finding.as_expected && claim.finding.thin.is_none()
    };
    let mut claims: Vec<_> = results.claims().filter(|(_, claim)| !is_plain(claim)).collect();
    claims.sort_by_key(|(_, claim)| (claim.finding.verdict, claim.ours, claim.in_proof));
    for (statement, claim) in claims {
        let title = format!("{}, {}: {}", statement.label(), claim.label(), headline(claim));
        let properties = [("file", statement.file.clone()), ("line", claim.line.to_string()), ("title", title)]
            .map(|(name, value)| (name, Some(value)));
        let (level, list) = if claim.finding.as_expected { ("notice", &mut notices) } else { ("error", &mut errors) };
        list.push(annotation(level, &properties, &explanation(claim)));
    }
    let mut warnings = of_problems("warning", &results.warnings);
    for formula in &results.formulas {
        let (level, list) = match formula.status {
            _ if !formula.as_expected => ("error", &mut errors),
            _ if !formula.is_open_finding() => continue,
            FormulaStatus::Doubtful => ("warning", &mut warnings),
            FormulaStatus::Fails => ("notice", &mut notices),
            _ => continue,
        };
        let title = format!("Formula {}", formulas::name(formula)).trim_end().to_owned() + ": " + formula.status.name();
        let lines = [("line", formula.line.to_string()), ("endLine", formula.end_line.to_string())];
        let properties = [("file", formula.file.clone())].into_iter().chain(lines).chain([("title", title)]);
        let properties: Vec<_> = properties.map(|(name, value)| (name, Some(value))).collect();
        list.push(annotation(level, &properties, &formulas::explanation(formula)));
    }
    let levels = [("error", errors), ("warning", warnings), ("notice", notices)];
    levels.map(|(level, annotations)| kept(level, annotations)).concat() + &summary(results) + "\n"
}

#[derive(Serialize)]
struct Suite {
    name: String,
    failures: usize,
    errors: usize,
    cases: Vec<TestCase>,
}

#[derive(Serialize)]
struct TestCase {
    name: String,
    class: String,
    file: String,
    line: usize,
    /// The element that says what went wrong, or nothing.
    fault: &'static str,
    message: String,
    text: String,
}

/// XML cannot hold these characters, even escaped.
fn for_xml(text: &str) -> String {
    printable(text).replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}")
}

/// Jenkins splits a class name at its last dot into a package and a class, so only a folder ends in a dot.
fn class_name(file: &str) -> String {
    let parts = file.split('/').filter(|part| !matches!(*part, "" | "." | ".."));
    let parts: Vec<String> = parts.map(|part| part.strip_suffix(".thm").unwrap_or(part).replace('.', "_")).collect();
    if parts.is_empty() { "lemmata".into() } else { for_xml(&parts.join(".")) }
}

impl Suite {
    fn new(name: &str, cases: Vec<TestCase>) -> Self {
        let count = |fault| cases.iter().filter(|case| case.fault == fault).count();
        Self { name: for_xml(name), failures: count("failure"), errors: count("error"), cases }
    }
}

/// A suite for each statement, a test case for each claim, and one more suite if there are errors.
pub fn junit(results: &Results) -> Result<String, String> {
    let suites = results.statements.iter().filter(|statement| !statement.claims.is_empty()).map(|statement| {
        let cases = statement.claims.iter().map(|claim| TestCase {
            name: for_xml(&claim.label()),
            class: class_name(&statement.file),
            file: for_xml(&statement.file),
            line: claim.line,
            fault: if claim.finding.as_expected { "" } else { "failure" },
            message: headline(claim),
            text: for_xml(&explanation(claim)),
        });
        Suite::new(
            &statement.title.iter().fold(statement.label(), |label, title| format!("{label}: {}", plain(title))),
            cases.collect(),
        )
    });
    let suites = suites.chain(results.formulas.chunk_by(|first, second| first.file == second.file).map(|formulas| {
        let cases = formulas.iter().map(|formula| TestCase {
            name: for_xml(format!("line {} {}", formula.line, formulas::name(formula)).trim_end()),
            class: class_name(&formula.file),
            file: for_xml(&formula.file),
            line: formula.line,
            fault: match formula.status {
                _ if !formula.as_expected => "failure",
                FormulaStatus::Holds | FormulaStatus::Partial | FormulaStatus::Fails => "",
                _ => "skipped",
            },
            message: formula.status.name().into(),
            text: for_xml(&formulas::explanation(formula)),
        });
        Suite::new(&formulas[0].file, cases.collect())
    }));
    let errors = results.errors.iter().map(|error| TestCase {
        name: for_xml(&format!("error {}", error.place())),
        class: class_name(error.file.as_deref().unwrap_or_default()),
        file: for_xml(error.file.as_deref().unwrap_or_default()),
        line: error.line.unwrap_or(1),
        fault: "error",
        message: for_xml(error.message.lines().next().unwrap_or_default()),
        text: for_xml(&error.message),
    });
    let suites: Vec<Suite> =
        suites.chain((!results.errors.is_empty()).then(|| Suite::new("Errors", errors.collect()))).collect();
    let mut context = tera::Context::new();
    context.insert("suites", &suites);
    tera::Tera::one_off(include_str!("../../templates/junit.xml"), &context, true).map_err(|error| error.to_string())
}
