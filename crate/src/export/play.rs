//! A play's text, when nobody says whether it has players.

use crate::{
    game::{Machine, Move},
    program::{Program, Settings},
    syntax::Diagnostic,
};

/// The players take turns if the text lets them, and else it is a run in free stepping.
pub(super) fn read<'a>(
    program: &'a Program,
    settings: Settings,
    play: &str,
) -> Result<(Machine<'a>, Vec<Move>), Diagnostic> {
    let machines = [Machine::free(program, settings.semantics), Machine::game(program, settings)];
    let attempts = machines.map(|machine| (machine, machine.parse_play(play)));
    let (machine, (moves, error)) =
        attempts.into_iter().max_by_key(|(_, (moves, _))| moves.len()).expect("there are two");
    error.map_or(Ok((machine, moves)), Err)
}
