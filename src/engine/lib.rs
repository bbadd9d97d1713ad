//! From a claim to its verdict, its proof, its repairs and its exports. It prints and writes nothing.

pub mod eval;

pub mod search;

pub mod proof;

pub mod insight;

pub mod export;

#[cfg(test)]
mod tests;
