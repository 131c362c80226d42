//! Settings in a format that has none. They stand in a comment on the last line, so that other
//! tools still read the file and no statement moves: `(* tso-games: semantics load *)`.

use super::{Diagnostic, Format, Parsed, Span, objective, tso};
use crate::program::{Game, Settings};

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

/// What the comment asks for, if there is one, and the place of its formula.
pub(super) fn settings(text: &str, format: Format) -> Result<(Settings, Option<Span>), Diagnostic> {
    let Some((_, inner)) = find(text, format) else { return Ok(Default::default()) };
    let in_text = |span: Span| inner.start + span.start..inner.start + span.end;
    match tso::settings(&text[inner.clone()]) {
        Ok((settings, formula)) => Ok((settings, formula.map(in_text))),
        Err(error) => Err(Diagnostic { span: in_text(error.span), ..error }),
    }
}

/// What an import gave, with the settings that the comment asks for.
pub(super) fn apply(text: &str, format: Format, mut imported: Parsed) -> Parsed {
    match (settings(text, format), imported.program.take()) {
        (Ok((settings, formula)), Some(program)) => {
            let bound = objective::bind(program.with_settings(settings), text, formula);
            imported.diagnostics.extend(bound.diagnostics);
            Parsed { program: bound.program, ..imported }
        }
        (Ok(_), None) => imported,
        (Err(error), _) => Err(error).into(),
    }
}

/// `text` with a comment that asks for `game`, or with none if that is the default.
pub(super) fn with_settings(text: &str, format: Format, game: &Game) -> String {
    let [open, close] = brackets(format);
    let statements = tso::with_settings("", game).trim_end().replace('\n', "; ");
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
