//! The configurations that a forward search has met, bit-packed. Processes of one class are kept
//! in the order of their numbers, so configurations that differ by a symmetry are the same key.

use std::ops::Range;

use super::{
    buffer::Buffering,
    footprint::Crowd,
    local::Stepper,
    system::System,
    table::{Cells, Row, Table},
    visited::Visited,
};
use crate::graph::{Field, Layout};

/// The place of one process in a key.
pub(super) struct Slot {
    pub class: usize,
    /// The slots of its class.
    pub peers: Range<usize>,
    pub field: Field,
}

/// A move that a process has made.
#[derive(Clone, Copy)]
pub(super) struct Made {
    /// Among the moves of its row.
    pub index: usize,
    /// The slot of the process before the move, and after it.
    pub from: usize,
    pub to: usize,
}

/// Successors of one configuration.
#[derive(Default)]
pub(super) struct Batch {
    /// One after the other, a key for each move.
    pub keys: Vec<u64>,
    pub moves: Vec<Made>,
}

impl Batch {
    pub fn clear(&mut self) {
        self.keys.clear();
        self.moves.clear();
    }
}

/// Keys, and the steps between them.
pub(super) struct Space<'a> {
    /// By class.
    pub tables: Vec<Table<'a>>,
    /// Class by class.
    pub slots: Vec<Slot>,
    pub keys: Visited,
    cells: Cells<'a>,
    memory: Layout,
    /// By class, how many locals its fields can hold.
    room: Vec<usize>,
}

impl<'a> Space<'a> {
    /// The space with only the initial configuration, whose number is 0.
    pub fn new(system: &'a System, buffering: Buffering) -> Self {
        let tables = system.classes.iter().map(|class| Stepper { class, buffering });
        let mut memory = Layout::default();
        let fields = system.domains.iter().map(|domain| memory.field(domain.len())).collect();
        let mut space = Self {
            tables: tables.map(Table::new).collect(),
            slots: Vec::new(),
            keys: Visited::new(1),
            cells: Cells { fields, domains: &system.domains },
            memory,
            room: Vec::new(),
        };
        let mut key = vec![0; space.widen()];
        for message in system.program.variable_ids().zip(system.program.initial_memory()) {
            space.cells.fields[message.0].set(&mut key, space.cells.encode(message).into());
        }
        space.keys.insert(&key);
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
    pub fn row(&self, key: &[u64], slot: usize) -> &Row<'a> {
        let Slot { class, field, .. } = self.slots[slot];
        self.tables[class].row(field.get(key))
    }

    pub fn rows(&self, key: &[u64]) -> impl Iterator<Item = &Row<'a>> {
        (0..self.slots.len()).map(move |slot| self.row(key, slot))
    }

    /// The slots whose moves are enough for now: they commute with all that the others may ever do,
    /// and no goal needs the process where it is.
    pub fn independent(&self, key: &[u64]) -> impl Iterator<Item = usize> {
        let crowd = self.rows(key).fold(Crowd::default(), |crowd, row| crowd.with(row.future));
        let free = move |row: &Row| row.arrived.is_empty() && crowd.ignores(row.next, row.future);
        self.rows(key).enumerate().filter(move |(_, row)| free(row)).map(|(slot, _)| slot)
    }

    /// The slots, but for those whose process is just like the one before it.
    #[inline]
    pub fn distinct(&self, key: &[u64]) -> impl Iterator<Item = usize> {
        let local = |slot: usize| self.slots[slot].field.get(key);
        (0..self.slots.len()).filter(move |&slot| {
            slot == self.slots[slot].peers.start || local(slot) != local(slot - 1)
        })
    }

    /// Adds to `batch` each move that memory allows the process in `slot`, and gives the work done.
    #[inline]
    pub fn successors(&self, key: &[u64], slot: usize, batch: &mut Batch) -> usize {
        let place = &self.slots[slot];
        let moves = self.tables[place.class].moves(place.field.get(key));
        for (index, step) in moves.iter().enumerate() {
            let expected = step.cell.zip(step.expects);
            if expected.is_some_and(|(cell, value)| cell.get(key) != usize::from(value)) {
                continue;
            }
            let start = batch.keys.len();
            // Keys are a word or two, for which a call to `memcpy` costs more than the copy.
            key.iter().for_each(|&word| batch.keys.push(word));
            let next = &mut batch.keys[start..];
            if let Some((cell, value)) = step.cell.zip(step.stores) {
                cell.set(next, value.into());
            }
            batch.moves.push(Made {
                index,
                from: slot,
                to: self.sort_in(next, slot, step.to as usize),
            });
        }
        1 + moves.len() / 8
    }

    /// Puts the process of `slot` in `local`, moves it to its place among its peers, and gives that.
    #[inline]
    fn sort_in(&self, key: &mut [u64], mut slot: usize, local: usize) -> usize {
        let (peers, field) = (self.slots[slot].peers.clone(), |slot: usize| self.slots[slot].field);
        while slot + 1 < peers.end && field(slot + 1).get(key) < local {
            field(slot).set(key, field(slot + 1).get(key));
            slot += 1;
        }
        while slot > peers.start && field(slot - 1).get(key) > local {
            field(slot).set(key, field(slot - 1).get(key));
            slot -= 1;
        }
        field(slot).set(key, local);
        slot
    }

    /// Lays out fields with room for every table to grow, packs all keys anew under their old
    /// numbers, and gives the length of a key.
    #[cold]
    fn widen(&mut self) -> usize {
        let words = self.layout(1).1;
        // The bits that are left in the last word cost nothing, and put off the next time.
        let spare = (1..16).take_while(|&spare| self.layout(spare).1 == words).last();
        let (slots, _, room) = self.layout(spare.unwrap_or(1));
        let (mut keys, mut key) = (Visited::new(words), vec![0; words]);
        for id in 0..self.keys.len() as u32 {
            let old = self.keys.key(id);
            self.cells.fields.iter().for_each(|cell| cell.set(&mut key, cell.get(old)));
            for (to, from) in slots.iter().zip(&self.slots) {
                to.field.set(&mut key, from.field.get(old));
            }
            keys.insert(&key);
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
