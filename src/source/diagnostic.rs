//! A fault in a spec: where, why, and what to write instead.

use super::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Severity {
    Error,
    Warning,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Diagnostic {
    pub(crate) span: Span,
    pub(crate) severity: Severity,
    pub(crate) cause: String,
    pub(crate) hint: Option<String>,
}

impl Diagnostic {
    pub(crate) fn error(span: Span, cause: impl Into<String>) -> Self {
        Self { span, severity: Severity::Error, cause: cause.into(), hint: None }
    }

    pub(crate) fn warning(span: Span, cause: impl Into<String>) -> Self {
        Self { severity: Severity::Warning, ..Self::error(span, cause) }
    }

    pub(crate) fn hint(self, hint: impl Into<String>) -> Self {
        Self { hint: Some(hint.into()), ..self }
    }

    pub(crate) fn two_readings(span: Span, first: &str, second: &str) -> Self {
        Self::error(span, "this can be read in two ways").hint(format!("write `{first}` or `{second}`"))
    }

    pub(crate) fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }
}
