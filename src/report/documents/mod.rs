//! The report's documents.

use super::model::Results;

/// Each document's file name and text.
pub(crate) fn render(_results: &Results) -> Result<Vec<(&'static str, String)>, String> {
    Ok(Vec::new())
}
