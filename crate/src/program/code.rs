//! The code behind a program's automata, which the checker reads for itself.

use std::ops::Range;

use super::{Instruction, LocalState, ProcessId, Program, StateId, Value, VariableId};
use crate::code::{Access, State, System, arithmetic::Arithmetic};

/// The form of a `.tso` text with code. A process that is written as an automaton is in it too.
pub(crate) struct Code {
    pub system: System<Arithmetic>,
    /// By process and state of its automaton, the state of the code that it stands for.
    pub states: Vec<Vec<State<i64>>>,
    /// By value of the program, the number that it stands for.
    pub numbers: Vec<i64>,
    /// Present if the automata are only a part of what the code may do.
    pub cut: Option<Cut>,
}

/// Where automata end that are only a part, and why they do.
pub(crate) struct Cut {
    /// For each process that has one, the state that stands for all that was left out.
    pub beyond: Vec<LocalState>,
    /// The statement to blame, what is wrong with it, and what would help.
    pub span: Range<usize>,
    pub cause: String,
    pub help: Option<String>,
}

impl Program {
    pub(crate) fn code(&self) -> Option<&Code> {
        self.source()?.code.as_ref()
    }

    /// If its automata are only a part, an answer needs a proof that no run gets beyond them.
    pub(crate) fn cut(&self) -> Option<&Cut> {
        self.code()?.cut.as_ref()
    }

    /// Why they are: ``in line 6, no bound was found for the values that `n` takes``.
    pub(crate) fn why_cut(&self) -> Option<String> {
        let Cut { span, cause, .. } = self.cut()?;
        Some(format!("in line {}, {}", self.source()?.line(span), cause.replace(" here", "")))
    }

    /// `sentence`, which says that a run gets beyond them, and what would help.
    pub(crate) fn with_hint(&self, sentence: &str) -> String {
        let help = self.cut().and_then(|cut| cut.help.as_ref());
        help.map_or(sentence.to_owned(), |help| format!("{sentence} Hint: {help}."))
    }

    /// The state of `process` beyond its automaton, if that is only a part.
    pub(crate) fn beyond(&self, process: ProcessId) -> Option<StateId> {
        Some(self.cut()?.beyond.iter().find(|local| local.process == process)?.state)
    }
}

impl<V: Copy + Eq> Access<V> {
    /// The instruction for an access to at most one cell, which has its index as a variable.
    pub fn instruction<E>(
        &self,
        mut value: impl FnMut(V) -> Result<Value, E>,
    ) -> Result<Instruction, E> {
        let id = VariableId::new;
        Ok(match (self.reads.first(), self.writes.first()) {
            (None, None) if self.fenced => Instruction::Fence,
            (None, None) => Instruction::Skip,
            (None, Some(&(x, d))) => Instruction::Write { variable: id(x), value: value(d)? },
            (Some(&(x, d)), _) if !self.fenced => {
                Instruction::Read { variable: id(x), value: value(d)? }
            }
            // An atomic that fails leaves the value as it is.
            (Some(read @ &(x, d)), write) => Instruction::Atomic {
                variable: id(x),
                expected: value(d)?,
                value: value(write.unwrap_or(read).1)?,
            },
        })
    }
}
