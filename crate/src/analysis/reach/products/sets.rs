//! The sets of members that products have for a class, each stored once.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::{
    super::{
        footprint::Footprint,
        table::{Cells, Coded},
    },
    members::{Members, QUIET, Step},
};
use crate::program::{StateId, distinct};

/// The work that one set may take, since the search cannot pause meanwhile.
const WORK: usize = 1 << 18;

/// A process can do too much between two writes.
pub(super) struct TooLarge {
    pub class: usize,
    /// The writes that it held on the way.
    pub held: Vec<Coded>,
}

/// What is true of some member of a set.
pub(super) struct Facts {
    /// A bit for each member, which a subset cannot exceed.
    pub signature: u64,
    /// What memory must hold for a quiet step out of the set, in rising order.
    exits: Vec<Coded>,
    pub held: Vec<Coded>,
    /// Of the next steps, whether memory allows them or not.
    touches: Footprint,
    /// See [`Class::arrived`](super::super::system::Class::arrived).
    pub arrived: Vec<StateId>,
}

impl Facts {
    /// Whether it would matter to the process that another has made this write: it may write the
    /// variable too, or the value lets it leave its set.
    pub fn notice(&self, write: Coded) -> bool {
        self.touches.may_write(write.0) || self.exits.binary_search(&write).is_ok()
    }
}

/// Each set is *closed* under some memory: no quiet step that this memory allows leaves it.
pub(super) struct Sets<'a> {
    pub all: Members<'a>,
    /// In rising order.
    sets: IndexSet<Box<[u32]>, FxBuildHasher>,
    facts: Vec<Facts>,
    /// The set in the making, and by member whether it is in there.
    found: Vec<u32>,
    is_found: Vec<bool>,
    heap: usize,
}

impl<'a> Sets<'a> {
    pub fn new(all: Members<'a>) -> Self {
        let (sets, facts, found) = Default::default();
        Self { all, sets, facts, found, is_found: vec![false], heap: 0 }
    }

    pub fn bytes(&self) -> usize {
        self.all.bytes() + self.heap + self.facts.capacity() * (size_of::<Facts>() + 40)
    }

    pub fn take_work(&mut self) -> usize {
        std::mem::take(&mut self.all.table.work)
    }

    #[inline]
    pub fn members(&self, set: u32) -> &[u32] {
        &self.sets[set as usize]
    }

    #[inline]
    pub fn facts(&self, set: u32) -> &Facts {
        &self.facts[set as usize]
    }

    /// The steps from `set` that `memory` allows and that change it.
    pub fn writes(&self, set: u32, memory: &[u64], cells: &Cells) -> impl Iterator<Item = &Step> {
        let steps = self.members(set).iter().flat_map(|&member| self.all.steps(member));
        steps.filter(|step| step.effect != QUIET && cells.allow(memory, step.expects))
    }

    /// The least closed set that has the `seeds`.
    pub fn close(
        &mut self,
        class: usize,
        seeds: impl IntoIterator<Item = u32>,
        memory: &[u64],
        cells: &Cells,
    ) -> Result<u32, TooLarge> {
        let Self { all, found, is_found, .. } = self;
        let mut is_new = |member: u32, known: usize| {
            is_found.resize(known, false);
            !std::mem::replace(&mut is_found[member as usize], true)
        };
        found.clear();
        found.extend(seeds.into_iter().filter(|&seed| is_new(seed, all.len())));
        let limit = all.table.work + WORK;
        let mut done = 0;
        while let Some(&member) = found.get(done) {
            all.visit(member, cells);
            for step in all.steps(member) {
                let is_allowed = step.effect == QUIET && cells.allow(memory, step.expects);
                if is_allowed && is_new(step.to, all.len()) {
                    found.push(step.to);
                }
            }
            all.table.work += 1 + all.steps(member).len() / 16;
            if all.table.work > limit {
                return Err(TooLarge { class, held: self.held(&self.found) });
            }
            done += 1;
        }
        found.iter().for_each(|&member| is_found[member as usize] = false);
        Ok(self.number())
    }

    /// The same for a set that was closed under an earlier memory.
    #[inline]
    pub fn close_again(
        &mut self,
        class: usize,
        set: u32,
        memory: &[u64],
        cells: &Cells,
    ) -> Result<u32, TooLarge> {
        if !self.facts(set).exits.iter().any(|&exit| cells.allow(memory, Some(exit))) {
            return Ok(set);
        }
        self.close(class, self.members(set).to_vec(), memory, cells)
    }

    /// Of two sets that are closed under the same memory.
    pub fn union(&mut self, a: u32, b: u32) -> u32 {
        self.found = [self.members(a), self.members(b)].concat();
        self.number()
    }

    #[inline]
    pub fn is_subset(&self, a: u32, b: u32) -> bool {
        a == b
            || self.facts(a).signature & !self.facts(b).signature == 0
                && self.in_both(a, b).all(|both| both)
    }

    #[inline]
    pub fn overlap(&self, a: u32, b: u32) -> bool {
        a == b
            || self.facts(a).signature & self.facts(b).signature != 0
                && self.in_both(a, b).any(|both| both)
    }

    /// For each member of `a`, whether `b` has it.
    fn in_both(&self, a: u32, b: u32) -> impl Iterator<Item = bool> {
        let mut others = self.members(b).iter().peekable();
        self.members(a).iter().map(move |member| {
            while others.next_if(|&other| other < member).is_some() {}
            others.peek() == Some(&member)
        })
    }

    fn held(&self, members: &[u32]) -> Vec<Coded> {
        distinct(members.iter().flat_map(|&member| self.all.get(member).held.iter().copied()))
    }

    /// The number of the set that has been found.
    fn number(&mut self) -> u32 {
        self.found.sort_unstable();
        self.found.dedup();
        let members = &self.found[..];
        if let Some(set) = self.sets.get_index_of(members) {
            return set as u32;
        }
        let rows = members.iter().map(|&member| self.all.table.row(self.all.get(member).local));
        let steps = members.iter().flat_map(|&member| self.all.steps(member));
        let leaves =
            |step: &&Step| step.effect == QUIET && members.binary_search(&step.to).is_err();
        let mut facts = Facts {
            signature: members.iter().fold(0, |bits, member| bits | 1 << (member % 64)),
            exits: distinct(steps.filter(leaves).filter_map(|step| step.expects)),
            held: self.held(members),
            touches: rows.clone().fold(Footprint::default(), |all, row| all | row.next),
            arrived: distinct(rows.flat_map(|row| row.arrived).copied()),
        };
        facts.exits.shrink_to_fit();
        facts.held.shrink_to_fit();
        self.heap += 4 * (members.len() + facts.exits.len() + facts.held.len());
        self.heap += 4 * facts.arrived.capacity() + 64;
        self.all.table.work += 8 + 4 * members.len();
        self.facts.push(facts);
        self.sets.insert_full(members.into()).0 as u32
    }
}
