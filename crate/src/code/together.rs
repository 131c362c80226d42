//! The processes run together, on a finite memory that allows all that the real one does. This
//! finds the bounds that only a program's logic sets, if it has few enough configurations.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{
    Failure, Unfolded,
    automaton::Access,
    form::{Cell, Kind, Language, Operation, System},
    step::Stepper,
    unfolding::{Branch, Unfolding},
};

/// A finite account of memory.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Memory {
    /// A queue for each process and cell. A message that is written again moves to the end, and may
    /// from then on also land at any time without leaving, as its older copies could.
    Overtaking,
    /// The same with one queue for each process, so it allows what TSO does.
    Ordered,
    /// Load buffers without their order, which also allow what TSO does: a write lands at once, and
    /// a load may return any value that the cell has held since the process last fenced or wrote it.
    Stale,
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct World<V> {
    /// By process.
    states: Vec<u32>,
    /// By cell.
    memory: Vec<V>,
    /// Sorted by queue, and then the oldest first. Stale values are sorted altogether.
    messages: Vec<Message<V>>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
struct Message<V> {
    process: usize,
    cell: Cell,
    value: V,
    repeated: bool,
}

/// Which cells have a bearing on what happens.
struct Interest {
    /// By cell, whether any process reads it and uses the value.
    at_all: Vec<bool>,
    /// By process and cell, whether it does so without a fence.
    unfenced: Vec<Vec<bool>>,
    /// By cell, whether two processes read or write it. If not, its queue changes nothing.
    shared: Vec<bool>,
}

struct Explorer<'a, L: Language> {
    unfolding: Unfolding<'a, L>,
    memory: Memory,
    interest: Interest,
    /// By process and state.
    branches: FxHashMap<(usize, u32), Vec<Branch>>,
    /// By process, load and value.
    answers: FxHashMap<(usize, usize, L::Value), Option<Branch>>,
    /// The steps that were taken, each with its process.
    taken: FxHashSet<(usize, usize)>,
    seen: FxHashSet<World<L::Value>>,
    pending: Vec<World<L::Value>>,
}

/// The steps that some run takes, and the values that they write. If `blind`, loads whose values
/// only a condition looks at are not followed, and only the values are complete.
pub(super) fn run<L: Language>(
    system: &System<L>,
    memory: Memory,
    blind: bool,
) -> Result<Unfolded<L::Value>, Failure> {
    let unfolding = Unfolding::new(system, blind);
    let mut explorer = Explorer {
        interest: Interest::of(&unfolding.stepper, blind),
        unfolding,
        memory,
        branches: FxHashMap::default(),
        answers: FxHashMap::default(),
        taken: FxHashSet::default(),
        seen: FxHashSet::default(),
        pending: Vec::new(),
    };
    explorer.start()?;
    while let Some(world) = explorer.pending.pop() {
        explorer.visit(&world)?;
    }
    let Explorer { unfolding, taken, .. } = explorer;
    let automata = unfolding.finish(|process, step| taken.contains(&(process, step)));
    let mut values: Vec<BTreeSet<_>> =
        system.initial.iter().map(|values| values.iter().copied().collect()).collect();
    let steps = automata.iter().flat_map(|automaton| &automaton.steps);
    for &(cell, value) in steps.flat_map(|step| &step.access.writes) {
        values[cell].insert(value);
    }
    Ok(Unfolded { automata, values })
}

impl<L: Language> Explorer<'_, L> {
    fn start(&mut self) -> Result<(), Failure> {
        self.unfolding.start()?;
        let system = self.unfolding.stepper.system;
        self.add(World {
            states: vec![0; system.processes.len()],
            memory: system.initial.iter().map(|values| values[0]).collect(),
            messages: Vec::new(),
        })?;
        for (cell, values) in system.initial.iter().enumerate() {
            for index in 0..if self.interest.at_all[cell] { self.pending.len() } else { 0 } {
                for &value in &values[1..] {
                    let mut world = self.pending[index].clone();
                    world.memory[cell] = value;
                    self.add(world)?;
                }
            }
        }
        Ok(())
    }

    fn add(&mut self, world: World<L::Value>) -> Result<(), Failure> {
        let size = world.states.len() / 2 + world.memory.len() + 2 * world.messages.len();
        self.unfolding.stepper.burn(16 + size, 0, 0)?;
        if !self.seen.contains(&world) {
            self.seen.insert(world.clone());
            self.pending.push(world);
        }
        Ok(())
    }

    fn visit(&mut self, world: &World<L::Value>) -> Result<(), Failure> {
        let mut moves = Vec::new();
        let mut alone = false;
        for process in 0..world.states.len() {
            let (steps, private) = self.enabled(world, process)?;
            // Steps that no other process can notice or change are taken first, and alone.
            alone = private && !steps.is_empty();
            if alone {
                moves.clear();
            }
            moves.extend(steps.into_iter().map(|step| (process, step)));
            if alone {
                break;
            }
        }
        if !alone && self.memory != Memory::Stale {
            world.landings(self.memory).try_for_each(|next| self.add(next))?;
        }
        for (process, index) in moves {
            self.taken.insert((process, index));
            let step = &self.unfolding.parts[process].steps[index];
            let mut next = world.clone();
            next.states[process] = step.to as u32;
            next.apply(process, &step.access, self.memory, &self.interest);
            self.add(next)?;
        }
        Ok(())
    }

    /// The steps that a process can take, and whether they are private: all that it will have
    /// here, unnoticed by others, and forwards, so that no loop of them keeps the others waiting.
    fn enabled(
        &mut self,
        world: &World<L::Value>,
        process: usize,
    ) -> Result<(Vec<usize>, bool), Failure> {
        let state = world.states[process];
        if !self.branches.contains_key(&(process, state)) {
            let branches = self.unfolding.expand(process, state as usize)?;
            self.branches.insert((process, state), branches);
        }
        let mut pending = self.branches[&(process, state)].clone();
        let mut steps = Vec::new();
        let mut private = true;
        let memory = self.memory;
        while let Some(branch) = pending.pop() {
            self.unfolding.stepper.burn(1, process, 0)?;
            let part = &self.unfolding.parts[process];
            match branch {
                Branch::Load(load) => {
                    let cell = part.loads[load].cell;
                    let fenced = part.loads[load].edge.kind == Kind::Fenced;
                    private &= !fenced && !self.interest.unfenced[process][cell];
                    for value in world.readable(process, cell, fenced, memory) {
                        pending.extend(self.answer(process, load, value)?);
                    }
                }
                Branch::Step(index) => {
                    let step = &part.steps[index];
                    let allowed = world.allows(process, &step.access, memory);
                    steps.extend(allowed.then_some(index));
                    private &= allowed
                        && part.states[step.to].node > part.states[step.from].node
                        && self.interest.overlooks(process, &step.access, memory);
                }
            }
        }
        Ok((steps, private))
    }

    fn answer(
        &mut self,
        process: usize,
        load: usize,
        value: L::Value,
    ) -> Result<Option<Branch>, Failure> {
        if let Some(&known) = self.answers.get(&(process, load, value)) {
            return Ok(known);
        }
        let branch = self.unfolding.answer(process, load, value)?;
        self.answers.insert((process, load, value), branch);
        Ok(branch)
    }
}

impl<V: Copy + Ord> World<V> {
    fn is_fenced_off(&self, process: usize, memory: Memory) -> bool {
        memory != Memory::Stale && self.messages.iter().any(|message| message.process == process)
    }

    fn readable(&self, process: usize, cell: Cell, fenced: bool, memory: Memory) -> Vec<V> {
        let own = self.messages.iter().filter(|m| m.process == process && m.cell == cell);
        let mut own = own.map(|message| message.value);
        match memory {
            _ if fenced && self.is_fenced_off(process, memory) => Vec::new(),
            _ if fenced => vec![self.memory[cell]],
            Memory::Stale => own.chain([self.memory[cell]]).collect(),
            Memory::Ordered | Memory::Overtaking => {
                vec![own.next_back().unwrap_or(self.memory[cell])]
            }
        }
    }

    fn allows(&self, process: usize, access: &Access<V>, memory: Memory) -> bool {
        let sees = |(cell, value): &(Cell, V)| {
            self.readable(process, *cell, access.fenced, memory).contains(value)
        };
        !(access.fenced && self.is_fenced_off(process, memory)) && access.reads.iter().all(sees)
    }

    fn apply(&mut self, process: usize, access: &Access<V>, memory: Memory, interest: &Interest) {
        if access.fenced {
            self.messages.retain(|message| message.process != process);
        }
        for &(cell, value) in access.writes.iter().filter(|write| interest.at_all[write.0]) {
            let message = Message { process, cell, value, repeated: false };
            match memory {
                Memory::Stale => self.outdate(message, interest),
                _ if access.fenced || !interest.shared[cell] => self.memory[cell] = value,
                _ => self.enqueue(message, memory),
            }
        }
    }

    /// Writes to memory, and lets the others still see the old value.
    fn outdate(&mut self, Message { process, cell, value, .. }: Message<V>, interest: &Interest) {
        let old = std::mem::replace(&mut self.memory[cell], value);
        let readers = (0..self.states.len()).filter(|&other| interest.unfenced[other][cell]);
        let stale = readers.map(|process| Message { process, cell, value: old, repeated: false });
        self.messages.extend(stale);
        self.messages.retain(|m| m.cell != cell || (m.process != process && m.value != value));
        self.messages.sort_unstable();
        self.messages.dedup();
    }

    fn enqueue(&mut self, message: Message<V>, memory: Memory) {
        let before = self.messages.len();
        self.messages.retain(|&older| Message { repeated: false, ..older } != message);
        let repeated = self.messages.len() < before;
        let end = self.messages.partition_point(|m| m.queue(memory) <= message.queue(memory));
        self.messages.insert(end, Message { repeated, ..message });
    }

    /// The worlds after one message has reached memory.
    fn landings(&self, memory: Memory) -> impl Iterator<Item = Self> {
        self.messages
            .iter()
            .enumerate()
            .flat_map(move |(index, message)| {
                let landed = |leaves: bool| {
                    let mut next = self.clone();
                    next.memory[message.cell] = message.value;
                    if leaves {
                        next.messages.remove(index);
                    }
                    next
                };
                let is_oldest =
                    index == 0 || self.messages[index - 1].queue(memory) != message.queue(memory);
                [is_oldest.then(|| landed(true)), message.repeated.then(|| landed(false))]
            })
            .flatten()
    }
}

impl<V> Message<V> {
    fn queue(&self, memory: Memory) -> (usize, Option<Cell>) {
        (self.process, (memory == Memory::Overtaking).then_some(self.cell))
    }
}

impl Interest {
    fn of<L: Language>(stepper: &Stepper<L>, blind: bool) -> Self {
        let system = stepper.system;
        let nothing = vec![false; system.initial.len()];
        let mut interest = Self {
            unfenced: vec![nothing.clone(); system.processes.len()],
            at_all: nothing.clone(),
            shared: nothing,
        };
        let mut users = vec![None; system.initial.len()];
        for process in 0..system.processes.len() {
            for edge in stepper.nodes(process).iter().flat_map(|node| &node.edges) {
                for (index, operation) in edge.operations.iter().enumerate() {
                    let (location, reads) = match operation {
                        Operation::Load(register, _)
                            if blind && !stepper.is_needed(process, edge, index, *register) =>
                        {
                            continue;
                        }
                        Operation::Load(_, location) | Operation::Expect(location, _) => {
                            (location, true)
                        }
                        Operation::Write(location, _) => (location, false),
                        Operation::Assign(..) | Operation::Assume(_) => continue,
                    };
                    for cell in system.language.cells(process, location) {
                        interest.at_all[cell] |= reads;
                        interest.unfenced[process][cell] |= reads && edge.kind != Kind::Fenced;
                        interest.shared[cell] |= *users[cell].get_or_insert(process) != process;
                    }
                }
            }
        }
        interest
    }

    /// Whether the access neither depends on the other processes nor bears on them.
    fn overlooks<V>(&self, process: usize, access: &Access<V>, memory: Memory) -> bool {
        if access.fenced {
            return access.reads.is_empty() && access.writes.is_empty();
        }
        access.reads.iter().all(|read| !self.unfenced[process][read.0])
            && access.writes.iter().all(|write| memory != Memory::Stale || !self.at_all[write.0])
    }
}
