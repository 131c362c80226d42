//! Sets of words that are closed upwards under the subword order, kept as their minimal words.

use std::hash::Hash;

use rustc_hash::FxHashMap;

/// A trie of the minimal words. Node 0 is its root.
pub(super) struct Antichain<S> {
    children: FxHashMap<(u32, S), u32>,
    /// By node, whether a word ends there.
    ends: Vec<bool>,
    pending: Vec<(u32, usize, usize)>,
    /// Look-ups that the caller has not yet been charged for.
    pub work: usize,
}

impl<S: Copy + Eq + Hash> Antichain<S> {
    pub fn new() -> Self {
        Self { children: FxHashMap::default(), ends: vec![false], pending: Vec::new(), work: 0 }
    }

    pub fn bytes(&self) -> usize {
        self.children.capacity() * 8 / 7 * (size_of::<((u32, S), u32)>() + 1) + self.ends.capacity()
    }

    /// Adds `word` unless the set has it already, and says whether it did.
    pub fn insert(&mut self, word: &[S]) -> bool {
        if self.has_subword(word, word.len()) {
            return false;
        }
        let mut node = 0;
        for &symbol in word {
            node = *self.children.entry((node, symbol)).or_insert_with(|| {
                self.ends.push(false);
                self.ends.len() as u32 - 1
            });
        }
        self.ends[node as usize] = true;
        true
    }

    /// All words that were added.
    pub fn words(&self) -> impl Iterator<Item = Vec<S>> + use<S> {
        let mut parents = vec![None; self.ends.len()];
        self.children.iter().for_each(|(&edge, &child)| parents[child as usize] = Some(edge));
        let ends: Vec<_> = (0..self.ends.len()).filter(|&node| self.ends[node]).collect();
        ends.into_iter().map(move |end| {
            let edges = std::iter::successors(parents[end], |&(node, _)| parents[node as usize]);
            let mut word: Vec<_> = edges.map(|(_, symbol)| symbol).collect();
            word.reverse();
            word
        })
    }

    /// Whether `word` has been undercut by a smaller one since it was added.
    pub fn is_minimal(&mut self, word: &[S]) -> bool {
        word.is_empty() || !self.has_subword(word, word.len() - 1)
    }

    /// Whether a stored word of at most `longest` symbols is a subword of `word`.
    fn has_subword(&mut self, word: &[S], longest: usize) -> bool {
        self.pending.clear();
        self.pending.push((0, 0, 0));
        while let Some((node, start, length)) = self.pending.pop() {
            if self.ends[node as usize] {
                return true;
            }
            if length == longest {
                continue;
            }
            self.work += word.len() - start;
            for (at, symbol) in word.iter().enumerate().skip(start).rev() {
                // The first occurrence of a symbol leaves the most of the word to match.
                if let Some(&child) = self.children.get(&(node, *symbol))
                    && !word[start..at].contains(symbol)
                {
                    self.pending.push((child, at + 1, length + 1));
                }
            }
        }
        false
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_word_is_covered_by_its_subwords_in_order() {
        let mut set = Antichain::new();
        assert!(set.insert(b"abca"));
        assert!(!set.insert(b"abca") && !set.insert(b"aabxcba"));
        assert!(set.insert(b"acba") && set.is_minimal(b"abca"));
        assert!(set.insert(b"bc"));
        assert!(!set.is_minimal(b"abca") && set.is_minimal(b"acba"));
    }
}
