//! Other people's programs, which are no part of the project.

use std::{io::Write, path::PathBuf};

/// The folder that `TSO_CORPUS` names. Without one, the test of `what` is reported as skipped.
pub fn folder(what: &str) -> Option<PathBuf> {
    let folder = std::env::var_os("TSO_CORPUS").map(PathBuf::from);
    if folder.is_none() {
        // The test harness would hide `eprintln!`.
        let _ = writeln!(std::io::stderr(), "skipped {what}: TSO_CORPUS is not set");
    }
    folder
}
