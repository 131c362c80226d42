use super::{Picture, Query, Quota};
use crate::{
    Budget, Solution, solve,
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
    let (machine, game) = (solution.machine(), solution.games()[0]);
    let picture = Picture::new(game);
    let all = picture.vertices(machine, game, &Query::All { limit: usize::MAX });
    let layers = picture.layers(game, 2..u32::MAX);
    assert_eq!(layers.len() + 2, picture.summary(machine, game).ranks as usize);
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
    let (machine, game) = (solution.machine(), solution.games()[0]);
    let (picture, start) = (Picture::new(game), game.explorer.arena.start);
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
