//! Reading a program's text again, for a question that its automata were not made for.

use super::{Diagnostic, Format, read};
use crate::program::{
    Cut, Program, Semantics,
    source::{Notation, Request, Source},
};

impl Program {
    /// The automata that stand for the program's text under `semantics`.
    ///
    /// A litmus test, a `.rmm` file, or code whose values have a bound only while writes keep their
    /// order, is translated differently where writes can overtake each other. The moves of an
    /// answer are those of the program that this gives.
    ///
    /// # Errors
    ///
    /// If the text cannot be translated for that model, with the line and the cause.
    pub fn under(&self, semantics: Semantics) -> Result<&Self, &str> {
        let overtaking = !semantics.keeps_write_order();
        let differs = |source: &&Source| {
            let needs_order = source.processes.iter().any(|process| process.needs_order);
            source.request.overtaking != overtaking
                && (needs_order || format_of(source) != Format::Tso)
        };
        let Some(source) = self.source().filter(differs) else { return Ok(self) };
        let twin = self.origin.twin.get_or_init(|| {
            let twin = self.reread(source, &Request { overtaking, ..source.request.clone() });
            Box::new(twin.map_err(|error| format!("line {}: {error}", source.line(&error.span))))
        });
        twin.as_ref().as_ref().map_err(String::as_str)
    }

    /// The program, if its automata have all that its text does. Otherwise they are only a part,
    /// which is good for stepping and searching but not for printing.
    ///
    /// # Errors
    ///
    /// For code with values for which no bound was found, with the statement that computes them.
    pub fn whole(&self) -> Result<&Self, Diagnostic> {
        let Some(Cut { span, cause, help, .. }) = self.cut() else { return Ok(self) };
        Err(Diagnostic { help: help.clone(), ..Diagnostic::error(span.clone(), cause) })
    }

    /// The program with states that show these labels and locals, each named with its process.
    /// A name that is neither is passed over.
    pub(crate) fn watching(self, names: &[(String, String)]) -> Result<Self, Diagnostic> {
        let is_hidden = |(process, name): &&(String, String)| {
            self.process_ids().find(|&id| self.processes[id].name == *process).is_some_and(|id| {
                self.states_at(id, name).is_none() && self.local_values(id, name).is_none()
            })
        };
        let asked = |name: &&_| self.source().is_some_and(|s| s.request.watched.contains(name));
        let hidden: Vec<_> =
            names.iter().filter(is_hidden).filter(|n| !asked(n)).cloned().collect();
        let Some(source) = self.source().filter(|_| !hidden.is_empty()) else { return Ok(self) };
        let mut request = source.request.clone();
        request.watched.extend(hidden);
        self.reread(source, &request)
    }

    /// The automata that the first release made of a `.rmm` file, which its certificates are about.
    /// They have more reads, none of which any run enables.
    pub(crate) fn with_whole_domains(&self) -> Option<Self> {
        let source = self.source().filter(|source| format_of(source) == Format::Rmm)?;
        self.reread(source, &Request { whole_domains: true, ..source.request.clone() }).ok()
    }

    fn reread(&self, source: &Source, request: &Request) -> Result<Self, Diagnostic> {
        let program = read(&source.text, format_of(source), request).into_result()?;
        program.with_game(&self.game).into_result()
    }
}

pub(super) fn format_of(source: &Source) -> Format {
    match source.processes[0].notation {
        Notation::Litmus => Format::Litmus,
        Notation::Rmm => Format::Rmm,
        Notation::Automaton | Notation::Code | Notation::Added => Format::Tso,
    }
}
