//! The strategies that Zielonka's recursion finds. The winner of a region pursues its goals in a
//! round. While she cannot force the one whose turn it is, she follows a plan one level down.

use crate::{
    game::Colouring,
    graph::{Arena, Memory, VertexId},
};

/// What the winner of a vertex does there.
#[derive(Clone, Copy)]
pub(super) enum Action {
    /// She takes the edge with this index, if the vertex is hers.
    Take(u32),
    /// She does as the plan with this index says.
    Follow(u32),
}

/// How to win a region: a mode for each goal.
pub(super) type Modes = Vec<Mode>;

/// What to do until a colour of `goal` is seen.
pub(super) struct Mode {
    pub goal: Vec<u32>,
    /// Sorted by vertex. One of the opponent's is listed only if it belongs to a plan.
    pub actions: Vec<(VertexId, Action)>,
    pub plans: Vec<Modes>,
}

/// A strategy with memory for each player, on the vertices that she wins.
#[derive(Default)]
pub(crate) struct Strategies {
    pub(super) actions: Vec<Option<Action>>,
    pub(super) plans: Vec<Modes>,
}

impl Mode {
    fn action(&self, v: VertexId) -> Option<Action> {
        let index = self.actions.binary_search_by_key(&v, |&(v, _)| v).ok()?;
        Some(self.actions[index].1)
    }
}

impl Strategies {
    /// The index of the edge to take at `v`, if its owner wins it and the recursion decided that.
    pub fn edge(&self, v: VertexId, memory: &Memory) -> Option<usize> {
        let mut action = (*self.actions.get(v.index())?)?;
        let mut plans = &self.plans;
        let mut turns = memory.iter();
        loop {
            match action {
                Action::Take(edge) => return Some(edge as usize),
                Action::Follow(plan) => {
                    let modes = &plans[plan as usize];
                    let mode = &modes[turns.next().map_or(0, |&turn| turn as usize % modes.len())];
                    action = mode.action(v)?;
                    plans = &mode.plans;
                }
            }
        }
    }

    /// Moves the memory of the winner of `v` on, when either player takes its edge with index `edge`.
    pub fn observe(
        &self,
        arena: &Arena,
        colouring: &Colouring,
        v: VertexId,
        edge: usize,
        memory: &mut Memory,
    ) {
        let mut action = self.actions.get(v.index()).copied().flatten();
        let mut plans = &self.plans;
        let mut level = 0;
        while let Some(Action::Follow(plan)) = action {
            let seen = || colouring.along(v.index(), arena.edges(v).start + edge);
            let met = |mode: &Mode| seen().any(|colour| mode.goal.contains(&colour));
            let modes = &plans[plan as usize];
            memory.resize(memory.len().max(level + 1), 0);
            let turn = memory[level] as usize % modes.len();
            let mut round = (turn..modes.len()).chain(0..turn);
            memory[level] = round.find(|&next| !met(&modes[next])).unwrap_or(0) as u32;
            level += 1;
            action = modes[turn].action(v).filter(|_| !met(&modes[turn]));
            plans = &modes[turn].plans;
        }
        memory.truncate(level);
        while memory.pop_if(|turn| *turn == 0).is_some() {}
    }
}
