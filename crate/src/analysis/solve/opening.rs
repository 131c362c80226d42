//! Guesses at the process player's first moves in a safety game.

use crate::{
    finite::noise,
    game::{Machine, Move},
    program::{Instruction, Process, ProcessId, Program, TransitionId},
};

/// Each write multiplies the positions that the checker must follow.
const MOST_WRITES: usize = 2;

/// She first gives their values to the variables that start without one. Then `leader` runs alone,
/// until it waits or comes round.
pub(super) fn guess(
    machine: Machine<'_>,
    leader: Option<ProcessId>,
) -> Vec<(ProcessId, TransitionId)> {
    let program = machine.program;
    let mut opening = Vec::new();
    let mut position = machine.start();
    let mut play = |process, transition| {
        let run = Move::Run { process, transition };
        let is_legal = machine.step(&mut position, run, &mut drop).is_ok();
        if is_legal {
            opening.push((process, transition));
            // A target ends the play, and the checker will say so.
            machine.step(&mut position, Move::Pass, &mut drop).unwrap_or_default();
        }
        is_legal
    };
    for process in program.process_ids() {
        for transition in settling(program, &program.processes[process]) {
            play(process, transition);
        }
    }
    if let Some(leader) = leader {
        run_alone(&program.processes[leader], |transition| play(leader, transition));
    }
    opening
}

/// Its loops at the start that replace, at once, a value which nothing writes.
fn settling(program: &Program, process: &Process) -> Vec<TransitionId> {
    let is_written = |old| program.processes.iter().any(|other| other.writes().contains(&old));
    let settles = |instruction| match instruction {
        Instruction::Atomic { variable, expected, .. } => !is_written((variable, expected)),
        _ => false,
    };
    let loops = process.outgoing(process.initial).filter(|(_, t)| t.to == process.initial);
    loops.filter(|(_, t)| settles(t.instruction)).map(|(id, _)| id).collect()
}

/// `play` makes a move if it is legal, and tells whether it was.
fn run_alone(process: &Process, mut play: impl FnMut(TransitionId) -> bool) {
    let noise = noise(process);
    let mut entered = vec![false; process.states.len()];
    let mut state = process.initial;
    let mut writes = 0;
    while !std::mem::replace(&mut entered[state], true) {
        let mut moves: Vec<_> = process.outgoing(state).collect();
        moves.retain(|(_, t)| {
            !process.is_target(t.to) && (writes < MOST_WRITES || t.instruction.writes().is_none())
        });
        moves.sort_by_key(|&(id, _)| noise[id]);
        let Some((_, taken)) = moves.into_iter().find(|&(id, _)| play(id)) else { return };
        writes += usize::from(taken.instruction.writes().is_some());
        state = taken.to;
    }
}
