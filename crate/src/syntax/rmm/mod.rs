//! Memorax's `.rmm` programs with finite domains, under the TSO semantics of its manual.
//!
//! The text is read ([`macros`], [`file`]), its names are resolved ([`machine`]), its registers
//! become part of the states ([`unfold`]), and its atomic steps become our instructions ([`lower`]).

mod arithmetic;
mod ast;
mod cursor;
mod emit;
mod expression;
mod file;
mod flow;
mod forbidden;
mod lexer;
mod lower;
mod machine;
mod macros;
mod names;
mod statement;
#[cfg(test)]
mod tests;
mod unfold;
mod warnings;

use super::{Diagnostic, Parsed};
use crate::program::source::Request;

/// A program that reaches a target exactly if the one in `text` reaches a forbidden state, and
/// warnings about slips, and about whatever else the translation does not keep.
pub(super) fn import(text: &str, request: &Request) -> Parsed {
    translate(text, request).unwrap_or_else(|error| Err(error).into())
}

fn translate(text: &str, request: &Request) -> Result<Parsed, Diagnostic> {
    let file = file::parse(text, &macros::expand(text)?)?;
    let machine = machine::Machine::of(&file, request)?;
    let mut automata = unfold::unfold(&machine, request)?;
    let guard = lower::Guard::of(&machine, &mut automata, request.overtaking)?;
    let (program, gathered) = emit::emit(text, request, &machine, &guard, &automata)?;

    let games = "the same forbidden states are reachable, but a game may have another winner";
    let gathered = gathered.then(|| {
        let message = "these labels stand for so many states that each gets one more, `LABEL[*]`, \
            which they may step into and the target names";
        Diagnostic::warning(file.forbidden[0].span.clone(), message).with_help(games)
    });
    let predicates = file.predicates.clone().map(|span| {
        Diagnostic::warning(
            span,
            "predicates only guide one of Memorax's searches, and are not used",
        )
    });
    let guarded = guard.span.map(|span| {
        let message = "a locked block on several variables becomes several steps under a lock";
        Diagnostic::warning(span, message).with_help(games)
    });
    let mut warnings = warnings::slips(&file, &machine, &automata);
    warnings.extend([gathered, predicates, guarded].into_iter().flatten());
    warnings.sort_by_key(|warning| warning.span.start);
    Ok(Parsed { program: Some(program), diagnostics: warnings })
}
