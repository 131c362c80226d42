//! Folds the registers into the states. A state is a node with values for the registers that are
//! live there, and steps that touch no memory are run through.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::{
    ast::Operation,
    execute::{Access, Cell, Executor, Fuel, OutOfFuel},
    expression::{Register, Valuation},
    flow::{Edge, NodeId},
    machine::Machine,
};
use crate::{
    program::limits,
    syntax::{Diagnostic, Span},
};

type Set<T> = IndexSet<T, FxBuildHasher>;

/// The work allowed: well under a second.
const FUEL: usize = 6_000_000;
/// Local steps are run through only so far, since they may loop for ever.
const LONGEST_STRETCH: usize = 64;

#[derive(Clone, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct State {
    pub node: NodeId,
    pub valuation: Valuation,
}

pub(super) struct Step {
    /// Indices into [`Automaton::states`].
    pub from: usize,
    pub to: usize,
    pub access: Access,
    pub span: Span,
    pub statement: Option<usize>,
}

/// One copy of a process, without registers. It starts in its first state.
#[derive(Default)]
pub(super) struct Automaton {
    pub states: Set<State>,
    pub steps: Vec<Step>,
}

/// A state in which `edge` reads a variable into a register.
#[derive(Clone, Copy)]
struct Reader<'a> {
    instance: usize,
    state: usize,
    register: Register,
    edge: &'a Edge,
}

enum Task<'a> {
    Expand { instance: usize, state: usize },
    Read(Reader<'a>, Cell),
}

/// A register is only offered values that somebody writes, so a generous domain costs nothing.
struct Unfolder<'a> {
    machine: &'a Machine<'a>,
    automata: Vec<Automaton>,
    /// By variable, the values that it may hold so far, and who waits for more.
    values: Vec<Set<i32>>,
    readers: Vec<Vec<Reader<'a>>>,
    tasks: Vec<Task<'a>>,
    fuel: Fuel,
    states: usize,
    steps: usize,
}

/// By instance, its automaton.
pub(super) fn unfold(machine: &Machine) -> Result<Vec<Automaton>, Diagnostic> {
    let mut unfolder = Unfolder {
        machine,
        automata: machine.instances.iter().map(|_| Automaton::default()).collect(),
        values: vec![Set::default(); machine.variables.len()],
        readers: vec![Vec::new(); machine.variables.len()],
        tasks: Vec::new(),
        fuel: Fuel(FUEL),
        states: 0,
        steps: 0,
    };
    for (variable, declared) in machine.variables.values().enumerate() {
        let mut initial = declared.initial.map_or(declared.domain.clone(), |value| value..=value);
        let held = initial.try_for_each(|value| {
            unfolder.count_step()?;
            unfolder.hold((variable, value))
        });
        held.map_err(|OutOfFuel| too_large(&declared.span))?;
    }
    for instance in 0..machine.instances.len() {
        let process = machine.code(instance).process;
        let valuation = process.registers.iter().map(|register| register.initial).collect();
        let entered = unfolder.enter(instance, State { node: 0, valuation });
        entered.map_err(|OutOfFuel| too_large(&process.span))?;
    }
    while let Some(task) = unfolder.tasks.pop() {
        let (instance, state, done) = match task {
            Task::Expand { instance, state } => (instance, state, unfolder.expand(instance, state)),
            Task::Read(reader, cell) => {
                (reader.instance, reader.state, unfolder.read(reader, cell))
            }
        };
        let node = unfolder.automata[instance].states[state].node;
        done.map_err(|OutOfFuel| too_large(&machine.code(instance).flow.nodes[node].span))?;
    }
    Ok(unfolder.automata)
}

fn too_large(span: &Span) -> Diagnostic {
    let message = format!(
        "the translation passes its limit here: {} states, {} transitions, or {FUEL} steps of work",
        limits::STATES,
        limits::TRANSITIONS
    );
    Diagnostic::error(span.clone(), message).with_help(
        "a statement gets a state for all values of its live registers: narrow their domains",
    )
}

impl<'a> Unfolder<'a> {
    fn executor(&mut self, instance: usize) -> Executor<'_> {
        Executor { machine: self.machine, instance, fuel: &mut self.fuel }
    }

    fn count_step(&mut self) -> Result<(), OutOfFuel> {
        self.steps += 1;
        if self.steps > limits::TRANSITIONS || self.states > limits::STATES {
            return Err(OutOfFuel);
        }
        self.fuel.burn(4)
    }

    /// Notes that a variable may hold a value.
    fn hold(&mut self, cell: Cell) -> Result<(), OutOfFuel> {
        if self.values[cell.0].insert(cell.1) {
            self.fuel.burn(self.readers[cell.0].len())?;
            self.tasks.extend(self.readers[cell.0].iter().map(|&reader| Task::Read(reader, cell)));
        }
        Ok(())
    }

    /// The state in which the process next has a choice, touches memory, or is observed.
    fn enter(&mut self, instance: usize, mut state: State) -> Result<usize, OutOfFuel> {
        let code = self.machine.code(instance);
        for _ in 0..LONGEST_STRETCH {
            let edges = &code.flow.nodes[state.node].edges;
            self.fuel.burn(1 + edges.len() / 8)?;
            if code.observed.contains(&state.node)
                || !edges.iter().all(|edge| edge.operation.is_local())
                || self.unchosen(instance, &state).is_some()
            {
                break;
            }
            let mut next = Vec::new();
            for edge in edges {
                let outcomes =
                    self.executor(instance).outcomes(&edge.operation, &state.valuation)?;
                next.extend(outcomes.into_iter().map(|outcome| (edge.to, outcome.valuation)));
            }
            let Ok([(node, valuation)]) = <[_; 1]>::try_from(next) else { break };
            state = State { node, valuation };
        }
        let live = code.flow.nodes[state.node].live;
        for (register, value) in state.valuation.iter_mut().enumerate() {
            value.take_if(|_| live >> register & 1 == 0);
        }
        self.fuel.burn(state.valuation.len() / 2)?;
        let (state, new) = self.automata[instance].states.insert_full(state);
        if new {
            self.states += 1;
            self.tasks.push(Task::Expand { instance, state });
        }
        Ok(state)
    }

    /// A register that was declared `*`, and whose value the next step is the first to need.
    fn unchosen(&self, instance: usize, state: &State) -> Option<Register> {
        let used = self.machine.code(instance).flow.nodes[state.node].used;
        (0..state.valuation.len()).find(|&r| used >> r & 1 == 1 && state.valuation[r].is_none())
    }

    fn step(
        &mut self,
        (instance, from): (usize, usize),
        access: Access,
        to: State,
        (span, statement): (&Span, Option<usize>),
    ) -> Result<(), OutOfFuel> {
        self.count_step()?;
        access.writes.iter().try_for_each(|&cell| self.hold(cell))?;
        let to = self.enter(instance, to)?;
        self.automata[instance].steps.push(Step {
            from,
            to,
            access,
            span: span.clone(),
            statement,
        });
        Ok(())
    }

    fn expand(&mut self, instance: usize, from: usize) -> Result<(), OutOfFuel> {
        let (code, state) =
            (self.machine.code(instance), self.automata[instance].states[from].clone());
        let node = &code.flow.nodes[state.node];
        if let Some(register) = self.unchosen(instance, &state) {
            return code.process.registers[register].domain.clone().try_for_each(|value| {
                let mut chosen = state.clone();
                chosen.valuation[register] = Some(value);
                self.step((instance, from), Access::default(), chosen, (&node.span, node.statement))
            });
        }
        for edge in &node.edges {
            let mut executor = self.executor(instance);
            let Operation::Load(register, location) = &edge.operation else {
                for outcome in executor.outcomes(&edge.operation, &state.valuation)? {
                    let to = State { node: edge.to, valuation: outcome.valuation };
                    self.step(
                        (instance, from),
                        outcome.access,
                        to,
                        (&edge.span, Some(edge.statement)),
                    )?;
                }
                continue;
            };
            executor.fuel.burn(1)?;
            if let Some(variable) = executor.variable(location, &state.valuation) {
                let reader = Reader { instance, state: from, register: *register, edge };
                self.fuel.burn(self.values[variable].len())?;
                self.readers[variable].push(reader);
                let values = self.values[variable].iter();
                self.tasks.extend(values.map(|&value| Task::Read(reader, (variable, value))));
            }
        }
        Ok(())
    }

    fn read(&mut self, reader: Reader, cell: Cell) -> Result<(), OutOfFuel> {
        let Reader { instance, state, register, edge } = reader;
        if !self.machine.code(instance).process.registers[register].domain.contains(&cell.1) {
            return Ok(());
        }
        let mut valuation = self.automata[instance].states[state].valuation.clone();
        valuation[register] = Some(cell.1);
        let access = Access { reads: vec![cell], ..Access::default() };
        self.step(
            (instance, state),
            access,
            State { node: edge.to, valuation },
            (&edge.span, Some(edge.statement)),
        )
    }
}
