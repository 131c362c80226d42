//! Why a litmus test has no final state, so that whatever it asks is never observed.

use super::way_to;
use crate::{
    budget::{Budget, Meter},
    program::{
        Program, Semantics,
        source::{Notation, Request},
    },
    syntax::{Diagnostic, litmus::Test},
};

/// A warning if `program` was read from a litmus test of which no run ends, or whose filter removes
/// every final state. There is none if the budget does not suffice to tell.
pub fn vacuity(program: &Program, semantics: Semantics, budget: Budget) -> Option<Diagnostic> {
    let source = program.source().filter(|s| s.processes[0].notation == Notation::Litmus)?;
    let meter = &mut Meter::silent(budget);
    let test = Test::read(&source.text, &Request::under(semantics)).ok()?;
    if test.condition.filter_span.is_none() && test.loops.iter().all(Vec::is_empty) {
        return None;
    }
    let filter = &test.condition.filter;
    let passes = test.program_with_targets(|values| filter.holds(&|at| values[at]) != Some(false));
    let is_vacuous = way_to(&passes.ok()?.0, semantics, meter).ok()?.is_none();
    is_vacuous.then(|| explain(&test, semantics, meter))
}

/// The warning for a test in which no final state passes the filter.
pub(super) fn explain(test: &Test, semantics: Semantics, meter: &mut Meter) -> Diagnostic {
    let mut reaches = |program: Result<Program, _>| {
        Some(way_to(&program.ok()?, semantics, meter).ok()?.is_some())
    };
    let mut jumps = test
        .loops
        .iter()
        .enumerate()
        .flat_map(|(thread, loops)| loops.iter().map(move |jump| (thread, jump)));
    let first_jump = jumps.clone().next().map(|(_, jump)| jump.span.clone());
    let some_run_ends = match (&first_jump, &test.condition.filter_span) {
        (None, _) => Some(true),
        (_, None) => Some(false),
        _ => reaches(test.program_with_targets(|_| true).map(|(program, _)| program)),
    };
    let filter = test.condition.filter_span.clone().unwrap_or_default();
    match some_run_ends {
        Some(true) => {
            Diagnostic::warning(filter, "runs end, but the filter removes every final state")
        }
        None => Diagnostic::warning(filter, "no run ends in a state that passes the filter"),
        Some(false) => {
            match jumps
                .find(|(thread, jump)| reaches(test.program_past(*thread, jump)) == Some(false))
            {
                Some((thread, jump)) => Diagnostic::warning(
                    jump.span.clone(),
                    format!("no run ends, since P{thread} never leaves its loop"),
                ),
                None => Diagnostic::warning(
                    first_jump.unwrap_or_default(),
                    "no run ends, since some thread always stays in a loop",
                ),
            }
        }
    }
}
