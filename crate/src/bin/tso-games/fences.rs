//! `tso-games fences`: the fewest fences after writes that make every target unreachable.

use std::{fmt::Write, path::PathBuf};

use serde_json::json;
use tso_games::{Fences, Semantics};

use crate::{
    limits::{Limits, with_progress},
    output::{Status, fail, print, print_bytes, print_json},
};

/// Find the fewest fences after writes that make every target unreachable
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  tso-games fences peterson.tso
  tso-games fences dekker.rmm --semantics pso --apply > fenced.rmm")]
pub struct Args {
    /// A program (.tso, .litmus or .rmm), or `-` for standard input
    file: PathBuf,
    /// The memory model: store or pso [default: the program's]
    #[arg(long)]
    semantics: Option<Semantics>,
    /// Print the answer as JSON, with the runs that no fewer fences stop
    #[arg(long)]
    json: bool,
    /// Print the file with the fences put in, once that text has been found safe
    #[arg(long, conflicts_with = "json")]
    apply: bool,
    #[command(flatten)]
    limits: Limits,
}

pub fn run(args: Args) -> Result<Status, Status> {
    let unknown = json!({ "count": null, "fences": [], "hopeless": false });
    let source = args.limits.read(&args.file, args.json.then_some(unknown))?;
    let program = args.limits.import(&source, args.semantics)?;
    let semantics = args.semantics.unwrap_or(program.settings().semantics);
    let answer = with_progress(|report| {
        tso_games::fences(&program, semantics, args.limits.budget(), report)
    });
    let is_known = answer.count.is_some() || answer.hopeless;
    if args.json {
        print_json(&answer)?;
    } else if !args.apply {
        print(report(&answer))?;
    } else if answer.count.is_none() {
        let status = if is_known { Status::BadInput } else { Status::Unknown };
        return Err(fail(status, format!("{}: {}", source.name, report(&answer).trim_end())));
    } else {
        let fenced = answer.apply_within(&program, args.limits.budget()).map_err(|exhausted| {
            let cause = format!("the {exhausted} ran out while checking the text with its fences");
            fail(Status::Unknown, format!("{}: {cause}", source.name))
        })?;
        let fenced = fenced.inspect_err(|error| source.report(error)).or(Err(Status::BadInput))?;
        fenced.warnings.iter().for_each(|warning| source.report(warning));
        print_bytes(&tso_games::encode_like(&fenced.text, &source.bytes))?;
    }
    Ok(if is_known { Status::Answered } else { Status::Unknown })
}

fn report(answer: &Fences) -> String {
    let mut text = format!("{}\n{}\n", answer.summary, answer.reason);
    if !answer.fences.is_empty() {
        text.push('\n');
    }
    for fence in &answer.fences {
        let _ = writeln!(text, "{}, line {}: after {}", fence.process, fence.line, fence.after);
    }
    if let Some(play) = answer.play.as_ref().filter(|play| !play.is_empty()) {
        let _ = write!(text, "\n{play}");
    }
    text
}
