//! Programs and arenas as text for other tools.

mod pg;
mod tso;

pub(crate) use pg::pg;
