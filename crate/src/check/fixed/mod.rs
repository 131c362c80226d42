//! When a strategy without an arena wins. docs/method.md gives the arguments.

mod hold_back;
mod opening;
mod rotation;

pub(crate) use opening::{AfterOpening, Guards};
pub(crate) use rotation::{automata_of, runs_for_ever};

use super::{Failure, Invariant, reject};
use crate::{
    budget::Meter,
    game::{FixedStrategy, Machine},
    model::UNBUFFERED,
    program::{Objective, Program, Semantics},
};

/// Whether a fixed strategy of this kind can bear on the game at all.
pub(crate) fn is_accepted(machine: Machine<'_>, plan: &FixedStrategy) -> bool {
    let settings = machine.settings;
    let allows = machine.rules().facts().allows;
    allows.fixed_strategies
        && match plan {
            FixedStrategy::FlushAtOnce => settings.objective == Objective::Reach,
            FixedStrategy::HoldBack => {
                allows.views && settings.objective == Objective::Reach && settings.is_classic()
            }
            FixedStrategy::OneAtATime(_) | FixedStrategy::RoundRobin(_) => {
                settings.objective == Objective::Safety && !settings.fairness.is_by_transition()
            }
        }
}

/// Confirms that `plan` wins. Two of them rest on an `invariant`, which shows that their
/// runs enter no target.
pub(crate) fn check(
    machine: Machine<'_>,
    plan: &FixedStrategy,
    invariant: Option<&Invariant>,
    meter: &mut Meter<'_>,
) -> Result<(), Failure> {
    if !is_accepted(machine, plan) {
        return reject("its plan says nothing about this game".to_owned());
    }
    let program = machine.program;
    let enters_no_target =
        |automata: Program, semantics: Semantics, meter: &mut Meter<'_>| match invariant
            .filter(|invariant| invariant.semantics() == semantics)
        {
            Some(invariant) => invariant.proof.confirm(&automata, semantics, meter),
            None => reject(format!("it has no invariant under {semantics}")),
        };
    match plan {
        FixedStrategy::FlushAtOnce => enters_no_target(program.as_automata(), UNBUFFERED, meter),
        FixedStrategy::HoldBack => hold_back::check(machine, meter),
        FixedStrategy::OneAtATime(rotation) => {
            rotation::keeps_apart(program, rotation, &runs_for_ever(machine, rotation, meter)?)
        }
        FixedStrategy::RoundRobin(rotation) => {
            runs_for_ever(machine, rotation, meter)?;
            enters_no_target(automata_of(program, rotation), machine.settings.semantics, meter)
        }
    }
}
