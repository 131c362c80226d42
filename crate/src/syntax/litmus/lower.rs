//! The meaning of each instruction, as a few simple steps. It follows Intel's manual.

use super::{
    code::{Code, Instruction},
    datum::{Datum, Function, Type},
    expression::Expression,
    mnemonic::Mnemonic,
    names::Names,
    operand::Operand,
    registers::Register,
};
use crate::syntax::Diagnostic;

use Function::{Add, And, Equal, Less, LessUnsigned, Subtract, Xor};

const READ: Register = Register::READ;
const OPERAND: Register = Register::OPERAND;
const RESULT: Register = Register::RESULT;

#[derive(Debug)]
pub(super) enum MicroOp {
    Set(Register, Expression),
    /// A locked load begins an atomic step, which the next store ends.
    Load {
        to: Register,
        from: Access,
        locked: bool,
    },
    Store {
        to: Access,
        value: Expression,
    },
    Fence,
    /// To the first step of an instruction, unless the condition is zero.
    Jump {
        to: usize,
        condition: Expression,
    },
}

#[derive(Clone, Debug)]
pub(super) struct Access {
    pub address: Expression,
    pub bytes: u8,
}

/// The steps of each instruction of a thread. `width` gives a size to an instruction without one.
pub(super) fn lower(
    code: &Code,
    width: impl Fn(&Instruction) -> u8,
) -> Result<Vec<Vec<MicroOp>>, Diagnostic> {
    let steps = |(index, instruction): (usize, &Instruction)| {
        check(instruction).map_err(|cause| Diagnostic::error(instruction.span.clone(), cause))?;
        let mut lowering = Lowering {
            steps: Vec::from_iter(instruction.fences.then_some(MicroOp::Fence)),
            bytes: instruction.size().unwrap_or_else(|| width(instruction)),
            access: instruction.access_size().unwrap_or_else(|| width(instruction)),
            locked: instruction.is_atomic(),
            next: index + 1,
        };
        let destination = instruction.destination.unwrap_or(code.instructions.len());
        lowering.instruction(instruction.mnemonic, &instruction.operands, destination);
        Ok(lowering.steps)
    };
    code.instructions.iter().enumerate().map(steps).collect()
}

/// The size of an instruction that has none of its own, such as `inc (x)`: that of its location.
/// It is less than four bytes only if the location is declared so.
pub(super) fn widths<'a>(
    threads: &[Code],
    names: &'a Names,
) -> impl Fn(&Instruction) -> u8 + use<'a> {
    let symbol = |instruction: &Instruction| instruction.operands.iter().find_map(Operand::symbol);
    let mut accessed = vec![None; names.symbols.len()];
    for instruction in threads.iter().flat_map(|code| &code.instructions) {
        if let (Some(symbol), Some(bytes @ 4..)) = (symbol(instruction), instruction.access_size())
        {
            accessed[usize::from(symbol.0)] = Some(bytes);
        }
    }
    move |instruction| {
        let width = symbol(instruction).and_then(|symbol| {
            accessed[usize::from(symbol.0)].or(names.location(symbol).1.declared.map(|t| t.bytes))
        });
        width.unwrap_or(Type::INT.bytes)
    }
}

fn check(Instruction { mnemonic, locked, operands, .. }: &Instruction) -> Result<(), &'static str> {
    use Operand::{Immediate, Memory, Register};
    Err(match (*mnemonic, &operands[..]) {
        _ if *locked && !mnemonic.is_lockable() => "this instruction cannot be locked",
        (Mnemonic::Push | Mnemonic::Pop | Mnemonic::Leave, _) => {
            "the stack is not supported in a thread that sets the stack pointer"
        }
        (_, [Immediate(_), ..]) => "a constant stands where the destination belongs",
        (Mnemonic::LoadAddress, [Register(_), Memory(..)]) => return Ok(()),
        (Mnemonic::LoadAddress, _) => "`lea` takes a register and an address",
        (Mnemonic::Move, _) => return Ok(()),
        (Mnemonic::Extend { .. } | Mnemonic::Multiply, [Memory(..), ..]) => {
            "the destination of this instruction must be a register"
        }
        (Mnemonic::Multiply, [_, _, Register(_) | Memory(..)]) => {
            "the last factor must be a constant"
        }
        (Mnemonic::Bit(_), [_, Memory(..)]) => "the number of a bit cannot be in memory",
        (Mnemonic::CompareExchangePair, [Register(_)]) => "the operand must be in memory",
        (_, [Memory(..), Memory(..)]) => "only one operand can be in memory",
        (_, [_, Immediate(_)]) if mnemonic.is_exchange() => "a constant cannot be exchanged",
        (Mnemonic::MoveIf(_), [Memory(..), _]) => "a conditional move cannot write to memory",
        (_, [Register(_), Memory(..)]) if *locked => "`lock` needs a destination in memory",
        _ => return Ok(()),
    })
}

struct Lowering {
    steps: Vec<MicroOp>,
    bytes: u8,
    /// The size of its access to memory.
    access: u8,
    locked: bool,
    /// The index of the next instruction.
    next: usize,
}

impl Lowering {
    fn set(&mut self, register: Register, value: impl Into<Expression>) {
        self.steps.push(MicroOp::Set(register, value.into()));
    }

    /// Every input and result is a signed number of the instruction's size.
    fn sized(&self, value: impl Into<Expression>) -> Expression {
        value.into().cast(Type::signed(self.bytes))
    }

    fn access(&self, address: &Expression) -> Access {
        Access { address: address.clone(), bytes: self.access }
    }

    /// The value of an operand, by way of `temporary` if it is in memory.
    fn value(&mut self, operand: &Operand, temporary: Register) -> Expression {
        let value = match operand {
            Operand::Immediate(datum) => Expression::Constant(*datum),
            Operand::Register(part) => part.read(),
            Operand::Memory(address, _) => {
                let from = self.access(address);
                let locked = self.locked;
                self.steps.push(MicroOp::Load { to: temporary, from, locked });
                temporary.into()
            }
        };
        self.sized(value)
    }

    fn write(&mut self, operand: &Operand, value: impl Into<Expression>) {
        let value = value.into().cast(Type::unsigned(self.bytes));
        match operand {
            Operand::Register(part) => self.set(part.register, part.written(value)),
            Operand::Memory(to, _) => {
                self.steps.push(MicroOp::Store { to: self.access(to), value })
            }
            Operand::Immediate(_) => unreachable!("a constant was refused as a destination"),
        }
    }

    /// Puts the two operands into [`READ`] and [`OPERAND`], after any load.
    fn fetch(&mut self, first: &Operand, second: &Operand) {
        let first = self.value(first, READ);
        let second = self.value(second, OPERAND);
        self.set(READ, first);
        self.set(OPERAND, second);
    }

    /// Sets [`RESULT`] and the flags from [`READ`] and [`OPERAND`].
    fn compute(&mut self, function: Function, sets_carry: bool) {
        let negative = |a, b| Less.of(And.of(a, b), 0);
        let (zero, carry, overflow) = match function {
            Add => (
                Equal.of(RESULT, 0),
                LessUnsigned.of(RESULT, READ),
                negative(Xor.of(READ, RESULT), Xor.of(OPERAND, RESULT)),
            ),
            // Addresses can be compared though they cannot be subtracted.
            Subtract => (
                Equal.of(READ, OPERAND),
                LessUnsigned.of(READ, OPERAND),
                negative(Xor.of(READ, OPERAND), Xor.of(READ, RESULT)),
            ),
            _ => (Equal.of(RESULT, 0), 0.into(), 0.into()),
        };
        self.set(RESULT, self.sized(function.of(READ, OPERAND)));
        self.set(Register::ZERO, zero);
        self.set(Register::SIGN, Less.of(RESULT, 0));
        self.set(Register::OVERFLOW, overflow);
        if sets_carry {
            self.set(Register::CARRY, carry);
        }
    }

    /// A jump leads to the instruction `destination`.
    fn instruction(&mut self, mnemonic: Mnemonic, operands: &[Operand], destination: usize) {
        let constant = |number| Operand::Immediate(Datum::Integer(number));
        match (mnemonic, operands) {
            (Mnemonic::Move, [to, from]) => {
                let value = self.value(from, READ);
                self.write(to, value);
            }
            (Mnemonic::Extend { signed, .. }, [to, from]) => {
                let value = self.value(from, READ);
                self.write(to, value.cast(Type { bytes: self.access, signed }));
            }
            (Mnemonic::Widen(bytes), [to, _]) => {
                self.write(to, Expression::from(Register::AX).cast(Type::signed(bytes / 2)));
            }
            (Mnemonic::SpreadSign(_), [to, from]) => {
                let value = self.value(from, READ);
                self.write(to, Function::ShiftRightSigned.of(value, 63));
            }
            (Mnemonic::WithCarry(function), [to, from]) => self.with_carry(to, from, function),
            (Mnemonic::Multiply, [to, .., second]) => {
                self.fetch(&operands[operands.len() - 2], second);
                self.write(to, Function::Multiply.of(READ, OPERAND));
                self.undefine(&[
                    Register::ZERO,
                    Register::SIGN,
                    Register::CARRY,
                    Register::OVERFLOW,
                ]);
            }
            (Mnemonic::Bit(function), [base, number]) => self.bit(base, number, function),
            (Mnemonic::LoadAddress, [to, Operand::Memory(from, _)]) => self.write(to, from.clone()),
            (Mnemonic::Binary(function), [to, from]) => self.modify(to, from, function, true),
            (Mnemonic::Count(function), [to]) => self.modify(to, &constant(1), function, false),
            (Mnemonic::Compare(function), [first, second]) => {
                self.fetch(first, second);
                self.compute(function, true);
            }
            (Mnemonic::Shift(_) | Mnemonic::Rotate { .. }, [to]) => {
                self.instruction(mnemonic, &[to.clone(), constant(1)], destination);
            }
            (Mnemonic::Shift(function), [to, count]) => self.shift(to, count, function),
            (Mnemonic::Rotate { left }, [to, count]) => self.rotate(to, count, left),
            (Mnemonic::Negate, [to]) => {
                self.fetch(&constant(0), to);
                self.compute(Subtract, true);
                self.write(to, RESULT);
            }
            (Mnemonic::Not, [to]) => {
                let value = self.value(to, READ);
                self.write(to, Xor.of(value, -1));
            }
            (Mnemonic::Exchange, [first, second]) => {
                self.fetch(first, second);
                self.write(first, OPERAND);
                self.write(second, READ);
            }
            (Mnemonic::ExchangeAdd, [to, from]) => {
                self.modify(to, from, Add, true);
                self.write(from, READ);
                // If both are one register, the sum stays.
                if !to.is_memory() {
                    self.write(to, RESULT);
                }
            }
            (Mnemonic::CompareExchange, [to, from]) => self.compare_exchange(to, from),
            (Mnemonic::CompareExchangePair, [to]) => self.compare_exchange_pair(to),
            (Mnemonic::SetIf(flags), [to]) => self.write(to, flags.expression()),
            (Mnemonic::MoveIf(flags), [to, from]) => {
                self.fetch(to, from);
                self.write(to, flags.expression().choose(OPERAND, READ));
            }
            (Mnemonic::JumpIf(flags), []) => self.jump(destination, flags.expression()),
            (Mnemonic::Jump | Mnemonic::Return, []) => self.jump(destination, 1),
            (Mnemonic::Fence, []) => self.steps.push(MicroOp::Fence),
            (Mnemonic::Nothing, []) => {}
            _ => unreachable!("the operands were counted and checked"),
        }
    }

    fn jump(&mut self, to: usize, condition: impl Into<Expression>) {
        self.steps.push(MicroOp::Jump { to, condition: condition.into() });
    }

    fn modify(&mut self, to: &Operand, from: &Operand, function: Function, sets_carry: bool) {
        self.fetch(to, from);
        self.compute(function, sets_carry);
        self.write(to, RESULT);
    }

    fn undefine(&mut self, flags: &[Register]) {
        flags.iter().for_each(|&flag| self.set(flag, Expression::Undefined));
    }

    fn with_carry(&mut self, to: &Operand, from: &Operand, function: Function) {
        self.fetch(to, from);
        let result = function.of(function.of(READ, OPERAND), Register::CARRY);
        self.set(RESULT, self.sized(result));
        let (low, high, signs_allow_overflow) = match function {
            Add => (RESULT, READ, Xor.of(OPERAND, RESULT)),
            _ => (READ, OPERAND, Xor.of(READ, OPERAND)),
        };
        let carry = Equal.of(low, high).choose(Register::CARRY, LessUnsigned.of(low, high));
        self.set(Register::CARRY, carry);
        self.set(
            Register::OVERFLOW,
            Less.of(And.of(signs_allow_overflow, Xor.of(READ, RESULT)), 0),
        );
        self.set(Register::ZERO, Equal.of(RESULT, 0));
        self.set(Register::SIGN, Less.of(RESULT, 0));
        self.write(to, RESULT);
    }

    /// The old bit goes to the carry flag.
    fn bit(&mut self, base: &Operand, number: &Operand, function: Option<Function>) {
        let bits = 8 * i64::from(self.bytes);
        // A number in a register may lead past the operand, to another element of an array.
        let base = match (base, number) {
            (Operand::Memory(address, size), Operand::Register(_)) => {
                let number = self.value(number, OPERAND);
                let offset = Function::ShiftRightSigned.of(And.of(number, -bits), 3);
                Operand::Memory(Add.of(address.clone(), offset), *size)
            }
            _ => base.clone(),
        };
        self.fetch(&base, number);
        self.set(OPERAND, Function::ShiftLeft.of(1, And.of(OPERAND, bits - 1)));
        self.set(Register::CARRY, LessUnsigned.of(0, And.of(READ, OPERAND)));
        self.undefine(&[Register::SIGN, Register::OVERFLOW]);
        match function {
            Some(And) => self.write(&base, And.of(READ, Xor.of(OPERAND, -1))),
            Some(function) => self.write(&base, function.of(READ, OPERAND)),
            None => {}
        }
    }

    fn rotate(&mut self, to: &Operand, count: &Operand, left: bool) {
        self.fetch(to, count);
        let value = || Expression::from(READ).cast(Type::unsigned(self.bytes));
        let forwards = And.of(OPERAND, 8 * i64::from(self.bytes) - 1);
        let backwards = And.of(Subtract.of(0, OPERAND), 8 * i64::from(self.bytes) - 1);
        let (up, down) = if left { (forwards, backwards) } else { (backwards, forwards) };
        let high = Function::ShiftLeft.of(value(), up);
        let low = Function::ShiftRight.of(value(), down);
        self.write(to, Function::Or.of(high, low));
        self.undefine(&[Register::CARRY, Register::OVERFLOW]);
    }

    /// Compares with `edx:eax`, and writes `ecx:ebx`.
    fn compare_exchange_pair(&mut self, to: &Operand) {
        let pair = |high: Register, low: Register| {
            Function::Or.of(Function::ShiftLeft.of(high, 32), low.part(4).read())
        };
        let old = self.value(to, READ);
        self.set(Register::ZERO, Equal.of(old, pair(Register::DX, Register::AX)));
        let equal = || Expression::from(Register::ZERO);
        for (register, shift) in [(Register::AX, 0), (Register::DX, 32)] {
            let half = Function::ShiftRight.of(READ, shift).cast(Type::unsigned(4));
            self.set(register, equal().choose(register, half));
        }
        self.write(to, equal().choose(pair(Register::CX, Register::BX), READ));
    }

    fn shift(&mut self, to: &Operand, count: &Operand, function: Function) {
        self.fetch(to, count);
        let signed = function == Function::ShiftRightSigned;
        let value = Expression::from(READ).cast(Type { bytes: self.bytes, signed });
        self.set(OPERAND, And.of(OPERAND, if self.bytes == 8 { 63 } else { 31 }));
        self.set(RESULT, self.sized(function.of(value, OPERAND)));
        for (flag, value) in [
            (Register::ZERO, Equal.of(RESULT, 0)),
            (Register::SIGN, Less.of(RESULT, 0)),
            (Register::CARRY, Expression::Undefined),
            (Register::OVERFLOW, Expression::Undefined),
        ] {
            self.set(flag, Expression::from(OPERAND).choose(value, flag));
        }
        self.write(to, RESULT);
    }

    fn compare_exchange(&mut self, to: &Operand, from: &Operand) {
        let accumulator = Register::AX.part(self.bytes);
        self.fetch(&Operand::Register(accumulator), to);
        self.compute(Subtract, true);
        let equal = || Expression::from(Register::ZERO);
        let new = self.value(from, READ);
        self.set(RESULT, equal().choose(new, OPERAND));
        // A locked comparison that fails writes the old value back. As in herd, an unlocked one
        // writes nothing.
        let writes_back = self.locked && to.is_memory();
        if writes_back {
            self.write(to, RESULT);
        }
        self.set(Register::AX, equal().choose(Register::AX, accumulator.written(OPERAND.into())));
        if !writes_back {
            self.jump(self.next, Equal.of(equal(), 0));
            self.write(to, RESULT);
        }
    }
}
