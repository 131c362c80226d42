use crate::{Budget, Format, Program, Reductions, Semantics, import, reach, testing};

fn program(text: &str) -> Program {
    let parsed = import(text, Format::Rmm);
    parsed.into_result().unwrap_or_else(|error| panic!("{error} in\n{text}"))
}

/// Also checks that the exported program gives the same answer.
fn reachable(text: &str) -> bool {
    let imported = program(text);
    let [direct, exported] = [&imported, &testing::program(&imported.to_string())].map(|program| {
        reach(program, Semantics::Store, Reductions::ALL, Budget::default(), |_| {}).reachable
    });
    assert_eq!(direct, exported, "{text}");
    direct.unwrap()
}

const DATA: &str = "data x = 0 : [0:3]  y = 0 : [0:3]  z = * : [1:2]";
const REGISTERS: &str = "registers $a = 0 : [-1:2]  $b = * : [0:3]";

/// Asks whether all these processes can get to their ends.
fn to_finish(codes: &[&str]) -> String {
    let process = |code: &&str| format!("process {REGISTERS} text {code}; DONE: nop\n");
    let processes: String = codes.iter().map(process).collect();
    format!("forbidden {}\n{DATA}\n{processes}", "DONE ".repeat(codes.len()))
}

fn finish(codes: &[&str]) -> bool {
    reachable(&to_finish(codes))
}

#[track_caller]
fn check(cases: &[(&[&str], bool)]) {
    for (codes, expected) in cases {
        assert_eq!(finish(codes), *expected, "{codes:?}");
    }
}

#[test]
fn expressions_group_as_in_the_grammar() {
    check(&[
        (&["assume: 5 - 2 - 1 = 2 && 5 - (2 - 1) = 4 && - - 1 = 1 && -(1 + 1) + -1 = -3"], true),
        (&["assume: true || false && false"], true),
        (&["assume: [true || false] && false"], false),
        (&["assume: not false && false"], false),
        (&["assume: not [false && false] && not 1 = 2"], true),
        (&["assume: 1 <= 1 && 1 >= 1 && 0 < 1 && 1 > 0 && 0 != 1"], true),
        (&["assume: 1 < 1 || 1 > 1 || 2 <= 1 || 1 >= 2 || 1 != 1"], false),
        (&["$a := 1; assume: $a + $a - (0 - $a) = 3"], true),
    ]);
}

#[test]
fn a_value_outside_its_domain_disables_the_statement() {
    check(&[
        (&["$a := 2"], true),
        (&["$a := 3"], false),
        (&["write: x := 4"], false),
        (&["write: x := 3; read: $b := x"], true),
        (&["write: x := 3; read: $a := x"], false),
        (&["cas(x, 0, 4)"], false),
        (&["$a := -1; write: [$a] := 1"], false),
    ]);
}

#[test]
fn a_star_is_any_one_value() {
    check(&[
        (&["assume: $b = 3"], true),
        (&["assume: $b = 3; nop; assume: $b = 2"], false),
        (&["read: z = 2", "read: z = 2"], true),
        (&["read: z = 1", "read: z = 2"], false),
        (&["write: x := 1; read: z = 1; read: y = 0", "locked write: y := 1; read: x = 0"], true),
        (&["write: z := 1; fence; read: z = 2"], false),
    ]);
    assert!(reachable("forbidden * process text assume: false"));
}

#[test]
fn control_flow_follows_the_manual() {
    check(&[
        (&["while $a < 2 do $a := $a + 1; assume: $a = 2"], true),
        (&["while true do nop"], false),
        (&["L: goto L"], false),
        (&["if false then if true then nop else assume: false"], true),
        (&["if true then if false then nop else assume: false"], false),
        (&["goto IN; if false then IN: $a := 1; assume: $a = 1"], true),
        (&["either { read: x = 1 or read: x = 0 or read: x = 2 }"], true),
        // Neither a loop nor a jump comes back to the choice.
        (&["either { while $a < 2 do $a := $a + 1; assume: false or assume: $a = 1 }"], false),
        (&["either { L: $a := 1; goto L or assume: $a = 1 }"], false),
        (&["$a := 1; write: [$a] := 2; read: y = 2; read: [$a - 1] = 0"], true),
    ]);
}

#[test]
fn only_a_locked_block_with_a_write_is_a_fence() {
    let other = "write: y := 1; fence; read: x = 0";
    for (code, overtakes) in [
        ("write: x := 1; read: y = 0", true),
        ("write: x := 1; locked { read: y = 0 }", true),
        ("write: x := 1; locked { read: y = 0; read: x = 1 }", true),
        ("write: x := 1; locked { read: y = 0 or assume: false; write: z := 1 }", false),
        ("write: x := 1; locked { fence; read: y = 0 }", false),
        ("locked write: x := 1; read: y = 0", false),
        ("cas(x, 0, 1); read: y = 0", false),
    ] {
        assert_eq!(finish(&[code, other]), overtakes, "{code}");
    }
}

#[test]
fn a_locked_block_is_atomic() {
    let add = "locked { read: $a := x; write: x := $a + 1 }; assume: $a = 0";
    let both = "locked { write: x := 1; write: y := 1 }";
    let copy = "locked { read: x = 0; write: y := 1 }";
    check(&[
        (&[add], true),
        (&[add, add], false),
        (&["locked { write: x := 1; read: x = 1; write: x := 2 }", "read: x = 1"], false),
        (&[both, "read: x = 0; read: y = 1"], true),
        (&[both, "read: x = 1; read: y = 0"], false),
        (&[both, "locked { read: x = 0; read: y = 1 }"], false),
        (&[copy, "write: x := 1; read: y = 0"], true),
        (&[copy, "locked write: x := 1; write: z := 1", "read: x = 1; read: y = 1"], true),
        (&[&format!("{copy}; read: z = 2"), "write: x := 1; fence; read: y = 0"], false),
    ]);
}

#[test]
fn an_index_counts_the_other_processes() {
    let text = |reads: &str| {
        format!(
            "forbidden * DONE *
             process data v = 0 : [0:2] text nop
             process data v = 1 : [0:2] text {reads}; DONE: nop
             process data v = 2 : [0:2] text nop"
        )
    };
    assert!(reachable(&text("read: v[0] = 0; read: v[my] = 1; read: v[1] = 2")));
    assert!(!reachable(&text("read: v[1] = 1")));
}

#[test]
fn macros_replace_tokens() {
    assert!(reachable(
        "macro two() 2 endmacro  macro minus(a, b) a - b endmacro  macro apply(f, s) s; f(1, 1) endmacro
         macro same(two, b) assume: two = b endmacro
         forbidden DONE data x = 0 : [0:two()]
         process text apply(same, cas(x, 0, two())); same(minus(3, minus(1, 1)), 1); DONE: nop"
    ));
}

#[test]
fn states_are_named_by_label_or_line_and_by_their_live_registers() {
    let text = "forbidden CS CS\ndata x = 0 : [0:9]\nprocess(2) registers $r = * : [0:9] text
        L: read: $r := x;
        if $r = 0 then goto CS;
        locked write: x := $r;
        CS: write: x := 1";
    let program = program(text);
    assert_eq!(program.processes[0].states, ["L", "CS", "line6[r=1]", "line6[r=1]+1", "end"]);
    assert_eq!(program.processes[0].transitions, program.processes[1].transitions);
    assert_eq!(testing::program(&program.to_string()), program);
}

#[test]
fn a_label_with_many_states_gets_one_for_the_target() {
    let text = |last| {
        format!(
            "forbidden CS CS data x = 0 : [0:99] process(2) registers $r = * : [1:99] text
             cas(x, 0, $r); {last}; CS: write: x := $r"
        )
    };
    assert_eq!(program(&text("nop")).joint_targets.len(), 1);
    assert_eq!(import(&text("nop"), Format::Rmm).diagnostics.len(), 1);
    assert!(!reachable(&text("nop")) && reachable(&text("write: x := 0")));
}

#[test]
fn spellings_that_people_use_give_the_same_program() {
    let clean = "forbidden É data x = 0 : [-1:1] y = 0 : [0:1] process text É: assume: 0 <= 1";
    let typed = "\u{feff}forbidden E\u{301}; data x=0:[−1:1],\u{a0}y=0:[0:1] /**/ process(1) text É: \
        assume: 0 ≤ 1; // done";
    assert_eq!(program(clean), program(typed));
}

#[track_caller]
fn refused(text: &str, line: usize, cause: &str) {
    let error = import(text, Format::Rmm).into_result().expect_err(cause);
    assert!(error.message.contains(cause), "`{}` lacks `{cause}`", error.message);
    assert_eq!(error.line_and_column(text).0, line, "{cause}");
}

#[test]
fn a_faulty_statement_is_refused_with_its_line_and_cause() {
    let deep = |open: &str| open.repeat(5000);
    for (code, cause) in [
        ("goto M", "has no label `M`"),
        ("L: nop", "the label `L` twice"),
        ("write: w := 1", "`w` is not declared"),
        ("write: x[my] := 1", "P0 has no variable `x`"),
        ("write: x[1] := 1", "there is no process P2"),
        ("write: [3] := 1", "no global variable in position 3"),
        ("$c := 1", "no register `$c`"),
        ("$a := x", "expected a number, a register"),
        ("$a := me", "`me` is in Memorax's grammar"),
        ("$a := 2147483648", "above 2147483647"),
        ("syncwr: x := 1", "VIPS"),
        ("slocked write: x := 1", "PSO"),
        ("locked { M: nop }", "cannot hold a label"),
        ("locked { goto L }", "cannot hold control flow"),
        ("write: z := 1; locked { read: x = 0; read: y = 0 }", "several variables at once"),
        ("nop nop", "expected `;`"),
        ("nop ? ", "`?` has no meaning"),
        ("/* nop", "comment is not closed"),
        ("macro m() m() endmacro m()", "calls itself"),
        ("macro m(a) a endmacro m()", "takes 1 argument, not 0"),
        ("macro m() nop", "no `endmacro`"),
        (&deep("{"), "nested more than"),
        (&deep("if true then "), "nested more than"),
        (&format!("assume: {}", deep("[")), "nested more than"),
        (&format!("assume: {}", deep("(")), "nested more than"),
        (&format!("macro m(a) a a endmacro {}1{}", "m(".repeat(40), ")".repeat(40)), "tokens"),
    ] {
        let other = "process text write: x := 1; write: y := 1";
        refused(
            &format!("forbidden L *\n{DATA}\nprocess {REGISTERS} text L: nop;\n{code}\n{other}"),
            4,
            cause,
        );
    }
}

#[test]
fn a_faulty_declaration_is_refused_with_its_line_and_cause() {
    refused("", 1, "expected `forbidden`");
    refused("forbidden\nL L process text L: nop", 2, "for each process: 1, not 2");
    refused("forbidden\nM process text L: nop", 2, "P0 has no label `M`");
    for (declarations, cause) in [
        ("data x = 0 process", "`x` has an unbounded domain"),
        ("process registers $r = * : Z", "`$r` has an unbounded domain"),
        ("data x = 2 : [0:1] process", "outside its domain"),
        ("data x = * : [1:0] process", "is empty"),
        ("data x = 0 : [0:1] x = 0 : [0:1] process", "declared twice"),
        ("process(2000000000)", "more than 250 processes"),
        ("data x = * : [0:2000000000] process", "passes its limit"),
    ] {
        refused(&format!("forbidden L\n{declarations}\ntext L: nop"), 2, cause);
    }
    let counter = "forbidden L process registers $r = 0 : [0:2000000000] text L: nop;
        while true do $r := $r + 1";
    refused(counter, 2, "passes its limit");
}

#[test]
fn a_label_or_statement_that_no_run_can_get_through_gets_a_warning() {
    let unreached = "1: P0 cannot reach `BAD`, in whatever order the processes run";
    let unwritten = "3: this statement is never enabled: nobody writes 2 to `x`";
    let outside =
        "3: this statement is never enabled: its value or its address is always out of range";
    for (code, expected) in [
        ("read: x = 1; read: z = 2", None),
        ("L: goto L", Some(unreached)),
        ("read: $a := x; assume: $a = 2", Some(unreached)),
        ("either { read: x = 2 or nop }", Some(unwritten)),
        ("either { cas(x, 2, 0) or nop }", Some(unwritten)),
        ("either { write: x := 4 or nop }", Some(outside)),
    ] {
        let text = format!(
            "forbidden BAD *\n{DATA} process {REGISTERS} text\n{code}; BAD: nop
             process {REGISTERS} text $a := 1; write: x := $a"
        );
        let warnings = import(&text, Format::Rmm).diagnostics;
        let shown = warnings.iter().map(|w| format!("{}: {w}", w.line_and_column(&text).0));
        let shown: Vec<_> = shown.collect();
        match expected {
            Some(expected) => assert!(shown.iter().any(|w| w == expected), "{shown:?} for {code}"),
            None => assert_eq!(shown, [""; 0]),
        }
    }
}

#[test]
fn where_writes_overtake_each_other_a_lock_still_waits_for_all_of_them() {
    let reader = "read: y = 1; read: x = 0";
    let both = "locked { write: x := 1; write: y := 1 }";
    let copy = "locked { read: x = 0; write: y := 1 }";
    for (codes, expected) in [
        (&["write: x := 1; write: y := 1", reader][..], true),
        (&["write: x := 1; locked write: y := 1", reader], false),
        (&["locked write: x := 1; write: y := 1", reader], false),
        (&["write: x := 1; locked { read: z = 1; write: y := 1 }", reader], false),
        (&[both, reader], false),
        (&[both, "read: x = 1; read: y = 0"], false),
        (&[copy, "write: x := 1; read: y = 0"], true),
        (&[copy, "write: x := 1; fence; read: y = 0"], false),
        (
            &[
                both,
                "write: x := 2; fence; write: y := 2",
                "read: x = 1; read: x = 2; read: y = 2; read: y = 1",
            ],
            false,
        ),
        (&[both, "write: x := 2; write: y := 2", "read: y = 2; read: y = 1; read: x = 2"], true),
    ] {
        let program = program(&to_finish(codes));
        let answer = reach(&program, Semantics::Pso, Reductions::ALL, Budget::default(), |_| {});
        assert_eq!(answer.reachable, Some(expected), "{codes:?}");
    }
}

#[test]
fn a_wide_domain_costs_what_the_program_uses_of_it() {
    let text = &std::fs::read_to_string(concat!(
        env!("CARGO_MANIFEST_DIR"),
        "/../tests/fixtures/faults/c1-wide-counter.rmm"
    ))
    .unwrap();
    assert!(reachable(text));
    assert_eq!(program(text).values, ["0", "2", "1", "3"]);
    let inside = "forbidden BAD *\ndata lock = 0 : [0:1]  n = 0 : [-1000:1000]
        process(2) registers $a = 0 : [-1000:1000] text
        L: cas(lock, 0, 1); read: $a := n; write: n := $a + 1;
        read: $a := n; if $a != 1 then BAD: nop;
        write: n := $a - 1; write: lock := 0; goto L";
    assert!(!reachable(inside));
    assert_eq!(program(inside).values.len(), 2);
}

#[test]
fn a_counter_that_is_too_wide_is_named() {
    let text = "forbidden * *\ndata n = 0 : [0:1000] process(2) registers $a = 0 : [0:1000] $b = 0 : [0:1000]
        text L: read: $a := n; either { goto L or read: $b := n }; assume: $a != $b || true;\nwrite: n := $a + 1; write: n := $b; goto L";
    let error = import(text, Format::Rmm).into_result().unwrap_err();
    assert!(error.message.starts_with("`n` counts through its domain [0:1000]"), "{error}");
    assert_eq!(&text[error.span], "write: n := $a + 1");
}
