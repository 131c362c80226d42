//! From the text of code to its tree.

mod block;
mod call;
pub mod cursor;
mod declaration;
mod expression;
pub mod file;
mod hints;
pub mod lexer;
mod repetition;
mod statement;
