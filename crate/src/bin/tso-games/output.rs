//! What leaves the program: results, complaints and the exit status.

use std::{
    fmt::Display,
    io::{ErrorKind, Write},
    process::ExitCode,
};

use crate::watchdog;

/// How a command ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    Answered = 0,
    BadInput = 1,
    BadUsage = 2,
    Unknown = 3,
    /// A result failed its own check.
    Internal = 4,
}

impl From<Status> for ExitCode {
    fn from(status: Status) -> Self {
        Self::from(status as u8)
    }
}

/// Writes to standard output. A reader that has left, as `head` does, is no failure.
pub fn print(text: impl Display) -> Result<(), Status> {
    print_bytes(text.to_string().as_bytes())
}

pub fn print_bytes(bytes: &[u8]) -> Result<(), Status> {
    watchdog::disarm();
    write(bytes)
}

fn write(bytes: &[u8]) -> Result<(), Status> {
    let mut out = std::io::stdout().lock();
    match out.write_all(bytes).and_then(|()| out.flush()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(fail(Status::BadInput, format!("cannot write the output: {error}")))
        }
        _ => Ok(()),
    }
}

/// Writes one line of JSON to standard output.
pub fn print_json(value: &impl serde::Serialize) -> Result<(), Status> {
    watchdog::disarm();
    write_json(value)
}

/// The same for the watchdog itself.
pub fn write_json(value: &impl serde::Serialize) -> Result<(), Status> {
    write((serde_json::to_string(value).expect("results are plain data") + "\n").as_bytes())
}

/// Says what went wrong on standard error, and gives `status` back.
pub fn fail(status: Status, message: impl Display) -> Status {
    eprintln!("error: {message}");
    status
}
