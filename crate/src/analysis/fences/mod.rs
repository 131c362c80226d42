//! The fewest fences that make every target unreachable.
//!
//! Each run into a target names the places at which a fence would have stopped it ([`delays`]). The
//! search takes a smallest set of places that meets all runs so far ([`cover`]), and asks state
//! reachability for a run that gets past those, until there is none. No smaller set works, since it
//! would let one of the runs through.

mod answer;
mod apply;
mod cover;
mod delays;
mod places;
#[cfg(test)]
mod tests;

pub use answer::{Fence, Fences, Obstacle};
pub use apply::Fenced;

use super::reach::{System, decide, first_decision};
use crate::{
    budget::{Budget, Exhausted, Meter, Progress},
    game::{Machine, Move},
    program::{Program, Semantics},
    switches::Reductions,
};
use cover::Cover;
use places::{PlaceSet, Places};

/// Finds the fewest fences after writes that make every target of `program` unreachable. A model
/// that reaches the same states as `store` gets the answer for `store`.
///
/// ```
/// use tso_games::{Budget, Semantics};
///
/// let text = "var x = 0; var y = 0
///     process P; init a; a -> b : wr(x, 1); b -> c : rd(y, 0)
///     process Q; init a; a -> b : wr(y, 1); b -> c : rd(x, 0)
///     target P.c & Q.c";
/// let program = tso_games::parse(text).into_result()?;
/// let answer = tso_games::fences(&program, Semantics::Store, Budget::default(), |_| {});
/// assert_eq!(answer.count, Some(2));
/// assert_eq!((answer.fences[1].process.as_str(), answer.fences[1].line), ("Q", 3));
/// assert!(answer.apply(&program)?.text.contains("b_fence -> b : mf"));
/// # Ok::<(), tso_games::Diagnostic>(())
/// ```
pub fn fences(
    program: &Program,
    semantics: Semantics,
    budget: Budget,
    mut on_progress: impl FnMut(&Progress),
) -> Fences {
    let meter = &mut Meter::new(budget, &mut on_progress);
    let semantics = semantics.facts().allows.same_states_as.unwrap_or(semantics);
    let answer = match Places::of(program, semantics) {
        Ok(places) => {
            let mut search =
                Search { places, semantics, runs: Vec::new(), cover: Cover::default() };
            let outcome = search.run(meter);
            Fences::new(&search, outcome)
        }
        Err(reason) => Fences::unknown(semantics, reason),
    };
    Fences { vertices: meter.vertices(), seconds: meter.seconds(), ..answer }
}

struct Search<'a> {
    places: Places<'a>,
    semantics: Semantics,
    /// Runs of the program without fences, one for each demand of `cover`.
    runs: Vec<Vec<Move>>,
    cover: Cover,
}

enum Outcome {
    /// With the text that has these fences, if that was searched too.
    Fewest(PlaceSet, Option<String>),
    /// A run that no fence stops, as moves and as text.
    Hopeless(Vec<Move>, String),
    Unknown(String),
}

impl Search<'_> {
    fn run(&mut self, meter: &mut Meter) -> Result<Outcome, Exhausted> {
        let mut chosen = PlaceSet::new();
        loop {
            let fenced = match self.places.fenced(&chosen) {
                Ok(fenced) => fenced,
                Err(limit) => return Ok(Outcome::Unknown(format!("With fences, {limit}."))),
            };
            let Some(run) = self.run_into_target(&fenced, meter)? else {
                if let Some(why) = self.gets_beyond(&fenced, meter)? {
                    return Ok(Outcome::Unknown(why));
                }
                self.drop_needless_runs(meter);
                return self.confirm(chosen, meter);
            };
            if chosen.is_empty() {
                let strict = decide(self.places.program, Semantics::Sc, Reductions::ALL, meter);
                strict.exhausted.map_or(Ok(()), Err)?;
                if let Some((run, play)) = strict.run.zip(strict.play) {
                    return Ok(Outcome::Hopeless(run, play));
                }
            }
            let machine = Machine::free(self.places.program, self.semantics);
            let run = self.places.without_fences(run);
            let run = delays::fewest(machine, &self.places, &chosen, &run, meter)?;
            let demand = delays::stoppers(machine, &self.places, &chosen, &run);
            if demand.is_empty() {
                let reason =
                    "A run into a target needs a write to wait that has no place in the text.";
                return Ok(Outcome::Unknown(reason.to_owned()));
            }
            self.runs.push(run);
            self.cover.demands.push(demand);
            chosen = self.cover.smallest(&self.places.lines(), meter)?;
            meter.spend(0, 0)?;
        }
    }

    /// The search takes a process that waits at a fence to be nowhere. In code it is between two
    /// statements, where a target on locals can hold. So then the text itself is searched.
    fn confirm(&self, chosen: PlaceSet, meter: &mut Meter) -> Result<Outcome, Exhausted> {
        let source = self.places.source;
        if chosen.is_empty() {
            return Ok(Outcome::Fewest(chosen, Some(source.text.clone())));
        }
        let may_show = source.processes.iter().any(|process| process.shows_fences);
        let Some(Ok((fenced, program))) = may_show.then(|| self.places.put_in(&chosen)) else {
            return Ok(Outcome::Fewest(chosen, None));
        };
        Ok(match apply::still_reached(&program, self.semantics, meter)? {
            None => Outcome::Fewest(chosen, Some(fenced.text)),
            Some(_) => Outcome::Unknown(format!(
                "It takes at least {} after writes. But with those that were found, a target holds \
                 while a process waits at one of them. Say in each target where its processes are, \
                 as in `P.end & P.r == 0`.",
                answer::counted(chosen.len(), "fence")
            )),
        })
    }

    /// If the automata are only a part, and a run with the fences gets beyond it: that, in words.
    fn gets_beyond(
        &self,
        fenced: &Program,
        meter: &mut Meter,
    ) -> Result<Option<String>, Exhausted> {
        let program = self.places.program;
        let Some((cut, why)) = program.cut().zip(program.why_cut()) else { return Ok(None) };
        let run =
            self.run_into_target(&fenced.without_targets().with_targets(&cut.beyond), meter)?;
        let needs = match self.cover.at_least {
            0 => "no fence".to_owned(),
            count => answer::counted(count, "fence") + " after writes",
        };
        Ok(run.map(|_| {
            format!(
                "The part of the code that was unfolded needs {needs}, but a run gets beyond it: {why}."
            )
        }))
    }

    fn run_into_target(
        &self,
        program: &Program,
        meter: &mut Meter,
    ) -> Result<Option<Vec<Move>>, Exhausted> {
        let system = System::new(program, self.semantics, Reductions::ALL);
        let system = system.expect("a model whose writes wait in buffers has searches");
        Ok(first_decision(system.searches(), meter)?.way.map(|way| way.run))
    }

    /// Leaves out each run without which the others still call for as many fences.
    fn drop_needless_runs(&mut self, meter: &mut Meter) {
        for index in (0..self.runs.len()).rev() {
            match self.cover.drop_if_needless(index, meter) {
                Ok(true) => drop(self.runs.remove(index)),
                Ok(false) => {}
                Err(_) => return,
            }
        }
    }
}
