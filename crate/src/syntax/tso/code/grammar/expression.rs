//! The grammar of expressions, which is C's.

use super::{
    super::{
        arithmetic::{LARGEST, Operator},
        ast::{Expression, Form, Name, Range, Reference},
    },
    cursor::{Cursor, DEEPEST, Read},
    hints::{CHOICE, PAIRS},
    lexer::{KEYWORDS, Kind},
    statement::ASSIGNMENTS,
};
use crate::syntax::{Diagnostic, Span, tso::Report};

/// From the loosest to the tightest.
const LEVELS: [&[(&str, Operator)]; 8] = [
    &[("|", Operator::BitOr)],
    &[("^", Operator::BitXor)],
    &[("&", Operator::BitAnd)],
    &[("==", Operator::Equal), ("!=", Operator::Unequal), ("=", Operator::Equal)],
    &[
        ("<", Operator::Less),
        ("<=", Operator::AtMost),
        (">", Operator::Greater),
        (">=", Operator::AtLeast),
    ],
    &[("<<", Operator::ShiftLeft), (">>", Operator::ShiftRight)],
    &[("+", Operator::Add), ("-", Operator::Subtract)],
    &[
        ("*", Operator::Multiply),
        ("/", Operator::Divide),
        ("%", Operator::Remainder),
        ("mod", Operator::Modulo),
    ],
];

impl Expression {
    pub fn new(form: Form, span: Span) -> Read<Self> {
        let height = 1 + form.parts().map(|part| part.height).max().unwrap_or(0);
        if height > 2 * DEEPEST {
            let excess = format!("this expression is more than {} operators deep", 2 * DEEPEST);
            return Err(Diagnostic::limit(span, excess));
        }
        Ok(Self { form, span, height })
    }

    pub fn number(number: i64, span: Span) -> Self {
        Self { form: Form::Number(number), span, height: 1 }
    }

    pub fn is_condition(&self) -> bool {
        match self.form {
            Form::Binary(operator, _) => operator.compares(),
            _ => matches!(self.form, Form::Not(_) | Form::And(_) | Form::Or(_)),
        }
    }
}

/// The value of the token at `span`, which starts with a digit.
pub fn number(text: &str, span: &Span, report: &mut Report) -> Read<i64> {
    let error = |message| Diagnostic::error(span.clone(), message);
    let written = text[span.clone()].to_ascii_lowercase();
    let mut prefixes = [("0x", 16), ("0b", 2)].into_iter();
    let prefixed =
        prefixes.find_map(|(prefix, radix)| Some((written.strip_prefix(prefix)?, radix)));
    let (digits, radix) = prefixed.unwrap_or((&written, 10));
    if digits.is_empty() || !digits.chars().all(|digit| digit.is_digit(radix)) {
        return Err(error(format!("expected a number, found `{:.40}`", &text[span.clone()])));
    }
    let number = i64::from_str_radix(digits, radix).ok().filter(|&number| number <= LARGEST);
    let number = number
        .ok_or_else(|| error(format!("this number is above {LARGEST}, which is the limit")))?;
    if radix == 10 && digits.starts_with('0') && number >= 8 {
        let message = format!("this is read as {number}, but in C a leading zero makes it octal");
        let octal = i64::from_str_radix(digits, 8).map(|n| format!(", or {n} for the octal one"));
        let help = format!("write {number} for the decimal number{}", octal.unwrap_or_default());
        report.add(|| Diagnostic::warning(span.clone(), message).with_help(help));
    }
    Ok(number)
}

impl Cursor<'_> {
    /// An expression that is tested.
    pub fn condition(&mut self) -> Read<Expression> {
        let outer = std::mem::replace(&mut self.in_condition, true);
        let condition = self.expression();
        self.in_condition = outer;
        if condition.is_ok() && self.sees("=") {
            return Err(self
                .error("`=` assigns, and cannot stand in a condition")
                .with_help("compare with `==`, or assign in a statement of its own"));
        }
        condition.inspect(|condition| self.note_hash(condition))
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
        self.warn_of_range();
        let excludes = self.eat("..<");
        if !excludes && !self.eat_here("to") {
            self.expect("..")
                .map_err(|e| e.with_help("a range is written `0..3`, and includes both ends"))?;
        }
        let mut last = self.expression()?;
        if excludes {
            let one = Expression::number(1, last.span.clone());
            last = self.join(last, one, |sides| Form::Binary(Operator::Subtract, sides))?;
        }
        Ok(Range { first, last })
    }

    /// `k in a..b`, in the head of a `for` or of a family.
    pub fn name_in_range(&mut self, what: &str) -> Read<(Name, Range)> {
        while self.sees_type() && !self.after(&self.next).is("in", self.text) {
            self.advance();
        }
        let name = self.name(what)?;
        self.declared.insert(name.text.clone());
        if !self.eat(":") && !self.eat("=") {
            self.expect("in")?;
        }
        Ok((name, self.range()?))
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
        while let Some(&(_, operator)) = operators.iter().find(|(sign, _)| self.sees_operator(sign))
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
            self.warn_of_power(&left);
            let sign = self.advance();
            let right = self.level(level + 1)?;
            if let Kind::Sign(bits @ ("&" | "|")) = sign.kind
                && (left.is_condition() || right.is_condition())
            {
                let error = Diagnostic::error(
                    sign.span,
                    format!("`{bits}` works on bits, but has a condition beside it"),
                );
                return Err(error.with_help(format!(
                    "did you mean `{bits}{bits}`? Bits are tested as in `(x {bits} 1) == 1`"
                )));
            }
            left = self.join(left, right, |sides| Form::Binary(operator, sides))?;
        }
        Ok(left)
    }

    fn sees_operator(&self, sign: &str) -> bool {
        self.sees(sign)
            && match sign {
                "&" | "|" => !self.in_target,
                "=" => self.in_target || (self.in_condition && self.has_becomes),
                _ => !self.begins_statement(),
            }
    }

    pub fn join(
        &self,
        left: Expression,
        right: Expression,
        form: impl FnOnce(Box<[Expression; 2]>) -> Form,
    ) -> Read<Expression> {
        let span = self.since(left.span.start);
        Expression::new(form(Box::new([left, right])), span)
    }

    fn unary(&mut self) -> Read<Expression> {
        let Some(sign) = self.sees_any(&["!", "not", "-", "+", "~"]) else { return self.atom() };
        let span = self.advance().span;
        let inner = self.nested(Self::unary)?;
        self.warn_of_negation(&span, &inner);
        match sign {
            "+" => Ok(inner),
            "~" => self
                .join(Expression::number(-1, span), inner, |s| Form::Binary(Operator::BitXor, s)),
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
            Kind::Number => {
                let number = number(self.text, &self.next.span, self.report)?;
                Ok(Expression::number(number, self.advance().span))
            }
            Kind::Sign("(") => {
                self.advance();
                let inner = self.condition()?;
                if self.sees(",") && self.after(&self.next).kind == Kind::Quoted {
                    return Err(self.found("`)`").with_help("a message goes in a comment"));
                } else if self.sees(",") {
                    return Err(self
                        .error("pairs cannot be compared, or be values")
                        .with_help(PAIRS));
                }
                self.expect(")")?;
                Ok(Expression { span: self.since(start), ..inner })
            }
            Kind::Word | Kind::Quoted if !self.begins_statement() => {
                let form = self.named()?;
                Expression::new(form, self.since(start))
            }
            Kind::Sign("*") if self.after(&self.next).is(")", self.text) => {
                Err(self.found("a value").with_help(CHOICE))
            }
            Kind::Sign("<<") => Err(self.expected("a value").with_help(PAIRS)),
            _ => Err(self.expected("a value")),
        }
    }

    /// Whether `P[0].` or `P(0).` is next, which is `P0.` in other languages.
    fn sees_copy(&self) -> bool {
        let ahead = self.next.clone().onwards(self.text).skip(1).take(4).map(|token| token.kind);
        self.in_target
            && matches!(
                ahead.collect::<Vec<_>>()[..],
                [Kind::Sign("[" | "("), Kind::Number, Kind::Sign("]" | ")"), Kind::Sign(".")]
            )
    }

    fn named(&mut self) -> Read<Form> {
        let second = self.after(&self.next);
        if second.is(".", self.text) || self.sees_copy() {
            let mut process = self.any_name("a process")?;
            if self.bracket().is_some() {
                let index = self.advance().span;
                process.text += &self.text[index];
                process.span.end = self.advance().span.end;
            }
            self.refuse_method()?;
            self.advance();
            let is_number = self.next.kind == Kind::Number;
            let name = if is_number {
                self.advance().name(self.text)
            } else {
                self.name("a label or a local")?
            };
            Ok(Form::Place(process, self.indexed(name)?.into()))
        } else if second.is("(", self.text) && !second.starts_line {
            self.call()
        } else {
            self.reference().map(Form::Reference)
        }
    }

    pub fn reference(&mut self) -> Read<Reference> {
        let name = self.any_name("a variable")?;
        self.indexed(name)
    }

    fn indexed(&mut self, name: Name) -> Read<Reference> {
        let mut index = None;
        if self.eat_here("[") {
            index = Some(self.expression()?.into());
            self.expect("]")?;
        }
        self.refuse_method()?;
        Ok(Reference { span: self.since(name.span.start), name, index })
    }
}
