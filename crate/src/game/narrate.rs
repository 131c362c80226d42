//! The words for moves, for their effects, and for what forbids them.

use super::{
    machine::{End, Illegal, Machine},
    moves::{Move, Position},
};
use crate::{
    model::{Arrival, Configuration, Disabled, Event, Message, Queue, Queues, Source},
    program::{Instruction, LocalState, ProcessId, VariableId},
    words::{count, list},
};

/// How a message is said to leave its queue.
pub(crate) struct Verb {
    pub imperative: &'static str,
    present: &'static str,
    participle: &'static str,
    preposition: &'static str,
}

impl<'a> Machine<'a> {
    pub fn verb(self) -> Verb {
        let [imperative, present, participle, preposition] = match self.rules().facts().arrival {
            Arrival::Memory => ["Flush", "flushes", "Flushed", "from"],
            Arrival::Process => ["Deliver", "delivers", "Delivered", "to"],
            Arrival::Nowhere => ["Delete", "deletes", "Deleted", "from"],
        };
        Verb { imperative, present, participle, preposition }
    }

    /// `P1’s buffer`, or `P1’s queue for x`.
    pub fn say_queue(self, Queue { process, variable }: Queue) -> String {
        match variable {
            None => format!("{}’s buffer", self.name(process)),
            Some(x) => {
                format!("{}’s queue for {}", self.name(process), self.program.variables[x].name)
            }
        }
    }

    pub fn name(self, process: ProcessId) -> &'a str {
        &self.program.processes[process].name
    }

    pub fn say_message(self, message: Message) -> String {
        let x = &self.program.variables[message.variable].name;
        let d = self.program.show_value(message.value);
        format!("⟨{x}, {d}{}⟩", if message.own { ", own" } else { "" })
    }

    /// The oldest `count` messages of a buffer, of which `last` is the newest.
    fn say_messages(self, count: usize, last: Message) -> String {
        let last = self.say_message(last);
        if count == 1 { last } else { format!("{count} messages, up to {last},") }
    }

    /// `P1 into q2 and P2 into q3`, with the caller's preposition.
    pub fn say_target(self, target: &[LocalState], preposition: &str) -> String {
        let say = |&local: &LocalState| {
            format!("{} {preposition} {}", self.name(local.process), self.say_place(local))
        };
        list(&target.iter().map(say).collect::<Vec<_>>(), "and")
    }

    /// A move as an entry of a list.
    pub fn label(self, c: &Configuration, step: Move) -> String {
        let Verb { imperative: verb, preposition, .. } = self.verb();
        match step {
            Move::Run { process, transition } => {
                let automaton = &self.program.processes[process];
                let edge = automaton.transitions[transition];
                let instruction = self.program.show_instruction(edge.instruction);
                let to = self.say_place(LocalState { process, state: edge.to });
                match self.line_of(process, transition) {
                    Some(line) if edge.instruction != Instruction::Skip => {
                        format!("{}, line {line}: {instruction}", automaton.name)
                    }
                    Some(line) => format!("{}, line {line}: on to {to}", automaton.name),
                    None => format!("{}: {instruction} → {to}", automaton.name),
                }
            }
            Move::Update { process, .. } | Move::UpdateQueue { process, .. } => {
                let (queue, count) = step.updated().expect("the move is an update");
                let messages = self.say_messages(count, c.queue(queue)[count - 1]);
                format!("{verb} {messages} {preposition} {}", self.name(process))
            }
            Move::Propagate { process, variable } => {
                let message = Message::plain(variable, c.memory[variable]);
                format!("Propagate {} to {}", self.say_message(message), self.name(process))
            }
            Move::Pass if self.rules().facts().queues == Queues::None => "Pass".to_owned(),
            Move::Pass => format!("{verb} nothing"),
        }
    }

    /// What a move did. `previous` is the move before it.
    pub fn say_step(self, step: Move, previous: Option<Move>, events: &[Event]) -> String {
        let facts = self.rules().facts();
        match step {
            Move::Run { process, transition } => {
                let automaton = &self.program.processes[process];
                let edge = automaton.transitions[transition];
                let name = &automaton.name;
                let after = LocalState { process, state: edge.to };
                let to = self.say_place(after);
                let does = self.say_instruction(edge.instruction, &to, events);
                let said = match self.line_of(process, transition) {
                    Some(line) => format!("In line {line}, {name} {does}."),
                    None => format!("{name} {does}."),
                };
                if self.program.beyond(process) == Some(edge.to) {
                    let why = self.program.why_cut().unwrap_or_default();
                    format!(
                        "{said} The unfolding ends here, so {name} is followed no further: {why}."
                    )
                } else if self.has_failed(after) && edge.instruction != Instruction::Skip {
                    format!("{said} That leads to {to}.")
                } else {
                    said
                }
            }
            Move::Update { .. } | Move::UpdateQueue { .. } => {
                let (queue, count) = step.updated().expect("the move is an update");
                let (message, whither) = match events.last() {
                    Some(Event::Updated { message, .. }) => {
                        (message, format!("from {} to memory", self.say_queue(queue)))
                    }
                    Some(Event::Delivered { message, .. }) => {
                        (message, format!("to {}", self.name(queue.process)))
                    }
                    Some(Event::Deleted { message, .. }) => {
                        (message, format!("from {}", self.say_queue(queue)))
                    }
                    _ => unreachable!("an update moves a message"),
                };
                let Verb { present, participle, .. } = self.verb();
                let messages = self.say_messages(count, *message);
                format!("{} {messages} {whither}.", self.by_update_player(present, participle))
            }
            Move::Propagate { process, .. } => {
                let [Event::Appended { message, .. }] = events else {
                    unreachable!("a propagation adds one message")
                };
                format!(
                    "{} {} to {}’s buffer.",
                    self.by_update_player("propagates", "Propagated"),
                    self.say_message(*message),
                    self.name(process)
                )
            }
            Move::Pass => match previous {
                Some(Move::Update { .. } | Move::UpdateQueue { .. } | Move::Propagate { .. }) => {
                    "The update player ends her turn.".to_owned()
                }
                _ if facts.queues == Queues::None => {
                    "The update player passes, since there are no buffers.".to_owned()
                }
                _ if facts.propagation => "The update player propagates nothing.".to_owned(),
                _ => format!("The update player {} nothing.", self.verb().present),
            },
        }
    }

    /// The start of a sentence about a buffer step. In free stepping there is no player to make it.
    fn by_update_player(self, active: &str, passive: &str) -> String {
        if self.turns { format!("The update player {active}") } else { passive.to_owned() }
    }

    fn say_instruction(self, instruction: Instruction, to: &str, events: &[Event]) -> String {
        let equation = |x: VariableId, d| {
            format!("{} = {}", self.program.variables[x].name, self.program.show_value(d))
        };
        match instruction {
            Instruction::Skip => format!("moves to {to}"),
            Instruction::Fence if self.rules().facts().queues == Queues::None => {
                "passes a fence".to_owned()
            }
            Instruction::Fence => "passes a fence, since its buffer is empty".to_owned(),
            Instruction::Read { variable, value } => {
                let source = match events.last() {
                    Some(Event::Read { source: Source::Buffer { .. }, .. }) => {
                        " from its own buffer"
                    }
                    Some(Event::Read { source: Source::Delivered, .. }) => {
                        ", the last value to reach it"
                    }
                    _ => " from memory",
                };
                format!("reads {}{source}", equation(variable, value))
            }
            Instruction::Write { variable, value } => {
                let effect = self.rules().facts().words.written;
                format!("writes {}{effect}", equation(variable, value))
            }
            // A `cas` that fails is one of these.
            Instruction::Atomic { variable, expected, value } if expected == value => {
                format!(
                    "finds {} in memory and leaves it unchanged, in one atomic step",
                    equation(variable, expected)
                )
            }
            Instruction::Atomic { variable, expected, value } => {
                format!(
                    "finds {} in memory and sets it to {} in one step",
                    equation(variable, expected),
                    self.program.show_value(value)
                )
            }
        }
    }

    pub fn say_end(self, position: &Position, end: End) -> String {
        let cause = match end {
            End::Target => {
                let target = self
                    .program
                    .target_at(|p| position.configuration.states[p])
                    .unwrap_or_default();
                format!("{}, a target", self.say_target(&target, "is in"))
            }
            End::Deadlock => "No instruction is enabled".to_owned(),
            End::Unfair => {
                "No instruction is enabled while a buffer still holds a message, which is unfair"
                    .to_owned()
            }
        };
        format!("{cause}: the {} player wins.", end.winner(self.settings))
    }

    pub fn say_illegal(self, position: &Position, why: Illegal) -> String {
        let c = &position.configuration;
        let held = |queue| count(c.queue(queue).len(), "message", "messages");
        match why {
            Illegal::NoSuchMove => "the program has no such move".to_owned(),
            Illegal::PlayIsOver => "the play is over".to_owned(),
            Illegal::NotHerTurn(player) => format!("it is the {} player’s turn", player.opponent()),
            Illegal::NoTurns => "there are no turns to pass in free stepping".to_owned(),
            Illegal::Elsewhere(p) => {
                self.say_target(&[LocalState { process: p, state: c.states[p] }], "is in")
            }
            Illegal::Disabled(p, Disabled::Sees { variable, value }) => {
                format!(
                    "{} sees {} = {}",
                    self.name(p),
                    self.program.variables[variable].name,
                    self.program.show_value(value)
                )
            }
            Illegal::Disabled(p, Disabled::NothingToRead { variable }) => {
                format!(
                    "{} has no message on {} at the head of its buffer",
                    self.name(p),
                    self.program.variables[variable].name
                )
            }
            Illegal::Disabled(p, Disabled::BufferNotEmpty) => {
                format!("{}’s buffer still holds {}", self.name(p), held(Queue::whole(p)))
            }
            Illegal::TooFewMessages(_) if self.rules().facts().queues == Queues::None => {
                format!("there are no buffers under {}", self.settings.semantics)
            }
            Illegal::TooFewMessages(queue) => {
                format!("{} holds {}", self.say_queue(queue), held(queue))
            }
            Illegal::NoSuchQueue => format!(
                "under {} a process has {} queue for each variable",
                self.settings.semantics,
                if self.rules().facts().queues == Queues::PerVariable { "a" } else { "no" }
            ),
            Illegal::NoPropagation => "only the dual semantics has propagation".to_owned(),
        }
    }
}
