//! What both ways to write an invariant down need.

use crate::program::{LocalState, ProcessId};

/// What is left of `states` when copies of a process are not told apart. Swapping two copies turns
/// a run into a run, so states of one shape are all reachable or all unreachable.
pub(super) fn shape(
    originals: &[ProcessId],
    states: impl IntoIterator<Item = LocalState>,
) -> Vec<LocalState> {
    let of_original = |l: LocalState| LocalState { process: originals[l.process.index()], ..l };
    let mut shape: Vec<_> = states.into_iter().map(of_original).collect();
    shape.sort_unstable();
    shape
}

/// Whether one of the `sorted` words is a subword of `word`.
pub(super) fn has_subword<T: Ord>(sorted: &[Vec<T>], word: &[T]) -> bool {
    // Words that begin with the same `depth` letters, and what is left of `word` after those.
    let mut pending = vec![(sorted, 0, word)];
    while let Some((words, depth, rest)) = pending.pop() {
        if words.first().is_some_and(|first| first.len() == depth) {
            return true;
        }
        for (at, letter) in rest.iter().enumerate().rev() {
            let start = words.partition_point(|other| other[depth] < *letter);
            let end = words.partition_point(|other| other[depth] <= *letter);
            if start < end && !rest[..at].contains(letter) {
                pending.push((&words[start..end], depth + 1, &rest[at + 1..]));
            }
        }
    }
    false
}
