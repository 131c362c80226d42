//! `tso-games link`.

use std::path::PathBuf;

use tso_games::{Format, Link};

use crate::{
    input::Source,
    output::{Status, fail, print},
};

/// Print a link that opens a program in the page
#[derive(clap::Args)]
#[command(after_help = "\
Example:
  tso-games link peterson.tso --base https://example.org/tso-games/")]
pub struct Args {
    /// A program in any format, or - for standard input
    file: PathBuf,
    /// Where the page is hosted; by default where `./build.sh serve` puts it
    #[arg(
        long,
        value_name = "URL",
        env = "TSO_BASE_URL",
        default_value = "http://127.0.0.1:4173/"
    )]
    base: String,
}

pub fn run(args: Args) -> Result<Status, Status> {
    let source = Source::read(&args.file)?;
    let program = source.program()?;
    // A text in our own language keeps its comments and layout.
    let own = source.format() == Format::Tso;
    let mut link = Link::new(if own { source.text } else { program.to_string() });
    let stem = args.file.file_stem().filter(|&stem| stem != "-");
    link.title = stem.map(|stem| stem.to_string_lossy().into_owned());
    let fragment = link
        .to_fragment()
        .map_err(|error| fail(Status::BadInput, format!("{}: {error}", source.name)))?;
    let base = args.base.split_once('#').map_or(&*args.base, |(base, _)| base);
    print(format!("{base}#{fragment}\n"))?;
    Ok(Status::Answered)
}
