//! Sequential consistency: there are no buffers, so the update player can only pass.

use super::{Allows, Arrival, Effects, Facts, Model, Queues, Sight, Source, Words};
use crate::program::{Value, VariableId};

pub(crate) struct Sc;

impl Model for Sc {
    const FACTS: Facts = Facts {
        queues: Queues::None,
        arrival: Arrival::Memory,
        propagation: false,
        words: Words {
            title: "No buffers",
            about: "A write reaches memory at once, and every read finds it there.",
            written: " to memory",
        },
        allows: Allows { fixed_strategies: true, backward: true, ..Allows::NOTHING },
    };

    #[inline]
    fn sees(sight: &impl Sight, x: VariableId) -> Option<(Value, Source)> {
        Some((sight.memory(x), Source::Memory))
    }

    #[inline]
    fn write(effects: &mut impl Effects, x: VariableId, d: Value) {
        effects.store(x, d);
    }
}
