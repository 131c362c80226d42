//! Programs and arenas as text for other tools.

mod tso;
