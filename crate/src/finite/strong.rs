//! strong(k): the update player may apply any message of a tail and keep it, or apply the first and
//! drop it. Each real update is one of the two, so the process player's wins are real.

use super::{
    Departure,
    summary::{Summary, Tail},
};
use crate::{
    game::{Bounds, FiniteGame, Player, Step},
    model::{Message, Queue},
};

pub(super) struct Strong;

impl Tail for Strong {
    fn name(&self, bounds: Bounds) -> FiniteGame {
        FiniteGame::Strong(bounds)
    }

    fn word(&self) -> &'static str {
        "strong"
    }

    fn favoured(&self) -> Player {
        Player::Process
    }

    fn absorb(&self, summary: &mut Summary, message: Message) {
        summary.edit_tail(|tail| keep_latest(tail, message));
    }

    fn steps(&self, summary: &Summary, queue: Queue, steps: &mut Vec<Step>) {
        steps.extend((!summary.saturated).then_some(Step::Update(queue)));
        steps.extend(
            (0..summary.first_part().len() as u16).map(|index| Step::Keep { queue, index }),
        );
    }

    fn departure(&self, summary: &Summary, queue: Queue, real: &[Option<Message>]) -> Departure {
        let step = if summary.saturated || real[1..].contains(&real[0]) {
            let index = summary.messages.iter().position(|&kept| Some(kept) == real[0]);
            Step::Keep { queue, index: index.expect("a tail lists each of its messages") as u16 }
        } else {
            Step::Update(queue)
        };
        Departure { step: Some(step), count: 1 }
    }
}

/// Each distinct message stands once, in the order of its latest occurrence.
pub(super) fn keep_latest(messages: &mut Vec<Message>, message: Message) {
    messages.retain(|&older| older != message);
    messages.push(message);
}
