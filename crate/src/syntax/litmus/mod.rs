//! herd's litmus tests for X86 and X86_64.
//!
//! The text gives names, code and a condition. Each instruction is lowered to simple steps, each
//! thread is unfolded into an automaton, and the automata become a program.

mod arithmetic;
mod code;
mod condition;
mod datum;
mod draft;
mod expression;
mod fence;
mod hash;
mod header;
mod lexer;
mod listing;
mod lower;
mod memory;
mod mnemonic;
mod names;
mod operand;
mod order;
mod proposition;
mod registers;
mod source;
mod stack;
mod state;
mod table;
mod target;
#[cfg(test)]
mod tests;
mod translate;
mod unfold;
mod warnings;

pub(crate) use condition::{Condition, Quantifier};
pub(crate) use datum::Datum;
pub(crate) use draft::Test;
pub(super) use fence::fence_rows;
pub(crate) use hash::herd_hash;
pub(super) use header::other_architecture;
pub(crate) use proposition::Proposition;

use super::Parsed;
use crate::program::source::Request;

/// A test as a program, whose targets are the final states that pass its filter and satisfy its
/// condition, whether that is claimed to hold in some, none or all of them.
pub(super) fn import(text: &str, request: &Request) -> Parsed {
    let imported = Test::read(text, request).and_then(|test| {
        let Condition { filter, proposition, .. } = &test.condition;
        let (program, sources) = test.program_with_sources(|values| {
            [filter, proposition].iter().all(|p| p.holds(&|place| values[place]) != Some(false))
        })?;
        Ok(Parsed {
            program: Some(program.read_from(text, request, sources, None)),
            diagnostics: test.warnings,
        })
    });
    imported.unwrap_or_else(|error| Err(error).into())
}
