//! The configurations that a forward search has met, bit-packed. Processes of one class are kept
//! in the order of their numbers, so configurations that differ by a symmetry are the same key.

use std::ops::Range;

use super::{
    buffer::Buffering,
    footprint::Crowd,
    local::Stepper,
    system::System,
    table::{Cells, Move, Row, Table},
};
use crate::packed::{Field, Interner, Layout};

/// The place of one process in a key.
pub(super) struct Slot {
    pub class: usize,
    /// The slots of its class.
    pub peers: Range<usize>,
    pub field: Field,
}

/// Keys, and the steps between them.
pub(super) struct Space<'a> {
    /// By class.
    pub tables: Vec<Table<'a>>,
    /// Class by class.
    pub slots: Vec<Slot>,
    pub keys: Interner,
    cells: Cells<'a>,
    memory: Layout,
    /// By class, how many locals its fields can hold.
    room: Vec<usize>,
}

impl<'a> Space<'a> {
    /// The space with only the initial configuration, whose number is 0.
    pub fn new(system: &'a System, buffering: Buffering) -> Self {
        let lazy = system.reductions.partial_order;
        let tables = system.classes.iter().map(|class| Stepper { class, buffering, lazy });
        let mut memory = Layout::default();
        let fields = system.domains.iter().map(|domain| memory.field(domain.len())).collect();
        let mut space = Self {
            tables: tables.map(Table::new).collect(),
            slots: Vec::new(),
            keys: Interner::new(1),
            cells: Cells { fields, domains: &system.domains },
            memory,
            room: Vec::new(),
        };
        let mut key = vec![0; space.widen()];
        for message in system.program.variable_ids().zip(system.program.initial_memory()) {
            space.cells.fields[message.0].set(&mut key, space.cells.encode(message).into());
        }
        space.keys.intern(&key);
        space
    }

    pub fn bytes(&self) -> usize {
        self.keys.bytes() + self.tables.iter().map(Table::bytes).sum::<usize>()
    }

    /// Puts configuration `id` in `key`, and sees that its moves are known and fit in a key.
    /// Gives the work that this took.
    #[inline]
    pub fn load(&mut self, id: u32, key: &mut Vec<u64>) -> usize {
        let (stored, mut cramped, mut work) = (self.keys.key(id), false, 0);
        for slot in &self.slots {
            let table = &mut self.tables[slot.class];
            if table.visit(slot.field.get(stored), &self.cells) {
                cramped |= table.len() > self.room[slot.class];
                work += std::mem::take(&mut table.work);
            }
        }
        if cramped {
            self.widen();
        }
        key.clear();
        key.extend_from_slice(self.keys.key(id));
        work
    }

    #[inline]
    pub fn row(&self, key: &[u64], slot: usize) -> &Row {
        let Slot { class, field, .. } = self.slots[slot];
        self.tables[class].row(field.get(key))
    }

    pub fn rows(&self, key: &[u64]) -> impl Iterator<Item = &Row> {
        (0..self.slots.len()).map(move |slot| self.row(key, slot))
    }

    /// A process whose moves are enough for now: they commute with all that the others may ever do,
    /// and no goal needs the process where it is.
    pub fn independent(&self, key: &[u64]) -> impl Iterator<Item = usize> {
        let crowd = self.rows(key).fold(Crowd::default(), |crowd, row| crowd.with(row.future));
        let free = move |row: &Row| row.arrived.is_empty() && crowd.ignores(row.next, row.future);
        self.rows(key).enumerate().filter(move |(_, row)| free(row)).map(|(slot, _)| slot)
    }

    /// Lays out fields with room for every table to grow, packs all keys anew under their old
    /// numbers, and gives the length of a key.
    #[cold]
    fn widen(&mut self) -> usize {
        let words = self.layout(1).1;
        // The bits that are left in the last word cost nothing, and put off the next time.
        let spare = (1..16).take_while(|&spare| self.layout(spare).1 == words).last();
        let (slots, _, room) = self.layout(spare.unwrap_or(1));
        let (mut keys, mut key) = (Interner::new(words), vec![0; words]);
        for id in 0..self.keys.len() as u32 {
            let old = self.keys.key(id);
            self.cells.fields.iter().for_each(|cell| cell.set(&mut key, cell.get(old)));
            for (to, from) in slots.iter().zip(&self.slots) {
                to.field.set(&mut key, from.field.get(old));
            }
            keys.intern(&key);
        }
        (self.slots, self.keys, self.room) = (slots, keys, room);
        words
    }

    fn layout(&self, spare_bits: u32) -> (Vec<Slot>, usize, Vec<usize>) {
        let (mut layout, mut slots, mut rooms) = (self.memory.clone(), Vec::new(), Vec::new());
        for (class, table) in self.tables.iter().enumerate() {
            let locals = table.len().max(table.stepper.class.automaton.outgoing.len());
            let room = 1 << (locals.next_power_of_two().ilog2() + spare_bits).min(31);
            let peers = slots.len()..slots.len() + table.stepper.class.members.len();
            let slot = |_| Slot { class, peers: peers.clone(), field: layout.field(room) };
            slots.extend(peers.clone().map(slot));
            rooms.push(room);
        }
        (slots, layout.words(), rooms)
    }
}

/// Writes to `next` the key after the process in `slot` has made `step`, and gives the slot that
/// the process has there. Gives `None` if memory does not allow the step.
#[inline]
pub(super) fn apply(
    slots: &[Slot],
    key: &[u64],
    mut slot: usize,
    step: Move,
    next: &mut [u64],
) -> Option<usize> {
    if let (Some(cell), Some(expected)) = (step.cell, step.expects)
        && cell.get(key) != usize::from(expected)
    {
        return None;
    }
    // Keys are a word or two, for which a call to `memcpy` costs more than the copy.
    match (key, &mut *next) {
        ([a], [x]) => *x = *a,
        ([a, b], [x, y]) => (*x, *y) = (*a, *b),
        _ => next.copy_from_slice(key),
    }
    if let (Some(cell), Some(stored)) = (step.cell, step.stores) {
        cell.set(next, stored.into());
    }
    let (to, peers) = (step.to as usize, slots[slot].peers.clone());
    while slot + 1 < peers.end && slots[slot + 1].field.get(next) < to {
        slots[slot].field.set(next, slots[slot + 1].field.get(next));
        slot += 1;
    }
    while slot > peers.start && slots[slot - 1].field.get(next) > to {
        slots[slot].field.set(next, slots[slot - 1].field.get(next));
        slot -= 1;
    }
    slots[slot].field.set(next, to);
    Some(slot)
}
