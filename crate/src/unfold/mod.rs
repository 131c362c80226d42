//! The unfolder, from the [form](crate::code) to automata.
//!
//! A load becomes a read of each value that its cell can hold, and those values depend in turn on the
//! automata. Four ways to find them are tried in turn, and each finds every read that a run can enable:
//!
//! 1. a few rounds of the [`closure`];
//! 2. running the processes [`together`];
//! 3. the closure to its end;
//! 4. running them together without keeping track of the cells that the first has settled. A lock
//!    around a counter has many configurations, of which few matter to the counter.
//!
//! If all four give up, there is still a [`guess`]: a part of the automata, with a mark where it ends.
//! For code, the checker relies on none of this, and confirms for itself that nothing is missing.

mod automaton;
mod closure;
mod guess;
mod interest;
mod together;
mod unfolding;
mod world;

pub(crate) use automaton::{Automaton, Step, Unfolded};
pub(crate) use guess::{MOST_ROUNDS, guess};
pub(crate) use interest::Memory;

use crate::code::{Cause, FUEL, Failure, Language, System};
use closure::Closure;
use together::Attempt;

/// Rounds in which constants can be written, copied, copied again, and seen to be all.
pub(crate) const QUICK_ROUNDS: usize = 4;

/// The [`ShortTries`]: a few milliseconds each.
const LITTLE_FUEL: usize = 150_000;
const FEW_ROUNDS: usize = 16;

/// The last resorts are for small bounds, so that a counter without one is refused soon.
const FEW_VALUES: usize = 64;

/// How to look for the values.
pub(crate) struct Options {
    /// A closure that ends within so many rounds is taken as it is.
    pub quick_rounds: usize,
    /// A closure that has not ended is not cut short before so many.
    pub least_rounds: usize,
    pub memory: Memory,
    /// Whether every load is offered every value of its cell, and not only those that it can see.
    pub uniform: bool,
    pub short_tries: ShortTries,
}

/// Whether the later ways each get a short try. That may leave more reads that no run enables, but
/// is quick enough for every keystroke. Not with [`Options::uniform`].
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum ShortTries {
    Never,
    First,
    /// If they fail, the system counts as too large.
    Only,
}

/// An automaton for each process, with every transition that a run under `options.memory` can take.
pub(crate) fn unfold<L: Language>(
    system: &System<L>,
    options: &Options,
) -> Result<Unfolded<L::Value>, Failure> {
    let attempt = || Attempt::new(system, options.memory, options.uniform);
    let mut closure = Closure::new(system);
    let mut ended = closure.run(options.quick_rounds);
    let free = closure.settled();
    if options.short_tries != ShortTries::Never && !matches!(ended, Ok(true)) {
        if let Ok(seen) = together::run(system, Attempt { fuel: LITTLE_FUEL, ..attempt() }) {
            return Ok(seen);
        }
        ended = ended.and_then(|_| closure.run_to_end(options.least_rounds, FEW_ROUNDS));
        if !matches!(ended, Ok(true))
            && let Some(seen) = loosely(system, options, free.clone(), 4 * LITTLE_FUEL)
        {
            return Ok(seen);
        }
    }
    if matches!(ended, Ok(true)) {
        return Ok(closure.finish());
    }
    if options.short_tries == ShortTries::Only {
        return Err(Failure { process: 0, statement: None, cause: Cause::TooLarge });
    }
    let seen = match together::run(system, attempt()) {
        Ok(seen) => seen,
        Err(failure) if matches!(failure.cause, Cause::Refused(..)) => return Err(failure),
        Err(_) => match ended.and_then(|_| closure.run_to_end(options.least_rounds, usize::MAX)) {
            Ok(_) => return Ok(closure.finish()),
            Err(failure) => {
                loosely(system, options, free, FUEL).ok_or_else(|| closure.blame(failure))?
            }
        },
    };
    if options.uniform { Closure::offering(system, seen.values) } else { Ok(seen) }
}

/// The fourth way. Without a `free` cell it would be the second.
fn loosely<L: Language>(
    system: &System<L>,
    options: &Options,
    free: Vec<Vec<L::Value>>,
    fuel: usize,
) -> Option<Unfolded<L::Value>> {
    free.iter().find(|values| !values.is_empty())?;
    let attempt = Attempt::new(system, options.memory, options.uniform);
    together::run(system, Attempt { free, fuel, most_values: FEW_VALUES, ..attempt }).ok()
}

/// The automata of a `trial`. Small systems never get to the fourth way by themselves.
#[cfg(test)]
pub(crate) fn on_trial<L: Language<Value = i64>>(
    system: &System<L>,
    options: &Options,
    trial: crate::program::source::Trial,
) -> Option<Vec<Automaton<i64>>> {
    use crate::program::source::Trial;
    let mut automata = unfold(system, options).ok()?.automata;
    match trial {
        Trial::Loosely => {
            let mut closure = Closure::new(system);
            closure.run(options.quick_rounds).ok()?;
            return Some(loosely(system, options, closure.settled(), FUEL)?.automata);
        }
        Trial::Part(_) => return None,
        Trial::DropValue(value) => automata.iter_mut().for_each(|automaton| {
            automaton.steps.retain(|step| step.access.reads.iter().all(|read| read.1 != value));
        }),
        Trial::DropStep(step) | Trial::BendStep(step) if step >= automata[0].steps.len() => {}
        Trial::DropStep(step) => drop(automata[0].steps.remove(step)),
        Trial::BendStep(step) => automata[0].steps[step].to = 0,
    }
    Some(automata.into_iter().map(|all| Automaton::sorted(all.states, all.steps)).collect())
}

/// For a system that [`unfold`] has given up on: the automata for the models that keep the writes
/// of a process in order, if it has few values under those.
pub(crate) fn unfold_in_order<L: Language>(system: &System<L>) -> Option<Unfolded<L::Value>> {
    let attempt = Attempt::new(system, Memory::Ordered, false);
    together::run(system, Attempt { most_values: FEW_VALUES, ..attempt }).ok()
}
