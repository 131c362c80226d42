//! Which operand is the destination: the first in Intel's syntax, the last in AT&T's.

use super::{
    code::{Code, Instruction},
    mnemonic::Mnemonic,
    operand::{Operand, Spelling},
    registers::Architecture,
};
use crate::syntax::Diagnostic;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Syntax {
    Intel,
    Att,
}

impl Syntax {
    fn name(self) -> &'static str {
        match self {
            Self::Intel => "Intel syntax, with the destination first",
            Self::Att => "AT&T syntax, with the destination last",
        }
    }
}

impl Instruction<'_> {
    /// A constant is never a destination.
    fn syntax_by_constant(&self) -> Option<Syntax> {
        match self.operands[..] {
            [Operand::Immediate(_), .., Operand::Immediate(_)] => None,
            [Operand::Immediate(_), ..] => Some(Syntax::Att),
            [.., Operand::Immediate(_)] => Some(Syntax::Intel),
            _ => None,
        }
    }

    fn syntax_by_spelling(&self) -> Option<Syntax> {
        match self.spelling {
            // herd lets `movl eax,ebx` stand in either syntax.
            _ if self.bytes.is_some()
                && !self.spelling.att
                && !self.operands.iter().any(Operand::is_memory) =>
            {
                None
            }
            Spelling { intel: true, att: false } => Some(Syntax::Intel),
            Spelling { intel: false, att: true } => Some(Syntax::Att),
            _ => None,
        }
    }

    /// Whether only one order of its operands makes sense, so that either is accepted.
    fn has_one_reading(&self) -> bool {
        (self.mnemonic.is_exchange() || matches!(self.mnemonic, Mnemonic::MoveIf(_)))
            && self.operands.iter().any(Operand::is_memory)
    }

    fn has_written_order(&self) -> bool {
        self.operands.len() > 1 && self.mnemonic.implied_operands().is_none()
    }
}

pub(super) fn put_destinations_first(
    threads: &mut [Code],
    architecture: Architecture,
    warnings: &mut Vec<Diagnostic>,
) -> Result<(), Diagnostic> {
    let syntax = detect(threads, architecture, warnings)?;
    let instructions = threads.iter_mut().flat_map(|code| &mut code.instructions);
    for instruction in instructions.filter(|instruction| instruction.has_written_order()) {
        let reverse = if instruction.has_one_reading() {
            instruction.operands[0].is_memory() != instruction.mnemonic.is_exchange()
        } else if instruction.reversed_in_herd
            && (syntax, architecture) == (Syntax::Att, Architecture::X86_64)
        {
            let message = "as in herd7, the destination comes first here, \
                though an assembler takes it last";
            warnings.push(Diagnostic::warning(instruction.span.clone(), message));
            false
        } else {
            syntax == Syntax::Att
        };
        if reverse {
            instruction.operands.reverse();
        }
    }
    Ok(())
}

/// The syntax that the instructions are written in. Where they do not show it, the architecture
/// does, as in herd.
fn detect(
    threads: &[Code],
    architecture: Architecture,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Syntax, Diagnostic> {
    let usual = match architecture {
        Architecture::X86 => Syntax::Intel,
        Architecture::X86_64 => Syntax::Att,
    };
    let instructions = threads.iter().flat_map(|code| &code.instructions);
    let ordered = instructions.filter(|i| i.has_written_order() && !i.has_one_reading());
    // herd takes either kind of bracket in either order, as in `movl $1,[x]`.
    let spelling_misleads = ordered.clone().any(|instruction| {
        let both = instruction.syntax_by_constant().zip(instruction.syntax_by_spelling());
        both.is_some_and(|(by_constant, by_spelling)| by_constant != by_spelling)
    });
    let shown = ordered.clone().filter_map(|instruction| {
        let by_spelling = instruction.syntax_by_spelling().filter(|_| !spelling_misleads);
        Some((instruction.syntax_by_constant().or(by_spelling)?, instruction))
    });
    let (agreeing, others): (Vec<_>, Vec<_>) = shown.partition(|(syntax, _)| *syntax == usual);
    let Some(&(syntax, first)) = others.first() else {
        let mut mixed = ordered.filter(|i| i.spelling.intel && i.spelling.att);
        if let Some(instruction) = mixed.next().filter(|_| agreeing.is_empty()) {
            let message = format!("this mixes two syntaxes, and is read in {}", usual.name());
            warnings.push(Diagnostic::warning(instruction.span.clone(), message));
        }
        return Ok(usual);
    };
    if let Some(&(_, first_agreeing)) = agreeing.first() {
        let (odd, its, rest) = if others.len() <= agreeing.len() {
            (first, syntax, usual)
        } else {
            (first_agreeing, usual, syntax)
        };
        let message = format!("this is in {}, but others are in {}", its.name(), rest.name());
        return Err(Diagnostic::error(odd.span.clone(), message)
            .with_help("write the whole test in one syntax"));
    }
    let message = format!("the test is read in {}, as it is written", syntax.name());
    let help = format!("under `{architecture:?}`, herd7 expects {}", usual.name());
    warnings.push(Diagnostic::warning(first.span.clone(), message).with_help(help));
    Ok(syntax)
}
