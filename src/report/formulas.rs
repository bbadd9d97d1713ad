//! What the reports say about a manuscript's formulas, and how a terminal shows it.

use super::sentences::{self, abbreviated, counted, hint_comment, listed};
use super::terminal::{ADDED, BOLD, FAINT, REMOVED, painted, style};
use anstyle::Style;
use indexmap::IndexMap;
use language::results::{
    Decision, FormulaResult, FormulaStatus, LatexEdit, LinkResult, Passage, Results, UnknownSymbol,
};
use language::syntax::ast::Verdict;

/// The terminal offers hints for this many unknown symbols.
const MOST_HINTS: usize = 3;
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

/// Whether a formula has a relation outside all braces, and so more than the range of a sum.
fn is_relation(latex: &str) -> bool {
    const COMMANDS: &str = "le leq leqslant ge geq geqslant ne neq equiv approx sim simeq cong ll gg in notin mid nmid";
    let mut depth = 0;
    latex.char_indices().any(|(at, character)| {
        depth += i32::from(character == '{') - i32::from(character == '}');
        let command = || latex[at + 1..].split(|next: char| !next.is_ascii_alphabetic()).next();
        depth == 0
            && ("=<>≤≥≠".contains(character)
                || character == '\\' && COMMANDS.split(' ').any(|known| Some(known) == command()))
    })
}

fn verb(count: usize, one: &str, many: &str) -> String {
    format!("{count} {}", if count == 1 { one } else { many })
}

pub(super) fn tally(formulas: &[FormulaResult]) -> String {
    use FormulaStatus::{Definition, Doubtful, Fails, Holds, Partial, Skipped, Undecided};
    let count = |status| formulas.iter().filter(|formula| formula.status == status).count();
    let unchecked = count(Undecided) + count(Skipped);
    let parts = [
        (count(Holds), "holds", "hold"),
        (count(Partial), "is partial", "are partial"),
        (count(Fails), "fails", "fail"),
        (count(Doubtful), "is doubtful", "are doubtful"),
        (count(Definition), "is a definition", "are definitions"),
        (unchecked, "was not checked", "were not checked"),
    ];
    let parts = parts.into_iter().filter(|(count, ..)| *count > 0).map(|(count, one, many)| verb(count, one, many));
    let detail = format!(" ({} undecided, {} skipped)", count(Undecided), count(Skipped));
    format!(
        "{}: {}{}.",
        counted(formulas.len() as u64, "formula"),
        listed(&parts.collect::<Vec<_>>()),
        if count(Undecided) > 0 { &detail } else { "" }
    )
}

/// Sentences on what the tally leaves out.
pub(super) fn remarks(results: &Results) -> Vec<String> {
    let formulas = &results.formulas;
    let is_unlisted = |passage: &&Passage| match passage {
        Passage::Math { latex, display: false, formulas } => formulas.is_empty() && is_relation(latex),
        _ => false,
    };
    let unlisted = results.run.passages.iter().filter(is_unlisted).count();
    let dismissed = formulas.iter().filter(|formula| formula.decision() == Some(Decision::Dismissed)).count();
    let remarks = [
        (dismissed > 0).then(|| verb(dismissed, "finding is dismissed", "findings are dismissed")),
        (unlisted > 0)
            .then(|| verb(unlisted, "other inline relation was", "other inline relations were"))
            .map(|subject| subject + " not taken as a claim"),
        formulas.iter().all(|formula| formula.status > FormulaStatus::Holds).then(|| "Nothing was checked".into()),
    ];
    remarks.into_iter().flatten().map(|remark| remark + ".").collect()
}

/// Each unknown symbol with the places of the formulas that have it. Those that alone keep the most formulas from being
/// checked come first.
pub(super) fn unknown(formulas: &[FormulaResult]) -> IndexMap<&UnknownSymbol, Vec<usize>> {
    let mut places = IndexMap::<&UnknownSymbol, Vec<usize>>::new();
    for (at, formula) in formulas.iter().enumerate() {
        formula.unknown.iter().for_each(|symbol| places.entry(symbol).or_default().push(at));
    }
    let alone = |places: &[usize]| places.iter().filter(|&&at| formulas[at].unknown.len() == 1).count();
    places.sort_by_cached_key(|_, places| std::cmp::Reverse((alone(places), places.len())));
    places
}

/// The skipped formulas by their reason, the most frequent first.
pub(super) fn skipped(formulas: &[FormulaResult]) -> Vec<(&str, Vec<&FormulaResult>)> {
    let mut groups = IndexMap::<&str, Vec<&FormulaResult>>::new();
    for formula in formulas.iter().filter(|formula| formula.status == FormulaStatus::Skipped) {
        groups.entry(formula.reason.as_deref().unwrap_or_default()).or_default().push(formula);
    }
    groups.sorted_by(|_, first, _, second| second.len().cmp(&first.len())).collect()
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
fn details(formula: &FormulaResult, paint: impl Fn(Style, &str) -> String) -> Vec<(&'static str, String)> {
    let plain = |(label, text): (&'static str, String)| (label, paint(Style::new(), &text));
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
            .chain(formula.hint.iter().map(|hint| ("hint", hint_comment(&formula.file, hint))))
            .chain((formula.is_open_finding() && !formula.key.is_empty()).then(|| ("key", formula.key.clone())))
            .map(plain),
    );
    lines
}

pub(super) fn explanation(formula: &FormulaResult) -> String {
    let lines = details(formula, |_, text| text.into());
    lines.into_iter().map(|(label, text)| format!("{label}: {text}")).collect::<Vec<_>>().join("\n")
}

fn heading(formula: &FormulaResult) -> String {
    let colour = style(match formula.status {
        FormulaStatus::Holds | FormulaStatus::Partial => Some(Verdict::Verified),
        FormulaStatus::Fails => Some(Verdict::Counterexampled),
        FormulaStatus::Doubtful | FormulaStatus::Undecided => Some(Verdict::Inconclusive),
        FormulaStatus::Definition | FormulaStatus::Skipped => None,
    });
    let name = painted(BOLD, format!("{} {}", place(formula), name(formula)).trim_end());
    format!("{name}: {}", painted(colour, formula.status.name()))
}

fn in_full(formula: &FormulaResult) -> String {
    let lines = details(formula, painted)
        .into_iter()
        .map(|(label, text)| format!("{}  {text}\n", painted(FAINT, &format!("{label:>12}"))));
    format!("{}\n{}\n", heading(formula), lines.collect::<String>())
}

/// For a terminal. What must be fixed comes last, where it is seen.
pub(super) fn listing(results: &Results) -> String {
    let formulas = &results.formulas;
    // These are what `--claim` has chosen.
    let is_beside = |it: &FormulaResult| it.file == formulas[0].file && it.line <= formulas[0].end_line;
    if formulas.iter().all(is_beside) {
        return formulas.iter().map(in_full).collect();
    }
    let titles = results.run.works.iter().map(|work| {
        let authors = (!work.authors.is_empty()).then(|| format!("{}\n", painted(FAINT, &listed(&work.authors))));
        format!("{}\n{}", painted(BOLD, &work.title), authors.unwrap_or_default())
    });
    let hints = unknown(formulas).into_iter().take(MOST_HINTS).map(|(symbol, places)| {
        let (first, count) = (&formulas[places[0]], counted(places.len() as u64, "formula"));
        let hint = painted(Style::new(), &hint_comment(&first.file, &symbol.hint));
        format!("{}  {hint}\n", painted(FAINT, &format!("{}: a hint would help with {count}:", place(first))))
    });
    let open = |status| formulas.iter().filter(move |it| it.status == status && it.is_open_finding());
    let doubts = open(FormulaStatus::Doubtful).map(|formula| {
        let reason = formula.reason.iter().map(|why| format!(": {}", painted(Style::new(), why))).collect::<String>();
        format!("{}{reason}\n", heading(formula))
    });
    let surprising = formulas.iter().filter(|it| it.status > FormulaStatus::Doubtful && !it.as_expected);
    let groups: [String; 3] = [titles.collect(), hints.collect(), doubts.collect()];
    let groups = groups.into_iter().filter(|group| !group.is_empty()).map(|group| group + "\n");
    groups.chain(surprising.chain(open(FormulaStatus::Fails)).map(in_full)).collect()
}
