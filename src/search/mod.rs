pub(crate) mod finding;
