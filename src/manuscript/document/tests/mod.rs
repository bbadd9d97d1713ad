//! What the front ends make of a source, whatever becomes of its formulas.

mod latex;
mod limits;
mod markdown;
mod pdflatex;
mod projects;

use super::{Block, Display, Part, Printed, Read};
use language::source::InMemory;
use std::path::Path;

/// Reads the first of these files.
fn read(files: &[(&str, &str)]) -> Read {
    crate::formats::read(&InMemory::of(files), Path::new(files[0].0)).unwrap()
}

fn tex(text: &str) -> Read {
    read(&[("paper.tex", text)])
}

impl Read {
    fn parts(&self) -> impl Iterator<Item = &Part> {
        self.document.blocks.iter().flat_map(|block| if let Block::Sentence(parts) = block { &parts[..] } else { &[] })
    }

    fn displays(&self) -> impl Iterator<Item = &Display> {
        self.parts().filter_map(|part| if let Part::Display(display) = part { Some(&**display) } else { None })
    }

    /// The expanded text of each formula, without spaces. An inline one is between dollar signs.
    fn formulas(&self) -> Vec<String> {
        let formulas = self.document.printed.iter().filter_map(|printed| match printed {
            Printed::Math { quotation, is_display: true, .. } => Some(quotation.latex.clone()),
            Printed::Math { quotation, .. } => Some(format!("${}$", quotation.latex)),
            _ => None,
        });
        formulas
            .map(|latex| latex.replace(' ', "").replace(r"\begin{aligned}", "").replace(r"\end{aligned}", ""))
            .collect()
    }

    /// The number of each row of each display, with `-` for none.
    fn numbers(&self) -> String {
        let rows = self.displays().flat_map(|display| &display.rows);
        rows.map(|row| row.number.as_deref().unwrap_or("-")).collect::<Vec<_>>().join(" ")
    }

    /// The file and the first line of each display.
    fn places(&self) -> Vec<String> {
        let texts = &self.files.texts;
        self.displays()
            .map(|it| format!("{}:{}", texts.path(it.place.file).display(), texts.lines(it.place).0))
            .collect()
    }

    /// The blocks, with `$` for an inline formula and `$$` for a display.
    fn outline(&self) -> String {
        let part = |part: &Part| match part {
            Part::Word(word) => word.clone(),
            Part::Inline(_) => "$".into(),
            Part::Display(_) => "$$".into(),
            Part::Reference(label) => format!("@{label}"),
            Part::Hint(hint, _) => format!("%{hint}"),
        };
        let blocks = self.document.blocks.iter().filter_map(|block| match block {
            Block::Sentence(parts) => Some(parts.iter().map(part).collect::<Vec<_>>().join(" ")),
            Block::Paragraph => None,
            Block::Item => Some("*".into()),
            Block::Section(heading) => Some(format!("#{}", heading.name()?)),
            Block::Begin(role, heading) => {
                let label = heading.label.as_ref().map(|label| format!(" @{label}")).unwrap_or_default();
                Some(format!("<{role:?} {}{label}>", heading.name().unwrap_or_default()))
            }
            Block::End => Some("</>".into()),
        });
        blocks.collect::<Vec<_>>().join(" | ")
    }

    fn errors(&self) -> Vec<&str> {
        self.files.errors.iter().map(|fault| fault.message.as_str()).collect()
    }

    fn warnings(&self) -> Vec<&str> {
        self.files.warnings.iter().map(|fault| fault.message.as_str()).collect()
    }
}
