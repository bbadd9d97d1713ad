//! The value of one typed expression.

use crate::files::Disk;
use engine::search::{Budget, value_of};
use language::results::Problem;
use language::source::{Diagnostic, Files};
use language::spec::{Library, Unit};
use std::path::PathBuf;
use std::sync::Arc;

/// The printed value and what to say beside it, if it rests on anything doubtful.
pub(crate) fn evaluate(
    disk: Disk,
    expression: &str,
    uses: &[PathBuf],
    effort: u64,
) -> Result<(String, Option<&'static str>), Vec<Problem>> {
    let mut library = Library::new(Files::new(Arc::new(disk)));
    let (module, span) = library.typed("<expression>", expression, uses);
    let problem = |error: &Diagnostic| Problem::new(error, &library.sources);
    let unit = Unit::of_expression(&library, module, span).map_err(|error| vec![problem(&error)])?;
    let errors: Vec<Problem> = unit.diagnostics.iter().filter(|each| each.is_error()).map(problem).collect();
    let Some(claim) = unit.claims().next().filter(|_| errors.is_empty()) else { return Err(errors) };
    value_of(claim, Budget::large(effort)).map_err(|error| vec![problem(&error)])
}
