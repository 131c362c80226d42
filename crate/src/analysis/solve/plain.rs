//! When the paper's reduction of a game to its view games holds.

use crate::{
    game::{Machine, Position},
    program::{Instruction, ProcessId, Semantics},
};

/// Why view games do not decide a game.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Obstacle {
    Fairness,
    JointTarget,
    Atomic,
    StartsInTarget,
}

impl Obstacle {
    pub fn find(machine: Machine<'_>, start: &Position) -> Option<Self> {
        let (program, c) = (machine.program, &start.configuration);
        let atomic = |p: ProcessId| {
            let reachable = program.processes[p].transitions_from(c.states[p]);
            reachable.iter().any(|t| matches!(t.instruction, Instruction::Atomic { .. }))
        };
        if machine.in_target(c) {
            Some(Self::StartsInTarget)
        } else if machine.settings.update_fair() || machine.settings.process_fair() {
            Some(Self::Fairness)
        } else if !program.joint_targets.is_empty() {
            Some(Self::JointTarget)
        } else {
            program.process_ids().any(atomic).then_some(Self::Atomic)
        }
    }
}

/// Whether no message of another process can reach `process`, so that a win in its view game is
/// real. The paper's lemma starts from empty buffers, where this always holds.
pub(crate) fn undisturbed(semantics: Semantics, position: &Position, process: ProcessId) -> bool {
    let buffers = &position.configuration.buffers;
    match semantics {
        Semantics::Store => buffers
            .iter()
            .enumerate()
            .all(|(p, buffer)| p == process.index() || buffer.messages.is_empty()),
        _ => buffers[process].messages.iter().all(|message| message.own),
    }
}
