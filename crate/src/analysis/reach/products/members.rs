//! What the sets of a product are made of.
//!
//! A write is *private* if no other process needs it until the writer next changes memory in another
//! way, as when it fills a node and then publishes it. Such a write leads to no new product. The
//! process *holds* it, reads it back, and hands it to memory with that next change.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::{
    super::{
        local::Stepper,
        table::{Cells, Coded, PackedStep, Table},
    },
    guesses::Private,
    stale,
};
use crate::program::VariableId;

/// A local state and a buffer, by their number in the table, and the writes that the process holds.
#[derive(Default, PartialEq, Eq, Hash)]
pub(super) struct Member {
    pub local: usize,
    /// In rising order, at most one for each variable.
    pub held: Vec<Coded>,
}

/// A move of the table, as a member makes it.
#[derive(Clone, Copy)]
pub(super) struct Step {
    pub expects: Option<Coded>,
    /// The number of what it does to memory, which may be [`QUIET`].
    pub effect: u32,
    pub to: u32,
    /// Among the moves of its row.
    pub index: u32,
}

/// The effect that leaves memory as it is.
pub(super) const QUIET: u32 = 0;

/// Numbers the members of a class, from 0 for the initial one.
pub(super) struct Members<'a> {
    pub table: Table<'a>,
    /// By variable.
    private: Vec<Private>,
    /// By state, what a change of memory from there forgets.
    stale: Vec<Vec<VariableId>>,
    members: IndexSet<Member, FxBuildHasher>,
    /// By member, once it has been visited.
    steps: Vec<Option<Box<[Step]>>>,
    /// Each is a list of stores, to be made in order.
    effects: IndexSet<Vec<Coded>, FxBuildHasher>,
    heap: usize,
}

impl<'a> Members<'a> {
    pub fn new(stepper: Stepper<'a>, private: Vec<Private>, may_forget: &[bool]) -> Self {
        Self {
            table: Table::new(stepper),
            private,
            stale: stale::just_read(&stepper.class.automaton, may_forget),
            members: IndexSet::from_iter([Member::default()]),
            steps: vec![None],
            effects: IndexSet::from_iter([Vec::new()]),
            heap: 0,
        }
    }

    pub fn len(&self) -> usize {
        self.members.len()
    }

    pub fn bytes(&self) -> usize {
        self.table.bytes() + self.heap + 96 * (self.members.len() + self.effects.len())
    }

    pub fn get(&self, member: u32) -> &Member {
        &self.members[member as usize]
    }

    /// The steps of a member that has been [visited](Self::visit).
    #[inline]
    pub fn steps(&self, member: u32) -> &[Step] {
        self.steps[member as usize].as_ref().expect("the member has been visited")
    }

    pub fn apply(&self, effect: u32, memory: &mut [u64], cells: &Cells) {
        for &(variable, value) in &self.effects[effect as usize] {
            cells.fields[variable].set(memory, value.into());
        }
    }

    #[inline]
    pub fn visit(&mut self, member: u32, cells: &Cells) {
        if self.steps[member as usize].is_none() {
            self.add_steps(member, cells);
        }
    }

    #[cold]
    fn add_steps(&mut self, member: u32, cells: &Cells) {
        let local = self.get(member).local;
        self.table.visit(local, cells);
        let count = self.table.moves(local).len();
        let steps: Box<[_]> =
            (0..count).filter_map(|index| self.step(member, index, cells)).collect();
        self.table.work += 4 * count;
        self.heap += size_of_val(&*steps);
        self.steps[member as usize] = Some(steps);
    }

    /// Absent if the member holds another value than the move expects.
    fn step(&mut self, member: u32, index: usize, cells: &Cells) -> Option<Step> {
        let Member { local, ref held } = *self.get(member);
        let packed = self.table.moves(local)[index];
        let variable = packed.variable;
        let mut held = held.clone();
        let place = held.binary_search_by_key(&variable, |&(x, _)| x);
        let expects = match (place, packed.expects) {
            (Ok(place), Some(value)) if held[place].1 != value => return None,
            (Ok(_), _) => None,
            (Err(_), value) => value.map(|value| (variable, value)),
        };
        let mut effect = Vec::new();
        if let Some(value) = packed.stores.filter(|_| packed.stores != packed.expects) {
            match place {
                Ok(place) => held[place].1 = value,
                Err(place) => held.insert(place, (variable, value)),
            }
            if packed.expects.is_some() || !self.private[variable].covers(value) {
                effect.extend(self.forgotten(local, packed).iter().map(|&x| cells.forgotten(x)));
                effect.append(&mut held);
            }
        }
        self.heap += size_of_val(&*held) + size_of_val(&*effect);
        let (to, _) = self.members.insert_full(Member { local: packed.to as usize, held });
        self.steps.resize(self.members.len(), None);
        let (effect, _) = self.effects.insert_full(effect);
        Some(Step { expects, effect: effect as u32, to: to as u32, index: index as u32 })
    }

    /// A write that may also wait in a buffer forgets nothing, or memory would differ by whether it did.
    fn forgotten(&self, local: usize, packed: PackedStep) -> &[VariableId] {
        let from = self.table.local(local);
        let to = self.table.local(packed.to as usize);
        let may_wait = packed.expects.is_none() && self.table.stepper.class.overtakes[to.state];
        if may_wait || !from.buffer.is_empty() { &[] } else { &self.stale[from.state] }
    }
}
