//! Writing and reading links.

use tsify::Ts;
use wasm_bindgen::prelude::*;

use super::boundary::{Answer, answer};
use crate::Link;

/// The compressed fragment of an address that opens `link`, without the `#`.
#[cfg(not(automata_only))]
#[wasm_bindgen(js_name = encodeLink)]
pub fn encode_link(link: Ts<Link>) -> Result<String, JsError> {
    Ok(link.to_rust()?.to_fragment()?)
}

/// What an address or its fragment opens.
#[wasm_bindgen(js_name = decodeLink)]
pub fn decode_link(address: &str) -> Answer<Link> {
    answer(&Link::from_address(address)?)
}
