//! A guess at the process player's best moves in a safety game: those that write least, since
//! every message in a buffer is a choice for her opponent.

use crate::program::{Process, StateId, Transition};

/// How many moves the guess looks ahead.
const HORIZON: usize = 12;

/// For each transition, how much the process must write once it has taken it. Less is quieter.
pub(crate) fn noise(process: &Process) -> Vec<usize> {
    let cost = |ahead: &Vec<usize>, t: &Transition| {
        if process.is_target(t.to) {
            4 * HORIZON
        } else {
            ahead[t.to] + usize::from(t.instruction.writes().is_some())
        }
    };
    let mut ahead = vec![0; process.states.len()];
    for _ in 0..HORIZON {
        // A state in which the process may be stuck costs no more than writing for ever.
        let least = |state| {
            process.outgoing(state).map(|(_, t)| cost(&ahead, &t)).min().unwrap_or(0).min(HORIZON)
        };
        ahead = (0..process.states.len()).map(StateId::new).map(least).collect();
    }
    process.transitions.iter().map(|t| cost(&ahead, t)).collect()
}
