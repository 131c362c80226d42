//! What stands before the initial state: the architecture, the name, and remarks.

use super::{lexer::skip_blanks, registers::Architecture};
use crate::syntax::{Diagnostic, Format};

pub(super) struct Header<'a> {
    pub architecture: Architecture,
    pub name: &'a str,
    /// The place of the `{` that opens the initial state.
    pub end: usize,
}

const FIRST_LINE: &str = "a test starts with its architecture and name, such as `X86_64 SB`";

pub(super) fn read(text: &str) -> Result<Header<'_>, Diagnostic> {
    let word = |start: usize| {
        let ends = |c: char| c.is_whitespace() || matches!(c, '"' | '{' | '(' | ';');
        start..text[start..].find(ends).map_or(text.len(), |length| start + length)
    };
    let first = word(skip_blanks(text, 0, false)?);
    let architecture = match &text[first.clone()] {
        name if name.eq_ignore_ascii_case("X86") => Architecture::X86,
        name if name.eq_ignore_ascii_case("X86_64") => Architecture::X86_64,
        _ if first.start == text.len() => {
            return Err(Diagnostic::error(0..0, "the test is empty").with_help(FIRST_LINE));
        }
        name => {
            let name: String = name.chars().take(40).flat_map(char::escape_debug).collect();
            let is_test = Format::detect(text, None) == Format::Litmus;
            let kind =
                if is_test { format!("{name} litmus tests are not read, ") } else { String::new() };
            let message = format!(
                "the architecture `{name}` is not supported: {kind}only X86 and X86_64 are"
            );
            return Err(Diagnostic::error(first, message).with_help(FIRST_LINE));
        }
    };
    let gap = text[first.end..].trim_start_matches(|c: char| c.is_whitespace() && c != '\n');
    let name = word(text.len() - gap.len());
    if name.is_empty() {
        return Err(Diagnostic::error(first, "the test has no name").with_help(FIRST_LINE));
    }
    let end = skip_remarks(text, name.end)?;
    let name = &text[name];
    let name = name.strip_suffix(".litmus").filter(|stem| !stem.is_empty()).unwrap_or(name);
    Ok(Header { architecture, name, end })
}

/// The refusal of a test that is not for x86.
pub(in crate::syntax) fn other_architecture(text: &str) -> Option<Diagnostic> {
    read(text).err().filter(|error| error.message.starts_with("the architecture"))
}

/// Passes the description in quotes and the lines `Key=value`, either of which may hold a `{`.
fn skip_remarks(text: &str, start: usize) -> Result<usize, Diagnostic> {
    let mut position = start;
    loop {
        position = skip_blanks(text, position, false)?;
        let rest = &text[position..];
        let length = |ends: &[char]| rest.find(ends).unwrap_or(rest.len());
        let key = &rest[..rest.find(|c: char| !c.is_alphanumeric()).unwrap_or(rest.len())];
        position += match rest.chars().next() {
            None => {
                let message = "the test has no initial state: expected `{` after its name";
                return Err(Diagnostic::error(start..start, message));
            }
            Some('{') => return Ok(position),
            Some('"') => rest[1..].find('"').map_or(1, |length| length + 2),
            Some(_) if !rest[key.len()..].trim_start_matches(' ').starts_with('=') => {
                length(&['\n', '\r', '{', '"'])
            }
            Some(_) if key == "MT" => {
                let message = "memory types are not supported: all memory is write-back";
                return Err(Diagnostic::error(position..position + key.len(), message));
            }
            Some(_) => length(&['\n', '\r']),
        };
    }
}
