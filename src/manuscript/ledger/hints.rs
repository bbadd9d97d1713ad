//! Hints: spec text in a `% lemmata:` comment, or in a file given with `--use`.

use crate::layout::greek;
use crate::tex::Fault;
use language::source::{FileId, Span};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum HintKind {
    /// The name, and its numbers of indices and of arguments.
    Let((String, usize, usize)),
    For(Vec<String>),
    /// Any other clause of a claim.
    Clause,
    Skip,
}

#[derive(Clone, Debug)]
pub struct Hint {
    pub kind: HintKind,
    pub text: String,
    pub place: Span,
}

fn is_in_name(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

/// The names in some spec text.
pub fn names_in(text: &str) -> impl Iterator<Item = &str> {
    let words = text.split(|character| !is_in_name(character));
    words.map(|word| word.trim_start_matches(|digit: char| digit.is_ascii_digit())).filter(|word| !word.is_empty())
}

/// Drafts have Greek letters as such, and a hint may spell them out. `gamma(x)` and `pi` remain the built-ins.
fn with_greek_letters(text: &str) -> String {
    let pieces = text.split_inclusive(|character| !is_in_name(character)).map(|piece| {
        let word = piece.trim_end_matches(|character| !is_in_name(character));
        let is_builtin = word == "pi" || piece.ends_with('(') && language::builtins::find(word).is_some();
        greek(word).filter(|_| !is_builtin).map_or(piece.into(), |letter| format!("{letter}{}", &piece[word.len()..]))
    });
    pieces.collect()
}

impl Hint {
    pub fn new(text: &str, place: Span) -> Result<Self, Fault> {
        let text = with_greek_letters(text.trim_end());
        let (word, rest) = text.split_once(char::is_whitespace).unwrap_or((&text, ""));
        let kind = match (word, rest.split_once('='), rest.split_once(" in ")) {
            ("skip", ..) => HintKind::Skip,
            ("where" | "needs" | "try" | "samples" | "expect", ..) => HintKind::Clause,
            ("for", _, Some((names, _))) => HintKind::For(names_in(names).map(String::from).collect()),
            ("let", Some((head, _)), _) => {
                let count = |open, close| {
                    head.split_once(open)
                        .map_or(0, |(_, inside)| inside.split(close).next().unwrap_or_default().split(',').count())
                };
                HintKind::Let((names_in(head).next().unwrap_or_default().into(), count('[', ']'), count('(', ')')))
            }
            _ => {
                let message = "this hint is not understood\na hint is `skip`, a `let`, a `for`, or a clause that \
                               begins with `where`, `needs`, `try`, `samples` or `expect`";
                return Err(Fault { place, message: message.into() });
            }
        };
        Ok(Self { kind, text, place })
    }

    /// The `let` and `for` items of a spec file. An item goes on through the indented lines below it.
    pub fn all_in(text: &str, file: FileId) -> Vec<Result<Self, Fault>> {
        let (mut items, mut start) = (Vec::<(String, Span)>::new(), 0);
        for line in text.split_inclusive('\n') {
            let place = Span { file, start, end: start + line.trim_end().len() as u32 };
            let code = line.trim_start_matches('\u{feff}').split('#').next().unwrap_or_default().trim_end();
            match items.last_mut() {
                _ if code.is_empty() => {}
                Some((item, _)) if code.starts_with([' ', '\t']) => item.extend(["\n", code]),
                _ => items.push((code.into(), place)),
            }
            start += line.len() as u32;
        }
        let hints = items.into_iter().filter_map(|(item, place)| match item.split_whitespace().next() {
            Some("let" | "for") => Some(Self::new(&item, place)),
            Some("use") => {
                Some(Err(Fault { place, message: "hints cannot `use` a file\ngive it its own `--use`".into() }))
            }
            _ => None,
        });
        hints.collect()
    }

    /// The names that it leaves to be declared elsewhere.
    pub fn free_names(&self) -> Vec<&str> {
        let head =
            self.text.split_once('=').filter(|_| matches!(self.kind, HintKind::Let(_))).map_or("", |(head, _)| head);
        let words: Vec<&str> = names_in(&self.text).collect();
        let is_bound = |name: &str| {
            let is_local = ["->", "<-"].iter().any(|arrow| self.text.contains(&format!("{name} {arrow}")));
            is_local
                || names_in(head).any(|own| own == name)
                || !head.is_empty() && words.windows(2).any(|pair| pair == ["for", name])
        };
        words.iter().copied().filter(|name| !is_bound(name)).collect()
    }
}
