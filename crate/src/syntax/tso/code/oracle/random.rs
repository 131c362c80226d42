//! Random code, as a tree and as text.

use std::fmt::{self, Write};

use fastrand::Rng;

/// `x`, `y` in 0..2, and the array `a` of two.
pub const CELLS: usize = 4;
pub const LOCALS: [&str; 3] = ["r", "s", "k"];
/// Only `for` sets it.
pub const COUNTER: usize = 2;

pub enum Place {
    Local(usize),
    X,
    Y,
    Element(Box<Expression>),
}

pub enum Expression {
    Number(i64),
    Get(Place),
    Not(Box<Self>),
    Binary(&'static str, Box<[Self; 2]>),
    Atomic(&'static str, Place, Vec<Self>),
}

/// Bodies are indices into [`Code::statements`].
pub enum Statement {
    Assign(Place, Expression),
    Add(Place, Expression),
    If(Expression, Vec<usize>, Vec<usize>),
    While(Expression, Vec<usize>),
    For(i64, Vec<usize>),
    Either(Vec<usize>, Vec<usize>),
    Labelled(Vec<usize>),
    Await(Expression),
    Assert(Expression),
    Simple(&'static str),
}

pub struct Code {
    pub statements: Vec<Statement>,
    pub processes: Vec<Vec<usize>>,
    rng: Rng,
}

#[derive(Clone, Copy, Default)]
struct Within {
    depth: usize,
    /// Here values must not grow.
    endless: bool,
    counted: bool,
}

fn binary(sign: &'static str, left: Expression, right: Expression) -> Expression {
    Expression::Binary(sign, Box::new([left, right]))
}

impl Code {
    pub fn random(seed: u64) -> Self {
        let mut code =
            Self { statements: Vec::new(), processes: Vec::new(), rng: Rng::with_seed(seed) };
        code.processes = (0..2).map(|_| code.block(Within::default())).collect();
        code
    }

    fn pick(&mut self, words: &[&'static str]) -> &'static str {
        words[self.rng.usize(..words.len())]
    }

    fn number(&mut self) -> Expression {
        Expression::Number(self.rng.i64(0..3))
    }

    fn cell(&mut self) -> Place {
        match self.rng.u8(..8) {
            0..4 => Place::X,
            4..6 => Place::Y,
            6 => Place::Element(Expression::Number(self.rng.i64(0..2)).into()),
            _ => Place::Element(self.expression(0).into()),
        }
    }

    fn expression(&mut self, depth: usize) -> Expression {
        match self.rng.u8(..if depth == 0 { 6 } else { 12 }) {
            0 | 1 => self.number(),
            2 | 3 => Expression::Get(Place::Local(self.rng.usize(..LOCALS.len()))),
            4 | 5 => Expression::Get(self.cell()),
            6 => Expression::Not(self.expression(depth - 1).into()),
            7 => match self.pick(&["cas", "xchg", "faa"]) {
                "cas" => {
                    Expression::Atomic("cas", self.cell(), vec![self.expression(0), self.number()])
                }
                "faa" => Expression::Atomic("faa", Place::Y, vec![self.number()]),
                xchg => Expression::Atomic(xchg, self.cell(), vec![self.number()]),
            },
            _ => {
                let sign = self.pick(&["+", "+", "-", "/", "%", "==", "!=", "<", ">=", "&&", "||"]);
                binary(sign, self.expression(depth - 1), self.expression(depth - 1))
            }
        }
    }

    /// What `await` accepts.
    fn guard(&mut self, depth: usize) -> Expression {
        match self.rng.u8(..if depth == 0 { 3 } else { 6 }) {
            3 => Expression::Not(self.guard(depth - 1).into()),
            4 | 5 => binary(self.pick(&["&&", "||"]), self.guard(depth - 1), self.guard(depth - 1)),
            place => {
                let place = [Place::X, Place::Y, Place::Local(0)].into_iter().nth(place.into());
                binary(
                    self.pick(&["==", "!=", "<"]),
                    Expression::Get(place.unwrap()),
                    self.number(),
                )
            }
        }
    }

    fn block(&mut self, within: Within) -> Vec<usize> {
        let count = self.rng.usize(if within.depth == 0 { 2..5 } else { 0..3 });
        let statement = |_| {
            let statement = self.statement(within);
            self.statements.push(statement);
            self.statements.len() - 1
        };
        (0..count).map(statement).collect()
    }

    fn statement(&mut self, within: Within) -> Statement {
        let inner = Within { depth: within.depth + 1, ..within };
        let target = if self.rng.u8(..3) == 0 {
            Place::Local(self.rng.usize(..COUNTER))
        } else {
            self.cell()
        };
        match self.rng.u8(..if within.depth < 2 { 18 } else { 12 }) {
            0..3 => Statement::Assign(target, self.number()),
            3..8 if within.endless => {
                Statement::Assign(target, binary("%", self.expression(1), Expression::Number(3)))
            }
            3..6 => Statement::Assign(target, self.expression(2)),
            6..8 => Statement::Add(target, self.expression(0)),
            8 if self.rng.bool() => Statement::Await(self.guard(2)),
            8 => Statement::Assert(self.expression(1)),
            9 if within.endless || within.counted => {
                Statement::Simple(self.pick(&["break", "continue"]))
            }
            9..12 => Statement::Simple(self.pick(&["fence", "skip", "skip", "skip", "goto end"])),
            12 | 13 => Statement::If(self.expression(2), self.block(inner), self.block(inner)),
            14 => {
                Statement::While(self.expression(1), self.block(Within { endless: true, ..inner }))
            }
            15 if !within.counted => {
                Statement::For(self.rng.i64(-1..2), self.block(Within { counted: true, ..inner }))
            }
            16 => Statement::Either(self.block(inner), self.block(inner)),
            _ => Statement::Labelled(self.block(inner)),
        }
    }

    fn print(&self, block: &[usize]) -> String {
        let mut text = "{\n".to_owned();
        for &index in block {
            let body = |block| self.print(block);
            match &self.statements[index] {
                Statement::Assign(place, value) => writeln!(text, "{place} = {value}"),
                Statement::Add(place, value) => writeln!(text, "{place} += {value}"),
                Statement::If(c, a, b) => writeln!(text, "if {c} {} else {}", body(a), body(b)),
                Statement::While(c, block) => writeln!(text, "while {c} {}", body(block)),
                Statement::For(last, block) => writeln!(text, "for k in 0..{last} {}", body(block)),
                Statement::Either(a, b) => writeln!(text, "either {} or {}", body(a), body(b)),
                Statement::Labelled(block) => writeln!(text, "L{index}: {}", body(block)),
                Statement::Await(condition) => writeln!(text, "await {condition}"),
                Statement::Assert(condition) => writeln!(text, "assert {condition}"),
                Statement::Simple(words) => writeln!(text, "{words}"),
            }
            .unwrap();
        }
        text + "}"
    }
}

impl fmt::Display for Code {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "var x = 0, y in 0..2 = 0, a[2] = 0")?;
        for (index, block) in self.processes.iter().enumerate() {
            writeln!(
                f,
                "process P{index} {{ local r = 0, s in -1..2 = 0, k = 0\n{}\n}}",
                self.print(block)
            )?;
        }
        writeln!(f, "target P0.end & P0.r == 0")
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Local(local) => f.write_str(LOCALS[*local]),
            Self::X => f.write_str("x"),
            Self::Y => f.write_str("y"),
            Self::Element(index) => write!(f, "a[{index}]"),
        }
    }
}

impl fmt::Display for Expression {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(number) => write!(f, "{number}"),
            Self::Get(place) => write!(f, "{place}"),
            Self::Not(inner) => write!(f, "!{inner}"),
            Self::Binary(sign, sides) => write!(f, "({} {sign} {})", sides[0], sides[1]),
            Self::Atomic(name, place, arguments) => {
                write!(f, "{name}({place}")?;
                arguments.iter().try_for_each(|argument| write!(f, ", {argument}"))?;
                f.write_str(")")
            }
        }
    }
}
