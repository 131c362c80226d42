//! Finding distinct processes for the conjuncts of a goal.

use super::system::{Goal, System};
use crate::program::{ProcessId, StateId};

/// A goal that holds and that has a state of the process in `slot`. `places` gives the class of each
/// slot and the states that it counts as, and `taken` then says which slot plays which conjunct.
#[inline]
pub(super) fn goal<'a>(
    system: &System,
    slot: usize,
    places: impl Fn(usize) -> (usize, &'a [StateId]),
    taken: &mut Vec<Option<usize>>,
    work: &mut usize,
) -> Option<usize> {
    let (class, arrived) = places(slot);
    for state in arrived {
        for &goal in &system.classes[class].goals_at[state] {
            let conjuncts = &system.goals[goal].conjuncts;
            let fits = |conjunct: usize, slot: usize| {
                let wanted = conjuncts[conjunct];
                let (class, arrived) = places(slot);
                class == system.class_of[wanted.process]
                    && arrived.binary_search(&wanted.state).is_ok()
            };
            *work += 1;
            if assign(conjuncts.len(), system.class_of.len(), fits, taken) {
                return Some(goal);
            }
        }
    }
    None
}

/// By slot, its process: the one that `goal` names, or else any that is left of its class.
pub(super) fn owners(system: &System, goal: &Goal, taken: &[Option<usize>]) -> Vec<ProcessId> {
    let named = &goal.conjuncts;
    let members = system.classes.iter().flat_map(|class| class.members.iter().copied());
    let mut others = members.filter(|&process| named.iter().all(|l| l.process != process));
    let owner = |taken: &Option<usize>| match *taken {
        Some(conjunct) => Some(named[conjunct].process),
        None => others.next(),
    };
    taken.iter().filter_map(owner).collect()
}

/// Gives each of `conjuncts` a slot of its own that `fits` it, by augmenting paths. On success,
/// `taken` has the conjunct of each slot.
fn assign(
    conjuncts: usize,
    slots: usize,
    fits: impl Fn(usize, usize) -> bool,
    taken: &mut Vec<Option<usize>>,
) -> bool {
    taken.clear();
    taken.resize(slots, None);
    (0..conjuncts).all(|conjunct| augment(conjunct, &fits, taken, &mut [false; 256]))
}

const _: () = assert!(crate::program::limits::PROCESSES <= 256);

fn augment(
    conjunct: usize,
    fits: &impl Fn(usize, usize) -> bool,
    taken: &mut [Option<usize>],
    tried: &mut [bool; 256],
) -> bool {
    for slot in 0..taken.len() {
        if fits(conjunct, slot)
            && !std::mem::replace(&mut tried[slot], true)
            && taken[slot].is_none_or(|other| augment(other, fits, taken, tried))
        {
            taken[slot] = Some(conjunct);
            return true;
        }
    }
    false
}
