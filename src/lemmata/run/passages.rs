//! Stores the text of a manuscript, with each listed formula in its place.

use language::results::Passage;
use language::source::Span;
use manuscript::Printed;

fn stored(printed: &Printed) -> Passage {
    match printed {
        Printed::Heading { level, text } => Passage::Heading { level: *level, text: text.clone() },
        Printed::Begin(text) => Passage::Begin { text: text.clone() },
        Printed::End => Passage::End,
        Printed::Paragraph => Passage::Paragraph,
        Printed::Item => Passage::Item,
        Printed::Text(text) => Passage::Text { text: text.clone() },
        Printed::Math { latex, is_display, .. } => {
            Passage::Math { latex: latex.clone(), display: *is_display, formulas: Vec::new() }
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
