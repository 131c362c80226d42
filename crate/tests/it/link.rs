//! `tso-games link` and `tso-games completions`.

use std::{
    fs,
    process::{Command, Output},
};

use tso_games::Link;

const PROGRAM: &str = "# Kept.\nvar x = ⊥\nprocess P\n  init a\n  target b\n  a -> b : wr(x, 1)\n";

fn command() -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_tso-games"));
    command.env_remove("TSO_BASE_URL");
    command
}

fn link(text: &str, flags: &[&str]) -> Output {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("talk.tso");
    fs::write(&file, text).unwrap();
    command().arg("link").arg(file).args(flags).output().unwrap()
}

#[test]
fn a_link_holds_the_text_as_typed_and_the_name_of_the_file() {
    let output = link(&PROGRAM.replace('\n', "\r\n"), &["--base", "https://example.org/t/#old"]);
    let address = String::from_utf8(output.stdout).unwrap();
    assert!(address.starts_with("https://example.org/t/#v1="), "{address}");
    let opened = Link::from_address(&address).unwrap();
    assert_eq!((opened.program.as_str(), opened.title.as_deref()), (PROGRAM, Some("talk")));
}

#[test]
fn a_faulty_program_gets_its_error_and_no_link() {
    let output = link("process P\n  init a\n  a -> b : wr(y, 1)\n", &[]);
    assert_eq!((output.status.code(), output.stdout.len()), (Some(1), 0));
    assert!(String::from_utf8_lossy(&output.stderr).contains("talk.tso:3:15"));
}

#[test]
fn completions_know_the_flags() {
    for shell in ["bash", "zsh", "fish"] {
        let output = command().args(["completions", shell]).output().unwrap();
        assert!(String::from_utf8(output.stdout).unwrap().contains("base"), "{shell}");
    }
}
