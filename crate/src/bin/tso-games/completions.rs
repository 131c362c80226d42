//! `tso-games completions`.

use clap_complete::Shell;

use crate::output::{Status, print};

/// Print a script that makes a shell complete commands and flags
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  tso-games completions bash > ~/.local/share/bash-completion/completions/tso-games
  tso-games completions zsh > \"${fpath[1]}/_tso-games\"
  tso-games completions fish > ~/.config/fish/completions/tso-games.fish")]
pub struct Args {
    shell: Shell,
}

pub fn run(args: Args, mut command: clap::Command) -> Result<Status, Status> {
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut command, "tso-games", &mut script);
    print(String::from_utf8_lossy(&script))?;
    Ok(Status::Answered)
}
