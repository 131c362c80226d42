//! From the bytes of a file, however it was saved, to text.
//!
//! A library of encodings would add its Chinese, Japanese and Korean tables to the page's download.

use std::borrow::Cow;

use rustc_hash::FxHashMap;

/// The size of the largest text that is read.
pub const MAX_FILE_BYTES: usize = 32 << 20;

/// Decodes UTF-8 or UTF-16, with or without a byte-order mark, and else Windows-1252. Every line
/// of the result ends in `\n` alone, and no-break spaces are ordinary ones.
pub fn decode(bytes: &[u8]) -> String {
    normalise(&Encoding::of(bytes).decode(bytes))
}

/// A name with its accents composed (NFC), since keyboards and file systems differ in that.
pub(super) fn composed<'a>(name: impl Into<Cow<'a, str>>) -> Cow<'a, str> {
    let name = name.into();
    if name.is_ascii() { name } else { compose(&name).into() }
}

#[cfg(not(target_arch = "wasm32"))]
fn compose(name: &str) -> String {
    unicode_normalization::UnicodeNormalization::nfc(name).collect()
}

/// JavaScript has the tables, which would be an eighth of the page's first download.
#[cfg(target_arch = "wasm32")]
fn compose(name: &str) -> String {
    js_sys::JsString::from(name).normalize("NFC").into()
}

/// The bytes for `text`, an edit of what [`decode`] gave for `original`, in that file's encoding
/// and with its line ends. A line that has not changed keeps its bytes.
pub fn encode_like(text: &str, original: &[u8]) -> Vec<u8> {
    let encoding = Encoding::of(original);
    let raw = encoding.decode(original);
    let unmarked = raw.trim_start_matches('\u{feff}');
    let mut result = raw[..raw.len() - unmarked.len()].to_owned();
    let lines = unmarked.split_inclusive('\n');
    let known: FxHashMap<_, _> = lines.map(|line| (normalise(line), line)).collect();
    let first_end = unmarked.find(['\r', '\n']).map_or("", |at| &unmarked[at..]);
    let newline = ["\r\n", "\r"].into_iter().find(|end| first_end.starts_with(end));
    for line in text.split_inclusive('\n') {
        match known.get(line) {
            Some(line) => result += line,
            None => result += &line.replace('\n', newline.unwrap_or("\n")),
        }
    }
    encoding.encode(&result)
}

fn normalise(text: &str) -> String {
    let text = text.trim_start_matches('\u{feff}').trim_end_matches('\u{1a}');
    if text.is_ascii() && !text.contains('\r') {
        return text.to_owned();
    }
    text.replace("\r\r\n", "\n")
        .replace("\r\n", "\n")
        .replace(['\r', '\u{85}', '\u{2028}', '\u{2029}'], "\n")
        .replace(['\u{a0}', '\u{202f}'], " ")
}

#[derive(Clone, Copy)]
enum Encoding {
    Utf8,
    Utf16Little,
    Utf16Big,
    Windows1252,
}

impl Encoding {
    /// Every format is mostly ASCII, which in UTF-16 has a zero in every other byte.
    fn of(bytes: &[u8]) -> Self {
        let sample = &bytes[..bytes.len().min(4096)];
        let zeros =
            |offset| sample.iter().skip(offset).step_by(2).filter(|&&byte| byte == 0).count();
        let even = zeros(0);
        let odd = zeros(1);
        let is_wide = even.max(odd) * 16 > sample.len();
        match bytes {
            [0xef, 0xbb, 0xbf, ..] => Self::Utf8,
            [0xff, 0xfe, ..] => Self::Utf16Little,
            [0xfe, 0xff, ..] => Self::Utf16Big,
            _ if is_wide && odd > even => Self::Utf16Little,
            _ if is_wide => Self::Utf16Big,
            _ if std::str::from_utf8(bytes).is_ok() => Self::Utf8,
            _ => Self::Windows1252,
        }
    }

    fn decode(self, bytes: &[u8]) -> Cow<'_, str> {
        match self {
            Self::Utf8 => {
                str::from_utf8(bytes).map_or_else(|_| String::from_utf8_lossy(bytes), Cow::from)
            }
            Self::Utf16Little => utf16(bytes, u16::from_le_bytes).into(),
            Self::Utf16Big => utf16(bytes, u16::from_be_bytes).into(),
            Self::Windows1252 => bytes.iter().map(windows_1252).collect(),
        }
    }

    fn encode(self, text: &str) -> Vec<u8> {
        let byte = |c| (0..=u8::MAX).find(|byte| windows_1252(byte) == c).unwrap_or(b'?');
        match self {
            Self::Utf8 => text.into(),
            Self::Utf16Little => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            Self::Utf16Big => text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            Self::Windows1252 => text.chars().map(byte).collect(),
        }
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
    fn an_edited_text_is_saved_as_its_file_was() {
        let file = |middle: &str| format!("a\u{a0}€\r\n{middle}b\nc");
        for (encoding, mark) in [
            (Encoding::Utf8, ""),
            (Encoding::Utf8, "\u{feff}"),
            (Encoding::Utf16Little, "\u{feff}"),
            (Encoding::Utf16Big, ""),
            (Encoding::Windows1252, ""),
        ] {
            let saved = |middle| encoding.encode(&format!("{mark}{}", file(middle)));
            assert_eq!(decode(&saved("")), "a €\nb\nc");
            assert_eq!(encode_like("a €\nnew\nb\nc", &saved("")), saved("new\r\n"));
        }
    }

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
