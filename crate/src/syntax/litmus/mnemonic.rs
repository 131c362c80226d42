//! The names of the instructions.

use super::{datum::Function, expression::Expression, registers::Register};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Mnemonic {
    Move,
    LoadAddress,
    /// `add`, `sub`, `and`, `or` and `xor`.
    Binary(Function),
    /// `cmp` and `test`, which keep only the flags.
    Compare(Function),
    /// `inc` and `dec`.
    Count(Function),
    Shift(Function),
    Negate,
    Not,
    Exchange,
    ExchangeAdd,
    CompareExchange,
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
        let suffixes = [('b', 1), ('w', 2), ('l', 4), ('q', 8)].into_iter();
        let mut stems =
            suffixes.filter_map(|(suffix, bytes)| Some((name.strip_suffix(suffix)?, bytes)));
        let (stem, bytes) = stems.next()?;
        Some((Self::without_suffix(stem)?, Some(bytes)))
    }

    fn without_suffix(name: &str) -> Option<Self> {
        Some(match name {
            "mov" | "movabs" | "movnti" => Self::Move,
            "lea" => Self::LoadAddress,
            "add" => Self::Binary(Function::Add),
            "sub" => Self::Binary(Function::Subtract),
            "and" => Self::Binary(Function::And),
            "or" => Self::Binary(Function::Or),
            "xor" => Self::Binary(Function::Xor),
            "cmp" => Self::Compare(Function::Subtract),
            "test" => Self::Compare(Function::And),
            "inc" => Self::Count(Function::Add),
            "dec" => Self::Count(Function::Subtract),
            "shl" | "sal" => Self::Shift(Function::ShiftLeft),
            "shr" => Self::Shift(Function::ShiftRight),
            "sar" => Self::Shift(Function::ShiftRightSigned),
            "neg" => Self::Negate,
            "not" => Self::Not,
            "xchg" | "uxch" => Self::Exchange,
            "xadd" => Self::ExchangeAdd,
            "cmpxchg" => Self::CompareExchange,
            "jmp" => Self::Jump,
            "ret" => Self::Return,
            "mfence" => Self::Fence,
            "nop" | "pause" | "endbr64" | "lfence" | "sfence" | "clflush" | "clflushopt" => {
                Self::Nothing
            }
            _ => {
                let flags = |stem| name.strip_prefix(stem).and_then(Flags::named);
                return (flags("j").map(Self::JumpIf))
                    .or_else(|| flags("set").map(Self::SetIf))
                    .or_else(|| flags("cmov").map(Self::MoveIf));
            }
        })
    }

    pub fn operands(self) -> usize {
        match self {
            Self::Jump | Self::JumpIf(_) | Self::Return | Self::Fence | Self::Nothing => 0,
            Self::Count(_) | Self::Negate | Self::Not | Self::SetIf(_) => 1,
            _ => 2,
        }
    }

    /// Whether it reads its destination and writes it back, as `lock` requires.
    pub fn is_lockable(self) -> bool {
        matches!(self, Self::Binary(_) | Self::Count(_) | Self::Negate | Self::Not)
            || self.is_exchange()
    }

    pub fn is_exchange(self) -> bool {
        matches!(self, Self::Exchange | Self::ExchangeAdd | Self::CompareExchange)
    }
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
