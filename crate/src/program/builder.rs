//! The one way to make a [`Program`]: it numbers names and keeps to the [`limits`].

use std::fmt;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::{
    Instruction, LocalState, Process, ProcessId, Program, Settings, StateId, Transition,
    TransitionId, Value, Variable, VariableId, limits, source::Origin,
};

type Set<T> = IndexSet<T, FxBuildHasher>;

/// A program would pass one of the [`limits`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct TooLarge {
    what: &'static str,
    limit: usize,
}

impl fmt::Display for TooLarge {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "the program has more than {} {}, which is the limit", self.limit, self.what)
    }
}

fn within(count: usize, limit: usize, what: &'static str) -> Result<(), TooLarge> {
    if count <= limit { Ok(()) } else { Err(TooLarge { what, limit }) }
}

/// Each name gets the next index when it is first mentioned, and keeps it in the program.
#[derive(Default)]
pub(crate) struct Builder {
    values: Set<String>,
    variables: Set<String>,
    initial_memory: Vec<Value>,
    processes: Vec<Draft>,
    joint_targets: Set<Vec<LocalState>>,
    states: usize,
    transitions: usize,
    conjuncts: usize,
}

#[derive(Default)]
struct Draft {
    name: String,
    states: Set<String>,
    targets: Vec<StateId>,
    transitions: Set<Transition>,
}

/// The index of `name`, and whether it is new.
fn number(names: &mut Set<String>, name: &str) -> (usize, bool) {
    match names.get_index_of(name) {
        Some(index) => (index, false),
        None => names.insert_full(name.to_owned()),
    }
}

impl Builder {
    pub fn value(&mut self, name: &str) -> Result<Value, TooLarge> {
        let (index, _) = number(&mut self.values, name);
        within(index + 1, limits::VALUES, "values")?;
        Ok(Value::new(index))
    }

    /// Declares a variable. A second declaration changes nothing.
    pub fn variable(&mut self, name: &str, initial: Value) -> Result<VariableId, TooLarge> {
        let (index, new) = number(&mut self.variables, name);
        within(index + 1, limits::VARIABLES, "variables")?;
        if new {
            self.initial_memory.push(initial);
        }
        Ok(VariableId::new(index))
    }

    pub fn find_variable(&self, name: &str) -> Option<VariableId> {
        self.variables.get_index_of(name).map(VariableId::new)
    }

    /// Adds a process, whose name the caller keeps distinct. Its initial state gets index 0.
    pub fn process(&mut self, name: &str, initial: &str) -> Result<ProcessId, TooLarge> {
        within(self.processes.len() + 1, limits::PROCESSES, "processes")?;
        let process = ProcessId::new(self.processes.len());
        self.processes.push(Draft { name: name.to_owned(), ..Draft::default() });
        self.state(process, initial)?;
        Ok(process)
    }

    pub fn state(&mut self, process: ProcessId, name: &str) -> Result<StateId, TooLarge> {
        let (index, new) = number(&mut self.processes[process].states, name);
        self.states += usize::from(new);
        within(self.states, limits::STATES, "states")?;
        Ok(StateId::new(index))
    }

    pub fn find_state(&self, process: ProcessId, name: &str) -> Option<StateId> {
        self.processes[process].states.get_index_of(name).map(StateId::new)
    }

    /// Adds a transition. Transitions form a set, so a repeated one keeps its first index.
    pub fn transition(
        &mut self,
        process: ProcessId,
        from: StateId,
        to: StateId,
        instruction: Instruction,
    ) -> Result<TransitionId, TooLarge> {
        let (index, new) =
            self.processes[process].transitions.insert_full(Transition { from, to, instruction });
        self.transitions += usize::from(new);
        within(self.transitions, limits::TRANSITIONS, "transitions")?;
        Ok(TransitionId::new(index))
    }

    pub fn target(&mut self, process: ProcessId, state: StateId) {
        self.processes[process].targets.push(state);
    }

    /// Adds a conjunction of one or more local states. A conjunction of one is a local target.
    pub fn joint_target(&mut self, mut conjuncts: Vec<LocalState>) -> Result<(), TooLarge> {
        assert!(!conjuncts.is_empty(), "a target names at least one state");
        conjuncts.sort_unstable();
        conjuncts.dedup();
        if let [only] = conjuncts[..] {
            self.target(only.process, only.state);
            return Ok(());
        }
        self.conjuncts += conjuncts.len();
        self.joint_targets.insert(conjuncts);
        within(self.conjuncts, limits::CONJUNCTS, "states in joint targets")
    }

    pub fn finish(self, settings: Settings) -> Program {
        let variables = self.variables.into_iter().zip(self.initial_memory);
        Program {
            game: settings.into(),
            formula: None,
            values: self.values.into_iter().collect(),
            variables: variables.map(|(name, initial)| Variable { name, initial }).collect(),
            processes: self.processes.into_iter().map(Draft::finish).collect(),
            joint_targets: self.joint_targets.into_iter().collect(),
            origin: Origin::default(),
        }
    }
}

impl Draft {
    fn finish(mut self) -> Process {
        self.targets.sort_unstable();
        self.targets.dedup();
        let mut outgoing = vec![Vec::new(); self.states.len()];
        for (index, transition) in self.transitions.iter().enumerate() {
            outgoing[transition.from].push(TransitionId::new(index));
        }
        Process {
            name: self.name,
            states: self.states.into_iter().collect(),
            initial: StateId::new(0),
            targets: self.targets,
            transitions: self.transitions.into_iter().collect(),
            outgoing,
        }
    }
}
