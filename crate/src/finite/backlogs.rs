//! A strong tail in two parts. The first, the backlog, is closed: new messages join the second, which
//! becomes the backlog once that is gone. A real backlog is finite, so the update player loses a play
//! in which she keeps its messages for ever and it never gets shorter.

use super::{
    Departure,
    strong::{Strong, keep_latest},
    summary::{Summary, Tail},
};
use crate::{
    game::{Bounds, FiniteGame, Player, Step},
    model::{Message, Queue},
};

pub(super) struct Backlogs;

impl Tail for Backlogs {
    fn name(&self, bounds: Bounds) -> FiniteGame {
        FiniteGame::Backlogs(bounds)
    }

    fn word(&self) -> &'static str {
        "backlogs"
    }

    fn favoured(&self) -> Player {
        Player::Process
    }

    fn has_parts(&self) -> bool {
        true
    }

    fn absorb(&self, summary: &mut Summary, message: Message) {
        summary.edit_parts(|parts| match parts.get_mut(1) {
            Some(open) => keep_latest(open, message),
            None => parts.push(vec![message]),
        });
    }

    fn steps(&self, summary: &Summary, queue: Queue, steps: &mut Vec<Step>) {
        Strong.steps(summary, queue, steps);
    }

    /// The real backlog is taken to be the shortest that fits the summary. That is one shorter after
    /// each departure and no longer after a write, so it does come to an end.
    fn departure(&self, summary: &Summary, queue: Queue, real: &[Option<Message>]) -> Departure {
        let (backlog, open) = summary.messages.split_at(summary.first_part().len());
        let closed = real.iter().rposition(|m| m.is_some_and(|m| !open.contains(&m)));
        let mut listed = Vec::new();
        let last = real.iter().enumerate().position(|(index, &message)| {
            message.into_iter().for_each(|message| keep_latest(&mut listed, message));
            Some(index) >= closed && listed == backlog
        });
        Strong.departure(summary, queue, &real[..=last.expect("the backlog is real")])
    }
}
