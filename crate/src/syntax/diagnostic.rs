//! Errors and warnings that point into a text.

use std::{fmt, ops::Range};

use serde::Serialize;

use super::decode::MAX_FILE_BYTES;
pub(crate) use crate::program::source::Span;

/// More than anyone reads. A binary file would give one for each line.
pub(crate) const MAX_DIAGNOSTICS: usize = 100;

/// Whether a diagnostic stops the work.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Severity {
    /// The text cannot be used.
    Error,
    /// The text is valid, but probably not what was meant.
    Warning,
}

/// A fault in a text, with its place and cause.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Diagnostic {
    /// Whether it stops the work.
    pub severity: Severity,
    /// The cause.
    pub message: String,
    /// How to mend it.
    pub help: Option<String>,
    /// The place, in bytes.
    pub span: Range<usize>,
    /// Whether it matters only to the question whether a target is reached.
    pub only_for_reach: bool,
    /// Whether a part of the text was left unread, so that further errors may only follow from that.
    pub(crate) is_limit: bool,
}

impl Diagnostic {
    pub(crate) fn error(span: Span, message: impl Into<String>) -> Self {
        Self {
            severity: Severity::Error,
            message: message.into(),
            help: None,
            span,
            only_for_reach: false,
            is_limit: false,
        }
    }

    /// The error that ends a reading, where the text has more of something than is allowed.
    pub(crate) fn limit(span: Span, excess: impl fmt::Display) -> Self {
        Self { is_limit: true, ..Self::error(span, format!("{excess}, which is the limit")) }
    }

    pub(crate) fn warning(span: Span, message: impl Into<String>) -> Self {
        Self { severity: Severity::Warning, ..Self::error(span, message) }
    }

    pub(crate) fn with_help(self, help: impl Into<String>) -> Self {
        Self { help: Some(help.into()), ..self }
    }

    /// The line and column in `text` at which the fault starts, from 1, counted in characters.
    pub fn line_and_column(&self, text: &str) -> (usize, usize) {
        let before = text.get(..self.span.start).unwrap_or(text);
        let lines = before.split(['\n', '\r']);
        let line = lines.clone().count() - before.matches("\r\n").count();
        (line, lines.into_iter().next_back().map_or(0, |last| last.chars().count()) + 1)
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for Diagnostic {}

/// Refuses a text that is too long to read.
pub(crate) fn check_size(text: &str) -> Result<(), Diagnostic> {
    if text.len() <= MAX_FILE_BYTES {
        return Ok(());
    }
    Err(Diagnostic::error(
        0..0,
        format!("the text is longer than {} MB, which is the limit", MAX_FILE_BYTES >> 20),
    ))
}
