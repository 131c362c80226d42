//! Successors under store buffers, with partial-order reduction.
//!
//! Each process and each buffer is an *agent*. If no other agent can disturb a set of them before
//! one of them moves, the set is *persistent*, and trying its moves alone loses no ending
//! (Godefroid, "Partial-Order Methods for the Verification of Concurrent Systems").

use super::search::Explorer;
use crate::{
    model::Configuration,
    program::{Instruction, ProcessId, TransitionId, VariableId},
    syntax::litmus::MAX_THREADS,
};

/// A set of agents: a bit for each process, and above those a bit for each buffer.
type Agents = u64;

const _: () = assert!(2 * MAX_THREADS <= Agents::BITS as usize);

fn runner(process: ProcessId) -> Agents {
    1 << process.index()
}

fn updater(process: ProcessId) -> Agents {
    runner(process) << MAX_THREADS
}

pub(super) fn successors(explorer: &Explorer, c: Configuration, out: &mut Vec<Configuration>) {
    let rules = explorer.rules;
    let agents = persistent_set(explorer, &c);
    let mut moves = rules.program.process_ids().flat_map(|process| {
        let update = (agents & updater(process) != 0).then_some(None);
        let runs = enabled(explorer, &c, process).filter(move |_| agents & runner(process) != 0);
        runs.map(Some).chain(update).map(move |transition| (process, transition))
    });
    let make = |mut c, (process, transition): (ProcessId, Option<TransitionId>)| {
        match transition {
            Some(transition) => drop(rules.run(&mut c, process, transition, &mut |_| {})),
            None => drop(rules.update(&mut c, crate::model::Queue::whole(process), &mut |_| {})),
        }
        c
    };
    let first = moves.next();
    out.extend(moves.map(|step| make(c.clone(), step)));
    out.extend(first.map(|step| make(c, step)));
}

fn enabled(
    explorer: &Explorer,
    c: &Configuration,
    process: ProcessId,
) -> impl Iterator<Item = TransitionId> {
    let rules = explorer.rules;
    let outgoing = rules.program.processes[process].outgoing(c.states[process]);
    outgoing
        .filter(move |(_, t)| rules.enabled(c, process, t.instruction).is_ok())
        .map(|(id, _)| id)
}

/// The persistent set with the fewest agents that can move. Every buffer in it has a message.
fn persistent_set(explorer: &Explorer, c: &Configuration) -> Agents {
    let (mut movable, mut needs) = (0, [0; Agents::BITS as usize]);
    for process in explorer.rules.program.process_ids() {
        let need = needs_of_runner(explorer, c, process);
        if enabled(explorer, c, process).next().is_some() {
            if need == 0 {
                return runner(process);
            }
            movable |= runner(process);
        }
        needs[process.index()] = need;
        if let Some(oldest) = c.buffers[process].messages.first() {
            movable |= updater(process);
            needs[MAX_THREADS + process.index()] =
                rivals(explorer, c, process, oldest.variable, true);
        }
    }
    let closure = |seed: Agents| {
        let (mut set, mut done) = (seed, 0);
        while set != done {
            let agent = (set ^ done).trailing_zeros();
            done |= 1 << agent;
            set |= needs[agent as usize];
        }
        set & movable
    };
    let rests = std::iter::successors(Some(movable), |rest| Some(rest & rest.wrapping_sub(1)));
    let seeds = rests.take_while(|&rest| rest != 0).map(|rest| 1 << rest.trailing_zeros());
    seeds.map(closure).min_by_key(|set| set.count_ones()).unwrap_or(0)
}

/// The agents that must stand still if the next instructions of `process` are to stay as they are.
fn needs_of_runner(explorer: &Explorer, c: &Configuration, process: ProcessId) -> Agents {
    let waits = !c.buffers[process].messages.is_empty();
    let (mut needs, mut last_read) = (0, None);
    for (_, transition) in explorer.rules.program.processes[process].outgoing(c.states[process]) {
        needs |= match transition.instruction {
            Instruction::Fence | Instruction::Atomic { .. } if waits => updater(process),
            Instruction::Atomic { variable, .. } => rivals(explorer, c, process, variable, true),
            Instruction::Read { variable, .. } if last_read.replace(variable) != Some(variable) => {
                rivals(explorer, c, process, variable, false)
            }
            _ => 0,
        };
    }
    needs
}

/// Agents of other processes whose standing still keeps them from writing `x` in memory, and from
/// reading it too if `process` is `writing` it.
fn rivals(
    explorer: &Explorer,
    c: &Configuration,
    process: ProcessId,
    x: VariableId,
    writing: bool,
) -> Agents {
    let mut rivals = 0;
    for other in explorer.rules.program.process_ids().filter(|&other| other != process) {
        let (future, buffered) = (explorer.future(c, other), &c.buffers[other].messages);
        if future.writes.contains(x) || buffered.iter().any(|message| message.variable == x) {
            rivals |= if buffered.is_empty() { runner(other) } else { updater(other) };
        }
        if writing && future.reads.contains(x) {
            rivals |= runner(other);
        }
    }
    rivals
}
