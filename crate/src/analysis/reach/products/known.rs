//! The products that a search has met. It need not expand one that lies within another.
//!
//! Two products with a configuration in common often differ only in the stale values that processes
//! may have read. To *join* them is to replace both by the least product that holds them. That adds
//! configurations, so it can show that no target is reachable, but cannot give a run.

use std::{cmp::Reverse, collections::BinaryHeap};

use super::{super::system::System, sets::Sets};
use crate::graph::Interner;

/// A memory, and by slot the number of a set.
#[derive(Clone, Default)]
pub(super) struct Product {
    pub memory: Vec<u64>,
    pub sets: Vec<u32>,
}

struct Vertex {
    memory: u32,
    parent: Option<u32>,
    is_covered: bool,
}

pub(super) struct Known {
    /// By slot, in rising order. The processes of a class take its slots in any order.
    pub classes: Vec<usize>,
    joins: bool,
    memories: Interner,
    /// By memory, the products that no other covers, each after a signature of its members.
    largest: Vec<Vec<(u64, u32)>>,
    vertices: Vec<Vertex>,
    /// One after the other, the sets of each product.
    sets: Vec<u32>,
    /// The oldest memory first, and for that the largest product, which is the least likely to be
    /// covered later.
    queue: BinaryHeap<(Reverse<u32>, u32, u32)>,
    pub work: usize,
}

impl Known {
    pub fn new(system: &System, words: usize, joins: bool) -> Self {
        let mut classes = system.class_of.clone();
        classes.sort_unstable();
        let (largest, vertices, sets, queue) = Default::default();
        let memories = Interner::new(words);
        Self { classes, joins, memories, largest, vertices, sets, queue, work: 0 }
    }

    pub fn len(&self) -> usize {
        self.vertices.len()
    }

    pub fn bytes(&self) -> usize {
        self.memories.bytes()
            + 64 * self.largest.capacity()
            + (size_of::<Vertex>() + 16) * self.vertices.capacity()
            + 4 * self.sets.capacity()
            + 12 * self.queue.capacity()
    }

    pub fn memory(&self, id: u32) -> &[u64] {
        self.memories.key(self.vertices[id as usize].memory)
    }

    #[inline]
    pub fn sets(&self, id: u32) -> &[u32] {
        &self.sets[id as usize * self.classes.len()..][..self.classes.len()]
    }

    pub fn parent(&self, id: u32) -> Option<u32> {
        self.vertices[id as usize].parent
    }

    pub fn load(&self, id: u32, product: &mut Product) {
        self.memory(id).clone_into(&mut product.memory);
        self.sets(id).clone_into(&mut product.sets);
    }

    /// The next product to expand.
    pub fn pop(&mut self) -> Option<u32> {
        let mut ids = std::iter::from_fn(|| self.queue.pop()).map(|(.., id)| id);
        ids.find(|&id| !self.vertices[id as usize].is_covered)
    }

    /// Puts the processes of each class in order, so that similar sets come to share a slot.
    pub fn sort(&self, product: &mut Product, sets: &[Sets]) {
        let mut start = 0;
        for peers in self.classes.chunk_by(PartialEq::eq) {
            let slots = &mut product.sets[start..][..peers.len()];
            slots.sort_unstable_by_key(|&set| sets[peers[0]].members(set));
            start += peers.len();
        }
    }

    /// Gives the number of `product`, or of its join with others, unless it is covered.
    pub fn insert(
        &mut self,
        product: &mut Product,
        parent: Option<u32>,
        sets: &mut [Sets],
    ) -> Option<u32> {
        let (memory, _) = self.memories.intern(&product.memory);
        self.largest.resize_with(self.memories.len(), || Vec::with_capacity(1));
        let rivals = &self.largest[memory as usize];
        // Signatures spare most comparisons, but not for joins or large sets.
        let effort =
            if self.joins { 8 } else { 1 } * (64 + self.size(&product.sets, sets) as usize);
        self.work += 4 + rivals.len().saturating_mul(effort) / 2048;
        let own = self.signature(&product.sets, sets);
        let covers = |&(signature, id): &(u64, u32)| {
            own & !signature == 0 && self.all(&product.sets, self.sets(id), sets, Sets::is_subset)
        };
        if rivals.iter().rev().any(covers) {
            return None;
        }

        let mut rivals = std::mem::take(&mut self.largest[memory as usize]);
        rivals.retain(|&(signature, id)| {
            let other = self.sets(id);
            let is_covered = if self.joins {
                self.join(&mut product.sets, other, sets)
            } else {
                signature & !own == 0 && self.all(other, &product.sets, sets, Sets::is_subset)
            };
            if is_covered {
                self.vertices[id as usize].is_covered = true;
            }
            !is_covered
        });
        let id = self.len() as u32;
        rivals.push((self.signature(&product.sets, sets), id));
        self.largest[memory as usize] = rivals;
        self.vertices.push(Vertex { memory, parent, is_covered: false });
        self.sets.extend(&product.sets);
        self.queue.push((Reverse(memory), self.size(&product.sets, sets), id));
        Some(id)
    }

    /// Makes `product` hold `other` too, if the two overlap, and says whether they did.
    fn join(&self, product: &mut [u32], other: &[u32], sets: &mut [Sets]) -> bool {
        let overlap = self.all(product, other, sets, Sets::overlap);
        if overlap {
            for ((&class, set), &more) in self.classes.iter().zip(product).zip(other) {
                if !sets[class].is_subset(more, *set) {
                    *set = sets[class].union(*set, more);
                }
            }
        }
        overlap
    }

    /// Whether the sets of two products are related in every slot.
    #[inline]
    fn all<'a>(
        &self,
        a: &[u32],
        b: &[u32],
        sets: &[Sets<'a>],
        related: impl Fn(&Sets<'a>, u32, u32) -> bool,
    ) -> bool {
        self.classes.iter().zip(a).zip(b).all(|((&class, &a), &b)| related(&sets[class], a, b))
    }

    /// How many members its sets have together.
    fn size(&self, product: &[u32], sets: &[Sets]) -> u32 {
        let slots = self.classes.iter().zip(product);
        slots.map(|(&class, &set)| sets[class].members(set).len() as u32).sum()
    }

    /// Bits that a smaller product cannot exceed.
    fn signature(&self, product: &[u32], sets: &[Sets]) -> u64 {
        let turn = (u64::BITS as usize).div_ceil(product.len().max(1)) as u32;
        let slots = self.classes.iter().zip(product);
        slots.fold(0, |bits, (&class, &set)| {
            bits.rotate_left(turn) | sets[class].facts(set).signature
        })
    }
}
