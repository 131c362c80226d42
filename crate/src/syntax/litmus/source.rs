//! Where the states and transitions of a thread stand in the test.

use super::{
    code::Code,
    datum::{Datum, Type},
    draft::Test,
    listing::Listing,
    lower::MicroOp,
};
use crate::{
    program::{
        Instruction, Process, Program, TransitionId,
        source::{END, Held, Notation, Point, ProcessSource, State, Statement},
    },
    syntax::Diagnostic,
};

/// A statement for each instruction, and a point for each step and the end.
pub(super) fn outline(code: &Code, listing: &Listing) -> ProcessSource {
    let mut source = ProcessSource::new(Notation::Litmus);
    source.extent.clone_from(&code.extent);
    let spans = code.instructions.iter().map(|instruction| instruction.span.clone());
    source.statements = spans.map(Statement::at).collect();
    for (at, &origin) in listing.origins.iter().enumerate() {
        let before = &listing.steps[listing.starts[origin]..at];
        let begun = before.iter().any(|step| matches!(step, MicroOp::Load { .. }));
        source.points.push(Point { statement: Some(origin), begun, ..Point::default() });
    }
    source.points.push(Point { labels: vec![END.to_owned()], ..Point::default() });
    source
}

impl Test {
    /// As [`Self::program_with_targets`], with the source of each thread.
    pub(super) fn program_with_sources(
        &self,
        wanted: impl Fn(&[Option<Datum>]) -> bool,
    ) -> Result<(Program, Vec<ProcessSource>), Diagnostic> {
        let (program, _) = self.program_with_targets(wanted)?;
        let threads = 0..self.automata.len();
        let sources =
            threads.map(|thread| self.source(thread, &program.processes[thread])).collect();
        Ok((program, sources))
    }

    fn source(&self, thread: usize, process: &Process) -> ProcessSource {
        let automaton = &self.automata[thread];
        let mut source = self.sources[thread].clone();
        let mut seen = indexmap::IndexSet::<_, rustc_hash::FxBuildHasher>::default();
        for local in &automaton.states {
            let locals = self.registers(local).map(|(register, datum)| {
                let held = match datum {
                    Datum::Integer(number) => Held::Number(number),
                    address => Held::Name(self.spell(address, Type::signed(8))),
                };
                (seen.insert_full(register).0, held)
            });
            source.states.push(State { point: local.node, locals: locals.collect() });
        }
        source.locals = seen.iter().map(|&r| self.names.register_name(r).to_string()).collect();
        for (index, transition) in process.transitions.iter().enumerate() {
            let id = TransitionId::new(index);
            let from = source.states[transition.from].clone();
            let statement = source.points[from.point].statement;
            source.note_transition(id, statement);
            // Only a state after the flag is new.
            source.note_state(transition.to, || from);
            if let (Instruction::Write { .. }, Some(statement)) =
                (transition.instruction, statement)
            {
                source.note_write(id, statement);
            }
        }
        source
    }
}
