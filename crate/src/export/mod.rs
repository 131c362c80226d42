//! Programs, plays and arenas as text for other tools.

mod arrows;
mod dot;
mod pg;
mod tikz;

pub(crate) use pg::pg;
pub(crate) use tikz::beamer;
