//! The review file: a referee's hints, dismissals and confirmations, kept apart from the author's source.

use language::results::{Decision, FormulaResult, FormulaStatus, Problem, Review};
use language::source::{Diagnostic, FileId, Project, Sources, Span, fingerprint};
use manuscript::Manuscript;
use std::collections::HashMap;
use std::path::{Path, PathBuf};

const MAX_BYTES: u64 = 1 << 20;

/// The key of each formula: a hash of its source without white space, and a count if the same source came before.
pub(super) fn keys(manuscript: &Manuscript) -> Vec<String> {
    let mut seen = HashMap::<u32, usize>::new();
    let keys = manuscript.formulas.iter().map(|formula| {
        let source: String = manuscript.texts.at(formula.place).split_whitespace().collect();
        let hash = (fingerprint(&[source.as_bytes()]) >> 32) as u32;
        match seen.entry(hash).and_modify(|count| *count += 1).or_insert(1) {
            1 => format!("{hash:08x}"),
            count => format!("{hash:08x}-{count}"),
        }
    });
    keys.collect()
}

/// A line about one formula.
struct Remark {
    /// `None` for a hint.
    decision: Option<Decision>,
    /// A key, a label, or a number in brackets.
    formula: String,
    text: String,
    span: Span,
}

impl Remark {
    fn is_about(&self, key: &str, label: &Option<String>, number: &Option<String>) -> bool {
        let own_number = self.formula.strip_prefix('(').and_then(|rest| rest.strip_suffix(')'));
        self.formula == key
            || label.as_ref() == Some(&self.formula)
            || own_number.is_some() && own_number == number.as_deref()
    }
}

/// Hints for single formulas: the formula's place among those of its manuscript, the hint, and where that is written.
#[derive(Default)]
pub(super) struct FormulaHints(Vec<(usize, String, Span)>);

impl FormulaHints {
    pub(super) fn give_to(&self, manuscript: &mut Manuscript) {
        let mut by_place = HashMap::<Span, Vec<(String, Span)>>::new();
        for (number, text, span) in &self.0 {
            if let Some(formula) = manuscript.formulas.get(*number) {
                by_place.entry(formula.place).or_default().push((text.clone(), *span));
            }
        }
        manuscript.add_hints(|formula, _| by_place.get(&formula.place).cloned().unwrap_or_default());
    }
}

pub(crate) struct ReviewFile {
    pub(super) path: PathBuf,
    /// The text with its remarks blanked, which leaves hints for the whole manuscript, each in its own place.
    pub(super) general_hints: String,
    sources: Sources,
    remarks: Vec<Remark>,
}

impl ReviewFile {
    pub(crate) fn read(project: &dyn Project, path: &Path) -> Result<Self, Problem> {
        let text = project.text(path, MAX_BYTES).map_err(|why| Problem::unreadable(project.name(path), &why))?;
        let (mut sources, mut remarks, mut general_hints) = (Sources::default(), Vec::new(), String::new());
        let file = sources.add(project.name(path), text.clone());
        for line in text.split_inclusive('\n') {
            let span = Span::new(file, general_hints.len()..general_hints.len() + line.trim_end().len());
            let (verb, rest) = match first_word(line.trim_start()) {
                remark @ ("confirm" | "dismiss" | "hint", _) => remark,
                _ => first_word(line),
            };
            let decision = match verb {
                "confirm" => Some(Decision::Confirmed),
                "dismiss" => Some(Decision::Dismissed),
                "hint" => None,
                // An empty first word is that of an indented line, which goes on with the hint above it.
                _ if ["", "let", "for", "use"].contains(&verb) || verb.starts_with('#') => {
                    general_hints += line;
                    continue;
                }
                _ => {
                    let error = Diagnostic::error(span, "this line is not understood");
                    let forms = "a line begins with `confirm`, `dismiss`, `hint`, `let`, `for` or `#`";
                    return Err(Problem::new(&error.hint(forms), &sources));
                }
            };
            let (formula, text) = first_word(rest);
            if formula.is_empty() || decision.is_none() && text.is_empty() {
                let error = Diagnostic::error(span, "this line is not complete");
                let forms =
                    "write `confirm KEY`, `dismiss KEY` or `hint KEY where …`; a label or `(7)` serves as a key";
                return Err(Problem::new(&error.hint(forms), &sources));
            }
            remarks.push(Remark { decision, formula: formula.trim_end_matches(':').into(), text: text.into(), span });
            general_hints.extend([&" ".repeat(span.range().len()), &line[span.range().len()..]]);
        }
        Ok(Self { path: path.into(), general_hints, sources, remarks })
    }

    /// The manuscript must have been read with this file among its files of hints.
    pub(super) fn hints_for(&self, manuscript: &Manuscript, name: &Path) -> FormulaHints {
        let (keys, mut hints) = (keys(manuscript), FormulaHints::default());
        let file = FileId(manuscript.texts.paths().position(|path| path == name).unwrap_or_default() as u32);
        for remark in self.remarks.iter().filter(|remark| remark.decision.is_none()) {
            let all = manuscript.formulas.iter().zip(&keys).enumerate();
            let named = all.filter(|(_, (formula, key))| remark.is_about(key, &formula.label, &formula.number));
            hints.0.extend(named.map(|(number, _)| (number, remark.text.clone(), Span { file, ..remark.span })));
        }
        hints
    }

    /// Records each decision with its finding, which is then no surprise. Gives a warning for each line that is idle.
    pub(super) fn apply(&self, formulas: &mut [FormulaResult]) -> Vec<Problem> {
        let idle = self.remarks.iter().filter_map(|remark| {
            let mut named: Vec<_> =
                formulas.iter_mut().filter(|it| remark.is_about(&it.key, &it.label, &it.number)).collect();
            if named.is_empty() {
                let warning = Diagnostic::warning(remark.span, format!("there is no formula `{}`", remark.formula));
                return Some(warning.hint("a key changes when its formula is edited"));
            }
            let decision = remark.decision?;
            named.retain(|formula| formula.status <= FormulaStatus::Doubtful);
            match &mut named[..] {
                [] => Some(Diagnostic::warning(remark.span, "this formula neither fails nor is doubtful")),
                [formula] => {
                    let note = Some(remark.text.clone()).filter(|note| !note.is_empty());
                    (formula.review, formula.as_expected) = (Some(Review { decision, note }), true);
                    None
                }
                several => {
                    let keys: Vec<_> = several.iter().map(|it| format!("`{}` for line {}", it.key, it.line)).collect();
                    let warning = Diagnostic::warning(remark.span, "this names several findings, and so decides none");
                    Some(warning.hint(format!("write {}", keys.join(", or "))))
                }
            }
        });
        idle.map(|warning| Problem::new(&warning, &self.sources)).collect()
    }
}

fn first_word(text: &str) -> (&str, &str) {
    text.split_once(char::is_whitespace).map_or((text, ""), |(word, rest)| (word, rest.trim()))
}
