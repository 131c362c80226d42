//! Why code cannot be unfolded, in the words of its text.

use super::{
    member::{Body, Member},
    scope::Meaning,
    shared::Shared,
};
use crate::{
    code::{Cause, Counter, Failure},
    program::limits,
    syntax::{Diagnostic, Span},
};

pub fn explain(
    Failure { process, statement, cause }: Failure,
    members: &[Member],
    shared: &Shared,
) -> Diagnostic {
    let Member { name, body } = &members[process];
    let Body::Code { written, graph, .. } = body else {
        return too_large(name.span.clone());
    };
    let statement = statement.and_then(|statement| written.statements.get(statement));
    let span = statement.map_or(&name.span, |statement| &statement.span).clone();
    let (keyword, counter, bounded) = match cause {
        Cause::TooLarge => return too_large(span),
        Cause::Refused(why) => {
            return Diagnostic::error(span, why)
                .with_help("give the variable a range, as in `var x in 0..3 = 0`");
        }
        Cause::Counts(Counter::Cell(cell)) => {
            let variable = &shared.cells[cell].variable;
            let bounded =
                matches!(&shared.scope.names[variable], Meaning::Shared(v) if v.range.is_some());
            ("var", variable.as_str(), bounded)
        }
        Cause::Counts(Counter::Register(register)) => match graph.registers[register].0.as_str() {
            name if name.starts_with('$') => return too_large(span),
            name => ("local", name, graph.bounded & 1 << register != 0),
        },
    };
    let wrap = "or count modulo a number, as in `(n + 1) % 4`";
    if bounded {
        let message = format!("`{counter}` takes too many values here to unfold the program");
        return Diagnostic::error(span, message).with_help(format!("narrow its range, {wrap}"));
    }
    Diagnostic::error(span, format!("no bound was found for the values that `{counter}` takes here")).with_help(format!(
            "give it a range, as in `{keyword} {counter} in 0..3 = 0`, so that leaving the range is a target; {wrap}"
        ))
}

fn too_large(span: Span) -> Diagnostic {
    let message = format!(
        "unfolding passes its limit here: {} states, {} transitions, or about a second of work",
        limits::STATES,
        limits::TRANSITIONS
    );
    Diagnostic::error(span, message)
        .with_help("a statement gets a state for all values of the locals that still matter there")
}
