//! The set of keys that a search has met.
//!
//! A large search spends its time waiting for this table to come from memory. Unlike a general
//! hash table, it takes keys in batches, and fetches the places of a whole batch at once.

use crate::graph::{hash, same};

/// Numbers keys of one length from 0, in the order in which they arrive.
pub(super) struct Visited {
    words: usize,
    keys: Vec<u64>,
    len: u32,
    /// Open addressing. A place holds 32 bits of a key's hash above one more than its number, or 0.
    places: Vec<u64>,
}

impl Visited {
    pub fn new(words: usize) -> Self {
        Self { words, keys: Vec::new(), len: 0, places: vec![0; 16] }
    }

    pub fn len(&self) -> usize {
        self.len as usize
    }

    pub fn bytes(&self) -> usize {
        8 * (self.keys.capacity() + self.places.len())
    }

    #[inline]
    pub fn key(&self, id: u32) -> &[u64] {
        &self.keys[id as usize * self.words..][..self.words]
    }

    /// Starts to fetch the places of the keys in `batch`, which are about to be inserted.
    #[inline]
    pub fn expect(&self, batch: &[u64]) {
        let homes = batch.chunks_exact(self.words).map(|key| self.places[self.home(hash(key))]);
        std::hint::black_box(homes.fold(0, |all, place| all | place));
    }

    /// The number of `key`, if it is new.
    #[inline]
    pub fn insert(&mut self, key: &[u64]) -> Option<u32> {
        let tag = hash(key) >> 32 << 32;
        let mut at = self.home(tag);
        while self.places[at] != 0 {
            let place = self.places[at];
            if place >> 32 << 32 == tag && same(self.key(place as u32 - 1), key) {
                return None;
            }
            at = (at + 1) & (self.places.len() - 1);
        }
        self.len += 1;
        self.places[at] = tag | u64::from(self.len);
        self.keys.extend_from_slice(key);
        if self.len() > self.places.len() / 8 * 5 {
            self.grow();
        }
        Some(self.len - 1)
    }

    /// From the top bits, so that growing walks both tables in order and looks at no key.
    #[inline]
    fn home(&self, hash: u64) -> usize {
        (hash >> 32 << 32 >> (64 - self.places.len().trailing_zeros())) as usize
    }

    #[cold]
    fn grow(&mut self) {
        let doubled = vec![0; 2 * self.places.len()];
        for place in std::mem::replace(&mut self.places, doubled).into_iter().filter(|&p| p != 0) {
            let mut at = self.home(place);
            while self.places[at] != 0 {
                at = (at + 1) & (self.places.len() - 1);
            }
            self.places[at] = place;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Among so many keys, some share all 32 bits of their tags.
    #[test]
    fn every_key_is_new_exactly_once() {
        let mut visited = Visited::new(2);
        let key = |id: u32| [u64::from(id % 1000), u64::from(id / 1000)];
        assert!((0..300_000).all(|id| visited.insert(&key(id)) == Some(id)));
        assert!((0..300_000).all(|id| visited.insert(&key(id)).is_none()));
        assert_eq!(visited.key(1234), key(1234));
    }
}
