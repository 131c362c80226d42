//! Putting fences into a text, and leaving all else as it was.

use std::collections::BTreeMap;

use super::{Diagnostic, Span, litmus, read, reread::format_of, tso};
use crate::program::{
    Program,
    source::{FencePlace, Notation, Source},
};

/// A piece of a text, and what takes its place.
pub(super) type Edit = (Span, String);

/// The text of `source` with a fence at each of the `places`, and the program that it describes.
pub(crate) fn with_fences(
    source: &Source,
    places: &[&FencePlace],
) -> Result<(String, Program), Diagnostic> {
    let text = &source.text;
    let mut writes = BTreeMap::new();
    for &place in places {
        let known = writes.entry(place.statement.whole().end).or_insert(place);
        if place.statement.alone {
            *known = place;
        }
    }
    let mut edits = Vec::new();
    let mut cells = Vec::new();
    let mut new_states = Vec::new();
    for &&FencePlace { process, statement, .. } in writes.values() {
        let span = &statement.whole();
        match source.processes[process].notation {
            Notation::Litmus => cells.push((process.index(), span.clone())),
            Notation::Automaton => edits.extend(tso::fence_edits(text, span, &mut new_states)),
            _ if statement.alone => {
                edits.push(insertion(span.start, "{ "));
                edits.push(insertion(span.end, "; fence }"));
            }
            notation => edits.extend(following(text, span, "fence", notation == Notation::Rmm)),
        }
    }
    let threads = source.processes.iter().filter(|p| p.notation == Notation::Litmus).count();
    edits.extend(litmus::fence_rows(text, threads, &cells));
    edits.sort_by_key(|(span, _)| span.start);

    let mut result = String::new();
    let mut copied = 0;
    for (span, replacement) in edits {
        result.extend([&text[copied..span.start], &replacement]);
        copied = span.end;
    }
    result += &text[copied..];
    match read(&result, format_of(source), &source.request).into_result() {
        Ok(program) => Ok((result, program)),
        Err(error) => {
            let span = places.first().map_or(0..0, |place| place.statement.span.clone());
            let (line, _) = error.line_and_column(&result);
            Err(Diagnostic::error(span, "the fences cannot be put into this text")
                .with_help(format!("with them, its line {line} would be wrong: {error}")))
        }
    }
}

pub(super) fn insertion(at: usize, text: impl Into<String>) -> Edit {
    (at..at, text.into())
}

/// The line around a piece of a text.
pub(super) struct Surroundings<'a> {
    /// From the start of the line to the piece.
    pub before: &'a str,
    /// From the piece to the end of its last line.
    pub after: &'a str,
    /// Where that ends.
    pub end: usize,
    /// The line end that the text uses.
    pub newline: &'static str,
}

impl<'a> Surroundings<'a> {
    pub fn of(text: &'a str, span: &Span) -> Self {
        let start = text[..span.start].rfind(['\n', '\r']).map_or(0, |at| at + 1);
        let end = text[span.end..].find(['\n', '\r']).map_or(text.len(), |at| span.end + at);
        let newline = if text.contains("\r\n") { "\r\n" } else { "\n" };
        Self { before: &text[start..span.start], after: &text[span.end..end], end, newline }
    }
}

/// Whether the rest of a line holds at most a comment that ends with it.
pub(super) fn is_blank(rest: &str) -> bool {
    let rest = rest.trim();
    let is_closed = |open, close| {
        rest.strip_prefix(open)
            .and_then(|inside| inside.split_once(close))
            .is_some_and(|(_, after)| is_blank(after))
    };
    rest.is_empty()
        || rest.starts_with('#')
        || rest.starts_with("//")
        || is_closed("/*", "*/")
        || is_closed("(*", "*)")
}

/// As much space as `text` takes.
pub(super) fn blanked(text: &str) -> String {
    text.chars().map(|c| if c == '\t' { c } else { ' ' }).collect()
}

/// Puts `statement` after the one at `span`: on a line of its own if that one has one. Where a
/// line end is no separator, `needs_semicolon` is true.
pub(super) fn following(
    text: &str,
    span: &Span,
    statement: &str,
    needs_semicolon: bool,
) -> Vec<Edit> {
    let line = Surroundings::of(text, span);
    let after_semicolon = line.after.trim_start().strip_prefix(';');
    let labels = line.before.trim();
    let is_first = labels.is_empty() || (labels.ends_with(':') && !labels.contains([';', '{']));
    if !is_first || !is_blank(after_semicolon.unwrap_or(line.after)) {
        return vec![insertion(span.end, format!("; {statement}"))];
    }
    // A label either hangs out to the left, or starts where the lines around it do.
    let column = blanked(line.before);
    let indentation = |line: &str| line.len() - line.trim_start().len();
    let next = text[line.end..].lines().find(|next| !next.trim().is_empty());
    let previous = text[..span.start].lines().rev().skip(1).find(|other| !other.trim().is_empty());
    let hangs = next.into_iter().chain(previous).any(|other| indentation(other) == column.len());
    let margin = if hangs { &column } else { &line.before[..indentation(line.before)] };
    let semicolon = if after_semicolon.is_some() { ";" } else { "" };
    let separator =
        (needs_semicolon && after_semicolon.is_none()).then(|| insertion(span.end, ";"));
    let own_line = insertion(line.end, format!("{}{margin}{statement}{semicolon}", line.newline));
    separator.into_iter().chain([own_line]).collect()
}
