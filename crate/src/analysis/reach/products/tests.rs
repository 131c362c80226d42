//! The search on products, under each choice of guesses, against the rules and the plain search.

use std::{fs, path::Path};

use fastrand::Rng;

use super::super::{
    Method, System,
    search::{Role, Search, first_decision},
    tests::{RACY, global_states, random, searched},
};
use crate::{
    Budget, Program, Reductions, Semantics,
    budget::Meter,
    model::Queues,
    program::{LocalState, StateId, random::Shape},
    testing::{program, seeds},
};

const NO_GUESS: Reductions =
    Reductions { private_writes: false, stale_values: false, joins: false, ..Reductions::ALL };

const CHOICES: [Reductions; 6] = [
    NO_GUESS,
    Reductions { private_writes: true, ..NO_GUESS },
    Reductions { stale_values: true, ..NO_GUESS },
    Reductions { joins: true, ..NO_GUESS },
    Reductions::ALL,
    Reductions { private_writes: true, stale_values: true, joins: true, ..Reductions::NONE },
];

/// Whether one search finds a run, which has then been replayed, and how many vertices it takes.
fn search(
    role: Role,
    program: &Program,
    semantics: Semantics,
    reductions: Reductions,
    vertices: usize,
) -> Option<(bool, usize)> {
    let method = match semantics.facts().queues {
        Queues::None => Method::Forward,
        _ => Method::Strong { bound: 0 },
    };
    let bytes = vertices.saturating_mul(4096);
    let budget = Budget { vertices, time: std::time::Duration::MAX, bytes };
    let meter = &mut Meter::silent(budget);
    let system = System::new(program, semantics, reductions).unwrap();
    let decision = first_decision(vec![Search::new(&system, method, role)], meter).ok()?;
    Some((decision.way.is_some(), meter.vertices()))
}

/// How often the searches have agreed on each answer, and how often only the plain one had one.
#[derive(Debug, Default)]
struct Tally {
    reachable: usize,
    unreachable: usize,
    undecided: usize,
}

impl Tally {
    fn compare(&mut self, program: &Program, semantics: Semantics, vertices: usize) {
        let plain = search(Role::First, program, semantics, Reductions::NONE, vertices);
        let Some((expected, _)) = plain else { return };
        for reductions in CHOICES {
            let found = search(Role::Products, program, semantics, reductions, vertices);
            let Some((found, _)) = found else {
                self.undecided += 1;
                continue;
            };
            assert_eq!(found, expected, "{semantics} {reductions:?}\n{program}");
            *(if found { &mut self.reachable } else { &mut self.unreachable }) += 1;
        }
    }

    /// Each target is a global state that the rules reach, or one that differs from such a state in
    /// one process. Those are the ones that a wrong reduction would lose or add.
    fn compare_targets(&mut self, mut program: Program, rng: &mut Rng) {
        program.processes.iter_mut().for_each(|process| process.targets.clear());
        let semantics = rng.choice(searched().collect::<Vec<_>>()).unwrap();
        let reached = Vec::from_iter(global_states(&program, semantics, 1));
        for change in [false, true].repeat(4) {
            let mut states = rng.choice(&reached).unwrap().clone();
            if change {
                let process = rng.usize(..states.len());
                states[process] =
                    StateId::new(rng.usize(..program.processes[process].states.len()));
            }
            let target = program.process_ids().zip(states);
            program.joint_targets =
                vec![target.map(|(process, state)| LocalState { process, state }).collect()];
            self.compare(&program, semantics, 5000);
        }
    }

    fn assert_both_answers_are_common(&self) {
        assert!(self.reachable.min(self.unreachable) > 100.max(10 * self.undecided), "{self:?}");
    }
}

#[test]
fn products_reach_what_the_plain_search_reaches_in_automata() {
    let mut tally = Tally::default();
    for seed in seeds(150) {
        let loops = seed.is_multiple_of(2);
        let shape = Shape { variables: 2..=4, values: 2..=3, states: 4..=7, loops, ..RACY };
        tally.compare_targets(random(&shape, seed), &mut Rng::with_seed(seed));
    }
    tally.assert_both_answers_are_common();
}

/// Q reads `x` twice, with a write between that forgets it. Its sets differ in one of more members
/// than a signature has bits.
#[test]
fn a_process_can_have_read_each_of_many_values() {
    let edges = |edge: fn(usize) -> String| (1..=70).map(edge).collect::<String>();
    let writes = edges(|v| format!("a -> b : wr(x, {v})\n"));
    let reads = edges(|v| {
        format!("a -> r{v} : rd(x, {v}); r{v} -> s{v} : arw(y, 0, 1); s{v} -> t{v} : rd(x, {v})\n")
    });
    let mut tally = Tally::default();
    for v in 1..=70 {
        for state in ["r", "t"] {
            let text = format!(
                "var x = 0; var y = 0; process P; init a; b -> c : wr(x, 0)\n{writes}
                 process Q; init a\n{reads}target P.c & Q.{state}{v}"
            );
            tally.compare(&program(&text), Semantics::Sc, 5000);
        }
    }
    assert_eq!(tally.reachable, 2 * 70 * CHOICES.len());
}

/// Two copies of a process and another one, which fill cells, publish them and follow links.
fn random_code(rng: &mut Rng) -> String {
    let mut body = |length| {
        let statement = |_| {
            let cell = rng.choice(["x", "x", "y", "a[i]", "a[i]", "a[r]"]).unwrap();
            let value = rng.choice(["0", "1", "2", "i", "r"]).unwrap();
            match rng.u8(..15) {
                0..3 => format!("r = {cell}"),
                3..7 => format!("{cell} = {value}"),
                7 => format!("r = xchg({cell}, {value})"),
                8 => format!("if !cas({cell}, r, {value}) {{ goto start }}"),
                9 => format!("await {cell} != {value}"),
                10 => format!("if {cell} == {value} {{ goto start }}"),
                11..14 => format!("r = xchg(y, {cell})"),
                _ => "fence".to_owned(),
            }
        };
        (0..length).map(statement).collect::<Vec<_>>().join("\n")
    };
    format!(
        "var x = 0, y = 0, a[3] = 0
         process P(i in 1..2) {{ local r = 0\nstart: {} }}
         process Q(i in 0..0) {{ local r = 0\nstart: {} }}",
        body(5),
        body(3),
    )
}

#[test]
fn products_reach_what_the_plain_search_reaches_in_code() {
    let mut tally = Tally::default();
    for seed in seeds(60) {
        let rng = &mut Rng::with_seed(seed);
        tally.compare_targets(program(&random_code(rng)), rng);
    }
    tally.assert_both_answers_are_common();
}

fn algorithm(name: &str, size: usize) -> String {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../tests/conformance/scale");
    let text = fs::read_to_string(folder.join(name).with_extension("tso")).unwrap();
    let (before, after) = text.split_once("const N = ").unwrap();
    format!("{before}const N = {size}{}", after.trim_start_matches(char::is_numeric))
}

#[test]
fn products_find_the_bugs_that_a_lost_or_moved_statement_makes_in_an_algorithm() {
    let names = [
        "anderson",
        "bakery",
        "clh",
        "fast-mutex",
        "filter",
        "hazard-pointers",
        "mcs",
        "ms-queue",
        "ring",
        "rwlock",
        "seqlock",
        "treiber",
    ];
    let mut tally = Tally::default();
    for (seed, name) in seeds(120).zip(names.iter().cycle()) {
        let rng = &mut Rng::with_seed(seed);
        let text = algorithm(name, 2);
        let mut lines: Vec<_> = text.lines().collect();
        let is_simple =
            |&index: &usize| lines[index].starts_with("    ") && !lines[index].contains(['{', '}']);
        let simple: Vec<_> = (0..lines.len()).filter(is_simple).collect();
        let place = *rng.choice(&simple).unwrap();
        if rng.bool() && simple.contains(&(place + 1)) {
            lines.swap(place, place + 1);
        } else {
            lines[place] = "skip";
        }
        let semantics = rng.choice([Semantics::Sc, Semantics::Store, Semantics::Pso]).unwrap();
        tally.compare(&program(&lines.join("\n")), semantics, 20_000);
    }
    tally.assert_both_answers_are_common();
}

#[test]
fn each_reduction_saves_vertices_on_an_algorithm() {
    let vertices = |role, name, size, reductions| {
        let program = program(&algorithm(name, size));
        let found = search(role, &program, Semantics::Store, reductions, usize::MAX);
        let (reachable, vertices) = found.unwrap();
        assert!(!reachable, "{name}");
        vertices
    };
    let all = Reductions::ALL;
    let products = |name, size, reductions| vertices(Role::Products, name, size, reductions);
    let plain = vertices(Role::First, "hazard-pointers", 2, all);
    assert!(10 * products("hazard-pointers", 2, NO_GUESS) < plain);
    let public = Reductions { private_writes: false, ..all };
    assert!(2 * products("filter", 5, all) < products("filter", 5, public));
    let mcs = products("mcs", 4, all);
    assert!(2 * mcs < products("mcs", 4, public));
    assert!(2 * mcs < products("mcs", 4, Reductions { stale_values: false, ..all }));
    assert!(
        products("treiber", 3, all) < products("treiber", 3, Reductions { joins: false, ..all })
    );
}

/// Before its first write reaches memory, P can have any of 2²⁴ buffers.
#[test]
fn a_process_that_can_do_too_much_between_two_writes_is_left_to_the_other_searches() {
    let step = |k| format!("either {{ a[{k}] = 1 }} or {{ a[{k}] = 2 }}\nawait x == 0\n");
    let program = program(&format!(
        "var x = 0, a[24] = 0
         process P {{ {}\n x = 1 }}
         process Q {{ await x == 1\nfor k in 0..23 {{ assert a[k] != 0 }} }}",
        (0..24).map(step).collect::<String>()
    ));
    assert_eq!(
        search(Role::Products, &program, Semantics::Store, Reductions::ALL, usize::MAX),
        None
    );
}
