//! From the text of code to its tree.

mod block;
mod call;
pub mod cursor;
mod declaration;
pub mod directives;
mod expression;
pub mod file;
pub mod hints;
pub mod lexer;
mod repetition;
mod signs;
mod statement;
