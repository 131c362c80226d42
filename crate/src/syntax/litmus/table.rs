//! Reads the table of instructions, which has a column for each thread.

use super::{
    code::{Code, Instruction},
    condition,
    lexer::{Token, Tokens},
    mnemonic::{Mnemonic, caveat, ignores_operands},
    names::{MAX_THREADS, Names, too_many},
    operand::{self, Operand, Spelling},
    order::{self},
    stack,
};
use crate::syntax::{Diagnostic, Span};

type Read<T> = Result<T, Diagnostic>;

/// The most instructions of a test.
const MAX_INSTRUCTIONS: usize = 5000;

pub(super) fn read<'a>(
    tokens: &mut Tokens<'a>,
    names: &mut Names,
    warnings: &mut Vec<Diagnostic>,
) -> Read<Vec<Code<'a>>> {
    tokens.in_table = true;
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
                let instruction = instruction(tokens, names, warnings)?;
                code.extent.push(instruction.span.clone());
                code.instructions.push(instruction);
            }
            let help = |error: Diagnostic| {
                error.with_help(format!("each row has {} cells, and ends with `;`", last + 1))
            };
            tokens.expect(if index == last { ";" } else { "|" }).map_err(help)?;
        }
    }
    tokens.in_table = false;
    order::put_destinations_first(&mut threads, names.architecture, warnings)?;
    for (thread, code) in threads.iter_mut().enumerate() {
        code.resolve_jumps()?;
        stack::into_registers(code, thread, names)?;
    }
    Ok(threads)
}

/// Takes the prefixes of an instruction, and tells whether `lock` is among them. The others are hints.
pub(super) fn prefixes(tokens: &mut Tokens) -> Read<bool> {
    let hints = ["rep", "repe", "repz", "xacquire", "xrelease", "notrack", "data16", "cs"];
    let mut locked = false;
    while tokens.sees("lock") || hints.iter().any(|hint| tokens.sees(hint)) {
        locked |= tokens.sees("lock");
        tokens.advance()?;
        tokens.eat(";")?;
    }
    Ok(locked)
}

fn instruction<'a>(
    tokens: &mut Tokens<'a>,
    names: &mut Names,
    warnings: &mut Vec<Diagnostic>,
) -> Read<Instruction<'a>> {
    let start = tokens.span.start;
    let locked = prefixes(tokens)?;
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
    let label = is_jump.then(|| label(tokens)).transpose()?;
    let (operands, spelling) = operands(tokens, names, mnemonic, bytes)?;
    while ignores_operands(&name) && !ends_cell(tokens) {
        tokens.advance()?;
    }
    Ok(Instruction {
        mnemonic,
        weak_fence: name == "sfence" || name == "lfence",
        bytes,
        locked,
        operands,
        label,
        destination: None,
        fences: false,
        span: tokens.since(start),
        spelling,
        reversed_in_herd: mnemonic == Mnemonic::CompareExchange || name.starts_with("cmovc"),
    })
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
    while matches!(tokens.next, Token::Name(_) | Token::Number(_))
        && tokens.second()? == Token::Sign(":")
    {
        let index = code.instructions.len();
        match tokens.next {
            Token::Name(label) if code.labels.insert(label, index).is_some() => {
                return Err(tokens.error(format!("the label `{label}` is defined twice")));
            }
            Token::Number(_) if code.numbered.len() == MAX_INSTRUCTIONS => {
                return Err(tokens.error(too_many(MAX_INSTRUCTIONS, "numbered labels")));
            }
            Token::Number(number) => code.numbered.push((number, index)),
            _ => {}
        }
        let start = tokens.span.start;
        tokens.advance()?;
        tokens.advance()?;
        code.extent.push(tokens.since(start));
    }
    Ok(())
}

fn label<'a>(tokens: &mut Tokens<'a>) -> Read<(Token<'a>, Span)> {
    if tokens.sees("short") && matches!(tokens.second()?, Token::Name(_)) {
        tokens.advance()?;
    }
    if !matches!(tokens.next, Token::Name(_) | Token::Label(_)) {
        return Err(tokens.expected("a label"));
    }
    let label = (tokens.next, tokens.span.clone());
    tokens.advance().map(|()| label)
}

/// In the order of the text.
fn operands(
    tokens: &mut Tokens,
    names: &mut Names,
    mnemonic: Mnemonic,
    suffix: Option<u8>,
) -> Read<(Vec<Operand>, Spelling)> {
    if let Some(implied) = mnemonic.implied_operands() {
        return Ok((implied.map(Operand::Register).into(), Spelling::default()));
    }
    let mut reader = operand::Reader::new(tokens, names);
    let mut operands = Vec::new();
    for index in 0..*mnemonic.operands().end() {
        if index >= *mnemonic.operands().start() && !reader.tokens.sees(",") {
            break;
        } else if index > 0 {
            reader.tokens.expect(",")?;
        }
        operands.push(reader.operand()?);
    }
    let is_att = !reader.spelling.intel && (reader.spelling.att || suffix.is_some());
    let in_memory = operands.iter().filter(|operand| operand.is_memory()).count();
    match reader.bare_name {
        Some(span) if !is_att || in_memory > 1 => {
            Err(Diagnostic::error(span, "this is not a register")
                .with_help("write `[x]` or `(x)` for a location, and `$x` for its address"))
        }
        _ => Ok((operands, reader.spelling)),
    }
}
