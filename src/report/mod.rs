//! Results as text for a terminal or a CI service, and as documents. Evaluates nothing.

pub(crate) mod ci;
pub(crate) mod documents;
mod formulas;
pub(crate) mod sentences;
pub(crate) mod terminal;
mod text;
