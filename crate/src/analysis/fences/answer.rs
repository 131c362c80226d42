//! What the search for fences answers.

use serde::Serialize;

use super::{
    Outcome, Search,
    places::{PlaceSet, Places},
};
use crate::{
    budget::Exhausted,
    game::{Machine, Move},
    program::{ProcessId, Semantics},
};

/// The fewest fences after writes that make every target unreachable.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Fences {
    /// How many. Absent if no number is enough, or if it is unknown.
    pub count: Option<usize>,
    /// One choice of so many, by process and in the order of the text.
    pub fences: Vec<Fence>,
    /// Whether a target is reachable under `sc`, so that no fence helps.
    pub hopeless: bool,
    /// The memory model of the answer and of its obstacles.
    pub semantics: Semantics,
    /// The answer in one sentence.
    pub summary: String,
    /// Why it holds, or what was tried.
    pub reason: String,
    /// Runs into a target that no fewer fences stop.
    pub obstacles: Vec<Obstacle>,
    /// If it is hopeless, a run into a target under `sc`, in free stepping.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub run: Option<Vec<Move>>,
    /// The same run as text, a move to a line.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub play: Option<String>,
    /// Configurations and patterns stored, over all searches.
    pub vertices: usize,
    /// The time taken.
    pub seconds: f64,
    /// The part of the budget that ran out.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub exhausted: Option<Exhausted>,
    /// A text that was searched and found safe.
    #[serde(skip)]
    pub(super) safe_text: Option<String>,
}

/// A fence after one write statement of one process. If the process next assigns to a local that a
/// target looks at, the fence follows that assignment.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Fence {
    /// The name of the process.
    pub process: String,
    /// Its number.
    pub process_id: ProcessId,
    /// The line on which the statement starts, from 1.
    pub line: usize,
    /// The text of the statement.
    pub after: String,
    #[serde(skip)]
    pub(super) place: usize,
}

/// A run of the program without fences that enters a target.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Obstacle {
    /// In free stepping.
    pub run: Vec<Move>,
    /// The same run as text, a move to a line.
    pub play: String,
    /// It gets past any set of fences that has none of these.
    pub stoppers: Vec<Fence>,
}

impl Places<'_> {
    fn describe(&self, places: &PlaceSet) -> Vec<Fence> {
        let fence = |&index: &usize| {
            let place = &self.all[index];
            Fence {
                process: self.program.processes[place.process].name.clone(),
                process_id: place.process,
                line: self.source.line(&place.statement.span),
                after: self.source.quote(&place.statement.span),
                place: index,
            }
        };
        places.iter().map(fence).collect()
    }
}

pub(super) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

impl Fences {
    pub(super) fn unknown(semantics: Semantics, reason: String) -> Self {
        Self {
            count: None,
            fences: Vec::new(),
            hopeless: false,
            semantics,
            summary: format!("It is unknown how many fences are needed under {semantics}."),
            reason,
            obstacles: Vec::new(),
            run: None,
            play: None,
            vertices: 0,
            seconds: 0.0,
            exhausted: None,
            safe_text: None,
        }
    }

    pub(super) fn new(search: &Search, outcome: Result<Outcome, Exhausted>) -> Self {
        let Search { places, semantics, runs, cover } = search;
        let machine = Machine::free(places.program, *semantics);
        let obstacle = |(run, demand): (&Vec<Move>, _)| Obstacle {
            run: run.clone(),
            play: machine.print_play(run),
            stoppers: places.describe(demand),
        };
        let with_reason = |reason| Self {
            obstacles: runs.iter().zip(&cover.demands).map(obstacle).collect(),
            ..Self::unknown(*semantics, reason)
        };
        match outcome {
            Ok(Outcome::Fewest(chosen, safe_text)) => {
                let (summary, reason) = sentences(search, chosen.len());
                let fences = places.describe(&chosen);
                let count = Some(chosen.len());
                Self { count, fences, summary, safe_text, ..with_reason(reason) }
            }
            Ok(Outcome::Hopeless(run, play)) => Self {
                hopeless: true,
                summary: "No fences help: a target is reachable even under sc.".to_owned(),
                run: Some(run),
                play: Some(play),
                ..with_reason("A fence after every write leaves the runs of sc.".to_owned())
            },
            Ok(Outcome::Unknown(reason)) => with_reason(reason),
            Err(exhausted) => {
                let mut reason = format!("The search ran out of {exhausted}.");
                if cover.at_least > 0 {
                    let fences = counted(cover.at_least, "fence");
                    reason += &format!(
                        " The runs that it found call for at least {fences} after writes."
                    );
                }
                Self { exhausted: Some(exhausted), ..with_reason(reason) }
            }
        }
    }
}

/// The summary and the reason for a count.
fn sentences(Search { places, semantics, runs, .. }: &Search, count: usize) -> (String, String) {
    let program = places.program;
    let has_target = program.has_targets();
    let enough = |verb| {
        format!("{} {verb} every target unreachable under {semantics}.", counted(count, "fence"))
    };
    let none = format!("No fence is needed under {semantics}.");
    match count {
        0 if has_target || program.has_code() => {
            (none, "No target is reachable as it is.".to_owned())
        }
        0 => (none, "The program has no target.".to_owned()),
        1 => (enough("makes"), "Without one, a run enters a target.".to_owned()),
        _ => {
            let runs = counted(runs.len(), "run");
            (
                enough("make"),
                format!(
                    "They are the fewest after writes: any fewer let one of {runs} into a target."
                ),
            )
        }
    }
}
