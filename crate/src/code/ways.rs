//! The ways out of a state. Each is one instruction, with the work on registers around it.

use super::{
    form::{Cell, Edge, Kind, Language, NodeId, Pace},
    state::{Access, State},
    step::{Failure, Outcome, Position, Stepper},
};

/// One way out of a state.
pub(crate) enum Way<'a, L: Language> {
    Step {
        access: Access<L::Value>,
        to: State<L::Value>,
        statement: Option<usize>,
    },
    /// It goes on once it is [told](Stepper::answer) what it reads.
    Load(Load<'a, L>),
}

/// An edge that has got as far as a load.
pub(crate) struct Load<'a, L: Language> {
    /// Where the edge starts, after any work on registers.
    start: State<L::Value>,
    pub edge: &'a Edge<L>,
    reads: Vec<(Cell, L::Value)>,
    pub cell: Cell,
}

/// Takes each way as it is found.
type Taker<'t, 'a, L> = &'t mut dyn FnMut(Way<'a, L>) -> Result<(), Failure>;

impl<'a, L: Language> Stepper<'a, L> {
    /// The state in which `process` first rests.
    pub fn start(&mut self, process: usize) -> Result<State<L::Value>, Failure> {
        let valuation = self.system.processes[process].registers.clone();
        self.settle(process, Position { node: 0, valuation }, false)
    }

    /// Hands each way out of `state` to `take`.
    pub fn ways(
        &mut self,
        process: usize,
        state: &State<L::Value>,
        take: Taker<'_, 'a, L>,
    ) -> Result<(), Failure> {
        let at = self.position(process, state);
        let Some(register) = self.unchosen(process, &at) else {
            return self.follow(process, state, &mut Vec::new(), take);
        };
        let statement = self.nodes(process)[at.node].statement;
        for value in self.system.language.choices(process, register) {
            let mut valuation = at.valuation.clone();
            valuation[register] = Some(value);
            let to = self.settle(process, Position { node: at.node, valuation }, false)?;
            take(Way::Step { access: Access::default(), to, statement })?;
        }
        Ok(())
    }

    /// What follows if `load` gives `value`. An `await` may be blocked by it.
    pub fn answer(
        &mut self,
        process: usize,
        load: &Load<'a, L>,
        value: L::Value,
    ) -> Result<Option<Way<'a, L>>, Failure> {
        let reads = [&load.reads, &[(load.cell, value)][..]].concat();
        self.way(process, &load.start, load.edge, reads)
    }

    /// The ways by the edges out of `start`, to which work on registers has led by the nodes `passed`.
    fn follow(
        &mut self,
        process: usize,
        start: &State<L::Value>,
        passed: &mut Vec<NodeId>,
        take: Taker<'_, 'a, L>,
    ) -> Result<(), Failure> {
        let nodes = self.nodes(process);
        let edges = &nodes[start.node].edges;
        let is_forced = L::PACE == Pace::Free
            && passed.is_empty()
            && edges.iter().all(|edge| edge.kind == Kind::Local)
            && self.only_way_on(process, &self.position(process, start))?.is_some();
        passed.push(start.node);
        for edge in edges {
            if edge.kind != Kind::Local {
                self.way(process, start, edge, Vec::new())?.map_or(Ok(()), &mut *take)?;
            } else if let Outcome::Done(at, access) = self.run(process, start, edge, Vec::new())? {
                let to = self.settle(process, at, edge.to <= start.node)?;
                let next = &nodes[to.node];
                let runs_on = L::PACE == Pace::Free
                    && !next.observed
                    && !passed.contains(&to.node)
                    && (is_forced || next.statement == Some(edge.statement));
                if runs_on {
                    self.follow(process, &to, passed, take)?;
                } else {
                    take(Way::Step { access, to, statement: Some(edge.statement) })?;
                }
            }
        }
        passed.pop();
        Ok(())
    }

    fn way(
        &mut self,
        process: usize,
        start: &State<L::Value>,
        edge: &'a Edge<L>,
        reads: Vec<(Cell, L::Value)>,
    ) -> Result<Option<Way<'a, L>>, Failure> {
        Ok(match self.run(process, start, edge, reads)? {
            Outcome::Blocked => None,
            Outcome::Waits(cell, reads) => {
                self.burn(2 + start.values.len() / 2, process, start.node)?;
                Some(Way::Load(Load { start: start.clone(), edge, reads, cell }))
            }
            Outcome::Done(at, access) => {
                let to = self.settle(process, at, false)?;
                Some(Way::Step { access, to, statement: Some(edge.statement) })
            }
        })
    }
}
