//! One small imperative form, and the one unfolder from it to automata.
//!
//! A state is a node of the control-flow graph with values for its live registers. A load becomes
//! a read of each value that its cell can hold, and those values depend in turn on the automata.
//! Three ways to find them are tried in turn, and each finds every read that a run can enable:
//! a few rounds of the [`closure`], running the processes [`together`], and the closure to its end.

mod automaton;
mod closure;
mod form;
mod live;
mod step;
mod together;
mod unfolding;

pub(crate) use automaton::{Access, Automaton, State, Step};
pub(crate) use form::{
    Cell, Edge, Flow, Halt, Kind, Language, Node, NodeId, Operation, Pace, Process, Register,
    Registers, System, Term, Valuation,
};
pub(crate) use together::Memory;

use std::collections::BTreeSet;

use closure::Closure;

/// Rounds in which constants can be written, copied, copied again, and seen to be all.
pub(crate) const QUICK_ROUNDS: usize = 4;

/// How to look for the values.
pub(crate) struct Plan {
    /// A closure that ends within so many rounds is taken as it is.
    pub quick_rounds: usize,
    /// A closure that has not ended is not cut short before so many.
    pub least_rounds: usize,
    pub memory: Memory,
    /// Whether every load is offered every value of its cell, and not only those that it can see.
    pub uniform: bool,
}

pub(crate) struct Unfolded<V> {
    /// By process.
    pub automata: Vec<Automaton<V>>,
    /// By cell, a set that has every value which a run can put there.
    pub values: Vec<BTreeSet<V>>,
}

/// Why there are no automata, and the statement that is to blame.
pub(crate) struct Failure {
    pub process: usize,
    pub statement: Option<usize>,
    pub cause: Cause,
}

pub(crate) enum Cause {
    /// The language has no meaning for what the statement does.
    Refused(String),
    /// The statement gives this cell or register ever new values.
    Counts(Counter),
    /// There are too many states, or too much work, without any one counter.
    TooLarge,
}

#[derive(Clone, Copy)]
pub(crate) enum Counter {
    Cell(Cell),
    Register(Register),
}

/// An automaton for each process, with every transition that a run under `plan.memory` can take.
pub(crate) fn unfold<L: Language>(
    system: &System<L>,
    plan: &Plan,
) -> Result<Unfolded<L::Value>, Failure> {
    let mut closure = Closure::new(system);
    let quick = closure.run(plan.quick_rounds);
    if matches!(quick, Ok(true)) {
        return Ok(closure.finish());
    }
    match together::run(system, plan.memory, plan.uniform) {
        Ok(seen) if plan.uniform => return Closure::offering(system, seen.values),
        Ok(seen) => return Ok(seen),
        Err(failure) if matches!(failure.cause, Cause::Refused(..)) => return Err(failure),
        Err(_) => {}
    }
    match quick.and_then(|_| closure.run_to_end(plan.least_rounds)) {
        Ok(()) => Ok(closure.finish()),
        Err(failure) => Err(closure.blame(failure)),
    }
}
