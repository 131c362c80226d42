//! Graphs of millions of vertices in little memory, and the games on them. Nothing here knows of
//! buffers: a configuration is a few words of bit fields, stored once.

mod arena;
mod attractor;
mod components;
mod explorer;
mod fair_strategy;
mod interner;
mod layout;
mod regions;
mod streett;
pub(crate) mod zielonka;

pub(crate) use arena::{Arena, Kind, Predecessors, VertexId};
pub(crate) use components::Components;
pub(crate) use explorer::{Explorer, Moves};
pub(crate) use fair_strategy::Memory;
pub(crate) use interner::{Interner, same};
pub(crate) use layout::{Choices, Field, Layout};
pub(crate) use regions::{Cause, Regions};
