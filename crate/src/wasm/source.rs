//! The source of each process, as the stage shows it.

use std::collections::BTreeSet;

use serde::Serialize;
use tsify::Tsify;

use super::boundary::{Places, Span};
use crate::program::source::{self, Notation, Source};

/// How a process stands in the text. An automaton or an added process has only its notation.
#[derive(Default, Serialize, Tsify)]
pub struct ProcessSource {
    notation: Notation,
    /// For a copy in a family, its index.
    #[serde(skip_serializing_if = "Option::is_none")]
    index: Option<Local>,
    /// Its lines and those of the macros that it calls; for a litmus thread, its column.
    rows: Vec<Excerpt>,
    statements: Vec<SourceStatement>,
    /// By state.
    states: Vec<SourceState>,
    /// By transition, an index into `statements`.
    #[tsify(type = "(number | undefined)[]")]
    transitions: Vec<Option<usize>>,
}

/// A piece of the text, and the line on which it starts.
#[derive(Serialize, Tsify)]
pub struct Excerpt {
    span: Span,
    line: usize,
    text: String,
}

#[derive(Serialize, Tsify)]
pub struct SourceStatement {
    span: Span,
    line: usize,
    /// On one line, without its label or body.
    text: String,
    /// An index into `rows`.
    row: usize,
}

#[derive(Serialize, Tsify)]
pub struct SourceState {
    /// The statement that is next, or under way, or has failed. At the end there is none.
    #[serde(skip_serializing_if = "Option::is_none")]
    statement: Option<usize>,
    /// Whether that statement has run one of its instructions.
    begun: bool,
    labels: Vec<String>,
    /// Those whose values can still matter.
    locals: Vec<Local>,
    /// What has gone wrong, such as `the assertion fails`.
    #[serde(skip_serializing_if = "Option::is_none")]
    fault: Option<String>,
}

#[derive(Serialize, Tsify)]
pub struct Local {
    name: String,
    value: String,
}

impl ProcessSource {
    pub fn of(process: &source::ProcessSource, source: &Source, places: &Places) -> Self {
        let notation = process.notation;
        if process.states.is_empty() {
            return Self { notation, ..Self::default() };
        }
        let rows = rows(process, source);
        let statement = |source::Statement { span, .. }: &source::Statement| SourceStatement {
            span: places.span(span),
            line: source.line(span),
            text: source.quote(span),
            row: rows.partition_point(|row| row.start <= span.start).saturating_sub(1),
        };
        let row = |span: &source::Span| Excerpt {
            span: places.span(span),
            line: source.line(span),
            text: source.text[span.clone()].to_owned(),
        };
        let state = |state: &source::State| {
            let source::Point { statement, begun, labels, fault } =
                process.points[state.point].clone();
            let locals = state.locals.iter().map(|(local, value)| Local {
                name: process.locals[*local].clone(),
                value: value.to_string(),
            });
            SourceState { statement, begun, labels, locals: locals.collect(), fault }
        };
        Self {
            notation,
            index: process.index.clone().map(|(name, n)| Local { name, value: n.to_string() }),
            rows: rows.iter().map(row).collect(),
            statements: process.statements.iter().map(statement).collect(),
            states: process.states.iter().map(state).collect(),
            transitions: process.transitions.clone(),
        }
    }
}

/// In the order of the text. A line on which the process begins or ends is cut there.
fn rows(process: &source::ProcessSource, source: &Source) -> Vec<source::Span> {
    let ([extent], Notation::Code | Notation::Rmm) = (&process.extent[..], process.notation) else {
        return process.extent.clone();
    };
    let lines = |span: &source::Span| source.line(span)..=source.lines.line(span.end);
    let statements = process.statements.iter().map(|statement| &statement.span);
    let shown: BTreeSet<_> = statements.chain([extent]).flat_map(lines).collect();
    let row = |line| {
        let whole = source.lines.span(line, &source.text);
        if lines(extent).contains(&line) {
            whole.start.max(extent.start)..whole.end.min(extent.end)
        } else {
            whole
        }
    };
    shown.into_iter().map(row).collect()
}
