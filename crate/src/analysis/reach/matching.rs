//! Finding distinct processes for the conjuncts of a goal.

/// Gives each of `conjuncts` a slot of its own that `fits` it, by augmenting paths. On success,
/// `taken` has the conjunct of each slot.
pub(super) fn assign(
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
