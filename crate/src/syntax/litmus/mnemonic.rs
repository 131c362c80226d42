//! The names of the instructions.

use std::ops::RangeInclusive;

use super::{
    datum::Function,
    expression::Expression,
    registers::{Part, Register},
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Mnemonic {
    Move,
    /// `movzx` and `movsx`, with the size of the source if the name gives it.
    Extend {
        signed: bool,
        from: Option<u8>,
    },
    /// `cltq` and its like, which extend the accumulator's lower half to so many bytes.
    Widen(u8),
    /// `cltd` and its like, which fill so many bytes of `rdx` with the accumulator's sign.
    SpreadSign(u8),
    LoadAddress,
    /// `add`, `sub`, `and`, `or` and `xor`.
    Binary(Function),
    /// `adc` and `sbb`.
    WithCarry(Function),
    Multiply,
    /// `bt`, and with a function `bts`, `btr` and `btc`.
    Bit(Option<Function>),
    /// `cmp` and `test`, which keep only the flags.
    Compare(Function),
    /// `inc` and `dec`.
    Count(Function),
    Shift(Function),
    Rotate {
        left: bool,
    },
    Negate,
    Not,
    Exchange,
    ExchangeAdd,
    CompareExchange,
    /// `cmpxchg8b`.
    CompareExchangePair,
    Push,
    Pop,
    Leave,
    SetIf(Flags),
    MoveIf(Flags),
    JumpIf(Flags),
    Jump,
    Return,
    Fence,
    /// What changes nothing under TSO, such as `nop`, `lfence` and `sfence`.
    Nothing,
}

/// A condition on the flags.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Flags {
    test: Test,
    negated: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Test {
    Zero,
    Sign,
    Carry,
    Overflow,
    BelowOrEqual,
    Less,
    LessOrEqual,
}

impl Mnemonic {
    /// The instruction with this name in small letters, and the bytes that its suffix asks for.
    pub fn named(name: &str) -> Option<(Self, Option<u8>)> {
        if let Some(mnemonic) = Self::without_suffix(name) {
            return Some((mnemonic, None));
        }
        let (stem, bytes) = split_suffix(name)?;
        let mnemonic = match split_suffix(stem) {
            Some((kind @ ("movz" | "movs"), from)) => {
                Self::Extend { signed: kind == "movs", from: Some(from) }
            }
            _ => Self::without_suffix(stem)?,
        };
        Some((mnemonic, Some(bytes)))
    }

    fn without_suffix(name: &str) -> Option<Self> {
        Some(match name {
            "mov" | "movabs" | "movnti" => Self::Move,
            "movzx" => Self::Extend { signed: false, from: None },
            "movsx" => Self::Extend { signed: true, from: None },
            "movsxd" => Self::Extend { signed: true, from: Some(4) },
            "cbtw" | "cbw" => Self::Widen(2),
            "cwtl" | "cwde" => Self::Widen(4),
            "cltq" | "cdqe" => Self::Widen(8),
            "cwtd" | "cwd" => Self::SpreadSign(2),
            "cltd" | "cdq" => Self::SpreadSign(4),
            "cqto" | "cqo" => Self::SpreadSign(8),
            "lea" => Self::LoadAddress,
            "add" => Self::Binary(Function::Add),
            "sub" => Self::Binary(Function::Subtract),
            "and" => Self::Binary(Function::And),
            "or" => Self::Binary(Function::Or),
            "xor" => Self::Binary(Function::Xor),
            "adc" => Self::WithCarry(Function::Add),
            "sbb" => Self::WithCarry(Function::Subtract),
            "imul" => Self::Multiply,
            "bt" => Self::Bit(None),
            "bts" => Self::Bit(Some(Function::Or)),
            "btr" => Self::Bit(Some(Function::And)),
            "btc" => Self::Bit(Some(Function::Xor)),
            "cmp" => Self::Compare(Function::Subtract),
            "test" => Self::Compare(Function::And),
            "inc" => Self::Count(Function::Add),
            "dec" => Self::Count(Function::Subtract),
            "shl" | "sal" => Self::Shift(Function::ShiftLeft),
            "shr" => Self::Shift(Function::ShiftRight),
            "sar" => Self::Shift(Function::ShiftRightSigned),
            "rol" => Self::Rotate { left: true },
            "ror" => Self::Rotate { left: false },
            "neg" => Self::Negate,
            "not" => Self::Not,
            "xchg" | "uxch" => Self::Exchange,
            "xadd" => Self::ExchangeAdd,
            "cmpxchg" => Self::CompareExchange,
            "cmpxchg8b" => Self::CompareExchangePair,
            "push" => Self::Push,
            "pop" => Self::Pop,
            "leave" => Self::Leave,
            "jmp" => Self::Jump,
            "ret" => Self::Return,
            "mfence" | "serialize" => Self::Fence,
            "pause" | "endbr32" | "endbr64" | "lfence" | "sfence" => Self::Nothing,
            _ if ignores_operands(name) => Self::Nothing,
            _ => {
                let flags = |stem| name.strip_prefix(stem).and_then(Flags::named);
                return (flags("j").map(Self::JumpIf))
                    .or_else(|| flags("set").map(Self::SetIf))
                    .or_else(|| flags("cmov").map(Self::MoveIf));
            }
        })
    }

    /// How many operands may be written.
    pub fn operands(self) -> RangeInclusive<usize> {
        match self {
            Self::Jump | Self::JumpIf(_) | Self::Return | Self::Leave => 0..=0,
            Self::Fence | Self::Nothing | Self::Widen(_) | Self::SpreadSign(_) => 0..=0,
            Self::Count(_) | Self::Negate | Self::Not | Self::SetIf(_) => 1..=1,
            Self::Push | Self::Pop | Self::CompareExchangePair => 1..=1,
            Self::Shift(_) | Self::Rotate { .. } => 1..=2,
            Self::Multiply => 2..=3,
            _ => 2..=2,
        }
    }

    /// The destination and the source, if its name stands for them.
    pub fn implied_operands(self) -> Option<[Part; 2]> {
        match self {
            Self::Widen(bytes) => Some([Register::AX.part(bytes), Register::AX.part(bytes / 2)]),
            Self::SpreadSign(bytes) => Some([Register::DX.part(bytes), Register::AX.part(bytes)]),
            _ => None,
        }
    }

    /// Whether it reads its destination and writes it back, as `lock` requires.
    pub fn is_lockable(self) -> bool {
        matches!(self, Self::Binary(_) | Self::WithCarry(_) | Self::Count(_) | Self::Bit(Some(_)))
            || matches!(self, Self::Negate | Self::Not | Self::CompareExchangePair)
            || self.is_exchange()
    }

    pub fn is_exchange(self) -> bool {
        matches!(self, Self::Exchange | Self::ExchangeAdd | Self::CompareExchange)
    }
}

fn split_suffix(name: &str) -> Option<(&str, u8)> {
    let mut suffixes = [('b', 1), ('w', 2), ('l', 4), ('q', 8)].into_iter();
    suffixes.find_map(|(suffix, bytes)| Some((name.strip_suffix(suffix)?, bytes)))
}

/// Long `nop`s, hints to the cache and an assembler's directives access nothing.
pub(super) fn ignores_operands(name: &str) -> bool {
    matches!(name, "nop" | "nopw" | "nopl" | "nopq" | "clflush" | "clflushopt" | "clwb")
        || matches!(name, ".align" | ".balign" | ".p2align" | ".loc")
        || name.starts_with("prefetch")
        || name.starts_with(".cfi_")
}

/// A remark on an instruction that herd7 accepts, but runs otherwise than a processor does.
pub(super) fn caveat(name: &str) -> Option<&'static str> {
    Some(match name {
        "jlt" => "herd7 also takes this jump on equal values; here it is taken as by a processor",
        "js" | "jns" => "herd7 sets the sign flag on a positive result; here a negative one does",
        _ if name.starts_with("setnb") || name.starts_with("cmovc") => {
            "herd7 never sets the carry flag; here it is set as by a processor"
        }
        _ if name.starts_with("movnti") => {
            "this is an ordinary store here and in herd7, but a processor may reorder it"
        }
        _ => return None,
    })
}

impl Flags {
    fn named(name: &str) -> Option<Self> {
        let (name, negated) = name.strip_prefix('n').map_or((name, false), |rest| (rest, true));
        let (test, opposite) = match name {
            "e" | "z" => (Test::Zero, false),
            "s" => (Test::Sign, false),
            "o" => (Test::Overflow, false),
            "b" | "c" => (Test::Carry, false),
            "ae" => (Test::Carry, true),
            "be" => (Test::BelowOrEqual, false),
            "a" => (Test::BelowOrEqual, true),
            "l" | "lt" => (Test::Less, false),
            "ge" => (Test::Less, true),
            "le" => (Test::LessOrEqual, false),
            "g" | "gt" => (Test::LessOrEqual, true),
            _ => return None,
        };
        Some(Self { test, negated: negated != opposite })
    }

    /// 1 if the condition holds, else 0.
    pub fn expression(self) -> Expression {
        let less = || Function::Xor.of(Register::SIGN, Register::OVERFLOW);
        let test = match self.test {
            Test::Zero => Register::ZERO.into(),
            Test::Sign => Register::SIGN.into(),
            Test::Carry => Register::CARRY.into(),
            Test::Overflow => Register::OVERFLOW.into(),
            Test::BelowOrEqual => Function::Or.of(Register::CARRY, Register::ZERO),
            Test::Less => less(),
            Test::LessOrEqual => Function::Or.of(less(), Register::ZERO),
        };
        if self.negated { Function::Equal.of(test, 0) } else { test }
    }
}
