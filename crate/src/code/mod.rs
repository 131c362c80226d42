//! One small imperative [`form`], and the interpreter that gives it its meaning.
//!
//! Code, litmus threads and Memorax processes are all lowered to this form. A process runs on demand:
//! the interpreter tells the [`ways`] out of one state, and which state follows once a read has
//! returned a value. It knows no memory model. The unfolder and the checker both ask it.

pub(crate) mod arithmetic;
mod form;
pub(crate) mod live;
mod state;
mod step;
mod ways;

pub(crate) use form::{
    Cell, Edge, Flow, Halt, Kind, Language, Node, NodeId, Operation, Pace, Process, Register,
    Registers, System, Term, Valuation,
};
pub(crate) use state::{Access, State};
pub(crate) use step::{Cause, Counter, FUEL, Failure, Stepper};
pub(crate) use ways::{Load, Way};
