//! The final states of a litmus test.
//!
//! A forward [`search`] lists them. In a test with loops it may have to cut a buffer short, and so
//! miss some. Then state reachability, which needs no bound, is asked for a final state that is not
//! yet on the list, until there is none.

mod future;
mod loads;
mod report;
mod search;
mod stores;
#[cfg(any(test, target_arch = "wasm32"))]
pub(crate) mod table;
#[cfg(test)]
mod tests;
mod vacuity;

use rustc_hash::FxHashSet;

pub use report::{Observation, Outcomes, Unanswered};
pub use vacuity::vacuity;

use super::reach::{System, first_decision};
use crate::{
    budget::{Budget, Meter},
    game::{Machine, Move},
    program::{Program, Semantics, source::Request},
    switches::Reductions,
    syntax::{
        Diagnostic, Format,
        litmus::{Datum, Test},
    },
};
use future::Explorer;

/// Each has a value for every place that the test's condition or filter looks at.
type FinalStates = FxHashSet<Vec<Datum>>;

/// Reads one of herd's litmus tests, and finds all its final states under a memory model.
///
/// ```
/// use tso_games::{Budget, Observation, Semantics};
///
/// let text = r"X86 SB
///     { }
///      P0          | P1          ;
///      MOV [x],$1  | MOV [y],$1  ;
///      MOV EAX,[y] | MOV EAX,[x] ;
///     exists (0:EAX=0 /\ 1:EAX=0)";
/// let outcomes = tso_games::litmus(text, Semantics::Store, Budget::default())?;
/// assert_eq!(outcomes.states[0], "0:EAX=0; 1:EAX=0;");
/// assert_eq!(outcomes.observation, Observation::Sometimes);
/// # Ok::<(), tso_games::Unanswered>(())
/// ```
pub fn litmus(text: &str, semantics: Semantics, budget: Budget) -> Result<Outcomes, Unanswered> {
    let meter = &mut Meter::silent(budget);
    let test = Test::read(text, &Request::under(semantics))
        .map_err(|error| Format::Litmus.mismatch(text).unwrap_or(error))?;
    let found = final_states(&test, semantics, meter)?;
    let mut outcomes = Outcomes::new(text, &test, found);
    if outcomes.states.is_empty() {
        outcomes.warnings.push(vacuity::explain(&test, semantics, meter));
    }
    outcomes.seconds = meter.seconds();
    Ok(outcomes)
}

fn final_states(
    test: &Test,
    semantics: Semantics,
    meter: &mut Meter,
) -> Result<FinalStates, Unanswered> {
    let mut found = FinalStates::default();
    found.reserve(16);
    let complete = Explorer::new(&test.program()?, semantics).endings(meter, |c| {
        found.insert(test.final_state(&c.states, &c.memory));
    })?;
    if !complete {
        while let Some(state) = another(test, &found, semantics, meter)? {
            found.insert(state);
            meter.spend(0, 0)?;
        }
    }
    Ok(found)
}

/// A final state that is not among those `found`, if there is one.
fn another(
    test: &Test,
    found: &FinalStates,
    semantics: Semantics,
    meter: &mut Meter,
) -> Result<Option<Vec<Datum>>, Unanswered> {
    let (program, mut meanings) = test.program_with_targets(|values| {
        let whole: Option<Vec<_>> = values.iter().copied().collect();
        test.condition.filter.holds(&|place| values[place]) != Some(false)
            && whole.is_none_or(|state| !found.contains(&state))
    })?;
    Ok(way_to(&program, semantics, meter)?.map(|(machine, run)| {
        let mut position = machine.start();
        for step in run {
            machine.step(&mut position, step, &mut drop).expect("the run was replayed before");
        }
        meanings.remove(&position.configuration.states).expect("the run ends in a target")
    }))
}

/// A run into a target, if there is one, with the machine that makes it.
fn way_to<'a>(
    program: &'a Program,
    semantics: Semantics,
    meter: &mut Meter,
) -> Result<Option<(Machine<'a>, Vec<Move>)>, Unanswered> {
    let system = System::new(program, semantics, Reductions::ALL).ok_or_else(|| {
        Diagnostic::error(0..0, format!("there is no search for its runs under {semantics}"))
    })?;
    let way = first_decision(system.searches(), meter)?.way;
    Ok(way.map(|way| (Machine::free(program, system.semantics), way.run)))
}
