//! The table of instructions, a column for each thread.

use rustc_hash::FxHashMap;

use super::{
    condition,
    lexer::{Token, Tokens},
    mnemonic::{Mnemonic, caveat},
    names::{MAX_THREADS, Names, too_many},
    operand::Operand,
    registers::Architecture,
};
use crate::syntax::{Diagnostic, Span};

/// The most instructions of a test.
const MAX_INSTRUCTIONS: usize = 5000;

/// The code of one thread.
#[derive(Default)]
pub(super) struct Code<'a> {
    pub instructions: Vec<Instruction<'a>>,
    /// The index of the instruction after each label.
    pub labels: FxHashMap<&'a str, usize>,
}

pub(super) struct Instruction<'a> {
    pub mnemonic: Mnemonic,
    /// The size that its suffix asks for.
    pub bytes: Option<u8>,
    pub locked: bool,
    /// The destination first.
    pub operands: Vec<Operand>,
    /// Where a jump leads.
    pub label: Option<&'a str>,
    pub span: Span,
    /// Whether herd's grammar puts the destination first in both architectures.
    fixed_order: bool,
}

type Read<T> = Result<T, Diagnostic>;

pub(super) fn read<'a>(
    tokens: &mut Tokens<'a>,
    names: &mut Names,
    warnings: &mut Vec<Diagnostic>,
) -> Read<Vec<Code<'a>>> {
    let mut threads = heading(tokens)?;
    let mut count = 0;
    while !condition::begins(tokens)? {
        let last = threads.len() - 1;
        for (index, code) in threads.iter_mut().enumerate() {
            labels(tokens, code)?;
            if !ends_cell(tokens) {
                count += 1;
                if count > MAX_INSTRUCTIONS {
                    return Err(tokens.error(too_many(MAX_INSTRUCTIONS, "instructions")));
                }
                code.instructions.push(instruction(tokens, names, warnings)?);
            }
            let help = |error: Diagnostic| {
                error.with_help(format!("each row has {} cells, and ends with `;`", last + 1))
            };
            tokens.expect(if index == last { ";" } else { "|" }).map_err(help)?;
        }
    }
    put_destinations_first(&mut threads, names.architecture);
    Ok(threads)
}

/// Takes `P0 | P1 ;`.
fn heading<'a>(tokens: &mut Tokens) -> Read<Vec<Code<'a>>> {
    tokens.eat(";")?;
    let mut threads = Vec::new();
    loop {
        if threads.len() == MAX_THREADS {
            return Err(tokens.error(too_many(MAX_THREADS, "threads")));
        }
        tokens.expect(&format!("P{}", threads.len()))?;
        threads.push(Code::default());
        if !tokens.eat("|")? {
            return tokens.expect(";").map(|()| threads);
        }
    }
}

fn ends_cell(tokens: &Tokens) -> bool {
    matches!(tokens.next, Token::Sign("|" | ";") | Token::End)
}

fn labels<'a>(tokens: &mut Tokens<'a>, code: &mut Code<'a>) -> Read<()> {
    while let Token::Name(label) = tokens.next
        && tokens.second()? == Token::Sign(":")
    {
        if code.labels.insert(label, code.instructions.len()).is_some() {
            return Err(tokens.error(format!("the label `{label}` is defined twice")));
        }
        tokens.advance()?;
        tokens.advance()?;
    }
    Ok(())
}

fn instruction<'a>(
    tokens: &mut Tokens<'a>,
    names: &mut Names,
    warnings: &mut Vec<Diagnostic>,
) -> Read<Instruction<'a>> {
    let start = tokens.span.start;
    let locked = tokens.eat("lock")?;
    if locked {
        tokens.eat(";")?;
    }
    let word = tokens.span.clone();
    let name = tokens.name("an instruction")?.to_ascii_lowercase();
    let Some((mnemonic, bytes)) = Mnemonic::named(&name) else {
        return Err(Diagnostic::error(word, format!("the instruction `{name}` is not supported")));
    };
    if let Some(caveat) = caveat(&name)
        && warnings.iter().all(|warning| warning.message != caveat)
    {
        warnings.push(Diagnostic::warning(word, caveat));
    }

    let is_jump = matches!(mnemonic, Mnemonic::Jump | Mnemonic::JumpIf(_));
    let label = if is_jump { Some(tokens.name("a label")?) } else { None };
    let mut operands = Vec::new();
    for index in 0..mnemonic.operands() {
        if index > 0 {
            tokens.expect(",")?;
        }
        operands.push(Operand::read(tokens, names)?);
    }
    // The operand of a long `nop` or of `clflush` is not accessed.
    let ignores_operand = name.starts_with("nop") || name.starts_with("clflush");
    while ignores_operand && !ends_cell(tokens) {
        tokens.advance()?;
    }
    let fixed_order = mnemonic == Mnemonic::CompareExchange || name.starts_with("cmovc");
    Ok(Instruction {
        mnemonic,
        bytes,
        locked,
        operands,
        label,
        span: tokens.since(start),
        fixed_order,
    })
}

/// As in herd, `X86` has Intel's order of operands and `X86_64` has AT&T's. A test that herd would
/// refuse, since its constants all stand on the wrong side, is read in the other order.
fn put_destinations_first(threads: &mut [Code], architecture: Architecture) {
    let constant_at = |side: usize| {
        let mut instructions = threads.iter().flat_map(|code| &code.instructions);
        instructions
            .any(|i| i.operands.len() == 2 && matches!(i.operands[side], Operand::Immediate(_)))
    };
    let destination_last = match (constant_at(0), constant_at(1)) {
        (true, false) => true,
        (false, true) => false,
        _ => architecture == Architecture::X86_64,
    };
    for instruction in threads.iter_mut().flat_map(|code| &mut code.instructions) {
        let Instruction { mnemonic, operands, fixed_order, .. } = instruction;
        if destination_last && !*fixed_order {
            operands.reverse();
        }
        // Where only one order makes sense, either is accepted.
        let backwards = match (&operands[..], *mnemonic) {
            ([first, _], Mnemonic::MoveIf(_)) => first.is_memory(),
            ([_, second], _) => mnemonic.is_exchange() && second.is_memory(),
            _ => false,
        };
        if backwards {
            operands.reverse();
        }
    }
}
