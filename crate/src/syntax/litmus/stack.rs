//! A thread's stack. No other thread sees it, so each of its slots becomes a register, and a locked
//! instruction on one is also a fence.

use super::{
    code::{Code, Instruction},
    datum::{Datum, Function},
    expression::Expression,
    mnemonic::Mnemonic,
    names::Names,
    operand::Operand,
    registers::Register,
};
use crate::syntax::Diagnostic;

/// Where the stack pointer and the frame pointer stand, counted from the start of the stack.
#[derive(Clone, Copy, Default, PartialEq)]
struct Pointers {
    stack: i64,
    frame: Option<i64>,
}

struct Stack<'a> {
    names: &'a mut Names,
    /// The offset and size of each slot so far.
    slots: Vec<(i64, u8)>,
}

/// Rewrites the thread's uses of its stack, unless the test points the stack pointer elsewhere.
pub(super) fn into_registers(
    code: &mut Code,
    thread: usize,
    names: &mut Names,
) -> Result<(), Diagnostic> {
    let is_given = names.is_pointer(thread, Register::SP)
        || code.instructions.iter().any(|instruction| {
            matches!(instruction.mnemonic, Mnemonic::Move | Mnemonic::LoadAddress)
                && instruction.operands[0].register() == Some(Register::SP)
                && instruction.operands[1].register() != Some(Register::BP)
        });
    if is_given || !code.instructions.iter().any(Instruction::uses_stack) {
        return Ok(());
    }
    let mut stack = Stack { names, slots: Vec::new() };
    let mut before = vec![None; code.instructions.len()];
    let mut pending = vec![(0, Pointers::default())];
    while let Some((index, pointers)) = pending.pop() {
        let Some(instruction) = code.instructions.get_mut(index) else { continue };
        let span = instruction.span.clone();
        match before[index].replace(pointers) {
            Some(known) if known == pointers => continue,
            Some(_) => {
                return Err(Diagnostic::error(span, "the stack has more than one depth here"));
            }
            None => {}
        }
        let after = stack.rewrite(instruction, pointers).map_err(|e| Diagnostic::error(span, e))?;
        pending.extend(instruction.destination.map(|destination| (destination, after)));
        if !matches!(instruction.mnemonic, Mnemonic::Jump | Mnemonic::Return) {
            pending.push((index + 1, after));
        }
    }
    let unreached = code.instructions.iter_mut().zip(before).filter(|(_, known)| known.is_none());
    unreached.for_each(|(instruction, _)| instruction.replace(Mnemonic::Nothing, Vec::new()));
    Ok(())
}

impl Instruction<'_> {
    fn uses_stack(&self) -> bool {
        let on_stack = |operand: &Operand| match operand {
            Operand::Memory(address, _) => address.inputs() & Register::SP.bit() != 0,
            _ => false,
        };
        matches!(self.mnemonic, Mnemonic::Push | Mnemonic::Pop | Mnemonic::Leave)
            || self.operands.iter().any(on_stack)
    }

    fn replace(&mut self, mnemonic: Mnemonic, operands: Vec<Operand>) {
        self.mnemonic = mnemonic;
        self.operands = operands;
    }
}

impl Pointers {
    /// The place on the stack that an address such as `-4(%rsp)` names.
    fn locate(self, address: &Expression) -> Option<i64> {
        match address {
            Expression::Register(Register::SP) => Some(self.stack),
            Expression::Register(Register::BP) => self.frame,
            Expression::Cast(_, inner) => self.locate(inner),
            Expression::Apply(Function::Add, parts) => match &**parts {
                [Expression::Constant(Datum::Integer(offset)), base]
                | [base, Expression::Constant(Datum::Integer(offset))] => {
                    self.locate(base)?.checked_add(*offset)
                }
                _ => None,
            },
            _ => None,
        }
    }

    /// The pointers after an instruction that does nothing but move them.
    fn moved_by(self, instruction: &Instruction) -> Option<Self> {
        let [to, from] = &instruction.operands[..] else { return None };
        let stack = match (instruction.mnemonic, to.register()?, from) {
            (Mnemonic::Move, Register::BP, _) if from.register() == Some(Register::SP) => {
                return Some(Self { frame: Some(self.stack), ..self });
            }
            (Mnemonic::Move, Register::SP, _) => self.frame?,
            (Mnemonic::Binary(function), Register::SP, Operand::Immediate(Datum::Integer(n))) => {
                match function {
                    Function::Add => self.stack.checked_add(*n)?,
                    Function::Subtract => self.stack.checked_sub(*n)?,
                    _ => return None,
                }
            }
            _ => return None,
        };
        Some(Self { stack, ..self })
    }
}

impl Stack<'_> {
    /// Gives the pointers after the instruction.
    fn rewrite(&mut self, instruction: &mut Instruction, at: Pointers) -> Result<Pointers, String> {
        if let Some(after) = at.moved_by(instruction) {
            instruction.replace(Mnemonic::Nothing, Vec::new());
            return Ok(after);
        }
        let word = self.names.architecture.word();
        let mut after = at;
        if instruction.mnemonic == Mnemonic::Leave {
            after.stack = at.frame.ok_or("`leave` needs a frame")?;
            instruction.replace(Mnemonic::Pop, vec![Operand::Register(Register::BP.part(word))]);
        }
        if instruction.mnemonic == Mnemonic::Pop
            && instruction.operands[0].register() == Some(Register::BP)
        {
            after.frame = None;
        }
        let bytes = instruction.size().unwrap_or(word);
        match instruction.mnemonic {
            Mnemonic::Push => {
                instruction.bytes = Some(bytes);
                self.rewrite_operands(instruction, after)?;
                after.stack = after.stack.wrapping_sub(bytes.into());
                instruction.operands.insert(0, self.slot(after.stack, bytes, true)?);
            }
            Mnemonic::Pop => {
                instruction.bytes = Some(bytes);
                let top = self.slot(after.stack, bytes, true)?;
                // The address of the destination is computed after the pointer has moved.
                after.stack = after.stack.wrapping_add(bytes.into());
                self.rewrite_operands(instruction, after)?;
                instruction.operands.push(top);
            }
            _ => return self.rewrite_operands(instruction, after).map(|()| after),
        }
        instruction.mnemonic = Mnemonic::Move;
        Ok(after)
    }

    fn rewrite_operands(
        &mut self,
        instruction: &mut Instruction,
        at: Pointers,
    ) -> Result<(), String> {
        let pointers = Register::SP.bit() | at.frame.map_or(0, |_| Register::BP.bit());
        for index in 0..instruction.operands.len() {
            let operand = &instruction.operands[index];
            if operand.inputs() & pointers == 0 {
                continue;
            }
            let offset = match (instruction.mnemonic, operand, instruction.operands.last()) {
                (Mnemonic::CompareExchangePair, ..) => {
                    return Err("`cmpxchg8b` is not supported on the stack".to_owned());
                }
                // The number of a bit in a register may lead to any other slot.
                (Mnemonic::Bit(_), _, Some(Operand::Register(_))) => None,
                (Mnemonic::LoadAddress, ..) => None,
                (_, Operand::Memory(address, _), _) => at.locate(address),
                _ => None,
            };
            let offset = offset.ok_or(
                "the stack is supported only at fixed offsets, and its address cannot be taken",
            )?;
            instruction.fences = instruction.is_atomic();
            // The usual fence adds 0 to whatever is there, of whatever size, and sets only flags.
            let changes = match (instruction.mnemonic, &instruction.operands[..]) {
                (
                    Mnemonic::Binary(function @ (Function::Add | Function::Or)),
                    [_, Operand::Immediate(Datum::ZERO)],
                ) => {
                    instruction.mnemonic = Mnemonic::Compare(function);
                    instruction.locked = false;
                    false
                }
                _ => true,
            };
            let bytes = instruction.access_size().unwrap_or(4);
            instruction.operands[index] = self.slot(offset, bytes, changes)?;
        }
        Ok(())
    }

    /// The register for a slot. An `exclusive` one may overlap no other.
    fn slot(&mut self, offset: i64, bytes: u8, exclusive: bool) -> Result<Operand, String> {
        if exclusive && !self.slots.contains(&(offset, bytes)) {
            let overlaps = |&(other, size): &(i64, u8)| {
                other.abs_diff(offset) < u64::from(if other < offset { size } else { bytes })
            };
            if self.slots.iter().any(overlaps) {
                return Err("mixed-size accesses to the stack are not supported".to_owned());
            }
            self.slots.push((offset, bytes));
        }
        let register = self.names.add_symbolic(&format!("stack{offset:+}"))?;
        Ok(Operand::Register(register.part(bytes)))
    }
}
