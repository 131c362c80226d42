//! The control flow of a process, numbered so that copies of it are equal.

use std::collections::VecDeque;

use super::prune::Alive;
use crate::program::{Instruction, ProcessId, Program, StateId};

/// An instruction, and the state at its other end.
pub(super) type Edge = (Instruction, StateId);

/// States are numbered breadth first, so the initial state is 0.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Automaton {
    pub outgoing: Vec<Vec<Edge>>,
}

impl Automaton {
    /// The live part of `process`, and the old number of each of its states.
    pub fn of(program: &Program, id: ProcessId, alive: &Alive) -> (Self, Vec<StateId>) {
        let process = &program.processes[id];
        let mut numbers = vec![None; process.states.len()];
        numbers[process.initial] = Some(StateId::new(0));
        let mut order = vec![process.initial];
        let mut outgoing = Vec::new();
        while let Some(&state) = order.get(outgoing.len()) {
            let kept = process.outgoing(state).filter(|&(_, t)| alive.keeps(id, t));
            let edges = kept.map(|(_, transition)| {
                let to = *numbers[transition.to].get_or_insert_with(|| {
                    order.push(transition.to);
                    StateId::new(order.len() - 1)
                });
                (alive.erase(transition.instruction), to)
            });
            outgoing.push(edges.collect());
        }
        (Self { outgoing }, order)
    }

    pub fn edges(&self) -> impl Iterator<Item = (StateId, Instruction, StateId)> {
        self.outgoing.iter().enumerate().flat_map(|(from, edges)| {
            edges.iter().map(move |&(instruction, to)| (StateId::new(from), instruction, to))
        })
    }

    /// By state, the edges that enter it.
    pub fn incoming(&self) -> Vec<Vec<Edge>> {
        let mut incoming = vec![Vec::new(); self.outgoing.len()];
        for (from, instruction, to) in self.edges() {
            incoming[to].push((instruction, from));
        }
        incoming
    }

    /// The states that some instruction of this kind leaves.
    pub fn sources(&self, kind: impl Fn(Instruction) -> bool) -> impl Iterator<Item = StateId> {
        self.edges().filter(move |&(_, instruction, _)| kind(instruction)).map(|(from, ..)| from)
    }

    /// By state, the length of a shortest path to one of `ends` over instructions that are `allowed`.
    pub fn distances(
        &self,
        ends: impl IntoIterator<Item = StateId>,
        allowed: impl Fn(Instruction) -> bool,
    ) -> Vec<Option<u32>> {
        let incoming = self.incoming();
        let mut distances = vec![None; self.outgoing.len()];
        let mut pending: VecDeque<_> = ends.into_iter().map(|state| (state, 0)).collect();
        while let Some((state, distance)) = pending.pop_front() {
            if distances[state].is_none() {
                distances[state] = Some(distance);
                let edges = incoming[state].iter().filter(|(instruction, _)| allowed(*instruction));
                pending.extend(edges.map(|&(_, from)| (from, distance + 1)));
            }
        }
        distances
    }

    /// By state, those of `ends` to which a process can *coast* from there: it needs no read, so the
    /// others cannot stop it. Gives `None` if that takes more than `work` steps to find out.
    pub fn coasts(&self, ends: &[StateId], mut work: usize) -> Option<Vec<Vec<StateId>>> {
        let incoming = self.incoming();
        let mut coasts = vec![Vec::new(); self.outgoing.len()];
        for &end in ends {
            let mut pending = vec![end];
            while let Some(state) = pending.pop() {
                if coasts[state].last() != Some(&end) {
                    work = work.checked_sub(1 + incoming[state].len())?;
                    coasts[state].push(end);
                    let edges = incoming[state].iter().filter(|(i, _)| i.reads().is_none());
                    pending.extend(edges.map(|&(_, from)| from));
                }
            }
        }
        Some(coasts)
    }
}
