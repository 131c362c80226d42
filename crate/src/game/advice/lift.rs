//! Between real moves and the edges of a finite game.

use crate::game::{
    arena::{Explorer, VertexId},
    finite::{FiniteGame, Step},
    play::{Move, Position},
};

/// The vertex after a legal move at `before`, which `v` summarises, unless the arena has no such move.
pub(super) fn follow(
    explorer: &Explorer,
    mut v: VertexId,
    before: &Position,
    step: Move,
) -> Option<VertexId> {
    let (process, count) = match step {
        Move::Run { process, transition } => {
            return explorer.follow(v, Step::Run { process, transition });
        }
        Move::Pass => return explorer.follow(v, Step::Pass),
        Move::Propagate { .. } => return None,
        Move::Update { process, count } => (process, count),
    };
    let real = before.configuration.buffers[process].messages.iter();
    let real: Vec<_> = real.map(|&message| explorer.representative(process, message)).collect();
    for (taken, message) in real.iter().enumerate().take(count) {
        let (position, prefix) = explorer.position(v);
        let step = if prefix[process] > 0 {
            Step::Update { process }
        } else if !matches!(explorer.game, FiniteGame::Strong { .. }) {
            return explorer.follow(v, Step::Flush { process }).filter(|_| count == real.len());
        } else if real[taken + 1..].contains(message)
            || explorer.game.saturated().contains(&process)
        {
            let tail = &position.configuration.buffers[process].messages;
            Step::Keep { process, index: tail.iter().position(|kept| kept == message)? as u32 }
        } else {
            Step::Update { process }
        };
        v = explorer.follow(v, step)?;
    }
    Some(v)
}

/// The real move for a move of a finite game. A step on a strong tail may have none: then the
/// result does not [`follow`] the same edge.
pub(super) fn real_move(step: Step, position: &Position) -> Move {
    match step {
        Step::Run { process, transition } => Move::Run { process, transition },
        Step::Pass => Move::Pass,
        Step::Update { process } | Step::Keep { process, .. } => Move::Update { process, count: 1 },
        Step::Flush { process } => {
            Move::Update { process, count: position.configuration.buffers[process].messages.len() }
        }
    }
}
