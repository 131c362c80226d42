//! The states that an atom of a condition stands for.

use std::cmp::Ordering;

use super::lexer::quote;
use crate::{
    program::{ProcessId, Program, StateId},
    syntax::{Diagnostic, nearest, tso::Name},
};

/// `P.name`, where the name is a state or a label, or `P.name == 1`, where it is a local.
pub(super) struct Place<'a> {
    pub process: Name<'a>,
    pub name: Name<'a>,
    pub comparison: Option<Comparison<'a>>,
}

/// That a local is ordered so against `value`, or if that is not `wanted`, that it is not.
pub(super) struct Comparison<'a> {
    pub ordering: Ordering,
    pub wanted: bool,
    pub value: Name<'a>,
}

pub(super) struct Found {
    pub process: ProcessId,
    pub states: Vec<StateId>,
    /// A condition that names the states, unless the place already does.
    pub written_out: Option<String>,
}

fn unknown<'a>(
    name: &Name<'_>,
    message: String,
    known: impl Iterator<Item = &'a str>,
) -> Diagnostic {
    let error = Diagnostic::error(name.span.clone(), message);
    match nearest(&name.text, known) {
        Some(near) => error.with_help(format!("did you mean `{}`?", quote(near))),
        None => error,
    }
}

impl Place<'_> {
    pub fn find(&self, program: &Program) -> Result<Found, Diagnostic> {
        let names = || program.processes.iter().map(|process| process.name.as_str());
        let process = names().position(|name| name == self.process.text).map(ProcessId::new);
        let message = || format!("unknown process `{}`", self.process.text);
        let process = process.ok_or_else(|| unknown(&self.process, message(), names()))?;
        let states = match &self.comparison {
            Some(comparison) => self.states_where(program, process, comparison)?,
            None => self.states_at(program, process)?,
        };

        let automaton = &program.processes[process];
        let spell =
            |&q: &StateId| format!("{}.{}", quote(&automaton.name), quote(&automaton.states[q]));
        let written_out = match &states[..] {
            [only] if self.comparison.is_none() && automaton.states[*only] == self.name.text => {
                None
            }
            [] => Some("(false)".to_owned()),
            _ => Some(format!("({})", states.iter().map(spell).collect::<Vec<_>>().join(" | "))),
        };
        Ok(Found { process, states, written_out })
    }

    fn states_at(&self, program: &Program, process: ProcessId) -> Result<Vec<StateId>, Diagnostic> {
        let name = &self.name.text;
        program.states_at(process, name).ok_or_else(|| {
            let owner = &self.process.text;
            let labels = program.labels(process);
            if program.local_values(process, name).is_some() {
                let error = format!("`{name}` is a local of `{owner}`, and needs a comparison");
                Diagnostic::error(self.name.span.clone(), error).with_help(format!(
                    "write `{}.{} == 1`",
                    quote(owner),
                    quote(name)
                ))
            } else if labels.is_empty() {
                let states = program.processes[process].states.iter().map(String::as_str);
                unknown(&self.name, format!("unknown state `{name}` of `{owner}`"), states)
            } else {
                unknown(
                    &self.name,
                    format!("unknown label `{name}` of `{owner}`"),
                    labels.into_iter(),
                )
            }
        })
    }

    fn states_where(
        &self,
        program: &Program,
        process: ProcessId,
        Comparison { ordering, wanted, value }: &Comparison<'_>,
    ) -> Result<Vec<StateId>, Diagnostic> {
        let values = program.local_values(process, &self.name.text).ok_or_else(|| {
            let message = format!("`{}` has no local `{}`", self.process.text, self.name.text);
            let locals = program.source().map(|source| &source.processes[process].locals);
            unknown(&self.name, message, locals.into_iter().flatten().map(String::as_str))
        })?;
        let number = value.text.replace('−', "-");
        let number = number.parse().or_else(|_| number.parse::<bool>().map(i64::from));
        let number = number.map_err(|_| {
            Diagnostic::error(
                value.span.clone(),
                format!("expected a number, found `{}`", value.text),
            )
        })?;
        let passes = |&state: &usize| (values[state].cmp(&number) == *ordering) == *wanted;
        Ok((0..values.len()).filter(passes).map(StateId::new).collect())
    }
}
