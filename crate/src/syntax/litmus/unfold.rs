//! Hands the threads to the unfolder.

use super::{
    arithmetic::Arithmetic, code::Code, datum::Datum, expression::Expression, listing::Listing,
    lower::MicroOp, memory::Memory, names::Names, registers::Register,
};
use crate::{
    code::{Cause, Failure, Flow, Process, System},
    program::source::{ProcessSource, Request},
    syntax::Diagnostic,
    unfold::{self, Options, QUICK_ROUNDS, ShortTries, Unfolded},
};

/// A thread before it is unfolded.
pub(super) struct Thread<'a> {
    pub code: &'a Code<'a>,
    pub listing: Listing,
    /// The registers that the condition looks at.
    pub observed: u64,
    /// It gets the labels at which the thread always rests.
    pub source: &'a mut ProcessSource,
}

pub(super) fn unfold(
    threads: Vec<Thread>,
    names: &Names,
    memory: &Memory,
    request: &Request,
) -> Result<Unfolded<Datum>, Diagnostic> {
    let language = Arithmetic { memory };
    let steps = || threads.iter().flat_map(|thread| &thread.listing.steps);
    let constant = |step: &MicroOp| match step {
        MicroOp::Store { to, value: Expression::Constant(datum) } => {
            language.fixed(to).map(|(cell, kept)| (cell, kept.cast(*datum)))
        }
        _ => None,
    };
    let has_loop = threads.iter().any(|thread| thread.listing.has_loop());
    let options = Options {
        quick_rounds: QUICK_ROUNDS,
        least_rounds: 1 + steps().filter(|step| matches!(step, MicroOp::Store { .. })).count(),
        memory: if request.overtaking { unfold::Memory::Overtaking } else { unfold::Memory::Stale },
        uniform: true,
        short_tries: ShortTries::Never,
    };
    let mut system = System {
        expected: steps().filter_map(constant).collect(),
        initial: memory.initial.iter().map(|&datum| vec![datum]).collect(),
        ..System::new(language)
    };
    let codes: Vec<_> = threads.iter().map(|thread| thread.code).collect();
    let mut sources = Vec::new();
    for (index, thread) in threads.into_iter().enumerate() {
        let registers = thread.listing.initial.iter().copied().map(Some).collect();
        system.processes.push(Process { flow: index, registers });
        let (flow, source) = thread.into_flow(names, request.watched_in(&format!("P{index}")));
        system.flows.push(flow);
        sources.push(source);
    }
    let unfolded =
        unfold::unfold(&system, &options).map_err(|failure| explain(failure, &codes, has_loop))?;
    if !request.watched.is_empty() {
        for (index, source) in sources.into_iter().enumerate() {
            source.plain_states = unfolded.automata[index].plain_states(&system.flows[index]);
        }
    }
    Ok(unfolded)
}

impl<'t> Thread<'t> {
    fn into_flow<'a>(
        self,
        names: &Names,
        watched: Vec<&str>,
    ) -> (Flow<Arithmetic<'a>>, &'t mut ProcessSource) {
        let mut labels: Vec<_> =
            self.code.labels.iter().map(|(&label, &at)| (label, self.listing.starts[at])).collect();
        labels.sort_unstable();
        let registers = (0..self.listing.initial.len()).map(|index| Register(index as u8));
        let is_watched = |&r: &Register| watched.iter().any(|name| *name == names.register_name(r));
        let shown = registers.filter(is_watched).fold(0, |set, register| set | register.bit());
        let mut flow = self.listing.into_flow();
        flow.nodes.iter_mut().for_each(|node| node.shown = shown.into());
        if let Some(end) = flow.nodes.last_mut() {
            end.observed = true;
            end.shown = (shown | self.observed).into();
        }
        for (label, node) in labels {
            flow.nodes[node].observed |= watched.contains(&label);
            if flow.nodes[node].is_stop() {
                self.source.points[node].labels.push(label.to_owned());
            }
        }
        (flow, self.source)
    }
}

fn explain(
    Failure { process, statement, cause }: Failure,
    codes: &[&Code],
    has_loop: bool,
) -> Diagnostic {
    let instructions = &codes[process].instructions;
    let instruction = statement.map_or(instructions.last(), |index| instructions.get(index));
    let span = instruction.map_or(0..0, |instruction| instruction.span.clone());
    match cause {
        Cause::Refused(why) => Diagnostic::error(span, why),
        _ if has_loop => Diagnostic::error(
            span,
            "the values in this loop are unbounded, or too many to translate",
        )
        .with_help("each value of a register or location becomes a state or a transition"),
        _ => {
            Diagnostic::error(span, "the registers take too many values here to translate the test")
                .with_help("each combination of values that still matter becomes a state")
        }
    }
}
