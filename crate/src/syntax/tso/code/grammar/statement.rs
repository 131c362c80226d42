//! The grammar of one statement.

use super::{
    super::{
        arithmetic::Operator,
        ast::{Expression, Form, Kind, Name, Statement},
    },
    cursor::{Cursor, Read},
    declaration::SHARED,
    hints::{CHOICE, meant_keyword},
    lexer,
    lexer::KEYWORDS,
};
use crate::{program::source, syntax::Diagnostic};

/// Each with the operator that it applies.
pub const ASSIGNMENTS: [(&str, Option<Operator>); 13] = [
    ("=", None),
    ("+=", Some(Operator::Add)),
    ("-=", Some(Operator::Subtract)),
    ("*=", Some(Operator::Multiply)),
    ("/=", Some(Operator::Divide)),
    ("%=", Some(Operator::Remainder)),
    ("&=", Some(Operator::BitAnd)),
    ("|=", Some(Operator::BitOr)),
    ("^=", Some(Operator::BitXor)),
    ("<<=", Some(Operator::ShiftLeft)),
    (">>=", Some(Operator::ShiftRight)),
    ("++", Some(Operator::Add)),
    ("--", Some(Operator::Subtract)),
];

impl Cursor<'_> {
    pub fn labels(&mut self) -> Vec<Name> {
        let mut labels = Vec::new();
        while matches!(self.next.kind, lexer::Kind::Word | lexer::Kind::Quoted)
            && self.after(&self.next).is(":", self.text)
            && !self.text[self.next.span.end..].starts_with("::")
            && let Ok(label) = self.any_name("a label")
        {
            labels.push(label);
            self.advance();
        }
        labels
    }

    /// An empty statement at the next token.
    pub fn begin(&mut self, labels: Vec<Name>) -> Statement {
        let is_empty = self.sees("}") || self.next.kind == lexer::Kind::End;
        let span = labels.last().filter(|_| is_empty).map_or(&self.next.span, |label| &label.span);
        self.statements.push(source::Statement::at(span.clone()));
        Statement { labels, index: self.statements.len() - 1, kind: Kind::Block(Vec::new()) }
    }

    /// Notes that the statement's own text, without any body, ends with the last token taken.
    pub fn mark(&mut self, index: usize) {
        let span = &mut self.statements[index].span;
        span.end = span.end.max(self.end);
    }

    /// Notes that the statement, with any body, ends with the last token taken.
    pub fn mark_whole(&mut self, index: usize) {
        let statement = &mut self.statements[index];
        statement.end = Some(self.end).filter(|&end| end >= statement.span.end);
    }

    /// Reads what follows the labels.
    pub fn finish(&mut self, statement: &mut Statement) -> Read<()> {
        let index = statement.index;
        let second = self.after(&self.next);
        let is_assigned = !second.starts_line
            && (second.is("[", self.text) || ASSIGNMENTS.iter().any(|a| second.is(a.0, self.text)));
        let is_declaration = self.sees_type();
        let keyword = self.sees_any(&KEYWORDS).filter(|_| !is_assigned);
        if self.sees("}") || self.sees(";") {
            return Ok(());
        } else if self.sees("{") {
            statement.kind = Kind::Block(self.block()?);
            return Ok(());
        } else if is_declaration || matches!(keyword, Some("local" | "const" | "var")) {
            return self.local(statement);
        }
        let Some(keyword) = keyword else {
            statement.kind = self.assignment()?;
            self.mark(index);
            return Ok(());
        };
        let word = self.advance();
        statement.kind = match keyword {
            "if" => return self.conditional(statement),
            "while" | "loop" | "do" | "repeat" | "for" => {
                return self.repetition(keyword, statement);
            }
            "either" => return self.choice(statement),
            "else" => {
                return Err(Diagnostic::error(word.span, "this `else` has no `if`")
                    .with_help("put braces round the statements of the `if`"));
            }
            "break" => Kind::Break,
            "continue" => Kind::Continue,
            "return" => Kind::Goto(Name { text: source::END.to_owned(), span: word.span }),
            "goto" => Kind::Goto(self.name("a label")?),
            "await" => Kind::Await(self.condition()?),
            "assert" => Kind::Assert(self.condition()?),
            _ => {
                if self.eat_here("(") {
                    let help = self.hint(&word.name(self.text));
                    self.expect(")").map_err(|error| Diagnostic { help, ..error })?;
                }
                if keyword == "skip" { Kind::Skip } else { Kind::Fence }
            }
        };
        self.mark(index);
        Ok(())
    }

    pub fn local(&mut self, statement: &mut Statement) -> Read<()> {
        if self.sees_any(&SHARED).is_some() {
            let error = self
                .error("a shared variable is declared outside all processes")
                .with_help("move it there, or write `local` for one that is this process's own");
            self.report.add(|| error);
        }
        let mut declarations = Vec::new();
        let outcome = self.declarations(&mut declarations);
        statement.kind = Kind::Declare(declarations);
        self.mark(statement.index);
        outcome
    }

    pub fn assignment(&mut self) -> Read<Kind> {
        let sign = |cursor: &Self| ASSIGNMENTS.into_iter().find(|(sign, _)| cursor.sees(sign));
        if let Some(("++" | "--", operator)) = sign(self) {
            let one = Expression::number(1, self.advance().span);
            return Ok(Kind::Assign(self.reference()?, operator, one));
        } else if !matches!(self.next.kind, lexer::Kind::Word | lexer::Kind::Quoted) {
            return Err(self.found("a statement"));
        }
        let second = self.after(&self.next);
        if second.is("(", self.text) && meant_keyword(&self.next.name(self.text).text).is_none() {
            let call = self.expression()?;
            return match call.form {
                Form::Atomic(..) => Ok(Kind::Evaluate(call)),
                _ => Err(Diagnostic::error(call.span, "this value is not used")
                    .with_help("assign it, or test it with `if`")),
            };
        }
        let target = self.reference()?;
        let Some((sign, operator)) = sign(self).filter(|_| !self.next.starts_line) else {
            return Err(self.no_statement(&target.name));
        };
        let span = self.advance().span;
        let value = if matches!(sign, "++" | "--") {
            Expression::number(1, span)
        } else {
            self.expression()?
        };
        if self.has_becomes {
            self.note_hash(&value);
        }
        Ok(Kind::Assign(target, operator, value))
    }

    fn conditional(&mut self, statement: &mut Statement) -> Read<()> {
        let condition = self.condition()?;
        self.mark(statement.index);
        self.eat("then");
        if self.sees(";") && !self.next.starts_line {
            let warning = Diagnostic::warning(
                self.next.span.clone(),
                "this `;` is all that the `if` governs",
            );
            self.report.add(|| warning.with_help("remove it"));
        }
        let then = self.body(statement.index)?;
        if self.sees(";") && self.after(&self.next).is("else", self.text) {
            self.advance();
        }
        let otherwise = if self.eat("else") { self.body(statement.index)? } else { Vec::new() };
        statement.kind = Kind::If(condition, then, otherwise);
        Ok(())
    }

    fn choice(&mut self, statement: &mut Statement) -> Read<()> {
        let help = |error: Diagnostic| error.with_help(CHOICE);
        let mut alternatives = vec![self.block().map_err(help)?];
        while self.eat("or") {
            alternatives.push(self.block().map_err(help)?);
        }
        statement.kind = Kind::Either(alternatives);
        Ok(())
    }
}
