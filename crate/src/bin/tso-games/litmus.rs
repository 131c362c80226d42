//! `tso-games litmus`: the final states of herd's litmus tests.

use std::{
    collections::BTreeMap,
    num::NonZero,
    path::{Path, PathBuf},
    sync::{
        atomic::{AtomicUsize, Ordering},
        mpsc,
    },
    thread,
};

use tso_games::{Budget, Outcomes, Semantics, Unanswered};

use crate::{
    input::Source,
    limits::Limits,
    output::{Status, fail, print},
};

/// List the final states of X86 and X86_64 litmus tests, as herd does
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  tso-games litmus SB.litmus
  tso-games litmus tests/*.litmus --semantics load --log > load.log

The budget is for each test. A test that fails does not stop the others.")]
pub struct Args {
    /// Litmus tests, or - for standard input
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// The memory model: store, load or dual
    #[arg(long, value_name = "S", default_value = "store")]
    semantics: Semantics,
    /// Print a log that herd's msum, mdiff and mcmp read
    #[arg(long)]
    log: bool,
    /// How many tests to run at once [default: one for each core]
    #[arg(long, short, value_name = "COUNT")]
    jobs: Option<NonZero<usize>>,
    #[command(flatten)]
    limits: Limits,
}

/// A file that could not be read has said so already.
type Answer = Result<(Source, Result<Outcomes, Unanswered>), Status>;

pub fn run(args: Args) -> Result<Status, Status> {
    let jobs = args.jobs.or_else(|| thread::available_parallelism().ok()).map_or(1, NonZero::get);
    let budget = args.limits.budget();
    if args.log {
        eprintln!("model: {}", args.semantics);
    }
    let mut statuses = Vec::new();
    in_order(
        &args.files,
        jobs,
        |file| answer(file, args.semantics, budget),
        |answer| {
            statuses.push(report(answer, args.log).unwrap_or_else(|failure| failure));
        },
    );
    let worst = [Status::BadInput, Status::Unknown].into_iter().find(|s| statuses.contains(s));
    Ok(worst.unwrap_or(Status::Answered))
}

fn answer(file: &Path, semantics: Semantics, budget: Budget) -> Answer {
    let source = Source::read(file)?;
    let outcomes = tso_games::litmus(&source.text, semantics, budget);
    Ok((source, outcomes))
}

fn report(answer: Answer, log: bool) -> Result<Status, Status> {
    match answer? {
        (source, Ok(outcomes)) => {
            outcomes.warnings.iter().for_each(|warning| source.report(warning));
            let text = if log { outcomes.to_log() } else { outcomes.to_string() };
            print(text + "\n").map(|()| Status::Answered)
        }
        (source, Err(Unanswered::Refused(error))) => {
            source.report(&error);
            Err(Status::BadInput)
        }
        (source, Err(unknown)) => Err(fail(Status::Unknown, format!("{}: {unknown}", source.name))),
    }
}

/// Does `work` on so many threads, and hands each result to `done` as soon as it is next in order.
fn in_order<T: Sync, R: Send>(
    items: &[T],
    jobs: usize,
    work: impl Fn(&T) -> R + Sync,
    mut done: impl FnMut(R),
) {
    if jobs.min(items.len()) == 1 {
        return items.iter().map(work).for_each(done);
    }
    let taken = AtomicUsize::new(0);
    let (sender, results) = mpsc::channel();
    thread::scope(|scope| {
        for sender in vec![sender; jobs.min(items.len())] {
            let taken = &taken;
            let work = &work;
            scope.spawn(move || {
                let indices = std::iter::repeat_with(|| taken.fetch_add(1, Ordering::Relaxed));
                indices
                    .map_while(|index| Some((index, work(items.get(index)?))))
                    .try_for_each(|result| sender.send(result).ok())
            });
        }
        let mut early = BTreeMap::new();
        let mut next = 0;
        for (index, result) in results {
            early.insert(index, result);
            while let Some(result) = early.remove(&next) {
                done(result);
                next += 1;
            }
        }
    });
}
