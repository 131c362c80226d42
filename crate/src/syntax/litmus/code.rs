//! The instructions of a thread, with its labels and loops.

use rustc_hash::FxHashMap;

use super::{
    lexer::Token,
    mnemonic::Mnemonic,
    operand::{Operand, Spelling},
};
use crate::syntax::{Diagnostic, Span};

/// The code of one thread.
#[derive(Default)]
pub(super) struct Code<'a> {
    pub instructions: Vec<Instruction<'a>>,
    /// The index of the instruction after each label.
    pub labels: FxHashMap<&'a str, usize>,
    /// Labels such as `1:`, which may occur more than once, in order.
    pub numbered: Vec<(u64, usize)>,
    /// Each label and instruction, in order.
    pub extent: Vec<Span>,
}

pub(super) struct Instruction<'a> {
    pub mnemonic: Mnemonic,
    /// Whether it is `sfence` or `lfence`.
    pub weak_fence: bool,
    /// The size that its suffix asks for.
    pub bytes: Option<u8>,
    pub locked: bool,
    /// The destination first.
    pub operands: Vec<Operand>,
    /// The label of a jump, and its place.
    pub label: Option<(Token<'a>, Span)>,
    /// The index of the instruction to which a jump leads.
    pub destination: Option<usize>,
    /// Whether it is also a fence, as a locked instruction on the stack is.
    pub fences: bool,
    pub span: Span,
    pub spelling: Spelling,
    /// Whether herd's grammar puts its destination first in `X86_64` too.
    pub reversed_in_herd: bool,
}

impl Instruction<'_> {
    pub fn is_atomic(&self) -> bool {
        self.locked || self.mnemonic == Mnemonic::Exchange
    }

    /// The size that the text gives the instruction.
    pub fn size(&self) -> Option<u8> {
        let sized = match self.mnemonic {
            Mnemonic::CompareExchangePair => return Some(8),
            // The second operand of these has a size of its own.
            Mnemonic::Shift(_) | Mnemonic::Rotate { .. } | Mnemonic::Extend { .. } => 1,
            _ => 2,
        };
        self.bytes.or_else(|| self.operands.iter().take(sized).find_map(Operand::bytes))
    }

    /// The size that the text gives its access to memory.
    pub fn access_size(&self) -> Option<u8> {
        match self.mnemonic {
            Mnemonic::Extend { from, .. } => from.or(self.operands[1].bytes()),
            _ => self.size(),
        }
    }
}

/// A jump back.
pub(crate) struct Loop {
    /// Among the instructions of its thread.
    pub(super) index: usize,
    pub span: Span,
}

impl Code<'_> {
    pub fn loops(&self) -> Vec<Loop> {
        let instructions = self.instructions.iter().enumerate();
        let jumps = instructions.filter(|(index, i)| i.destination.is_some_and(|to| to <= *index));
        jumps.map(|(index, jump)| Loop { index, span: jump.span.clone() }).collect()
    }

    pub fn resolve_jumps(&mut self) -> Result<(), Diagnostic> {
        for (index, instruction) in self.instructions.iter_mut().enumerate() {
            let Some((label, span)) = instruction.label.clone() else { continue };
            let (name, found) = match label {
                Token::Label(name) => {
                    let (number, direction) = name.split_at(name.len() - 1);
                    let same = self.numbered.iter().filter(|label| number.parse() == Ok(label.0));
                    let mut places = same.map(|label| label.1);
                    let found = match direction {
                        "b" => places.rfind(|&place| place <= index),
                        _ => places.find(|&place| place > index),
                    };
                    (name, found)
                }
                Token::Name(name) => (name, self.labels.get(name).copied()),
                _ => unreachable!("a jump takes a name or a local label"),
            };
            let message = || format!("the label `{name}` is not defined in this thread");
            instruction.destination =
                Some(found.ok_or_else(|| Diagnostic::error(span, message()))?);
        }
        Ok(())
    }
}
