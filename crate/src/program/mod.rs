//! Concurrent programs: one finite automaton for each process, labelled with instructions on
//! shared variables (the paper's "Syntax").

mod builder;
mod code;
mod formula;
pub(crate) mod game;
mod ids;
pub(crate) mod limits;
mod logic;
mod merge;
#[cfg(test)]
pub(crate) mod random;
mod settings;
pub(crate) mod source;

pub(crate) use builder::{Builder, TooLarge};
pub(crate) use code::{Code, Cut};
pub(crate) use formula::{Conditions, Formula, Often, Part, Test};
pub use game::Game;
pub(crate) use ids::index_type;
pub use ids::{ProcessId, StateId, TransitionId, Value, VariableId};
pub(crate) use logic::Logic;
pub(crate) use merge::{Merging, distinct};
pub use settings::{Fairness, Objective, Semantics, Settings};

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;
use serde::Serialize;

/// A concurrent program, with its targets and the game that its text asks for.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct Program {
    #[serde(rename = "settings")]
    #[cfg_attr(target_arch = "wasm32", tsify(type = "Settings"))]
    pub(crate) game: Game,
    /// The game's objective, if that is a formula.
    #[serde(skip)]
    pub(crate) formula: Option<Formula>,
    /// The data domain: the name of each value.
    pub(crate) values: Vec<String>,
    pub(crate) variables: Vec<Variable>,
    pub(crate) processes: Vec<Process>,
    /// Conjunctions of two or more local states.
    pub(crate) joint_targets: Vec<Vec<LocalState>>,
    #[serde(skip)]
    pub(crate) origin: source::Origin,
}

/// A shared variable.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub(crate) struct Variable {
    pub name: String,
    pub initial: Value,
}

/// A process: a finite transition system labelled with instructions.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub(crate) struct Process {
    pub name: String,
    pub states: Vec<String>,
    pub initial: StateId,
    /// In rising order.
    pub targets: Vec<StateId>,
    pub transitions: Vec<Transition>,
    #[serde(skip)]
    outgoing: Vec<Vec<TransitionId>>,
}

/// An edge of a process.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub(crate) struct Transition {
    pub from: StateId,
    pub to: StateId,
    pub instruction: Instruction,
}

/// The paper's four instructions, and an atomic read-write.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(tag = "op")]
pub(crate) enum Instruction {
    #[serde(rename = "rd")]
    Read { variable: VariableId, value: Value },
    #[serde(rename = "wr")]
    Write { variable: VariableId, value: Value },
    #[serde(rename = "skip")]
    Skip,
    #[serde(rename = "mf")]
    Fence,
    #[serde(rename = "arw")]
    Atomic { variable: VariableId, expected: Value, value: Value },
}

/// A state of one process.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub(crate) struct LocalState {
    pub process: ProcessId,
    pub state: StateId,
}

impl Program {
    /// The game that the program's text asks for.
    pub fn settings(&self) -> Settings {
        self.game.settings()
    }

    /// That game, with the text of its formula if it has one.
    pub fn game(&self) -> &Game {
        &self.game
    }

    /// The same program, asking for another game.
    pub fn with_settings(self, settings: Settings) -> Self {
        let game = self.game.with_settings(settings);
        let formula = self.formula.filter(|_| game.formula().is_some());
        Self { game, formula, origin: self.origin.clone(), ..self }
    }

    /// Its processes, in the order of the text.
    pub fn process_ids(&self) -> impl ExactSizeIterator<Item = ProcessId> + Clone + use<> {
        (0..self.processes.len()).map(ProcessId::new)
    }

    /// Its shared variables, in the order of the text.
    pub fn variable_ids(&self) -> impl ExactSizeIterator<Item = VariableId> + Clone + use<> {
        (0..self.variables.len()).map(VariableId::new)
    }

    /// The process with this name.
    pub fn process(&self, name: &str) -> Option<ProcessId> {
        self.process_ids().find(|&process| self.process_name(process) == name)
    }

    /// The shared variable with this name.
    pub fn variable(&self, name: &str) -> Option<VariableId> {
        self.variable_ids().find(|&variable| self.variable_name(variable) == name)
    }

    /// The name of one of its processes.
    pub fn process_name(&self, process: ProcessId) -> &str {
        &self.processes[process].name
    }

    /// The name of one of its shared variables.
    pub fn variable_name(&self, variable: VariableId) -> &str {
        &self.variables[variable].name
    }

    /// The automata as they are, without the text that another model might read differently.
    pub(crate) fn as_automata(&self) -> Self {
        Self { origin: source::Origin::default(), ..self.clone() }
    }

    /// The automata, where these processes have no transitions.
    pub(crate) fn with_resting(&self, processes: &[ProcessId]) -> Self {
        let mut program = self.as_automata();
        for &process in processes {
            program.processes[process].restrict(&[], &[]);
        }
        program
    }

    /// The automata without any target.
    pub(crate) fn without_targets(&self) -> Self {
        let mut program = self.as_automata();
        program.joint_targets.clear();
        program.processes.iter_mut().for_each(|process| process.targets.clear());
        program
    }

    /// The same program, in which these states are targets too.
    pub(crate) fn with_targets(mut self, targets: &[LocalState]) -> Self {
        for &LocalState { process, state } in targets {
            let targets = &mut self.processes[process].targets;
            *targets = distinct(targets.iter().copied().chain([state]));
        }
        self
    }

    pub(crate) fn initial_memory(&self) -> Vec<Value> {
        self.variables.iter().map(|x| x.initial).collect()
    }

    /// By process, the first one with the very same automaton.
    pub(crate) fn originals(&self) -> Vec<ProcessId> {
        let original = |copy: &Process| {
            let is_same = |p: &Process| {
                (p.initial, p.states.len()) == (copy.initial, copy.states.len())
                    && p.transitions == copy.transitions
            };
            ProcessId::new(self.processes.iter().position(is_same).expect("it is among them"))
        };
        self.processes.iter().map(original).collect()
    }

    /// Each target, local or joint, that does not want one process in two states.
    pub(crate) fn all_targets(&self) -> impl Iterator<Item = Vec<LocalState>> {
        let local = self.process_ids().flat_map(|process| {
            let states = self.processes[process].targets.iter();
            states.map(move |&state| vec![LocalState { process, state }])
        });
        let is_possible = |t: &&Vec<LocalState>| t.is_sorted_by(|a, b| a.process < b.process);
        local.chain(self.joint_targets.iter().filter(is_possible).cloned())
    }

    /// The first target that holds when each process is in `state(process)`.
    pub(crate) fn target_at(
        &self,
        state: impl Fn(ProcessId) -> StateId,
    ) -> Option<Vec<LocalState>> {
        let local = self.process_ids().find(|&p| self.processes[p].is_target(state(p)));
        if let Some(process) = local {
            return Some(vec![LocalState { process, state: state(process) }]);
        }
        let holds = |target: &&Vec<LocalState>| target.iter().all(|l| state(l.process) == l.state);
        self.joint_targets.iter().find(holds).cloned()
    }

    /// Automata that are only a part may have some beyond it.
    pub(crate) fn has_targets(&self) -> bool {
        self.cut().is_some()
            || !self.joint_targets.is_empty()
            || self.processes.iter().any(|p| !p.targets.is_empty())
    }

    /// An instruction as the paper writes it, for sentences: `wr(x, ⊥)`.
    pub(crate) fn show_instruction(&self, instruction: Instruction) -> String {
        instruction.spell(|x| self.variables[x].name.clone(), |d| self.show_value(d).to_owned())
    }

    pub(crate) fn show_value(&self, value: Value) -> &str {
        match self.values[value].as_str() {
            "bot" => "⊥",
            name => name,
        }
    }
}

impl Process {
    /// The transitions that leave `state`, in the order of the text.
    pub fn outgoing(&self, state: StateId) -> impl Iterator<Item = (TransitionId, Transition)> {
        self.outgoing[state].iter().map(|&id| (id, self.transitions[id]))
    }

    /// Gives it one more transition between its states.
    #[cfg(any(test, target_arch = "wasm32"))]
    pub fn add(&mut self, transition: Transition) {
        self.outgoing[transition.from].push(TransitionId::new(self.transitions.len()));
        self.transitions.push(transition);
    }

    /// Makes it follow the `path` from its initial state, through new states, and then take only the
    /// transitions that are `kept`.
    pub fn restrict(&mut self, path: &[TransitionId], kept: &[TransitionId]) {
        let all = std::mem::take(&mut self.transitions);
        self.transitions.extend(kept.iter().map(|&id| all[id]));
        self.initial = path.last().map_or(self.initial, |&id| all[id].to);
        for &id in path.iter().rev() {
            let from = StateId::new(self.states.len());
            self.states.push(format!("opening {}", from.index()));
            self.transitions.push(Transition { from, to: self.initial, ..all[id] });
            self.initial = from;
        }
        self.outgoing = vec![Vec::new(); self.states.len()];
        for (index, transition) in self.transitions.iter().enumerate() {
            self.outgoing[transition.from].push(TransitionId::new(index));
        }
    }

    /// Adds a state without transitions.
    pub fn add_state(&mut self, name: &str) -> StateId {
        self.states.push(name.to_owned());
        self.outgoing.push(Vec::new());
        StateId::new(self.states.len() - 1)
    }

    pub fn add_transition(&mut self, transition: Transition) {
        self.outgoing[transition.from].push(TransitionId::new(self.transitions.len()));
        self.transitions.push(transition);
    }

    pub fn is_target(&self, state: StateId) -> bool {
        self.targets.binary_search(&state).is_ok()
    }

    /// Whether it only writes and skips, so that under `store` nothing it does depends on a buffer.
    pub fn is_deaf(&self) -> bool {
        self.transitions
            .iter()
            .all(|t| matches!(t.instruction, Instruction::Write { .. } | Instruction::Skip))
    }

    /// What it can write, each once, in the order of the text.
    pub fn writes(&self) -> IndexSet<(VariableId, Value), FxBuildHasher> {
        self.transitions.iter().filter_map(|t| t.instruction.writes()).collect()
    }

    /// The values that it tests variables for, each once.
    pub fn reads(&self) -> IndexSet<(VariableId, Value), FxBuildHasher> {
        self.transitions.iter().filter_map(|t| t.instruction.reads()).collect()
    }

    /// The transitions on some path from `start`, whatever the memory holds.
    pub fn transitions_from(&self, start: StateId) -> Vec<Transition> {
        let mut seen = vec![false; self.states.len()];
        seen[start] = true;
        let mut pending = vec![start];
        let mut found = Vec::new();
        while let Some(state) = pending.pop() {
            for (_, transition) in self.outgoing(state) {
                found.push(transition);
                if !std::mem::replace(&mut seen[transition.to], true) {
                    pending.push(transition.to);
                }
            }
        }
        found
    }
}

impl Instruction {
    /// The variable that the instruction tests, and the value that it needs.
    pub fn reads(self) -> Option<(VariableId, Value)> {
        match self {
            Self::Read { variable, value } => Some((variable, value)),
            Self::Atomic { variable, expected, .. } => Some((variable, expected)),
            _ => None,
        }
    }

    /// The variable that the instruction sets, and its new value.
    pub fn writes(self) -> Option<(VariableId, Value)> {
        match self {
            Self::Write { variable, value } | Self::Atomic { variable, value, .. } => {
                Some((variable, value))
            }
            _ => None,
        }
    }

    /// The instruction in `.tso` syntax, with the caller's spelling of variables and values.
    pub fn spell(self, x: impl Fn(VariableId) -> String, d: impl Fn(Value) -> String) -> String {
        match self {
            Self::Read { variable, value } => format!("rd({}, {})", x(variable), d(value)),
            Self::Write { variable, value } => format!("wr({}, {})", x(variable), d(value)),
            Self::Skip => "skip".into(),
            Self::Fence => "mf".into(),
            Self::Atomic { variable, expected, value } => {
                format!("arw({}, {}, {})", x(variable), d(expected), d(value))
            }
        }
    }
}
