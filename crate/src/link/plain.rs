//! The form `program=`, which any script can write.

use percent_encoding::percent_decode_str;

use super::{LinkError, MAX_BYTES};
use crate::decode;

pub fn read(text: &str) -> Result<String, LinkError> {
    for (at, _) in text.match_indices('%') {
        let digits = &text.as_bytes()[at + 1..text.len().min(at + 3)];
        if !digits.iter().all(u8::is_ascii_hexdigit) {
            return Err(LinkError::Damaged);
        } else if digits.len() < 2 {
            return Err(LinkError::Truncated);
        }
    }
    // No program is without a space, so where there is none a form encoder has written `+` for it.
    let spaced = text.contains("%20") || text.contains(' ');
    let text = if spaced { text.to_owned() } else { text.replace('+', " ") };
    let bytes: Vec<u8> = percent_decode_str(&text).take(MAX_BYTES + 1).collect();
    match std::str::from_utf8(&bytes) {
        _ if bytes.len() > MAX_BYTES => Err(LinkError::TooLarge),
        Err(error) if error.error_len().is_none() => Err(LinkError::Truncated),
        _ => Ok(decode(&bytes)),
    }
}
