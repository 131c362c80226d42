//! Hands the processes to the unfolder.

use super::machine::Machine;
use crate::{
    code::{Cause, Counter, Failure},
    program::{limits, source::Request},
    syntax::Diagnostic,
    unfold::{self, Automaton, Memory, Options, QUICK_ROUNDS, ShortTries},
};

/// By instance, its automaton.
pub(super) fn unfold(
    machine: &Machine,
    request: &Request,
) -> Result<Vec<Automaton<i64>>, Diagnostic> {
    let arithmetic = &machine.system.language;
    let all_narrow = arithmetic.domains.iter().all(|domain| arithmetic.is_narrow(domain));
    let options = Options {
        quick_rounds: if all_narrow { usize::MAX } else { QUICK_ROUNDS },
        least_rounds: 0,
        memory: if request.overtaking { Memory::Overtaking } else { Memory::Ordered },
        uniform: false,
        short_tries: ShortTries::Never,
    };
    let unfolded =
        unfold::unfold(&machine.system, &options).map_err(|failure| explain(failure, machine))?;
    Ok(unfolded.automata)
}

fn explain(Failure { process, statement, cause }: Failure, machine: &Machine) -> Diagnostic {
    let written = machine.code(process).process;
    let span = statement.map_or(&written.span, |index| &written.statements[index].span).clone();
    let limit = format!(
        "the translation passes its limit here: {} states, {} transitions, or about a second of work",
        limits::STATES,
        limits::TRANSITIONS
    );
    let counter = match cause {
        Cause::Counts(Counter::Cell(cell)) => machine.variables[cell],
        Cause::Counts(Counter::Register(register)) => &written.registers[register],
        Cause::TooLarge | Cause::Refused(_) => {
            return Diagnostic::error(span, limit).with_help(
                "a statement gets a state for all values of its live registers: narrow their domains",
            );
        }
    };
    let low = *counter.domain.start();
    let name = &counter.name;
    Diagnostic::error(
        span,
        format!("`{name}` counts through its domain [{low}:{}], and {limit}", counter.domain.end()),
    )
    .with_help(format!(
        "narrow the domain of `{name}`, as in `[{low}:{}]`, which bounds the count",
        low + 3
    ))
}
