//! The diagnostics of one reading.

use crate::syntax::{Diagnostic, MAX_DIAGNOSTICS, Severity};

/// Collects diagnostics, up to [`MAX_DIAGNOSTICS`] or to the first that is a limit.
#[derive(Default)]
pub(super) struct Report(pub Vec<Diagnostic>);

impl Report {
    pub fn is_full(&self) -> bool {
        self.is_at_limit() || (self.0.len() >= MAX_DIAGNOSTICS && self.has_errors())
    }

    pub fn is_at_limit(&self) -> bool {
        self.0.last().is_some_and(|last| last.is_limit)
    }

    pub fn has_errors(&self) -> bool {
        self.0.iter().any(|diagnostic| diagnostic.severity == Severity::Error)
    }

    pub fn add(&mut self, diagnostic: impl FnOnce() -> Diagnostic) {
        if self.is_full() {
            return;
        }
        // The copies of a process have the same faults, and warnings leave room for an error.
        let diagnostic = diagnostic();
        let has_room = self.0.len() < MAX_DIAGNOSTICS || diagnostic.severity == Severity::Error;
        if has_room && !self.0.contains(&diagnostic) {
            self.0.push(diagnostic);
        }
    }
}
