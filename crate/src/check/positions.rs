//! The finite games, stated on ordinary configurations. A summarised buffer is a short real buffer
//! that reads the same, so the rules of the memory model apply to it as they are.

use std::ops::Range;

use super::{
    parts,
    visible::{Shape, Visible, is_placeholder, settle},
};
use crate::{
    game::{End, FiniteGame, Machine, Player, Step},
    model::{Arrival, Configuration, Message, Queue},
    program::{Conditions, ProcessId},
};

/// A position of a finite game.
#[derive(Clone)]
pub(super) struct Point {
    pub configuration: Configuration,
    /// By queue.
    shapes: Vec<Shape>,
    pub turn: Player,
    pub held: Conditions,
}

pub(super) struct Game<'a> {
    pub machine: Machine<'a>,
    game: &'a FiniteGame,
    /// A view has its whole buffer for a queue, under any model.
    queues: Vec<Queue>,
    visible: Option<Visible<'a>>,
}

impl Point {
    pub fn copy_from(&mut self, other: &Self) {
        self.configuration.copy_from(&other.configuration);
        self.shapes.clone_from(&other.shapes);
        self.turn = other.turn;
        self.held = other.held;
    }

    /// By queue, the length of its exact prefix.
    pub fn prefixes(&self) -> impl Iterator<Item = usize> {
        self.shapes.iter().map(|shape| shape.prefix)
    }

    /// Writes bytes that are equal for equal points only.
    pub fn encode(&self, bytes: &mut Vec<u8>) {
        let mut put = |mut number: usize| {
            while number >= 0x80 {
                bytes.push(number as u8 | 0x80);
                number >>= 7;
            }
            bytes.push(number as u8);
        };
        let Configuration { states, buffers, memory } = &self.configuration;
        put(2 * self.held as usize + usize::from(self.turn == Player::Update));
        memory.iter().for_each(|value| put(value.index()));
        for shape in &self.shapes {
            put(2 * shape.prefix + usize::from(shape.idle));
            shape.parts.iter().chain(&[0]).for_each(|&length| put(length));
        }
        for (state, buffer) in states.iter().zip(buffers) {
            put(state.index());
            put(buffer.messages.len());
            buffer.delivered.iter().for_each(|value| put(value.index()));
            for message in &buffer.messages {
                put(2 * message.variable.index() + usize::from(message.own));
                put(message.value.index());
            }
        }
    }
}

impl<'a> Game<'a> {
    pub fn new(machine: Machine<'a>, game: &'a FiniteGame) -> Self {
        let queues = game.process().map_or(machine.rules().queues(), |p| vec![Queue::whole(p)]);
        let visible = game.on_visible_messages().then(|| Visible::new(machine.program));
        Self { machine, game, queues, visible }
    }

    fn saturated(&self) -> &[ProcessId] {
        self.game.bounds().map_or(&[], |bounds| &bounds.saturated)
    }

    pub fn start(&self) -> Point {
        let rules = self.machine.rules();
        let mut configuration = rules.initial();
        for &process in self.saturated() {
            for (x, d) in self.machine.program.processes[process].writes() {
                rules.write(&mut configuration, process, x, d, &mut drop);
            }
        }
        let shapes = vec![Shape::default(); self.queues.len()];
        let held = self.machine.held_after(0, &configuration);
        Point { shapes, configuration, turn: Player::Process, held }
    }

    /// The moves at `point`, or else how the play ends there.
    pub fn steps(&self, point: &Point, steps: &mut Vec<Step>) -> Option<End> {
        let c = &point.configuration;
        steps.clear();
        if self.machine.in_target(c) {
            return Some(End::Target);
        }
        if point.turn == Player::Process {
            let plays = |process| self.game.process().is_none_or(|alone| alone == process);
            let enabled =
                self.machine.rules().enabled_transitions(c).filter(|&(process, _)| plays(process));
            steps.extend(enabled.map(|(process, transition)| Step::Run { process, transition }));
            return steps
                .is_empty()
                .then(|| End::of_deadlock(self.machine.settings, c.buffers_are_empty()));
        }
        steps.push(Step::Pass);
        for (&queue, shape) in self.queues.iter().zip(&point.shapes) {
            let length = shape.parts.first().copied().unwrap_or(c.queue(queue).len());
            let length = u16::try_from(length).unwrap_or(u16::MAX);
            match self.game {
                _ if c.queue(queue).is_empty() => {}
                _ if shape.prefix > 0 || self.only_idle(c, queue) => {
                    steps.push(Step::Update(queue))
                }
                FiniteGame::View { .. } | FiniteGame::Weak(_) | FiniteGame::Stretches(_) => {
                    steps.push(Step::Flush(queue))
                }
                FiniteGame::Strong(_) | FiniteGame::Backlogs(_) => {
                    let saturated = self.saturated().contains(&queue.process);
                    steps.extend((!saturated).then_some(Step::Update(queue)));
                    steps.extend((0..length).map(|index| Step::Keep { queue, index }));
                }
            }
        }
        None
    }

    /// Makes one of the moves of [`Self::steps`].
    pub fn apply(&self, point: &mut Point, step: Step) {
        let rules = self.machine.rules();
        let c = &mut point.configuration;
        match step {
            Step::Run { process, transition } => {
                let mut lengths: Vec<_> = self.queues.iter().map(|&q| c.queue(q).len()).collect();
                rules.run(c, process, transition, &mut drop).expect("the move is enabled");
                point.held = self.machine.held_after(point.held, c);
                self.game.resting().iter().for_each(|&p| c.buffers[p].messages.clear());
                if let Some(visible) = &self.visible {
                    visible.absorb(c, &mut point.shapes, &mut lengths);
                }
                self.summarise(point, &lengths);
                point.turn = Player::Update;
            }
            Step::Pass => point.turn = Player::Process,
            Step::Update(queue) => {
                let shape = &mut point.shapes[self.queues.partition_point(|&q| q < queue)];
                shape.idle &= !self.only_idle(c, queue);
                match shape.parts.first_mut() {
                    Some(length) if shape.prefix == 0 => *length -= 1,
                    _ => shape.prefix = shape.prefix.saturating_sub(1),
                }
                shape.parts.retain(|&length| length > 0);
                rules.update(c, queue, &mut drop);
            }
            Step::Flush(queue) => {
                let parts = &mut point.shapes[self.queues.partition_point(|&q| q < queue)].parts;
                let count = if parts.is_empty() { c.queue(queue).len() } else { parts.remove(0) };
                for _ in 0..count {
                    rules.update(c, queue, &mut drop);
                }
            }
            Step::Keep { queue, index } => {
                // The real queue may start with an earlier copy of any message of its tail.
                let first = c.range(queue).start;
                let messages = &mut c.buffers[queue.process].messages;
                messages.insert(first, messages[first + usize::from(index)]);
                rules.update(c, queue, &mut drop);
            }
        }
        if self.visible.is_some() {
            let strong = matches!(self.game, FiniteGame::Strong(_) | FiniteGame::Backlogs(_));
            for (buffer, shape) in point.configuration.buffers.iter_mut().zip(&mut point.shapes) {
                settle(buffer, shape, strong);
            }
        }
    }

    fn only_idle(&self, c: &Configuration, queue: Queue) -> bool {
        self.visible.is_some() && c.queue(queue).first().is_some_and(is_placeholder)
    }

    /// Brings the queues back into finite form after an instruction, which adds at most one message
    /// to the `lengths` that they had.
    fn summarise(&self, point: &mut Point, lengths: &[usize]) {
        let c = &mut point.configuration;
        if let Some(process) = self.game.process() {
            return self.forget_all_but_the_view(c, process);
        }
        for ((&queue, shape), &before) in self.queues.iter().zip(&mut point.shapes).zip(lengths) {
            let range = c.range(queue);
            if before == shape.prefix && range.len() <= self.game.prefix()[queue.process.index()] {
                shape.prefix = range.len();
            } else if range.len() > before {
                let tail = range.start + shape.prefix..range.end;
                self.absorb(&mut c.buffers[queue.process].messages, tail, &mut shape.parts);
            }
        }
    }

    /// Summarises the `tail` among `messages`, whose last message is new.
    fn absorb(&self, messages: &mut Vec<Message>, tail: Range<usize>, lengths: &mut Vec<usize>) {
        let new = messages[tail.end - 1];
        let older = tail.start..tail.end - 1;
        let add = match self.game {
            FiniteGame::Stretches(_) => parts::add_to_stretches,
            FiniteGame::Backlogs(_) => parts::add_behind_the_backlog,
            FiniteGame::Strong(_) => {
                return messages.extract_if(older, |older| *older == new).for_each(drop);
            }
            FiniteGame::Weak(_) | FiniteGame::View { .. } => {
                let gone = messages.extract_if(older, |m| parts::is_overwritten(m, &new)).count();
                return messages[tail.start..tail.end - gone].sort_by_key(|m| m.variable);
            }
        };
        let mut parts = parts::split(&messages[older], lengths);
        add(&mut parts, new);
        *lengths = parts.iter().map(Vec::len).collect();
        messages.splice(tail, parts.into_iter().flatten());
    }

    /// Empties all buffers, which the process cannot see. If its own was not empty, one message
    /// that changes nothing keeps its fences disabled.
    fn forget_all_but_the_view(&self, c: &mut Configuration, process: ProcessId) {
        let rules = self.machine.rules();
        let pending = !c.buffers[process].messages.is_empty();
        self.machine.program.process_ids().for_each(|p| rules.drain(c, Queue::whole(p)));
        if let Some(variable) = self.machine.program.variable_ids().next().filter(|_| pending) {
            let own = rules.facts().arrival == Arrival::Process;
            c.buffers[process].messages.push(Message { variable, value: c.memory[variable], own });
        }
    }
}
