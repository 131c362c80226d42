//! The switches of state reachability.

/// Ways to search less. None changes an answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Reductions {
    /// Drop instructions that can never run or cannot matter, and writes that nobody reads.
    pub dead_code: bool,
    /// Explore one order of steps that commute.
    pub partial_order: bool,
    /// Do not tell copies of a process apart.
    pub symmetry: bool,
}

impl Reductions {
    /// Every reduction.
    pub const ALL: Self = Self { dead_code: true, partial_order: true, symmetry: true };
    /// The plain searches.
    pub const NONE: Self = Self { dead_code: false, partial_order: false, symmetry: false };
}
