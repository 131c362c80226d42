//! The grammar of atomics, `min` and `max`.

use super::{
    super::{
        arithmetic::Operator,
        ast::{Atomic, Expression, Form},
    },
    cursor::{Cursor, Read},
    hints::{EXPECTED, FUNCTIONS, SWAP, plain},
};
use crate::syntax::Diagnostic;

impl Cursor<'_> {
    pub fn call(&mut self) -> Read<Form> {
        let name = self.any_name("a function")?;
        self.expect("(")?;
        let mut arguments = Vec::new();
        let (atomic, count) = match plain(&name.text).as_str() {
            "cas" if name.text == "cas" => (Atomic::CompareAndSwap, 2),
            "compareandset" | "syncboolcompareandswap" => (Atomic::CompareAndSwap, 2),
            "cas" | "compareandswap" => (Atomic::TextbookCompareAndSwap, 2),
            "xchg" | "getandset" | "atomicexchange" | "synclocktestandset" => (Atomic::Exchange, 1),
            "exchange" | "swap" => (Atomic::TextbookExchange, 1),
            "tas" | "testandset" | "atomicflagtestandset" => {
                arguments.push(Expression::number(1, name.span.clone()));
                (Atomic::Exchange, 0)
            }
            "faa" | "fetchandadd" | "fetchadd" | "atomicfetchadd" | "syncfetchandadd" => {
                (Atomic::FetchAndAdd, 1)
            }
            "min" => return self.extreme(Operator::Minimum),
            "max" => return self.extreme(Operator::Maximum),
            _ => return Err(self.unknown_function(&name)),
        };
        // C passes the variable's address.
        self.eat("&");
        let help = |error: Diagnostic| error.with_help(FUNCTIONS);
        let cell = self.reference().map_err(help)?;
        for _ in 0..count {
            self.expect(",").map_err(help)?;
            if self.sees("&") {
                let message = format!(
                    "`{}` changes only its first argument, so only that can have a `&`",
                    name.text
                );
                return Err(self.error(message).with_help(if count == 2 {
                    EXPECTED
                } else {
                    SWAP
                }));
            }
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
