//! The finite games, stated on ordinary configurations. A summarised buffer is a short real buffer
//! that reads the same, so the rules of the memory model apply to it as they are.

use super::visible::{Blur, Shape, is_placeholder, settle};
use crate::{
    game::{End, FiniteGame, Machine, Player, Step},
    model::{Configuration, Message},
    program::{ProcessId, Semantics},
};

/// A position of a finite game.
#[derive(Clone)]
pub(super) struct Point {
    pub configuration: Configuration,
    shapes: Vec<Shape>,
    pub turn: Player,
}

#[derive(Clone, Copy)]
pub(super) struct Game<'a> {
    pub machine: Machine<'a>,
    pub game: &'a FiniteGame,
    pub blur: Option<&'a Blur<'a>>,
}

impl Point {
    pub fn copy_from(&mut self, other: &Self) {
        self.configuration.copy_from(&other.configuration);
        self.shapes.clone_from(&other.shapes);
        self.turn = other.turn;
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
        put(usize::from(self.turn == Player::Update));
        memory.iter().for_each(|value| put(value.index()));
        for ((state, buffer), shape) in states.iter().zip(buffers).zip(&self.shapes) {
            let shape = 2 * shape.prefix + usize::from(shape.idle);
            [state.index(), shape, buffer.messages.len()].into_iter().for_each(&mut put);
            buffer.delivered.iter().for_each(|value| put(value.index()));
            for message in &buffer.messages {
                put(2 * message.variable.index() + usize::from(message.own));
                put(message.value.index());
            }
        }
    }
}

impl Game<'_> {
    pub fn start(self) -> Point {
        let (rules, mut configuration) = (self.machine.rules(), self.machine.rules().initial());
        for &process in self.game.saturated() {
            for (x, d) in self.machine.program.processes[process].writes() {
                rules.write(&mut configuration, process, x, d, &mut drop);
            }
        }
        let shapes = vec![Shape::default(); configuration.buffers.len()];
        Point { shapes, configuration, turn: Player::Process }
    }

    /// The moves at `point`, or else how the play ends there.
    pub fn steps(self, point: &Point, steps: &mut Vec<Step>) -> Option<End> {
        let c = &point.configuration;
        steps.clear();
        if self.machine.in_target(c) {
            return Some(End::Target);
        }
        if point.turn == Player::Process {
            let plays = |process| !matches!(*self.game, FiniteGame::View { process: alone } if alone != process);
            let enabled =
                self.machine.rules().enabled_transitions(c).filter(|&(process, _)| plays(process));
            steps.extend(enabled.map(|(process, transition)| Step::Run { process, transition }));
            return steps
                .is_empty()
                .then(|| End::of_deadlock(self.machine.settings, c.buffers_are_empty()));
        }
        steps.push(Step::Pass);
        for process in self.machine.program.process_ids() {
            let length = c.buffers[process].messages.len() as u32;
            match self.game {
                _ if length == 0 => {}
                _ if point.shapes[process].prefix > 0 || self.only_idle(c, process) => {
                    steps.push(Step::Update { process })
                }
                FiniteGame::View { .. } | FiniteGame::Weak { .. } => {
                    steps.push(Step::Flush { process })
                }
                FiniteGame::Strong { saturated, .. } => {
                    steps.extend(
                        (!saturated.contains(&process)).then_some(Step::Update { process }),
                    );
                    steps.extend((0..length).map(|index| Step::Keep { process, index }));
                }
            }
        }
        None
    }

    /// Makes one of the moves of [`Self::steps`].
    pub fn apply(self, point: &mut Point, step: Step) {
        let (rules, c) = (self.machine.rules(), &mut point.configuration);
        match step {
            Step::Run { process, transition } => {
                let mut lengths: Vec<_> = c.buffers.iter().map(|b| b.messages.len()).collect();
                rules.run(c, process, transition, &mut drop).expect("the move is enabled");
                if let Some(blur) = self.blur {
                    blur.absorb(c, &mut point.shapes, &mut lengths);
                }
                self.summarise(point, &lengths);
                point.turn = Player::Update;
            }
            Step::Pass => point.turn = Player::Process,
            Step::Update { process } => {
                let shape = &mut point.shapes[process];
                shape.idle &= !self.only_idle(c, process);
                shape.prefix = shape.prefix.saturating_sub(1);
                rules.update(c, process, &mut drop);
            }
            Step::Flush { process } => while rules.update(c, process, &mut drop).is_some() {},
            Step::Keep { process, index } => {
                // The real buffer may start with an earlier copy of any message of its tail.
                let messages = &mut c.buffers[process].messages;
                messages.insert(0, messages[index as usize]);
                rules.update(c, process, &mut drop);
            }
        }
        if self.blur.is_some() {
            let strong = matches!(self.game, FiniteGame::Strong { .. });
            for (buffer, shape) in point.configuration.buffers.iter_mut().zip(&mut point.shapes) {
                settle(buffer, shape, strong);
            }
        }
    }

    fn only_idle(self, c: &Configuration, process: ProcessId) -> bool {
        self.blur.is_some() && c.buffers[process].messages.first().is_some_and(is_placeholder)
    }

    /// Brings the buffers back into finite form after an instruction, which adds at most one message
    /// to the `lengths` that they had.
    fn summarise(self, point: &mut Point, lengths: &[usize]) {
        if let FiniteGame::View { process } = *self.game {
            return self.forget_all_but_the_view(&mut point.configuration, process);
        }
        for (p, (buffer, Shape { prefix, .. })) in
            point.configuration.buffers.iter_mut().zip(&mut point.shapes).enumerate()
        {
            if lengths[p] == *prefix && buffer.messages.len() <= self.game.bounds()[p] {
                *prefix = buffer.messages.len();
            } else if buffer.messages.len() > *prefix + 1 {
                let weak = matches!(self.game, FiniteGame::Weak { .. });
                let hides = |newer: &Message, older: &Message| {
                    if weak {
                        newer.variable == older.variable && (newer.own || !older.own)
                    } else {
                        newer == older
                    }
                };
                let tail = buffer.messages.split_off(*prefix);
                let visible = tail
                    .iter()
                    .enumerate()
                    .filter(|&(i, older)| !tail[i + 1..].iter().any(|newer| hides(newer, older)));
                buffer.messages.extend(visible.map(|(_, &message)| message));
                if weak {
                    buffer.messages[*prefix..].sort_by_key(|message| message.variable);
                }
            }
        }
    }

    /// Empties all buffers, which the process cannot see. If its own was not empty, one message
    /// that changes nothing keeps its fences disabled.
    fn forget_all_but_the_view(self, c: &mut Configuration, process: ProcessId) {
        let (rules, pending) = (self.machine.rules(), !c.buffers[process].messages.is_empty());
        for p in self.machine.program.process_ids() {
            while rules.update(c, p, &mut drop).is_some() {}
        }
        if let Some(variable) = self.machine.program.variable_ids().next().filter(|_| pending) {
            let own = rules.semantics == Semantics::Load;
            c.buffers[process].messages.push(Message { variable, value: c.memory[variable], own });
        }
    }
}
