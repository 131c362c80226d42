//! Threads with registers become finite automata.
//!
//! A load becomes a read of each value that its cell can hold, and those values depend in turn on
//! the automata. Most tests reach a fixed point at once. `INC [x]` never does, since each value
//! gives the next, so then [`values`] finds out which of them a run can really write.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::{
    lower::Step,
    memory::Memory,
    thread::{Action, Fault, Fuel, Listing, Local, Thread},
    values::{self, Domains},
};
use crate::syntax::Diagnostic;

/// The work allowed for each of the attempts below, in steps of a thread: about a fifth of a second.
const FUEL: usize = 6_000_000;
/// Rounds in which constants can be written, copied, copied again, and seen to be all.
const QUICK_ROUNDS: usize = 4;

pub(super) struct Automaton {
    /// The first is the initial state.
    pub states: IndexSet<Local, FxBuildHasher>,
    pub edges: Vec<(usize, Action, usize)>,
    /// By step, the registers whose values a state holds.
    pub live: Vec<u64>,
}

/// An automaton for each thread, and the values of each cell. `observed` has a set of registers
/// for each thread.
pub(super) fn unfold(
    listings: &[Listing],
    observed: &[u64],
    memory: &Memory,
    overtaking: bool,
) -> Result<(Vec<Automaton>, Domains), Diagnostic> {
    let threads = |fuel| {
        let each = listings.iter().zip(observed);
        each.map(|(listing, &set)| Thread::new(listing, set, memory, fuel)).collect::<Vec<_>>()
    };
    let [quick, interleaved, last] = [FUEL / 10, FUEL, FUEL].map(Fuel::new);
    if let Ok((automata, domains, true)) = grow(&threads(&quick), memory, QUICK_ROUNDS) {
        return Ok((automata, domains));
    }
    let has_loop = listings.iter().any(Listing::has_loop);
    let threads = threads(&last);
    let written = if overtaking {
        Err(Fault::OutOfFuel(listings[0].span(0)))
    } else {
        values::written(listings, memory, &interleaved)
    };
    let unfolded = match written {
        Ok(domains) => {
            let automata = threads.iter().map(|thread| automaton(thread, &domains, true));
            automata.collect::<Result<_, _>>().map(|automata| (automata, domains))
        }
        // Round n finds the n-th value that a run writes, and without loops runs are short.
        Err(Fault::OutOfFuel(span)) => {
            let steps = listings.iter().flat_map(|listing| &listing.steps);
            let stores = steps.filter(|step| matches!(step, Step::Store { .. })).count();
            match grow(&threads, memory, if has_loop { usize::MAX } else { stores + 1 }) {
                Ok((automata, domains, _)) => Ok((automata, domains)),
                Err(Fault::OutOfFuel(_)) => Err(Fault::OutOfFuel(span)),
                Err(fault) => Err(fault),
            }
        }
        Err(fault) => Err(fault),
    };
    unfolded.map_err(|fault| match fault {
        Fault::Stray(error) | Fault::Unsupported(error) => error,
        Fault::OutOfFuel(span) if has_loop => Diagnostic::error(
            span,
            "the values in this loop are unbounded, or too many to translate",
        )
        .with_help("each value of a register or location becomes a state or a transition"),
        Fault::OutOfFuel(span) => {
            Diagnostic::error(span, "the registers take too many values here to translate the test")
                .with_help("each combination of values that still matter becomes a state")
        }
    })
}

/// Unfolds the threads again and again, each time with the values that they wrote before. It also
/// tells whether the last round found no new value.
fn grow(
    threads: &[Thread],
    memory: &Memory,
    rounds: usize,
) -> Result<(Vec<Automaton>, Domains, bool), Fault> {
    let mut domains = Domains::initial(memory);
    for step in threads.iter().flat_map(|thread| &thread.listing.steps) {
        domains.expect_constant(step, memory);
    }
    let mut round = 0;
    loop {
        round += 1;
        let automata = threads.iter().map(|thread| automaton(thread, &domains, false));
        let automata = automata.collect::<Result<Vec<_>, _>>()?;
        let edges = automata.iter().flat_map(|automaton| &automaton.edges);
        let mut new = edges.filter_map(|edge| edge.1.written()).filter(|w| !domains.has(w.0, w.1));
        if round == rounds {
            let closed = new.next().is_none();
            return Ok((automata, domains, closed));
        }
        let new: Vec<_> = new.collect();
        if new.is_empty() {
            return Ok((automata, domains, true));
        }
        new.into_iter().for_each(|(cell, datum)| domains.add(cell, datum));
    }
}

/// If no run makes a stray access, a state that would is simply a dead end.
fn automaton(thread: &Thread, domains: &Domains, no_run_strays: bool) -> Result<Automaton, Fault> {
    let mut states = IndexSet::<_, FxBuildHasher>::from_iter([thread.start()?]);
    let (mut edges, mut from) = (Vec::new(), 0);
    while let Some(state) = states.get_index(from) {
        let moves = match thread.moves(state, |cell, _| domains.of(cell)) {
            Err(Fault::Stray(_)) if no_run_strays => Vec::new(),
            moves => moves?,
        };
        edges
            .extend(moves.into_iter().map(|(action, to)| (from, action, states.insert_full(to).0)));
        from += 1;
    }
    Ok(Automaton { states, edges, live: thread.live.clone() })
}
