//! The rows of `forbidden` as targets.

use std::collections::BTreeMap;

use super::{emit::Emitter, names::Names};
use crate::{
    code::NodeId,
    program::{Instruction, LocalState, ProcessId, StateId, TooLarge, source},
    unfold::Automaton,
};

impl Emitter<'_> {
    /// Finds the states for each label of `forbidden`.
    pub fn observe(
        &mut self,
        process: ProcessId,
        automaton: &Automaton<i64>,
        states: &[String],
        names: &Names,
    ) -> Result<(), TooLarge> {
        let nodes = self.machine.nodes(process.index()).iter().enumerate();
        let observed = nodes.filter(|(_, node)| node.observed);
        let mut found: BTreeMap<_, _> = observed.map(|(node, _)| (node, Vec::new())).collect();
        for (state, name) in automaton.states.iter().zip(states) {
            if let Some(found) = found.get_mut(&state.node) {
                found.push(self.builder.state(process, name)?);
            }
        }
        for (node, mut states) in found {
            states.sort_unstable();
            let at_node = || source::State { point: node, locals: Vec::new() };
            if states.is_empty() {
                // A label that nothing leads to is still shown. The loop makes it a state of the text.
                let state = self.builder.state(process, names.node(node))?;
                let id = self.builder.transition(process, state, state, Instruction::Skip)?;
                self.sources[process].note_state(state, at_node);
                self.sources[process].note_transition(id, None);
                states.push(state);
            } else if self.gather && states.len() > 1 {
                let gathered = self.builder.state(process, &format!("{}[*]", names.node(node)))?;
                for state in std::mem::replace(&mut states, vec![gathered]) {
                    let id =
                        self.builder.transition(process, state, gathered, Instruction::Skip)?;
                    self.sources[process].note_state(gathered, at_node);
                    self.sources[process].note_transition(id, None);
                }
            }
            self.observed.insert((process.index(), node), states);
        }
        Ok(())
    }

    pub fn forbid(&mut self, conjuncts: &[(usize, NodeId)]) -> Result<(), TooLarge> {
        let local = |instance, state| LocalState { process: ProcessId::new(instance), state };
        if conjuncts.is_empty() {
            // Everything is forbidden, and so the start is.
            return self.builder.joint_target(vec![local(0, StateId::new(0))]);
        }
        let mut targets = vec![Vec::new()];
        for at in conjuncts {
            let states = self.observed[at].iter().map(|&state| local(at.0, state));
            let extended = |target: &Vec<_>| {
                states.clone().map(|state| [&target[..], &[state]].concat()).collect::<Vec<_>>()
            };
            targets = targets.iter().flat_map(extended).collect();
        }
        targets.into_iter().try_for_each(|target| self.builder.joint_target(target))
    }
}
