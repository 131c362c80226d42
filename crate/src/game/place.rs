//! Where a process is, in the words of its source: labels and lines, or an automaton's states.

use super::machine::Machine;
use crate::{
    model::Configuration,
    program::{
        LocalState, ProcessId, TransitionId,
        source::{END, Notation},
    },
};

impl Machine<'_> {
    /// `q2` in an automaton; else `cs`, `line 7`, `end (r = 1)` or `a fault in line 7 (…)`.
    pub fn say_place(self, LocalState { process, state }: LocalState) -> String {
        let name = || self.program.processes[process].states[state].clone();
        let Some(source) = self.program.source() else { return name() };
        let written = &source.processes[process];
        let Some(point) = written.point(state) else { return name() };
        let line = point.statement.map(|index| source.line(&written.statements[index].span));
        match (&point.fault, point.labels.first(), line) {
            (Some(fault), _, Some(line)) => format!("a fault in line {line} ({fault})"),
            (Some(fault), _, None) => format!("a fault ({fault})"),
            (None, Some(label), Some(_)) => label.clone(),
            (None, None, Some(line)) => format!("line {line}"),
            (None, _, None) if point.labels.iter().any(|label| label == END) => {
                let locals = written.states[state.index()].locals.iter();
                let values: Vec<_> = locals
                    .map(|(local, value)| format!("{} = {value}", written.locals[*local]))
                    .collect();
                if values.is_empty() {
                    END.to_owned()
                } else {
                    format!("{END} ({})", values.join(", "))
                }
            }
            (None, _, None) => name(),
        }
    }

    /// The line that a transition runs, unless it is written as a transition or not at all.
    pub fn line_of(self, process: ProcessId, transition: TransitionId) -> Option<usize> {
        let source = self.program.source()?;
        let statement = source.processes[process].statement(transition)?;
        self.is_unfolded(process).then(|| source.line(&statement.span))
    }

    /// Whether its states were named by the unfolder, and not by the author.
    pub fn is_unfolded(self, process: ProcessId) -> bool {
        self.program.source().is_some_and(|source| !source.processes[process].states.is_empty())
    }

    /// Whether the process is at the end of its text, or in a state of an automaton that no
    /// transition leaves. One that an import has added has nothing to finish.
    pub fn has_finished(self, LocalState { process, state }: LocalState) -> bool {
        let written = self.program.source().map(|source| &source.processes[process]);
        match written.and_then(|written| written.point(state)) {
            Some(point) => point.labels.iter().any(|label| label == END),
            None if written.is_some_and(|written| written.notation == Notation::Added) => true,
            None => self.program.processes[process].outgoing(state).next().is_none(),
        }
    }

    pub fn all_have_finished(self, c: &Configuration) -> bool {
        let mut processes = self.program.process_ids();
        processes.all(|process| self.has_finished(LocalState { process, state: c.states[process] }))
    }

    pub fn has_failed(self, LocalState { process, state }: LocalState) -> bool {
        let point = self.program.source().and_then(|source| source.processes[process].point(state));
        point.is_some_and(|point| point.fault.is_some())
    }
}
