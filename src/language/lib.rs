//! The spec language: its sources, syntax, built-ins, names, symbolic terms and stored results. It tries no case.

pub mod source;

pub mod syntax;

pub mod builtins;

pub mod results;

pub mod spec;

pub mod symbolic;
