//! What the reports say about a manuscript's formulas, and how a terminal shows it.

use super::sentences::{self, abbreviated, counted, listed};
use super::terminal::{ADDED, BOLD, FAINT, REMOVED, painted, style};
use language::results::{FormulaResult, FormulaStatus, LatexEdit, LinkResult, Results};
use language::syntax::ast::Verdict;

/// The terminal shows this many causes of skipping, and this many places for each.
const MOST_CAUSES: usize = 8;
const MOST_PLACES: usize = 4;
/// Characters that are kept on each side of an edit in a long line.
const CONTEXT: usize = 40;

/// `paper.tex:12`.
pub(super) fn place(formula: &FormulaResult) -> String {
    format!("{}:{}", formula.file, formula.line)
}

/// `(7) in Lemma 2`, as far as those are known.
pub(super) fn name(formula: &FormulaResult) -> String {
    let parts =
        [formula.number.as_ref().map(|it| format!("({it})")), formula.within.as_ref().map(|it| format!("in {it}"))];
    parts.into_iter().flatten().collect::<Vec<_>>().join(" ")
}

pub(super) fn tally(formulas: &[FormulaResult]) -> String {
    use FormulaStatus::{Definition, Doubtful, Fails, Holds, Skipped, Undecided};
    let count = |status| formulas.iter().filter(|formula| formula.status == status).count();
    let verb =
        |status, one: &str, many: &str| format!("{} {}", count(status), if count(status) == 1 { one } else { many });
    let unchecked = count(Undecided) + count(Skipped);
    let parts = [
        verb(Holds, "holds", "hold"),
        verb(Fails, "fails", "fail"),
        verb(Doubtful, "is doubtful", "are doubtful"),
        verb(Definition, "is a definition", "are definitions"),
        format!("{unchecked} {} not checked", if unchecked == 1 { "was" } else { "were" }),
    ];
    let detail = format!(" ({} undecided, {} skipped)", count(Undecided), count(Skipped));
    format!(
        "{}: {}{}.",
        counted(formulas.len() as u64, "formula"),
        listed(&parts),
        if unchecked > 0 { &detail } else { "" }
    )
}

/// The skipped formulas by their reason, the most frequent first.
pub(super) fn skipped(formulas: &[FormulaResult]) -> Vec<(&str, Vec<&FormulaResult>)> {
    let mut groups = indexmap::IndexMap::<&str, Vec<&FormulaResult>>::new();
    for formula in formulas.iter().filter(|formula| formula.status == FormulaStatus::Skipped) {
        groups.entry(formula.reason.as_deref().unwrap_or_default()).or_default().push(formula);
    }
    groups.sorted_by(|_, first, _, second| second.len().cmp(&first.len())).collect()
}

/// The comment to paste above a formula.
pub(super) fn hint(formula: &FormulaResult) -> Option<String> {
    let hint = formula.hint.as_deref().or((formula.status == FormulaStatus::Skipped).then_some("skip"));
    hint.map(|hint| format!("% lemmata: {hint}"))
}

/// The case that was found and the values there, as labelled lines.
pub(super) fn evidence(link: &LinkResult) -> Vec<(&'static str, String)> {
    let finding = &link.finding;
    if link.status == FormulaStatus::Holds {
        return vec![("checked", sentences::what_was_tried(finding))];
    }
    let case = finding.witness.as_ref().or(finding.undecided_at.as_ref()).filter(|case| !case.is_empty());
    let mut lines: Vec<_> = case.map(|case| ("at", sentences::case(case))).into_iter().collect();
    if let Some(sides) = finding.suspect.as_ref().or(finding.sides.as_ref()) {
        lines.extend([("left", abbreviated(&sides.left)), ("right", abbreviated(&sides.right))]);
        lines.extend(sides.difference.clone().map(|difference| ("apart by", difference)));
    }
    lines.extend(sentences::extent(finding).map(|extent| ("extent", extent)));
    lines
}

/// An edit's line before and after, each as what precedes the change, the change, and what follows.
pub(super) fn excerpts(edit: &LatexEdit) -> [[String; 3]; 2] {
    let (old, new) = (edit.original.trim(), edit.text.trim());
    let shared = |pairs: &mut dyn Iterator<Item = (char, char)>| {
        pairs.take_while(|(a, b)| a == b).map(|(a, _)| a.len_utf8()).sum()
    };
    let start: usize = shared(&mut old.chars().zip(new.chars()));
    let tail: usize = shared(&mut old[start..].chars().rev().zip(new[start..].chars().rev()));
    let (before, after) = (&old[..start], &old[old.len() - tail..]);
    let before = before.char_indices().nth_back(CONTEXT).map_or(before.into(), |(at, _)| format!("…{}", &before[at..]));
    let after = after.char_indices().nth(CONTEXT).map_or(after.into(), |(at, _)| format!("{}…", &after[..at]));
    [old, new].map(|line| [before.clone(), line[start..line.len() - tail].into(), String::clone(&after)])
}

/// All that there is to say of a formula, as labelled lines. The best repair of a link is given as an edit.
fn details(formula: &FormulaResult, paint: impl Fn(anstyle::Style, &str) -> String) -> Vec<(&'static str, String)> {
    let plain = |(label, text): (&'static str, String)| (label, paint(anstyle::Style::new(), &text));
    let mut lines: Vec<_> = formula.reason.iter().map(|reason| plain(("why", reason.clone()))).collect();
    for link in formula.deciding_links() {
        lines.extend([("read as", link.proposition.clone())].into_iter().chain(evidence(link)).map(plain));
        match link.corrections.iter().find_map(|correction| correction.edit.as_ref()) {
            Some(edit) => {
                lines.push(plain(("repair", format!("{}:{}", edit.file, edit.line))));
                for ([before, change, after], (sign, style)) in
                    excerpts(edit).iter().zip([("-", REMOVED), ("+", ADDED)])
                {
                    lines.push((
                        sign,
                        [paint(FAINT, before), paint(style.bold(), change), paint(FAINT, after)].concat(),
                    ));
                }
            }
            None => lines.extend(link.corrections.first().map(|it| plain(("repair", it.proposition.clone())))),
        }
    }
    let lists = [("assumed", &formula.assumed), ("not read", &formula.unread)];
    let lists = lists.into_iter().filter(|(_, list)| !list.is_empty() && !formula.links.is_empty());
    lines.extend(
        lists
            .map(|(label, list)| (label, list.join("; ")))
            .chain(formula.hint.iter().filter_map(|_| Some(("hint", hint(formula)?))))
            .map(plain),
    );
    lines
}

pub(super) fn explanation(formula: &FormulaResult) -> String {
    let lines = details(formula, |_, text| text.into());
    lines.into_iter().map(|(label, text)| format!("{label}: {text}")).collect::<Vec<_>>().join("\n")
}

fn in_full(formula: &FormulaResult) -> String {
    let colour = style(match formula.status {
        FormulaStatus::Holds | FormulaStatus::Partial => Some(Verdict::Verified),
        FormulaStatus::Fails => Some(Verdict::Counterexampled),
        FormulaStatus::Doubtful | FormulaStatus::Undecided => Some(Verdict::Inconclusive),
        FormulaStatus::Definition | FormulaStatus::Skipped => None,
    });
    let heading = painted(BOLD, format!("{} {}", place(formula), name(formula)).trim_end());
    let lines = details(formula, painted)
        .into_iter()
        .map(|(label, text)| format!("{}  {text}\n", painted(FAINT, &format!("{label:>12}"))));
    format!("{heading}: {}\n{}\n", painted(colour, formula.status.name()), lines.collect::<String>())
}

fn places(formulas: &[&FormulaResult]) -> String {
    let shown = formulas.iter().take(MOST_PLACES).map(|formula| place(formula));
    shown.chain((formulas.len() > MOST_PLACES).then(|| "…".into())).collect::<Vec<_>>().join(", ")
}

/// For a terminal. What must be fixed comes last, where it is seen.
pub(super) fn listing(results: &Results) -> String {
    let formulas = &results.formulas;
    if let [only] = &formulas[..] {
        return in_full(only);
    }
    let mut text = String::new();
    for work in &results.run.works {
        text += &format!("{}\n", painted(BOLD, &work.title));
        text.extend((!work.authors.is_empty()).then(|| format!("{}\n", painted(FAINT, &listed(&work.authors)))));
    }
    text += &format!("{}\n\n", tally(formulas));
    let (with, groups) = (|status| formulas.iter().filter(move |formula| formula.status == status), skipped(formulas));
    for (reason, group) in groups.iter().take(MOST_CAUSES) {
        let hint = group[0].hint.as_ref().and(hint(group[0])).map(|hint| format!("  {hint}")).unwrap_or_default();
        text += &format!("{:>4} skipped: {}\n", group.len(), painted(anstyle::Style::new(), reason));
        text += &format!("     {}\n", painted(FAINT, &format!("{}{hint}", places(group))));
    }
    let others: usize = groups.iter().skip(MOST_CAUSES).map(|(_, group)| group.len()).sum();
    text.extend((others > 0).then(|| format!("{others:>4} skipped for other reasons\n")));
    let undecided: Vec<_> = with(FormulaStatus::Undecided).collect();
    if !undecided.is_empty() {
        text += &format!("{:>4} undecided\n     {}\n", undecided.len(), painted(FAINT, &places(&undecided)));
    }
    text.extend((!groups.is_empty() || !undecided.is_empty()).then_some('\n'));
    let surprising = with(FormulaStatus::Holds).filter(|formula| !formula.as_expected);
    text + &surprising
        .chain(with(FormulaStatus::Doubtful))
        .chain(with(FormulaStatus::Fails))
        .map(in_full)
        .collect::<String>()
}
