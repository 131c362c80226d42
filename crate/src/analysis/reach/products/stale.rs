//! Values that are probably of no more use. A process that reads a variable and then acts on memory
//! has often used that value up, as when it follows a link and then takes the node out of its list.
//! The search *forgets* such a value: until the next write, a read may return anything.

use super::super::automaton::{Automaton, Edge};
use crate::program::{Instruction, VariableId};

/// How many reads before a write are looked at.
const RECENT: usize = 8;

/// By state, the variables that the process has just read, whichever way it came.
pub(super) fn just_read(automaton: &Automaton, may_forget: &[bool]) -> Vec<Vec<VariableId>> {
    let incoming = automaton.incoming();
    let read = |&(instruction, _): &Edge| match instruction {
        Instruction::Read { variable, .. } => Some(variable),
        _ => None,
    };
    let before = |edges: &&Vec<Edge>| shared(edges, |&(_, from)| Some(from)).map(|s| &incoming[s]);
    let variables = |edges| {
        let path = std::iter::successors(Some(edges), before).take(RECENT);
        path.map_while(|edges| shared(edges, read)).filter(|x| may_forget[x.index()]).collect()
    };
    incoming.iter().map(variables).collect()
}

/// The `part` that all of the edges have, if they agree on it.
fn shared<T: PartialEq>(edges: &[Edge], part: impl Fn(&Edge) -> Option<T>) -> Option<T> {
    let first = part(edges.first()?);
    edges.iter().all(|edge| part(edge) == first).then_some(first)?
}
