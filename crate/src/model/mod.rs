//! Buffers, and the rules of the three memory models.

mod configuration;
mod event;
mod rules;
#[cfg(test)]
mod tests;

pub(crate) use configuration::{Buffer, Configuration, Message};
pub(crate) use event::{Disabled, Event, Rule, Source};
pub(crate) use rules::Rules;
