//! Random code, run directly and as its unfolded automata.

mod interpreter;
mod random;

use std::{collections::BTreeSet, hash::Hash};

use proptest::prelude::*;
use rustc_hash::FxHashSet;

use crate::{
    Program, Semantics,
    program::{
        Instruction, ProcessId, StateId, Value,
        source::{Request, Trial},
    },
    syntax::tso,
    testing::seeded,
};
use interpreter::{Memory, Seen, Thread};
pub(crate) use random::Code;

/// The configurations in which both processes are at a label, have ended or have failed.
fn sights<T: Clone + Eq + Hash>(
    start: [T; 2],
    model: Semantics,
    steps: impl Fn(usize, &T, &Memory) -> Vec<(T, Memory)>,
    seen: impl Fn(usize, &T) -> Option<Seen>,
) -> BTreeSet<(Seen, Seen, Memory)> {
    let mut pending = vec![(start, Memory::default())];
    let mut visited = FxHashSet::default();
    let mut sights = BTreeSet::new();
    while let Some((threads, memory)) = pending.pop() {
        if !visited.insert((threads.clone(), memory.clone())) {
            continue;
        }
        pending.extend(memory.updates(model).into_iter().map(|next| (threads.clone(), next)));
        for process in 0..2 {
            for (thread, memory) in steps(process, &threads[process], &memory) {
                let mut threads = threads.clone();
                threads[process] = thread;
                pending.push((threads, memory));
            }
        }
        if let (Some(first), Some(second)) = (seen(0, &threads[0]), seen(1, &threads[1])) {
            sights.insert((first, second, memory));
        }
    }
    sights
}

fn automata_sights(program: &Program, model: Semantics) -> BTreeSet<(Seen, Seen, Memory)> {
    let number = |value: Value| program.values[value].parse::<i64>().unwrap();
    let steps = |process: usize, &state: &StateId, memory: &Memory| {
        let outgoing = program.processes[process].outgoing(state);
        let step = outgoing.filter_map(|(_, transition)| {
            let instruction = transition.instruction;
            let fenced = matches!(instruction, Instruction::Fence | Instruction::Atomic { .. });
            let model = if fenced { Semantics::Sc } else { model };
            let mut next = memory.clone();
            let enabled = (!fenced || memory.is_drained(process))
                && instruction
                    .reads()
                    .is_none_or(|(x, d)| memory.read(process, x.index()) == number(d))
                && instruction
                    .writes()
                    .is_none_or(|(x, d)| next.write(process, x.index(), number(d), model));
            enabled.then_some((transition.to, next))
        });
        step.collect()
    };
    let r = [0, 1].map(|process| program.local_values(ProcessId::new(process), "r").unwrap());
    let seen = |process: usize, &state: &StateId| {
        let automaton = &program.processes[process];
        let point = program.source().unwrap().processes[process].point(state).unwrap();
        if point.fault.is_some() {
            assert!(automaton.is_target(state));
            let mut faults = ["assert", "index", "zero", "range"].into_iter();
            return faults.find(|fault| automaton.states[state].contains(fault)).map(Seen::Failed);
        }
        Some(Seen::At(point.labels.first()?.clone(), r[process][state]))
    };
    sights([StateId::new(0); 2], model, steps, seen)
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn the_automata_do_what_an_interpreter_does(seed: u64, loosely: bool) {
        let code = Code::random(seed);
        let text = code.to_string();
        let watched = ["P0", "P1"].map(|process| (process.to_owned(), "r".to_owned())).into();
        let trial = loosely.then_some(Trial::Loosely);
        let parsed = tso::parse(&text, &Request { watched, trial, ..Request::default() });
        let program = parsed.into_result().unwrap_or_else(|error| panic!("{error} in\n{text}"));
        for model in [Semantics::Sc, Semantics::Store, Semantics::Pso] {
            let direct = sights(
                [0, 1].map(|process| Thread::new(&code.processes[process])),
                model,
                |process, thread, memory| thread.steps(&code, process, memory, model),
                |_, thread| thread.seen(&code),
            );
            let unfolded = automata_sights(&program, model);
            let difference = direct.symmetric_difference(&unfolded).next();
            prop_assert!(difference.is_none(), "{difference:?} under {model} in\n{text}");
        }
    }
}
