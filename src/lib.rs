mod algebra;
mod builtins;
mod report;
mod search;
mod source;
mod spec;
mod syntax;
