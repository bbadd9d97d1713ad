//! Results as text for a terminal or a CI service, and as documents. Evaluates nothing.

pub mod ci;
pub mod documents;
mod formulas;
pub mod sentences;
pub mod terminal;
mod text;

#[cfg(test)]
mod tests;
