//! Between real moves and the edges of a finite game.

use super::{Departure, Explorer};
use crate::{
    game::{Move, Position, Step},
    graph::{Kind, VertexId},
    model::{Configuration, Queue},
};

impl Explorer {
    /// The vertex after a legal move at `before`, which `v` summarises, unless the arena has no such move.
    #[cfg_attr(not(target_arch = "wasm32"), allow(dead_code, reason = "only the page asks"))]
    pub fn follow_real(&self, v: VertexId, before: &Position, step: Move) -> Option<VertexId> {
        self.trace_real(v, before, step, &mut |_, _| {})
    }

    /// Like [`Self::follow_real`], and tells `taken` each vertex on the way and the index of its edge.
    pub fn trace_real(
        &self,
        v: VertexId,
        before: &Position,
        step: Move,
        taken: &mut impl FnMut(VertexId, usize),
    ) -> Option<VertexId> {
        let mut follow = |v, step| {
            let edge = self.steps(v).iter().position(|&listed| listed == step)?;
            taken(v, edge);
            Some(self.arena.successors(v)[edge])
        };
        match step {
            Move::Run { process, transition } => follow(v, Step::Run { process, transition }),
            Move::Pass => follow(v, Step::Pass),
            _ => {
                let (queue, count) = step.updated()?;
                self.follow_updates(follow, v, before.configuration.clone(), queue, count)
            }
        }
    }

    fn follow_updates(
        &self,
        mut follow: impl FnMut(VertexId, Step) -> Option<VertexId>,
        mut v: VertexId,
        mut real: Configuration,
        queue: Queue,
        mut left: usize,
    ) -> Option<VertexId> {
        while left > 0 {
            let Departure { step, count } = self.game.departure(self.key(v), &real, queue);
            if let Some(step) = step {
                v = follow(v, step).filter(|_| count <= left)?;
            }
            self.leave(&mut real, queue, count.min(left));
            left = left.saturating_sub(count);
        }
        // The game may still count messages that it does not list.
        if real.buffers[queue.process].messages.is_empty() {
            let whole = Queue::whole(queue.process);
            let last = [Step::Update(whole), Step::Flush(whole)];
            if let Some(step) = self.steps(v).into_iter().find(|step| last.contains(step)) {
                return follow(v, step);
            }
            let is_counted = || !self.position(v).0.configuration.queue(whole).is_empty();
            if self.arena.kind(v) == Kind::Unexplored && is_counted() {
                return None;
            }
        }
        Some(v)
    }

    /// The real move for a move at `v`, or the first of several. A step on a strong tail may have
    /// none: then the result does not follow the same edge.
    pub fn real_move(&self, v: VertexId, step: Step, position: &Position) -> Move {
        let Some(wanted) = step.queue() else {
            let Step::Run { process, transition } = step else { return Move::Pass };
            return Move::Run { process, transition };
        };
        let mut real = position.configuration.clone();
        let busy = self.game.machine().rules().busy_queues(&real, wanted.process).next();
        let queue = if wanted.variable.is_some() { wanted } else { busy.unwrap_or(wanted) };
        let mut total = 0;
        while !real.queue(queue).is_empty() {
            let Departure { step, count } = self.game.departure(self.key(v), &real, queue);
            total += count;
            if step.is_some() {
                break;
            }
            self.leave(&mut real, queue, count);
        }
        Move::update(queue, total.max(1))
    }

    fn leave(&self, real: &mut Configuration, queue: Queue, count: usize) {
        for _ in 0..count {
            self.game.machine().rules().update(real, queue, &mut drop);
        }
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use proptest::prelude::*;

    use super::*;
    use crate::{
        Budget, Fairness, Objective, Player, Semantics, Settings,
        budget::Meter,
        game::{Bounds, FiniteGame, Machine},
        program::random::Shape,
        testing::{any_game, program, seeded},
    };

    proptest! {
        #![proptest_config(seeded(600))]

        /// Why the bracket is sound: a strong game follows every real play, every weak play is a
        /// real one, and the process player cannot tell the two sides apart.
        #[test]
        fn a_summary_keeps_step_with_the_real_buffers(seed: u64, settings in any_game(), strong: bool, visible: bool, bound in 0..3usize) {
            keeps_step(seed, settings, strong, visible, bound)?;
        }
    }

    #[test]
    fn a_move_that_ends_beyond_the_explored_part_leads_to_no_vertex() {
        let settings = Settings::new(Objective::Safety, Fairness::None, Semantics::Load);
        keeps_step(4_757_208_936_918_177_162, settings, true, true, 1).unwrap();
    }

    fn keeps_step(
        seed: u64,
        settings: Settings,
        strong: bool,
        visible: bool,
        bound: usize,
    ) -> Result<(), TestCaseError> {
        let program = Arc::new(program(&Shape::SMALL.text(seed)));
        let machine = Machine::game(&program, settings);
        let rng = &mut fastrand::Rng::with_seed(seed);
        let visible_messages = visible && settings.semantics.facts().allows.visible_messages;
        let bounds =
            Bounds { visible_messages, ..Bounds::new(vec![bound; program.processes.len()]) };
        let game = if strong { FiniteGame::Strong(bounds) } else { FiniteGame::Weak(bounds) };
        let mut start = machine.start();
        for _ in 0..rng.usize(..10) {
            let Some(step) = rng.choice(machine.moves(&start)) else { break };
            machine.step(&mut start, step, &mut drop).unwrap();
        }
        let mut explorer = crate::finite::explorer(&program, settings, &game, &start);
        explorer.explore(10_000, &mut Meter::silent(Budget::default())).unwrap();
        let runs = |at: &Position| {
            machine.rules().enabled_transitions(&at.configuration).collect::<Vec<_>>()
        };
        let empty = |at: &Position| {
            machine
                .rules()
                .queues()
                .into_iter()
                .map(|queue| at.configuration.queue(queue).is_empty())
                .collect::<Vec<_>>()
        };
        for _ in 0..20 {
            let mut v = explorer.arena.start;
            let mut real = start.clone();
            for _ in 0..60 {
                let summary = explorer.position(v).0;
                prop_assert_eq!((runs(&summary), empty(&summary)), (runs(&real), empty(&real)));
                if explorer.arena.kind(v) != Kind::Inner {
                    break;
                }
                let lazy = real.turn == Some(Player::Update) && rng.bool();
                let edge = if lazy { 0 } else { rng.usize(..explorer.steps(v).len()) };
                let step = if strong && !lazy {
                    rng.choice(machine.moves(&real)).unwrap()
                } else {
                    explorer.real_move(v, explorer.steps(v)[edge], &real)
                };
                let Some(next) = explorer.follow_real(v, &real, step) else {
                    prop_assert!(strong && !explorer.arena.is_complete());
                    break;
                };
                prop_assert!(strong || next == explorer.arena.successors(v)[edge]);
                machine.step(&mut real, step, &mut drop).unwrap();
                v = next;
            }
        }
        Ok(())
    }
}
