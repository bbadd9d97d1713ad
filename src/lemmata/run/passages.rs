//! Stores the text of a manuscript, with each listed formula in its place.

use language::results::Passage;
use language::source::{FileId, Span};
use manuscript::Printed;
use std::collections::HashMap;

fn stored(printed: &Printed) -> Passage {
    match printed {
        Printed::Heading { level, text } => Passage::Heading { level: *level, text: text.clone() },
        Printed::Begin(text) => Passage::Begin { text: text.clone() },
        Printed::End => Passage::End,
        Printed::Paragraph => Passage::Paragraph,
        Printed::Item => Passage::Item,
        Printed::Text(text) => Passage::Text { text: text.clone() },
        Printed::Math { quotation, is_display, .. } => {
            Passage::Math { latex: quotation.latex.clone(), display: *is_display, formulas: Vec::new() }
        }
    }
}

/// The formula at a place, in its author's own signs.
pub(super) struct Quoter<'a>(HashMap<FileId, Vec<(Span, &'a Printed)>>);

impl<'a> Quoter<'a> {
    pub(super) fn new(printed: &'a [Printed]) -> Self {
        let mut by_file = HashMap::<_, Vec<_>>::new();
        for each in printed {
            if let Printed::Math { span, .. } = each {
                by_file.entry(span.file).or_default().push((*span, each));
            }
        }
        by_file.values_mut().for_each(|maths| maths.sort_by_key(|(span, _)| span.start));
        Self(by_file)
    }

    /// `None` if it cannot be cut out, or if several formulas have its place, as when one macro prints them.
    pub(super) fn quote(&self, place: Span) -> Option<String> {
        let maths = self.0.get(&place.file)?;
        let before = &maths[..maths.partition_point(|(span, _)| span.start <= place.start)];
        match before {
            [.., (earlier, _), _] if earlier.overlaps(place) => None,
            [.., (span, Printed::Math { quotation, .. })] if *span == place => Some(quotation.latex.clone()),
            [.., (_, Printed::Math { quotation, .. })] => quotation.part(place).map(String::from),
            _ => None,
        }
    }
}

/// `formulas` has each one's place among the results, its span and its LaTeX, in the order of the text. One that stands
/// in none of the printed mathematics is set as a display of its own.
pub(super) fn passages(printed: &[Printed], formulas: impl Iterator<Item = (usize, Span, String)>) -> Vec<Passage> {
    let (mut passages, mut copied) = (Vec::new(), 0_usize);
    for (number, place, latex) in formulas {
        let holds_it = |at: &usize| matches!(&printed[*at], Printed::Math { span, .. } if span.overlaps(place));
        match (copied.saturating_sub(1)..printed.len()).find(holds_it) {
            Some(at) => passages.extend(printed[std::mem::replace(&mut copied, at + 1)..=at].iter().map(stored)),
            None => passages.push(Passage::Math { latex, display: true, formulas: Vec::new() }),
        }
        if let Some(Passage::Math { formulas, .. }) = passages.last_mut() {
            formulas.push(number);
        }
    }
    passages.extend(printed[copied..].iter().map(stored));
    passages
}
