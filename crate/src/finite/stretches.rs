//! A weak tail in stretches. Each ends at the latest copy of a message, and the update player may
//! flush the first. That is a real move, so her wins are real.

use super::{
    Departure,
    summary::{Summary, Tail},
    weak::hides,
};
use crate::{
    game::{Bounds, FiniteGame, Player, Step},
    model::{Message, Queue},
};

pub(super) struct Stretches;

impl Tail for Stretches {
    fn name(&self, bounds: Bounds) -> FiniteGame {
        FiniteGame::Stretches(bounds)
    }

    fn word(&self) -> &'static str {
        "stretches"
    }

    fn favoured(&self) -> Player {
        Player::Update
    }

    fn has_parts(&self) -> bool {
        true
    }

    /// The stretch that ended in `message` joins the next, and keeps what that does not hide.
    fn absorb(&self, summary: &mut Summary, message: Message) {
        summary.edit_parts(|stretches| {
            let ended = stretches.iter().position(|stretch| stretch.last() == Some(&message));
            stretches.push(vec![message]);
            if let Some(index) = ended {
                let next = stretches.remove(index + 1);
                stretches[index].retain(|older| !next.iter().any(|newer| hides(newer, older)));
                stretches[index].extend(next);
            }
        });
    }

    fn steps(&self, _: &Summary, queue: Queue, steps: &mut Vec<Step>) {
        steps.push(Step::Flush(queue));
    }

    fn departure(&self, summary: &Summary, queue: Queue, real: &[Option<Message>]) -> Departure {
        let end = summary.first_part().last().copied();
        let last = real.iter().rposition(|&message| message == end);
        Departure { step: Some(Step::Flush(queue)), count: last.expect("a stretch is real") + 1 }
    }
}
