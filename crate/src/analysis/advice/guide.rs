//! A proof followed along a real play. This lifts the strategies of finite games to unbounded
//! configurations: the guide tracks the vertex that summarises the real position.

use std::sync::Arc;

use crate::{
    analysis::solve::{Proof, Solved, undisturbed},
    game::{Machine, Move, Player, Position},
    graph::{Cause, Memory, VertexId},
    program::ProcessId,
};

#[derive(Clone)]
pub(super) struct Guide {
    proof: Arc<Proof>,
    /// Absent for a fixed strategy, and for view games, where the position alone tells the vertices.
    vertex: Option<VertexId>,
    memory: Memory,
    /// How much of a fixed strategy's opening has been played.
    played: usize,
}

/// Who wins from a position.
#[derive(Clone, Copy)]
pub(super) struct Claim {
    pub winner: Player,
    /// She can end the play within so many turns.
    pub distance: Option<u32>,
    /// For the loser, higher is further from the end.
    pub rank: u32,
}

impl PartialEq for Guide {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.proof, &other.proof)
            && (self.vertex, &self.memory, self.played)
                == (other.vertex, &other.memory, other.played)
    }
}

fn claim_at(solved: &Solved, v: VertexId) -> Option<Claim> {
    let rank = solved.regions.rank[v];
    Some(Claim {
        winner: solved.winner(v)?,
        distance: (solved.regions.cause[v] == Cause::Forced).then_some(rank),
        rank,
    })
}

impl Guide {
    /// At the position that `proof` starts from.
    pub fn new(proof: Arc<Proof>) -> Self {
        let tracked = proof.games.first().filter(|first| first.process().is_none());
        Self {
            vertex: tracked.map(|solved| solved.explorer.arena.start),
            proof,
            memory: Memory::new(),
            played: 0,
        }
    }

    /// The guide after a legal move at `before`, unless its arena has no such move.
    pub fn after(&self, machine: Machine<'_>, before: &Position, step: Move) -> Option<Self> {
        if let Some(plan) = &self.proof.plan {
            let next = Self { played: plan.played_after(self.played, step), ..self.clone() };
            return plan.allows(machine, before, self.played, step).then_some(next);
        }
        let Some(v) = self.vertex else { return Some(self.clone()) };
        let Solved { explorer, regions } = &self.proof.games[0];
        let mut memory = self.memory.clone();
        let observe = &mut |v, edge| regions.observe(&explorer.arena, v, edge, &mut memory);
        let vertex = explorer.trace_real(v, before, step, observe)?;
        Some(Self { proof: self.proof.clone(), vertex: Some(vertex), memory, played: 0 })
    }

    /// The vertex of each game of the proof. A view game waits while another process is the one that ran.
    pub fn vertices(
        &self,
        position: &Position,
        runner: Option<ProcessId>,
    ) -> Vec<Option<VertexId>> {
        let turn = |solved: &Solved| {
            position.turn.filter(|_| solved.process() == runner).unwrap_or(Player::Process)
        };
        self.proof
            .games
            .iter()
            .map(|solved| {
                self.vertex.or_else(|| solved.explorer.find(&position.configuration, turn(solved)))
            })
            .collect()
    }

    /// Who really wins from `position`, where the play is not over, if the proof shows it.
    pub fn claim(&self, machine: Machine<'_>, position: &Position) -> Option<Claim> {
        if let Some(plan) = &self.proof.plan {
            return Some(Claim { winner: plan.player(), distance: None, rank: 0 });
        }
        if let Some(v) = self.vertex {
            return claim_at(&self.proof.games[0], v);
        }
        if let Some((_, _, claim)) = self.winning_view(machine, position) {
            return Some(claim);
        }
        // The update player wins by never updating if she wins every view game. Her opponent can
        // then play out one process after another, and at last perhaps enter a target.
        let mut rounds = Some(0);
        let mut last_move = 0;
        for process in machine.program.process_ids() {
            let solved = self
                .proof
                .games
                .get(process.index())
                .filter(|solved| solved.process() == Some(process))?;
            let v = solved.explorer.find(&position.configuration, Player::Process)?;
            let claim = claim_at(solved, v).filter(|claim| claim.winner == Player::Update)?;
            rounds = rounds.zip(claim.distance).map(|(rounds, turns)| rounds + turns / 2);
            last_move |= claim.rank % 2;
        }
        let distance = rounds.map(|rounds| {
            2 * rounds + last_move + u32::from(position.turn == Some(Player::Update))
        });
        Some(Claim { winner: Player::Update, distance, rank: distance.unwrap_or(0) })
    }

    /// The view game in which the process player wins soonest.
    fn winning_view(
        &self,
        machine: Machine<'_>,
        position: &Position,
    ) -> Option<(&Solved, VertexId, Claim)> {
        let won = self.proof.games.iter().filter_map(|solved| {
            let v = solved.explorer.find(&position.configuration, position.turn?)?;
            let claim = claim_at(solved, v).filter(|claim| claim.winner == Player::Process)?;
            undisturbed(machine.settings.semantics, position, solved.process()?)
                .then_some((solved, v, claim))
        });
        won.min_by_key(|(_, _, claim)| claim.distance)
    }

    /// The strategy's move, where [`Self::claim`] names the player whose turn it is.
    pub fn winning_move(
        &self,
        machine: Machine<'_>,
        position: &Position,
        waiting: &[ProcessId],
    ) -> Option<Move> {
        if let Some(plan) = &self.proof.plan {
            return plan.next(machine, position, self.played, waiting);
        }
        let (solved, v) = match self.vertex {
            Some(v) => (&self.proof.games[0], v),
            None if position.turn == Some(Player::Update) => return Some(Move::Pass),
            None => self.winning_view(machine, position).map(|(solved, v, _)| (solved, v))?,
        };
        Some(solved.explorer.real_move(v, solved.strategy(v, &mut self.memory.clone())?, position))
    }
}
