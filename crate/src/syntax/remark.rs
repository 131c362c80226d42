//! Settings in a format that has none. They stand in a comment on the last line, so that other
//! tools still read the file and no statement moves: `(* tso-games: semantics load *)`.

use super::{Diagnostic, Format, Parsed, Span, tso};
use crate::program::Settings;

const MARK: &str = " tso-games:";

fn brackets(format: Format) -> [&'static str; 2] {
    if format == Format::Litmus { ["(*", "*)"] } else { ["/*", "*/"] }
}

/// The comment, and the statements in it.
fn find(text: &str, format: Format) -> Option<(Span, Span)> {
    let [open, close] = brackets(format);
    let start = text.rfind(&format!("{open}{MARK}"))?;
    let inner = start + open.len() + MARK.len();
    let end = inner + text[inner..].find(close)?;
    Some((start..end + close.len(), inner..end))
}

/// What the comment asks for, if there is one.
pub(super) fn settings(text: &str, format: Format) -> Result<Settings, Diagnostic> {
    let Some((_, inner)) = find(text, format) else { return Ok(Settings::default()) };
    tso::settings(&text[inner.clone()]).map_err(|error| Diagnostic {
        span: inner.start + error.span.start..inner.start + error.span.end,
        ..error
    })
}

/// What an import gave, with the settings that the comment asks for.
pub(super) fn apply(text: &str, format: Format, imported: Parsed) -> Parsed {
    match settings(text, format) {
        Ok(settings) => {
            Parsed { program: imported.program.map(|p| p.with_settings(settings)), ..imported }
        }
        Err(error) => Err(error).into(),
    }
}

/// `text` with a comment that asks for `settings`, or with none if they are the default.
pub(super) fn with_settings(text: &str, format: Format, settings: Settings) -> String {
    let [open, close] = brackets(format);
    let statements = tso::with_settings("", settings).trim_end().replace('\n', "; ");
    let comment = match statements.as_str() {
        "" => String::new(),
        _ => format!("{open}{MARK} {statements} {close}\n"),
    };
    match find(text, format) {
        Some((old, _)) => {
            let after = &text[old.end..];
            [&text[..old.start], &comment, after.strip_prefix('\n').unwrap_or(after)].concat()
        }
        None if comment.is_empty() || text.ends_with('\n') => [text, &comment].concat(),
        None => [text, "\n", &comment].concat(),
    }
}
