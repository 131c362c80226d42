//! What every drawing of an automaton shares.

use indexmap::IndexMap;

use crate::program::{Instruction, Process, Program, StateId};

/// Parallel transitions share one arrow, with their instructions stacked.
pub(super) type Arrows = IndexMap<(StateId, StateId), Vec<Instruction>>;

pub(super) fn arrows(process: &Process) -> Arrows {
    let mut arrows = Arrows::new();
    for transition in &process.transitions {
        arrows.entry((transition.from, transition.to)).or_default().push(transition.instruction);
    }
    arrows
}

/// Lines that name the joint targets, which no single automaton can show. A name is written by
/// `name`, a conjunction by `and`.
pub(super) fn joint_targets(
    program: &Program,
    name: impl Fn(&str) -> String,
    and: &str,
) -> Vec<String> {
    /// More would crowd out the automata.
    const MOST: usize = 12;
    let mut lines = Vec::new();
    for target in program.joint_targets.iter().take(MOST) {
        let conjuncts = target.iter().map(|local| {
            let process = &program.processes[local.process];
            format!("{}.{}", name(&process.name), name(&process.states[local.state]))
        });
        lines.push(format!("target {}", conjuncts.collect::<Vec<_>>().join(and)));
    }
    if let Some(more @ 1..) = program.joint_targets.len().checked_sub(MOST) {
        lines.push(format!("and {more} more"));
    }
    lines
}
