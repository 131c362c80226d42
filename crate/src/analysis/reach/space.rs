//! The configurations that a forward search has met, bit-packed. Processes of one class are kept
//! in the order of their numbers, so configurations that differ by a symmetry are the same key.

use std::ops::Range;

use super::{
    buffer::Buffering,
    footprint::Crowd,
    local::Stepper,
    system::System,
    table::{Cells, Row, Table},
};
use crate::graph::{Field, Interner, Layout};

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

/// How many keys are packed anew in one go.
const REPACKED: usize = 256;

/// Keys, and the steps between them.
pub(super) struct Space<'a> {
    /// By class.
    pub tables: Vec<Table<'a>>,
    /// Class by class.
    pub slots: Vec<Slot>,
    pub keys: Interner,
    pub cells: Cells<'a>,
    memory: Layout,
    /// By class, how many locals its fields can hold.
    room: Vec<usize>,
    /// Once a table has outgrown its fields, wider ones, with the keys that have moved to them.
    wider: Option<Packing>,
}

struct Packing {
    slots: Vec<Slot>,
    room: Vec<usize>,
    words: usize,
    keys: Interner,
}

impl<'a> Space<'a> {
    /// The space with only the initial configuration, whose number is 0.
    pub fn new(system: &'a System, buffering: Buffering) -> Self {
        let table = |class| Table::new(Stepper { class, semantics: system.semantics, buffering });
        let tables: Vec<_> = system.classes.iter().map(table).collect();
        let mut memory = Layout::default();
        let cells = Cells::new(system, &mut memory, |_| false);
        let Packing { slots, room, words, mut keys } = Packing::roomy(&memory, &tables);
        let mut key = cells.initial.clone();
        key.resize(words, 0);
        keys.intern(&key);
        Self { tables, slots, keys, cells, memory, room, wider: None }
    }

    pub fn bytes(&self) -> usize {
        self.keys.bytes() + self.tables.iter().map(Table::bytes).sum::<usize>()
    }

    /// Puts configuration `id` in `key`, once its moves are known and fit in a key. Until then it
    /// does some of the `work` that this takes, and says no.
    #[inline]
    pub fn load(&mut self, id: u32, key: &mut Vec<u64>, work: &mut usize) -> bool {
        *work += 1;
        let stored = self.keys.key(id);
        let mut cramped = self.wider.is_some();
        for slot in &self.slots {
            let table = &mut self.tables[slot.class];
            if table.visit(slot.field.get(stored), &self.cells) {
                cramped |= table.len() > self.room[slot.class];
                *work += std::mem::take(&mut table.work);
            }
        }
        if cramped {
            *work += self.widen();
            return false;
        }
        key.clear();
        key.extend_from_slice(stored);
        true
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
        let peers = self.slots[slot].peers.clone();
        let field = |slot: usize| self.slots[slot].field;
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

    /// Packs some more keys anew, under their old numbers, and gives the work done.
    #[cold]
    fn widen(&mut self) -> usize {
        let mut wider =
            self.wider.take().unwrap_or_else(|| Packing::roomy(&self.memory, &self.tables));
        let mut key = vec![0; wider.words];
        let ids = wider.keys.len()..self.keys.len().min(wider.keys.len() + REPACKED);
        for id in ids.clone() {
            let old = self.keys.key(id as u32);
            self.cells.fields.iter().for_each(|cell| cell.set(&mut key, cell.get(old)));
            for (to, from) in wider.slots.iter().zip(&self.slots) {
                to.field.set(&mut key, from.field.get(old));
            }
            wider.keys.intern(&key);
        }
        if ids.end == self.keys.len() {
            Packing { slots: self.slots, room: self.room, keys: self.keys, .. } = wider;
        } else {
            self.wider = Some(wider);
        }
        ids.len()
    }
}

impl Packing {
    /// Fields with room for every table to grow. The bits that are left in the last word cost
    /// nothing, and put off the next time.
    fn roomy(memory: &Layout, tables: &[Table]) -> Self {
        let tight = Self::new(memory, tables, 1);
        let roomier = (2..16).map(|spare_bits| Self::new(memory, tables, spare_bits));
        roomier.take_while(|packing| packing.words == tight.words).last().unwrap_or(tight)
    }

    fn new(memory: &Layout, tables: &[Table], spare_bits: u32) -> Self {
        let mut layout = memory.clone();
        let mut slots = Vec::new();
        let mut room = Vec::new();
        for (class, table) in tables.iter().enumerate() {
            let locals = table.len().max(table.stepper.class.automaton.outgoing.len());
            room.push(1 << (locals.next_power_of_two().ilog2() + spare_bits).min(31));
            let peers = slots.len()..slots.len() + table.stepper.class.members.len();
            let slot = |_| Slot { class, peers: peers.clone(), field: layout.field(room[class]) };
            slots.extend(peers.clone().map(slot));
        }
        Self { slots, room, words: layout.words(), keys: Interner::new(layout.words()) }
    }
}
