//! The largest program that is accepted, from any format.

pub const PROCESSES: usize = 250;
pub const VARIABLES: usize = 4_096;
pub const VALUES: usize = 65_000;
/// Over all processes.
pub const STATES: usize = 250_000;
/// Over all processes.
pub const TRANSITIONS: usize = 500_000;
/// Local states in joint targets, over all of them; and those in a formula.
pub const CONJUNCTS: usize = 500_000;
/// Different conditions in a formula.
pub const CONDITIONS: usize = 30;
/// Claims such as `inf(…)` in a formula.
pub const PARTS: usize = 256;
/// Brackets within each other, in a formula.
pub const NESTING: usize = 64;
