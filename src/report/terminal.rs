//! Results for a person at a terminal. The output stream drops the colour codes where they do not belong.

use super::formulas;
use super::sentences::{self, abbreviated, counted, listed};
use super::text::{plain, printable};
use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};
use anstyle::{AnsiColor, Style};
use language::results::{ClaimResult, Finding, Problem, Repair, Results, StatementResult, work_of};
use language::source::around_change;
use language::syntax::ast::Verdict;

pub(super) const BOLD: Style = Style::new().bold();
pub(super) const FAINT: Style = Style::new().dimmed();
pub(super) const REMOVED: Style = AnsiColor::Red.on_default();
pub(super) const ADDED: Style = AnsiColor::Green.on_default();

pub(super) fn style(verdict: Option<Verdict>) -> Style {
    match verdict {
        Some(Verdict::Verified) => AnsiColor::Green.on_default().bold(),
        Some(Verdict::Counterexampled) => AnsiColor::Red.on_default().bold(),
        Some(_) => AnsiColor::Yellow.on_default().bold(),
        None => FAINT,
    }
}

pub(super) fn painted(style: Style, text: &str) -> String {
    format!("{style}{}{style:#}", printable(text).replace('\n', " "))
}

pub fn problems(results: &Results) -> String {
    let warnings = results.warnings.iter().map(|warning| problem(warning, Level::WARNING));
    warnings.chain(results.errors.iter().map(error)).collect()
}

pub fn error(error: &Problem) -> String {
    problem(error, Level::ERROR)
}

fn problem(problem: &Problem, level: Level) -> String {
    let message = printable(&problem.message);
    let (cause, hint) = message.split_once('\n').map_or((&*message, None), |(cause, hint)| (cause, Some(hint)));
    let place = printable(&problem.place());
    let excerpt = problem
        .excerpt
        .as_ref()
        .filter(|excerpt| excerpt.text.get(excerpt.start..excerpt.end).is_some() && !excerpt.text.is_empty());
    let title = if place.is_empty() { cause.to_owned() } else { format!("{place}: {cause}") };
    let mut group = Group::with_title(level.primary_title(title));
    if let (Some(excerpt), Some(line)) = (excerpt, problem.line) {
        let marked = AnnotationKind::Primary.span(excerpt.start..excerpt.end);
        group = group.element(Snippet::source(&excerpt.text).line_start(line).annotation(marked));
    }
    Renderer::styled().render(&[group.elements(hint.map(|hint| Level::HELP.message(hint)))]) + "\n\n"
}

/// What there is to say of a claim, as labelled lines with no colour.
pub(super) fn details(claim: &ClaimResult) -> Vec<(&'static str, String)> {
    let finding = &claim.finding;
    let case = finding.witness.as_ref().or(finding.undecided_at.as_ref()).filter(|case| !case.is_empty());
    let mut lines = vec![("claim", abbreviated_claim(&claim.text))];
    lines.extend(case.map(|case| ("at", sentences::case(case))));
    let values = finding.working.as_ref().map(|working| &working.values).filter(|values| !values.is_empty());
    lines.extend(values.map(|values| ("with", sentences::case(values))));
    if let Some(sides) = &finding.sides {
        lines.extend([("left", abbreviated(&sides.left)), ("right", abbreviated(&sides.right))]);
        lines.extend(sides.difference.clone().map(|difference| ("apart by", difference)));
    }
    lines.extend(finding.reason.as_ref().map(|reason| ("why", abbreviated(reason))));
    lines.extend(claim.shows.as_ref().map(|cause| ("erratum", plain(&cause.text))));
    lines.extend(finding.advice.clone().map(|advice| ("note", advice)));
    lines.extend(finding.hypotheses.iter().map(|condition| ("holds with", format!("needs {condition}"))));
    lines.extend(sentences::extent(finding).map(|extent| ("extent", extent)));
    lines
}

fn abbreviated_claim(text: &str) -> String {
    text.char_indices().nth(600).map_or(text.into(), |(end, _)| format!("{} …", &text[..end]))
}

/// The two lines of a repair, with what differs in bold.
fn diff(repair: &Repair) -> [String; 2] {
    let [old, new] = around_change(&repair.original, &repair.text);
    [(REMOVED, '-', old), (ADDED, '+', new)].map(|(style, sign, [before, changed, after])| {
        painted(style, &format!("{sign} {before}"))
            + &painted(style.bold().underline(), changed)
            + &painted(style, after)
    })
}

fn what_was_checked(finding: &Finding) -> Vec<String> {
    let mut said = vec![sentences::what_was_tried(finding)];
    said.extend(sentences::strength(finding));
    said.extend(finding.unproved.clone());
    said.extend(finding.identity.as_ref().map(sentences::identity));
    said.extend(sentences::planted(&finding.planted));
    said.extend(finding.planted.survivors.iter().map(|survivor| format!("Not caught: {survivor}")));
    said.extend(finding.needs.iter().filter(|omission| omission.witness.is_some()).map(|omission| {
        let case = omission.witness.as_ref().map(sentences::case).unwrap_or_default();
        format!("Without `{}` it is {} at {case}.", omission.condition, omission.verdict.name())
    }));
    said
}

fn claim_lines(statement: &StatementResult, claim: &ClaimResult, in_full: bool) -> String {
    let finding = &claim.finding;
    let labelled =
        |label: &str, text: &str| format!("    {FAINT}{label:>10}{FAINT:#}  {}\n", printable(text).replace('\n', " "));
    let idle = finding.needs.iter().filter(|omission| omission.verdict == Verdict::Verified);
    let mut warnings: String = idle
        .map(|omission| labelled("warning", &format!("nothing goes wrong without `needs {}`", omission.condition)))
        .collect();
    warnings.extend(finding.thin.iter().map(|thin| labelled("warning", &sentences::thin(thin))));
    let is_remarkable = finding.verdict != Verdict::Verified || !finding.as_expected;
    if !is_remarkable && !in_full && warnings.is_empty() {
        return String::new();
    }
    let expectation = match (finding.as_expected, claim.expected) {
        (true, Verdict::Verified) => String::new(),
        (true, Verdict::Inconclusive) if finding.verdict != claim.expected => ", no longer inconclusive".into(),
        (true, _) => ", as expected".into(),
        (false, expected) => format!(", {}", painted(BOLD, &format!("NOT AS EXPECTED ({})", expected.name()))),
    };
    let name = claim
        .name
        .iter()
        .chain(&claim.source)
        .fold(format!("{}:{}", statement.file, claim.line), |label, part| format!("{label} {}", plain(part)));
    let step = match (claim.ours, claim.in_proof) {
        (true, _) => " (ours, not in the source)",
        (false, true) => " (a step of the proof)",
        (false, false) => "",
    };
    let mut text = format!(
        "  {}{step}: {}{expectation}\n{warnings}",
        painted(BOLD, &name),
        painted(style(Some(finding.verdict)), finding.verdict.name())
    );
    if is_remarkable {
        details(claim).iter().for_each(|(label, line)| text += &labelled(label, line));
    }
    for repair in &finding.edits {
        if let Some(definition) = &repair.definition {
            let breaks = if repair.breaks == 0 {
                String::new()
            } else {
                format!(", which breaks {}", counted(repair.breaks as u64, "other claim"))
            };
            text += &labelled("repair", &format!("in `{definition}`, at {}:{}{breaks}", repair.file, repair.line));
        }
        let [old, new] = diff(repair);
        text += &format!(
            "    {FAINT}{:>10}{FAINT:#}  {old}\n{:16}{new}\n",
            if repair.definition.is_some() { "" } else { "repair" },
            ""
        );
    }
    if in_full {
        what_was_checked(finding)
            .iter()
            .enumerate()
            .for_each(|(at, line)| text += &labelled(if at == 0 { "checked" } else { "" }, line));
    }
    if is_remarkable {
        text += &labelled("replay", &claim.replay);
    }
    text + "\n"
}

/// `12 claims: 11 verified (2 on thin evidence), 1 undefined.`
fn tally<'a>(claims: impl Iterator<Item = &'a ClaimResult>) -> String {
    let claims: Vec<&ClaimResult> = claims.collect();
    let verdicts: Vec<Verdict> = claims.iter().map(|claim| claim.finding.verdict).collect();
    let remark = |verdict| match claims.iter().filter(|claim| claim.finding.thin.is_some()).count() {
        thin @ 1.. if verdict == Verdict::Verified => format!(" ({thin} on thin evidence)"),
        _ => String::new(),
    };
    let count = |verdict| verdicts.iter().filter(|each| **each == verdict).count();
    let met = Verdict::ALL.into_iter().rev().filter(|verdict| count(*verdict) > 0);
    let counts: Vec<String> =
        met.map(|verdict| format!("{} {}{}", count(verdict), verdict.name(), remark(verdict))).collect();
    let colon = if counts.is_empty() { "" } else { ": " };
    format!("{}{colon}{}.", counted(verdicts.len() as u64, "claim"), counts.join(", "))
}

/// The title, the authors and the counts of the work at this place among the run's.
fn work_heading(results: &Results, place: Option<usize>) -> String {
    let works = &results.run.works;
    let title = match place.map(|at| &works[at]) {
        None => "Other statements".into(),
        Some(work) if work.authors.is_empty() => plain(&work.title),
        Some(work) => format!("{}, by {}", plain(&work.title), listed(&work.authors)),
    };
    let own = results.statements.iter().filter(|statement| work_of(works, &statement.file) == place);
    format!("{}\n{}\n\n", painted(BOLD, &title), tally(own.flat_map(|statement| &statement.claims)))
}

pub fn summary(results: &Results) -> String {
    let unexpected = results.claims().filter(|(_, claim)| !claim.finding.as_expected).count();
    let ending = match (unexpected, results.errors.len()) {
        (0, 0) => "All as expected.".into(),
        (_, 0) => format!("{unexpected} not as expected."),
        (_, errors) => format!("{}.", counted(errors as u64, "error")),
    };
    match results.claims().count() {
        0 if !results.formulas.is_empty() => {
            let tally = [vec![formulas::tally(&results.formulas)], formulas::remarks(results)].concat().join(" ");
            if results.errors.is_empty() { tally } else { format!("{tally} {ending}") }
        }
        0 => {
            format!("No claim was checked. {}", if results.errors.is_empty() { "" } else { &ending }).trim_end().into()
        }
        _ => format!("{} {ending}", tally(results.claims().map(|(_, claim)| claim))),
    }
}

/// A line for each statement, and under it whatever is not plainly verified. A lone claim is shown in full.
pub fn statements(results: &Results) -> String {
    if !results.formulas.is_empty() {
        return formulas::listing(results);
    }
    let is_lone = results.claims().count() == 1;
    let gap = |text: &str| if text.is_empty() || text.ends_with("\n\n") { "" } else { "\n" };
    let (mut text, mut open_work) = (String::new(), None);
    for statement in &results.statements {
        let work = work_of(&results.run.works, &statement.file);
        if std::mem::replace(&mut open_work, work) != work && !is_lone {
            text += &(gap(&text).to_owned() + &work_heading(results, work));
        }
        if !is_lone
            || statement.kind.is_some()
                && statement.claims.first().is_none_or(|claim| Some(claim.finding.verdict) == statement.verdict)
        {
            let unjudged = if statement.claims.is_empty() { "noted" } else { "proof steps" };
            let verdict = format!("{:<15}", statement.verdict.map_or(unjudged, Verdict::name));
            let title =
                statement.title.iter().fold(statement.label(), |label, title| format!("{label}: {}", plain(title)));
            let claims = counted(statement.claims.len() as u64, "claim");
            text += &format!(
                "{} {}  {}\n",
                painted(style(statement.verdict), &verdict),
                painted(Style::new(), &title),
                painted(FAINT, &claims)
            );
        }
        statement.claims.iter().for_each(|claim| text += &claim_lines(statement, claim, is_lone));
    }
    format!("{text}{}", gap(&text))
}
