//! The grammar of atomics, `min` and `max`.

use super::{
    super::{
        arithmetic::Operator,
        ast::{Atomic, Expression, Form},
    },
    cursor::{Cursor, Read},
    hints::{FUNCTIONS, unknown_function},
};
use crate::syntax::Diagnostic;

impl Cursor<'_> {
    pub fn call(&mut self) -> Read<Form> {
        let name = self.any_name("a function")?;
        self.expect("(")?;
        let mut arguments = Vec::new();
        let word = name.text.to_ascii_lowercase().replace('_', "");
        let (atomic, count) = match word.as_str() {
            "cas" | "compareandswap" | "compareandset" | "syncboolcompareandswap" => {
                (Atomic::CompareAndSwap, 2)
            }
            "xchg" | "exchange" | "swap" | "getandset" | "atomicexchange"
            | "synclocktestandset" => (Atomic::Exchange, 1),
            "tas" | "testandset" | "atomicflagtestandset" => {
                arguments.push(Expression::number(1, name.span));
                (Atomic::Exchange, 0)
            }
            "faa" | "fetchandadd" | "fetchadd" | "atomicfetchadd" | "syncfetchandadd" => {
                (Atomic::FetchAndAdd, 1)
            }
            "min" => return self.extreme(Operator::Minimum),
            "max" => return self.extreme(Operator::Maximum),
            _ => return Err(unknown_function(&name)),
        };
        // C passes the variable's address.
        self.eat("&");
        let help = |error: Diagnostic| error.with_help(FUNCTIONS);
        let cell = self.reference().map_err(help)?;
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
