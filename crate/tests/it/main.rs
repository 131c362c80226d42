//! Tests of the library and the command line from outside, as one binary.

mod code;
mod command;
mod conformance;
mod corpus;
mod faults;
mod fences;
mod figures;
mod infinite;
mod layers;
mod link;
mod litmus;
mod on_demand;
mod overstated;
mod reach;
mod released;
mod rmm_corpus;
mod solve;
mod spellings;
