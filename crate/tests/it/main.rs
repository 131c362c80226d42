//! Tests of the library and the command line from outside, as one binary.

mod link;
mod reach;
mod rmm_corpus;
