//! Links: all that the page shows, in the fragment of its address.
//!
//! `v1=` is followed by a [`Link`] as JSON, compressed with zlib and written in URL-safe Base64.
//! zlib's end mark and checksum tell a cut or altered link from a whole one. Fields may be added
//! within a version, since readers pass over those they do not know. `program=` is followed by a
//! percent-encoded program, for scripts and for people.

mod error;
mod packed;
mod plain;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::Game;
pub use error::LinkError;

/// The version that is written, and the latest that is read.
const VERSION: u32 = 1;

/// The size of the largest link, once unpacked.
const MAX_BYTES: usize = 8 << 20;

/// What a link opens.
///
/// ```
/// use tso_games::Link;
///
/// let link = Link::new("process P\n  init q");
/// let address = format!("https://example.org/tso-games/#{}", link.to_fragment()?);
/// assert_eq!(Link::from_address(&address)?, link);
/// # Ok::<(), tso_games::LinkError>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify), tsify(hashmap_as_object))]
#[non_exhaustive]
pub struct Link {
    /// The program as it was typed, with its comments and any errors.
    pub program: String,
    /// The name under which the page shows it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub title: Option<String>,
    /// The game, which is else the one that the program names.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[cfg_attr(target_arch = "wasm32", tsify(type = "Settings"))]
    pub(crate) settings: Option<Game>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) view: Option<String>,
    /// A play as text. It names states, so it outlives any numbering of them.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) play: Option<String>,
    /// How many moves of the play have been made.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) position: Option<u32>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(crate) captions: Vec<Caption>,
    /// The lines of play that were left for another.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(crate) branches: Vec<Branch>,
    /// The plays of other stages than the main one, by name.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub(crate) stages: BTreeMap<String, StagePlay>,
    /// Whatever else a view keeps.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub(crate) options: BTreeMap<String, String>,
}

/// What a speaker says after `step` moves of a play.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub(crate) struct Caption {
    step: u32,
    text: String,
}

/// A line of play from the start, as text.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub(crate) struct Branch {
    play: String,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    captions: Vec<Caption>,
}

/// For another stage, what a link's fields of the same names hold for the main one.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub(crate) struct StagePlay {
    play: String,
    #[serde(default)]
    position: u32,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    captions: Vec<Caption>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    branches: Vec<Branch>,
}

impl Link {
    /// A link that opens a `.tso` text and solves its game.
    pub fn new(program: impl Into<String>) -> Self {
        Self { program: program.into(), ..Self::default() }
    }

    /// What follows the `#`. It needs no escaping in an address or in HTML.
    pub fn to_fragment(&self) -> Result<String, LinkError> {
        let json = serde_json::to_vec(self).expect("a link is plain data");
        if json.len() > MAX_BYTES {
            return Err(LinkError::TooLarge);
        }
        Ok(format!("v{VERSION}={}", packed::pack(&json)))
    }

    /// Reads a whole address, or its fragment with or without the `#`.
    pub fn from_address(address: &str) -> Result<Self, LinkError> {
        let fragment = match address.split_once('#') {
            Some((_, fragment)) if !address.starts_with("program=") => fragment,
            _ => address,
        };
        let key_length = fragment.bytes().take_while(u8::is_ascii_alphanumeric).count();
        let (key, rest) = fragment.split_at(key_length);
        // Some mail programs escape the sign.
        let value = ["=", "%3D"].iter().find_map(|sign| rest.strip_prefix(sign)).unwrap_or(rest);
        if key == "program" {
            return plain::read(value).map(Self::new);
        }
        match key.strip_prefix('v').and_then(|version| version.parse().ok()) {
            Some(VERSION) => {
                serde_json::from_slice(&packed::unpack(value)?).map_err(|_| LinkError::Damaged)
            }
            Some(version) if version > VERSION => Err(LinkError::Later { version }),
            _ => Err(LinkError::Foreign),
        }
    }
}
