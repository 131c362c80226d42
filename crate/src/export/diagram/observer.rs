//! The process that reads a litmus test's final memory, and the flags that it waits for. They are
//! the import's and not the test's, so a diagram leaves them out.

use std::collections::BTreeSet;

use crate::{
    model::Event,
    program::{Instruction, ProcessId, Program, TransitionId, VariableId, source::Notation},
};

#[derive(Default)]
pub(super) struct Observer {
    pub process: Option<ProcessId>,
    /// The variables that it reads and that no instruction of the text names.
    flags: BTreeSet<VariableId>,
}

impl Observer {
    pub fn of(program: &Program) -> Self {
        let sources = program.source().map_or(&[][..], |source| &source.processes);
        let written_as = |notation| sources.iter().position(|source| source.notation == notation);
        let Some(process) = written_as(Notation::Litmus).and(written_as(Notation::Added)) else {
            return Self::default();
        };
        let reads = &program.processes[process].transitions;
        let mut flags: BTreeSet<_> =
            reads.iter().filter_map(|read| accessed(read.instruction)).collect();
        for (source, thread) in sources.iter().zip(&program.processes) {
            for (index, transition) in thread.transitions.iter().enumerate() {
                let statement = source.statement(TransitionId::new(index));
                if let Some(variable) = statement.and(accessed(transition.instruction)) {
                    flags.remove(&variable);
                }
            }
        }
        Self { process: Some(ProcessId::new(process)), flags }
    }

    pub fn is_concerned(&self, program: &Program, event: Event) -> bool {
        let (process, variable) = match event {
            Event::Moved { process, transition, .. } => {
                (process, accessed(program.processes[process].transitions[transition].instruction))
            }
            Event::Read { process, variable, .. } | Event::Stored { process, variable, .. } => {
                (process, Some(variable))
            }
            Event::Appended { process, message }
            | Event::Updated { process, message }
            | Event::Delivered { process, message }
            | Event::Deleted { process, message } => (process, Some(message.variable)),
        };
        Some(process) == self.process || variable.is_some_and(|x| self.flags.contains(&x))
    }
}

fn accessed(instruction: Instruction) -> Option<VariableId> {
    instruction.reads().or(instruction.writes()).map(|(variable, _)| variable)
}
