//! Solves one game under every memory model, and checks each certificate.
//!
//! `cargo run --example compare [FILE.tso]`

use tso_games::{Budget, Semantics, parse, solve};

/// Whoever decides the order of the two writes decides whether `P3` ever reads 2.
const PROGRAM: &str = "
objective reach; fairness update
var x = 0
process P1; init a; a -> b : wr(x, 1)
process P2; init a; a -> b : wr(x, 2)
process P3; init a; a -> b : rd(x, 2); target b";

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let text = std::env::args().nth(1).map_or(Ok(PROGRAM.to_owned()), std::fs::read_to_string)?;
    let program = parse(&text).into_result()?;
    let mut game = program.settings();
    for &semantics in Semantics::ALL.iter().filter(|semantics| semantics.has_games()) {
        game.semantics = semantics;
        let solution = solve(&program, game, Budget::default(), |_| {})?;
        println!("{semantics:<6}{}", solution.verdict().summary);
        if let Some(certificate) = solution.certificate() {
            println!("      Its certificate proves: {}.", certificate.check(&program)?);
        }
    }
    Ok(())
}
