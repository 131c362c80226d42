//! Files with processes in braces.
//!
//! The text is parted into code and automata ([`grammar`]), each copy of a process is lowered to a
//! graph ([`lower`]), all are unfolded together, and the result is written down as a
//! program ([`emit`], [`target`]).

mod ast;
mod caveats;
mod doubts;
mod emit;
mod failure;
mod grammar;
mod lower;
mod member;
#[cfg(test)]
pub(super) mod oracle;
mod resolver;
mod scope;
mod shared;
mod spots;
mod stuck;
mod target;
#[cfg(test)]
mod tests;
mod translate;
mod types;

use super::{Report, lexer::lines, outline::Outline, resolve::Places};
use crate::{
    code::arithmetic,
    program::{Program, source::Request},
    syntax::Diagnostic,
};
pub(super) use grammar::directives::warn_of_directives;
use grammar::{file, lexer};

/// Whether some statement of `text` opens a process in braces.
pub(super) fn has_code(text: &str) -> bool {
    // Most files without code are spared a closer look.
    let may_open =
        |line: &str| line.contains(['(', '[']) && line.to_ascii_lowercase().contains("process");
    if !text.contains(['{', '｛']) && !text.lines().any(may_open) {
        return false;
    }
    let clean = lexer::without_comments(text);
    let text = clean.as_deref().unwrap_or(text);
    lines(text).any(|line| file::opens_code(text, line.span().start))
}

/// The settings and automata of a text with code, each in its place, with spaces for all else.
pub(super) fn other_statements(text: &str) -> String {
    let clean = lexer::without_comments(text).unwrap_or_default();
    file::read(&clean, &mut Report::default()).1
}

/// Errors that go to `report` leave the program incomplete.
pub(super) fn read(
    text: &str,
    request: &Request,
    report: &mut Report,
) -> Result<(Program, Places), Diagnostic> {
    let clean = lexer::without_comments(text)?;
    let (file, others) = file::read(&clean, report);
    let mut outline = Outline::read(&others, report)?;
    translate::translate(&clean, &file, request, &mut outline, report)
}

/// Whether `text` is code that takes more than a moment to unfold, or to refuse.
#[cfg(any(test, target_arch = "wasm32"))]
pub(crate) fn takes_long(text: &str) -> bool {
    let brief = Request { brief: true, ..Request::default() };
    let read = || read(text, &brief, &mut Report::default());
    crate::syntax::check_size(text).is_ok()
        && super::is_code(text)
        && read().is_err_and(|error| error.message == translate::TAKES_LONG)
}
