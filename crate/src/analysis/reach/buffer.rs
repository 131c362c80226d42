//! Buffers for the forward searches: exact, bounded, or summarised.

use std::ops::Range;

use crate::{
    model::{Message, Queues},
    program::{Value, VariableId},
};

/// A variable, and a value that is read from it or written to it.
pub(super) type Access = (VariableId, Value);

/// What becomes of a buffer that grows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Buffering {
    /// Nothing: it is a real one.
    Exact,
    /// A write waits while the buffer holds this many messages.
    Bounded(usize),
    /// strong(k), with k counted for each message: its first k copies and its latest are kept,
    /// and those between them are summarised. There are finitely many such buffers, and they can do
    /// all that real ones can.
    Strong(usize),
}

/// The queues of one process.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub(super) struct Buffer {
    /// In the order of a real buffer.
    pub messages: Vec<Message>,
    /// In rising order, the messages of which more copies may stand anywhere between their last
    /// entry and the one before it.
    pub repeated: Vec<Message>,
}

impl Buffer {
    pub fn len(&self) -> usize {
        self.messages.len()
    }

    pub fn is_empty(&self) -> bool {
        self.messages.is_empty()
    }

    pub fn bytes(&self) -> usize {
        (self.messages.capacity() + self.repeated.capacity()) * size_of::<Message>()
    }

    /// How many entries are a second or later copy of their message.
    pub fn copies(&self) -> usize {
        let mut distinct = self.messages.clone();
        distinct.sort_unstable();
        distinct.dedup();
        self.len() - distinct.len()
    }

    /// Where the queue for `x` stands among the messages.
    pub fn queue(&self, queues: Queues, x: VariableId) -> Range<usize> {
        queues.range(&self.messages, x)
    }

    /// The buffer after a write, unless the write must wait.
    pub fn with(&self, message: Message, queues: Queues, buffering: Buffering) -> Option<Self> {
        let summarises = match buffering {
            Buffering::Bounded(capacity) if self.len() >= capacity => return None,
            Buffering::Exact | Buffering::Bounded(_) => false,
            Buffering::Strong(k) => self.count(message) > k || self.repeated.contains(&message),
        };
        let mut messages = Vec::with_capacity(self.len() + 1);
        messages.extend_from_slice(&self.messages);
        let mut repeated = self.repeated.clone();
        if summarises {
            messages.remove(messages.iter().rposition(|&other| other == message)?);
            if let Err(place) = repeated.binary_search(&message) {
                repeated.insert(place, message);
            }
        }
        messages.insert(queues.range(&messages, message.variable).end, message);
        Some(Self { messages, repeated })
    }

    /// Each message that may be the oldest of its queue, and the buffer once it has left.
    pub fn updates(&self, queues: Queues) -> impl Iterator<Item = (Message, Self)> {
        let next =
            move |&head: &usize| Some(self.queue(queues, self.messages.get(head)?.variable).end);
        let heads = std::iter::successors(Some(0), next).take_while(|&head| head < self.len());
        let listed = heads.map(|head| (self.messages[head], self.without(head)));
        let summarised = self.repeated.iter().filter(|&&message| self.count(message) == 1);
        listed.chain(summarised.map(|&message| (message, self.clone())))
    }

    fn without(&self, index: usize) -> Self {
        let mut rest = self.clone();
        let message = rest.messages.remove(index);
        rest.repeated.retain(|&other| other != message || rest.messages.contains(&message));
        rest
    }

    fn count(&self, message: Message) -> usize {
        self.messages.iter().filter(|&&other| other == message).count()
    }
}
