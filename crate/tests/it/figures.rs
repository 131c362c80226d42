//! `tso-games export` and `tso-games reduce`. `./build.sh test` also installs LaTeX and Graphviz, and
//! runs the check that needs them.

use std::{fs, path::Path, process::Command};

use tempfile::{TempDir, tempdir};

const HOSTILE: &str = r#"
var "50%_\input{x}" = "a\"b"
var ζ = bot
process "</script>"
  init "<img src=x onerror=&lt;>"
  target 状態
  "<img src=x onerror=&lt;>" -> "^^5cend{document}\\" : wr("50%_\input{x}", "$#~")
  "^^5cend{document}\\" -> 状態 : rd(ζ, bot)
  状態 -> 状態 : skip
process Zoë
  init состояние
  состояние -> "[\N]" : wr(ζ, 😀)
target "</script>".状態 & Zoë.состояние
"#;

const PLAY: &str = r#"Zoë: состояние -> "[\N]" : wr(ζ, 😀); update Zoë; pass
"</script>": "<img src=x onerror=&lt;>" -> "^^5cend{document}\\" : wr("50%_\input{x}", "$#~")"#;

/// A folder with these files.
fn folder(files: &[(&str, &str)]) -> TempDir {
    let folder = tempdir().unwrap();
    for (name, text) in files {
        fs::write(folder.path().join(name), text).unwrap();
    }
    folder
}

/// Standard output, or else the exit status and standard error.
fn run(folder: &Path, command: &str) -> Result<String, (i32, String)> {
    let mut words = command.split(' ');
    let program = words.next().unwrap().replace("tso-games", env!("CARGO_BIN_EXE_tso-games"));
    let output = Command::new(program).current_dir(folder).args(words).output().expect(command);
    let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
    match output.status.code().unwrap() {
        0 => Ok(text(&output.stdout)),
        status => Err((status, text(&output.stderr) + &text(&output.stdout))),
    }
}

fn export(flags: &str) -> Result<String, (i32, String)> {
    let folder = folder(&[("a.tso", HOSTILE), ("play", PLAY), ("bad", "\nupdate Zoë")]);
    run(folder.path(), &format!("tso-games export a.tso --format {flags}"))
}

#[test]
fn names_stay_text_in_dot() {
    let dot = export("dot").unwrap();
    assert!(dot.contains(r#"[label="^^5cend{document}\\"]"#), "{dot}");
    assert!(dot.contains(r#"[label="[\\N]"]"#), "{dot}");
    assert!(dot.contains("onerror=&amp;lt;"), "{dot}");
    assert!(dot.contains(r#"[label="状態", peripheries=2]"#), "{dot}");
}

#[test]
fn names_stay_text_in_tex() {
    let formats =
        ["tikz", "beamer --play play", "spacetime-tikz --play play", "execution-tikz --play play"];
    for tex in formats.map(|flags| export(flags).unwrap()) {
        assert!(tex.contains(r"50\%\_\textbackslash{}input\{x\}"), "{tex}");
        assert!(!tex.contains(r"\input") && !tex.contains("^^"), "{tex}");
    }
}

#[test]
fn a_play_gets_an_overlay_for_each_position_or_an_error_at_its_line() {
    assert_eq!(export("beamer --play play").unwrap().matches(r"\only<").count(), 5);
    let (status, error) = export("beamer --play bad").unwrap_err();
    assert!(status == 1 && error.contains("bad:2:1: move 1"), "{error}");
    assert_eq!(export("beamer").unwrap_err().0, 2);
}

#[test]
fn slides_draw_the_queues_of_each_model() {
    let program = "var x = 0; var y = 0; process P; init a; a -> b : wr(x, 1); b -> c : wr(y, 1)";
    let play = "P: a -> b : wr(x, 1); pass; P: b -> c : wr(y, 1)";
    let folder = folder(&[("a.tso", program), ("play", play)]);
    for (model, flow, buffers, partings) in
        [("sc", "<->", 0, 0), ("store", "->", 1, 0), ("pso", "->", 1, 1), ("load", "<-", 1, 0)]
    {
        let command =
            format!("tso-games export a.tso --format beamer --play play --semantics {model}");
        let tex = run(folder.path(), &command).unwrap();
        let count = |style: &str| tex.matches(&format!(r"\draw[{style}]")).count();
        let drawn = [count(&format!("{flow}, black!50")), count("tso box"), count("black!40")];
        assert_eq!(drawn, [1, buffers, partings], "{model}");
    }
}

#[test]
fn a_diagram_needs_a_legal_play() {
    let dot = export("execution-dot --play play").unwrap();
    assert!(dot.contains(r#"[label="W ζ=😀""#), "{dot}");
    let (status, error) = export("spacetime-tikz --play bad").unwrap_err();
    assert!(status == 1 && error.contains("bad:2:1: move 1"), "{error}");
    assert_eq!(export("execution-dot").unwrap_err().0, 2);
    assert_eq!(export("dot --play play").unwrap_err().0, 2);
}

#[test]
fn an_exported_program_has_the_settings_of_the_flags() {
    let exported =
        tso_games::parse(&export("tso --semantics load").unwrap()).into_result().unwrap();
    assert_eq!(exported.settings().semantics, tso_games::Semantics::Load);
}

#[test]
fn an_arena_is_exported_only_once_it_has_decided_the_game() {
    assert!(export("pg").unwrap().starts_with("parity "));
    let endless =
        "var x = 0; process P; init a; target c; a -> a : wr(x, 1); a -> b : arw(x, 1, 0)";
    let folder = folder(&[("a.tso", endless)]);
    let command = "tso-games export a.tso --format pg --timeout 0";
    assert_eq!(run(folder.path(), command).unwrap_err().0, 3);
}

#[test]
fn automata_that_are_too_large_for_tex_are_refused() {
    let edges: String = (0..1001).map(|i| format!("q{i} -> q{} : skip\n", i + 1)).collect();
    let folder = folder(&[("a.tso", &format!("process P; init q0\n{edges}"))]);
    let (status, error) = run(folder.path(), "tso-games export a.tso --format tikz").unwrap_err();
    assert!(status == 1 && error.contains("too large for TikZ"), "{error}");
}

#[test]
fn reduce_prints_a_program_with_its_game_or_says_where_the_source_is_wrong() {
    let folder = folder(&[("a.pcs", "init s; final t; s -> t : !a"), ("b", "p cnf 1 1\nx 0")]);
    let reduce = |arguments| run(folder.path(), &format!("tso-games reduce {arguments}"));
    assert!(
        reduce("pcs-process a.pcs").unwrap().starts_with("objective safety\nfairness process\n")
    );
    assert!(reduce("qbf b").is_err_and(|(status, error)| status == 1 && error.contains("b:2:1: ")));
    assert_eq!(reduce("qbf b --as-printed").unwrap_err().0, 2);
}

#[test]
#[ignore = "needs pdflatex, with TikZ and Beamer, and dot; `./build.sh test` runs it"]
fn figures_compile() {
    let pdflatex = "pdflatex -interaction=nonstopmode -halt-on-error figure";
    for (flags, compile) in [
        ("dot", "dot -Tsvg figure"),
        ("execution-dot --play play", "dot -Tsvg figure"),
        ("tikz", pdflatex),
        ("spacetime-tikz --play play", pdflatex),
        ("execution-tikz --play play", pdflatex),
        ("beamer --play play", pdflatex),
    ] {
        run(folder(&[("figure", &export(flags).unwrap())]).path(), compile).unwrap();
    }
}
