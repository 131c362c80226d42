//! Warnings of places that a process can get to and never get past.

use rustc_hash::FxHashSet;

use super::{
    super::Report,
    arithmetic::Arithmetic,
    lower::graph::{Graph, Spin},
    member::{Body, Member},
};
use crate::{code::Node, syntax::Diagnostic, unfold::Automaton};

pub fn warn(
    Member { name, body }: &Member,
    nodes: &[Node<Arithmetic>],
    automaton: &Automaton<i64>,
    report: &mut Report,
) {
    let Body::Code { written, graph, .. } = body else { return };
    graph.due(automaton).for_each(|warning| report.add(|| warning.clone()));
    let waits = blocked(graph, nodes, automaton).map(|statement| (statement, "pass this `await`"));
    let spins = graph.spins.iter().filter(|spin| is_endless(spin, automaton));
    for (statement, what) in waits.chain(spins.map(|spin| (spin.statement, "leave this loop"))) {
        let span = written.statements[statement].span.clone();
        let warning = Diagnostic::warning(span, format!("`{}` can never {what}", name.text));
        report.add(|| warning.with_help("nobody writes a value that would let it"));
    }
}

/// The `await`s at which the process arrives and has no move.
fn blocked(
    graph: &Graph,
    nodes: &[Node<Arithmetic>],
    Automaton { states, steps }: &Automaton<i64>,
) -> impl Iterator<Item = usize> {
    let statement = |state: usize| nodes[states[state].node].statement;
    let mut stuck: FxHashSet<_> = (0..states.len()).filter_map(statement).collect();
    for step in steps {
        if let Some(passed) = step.statement
            && (statement(step.to) != Some(passed) || !graph.begun[states[step.to].node])
        {
            stuck.remove(&passed);
        }
    }
    graph.waits.iter().copied().filter(move |wait| stuck.contains(wait))
}

/// Whether the process gets into the loop, and no step leads out.
fn is_endless(spin: &Spin, Automaton { states, steps }: &Automaton<i64>) -> bool {
    let is_inside = |state: usize| spin.nodes.contains(&states[state].node);
    (0..states.len()).any(is_inside)
        && steps.iter().all(|step| !is_inside(step.from) || is_inside(step.to))
}
