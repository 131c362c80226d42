//! The words that C, Java, Promela and textbooks write for a type. A type changes nothing in code,
//! but it tells what its author expects, and there is a warning where that does not hold.

use std::ops::RangeInclusive;

use super::arithmetic::LARGEST;

/// What a word says of a variable.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Says {
    Bits(u32),
    Unsigned,
    Atomic,
}

use Says::{Atomic, Bits, Unsigned};

/// `int` and `long` alone promise nothing, since C leaves their overflow undefined.
#[rustfmt::skip]
pub const TYPES: [(&str, &[Says]); 28] = [
    ("int", &[]), ("integer", &[]), ("signed", &[]), ("volatile", &[]), ("register", &[]),
    ("bool", &[Bits(1), Unsigned]), ("boolean", &[Bits(1), Unsigned]), ("bit", &[Bits(1), Unsigned]),
    ("byte", &[Bits(8), Unsigned]), ("char", &[Bits(8)]), ("short", &[Bits(16)]),
    ("long", &[Bits(64)]), ("unsigned", &[Unsigned]), ("size_t", &[Bits(64), Unsigned]),
    ("int8_t", &[Bits(8)]), ("uint8_t", &[Bits(8), Unsigned]),
    ("int16_t", &[Bits(16)]), ("uint16_t", &[Bits(16), Unsigned]),
    ("int32_t", &[Bits(32)]), ("uint32_t", &[Bits(32), Unsigned]),
    ("int64_t", &[Bits(64)]), ("uint64_t", &[Bits(64), Unsigned]),
    ("atomic", &[Atomic]), ("_Atomic", &[Atomic]), ("atomic_int", &[Atomic]),
    ("atomic_uint", &[Atomic, Unsigned]), ("atomic_bool", &[Atomic, Bits(1), Unsigned]),
    ("atomic_flag", &[Atomic, Bits(1), Unsigned]),
];

/// The type of a declaration. Without one, it promises nothing.
#[derive(Clone, Default)]
pub struct Type {
    /// Its words, such as `unsigned char`.
    pub name: String,
    bits: Option<u32>,
    is_unsigned: bool,
    pub is_atomic: bool,
    /// Whether it has `volatile`, in a file that has Java's `boolean`.
    pub is_java_volatile: bool,
}

impl Type {
    pub fn add(&mut self, word: &str, says: &[Says]) {
        // A text may repeat a word without end.
        if self.name.len() < 60 {
            self.name = format!("{} {word}", self.name).trim_start().to_owned();
        }
        for said in says {
            match *said {
                Bits(bits) => self.bits = Some(bits),
                Unsigned => self.is_unsigned = true,
                Atomic => self.is_atomic = true,
            }
        }
    }

    /// The numbers that it holds, unless code has no others.
    pub fn values(&self) -> Option<RangeInclusive<i64>> {
        match (self.bits, self.is_unsigned) {
            (None | Some(64), false) => None,
            (Some(64), true) => Some(0..=LARGEST),
            (bits, true) => Some(0..=(1 << bits.unwrap_or(32)) - 1),
            (Some(bits), false) => Some(-(1 << (bits - 1))..=(1 << (bits - 1)) - 1),
        }
    }

    /// Whether C computes without a sign wherever a value of this type takes part.
    pub fn computes_unsigned(&self) -> bool {
        self.is_unsigned && self.bits.is_none_or(|bits| bits >= 32)
    }
}
