//! Store buffers: the paper's figure "TSO semantics".

use super::{Allows, Arrival, Effects, Facts, Message, Model, Queues, Sight, Source, Words};
use crate::program::{Value, VariableId};

pub(crate) struct Store;

impl Model for Store {
    const FACTS: Facts = Facts {
        queues: Queues::PerProcess,
        // The rule `update`.
        arrival: Arrival::Memory,
        propagation: false,
        words: Words {
            title: "Store buffers",
            about: "A write waits in the writer’s buffer, and the others see it once it reaches memory.",
            written: ": the message waits in its buffer",
        },
        allows: Allows {
            fixed_strategies: true,
            views: true,
            saturation: true,
            backward: true,
            ..Allows::NOTHING
        },
    };

    /// The rules `read-own-write` and `read-from-memory`.
    #[inline]
    fn sees(sight: &impl Sight, x: VariableId) -> Option<(Value, Source)> {
        sight.newest(x, |_| true).or_else(|| Some((sight.memory(x), Source::Memory)))
    }

    /// The rule `write`.
    #[inline]
    fn write(effects: &mut impl Effects, x: VariableId, d: Value) {
        effects.append(Message::plain(x, d));
    }
}
