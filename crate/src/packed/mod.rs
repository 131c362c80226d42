//! Millions of configurations in little memory: each is a few words of bit fields, stored once.

mod interner;
mod layout;

pub(crate) use interner::{Interner, hash, same};
pub(crate) use layout::{Choices, Field, Layout};
