//! Results in the forms that CI services read.

use super::terminal::{details, printable, summary};
use crate::results::{ClaimResult, Problem, Results};
use crate::syntax::ast::Verdict;
use serde::Serialize;

fn explanation(claim: &ClaimResult) -> String {
    let repairs = claim.finding.edits.iter().map(|repair| ("repair", repair.text.clone()));
    let lines = details(claim).into_iter().chain(repairs).chain([("replay", claim.replay.clone())]);
    lines.map(|(label, text)| format!("{label}: {text}")).collect::<Vec<_>>().join("\n")
}

fn headline(claim: &ClaimResult) -> String {
    let (verdict, expected) = (claim.finding.verdict.name(), claim.expected.name());
    if claim.finding.as_expected {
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

/// An annotation for each error, and for each claim that is not plainly verified.
pub(crate) fn github(results: &Results) -> String {
    let of_problem = |level, Problem { file, line, column, message, .. }: &Problem| {
        let [line, column] = [line, column].map(|number| number.map(|number| number.to_string()));
        annotation(level, &[("file", file.clone()), ("line", line), ("col", column)], message)
    };
    let mut text: String = results.errors.iter().map(|error| of_problem("error", error)).collect();
    text.extend(results.warnings.iter().map(|warning| of_problem("warning", warning)));
    for (statement, claim) in
        results.claims().filter(|(_, claim)| claim.finding.verdict != Verdict::Verified || !claim.finding.as_expected)
    {
        let title = format!("{}, {}: {}", statement.label(), claim.label(), headline(claim));
        let properties = [("file", statement.file.clone()), ("line", claim.line.to_string()), ("title", title)]
            .map(|(name, value)| (name, Some(value)));
        text +=
            &annotation(if claim.finding.as_expected { "notice" } else { "error" }, &properties, &explanation(claim));
    }
    text + &summary(results) + "\n"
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

impl Suite {
    fn new(name: &str, cases: Vec<TestCase>) -> Self {
        let count = |fault| cases.iter().filter(|case| case.fault == fault).count();
        Self { name: for_xml(name), failures: count("failure"), errors: count("error"), cases }
    }
}

/// A suite for each statement, a test case for each claim, and one more suite if there are errors.
pub(crate) fn junit(results: &Results) -> Result<String, String> {
    let suites = results.statements.iter().filter(|statement| !statement.claims.is_empty()).map(|statement| {
        let cases = statement.claims.iter().map(|claim| TestCase {
            name: for_xml(&claim.label()),
            file: for_xml(&statement.file),
            line: claim.line,
            fault: if claim.finding.as_expected { "" } else { "failure" },
            message: headline(claim),
            text: for_xml(&explanation(claim)),
        });
        Suite::new(
            &statement.title.iter().fold(statement.label(), |label, title| format!("{label}: {title}")),
            cases.collect(),
        )
    });
    let errors = results.errors.iter().map(|error| TestCase {
        name: for_xml(&format!("error {}", error.place())),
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
