//! What the unit tests share.

use proptest::{
    strategy::Strategy,
    test_runner::{Config, RngSeed},
};

use crate::{Program, Semantics, Settings};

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
