//! weak(k): the update player may leave a tail, or flush all of it. Both are real moves, so her wins
//! are real.

use super::{
    Departure,
    summary::{Summary, Tail},
};
use crate::{
    game::{Bounds, FiniteGame, Player, Step},
    model::{Message, Queue},
};

pub(super) struct Weak;

impl Tail for Weak {
    fn name(&self, bounds: Bounds) -> FiniteGame {
        FiniteGame::Weak(bounds)
    }

    fn word(&self) -> &'static str {
        "weak"
    }

    fn favoured(&self) -> Player {
        Player::Update
    }

    fn absorb(&self, summary: &mut Summary, message: Message) {
        summary.edit_tail(|tail| {
            tail.retain(|older| !hides(&message, older));
            tail.push(message);
            tail.sort_by_key(|message| message.variable);
        });
    }

    fn steps(&self, _: &Summary, queue: Queue, steps: &mut Vec<Step>) {
        steps.push(Step::Flush(queue));
    }

    fn departure(&self, _: &Summary, queue: Queue, real: &[Option<Message>]) -> Departure {
        Departure { step: Some(Step::Flush(queue)), count: real.len() }
    }
}

/// Messages that are only ever flushed together need no more than the newest on each variable. An
/// own-message stays behind a newer plain one, since reads still see it.
pub(super) fn hides(newer: &Message, older: &Message) -> bool {
    newer.variable == older.variable && (newer.own || !older.own)
}
