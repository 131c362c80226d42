//! The three searches take turns under one budget, until one of them decides.

use super::{
    answer::Method,
    backward::Backward,
    buffer::Buffering,
    forward::{Forward, Order},
    search::{Finding, Search},
    system::System,
    witness,
};
use crate::{
    budget::{Exhausted, Meter},
    game::Move,
};

/// The work between two looks at the budget: about a tenth of a millisecond.
const SLICE: usize = 2048;

/// The slices in each turn of a search. strong(k) decides most programs, so it gets the most.
fn share(method: Method) -> usize {
    if matches!(method, Method::Strong { .. }) { 5 } else { 1 }
}

/// Who decided, and a run under `store` if there is one.
pub(super) struct Decision {
    pub method: Method,
    pub run: Option<Vec<Move>>,
}

struct Lane<'a> {
    method: Method,
    /// Begun on its first turn, which a small program never comes to.
    search: Option<Box<dyn Search + 'a>>,
    /// The vertices that the meter has been told of.
    counted: usize,
}

impl<'a> Lane<'a> {
    fn new(method: Method) -> Self {
        Self { method, search: None, counted: 0 }
    }

    /// Does a slice of work, and gives also the number of vertices that it added.
    fn advance(&mut self, system: &'a System) -> (Option<Finding>, usize) {
        let search = self.search.get_or_insert_with(|| match self.method {
            Method::Forward => Box::new(Forward::new(system, Buffering::Exact, Order::directed())),
            Method::Strong { bound } => {
                Box::new(Forward::new(system, Buffering::Strong(bound), Order::BREADTH_FIRST))
            }
            Method::Backward => Box::new(Backward::new(system)),
            Method::Static => unreachable!("static analysis is no search"),
        });
        let finding = search.advance(SLICE);
        let counted = std::mem::replace(&mut self.counted, search.vertices());
        (finding, self.counted - counted)
    }

    /// Vertices have 32-bit numbers, so a search that has nearly used those up is out of memory too.
    fn bytes(&self) -> usize {
        let held = self.search.as_ref().map_or(0, |search| search.bytes());
        if self.counted > 1 << 31 { usize::MAX } else { held }
    }
}

/// What the searches may hold before the next look at the budget. One of them runs until then, and
/// a table that doubles stands beside its old self for a moment.
fn peak_bytes(lanes: &[Lane]) -> usize {
    let largest = lanes.iter().map(Lane::bytes).max().unwrap_or(0);
    lanes.iter().map(Lane::bytes).fold(largest.saturating_mul(2), usize::saturating_add)
}

/// Runs the searches of `methods` in turn. When memory is full the largest gives up, and the others
/// go on.
pub(super) fn race(
    system: &System,
    methods: &[Method],
    meter: &mut Meter,
) -> Result<Decision, Exhausted> {
    if system.goals.is_empty() {
        return Ok(Decision { method: Method::Static, run: None });
    }
    let mut lanes: Vec<_> = methods.iter().copied().map(Lane::new).collect();
    let (mut turn, mut slices) = (0, 0);
    meter.set_stage(stage(&lanes));
    loop {
        let (finding, vertices) = lanes[turn].advance(system);
        let (method, spent) = (lanes[turn].method, meter.spend(vertices, peak_bytes(&lanes)));
        match finding {
            Some(Finding::Closed) => return Ok(Decision { method, run: None }),
            Some(Finding::Trace(trace)) => {
                if let Some(run) = witness::store_run(system.program, &system.alive, &trace) {
                    return Ok(Decision { method, run: Some(run) });
                }
                let Method::Strong { bound } = method else {
                    unreachable!("the {method} found a trace that is no run: {trace:?}");
                };
                lanes[turn] = Lane::new(Method::Strong { bound: bound + 1 });
                meter.set_stage(stage(&lanes));
            }
            None => {}
        }
        match spent {
            Err(Exhausted::Memory) if lanes.len() > 1 => {
                let largest = (0..lanes.len()).max_by_key(|&lane| lanes[lane].bytes());
                lanes.remove(largest.unwrap_or(turn));
                meter.set_stage(stage(&lanes));
                (turn, slices) = (0, 0);
            }
            Err(exhausted) => return Err(exhausted),
            Ok(()) if slices + 1 < share(method) => slices += 1,
            Ok(()) => (turn, slices) = ((turn + 1) % lanes.len(), 0),
        }
    }
}

fn stage(lanes: &[Lane]) -> String {
    lanes.iter().map(|lane| lane.method.to_string()).collect::<Vec<_>>().join(", ")
}
