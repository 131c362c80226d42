//! The grammar of blocks and bodies. After a faulty statement, reading goes on with the next.

use super::{
    super::ast::{Kind, Statement},
    cursor::{Cursor, Read},
    hints::closing_word,
    lexer,
};
use crate::syntax::{Diagnostic, Span};

impl Cursor<'_> {
    /// Statements in braces.
    pub fn block(&mut self) -> Read<Vec<Statement>> {
        let open = self.next.span.clone();
        self.nested(|cursor| {
            cursor.expect("{")?;
            let mut statements = Vec::new();
            while !cursor.close(&open) {
                if !cursor.eat(";") {
                    statements.push(cursor.statement_or_rest());
                }
            }
            Ok(statements)
        })
    }

    /// Whether the block ends here, with its `}` or without.
    fn close(&mut self, open: &Span) -> bool {
        if self.sees("}") {
            if self.indentation(self.next.span.start) < self.indentation(open.start) {
                self.outdented.get_or_insert(open.clone());
            }
            self.advance();
            return true;
        }
        let begins_other = self.sees_any(&["process", "target"]).is_some()
            && self.is_followed_by_name()
            && self.indentation(self.next.span.start) <= self.indentation(open.start);
        if self.next.kind != lexer::Kind::End && !begins_other && !self.report.is_full() {
            return false;
        }
        if !std::mem::replace(&mut self.unclosed, true) {
            let open = self.outdented.clone().unwrap_or(open.clone());
            self.report.add(|| {
                Diagnostic::error(open, "this `{` is not closed")
                    .with_help("add a `}` after its last statement")
            });
        }
        true
    }

    /// A statement, or if it is faulty, what can still be read of it.
    fn statement_or_rest(&mut self) -> Statement {
        let start = self.next.span.start;
        let labels = self.labels();
        let mut statement = self.begin(labels);
        let first = self.next.span.start;
        let finished = self.finish(&mut statement);
        self.mark_whole(statement.index);
        if let Err(error) = finished.and_then(|()| self.separator(&statement)) {
            self.report.add(|| error);
            if self.next.span.start == start || (self.next.span.start == first && !self.sees("}")) {
                self.advance();
            }
            // It may have been a loop, in which `break` is right.
            let kind = std::mem::replace(&mut statement.kind, Kind::Skip);
            let mut body = vec![Statement { labels: Vec::new(), index: statement.index, kind }];
            body.extend(self.recover());
            statement.kind =
                Kind::Loop { first: Vec::new(), condition: None, body, step: Vec::new() };
        }
        statement
    }

    /// Passes over the rest of a faulty statement, and gives the statements of its blocks.
    pub fn recover(&mut self) -> Vec<Statement> {
        let mut statements = Vec::new();
        let mut brackets = 0_usize;
        loop {
            let goes_on = self.sees("{") || self.sees("else") || self.sees("or");
            if (self.next.starts_line && !goes_on) || self.sees("}") {
                return statements;
            }
            if self.sees("{")
                && let Ok(block) = self.block()
            {
                statements.extend(block);
                continue;
            }
            match self.advance().kind {
                lexer::Kind::Sign("(") => brackets += 1,
                lexer::Kind::Sign(")") => brackets = brackets.saturating_sub(1),
                lexer::Kind::Sign(";") if brackets == 0 && !self.rest_of_line_closes() => {
                    return statements;
                }
                _ => {}
            }
        }
    }

    /// Whether this is still the head of one of C's `for` loops.
    fn rest_of_line_closes(&self) -> bool {
        let tokens = self.next.clone().onwards(self.text);
        let mut line = tokens.take(100).take_while(|token| !token.starts_line);
        line.find(|t| t.is("(", self.text) || t.is(")", self.text))
            .is_some_and(|t| t.is(")", self.text))
    }

    fn separator(&mut self, statement: &Statement) -> Read<()> {
        let is_closed = self.text[..self.end].ends_with(['}', '｝', ';', '；']);
        if is_closed || self.next.starts_line || self.sees(";") || self.sees("}") {
            return Ok(());
        }
        let error = self.expected("`;` or the end of the line");
        Err(match (&statement.kind, closing_word(&self.next.name(self.text).text)) {
            (Kind::Assign(..), _) if self.sees("=") => {
                error.with_help("a statement assigns to one variable")
            }
            (_, Some(help)) => error.with_help(help),
            _ => error,
        })
    }

    /// The statements of an `if` or a loop: a block, one statement, or `;` for none.
    pub fn body(&mut self, head: usize) -> Read<Vec<Statement>> {
        if self.sees("{") {
            return self.block();
        } else if self.eat_here(";") {
            return Ok(Vec::new());
        } else if self.sees(":") {
            return Err(self
                .found("`{`")
                .with_help("a body goes in braces, whatever its indentation"));
        } else if self.sees("}") || self.next.kind == lexer::Kind::End {
            return Err(self
                .expected("`{` or a statement")
                .with_help("an empty body is written `{ }`"));
        }
        let head = self.statements[head].span.start;
        if self.next.starts_line && self.indentation(self.next.span.start) <= self.indentation(head)
        {
            let warning = Diagnostic::warning(
                self.next.span.clone(),
                "this is the body of the line above, but is not indented",
            )
            .with_help("if that line is to have an empty body, end it with `{ }`");
            self.report.add(|| warning);
        }
        let depth = self.next.starts_line.then(|| self.indentation(self.next.span.start));
        let labels = self.labels();
        let mut statement = self.begin(labels);
        self.statements[statement.index].alone = true;
        self.nested(|cursor| cursor.finish(&mut statement))?;
        self.mark_whole(statement.index);
        if let Some(depth) = depth.filter(|&depth| depth > self.indentation(head)) {
            self.warn_of_second_statement(depth);
        }
        Ok(vec![statement])
    }

    /// Warns if the statement after a body without braces is indented by `depth`, as that body is.
    fn warn_of_second_statement(&mut self, depth: usize) {
        let next = if self.sees(";") { self.after(&self.next) } else { self.next.clone() };
        if next.starts_line
            && next.kind == lexer::Kind::Word
            && !next.is("else", self.text)
            && self.indentation(next.span.start) == depth
        {
            let warning = Diagnostic::warning(
                next.span,
                "this is indented like the body above, but comes after it",
            );
            self.report.add(|| warning.with_help("a body of several statements goes in braces"));
        }
    }
}
