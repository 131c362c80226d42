//! The games on summarised queues, under any model and with any kind of tail.

use std::{marker::PhantomData, ops::Range, sync::Arc};

use rustc_hash::FxHashMap;

use super::{
    Abstraction, Departure, ON_VISIBLE_MESSAGES,
    strong::Strong,
    summary::{Change, Summaries, Summary, Tail},
    visible::Visible,
    weak::Weak,
};
use crate::{
    game::{Bounds, FiniteGame, Machine, Player, Position, Step},
    graph::{Choices, Field, Layout, Moves},
    model::{
        Arrival, Buffer, Configuration, Effects, Message, Model, Queue, Queues, Sight, conclude,
        premise,
    },
    program::{Conditions, LocalState, ProcessId, Program, Settings, StateId, Value, VariableId},
};

pub(super) struct BoundedGame<M> {
    model: PhantomData<M>,
    program: Arc<Program>,
    settings: Settings,
    bounds: Bounds,
    tail: &'static dyn Tail,
    processes: Vec<ProcessPart>,
    queues: Vec<QueuePart>,
    /// Empty where messages arrive at processes, since each queue then tells what memory holds.
    memory: Vec<Choices<Value>>,
    /// The joint targets by their first state.
    joint_targets: FxHashMap<LocalState, Vec<usize>>,
    /// Under a formula, the conditions that have held, and those that it asks this of.
    held: Option<(Field, Conditions)>,
    start: Vec<u64>,
}

/// One process's part of a key.
struct ProcessPart {
    state: Field,
    queues: Range<usize>,
    rests: bool,
}

/// One queue's part of a key.
struct QueuePart {
    queue: Queue,
    summary: Field,
    summaries: Summaries,
}

impl<M: Model> BoundedGame<M> {
    const DELIVERS: bool = matches!(M::FACTS.arrival, Arrival::Process);

    pub fn new(
        program: Arc<Program>,
        settings: Settings,
        bounds: &Bounds,
        tail: &'static dyn Tail,
        position: &Position,
    ) -> Self {
        let start = &position.configuration;
        let mut domains: Vec<_> = start.memory.iter().map(|&value| vec![value]).collect();
        for (process, buffer) in program.processes.iter().zip(&start.buffers) {
            let held = buffer.messages.iter().map(|m| (m.variable, m.value));
            held.chain(process.writes()).for_each(|(x, d)| domains[x].push(d));
        }

        let mut layout = Layout::default();
        let mut processes = Vec::new();
        let mut queues = Vec::new();
        let all_queues = Machine::game(&program, settings).rules().queues();
        for process in program.process_ids() {
            let automaton = &program.processes[process];
            let first = queues.len();
            let state = layout.field(automaton.states.len());
            for &queue in all_queues.iter().filter(|queue| queue.process == process) {
                let summaries = first_summaries(&program, bounds, tail, start, queue);
                let most = Self::most_summaries(&program, bounds, &domains, start, queue);
                let count = if tail.has_parts() { u32::MAX as usize } else { most };
                queues.push(QueuePart { queue, summary: layout.field(count), summaries });
            }
            let rests = bounds.resting.contains(&process);
            processes.push(ProcessPart { state, queues: first..queues.len(), rests });
        }
        domains.retain(|_| !Self::DELIVERS);
        let memory: Vec<_> = domains.into_iter().map(|domain| layout.choices(domain)).collect();

        let remembered = Machine::game(&program, settings).formula().map(|f| f.remembered());
        let held = remembered.map(|remembered| (layout.field(remembered as usize + 1), remembered));

        let mut key = vec![0; layout.words()];
        held.iter().for_each(|(field, _)| field.set(&mut key, position.held as usize));
        for (part, state) in processes.iter().zip(&start.states) {
            part.state.set(&mut key, state.index());
        }
        memory.iter().zip(&start.memory).for_each(|(field, &value)| field.set(&mut key, value));
        let mut joint_targets = FxHashMap::<_, Vec<_>>::default();
        for (index, target) in program.joint_targets.iter().enumerate() {
            joint_targets.entry(target[0]).or_default().push(index);
        }
        Self {
            model: PhantomData,
            program,
            settings,
            bounds: bounds.clone(),
            tail,
            processes,
            queues,
            memory,
            joint_targets,
            held,
            start: key,
        }
    }

    /// At least the number of summaries of `queue`, or else more than memory could hold.
    fn most_summaries(
        program: &Program,
        bounds: &Bounds,
        domains: &[Vec<Value>],
        start: &Configuration,
        queue: Queue,
    ) -> usize {
        let held = start.queue(queue).len();
        let writes = program.processes[queue.process].writes();
        let mut messages = held + writes.iter().filter(|&&(x, _)| queue.holds(x)).count();
        let mut deliveries = 1usize;
        if Self::DELIVERS {
            messages += domains.iter().map(|domain| domain.len() - 1).sum::<usize>();
            let idle = 1 + usize::from(bounds.visible_messages);
            deliveries = domains.iter().fold(idle, |n, domain| n.saturating_mul(domain.len()));
        }
        let prefixes = (0..bounds.prefix[queue.process].max(held))
            .fold(1usize, |shorter, _| shorter.saturating_mul(messages).saturating_add(1));
        let tails = (1..=messages)
            .fold(1usize, |fewer, distinct| fewer.saturating_mul(distinct).saturating_add(1));
        prefixes.saturating_mul(tails).saturating_mul(deliveries).min(u32::MAX as usize)
    }

    #[inline]
    fn state(&self, key: &[u64], process: ProcessId) -> StateId {
        StateId::new(self.processes[process].state.get(key))
    }

    /// The place of a queue in `queues`, unless the process never writes its variable.
    #[inline]
    fn place(&self, queue: Queue) -> Option<usize> {
        match M::FACTS.queues {
            Queues::PerProcess => Some(queue.process.index()),
            _ => self.processes[queue.process]
                .queues
                .clone()
                .find(|&q| self.queues[q].queue == queue),
        }
    }

    #[inline]
    fn summary(&self, key: &[u64], place: usize) -> &Summary {
        let part = &self.queues[place];
        part.summaries.get(part.summary.get(key))
    }

    #[inline]
    fn change(&mut self, key: &mut [u64], queue: Queue, change: Change) {
        let place = self.place(queue).expect("only a queue that exists is changed");
        if !Self::DELIVERS && !matches!(change, Change::Append(_)) {
            for message in self.summary(key, place).effects(change) {
                self.memory[message.variable].set(key, message.value);
            }
        }
        let part = &mut self.queues[place];
        let next = part.summaries.after(part.summary.get(key), change);
        part.summary.set(key, next);
    }

    #[inline]
    fn remember(&self, key: &mut [u64]) {
        if let (Some((field, remembered)), Some(formula)) = (self.held, &self.program.formula) {
            let held = field.get(key) as Conditions;
            let new = formula.holding(remembered & !held, &self.program, |p| self.state(key, p));
            field.set(key, (held | new) as usize);
        }
    }

    fn runs(&self, key: &[u64], process: ProcessId, steps: &mut Vec<Step>) {
        let reader = Reader { game: self, key, process };
        let outgoing = self.program.processes[process].outgoing(self.state(key, process));
        let enabled = outgoing.filter(|(_, edge)| premise::<M>(&reader, edge.instruction).is_ok());
        steps.extend(enabled.map(|(transition, _)| Step::Run { process, transition }));
    }

    /// Any queue tells the newest value of `x`, but on visible messages only if its process tests
    /// for that value. If none does, any value that nobody tests for will do.
    fn newest_sent(&self, key: &[u64], x: VariableId) -> Value {
        let tells = |part: &QueuePart, d| {
            !self.processes[part.queue.process].rests
                && part.summaries.visible.as_ref().is_none_or(|visible| visible.is_tested(x, d))
        };
        let told = self.queues.iter().enumerate().find_map(|(place, part)| {
            Some(self.summary(key, place).newest(x)).filter(|&d| tells(part, d))
        });
        let mut values = (0..self.program.values.len()).map(Value::new);
        told.or_else(|| values.find(|&d| !self.queues.iter().any(|part| tells(part, d))))
            .unwrap_or_default()
    }
}

fn first_summaries(
    program: &Program,
    bounds: &Bounds,
    tail: &'static dyn Tail,
    start: &Configuration,
    queue: Queue,
) -> Summaries {
    let automaton = &program.processes[queue.process];
    if bounds.saturated.contains(&queue.process) {
        let writes = automaton.writes().into_iter().filter(|&(x, _)| queue.holds(x));
        let messages = writes.map(|(x, d)| Message::plain(x, d)).collect();
        let all = Summary { messages, saturated: true, ..Summary::default() };
        return Summaries::new(tail, 0, None, all);
    }
    let visible = bounds.visible_messages.then(|| Visible::new(program, automaton));
    let real = Buffer {
        messages: start.queue(queue).to_vec(),
        delivered: start.buffers[queue.process].delivered.clone(),
    };
    let summary = Summary::exact(real, visible.as_ref());
    Summaries::new(tail, bounds.prefix[queue.process], visible, summary)
}

struct Reader<'a, M> {
    game: &'a BoundedGame<M>,
    key: &'a [u64],
    process: ProcessId,
}

impl<M: Model> Reader<'_, M> {
    #[inline]
    fn summary(&self, x: VariableId) -> Option<&Summary> {
        Some(self.game.summary(self.key, self.game.place(M::FACTS.queue(self.process, x))?))
    }
}

impl<M: Model> Sight for Reader<'_, M> {
    #[inline]
    fn memory(&self, x: VariableId) -> Value {
        match self.summary(x).filter(|_| BoundedGame::<M>::DELIVERS) {
            Some(summary) => summary.newest(x),
            None => self.game.memory[x].get(self.key),
        }
    }

    #[inline]
    fn delivered(&self, x: VariableId) -> Value {
        self.summary(x).expect("values are delivered from a queue").delivered[x]
    }

    #[inline]
    fn messages(&self, x: VariableId) -> &[Message] {
        self.summary(x).map_or(&[], |summary| &summary.messages)
    }

    #[inline]
    fn is_drained(&self) -> bool {
        let mut places = self.game.processes[self.process].queues.clone();
        places.all(|place| self.game.summary(self.key, place).is_empty())
    }
}

struct Writer<'a, M> {
    game: &'a mut BoundedGame<M>,
    key: &'a mut [u64],
    process: ProcessId,
}

impl<M: Model> Effects for Writer<'_, M> {
    #[inline]
    fn store(&mut self, x: VariableId, d: Value) {
        if !BoundedGame::<M>::DELIVERS {
            self.game.memory[x].set(self.key, d);
        }
    }

    #[inline]
    fn deliver(&mut self, x: VariableId, d: Value) {
        self.game.change(self.key, M::FACTS.queue(self.process, x), Change::Deliver(x, d));
    }

    #[inline]
    fn append(&mut self, message: Message) {
        let queue = M::FACTS.queue(self.process, message.variable);
        self.game.change(self.key, queue, Change::Append(message));
    }

    #[inline]
    fn send(&mut self, message: Message) {
        for other in self.game.program.process_ids().filter(|&other| other != self.process) {
            if !self.game.processes[other].rests {
                let queue = M::FACTS.queue(other, message.variable);
                self.game.change(self.key, queue, Change::Append(message));
            }
        }
    }
}

impl<M: Model> Moves for BoundedGame<M> {
    fn start(&self) -> Vec<u64> {
        self.start.clone()
    }

    fn in_target(&self, key: &[u64]) -> bool {
        let holds = |&target: &usize| {
            self.program.joint_targets[target].iter().all(|l| self.state(key, l.process) == l.state)
        };
        self.held.is_none()
            && self.program.process_ids().any(|process| {
                let state = self.state(key, process);
                self.program.processes[process].is_target(state)
                    || self
                        .joint_targets
                        .get(&LocalState { process, state })
                        .is_some_and(|targets| targets.iter().any(holds))
            })
    }

    fn buffers_are_empty(&self, key: &[u64]) -> bool {
        (0..self.queues.len()).all(|place| self.summary(key, place).is_empty())
    }

    fn steps(&self, key: &[u64], player: Player, steps: &mut Vec<Step>) {
        if player == Player::Process {
            return self.program.process_ids().for_each(|process| self.runs(key, process, steps));
        }
        for (place, part) in self.queues.iter().enumerate() {
            let summary = self.summary(key, place);
            if summary.prefix == 0 && summary.has_tail() {
                self.tail.steps(summary, part.queue, steps);
            } else if !summary.is_empty() {
                steps.push(Step::Update(part.queue));
            }
        }
    }

    fn apply(&mut self, key: &mut [u64], step: Step) {
        match step {
            Step::Run { process, transition } => {
                let edge = self.program.processes[process].transitions[transition];
                self.processes[process].state.set(key, edge.to.index());
                conclude::<M>(&mut Writer { game: self, key, process }, edge.instruction);
                self.remember(key);
            }
            Step::Pass => {}
            Step::Update(queue) => self.change(key, queue, Change::Update),
            Step::Flush(queue) => self.change(key, queue, Change::Flush),
            Step::Keep { queue, index } => self.change(key, queue, Change::Keep(index)),
        }
    }

    fn bytes(&self) -> usize {
        self.queues.iter().map(|part| part.summaries.bytes()).sum()
    }
}

impl<M: Model> Abstraction for BoundedGame<M> {
    fn machine(&self) -> Machine<'_> {
        Machine::game(&self.program, self.settings)
    }

    /// The other player wins only where no tail was used, and then the game is of every kind at once.
    fn name(&self, winner: Player) -> FiniteGame {
        let tail: &dyn Tail = match winner {
            _ if winner == self.tail.favoured() => self.tail,
            Player::Update => &Weak,
            Player::Process => &Strong,
        };
        let mut bounds = self.bounds.clone();
        bounds.saturated.retain(|_| winner == Player::Process);
        bounds.laws &= winner == Player::Process;
        tail.name(bounds)
    }

    /// `weak(2)`, or with a bound for each process `strong(6, 2, *)`, where `*` marks saturation
    /// and `–` a process that rests.
    fn title(&self) -> String {
        let mut bounds: Vec<_> = self.bounds.prefix.iter().map(usize::to_string).collect();
        self.bounds.saturated.iter().for_each(|&process| bounds[process] = "*".to_owned());
        self.bounds.resting.iter().for_each(|&process| bounds[process] = "–".to_owned());
        if bounds.iter().all(|k| *k == bounds[0]) {
            bounds.truncate(1);
        }
        let note = if self.bounds.visible_messages { ON_VISIBLE_MESSAGES } else { "" };
        let laws = if self.bounds.laws { " with the laws of real queues" } else { "" };
        format!("{}({}){note}{laws}", self.tail.word(), bounds.join(", "))
    }

    fn favoured(&self) -> Player {
        self.tail.favoured()
    }

    fn steps_may_cycle(&self) -> bool {
        self.favoured() == Player::Process
    }

    fn unpack(&self, key: &[u64]) -> (Configuration, Vec<usize>) {
        let mut buffers = vec![Buffer::default(); self.processes.len()];
        let unpack = |(place, part): (usize, &QueuePart)| {
            self.summary(key, place).unpack(&mut buffers[part.queue.process])
        };
        let exact = self.queues.iter().enumerate().map(unpack).collect();
        let value =
            |x| if Self::DELIVERS { self.newest_sent(key, x) } else { self.memory[x].get(key) };
        let memory = self.program.variable_ids().map(value).collect();
        let states = self.program.process_ids().map(|p| self.state(key, p)).collect();
        (Configuration { states, buffers, memory }, exact)
    }

    fn held(&self, key: &[u64]) -> Conditions {
        self.held.map_or(0, |(field, _)| field.get(key) as Conditions)
    }

    fn departure(&self, key: &[u64], real: &Configuration, queue: Queue) -> Departure {
        let Some(place) = self.place(queue).filter(|_| !self.processes[queue.process].rests) else {
            return Departure { step: None, count: real.queue(queue).len() };
        };
        let listed = match &self.queues[place].summaries.visible {
            Some(visible) => visible.messages(&real.buffers[queue.process]),
            None => real.queue(queue).iter().copied().map(Some).collect(),
        };
        let summary = self.summary(key, place);
        match listed.iter().take_while(|message| message.is_none()).count() {
            0 if summary.prefix > 0 => Departure { step: Some(Step::Update(queue)), count: 1 },
            0 => self.tail.departure(summary, queue, &listed),
            count => Departure { step: None, count },
        }
    }

    fn overflowed(&self) -> Vec<bool> {
        let any = |part: &ProcessPart| {
            self.queues[part.queues.clone()].iter().any(|queue| queue.summaries.overflowed)
        };
        self.processes.iter().map(any).collect()
    }

    fn is_exact(&self) -> bool {
        // Under eventual fairness, the update player gets credit for the messages that are hidden.
        let credited = self.bounds.visible_messages && self.settings.fairness.is_eventual();
        !credited && self.bounds.resting.is_empty() && !self.overflowed().contains(&true)
    }
}
