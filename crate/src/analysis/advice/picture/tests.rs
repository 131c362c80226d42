use super::{Picture, Query, Quota};
use crate::{
    Budget, Player, Solution,
    analysis::advice::Advisor,
    solve,
    testing::{PAPER, program},
};

fn solved(text: &str) -> Solution {
    let program = program(text);
    solve(&program, program.settings(), Budget::default(), |_| {}).unwrap()
}

fn fair_paper() -> Solution {
    solved(&format!("objective safety; fairness process{PAPER}"))
}

#[test]
fn layers_count_the_vertices_of_each_rank_by_reason() {
    let solution = fair_paper();
    let machine = solution.machine();
    let game = solution.games()[0];
    let picture = Picture::new(game);
    let all = picture.vertices(machine, game, &Query::All { limit: usize::MAX });
    let layers = picture.layers(game, 2..u32::MAX);
    assert_eq!(layers.len() + 2, picture.summary(machine, game).ranks as usize);
    assert!(layers.iter().any(|layer| layer.vertices > 0));
    for layer in layers {
        let here = || all.iter().filter(|v| v.rank == Some(layer.rank));
        let so_far = all.iter().filter(|v| v.rank.is_some_and(|rank| rank <= layer.rank));
        assert_eq!((layer.vertices, layer.attracted), (here().count(), so_far.count()));
        for v in here() {
            let alike = layer.falls.iter().filter(|fall| fall.reason == v.reason);
            let counted: usize = alike.map(|fall| fall.vertices).sum();
            assert_eq!(counted, here().filter(|w| w.reason == v.reason).count());
        }
    }
}

#[test]
fn a_neighbourhood_holds_the_given_vertices_and_fills_each_quota() {
    let solution = fair_paper();
    let machine = solution.machine();
    let game = solution.games()[0];
    let picture = Picture::new(game);
    let start = game.explorer.arena.start;
    let quotas = [(Some(0), 1), (Some(3), 4), (Some(4), 0), (None, 5), (Some(999), 2)];
    let quotas = quotas.map(|(rank, limit)| Quota { rank, limit }).into();
    let found = picture.vertices(machine, game, &Query::Near { vertices: vec![start], quotas });
    let count = |rank| found.iter().filter(|v| v.rank == rank).count();
    assert_eq!((found[0].id, found.len()), (start, 11));
    assert_eq!([Some(0), Some(3), None].map(count), [1, 4, 5]);
}

#[test]
fn thousands_of_ranks_share_a_few_bars() {
    let chain: Vec<_> = (0..1500).map(|i| format!("q{i} -> q{} : skip", i + 1)).collect();
    let solution = solved(&format!("process P; init q0; target q1500\n{}", chain.join("\n")));
    let game = solution.games()[0];
    let summary = Picture::new(game).summary(solution.machine(), game);
    let inside: usize = summary.profile.iter().map(|bar| bar.process + bar.update).sum();
    assert_eq!((summary.ranks, summary.profile.len()), (3000, 120));
    assert_eq!(inside + summary.outside, summary.vertices);
}

#[test]
fn a_play_past_the_copies_in_a_strong_tail_arrives_at_its_vertex() {
    let solution = solved(
        "var x = 0; var y = 0
        process P0; init q0
        q0 -> q1 : wr(y, 2); q1 -> q2 : wr(y, 2); q2 -> q0 : skip; q2 -> q2 : wr(x, 0)
        process P1; init q0
        q0 -> q1 : mf; q0 -> q2 : mf; q1 -> q1 : mf; q1 -> q2 : arw(x, 2, 2)
        q2 -> q2 : arw(x, 0, 2); q2 -> q3 : wr(x, 2); q3 -> q0 : wr(x, 2); q3 -> q3 : arw(x, 2, 2)
        target P0.q1 & P1.q3",
    );
    let machine = solution.machine();
    let game = solution.games()[0];
    let picture = Picture::new(game);
    let mut advisor = Advisor::default();
    assert!(game.explorer.game.overflowed().contains(&true));
    let mut arrived = 0;
    for &v in picture.order.iter().take(250) {
        if let Some(moves) = picture.play_to(machine, game, v) {
            assert_eq!(advisor.advise(&solution, &moves).unwrap().at[0].vertex, v);
            arrived += 1;
        }
    }
    assert!(arrived > 0);
}

#[test]
fn a_region_names_what_its_winner_keeps_the_play_from() {
    let solution = solved(
        "objective inf(P.b); fairness process; var x = 0
        process P; init a; a -> a : rd(x, 0); a -> b : rd(x, 1); b -> a : skip
        process Q; init a; a -> a : wr(x, 1); a -> a : wr(x, 0)",
    );
    let machine = solution.machine();
    let game = solution.games()[0];
    let start = &Picture::new(game).vertices(machine, game, &Query::All { limit: 1 })[0];
    let region = start.region.as_ref().unwrap();
    assert_eq!((region.winner, region.ends), (Player::Update, false));

    let layers = Picture::new(game).layers(game, 0..u32::MAX);
    let regions: Vec<_> = layers.iter().filter_map(|layer| layer.region.as_ref()).collect();
    assert_eq!(regions.len(), layers.len());
    assert!(regions.is_sorted_by_key(|region| region.number));
    assert!(regions.iter().any(|region| region.without == ["`P.b`"]));
}
