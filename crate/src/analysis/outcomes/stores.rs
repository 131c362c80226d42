//! Successors where queues lead to memory, with partial-order reduction.
//!
//! Each process and each queue that holds a message is an *agent*. If no other agent can disturb a
//! set of them before one of them moves, the set is *persistent*, and trying its moves alone loses
//! no ending (Godefroid, "Partial-Order Methods for the Verification of Concurrent Systems").

use super::future::Explorer;
use crate::{
    model::{Arrival, Configuration, Queue, Queues},
    program::{Instruction, ProcessId, TransitionId, VariableId},
};

/// A set of agents: a bit for each process, and above those a bit for each busy queue.
type Agents = u64;

const MOST_AGENTS: usize = Agents::BITS as usize;

#[derive(Clone, Copy)]
enum Action {
    Run(ProcessId, TransitionId),
    Update(Queue),
}

/// A configuration with its agents.
struct Scene<'a> {
    explorer: &'a Explorer<'a>,
    c: &'a Configuration,
    queues: &'a [Queue],
}

/// `queues` is room to work in. Under other models, and with too many agents, every step is tried.
pub(super) fn successors(
    explorer: &Explorer,
    c: Configuration,
    queues: &mut Vec<Queue>,
    out: &mut Vec<Configuration>,
) {
    let rules = explorer.rules;
    queues.clear();
    for process in rules.program.process_ids() {
        queues.extend(rules.busy_queues(&c, process));
    }
    let scene = Scene { explorer, c: &c, queues };
    let processes = c.states.len();
    let reduces =
        rules.facts().arrival == Arrival::Memory && processes + queues.len() <= MOST_AGENTS;
    let persistent = reduces.then(|| scene.persistent_set());
    let moves = |agent: usize| persistent.is_none_or(|set| set >> agent & 1 != 0);

    let make = |mut c, step| {
        match step {
            Action::Run(process, transition) => {
                rules.run(&mut c, process, transition, &mut drop).ok()
            }
            Action::Update(queue) => rules.update(&mut c, queue, &mut drop),
        }
        .expect("the step is enabled");
        c
    };
    // The first step is made last, on `c` itself.
    let mut first = None;
    let mut take = |step| match first {
        None => first = Some(step),
        Some(_) => out.push(make(c.clone(), step)),
    };
    for process in rules.program.process_ids().filter(|process| moves(process.index())) {
        scene.enabled(process).for_each(|transition| take(Action::Run(process, transition)));
    }
    for (_, &queue) in (processes..).zip(&*queues).filter(|&(agent, _)| moves(agent)) {
        take(Action::Update(queue));
    }
    out.extend(first.map(|step| make(c, step)));
}

fn runner(process: ProcessId) -> Agents {
    1 << process.index()
}

impl Scene<'_> {
    /// The first busy queue that is `wanted`, as an agent.
    fn updater(&self, wanted: impl Fn(Queue) -> bool) -> Option<Agents> {
        let index = self.queues.iter().position(|&queue| wanted(queue))?;
        Some(1 << (self.c.states.len() + index))
    }

    fn enabled(&self, process: ProcessId) -> impl Iterator<Item = TransitionId> {
        let rules = self.explorer.rules;
        let outgoing = rules.program.processes[process].outgoing(self.c.states[process]);
        outgoing
            .filter(move |(_, t)| rules.enabled(self.c, process, t.instruction).is_ok())
            .map(|(id, _)| id)
    }

    /// The persistent set with the fewest agents that can move.
    fn persistent_set(&self) -> Agents {
        let mut movable = 0;
        let mut needs = [0; MOST_AGENTS];
        for process in self.explorer.rules.program.process_ids() {
            needs[process.index()] = self.needs_of_runner(process);
            if self.enabled(process).next().is_some() {
                if needs[process.index()] == 0 {
                    return runner(process);
                }
                movable |= runner(process);
            }
        }
        for (agent, &queue) in (self.c.states.len()..).zip(self.queues) {
            movable |= 1 << agent;
            needs[agent] = self.rivals(queue.process, self.c.queue(queue)[0].variable, true);
        }
        let closure = |mut set: Agents| {
            let mut done = 0;
            while set != done {
                let agent = (set ^ done).trailing_zeros();
                done |= 1 << agent;
                set |= needs[agent as usize];
            }
            set & movable
        };
        let rests = std::iter::successors(Some(movable), |rest| Some(rest & rest.wrapping_sub(1)));
        let seeds = rests.take_while(|&rest| rest != 0).map(|rest| 1 << rest.trailing_zeros());
        seeds.map(closure).min_by_key(|set| set.count_ones()).unwrap_or(0)
    }

    /// The agents that must stand still if the next instructions of `process` are to stay as they are.
    fn needs_of_runner(&self, process: ProcessId) -> Agents {
        let rules = self.explorer.rules;
        let awaited = || self.updater(|queue| queue.process == process);
        let mut needs = 0;
        let mut last_read = None;
        for (_, transition) in rules.program.processes[process].outgoing(self.c.states[process]) {
            needs |= match transition.instruction {
                Instruction::Fence => awaited().unwrap_or(0),
                Instruction::Atomic { variable, .. } => {
                    awaited().unwrap_or_else(|| self.rivals(process, variable, true))
                }
                Instruction::Write { variable, .. } if rules.facts().queues == Queues::None => {
                    self.rivals(process, variable, true)
                }
                Instruction::Read { variable, .. }
                    if last_read.replace(variable) != Some(variable) =>
                {
                    self.rivals(process, variable, false)
                }
                _ => 0,
            };
        }
        needs
    }

    /// Agents of other processes whose standing still keeps them from writing `x` in memory, and
    /// from reading it too if `process` is `writing` it.
    fn rivals(&self, process: ProcessId, x: VariableId, writing: bool) -> Agents {
        let mut rivals = 0;
        for other in self.explorer.rules.program.process_ids().filter(|&other| other != process) {
            let future = self.explorer.future(self.c, other);
            let buffered = &self.c.buffers[other].messages;
            if future.writes.contains(x) || buffered.iter().any(|message| message.variable == x) {
                let ahead = self.updater(|queue| queue.process == other && queue.holds(x));
                rivals |= ahead.unwrap_or(runner(other));
            }
            if writing && future.reads.contains(x) {
                rivals |= runner(other);
            }
        }
        rivals
    }
}
