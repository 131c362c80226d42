//! Bytes as compressed text, and back.

use base64::{
    Engine, alphabet,
    engine::{GeneralPurpose, general_purpose::NO_PAD},
};
use miniz_oxide::{
    deflate::compress_to_vec_zlib,
    inflate::{TINFLStatus, decompress_to_vec_zlib_with_limit},
};
use percent_encoding::percent_decode_str;

use super::{LinkError, MAX_BYTES};

/// A cut can fall inside a byte, and it is zlib that should report it.
const BASE64: GeneralPurpose =
    GeneralPurpose::new(&alphabet::URL_SAFE, NO_PAD.with_decode_allow_trailing_bits(true));

const COMPRESSION_LEVEL: u8 = 6;

pub fn pack(bytes: &[u8]) -> String {
    BASE64.encode(compress_to_vec_zlib(bytes, COMPRESSION_LEVEL))
}

/// Passes over what a mail does to a link: line breaks inside it, and punctuation after it.
pub fn unpack(text: &str) -> Result<Vec<u8>, LinkError> {
    let mut digits: Vec<u8> = percent_decode_str(text)
        .filter(|byte| !byte.is_ascii_whitespace())
        .take_while(|byte| byte.is_ascii_alphanumeric() || b"-_".contains(byte))
        .collect();
    if digits.len() % 4 == 1 {
        digits.pop();
    }
    let compressed = BASE64.decode(digits).map_err(|_| LinkError::Damaged)?;
    decompress_to_vec_zlib_with_limit(&compressed, MAX_BYTES).map_err(|error| match error.status {
        TINFLStatus::FailedCannotMakeProgress | TINFLStatus::NeedsMoreInput => LinkError::Truncated,
        TINFLStatus::HasMoreOutput => LinkError::TooLarge,
        _ => LinkError::Damaged,
    })
}
