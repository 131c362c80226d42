//! The registers of the two architectures.

/// `X86` or `X86_64`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Architecture {
    X86,
    X86_64,
}

/// A whole register, a flag, or a temporary. The order is the one in which herd prints them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct Register(pub u8);

/// The bytes of a register that a name such as `%ah` stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Part {
    pub register: Register,
    pub bytes: u8,
    /// Whether it is the second byte rather than the first.
    pub high: bool,
}

const NAMES: [&str; Register::FIRST_SYMBOLIC as usize] = [
    "rip", "cs", "rax", "rbx", "rcx", "rdx", "rsi", "rdi", "rbp", "rsp", "r8", "r9", "r10", "r11",
    "r12", "r13", "r14", "r15", "ZF", "SF", "CF", "OF", "read", "operand", "result",
];

impl Register {
    /// Before it stand `rip` and `cs`, which a test may set and observe, but no instruction uses.
    pub const AX: Self = Self(2);
    pub const BX: Self = Self(3);
    pub const CX: Self = Self(4);
    pub const DX: Self = Self(5);
    pub const BP: Self = Self(8);
    pub const SP: Self = Self(9);
    const R8: Self = Self(10);
    pub const ZERO: Self = Self(18);
    pub const SIGN: Self = Self(19);
    pub const CARRY: Self = Self(20);
    pub const OVERFLOW: Self = Self(21);
    /// The temporaries of one instruction: its two inputs and its output.
    pub const READ: Self = Self(22);
    pub const OPERAND: Self = Self(23);
    pub const RESULT: Self = Self(24);
    /// From here on, the registers that a test names itself, such as `%r`.
    pub const FIRST_SYMBOLIC: u8 = 25;
    /// So that a set of registers is one word.
    pub const COUNT: usize = 64;

    pub fn index(self) -> usize {
        self.0.into()
    }

    pub fn bit(self) -> u64 {
        1 << self.0
    }

    /// Its lowest bytes.
    pub fn part(self, bytes: u8) -> Part {
        Part { register: self, bytes, high: false }
    }

    /// The members of a set, in order.
    pub fn all_in(mut set: u64) -> impl Iterator<Item = Self> {
        std::iter::from_fn(move || {
            let first = (set != 0).then(|| Self(set.trailing_zeros() as u8))?;
            set ^= first.bit();
            Some(first)
        })
    }
}

impl Architecture {
    /// The bytes in a register.
    pub fn word(self) -> u8 {
        match self {
            Self::X86 => 4,
            Self::X86_64 => 8,
        }
    }

    /// The name that herd prints for a register that is not symbolic.
    pub fn name(self, register: Register) -> String {
        let name = NAMES[usize::from(register.0)];
        match self {
            Self::X86 if register < Register::R8 => name.replace('r', "e").to_ascii_uppercase(),
            _ => name.to_owned(),
        }
    }

    /// The part of a register with this name, in capitals or not.
    pub fn part(self, name: &str) -> Option<Part> {
        let mut lower = [0; 4];
        let lower = lower.get_mut(..name.len())?;
        lower.copy_from_slice(name.as_bytes());
        lower.make_ascii_lowercase();
        let legacy = |name: &[u8]| {
            NAMES[..Register::R8.0.into()].iter().position(|long| &long.as_bytes()[1..] == name)
        };
        let numbered = |name: &[u8]| NAMES.iter().position(|long| long.as_bytes() == name);
        let (index, bytes) = match *lower {
            [b'c', b's'] => (1, self.word()),
            [b'z', b'f'] => (Register::ZERO.0.into(), 4),
            [b'r', b'0'..=b'9', .., b'd'] => (numbered(&lower[..lower.len() - 1])?, 4),
            [b'r', b'0'..=b'9', .., b'w'] => (numbered(&lower[..lower.len() - 1])?, 2),
            [b'r', b'0'..=b'9', .., b'b'] => (numbered(&lower[..lower.len() - 1])?, 1),
            [b'r', b'0'..=b'9', ..] => (numbered(lower)?, 8),
            [b'r', a, b] => (legacy(&[a, b])?, 8),
            [b'e', a, b] => (legacy(&[a, b])?, 4),
            [a @ b'a'..=b'd', b'l' | b'h'] => (legacy(&[a, b'x'])?, 1),
            [a, b @ (b'i' | b'p'), b'l'] if a != b'i' => (legacy(&[a, b])?, 1),
            [a, b] if a != b'i' => (legacy(&[a, b])?, 2),
            _ => return None,
        };
        let register = Register(index as u8);
        let missing = bytes == 8 || (Register::R8..Register::ZERO).contains(&register);
        (self == Self::X86_64 || !missing).then_some(Part {
            register,
            bytes,
            high: lower.ends_with(b"h"),
        })
    }
}
