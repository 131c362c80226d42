//! Load buffers, completed for games: every write is propagated, and only its delay is open.

use super::{Allows, Arrival, Effects, Facts, Message, Model, Queues, Sight, Source, Words};
use crate::program::{Semantics, Value, VariableId};

pub(crate) struct Load;

impl Model for Load {
    const FACTS: Facts = Facts {
        queues: Queues::PerProcess,
        arrival: Arrival::Process,
        propagation: false,
        words: Words {
            title: "Load buffers",
            about: "A write reaches memory at once, and each other process sees it once its message is delivered.",
            written: " to memory: a message joins every buffer",
        },
        allows: Allows {
            fixed_strategies: true,
            views: true,
            visible_messages: true,
            same_states_as: Some(Semantics::Store),
            late_delivery: true,
            ..Allows::NOTHING
        },
    };

    #[inline]
    fn sees(sight: &impl Sight, x: VariableId) -> Option<(Value, Source)> {
        sight.newest(x, |m| m.own).or_else(|| Some((sight.delivered(x), Source::Delivered)))
    }

    #[inline]
    fn write(effects: &mut impl Effects, x: VariableId, d: Value) {
        effects.store(x, d);
        effects.send(Message::plain(x, d));
        effects.append(Message::own(x, d));
    }

    /// The process sees the new value at once.
    #[inline]
    fn write_atomically(effects: &mut impl Effects, x: VariableId, d: Value) {
        effects.store(x, d);
        effects.send(Message::plain(x, d));
        effects.deliver(x, d);
    }
}
