//! The paper's "Load Buffer Semantics", word for word.

use super::{Allows, Arrival, Effects, Facts, Message, Model, Queues, Sight, Source, Words};
use crate::program::{Semantics, Value, VariableId};

pub(crate) struct Dual;

impl Model for Dual {
    const FACTS: Facts = Facts {
        queues: Queues::PerProcess,
        // The operations `delete` and `read propagation`.
        arrival: Arrival::Nowhere,
        propagation: true,
        words: Words {
            title: "Load buffers, word for word",
            about: "A write reaches memory at once, and a process can read only what was propagated to its buffer.",
            written: " to memory: an own-message joins its buffer",
        },
        allows: Allows {
            same_states_as: Some(Semantics::Store),
            late_delivery: true,
            ..Allows::NOTHING
        },
    };

    /// The newest own-message on `x`, or else the head, which must be on `x`.
    #[inline]
    fn sees(sight: &impl Sight, x: VariableId) -> Option<(Value, Source)> {
        sight.newest(x, |m| m.own).or_else(|| {
            let head = sight.messages(x).first().filter(|head| head.variable == x)?;
            Some((head.value, Source::Buffer { index: 0 }))
        })
    }

    #[inline]
    fn write(effects: &mut impl Effects, x: VariableId, d: Value) {
        effects.store(x, d);
        effects.append(Message::own(x, d));
    }
}
