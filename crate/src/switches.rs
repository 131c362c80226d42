//! The switches of the searches.

/// Ways to search less. None changes an answer. The first four serve [`reach`](crate::reach), and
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
