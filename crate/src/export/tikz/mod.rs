//! Figures for LaTeX: the automata in the paper's style, and a play as Beamer overlays or diagrams.

mod automata;
mod beamer;
mod document;
mod execution;
mod layers;
mod layout;
mod spacetime;
mod tex;

#[cfg(target_arch = "wasm32")]
pub(crate) use beamer::beamer;
pub(super) use execution::execution;
pub(super) use spacetime::space_time;
