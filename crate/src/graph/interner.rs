//! Numbers for keys of one length.

use hashbrown::{HashTable, hash_table::Entry};

/// A table with fewer keys stays in the processor's cache.
const FITS_THE_CACHE: usize = 1 << 15;

/// Numbers keys from 0 in the order in which they arrive. Keys are compared whole, never by their
/// hash alone.
pub(crate) struct Interner {
    words: usize,
    keys: Vec<u64>,
    table: HashTable<u32>,
}

#[inline]
fn hash(key: &[u64]) -> u64 {
    let mixed = key
        .iter()
        .fold(0, |hash: u64, word| (hash ^ hash >> 32 ^ word).wrapping_mul(0x9e37_79b9_7f4a_7c15));
    // On 32-bit targets the table reads the low half alone, so both halves must be good.
    let mixed = (mixed ^ mixed >> 32).wrapping_mul(0xd6e8_feb8_6659_fd93);
    mixed ^ mixed >> 32
}

/// Keys are a word or two, for which a call to `memcmp` costs more than the comparison.
#[inline]
pub(crate) fn same(a: &[u64], b: &[u64]) -> bool {
    a.iter().zip(b).all(|(a, b)| a == b)
}

impl Interner {
    pub fn new(words: usize) -> Self {
        Self { words, keys: Vec::new(), table: HashTable::new() }
    }

    /// The number of `key`, and whether it is new.
    #[inline]
    pub fn intern(&mut self, key: &[u64]) -> (u32, bool) {
        let id = self.table.len() as u32;
        let words = self.words;
        let keys = &self.keys;
        let stored = |id: &u32| &keys[*id as usize * words..][..words];
        match self.table.entry(hash(key), |id| same(stored(id), key), |id| hash(stored(id))) {
            Entry::Occupied(entry) => (*entry.get(), false),
            Entry::Vacant(entry) => {
                entry.insert(id);
                self.keys.extend_from_slice(key);
                (id, true)
            }
        }
    }

    /// Brings the places of `keys` into the cache. These loads overlap, unlike those of `intern`.
    pub fn warm(&self, keys: &[u64]) {
        if self.len() < FITS_THE_CACHE {
            return;
        }
        let likely = |key| self.table.find(hash(key), |_| true);
        let words = keys.chunks_exact(self.words).filter_map(likely).map(|&id| self.key(id)[0]);
        std::hint::black_box(words.fold(0, |sum, word| sum ^ word));
    }

    pub fn find(&self, key: &[u64]) -> Option<u32> {
        self.table.find(hash(key), |&id| same(self.key(id), key)).copied()
    }

    #[inline]
    pub fn key(&self, id: u32) -> &[u64] {
        &self.keys[id as usize * self.words..][..self.words]
    }

    pub fn len(&self) -> usize {
        self.table.len()
    }

    /// The memory held.
    pub fn bytes(&self) -> usize {
        self.keys.capacity() * 8 + self.table.allocation_size()
    }
}
