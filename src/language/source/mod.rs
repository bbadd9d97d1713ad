//! Files, places in them, and what is wrong there. Knows nothing of the language, and never touches the disk.

mod comparing;
mod diagnostic;
mod paths;
mod project;
mod snapshot;
mod sources;
mod spelling;
mod text;

pub use algebra::{FileId, Span};
pub use comparing::{around_change, common_ends, fingerprint};
pub use diagnostic::Diagnostic;
pub use paths::{is_hidden, normalized, shown};
pub use project::{InMemory, Project, Unreadable, Unsaved};
pub use snapshot::{Files, Snapshot};
pub use sources::{SourceFile, Sources};
pub use spelling::{composed, decomposed, greek_letter, greek_name, nearest};
pub use text::{NOT_UTF8, UNDECODED, decode, plain_lines};
