use proptest::prelude::*;

use super::*;
use crate::{
    analysis::advice::picture::{Picture, Query, Reason},
    testing::{any_game, program, seeded},
};

proptest! {
    #![proptest_config(seeded(200))]

    /// A rank is one more turn than that of the best, or the worst, successor.
    #[test]
    fn each_vertex_falls_for_the_reason_given(seed: u64, settings in any_game()) {
        let solution = solved(&program(&Shape { processes: 1..=2, ..Shape::SMALL }.text(seed)), settings);
        prop_assume!(solution.proof().is_some());
        prop_assert!(!solution.games().is_empty());
        for game in solution.games().into_iter().filter(|game| !game.explorer.is_coloured()) {
            let vertices = Picture::new(game).vertices(solution.machine(), game, &Query::All { limit: usize::MAX });
            let ranks: FxHashMap<_, _> = vertices.iter().map(|vertex| (vertex.id, vertex.rank)).collect();
            for vertex in &vertices {
                let costs = vertex.edges.iter().map(|edge| ranks[&edge.to].map_or(u32::MAX, |rank| rank + u32::from(!vertex.id.is_step_to(edge.to))));
                match vertex.reason {
                    Reason::Every => prop_assert_eq!(costs.max(), vertex.rank),
                    Reason::Some if solution.verdict().settings.process_fair() => prop_assert!(costs.min() <= vertex.rank),
                    Reason::Some => prop_assert_eq!(costs.min(), vertex.rank),
                    Reason::Target => prop_assert_eq!(vertex.rank, Some(0)),
                    _ => {}
                }
            }
        }
    }

    #[test]
    fn each_region_is_won_by_its_player_and_rests_on_earlier_ones(seed: u64) {
        let program = super::formulas::random_question(seed);
        let solution = solved(&program, program.settings());
        let games = solution.games().into_iter();
        for game in games.filter(|game| game.explorer.is_coloured() && game.explorer.explored() < 2000) {
            let vertices = Picture::new(game).vertices(solution.machine(), game, &Query::All { limit: usize::MAX });
            let winners: FxHashMap<_, _> = vertices.iter().map(|v| (v.id, v.region.as_ref().map(|region| region.winner))).collect();
            for vertex in &vertices {
                let winner = winners[&vertex.id];
                prop_assert_eq!(winner, game.finite_winner(vertex.id));
                let mut leads_in = vertex.edges.iter().map(|edge| winners[&edge.to] == winner && edge.rank <= vertex.rank);
                match vertex.reason {
                    Reason::Every => prop_assert!(leads_in.all(|leads| leads)),
                    Reason::Some => prop_assert!(leads_in.any(|leads| leads)),
                    Reason::Core => prop_assert!(vertex.edges.iter().any(|edge| edge.rank == vertex.rank)),
                    _ => {}
                }
            }
        }
    }

    #[test]
    fn a_play_to_a_vertex_is_real_and_arrives_there(seed: u64, settings in any_game()) {
        let solution = solved(&program(&Shape::SMALL.text(seed)), settings);
        prop_assume!(solution.proof().is_some_and(|proof| !proof.games.is_empty()));
        for (arena, game) in solution.games().into_iter().enumerate() {
            let picture = Picture::new(game);
            for vertex in picture.vertices(solution.machine(), game, &Query::All { limit: 40 }).iter().step_by(7) {
                let Some(moves) = picture.play_to(solution.machine(), game, vertex.id) else {
                    prop_assert!(game.explorer.game.overflowed().contains(&true));
                    continue;
                };
                let at = crate::analysis::advice::Advisor::default().advise(&solution, &moves).unwrap().at;
                prop_assert!(at.iter().any(|visit| (visit.arena, visit.vertex) == (arena, vertex.id)));
            }
        }
    }
}
