//! Memory models. Each is one file that implements [`Model`], and [`with_model`] lists them.
//! Stepping, summaries, searches and the checker are written once, over that interface.

mod configuration;
pub(crate) mod dual;
mod event;
mod interface;
pub(crate) mod load;
pub(crate) mod pso;
mod rules;
pub(crate) mod sc;
pub(crate) mod store;
#[cfg(test)]
mod tests;

pub(crate) use configuration::{Buffer, Configuration, Message, Queue, Queues};
pub(crate) use event::{Disabled, Event, Rule};
pub(crate) use interface::{Allows, Arrival, Effects, Facts, Model, Sight, Source, Words};
pub(crate) use rules::{Rules, conclude, premise};

use crate::program::Semantics;

/// `with_model!(semantics, M => code)` compiles `code` once for each model, which it names `M`.
macro_rules! with_model {
    ($semantics:expr, $model:ident => $code:expr) => {
        $crate::model::with_model!(@ $semantics, $model, $code;
            Store => store::Store,
            Load => load::Load,
            Dual => dual::Dual,
            Sc => sc::Sc,
            Pso => pso::Pso,
        )
    };
    (@ $semantics:expr, $model:ident, $code:expr; $($word:ident => $file:ident::$type:ident,)+) => {
        match $semantics {
            $($crate::program::Semantics::$word => {
                type $model = $crate::model::$file::$type;
                $code
            })+
        }
    };
}
pub(crate) use with_model;

/// The two models that the paper compares, under which a run is shown side by side.
pub(crate) const TWINS: [Semantics; 2] = [Semantics::Store, Semantics::Load];

/// What is left of any model when every message moves at once.
pub(crate) const UNBUFFERED: Semantics = Semantics::Sc;

impl Semantics {
    /// What the model says of itself.
    #[inline]
    pub(crate) fn facts(self) -> &'static Facts {
        with_model!(self, M => &M::FACTS)
    }

    /// Whether games are played under this model.
    pub fn has_games(self) -> bool {
        !self.facts().propagation
    }
}
