use std::collections::BTreeSet;

use proptest::prelude::*;
use rustc_hash::FxHashSet;

use super::{
    search::{Role, Search},
    *,
};
use crate::{
    Budget, Exhausted, Move, Program, Reductions, Semantics,
    budget::Meter,
    check::{Invariant, invariant::Set},
    game::Machine,
    model::{Configuration, Queues},
    program::{LocalState, StateId, random::Shape},
    testing::{PAPER, program, seeded},
};

const STRONG: Method = Method::Strong { bound: 0 };

/// Two variables and few values, so that processes often overtake each other's writes.
pub(super) const RACY: Shape =
    Shape { processes: 2..=3, variables: 2..=2, values: 2..=2, states: 3..=4, ..Shape::SMALL };

/// A random program without targets. In one of three, the last process is a copy of the first.
pub(super) fn random(shape: &Shape, seed: u64) -> Program {
    let mut program = program(&shape.text(seed));
    program.joint_targets.clear();
    program.processes.iter_mut().for_each(|process| process.targets.clear());
    if seed.is_multiple_of(3) {
        *program.processes.last_mut().unwrap() = program.processes[0].clone();
    }
    program
}

/// By the rules alone: the configurations on runs whose buffers stay within `capacity`.
fn configurations(program: &Program, semantics: Semantics, capacity: usize) -> Vec<Configuration> {
    let machine = Machine::free(program, semantics);
    let mut seen = FxHashSet::from_iter([machine.start()]);
    let mut pending = vec![machine.start()];
    while let Some(position) = pending.pop() {
        for step in machine.moves(&position) {
            let mut next = position.clone();
            machine.step(&mut next, step, &mut drop).unwrap();
            let fits = next.configuration.buffers.iter().all(|b| b.messages.len() <= capacity);
            if fits && seen.insert(next.clone()) {
                pending.push(next);
            }
        }
    }
    seen.into_iter().map(|position| position.configuration).collect()
}

pub(super) fn global_states(
    program: &Program,
    semantics: Semantics,
    capacity: usize,
) -> BTreeSet<Vec<StateId>> {
    configurations(program, semantics, capacity).into_iter().map(|c| c.states).collect()
}

/// The models that are searched themselves.
pub(super) fn searched() -> impl Iterator<Item = Semantics> {
    Semantics::ALL.iter().copied().filter(|model| model.facts().allows.same_states_as.is_none())
}

fn methods(semantics: Semantics) -> impl Iterator<Item = Method> {
    let backward = semantics.facts().allows.backward.then_some(Method::Backward);
    [STRONG, Method::Forward].into_iter().chain(backward)
}

/// The program once for each global state, with that as its target. A process may also be left open.
fn with_each_target(program: &Program) -> impl Iterator<Item = Program> {
    let targets = program.process_ids().fold(vec![Vec::new()], |targets, process| {
        let states = (0..program.processes[process].states.len()).map(StateId::new);
        let choices = states.map(|state| Some(LocalState { process, state })).chain([None]);
        let extend =
            |choice| targets.iter().map(move |t| t.iter().copied().chain(choice).collect());
        choices.flat_map(extend).collect()
    });
    targets.into_iter().filter(|target| !target.is_empty()).map(|target| {
        let mut program = program.clone();
        program.joint_targets = vec![target];
        program
    })
}

fn has_target(program: &Program, states: &BTreeSet<Vec<StateId>>) -> bool {
    states.iter().any(|states| program.target_at(|process| states[process]).is_some())
}

/// The answer of one search.
fn alone(
    method: Method,
    semantics: Semantics,
    reductions: Reductions,
    program: &Program,
    vertices: usize,
) -> Reachability {
    let budget = Budget { vertices, time: std::time::Duration::MAX, bytes: 1 << 30 };
    let system = System::new(program, semantics, reductions).unwrap();
    let role = if method == Method::Forward { Role::Second } else { Role::First };
    let search = Search::new(&system, method, role);
    let meter = &mut Meter::silent(budget);
    decide::answer(&system, semantics, first_decision(vec![search], meter), meter.deadline())
}

/// Under `dual`, which also makes every run be replayed under `store` and `load`.
fn by(method: Method, reductions: Reductions, program: &Program, vertices: usize) -> Option<bool> {
    alone(method, Semantics::Dual, reductions, program, vertices).reachable
}

fn answer(text: &str, semantics: Semantics) -> Reachability {
    reach(&program(text), semantics, Reductions::ALL, Budget::default(), |_| {})
}

fn end_of(program: &Program, semantics: Semantics, run: &[Move]) -> Configuration {
    let machine = Machine::free(program, semantics);
    let mut position = machine.start();
    for &step in run {
        machine.step(&mut position, step, &mut drop).unwrap();
    }
    position.configuration
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn the_three_memory_models_reach_the_same_global_states(seed: u64) {
        let shape = Shape { processes: 2..=2, states: 3..=3, loops: false, ..RACY };
        let program = random(&shape, seed);
        // A process takes at most three steps, so under `dual` it needs at most three messages.
        let [store, load, dual] = [(Semantics::Store, 9), (Semantics::Load, 9), (Semantics::Dual, 3)]
            .map(|(semantics, capacity)| {
                let all = configurations(&program, semantics, capacity).into_iter();
                let drained = all.filter(Configuration::buffers_are_empty);
                drained.map(|c| (c.states, c.memory)).collect::<BTreeSet<_>>()
            });
        prop_assert_eq!(&store, &load);
        prop_assert_eq!(&store, &dual);
    }

    #[test]
    fn each_search_agrees_with_the_rules_on_programs_without_loops(seed: u64) {
        let program = random(&Shape { loops: false, states: 3..=5, ..RACY }, seed);
        for semantics in searched() {
            let states = global_states(&program, semantics, usize::MAX);
            for program in with_each_target(&program) {
                for method in methods(semantics) {
                    let found = alone(method, semantics, Reductions::ALL, &program, usize::MAX);
                    let expected = Some(has_target(&program, &states));
                    prop_assert_eq!(found.reachable, expected, "{} {}\n{}", method, semantics, program);
                }
            }
        }
    }

    #[test]
    fn no_search_misses_a_state_of_the_rules_on_programs_with_loops(seed: u64) {
        let program = random(&Shape { processes: 2..=2, ..RACY }, seed);
        for semantics in searched() {
            let states = global_states(&program, semantics, 3);
            for program in with_each_target(&program).filter(|it| has_target(it, &states)) {
                for reductions in [Reductions::ALL, Reductions::NONE] {
                    let found = alone(STRONG, semantics, reductions, &program, usize::MAX);
                    prop_assert_eq!(found.reachable, Some(true), "{}\n{}", semantics, program);
                }
            }
        }
    }

    #[test]
    fn more_queues_reach_more(seed: u64) {
        let program = random(&Shape { loops: seed.is_multiple_of(2), ..RACY }, seed);
        let budget = Budget { vertices: 20_000, time: std::time::Duration::MAX, bytes: 1 << 30 };
        let mut models: Vec<_> = searched().collect();
        models.sort_by_key(|model| model.facts().queues as u8);
        for program in with_each_target(&program).step_by(3) {
            let ask = |&model| reach(&program, model, Reductions::ALL, budget, |_| {}).reachable;
            let answers: Vec<_> = models.iter().filter_map(ask).collect();
            prop_assert!(answers.is_sorted(), "{:?}\n{}", answers, program);
        }
    }

    #[test]
    fn backward_and_forward_search_agree_on_programs_with_loops(seed: u64) {
        let program = random(&RACY, seed);
        let some_states = global_states(&program, Semantics::Store, 2);
        for program in with_each_target(&program) {
            let backward = by(Method::Backward, Reductions::ALL, &program, usize::MAX).unwrap();
            prop_assert!(backward || !has_target(&program, &some_states), "{}", program);
            for method in [STRONG, Method::Forward] {
                let forward = by(method, Reductions::ALL, &program, 500);
                prop_assert_ne!(forward, Some(!backward), "{}\n{}", method, program);
            }
        }
    }

    #[test]
    fn no_reduction_changes_an_answer(seed: u64) {
        let none = Reductions::NONE;
        let program = random(&Shape { loops: seed.is_multiple_of(2), ..RACY }, seed);
        for program in with_each_target(&program).step_by(3) {
            let plain = by(Method::Backward, none, &program, usize::MAX).unwrap();
            for reductions in [
                none,
                Reductions { dead_code: true, ..none },
                Reductions { partial_order: true, ..none },
                Reductions { symmetry: true, ..none },
                Reductions { equal_states: true, ..none },
            ] {
                for method in [STRONG, Method::Backward] {
                    let reduced = by(method, reductions, &program, 500);
                    prop_assert_ne!(reduced, Some(!plain), "{} {:?}\n{}", method, reductions, program);
                }
            }
        }
    }

    #[test]
    fn the_plain_search_counts_the_configurations_of_the_rules(seed: u64) {
        let program = random(&RACY, seed);
        let count = count_configurations(&program, 2, Budget::default());
        prop_assert_eq!(count, Ok(Some(configurations(&program, Semantics::Store, 2).len())));
    }

    #[test]
    fn runs_end_in_a_target_and_twins_end_alike(seed: u64) {
        for program in with_each_target(&random(&RACY, seed)).step_by(5) {
            let semantics = Semantics::ALL[seed as usize % Semantics::ALL.len()];
            let answer = reach(&program, semantics, Reductions::ALL, Budget::default(), |_| {});
            prop_assert_eq!(answer.reachable, Some(answer.run.is_some()));
            let Some(run) = answer.run else { continue };
            let machine = Machine::free(&program, semantics);
            prop_assert!(machine.in_target(&end_of(&program, semantics, &run)));
            let Some(twins) = answer.twins else {
                prop_assert_eq!(semantics.facts().queues, Queues::PerVariable);
                continue;
            };
            let store = end_of(&program, Semantics::Store, &twins.store);
            let load = end_of(&program, Semantics::Load, &twins.load);
            prop_assert!(machine.in_target(&store));
            prop_assert!(store.buffers_are_empty() && load.buffers_are_empty());
            prop_assert_eq!((store.states, store.memory), (load.states, load.memory));
        }
    }
}

proptest! {
    #![proptest_config(seeded(300))]

    /// With so few instructions and several targets, many states are equal or nearly so.
    #[test]
    fn merging_states_changes_no_answer(seed: u64) {
        let shape = Shape { variables: 1..=1, states: 4..=6, extra_transitions: 3..=8, ..RACY };
        let mut text = shape.text(seed);
        for (rare, common) in [("mf", "rd(x, 1)"), ("skip", "rd(x, 1)"), ("wr(x, 0)", "rd(x, 1)")] {
            text = text.replace(rare, common);
        }
        let mut program = program(&text);
        program.processes.iter_mut().for_each(|process| process.targets.clear());
        let mut all: Vec<_> = with_each_target(&program).flat_map(|it| it.joint_targets).collect();
        fastrand::Rng::with_seed(seed).shuffle(&mut all);
        program.joint_targets = all.into_iter().take(1 + seed as usize % 4).collect();
        let ask = |reductions| {
            reach_certified(&program, Semantics::Store, reductions, Budget::default(), |_| {}).0
        };
        let merged = ask(Reductions::ALL);
        prop_assert!(merged.certified);
        prop_assert_eq!(merged.reachable, ask(Reductions { equal_states: false, ..Reductions::ALL }).reachable);
    }
}

#[test]
fn states_merge_only_if_they_complete_the_same_targets() {
    let merged = |targets: &str| {
        let program = program(&format!(
            "var x = 0; process P; init a; a -> b : rd(x, 1); a -> c : rd(x, 0)
             process Q; init a; a -> b : wr(x, 1)\n{targets}"
        ));
        let process = program.process_ids().next().unwrap();
        let merging = bisimulation::merging(&program).unwrap_or_default();
        merging.of(process, StateId::new(2)) == StateId::new(1)
    };
    assert!(merged("target P.b & Q.a; target P.c & Q.a"));
    assert!(!merged("target P.b & Q.a; target P.c & Q.b"));
}

/// Each of `n` processes raises its flag, does `between`, and finds its neighbour's flag down.
fn ring(n: usize, between: &str) -> String {
    let process = |p| {
        let next = (p + 1) % n;
        format!(
            "var x{p} = 0\nprocess P{p}; init a; a -> a : wr(x{p}, 1); a -> b : wr(x{p}, 1)
             b -> c : {between}; c -> d : rd(x{next}, 0)\n"
        )
    };
    let target: Vec<_> = (0..n).map(|p| format!("P{p}.d")).collect();
    format!("{}target {}", (0..n).map(process).collect::<String>(), target.join(" & "))
}

#[test]
fn store_buffering_shows_without_fences_and_not_with_them() {
    for &semantics in Semantics::ALL {
        let buffers = semantics.facts().queues != Queues::None;
        assert_eq!(answer(&ring(3, "skip"), semantics).reachable, Some(buffers));
        assert_eq!(answer(&ring(3, "mf"), semantics).reachable, Some(false));
        assert_eq!(answer(PAPER, semantics).reachable, Some(true));
    }
}

#[test]
fn only_a_queue_for_each_variable_breaks_message_passing_and_that_run_has_no_twins() {
    let text = "var data = 0; var flag = 0
        process P; init a; a -> b : wr(data, 1); b -> c : wr(flag, 1)
        process Q; init a; target c; a -> b : rd(flag, 1); b -> c : rd(data, 0)";
    for &semantics in Semantics::ALL {
        let broken = answer(text, semantics);
        assert_eq!(broken.reachable, Some(semantics.facts().queues == Queues::PerVariable));
        assert!(broken.twins.is_none());
        assert!(answer(PAPER, semantics).twins.is_some());
    }
}

/// P writes `x` and `y` in turn, `n` times, all before its read; Q counts the changes that it sees.
fn counted_writes(n: usize, seen: usize) -> String {
    let chain = |count: usize, op: &str| -> String {
        (0..count).map(|i| format!("q{i} -> q{} : {op}(x, {})\n", i + 1, (i + 1) % 2)).collect()
    };
    format!(
        "var x = 0; var y = 0\nprocess P; init q0\n{}q{n} -> end : rd(y, 0)
         process Q; init a; a -> b : wr(y, 1); b -> q0 : mf\n{}target P.end & Q.q{seen}",
        chain(n, "wr"),
        chain(seen, "rd"),
    )
}

#[test]
fn a_run_is_found_however_long_its_buffers() {
    let program = program(&counted_writes(40, 40));
    for method in [STRONG, Method::Forward, Method::Backward] {
        assert_eq!(by(method, Reductions::ALL, &program, usize::MAX), Some(true), "{method}");
    }
}

#[test]
fn a_trace_that_only_summarised_buffers_allow_raises_the_bound() {
    let program = program(&counted_writes(6, 7));
    let answer = alone(STRONG, Semantics::Store, Reductions::ALL, &program, usize::MAX);
    assert_eq!((answer.reachable, answer.method), (Some(false), Some(Method::Strong { bound: 2 })));
}

#[test]
fn a_process_with_too_many_targets_to_coast_to_takes_single_steps() {
    let chain: String = (0..400).map(|i| format!("q{i} -> q{} : skip\n", i + 1)).collect();
    let targets: String = (1..400).map(|i| format!("target P.q{i} & Q.b\n")).collect();
    for (first, reachable) in [("wr(x, 1)", true), ("arw(x, 0, 2); q0 -> z : wr(x, 1)", false)] {
        let program = program(&format!(
            "var x = 0; process P; init a; a -> q0 : {first}\n{chain}
             process Q; init a; a -> b : rd(x, 1)\n{targets}"
        ));
        assert!(!System::new(&program, Semantics::Store, Reductions::ALL).unwrap().classes[0].lazy);
        assert_eq!(by(STRONG, Reductions::ALL, &program, usize::MAX), Some(reachable));
    }
}

#[test]
fn a_start_in_a_target_is_an_empty_run() {
    assert_eq!(answer("process P; init a; target a", Semantics::Dual).run, Some(Vec::new()));
}

#[test]
fn no_process_is_in_two_states_even_if_it_has_a_copy() {
    let text = "process P; init a; a -> b : skip\nprocess Q; init a; a -> b : skip\n";
    let mut program = program(text);
    let process = program.process_ids().next().unwrap();
    let state = |index| LocalState { process, state: StateId::new(index) };
    program.joint_targets = vec![vec![state(0), state(1)]];
    assert_eq!(by(STRONG, Reductions::ALL, &program, usize::MAX), Some(false));
}

#[test]
fn each_budget_ends_a_search_as_unknown() {
    let program = program(&ring(40, "mf"));
    let default = Budget::default();
    for (budget, exhausted) in [
        (Budget { vertices: 1000, ..default }, Exhausted::Vertices),
        (Budget { bytes: 1 << 20, ..default }, Exhausted::Memory),
        (Budget { time: std::time::Duration::ZERO, ..default }, Exhausted::Time),
    ] {
        let answer = reach(&program, Semantics::Store, Reductions::NONE, budget, |_| {});
        assert_eq!((answer.reachable, answer.exhausted), (None, Some(exhausted)));
    }
}

/// The invariant that one search gives, if it shows that no target is reachable.
fn invariant(method: Method, semantics: Semantics, program: &Program) -> Option<Invariant> {
    let reductions = Reductions { symmetry: method != Method::Forward, ..Reductions::ALL };
    let system = System::certifying(program, semantics, reductions).unwrap();
    let meter = &mut Meter::silent(Budget {
        vertices: 500,
        time: std::time::Duration::MAX,
        bytes: 1 << 30,
    });
    let decision = first_decision(vec![Search::new(&system, method, Role::First)], meter).ok()?;
    Some(Invariant::new(program.without_settings(), false, semantics, decision.proof?))
}

/// Each way to take one configuration or one pattern out of `set`.
fn without_one(set: &Set, processes: usize) -> Vec<Set> {
    let mut sets = Vec::new();
    for index in 0.. {
        let mut smaller = set.clone();
        match &mut smaller {
            Set::Configurations(it) if index * (processes + 1) < it.rows.len() => {
                it.rows.drain(index * (processes + 1)..(index + 1) * (processes + 1));
            }
            Set::Patterns(it) if index < it.excluded.len() => drop(it.excluded.remove(index)),
            _ => break,
        }
        sets.push(smaller);
    }
    sets
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn each_search_gives_an_invariant_that_holds_and_that_proves_nothing_false(seed: u64) {
        let program = random(&Shape { loops: !seed.is_multiple_of(4), ..RACY }, seed);
        let programs: Vec<_> = with_each_target(&program).step_by(3).collect();
        for semantics in searched() {
            let states = global_states(&program, semantics, 1);
            let (reached, others): (Vec<_>, Vec<_>) =
                programs.iter().partition(|program| has_target(program, &states));
            for (program, method) in others.iter().flat_map(|it| methods(semantics).map(move |m| (it, m))) {
                let Some(proof) = invariant(method, semantics, program) else { continue };
                prop_assert_eq!(proof.check(program), Ok(()), "{} {}\n{}", method, semantics, program);
                for other in reached.iter().take(4) {
                    let forged = Invariant::new(other.without_settings(), false, semantics, proof.proof.clone());
                    prop_assert!(forged.check(other).is_err(), "{}", other);
                }
            }
        }
    }

    /// Only the steps of the changed program can show that the invariant is no longer one.
    #[test]
    fn no_invariant_holds_for_a_program_in_which_one_change_lets_a_target_be_reached(seed: u64) {
        let program = random(&Shape { processes: 2..=2, ..RACY }, seed);
        for program in with_each_target(&program).step_by(2) {
            let proofs: Vec<_> = methods(Semantics::Store)
                .filter_map(|method| invariant(method, Semantics::Store, &program))
                .collect();
            for index in (0..program.processes[0].transitions.len()).filter(|_| !proofs.is_empty()) {
                let mut changed = program.clone();
                changed.processes[0].transitions[index].instruction =
                    program.processes[1].transitions[seed as usize % 2].instruction;
                for semantics in searched() {
                    let found = alone(STRONG, semantics, Reductions::ALL, &changed, 500).reachable;
                    for proof in proofs.iter().filter(|_| found == Some(true)) {
                        let forged = Invariant::new(changed.without_settings(), false, semantics, proof.proof.clone());
                        prop_assert!(forged.check(&changed).is_err(), "{}", changed);
                    }
                }
            }
        }
    }
}

#[test]
fn an_invariant_needs_each_of_its_parts() {
    let program = program(&ring(2, "mf"));
    for method in [STRONG, Method::Backward] {
        let proof = invariant(method, Semantics::Store, &program).unwrap();
        assert_eq!(Invariant::from_json(&proof.to_json()).unwrap().check(&program), Ok(()));
        let smaller = without_one(&proof.proof.set, 2);
        assert!(smaller.len() > 5);
        for set in smaller {
            let mut damaged = proof.clone();
            damaged.proof.set = set;
            assert!(damaged.check(&program).is_err());
        }
    }
}

#[test]
fn any_digit_of_a_certificate_can_change_without_a_panic() {
    let program = program(&ring(2, "mf"));
    for method in [STRONG, Method::Backward] {
        let text = invariant(method, Semantics::Store, &program).unwrap().to_json();
        let holds = |(at, _): &(usize, &str)| {
            let damaged = format!("{}77{}", &text[..*at], &text[at + 1..]);
            Invariant::from_json(&damaged).is_ok_and(|proof| proof.check(&program).is_ok())
        };
        let harmless: Vec<_> = text.match_indices(char::is_numeric).filter(holds).collect();
        assert_eq!(harmless, [], "{text}");
    }
}

/// `y` is 1 only while `x` is not 0, however many rounds wait in the buffer. No summary keeps that order.
#[test]
fn what_only_the_backward_search_decides_is_certified_too() {
    let program = program(
        "var x = 0; var y = 0; var z = 0
         process P; init a; a -> b : wr(x, 1); b -> c : wr(y, 1); c -> d : wr(y, 0); d -> e : wr(x, 0)
         e -> a : rd(z, 0)
         process Q; init a; target d; a -> b : arw(x, 0, 2); b -> c : rd(y, 1); c -> d : rd(x, 2)",
    );
    let (answer, proof) =
        reach_certified(&program, Semantics::Load, Reductions::ALL, Budget::default(), |_| {});
    assert_eq!((answer.method, answer.certified), (Some(Method::Backward), true));
    assert!(matches!(proof.unwrap().proof.set, Set::Patterns(_)));
}
