//! A test with its automata, and those as a program, with names for its states and values.

use std::collections::BTreeSet;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::{
    code::{Code, Loop},
    condition::Condition,
    datum::{Datum, Type},
    listing::Listing,
    lower::MicroOp,
    names::Names,
    registers::Register,
};
use crate::{
    code::{Cell, State},
    program::{
        Builder, ProcessId, Program, Settings, StateId, TooLarge, Value, source::ProcessSource,
    },
    syntax::Diagnostic,
    unfold::Automaton,
};

/// A litmus test whose threads are finite automata.
pub(crate) struct Test {
    pub name: String,
    pub condition: Condition,
    pub warnings: Vec<Diagnostic>,
    /// By thread, its jumps back, in order.
    pub loops: Vec<Vec<Loop>>,
    pub(super) names: Names,
    pub(super) automata: Vec<Automaton<Datum>>,
    /// By thread and step, and for the end, a name for that point of the code.
    pub(super) points: Vec<Vec<Point>>,
    /// By thread, with a point for each step, and without states and transitions.
    pub(super) sources: Vec<ProcessSource>,
    pub(super) overtaking: bool,
    /// By cell, the values that it may hold.
    pub(super) domains: Vec<BTreeSet<Datum>>,
    /// By cell.
    pub(super) initial: Vec<Datum>,
    /// By place of the condition, its cell if it is in memory.
    pub(super) cells: Vec<Option<Cell>>,
    /// By value of the program.
    pub(super) data: IndexSet<Datum, FxBuildHasher>,
}

#[derive(Clone)]
pub(super) enum Point {
    /// An instruction, by label or else by number, and whether it has already accessed memory.
    Instruction {
        label: Option<String>,
        number: usize,
        begun: bool,
    },
    End,
}

impl Test {
    /// The threads alone, without targets. A thread has ended when it is in a state with no way out.
    pub fn program(&self) -> Result<Program, Diagnostic> {
        Ok(self.draft().map_err(|e| self.too_large(e))?.finish(Settings::default()))
    }

    /// The threads, with a target wherever one of them has passed this jump back, or has ended.
    pub fn program_past(&self, thread: usize, jump: &Loop) -> Result<Program, Diagnostic> {
        let mut builder = self.draft().map_err(|e| self.too_large(e))?;
        for (state, local) in self.automata[thread].states.iter().enumerate() {
            let point = &self.points[thread][local.node];
            if !matches!(point, Point::Instruction { number, .. } if *number <= jump.index + 1) {
                builder.target(ProcessId::new(thread), StateId::new(state));
            }
        }
        Ok(builder.finish(Settings::default()))
    }

    pub(super) fn has_ended(&self, thread: usize, local: &State<Datum>) -> bool {
        matches!(self.points[thread][local.node], Point::End)
    }

    pub(super) fn too_large(&self, error: TooLarge) -> Diagnostic {
        Diagnostic::error(self.condition.span.clone(), error.to_string())
    }

    pub(super) fn value(&self, datum: Datum) -> Value {
        Value::new(self.data.get_index_of(&datum).expect("every value was collected"))
    }

    /// Cells, data and local states keep their indices as variables, values and states.
    pub(super) fn draft(&self) -> Result<Builder, TooLarge> {
        let mut builder = Builder::default();
        for &datum in &self.data {
            builder.value(&self.spell(datum, Type::signed(8)))?;
        }
        let mut initial = self.initial.iter().map(|&datum| self.value(datum));
        for (name, declaration) in &self.names.symbols {
            for (index, initial) in initial.by_ref().take(declaration.initial.len()).enumerate() {
                let element = declaration.is_array.then(|| format!("{name}[{index}]"));
                builder.variable(element.as_ref().unwrap_or(name), initial)?;
            }
        }
        for (thread, Automaton { states, steps }) in self.automata.iter().enumerate() {
            let process =
                builder.process(&format!("P{thread}"), &self.state_name(thread, &states[0]))?;
            for local in states.iter().skip(1) {
                builder.state(process, &self.state_name(thread, local))?;
            }
            for step in steps {
                let instruction = step.access.instruction(|datum| Ok(self.value(datum)))?;
                builder.transition(
                    process,
                    StateId::new(step.from),
                    StateId::new(step.to),
                    instruction,
                )?;
            }
        }
        Ok(builder)
    }

    /// A value in a program. An address is marked, so that none is taken for a number or for ⊥.
    pub(super) fn spell(&self, datum: Datum, of: Type) -> String {
        let shown = self.names.show(datum, of);
        if matches!(datum, Datum::Address { .. }) { format!("@{shown}") } else { shown }
    }

    /// Such as `q2 EAX=1`: the next instruction, and the registers that still matter.
    pub(super) fn state_name(&self, thread: usize, local: &State<Datum>) -> String {
        let mut name = String::with_capacity(8 * (1 + local.values.len()));
        match &self.points[thread][local.node] {
            Point::End => name += "end",
            Point::Instruction { label, number, begun } => {
                match label {
                    Some(label) => name += label,
                    None => name.extend(["q", &number.to_string()]),
                }
                name.extend(begun.then_some('\''));
            }
        }
        for (register, datum) in self.registers(local) {
            let value = self.spell(datum, Type::signed(8));
            name.extend([" ", &self.names.register_name(register), "=", &value]);
        }
        name
    }

    /// The live registers, with their values as signed numbers.
    pub(super) fn registers(
        &self,
        local: &State<Datum>,
    ) -> impl Iterator<Item = (Register, Datum)> {
        local.values.iter().map(|&(register, datum)| {
            let register = Register(register as u8);
            let is_temporary = (Register::READ..=Register::RESULT).contains(&register);
            let bytes = if is_temporary { 8 } else { self.names.architecture.word() };
            (register, Type::signed(bytes).cast(datum))
        })
    }
}

/// By step, and for the end.
pub(super) fn points(code: &Code, listing: &Listing) -> Vec<Point> {
    let is_ours = |label: &str| {
        label == "end" || label.strip_prefix('q').is_some_and(|n| n.parse::<usize>().is_ok())
    };
    let mut labels = vec![None; listing.starts.len()];
    for (&label, &origin) in code.labels.iter().filter(|(label, _)| !is_ours(label)) {
        labels[origin] = labels[origin].max(Some(label));
    }
    let point = |(at, &origin): (usize, &usize)| Point::Instruction {
        label: labels[origin].map(str::to_owned),
        number: origin + 1,
        begun: listing.steps[listing.starts[origin]..at]
            .iter()
            .any(|s| matches!(s, MicroOp::Load { .. })),
    };
    listing.origins.iter().enumerate().map(point).chain([Point::End]).collect()
}
