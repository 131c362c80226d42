//! A part of the automata, for code whose values have no bound that the unfolder can find.
//!
//! The [closure](super::closure) is stopped after some rounds. A step that writes a value which was not
//! offered to the reads then leads to one more state, *beyond*. So does a state that is too far from
//! the start. Until a process gets there, the automata do all that the code does and nothing else. So
//! a bug that they have is real, and if no run gets beyond, they are all that is needed.

use super::{
    automaton::{Automaton, Step},
    closure::Closure,
};
use crate::code::{Access, FUEL, Language, NodeId, State, System};

/// It grows by half at a time, until it has this many rounds or steps.
pub(crate) const MOST_ROUNDS: usize = 2000;
const MOST_STEPS: usize = 50_000;

/// The longest path that is followed: so many steps, and some more for each round.
const DEPTH: usize = 64;
const DEPTH_A_ROUND: usize = 8;

/// The largest part that is cheap to make and `fits`. `beyond` has, by process, a node without edges
/// for that state.
pub(crate) fn guess<L: Language>(
    system: &System<L>,
    beyond: &[NodeId],
    most_rounds: usize,
    fits: impl Fn(&[Automaton<L::Value>]) -> bool,
) -> Option<Vec<Automaton<L::Value>>> {
    let mut largest = None;
    let mut fuel = FUEL;
    let mut rounds = 1;
    while rounds <= most_rounds {
        let mut closure = Closure::new(system);
        closure.deepest = DEPTH + DEPTH_A_ROUND * rounds;
        closure.unfolding.stepper.fuel = fuel;
        if closure.run(rounds).is_err() {
            break;
        }
        fuel = closure.unfolding.stepper.fuel;
        let automata = cut(closure, beyond);
        let steps: usize = automata.iter().map(|automaton| automaton.steps.len()).sum();
        if largest.is_some() && (steps > MOST_STEPS || !fits(&automata)) {
            break;
        }
        largest = Some(automata);
        rounds += 1 + rounds / 2;
    }
    largest
}

fn cut<L: Language>(mut closure: Closure<L>, beyond: &[NodeId]) -> Vec<Automaton<L::Value>> {
    let mut parts = std::mem::take(&mut closure.unfolding.parts);
    for (process, part) in parts.iter_mut().enumerate() {
        let state = State { node: beyond[process], values: Vec::new() };
        let (to, _) = part.states.insert_full(state);
        for step in &mut part.steps {
            if !step.access.writes.iter().all(|&(cell, value)| closure.is_offered(cell, value)) {
                step.to = to;
            }
        }
        let nodes = closure.unfolding.stepper.nodes(process);
        for (from, &depth) in part.depths.iter().enumerate() {
            let node = &nodes[part.states[from].node];
            if depth > closure.deepest && !node.edges.is_empty() {
                let access = Access::default();
                part.steps.push(Step { from, to, access, statement: node.statement });
            }
        }
    }
    closure.unfolding.parts = parts;
    closure.unfolding.finish(|_, _| true)
}
