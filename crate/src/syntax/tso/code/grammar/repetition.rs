//! The grammar of loops.

use super::{
    super::ast::{Declaration, Expression, Form, Kind, Statement},
    cursor::{Cursor, Read},
    lexer,
};
use crate::syntax::Diagnostic;

impl Cursor<'_> {
    /// What follows the `keyword` of a loop.
    pub fn repetition(&mut self, keyword: &str, statement: &mut Statement) -> Read<()> {
        let index = statement.index;
        let mut first = Vec::new();
        let mut condition = None;
        let mut step = Vec::new();
        if keyword == "for" {
            let close = self.bracket();
            // If the head has an error, the body may still use the counter.
            let counter = if self.sees_type() { &self.after(&self.next) } else { &self.next };
            let name = counter.name(self.text);
            statement.kind = Kind::Declare(vec![Declaration::faulty(name)]);
            if close != Some(")") || self.sees_range() {
                return self.counted(close, statement);
            }
            first = self.clause(";")?;
            condition = (!self.sees(";")).then(|| self.condition()).transpose()?;
            self.expect(";")?;
            step = self.clause(")")?;
        } else if keyword == "while" {
            condition = Some(self.condition()?);
        }
        self.mark(index);
        if keyword == "while" {
            self.eat_here("do");
        } else if matches!(keyword, "loop" | "do" | "repeat") && self.eat_here("forever") {
            statement.kind = Kind::Loop { first, condition, body: self.body(index)?, step };
            return Ok(());
        }
        let body = self.body(index)?;
        if matches!(keyword, "do" | "repeat") {
            step.push(self.last_test()?);
        }
        statement.kind = Kind::Loop { first, condition, body, step };
        Ok(())
    }

    /// `while c` or `until c`, after the body.
    fn last_test(&mut self) -> Read<Statement> {
        self.eat(";");
        let mut test = self.begin(Vec::new());
        let until = self.eat("until");
        if !until && !self.eat("while") {
            let help = "a body of several statements goes in braces, and a loop without a condition is `loop { … }`";
            return Err(self.expected("`while` or `until`").with_help(help));
        }
        let mut condition = self.condition()?;
        if until {
            let span = condition.span.clone();
            condition = Expression::new(Form::Not(condition.into()), span)?;
        }
        test.kind = Kind::BreakUnless(condition);
        self.mark(test.index);
        Ok(test)
    }

    /// Whether the head of a `for` has a range, and not the three parts of C's.
    fn sees_range(&self) -> bool {
        let is =
            |token: &lexer::Token, signs: &[&str]| signs.iter().any(|s| token.is(s, self.text));
        let mut head = self.next.clone().onwards(self.text).take(100);
        head.find(|token| is(token, &["in", "..", "..<", "to", ";"]))
            .is_some_and(|t| !is(&t, &[";"]))
    }

    /// The first or last part in the head of C's `for`, and the sign after it.
    fn clause(&mut self, close: &str) -> Read<Vec<Statement>> {
        let mut statements = Vec::new();
        while !self.sees(close) && (statements.is_empty() || self.eat(",")) {
            let mut statement = self.begin(Vec::new());
            if self.next.kind == lexer::Kind::Word && self.is_followed_by_name() {
                self.local(&mut statement)?;
            } else {
                statement.kind = self.assignment()?;
                self.mark(statement.index);
            }
            statements.push(statement);
        }
        self.expect(close).map(|()| statements)
    }

    /// `for k in a..b`, and the bracket that closes it.
    fn counted(&mut self, close: Option<&str>, statement: &mut Statement) -> Read<()> {
        let help = |error: Diagnostic| match error.help {
            Some(_) => error,
            None => error.with_help("write `for k in 0..3 { … }`, which includes both ends"),
        };
        let (counter, range) = self.name_in_range("the name of the counter").map_err(help)?;
        close.map_or(Ok(()), |close| self.expect(close))?;
        self.mark(statement.index);
        self.eat_here("do");
        statement.kind = Kind::For(counter, range, self.body(statement.index)?);
        Ok(())
    }
}
