//! The questions that can be asked of a program.

pub(crate) mod advice;
pub(crate) mod certificates;
pub(crate) mod fences;
pub(crate) mod outcomes;
pub(crate) mod reach;
pub(crate) mod run;
mod schedule;
pub(crate) mod solve;
#[cfg(test)]
mod tests;
