//! A buffer of any length as one of finitely many summaries: an exact prefix and a tail.
//!
//! A strong tail keeps each distinct message once, in the order of its latest occurrence. A weak
//! tail is only ever flushed whole, so it keeps no more than the newest messages on each variable.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::visible::Blur;
use crate::{
    model::{Buffer, Message},
    program::{Value, VariableId},
};

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Summary {
    /// The prefix, and then the tail.
    pub buffer: Buffer,
    pub prefix: usize,
    /// In a blurred game, whether messages that are not visible stand behind those listed. Behind a
    /// strong tail they always may, and a weak one is flushed with them.
    pub idle: bool,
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

    pub fn is_empty(&self) -> bool {
        self.buffer.messages.is_empty() && !self.idle
    }

    /// Under `load`, what the process will read once all is delivered.
    pub fn newest(&self, x: VariableId) -> Value {
        let Buffer { messages, delivered } = &self.buffer;
        messages.iter().rfind(|m| m.variable == x).map_or(delivered[x], |m| m.value)
    }

    /// A real buffer that reads the same, and how many of its messages are exact.
    pub fn unpack(&self) -> (Buffer, usize) {
        let (mut buffer, shown) = (self.buffer.clone(), self.idle && !self.has_tail());
        let variable = VariableId::default();
        buffer.messages.extend(shown.then(|| Message {
            variable,
            value: self.newest(variable),
            own: false,
        }));
        (buffer, self.prefix + usize::from(shown))
    }

    /// The process reads its own write from now on, whatever is delivered ahead of it.
    fn overwrite(&mut self, x: VariableId, d: Value) {
        let Buffer { messages, delivered } = &mut self.buffer;
        self.prefix = messages[..self.prefix].iter().filter(|m| m.variable != x).count();
        messages.retain(|m| m.variable != x);
        delivered[x] = d;
    }

    /// The messages that take effect in `change`.
    pub fn effects(&self, change: Change) -> &[Message] {
        let messages = &self.buffer.messages;
        match change {
            Change::Update => &messages[..messages.len().min(1)],
            Change::Flush => messages,
            Change::Keep(index) => &messages[index as usize..][..1],
            Change::Append(_) | Change::See(..) => &[],
        }
    }
}

impl Summaries {
    /// Summary 0 is `start`, all of which is exact whatever the bound.
    pub fn new(strong: bool, bound: usize, blur: Option<Blur>, mut start: Buffer) -> Self {
        let mut idle = false;
        if let Some(blur) = &blur {
            let visible = blur.visible(&start);
            idle = visible.last() == Some(&None);
            start = Buffer {
                messages: visible.into_iter().flatten().collect(),
                delivered: blur.seen(&start),
            };
        }
        let known =
            IndexSet::from_iter([Summary { prefix: start.messages.len(), buffer: start, idle }]);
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
            idle: false,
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
            Change::Update if next.buffer.messages.is_empty() => next.idle = false,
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
        if next.has_tail() {
            next.idle = self.strong && self.blur.is_some();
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

    fn append(&mut self, summary: &mut Summary, mut message: Message) {
        if let Some(blur) = &self.blur {
            message.value = blur.value(message.variable, message.value);
            if message.own {
                summary.overwrite(message.variable, message.value);
            }
            summary.idle = summary.newest(message.variable) == message.value;
            if summary.idle {
                return;
            }
        }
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
