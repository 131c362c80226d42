//! What the unit tests share.

use fastrand::Rng;
use proptest::{
    strategy::Strategy,
    test_runner::{Config, RngSeed},
};

use crate::{Fairness, Game, Program, Semantics, Settings};

/// The paper's three-process program.
pub const PAPER: &str = "
var x = 0
process P1; init q1; q1 -> q2 : wr(x, 1)
process P2; init q1; q1 -> q2 : wr(x, 2)
process P3; init q1; target qF
q1 -> q2 : skip;     q1 -> q3 : skip
q2 -> q2 : rd(x, 0); q3 -> q3 : rd(x, 0)
q2 -> q2 : rd(x, 2); q3 -> q3 : rd(x, 1)
q2 -> q4 : rd(x, 1); q3 -> q5 : rd(x, 2)
q4 -> q4 : rd(x, 1); q5 -> q5 : rd(x, 2)
q4 -> qF : rd(x, 2); q5 -> qF : rd(x, 1)
";

pub fn program(text: &str) -> Program {
    crate::parse(text).into_result().unwrap_or_else(|error| panic!("{error} in\n{text}"))
}

/// The same cases on every run. `TSO_SEED` and `TSO_CASES` ask for others, or for more.
pub fn seeded(cases: u32) -> Config {
    let number = |name| std::env::var(name).ok().and_then(|text| text.parse::<u32>().ok());
    Config {
        cases: number("TSO_CASES").unwrap_or(cases),
        rng_seed: RngSeed::Fixed(number("TSO_SEED").unwrap_or(2024).into()),
        failure_persistence: None,
        max_shrink_iters: 0,
        ..Config::default()
    }
}

/// One of the paper's games, under any model that has games.
pub fn any_game() -> impl Strategy<Value = Settings> {
    let models = Semantics::ALL.iter().filter(|semantics| semantics.has_games());
    let games = models.flat_map(|&semantics| {
        Settings::games().step_by(2).map(move |game| Settings { semantics, ..game })
    });
    proptest::sample::select(games.collect::<Vec<_>>())
}

/// A random objective over the states of `program`, with any fairness, under any model that has games.
pub fn random_game(program: &Program, rng: &mut Rng) -> Game {
    let objective = match rng.u8(..8) {
        0 => "reach".to_owned(),
        1 => "safety".to_owned(),
        _ => random_formula(program, rng, 2),
    };
    let models: Vec<_> = Semantics::ALL.iter().filter(|semantics| semantics.has_games()).collect();
    Game::new(&objective, *rng.choice(Fairness::ALL).unwrap(), *rng.choice(models).unwrap())
}

fn random_formula(program: &Program, rng: &mut Rng, depth: usize) -> String {
    let condition = |rng: &mut Rng| {
        let process = rng.choice(&program.processes).unwrap();
        let state = format!("{}.{}", process.name, rng.choice(&process.states).unwrap());
        [format!("!{state}"), "target".to_owned()].get(rng.usize(..8)).cloned().unwrap_or(state)
    };
    match rng.usize(if depth == 0 { 3 } else { 0 }..10) {
        sign @ 0..3 => {
            let [left, right] = [(); 2].map(|()| random_formula(program, rng, depth - 1));
            format!("({left} {} {right})", ["&", "|", "->"][sign])
        }
        3 => format!("parity({}, {}, {})", condition(rng), condition(rng), condition(rng)),
        word => format!(
            "{}({})",
            ["inf", "inf", "fin", "fin", "eventually", "never"][word - 4],
            condition(rng)
        ),
    }
}

/// Seeds for a test that also counts what it has seen, chosen as by [`seeded`].
pub fn seeds(cases: u32) -> impl Iterator<Item = u64> {
    let config = seeded(cases);
    let RngSeed::Fixed(seed) = config.rng_seed else { unreachable!("the seed is fixed") };
    (0..u64::from(config.cases)).map(move |case| seed << 32 | case)
}
