//! The stored results of a run: the JSON format, from which every report is made. `docs/json.md` describes it.
//!
//! A field is never renamed or removed, and a new one has `#[serde(default)]`, so that earlier results still open.

mod advice;
mod coverage;
mod finding;
mod formula;
mod passage;
mod problem;
mod proof;
mod run;
mod statement;
mod work;

pub use advice::*;
pub use coverage::*;
pub use finding::*;
pub use formula::*;
pub use passage::*;
pub use problem::*;
pub use proof::*;
pub use run::*;
pub use statement::*;
pub use work::*;
