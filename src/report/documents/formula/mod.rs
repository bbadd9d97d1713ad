//! From the resolved tree to a formula's layout, and from that to LaTeX. Knows nothing of results or documents.

mod binders;
mod breaking;
mod definitions;
mod difference;
mod layout;
mod names;
mod narrow;
mod notation;
mod printer;
mod products;
mod scope;

#[cfg(test)]
mod round_trip;
#[cfg(test)]
mod tests;

pub(super) use breaking::{lines, pieces};
pub(super) use definitions::{Step, notation};
pub(super) use difference::{compared, excerpts};
pub(super) use layout::{FRACTION, Math, POWER};
pub(super) use names::{greek_command, name};
pub(super) use narrow::narrowed;
pub(super) use printer::typeset;
pub(super) use scope::scope;
