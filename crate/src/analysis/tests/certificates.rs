use proptest::prelude::*;

use super::*;
use crate::{
    Certificate,
    check::Strategy,
    game::{Bounds, FiniteGame, Step},
    model::Queue,
    program::{ProcessId, TransitionId},
    testing::{PAPER, any_game, program, seeded},
};

fn run(process: usize, transition: usize) -> Step {
    Step::Run { process: ProcessId::new(process), transition: TransitionId::new(transition) }
}

fn with_nodes(game: FiniteGame, nodes: impl IntoIterator<Item = Vec<(Step, u32)>>) -> Strategy {
    let mut strategy = Strategy::new(game);
    nodes.into_iter().for_each(|edges| strategy.add_node(edges));
    strategy
}

fn nodes_of(strategy: &Strategy) -> Vec<Vec<(Step, u32)>> {
    (0..strategy.size()).map(|node| strategy.edges_of(node).to_vec()).collect()
}

/// Why the paper's certificate for a game is rejected once its nodes are damaged.
fn damaged(name: &str, damage: impl FnOnce(&mut Vec<Vec<(Step, u32)>>)) -> String {
    let mut certificate = solved(&program(PAPER), named(name)).certificate().unwrap().clone();
    assert!(certificate.check(&program(PAPER)).is_ok());
    let mut nodes = nodes_of(&certificate.strategies[0]);
    damage(&mut nodes);
    certificate.strategies[0] = with_nodes(certificate.strategies[0].game.clone(), nodes);
    certificate.check(&program(PAPER)).unwrap_err().to_string()
}

/// Why a made-up certificate is rejected.
fn forged(
    text: &str,
    name: &str,
    winner: Player,
    game: FiniteGame,
    nodes: Vec<Vec<(Step, u32)>>,
) -> String {
    let program = program(text);
    let strategies = vec![with_nodes(game, nodes)];
    let certificate = Certificate {
        program: program.without_settings(),
        game: named(name).into(),
        winner,
        strategies,
        plan: None,
        invariant: None,
        coverage: None,
    };
    certificate.check(&program).unwrap_err().to_string()
}

#[track_caller]
fn says(rejection: String, cause: &str) {
    assert!(rejection.contains(cause), "{rejection}");
}

#[test]
fn a_missing_move_is_rejected() {
    says(
        damaged("safety/process/store", |nodes| nodes[0].truncate(2)),
        "node 0 has no answer to a move of the process player",
    );
    says(
        damaged("safety/process/load", |nodes| nodes[0].clear()),
        "node 0 has no move for the process player",
    );
}

#[test]
fn a_wrong_move_is_rejected() {
    says(
        damaged("safety/process/load", |nodes| nodes[0][0].0 = run(2, 6)),
        "node 0 has a move that is not legal",
    );
    says(damaged("safety/process/store", |nodes| nodes[0][0].1 = 0), "leads to another position");
    says(damaged("safety/process/store", |nodes| nodes[0][0].1 = 9999), "does not exist");
    let text = "process P; init a; target bad; a -> a : skip; a -> bad : skip";
    let strong = strong(vec![0]);
    says(
        forged(
            text,
            "safety/none/store",
            Player::Process,
            strong,
            vec![vec![(run(0, 1), 1)], vec![]],
        ),
        "loses the play that ends at node 1",
    );
}

#[test]
fn a_cycle_that_the_opponent_wins_is_rejected() {
    let two = "process P; init q; q -> q : skip\nprocess Q; init q; q -> q : skip";
    let strong = strong(vec![0; 2]);
    let weak = weak(vec![0; 2]);
    let only_p = vec![vec![(run(0, 0), 1)], vec![(Step::Pass, 0)]];
    says(
        forged(two, "safety/process/store", Player::Process, strong.clone(), only_p.clone()),
        "`Q` is enabled and never runs",
    );
    says(
        forged(two, "reach/none/store", Player::Process, strong, only_p),
        "goes on for ever and enters no target",
    );
    for name in ["safety/none/store", "safety/process/store"] {
        let either = vec![vec![(run(0, 0), 1), (run(1, 0), 1)], vec![(Step::Pass, 0)]];
        says(
            forged(two, name, Player::Update, weak.clone(), either),
            "runs for ever, safely and fairly",
        );
    }
}

/// Only a strong game lets her step for ever, so each way to claim it fails for another reason.
#[test]
fn stepping_for_ever_is_rejected() {
    let text = "var x = 0\nprocess P; init a; target c; a -> b : wr(x, 1); b -> c : skip";
    let process = ProcessId::new(0);
    let forge = |game, step| {
        forged(
            text,
            "reach/update/store",
            Player::Update,
            game,
            vec![vec![(run(0, 0), 1)], vec![(step, 1)]],
        )
    };
    let keep = Step::Keep { queue: Queue::whole(process), index: 0 };
    says(forge(strong(vec![0]), keep), "says nothing about the real game");
    says(forge(weak(vec![0]), keep), "not legal");
    says(forge(weak(vec![1]), Step::Update(Queue::whole(process))), "leads to another position");
}

#[test]
fn only_a_buffer_that_nobody_observes_may_be_saturated() {
    let saturated = vec![ProcessId::new(0)];
    let game = FiniteGame::Strong(Bounds { saturated, ..Bounds::new(vec![0]) });
    for (instruction, name) in [
        ("mf", "safety/none/store"),
        ("rd(x, 1)", "safety/none/store"),
        ("skip", "safety/update/store"),
        ("skip", "safety/none/load"),
    ] {
        let text =
            format!("var x = 0\nprocess P; init a; a -> b : {instruction}; c -> c : wr(x, 1)");
        says(
            forged(&text, name, Player::Process, game.clone(), vec![vec![]]),
            "says nothing about the real game",
        );
    }
}

#[test]
fn a_certificate_for_another_program_or_game_is_rejected() {
    let certificate =
        solved(&program(PAPER), named("safety/none/store")).certificate().unwrap().clone();
    says(
        certificate
            .check(&program(&PAPER.replace("wr(x, 2)", "wr(x, 1)")))
            .unwrap_err()
            .to_string(),
        "for another program",
    );
    let fair = Certificate { game: named("safety/process/store").into(), ..certificate };
    says(fair.check(&program(PAPER)).unwrap_err().to_string(), "says nothing about the real game");
    let mut views =
        solved(&program(PAPER), named("reach/none/store")).certificate().unwrap().clone();
    views.strategies.pop();
    says(views.check(&program(PAPER)).unwrap_err().to_string(), "says nothing about the real game");
}

proptest! {
    #![proptest_config(seeded(400))]

    /// Whatever game a strategy is offered for, it never proves the wrong winner.
    #[test]
    fn a_strategy_for_one_game_proves_nothing_false_about_another(seed: u64, from in any_game(), to in any_game()) {
        let program = program(&Shape::SMALL.text(seed));
        let Some(certificate) = solved(&program, from).certificate().cloned() else { return undecided() };
        let Some(real) = winner(&program, to) else { return undecided() };
        prop_assert_ne!(Certificate { game: to.into(), ..certificate }.check(&program), Ok(real.opponent()));
    }
}
