//! The searches as methods of the scheduler.

use super::{
    answer::Method,
    backward::Backward,
    buffer::Buffering,
    forward::{Forward, Order},
    products::Products,
    system::System,
    trace::{Ending, Frontier, Trace},
    witness,
};
use crate::{
    analysis::schedule,
    budget::{Deadline, Exhausted, Meter},
    check::invariant::Proof,
    game::Move,
    model::Queues,
};

/// The work between two looks at the budget: about a tenth of a millisecond.
const SLICE: usize = 2048;
/// How many slices the first search gets for one of each other. It decides most programs.
const HANDICAP: usize = 5;
/// How many slices it gets before the search on products begins, whose runs can be longer.
const HEAD_START: usize = 128;

/// The part that a search plays among the others.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role {
    First,
    /// It has the handicap, and going forwards is directed.
    Second,
    /// The same as the first, but on products. The two keep pace with each other.
    Products,
}

/// What a search has decided.
pub(crate) struct Decision {
    pub method: Method,
    /// Absent if no target is reachable.
    pub way: Option<Way>,
    /// If there is no way and the system is [certifying](System::certifying), an invariant.
    pub proof: Option<Proof>,
}

/// A way into a target.
pub(crate) struct Way {
    /// Under the model of the [`System`]. It ends in a target, with empty buffers.
    pub run: Vec<Move>,
    pub(super) trace: Trace,
}

/// One search, which can be advanced in slices.
pub(crate) struct Search<'a> {
    system: &'a System<'a>,
    method: Method,
    role: Role,
    /// Begun on its first turn, which a small program never comes to.
    frontier: Option<Box<dyn Frontier + 'a>>,
    /// The vertices that the meter has been told of.
    counted: usize,
    slices: usize,
    spent: bool,
}

impl<'a> System<'a> {
    /// The searches that the memory model allows, the most promising first.
    pub fn searches(&'a self) -> Vec<Search<'a>> {
        if self.goals.is_empty() {
            return vec![Search::new(self, Method::Static, Role::First)];
        }
        let facts = self.semantics.facts();
        let first = match facts.queues {
            Queues::None => Method::Forward,
            Queues::PerProcess | Queues::PerVariable => Method::Strong { bound: 0 },
        };
        let searches = [
            Some((first, Role::First)),
            Some((Method::Forward, Role::Second)),
            facts.allows.backward.then_some((Method::Backward, Role::Second)),
            self.reductions.products.then_some((first, Role::Products)),
        ];
        searches
            .into_iter()
            .flatten()
            .map(|(method, role)| Search::new(self, method, role))
            .collect()
    }
}

/// Lets `searches` take turns until one of them decides.
pub(crate) fn first_decision<'a>(
    searches: Vec<Search<'a>>,
    meter: &mut Meter,
) -> Result<Decision, Exhausted> {
    let boxed = |search| -> Box<dyn schedule::Method<Finding = Decision> + 'a> { Box::new(search) };
    let mut methods = searches.into_iter().map(boxed).collect();
    schedule::run(&mut methods, meter, |decision, _| Some(decision))
}

impl<'a> Search<'a> {
    pub(super) fn new(system: &'a System, method: Method, role: Role) -> Self {
        Self { system, method, role, frontier: None, counted: 0, slices: 0, spent: false }
    }

    /// Does a slice of work.
    fn work(&mut self) -> Option<Ending> {
        let system = self.system;
        let forward = |buffering| -> Box<dyn Frontier + 'a> {
            match self.role {
                Role::First => Box::new(Forward::new(system, buffering, Order::BREADTH_FIRST)),
                Role::Second => Box::new(Forward::new(system, buffering, Order::directed())),
                Role::Products => Box::new(Products::new(system, buffering)),
            }
        };
        let frontier = match (&mut self.frontier, self.method) {
            (Some(frontier), _) => frontier,
            (_, Method::Static) => return Some(Ending::Closed),
            (none, Method::Forward) => none.insert(forward(Buffering::Exact)),
            (none, Method::Strong { bound }) => none.insert(forward(Buffering::Strong(bound))),
            (none, Method::Backward) => none.insert(Box::new(Backward::new(system))),
        };
        self.slices += 1;
        frontier.advance(SLICE)
    }

    /// A trace that is no run comes from summarised buffers, and the search starts over with finer ones.
    fn replay(&mut self, trace: Trace, deadline: Deadline) -> Result<Option<Way>, Exhausted> {
        if let Some(run) = witness::run(self.system, self.system.semantics, &trace, deadline) {
            return Ok(Some(Way { run, trace }));
        } else if deadline.has_passed() {
            return Err(Exhausted::Time);
        }
        let Method::Strong { bound } = &mut self.method else {
            unreachable!("the {} found a trace that is no run: {trace:?}", self.method);
        };
        *bound += 1;
        self.frontier = None;
        self.counted = 0;
        Ok(None)
    }
}

impl schedule::Method for Search<'_> {
    type Finding = Decision;

    fn advance(&mut self, meter: &mut Meter<'_>) -> Result<Option<Decision>, Exhausted> {
        if self.role == Role::First && self.frontier.is_none() {
            meter.set_stage(self.method.to_string());
        }
        let ending = self.work();
        let vertices = self.frontier.as_ref().map_or(0, |frontier| frontier.vertices());
        let new = vertices - std::mem::replace(&mut self.counted, vertices);
        // A table that doubles stands beside its old self for a moment.
        let within_budget = meter.spend(new, self.bytes().saturating_mul(3));
        let way = match ending {
            Some(Ending::Closed) => Some(None),
            Some(Ending::Trace(trace)) => self.replay(trace, meter.deadline())?.map(Some),
            Some(Ending::GivenUp) => {
                self.spent = true;
                None
            }
            None => None,
        };
        let Some(way) = way else { return within_budget.map(|()| None) };
        let set = match &mut self.frontier {
            _ if way.is_some() || !self.system.is_certifying => None,
            Some(frontier) => Some(frontier.invariant(meter)?),
            None => Some(self.system.all_but(Vec::new())),
        };
        let proof = set.map(|set| Proof { merging: self.system.merging.clone(), set });
        self.spent = true;
        Ok(Some(Decision { method: self.method, way, proof }))
    }

    fn cost(&self) -> usize {
        let slices = match self.role {
            Role::First => self.slices + 1,
            Role::Second => (self.slices + 1).saturating_mul(HANDICAP),
            Role::Products => self.slices + 1 + HEAD_START,
        };
        slices.saturating_mul(SLICE)
    }

    /// Vertices have 32-bit numbers, so a search that has nearly used those up is out of memory too.
    fn bytes(&self) -> usize {
        let held = self.frontier.as_ref().map_or(0, |frontier| frontier.bytes());
        if self.counted > 1 << 31 { usize::MAX } else { held }
    }

    fn is_spent(&self) -> bool {
        self.spent
    }

    fn give_way(&mut self) -> Option<Decision> {
        self.frontier = None;
        self.counted = 0;
        None
    }
}
