//! Why a link cannot be read or written.

use std::{error::Error, fmt};

use super::{MAX_BYTES, VERSION};

/// Why a link cannot be read or written. It prints as a message for whoever holds the link.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum LinkError {
    /// Its end is missing.
    Truncated,
    /// It was altered on the way.
    Damaged,
    /// A later release wrote it.
    Later {
        /// The version of the link's form.
        version: u32,
    },
    /// It holds more than the limit.
    TooLarge,
    /// Its fragment is in no form of ours.
    Foreign,
}

impl fmt::Display for LinkError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Truncated => f.write_str(
                "This link is truncated: its end is missing. Mail and chat programs cut long \
                 links, so copy all of it, or ask for the saved HTML file.",
            ),
            Self::Damaged => f.write_str(
                "This link is damaged: part of it was changed on the way. Copy it again, or ask \
                 for the saved HTML file.",
            ),
            Self::Later { version } => write!(
                f,
                "This link comes from a later version of tso-games: it has form {version}, and \
                 this version reads form {VERSION}. Open it with a newer one."
            ),
            Self::TooLarge => write!(
                f,
                "This is too large for a link, which holds at most {} MB once unpacked. Pass the \
                 program on as a file.",
                MAX_BYTES >> 20
            ),
            Self::Foreign => f.write_str(
                "This link is damaged or names no program: after its # should come `v1=` or \
                 `program=`.",
            ),
        }
    }
}

impl Error for LinkError {}
