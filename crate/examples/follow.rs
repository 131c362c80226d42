//! Lets the winner follow her strategy against an opponent who always takes her last legal move.
//!
//! `cargo run --example follow`

use tso_games::{Budget, Play, Player, Winner, parse, solve};

/// Under update fairness the write must reach memory before the fence, and then `Q` can read it.
const PROGRAM: &str = "
objective reach; fairness update
var x = 0
process P; init a; a -> b : wr(x, 1); b -> c : mf
process Q; init a; a -> b : rd(x, 1); target b";

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let program = parse(PROGRAM).into_result()?;
    let solution = solve(&program, program.settings(), Budget::default(), |_| {})?;
    println!("{}", solution.verdict().summary);

    let mut strategy = solution.strategy();
    let mut play = Play::new(&program, program.settings())?;
    while let Some(best) = strategy.next(play.history())? {
        let hers = Winner::from(play.turn()) == solution.verdict().winner;
        let step = if hers { best } else { play.moves().pop().unwrap_or(best) };
        println!("  {}", play.step(step)?);
    }
    assert_eq!(play.winner(), Some(Player::Process));
    print!("The play as text:\n{play}");
    Ok(())
}
