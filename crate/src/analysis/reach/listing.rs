//! The configurations of a forward search, unpacked for the checker.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::{buffer::Buffering, local, space::Space, system::System};
use crate::{
    budget::{Exhausted, Meter},
    check::invariant::{Configurations, Local},
};

pub(super) fn configurations(
    system: &System,
    space: &Space,
    meter: &mut Meter,
) -> Result<Configurations, Exhausted> {
    let mut locals = IndexSet::<Local, FxBuildHasher>::default();
    let mut memories = IndexSet::<_, FxBuildHasher>::default();
    // By class and number in its table. A table also has locals that no configuration has.
    let mut numbers: Vec<_> = space.tables.iter().map(|table| vec![None; table.len()]).collect();
    let owners: Vec<_> = system.classes.iter().flat_map(|class| class.members.clone()).collect();
    let originals = &system.originals;
    let mut by_original: Vec<_> = system.program.process_ids().collect();
    by_original.sort_by_key(|&process| originals[process]);

    let width = owners.len() + 1;
    meter.spend(0, space.bytes().saturating_add((8 * width).saturating_mul(space.keys.len())))?;
    let mut rows = vec![0; width * space.keys.len()];
    let mut found = Vec::new();
    for (id, row) in rows.chunks_mut(width).enumerate() {
        meter.tick()?;
        let key = space.keys.key(id as u32);
        found.clear();
        for (slot, &process) in space.slots.iter().zip(&owners) {
            let index = slot.field.get(key);
            let number = *numbers[slot.class][index].get_or_insert_with(|| {
                let local::Local { state, buffer } = space.tables[slot.class].local(index).clone();
                let state = system.states[process][state];
                let local = Local { state, messages: buffer.messages, repeated: buffer.repeated };
                locals.insert_full(local).0 as u32
            });
            found.push((originals[process], number));
        }
        found.sort_unstable();
        for (process, &(_, number)) in by_original.iter().zip(&found) {
            row[process.index()] = number;
        }
        row[width - 1] = memories.insert_full(space.cells.memory(key)).0 as u32;
    }
    let bound = match space.tables[0].stepper.buffering {
        Buffering::Strong(bound) => bound,
        // No queue has that many messages.
        Buffering::Exact | Buffering::Bounded(_) => u32::MAX as usize,
    };
    let memories = memories.into_iter().collect();
    Ok(Configurations { bound, memories, locals: locals.into_iter().collect(), rows })
}
