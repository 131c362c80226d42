//! What is valid in a test, but probably a slip.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashSet;

use super::{
    code::{Code, Instruction},
    condition::Condition,
    datum::{Datum, Symbol},
    draft::Test,
    mnemonic::Mnemonic,
    names::{Names, Place},
    operand::Operand,
    proposition::Proposition,
    registers::Register,
};
use crate::{
    syntax::{Diagnostic, MAX_DIAGNOSTICS, near_name},
    words,
};

/// What the instructions do with registers and locations.
#[derive(Default)]
struct Uses {
    /// By thread, the registers that it sets.
    set: Vec<u64>,
    mentioned: FxHashSet<Symbol>,
    /// Those that an instruction writes, and those whose address it may learn.
    changeable: FxHashSet<Symbol>,
    /// Those that an instruction may read.
    readable: FxHashSet<Symbol>,
}

pub(super) fn slips(threads: &[Code], names: &Names, condition: &Condition) -> Vec<Diagnostic> {
    let uses = Uses::of(threads, names);
    let unchanged = condition.places.iter().zip(&condition.mentions);
    let unchanged = unchanged.filter_map(|(&place, span)| {
        let (message, help) = uses.unchanged(place, names)?;
        Some(Diagnostic { help, ..Diagnostic::warning(span.clone(), message) })
    });
    let symbols = (0..names.symbols.len()).map(|index| Symbol(index as u16));
    let idle = symbols
        .filter(|&symbol| !condition.places.contains(&Place::Memory { symbol, index: 0 }))
        .filter_map(|symbol| uses.idle_location(symbol, names));
    let unset = (0..threads.len()).flat_map(|thread| uses.unset(thread, &threads[thread], names));
    let no_condition = condition.span.is_empty().then(|| {
        Diagnostic::warning(condition.span.clone(), "the test has no condition")
            .with_help("end it with a line such as `exists (x=1)`")
    });
    unchanged.chain(idle).chain(unset).chain(no_condition).take(MAX_DIAGNOSTICS).collect()
}

/// Numbers that the condition asks for and that nothing writes. Where the code computes,
/// that may be the very question, so this is only for code that copies.
pub(super) fn absent_values(test: &Test, threads: &[Code]) -> Vec<Diagnostic> {
    let copies = |instruction: &Instruction| {
        matches!(
            instruction.mnemonic,
            Mnemonic::Move | Mnemonic::Exchange | Mnemonic::Fence | Mnemonic::Nothing
        )
    };
    if !threads.iter().flat_map(|code| &code.instructions).all(copies) {
        return Vec::new();
    }
    let Condition { filter, proposition, places, mentions, .. } = &test.condition;
    let mut asked = BTreeMap::new();
    let mut pending = vec![filter, proposition];
    while let Some(part) = pending.pop() {
        match part {
            Proposition::Is(place, datum) => {
                asked.entry(*place).or_insert_with(BTreeSet::new).extend([*datum])
            }
            Proposition::Not(inner) => pending.push(inner),
            Proposition::All(parts) | Proposition::Any(parts) => pending.extend(parts),
            Proposition::Same(..) => {}
        }
    }
    let warning = |(index, asked): (usize, BTreeSet<Datum>)| {
        let place = places[index];
        let possible = test.possible_values(index);
        let is_new = test.warnings.iter().all(|warning| warning.span != mentions[index]);
        let is_foreign = |datum: &&Datum| {
            matches!(datum, Datum::Integer(number) if *number != 0) && !test.data.contains(*datum)
        };
        let absent = asked.difference(&possible).find(is_foreign).filter(|_| is_new)?;
        let show = |datum: &Datum| test.names.show(*datum, test.names.type_of(place));
        let message =
            format!("no write gives `{}` the value {}", test.name_of(place), show(absent));
        let values: Vec<_> = possible.iter().map(show).collect();
        let help =
            (values.len() < 10).then(|| format!("it can only be {}", words::list(&values, "or")));
        Some(Diagnostic { help, ..Diagnostic::warning(mentions[index].clone(), message) })
    };
    asked.into_iter().filter_map(warning).take(MAX_DIAGNOSTICS).collect()
}

/// For a model in which writes overtake each other.
pub(super) fn weak_fence(threads: &[Code]) -> Option<Diagnostic> {
    let first = threads.iter().flat_map(|code| &code.instructions).find(|i| i.weak_fence)?;
    let message =
        "`sfence` and `lfence` change nothing here, although writes can overtake each other";
    Some(
        Diagnostic::warning(first.span.clone(), message)
            .with_help("`mfence` keeps writes in order"),
    )
}

impl Instruction<'_> {
    fn destinations(&self) -> &[Operand] {
        let count = match self.mnemonic {
            Mnemonic::Compare(_) | Mnemonic::Bit(None) => 0,
            Mnemonic::Exchange | Mnemonic::ExchangeAdd => 2,
            _ => 1,
        };
        &self.operands[..count.min(self.operands.len())]
    }

    fn registers_set(&self) -> u64 {
        let implied = match self.mnemonic {
            Mnemonic::CompareExchange => Register::AX.bit(),
            Mnemonic::CompareExchangePair => Register::AX.bit() | Register::DX.bit(),
            _ => 0,
        };
        let named = self.destinations().iter().filter_map(Operand::register);
        named.fold(implied, |set, register| set | register.bit())
    }
}

impl Uses {
    fn of(threads: &[Code], names: &Names) -> Self {
        let mut uses = Self::default();
        let declarations = names.symbols.values().chain(names.registers.values());
        let pointees = declarations.flat_map(|d| &d.initial).filter_map(|datum| datum.symbol());
        uses.changeable.extend(pointees);
        uses.readable.clone_from(&uses.changeable);
        for code in threads {
            let sets = code.instructions.iter().map(Instruction::registers_set);
            uses.set.push(sets.fold(Register::ZERO.bit(), |all, set| all | set));
            for instruction in &code.instructions {
                for (index, operand) in instruction.operands.iter().enumerate() {
                    let only_reads = operand.is_memory()
                        && index >= instruction.destinations().len()
                        && instruction.mnemonic != Mnemonic::LoadAddress;
                    let set = if only_reads { &mut uses.mentioned } else { &mut uses.changeable };
                    set.extend(operand.symbols());
                    if index > 0 || instruction.mnemonic != Mnemonic::Move {
                        uses.readable.extend(operand.symbols());
                    }
                }
            }
        }
        uses.mentioned.extend(&uses.changeable);
        uses
    }

    /// Why a place of the condition has the same value in every final state, and a likely fix.
    fn unchanged(&self, place: Place, names: &Names) -> Option<(String, Option<String>)> {
        match place {
            Place::Register { thread, register } if self.set[thread] & register.bit() == 0 => {
                let name = names.register_name(register);
                let general = Register::all_in(self.set[thread]).filter(|r| *r < Register::ZERO);
                let set: Vec<_> =
                    general.map(|r| format!("`{}`", names.register_name(r))).collect();
                Some((
                    format!("P{thread} never sets `{name}`, so it keeps its initial value"),
                    (!set.is_empty()).then(|| format!("P{thread} sets {}", set.join(", "))),
                ))
            }
            Place::Memory { symbol, index: 0 } if !self.changeable.contains(&symbol) => {
                let (name, declaration) = names.location(symbol);
                let message = if self.mentioned.contains(&symbol) || declaration.in_initial_state {
                    format!("no instruction writes `{name}`, so it keeps its initial value")
                } else {
                    format!("`{name}` occurs only in the condition, so it is always 0")
                };
                Some((message, suggestion(symbol, &self.mentioned, names)))
            }
            _ => None,
        }
    }

    /// A location outside the condition whose value nobody reads, or nobody gives.
    fn idle_location(&self, symbol: Symbol, names: &Names) -> Option<Diagnostic> {
        let (name, declaration) = names.location(symbol);
        if self.changeable.contains(&symbol) {
            // Generated tests write locations that nobody reads, so only a near name tells.
            let is_unread = !self.readable.contains(&symbol) && name.len() > 2;
            let help = is_unread.then(|| suggestion(symbol, &self.changeable, names))??;
            let message = format!("`{name}` is written, but never read");
            return Some(Diagnostic::warning(declaration.span.clone(), message).with_help(help));
        }
        let has_value = declaration.initial.iter().any(|&datum| datum != Datum::ZERO);
        let help = suggestion(symbol, &self.mentioned, names);
        let message = match (self.mentioned.contains(&symbol), has_value) {
            (false, true) => format!("`{name}` occurs only in the initial state"),
            (false, false) if !declaration.in_initial_state => {
                format!("`{name}` occurs only in the condition, where it stands for an address")
            }
            // Generated tests declare locations that they only read.
            (true, false) if !declaration.in_initial_state || help.is_some() => {
                format!("no instruction writes `{name}`, so it is always 0")
            }
            _ => return None,
        };
        Some(Diagnostic { help, ..Diagnostic::warning(declaration.span.clone(), message) })
    }

    /// The first use of each register that neither the thread nor the initial state gives a value.
    fn unset(&self, thread: usize, code: &Code, names: &Names) -> Vec<Diagnostic> {
        let mut known = self.set[thread];
        let mut warnings = Vec::new();
        for instruction in code.instructions.iter().filter(|instruction| !instruction.fences) {
            let used = instruction.operands.iter().fold(0, |all, operand| all | operand.inputs());
            let unset = Register::all_in(used & !known).filter(|&r| !names.is_given(thread, r));
            warnings.extend(unset.map(|register| {
                let name = names.register_name(register);
                let message = format!("P{thread} never sets `{name}`, so it is 0 here");
                Diagnostic::warning(instruction.span.clone(), message)
            }));
            known |= used;
        }
        warnings
    }
}

/// Another location `among` these, whose name is nearly the same.
fn suggestion(symbol: Symbol, among: &FxHashSet<Symbol>, names: &Names) -> Option<String> {
    let name = names.location(symbol).0;
    let others = (0..names.symbols.len()).map(|index| Symbol(index as u16));
    let others = others.filter(|other| *other != symbol && among.contains(other));
    let near = near_name(name, others.map(|other| names.location(other).0))?;
    Some(format!("did you mean `{near}`?"))
}
