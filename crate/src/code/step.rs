//! Running one process: one edge at a time, and through the work on registers that follows it.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use super::{
    form::{
        Cell, Edge, Halt, Kind, Language, Node, NodeId, Operation, Pace, Register, System, Term,
        Valuation,
    },
    live::{self, Liveness},
    state::{Access, State},
};

/// The work allowed for one attempt, in units of about one small allocation.
pub(crate) const FUEL: usize = 7_000_000;
/// The rounds of a loop without instructions after which even [`Pace::Free`] takes a turn.
const LONGEST_LOOP: usize = 4096;

/// Why the interpreter has stopped, and the statement that is to blame.
pub(crate) struct Failure {
    pub process: usize,
    pub statement: Option<usize>,
    pub cause: Cause,
}

pub(crate) enum Cause {
    /// The language has no meaning for what the statement does.
    Refused(String),
    /// The statement gives this cell or register ever new values.
    Counts(Counter),
    /// There are too many states, or too much work, without any one counter.
    TooLarge,
}

#[derive(Clone, Copy)]
pub(crate) enum Counter {
    Cell(Cell),
    Register(Register),
}

/// A process between two edges.
pub(super) struct Position<V> {
    pub node: NodeId,
    pub valuation: Vec<Option<V>>,
}

/// How far an edge gets.
pub(super) enum Outcome<V> {
    Blocked,
    /// After these reads, it loads from this cell.
    Waits(Cell, Vec<(Cell, V)>),
    Done(Position<V>, Access<V>),
}

/// The operation that a process is about to run.
struct Due<'a, L: Language> {
    process: usize,
    edge: &'a Edge<L>,
    /// Among the operations of `edge`.
    index: usize,
    valuation: &'a Valuation<L::Value>,
}

/// What one operation does, beside adding to the access.
enum Effect<V> {
    Passes,
    Sets(Register, V),
    Waits(Cell),
    Blocked,
    Fails(NodeId),
}

/// The interpreter.
pub(crate) struct Stepper<'a, L: Language> {
    pub system: &'a System<L>,
    /// By flow.
    liveness: Vec<Liveness>,
    /// Whether no run is known to stray, so that a step that would is simply disabled.
    pub lenient: bool,
    pub fuel: usize,
    /// Every value that was computed so far.
    computed: FxHashSet<L::Value>,
    /// By process and statement, how many of them it was the first to compute, and for what.
    pub novelties: BTreeMap<(usize, usize), (usize, Counter)>,
}

impl<'a, L: Language> Stepper<'a, L> {
    /// If `blind`, states leave out the registers that only a condition looks at.
    pub fn new(system: &'a System<L>, blind: bool) -> Self {
        Self {
            system,
            liveness: system.flows.iter().map(|flow| Liveness::of(flow, blind)).collect(),
            lenient: false,
            fuel: FUEL,
            computed: FxHashSet::default(),
            novelties: BTreeMap::new(),
        }
    }

    pub fn nodes(&self, process: usize) -> &'a [Node<L>] {
        self.system.nodes(process)
    }

    fn liveness(&self, process: usize) -> &Liveness {
        &self.liveness[self.system.processes[process].flow]
    }

    /// How many different values were computed so far.
    pub fn values(&self) -> usize {
        self.computed.len()
    }

    pub fn too_large(&self, process: usize, node: NodeId) -> Failure {
        Failure { process, statement: self.nodes(process)[node].statement, cause: Cause::TooLarge }
    }

    /// Counts work that is done for `process` at `node`.
    pub fn burn(&mut self, amount: usize, process: usize, node: NodeId) -> Result<(), Failure> {
        self.fuel = self.fuel.checked_sub(amount).ok_or_else(|| self.too_large(process, node))?;
        Ok(())
    }

    pub(super) fn state(&self, process: usize, at: &Position<L::Value>) -> State<L::Value> {
        let live = live::members(self.liveness(process).live[at.node]);
        let values = live.filter_map(|register| Some((register, at.valuation[register]?)));
        State { node: at.node, values: values.collect() }
    }

    pub(super) fn position(&self, process: usize, state: &State<L::Value>) -> Position<L::Value> {
        let mut valuation = vec![None; self.system.processes[process].registers.len()];
        state.values.iter().for_each(|&(register, value)| valuation[register] = Some(value));
        Position { node: state.node, valuation }
    }

    /// A register without a value, which the next edge is the first to need.
    pub(super) fn unchosen(&self, process: usize, at: &Position<L::Value>) -> Option<Register> {
        let mut used = live::members(self.liveness(process).used[at.node]);
        used.find(|&register| at.valuation[register].is_none())
    }

    /// Runs `edge` from `state`, with `reads` as the answers to its first loads.
    pub(super) fn run(
        &mut self,
        process: usize,
        state: &State<L::Value>,
        edge: &Edge<L>,
        reads: Vec<(Cell, L::Value)>,
    ) -> Result<Outcome<L::Value>, Failure> {
        let nodes = self.nodes(process);
        let cost = self.liveness(process).cost[state.node] / nodes[state.node].edges.len();
        self.burn(1 + cost + reads.len() * reads.len() / 16, process, state.node)?;
        let mut valuation = self.position(process, state).valuation;
        let mut access = Access { reads, writes: Vec::new(), fenced: edge.kind == Kind::Fenced };
        for index in 0..edge.operations.len() {
            let due = Due { process, edge, index, valuation: &valuation };
            match self.effect(due, &mut access)? {
                Effect::Passes => {}
                Effect::Sets(register, value) => valuation[register] = Some(value),
                Effect::Waits(cell) => return Ok(Outcome::Waits(cell, access.reads)),
                Effect::Blocked => return Ok(Outcome::Blocked),
                Effect::Fails(node) => {
                    return Ok(Outcome::Done(Position { node, valuation }, access));
                }
            }
        }
        Ok(Outcome::Done(Position { node: edge.to, valuation }, access))
    }

    /// The state in which the process next has a choice, runs an instruction, or is observed.
    /// `looped` tells whether it has just jumped back.
    pub(super) fn settle(
        &mut self,
        process: usize,
        mut at: Position<L::Value>,
        mut looped: bool,
    ) -> Result<State<L::Value>, Failure> {
        let mut seen = FxHashSet::default();
        for edges in 0.. {
            self.burn(self.liveness(process).cost[at.node], process, at.node)?;
            if L::PACE == Pace::Edges(edges)
                || self.nodes(process)[at.node].is_stop()
                || self.unchosen(process, &at).is_some()
            {
                break;
            }
            let Some((to, set)) = self.only_way_on(process, &at)? else { break };
            let stops = to <= at.node
                && match L::PACE {
                    Pace::Edges(_) => false,
                    Pace::OneLoop => std::mem::replace(&mut looped, true),
                    Pace::Free => {
                        self.burn(2, process, at.node)?;
                        !seen.insert(self.state(process, &at)) || seen.len() > LONGEST_LOOP
                    }
                };
            if stops {
                break;
            }
            if let Some((register, value)) = set {
                at.valuation[register] = Some(value);
            }
            at.node = to;
        }
        let state = self.state(process, &at);
        self.burn(state.values.len() / 2, process, at.node)?;
        Ok(state)
    }

    /// Where the one enabled edge of a node with only local edges leads, if there is just one.
    pub(super) fn only_way_on(
        &mut self,
        process: usize,
        at: &Position<L::Value>,
    ) -> Result<Option<WayOn<L::Value>>, Failure> {
        let mut found = None;
        for edge in &self.nodes(process)[at.node].edges {
            let effect = match edge.operations[..] {
                [] => Effect::Passes,
                _ => {
                    let due = Due { process, edge, index: 0, valuation: &at.valuation };
                    self.effect(due, &mut Access::default())?
                }
            };
            let way = match effect {
                Effect::Blocked => continue,
                // Both edges of a test fail alike.
                Effect::Fails(node) if matches!(found, Some((to, _)) if to == node) => continue,
                Effect::Fails(node) => (node, None),
                Effect::Sets(register, value) => (edge.to, Some((register, value))),
                Effect::Passes | Effect::Waits(_) => (edge.to, None),
            };
            if found.replace(way).is_some() {
                return Ok(None);
            }
        }
        Ok(found)
    }

    fn effect(
        &mut self,
        due: Due<L>,
        access: &mut Access<L::Value>,
    ) -> Result<Effect<L::Value>, Failure> {
        let Due { process, edge, .. } = due;
        match self.apply(due, access) {
            Ok(Effect::Sets(register, value))
                if !self.system.language.admits(process, register, value) =>
            {
                Ok(Effect::Blocked)
            }
            Ok(effect) => Ok(effect),
            Err(Halt::Blocked) => Ok(Effect::Blocked),
            Err(Halt::Stray(_)) if self.lenient => Ok(Effect::Blocked),
            Err(Halt::Fails(node)) => Ok(Effect::Fails(node)),
            Err(Halt::Stray(why) | Halt::Refused(why)) => Err(Failure {
                process,
                statement: Some(edge.statement),
                cause: Cause::Refused(why),
            }),
        }
    }

    fn apply(
        &mut self,
        Due { process, edge, index, valuation }: Due<L>,
        access: &mut Access<L::Value>,
    ) -> Result<Effect<L::Value>, Halt> {
        let language = &self.system.language;
        let placed = |location, value| {
            let cell = language.cell(process, location, valuation)?;
            let value = language.value(value, valuation)?;
            Ok((cell, language.kept(cell, location, valuation, value)?))
        };
        Ok(match &edge.operations[index] {
            Operation::Assign(register, value) => {
                if !value.is_checked() && !self.is_needed(process, edge, index, *register) {
                    return Ok(Effect::Passes);
                }
                let value = language.value(value, valuation)?;
                self.note(process, edge, Counter::Register(*register), value);
                Effect::Sets(*register, value)
            }
            Operation::Assume(condition) if language.holds(condition, valuation)? => Effect::Passes,
            Operation::Assume(_) => Effect::Blocked,
            Operation::Load(register, location) => {
                let cell = language.cell(process, location, valuation)?;
                access.known(cell).map_or(Effect::Waits(cell), |v| Effect::Sets(*register, v))
            }
            Operation::Expect(location, value) => {
                let (cell, value) = placed(location, value)?;
                match access.known(cell) {
                    Some(known) if known != value => return Ok(Effect::Blocked),
                    Some(_) => {}
                    None => access.reads.push((cell, value)),
                }
                Effect::Passes
            }
            Operation::Write(location, value) => {
                let (cell, value) = placed(location, value)?;
                self.note(process, edge, Counter::Cell(cell), value);
                access.writes.retain(|earlier| earlier.0 != cell);
                access.writes.push((cell, value));
                Effect::Passes
            }
        })
    }

    /// Whether `register` is live after the operation of `edge` with this index.
    pub fn is_needed(
        &self,
        process: usize,
        edge: &Edge<L>,
        index: usize,
        register: Register,
    ) -> bool {
        let after = self.liveness(process).live[edge.to];
        live::has(live::before(&edge.operations[index + 1..], after), register)
    }

    fn note(&mut self, process: usize, edge: &Edge<L>, counter: Counter, value: L::Value) {
        if self.computed.insert(value) {
            let novelty = self.novelties.entry((process, edge.statement)).or_insert((0, counter));
            *novelty = (novelty.0 + 1, counter);
        }
    }
}

/// The next node, and the register that is set on the way.
type WayOn<V> = (NodeId, Option<(Register, V)>);
