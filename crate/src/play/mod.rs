//! Plays as people keep them: as text, and as a value that a library user steps.

mod fit;
mod public;
mod text;

pub use public::{BufferedMessage, Play, PlayError};
