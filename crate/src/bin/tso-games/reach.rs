//! `tso-games reach`: whether some run enters a target.

use std::path::PathBuf;

use serde_json::json;
use tso_games::{Reductions, Semantics};

use crate::{
    input::Source,
    limits::{Limits, with_progress},
    output::{Status, print, print_json},
};

/// Decide whether some run of a program enters a target
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  tso-games reach dekker.rmm
  tso-games reach sb.tso --semantics dual --json")]
pub struct Args {
    /// A program (.tso, .litmus or .rmm), or `-` for standard input
    file: PathBuf,
    /// The memory model: sc, store, load, dual or pso [default: the program's]
    #[arg(long)]
    semantics: Option<Semantics>,
    /// Print the answer as JSON
    #[arg(long)]
    json: bool,
    /// Switch reductions off, which changes only the time that an answer takes
    #[arg(long, value_name = "REDUCTIONS", value_delimiter = ',')]
    without: Vec<Reduction>,
    #[command(flatten)]
    limits: Limits,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Reduction {
    DeadCode,
    PartialOrder,
    Symmetry,
}

pub fn run(args: Args) -> Result<Status, Status> {
    let unknown = args.json.then(|| json!({ "reachable": null, "exhausted": "time" }));
    let program = args.limits.import(&Source::read(&args.file)?, args.semantics, unknown)?;
    let semantics = args.semantics.unwrap_or(program.settings().semantics);
    let mut reductions = Reductions::ALL;
    reductions.dead_code = !args.without.contains(&Reduction::DeadCode);
    reductions.partial_order = !args.without.contains(&Reduction::PartialOrder);
    reductions.symmetry = !args.without.contains(&Reduction::Symmetry);
    let answer = with_progress(|report| {
        tso_games::reach(&program, semantics, reductions, args.limits.budget(), report)
    });
    if args.json {
        print_json(&answer)?;
    } else {
        print(format!("{}\n{}\n", answer.summary, answer.reason))?;
        if let Some(play) = answer.play.as_ref().filter(|play| !play.is_empty()) {
            print(format!("\n{play}"))?;
        }
    }
    Ok(if answer.reachable.is_some() { Status::Answered } else { Status::Unknown })
}
