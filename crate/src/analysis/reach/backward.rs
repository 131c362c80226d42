//! Search from the targets, over `dual` configurations (Abdulla, Atig, Bouajjani and Ngo, LMCS
//! 14(1:9), 2018). It keeps a pattern only if no earlier one is a subword of it, so by Higman's
//! lemma it ends.

use std::{cmp::Reverse, collections::BinaryHeap};

use rustc_hash::FxHashMap;

use super::{
    antichain::Antichain,
    automaton::Edge,
    buffer::Access,
    pattern::Pattern,
    system::System,
    trace::{Ending, Frontier, Trace},
};
use crate::{
    budget::{Exhausted, Meter},
    check::invariant::{Demand, Set},
    model::Queues,
    program::{Instruction, ProcessId, Value},
};

/// How a pattern leads towards a target.
#[derive(Clone, Copy)]
enum Link {
    Goal(u32),
    Propagation(u32),
    Instruction(u32, ProcessId, Instruction),
}

/// The edges of a class, from their far ends.
struct Reversed {
    /// By state.
    incoming: Vec<Vec<Edge>>,
    /// By what they write.
    writers: FxHashMap<Access, Vec<Edge>>,
}

pub(super) struct Backward<'a> {
    system: &'a System<'a>,
    classes: Vec<Reversed>,
    initial_memory: Vec<Value>,
    known: Antichain<Demand>,
    /// How many goals have become patterns.
    goals: usize,
    /// By pattern. One that has been expanded is left empty.
    patterns: Vec<(Pattern, Link)>,
    /// Shortest first, since a short pattern covers the most.
    queue: BinaryHeap<Reverse<(u32, u32)>>,
    queued_bytes: usize,
    found: Option<u32>,
}

impl<'a> Backward<'a> {
    pub fn new(system: &'a System) -> Self {
        let classes = system.classes.iter().map(|class| {
            let mut writers = FxHashMap::<_, Vec<Edge>>::default();
            for (from, instruction, _) in class.automaton.edges() {
                if let Some(message) = instruction.writes() {
                    writers.entry(message).or_default().push((instruction, from));
                }
            }
            Reversed { incoming: class.automaton.incoming(), writers }
        });
        Self {
            system,
            classes: classes.collect(),
            initial_memory: system.program.initial_memory(),
            known: Antichain::new(),
            goals: 0,
            patterns: Vec::new(),
            queue: BinaryHeap::new(),
            queued_bytes: 0,
            found: None,
        }
    }

    fn add(&mut self, pattern: Pattern, link: Link) {
        self.known.work += 16;
        if self.known.insert(&pattern.0) {
            let id = self.patterns.len() as u32;
            if pattern.is_initial(&self.initial_memory) {
                self.found.get_or_insert(id);
            }
            self.queue.push(Reverse((pattern.0.len() as u32, id)));
            self.queued_bytes += heap_bytes(&pattern);
            self.patterns.push((pattern, link));
        }
    }

    fn predecessors(&self, pattern: &Pattern, id: u32) -> Vec<(Pattern, Link)> {
        let unbuffered = self.system.semantics.facts().queues == Queues::None;
        let mut found = Vec::new();
        for process in self.system.program.process_ids() {
            let Reversed { incoming, writers } = &self.classes[self.system.class_of[process]];
            let before = |&(instruction, from): &Edge| {
                let link = Link::Instruction(id, process, instruction);
                let before = pattern.before(process, instruction, from)?;
                let at_once = unbuffered && matches!(instruction, Instruction::Read { .. });
                Some((if at_once { before.before_propagation(process)? } else { before }, link))
            };
            if let Some(state) = pattern.state(process) {
                found.extend(incoming[state].iter().filter_map(before));
                let propagated = pattern.before_propagation(process);
                found.extend(propagated.map(|pattern| (pattern, Link::Propagation(id))));
            } else {
                // Any other step of a process whose state is open gives a pattern that this one covers.
                let edges = pattern.memory().filter_map(|message| writers.get(&message)).flatten();
                found.extend(edges.filter_map(before));
            }
        }
        found
    }

    fn trace(&self, mut id: u32) -> Trace {
        let mut steps = Vec::new();
        loop {
            id = match self.patterns[id as usize].1 {
                Link::Propagation(next) => next,
                Link::Instruction(next, process, instruction) => {
                    steps.push((process, instruction));
                    next
                }
                Link::Goal(goal) => {
                    let target = self.system.goals[goal as usize].target.clone();
                    return Trace::of_dual(self.system.program, &steps, target);
                }
            };
        }
    }
}

fn heap_bytes(pattern: &Pattern) -> usize {
    pattern.0.capacity() * size_of::<Demand>() + 16
}

impl Frontier for Backward<'_> {
    fn advance(&mut self, work: usize) -> Option<Ending> {
        self.known.work = 0;
        // Most look-ups in the trie hit the cache, so two of them count as one.
        while self.known.work < 2 * work && self.found.is_none() {
            if let Some(goal) = self.system.goals.get(self.goals) {
                self.add(Pattern::of(&goal.conjuncts), Link::Goal(self.goals as u32));
                self.goals += 1;
                continue;
            }
            let Some(Reverse((_, id))) = self.queue.pop() else { return Some(Ending::Closed) };
            let pattern = Pattern(std::mem::take(&mut self.patterns[id as usize].0.0));
            self.queued_bytes -= heap_bytes(&pattern);
            if self.known.is_minimal(&pattern.0) {
                for (before, link) in self.predecessors(&pattern, id) {
                    self.add(before, link);
                }
            }
        }
        self.found.map(|id| Ending::Trace(self.trace(id)))
    }

    fn invariant(&mut self, meter: &mut Meter) -> Result<Set, Exhausted> {
        let in_program = |demand| match demand {
            Demand::State(p, state) => Demand::State(p, self.system.states[p][state]),
            _ => demand,
        };
        let mut minimal = Vec::new();
        for word in self.known.words() {
            meter.spend(0, 0)?;
            if self.known.is_minimal(&word) {
                minimal.push(word.into_iter().map(in_program).collect());
            }
        }
        minimal.sort_unstable();
        Ok(self.system.all_but(minimal))
    }

    fn vertices(&self) -> usize {
        self.patterns.len()
    }

    fn bytes(&self) -> usize {
        self.known.bytes()
            + self.patterns.capacity() * size_of::<(Pattern, Link)>()
            + 8 * self.queue.capacity()
            + self.queued_bytes
    }
}
