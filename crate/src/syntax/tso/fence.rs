//! A fence after a write of an automaton, as an edit of its text.

use super::{
    lexer::{lines, quote},
    statement::{self, Edge, Operation, Statement},
};
use crate::syntax::{
    Span,
    insert::{Edit, following},
};

/// Leads the write at `span` into a new state, and an `mf` from there to where the write led.
/// `taken` has the new states so far.
pub(in crate::syntax) fn fence_edits(
    text: &str,
    span: &Span,
    taken: &mut Vec<String>,
) -> Vec<Edit> {
    let statements =
        lines(&text[span.start..]).filter_map(|mut line| statement::read(&mut line).ok());
    let own = statements.take_while(|statement| !matches!(statement, Statement::Process(..)));
    let mut edges = own.filter_map(|statement| match statement {
        Statement::Transition(edge) => Some(edge),
        _ => None,
    });
    let Some(write) = edges.next() else { return Vec::new() };
    let stem = format!("{}_fence", write.to.text);
    let mut names = (1..).map(|n| if n == 1 { stem.clone() } else { format!("{stem}{n}") });
    let is_new = |name: &String| !text.contains(name) && !taken.contains(name);
    let state = names.find(is_new).expect("a text is finite");

    let fence = format!("{} -> {} : mf", quote(&state), quote(&write.to.text));
    let mut edits = following(text, span, &fence, false);
    // Transitions form a set, so a write that is given twice must change twice.
    let repeats = edges.filter(|edge| is_same_write(edge, &write)).map(|edge| edge.to.span);
    let targets = repeats.chain([write.to.span.clone()]);
    edits.extend(targets.map(|to| (span.start + to.start..span.start + to.end, quote(&state))));
    taken.push(state);
    edits
}

fn is_same_write(edge: &Edge, write: &Edge) -> bool {
    let names = |edge: &Edge| -> Vec<String> {
        let all = [&edge.from, &edge.to].into_iter().chain(&edge.arguments);
        all.map(|name| name.text.to_string()).collect()
    };
    matches!(edge.operation, Operation::Write) && names(edge) == names(write)
}
