//! From a perfect channel system to a fair game. Hold this file beside the paper's three figures
//! of "the reduction from PCS".
//!
//! `Proc1` follows the channel system, and its buffer is the channel. `Proc2` *rotates* the oldest
//! message: it reads it from `x_wr` and writes it to `x_rd`, where `Proc1` can receive it.

use indexmap::IndexSet;

use crate::{
    program::{
        Builder, Fairness, Instruction, Objective, ProcessId, Program, Semantics, Settings,
        StateId, TooLarge, Value, VariableId,
    },
    syntax::{
        Diagnostic,
        pcs::{ChannelState, ChannelSystem, Edge, Operation},
    },
};

/// Which of the paper's two constructions.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Protocol {
    /// The process player picks the channel operations.
    UpdateFair { repaired: bool },
    /// The update player picks them, through `z`.
    ProcessFair,
}

/// A program, and which of its parts stand for which parts of the channel system.
#[cfg_attr(not(any(test, target_arch = "wasm32")), expect(dead_code, reason = "for the page"))]
pub(super) struct Simulation {
    pub program: Program,
    pub parts: Parts,
    /// By state of `Proc1`.
    pub roles: Vec<Role>,
}

/// What both constructions have in common.
pub(super) struct Parts {
    pub proc1: ProcessId,
    pub proc2: ProcessId,
    pub x_wr: VariableId,
    pub x_rd: VariableId,
    pub y: VariableId,
    pub bot: Value,
    pub bits: [Value; 2],
    /// By message of the channel system.
    pub messages: Vec<Value>,
}

/// What a state of `Proc1` stands for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    State(ChannelState),
    /// One of the states h₁ and h₂ of an edge.
    Within(Edge),
    /// The simulation has been given up.
    Sink,
}

fn rd(variable: VariableId, value: Value) -> Instruction {
    Instruction::Read { variable, value }
}

fn wr(variable: VariableId, value: Value) -> Instruction {
    Instruction::Write { variable, value }
}

pub(super) fn simulate(
    system: &ChannelSystem,
    protocol: Protocol,
) -> Result<Simulation, Diagnostic> {
    let whole = |error: TooLarge| Diagnostic::error(0..0, error.to_string());
    let mut draft = Draft::new(system, protocol).map_err(whole)?;
    for (index, (&edge, span)) in system.edges.iter().enumerate() {
        let simulated = draft.gadget(edge, &format!("e{}", index + 1));
        simulated.map_err(|error| Diagnostic::error(span.clone(), error.to_string()))?;
    }
    draft.finish().map_err(whole)
}

struct Draft<'a> {
    system: &'a ChannelSystem,
    protocol: Protocol,
    builder: Builder,
    parts: Parts,
    roles: Vec<Role>,
    sink: Option<StateId>,
}

impl<'a> Draft<'a> {
    fn new(system: &'a ChannelSystem, protocol: Protocol) -> Result<Self, TooLarge> {
        let mut builder = Builder::default();
        let bot = builder.value("bot")?;
        let bits = [builder.value("0")?, builder.value("1")?];
        let messages = message_names(system);
        let parts = Parts {
            proc1: builder.process("Proc1", &system.states[system.initial.0])?,
            proc2: builder.process("Proc2", "q1")?,
            x_wr: builder.variable("x_wr", bot)?,
            x_rd: builder.variable("x_rd", bot)?,
            y: builder.variable("y", bits[0])?,
            messages: messages.iter().map(|m| builder.value(m)).collect::<Result<_, _>>()?,
            bot,
            bits,
        };
        let roles = vec![Role::State(system.initial)];
        Ok(Self { system, protocol, builder, parts, roles, sink: None })
    }

    /// The state of `Proc1` with this role. Our own names give way to the channel system's.
    fn state(&mut self, name: &str, role: Role) -> Result<StateId, TooLarge> {
        let mut name = name.to_owned();
        while !matches!(role, Role::State(_)) && self.system.states.contains(&name) {
            name.push('\'');
        }
        let state = self.builder.state(self.parts.proc1, &name)?;
        if state.index() == self.roles.len() {
            self.roles.push(role);
        }
        Ok(state)
    }

    fn channel_state(&mut self, state: ChannelState) -> Result<StateId, TooLarge> {
        self.state(&self.system.states[state.0], Role::State(state))
    }

    /// Adds the path of `Proc1` that simulates `edge`, which is called `e`.
    fn gadget(&mut self, edge: Edge, e: &str) -> Result<(), TooLarge> {
        let choice = match self.protocol {
            Protocol::UpdateFair { .. } => Instruction::Skip,
            Protocol::ProcessFair => self.chooser(e)?,
        };
        let Parts { proc1, x_wr, x_rd, y, bot, bits, ref messages, .. } = self.parts;
        let path = match edge.operation {
            Operation::Skip => vec![choice],
            Operation::Send(m) if choice == Instruction::Skip => {
                vec![wr(x_wr, messages[m.0]), wr(y, bits[1])]
            }
            Operation::Send(m) => vec![choice, wr(x_wr, messages[m.0]), wr(y, bits[1])],
            Operation::Receive(m) => vec![choice, rd(x_rd, messages[m.0]), rd(x_rd, bot)],
        };
        let mut states = vec![self.channel_state(edge.from)?];
        for step in 1..path.len() {
            states.push(self.state(&format!("h{step}_{e}"), Role::Within(edge))?);
        }
        states.push(self.channel_state(edge.to)?);
        for (ends, instruction) in states.windows(2).zip(path) {
            self.builder.transition(proc1, ends[0], ends[1], instruction)?;
        }
        // As printed, the process player can wait in h₁ while `Proc2` rotates another message away.
        // With this way out she is not deadlocked there, so the update player need not help her.
        if let (Protocol::UpdateFair { repaired: true }, Operation::Receive(_)) =
            (self.protocol, edge.operation)
        {
            self.notice_stray_rotations(states[1], "stuck")?;
        }
        Ok(())
    }

    /// Adds the process that offers `e` to the update player, and gives the read that accepts it.
    fn chooser(&mut self, e: &str) -> Result<Instruction, TooLarge> {
        let z = self.builder.variable("z", self.parts.bot)?;
        let value = self.builder.value(e)?;
        self.looping_process(e, wr(z, value))?;
        Ok(rd(z, value))
    }

    fn looping_process(&mut self, name: &str, instruction: Instruction) -> Result<(), TooLarge> {
        let state = format!("q_{name}");
        let process = self.builder.process(&format!("Proc_{name}"), &state)?;
        let state = self.builder.state(process, &state)?;
        self.builder.transition(process, state, state, instruction).map(drop)
    }

    /// Lets `Proc1` go from `state` to its sink on any rotated message that it does not wait for.
    fn notice_stray_rotations(&mut self, state: StateId, sink: &str) -> Result<(), TooLarge> {
        let awaited = match self.roles[state] {
            Role::Within(Edge { operation: Operation::Receive(m), .. }) => Some(m.0),
            _ => None,
        };
        for m in (0..self.parts.messages.len()).filter(|&m| Some(m) != awaited) {
            let sink = match self.sink {
                Some(sink) => sink,
                None => self.state(sink, Role::Sink)?,
            };
            self.sink = Some(sink);
            let stray = rd(self.parts.x_rd, self.parts.messages[m]);
            self.builder.transition(self.parts.proc1, state, sink, stray)?;
        }
        Ok(())
    }

    /// Adds the transitions of `Proc2`. It reaches qF if the update player flushes out of turn.
    fn rotator(&mut self) -> Result<StateId, TooLarge> {
        let Parts { proc2, x_wr, x_rd, y, bot, bits: [zero, one], ref messages, .. } = self.parts;
        let builder = &mut self.builder;
        let mut edge = |from: &str, to: &str, instruction| {
            let from = builder.state(proc2, from)?;
            let to = builder.state(proc2, to)?;
            builder.transition(proc2, from, to, instruction).map(drop)
        };
        for (name, &m) in self.system.messages.iter().zip(messages) {
            edge("q1", &format!("q_{name}"), rd(x_wr, m))?;
            edge(&format!("q_{name}"), "q3", wr(x_rd, m))?;
        }
        edge("q3", "q4", wr(x_wr, bot))?;
        edge("q4", "q5", Instruction::Fence)?;
        edge("q5", "q6", rd(y, zero))?;
        edge("q6", "q7", rd(y, one))?;
        edge("q7", "q8", wr(y, zero))?;
        edge("q8", "q9", Instruction::Fence)?;
        edge("q9", "q10", rd(x_wr, bot))?;
        edge("q10", "q11", wr(x_rd, bot))?;
        edge("q11", "q1", Instruction::Fence)?;
        edge("q5", "qF", rd(y, one))?;
        edge("q6", "qF", rd(y, zero))?;
        for &m in messages {
            edge("q9", "qF", rd(x_wr, m))?;
        }
        builder.state(proc2, "qF")
    }

    fn finish(mut self) -> Result<Simulation, TooLarge> {
        for &state in self.system.finals.keys() {
            let state = self.channel_state(state)?;
            self.builder.target(self.parts.proc1, state);
        }
        let caught = self.rotator()?;
        let (objective, fairness) = if self.protocol == Protocol::ProcessFair {
            for state in (0..self.roles.len()).map(StateId::new) {
                self.notice_stray_rotations(state, "qF")?;
            }
            // With no process to run, the process player would lose by deadlock.
            if self.system.edges.is_empty() {
                self.looping_process("idle", Instruction::Skip)?;
            }
            (Objective::Safety, Fairness::Process)
        } else {
            self.builder.target(self.parts.proc2, caught);
            (Objective::Reach, Fairness::Update)
        };
        let program = self.builder.finish(Settings::new(objective, fairness, Semantics::Store));
        Ok(Simulation { program, parts: self.parts, roles: self.roles })
    }
}

/// A value for each message. One that a program might read as ⊥ or as another number gets a prime.
fn message_names(system: &ChannelSystem) -> IndexSet<String> {
    let mut names = IndexSet::new();
    for message in &system.messages {
        let plain = (message.starts_with(char::is_alphabetic) && message != "bot")
            || message.parse::<u64>().is_ok_and(|number| number.to_string() == *message);
        let mut name = message.clone();
        while !plain && (system.messages.contains(&name) || names.contains(&name)) {
            name.push('\'');
        }
        names.insert(name);
    }
    names
}
