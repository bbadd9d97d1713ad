//! Reads a manuscript with its review file, as it is or with repairs made.

use super::ReviewFile;
use super::review::FormulaHints;
use language::results::{LatexEdit, Problem};
use language::source::{Project, Unsaved};
use manuscript::Manuscript;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// A manuscript, with all that it takes to read it again.
pub(crate) struct Opened {
    pub(crate) manuscript: Manuscript,
    /// `None` for a formula that was typed.
    origin: Option<Origin>,
}

struct Origin {
    project: Arc<dyn Project>,
    path: PathBuf,
    uses: Vec<PathBuf>,
    hints: FormulaHints,
}

impl From<Manuscript> for Opened {
    fn from(manuscript: Manuscript) -> Self {
        Self { manuscript, origin: None }
    }
}

impl Opened {
    pub(crate) fn new(
        mut project: Arc<dyn Project>,
        path: &Path,
        uses: &[PathBuf],
        review: Option<&ReviewFile>,
    ) -> Result<Self, Problem> {
        let mut uses = uses.to_vec();
        if let Some(review) = review {
            project = Arc::new(Unsaved::over(project, [(&*review.path, &*review.general_hints)]));
            uses.push(review.path.clone());
        }
        let mut manuscript = Manuscript::read(&*project, path, &uses)?;
        let hints =
            review.map(|review| review.hints_for(&manuscript, project.name(&review.path).as_ref())).unwrap_or_default();
        hints.give_to(&mut manuscript);
        Ok(Self { manuscript, origin: Some(Origin { project, path: path.into(), uses, hints }) })
    }

    /// The manuscript as it would be after the edits. Of two that overlap, the first is made.
    pub(super) fn edited(&self, mut edits: Vec<LatexEdit>) -> Option<Manuscript> {
        let Origin { project, path, uses, hints } = self.origin.as_ref()?;
        edits.sort_by_key(|edit| (edit.file.clone(), edit.start, edit.end));
        edits.dedup_by(|later, first| {
            later.file == first.file && (later.start < first.end || later.start == first.start)
        });
        let mut edited = BTreeMap::<&Path, String>::new();
        for LatexEdit { file, start, end, replacement, .. } in edits.iter().rev() {
            let file = Path::new(file);
            if !edited.contains_key(file) {
                edited.insert(file, project.text(file, u32::MAX.into()).ok()?);
            }
            let text = edited.get_mut(file).filter(|text| text.get(*start..*end).is_some())?;
            text.replace_range(start..end, replacement);
        }
        let project = Unsaved::over(project.clone(), edited.iter().map(|(path, text)| (*path, &**text)));
        let mut manuscript = Manuscript::read(&project, path, uses).ok()?;
        hints.give_to(&mut manuscript);
        Some(manuscript)
    }
}
