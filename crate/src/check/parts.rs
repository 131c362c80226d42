//! Tails in several parts: stretches, and a backlog with what stands behind it.

use crate::model::Message;

/// Whether nothing can tell that `older` was there, once `newer` is flushed with it.
pub(super) fn is_overwritten(older: &Message, newer: &Message) -> bool {
    newer.variable == older.variable && (newer.own || !older.own)
}

/// The parts of `tail`, which have these `lengths`.
pub(super) fn split(tail: &[Message], lengths: &[usize]) -> Vec<Vec<Message>> {
    let mut messages = tail.iter().copied();
    lengths.iter().map(|&length| messages.by_ref().take(length).collect()).collect()
}

/// A stretch ends at the latest copy of a message, so the one that ended in `new` runs on to the
/// end of the next.
pub(super) fn add_to_stretches(stretches: &mut Vec<Vec<Message>>, new: Message) {
    stretches.push(vec![new]);
    let Some(first) = stretches.iter().position(|stretch| stretch.ends_with(&[new])) else {
        return;
    };
    if first + 1 < stretches.len() {
        for newer in stretches.remove(first + 1) {
            stretches[first].retain(|older| !is_overwritten(older, &newer));
            stretches[first].push(newer);
        }
    }
}

/// The first part is the backlog, to which nothing is added.
pub(super) fn add_behind_the_backlog(parts: &mut Vec<Vec<Message>>, new: Message) {
    if parts.len() < 2 {
        parts.push(Vec::new());
    }
    let last = parts.len() - 1;
    parts[last].retain(|&older| older != new);
    parts[last].push(new);
}
