//! `tso-games run`: whether a fair run meets the objective.

use std::path::PathBuf;

use serde_json::json;

use crate::{
    limits::{Limits, with_progress},
    output::{Status, print, print_json},
    save::{keep_apart, save_certificate},
    solve::Game,
};

/// Decide whether some infinite run is fair and meets an objective
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  tso-games run spin.tso --objective true --fairness eventual+process
  tso-games run lock.tso --objective 'inf(P1.wait) & fin(P1.cs)' --fairness eventual+process")]
pub struct Args {
    /// A .tso, .litmus or .rmm file, or - for standard input
    file: PathBuf,
    #[command(flatten)]
    game: Game,
    /// Print the answer as JSON
    #[arg(long)]
    json: bool,
    /// If there is no such run, save a proof of that for `tso-games check`
    #[arg(long, value_name = "FILE")]
    certificate: Option<PathBuf>,
    #[command(flatten)]
    limits: Limits,
}

pub fn run(args: Args) -> Result<Status, Status> {
    keep_apart(&args.file, args.certificate.as_deref())?;
    let unknown = json!({ "exists": null, "certified": false });
    let source = args.limits.read(&args.file, args.json.then_some(unknown))?;
    let program = args.game.program(&source, &args.limits)?;
    let reductions = args.game.reductions();
    let answer = with_progress(|report| {
        tso_games::fair_run(&program, program.game(), reductions, args.limits.budget(), report)
    });
    let answer = answer.map_err(|error| args.game.refuse(&source, error))?;
    if args.json {
        print_json(&answer)?;
    } else {
        print(format!("{}\n{}\n", answer.summary, answer.reason))?;
        for sentence in answer.caveat.iter().chain(&answer.deadlock_summary) {
            print(format!("{sentence}\n"))?;
        }
        if let Some(play) = answer.play.as_ref().filter(|play| !play.is_empty()) {
            print(format!("\n{play}"))?;
        }
    }
    if let Some(path) = &args.certificate {
        save_certificate(path, answer.certificate())?;
    }
    Ok(if answer.exists.is_some() { Status::Answered } else { Status::Unknown })
}
