//! The two diagrams of a play, laid out on grids. The page and the exports only draw them.

mod curves;
mod execution;
mod observer;
mod recorder;
mod spacetime;
#[cfg(test)]
mod tests;

use serde::Serialize;

pub(super) use execution::{Execution, Relation};
pub(super) use spacetime::{ArrowKind, Lane, Route, Sign, SpaceTime};

use crate::{
    game::{Machine, Move},
    program::{Program, Settings},
    syntax::Diagnostic,
};
use recorder::Recorder;

/// Both diagrams of one play.
#[derive(Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub(crate) struct Diagrams {
    pub space_time: SpaceTime,
    pub execution: Execution,
}

impl Diagrams {
    /// It fails at an illegal move.
    pub fn of(machine: Machine, moves: &[Move]) -> Result<Self, String> {
        let mut position = machine.start();
        let mut effects = Vec::new();
        for (index, &step) in moves.iter().enumerate() {
            let mut events = Vec::new();
            machine.step(&mut position, step, &mut |event| events.push(event)).map_err(|why| {
                format!("move {} is illegal: {}", index + 1, machine.say_illegal(&position, why))
            })?;
            effects.push(events);
        }
        let (space_time, accesses) = Recorder::record(machine.rules(), &effects);
        Ok(Self { space_time, execution: Execution::of(machine.program, accesses) })
    }
}

/// A way to print a diagram of a play.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum DiagramFormat {
    /// The space-time diagram as a LaTeX document.
    SpacetimeTikz,
    /// The execution graph as a LaTeX document.
    ExecutionTikz,
    /// The execution graph for Graphviz.
    ExecutionDot,
}

impl Diagrams {
    pub fn print(&self, program: &Program, format: DiagramFormat) -> Result<String, String> {
        match format {
            DiagramFormat::SpacetimeTikz => super::tikz::space_time(program, &self.space_time),
            DiagramFormat::ExecutionTikz => super::tikz::execution(program, &self.execution),
            DiagramFormat::ExecutionDot => Ok(super::dot::execution(program, &self.execution)),
        }
    }
}

impl Program {
    /// A diagram of a play, which is read as by [`Self::to_beamer`]. It fails at an illegal move, or
    /// if it is too large for TeX.
    pub fn to_diagram(
        &self,
        settings: Settings,
        play: &str,
        format: DiagramFormat,
    ) -> Result<String, Diagnostic> {
        let (machine, moves) = super::play::read(self, settings, play)?;
        let printed = Diagrams::of(machine, &moves).and_then(|both| both.print(self, format));
        printed.map_err(|cause| Diagnostic::error(0..0, cause))
    }
}
