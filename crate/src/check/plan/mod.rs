//! When a strategy without an arena wins. docs/method.md gives the arguments.

mod hold_back;
mod outset;
mod rota;

pub(crate) use outset::{Guards, Outset};
pub(crate) use rota::{automata_of, runs_for_ever};

use super::{Failure, Invariant, reject};
use crate::{
    budget::Meter,
    game::{Machine, Plan},
    model::UNBUFFERED,
    program::{Objective, Program, Semantics},
};

/// Whether a plan of this kind can bear on the game at all.
pub(crate) fn is_accepted(machine: Machine<'_>, plan: &Plan) -> bool {
    let settings = machine.settings;
    let allows = machine.rules().facts().allows;
    allows.fixed_strategies
        && match plan {
            Plan::FlushAtOnce => settings.objective == Objective::Reach,
            Plan::HoldBack => {
                allows.views && settings.objective == Objective::Reach && settings.is_classic()
            }
            Plan::OneAtATime(_) | Plan::RoundRobin(_) => {
                settings.objective == Objective::Safety && !settings.fairness.is_by_transition()
            }
        }
}

/// Confirms that `plan` wins. Two of them rest on an `invariant`, which shows that their
/// runs enter no target.
pub(crate) fn check(
    machine: Machine<'_>,
    plan: &Plan,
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
        Plan::FlushAtOnce => enters_no_target(program.as_automata(), UNBUFFERED, meter),
        Plan::HoldBack => hold_back::check(machine, meter),
        Plan::OneAtATime(rota) => {
            rota::keeps_apart(program, rota, &runs_for_ever(machine, rota, meter)?)
        }
        Plan::RoundRobin(rota) => {
            runs_for_ever(machine, rota, meter)?;
            enters_no_target(automata_of(program, rota), machine.settings.semantics, meter)
        }
    }
}
