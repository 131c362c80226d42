//! The paper's game on views. A process that runs alone can tell only its local state, the value
//! that it reads from each variable, and whether it can pass a fence.

use std::sync::Arc;

use super::{Abstraction, Departure};
use crate::{
    game::{FiniteGame, Machine, Player, Step},
    graph::{Choices, Field, Layout, Moves},
    model::{Configuration, Message, Queue, Rules},
    program::{
        Conditions, Instruction, Process, ProcessId, Program, Settings, StateId, Value, VariableId,
    },
};

pub(super) struct ViewGame {
    program: Arc<Program>,
    settings: Settings,
    process: ProcessId,
    words: usize,
    /// The view ⟨S, V, F⟩.
    state: Field,
    values: Vec<Choices<Value>>,
    fence: Field,
    start: Configuration,
}

impl ViewGame {
    pub fn new(
        program: Arc<Program>,
        settings: Settings,
        process: ProcessId,
        start: &Configuration,
    ) -> Self {
        let automaton = &program.processes[process];
        let rules = Machine::game(&program, settings).rules();
        let mut domains: Vec<_> =
            program.variable_ids().map(|x| vec![seen(rules, start, process, x)]).collect();
        for (x, d) in automaton.transitions.iter().filter_map(|t| t.instruction.writes()) {
            domains[x].push(d);
        }
        let mut layout = Layout::default();
        let state = layout.field(automaton.states.len());
        let fence = layout.field(2);
        let values = domains.into_iter().map(|domain| layout.choices(domain)).collect();
        Self {
            program,
            settings,
            process,
            words: layout.words(),
            state,
            values,
            fence,
            start: start.clone(),
        }
    }

    fn automaton(&self) -> &Process {
        &self.program.processes[self.process]
    }

    fn state(&self, key: &[u64]) -> StateId {
        StateId::new(self.state.get(key))
    }
}

fn seen(rules: Rules<'_>, c: &Configuration, process: ProcessId, x: VariableId) -> Value {
    rules.sees(c, process, x).expect("in a game every variable can be read").0
}

impl Moves for ViewGame {
    fn start(&self) -> Vec<u64> {
        self.pack(&self.start).expect("the domains hold the values seen at the start")
    }

    fn in_target(&self, key: &[u64]) -> bool {
        self.automaton().is_target(self.state(key))
    }

    fn buffers_are_empty(&self, key: &[u64]) -> bool {
        self.fence.get(key) == 1
    }

    fn steps(&self, key: &[u64], player: Player, steps: &mut Vec<Step>) {
        let process = self.process;
        let can_fence = self.buffers_are_empty(key);
        if player == Player::Update {
            // Only emptying the buffer changes the view.
            steps.extend((!can_fence).then_some(Step::Flush(Queue::whole(process))));
            return;
        }
        for (transition, edge) in self.automaton().outgoing(self.state(key)) {
            let enabled = match edge.instruction {
                Instruction::Read { variable, value } => self.values[variable].get(key) == value,
                Instruction::Write { .. } | Instruction::Skip => true,
                Instruction::Fence => can_fence,
                Instruction::Atomic { .. } => {
                    unreachable!("views decide no game with a reachable arw")
                }
            };
            steps.extend(enabled.then_some(Step::Run { process, transition }));
        }
    }

    fn apply(&mut self, key: &mut [u64], step: Step) {
        let Step::Run { transition, .. } = step else { return self.fence.set(key, 1) };
        let edge = self.automaton().transitions[transition];
        self.state.set(key, edge.to.index());
        if let Instruction::Write { variable, value } = edge.instruction {
            self.values[variable].set(key, value);
            self.fence.set(key, 0);
        }
    }
}

impl Abstraction for ViewGame {
    fn machine(&self) -> Machine<'_> {
        Machine::game(&self.program, self.settings)
    }

    fn name(&self, _: Player) -> FiniteGame {
        FiniteGame::View { process: self.process }
    }

    fn process(&self) -> Option<ProcessId> {
        Some(self.process)
    }

    fn title(&self) -> String {
        format!("the view game of {}", self.automaton().name)
    }

    fn favoured(&self) -> Player {
        Player::Process
    }

    fn steps_may_cycle(&self) -> bool {
        false
    }

    /// A view lists no message.
    fn departure(&self, _: &[u64], real: &Configuration, queue: Queue) -> Departure {
        Departure { step: None, count: real.queue(queue).len() }
    }

    /// The other processes stand as at the start. A buffer that is not empty holds the newest
    /// value of each variable that has changed, or else of one that the process writes.
    fn held(&self, _: &[u64]) -> Conditions {
        0
    }

    fn unpack(&self, key: &[u64]) -> (Configuration, Vec<usize>) {
        let mut c = self.start.clone();
        let process = self.process;
        let rules = self.machine().rules();
        c.states[process] = self.state(key);
        let view = self.program.variable_ids().map(|x| (x, self.values[x].get(key)));
        let mut writes: Vec<_> =
            view.clone().filter(|&(x, d)| d != seen(rules, &c, process, x)).collect();
        if writes.is_empty() && !self.buffers_are_empty(key) {
            let written = |access| {
                self.automaton().transitions.iter().any(|t| t.instruction.writes() == Some(access))
            };
            writes.extend(view.clone().find(|&access| written(access)));
        }
        for (x, d) in writes {
            rules.write(&mut c, process, x, d, &mut drop);
        }
        if self.buffers_are_empty(key) {
            rules.drain(&mut c, Queue::whole(process));
        }
        (c, vec![0; rules.queues().len()])
    }

    fn pack(&self, c: &Configuration) -> Option<Vec<u64>> {
        let mut key = vec![0; self.words];
        let rules = self.machine().rules();
        self.state.set(&mut key, c.states[self.process].index());
        // Other processes' messages in a load buffer are no part of this game. They can only
        // disable fences, which takes nothing from a win of the update player.
        let written = |message: &Message| rules.facts().is_own_write(message);
        self.fence
            .set(&mut key, usize::from(!c.buffers[self.process].messages.iter().any(written)));
        for x in self.program.variable_ids() {
            let value = Some(seen(rules, c, self.process, x))
                .filter(|&value| self.values[x].admits(value))?;
            self.values[x].set(&mut key, value);
        }
        Some(key)
    }
}
