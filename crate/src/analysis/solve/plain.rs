//! The paper's reduction of a plain game to its view games, and when it holds.

use super::{
    proof::{Record, Solved},
    series::FIRST_SIZE,
    task::{Finding, Task},
};
use crate::{
    analysis::schedule::Method,
    budget::{Exhausted, Meter},
    finite::Explorer,
    game::{FiniteGame, Machine, Player, Position},
    model::Arrival,
    program::{Instruction, ProcessId, Semantics},
};

/// Why view games do not decide a game.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Obstacle {
    Model,
    Fairness,
    Formula,
    JointTarget,
    Atomic,
    StartsInTarget,
}

impl Obstacle {
    pub fn find(machine: Machine<'_>, start: &Position) -> Option<Self> {
        let program = machine.program;
        let c = &start.configuration;
        let atomic = |p: ProcessId| {
            let reachable = program.processes[p].transitions_from(c.states[p]);
            reachable.iter().any(|t| matches!(t.instruction, Instruction::Atomic { .. }))
        };
        if machine.in_target(c) {
            Some(Self::StartsInTarget)
        } else if machine.formula().is_some() {
            Some(Self::Formula)
        } else if !machine.rules().facts().allows.views {
            Some(Self::Model)
        } else if machine.settings.update_fair() || machine.settings.process_fair() {
            Some(Self::Fairness)
        } else if !program.joint_targets.is_empty() {
            Some(Self::JointTarget)
        } else {
            program.process_ids().any(atomic).then_some(Self::Atomic)
        }
    }
}

/// Whether no message of another process can reach `process`, so that a win in its view game is
/// real. The paper's lemma starts from empty buffers, where this always holds.
pub(crate) fn undisturbed(semantics: Semantics, position: &Position, process: ProcessId) -> bool {
    let buffers = &position.configuration.buffers;
    match semantics.facts().arrival {
        Arrival::Memory => buffers
            .iter()
            .enumerate()
            .all(|(p, buffer)| p == process.index() || buffer.messages.is_empty()),
        Arrival::Process | Arrival::Nowhere => {
            buffers[process].messages.iter().all(|message| message.own)
        }
    }
}

/// The paper's theorem: the process player wins if and only if she wins one view game. The games
/// grow in turn, so that a small one that she wins is found beside a large one.
pub(super) struct Views {
    task: Task,
    /// With its explorer, once it has been begun.
    open: Vec<(ProcessId, Option<Explorer>)>,
    solved: Vec<Solved>,
}

impl Views {
    pub fn new(task: &Task) -> Self {
        let open = task.program.process_ids().map(|process| (process, None)).collect();
        Self { task: task.clone(), open, solved: Vec::new() }
    }

    /// Solves the first part of the games that are no longer needed, to be looked at.
    fn sample_the_rest(&mut self, meter: &mut Meter<'_>) {
        let size = self.task.first_size.min(4 * FIRST_SIZE / self.task.program.processes.len());
        for (process, _) in std::mem::take(&mut self.open) {
            let mut explorer = self.task.explorer(&FiniteGame::View { process });
            let explored = explorer.explore(size, meter);
            let Ok(regions) = explored.and_then(|()| explorer.solve(Player::Update, meter)) else {
                break;
            };
            self.solved.push(Solved { explorer, regions });
        }
    }
}

impl Method for Views {
    type Finding = Finding;

    fn advance(&mut self, meter: &mut Meter<'_>) -> Result<Option<Finding>, Exhausted> {
        let explored = |index: &usize| self.open[*index].1.as_ref().map_or(0, Explorer::explored);
        let index = (0..self.open.len()).min_by_key(explored).expect("a view game is open");
        let others = self.bytes() - self.open[index].1.as_ref().map_or(0, Explorer::bytes);
        let (process, slot) = &mut self.open[index];
        let process = *process;
        let explorer =
            slot.get_or_insert_with(|| self.task.explorer(&FiniteGame::View { process }));
        let regions = meter.beside(others, |meter| self.task.grow_and_solve(explorer, meter))?;
        let won = regions.winner[explorer.arena.start] == Player::Process;
        if !won && !explorer.arena.is_complete() {
            return Ok(None);
        }
        let explorer = self.open.remove(index).1.expect("it was just used");
        self.solved.push(Solved { explorer, regions });

        let lost = |game: &Solved| game.winner(game.explorer.arena.start) == Some(Player::Update);
        let winner = if won && undisturbed(self.task.settings.semantics, &self.task.start, process)
        {
            self.sample_the_rest(meter);
            Some(Player::Process)
        } else if self.open.is_empty() {
            self.solved.iter().all(lost).then_some(Player::Update)
        } else {
            return Ok(None);
        };
        self.solved.sort_by_key(Solved::process);
        Ok(Some(Finding::Views(std::mem::take(&mut self.solved), winner)))
    }

    fn cost(&self) -> usize {
        0
    }

    fn bytes(&self) -> usize {
        let open = self.open.iter().filter_map(|(_, explorer)| explorer.as_ref());
        open.chain(self.solved.iter().map(|solved| &solved.explorer)).map(Explorer::bytes).sum()
    }

    fn is_spent(&self) -> bool {
        self.open.is_empty()
    }

    fn give_way(&mut self) -> Option<Finding> {
        let open = self.open.iter_mut().filter_map(|(_, explorer)| explorer.take());
        Some(Finding::Unfinished(open.map(|open| Record::of(&open, None)).collect()))
    }

    fn unfinished(&self) -> Option<Finding> {
        let open = self.open.iter().filter_map(|(_, explorer)| explorer.as_ref());
        let records = self.solved.iter().map(Solved::record);
        Some(Finding::Unfinished(records.chain(open.map(|open| Record::of(open, None))).collect()))
    }
}
