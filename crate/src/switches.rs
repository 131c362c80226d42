//! The switches of the searches.

/// Ways to search less. None changes an answer. The first eight serve [`reach`](crate::reach), and
/// the others [`solve_with`](crate::solve_with).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Reductions {
    /// Drop instructions that can never run or cannot matter, and writes that nobody reads.
    pub dead_code: bool,
    /// Explore one order of steps that commute.
    pub partial_order: bool,
    /// Do not tell copies of a process apart.
    pub symmetry: bool,
    /// Merge states of a process that nothing can tell apart.
    pub equal_states: bool,
    /// Also search on products, in which all that processes do between two writes is one vertex.
    pub products: bool,
    /// On products, let a write wait for the next one while no other process needs it.
    pub private_writes: bool,
    /// On products, try to forget a value that a process has read and acted on.
    pub stale_values: bool,
    /// On products, try to replace two that overlap by one that holds both.
    pub joins: bool,
    /// In a large load game, list only the messages that change what a process reads.
    pub visible_messages: bool,
    /// Let the store buffer of a process that only writes hold all its messages for good.
    pub saturation: bool,
    /// In a large game, try to let the processes take turns, each with its quietest moves.
    pub quiet_moves: bool,
    /// In a strong game, let the update player lose an infinite play that no real queue could follow.
    pub queue_laws: bool,
    /// In a large game, try simple strategies for each player, and widen them where they lose.
    pub fixed_strategies: bool,
    /// Try weak games in which a tail can be flushed a stretch at a time.
    pub stretches: bool,
    /// Try strong games in which the update player cannot replay old messages for ever.
    pub backlogs: bool,
}

impl Reductions {
    /// Every reduction.
    pub const ALL: Self = Self::each(true);
    /// The plain searches.
    pub const NONE: Self = Self::each(false);

    const fn each(on: bool) -> Self {
        Self {
            dead_code: on,
            partial_order: on,
            symmetry: on,
            equal_states: on,
            products: on,
            private_writes: on,
            stale_values: on,
            joins: on,
            visible_messages: on,
            saturation: on,
            quiet_moves: on,
            queue_laws: on,
            fixed_strategies: on,
            stretches: on,
            backlogs: on,
        }
    }
}
