//! What the searches have in common, so that they can take turns.

use super::trace::Trace;

/// How a search ends.
pub(super) enum Finding {
    /// A way to a target. It counts only once it has been replayed.
    Trace(Trace),
    /// Nothing is left to explore, and no target was met.
    Closed,
}

/// A search that can be paused.
pub(super) trait Search {
    /// Goes on for about so much `work`, whose unit is about one look-up in a hash table.
    fn advance(&mut self, work: usize) -> Option<Finding>;
    /// How many it has stored.
    fn vertices(&self) -> usize;
    /// The memory held.
    fn bytes(&self) -> usize;
}
