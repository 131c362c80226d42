//! From the bytes of a file, however it was saved, to text.
//!
//! A library of encodings would add its Chinese, Japanese and Korean tables to the page's download.

use std::borrow::Cow;

/// The size of the largest text that is read.
pub const MAX_FILE_BYTES: usize = 32 << 20;

/// Decodes UTF-8 or UTF-16, with or without a byte-order mark, and else Windows-1252. Every line
/// of the result ends in `\n` alone, and no-break spaces are ordinary ones.
pub fn decode(bytes: &[u8]) -> String {
    let text = match bytes {
        [0xef, 0xbb, 0xbf, ..] => String::from_utf8_lossy(bytes),
        [0xff, 0xfe, ..] => utf16(bytes, u16::from_le_bytes).into(),
        [0xfe, 0xff, ..] => utf16(bytes, u16::from_be_bytes).into(),
        _ => unmarked(bytes),
    };
    let text = text.trim_start_matches('\u{feff}').trim_end_matches('\u{1a}');
    if text.is_ascii() && !text.contains('\r') {
        return text.to_owned();
    }
    text.replace("\r\r\n", "\n")
        .replace("\r\n", "\n")
        .replace(['\r', '\u{85}', '\u{2028}', '\u{2029}'], "\n")
        .replace(['\u{a0}', '\u{202f}'], " ")
}

/// Every format is mostly ASCII, which in UTF-16 has a zero in every other byte.
fn unmarked(bytes: &[u8]) -> Cow<'_, str> {
    let sample = &bytes[..bytes.len().min(4096)];
    let zeros = |offset| sample.iter().skip(offset).step_by(2).filter(|&&byte| byte == 0).count();
    let (even, odd) = (zeros(0), zeros(1));
    if even.max(odd) * 16 > sample.len() {
        utf16(bytes, if odd > even { u16::from_le_bytes } else { u16::from_be_bytes }).into()
    } else {
        std::str::from_utf8(bytes)
            .map_or_else(|_| bytes.iter().map(windows_1252).collect(), Cow::from)
    }
}

/// Half a unit at the end becomes the replacement character, like any other fault.
fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> String {
    let units: Vec<u16> =
        bytes.chunks(2).map(|pair| pair.try_into().map_or(0xfffd, unit)).collect();
    String::from_utf16_lossy(&units)
}

/// Windows-1252 is the start of Unicode, but for the bytes from 0x80 to 0x9f.
fn windows_1252(&byte: &u8) -> char {
    const DIFFERENT: [char; 32] = [
        '€', '\u{81}', '‚', 'ƒ', '„', '…', '†', '‡', 'ˆ', '‰', 'Š', '‹', 'Œ', '\u{8d}', 'Ž',
        '\u{8f}', '\u{90}', '‘', '’', '“', '”', '•', '–', '—', '˜', '™', 'š', '›', 'œ', '\u{9d}',
        'ž', 'Ÿ',
    ];
    if (0x80..0xa0).contains(&byte) {
        DIFFERENT[usize::from(byte - 0x80)]
    } else {
        char::from(byte)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_encoding_and_line_end_gives_the_same_text() {
        let clean = "process Zoë\n init q\n";
        for end in ["\n", "\r\n", "\r"] {
            for mark in ["", "\u{feff}"] {
                let text = format!("{mark}{}", clean.replace('\n', end));
                let little: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
                let big: Vec<u8> = text.encode_utf16().flat_map(u16::to_be_bytes).collect();
                for bytes in [text.as_bytes(), &little, &big] {
                    assert_eq!(decode(bytes), clean);
                }
            }
        }
        assert_eq!(decode(b"process Zo\xeb\r\n\xa0init q\r\n"), clean);
    }
}
