//! `tso-games export`: a program, its automata, a play or its solved arena for other tools.

use std::path::PathBuf;

use tso_games::Winner;

use crate::{
    input::Source,
    limits::Limits,
    output::{Status, fail, print},
    solve::Game,
};

/// Print a program, a figure of it, or its solved arena
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  tso-games export SB.litmus --format tso
  tso-games export paper.tso --format dot | dot -Tpdf > paper.pdf
  tso-games export paper.tso --format beamer --play play.txt > talk.tex
  tso-games export paper.tso --format pg --semantics load > arena.pg")]
pub struct Args {
    /// A .tso, .litmus or .rmm file, or - for standard input
    file: PathBuf,
    /// What to print
    #[arg(long)]
    format: Format,
    /// For beamer: a play or a run as text, a move to a line
    #[arg(long, value_name = "FILE", required_if_eq("format", "beamer"))]
    play: Option<PathBuf>,
    #[command(flatten)]
    game: Game,
    #[command(flatten)]
    limits: Limits,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Format {
    /// The program in the .tso language
    Tso,
    /// The automata for Graphviz
    Dot,
    /// The automata as a LaTeX document
    Tikz,
    /// A play as LaTeX slides
    Beamer,
    /// The solved arena as a parity game, for PGSolver and Oink
    Pg,
}

pub fn run(args: Args) -> Result<Status, Status> {
    if args.play.is_some() && args.format != Format::Beamer {
        return Err(fail(Status::BadUsage, "--play goes only with --format beamer"));
    }
    let source = Source::read(&args.file)?;
    let program = source.program()?;
    let settings = args.game.settings(&program);
    let refuse = |cause: String| fail(Status::BadInput, format!("{}:1:1: {cause}", source.name));
    print(match args.format {
        Format::Tso => program.with_settings(settings).to_string(),
        Format::Dot => program.to_dot(),
        Format::Tikz => program.to_tikz().map_err(refuse)?,
        Format::Beamer => {
            let play = Source::read(&args.play.expect("beamer requires a play"))?;
            let slides = program.to_beamer(settings, &play.text);
            slides.inspect_err(|error| play.report(error)).map_err(|_| Status::BadInput)?
        }
        Format::Pg => {
            let solution = args.game.solve(&source, &program, &args.limits)?;
            if solution.verdict().winner == Winner::Unknown {
                return Err(fail(Status::Unknown, &solution.verdict().summary));
            }
            solution.to_pgsolver().map_err(refuse)?
        }
    })?;
    Ok(Status::Answered)
}
