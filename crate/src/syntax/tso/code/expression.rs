//! The grammar of expressions, which is C's.

use super::{
    arithmetic::{LARGEST, Operator},
    ast::{Atomic, Expression, Form, Range, Reference},
    cursor::{Cursor, DEEPEST, Read},
    lexer::Kind,
    statement::{ASSIGNMENTS, KEYWORDS},
};
use crate::syntax::{Diagnostic, Span};

/// From the loosest to the tightest.
const LEVELS: [&[(&str, Operator)]; 4] = [
    &[("==", Operator::Equal), ("!=", Operator::Unequal)],
    &[
        ("<", Operator::Less),
        ("<=", Operator::AtMost),
        (">", Operator::Greater),
        (">=", Operator::AtLeast),
    ],
    &[("+", Operator::Add), ("-", Operator::Subtract)],
    &[
        ("*", Operator::Multiply),
        ("/", Operator::Divide),
        ("%", Operator::Remainder),
        ("mod", Operator::Remainder),
    ],
];

const FUNCTIONS: &str =
    "the functions are cas(x, old, new), xchg(x, v), faa(x, n), min(a, b) and max(a, b)";

impl Expression {
    pub fn new(form: Form, span: Span) -> Read<Self> {
        let height = 1 + form.parts().map(|part| part.height).max().unwrap_or(0);
        if height > 2 * DEEPEST {
            let limit = format!("more than {} operators deep, which is the limit", 2 * DEEPEST);
            return Err(Diagnostic::error(span, format!("this expression is {limit}")));
        }
        Ok(Self { form, span, height })
    }

    pub fn number(number: i64, span: Span) -> Self {
        Self { form: Form::Number(number), span, height: 1 }
    }
}

impl Cursor<'_> {
    /// An expression after which `=`, `&` or `|` can only be a slip.
    pub fn condition(&mut self) -> Read<Expression> {
        let condition = self.expression()?;
        match self.sees_any(&["=", "&", "|"]) {
            Some("=") => Err(self
                .error("`=` assigns, and cannot stand in a condition")
                .with_help("compare with `==`")),
            Some(sign) => Err(self
                .error(format!("`{sign}` is no operator of code"))
                .with_help(format!("did you mean `{sign}{sign}`?"))),
            None => Ok(condition),
        }
    }

    pub fn expression(&mut self) -> Read<Expression> {
        self.nested(|cursor| {
            let first = cursor.disjunction()?;
            if !cursor.eat("?") {
                return Ok(first);
            }
            let then = cursor.expression()?;
            cursor.expect(":")?;
            let otherwise = cursor.expression()?;
            let span = cursor.since(first.span.start);
            Expression::new(Form::Choose(Box::new([first, then, otherwise])), span)
        })
    }

    pub fn range(&mut self) -> Read<Range> {
        let first = self.expression()?;
        self.expect("..")
            .map_err(|e| e.with_help("a range is written `0..3`, and includes both ends"))?;
        Ok(Range { first, last: self.expression()? })
    }

    fn disjunction(&mut self) -> Read<Expression> {
        let mut left = self.conjunction()?;
        while self.eat("||") || self.eat("or") || (self.in_target && self.eat("|")) {
            let right = self.conjunction()?;
            left = self.join(left, right, Form::Or)?;
        }
        Ok(left)
    }

    fn conjunction(&mut self) -> Read<Expression> {
        let mut left = self.negation()?;
        while self.eat("&&") || self.eat("and") || (self.in_target && self.eat("&")) {
            let right = self.negation()?;
            left = self.join(left, right, Form::And)?;
        }
        Ok(left)
    }

    /// As in the textbooks, `not a == b` denies the comparison.
    fn negation(&mut self) -> Read<Expression> {
        let start = self.next.span.start;
        if !self.eat("not") {
            return self.level(0);
        }
        let inner = self.nested(Self::negation)?;
        Expression::new(Form::Not(inner.into()), self.since(start))
    }

    fn level(&mut self, level: usize) -> Read<Expression> {
        let Some(operators) = LEVELS.get(level) else { return self.unary() };
        let mut left = self.level(level + 1)?;
        let mut count = 0;
        while let Some(&(_, operator)) = operators.iter().find(|(sign, _)| self.sees(sign))
            && !self.begins_statement()
        {
            count += 1;
            if count == 2 && operator.compares() {
                let warning = Diagnostic::warning(
                    self.next.span.clone(),
                    "this compares the 0 or 1 of another comparison",
                )
                .with_help("for both to hold, write them as in `a < b && b < c`");
                self.report.add(|| warning);
            }
            self.advance();
            let right = self.level(level + 1)?;
            left = self.join(left, right, |sides| Form::Binary(operator, sides))?;
        }
        Ok(left)
    }

    fn join(
        &self,
        left: Expression,
        right: Expression,
        form: impl FnOnce(Box<[Expression; 2]>) -> Form,
    ) -> Read<Expression> {
        let span = self.since(left.span.start);
        Expression::new(form(Box::new([left, right])), span)
    }

    fn unary(&mut self) -> Read<Expression> {
        let Some(sign) = self.sees_any(&["!", "not", "-", "+"]) else { return self.atom() };
        let span = self.advance().span;
        let inner = self.nested(Self::unary)?;
        match sign {
            "+" => Ok(inner),
            "-" => self
                .join(Expression::number(0, span), inner, |s| Form::Binary(Operator::Subtract, s)),
            _ => Expression::new(Form::Not(inner.into()), self.since(span.start)),
        }
    }

    /// Whether the next token is the first of a statement on a new line, and so no operand.
    fn begins_statement(&self) -> bool {
        if !self.next.starts_line || self.next.kind != Kind::Word {
            return false;
        }
        let second = self.after(&self.next);
        self.sees_any(&KEYWORDS).is_some()
            || second.is(":", self.text)
            || ASSIGNMENTS.iter().any(|(sign, _)| second.is(sign, self.text))
    }

    fn atom(&mut self) -> Read<Expression> {
        let start = self.next.span.start;
        if let Some(word) = self.sees_any(&["false", "true"]) {
            return Ok(Expression::number((word == "true").into(), self.advance().span));
        }
        match self.next.kind {
            Kind::Number => self.number(),
            Kind::Sign("(") => {
                self.advance();
                let inner = self.condition()?;
                self.expect(")")?;
                Ok(Expression { span: self.since(start), ..inner })
            }
            Kind::Word | Kind::Quoted if !self.begins_statement() => {
                let form = self.named()?;
                Expression::new(form, self.since(start))
            }
            _ => Err(self.expected("a value")),
        }
    }

    fn number(&mut self) -> Read<Expression> {
        let digits = &self.text[self.next.span.clone()];
        if !digits.bytes().all(|byte| byte.is_ascii_digit()) {
            return Err(self.found("a number in decimal digits"));
        }
        let number = digits.parse().ok().filter(|&number| number <= LARGEST);
        let number = number.ok_or_else(|| {
            self.error(format!("this number is above {LARGEST}, which is the limit"))
        })?;
        Ok(Expression::number(number, self.advance().span))
    }

    fn named(&mut self) -> Read<Form> {
        let second = self.after(&self.next);
        if second.is(".", self.text) {
            let process = self.any_name("a process")?;
            self.advance();
            let is_number = self.next.kind == Kind::Number;
            let name = if is_number {
                self.advance().name(self.text)
            } else {
                self.name("a label or a local")?
            };
            Ok(Form::Place(process, name))
        } else if second.is("(", self.text) && !second.starts_line {
            self.call()
        } else {
            self.reference().map(Form::Reference)
        }
    }

    pub fn reference(&mut self) -> Read<Reference> {
        let name = self.any_name("a variable")?;
        let mut index = None;
        if self.eat_here("[") {
            index = Some(self.expression()?.into());
            self.expect("]")?;
        }
        Ok(Reference { span: self.since(name.span.start), name, index })
    }

    fn call(&mut self) -> Read<Form> {
        let name = self.any_name("a function")?;
        self.expect("(")?;
        let (atomic, count) = match name.text.to_ascii_lowercase().as_str() {
            "cas" | "compare_and_swap" => (Atomic::CompareAndSwap, 2),
            "xchg" | "exchange" => (Atomic::Exchange, 1),
            "faa" | "fetch_and_add" => (Atomic::FetchAndAdd, 1),
            "min" => return self.extreme(Operator::Minimum),
            "max" => return self.extreme(Operator::Maximum),
            _ => {
                let message = format!("unknown function `{}`", name.text);
                return Err(Diagnostic::error(name.span, message).with_help(FUNCTIONS));
            }
        };
        // C passes the variable's address.
        self.eat("&");
        let help = |error: Diagnostic| error.with_help(FUNCTIONS);
        let cell = self.reference().map_err(help)?;
        let mut arguments = Vec::new();
        for _ in 0..count {
            self.expect(",").map_err(help)?;
            arguments.push(self.expression()?);
        }
        self.expect(")").map_err(help)?;
        Ok(Form::Atomic(atomic, cell, arguments))
    }

    /// The arguments of `min` or `max`: two or more.
    fn extreme(&mut self, operator: Operator) -> Read<Form> {
        let mut left = self.expression()?;
        self.expect(",").map_err(|error| error.with_help(FUNCTIONS))?;
        loop {
            let right = self.expression()?;
            left = self.join(left, right, |sides| Form::Binary(operator, sides))?;
            if !self.eat(",") {
                return self.expect(")").map(|()| left.form);
            }
        }
    }
}
