//! A test's final states as data, each with a run that ends in it.

use std::collections::BTreeMap;

use serde::Serialize;

use super::{Observation, Unanswered, final_states, way_to};
use crate::{
    analysis::reach::translate,
    budget::{Deadline, Exhausted, Meter},
    game::{Machine, Move},
    model::Event,
    program::{Program, Semantics, source::Request},
    syntax::{
        Diagnostic,
        litmus::{Proposition, Quantifier, Test},
    },
};

/// The final states of a litmus test under one memory model.
#[derive(Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct OutcomeTable {
    /// As the test spells it.
    pub condition: String,
    /// Whether the test claims that every final state meets it.
    pub forall: bool,
    #[cfg_attr(target_arch = "wasm32", tsify(type = r#""Never" | "Sometimes" | "Always""#))]
    #[serde(skip_serializing_if = "Option::is_none")]
    pub observation: Option<String>,
    /// Sorted by value.
    pub states: Vec<FinalState>,
    /// The part of the budget that ran out. Then there is no observation, and no state.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub exhausted: Option<Exhausted>,
}

#[derive(Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct FinalState {
    /// Such as `0:EAX=1; [x]=2;`.
    pub text: String,
    /// The same as pairs of a place and its value.
    pub values: Vec<(String, String)>,
    /// Whether the condition holds in it.
    pub meets: bool,
    /// Of the test's threads, in free stepping. All have ended after it, with empty buffers.
    pub run: Vec<Move>,
}

impl OutcomeTable {
    pub(crate) fn of(
        text: &str,
        semantics: Semantics,
        meter: &mut Meter,
    ) -> Result<Self, Diagnostic> {
        let test = Test::read(text, &Request::under(semantics))?;
        let condition = text[test.condition.span.clone()].to_owned();
        let forall = test.condition.quantifier == Quantifier::Forall;
        let empty =
            Self { condition, forall, observation: None, states: Vec::new(), exhausted: None };
        match with_runs(&test, semantics, meter) {
            Ok(states) => {
                let positive = states.iter().filter(|state| state.meets).count();
                let observation = Some(Observation::of(positive, states.len()).to_string());
                Ok(Self { observation, states, ..empty })
            }
            Err(Unanswered::Exhausted(part)) => Ok(Self { exhausted: Some(part), ..empty }),
            Err(Unanswered::Refused(error)) => Err(error),
        }
    }
}

fn with_runs(
    test: &Test,
    semantics: Semantics,
    meter: &mut Meter,
) -> Result<Vec<FinalState>, Unanswered> {
    let threads = test.program()?;
    let found = final_states(test, semantics, meter)?;
    let mut shown = BTreeMap::new();
    for state in &found {
        let holds = |p: &Proposition| p.holds(&|place| Some(state[place])) == Some(true);
        if holds(&test.condition.filter) {
            shown.insert(test.shown(state), (state, holds(&test.condition.proposition)));
        }
    }
    let mut states = Vec::new();
    for (values, (state, meets)) in shown {
        let (observed, _) = test.program_with_targets(|known| {
            known.iter().zip(state).all(|(known, value)| known.is_none_or(|it| it == *value))
        })?;
        let (machine, run) =
            way_to(&observed, semantics, meter)?.expect("a final state can be reached");
        let run = of_threads(machine, &run, &threads);
        let run = translate(&threads, &run, machine.settings.semantics, semantics, Deadline::NEVER);
        let run = run.expect("the two models reach the same states");
        let text = test.printer()(&values);
        let values = test.shown_names().into_iter().zip(test.shown_values(&values)).collect();
        states.push(FinalState { text, values, meets, run });
    }
    Ok(states)
}

/// `run` without the observer and its flags, which the program of `machine` has beyond `threads`.
fn of_threads(machine: Machine, run: &[Move], threads: &Program) -> Vec<Move> {
    let mut moves = Vec::new();
    let mut keep = |event| match event {
        Event::Moved { process, transition, .. } => {
            let thread = threads.processes.get(process.index());
            if thread.is_some_and(|thread| transition.index() < thread.transitions.len()) {
                moves.push(Move::Run { process, transition });
            }
        }
        Event::Updated { process, message }
            if message.variable.index() < threads.variables.len() =>
        {
            moves.push(Move::update(machine.rules().facts().queue(process, message.variable), 1));
        }
        _ => {}
    };
    let mut position = machine.start();
    for &step in run {
        machine.step(&mut position, step, &mut keep).expect("the run was replayed before");
    }
    moves
}
