//! The meaning of each instruction, as a few simple steps. It follows Intel's manual.

use super::{
    code::{Code, Instruction},
    datum::{Datum, Function, Type},
    expression::Expression,
    mnemonic::Mnemonic,
    names::Names,
    operand::Operand,
    registers::{Part, Register},
};
use crate::syntax::Diagnostic;

use Function::{Add, And, Equal, Less, LessUnsigned, Subtract, Xor};

const READ: Register = Register::READ;
const OPERAND: Register = Register::OPERAND;
const RESULT: Register = Register::RESULT;

#[derive(Debug)]
pub(super) enum Step {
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
) -> Result<Vec<Vec<Step>>, Diagnostic> {
    let steps = |(index, instruction): (usize, &Instruction)| {
        let refuse = |message: &str| Diagnostic::error(instruction.span.clone(), message);
        check(instruction).map_err(refuse)?;
        let destination = match instruction.label {
            Some(label) => *code.labels.get(label).ok_or_else(|| {
                refuse(&format!("the label `{label}` is not defined in this thread"))
            })?,
            None => code.instructions.len(),
        };
        let bytes = instruction.size().unwrap_or_else(|| width(instruction));
        let locked = instruction.locked || instruction.mnemonic == Mnemonic::Exchange;
        let mut lowering = Lowering { steps: Vec::new(), bytes, locked, next: index + 1 };
        lowering.instruction(instruction.mnemonic, &instruction.operands, destination);
        Ok(lowering.steps)
    };
    code.instructions.iter().enumerate().map(steps).collect()
}

impl Instruction<'_> {
    /// The size that the text gives the instruction.
    pub fn size(&self) -> Option<u8> {
        // The count of a shift has a size of its own.
        let sized = if matches!(self.mnemonic, Mnemonic::Shift(_)) { 1 } else { 2 };
        self.bytes.or_else(|| self.operands.iter().take(sized).find_map(Operand::bytes))
    }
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
        if let (Some(symbol), Some(bytes @ 4..)) = (symbol(instruction), instruction.size()) {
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
        (_, [Immediate(_), ..]) => "a constant stands where the destination belongs",
        (Mnemonic::LoadAddress, [Register(_), Memory(..)]) => return Ok(()),
        (Mnemonic::LoadAddress, _) => "`lea` takes a register and an address",
        (Mnemonic::Move, _) => return Ok(()),
        (_, [Memory(..), Memory(..)]) => "only one operand can be in memory",
        (_, [_, Immediate(_)]) if mnemonic.is_exchange() => "a constant cannot be exchanged",
        (Mnemonic::MoveIf(_), [Memory(..), _]) => "a conditional move cannot write to memory",
        (_, [Register(_), Memory(..)]) if *locked => "`lock` needs a destination in memory",
        _ => return Ok(()),
    })
}

struct Lowering {
    steps: Vec<Step>,
    bytes: u8,
    locked: bool,
    /// The index of the next instruction.
    next: usize,
}

impl Lowering {
    fn set(&mut self, register: Register, value: impl Into<Expression>) {
        self.steps.push(Step::Set(register, value.into()));
    }

    /// Every input and result is a signed number of the instruction's size.
    fn sized(&self, value: impl Into<Expression>) -> Expression {
        value.into().cast(Type::signed(self.bytes))
    }

    fn access(&self, address: &Expression) -> Access {
        Access { address: address.clone(), bytes: self.bytes }
    }

    /// The value of an operand, by way of `temporary` if it is in memory.
    fn value(&mut self, operand: &Operand, temporary: Register) -> Expression {
        let value = match operand {
            Operand::Immediate(datum) => Expression::Constant(*datum),
            Operand::Register(part) => part.read(),
            Operand::Memory(address, _) => {
                let (from, locked) = (self.access(address), self.locked);
                self.steps.push(Step::Load { to: temporary, from, locked });
                temporary.into()
            }
        };
        self.sized(value)
    }

    fn write(&mut self, operand: &Operand, value: impl Into<Expression>) {
        let value = value.into().cast(Type::unsigned(self.bytes));
        match operand {
            Operand::Register(part) => self.set(part.register, part.written(value)),
            Operand::Memory(to, _) => self.steps.push(Step::Store { to: self.access(to), value }),
            Operand::Immediate(_) => unreachable!("a constant was refused as a destination"),
        }
    }

    /// Puts the two operands into [`READ`] and [`OPERAND`], after any load.
    fn fetch(&mut self, first: &Operand, second: &Operand) {
        let (first, second) = (self.value(first, READ), self.value(second, OPERAND));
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
            (Mnemonic::LoadAddress, [to, Operand::Memory(from, _)]) => self.write(to, from.clone()),
            (Mnemonic::Binary(function), [to, from]) => self.modify(to, from, function, true),
            (Mnemonic::Count(function), [to]) => self.modify(to, &constant(1), function, false),
            (Mnemonic::Compare(function), [first, second]) => {
                self.fetch(first, second);
                self.compute(function, true);
            }
            (Mnemonic::Shift(function), [to, count]) => self.shift(to, count, function),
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
            (Mnemonic::SetIf(flags), [to]) => self.write(to, flags.expression()),
            (Mnemonic::MoveIf(flags), [to, from]) => {
                self.fetch(to, from);
                self.write(to, flags.expression().choose(OPERAND, READ));
            }
            (Mnemonic::JumpIf(flags), []) => self.jump(destination, flags.expression()),
            (Mnemonic::Jump | Mnemonic::Return, []) => self.jump(destination, 1),
            (Mnemonic::Fence, []) => self.steps.push(Step::Fence),
            (Mnemonic::Nothing, []) => {}
            _ => unreachable!("the operands were counted and checked"),
        }
    }

    fn jump(&mut self, to: usize, condition: impl Into<Expression>) {
        self.steps.push(Step::Jump { to, condition: condition.into() });
    }

    fn modify(&mut self, to: &Operand, from: &Operand, function: Function, sets_carry: bool) {
        self.fetch(to, from);
        self.compute(function, sets_carry);
        self.write(to, RESULT);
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
        let accumulator = Part { register: Register::AX, bytes: self.bytes, high: false };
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
