//! `tso-games reach`: whether some run enters a target.

use std::path::PathBuf;

use serde_json::json;
use tso_games::{Invariant, Reductions, Semantics};

use crate::{
    limits::{Limits, with_progress},
    output::{Status, print, print_json},
    save::{keep_apart, save_certificate},
};

/// Decide whether some run of a program enters a target
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  tso-games reach dekker.rmm
  tso-games reach sb.tso --semantics dual --json
  tso-games reach clh.rmm --certificate proof.json")]
pub struct Args {
    /// A program (.tso, .litmus or .rmm), or `-` for standard input
    file: PathBuf,
    /// The memory model: sc, store, load, dual or pso [default: the program's]
    #[arg(long)]
    semantics: Option<Semantics>,
    /// Print the answer as JSON
    #[arg(long)]
    json: bool,
    /// If no target is reachable, save a proof of that for `tso-games check`
    #[arg(long, value_name = "FILE")]
    certificate: Option<PathBuf>,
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
    EqualStates,
    Products,
    PrivateWrites,
    StaleValues,
    Joins,
}

pub fn run(args: Args) -> Result<Status, Status> {
    keep_apart(&args.file, args.certificate.as_deref())?;
    let source = args.limits.read(&args.file, args.json.then(|| json!({ "reachable": null })))?;
    let program = args.limits.import(&source, args.semantics)?;
    let semantics = args.semantics.unwrap_or(program.settings().semantics);
    let mut reductions = Reductions::ALL;
    reductions.dead_code = !args.without.contains(&Reduction::DeadCode);
    reductions.partial_order = !args.without.contains(&Reduction::PartialOrder);
    reductions.symmetry = !args.without.contains(&Reduction::Symmetry);
    reductions.equal_states = !args.without.contains(&Reduction::EqualStates);
    reductions.products = !args.without.contains(&Reduction::Products);
    reductions.private_writes = !args.without.contains(&Reduction::PrivateWrites);
    reductions.stale_values = !args.without.contains(&Reduction::StaleValues);
    reductions.joins = !args.without.contains(&Reduction::Joins);
    let budget = args.limits.budget();
    let (answer, invariant) = with_progress(|report| match args.certificate {
        Some(_) => tso_games::reach_certified(&program, semantics, reductions, budget, report),
        None => (tso_games::reach(&program, semantics, reductions, budget, report), None),
    });
    if args.json {
        print_json(&answer)?;
    } else {
        print(format!("{}\n{}\n", answer.summary, answer.reason))?;
        if let Some(play) = answer.play.as_ref().filter(|play| !play.is_empty()) {
            print(format!("\n{play}"))?;
        }
    }
    if let Some(path) = &args.certificate {
        save_certificate(path, invariant.as_ref().map(Invariant::to_json))?;
    }
    Ok(if answer.reachable.is_some() { Status::Answered } else { Status::Unknown })
}
