//! A fault in a spec: where, why, and what to write instead.

use super::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Severity {
    Error,
    Warning,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Diagnostic {
    pub span: Span,
    pub severity: Severity,
    pub cause: String,
    pub hint: Option<String>,
}

impl Diagnostic {
    pub fn error(span: Span, cause: impl Into<String>) -> Self {
        Self { span, severity: Severity::Error, cause: cause.into(), hint: None }
    }

    pub fn warning(span: Span, cause: impl Into<String>) -> Self {
        Self { severity: Severity::Warning, ..Self::error(span, cause) }
    }

    pub fn hint(self, hint: impl Into<String>) -> Self {
        Self { hint: Some(hint.into()), ..self }
    }

    pub fn two_readings(span: Span, first: &str, second: &str) -> Self {
        Self::error(span, "this can be read in two ways").hint(format!("write `{first}` or `{second}`"))
    }

    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }
}
