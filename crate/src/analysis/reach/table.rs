//! The automaton of [`local`](super::local), built as far as a search needs it. A configuration
//! then holds one number for each process, and a step of the search touches no buffer.

use std::ops::Range;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::{
    buffer::Access,
    footprint::Footprint,
    local::{Local, Step, Stepper},
    system::System,
};
use crate::{
    graph::{Field, Layout},
    program::{StateId, Value, VariableId},
};

/// A variable, and the place of a value in its domain.
pub(super) type Coded = (VariableId, u16);

/// Where memory lies in a key. A variable holds the place of its value in its domain, or the place
/// after the last if its value is forgotten.
pub(super) struct Cells<'a> {
    pub fields: Vec<Field>,
    pub domains: &'a [Vec<Value>],
    /// A key with the initial memory.
    pub initial: Vec<u64>,
}

impl<'a> Cells<'a> {
    pub fn new(
        system: &'a System,
        layout: &mut Layout,
        may_forget: impl Fn(VariableId) -> bool,
    ) -> Self {
        let System { program, domains, .. } = system;
        let field = |x: VariableId| layout.field(domains[x].len() + usize::from(may_forget(x)));
        let fields = program.variable_ids().map(field).collect();
        let mut cells = Self { fields, domains, initial: vec![0; layout.words()] };
        for access in program.variable_ids().zip(program.initial_memory()) {
            let value = cells.encode(access);
            cells.fields[access.0].set(&mut cells.initial, value.into());
        }
        cells
    }

    #[inline]
    pub fn forgotten(&self, variable: VariableId) -> Coded {
        (variable, self.domains[variable.index()].len() as u16)
    }

    /// Whether the memory in `key` may hold what a step `expects`.
    #[inline]
    pub fn allow(&self, key: &[u64], expects: Option<Coded>) -> bool {
        expects.is_none_or(|(variable, value)| {
            let held = self.fields[variable].get(key) as u16;
            held == value || (variable, held) == self.forgotten(variable)
        })
    }

    pub fn encode(&self, (variable, value): Access) -> u16 {
        let place = self.domains[variable.index()].binary_search(&value);
        place.expect("a domain has every value that is mentioned") as u16
    }

    pub fn memory(&self, key: &[u64]) -> Vec<Value> {
        self.fields.iter().zip(self.domains).map(|(field, domain)| domain[field.get(key)]).collect()
    }
}

/// A [`Step`], ready to be applied to a key.
#[derive(Clone, Copy)]
pub(super) struct PackedStep {
    /// Absent if the step touches no memory.
    pub cell: Option<Field>,
    pub variable: VariableId,
    pub expects: Option<u16>,
    pub stores: Option<u16>,
    pub to: u32,
}

/// What a search asks about a [`Local`].
pub(super) struct Row<'a> {
    /// Absent until the search first stands here.
    moves: Option<Range<u32>>,
    /// See [`Class::arrived`](super::system::Class::arrived).
    pub arrived: &'a [StateId],
    /// Small where a target seems near. Finitely many rows have any one cost.
    pub cost: u32,
    /// Of its moves, once they are known.
    pub next: Footprint,
    pub future: Footprint,
}

/// Numbers the [`Local`]s of a class, from 0 for the initial one.
pub(super) struct Table<'a> {
    pub stepper: Stepper<'a>,
    locals: IndexSet<Local, FxBuildHasher>,
    rows: Vec<Row<'a>>,
    moves: Vec<PackedStep>,
    /// Held by the buffers and the rows, beyond their own size.
    heap: usize,
    /// Work that the search has not yet been charged for.
    pub work: usize,
}

impl<'a> Table<'a> {
    pub fn new(stepper: Stepper<'a>) -> Self {
        let (locals, rows, moves) = Default::default();
        let mut table = Self { stepper, locals, rows, moves, heap: 0, work: 0 };
        table.number(Local::default());
        table
    }

    pub fn len(&self) -> usize {
        self.rows.len()
    }

    pub fn bytes(&self) -> usize {
        self.locals.capacity() * (size_of::<Local>() + 24)
            + self.rows.capacity() * size_of::<Row>()
            + self.moves.capacity() * size_of::<PackedStep>()
            + self.heap
    }

    #[inline]
    pub fn row(&self, local: usize) -> &Row<'a> {
        &self.rows[local]
    }

    pub fn local(&self, local: usize) -> &Local {
        &self.locals[local]
    }

    /// The moves out of `local`, which has been [visited](Self::visit).
    #[inline]
    pub fn moves(&self, local: usize) -> &[PackedStep] {
        let range = self.rows[local].moves.as_ref().expect("the row has been visited");
        &self.moves[range.start as usize..range.end as usize]
    }

    /// One of its [moves](Self::moves) in full.
    pub fn step(&self, local: usize, index: usize) -> Step {
        self.stepper.steps(&self.locals[local]).swap_remove(index)
    }

    /// Works out the moves of `local`, and says whether they were new.
    #[inline]
    pub fn visit(&mut self, local: usize, cells: &Cells) -> bool {
        let new = self.rows[local].moves.is_none();
        if new {
            self.add_moves(local, cells);
        }
        new
    }

    #[cold]
    fn add_moves(&mut self, local: usize, cells: &Cells) {
        let start = self.moves.len() as u32;
        let mut next = Footprint::default();
        for step in self.stepper.steps(&self.locals[local]) {
            self.work += 16 + step.to.buffer.len();
            next = next | Footprint::new(step.expects, step.stores);
            let to = self.number(step.to);
            let variable = step.expects.or(step.stores).map(|(variable, _)| variable);
            self.moves.push(PackedStep {
                cell: variable.map(|variable| cells.fields[variable]),
                variable: variable.unwrap_or_default(),
                expects: step.expects.map(|message| cells.encode(message)),
                stores: step.stores.map(|message| cells.encode(message)),
                to,
            });
        }
        self.rows[local].moves = Some(start..self.moves.len() as u32);
        self.rows[local].next = next;
    }

    fn number(&mut self, local: Local) -> u32 {
        let (index, new) = self.locals.insert_full(local);
        if new {
            let Local { state, buffer } = &self.locals[index];
            let class = self.stepper.class;
            self.heap += buffer.bytes() + 16;
            let pending =
                buffer.messages.iter().map(|m| Footprint::new(None, Some((m.variable, m.value))));
            self.rows.push(Row {
                moves: None,
                arrived: &class.arrived[*state],
                cost: class.distances[*state] + 2 * buffer.copies() as u32,
                next: Footprint::default(),
                future: pending.fold(class.futures[*state], |all, one| all | one),
            });
        }
        index as u32
    }
}
