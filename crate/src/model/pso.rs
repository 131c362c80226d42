//! Partial store order: store buffers in which writes to different variables may overtake each other.

use super::{Allows, Effects, Facts, Model, Queues, Sight, Source, Words, store::Store};
use crate::program::{Value, VariableId};

pub(crate) struct Pso;

impl Model for Pso {
    const FACTS: Facts = Facts {
        queues: Queues::PerVariable,
        words: Words {
            title: "A buffer for each variable",
            about: "A write waits in the writer’s queue for its variable, so writes to different variables may reach memory in any order.",
            written: ": the message waits in its queue for that variable",
        },
        allows: Allows { fixed_strategies: true, views: true, saturation: true, ..Allows::NOTHING },
        ..Store::FACTS
    };

    #[inline]
    fn sees(sight: &impl Sight, x: VariableId) -> Option<(Value, Source)> {
        Store::sees(sight, x)
    }

    #[inline]
    fn write(effects: &mut impl Effects, x: VariableId, d: Value) {
        Store::write(effects, x, d);
    }
}
