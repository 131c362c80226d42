//! What is valid in a program, but probably a slip.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use super::{
    ast::File,
    lower::Cell,
    machine::{Machine, process_name},
};
use crate::{
    code::{Kind, Operation},
    syntax::{Diagnostic, MAX_DIAGNOSTICS, Span},
    unfold::Automaton,
};

pub(super) fn slips(
    file: &File,
    machine: &Machine,
    automata: &[Automaton<i64>],
) -> Vec<Diagnostic> {
    let mut warnings = unreached_labels(file, machine, automata);
    warnings.extend(blocked_statements(machine, automata));
    warnings.truncate(MAX_DIAGNOSTICS);
    warnings
}

fn unreached_labels(
    file: &File,
    machine: &Machine,
    automata: &[Automaton<i64>],
) -> Vec<Diagnostic> {
    let mut settled = FxHashSet::default();
    for (instance, automaton) in automata.iter().enumerate() {
        settled.extend(automaton.states.iter().map(|state| (instance, state.node)));
    }
    let labels = file.forbidden.iter().flat_map(|row| row.labels.iter().flatten());
    let nodes = machine.forbidden.iter().flat_map(|(conjuncts, _)| conjuncts);
    let unreached = labels.zip(nodes).filter(|(_, at)| settled.insert(**at));
    unreached
        .map(|(label, &(instance, _))| {
            let message = format!(
                "{} cannot reach `{}`, in whatever order the processes run",
                process_name(instance),
                label.name
            );
            Diagnostic::warning(label.span.clone(), message)
        })
        .collect()
}

/// The statements that some copy reaches, and none can ever run.
fn blocked_statements(machine: &Machine, automata: &[Automaton<i64>]) -> Vec<Diagnostic> {
    let steps = || automata.iter().flat_map(|automaton| &automaton.steps);
    let written: FxHashSet<Cell> = steps().flat_map(|s| &s.access.writes).copied().collect();
    let may_hold = |cell: &Cell| {
        written.contains(cell) || machine.variables[cell.0].initial.is_none_or(|d| d == cell.1)
    };
    // By place, the statement and why it is blocked, if it is.
    let mut blocked = BTreeMap::<usize, (&Span, Cause)>::new();
    let mut enabled = FxHashSet::default();
    for (instance, automaton) in automata.iter().enumerate() {
        let nodes: FxHashSet<_> = automaton.states.iter().map(|state| state.node).collect();
        let edges = nodes.iter().flat_map(|&node| &machine.nodes(instance)[node].edges);
        for edge in edges.filter(|edge| edge.kind == Kind::Plain) {
            let cause = match edge.operations[..] {
                [Operation::Write(..)] => Cause::OutOfRange,
                [Operation::Expect(..)] => Cause::Unseen,
                _ => continue,
            };
            let span = &machine.code(instance).places.statements[edge.statement];
            blocked.entry(span.start).or_insert((span, cause));
        }
        for step in &automaton.steps {
            let span = machine.span(instance, step);
            if let Some(&cell) = step.access.reads.iter().find(|cell| !may_hold(cell)) {
                blocked.insert(span.start, (span, Cause::Unwritten(cell)));
            } else {
                enabled.insert(span.start);
            }
        }
    }
    let warning = |(span, cause): (&Span, Cause)| {
        let cause = match cause {
            Cause::Unwritten((variable, value)) => {
                format!("nobody writes {value} to `{}`", machine.variables[variable].name)
            }
            Cause::Unseen => "the variable never has this value here".to_owned(),
            Cause::OutOfRange => "its value or its address is always out of range".to_owned(),
        };
        Diagnostic::warning(span.clone(), format!("this statement is never enabled: {cause}"))
    };
    blocked.into_values().filter(|(span, _)| !enabled.contains(&span.start)).map(warning).collect()
}

enum Cause {
    Unwritten(Cell),
    Unseen,
    OutOfRange,
}
