//! Programs, plays and arenas as text for other tools.

mod arrows;
mod diagram;
mod dot;
mod pg;
mod play;
mod tikz;

pub use diagram::DiagramFormat;
#[cfg(target_arch = "wasm32")]
pub(crate) use diagram::Diagrams;
#[cfg(target_arch = "wasm32")]
pub(crate) use pg::pg;
#[cfg(target_arch = "wasm32")]
pub(crate) use tikz::beamer;
