//! The finite games whose wins are real, for each model and condition. All others are rejected.

use crate::{
    game::{Bounds, FiniteGame, Machine, Player},
    program::{Instruction, Objective, Process, ProcessId},
};

/// Whether `winner` wins the real game if she wins all these `games`.
pub(super) fn bear_on_the_real_game(
    machine: Machine<'_>,
    winner: Player,
    games: &[&FiniteGame],
) -> bool {
    let views = machine.program.process_ids().map(|process| FiniteGame::View { process });
    let views: Vec<_> = views.collect();
    machine.settings.semantics.has_games()
        && match (winner, games) {
            (Player::Update, [FiniteGame::Weak(bounds)]) => fit(machine, bounds) && is_bare(bounds),
            (Player::Update, [FiniteGame::Stretches(bounds)]) => {
                fit(machine, bounds) && is_bare(bounds) && !bounds.visible_messages
            }
            (Player::Process, [FiniteGame::Backlogs(bounds)]) => {
                fit_backlogs(machine, bounds) && is_bare(bounds)
            }
            (Player::Process, [FiniteGame::Strong(bounds)]) => {
                fit(machine, bounds)
                    && may_be_saturated(machine, &bounds.saturated)
                    && may_rest(machine, &bounds.resting)
            }
            (Player::Process, [game]) => is_plain(machine) && views.contains(game),
            (Player::Process, _) => false,
            (Player::Update, _) => is_plain(machine) && views.iter().eq(games.iter().copied()),
        }
}

/// Eventual fairness speaks of every message, and only the colours of backlogs allow for hidden ones.
fn fit(machine: Machine<'_>, bounds: &Bounds) -> bool {
    fit_backlogs(machine, bounds)
        && !(bounds.visible_messages && machine.settings.fairness.is_eventual())
}

/// The laws speak of every message, so none may be hidden or made up.
fn fit_backlogs(machine: Machine<'_>, bounds: &Bounds) -> bool {
    bounds.prefix.len() == machine.program.processes.len()
        && (!bounds.visible_messages || machine.rules().facts().allows.visible_messages)
        && (!bounds.laws || (!bounds.visible_messages && bounds.saturated.is_empty()))
}

/// Whether it has none of what only a strong game may have.
fn is_bare(bounds: &Bounds) -> bool {
    bounds.saturated.is_empty() && bounds.resting.is_empty() && !bounds.laws
}

/// A play that enters a target is won, however unfair it is to these processes.
fn may_rest(machine: Machine<'_>, processes: &[ProcessId]) -> bool {
    let exists = |p: &ProcessId| p.index() < machine.program.processes.len();
    processes.iter().all(|p| exists(p) && machine.settings.objective == Objective::Reach)
}

/// Neither these processes nor update fairness may ever ask what their buffers hold.
fn may_be_saturated(machine: Machine<'_>, processes: &[ProcessId]) -> bool {
    let unobserved = machine.rules().facts().allows.saturation && !machine.settings.update_fair();
    let deaf =
        |p: &ProcessId| machine.program.processes.get(p.index()).is_some_and(Process::is_deaf);
    processes.is_sorted_by(|a, b| a < b) && processes.iter().all(|p| unobserved && deaf(p))
}

/// The premises of the paper's reduction to view games.
fn is_plain(machine: Machine<'_>) -> bool {
    let Machine { program, settings, .. } = machine;
    let atomic = |p: &Process| {
        let transitions = p.transitions_from(p.initial);
        transitions.iter().any(|t| matches!(t.instruction, Instruction::Atomic { .. }))
    };
    machine.rules().facts().allows.views
        && settings.is_classic()
        && !settings.update_fair()
        && !settings.process_fair()
        && program.joint_targets.is_empty()
        && !program.processes.iter().any(atomic)
}
