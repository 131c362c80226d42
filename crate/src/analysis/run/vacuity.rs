//! Why an answer on a formula may be true, and yet not what was meant.

use std::{collections::BTreeSet, sync::Arc};

use super::search::{self, Outcome};
use crate::{
    analysis::solve::playable,
    budget::{Budget, Exhausted, Meter},
    finite::Explorer,
    game::Player,
    graph::VertexId,
    program::{Conditions, Fairness, Formula, Logic, Often, Part, Program, Test, source::END},
    switches::Reductions,
    syntax::Diagnostic,
};

/// Warnings on the formula that `program` asks for: that one of its conditions never holds, or that
/// no run at all is fair and infinite. What the budget does not suffice to tell is left out.
///
/// The place of each is one in [`Game::objective`](crate::Game::objective).
pub fn formula_vacuity(program: &Program, budget: Budget) -> Vec<Diagnostic> {
    let Ok(program) = playable(program, program.settings()) else { return Vec::new() };
    let Some(formula) = program.formula.as_ref().filter(|formula| !formula.parts.is_empty()) else {
        return Vec::new();
    };
    if program.cut().is_some() {
        return Vec::new();
    }
    let meter = &mut Meter::silent(budget);
    let mut warnings = idle_parts(&program, formula, meter);
    let any_fair_run = search::search(&program, Reductions::ALL, meter, &|explorer, meter| {
        search::cycle(explorer, |condition| condition.both_are_fair(), meter)
    });
    if let Ok(Outcome { witness: None, .. }) = any_fair_run {
        let fair = if program.settings().fairness == Fairness::None { "" } else { "fair " };
        let message = format!("no {fair}run goes on for ever, so none meets any formula");
        let help = "for what a run can reach ask `reach`, or let a process that has finished loop on `skip`";
        let whole = 0..program.game.objective().len();
        warnings.insert(0, Diagnostic::warning(whole, message).with_help(help));
    }
    warnings
}

/// A warning for the first part on each condition that never holds.
fn idle_parts(program: &Arc<Program>, formula: &Formula, meter: &mut Meter<'_>) -> Vec<Diagnostic> {
    let suspects = || formula.parts.iter().filter(|part| !may_be_idle(program, formula, part));
    let has_states = |part: &&Part| {
        let possible = |test: &Test| match test {
            Test::In { states, .. } if states.is_empty() => Logic::constant(false),
            _ => Logic::atom(()),
        };
        !formula.conditions[part.condition].substitute(&mut &possible).is_constant(false)
    };
    let wanted = suspects().filter(has_states).fold(0, |set, part| set | 1 << part.condition);
    let outcome = search::search(program, Reductions::ALL, meter, &|explorer, meter| {
        Ok((seen(explorer, formula, wanted, meter)? == wanted).then_some(()))
    });
    let held = match outcome {
        Ok(Outcome { explorer, witness: None }) => {
            seen(&explorer, formula, wanted, meter).unwrap_or(wanted)
        }
        _ => wanted,
    };
    let mut warnings = Vec::new();
    let mut named = BTreeSet::new();
    for part in suspects() {
        if held >> part.condition & 1 == 0 && named.insert(part.condition_text()) {
            let message = format!(
                "`{}` never holds, so {} run meets `{}`",
                part.condition_text(),
                if part.is_positive() { "no" } else { "every" },
                part.text
            );
            warnings.push(Diagnostic::warning(part.span.clone(), message));
        }
    }
    warnings
}

/// Whether it is no surprise if the part's condition never holds. That is the hope of `never`, and
/// `fin(P.end)` only excuses a process that has finished. A missing target has its own warning.
fn may_be_idle(program: &Program, formula: &Formula, part: &Part) -> bool {
    let condition = &formula.conditions[part.condition];
    let goes_on = |test: &Test| match test {
        Test::In { states, .. } if states.is_empty() => !part.condition_text().ends_with(END),
        Test::In { process, states } => {
            states.iter().any(|&q| program.processes[*process].outgoing(q).next().is_some())
        }
        Test::Target => true,
    };
    match part.often {
        Often::Never => true,
        Often::Fin if !condition.holds(&goes_on) => true,
        _ => *condition == Logic::atom(Test::Target) && !program.has_targets(),
    }
}

/// Those of the `wanted` conditions that hold somewhere in the arena.
fn seen(
    explorer: &Explorer,
    formula: &Formula,
    wanted: Conditions,
    meter: &mut Meter<'_>,
) -> Result<Conditions, Exhausted> {
    let program = explorer.game.machine().program;
    let mut seen = 0;
    for configuration in 0..(explorer.arena.size() / 2) as u32 {
        if seen == wanted {
            break;
        }
        meter.tick()?;
        let (position, _) = explorer.position(VertexId::of(configuration, Player::Process));
        seen |= formula.holding(wanted & !seen, program, |p| position.configuration.states[p]);
    }
    Ok(seen)
}
