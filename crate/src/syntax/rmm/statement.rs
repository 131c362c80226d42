//! The text of a process.

use super::{
    ast::{Control, Label, Location, Mentions, Operation, Owner, Statement},
    cursor::Cursor,
    expression::{Condition, Sum, declared},
    lexer::Kind,
};
use crate::{program::source, syntax::Diagnostic};

/// What the statements of one process can name.
pub(super) struct Scope {
    pub registers: Vec<String>,
    /// How many global variables there are.
    pub globals: usize,
    pub mentions: Mentions,
    pub statements: Vec<source::Statement>,
}

fn label(cursor: &mut Cursor) -> Result<Label, Diagnostic> {
    cursor.word(Kind::Name, "a label").map(|(name, token)| Label { name, span: token.span() })
}

impl Scope {
    /// One or more, with `;` between them. One after the last does no harm.
    pub fn statements(&mut self, cursor: &mut Cursor) -> Result<Vec<Statement>, Diagnostic> {
        let mut statements = vec![self.statement(cursor)?];
        while cursor.eat(";")
            && !matches!(cursor.peek().kind, Kind::End | Kind::Fixed("}" | "or" | "process"))
        {
            statements.push(self.statement(cursor)?);
        }
        Ok(statements)
    }

    fn statement(&mut self, cursor: &mut Cursor) -> Result<Statement, Diagnostic> {
        let label = (cursor.peek().kind == Kind::Name).then(|| label(cursor)).transpose()?;
        if let Some(Label { name, span }) = &label
            && !cursor.eat(":")
        {
            let message = format!("`{name}` is no statement, no macro, and no label with a `:`");
            return Err(Diagnostic::error(span.clone(), message));
        }
        let span = cursor.peek().span();
        let index = self.statements.len();
        self.statements.push(source::Statement::at(span.clone()));
        Ok(Statement {
            label,
            span,
            index,
            kind: cursor.nested(|cursor| self.control(cursor, index))?,
        })
    }

    /// The one statement of an `if` or a `while`.
    fn body(&mut self, cursor: &mut Cursor) -> Result<Box<Statement>, Diagnostic> {
        let body = self.statement(cursor)?;
        self.statements[body.index].alone = true;
        Ok(body.into())
    }

    fn control(&mut self, cursor: &mut Cursor, index: usize) -> Result<Control, Diagnostic> {
        let first = cursor.peek();
        Ok(if cursor.eat("goto") {
            let label = label(cursor)?;
            self.statements[index].span = cursor.since(first);
            Control::Goto(label)
        } else if cursor.eat("if") {
            let condition = self.condition(cursor)?;
            self.statements[index].span = cursor.since(first);
            cursor.expect("then")?;
            let then = self.body(cursor)?;
            let otherwise = cursor.eat("else").then(|| self.body(cursor)).transpose()?;
            Control::If(condition, then, otherwise)
        } else if cursor.eat("while") {
            let condition = self.condition(cursor)?;
            self.statements[index].span = cursor.since(first);
            cursor.expect("do")?;
            Control::While(condition, self.body(cursor)?)
        } else if cursor.eat("either") {
            Control::Either(self.alternatives(cursor)?)
        } else if cursor.eat("{") {
            let block = self.statements(cursor)?;
            if !cursor.eat("}") {
                return Err(cursor.expected("`;` or `}`"));
            }
            Control::Block(block)
        } else {
            let operation = self.operation(cursor)?;
            self.statements[index].span = cursor.since(first);
            Control::Do(operation)
        })
    }

    fn alternatives(&mut self, cursor: &mut Cursor) -> Result<Vec<Vec<Statement>>, Diagnostic> {
        cursor.expect("{")?;
        let mut alternatives = vec![self.statements(cursor)?];
        while cursor.eat("or") {
            alternatives.push(self.statements(cursor)?);
        }
        if cursor.eat("}") { Ok(alternatives) } else { Err(cursor.expected("`;`, `or` or `}`")) }
    }

    fn operation(&mut self, cursor: &mut Cursor) -> Result<Operation, Diagnostic> {
        let first = cursor.peek();
        Ok(if first.kind == Kind::Register {
            let register = declared(cursor, &self.registers)?;
            cursor.expect(":=")?;
            Operation::Assign(register, self.sum(cursor)?)
        } else if cursor.eat("nop") {
            Operation::Nop
        } else if cursor.eat("fence") {
            Operation::Fence
        } else if cursor.eat("assume") {
            cursor.expect(":")?;
            Operation::Assume(self.condition(cursor)?)
        } else if cursor.eat("read") {
            self.read(cursor)?
        } else if cursor.eat("write") {
            self.write(cursor)?
        } else if cursor.eat("cas") {
            self.compare_and_swap(cursor)?
        } else if cursor.eat("locked") {
            Operation::Locked(if cursor.eat("write") {
                vec![vec![self.write(cursor)?]]
            } else {
                self.alternatives(cursor)?.into_iter().map(atomic).collect::<Result<_, _>>()?
            })
        } else {
            let (word, model) = match first.kind {
                Kind::Fixed(word @ ("syncwr" | "syncrd" | "llfence" | "ssfence")) => (word, "VIPS"),
                Kind::Fixed(word @ "slocked") => (word, "PSO"),
                _ => return Err(cursor.expected("a statement")),
            };
            return Err(first
                .error(format!("`{word}` belongs to the memory model {model}, not to TSO"))
                .with_help("TSO has `read`, `write`, `fence`, `cas` and `locked`"));
        })
    }

    fn read(&mut self, cursor: &mut Cursor) -> Result<Operation, Diagnostic> {
        cursor.expect(":")?;
        if cursor.peek().kind == Kind::Register {
            let register = declared(cursor, &self.registers)?;
            cursor.expect(":=")?;
            return Ok(Operation::Load(register, self.location(cursor)?));
        }
        let location = self.location(cursor)?;
        cursor.expect("=")?;
        Ok(Operation::Expect(location, self.sum(cursor)?))
    }

    fn write(&mut self, cursor: &mut Cursor) -> Result<Operation, Diagnostic> {
        cursor.expect(":")?;
        let location = self.location(cursor)?;
        cursor.expect(":=")?;
        Ok(Operation::Write(location, self.sum(cursor)?))
    }

    fn compare_and_swap(&mut self, cursor: &mut Cursor) -> Result<Operation, Diagnostic> {
        cursor.expect("(")?;
        let location = self.location(cursor)?;
        cursor.expect(",")?;
        let compare = Operation::Expect(location.clone(), self.sum(cursor)?);
        cursor.expect(",")?;
        let swap = Operation::Write(location, self.sum(cursor)?);
        cursor.expect(")")?;
        Ok(Operation::Locked(vec![vec![compare, swap]]))
    }

    fn location(&mut self, cursor: &mut Cursor) -> Result<Location, Diagnostic> {
        let first = cursor.peek();
        if cursor.eat("[") {
            let position = self.sum(cursor)?;
            let globals = self.globals;
            cursor.expect("]")?;
            return match position.constant() {
                Some(at) if !(0..globals as i64).contains(&at) => Err(first
                    .error(format!("there is no global variable in position {at}"))
                    .with_help(format!("positions count from 0, and the file declares {globals}"))),
                _ => Ok(Location::Pointer(position)),
            };
        }
        let (name, _) = cursor.word(Kind::Name, "a variable")?;
        let mut owner = Owner::Global;
        if cursor.eat("[") {
            owner = match cursor.peek().kind {
                Kind::Number => Owner::Other(cursor.natural()? as usize),
                _ if cursor.eat("my") => Owner::My,
                _ => return Err(cursor.expected("`my` or the number of another process")),
            };
            cursor.expect("]")?;
        }
        let mention = self.mentions.entry((name, owner));
        let index = mention.index();
        mention.or_insert(first.span());
        Ok(Location::Named(index))
    }

    fn sum(&self, cursor: &mut Cursor) -> Result<Sum, Diagnostic> {
        Sum::parse(cursor, &mut |cursor| declared(cursor, &self.registers))
    }

    fn condition(&self, cursor: &mut Cursor) -> Result<Condition, Diagnostic> {
        Condition::parse(cursor, &mut |cursor| declared(cursor, &self.registers))
    }
}

/// The operations of one alternative of a locked block.
fn atomic(statements: Vec<Statement>) -> Result<Vec<Operation>, Diagnostic> {
    let mut operations = Vec::new();
    for Statement { label, kind, span, .. } in statements {
        if let Some(label) = label {
            return Err(Diagnostic::error(label.span, "a locked block cannot hold a label"));
        }
        match kind {
            Control::Do(operation) => operations.push(operation),
            Control::Block(inner) => operations.extend(atomic(inner)?),
            _ => {
                return Err(Diagnostic::error(span, "a locked block cannot hold control flow")
                    .with_help("branch with `locked{ assume: …; … or assume: …; … }`"));
            }
        }
    }
    Ok(operations)
}
