//! The stored results of a run: the JSON format, from which every report is made. `docs/json.md` describes it.
//!
//! A field is never renamed or removed, and a new one has `#[serde(default)]`, so that earlier results still open.

mod advice;
mod coverage;
mod finding;
mod formula;
mod problem;
mod proof;
mod run;
mod statement;
mod work;

pub(crate) use advice::*;
pub(crate) use coverage::*;
pub(crate) use finding::*;
pub(crate) use formula::*;
pub(crate) use problem::*;
pub(crate) use proof::*;
pub(crate) use run::*;
pub(crate) use statement::*;
pub(crate) use work::*;
