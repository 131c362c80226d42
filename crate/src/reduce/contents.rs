//! A play of a channel construction, read back as a run of the channel system.

use std::collections::VecDeque;

use serde::Serialize;

use super::{
    Construction,
    channel::{Parts, Role, Simulation, simulate},
};
use crate::{
    game::{Machine, Move},
    model::Event,
    program::{ProcessId, Semantics, Value, VariableId},
    syntax::pcs,
};

/// The channel system at one position of a play.
#[derive(Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub(crate) struct Channel {
    /// The process whose buffer holds the channel.
    pub process: ProcessId,
    /// The variable of the messages in that buffer that are the channel's.
    pub variable: VariableId,
    /// The last state of the channel system that the play has reached.
    pub state: String,
    /// Whether that state is final.
    pub accepting: bool,
    /// The transition that is being simulated.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub simulating: Option<ChannelEdge>,
    /// Whether the play has left the simulation for good.
    pub abandoned: bool,
    /// Every message that was sent, oldest first.
    pub messages: Vec<ChannelMessage>,
}

/// A transition of a channel system.
#[derive(Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub(crate) struct ChannelEdge {
    pub from: String,
    pub to: String,
    /// Such as `!a`.
    pub operation: String,
}

/// A message that was sent, and what has become of it.
#[derive(Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub(crate) struct ChannelMessage {
    pub name: String,
    pub place: ChannelPlace,
}

/// The stations of a message. At the first three it is still in the channel.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "lowercase")]
pub(crate) enum ChannelPlace {
    Buffer,
    Memory,
    Rotating,
    Received,
    Lost,
}

/// The channel after `moves` under store buffers, or why there is none.
pub(crate) fn channel_after(
    text: &str,
    construction: Construction,
    moves: &[Move],
) -> Result<Channel, String> {
    let protocol = construction.protocol().ok_or("a formula has no channel")?;
    let system = pcs::parse(text).map_err(|errors| errors[0].to_string())?;
    let Simulation { program, parts, roles } =
        simulate(&system, protocol).map_err(|error| error.to_string())?;

    let machine = Machine::free(&program, Semantics::Store);
    let mut position = machine.start();
    let mut post = Post::default();
    let mut state = system.initial;
    for (index, &step) in moves.iter().enumerate().filter(|(_, step)| **step != Move::Pass) {
        let mut follow = |event| post.follow(&parts, &roles, event);
        let stepped = machine.step(&mut position, step, &mut follow);
        stepped.map_err(|_| format!("move {} is illegal", index + 1))?;
        if let Role::State(reached) = roles[position.configuration.states[parts.proc1]] {
            state = reached;
        }
    }

    let role = roles[position.configuration.states[parts.proc1]];
    let name = |state: pcs::ChannelState| system.states[state.0].clone();
    let message = |&(value, place): &(Value, ChannelPlace)| {
        let index = parts.messages.iter().position(|&m| m == value).expect("a message was sent");
        ChannelMessage { name: system.messages[index].clone(), place }
    };
    Ok(Channel {
        process: parts.proc1,
        variable: parts.x_wr,
        state: name(state),
        accepting: system.finals.contains_key(&state),
        simulating: match role {
            Role::Within(pcs::Edge { from, to, operation }) => Some(ChannelEdge {
                from: name(from),
                to: name(to),
                operation: match operation {
                    pcs::Operation::Send(m) => format!("!{}", system.messages[m.0]),
                    pcs::Operation::Receive(m) => format!("?{}", system.messages[m.0]),
                    pcs::Operation::Skip => "skip".to_owned(),
                },
            }),
            _ => None,
        },
        abandoned: role == Role::Sink,
        messages: post.sent.iter().map(message).collect(),
    })
}

/// Follows each message on its way. The other fields are indices into `sent`.
#[derive(Default)]
struct Post {
    sent: Vec<(Value, ChannelPlace)>,
    buffered: VecDeque<usize>,
    in_memory: Option<usize>,
    rotating: Option<usize>,
}

impl Post {
    fn follow(&mut self, parts: &Parts, roles: &[Role], event: Event) {
        use ChannelPlace::{Buffer, Lost, Memory, Received, Rotating};
        let &Parts { proc1, x_wr, x_rd, bot, .. } = parts;
        match event {
            Event::Appended { process, message }
                if process == proc1 && message.variable == x_wr =>
            {
                self.buffered.push_back(self.sent.len());
                self.sent.push((message.value, Buffer));
            }
            Event::Updated { process, message } if message.variable == x_wr => {
                self.mark(self.in_memory, Lost);
                self.in_memory = if process == proc1 { self.buffered.pop_front() } else { None };
                self.mark(self.in_memory, Memory);
            }
            Event::Read { variable, value, .. } if variable == x_wr && value != bot => {
                self.mark(self.rotating, Lost);
                self.rotating = self.in_memory.take();
                self.mark(self.rotating, Rotating);
            }
            Event::Updated { message, .. } if message.variable == x_rd && message.value == bot => {
                self.mark(self.rotating, Lost);
                self.rotating = None;
            }
            // From h₁ to h₂ of a receive, `Proc1` reads the message.
            Event::Moved { process, from, to, .. } if process == proc1 => {
                let role = roles[from.index()];
                if let Role::Within(pcs::Edge { operation: pcs::Operation::Receive(_), .. }) = role
                    && roles[to.index()] == role
                {
                    self.mark(self.rotating, Received);
                    self.rotating = None;
                }
            }
            _ => {}
        }
    }

    fn mark(&mut self, message: Option<usize>, place: ChannelPlace) {
        if let Some(index) = message {
            self.sent[index].1 = place;
        }
    }
}
