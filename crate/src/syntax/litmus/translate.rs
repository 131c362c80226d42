//! From the text of a test to its automata.

use super::{
    code::Code,
    condition::{self},
    draft::{Test, points},
    header,
    lexer::Tokens,
    listing::listings,
    memory::Memory,
    names::{Names, Place},
    source, table,
    unfold::{Thread, unfold},
    warnings,
};
use crate::{program::source::Request, syntax::Diagnostic, unfold::Unfolded};

/// The size of the largest test, in bytes.
const MAX_BYTES: usize = 1 << 20;

impl Test {
    pub fn read(text: &str, request: &Request) -> Result<Self, Diagnostic> {
        if text.len() > MAX_BYTES {
            let message =
                format!("the test is longer than {} MB, which is the limit", MAX_BYTES >> 20);
            return Err(Diagnostic::error(0..0, message));
        }
        let header = header::read(text)?;
        let mut tokens = Tokens::at(text, header.end)?;
        let mut warnings = Vec::new();
        let mut names = Names::read(&mut tokens, header.architecture)?;
        let threads = table::read(&mut tokens, &mut names, &mut warnings)?;
        for (&(thread, _), declaration) in &names.registers {
            condition::check_thread(thread.unwrap_or(0), threads.len(), declaration.span.clone())?;
        }
        let mut condition = condition::read(&mut tokens, &mut names, threads.len())?;
        condition.sort_shown(&names);
        warnings.extend(warnings::slips(&threads, &names, &condition));

        let memory = Memory::of(&names)?;
        let listings = listings(&threads, &names)?;
        let mut observed = vec![0; threads.len()];
        let mut cells = Vec::new();
        for &place in &condition.places {
            cells.push(match place {
                Place::Memory { symbol, index } => Some(memory.cell(symbol, index)),
                Place::Register { thread, register } => {
                    observed[thread] |= register.bit();
                    None
                }
            });
        }
        let points = threads.iter().zip(&listings).map(|(c, l)| points(c, l)).collect();
        let mut sources: Vec<_> =
            threads.iter().zip(&listings).map(|(c, l)| source::outline(c, l)).collect();
        let parts = threads.iter().zip(listings).zip(observed).zip(&mut sources);
        let parts = parts.map(|(((code, listing), observed), source)| Thread {
            code,
            listing,
            observed,
            source,
        });
        let Unfolded { automata, values: domains } =
            unfold(parts.collect(), &names, &memory, request)?;
        if request.overtaking {
            warnings.extend(warnings::weak_fence(&threads));
        }

        let initial = memory.initial;
        let steps = automata.iter().flat_map(|automaton| &automaton.steps);
        let written = steps.flat_map(|step| &step.access.writes).map(|write| &write.1);
        let data = domains.iter().flatten().chain(written).copied().collect();
        let name = header.name.to_owned();
        let mut test = Self {
            name,
            condition,
            warnings,
            loops: threads.iter().map(Code::loops).collect(),
            names,
            automata,
            points,
            sources,
            overtaking: request.overtaking,
            domains,
            initial,
            cells,
            data,
        };
        let absent = warnings::absent_values(&test, &threads);
        test.warnings.extend(absent);
        test.warnings.sort_by_key(|warning| warning.span.start);
        Ok(test)
    }
}
