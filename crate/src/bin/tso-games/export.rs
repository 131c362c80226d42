//! `tso-games export`: a program, its automata, a play or its solved arena for other tools.

use std::path::PathBuf;

use tso_games::{Diagnostic, DiagramFormat, Winner};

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
  tso-games export sb.tso --format spacetime-tikz --play run.txt > figure.tex
  tso-games export paper.tso --format pg --semantics load > arena.pg")]
pub struct Args {
    /// A .tso, .litmus or .rmm file, or - for standard input
    file: PathBuf,
    /// What to print
    #[arg(long)]
    format: Format,
    /// For slides and diagrams: a play or a run as text, a move to a line
    #[arg(long, value_name = "FILE")]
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
    /// A play's space-time diagram as a LaTeX document
    SpacetimeTikz,
    /// A play's execution graph as a LaTeX document
    ExecutionTikz,
    /// A play's execution graph for Graphviz
    ExecutionDot,
    /// The solved arena as a parity game, for PGSolver and Oink
    Pg,
}

pub fn run(args: Args) -> Result<Status, Status> {
    let shows_play = !matches!(args.format, Format::Tso | Format::Dot | Format::Tikz | Format::Pg);
    if args.play.is_some() != shows_play {
        let formats = "beamer, spacetime-tikz, execution-tikz and execution-dot";
        return Err(fail(
            Status::BadUsage,
            format!("{formats} need --play, and no others take it"),
        ));
    }
    let source = args.limits.read(&args.file, None)?;
    let program = args.game.program(&source, &args.limits)?;
    if !shows_play && args.format != Format::Pg {
        program.whole().inspect_err(|error| source.report(error)).map_err(|_| Status::BadInput)?;
    }
    let settings = program.settings();
    let refuse = |cause: String| fail(Status::BadInput, format!("{}:1:1: {cause}", source.name));
    let of_play = |draw: &dyn Fn(&str) -> Result<String, Diagnostic>| {
        let play = Source::read(args.play.as_ref().expect("the format needs a play"))?;
        draw(&play.text).inspect_err(|error| play.report(error)).map_err(|_| Status::BadInput)
    };
    let diagram = |format| of_play(&|play| program.to_diagram(settings, play, format));
    print(match args.format {
        Format::Tso => program.to_string(),
        Format::Dot => program.to_dot(),
        Format::Tikz => program.to_tikz().map_err(refuse)?,
        Format::Beamer => of_play(&|play| program.to_beamer(settings, play))?,
        Format::SpacetimeTikz => diagram(DiagramFormat::SpacetimeTikz)?,
        Format::ExecutionTikz => diagram(DiagramFormat::ExecutionTikz)?,
        Format::ExecutionDot => diagram(DiagramFormat::ExecutionDot)?,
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
