//! Writes the unfolded processes down as a program, and notes where each part stands in the text.

use indexmap::IndexSet;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{arithmetic::Arithmetic, ast, lower::graph::Graph, member::Automata, shared::Shared};
use crate::{
    code::{Node, NodeId, State},
    program::{
        Builder, Instruction, Process, ProcessId, StateId, TooLarge, Value,
        source::{self, Held, Lines, Notation, Point, ProcessSource},
    },
    unfold::Automaton,
};

pub struct Emitter<'a> {
    pub builder: Builder,
    /// By value of the program, the number that it stands for.
    pub numbers: Vec<i64>,
    shared: &'a Shared<'a>,
    lines: Lines,
}

impl<'a> Emitter<'a> {
    pub fn new(shared: &'a Shared<'a>) -> Result<Self, TooLarge> {
        let lines = Lines::of(shared.scope.text);
        let mut emitter = Self { builder: Builder::default(), numbers: Vec::new(), shared, lines };
        for cell in &shared.cells {
            let initial = emitter.value(cell.initial)?;
            emitter.builder.variable(&cell.name.text, initial)?;
        }
        Ok(emitter)
    }

    fn value(&mut self, value: i64) -> Result<Value, TooLarge> {
        let id = self.builder.value(&self.shared.spell(value))?;
        if id.index() == self.numbers.len() {
            self.numbers.push(value);
        }
        Ok(id)
    }

    /// An automaton stays as it is written. Its states and transitions keep their indices.
    pub fn automaton(&mut self, written: &Process, automata: &Automata) -> Result<(), TooLarge> {
        let process = self.builder.process(&written.name, &written.states[0])?;
        written.states.iter().try_for_each(|state| self.builder.state(process, state).map(drop))?;
        written.targets.iter().for_each(|&state| self.builder.target(process, state));
        for transition in &written.transitions {
            let mut instruction = transition.instruction;
            if let Instruction::Atomic { expected, .. } = &mut instruction {
                *expected = self.value(automata.values[*expected])?;
            }
            if let Instruction::Read { value, .. }
            | Instruction::Write { value, .. }
            | Instruction::Atomic { value, .. } = &mut instruction
            {
                *value = self.value(automata.values[*value])?;
            }
            self.builder.transition(process, transition.from, transition.to, instruction)?;
        }
        Ok(())
    }

    /// The states of `automaton` keep their indices. Those after a fault are targets.
    pub fn code(
        &mut self,
        name: &str,
        written: &ast::Process,
        graph: &Graph,
        nodes: &[Node<Arithmetic>],
        automaton: &Automaton<i64>,
    ) -> Result<ProcessSource, TooLarge> {
        let mut source = self.source(written, graph, nodes, &automaton.states);
        let names = self.node_names(&source, graph, &automaton.states);
        let mut process = ProcessId::default();
        for (index, State { node, values }) in automaton.states.iter().enumerate() {
            let values = values
                .iter()
                .map(|&(r, d)| format!("{}={}", graph.registers[r].0, self.shared.spell(d)));
            let values = values.collect::<Vec<_>>().join(",");
            let state = if values.is_empty() {
                names[node].clone()
            } else {
                format!("{}[{values}]", names[node])
            };
            if index == 0 {
                process = self.builder.process(name, &state)?;
            }
            let state = self.builder.state(process, &state)?;
            if source.points[*node].fault.is_some() {
                self.builder.target(process, state);
            }
        }
        for step in &automaton.steps {
            let instruction = step.access.instruction(|value| self.value(value))?;
            let id = self.builder.transition(
                process,
                StateId::new(step.from),
                StateId::new(step.to),
                instruction,
            )?;
            source.note_transition(id, step.statement);
            if let Some(statement) = step.statement.filter(|_| step.access.is_buffered()) {
                source.note_write(id, statement);
            }
        }
        Ok(source)
    }

    /// With a point for each node, and without transitions.
    fn source(
        &self,
        written: &ast::Process,
        graph: &Graph,
        nodes: &[Node<Arithmetic>],
        states: &[State<i64>],
    ) -> ProcessSource {
        let mut source = ProcessSource::new(Notation::Code);
        source.extent = vec![written.extent.clone()];
        source.statements.clone_from(&written.statements);
        for (node, &Node { statement, .. }) in nodes.iter().enumerate() {
            let begun = graph.begun.get(node) == Some(&true);
            source.points.push(Point { statement, begun, ..Point::default() });
        }
        for (label, &node) in &graph.labels {
            source.points[node].labels.push(label.clone());
        }
        for ((_, fault), &node) in &graph.faults {
            source.points[node].fault = Some(fault.sentence.clone());
        }
        let declared =
            graph.registers.iter().map(|(name, _)| name).filter(|name| !name.starts_with('$'));
        let mut locals: IndexSet<_> = declared.cloned().collect();
        for State { node, values } in states {
            let local = |&(register, value): &(usize, i64)| {
                let held =
                    source.points[*node].statement.and_then(|s| graph.held.get(&(s, register)));
                let name = held.map_or_else(
                    || graph.registers[register].0.clone(),
                    |text| format!("read {text}"),
                );
                let spelt = self.shared.spell(value);
                (locals.insert_full(name).0, spelt.parse().map_or(Held::Name(spelt), Held::Number))
            };
            source
                .states
                .push(source::State { point: *node, locals: values.iter().map(local).collect() });
        }
        source.locals = locals.into_iter().collect();
        source
    }

    /// For each node with a state: its label, or else its line, as in `line7`, `line7_2` and `line7_assert`.
    fn node_names(
        &self,
        source: &ProcessSource,
        graph: &Graph,
        states: &[State<i64>],
    ) -> FxHashMap<NodeId, String> {
        let mut nodes: Vec<_> = states.iter().map(|state| state.node).collect();
        nodes.sort_unstable();
        nodes.dedup();
        let faults: FxHashMap<_, _> =
            graph.faults.iter().map(|((_, f), &node)| (node, f.word)).collect();
        let mut taken: FxHashSet<_> = graph.labels.keys().cloned().collect();
        let mut uses = FxHashMap::<_, usize>::default();
        let name = |node: NodeId| {
            let point = &source.points[node];
            // A label in quotes could be mistaken for another state's name.
            if let Some(label) = point.labels.iter().find(|label| !label.contains('[')) {
                return (node, label.clone());
            }
            let start =
                point.statement.map_or(0, |statement| source.statements[statement].span.start);
            let line = self.lines.line(start);
            let stem = match faults.get(&node) {
                Some(word) => format!("line{line}_{word}"),
                None if node < graph.begun.len() => format!("line{line}"),
                // The one node that the lowering has not made.
                None => "beyond".to_owned(),
            };
            let count = uses.entry(stem.clone()).or_default();
            loop {
                *count += 1;
                let name = if *count == 1 { stem.clone() } else { format!("{stem}_{count}") };
                if taken.insert(name.clone()) {
                    return (node, name);
                }
            }
        };
        nodes.into_iter().map(name).collect()
    }
}
