//! From the text of a test to its automata, and from those to a program.

use std::collections::BTreeSet;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::{
    code::{self, Code, Loop},
    condition::{self, Condition},
    datum::{Datum, Type},
    header,
    lexer::Tokens,
    listing::Listing,
    lower::{self, Step},
    memory::Memory,
    names::{Names, Place},
    registers::Register,
    source,
    unfold::{Thread, unfold},
    warnings,
};
use crate::{
    code::{Automaton, Cell, State, Unfolded},
    program::{
        Builder, ProcessId, Program, Settings, StateId, TooLarge, Value,
        source::{ProcessSource, Request},
    },
    syntax::Diagnostic,
};

/// The size of the largest test, in bytes.
const MAX_BYTES: usize = 1 << 20;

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
    points: Vec<Vec<Point>>,
    /// By thread, with a point for each step, and without states and transitions.
    pub(super) sources: Vec<ProcessSource>,
    pub(super) overtaking: bool,
    /// By cell, the values that it may hold.
    pub(super) domains: Vec<BTreeSet<Datum>>,
    /// By cell.
    initial: Vec<Datum>,
    /// By place of the condition, its cell if it is in memory.
    pub(super) cells: Vec<Option<Cell>>,
    /// By value of the program.
    pub(super) data: IndexSet<Datum, FxBuildHasher>,
}

#[derive(Clone)]
enum Point {
    /// An instruction, by label or else by number, and whether it has already accessed memory.
    Instruction {
        label: Option<String>,
        number: usize,
        begun: bool,
    },
    End,
}

impl Test {
    pub fn read(text: &str, request: &Request) -> Result<Self, Diagnostic> {
        if text.len() > MAX_BYTES {
            let message =
                format!("the test is longer than {} MB, which is the limit", MAX_BYTES >> 20);
            return Err(Diagnostic::error(0..0, message));
        }
        let header = header::read(text)?;
        let (mut tokens, mut warnings) = (Tokens::at(text, header.end)?, Vec::new());
        let mut names = Names::read(&mut tokens, header.architecture)?;
        let threads = code::read(&mut tokens, &mut names, &mut warnings)?;
        for (&(thread, _), declaration) in &names.registers {
            condition::check_thread(thread.unwrap_or(0), threads.len(), declaration.span.clone())?;
        }
        let mut condition = condition::read(&mut tokens, &mut names, threads.len())?;
        condition.sort_shown(&names);
        warnings.extend(warnings::slips(&threads, &names, &condition));
        warnings.sort_by_key(|warning| warning.span.start);

        let memory = Memory::of(&names)?;
        let listings = listings(&threads, &names)?;
        let (mut observed, mut cells) = (vec![0; threads.len()], Vec::new());
        for &place in &condition.places {
            cells.push(match place {
                Place::Memory { symbol, index } => Some(memory.cell(symbol, index)),
                Place::Register { thread, register } => {
                    observed[thread] |= register.bit();
                    None
                }
            });
        }
        let points = threads.iter().zip(&listings).map(|(c, l)| points(c, l)).collect();
        let mut sources: Vec<_> =
            threads.iter().zip(&listings).map(|(c, l)| source::outline(c, l)).collect();
        let parts = threads.iter().zip(listings).zip(observed).zip(&mut sources);
        let parts = parts.map(|(((code, listing), observed), source)| Thread {
            code,
            listing,
            observed,
            source,
        });
        let Unfolded { automata, values: domains } =
            unfold(parts.collect(), &names, &memory, request)?;
        if request.overtaking {
            warnings.extend(weak_fence(&threads));
        }

        let initial = memory.initial;
        let steps = automata.iter().flat_map(|automaton| &automaton.steps);
        let written = steps.flat_map(|step| &step.access.writes).map(|write| &write.1);
        let data = domains.iter().flatten().chain(written).copied().collect();
        let name = header.name.to_owned();
        Ok(Self {
            name,
            condition,
            warnings,
            loops: threads.iter().map(Code::loops).collect(),
            names,
            automata,
            points,
            sources,
            overtaking: request.overtaking,
            domains,
            initial,
            cells,
            data,
        })
    }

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
        let mut name = match &self.points[thread][local.node] {
            Point::End => "end".to_owned(),
            Point::Instruction { label, number, begun } => {
                let name = label.clone().unwrap_or_else(|| format!("q{number}"));
                if *begun { name + "'" } else { name }
            }
        };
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

fn weak_fence(threads: &[Code]) -> Option<Diagnostic> {
    let first = threads.iter().flat_map(|code| &code.instructions).find(|i| i.weak_fence)?;
    let message =
        "`sfence` and `lfence` change nothing here, although writes can overtake each other";
    Some(
        Diagnostic::warning(first.span.clone(), message)
            .with_help("`mfence` keeps writes in order"),
    )
}

fn listings(threads: &[Code], names: &Names) -> Result<Vec<Listing>, Diagnostic> {
    let width = lower::widths(threads, names);
    let listing = |(thread, code): (usize, &Code)| {
        let mut listing = Listing {
            steps: Vec::new(),
            origins: Vec::new(),
            starts: vec![0],
            initial: vec![Datum::ZERO; names.register_count()],
        };
        for (origin, steps) in lower::lower(code, &width)?.into_iter().enumerate() {
            listing.steps.extend(steps);
            listing.origins.resize(listing.steps.len(), origin);
            listing.starts.push(listing.steps.len());
        }
        for (&(owner, register), declaration) in &names.registers {
            if owner.is_none_or(|owner| owner == thread) {
                let whole = Type::unsigned(names.architecture.word());
                listing.initial[usize::from(register.0)] = whole.cast(declaration.initial[0]);
            }
        }
        Ok(listing)
    };
    threads.iter().enumerate().map(listing).collect()
}

fn points(code: &Code, listing: &Listing) -> Vec<Point> {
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
            .any(|s| matches!(s, Step::Load { .. })),
    };
    listing.origins.iter().enumerate().map(point).chain([Point::End]).collect()
}
