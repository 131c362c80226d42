//! The sections of a file: `forbidden`, `predicates`, `data` and the processes.

use rustc_hash::FxHashSet;

use super::{
    ast::{Declaration, File, Forbidden, Label, Mentions, Process},
    cursor::Cursor,
    expression::Condition,
    lexer::Kind,
    macros::Expansion,
    statement::Scope,
};
use crate::{code::Registers, syntax::Diagnostic};

pub(super) fn parse(text: &str, expansion: &Expansion) -> Result<File, Diagnostic> {
    let cursor = &mut Cursor::new(text, expansion);
    let forbidden = forbidden(cursor)?;
    let predicates = cursor.peek().is("predicates").then(|| cursor.advance().span());
    if predicates.is_some() {
        // Predicates belong to no process, so their registers are declared nowhere.
        let any_register = &mut |c: &mut Cursor| c.word(Kind::Register, "a register").map(|_| 0);
        Condition::parse(cursor, any_register)?;
        while cursor.eat(";") && !ends_preamble(cursor) {
            Condition::parse(cursor, any_register)?;
        }
    }
    let globals = if cursor.eat("data") { declarations(cursor, Kind::Name)? } else { Vec::new() };
    let mut processes = vec![process(cursor, globals.len())?];
    while cursor.peek().kind != Kind::End {
        if !cursor.peek().is("process") {
            return Err(cursor.expected("`;`, `process` or the end of the file"));
        }
        processes.push(process(cursor, globals.len())?);
    }
    Ok(File { forbidden, predicates, globals, processes })
}

fn ends_preamble(cursor: &Cursor) -> bool {
    matches!(cursor.peek().kind, Kind::Fixed("predicates" | "data" | "process"))
}

fn forbidden(cursor: &mut Cursor) -> Result<Vec<Forbidden>, Diagnostic> {
    cursor.expect("forbidden")?;
    let mut rows = Vec::new();
    while rows.is_empty() || (cursor.eat(";") && !ends_preamble(cursor)) {
        let mut labels = Vec::new();
        let span = cursor.peek().span();
        while labels.is_empty() || matches!(cursor.peek().kind, Kind::Name | Kind::Fixed("*")) {
            labels.push(if cursor.eat("*") {
                None
            } else {
                let (name, token) = cursor.word(Kind::Name, "a label or `*`")?;
                Some(Label { name, span: token.span() })
            });
        }
        rows.push(Forbidden { labels, span });
    }
    Ok(rows)
}

fn process(cursor: &mut Cursor, globals: usize) -> Result<Process, Diagnostic> {
    let first = cursor.peek();
    cursor.expect("process")?;
    let mut copies = 1;
    if cursor.eat("(") {
        copies = cursor.natural()? as usize;
        cursor.expect(")")?;
    }
    let mut locals = Vec::new();
    let mut registers = Vec::new();
    loop {
        let (section, kind) = match cursor.peek().kind {
            Kind::Fixed("data") => (&mut locals, Kind::Name),
            Kind::Fixed("registers") => (&mut registers, Kind::Register),
            _ => break,
        };
        let keyword = cursor.advance();
        if !section.is_empty() {
            return Err(keyword.error("the process has this section twice"));
        }
        *section = declarations(cursor, kind)?;
    }
    if let Some(extra) = registers.get(Registers::BITS as usize) {
        let limit = format!("more than {} registers, which is the limit", Registers::BITS);
        return Err(Diagnostic::error(extra.span.clone(), format!("the process has {limit}")));
    }
    cursor.expect("text")?;
    let names = registers.iter().map(|register| register.name.clone()).collect();
    let mut scope =
        Scope { registers: names, globals, mentions: Mentions::default(), statements: Vec::new() };
    let text = scope.statements(cursor)?;
    Ok(Process {
        copies,
        locals,
        registers,
        text,
        mentions: scope.mentions,
        statements: scope.statements,
        span: first.span(),
        extent: cursor.since(first),
    })
}

/// One or more. The grammar puts commas between them and Memorax itself does not, so either will do.
fn declarations(cursor: &mut Cursor, kind: Kind) -> Result<Vec<Declaration>, Diagnostic> {
    let mut all = Vec::new();
    let mut names = FxHashSet::default();
    while all.is_empty() || cursor.peek().kind == kind {
        let declaration = declaration(cursor, kind)?;
        if !names.insert(declaration.name.clone()) {
            let message = format!("`{}` is declared twice", declaration.name);
            return Err(Diagnostic::error(declaration.span, message));
        }
        all.push(declaration);
        if !cursor.eat(",") {
            cursor.eat(";");
        }
    }
    Ok(all)
}

fn declaration(cursor: &mut Cursor, kind: Kind) -> Result<Declaration, Diagnostic> {
    let what =
        if kind == Kind::Name { "the name of a variable" } else { "a register, such as `$r`" };
    let (name, token) = cursor.word(kind, what)?;
    cursor.expect("=")?;
    let initial = if cursor.eat("*") { None } else { Some(cursor.integer()?) };
    if !cursor.eat(":") || cursor.spelling(cursor.peek()) == "Z" {
        let (written, low) = initial.map_or(("*".to_owned(), 0), |d| (d.to_string(), d));
        return Err(token
            .error(format!("`{name}` has an unbounded domain, and only finite ones are supported"))
            .with_help(format!(
                "give it a range, as in `{name} = {written} : [{low}:{}]`",
                low + 3
            )));
    }
    cursor.expect("[")?;
    let low = cursor.integer()?;
    cursor.expect(":")?;
    let domain = low..=cursor.integer()?;
    cursor.expect("]")?;
    if domain.is_empty() {
        return Err(token.error(format!("the domain of `{name}` is empty")));
    } else if initial.is_some_and(|value| !domain.contains(&value)) {
        return Err(token.error(format!("the initial value of `{name}` is outside its domain")));
    }
    let initial = initial.or((low == *domain.end()).then_some(low));
    Ok(Declaration { name, initial, domain, span: token.span() })
}
