//! The works of a run: the folders in which a spec has a `work` item.

use super::Specs;
use language::results::{Problem, Work};
use language::source::Diagnostic;

impl Specs {
    /// In the order of their specs. A second `work` item in one folder is an error.
    pub(super) fn works(&self) -> (Vec<Work>, Vec<Problem>) {
        let (mut works, mut errors) = (Vec::<Work>::new(), Vec::new());
        for &module in &self.modules {
            let folder = self.library.name(module).rsplit_once('/').map_or("", |(folder, _)| folder);
            for (written, span) in self.library.works(module) {
                if let Some(first) = works.iter().find(|work| work.path == folder) {
                    let error = Diagnostic::error(span, format!("this folder is already the work \"{}\"", first.title))
                        .hint("each work has a folder of its own");
                    errors.push(Problem::new(&error, &self.library.sources));
                } else {
                    works.push(Work {
                        path: folder.into(),
                        title: written.title.clone(),
                        authors: written.authors.clone(),
                    });
                }
            }
        }
        (works, errors)
    }
}
