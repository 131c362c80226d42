//! An invariant as all configurations but some. Its steps are taken backwards, so this file has its
//! own account of the paper's load-buffer rules. Without buffers, a read needs its value in memory.

use rustc_hash::{FxHashMap, FxHashSet};
use serde::{Deserialize, Serialize};

use super::shapes::{has_subword, shape};
use crate::{
    budget::Meter,
    check::{Failure, reject},
    model::{Queues, Rules},
    program::{
        Instruction, LocalState, ProcessId, Program, StateId, Transition, Value, VariableId,
    },
};

/// The configurations that have only these `states` and `values`, and meet no `excluded` pattern.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Patterns {
    /// By process, in rising order.
    pub states: Vec<Vec<StateId>>,
    /// In memory or in a message, in rising order.
    pub values: Vec<(VariableId, Value)>,
    /// In rising order.
    pub excluded: Vec<Vec<Demand>>,
}

/// A pattern is met if all its demands are, so whatever meets it meets its subwords.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Demand {
    State(ProcessId, StateId),
    Memory(VariableId, Value),
    /// After the reads that stand before it, the process's load buffer can serve this one.
    Read(ProcessId, VariableId, Value),
}

/// By the state that they enter and by the value that they write, transitions and their processes.
type Causes = FxHashMap<Demand, Vec<(ProcessId, Transition)>>;

impl Patterns {
    pub(super) fn confirm(&self, rules: Rules, meter: &mut Meter) -> Result<(), Failure> {
        let program = rules.program;
        if !self.excluded.is_empty() && !rules.facts().allows.backward {
            return reject(format!("its patterns say nothing about {}", rules.semantics));
        }
        if self.states.len() != program.processes.len() || !self.excluded.is_sorted() {
            return reject("its lists are not in order".to_owned());
        }
        let causes = self.causes(program)?;
        let is_excluded = |pattern: &[Demand]| has_subword(&self.excluded, pattern);

        let originals = program.originals();
        let mut shapes = FxHashSet::default();
        let mut open = Vec::new();
        for target in
            program.all_targets().filter(|target| target.iter().all(|&l| self.has_state(l)))
        {
            meter.tick()?;
            let pattern: Vec<_> =
                target.iter().map(|l| Demand::State(l.process, l.state)).collect();
            if is_excluded(&pattern) {
                shapes.insert(shape(&originals, target));
            } else {
                open.push(shape(&originals, target));
            }
        }
        if !open.iter().all(|shape| shapes.contains(shape)) {
            return reject("a target is in it".to_owned());
        }

        let initial = rules.initial();
        let holds_at_first = |demand: &Demand| match *demand {
            Demand::State(process, state) => initial.states.get(process.index()) == Some(&state),
            Demand::Memory(x, value) => initial.memory.get(x.index()) == Some(&value),
            Demand::Read(..) => false,
        };
        for (number, pattern) in self.excluded.iter().enumerate() {
            meter.spend(0, 0)?;
            if pattern.iter().all(holds_at_first) {
                return reject("the initial configuration is not in it".to_owned());
            }
            if !is_well_formed(pattern, rules.facts().queues) {
                return reject(format!("pattern {number} is not in order"));
            }
            if !predecessors(pattern, &causes, rules.facts().queues)
                .all(|before| is_excluded(&before))
            {
                return reject(format!("a step leads out of it, into pattern {number}"));
            }
        }
        Ok(())
    }

    fn has_state(&self, LocalState { process, state }: LocalState) -> bool {
        self.states[process].binary_search(&state).is_ok()
    }

    /// The transitions that may run, once it is sure that no run has other states or values.
    fn causes(&self, program: &Program) -> Result<Causes, Failure> {
        let has_value = |value| self.values.binary_search(&value).is_ok();
        let mut is_closed = program.variable_ids().zip(program.initial_memory()).all(has_value);
        let mut causes = Causes::default();
        for (process, automaton) in program.process_ids().zip(&program.processes) {
            let has_state = |state| self.has_state(LocalState { process, state });
            is_closed &= has_state(automaton.initial);
            for &transition in &automaton.transitions {
                let Transition { from, to, instruction } = transition;
                if has_state(from) && instruction.reads().is_none_or(has_value) {
                    is_closed &= has_state(to) && instruction.writes().is_none_or(has_value);
                    let written = instruction.writes().map(|(x, value)| Demand::Memory(x, value));
                    for effect in written.into_iter().chain([Demand::State(process, to)]) {
                        causes.entry(effect).or_default().push((process, transition));
                    }
                }
            }
        }
        if is_closed { Ok(causes) } else { reject("a state or a value is missing".to_owned()) }
    }
}

/// States come first, then memory, then the reads of each process. One message serves equal reads in
/// a row, so they count as one.
fn normal(mut pattern: Vec<Demand>) -> Vec<Demand> {
    pattern.sort_by_key(|&demand| match demand {
        Demand::State(process, _) => (0, process.index()),
        Demand::Memory(x, _) => (1, x.index()),
        Demand::Read(process, ..) => (2, process.index()),
    });
    pattern.dedup();
    pattern
}

fn names(pattern: &[Demand], process: ProcessId) -> bool {
    pattern.iter().any(|demand| matches!(*demand, Demand::State(p, _) if p == process))
}

/// Only a process whose state is named has reads to serve, and only if it has a buffer.
fn is_well_formed(pattern: &[Demand], queues: Queues) -> bool {
    let is_served = |demand: &Demand| !matches!(*demand, Demand::Read(p, ..) if queues == Queues::None || !names(pattern, p));
    normal(pattern.to_vec()) == pattern && pattern.iter().all(is_served)
}

/// Patterns that hold all configurations outside `pattern` from which one step leads into it. That
/// step gives a process its state, or a variable its value, or it is a propagation.
fn predecessors(
    pattern: &[Demand],
    causes: &Causes,
    queues: Queues,
) -> impl Iterator<Item = Vec<Demand>> {
    let instructions = pattern.iter().flat_map(move |demand| {
        // A process whose state is named takes only steps into that state.
        let is_due = move |&&(process, _): &&(ProcessId, Transition)| {
            matches!(demand, Demand::State(..)) || !names(pattern, process)
        };
        let steps = causes.get(demand).into_iter().flatten().filter(is_due);
        steps.filter_map(move |&(process, step)| {
            let before = before_instruction(pattern, process, step)?;
            match (queues, step.instruction) {
                (Queues::None, Instruction::Read { .. }) => {
                    before_propagation(&before, before.len() - 1)
                }
                _ => Some(before),
            }
        })
    });
    instructions.chain((0..pattern.len()).filter_map(|index| before_propagation(pattern, index)))
}

fn before_instruction(
    pattern: &[Demand],
    process: ProcessId,
    Transition { from, instruction, .. }: Transition,
) -> Option<Vec<Demand>> {
    let mut before = vec![Demand::State(process, from)];
    match instruction {
        Instruction::Read { variable, value } => {
            before.push(Demand::Read(process, variable, value))
        }
        Instruction::Atomic { variable, expected, .. } => {
            before.push(Demand::Memory(variable, expected));
        }
        _ => {}
    }
    let empties = matches!(instruction, Instruction::Fence | Instruction::Atomic { .. });
    for &demand in pattern {
        // A write sets memory, and its own-message serves all of the process's reads of the variable.
        let needed = match demand {
            Demand::State(p, _) if p == process => continue,
            Demand::Read(p, ..) if p == process && empties => return None,
            Demand::Read(p, x, value) if p == process => Some((x, value)),
            Demand::Memory(x, value) => Some((x, value)),
            _ => None,
        };
        match needed.zip(instruction.writes()) {
            Some((needed, written)) if needed == written => {}
            Some(((x, _), (y, _))) if x == y => return None,
            _ => before.push(demand),
        }
    }
    Some(normal(before))
}

/// The message that joins a buffer serves the last read of its process, with the value in memory.
fn before_propagation(pattern: &[Demand], index: usize) -> Option<Vec<Demand>> {
    let Demand::Read(process, x, value) = pattern[index] else { return None };
    let is_last = !matches!(pattern.get(index + 1), Some(&Demand::Read(p, ..)) if p == process);
    let conflicts = |other: &Demand| matches!(*other, Demand::Memory(y, d) if y == x && d != value);
    let mut before = pattern.to_vec();
    before[index] = Demand::Memory(x, value);
    (is_last && !pattern.iter().any(conflicts)).then(|| normal(before))
}
