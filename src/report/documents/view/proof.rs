//! The proof of a claim, with formulas that can break into lines and with links to its lemmas.

use super::writer::Writer;
use crate::documents::markup::{Escaped, laid_out};
use crate::documents::paper::{Checked, Paper};
use crate::text::delimited;
use language::results::ProofStep;
use serde::Serialize;

/// Cases that are nested more deeply are indented no further.
const DEEPEST_STEP: usize = 6;

#[derive(Serialize)]
pub(super) struct ProofView {
    method: Escaped,
    steps: Vec<StepView>,
    /// The command that writes it for Lean.
    export: Option<Escaped>,
}

#[derive(Serialize)]
struct StepView {
    depth: usize,
    /// The depth in Markdown.
    quotes: String,
    text: Escaped,
}

impl ProofView {
    pub(super) fn new(writer: Writer, paper: &Paper) -> Option<Self> {
        let (proof, markup) = (writer.finding().proof.as_ref()?, writer.markup);
        let cited = writer.statement.cites.iter().map(|&at| &paper.statements[at]);
        let lemmas: Vec<_> = [writer.statement].into_iter().chain(cited).flat_map(|own| &own.claims).collect();
        let step = |step: &ProofStep| {
            let depth = step.depth.min(DEEPEST_STEP);
            StepView { depth, quotes: "> ".repeat(depth), text: sentence(writer, &step.text, &lemmas) }
        };
        let chosen = writer.claim.result.replay.strip_prefix("lemmata verify ");
        Some(Self {
            method: markup.text(&proof.method),
            steps: proof.steps.iter().map(step).collect(),
            export: chosen.map(|chosen| markup.code(&format!("lemmata export {chosen} --to lean"))),
        })
    }
}

fn sentence(Writer { markup, .. }: Writer, mut rest: &str, lemmas: &[&Checked]) -> Escaped {
    let mut parts = Vec::new();
    while let Some((before, delimiter, inside, after)) = delimited(rest) {
        let lemma = lemmas.iter().find(|lemma| lemma.result.name.as_deref() == Some(inside));
        let set = match (delimiter, lemma) {
            ('$', _) if let Some([formula]) = laid_out(inside).as_deref() => markup.inline(formula),
            ('`', Some(lemma)) => markup.link(markup.code(inside), &lemma.anchor),
            _ => markup.code(inside),
        };
        parts.extend([markup.text(before), set]);
        rest = after;
    }
    Escaped::joined(parts.into_iter().chain([markup.text(rest)]), "")
}
