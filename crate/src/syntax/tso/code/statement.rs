//! The grammar of statements. After a faulty one, reading goes on with the next.

use super::{
    arithmetic::Operator,
    ast::{Declaration, Declared, Expression, Form, Kind, Name, Statement},
    cursor::{Cursor, Read},
    declaration::TYPES,
    lexer,
};
use crate::{
    program::source,
    syntax::{Diagnostic, Span, nearest},
};

#[rustfmt::skip]
pub const KEYWORDS: [&str; 19] = [
    "if", "else", "while", "for", "loop", "do", "either", "break", "continue", "return", "goto",
    "await", "assert", "fence", "mfence", "skip", "local", "const", "var",
];

/// Each with the operator that it applies.
pub const ASSIGNMENTS: [(&str, Option<Operator>); 8] = [
    ("=", None),
    ("+=", Some(Operator::Add)),
    ("-=", Some(Operator::Subtract)),
    ("*=", Some(Operator::Multiply)),
    ("/=", Some(Operator::Divide)),
    ("%=", Some(Operator::Remainder)),
    ("++", Some(Operator::Add)),
    ("--", Some(Operator::Subtract)),
];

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
        if let Err(error) = self.finish(&mut statement).and_then(|()| self.separator(&statement)) {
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
        let tokens =
            std::iter::successors(Some(self.next.clone()), |token| Some(self.after(token)));
        let mut line = tokens.take(100).take_while(|token| !token.starts_line);
        line.find(|t| t.is("(", self.text) || t.is(")", self.text))
            .is_some_and(|t| t.is(")", self.text))
    }

    fn labels(&mut self) -> Vec<Name> {
        let mut labels = Vec::new();
        while matches!(self.next.kind, lexer::Kind::Word | lexer::Kind::Quoted)
            && self.after(&self.next).is(":", self.text)
            && let Ok(label) = self.any_name("a label")
        {
            labels.push(label);
            self.advance();
        }
        labels
    }

    /// An empty statement at the next token.
    fn begin(&mut self, labels: Vec<Name>) -> Statement {
        let is_empty = self.sees("}") || self.next.kind == lexer::Kind::End;
        let span = labels.last().filter(|_| is_empty).map_or(&self.next.span, |label| &label.span);
        self.statements.push(source::Statement { span: span.clone(), alone: false });
        Statement { labels, index: self.statements.len() - 1, kind: Kind::Block(Vec::new()) }
    }

    /// Notes that the statement's own text, without any body, ends with the last token taken.
    fn mark(&mut self, index: usize) {
        let span = &mut self.statements[index].span;
        span.end = span.end.max(self.end);
    }

    fn separator(&mut self, statement: &Statement) -> Read<()> {
        let is_closed = self.text[..self.end].ends_with(['}', '｝', ';', '；']);
        if is_closed || self.next.starts_line || self.sees(";") || self.sees("}") {
            return Ok(());
        }
        let error = self.expected("`;` or the end of the line");
        Err(match (&statement.kind, self.sees_any(&["&", "|", "++", "--"])) {
            (Kind::Assign(..), Some(sign @ ("&" | "|"))) => {
                error.with_help(format!("did you mean `{sign}{sign}`?"))
            }
            (_, Some(sign @ ("++" | "--"))) => {
                error.with_help(format!("`x{sign}` is a statement of its own"))
            }
            _ => error,
        })
    }

    /// The statements of an `if` or a loop: a block, one statement, or `;` for none.
    fn body(&mut self, head: usize) -> Read<Vec<Statement>> {
        if self.sees("{") {
            return self.block();
        } else if self.eat_here(";") {
            return Ok(Vec::new());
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
        let labels = self.labels();
        let mut statement = self.begin(labels);
        self.statements[statement.index].alone = true;
        self.nested(|cursor| cursor.finish(&mut statement))?;
        Ok(vec![statement])
    }

    /// Reads what follows the labels.
    fn finish(&mut self, statement: &mut Statement) -> Read<()> {
        let index = statement.index;
        let second = self.after(&self.next);
        let is_assigned = !second.starts_line
            && (second.is("[", self.text) || ASSIGNMENTS.iter().any(|a| second.is(a.0, self.text)));
        let is_declaration = self.sees_any(&TYPES).is_some() && self.is_followed_by_name();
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
            "while" | "loop" | "do" | "for" => return self.repetition(keyword, statement),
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
                    self.expect(")")?;
                }
                if keyword == "skip" { Kind::Skip } else { Kind::Fence }
            }
        };
        self.mark(index);
        Ok(())
    }

    fn local(&mut self, statement: &mut Statement) -> Read<()> {
        let constant = self.sees("const");
        if self.sees("var") {
            let error = self
                .error("a shared variable is declared outside all processes")
                .with_help("move it there, or write `local` for one that is this process's own");
            self.report.add(|| error);
        }
        self.advance();
        let mut declarations = Vec::new();
        let outcome = self.declarations(constant, &mut declarations);
        statement.kind = Kind::Declare(declarations);
        self.mark(statement.index);
        outcome
    }

    fn assignment(&mut self) -> Read<Kind> {
        let sign = |cursor: &Self| ASSIGNMENTS.into_iter().find(|(sign, _)| cursor.sees(sign));
        if let Some(("++" | "--", operator)) = sign(self) {
            let one = Expression::number(1, self.advance().span);
            return Ok(Kind::Assign(self.reference()?, operator, one));
        } else if !matches!(self.next.kind, lexer::Kind::Word | lexer::Kind::Quoted) {
            return Err(self.found("a statement"));
        }
        let second = self.after(&self.next);
        if second.is("(", self.text) && near_keyword(&self.next.name(self.text).text).is_none() {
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
        Ok(Kind::Assign(target, operator, value))
    }

    /// Why a line that starts with `name` is not an assignment either.
    fn no_statement(&self, name: &Name) -> Diagnostic {
        let unknown =
            Diagnostic::error(name.span.clone(), format!("unknown statement `{}`", name.text));
        let automaton = "an automaton stands without braces, under a line such as `process P`";
        match name.text.to_ascii_lowercase().as_str() {
            _ if self.sees("->") => {
                self.error("a transition cannot stand in code").with_help(automaton)
            }
            _ if self.sees("==") => self
                .error("`==` compares, and its result is not used")
                .with_help("assign with `=`, or wait with `await`"),
            "init" => unknown.with_help(automaton),
            "target" => unknown
                .with_help("a target stands outside the braces, as in `target P0.cs & P1.cs`"),
            "atomic" | "d_step" | "locked" => {
                unknown.with_help("the atomic steps are cas(x, old, new), xchg(x, v) and faa(x, n)")
            }
            word => match near_keyword(word) {
                Some(keyword) => unknown.with_help(format!("did you mean `{keyword}`?")),
                None => self.expected("`=`").with_help(format!(
                    "assign with `{0} = 1`, or make a label with `{0}:`",
                    name.text
                )),
            },
        }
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
        let help =
            |error: Diagnostic| error.with_help("a choice is written `either { … } or { … }`");
        let mut alternatives = vec![self.block().map_err(help)?];
        while self.eat("or") {
            alternatives.push(self.block().map_err(help)?);
        }
        statement.kind = Kind::Either(alternatives);
        Ok(())
    }

    fn repetition(&mut self, keyword: &str, statement: &mut Statement) -> Read<()> {
        let index = statement.index;
        let mut first = Vec::new();
        let mut condition = None;
        let mut step = Vec::new();
        if keyword == "for" {
            let bracket = self.eat("(");
            // If the head has an error, the body may still use the counter.
            let counter =
                if self.sees_any(&TYPES).is_some() { &self.after(&self.next) } else { &self.next };
            let name = counter.name(self.text);
            statement.kind = Kind::Declare(vec![Declaration { name, kind: Declared::Faulty }]);
            if !bracket || self.after(&self.next).is("in", self.text) {
                return self.counted(bracket, statement);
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
        } else if keyword == "loop" {
            self.eat_here("forever");
        }
        let body = self.body(index)?;
        if keyword == "do" {
            self.eat(";");
            let mut test = self.begin(Vec::new());
            self.expect("while")
                .map_err(|e| e.with_help("a loop without a condition is written `loop { … }`"))?;
            test.kind = Kind::BreakUnless(self.condition()?);
            self.mark(test.index);
            step.push(test);
        }
        statement.kind = Kind::Loop { first, condition, body, step };
        Ok(())
    }

    /// The first or last part in the head of C's `for`, and the sign after it.
    fn clause(&mut self, close: &str) -> Read<Vec<Statement>> {
        let mut statements = Vec::new();
        if !self.sees(close) {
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

    /// `for k in a..b`
    fn counted(&mut self, bracket: bool, statement: &mut Statement) -> Read<()> {
        let help = |error: Diagnostic| error.with_help("write `for k in 0..3 { … }`");
        let counter = self.name("the name of the counter").map_err(help)?;
        self.expect("in").map_err(help)?;
        let range = self.range()?;
        if bracket {
            self.expect(")")?;
        }
        self.mark(statement.index);
        self.eat_here("do");
        statement.kind = Kind::For(counter, range, self.body(statement.index)?);
        Ok(())
    }
}

/// The keyword that `word` is a slip or another language's word for.
fn near_keyword(word: &str) -> Option<&'static str> {
    match word.to_ascii_lowercase().as_str() {
        "wait" | "until" | "assume" => Some("await"),
        "mf" | "sfence" | "lfence" | "barrier" | "mb" | "smp_mb" => Some("fence"),
        "nop" | "pass" => Some("skip"),
        "elif" | "elsif" | "elseif" => Some("else if"),
        "repeat" | "forever" => Some("loop"),
        "let" => Some("local"),
        word => nearest(word, KEYWORDS).filter(|keyword| {
            (4..12).contains(&word.len()) && strsim::osa_distance(word, keyword) <= 1
        }),
    }
}
