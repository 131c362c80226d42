//! From atomic steps to our instructions, which touch one variable each.
//!
//! A locked block on several variables runs under a lock. A read of one of those *guarded*
//! variables then waits for the lock to be free, so nobody acts on half a block. An update cannot
//! be made to wait, so writes leave tracks instead, and a block that finds some never lets go of
//! the lock. The same labels are reachable as if the block were atomic.
//!
//! Where writes can overtake each other, tracks would be overtaken too, but none are needed. The
//! block touches each variable once, so an update counts as before or after the block by the side
//! of that touch on which it falls. Only a fence can order it with anything else, so a writer's
//! fences wait for the lock as reads do.

use std::collections::BTreeSet;

use super::machine::{Machine, process_name};
use crate::{
    code::{self, Cell as Variable},
    syntax::{Diagnostic, Span},
};

/// A variable and a value.
pub(super) type Cell = (Variable, i64);
type Access = code::Access<i64>;
type Automaton = crate::unfold::Automaton<i64>;

/// One of our instructions, before its variable and values have their numbers.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Lowered {
    Skip,
    Fence,
    Read(Cell),
    Write(Cell),
    /// From the value of the cell to the other one.
    Atomic(Cell, i64),
}

use Lowered::{Atomic, Fence, Read, Skip, Write};

/// What the locked blocks on several variables need.
#[derive(Default)]
pub(super) struct Guard {
    /// The first such block, if there is one.
    pub span: Option<Span>,
    guarded: BTreeSet<Variable>,
    /// The instances that write a guarded variable without the lock.
    writers: Vec<usize>,
    /// The first of the variables that the guard adds.
    lock: Variable,
    overtaking: bool,
}

impl Guard {
    /// Also fences each block of several reads that needs the lock, which it may if the buffer is
    /// empty there anyway.
    pub fn of(
        machine: &Machine,
        automata: &mut [Automaton],
        overtaking: bool,
    ) -> Result<Self, Diagnostic> {
        let mut guard = Self { lock: machine.variables.len(), overtaking, ..Self::default() };
        let mut written_by = vec![BTreeSet::new(); machine.variables.len()];
        for (instance, automaton) in automata.iter().enumerate() {
            for &(variable, _) in automaton.steps.iter().flat_map(|step| &step.access.writes) {
                written_by[variable].insert(instance);
            }
        }
        for (instance, automaton) in automata.iter_mut().enumerate() {
            let buffered = buffered(automaton);
            let changes = |cell: &&Cell| written_by[cell.0].iter().any(|&other| other != instance);
            for step in &mut automaton.steps {
                let span = machine.span(instance, step);
                let access = &mut step.access;
                // Reads in a row are atomic if the others can change only one of the variables.
                if !access.fenced && access.reads.iter().filter(changes).count() > 1 {
                    if buffered[step.from] {
                        return Err(unsupported(span));
                    }
                    access.fenced = true;
                }
                if access.fenced && access.cells().len() > 1 {
                    guard.guarded.extend(access.cells());
                    guard.span.get_or_insert(span.clone());
                }
            }
        }
        let tracks =
            |automaton: &Automaton| automaton.steps.iter().any(|s| guard.tracks(&s.access));
        guard.writers =
            (0..automata.len()).filter(|&instance| tracks(&automata[instance])).collect();
        Ok(guard)
    }

    /// The variables to add after those of the machine. Each starts as 0.
    pub fn variables(&self) -> Vec<String> {
        let tracked = if self.overtaking { &[] } else { &self.writers[..] };
        let flags = tracked.iter().map(|&instance| process_name(instance));
        let dirty = (!tracked.is_empty()).then(|| "dirty".to_owned());
        let names = self.span.iter().map(|_| "held".to_owned()).chain(dirty).chain(flags);
        names.map(|name| format!("locked[{name}]")).collect()
    }

    /// Set after every write to a guarded variable.
    fn dirty(&self) -> Variable {
        self.lock + 1
    }

    /// For each writer, a flag that is up while its write reaches memory.
    fn flags(&self) -> impl Iterator<Item = (usize, Variable)> {
        self.writers.iter().copied().zip(self.lock + 2..)
    }

    /// Whether `access` is one write, to a guarded variable.
    fn tracks(&self, access: &Access) -> bool {
        matches!((&access.reads[..], &access.writes[..]), ([], [(x, _)]) if self.guarded.contains(x))
    }

    /// The instructions for one step of `instance`: at least one.
    pub fn lower(&self, instance: usize, access: &Access) -> Vec<Lowered> {
        let guarded =
            access.reads.iter().chain(&access.writes).any(|c| self.guarded.contains(&c.0));
        if self.overtaking && (access.fenced || !access.writes.is_empty()) {
            return self.lower_with_overtaking(instance, access, guarded);
        }
        let fence = access.fenced.then_some(Fence);
        match (&access.reads[..], &access.writes[..]) {
            ([], []) => vec![fence.unwrap_or(Skip)],
            ([], &[cell]) if guarded => {
                let flag = self.flags().find(|&(writer, _)| writer == instance);
                let (_, flag) = flag.expect("whoever leaves tracks has a flag");
                let writes = [(flag, 1), cell, (self.dirty(), 1), (flag, 0)];
                writes.into_iter().map(Write).chain(fence).collect()
            }
            ([], &[cell]) => [Write(cell)].into_iter().chain(fence).collect(),
            (reads, []) if !access.fenced => {
                let wait = guarded.then_some((self.lock, 0));
                reads.iter().copied().chain(wait).map(Read).collect()
            }
            (&[cell], writes) if !guarded => vec![Atomic(cell, writes.first().unwrap_or(&cell).1)],
            _ => self.block(access),
        }
    }

    /// A step that writes or fences, where writes can overtake each other.
    fn lower_with_overtaking(
        &self,
        instance: usize,
        access: &Access,
        guarded: bool,
    ) -> Vec<Lowered> {
        let wait = self.writers.contains(&instance).then_some(Read((self.lock, 0)));
        let fence: Vec<_> = [Fence].into_iter().chain(wait).collect();
        let touch = |variable| {
            let cell = |cells: &[Cell]| cells.iter().copied().find(|cell| cell.0 == variable);
            match (cell(&access.reads), cell(&access.writes)) {
                (Some(read), Some((_, new))) => Some(Atomic(read, new)),
                (read, written) => read.map(Read).or(written.map(Write)),
            }
        };
        match (&access.reads[..], &access.writes[..]) {
            ([], []) => fence,
            ([], &[cell]) if !access.fenced => vec![Write(cell)],
            ([], &[cell]) => [&fence[..], &[Write(cell)], &fence].concat(),
            (&[cell], writes) if !guarded => {
                let before = if wait.is_some() { &fence[..] } else { &[] };
                [before, &[Atomic(cell, writes.first().unwrap_or(&cell).1)]].concat()
            }
            _ => {
                let mut block = vec![Atomic((self.lock, 0), 1)];
                block.extend(access.cells().into_iter().filter_map(touch));
                block.push(Atomic((self.lock, 1), 0));
                block
            }
        }
    }

    fn block(&self, access: &Access) -> Vec<Lowered> {
        let clean = (!self.writers.is_empty()).then_some((self.dirty(), 0));
        let mut block = vec![Atomic((self.lock, 0), 1)];
        block.extend(clean.into_iter().flat_map(|clean| [Write(clean), Fence]));
        block.extend(access.reads.iter().copied().map(Read));
        block.extend(access.writes.iter().copied().map(Write));
        block.extend(clean.map(|_| Fence));
        block.extend(self.flags().map(|(_, flag)| (flag, 0)).chain(clean).map(Read));
        block.push(Atomic((self.lock, 1), 0));
        block
    }
}

/// By state, whether the process may have a write in its buffer there.
fn buffered(automaton: &Automaton) -> Vec<bool> {
    let mut next = vec![Vec::new(); automaton.states.len()];
    let mut pending = Vec::new();
    for step in automaton.steps.iter().filter(|step| !step.access.fenced) {
        next[step.from].push(step.to);
        pending.extend((!step.access.writes.is_empty()).then_some(step.to));
    }
    let mut buffered = vec![false; next.len()];
    while let Some(state) = pending.pop() {
        buffered[state] = true;
        pending.append(&mut next[state]);
    }
    buffered
}

fn unsupported(span: &Span) -> Diagnostic {
    let message = "this block reads several variables at once while a write may wait in the \
        buffer, which no instruction of ours can do";
    Diagnostic::error(span.clone(), message)
        .with_help("put `fence` before the block, or read the variables one by one")
}
