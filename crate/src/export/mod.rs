//! Programs, plays and arenas as text for other tools.

mod arrows;
mod dot;
mod pg;
mod tikz;
mod tso;

pub(crate) use pg::pg;
pub(crate) use tikz::beamer;
