//! Running the command as a user does.

use std::{
    path::{Path, PathBuf},
    process::{Command, Output},
};

use serde_json::Value;

pub struct Said {
    pub status: i32,
    pub out: String,
    pub errors: String,
}

impl Said {
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.out).unwrap_or_else(|_| panic!("{}{}", self.out, self.errors))
    }
}

impl From<Output> for Said {
    fn from(output: Output) -> Self {
        let text = |bytes| String::from_utf8(bytes).unwrap();
        let status = output.status.code().expect("no signal ends it");
        Self { status, out: text(output.stdout), errors: text(output.stderr) }
    }
}

/// A path below `tests/fixtures/`.
pub fn fixture(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../tests/fixtures").join(path)
}

/// Runs a line of the shell in `folder`, with the command as `tso-games`.
pub fn shell(folder: &Path, line: &str) -> Said {
    let script = format!(
        "tso_games() {{ \"$COMMAND\" \"$@\"; }}; {}",
        line.replace("tso-games", "tso_games")
    );
    let mut shell = Command::new("sh");
    shell.current_dir(folder).env("COMMAND", env!("CARGO_BIN_EXE_tso-games"));
    shell.args(["-c", &script]).output().unwrap().into()
}
