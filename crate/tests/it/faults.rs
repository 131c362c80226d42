//! Files with the slips that people make, from `tests/fixtures/faults/`, on the command line.

use std::{
    fs,
    io::Write,
    path::PathBuf,
    process::{Command, Stdio},
};

use tso_games::decode;

struct Output {
    status: i32,
    out: String,
    /// The first line of each error and warning.
    complaints: Vec<String>,
    errors: String,
}

fn folder() -> PathBuf {
    concat!(env!("CARGO_MANIFEST_DIR"), "/../tests/fixtures/faults").into()
}

fn text(file: &str) -> String {
    fs::read_to_string(folder().join(file)).unwrap()
}

/// Runs a command line, with `input` on standard input.
fn run(line: &str, input: &str) -> Output {
    let mut command = Command::new(env!("CARGO_BIN_EXE_tso-games"));
    command.current_dir(folder()).args(line.split(' '));
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
    let output = child.wait_with_output().unwrap();
    let errors = decode(&output.stderr);
    let is_complaint = |line: &&str| line.starts_with("error") || line.starts_with("warning");
    Output {
        status: output.status.code().unwrap(),
        out: decode(&output.stdout),
        complaints: errors.lines().filter(is_complaint).map(str::to_owned).collect(),
        errors,
    }
}

/// The values of each final state, and then the two verdicts: `00 01 Ok Sometimes`.
fn digest(out: &str) -> String {
    let lines = out.lines().skip(2).filter(|line| !line.is_empty());
    let word = |line: &str| match line.contains('=') {
        true => line.split('=').skip(1).map(|rest| rest.split(';').next().unwrap()).collect(),
        false => line.rsplit(' ').next().unwrap().to_owned(),
    };
    lines.map(word).collect::<Vec<String>>().join(" ")
}

#[test]
fn a_litmus_test_has_its_final_states_and_a_warning_where_they_mislead() {
    let all = "00 01 10 11 Ok Sometimes";
    for (file, states, warning) in [
        ("a1-intel-under-x86_64", all, Some("4:2: the test is read in Intel syntax")),
        ("a2-att-under-x86", "00 01 11 Ok Sometimes", Some("4:2: the test is read in AT&T syntax")),
        ("b1-register-never-set", "00 10 Ok Sometimes", Some("7:20: P1 never sets `EBX`")),
        ("b2-misspelt-location", "0 No Never", Some("5:9: `cuont` occurs only in the condition")),
        ("b3-thread-never-ends", "No Never", Some("6:18: no run ends, since P1 never leaves its")),
        ("b4-filter-leaves-nothing", "No Never", Some("6:1: runs end, but the filter removes")),
        ("f1-stack-fence", "01 10 11 No Never", None),
        ("f2-hash-remarks", "00 01 11 No Never", None),
        ("f3-movzbl", all, None),
        ("f4-bit-test", "01 10 No Never", None),
    ] {
        let listed = run(&format!("litmus {file}.litmus"), "");
        assert_eq!((listed.status, digest(&listed.out).as_str()), (0, states), "{file}");
        for Output { errors, .. } in [listed, run(&format!("reach {file}.litmus --timeout 99"), "")]
        {
            match warning {
                Some(warning) => {
                    assert!(
                        errors.contains(&format!("warning: {file}.litmus:{warning}")),
                        "{errors}"
                    )
                }
                None => assert_eq!(errors, ""),
            }
        }
    }
    assert!(run("litmus b2-misspelt-location.litmus", "").errors.contains("did you mean `count`?"));
}

#[test]
fn the_loop_that_no_run_leaves_is_named() {
    for (code, warning) in [
        (
            "A: CMP [x],$1 | MOV [x],$1; JNE A |;\nB: CMP [x],$1 |; JE B |;",
            "2:18: no run ends, since P0",
        ),
        (
            "A: CMP [x],$1 | B: CMP [y],$1;\nJNE A | JNE B; INC [y] | INC [x];",
            "2:1: no run ends, since P0",
        ),
        (
            "A: LOCK BTS [x],$0 | B: LOCK BTS [x],$0;\nJC A | JC B;",
            "2:1: no run ends, since some thread",
        ),
    ] {
        let Output { complaints, .. } =
            run("litmus -", &format!("X86 T {{}} P0 | P1; {code} filter x=1"));
        assert!(matches!(&complaints[..], [only] if only.contains(warning)), "{complaints:?}");
    }
}

#[test]
fn an_unbounded_value_is_refused_in_its_own_loop() {
    let Output { status, complaints, .. } = run("litmus h1-wrong-place-for-loop.litmus", "");
    assert_eq!(status, 1);
    let in_loop =
        |place| complaints[0].contains(&format!("litmus:{place}: the values in this loop"));
    assert!(in_loop("4:20") || in_loop("5:17"), "{complaints:?}");
}

#[test]
fn an_untidy_formula_is_solved() {
    for (file, warning) in [
        ("d1-unused-variables", None),
        ("d2-stale-clause-count", Some("2:9: this declares 3 clauses, but the formula has 2")),
        (
            "d3-stale-variable-count",
            Some("2:7: this declares 2 variables, but there is a variable 3"),
        ),
    ] {
        let reduced = run(&format!("reduce qbf {file}.qdimacs"), "");
        let expected = warning.map(|warning| format!("warning: {file}.qdimacs:{warning}"));
        assert_eq!(reduced.complaints, Vec::from_iter(expected));
        assert!(
            run("solve - --vertices 10000", &reduced.out).out.contains("winner process"),
            "{file}"
        );
    }
}

#[test]
fn another_format_gets_one_error_under_every_command() {
    let commands = ["reach", "solve", "litmus", "link", "export --format dot", "reduce qbf"];
    for (file, name, alternatives) in [
        ("e1-promela.pml", "Promela", "`.tso`, x86 `.litmus` and Memorax's `.rmm`"),
        ("e2-c-litmus.txt", "C litmus test", "only X86 and X86_64"),
        ("e3-trencher.txt", "Trencher's format", "`.tso`, x86 `.litmus` and Memorax's `.rmm`"),
        ("e4-dqdimacs.dqdimacs", "DQDIMACS", "only QDIMACS"),
    ] {
        let mut said = String::new();
        for command in commands {
            let named = run(&format!("{command} {file}"), "");
            for Output { status, complaints, .. } in
                [named, run(&format!("{command} -"), &text(file))]
            {
                assert_eq!(status, 1);
                assert!(matches!(&complaints[..], [only] if only.contains(name)), "{complaints:?}");
                said += &complaints[0];
            }
        }
        assert!(said.contains(alternatives), "{said}");
    }
}

#[test]
fn a_log_is_what_herd7_writes_but_for_its_time() {
    let test = "X86_64 MP+wait\n{ uint64_t x; uint64_t 1:rbx; y=0; }\n P0 | P1 ;
        movq $1,(x) | movl (y),%eax ;\n lock incl (y) | cmpl $0,%eax ;\n | je skip ;
        | movq (x),%rbx ;\n | skip: ;\nlocations [y;]\n~exists (1:rax=1 /\\ ~1:rbx=1)";
    let Output { out, errors, .. } = run("litmus - --log --semantics load", test);
    assert_eq!(errors, "model: load\n");
    let (before, after) = out.split_once("Time MP+wait ").unwrap();
    assert_eq!(
        before,
        "Test MP+wait Forbidden\nStates 2\n1:rax=0; 1:rbx=0; [y]=1;\n1:rax=1; 1:rbx=1; [y]=1;\nOk\n\
         Witnesses\nPositive: 2 Negative: 0\nCondition ~exists (1:rax=1 /\\ not (1:rbx=1))\n\
         Observation MP+wait Never 0 2\n"
    );
    assert_eq!(after.split_once('\n').unwrap().1, "Hash=4455a2585aef8dd4a1f30f001267f170\n\n");

    let hash = |file| run(&format!("litmus --log {file}.litmus"), "").out.contains("Hash=");
    assert!(!hash("f3-movzbl") && !hash("a2-att-under-x86"), "herd7 reads neither");
    let intel = run("litmus --log b3-thread-never-ends.litmus", "").out;
    assert!(intel.contains("Hash=2673f393dd401863560494e69e4cb9e8"), "{intel}");
}
