//! If no message ever moves, no process hears another, so each can be followed alone.

use rustc_hash::FxHashSet;

use crate::{
    budget::Meter,
    check::{Failure, positions::Game, reject},
    game::{End, FiniteGame, Machine, Step},
    program::{Instruction, ProcessId},
};

/// What a process can do alone.
struct Alone {
    /// By state.
    enters: Vec<bool>,
    /// Whether it always has a move that needs no empty buffer.
    never_waits: bool,
}

pub(super) fn check(machine: Machine<'_>, meter: &mut Meter<'_>) -> Result<(), Failure> {
    let program = machine.program;
    let all: Vec<_> =
        program.process_ids().map(|p| alone(machine, p, meter)).collect::<Result<_, _>>()?;
    if program
        .joint_targets
        .iter()
        .any(|target| target.iter().all(|l| all[l.process].enters[l.state]))
    {
        return reject("the processes of a target each enter their state alone".to_owned());
    }
    if machine.settings.update_fair() && !all.iter().any(|process| process.never_waits) {
        return reject("every process may wait, and a deadlock would be unfair".to_owned());
    }
    Ok(())
}

/// Follows the view game of `process`, in which the update player always passes.
fn alone(
    machine: Machine<'_>,
    process: ProcessId,
    meter: &mut Meter<'_>,
) -> Result<Alone, Failure> {
    let automaton = &machine.program.processes[process];
    let name = FiniteGame::View { process };
    let game = Game::new(machine, &name);
    let mut found = Alone { enters: vec![false; automaton.states.len()], never_waits: true };
    let mut seen = FxHashSet::default();
    let mut pending = vec![game.start()];
    let mut steps = Vec::new();
    while let Some(point) = pending.pop() {
        let state = point.configuration.states[process];
        found.enters[state] = true;
        if game.steps(&point, &mut steps) == Some(End::Target) {
            return reject(format!("`{}` enters a target alone", automaton.name));
        }
        if automaton
            .outgoing(state)
            .any(|(_, t)| matches!(t.instruction, Instruction::Atomic { .. }))
        {
            return reject(format!("`{}` can be heard through an arw", automaton.name));
        }
        found.never_waits &= steps.iter().any(|step| match *step {
            Step::Run { transition, .. } => {
                automaton.transitions[transition].instruction != Instruction::Fence
            }
            _ => false,
        });
        for &step in &steps {
            let mut next = point.clone();
            game.apply(&mut next, step);
            game.apply(&mut next, Step::Pass);
            let mut key = Vec::new();
            next.encode(&mut key);
            let bytes = (key.len() + 64) * (seen.len() + 8 * pending.len());
            if seen.insert(key) {
                meter.spend(1, bytes)?;
                pending.push(next);
            }
        }
    }
    Ok(found)
}
