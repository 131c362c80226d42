use std::collections::{BTreeSet, VecDeque};

use proptest::{collection::vec, prelude::*};

use super::{
    contents::{ChannelPlace, channel_after},
    *,
};
use crate::{
    Budget, Semantics, Winner,
    game::Machine,
    solve,
    testing::{program, seeded},
};

/// The channel system that runs through these operations to its final state.
fn word(operations: &str) -> String {
    let operations: Vec<_> = operations.split(' ').collect();
    let edges = operations.iter().enumerate().map(|(i, op)| format!("s{i} -> s{} : {op}\n", i + 1));
    format!("init s0\nfinal s{}\n{}", operations.len(), edges.collect::<String>())
}

fn text(source: &str, construction: Construction) -> String {
    reduce(source, construction).into_result().unwrap().to_string()
}

/// The winner of the game, as a user gets it who saves the program and solves the file.
fn winner(source: &str, construction: Construction) -> Winner {
    let program = program(&text(source, construction));
    let budget = Budget { time: std::time::Duration::from_secs(60), ..Budget::default() };
    solve(&program, program.settings(), budget, |_| {}).unwrap().verdict().winner
}

/// Checks both channel games against whether a final state is `reachable`.
fn check_games(system: &str, reachable: bool) {
    let seeker = Winner::Process;
    let avoider = Winner::Update;
    let winners = [Construction::PcsUpdate, Construction::PcsProcess].map(|c| winner(system, c));
    assert_eq!(winners, if reachable { [seeker, avoider] } else { [avoider, seeker] }, "{system}");
}

#[test]
fn only_the_construction_as_printed_loses_a_message() {
    assert_eq!(winner(&word("!a !b ?b"), Construction::PcsUpdateAsPrinted), Winner::Process);
    assert_eq!(winner(&word("!a !b ?b"), Construction::PcsUpdate), Winner::Update);
}

#[test]
fn messages_are_received_once_and_in_order() {
    check_games(&word("!a ?a"), true);
    check_games(&word("!a ?b"), false);
    check_games(&word("!a ?a ?a"), false);
    check_games(&word("!a !b ?b"), false);
    check_games(&word("!a !b ?a ?b"), true);
}

#[test]
fn a_channel_may_grow_without_bound() {
    check_games("init s; final u; s -> s : !a; s -> t : ?a; t -> u : ?a", true);
    check_games("init s; final t; s -> s : !a; s -> s : !b", false);
    // The update-fair game of this one stays unknown: its winner must rotate any number of messages.
    let blocked = "init s; final t; s -> s : !a; s -> t : ?b";
    assert_eq!(winner(blocked, Construction::PcsProcess), Winner::Process);
}

#[test]
fn a_system_may_have_no_edges_or_several_final_states() {
    check_games("init s; final s", true);
    check_games("init s; final t", false);
    check_games("init s; final t u; s -> t : ?a; s -> u : !a", true);
}

#[test]
fn names_may_be_those_of_the_construction() {
    let ours = "init qF; final stuck; qF -> h1_e2 : !bot; h1_e2 -> stuck :";
    check_games(&format!("{ours} ?bot"), true);
    check_games(&format!("{ours} ?⊥"), false);
    check_games(&format!("{ours} ?bot'"), false);
    check_games(&word("!1 ?01"), false);
    check_games(&word("!e2 ?e2"), true);
}

/// Edges between the states 0 to 3, each with an operation such as `!a`.
type Edges = Vec<(usize, usize, String)>;

/// Whether state 3 is reachable from state 0, if a channel of two messages is enough to tell.
fn simulate(edges: &Edges) -> Option<bool> {
    let mut seen = BTreeSet::new();
    let mut pending = vec![(0, VecDeque::new())];
    while let Some((state, channel)) = pending.pop() {
        if channel.len() > 2 || !seen.insert((state, channel.clone())) {
            continue;
        }
        for (_, to, operation) in edges.iter().filter(|edge| edge.0 == state) {
            let mut channel = channel.clone();
            match operation.split_at(1) {
                ("!", message) => channel.push_back(message),
                ("?", message) if channel.pop_front() != Some(message) => continue,
                _ => {}
            }
            pending.push((*to, channel));
        }
        if state == 3 {
            return Some(true);
        }
    }
    let full = |(state, channel): &(usize, VecDeque<_>)| {
        channel.len() == 2 && edges.iter().any(|edge| edge.0 == *state && edge.2.starts_with('!'))
    };
    (!seen.iter().any(full)).then_some(false)
}

/// A path to the final state that tends to send first, and perhaps one more edge anywhere.
fn edges() -> impl Strategy<Value = Edges> {
    let path = ["![ab]|skip", "[!?][ab]", "\\?[ab]"];
    (path, vec((0..3usize, 0..4usize, "[!?][ab]|skip"), 0..=1)).prop_map(|(path, more)| {
        path.into_iter()
            .enumerate()
            .map(|(i, operation)| (i, i + 1, operation))
            .chain(more)
            .collect()
    })
}

/// The truth of a formula whose variable `i` is universal if `universal[i - 1]`.
fn evaluate(universal: &[bool], clauses: &[Vec<i32>], assignment: &[bool]) -> bool {
    let with = |value| evaluate(universal, clauses, &[assignment, &[value]].concat());
    let holds = |&literal: &i32| assignment[literal.unsigned_abs() as usize - 1] == (literal > 0);
    match universal.get(assignment.len()) {
        Some(true) => with(false) && with(true),
        Some(false) => with(false) || with(true),
        None => clauses.iter().all(|clause| clause.iter().any(holds)),
    }
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn both_channel_games_agree_with_direct_simulation(edges in edges()) {
        let reachable = simulate(&edges);
        prop_assume!(reachable.is_some());
        let lines = edges.iter().map(|(from, to, operation)| format!("s{from} -> s{to} : {operation};"));
        check_games(&format!("init s0; final s3; {}", lines.collect::<String>()), reachable == Some(true));
    }
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn the_formula_game_agrees_with_direct_evaluation(
        mut universal in vec(any::<bool>(), 5),
        free in 0..3usize,
        clauses in vec(vec(prop_oneof![1..=5, -5..=-1], 1..5), 0..6),
    ) {
        universal[..free].fill(false);
        let mut text = format!("p cnf 5 {}\n", clauses.len());
        for (index, &universal) in universal.iter().enumerate().skip(free) {
            text += &format!("{} {} 0\n", if universal { 'a' } else { 'e' }, index + 1);
        }
        for clause in &clauses {
            text.extend(clause.iter().chain(&[0]).map(|literal| format!("{literal}\n")));
        }
        let process_wins = winner(&text, Construction::Qbf) == Winner::Process;
        prop_assert_eq!(process_wins, evaluate(&universal, &clauses, &[]), "{}", text);
    }
}

#[test]
fn no_clause_is_true_and_an_empty_clause_is_false() {
    assert_eq!(winner("p cnf 0 0", Construction::Qbf), Winner::Process);
    assert_eq!(winner("p cnf 0 1\n0", Construction::Qbf), Winner::Update);
    assert_eq!(winner("p cnf 1 2\ne 1 0\n1 0\n0", Construction::Qbf), Winner::Update);
}

#[test]
fn the_repair_only_adds_ways_out_of_the_receives() {
    let system = word("!a !b ?b");
    let printed = text(&system, Construction::PcsUpdateAsPrinted);
    let repaired = text(&system, Construction::PcsUpdate);
    assert_eq!(repaired.replace("  h1_e3 -> stuck : rd(x_rd, a)\n", ""), printed);
    assert_ne!(repaired, printed);
}

#[test]
fn a_system_with_more_edges_than_a_program_has_processes_is_refused_at_that_edge() {
    let system = word(&["skip"; 300].join(" "));
    let error = reduce(&system, Construction::PcsProcess).into_result().unwrap_err();
    assert_eq!(error.message, "the program has more than 250 processes, which is the limit");
    assert_eq!(error.line_and_column(&system).0, 2 + 249);
}

/// Where each message is after this play of the construction as printed.
fn places(system: &str, play: &str) -> Vec<ChannelPlace> {
    let construction = Construction::PcsUpdateAsPrinted;
    let program = program(&text(system, construction));
    let (moves, error) = Machine::free(&program, Semantics::Store).parse_play(play);
    assert_eq!(error, None);
    let channel = channel_after(system, construction, &moves).unwrap();
    channel.messages.iter().map(|message| message.place).collect()
}

#[test]
fn a_message_is_followed_from_the_buffer_to_its_end() {
    use ChannelPlace::*;
    let sent = "
        Proc1: s0 -> h1_e1 : wr(x_wr, a); Proc1: h1_e1 -> s1 : wr(y, 1)
        Proc1: s1 -> h1_e2 : wr(x_wr, b); Proc1: h1_e2 -> s2 : wr(y, 1)
        Proc1: s2 -> h1_e3 : skip";
    let rotated = format!(
        "{sent}; update Proc1; Proc2: q1 -> q_a : rd(x_wr, a); Proc2: q_a -> q3 : wr(x_rd, a)
        Proc2: q3 -> q4 : wr(x_wr, bot); update Proc2 2"
    );
    let received = format!("{rotated}; Proc1: h1_e3 -> h2_e3 : rd(x_rd, a)");
    let cleared = format!(
        "{rotated}; Proc2: q4 -> q5 : mf; Proc2: q5 -> q6 : rd(y, 0); update Proc1
        Proc2: q6 -> q7 : rd(y, 1); Proc2: q7 -> q8 : wr(y, 0); update Proc2; Proc2: q8 -> q9 : mf
        Proc2: q9 -> q10 : rd(x_wr, bot); Proc2: q10 -> q11 : wr(x_rd, bot); update Proc2"
    );
    let system = word("!a !b ?a");
    assert_eq!(places(&system, sent), [Buffer, Buffer]);
    assert_eq!(places(&system, &format!("{sent}; update Proc1")), [Memory, Buffer]);
    assert_eq!(places(&system, &format!("{sent}; update Proc1 3")), [Lost, Memory]);
    assert_eq!(places(&system, &rotated), [Rotating, Buffer]);
    assert_eq!(places(&system, &received), [Received, Buffer]);
    assert_eq!(places(&system, &cleared), [Lost, Buffer]);
}
