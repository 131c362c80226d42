//! Writes the unfolded processes down as a program.

use std::cmp::Reverse;

use rustc_hash::FxHashMap;

use super::{
    flow::END,
    lower::{Cell, Guard, Lowered},
    machine::{Machine, process_name},
    names::Names,
};
use crate::{
    code::{NodeId, State},
    program::{
        Builder, Instruction, ProcessId, Program, Settings, StateId, TooLarge, Value, VariableId,
        source::{self, Held, Lines, Notation, Point, ProcessSource, Request},
    },
    syntax::{Diagnostic, Span},
    unfold::Automaton,
};

/// The most joint targets into which `forbidden` is multiplied out.
const MOST_TARGETS: usize = 512;

/// A label stands for one state for each valuation there, and a row for every choice among those.
fn has_too_many_targets(machine: &Machine, automata: &[Automaton<i64>]) -> bool {
    let mut states = FxHashMap::<_, usize>::default();
    for (instance, automaton) in automata.iter().enumerate() {
        automaton.states.iter().for_each(|s| *states.entry((instance, s.node)).or_default() += 1);
    }
    let joint = machine.forbidden.iter().filter(|(conjuncts, _)| conjuncts.len() > 1);
    let targets = joint.map(|(conjuncts, _)| {
        conjuncts
            .iter()
            .map(|at| states.get(at).copied().unwrap_or(1))
            .fold(1, usize::saturating_mul)
    });
    targets.fold(0, usize::saturating_add) > MOST_TARGETS.max(machine.forbidden.len())
}

/// The bytes of all names of states together.
const MOST_NAME_BYTES: usize = 32 << 20;

/// What a variable declared `*` holds until its value is chosen. Nobody can read it.
const UNCHOSEN: &str = "bot";

pub(super) struct Emitter<'a> {
    pub machine: &'a Machine<'a>,
    guard: &'a Guard,
    pub builder: Builder,
    values: FxHashMap<i64, Value>,
    /// By instance and observed node, the states that stand for it.
    pub observed: FxHashMap<(usize, NodeId), Vec<StateId>>,
    /// Whether each observed node gets one more state, into which all of its own may step.
    pub gather: bool,
    /// Whether an objective names registers, which states then show without needing them.
    is_watched: bool,
    pub sources: Vec<ProcessSource>,
}

/// The program, and whether `forbidden` took states of its own.
pub(super) fn emit(
    text: &str,
    request: &Request,
    machine: &Machine,
    guard: &Guard,
    automata: &[Automaton<i64>],
) -> Result<(Program, bool), Diagnostic> {
    let at = |span: &Span| {
        let span = span.clone();
        move |limit: TooLarge| Diagnostic::error(span, limit.to_string())
    };
    let gather = has_too_many_targets(machine, automata);
    let mut emitter = Emitter {
        machine,
        guard,
        builder: Builder::default(),
        values: FxHashMap::default(),
        observed: FxHashMap::default(),
        gather,
        is_watched: !request.watched.is_empty(),
        sources: Vec::new(),
    };
    let first = &machine.code(0).process.span;
    emitter.variables().map_err(at(first))?;

    let lines = Lines::of(text);
    let mut bytes = 0;
    let names: Vec<_> = machine.codes.iter().map(|code| Names::of(code, &lines)).collect();
    for (instance, automaton) in automata.iter().enumerate() {
        let names = &names[machine.system.processes[instance].flow];
        let span = &machine.code(instance).process.span;
        let mut states = Vec::new();
        for name in automaton.states.iter().map(|state| names.state(state)) {
            bytes += name.len();
            if bytes > MOST_NAME_BYTES {
                let limit = format!("more than {} MB, which is the limit", MOST_NAME_BYTES >> 20);
                return Err(Diagnostic::error(
                    span.clone(),
                    format!("the states' names take {limit}"),
                ));
            }
            states.push(name);
        }
        let process = emitter.process(instance, automaton, &states).map_err(at(span))?;
        emitter.observe(process, automaton, &states, names).map_err(at(span))?;
    }
    emitter.chooser().map_err(at(first))?;
    for (conjuncts, span) in &machine.forbidden {
        emitter.forbid(conjuncts).map_err(at(span))?;
    }
    let program = emitter.builder.finish(Settings::default());
    Ok((program.read_from(text, request, emitter.sources, None), gather))
}

/// With a point for each node.
fn source(machine: &Machine, instance: usize) -> ProcessSource {
    let code = machine.code(instance);
    let mut source = ProcessSource::new(Notation::Rmm);
    source.extent = vec![code.process.extent.clone()];
    source.statements.clone_from(&code.process.statements);
    source.locals = code.process.registers.iter().map(|r| r.name[1..].to_owned()).collect();
    let nodes = machine.nodes(instance);
    source.points =
        nodes.iter().map(|n| Point { statement: n.statement, ..Point::default() }).collect();
    source.points[END].labels.push(source::END.to_owned());
    for (label, &node) in &code.places.labels {
        if nodes[node].is_stop() {
            source.points[node].labels.push(label.clone());
        }
    }
    source
}

fn shown(state: &State<i64>, point: usize) -> source::State {
    let locals = state.values.iter().map(|&(local, value)| (local, Held::Number(value)));
    source::State { point, locals: locals.collect() }
}

impl Emitter<'_> {
    fn value(&mut self, value: i64) -> Result<Value, TooLarge> {
        if let Some(&known) = self.values.get(&value) {
            return Ok(known);
        }
        let new = self.builder.value(&value.to_string())?;
        self.values.insert(value, new);
        Ok(new)
    }

    fn variables(&mut self) -> Result<(), TooLarge> {
        let declared = self.machine.variables.iter().map(|(name, x)| (name.clone(), x.initial));
        for (name, initial) in
            declared.chain(self.guard.variables().into_iter().map(|x| (x, Some(0))))
        {
            let initial = match initial {
                Some(value) => self.value(value)?,
                None => self.builder.value(UNCHOSEN)?,
            };
            self.builder.variable(&name, initial)?;
        }
        Ok(())
    }

    fn instruction(&mut self, lowered: Lowered) -> Result<Instruction, TooLarge> {
        let id = |cell: Cell| VariableId::new(cell.0);
        Ok(match lowered {
            Lowered::Skip => Instruction::Skip,
            Lowered::Fence => Instruction::Fence,
            Lowered::Read(cell) => {
                Instruction::Read { variable: id(cell), value: self.value(cell.1)? }
            }
            Lowered::Write(cell) => {
                Instruction::Write { variable: id(cell), value: self.value(cell.1)? }
            }
            Lowered::Atomic(cell, new) => Instruction::Atomic {
                variable: id(cell),
                expected: self.value(cell.1)?,
                value: self.value(new)?,
            },
        })
    }

    /// Steps come in the order of the text, whatever the order in which they were found, so copies
    /// are equal. The states within a step of several instructions are `name+1`, `name+2` and so on.
    fn process(
        &mut self,
        instance: usize,
        automaton: &Automaton<i64>,
        names: &[String],
    ) -> Result<ProcessId, TooLarge> {
        let process = self.builder.process(&process_name(instance), &names[0])?;
        let starts = &self.machine.code(instance).places.nodes;
        let states = &automaton.states;
        // A register without a value comes before one with any.
        let order = |state: &State<i64>| {
            (state.node, state.values.iter().map(|&(r, d)| (Reverse(r), d)).collect::<Vec<_>>())
        };
        let order: Vec<_> = states.iter().map(order).collect();
        let mut steps: Vec<_> = automaton.steps.iter().collect();
        steps.sort_by_key(|step| {
            let statement = self.machine.span(instance, step).start;
            (
                starts[states[step.from].node].start,
                &order[step.from],
                statement,
                &step.access,
                &order[step.to],
            )
        });
        let mut source = source(self.machine, instance);
        source.note_state(StateId::new(0), || shown(&states[0], states[0].node));
        let mut within = vec![0; states.len()];
        // By state of the process, the one of `automaton` that it is or follows, and by how far.
        let mut origins = FxHashMap::default();
        for step in steps {
            let mut from = self.builder.state(process, &names[step.from])?;
            source.note_state(from, || shown(&states[step.from], states[step.from].node));
            origins.insert(from, (step.from, 0));
            let mut instructions = self.guard.lower(instance, &step.access).into_iter();
            while let Some(lowered) = instructions.next() {
                let to = if instructions.len() == 0 {
                    self.builder.state(process, &names[step.to])?
                } else {
                    within[step.from] += 1;
                    self.builder
                        .state(process, &format!("{}+{}", names[step.from], within[step.from]))?
                };
                let instruction = self.instruction(lowered)?;
                let id = self.builder.transition(process, from, to, instruction)?;
                source.note_transition(id, step.statement);
                if instructions.len() == 0 {
                    origins.insert(to, (step.to, 0));
                    source.note_state(to, || shown(&states[step.to], states[step.to].node));
                    if let Some(statement) = step.statement.filter(|_| step.access.is_buffered()) {
                        source.note_write(id, statement);
                    }
                } else {
                    origins.insert(to, (step.from, within[step.from]));
                    source.points.push(Point {
                        statement: step.statement,
                        begun: true,
                        ..Point::default()
                    });
                    let point = source.points.len() - 1;
                    source.note_state(to, || shown(&states[step.from], point));
                }
                from = to;
            }
        }
        if self.is_watched {
            let system = &self.machine.system;
            let plain = automaton.plain_states(&system.flows[system.processes[instance].flow]);
            let number = |state| {
                let (origin, within) = origins[&StateId::new(state)];
                plain[origin] + plain.len() * within
            };
            source.plain_states = (0..origins.len()).map(number).collect();
        }
        self.sources.push(source);
        Ok(process)
    }

    /// One more process gives each variable that was declared `*` a value, unless it has one by then.
    fn chooser(&mut self) -> Result<(), TooLarge> {
        let variables = self.machine.variables.values().enumerate();
        let open: Vec<_> = variables.filter(|(_, declared)| declared.initial.is_none()).collect();
        if open.is_empty() {
            return Ok(());
        }
        let process = self.builder.process("Init", "choose")?;
        let state = StateId::new(0);
        let expected = self.builder.value(UNCHOSEN)?;
        for (variable, declared) in open {
            for value in declared.domain.clone() {
                let variable = VariableId::new(variable);
                let value = self.value(value)?;
                let choice = Instruction::Atomic { variable, expected, value };
                self.builder.transition(process, state, state, choice)?;
            }
        }
        Ok(())
    }
}
