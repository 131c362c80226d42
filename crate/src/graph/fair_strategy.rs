//! The process player's strategy under process fairness. It needs memory: whose turn it is to run.
//!
//! She takes the processes in a round. While she cannot force a run of the one whose turn it is,
//! she follows a plan for the others, one level down, that keeps it disabled.

use super::{Arena, VertexId};
use crate::{game::Player, program::ProcessId};

/// For each level of a strategy, the index of the first process or goal whose turn it may be.
pub(crate) type Memory = Vec<u32>;

#[derive(Default)]
pub(super) struct FairStrategy {
    /// By configuration, for the process player's vertex.
    actions: Vec<Option<Action>>,
    plans: Vec<Substrategy>,
}

#[derive(Clone, Copy)]
pub(super) enum Action {
    /// Take the edge with this index.
    Take(u32),
    /// Do as the plan with this index says.
    Follow(u32),
}

/// How to win a subgame. Processes stand in rising order.
pub(super) enum Substrategy {
    /// Wherever a process is enabled, it can run without leaving `region`, which is sorted.
    InTurn {
        processes: Vec<ProcessId>,
        region: Vec<VertexId>,
    },
    ByModes(Vec<Mode>),
}

/// What to do while it is the turn of one process.
pub(super) struct Mode {
    process: ProcessId,
    /// Sorted.
    actions: Vec<(VertexId, Action)>,
    plans: Vec<Substrategy>,
}

impl Substrategy {
    pub fn in_turn(processes: Vec<ProcessId>, region: &[VertexId]) -> Self {
        let mut region = region.to_vec();
        region.sort_unstable();
        Self::InTurn { processes, region }
    }

    pub fn by_modes(mut modes: Vec<Mode>) -> Self {
        modes.sort_by_key(|mode| mode.process);
        Self::ByModes(modes)
    }

    /// The edge to take at `v`, when this plan stands at `level`.
    fn edge(&self, arena: &Arena, v: VertexId, memory: &mut Memory, level: usize) -> Option<usize> {
        match self {
            Self::InTurn { processes, region } => {
                let mut waiting = processes.clone();
                (level..level + processes.len()).find_map(|level| {
                    let process =
                        waiting.remove(whose_turn(waiting.iter().copied(), memory, level));
                    let edge = arena.runs(v).position(|(runner, w)| {
                        runner == process && region.binary_search(&w).is_ok()
                    })?;
                    next_turn(memory, level, true);
                    Some(edge)
                })
            }
            Self::ByModes(modes) => {
                let mode = &modes[whose_turn(modes.iter().map(|mode| mode.process), memory, level)];
                match mode.actions[mode.actions.binary_search_by_key(&v, |&(v, _)| v).ok()?].1 {
                    Action::Follow(plan) => {
                        mode.plans[plan as usize].edge(arena, v, memory, level + 1)
                    }
                    Action::Take(edge) => {
                        next_turn(
                            memory,
                            level,
                            arena.runs(v).nth(edge as usize)?.0 == mode.process,
                        );
                        Some(edge as usize)
                    }
                }
            }
        }
    }
}

/// The position among `processes` of the one whose turn it is at `level`, which is then remembered.
fn whose_turn(
    mut processes: impl Iterator<Item = ProcessId> + Clone,
    memory: &mut Memory,
    level: usize,
) -> usize {
    memory.resize(memory.len().max(level + 1), 0);
    let position = processes
        .clone()
        .position(|process| process.index() >= memory[level] as usize)
        .unwrap_or(0);
    memory[level] = processes.nth(position).map_or(0, |process| process.index() as u32);
    position
}

/// A move was chosen at `level`, so the levels below start afresh. If the process ran, its turn is over.
fn next_turn(memory: &mut Memory, level: usize, ran: bool) {
    memory.truncate(level + 1);
    memory[level] += u32::from(ran);
}

impl Mode {
    pub fn new(
        process: ProcessId,
        mut actions: Vec<(VertexId, Action)>,
        plans: Vec<Substrategy>,
    ) -> Self {
        actions.sort_unstable_by_key(|&(v, _)| v);
        Self { process, actions, plans }
    }
}

impl FairStrategy {
    pub fn new(arena: &Arena) -> Self {
        Self { actions: vec![None; arena.size() / 2], plans: Vec::new() }
    }

    /// Adds a plan for `region`, and the moves that lead into it.
    pub fn add(
        &mut self,
        region: &[VertexId],
        plan: Substrategy,
        approach: Vec<(VertexId, Action)>,
    ) {
        let follow = Action::Follow(self.plans.len() as u32);
        self.plans.push(plan);
        let hers = region.iter().filter(|v| v.owner() == Player::Process);
        for (v, action) in hers.map(|&v| (v, follow)).chain(approach) {
            self.actions[v.configuration() as usize] = Some(action);
        }
    }

    /// The index of the edge to take at a vertex of the process player, if this strategy covers it.
    pub fn edge(&self, arena: &Arena, v: VertexId, memory: &mut Memory) -> Option<usize> {
        match (*self.actions.get(v.configuration() as usize)?)? {
            Action::Follow(plan) => self.plans[plan as usize].edge(arena, v, memory, 0),
            Action::Take(edge) => {
                memory.clear();
                Some(edge as usize)
            }
        }
    }
}
