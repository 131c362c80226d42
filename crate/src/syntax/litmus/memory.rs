//! The test's memory as a row of cells, each a shared variable.

use std::cell;

use super::{
    datum::{Datum, Symbol, Type},
    names::{Names, too_many},
};
use crate::{
    code::{Cell, Halt},
    syntax::Diagnostic,
};

/// The most cells of a test, with each element of an array counted.
const MAX_CELLS: usize = 2000;

pub(super) struct Memory<'a> {
    names: &'a Names,
    /// By symbol.
    first: Vec<Cell>,
    /// By cell.
    pub initial: Vec<Datum>,
    /// By symbol, the size of the first access.
    widths: Vec<cell::Cell<Option<u8>>>,
}

impl<'a> Memory<'a> {
    pub fn of(names: &'a Names) -> Result<Self, Diagnostic> {
        let mut first = Vec::new();
        let mut initial = Vec::new();
        for declaration in names.symbols.values() {
            first.push(initial.len());
            let cast = |&datum| declaration.declared.map_or(datum, |declared| declared.cast(datum));
            initial.extend(declaration.initial.iter().map(cast));
            if initial.len() > MAX_CELLS {
                let message = too_many(MAX_CELLS, "locations and elements of arrays");
                return Err(Diagnostic::error(declaration.span.clone(), message));
            }
        }
        Ok(Self { names, widths: vec![None.into(); first.len()], first, initial })
    }

    pub fn cell(&self, symbol: Symbol, index: usize) -> Cell {
        self.first[usize::from(symbol.0)] + index
    }

    /// The cell that an access of so many bytes reaches, and the type in which it keeps a value.
    /// A program may hold an access that misses every location, and never make it.
    pub fn resolve(&self, address: Datum, bytes: u8) -> Result<(Cell, Type), Halt> {
        let Datum::Address { symbol, offset } = address else {
            let number = self.names.show(address, Type::signed(8));
            return Err(Halt::Stray(format!("this may access {number}, which is no location")));
        };
        let (name, declaration) = self.names.location(symbol);
        let mixed = |cause: String| {
            Err(Halt::Refused(format!("mixed-size accesses are not supported: {cause}")))
        };
        // A scalar that is only ever accessed as something wider may as well be that.
        let fits = |declared: &Type| declaration.is_array || declared.bytes >= bytes;
        let kept = declaration.declared.filter(fits).unwrap_or(Type::signed(bytes));
        let index = offset / i64::from(kept.bytes);
        let within = offset % i64::from(kept.bytes);
        if offset < 0 || index >= declaration.initial.len() as i64 {
            return Err(Halt::Stray(format!("this may access {name}{offset:+}, outside `{name}`")));
        }
        let cell = self.cell(symbol, index as usize);
        let initial = self.initial[cell];
        // The low bytes of a location are as good as the whole while the others stay zero.
        let narrow = bytes < kept.bytes && Type::unsigned(bytes).cast(initial) != initial;
        let width = &self.widths[usize::from(symbol.0)];
        width.set(width.get().or(Some(bytes)));
        match width.get() {
            _ if within != 0 => mixed(format!("this one starts at byte {offset} of `{name}`")),
            Some(other) if other != bytes => {
                mixed(format!("`{name}` has a {other}-byte access, and this is {bytes}-byte"))
            }
            _ if narrow || bytes > kept.bytes => {
                mixed(format!("`{name}` has {} bytes, and is here accessed as {bytes}", kept.bytes))
            }
            _ => Ok((cell, kept)),
        }
    }
}
