//! A queue of any length as one of finitely many summaries: an exact prefix and a tail.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::{Departure, visible::Visible};
use crate::{
    game::{Bounds, FiniteGame, Player, Step},
    model::{Buffer, Message, Queue},
    program::{Value, VariableId},
};

/// A way to summarise what stands behind the prefix. Any tail tells the newest message on each
/// variable, so the process player has her real moves, and only her opponent's power differs.
pub(super) trait Tail: Sync {
    fn name(&self, bounds: Bounds) -> FiniteGame;

    /// What its title starts with.
    fn word(&self) -> &'static str;

    /// The player whose wins are real.
    fn favoured(&self) -> Player;

    /// Whether it is kept in [parts](Summary::parts).
    fn has_parts(&self) -> bool {
        false
    }

    /// Adds a message to the tail.
    fn absorb(&self, summary: &mut Summary, message: Message);

    /// Adds the update player's moves on a summary that is all tail.
    fn steps(&self, summary: &Summary, queue: Queue, steps: &mut Vec<Step>);

    /// Which of those stands for the first of the `real` messages leaving. A message that the
    /// game does not list is `None`; the first is listed.
    fn departure(&self, summary: &Summary, queue: Queue, real: &[Option<Message>]) -> Departure;
}

#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub(super) struct Summary {
    /// The prefix, and then the tail.
    pub messages: Vec<Message>,
    pub prefix: usize,
    /// The lengths of the parts of the tail, none of them 0, if its kind has parts.
    pub parts: Vec<usize>,
    /// As in a real [`Buffer`].
    pub delivered: Vec<Value>,
    /// On visible messages, whether others stand behind those listed. Behind a strong tail they
    /// always may, and a weak one is flushed with them.
    pub idle: bool,
    /// No message ever leaves.
    pub saturated: bool,
}

/// What can happen to a summary.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Change {
    Append(Message),
    /// The first message leaves.
    Update,
    Flush,
    /// This message of the tail takes effect and stays.
    Keep(u16),
    /// A value reaches the process without a message.
    Deliver(VariableId, Value),
}

/// Numbers the summaries of one queue, and remembers how each change leads from one to another.
pub(super) struct Summaries {
    tail: &'static dyn Tail,
    bound: usize,
    known: IndexSet<Summary, FxBuildHasher>,
    /// By summary, the changes made to it so far, and what each led to.
    changes: Vec<Vec<(Change, u32)>>,
    contents_bytes: usize,
    pub overflowed: bool,
    pub visible: Option<Visible>,
}

impl Summary {
    /// All of a real queue, whatever the bound.
    pub fn exact(queue: Buffer, visible: Option<&Visible>) -> Self {
        let mut summary = Self::default();
        if let Some(visible) = visible {
            let listed = visible.messages(&queue);
            summary.idle = listed.last() == Some(&None);
            summary.delivered = visible.seen(&queue);
            summary.messages = listed.into_iter().flatten().collect();
        } else {
            summary.delivered = queue.delivered;
            summary.messages = queue.messages;
        }
        Self { prefix: summary.messages.len(), ..summary }
    }

    #[inline]
    pub fn has_tail(&self) -> bool {
        self.prefix < self.messages.len()
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        self.messages.is_empty() && !self.idle
    }

    pub fn edit_tail(&mut self, edit: impl FnOnce(&mut Vec<Message>)) {
        let mut tail = self.messages.split_off(self.prefix);
        edit(&mut tail);
        self.messages.append(&mut tail);
    }

    pub fn edit_parts(&mut self, edit: impl FnOnce(&mut Vec<Vec<Message>>)) {
        let mut tail = self.messages.split_off(self.prefix).into_iter();
        let mut parts =
            self.parts.iter().map(|&length| tail.by_ref().take(length).collect()).collect();
        edit(&mut parts);
        self.parts = parts.iter().map(Vec::len).filter(|&length| length > 0).collect();
        self.messages.extend(parts.into_iter().flatten());
    }

    /// Of a summary that is all tail, the messages that can take effect next.
    #[inline]
    pub fn first_part(&self) -> &[Message] {
        self.parts.first().map_or(&self.messages, |&length| &self.messages[..length])
    }

    /// Where messages arrive at the process, what it will read once all are delivered.
    pub fn newest(&self, x: VariableId) -> Value {
        self.messages.iter().rfind(|m| m.variable == x).map_or(self.delivered[x], |m| m.value)
    }

    /// Adds a real queue that reads the same to `buffer`, and gives how many of its messages are exact.
    pub fn unpack(&self, buffer: &mut Buffer) -> usize {
        buffer.delivered.clone_from(&self.delivered);
        buffer.messages.extend(&self.messages);
        let shown = self.idle && !self.has_tail();
        let x = VariableId::default();
        buffer.messages.extend(shown.then(|| Message::plain(x, self.newest(x))));
        self.prefix + usize::from(shown)
    }

    /// The process reads its own write from now on, whatever is delivered ahead of it.
    fn overwrite(&mut self, x: VariableId, d: Value) {
        if !self.parts.is_empty() {
            self.edit_parts(|parts| {
                parts.iter_mut().for_each(|part| part.retain(|m| m.variable != x))
            });
        }
        self.prefix = self.messages[..self.prefix].iter().filter(|m| m.variable != x).count();
        self.messages.retain(|m| m.variable != x);
        self.delivered[x] = d;
    }

    /// The messages that take effect in `change`.
    #[inline]
    pub fn effects(&self, change: Change) -> &[Message] {
        match change {
            Change::Update => &self.messages[..self.messages.len().min(1)],
            Change::Flush => self.first_part(),
            Change::Keep(index) => &self.messages[index as usize..][..1],
            Change::Append(_) | Change::Deliver(..) => &[],
        }
    }
}

impl Summaries {
    /// Summary 0 is `start`.
    pub fn new(
        tail: &'static dyn Tail,
        bound: usize,
        visible: Option<Visible>,
        start: Summary,
    ) -> Self {
        Self {
            tail,
            bound,
            overflowed: start.has_tail(),
            known: IndexSet::from_iter([start]),
            changes: vec![Vec::new()],
            contents_bytes: 0,
            visible,
        }
    }

    #[inline]
    pub fn get(&self, id: usize) -> &Summary {
        &self.known[id]
    }

    #[inline]
    pub fn after(&mut self, id: usize, change: Change) -> usize {
        match self.changes[id].iter().find(|(known, _)| *known == change) {
            Some(&(_, next)) => next as usize,
            None => self.learn(id, change),
        }
    }

    #[cold]
    fn learn(&mut self, id: usize, change: Change) -> usize {
        let mut next = self.known[id].clone();
        let effects = self.known[id].effects(change);
        if !next.delivered.is_empty() {
            for message in effects {
                next.delivered[message.variable] = message.value;
            }
        }
        match change {
            Change::Append(message) => self.append(&mut next, message),
            Change::Update if effects.is_empty() => next.idle = false,
            Change::Update | Change::Flush if next.prefix == 0 && !next.parts.is_empty() => {
                next.edit_parts(|parts| drop(parts[0].drain(..effects.len())));
            }
            Change::Update | Change::Flush => {
                next.messages.drain(..effects.len());
                next.prefix = next.prefix.saturating_sub(effects.len());
            }
            Change::Keep(_) => {}
            Change::Deliver(x, d) => {
                next.delivered[x] = self.visible.as_ref().map_or(d, |visible| visible.value(x, d))
            }
        }
        if next.has_tail() {
            next.idle = self.visible.is_some() && self.tail.favoured() == Player::Process;
        }
        let bytes = 32
            + size_of::<Message>() * next.messages.capacity()
            + size_of_val(&next.delivered[..])
            + size_of_val(&next.parts[..]);
        let (next, new) = self.known.insert_full(next);
        self.contents_bytes += 2 * size_of::<(Change, u32)>() + if new { bytes } else { 0 };
        self.changes.resize(self.known.len(), Vec::new());
        self.changes[id].push((change, next as u32));
        next
    }

    fn append(&mut self, summary: &mut Summary, mut message: Message) {
        if let Some(visible) = &self.visible {
            message.value = visible.value(message.variable, message.value);
            if message.own {
                summary.overwrite(message.variable, message.value);
            }
            summary.idle = summary.newest(message.variable) == message.value;
            if summary.idle {
                return;
            }
        }
        if !summary.has_tail() && summary.prefix < self.bound {
            summary.messages.push(message);
            summary.prefix += 1;
        } else {
            self.overflowed = true;
            self.tail.absorb(summary, message);
        }
    }

    pub fn bytes(&self) -> usize {
        self.contents_bytes
            + self.known.capacity() * (size_of::<Summary>() + 16)
            + self.changes.capacity() * 72
    }
}
