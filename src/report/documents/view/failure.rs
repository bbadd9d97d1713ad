//! One failing claim within an erratum: as printed, as it should be, and the case that tells them apart.

use super::fault::{Fault, remarks};
use super::misprint::Misprint;
use super::writer::Writer;
use crate::documents::figures::MapFigure;
use crate::documents::markup::Escaped;
use language::syntax::ast::Verdict;
use serde::Serialize;

#[derive(Serialize)]
pub(super) struct Failure {
    verdict: Verdict,
    is_printed: bool,
    /// Whether the spec corrects it, so that no suggestion needs to be weighed.
    is_corrected: bool,
    /// "For this read that."
    pub(super) fix: Option<Escaped>,
    misprint: Misprint,
    fault: Option<Fault>,
    remarks: Vec<Escaped>,
    map: Option<MapFigure>,
    replay: Escaped,
    script: Option<Escaped>,
}

impl Failure {
    pub(super) fn new(writer: Writer) -> Self {
        let (misprint, finding) = (Misprint::new(writer), writer.finding());
        let case = finding.witness.as_ref().or(finding.undecided_at.as_ref());
        Self {
            verdict: writer.finding().verdict,
            is_printed: writer.claim.is_printed(),
            is_corrected: writer.has_sound_correction(),
            fix: misprint.gist.clone(),
            misprint,
            fault: Fault::of_claim(writer),
            remarks: remarks(writer),
            map: writer.map(),
            replay: writer.markup.listing(&writer.claim.result.replay),
            script: writer.script(case, finding.sides.as_ref()),
        }
    }

    /// A suggestion is only a guess, so the certain fact comes first.
    pub(super) fn gist(&self, writer: Writer) -> Escaped {
        let markup = writer.markup;
        let sentence = self.fault.as_ref().map(|fault| fault.sentence.clone()).unwrap_or_default();
        match (&self.fix, writer.finding().hypotheses.first()) {
            (Some(fix), _) => markup.fill("{} {}", [sentence, fix.clone()]),
            _ if self.is_corrected => markup.fill("{} A correction is given.", [sentence]),
            (None, Some(condition)) => {
                markup.fill("{} It may need {}.", [sentence, writer.typesetter().condition(condition)])
            }
            (None, None) => sentence,
        }
    }
}
