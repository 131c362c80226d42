//! The `.tso` language: tokens, then statements, then a program.

mod code;
mod fence;
pub(super) mod lexer;
mod outline;
mod print;
mod report;
mod resolve;
mod statement;
#[cfg(test)]
mod tests;
mod warnings;

#[cfg(test)]
pub(crate) use code::oracle::Code as RandomCode;
#[cfg(target_arch = "wasm32")]
pub(crate) use code::takes_long;
pub(super) use fence::fence_edits;
pub(crate) use lexer::{Kind, Line, Name, lines, quote};
pub(crate) use statement::{Edge, read_edge};

use super::{Diagnostic, Parsed, Span, check_size, objective};
use crate::program::{Game, Program, Settings, source::Request};
use outline::Outline;
use report::Report;
use resolve::Places;
use statement::Statement;

pub(super) fn parse(text: &str, request: &Request) -> Parsed {
    let mut report = Report::default();
    let program = match read(text, request, &mut report) {
        Ok((program, mut places)) if !report.has_errors() => {
            let formula = places.formula.take();
            let code = places.form.take();
            let sources = places.sources(&program);
            let program = program.read_from(text, request, sources, code);
            let bound = objective::bind(program, text, formula);
            report.0.extend(bound.diagnostics);
            bound.program
        }
        outcome => {
            report.0.extend(outcome.err().filter(|_| !report.is_at_limit()));
            None
        }
    };
    report.0.sort_by_key(|diagnostic| diagnostic.span.start);
    Parsed { program, diagnostics: report.0 }
}

/// The settings that `text` states and the place of their formula, or its first error.
pub(super) fn settings(text: &str) -> Result<(Settings, Option<Span>), Diagnostic> {
    let mut report = Report::default();
    let outline = Outline::read(text, &mut report)?;
    let stated = (outline.settings, outline.formula.map(|formula| formula.span));
    report.0.into_iter().next().map_or(Ok(stated), Err)
}

fn read(
    text: &str,
    request: &Request,
    report: &mut Report,
) -> Result<(Program, Places), Diagnostic> {
    check_size(text)?;
    if cfg!(automata_only) || !is_code(text) {
        read_automata(text, report)
    } else {
        code::read(text, request, report)
    }
}

/// Whether `text` has a process in braces. Braces can also be part of the names of automata.
fn is_code(text: &str) -> bool {
    let report = &mut Report::default();
    code::has_code(text) && (read_automata(text, report).is_err() || report.has_errors())
}

fn read_automata(text: &str, report: &mut Report) -> Result<(Program, Places), Diagnostic> {
    let outline = Outline::read(text, report)?;
    if outline.processes.is_empty() && report.0.is_empty() {
        let message = if text.trim().is_empty() {
            "the program is empty"
        } else {
            "the program has no process"
        };
        return Err(Diagnostic::error(0..0, message)
            .with_help("start with code such as `var x = 0` and `process P { x = 1 }`"));
    }
    if let Some(error) = outline.lacks_braces(text).filter(|_| !report.is_at_limit()) {
        report.0.clear();
        return Err(error);
    }
    let (program, places) = resolve::resolve(&outline, report)?;
    if report.0.is_empty() {
        warnings::warn(&program, &places, report);
        warnings::computed_values(text, &outline, report);
        code::warn_of_directives(text, report);
    }
    Ok((program, places))
}

/// `text` with its settings changed to those of `game`, and all else as it was.
pub(super) fn with_settings(text: &str, game: &Game) -> String {
    let settings = game.settings();
    let default = Settings::default();
    let wanted = [
        ("objective", game.objective(), default.objective.name()),
        ("fairness", settings.fairness.name(), default.fairness.name()),
        ("semantics", settings.semantics.name(), default.semantics.name()),
    ];
    let mut edits: Vec<(Span, String)> = Vec::new();
    let mut stated = [false; 3];
    let mut first_statement = None;
    let beside_code = is_code(text).then(|| code::other_statements(text));
    for mut line in lines(beside_code.as_deref().unwrap_or(text)) {
        first_statement.get_or_insert(line.span().start);
        if let Ok(Statement::Setting(setting, word)) = statement::read(&mut line) {
            stated[setting.position()] = true;
            edits.push((word.span, wanted[setting.position()].1.to_owned()));
        }
    }
    let missing =
        wanted.iter().zip(stated).filter(|((_, word, default), stated)| !stated && word != default);
    let added: String =
        missing.map(|((keyword, word, _), _)| format!("{keyword} {word}\n")).collect();
    if beside_code.is_none() {
        let top = first_statement.unwrap_or(0);
        edits.insert(0, (top..top, added));
    } else if !added.is_empty() {
        // The states of code are named by their lines, so none may move.
        let gap = if text.ends_with(['\n', '\r']) { "" } else { "\n" };
        edits.push((text.len()..text.len(), [gap, &added].concat()));
    }

    let mut result = String::new();
    let mut copied = 0;
    for (span, replacement) in edits {
        result.extend([&text[copied..span.start], &replacement]);
        copied = span.end;
    }
    result + &text[copied..]
}
