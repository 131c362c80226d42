//! Steps two writes by hand under each memory model, and looks into the buffers.
//!
//! `cargo run --example step`

use tso_games::{Move, Play, Semantics, parse};

const PROGRAM: &str = "
var data = 0; var flag = 0
process Writer; init a; a -> b : wr(data, 1); b -> c : wr(flag, 1)
process Reader; init a";

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let program = parse(PROGRAM).into_result()?;
    for &semantics in Semantics::ALL {
        println!("{semantics}");
        let mut run = Play::free(&program, semantics)?;
        while let Some(step) = run.moves().into_iter().find(|m| matches!(m, Move::Run { .. })) {
            println!("  {}", run.step(step)?);
        }
        for process in program.process_ids() {
            let buffer = run.buffer(process).into_iter().map(|message| {
                format!("⟨{}, {}⟩", program.variable_name(message.variable), message.value)
            });
            let name = program.process_name(process);
            println!("  {name} is in {} with [{}]", run.state(process), buffer.collect::<String>());
        }
        println!("  {} moves can follow.", run.moves().len());
    }
    Ok(())
}
