//! Between real moves and the edges of a finite game.

use crate::{
    finite::Explorer,
    game::{FiniteGame, Move, Position, Step},
    graph::VertexId,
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
    let real = explorer.visible(&before.configuration, process);
    for (taken, message) in real.iter().enumerate().take(count).filter(|(_, m)| m.is_some()) {
        let (position, prefix) = explorer.position(v);
        let step = if prefix[process] > 0 {
            Step::Update { process }
        } else if !matches!(explorer.game, FiniteGame::Strong { .. }) {
            return explorer.follow(v, Step::Flush { process }).filter(|_| count == real.len());
        } else if real[taken + 1..].contains(message)
            || explorer.game.saturated().contains(&process)
        {
            let tail = &position.configuration.buffers[process].messages;
            Step::Keep {
                process,
                index: tail.iter().position(|&kept| Some(kept) == *message)? as u32,
            }
        } else {
            Step::Update { process }
        };
        v = explorer.follow(v, step)?;
    }
    let idle = || !explorer.position(v).0.configuration.buffers[process].messages.is_empty();
    if explorer.game.is_blurred() && count == real.len() && idle() {
        return explorer.follow(v, Step::Update { process });
    }
    Some(v)
}

/// The real move for a move of a finite game. A step on a strong tail may have none: then the
/// result does not [`follow`] the same edge.
pub(super) fn real_move(explorer: &Explorer, step: Step, position: &Position) -> Move {
    match step {
        Step::Run { process, transition } => Move::Run { process, transition },
        Step::Pass => Move::Pass,
        Step::Update { process } | Step::Keep { process, .. } => {
            let real = explorer.visible(&position.configuration, process);
            let count = real.iter().position(Option::is_some).map_or(real.len(), |first| first + 1);
            Move::Update { process, count: count.max(1) }
        }
        Step::Flush { process } => {
            Move::Update { process, count: position.configuration.buffers[process].messages.len() }
        }
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use proptest::prelude::*;

    use super::*;
    use crate::{
        Budget, Player, Settings,
        budget::Meter,
        game::Machine,
        graph::Kind,
        program::random::Shape,
        testing::{program, seeded},
    };

    proptest! {
        #![proptest_config(seeded(400))]

        /// Why the bracket is sound: a strong game follows every real play, every weak play is a
        /// real one, and the process player cannot tell the two sides apart.
        #[test]
        fn a_summary_keeps_step_with_the_real_buffers(seed: u64, index in 0..16usize, strong: bool, blurred: bool, bound in 0..3usize) {
            let (program, settings) = (Arc::new(program(&Shape::SMALL.text(seed))), Settings::games().nth(index).unwrap());
            let (machine, rng) = (Machine::game(&program, settings), &mut fastrand::Rng::with_seed(seed));
            let (bounds, blurred) = (vec![bound; program.processes.len()], blurred && index % 2 == 1);
            let game = if strong { FiniteGame::Strong { bounds, blurred, saturated: Vec::new(), thrifty: false } } else { FiniteGame::Weak { bounds, blurred } };
            let mut start = machine.start();
            for _ in 0..rng.usize(..10) {
                let Some(step) = rng.choice(machine.moves(&start)) else { break };
                machine.step(&mut start, step, &mut drop).unwrap();
            }
            let mut explorer = Explorer::new(&program, settings, game, &start);
            explorer.explore(10_000, &mut Meter::silent(Budget::default()), 0).unwrap();
            let runs = |at: &Position| machine.rules().enabled_transitions(&at.configuration).collect::<Vec<_>>();
            let empty = |at: &Position| at.configuration.buffers.iter().map(|buffer| buffer.messages.is_empty()).collect::<Vec<_>>();
            for _ in 0..20 {
                let (mut v, mut real) = (explorer.arena.start, start.clone());
                for _ in 0..60 {
                    let summary = explorer.position(v).0;
                    prop_assert_eq!((runs(&summary), empty(&summary)), (runs(&real), empty(&real)));
                    if explorer.arena.kind(v) != Kind::Inner {
                        break;
                    }
                    let lazy = real.turn == Some(Player::Update) && rng.bool();
                    let edge = if lazy { 0 } else { rng.usize(..explorer.steps(v).len()) };
                    let step = if strong && !lazy { rng.choice(machine.moves(&real)).unwrap() } else { real_move(&explorer, explorer.steps(v)[edge], &real) };
                    let Some(next) = follow(&explorer, v, &real, step) else {
                        prop_assert!(strong && !explorer.arena.is_complete());
                        break;
                    };
                    prop_assert!(strong || next == explorer.arena.successors(v)[edge]);
                    machine.step(&mut real, step, &mut drop).unwrap();
                    v = next;
                }
            }
        }
    }
}
