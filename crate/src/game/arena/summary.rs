//! A buffer of any length as one of finitely many summaries: an exact prefix and a tail.
//!
//! A strong tail keeps each distinct message once, in the order of its latest occurrence. A weak
//! tail is only ever flushed whole, so it keeps no more than the newest messages on each variable.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::blur::Blur;
use crate::{
    memory::{Buffer, Message},
    program::{Value, VariableId},
};

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Summary {
    /// The prefix, and then the tail.
    pub buffer: Buffer,
    pub prefix: usize,
}

/// What can happen to a summary.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Change {
    Append(Message),
    /// The first message leaves.
    Update,
    Flush,
    /// This message of the tail takes effect and stays.
    Keep(u32),
    /// Under `load`, the process's own `arw` shows it a value at once.
    See(VariableId, Value),
}

/// Numbers the summaries of one buffer, and remembers how each change leads from one to another.
pub(super) struct Summaries {
    strong: bool,
    bound: usize,
    known: IndexSet<Summary, FxBuildHasher>,
    /// By summary, the changes made to it so far, and what each led to.
    changes: Vec<Vec<(Change, u32)>>,
    contents_bytes: usize,
    pub overflowed: bool,
    pub saturated: bool,
    pub blur: Option<Blur>,
}

impl Summary {
    pub fn has_tail(&self) -> bool {
        self.prefix < self.buffer.messages.len()
    }

    /// The messages that take effect in `change`.
    pub fn effects(&self, change: Change) -> &[Message] {
        let messages = &self.buffer.messages;
        match change {
            Change::Update => &messages[..1],
            Change::Flush => messages,
            Change::Keep(index) => &messages[index as usize..][..1],
            Change::Append(_) | Change::See(..) => &[],
        }
    }
}

impl Summaries {
    /// Summary 0 is `start`, all of which is exact whatever the bound.
    pub fn new(strong: bool, bound: usize, blur: Option<Blur>, mut start: Buffer) -> Self {
        if let Some(blur) = &blur {
            start.messages.iter_mut().for_each(|message| *message = blur.message(*message));
            start
                .delivered
                .iter_mut()
                .enumerate()
                .for_each(|(x, d)| *d = blur.value(VariableId::new(x), *d));
        }
        let known = IndexSet::from_iter([Summary { prefix: start.messages.len(), buffer: start }]);
        Self {
            strong,
            bound,
            known,
            changes: vec![Vec::new()],
            contents_bytes: 0,
            overflowed: false,
            saturated: false,
            blur,
        }
    }

    /// Summary 0 is a strong tail of all `writes`.
    pub fn saturated(writes: impl IntoIterator<Item = (VariableId, Value)>) -> Self {
        let messages = writes
            .into_iter()
            .map(|(variable, value)| Message { variable, value, own: false })
            .collect();
        let known = IndexSet::from_iter([Summary {
            buffer: Buffer { messages, delivered: Vec::new() },
            prefix: 0,
        }]);
        Self {
            known,
            overflowed: true,
            saturated: true,
            ..Self::new(true, 0, None, Buffer::default())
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
        if !next.buffer.delivered.is_empty() {
            for message in self.known[id].effects(change) {
                next.buffer.delivered[message.variable] = message.value;
            }
        }
        match change {
            Change::Append(message) => self.append(&mut next, message),
            Change::Update => {
                next.buffer.messages.remove(0);
                next.prefix = next.prefix.saturating_sub(1);
            }
            Change::Flush => (next.buffer.messages, next.prefix) = (Vec::new(), 0),
            Change::Keep(_) => {}
            Change::See(x, d) => {
                next.buffer.delivered[x] = self.blur.as_ref().map_or(d, |blur| blur.value(x, d))
            }
        }
        let bytes = 32
            + size_of::<Message>() * next.buffer.messages.capacity()
            + size_of_val(&next.buffer.delivered[..]);
        let (next, new) = self.known.insert_full(next);
        self.contents_bytes += 2 * size_of::<(Change, u32)>() + if new { bytes } else { 0 };
        self.changes.resize(self.known.len(), Vec::new());
        self.changes[id].push((change, next as u32));
        next
    }

    fn append(&mut self, summary: &mut Summary, message: Message) {
        let message = self.blur.as_ref().map_or(message, |blur| blur.message(message));
        let exact = !summary.has_tail() && summary.prefix < self.bound;
        let messages = &mut summary.buffer.messages;
        if exact {
            messages.push(message);
            summary.prefix += 1;
            return;
        }
        self.overflowed = true;
        let mut tail = messages.split_off(summary.prefix);
        if self.strong {
            tail.retain(|&older| older != message);
            tail.push(message);
        } else {
            // An own-message stays behind a newer plain one, since reads still see it.
            tail.retain(|older| older.variable != message.variable || (older.own && !message.own));
            tail.push(message);
            tail.sort_by_key(|message| message.variable);
        }
        messages.append(&mut tail);
    }

    pub fn bytes(&self) -> usize {
        self.contents_bytes
            + self.known.capacity() * (size_of::<Summary>() + 16)
            + self.changes.capacity() * 72
    }
}
