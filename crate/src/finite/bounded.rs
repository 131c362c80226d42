//! The games weak(k) and strong(k). Reads and emptiness are exact on summaries of buffers, so the
//! process player has her real moves. Only the update player's power over a tail differs.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{
    Model, quiet,
    summary::{Change, Summaries, Summary},
    visible::Blur,
};
use crate::{
    game::{FiniteGame, Player, Step},
    graph::{Choices, Field, Layout},
    model::{Buffer, Configuration, Message},
    program::{Instruction, LocalState, ProcessId, Program, Semantics, StateId, Value, VariableId},
};

pub(super) struct BoundedGame {
    program: Arc<Program>,
    load: bool,
    strong: bool,
    processes: Vec<Part>,
    /// Empty under `load`, where memory holds the newest value that any buffer has been sent.
    memory: Vec<Choices<Value>>,
    /// The joint targets by their first state.
    joint_targets: FxHashMap<LocalState, Vec<usize>>,
    start: Vec<u64>,
}

/// One process's part of a key.
struct Part {
    state: Field,
    buffer: Field,
    summaries: Summaries,
    /// In a thrifty game, by transition.
    noise: Option<Vec<usize>>,
}

impl BoundedGame {
    pub fn new(
        program: Arc<Program>,
        semantics: Semantics,
        game: &FiniteGame,
        start: &Configuration,
    ) -> Self {
        let (strong, bounds) = (matches!(game, FiniteGame::Strong { .. }), game.bounds());
        let load = semantics == Semantics::Load;
        // What each process can send, or has sent.
        let sends = |p: ProcessId| -> FxHashSet<(VariableId, Value)> {
            let held = start.buffers[p].messages.iter().map(|m| (m.variable, m.value));
            held.chain(program.processes[p].writes()).collect()
        };
        let sends: Vec<_> = program.process_ids().map(sends).collect();
        let all_sends: FxHashSet<_> = sends.iter().flatten().copied().collect();
        let mut domains: Vec<_> = start.memory.iter().map(|&value| vec![value]).collect();
        all_sends.iter().for_each(|&(x, d)| domains[x].push(d));

        let mut layout = Layout::default();
        let deliveries = if load {
            domains.iter().fold(1usize, |n, domain| n.saturating_mul(domain.len()))
        } else {
            1
        };
        let part = |p: ProcessId| {
            let messages = sends[p].len() + if load { all_sends.len() } else { 0 };
            let longest = bounds[p.index()].max(start.buffers[p].messages.len());
            Part {
                state: layout.field(program.processes[p].states.len()),
                buffer: layout.field(
                    most_summaries(messages, longest)
                        .saturating_mul(deliveries)
                        .saturating_mul(if game.is_blurred() { 2 } else { 1 })
                        .min(u32::MAX as usize),
                ),
                noise: game.is_thrifty().then(|| quiet::noise(&program.processes[p])),
                summaries: if game.saturated().contains(&p) {
                    Summaries::saturated(program.processes[p].writes())
                } else {
                    let blur =
                        game.is_blurred().then(|| Blur::new(&program, &program.processes[p]));
                    Summaries::new(strong, bounds[p.index()], blur, start.buffers[p].clone())
                },
            }
        };
        let processes: Vec<_> = program.process_ids().map(part).collect();
        let memory: Vec<_> =
            domains.into_iter().filter(|_| !load).map(|domain| layout.choices(domain)).collect();

        let mut key = vec![0; layout.words()];
        processes
            .iter()
            .zip(&start.states)
            .for_each(|(part, state)| part.state.set(&mut key, state.index()));
        memory.iter().zip(&start.memory).for_each(|(field, &value)| field.set(&mut key, value));
        let mut joint_targets = FxHashMap::<_, Vec<_>>::default();
        for (index, target) in program.joint_targets.iter().enumerate() {
            joint_targets.entry(target[0]).or_default().push(index);
        }
        Self { program, load, strong, processes, memory, joint_targets, start: key }
    }

    fn state(&self, key: &[u64], process: ProcessId) -> StateId {
        StateId::new(self.processes[process].state.get(key))
    }

    fn summary(&self, key: &[u64], process: ProcessId) -> &Summary {
        let part = &self.processes[process];
        part.summaries.get(part.buffer.get(key))
    }

    fn sees(&self, key: &[u64], buffer: &Buffer, x: VariableId) -> Value {
        match buffer.messages.iter().rfind(|m| m.variable == x && m.own == self.load) {
            Some(own_write) => own_write.value,
            None if self.load => buffer.delivered[x],
            None => self.memory[x].get(key),
        }
    }

    #[inline]
    fn change(&mut self, key: &mut [u64], process: ProcessId, change: Change) {
        let part = &mut self.processes[process];
        let next = part.summaries.after(part.buffer.get(key), change);
        part.buffer.set(key, next);
    }

    /// Under `load`, every process but the writer gets a plain message.
    fn propagate(
        &mut self,
        key: &mut [u64],
        writer: ProcessId,
        variable: VariableId,
        value: Value,
    ) {
        for other in self.program.process_ids().filter(|&other| other != writer) {
            self.change(key, other, Change::Append(Message { variable, value, own: false }));
        }
    }

    fn run(&mut self, key: &mut [u64], process: ProcessId, instruction: Instruction) {
        match instruction {
            Instruction::Write { variable, value } => {
                self.change(
                    key,
                    process,
                    Change::Append(Message { variable, value, own: self.load }),
                );
                if self.load {
                    self.propagate(key, process, variable, value);
                }
            }
            Instruction::Atomic { variable, value, .. } if self.load => {
                self.change(key, process, Change::See(variable, value));
                self.propagate(key, process, variable, value);
            }
            Instruction::Atomic { variable, value, .. } => self.memory[variable].set(key, value),
            Instruction::Read { .. } | Instruction::Skip | Instruction::Fence => {}
        }
    }
}

/// At least the number of prefixes of up to `longest` messages, times the number of tails.
fn most_summaries(messages: usize, longest: usize) -> usize {
    let prefixes =
        (0..longest).fold(1usize, |shorter, _| shorter.saturating_mul(messages).saturating_add(1));
    let tails = (1..=messages)
        .fold(1usize, |fewer, distinct| fewer.saturating_mul(distinct).saturating_add(1));
    prefixes.saturating_mul(tails)
}

impl Model for BoundedGame {
    fn start(&self) -> Vec<u64> {
        self.start.clone()
    }

    fn in_target(&self, key: &[u64]) -> bool {
        let holds = |&target: &usize| {
            self.program.joint_targets[target].iter().all(|l| self.state(key, l.process) == l.state)
        };
        self.program.process_ids().any(|process| {
            let state = self.state(key, process);
            self.program.processes[process].is_target(state)
                || self
                    .joint_targets
                    .get(&LocalState { process, state })
                    .is_some_and(|targets| targets.iter().any(holds))
        })
    }

    fn buffers_are_empty(&self, key: &[u64]) -> bool {
        self.program.process_ids().all(|process| self.summary(key, process).is_empty())
    }

    fn steps(&self, key: &[u64], player: Player, steps: &mut Vec<Step>) {
        for process in self.program.process_ids() {
            let summary @ Summary { buffer, prefix, .. } = self.summary(key, process);
            let empty = summary.is_empty();
            if player == Player::Process {
                let outgoing = self.program.processes[process].outgoing(self.state(key, process));
                let enabled = outgoing.filter(|(_, edge)| {
                    let waits = !empty
                        && matches!(
                            edge.instruction,
                            Instruction::Fence | Instruction::Atomic { .. }
                        );
                    !waits
                        && edge
                            .instruction
                            .reads()
                            .is_none_or(|(x, d)| self.sees(key, buffer, x) == d)
                });
                let run = |(transition, _)| Step::Run { process, transition };
                match &self.processes[process].noise {
                    Some(noise) => steps.extend(enabled.min_by_key(|&(id, _)| noise[id]).map(run)),
                    None => steps.extend(enabled.map(run)),
                }
            } else if *prefix > 0 {
                steps.push(Step::Update { process });
            } else if summary.has_tail() && self.strong {
                steps.extend(
                    (!self.processes[process].summaries.saturated)
                        .then_some(Step::Update { process }),
                );
                steps.extend(
                    (0..buffer.messages.len() as u32).map(|index| Step::Keep { process, index }),
                );
            } else if summary.has_tail() {
                steps.push(Step::Flush { process });
            } else if summary.idle {
                steps.push(Step::Update { process });
            }
        }
    }

    fn apply(&mut self, key: &mut [u64], step: Step) {
        let (process, change) = match step {
            Step::Run { process, transition } => {
                let edge = self.program.processes[process].transitions[transition];
                self.processes[process].state.set(key, edge.to.index());
                return self.run(key, process, edge.instruction);
            }
            Step::Pass => return,
            Step::Update { process } => (process, Change::Update),
            Step::Flush { process } => (process, Change::Flush),
            Step::Keep { process, index } => (process, Change::Keep(index)),
        };
        if !self.load {
            for message in self.summary(key, process).effects(change) {
                self.memory[message.variable].set(key, message.value);
            }
        }
        self.change(key, process, change);
    }

    fn unpack(&self, key: &[u64]) -> (Configuration, Vec<usize>) {
        let ids = self.program.process_ids();
        let (buffers, exact) = ids.clone().map(|p| self.summary(key, p).unpack()).unzip();
        let value = |x: VariableId| {
            if !self.load {
                return self.memory[x].get(key);
            }
            // Any buffer tells the newest value, but a blurred one only if its process tests for it.
            // If none does, any value that nobody tests for will do.
            let newest = |p: ProcessId| self.summary(key, p).newest(x);
            let tells = |p: ProcessId, d| {
                self.processes[p].summaries.blur.as_ref().is_none_or(|blur| blur.is_tested(x, d))
            };
            let untested = || {
                (0..self.program.values.len())
                    .map(Value::new)
                    .find(|&d| !ids.clone().any(|p| tells(p, d)))
            };
            ids.clone()
                .find(|&p| tells(p, newest(p)))
                .map(newest)
                .or_else(untested)
                .unwrap_or_default()
        };
        let memory = self.program.variable_ids().map(value).collect();
        let states = ids.map(|p| self.state(key, p)).collect();
        (Configuration { states, buffers, memory }, exact)
    }

    fn visible(&self, process: ProcessId, buffer: &Buffer) -> Option<Vec<Option<Message>>> {
        Some(self.processes[process].summaries.blur.as_ref()?.visible(buffer))
    }

    fn overflowed(&self) -> Vec<bool> {
        self.processes.iter().map(|part| part.summaries.overflowed).collect()
    }

    fn bytes(&self) -> usize {
        self.processes.iter().map(|part| part.summaries.bytes()).sum()
    }
}
