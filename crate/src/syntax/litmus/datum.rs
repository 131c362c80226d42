//! What registers and memory hold, and the arithmetic on it.

/// A location that the test names: a scalar or an array.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Symbol(pub u16);

/// A number, or an address. Addresses stay symbolic, as in herd, and sort after all numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum Datum {
    Integer(i64),
    Address { symbol: Symbol, offset: i64 },
}

/// An integer type of C.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Type {
    pub bytes: u8,
    pub signed: bool,
}

/// An operation on two 64-bit numbers. The last three give 0 or 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Function {
    Add,
    Subtract,
    Multiply,
    And,
    Or,
    Xor,
    ShiftLeft,
    ShiftRight,
    ShiftRightSigned,
    Equal,
    Less,
    LessUnsigned,
}

impl Datum {
    pub const ZERO: Self = Self::Integer(0);

    /// The location that an address points into.
    pub(super) fn symbol(self) -> Option<Symbol> {
        match self {
            Self::Integer(_) => None,
            Self::Address { symbol, .. } => Some(symbol),
        }
    }
}

impl Type {
    /// The type of whatever has no declaration.
    pub const INT: Self = Self::signed(4);

    pub const fn signed(bytes: u8) -> Self {
        Self { bytes, signed: true }
    }

    pub const fn unsigned(bytes: u8) -> Self {
        Self { bytes, signed: false }
    }

    /// The type with this name on a machine whose words have so many bytes.
    pub fn named(name: &str, word: u8) -> Option<Self> {
        let (signed, base) = name.strip_prefix('u').map_or((true, name), |base| (false, base));
        let bytes = match base {
            "char" | "int8_t" | "bool" | "_Bool" => 1,
            "short" | "int16_t" => 2,
            "int" | "int32_t" | "atomic_t" => 4,
            "int64_t" => 8,
            "long" | "intptr_t" => word,
            "nsigned" if !signed => 4,
            _ => return None,
        };
        Some(Self { bytes, signed })
    }

    /// The low bytes of a number, extended to 64 bits again. An address stays as it is.
    pub fn cast(self, datum: Datum) -> Datum {
        let unused = 64 - 8 * u32::from(self.bytes);
        match datum {
            Datum::Integer(n) if self.signed => Datum::Integer(n << unused >> unused),
            Datum::Integer(n) => Datum::Integer(((n << unused) as u64 >> unused) as i64),
            address => address,
        }
    }
}

impl Function {
    /// The result, unless it depends on where in memory a symbol lies.
    pub fn apply(self, a: Datum, b: Datum) -> Option<Datum> {
        use Datum::{Address, Integer};
        Some(match (self, a, b) {
            (_, Integer(a), Integer(b)) => Integer(self.on_integers(a, b)),
            (Self::Equal, ..) => Integer((a == b).into()),
            (Self::Add | Self::Subtract, Address { symbol, offset }, Integer(n))
            | (Self::Add, Integer(n), Address { symbol, offset }) => {
                Address { symbol, offset: self.on_integers(offset, n) }
            }
            (Self::Xor | Self::Subtract, ..) if a == b => Datum::ZERO,
            (Self::And | Self::Or, ..) if a == b => a,
            (Self::Or | Self::Xor, other, Integer(0))
            | (Self::Or | Self::Xor, Integer(0), other) => other,
            (Self::And, _, Integer(0)) | (Self::And, Integer(0), _) => Datum::ZERO,
            _ => return None,
        })
    }

    fn on_integers(self, a: i64, b: i64) -> i64 {
        match self {
            Self::Add => a.wrapping_add(b),
            Self::Subtract => a.wrapping_sub(b),
            Self::Multiply => a.wrapping_mul(b),
            Self::And => a & b,
            Self::Or => a | b,
            Self::Xor => a ^ b,
            Self::ShiftLeft => a.wrapping_shl(b as u32),
            Self::ShiftRight => (a as u64).wrapping_shr(b as u32) as i64,
            Self::ShiftRightSigned => a.wrapping_shr(b as u32),
            Self::Equal => (a == b).into(),
            Self::Less => (a < b).into(),
            Self::LessUnsigned => ((a as u64) < b as u64).into(),
        }
    }
}
