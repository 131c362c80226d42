//! The warnings for code that is read otherwise than in the language that it was copied from, where
//! that depends on what its names stand for.

use super::{
    arithmetic::Operator,
    ast::{Expression, Name},
    grammar::hints::{OLD_VALUE, SWAP},
    types::Type,
};
use crate::syntax::{Diagnostic, Span};

fn warning(span: &Span, message: impl Into<String>, help: impl Into<String>) -> Diagnostic {
    Diagnostic::warning(span.clone(), message).with_help(help)
}

/// The name of the function in a call.
fn function<'a>(call: &Expression, text: &'a str) -> &'a str {
    let mut words = text[call.span.clone()].split(|c: char| !c.is_alphanumeric() && c != '_');
    words.find(|word| !word.is_empty()).unwrap_or_default()
}

pub fn old_value(call: &Expression, text: &str) -> Diagnostic {
    let message = format!(
        "`{}` gives 1 if it succeeded and else 0, and not the old value as in many textbooks",
        function(call, text)
    );
    warning(&call.span, message, format!("test it as in `if cas(x, old, new)`; {OLD_VALUE}"))
}

pub fn swap(call: &Expression, text: &str) -> Diagnostic {
    let message = format!("`{}` does not change its second argument here", function(call, text));
    warning(&call.span, message, SWAP)
}

/// For an assignment to a shared variable, if its type promises more than a buffered write.
pub fn plain_write(name: &Name, typed: &Type, operator: Option<Operator>) -> Option<Diagnostic> {
    let x = &name.text;
    let plain = format!("`{x}` is read as a plain variable, though its type is `{}`", typed.name);
    let (effect, help) = match operator {
        Some(_) if typed.is_atomic => (
            "this is a read and then a buffered write, and not one atomic step",
            "add with `faa(x, n)`, write with `xchg(x, v)`, and retry a `cas` for any other change",
        ),
        None if typed.is_atomic => (
            "this write is buffered",
            "an atomic type's write is `xchg(x, v)`, and its `+=` is `faa(x, n)`",
        ),
        _ if typed.is_java_volatile => (
            "this write is buffered, as in C and unlike in Java",
            "Java's write is `xchg(x, v)`; for C's, leave out `volatile`",
        ),
        _ => return None,
    };
    Some(warning(&name.span, format!("{plain}: {effect}"), help))
}

pub fn outside_type(name: &Name, typed: &Type) -> Diagnostic {
    let message = format!(
        "`{}` can get a value here that `{}` lacks, and keeps it, since a type converts nothing",
        name.text, typed.name
    );
    let help = match typed.values().map(|values| values.into_inner()) {
        Some((0, 1)) if typed.name.contains("bool") => "convert it yourself, with `… != 0`".into(),
        Some((0, last)) if last <= u32::MAX.into() => {
            format!("wrap it round yourself, with `(…) & {last}`")
        }
        Some((0, _)) => "keep it from going below 0, since numbers here end at 2⁶²".into(),
        ends => {
            let half = ends.map_or(0, |ends| -ends.0);
            format!("wrap it round yourself, with `((… + {half}) & {}) - {half}`", 2 * half - 1)
        }
    };
    warning(&name.span, message, help)
}

pub fn negative_operand(operand: &Span, typed: &Type) -> Diagnostic {
    let message =
        format!("this can be negative, where C's `{}` would make it a large number", typed.name);
    warning(
        operand,
        message,
        "nothing wraps round by itself; for 32 bits, write `(…) & 0xffffffff`",
    )
}

pub fn negative_modulo(span: &Span) -> Diagnostic {
    let message =
        "the left side of this `mod` can be negative, and then so is its result, as with C's `%`";
    warning(span, message, "for a result from 0 to n - 1, write `(a % n + n) % n`")
}

pub fn eager_side(side: &Span) -> Diagnostic {
    let message = "this can go wrong even where the condition is decided without it: in an `await`, `||` is a choice, so both sides are tried";
    let help = "so are those of `!(a && b)` and `? :`; a `while` loop reads from left to right, and no more than it must";
    warning(side, message, help)
}

pub fn counter_in_use(name: &Name) -> Diagnostic {
    let message = format!(
        "`{0}` is already in use, and this overwrites it: there is only one `{0}`",
        name.text
    );
    warning(&name.span, message, "give one of them another name")
}
