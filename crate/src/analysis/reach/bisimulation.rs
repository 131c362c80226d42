//! States that nothing can tell apart, such as those that differ in a register whose exact value no
//! longer matters.

use std::hash::Hash;

use rustc_hash::FxHashMap;

use crate::program::{Instruction, LocalState, Merging, Process, Program, StateId, distinct};

/// How many states and transitions are looked at, over all rounds, before a process is left alone.
const WORK: usize = 1 << 21;

/// Merges states that are in the same targets and have the same instructions to merged states.
/// Copies of a process are merged alike, so that they stay copies. Gives `None` if nothing merges.
pub(super) fn merging(program: &Program) -> Option<Merging> {
    let originals = program.originals();
    // By process and state: for each target that a copy is in there, that copy and the target's rest.
    let mut roles: Vec<_> =
        program.processes.iter().map(|p| vec![Vec::new(); p.states.len()]).collect();
    let mut rests = FxHashMap::default();
    let targets: Vec<_> = program.all_targets().collect();
    for target in &targets {
        for (index, &LocalState { process, state }) in target.iter().enumerate() {
            let role = number(&mut rests, (process, &target[..index], &target[index + 1..]));
            roles[originals[process]][state].push(role);
        }
    }
    let mut work = WORK;
    let mut lists: Vec<Vec<StateId>> = Vec::new();
    for ((id, process), roles) in program.process_ids().zip(&program.processes).zip(roles) {
        let list = match lists.get(originals[id].index()) {
            Some(of_original) => of_original.clone(),
            None => representatives(process, roles, &mut work).unwrap_or_default(),
        };
        lists.push(list);
    }
    lists.iter().any(|list| !list.is_empty()).then_some(Merging(lists))
}

/// By state, the first that is equal to it, if any two are. Blocks are split until none splits.
fn representatives(
    process: &Process,
    roles: Vec<Vec<usize>>,
    work: &mut usize,
) -> Option<Vec<StateId>> {
    let mut instructions = FxHashMap::<Instruction, usize>::default();
    let labels = process.transitions.iter().map(|t| number(&mut instructions, t.instruction));
    let labels: Vec<_> = labels.collect();
    let mut known = FxHashMap::default();
    let mut blocks: Vec<_> =
        roles.into_iter().map(|roles| number(&mut known, distinct(roles))).collect();
    let mut count = known.len();
    while count < blocks.len() {
        *work = work.checked_sub(blocks.len() + labels.len())?;
        let mut known = FxHashMap::default();
        let split = (0..blocks.len()).map(|state| {
            let edges = process.outgoing(StateId::new(state));
            let edges = distinct(edges.map(|(id, t)| (labels[id], blocks[t.to])));
            number(&mut known, (blocks[state], edges))
        });
        blocks = split.collect();
        if std::mem::replace(&mut count, known.len()) == known.len() {
            let mut first = vec![None; count];
            let states = (0..).map(StateId::new).zip(blocks);
            return Some(states.map(|(state, block)| *first[block].get_or_insert(state)).collect());
        }
    }
    None
}

fn number<T: Eq + Hash>(known: &mut FxHashMap<T, usize>, item: T) -> usize {
    let next = known.len();
    *known.entry(item).or_insert(next)
}
