//! The constructions behind the hardness results: from channel systems and formulas to games.

mod channel;
#[cfg(any(test, target_arch = "wasm32"))]
pub(crate) mod contents;
mod qbf;
#[cfg(test)]
mod tests;

use crate::syntax::{Diagnostic, Format, Parsed, pcs, qdimacs};

/// A way to turn a channel system or a formula into a game.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Construction {
    /// A channel system becomes a reachability game with update fairness. The process player wins
    /// exactly when a final state is reachable.
    PcsUpdate,
    /// The same as the paper prints it, where the process player can also lose messages.
    PcsUpdateAsPrinted,
    /// A channel system becomes a safety game with process fairness. The update player wins
    /// exactly when a final state is reachable.
    PcsProcess,
    /// A QDIMACS formula becomes a plain reachability game. The process player wins exactly when
    /// the formula is true.
    Qbf,
}

/// Reads a channel system or a formula, and builds the program that it becomes.
///
/// ```
/// use tso_games::{Construction, Fairness, reduce};
///
/// let system = "init s0; final s2; s0 -> s1 : !a; s1 -> s2 : ?a";
/// let program = reduce(system, Construction::PcsUpdate).into_result()?;
/// assert_eq!(program.settings().fairness, Fairness::Update);
/// # Ok::<(), tso_games::Diagnostic>(())
/// ```
pub fn reduce(text: &str, construction: Construction) -> Parsed {
    let built = match construction.protocol() {
        Some(protocol) => pcs::parse(text).and_then(|system| {
            let simulation = channel::simulate(&system, protocol).map_err(|error| vec![error])?;
            Ok((simulation.program, system.warnings()))
        }),
        None => formula(text).map_err(|error| vec![error]),
    };
    let format = if construction == Construction::Qbf { Format::Qdimacs } else { Format::Pcs };
    match built {
        Ok((program, diagnostics)) => Parsed { program: Some(program), diagnostics },
        Err(diagnostics) => Parsed { program: None, diagnostics }.or_mismatch(text, format),
    }
}

fn formula(text: &str) -> Result<(crate::program::Program, Vec<Diagnostic>), Diagnostic> {
    let (formula, warnings) = qdimacs::parse(text)?;
    let program = qbf::evaluator(&formula).map_err(|e| Diagnostic::error(0..0, e.to_string()))?;
    Ok((program, warnings))
}

impl Construction {
    fn protocol(self) -> Option<channel::Protocol> {
        match self {
            Self::PcsUpdate => Some(channel::Protocol::UpdateFair { repaired: true }),
            Self::PcsUpdateAsPrinted => Some(channel::Protocol::UpdateFair { repaired: false }),
            Self::PcsProcess => Some(channel::Protocol::ProcessFair),
            Self::Qbf => None,
        }
    }
}
