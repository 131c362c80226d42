//! Figures for LaTeX: the automata in the paper's style, and a play as Beamer overlays.

mod automata;
mod beamer;
mod layers;
mod layout;
mod tex;

pub(crate) use beamer::beamer;
