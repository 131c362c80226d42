use crate::{
    Budget, Format, Reductions, Semantics, Settings, parse, reach, syntax::with_settings,
    testing::program,
};

fn in_process(body: &str) -> String {
    format!(
        "var x = 0, y = 0, a[2] = 0\nprocess P {{\n{body}\n}}\nprocess Q {{ x = 1; y = 1; assert true }}"
    )
}

/// The transitions of `P`, whose body starts in line 3.
fn automaton(body: &str) -> String {
    let printed = program(&in_process(body)).to_string().replace('"', "");
    let own = printed.lines().take_while(|line| *line != "process Q");
    own.filter(|line| line.contains("->")).map(str::trim).collect::<Vec<_>>().join("; ")
}

fn complaints(text: &str) -> Vec<String> {
    let show = |diagnostic: &crate::Diagnostic| {
        let (line, column) = diagnostic.line_and_column(text);
        format!("{line}:{column} {diagnostic} ({})", diagnostic.help.as_deref().unwrap_or(""))
    };
    parse(text).diagnostics.iter().map(show).collect()
}

fn reachable(text: &str, semantics: Semantics) -> bool {
    reach(&program(text), semantics, Reductions::ALL, Budget::default(), |_| {}).reachable.unwrap()
}

#[test]
fn a_turn_is_taken_only_by_an_instruction_or_where_it_must() {
    for (body, expected) in [
        ("local r = 1; for k in 1..3 { r *= k }; a[0] = r", "line3[r=6] -> end : wr(a[0], 6)"),
        ("skip; fence", "line3 -> line3_2 : skip; line3_2 -> end : mf"),
        ("local r; A: r = 1; a[0] = r", "A -> end : wr(a[0], 1)"),
        ("local r; A: r = 1; B: a[0] = r", "A -> B[r=1] : skip; B[r=1] -> end : wr(a[0], 1)"),
        ("loop { }", "line3 -> line3 : skip"),
        ("while x == 0 { }", "line3 -> line3 : rd(x, 0); line3 -> end : rd(x, 1)"),
        ("await x || y", "line3 -> end : rd(x, 1); line3 -> end : rd(y, 1)"),
        ("await !(x || y)", "line3 -> line3_2 : rd(x, 0); line3_2 -> end : rd(y, 0)"),
        ("local r = 2; await r > 1 || a[r]; skip", "line3 -> end : skip"),
        ("await cas(x, 1, 0)", "line3 -> end : arw(x, 1, 0)"),
        ("await false", ""),
        ("cas(x, 0, 1)", "line3 -> end : arw(x, 0, 1); line3 -> end : arw(x, 1, 1)"),
        ("either { await x } or { fence }", "line3 -> end : rd(x, 1); line3 -> end : mf"),
        ("either { } or { fence }", "line3 -> end : skip; line3 -> end : mf"),
        ("fence\na[2] = 1", "line3 -> line4_index : mf"),
        ("assert x", "line3 -> line3_assert : rd(x, 0); line3 -> end : rd(x, 1)"),
    ] {
        assert_eq!(automaton(body), expected, "{body}");
    }
}

#[test]
fn what_people_bring_from_other_languages_means_the_same() {
    let instructions = |body: &str| {
        let process = program(&in_process(body)).processes.remove(0);
        process.transitions
    };
    for (clean, typed) in [
        ("if x == 1 { y = 2 } else { y = 3 }", "if (x == 1) y := 2; else y ← 3;"),
        ("if x == 1 { y = 2 } else { y = 3 }", "IF (x == 1)\n{\n  y = 2;\n}\nelse\n  y = 3"),
        ("while x == 0 && !y { }; fence", "while (x == 0 and not y); /* spin\n*/ mfence()"),
        ("await !(x == 1) || y >= 1", "await (not x == 1\n  or y ≥ 1) // why"),
        ("for k in 0..1 { a[k] = 1 }", "for (int k = 0; k < 2; ++k)\n  a[k] = true;"),
        ("for k in 0..1 { a[k] = 1 }", "for (k = 0; k <= 1; k++) { a[k] = 1; };"),
        ("loop { if x { break } }", "do { } while (!x);"),
        ("loop { if x { break } }", "again: if (x == false) goto again"),
        ("if x == 1 { y = 2 }", "if x = 1 then y := 2"),
        ("for k in 0..1 { a[k] = 1 }", "for k := 0 to 1 do a[k] := 1"),
        ("for k in 0..1 { a[k] = 1 }", "for (k : 0..<2) a[k] = 1"),
        (
            "for k in 0..1 { a[k] = 1 }",
            "uint8_t k, n; for (k = 0, n = 2; n > 0; k++, n--) a[k] = 1",
        ),
        ("while xchg(x, 1) { }; fence", "while (test_and_set(&x)); __sync_synchronize();"),
        ("y = 11", "local r : 0..99 = 0x6 ^ 0b11; r <<= 1; y = r | 1 & ~2 | 8 >> 4"),
        ("y = 3", "#define K 3 // three\nint b[] = {K, 0}; y = b[0]"),
        ("cas(x, 0, 1)", "CAS(&x, 0, 1); return; y = 7"),
        ("y = -7 / 2 + -7 % 2 * 2", "const c = 2 - 7; y = max(c, −9)"),
        ("loop { if x { break } }", "repeat { } until x"),
        ("y = 2", "local b[2] = {1, 0}; b[b[0]] = 2; y = b[0] ? b[1] : 0"),
    ] {
        assert_eq!(instructions(clean), instructions(typed), "{typed}");
        assert_eq!(complaints(&in_process(typed)), [""; 0], "{typed}");
    }
}

#[test]
fn a_text_without_code_keeps_its_meaning() {
    let text = "var a[2] = true, /* = 0\nprocess P{\ninit q\nq -> r : wr(a[2], false)";
    let old = program(text);
    assert_eq!(old.values, ["true", "0", "false"]);
    assert_eq!(old.variables[0].name, "a[2]");
    assert_eq!(old.processes[0].name, "P{");
}

#[test]
fn automata_and_code_share_a_file() {
    let text = "const ONE = 1\nvar a[2] = 0, m = bot
process A\ninit q\nq -> r : wr(a[1], true)\nr -> s : wr(m, ready)\ntarget never
process C { await m != bot; cs: assert a[1] == ONE } semantics load
process B\ninit q\nq -> seen : rd(a[1], ONE)
target A.q & B.seen";
    let mixed = program(text);
    assert_eq!(mixed.processes.iter().map(|p| &p.name).collect::<Vec<_>>(), ["A", "C", "B"]);
    assert_eq!(mixed.settings().semantics, Semantics::Load);
    assert_eq!(program(&mixed.to_string()), mixed);
    assert!(!reachable(text, Semantics::Store) && reachable(text, Semantics::Pso));
    assert!(reachable(&text.replace("A.q &", "A.s & C.cs &"), Semantics::Store));
}

#[test]
fn a_target_is_a_condition_on_labels_and_locals() {
    let text =
        "var x = 0\nprocess P(i in 0..1) { local r = -1; r = faa(x, 1); done: skip }\ntarget ";
    for (target, expected) in [
        ("P0.r == 1 & P1.r == 0", true),
        ("P[0].r = 1 && P(1)@done", true),
        ("P0.end && P1.end && P0.r == P1.r", false),
        ("P0.r + P1.r == 1 and not P1.done", true),
        ("P0.r == 1 & P1.r == 1, P0.r > 0 & P1.r < 0", false),
        ("P0.r == 1 & P1.r == 1 | P1.done", true),
    ] {
        assert_eq!(reachable(&format!("{text}{target}"), Semantics::Store), expected, "{target}");
    }
}

#[test]
fn only_values_that_can_occur_are_unfolded() {
    let values = |text: &str| program(text).values.len();
    assert_eq!(values("var n = 0\nprocess P(i in 0..1) { n += 1 }"), 3);
    assert_eq!(
        values("var n in 0..1000 = 0\nprocess P(i in 0..2) { loop { faa(n, 1); faa(n, -1) } }"),
        4
    );
    assert_eq!(values("var n = 0\nprocess P { for k in 1..200 { n++ } }"), 201);
    let tries = "var x = 0\nprocess P { local n; while x == 0 { n++; x = 1 }; assert n == 1 }";
    assert!(!reachable(tries, Semantics::Pso));
    // Too many configurations to run through, but few writes.
    let many = program("var n = 0\nprocess P(i in 1..12) { n += 1 }");
    assert!(many.values.contains(&"12".to_owned()) && many.values.len() < 16);
}

/// Peterson's lock with `fence` as its fence, around a count of the processes inside.
fn counting_lock(fence: &str, assertion: &str) -> String {
    format!(
        "var flag[2], turn, inside
        thread P[i = 0 to 1] {{ while (true) {{
            flag[i] = 1; turn = i ^ 1; {fence}
            while (flag[1 - i] && turn != i);
            inside++; assert({assertion}); inside--
            flag[i] = 0
        }} }}"
    )
}

#[test]
fn a_count_has_its_bound_in_a_broken_lock_too() {
    let text = counting_lock("", "inside == 1");
    assert_eq!(complaints(&text), [""; 0]);
    let models = [Semantics::Sc, Semantics::Store, Semantics::Pso];
    assert_eq!(models.map(|model| reachable(&text, model)), [false, true, true]);
}

#[test]
fn a_count_that_only_pso_lets_grow_has_answers_under_every_model() {
    let program = program(&counting_lock("fence", "inside <= 1"));
    let ask = |model| reach(&program, model, Reductions::ALL, Budget::default(), |_| {});
    assert_eq!(ask(Semantics::Load).reachable, Some(false));
    assert_eq!(ask(Semantics::Pso).reachable, Some(true));
    assert!(program.whole().is_ok() && program.under(Semantics::Pso).unwrap().whole().is_err());
}

#[test]
fn an_answer_says_what_goes_wrong_or_that_nothing_can() {
    let answer = |body| {
        let program = program(&in_process(body));
        reach(&program, Semantics::Store, Reductions::ALL, Budget::default(), |_| {})
    };
    assert_eq!(
        answer("assert x").summary,
        "For P, a fault in line 3 (the assertion fails) is reachable under store."
    );
    assert!(answer("assert x < 2").reason.contains("no state in which an assertion fails"));
}

#[test]
fn what_stands_outside_the_braces_gets_one_error() {
    for (text, expected) in [
        (
            "var x = 0\nprocess P:\n  x = 1\n  while x == 0:\n    pass",
            "2:9 this process looks like code",
        ),
        ("enum { A, B }\nprocess P { assert 1 }", "1:1 there are no enumerations"),
        ("int f() { g(); }\nprocess P { assert 1 }", "1:6 a function cannot be declared"),
        ("process P { skip }\nassert 1", "2:1 an `assert` stands in a process"),
        ("proc P { skip }", "1:1 unknown keyword `proc` (did you mean `process`?)"),
        (
            "process P { cs: skip }\ntarget P.critical",
            "2:10 `P` has no label or local `critical` (it has `cs` and `end`)",
        ),
    ] {
        let found = complaints(text);
        assert!(matches!(&found[..], [only] if only.starts_with(expected)), "{found:?}");
    }
}

#[test]
fn a_value_without_a_bound_is_named_at_its_statement() {
    let unbounded = |name| format!("no bound was found for the values that `{name}` takes here");
    for (body, message, help) in [
        ("loop { y = 0\nx += 1 }", unbounded("x"), "var x in 0..3"),
        ("local r; loop { await x\nr++\nassert r != -1 }", unbounded("r"), "local r in 0..3"),
        ("x = 1; loop {\nx *= 2 }", "a value here has no bound".to_owned(), "var x in 0..3"),
    ] {
        let text = in_process(body);
        let whole = parse(&text).into_result().and_then(|program| program.whole().map(drop));
        let error = whole.expect_err(body);
        assert_eq!(text[..error.span.start].matches('\n').count(), 3, "{body}");
        assert!(text[..error.span.start].ends_with('\n'), "{body}");
        assert!(error.message.starts_with(&message), "{error}");
        assert!(error.help.is_some_and(|said| said.contains(help)), "{body}");
    }
}

#[test]
fn only_a_counter_is_foreseen_to_take_long() {
    for (body, expected) in
        [("loop { x += 1 }", true), ("loop { x = (x + 1) % 4 }", false), ("loop { x += }", false)]
    {
        assert_eq!(super::takes_long(&in_process(body)), expected, "{body}");
    }
}

#[test]
fn one_slip_gives_one_error_with_its_place_and_a_fix() {
    for (body, expected) in [
        (
            "if x = 1 { y = 1 } else { y = 2 }",
            "3:6 `=` assigns, and cannot stand in a condition (compare with `==`, or assign in a statement of its own)",
        ),
        (
            "x == 1",
            "3:3 `==` compares, and its result is not used (assign with `=`, or wait with `await`)",
        ),
        (
            "await x & y",
            "3:7 `await` cannot wait for two shared cells in one comparison (did you mean `&&`? If not, spin with `while`, which reads both in every round)",
        ),
        (
            "if x == 1 | y == 1 { skip }",
            "3:11 `|` works on bits, but has a condition beside it (did you mean `||`? Bits are tested as in `(x | 1) == 1`)",
        ),
        (
            "critical();",
            "3:1 unknown function `critical` (mark the place with a label, as in `critical: skip`)",
        ),
        (
            "if (*) x = 1",
            "3:5 expected a value, found `*` (a choice is written `either { … } or { … }`)",
        ),
        (
            "while x do\n  skip\nod",
            "5:1 unknown statement `od` (a body is one statement, or several in braces)",
        ),
        ("local k; a[k++] = 1", "3:13 expected `]`, found `++` (`x++` is a statement of its own)"),
        (
            "local b[2] = {1}",
            "3:7 `b` has 1 initial value for 2 cells (list one for each, also the zeros that C would add)",
        ),
        (
            "static int n",
            "3:1 a shared variable is declared outside all processes (move it there, or write `local` for one that is this process's own)",
        ),
        ("awiat x == 1", "3:1 unknown statement `awiat` (did you mean `await`?)"),
        (
            "whiel (x) {\n  y = 1\n  break\n}",
            "3:1 unknown statement `whiel` (did you mean `while`?)",
        ),
        ("x =\ny = 1", "3:4 expected a value, but the line ends ()"),
        (
            "while x: y = 1",
            "3:8 expected `{`, found `:` (a body goes in braces, whatever its indentation)",
        ),
        ("a = 1", "3:1 `a` is an array, and needs an index (write `a[0]`)"),
        ("y = x[0]", "3:5 `x` is not an array (remove the index, or declare it as `x[2]`)"),
        ("cs: skip; goto sc", "3:16 unknown label `sc` (did you mean `cs`?)"),
        ("break", "3:1 this stands outside any loop (to finish the process, write `goto end`)"),
        ("local r = ; r = 1", "3:11 expected a value, found `;` ()"),
        ("local x = 0", "3:7 `x` is declared twice (give one of them another name)"),
        (
            "local r in 1..2 = 0",
            "3:19 this value is outside the range 1..2 of `r` (widen the range, or change the value)",
        ),
        (
            "await x == y",
            "3:7 `await` cannot wait for two shared cells in one comparison (spin with `while`, which reads both in every round)",
        ),
        ("  loop {\n    x = 1", "3:8 this `{` is not closed (add a `}` after its last statement)"),
        ("x = 1 }", "4:1 this `}` closes nothing (remove it, or an earlier one)"),
        ("for (k = 0; k < ; k++) { x = k }", "3:17 expected a value, found `;` ()"),
    ] {
        assert_eq!(complaints(&in_process(body)), [expected], "{body}");
    }
}

#[test]
fn all_errors_come_at_once_and_once_for_all_copies() {
    let text = "var flag[N] = 0\nvar turn = 0\nprocess P(i in 0..1) {\n  flag[i] = 1\n  trun = i\n  i = 2\n  cs: x + 1\n}\ntarget P0.cs & P2.cs & P1.sc & turn";
    let places: Vec<_> =
        complaints(text).iter().map(|c| c.split(" (").next().unwrap().to_owned()).collect();
    assert_eq!(
        places,
        [
            "1:10 unknown name `N`",
            "5:3 unknown name `trun`",
            "6:3 `i` is a constant, and cannot be assigned",
            "7:9 expected `=`, found `+`",
            "9:16 unknown process `P2`",
            "9:27 `P1` has no label or local `sc`",
            "9:32 a target cannot look at a shared variable",
        ]
    );
}

#[test]
fn what_makes_an_answer_useless_is_a_warning() {
    for (text, expected) in [
        (in_process("await x == 2"), "3:1 `P` can never pass this `await`"),
        (in_process("while x != 2 { }"), "3:1 `P` can never leave this loop"),
        (in_process("if (x)\n  y = 1;\n  y = 2;"), "5:3 this is indented like the body above"),
        (in_process("local r; r = x") + "\ntarget P.r == 0", "6:8 this target holds before any"),
        (in_process("loop { skip }") + "\ntarget P.end", "6:8 this never holds"),
        (in_process("while (x == 0)\ny = 2"), "4:1 this is the body of the line above"),
        (in_process("if (x); y = 2"), "3:7 this `;` is all that the `if` governs"),
        (in_process("assert 0 < x < 1"), "3:14 this compares the 0 or 1"),
        ("process P { cs: skip }".to_owned(), "1:9 the program has no target"),
    ] {
        let [complaint] = &complaints(&text)[..] else {
            panic!("{:?} in {text}", complaints(&text))
        };
        assert!(complaint.starts_with(expected) && parse(&text).program.is_some(), "{complaint}");
    }
}

#[test]
fn a_fence_can_follow_each_assignment_to_a_shared_cell() {
    let program = program(&in_process("local r = x\nif (r) a[0] += 1\ncs: y = 2; xchg(x, 0)"));
    let source = program.source().unwrap();
    let places = program.fence_places().into_iter().filter(|place| place.process.index() == 0);
    let places: Vec<_> =
        places.map(|p| (source.quote(&p.statement.span), p.statement.alone)).collect();
    assert_eq!(places, [("a[0] += 1".to_owned(), true), ("y = 2".to_owned(), false)]);
}

#[test]
fn changing_the_settings_moves_no_line_of_code() {
    let text = "/* semantics dual */ var fairness = 0\nprocess P {\n  fairness = 1\n}";
    let settings = Settings { semantics: Semantics::Pso, ..Settings::default() };
    let changed = with_settings(text, Format::Tso, &settings.into());
    assert_eq!(changed, format!("{text}\nsemantics pso\n"));
    assert_eq!(
        with_settings(&changed, Format::Tso, &Settings::default().into()),
        format!("{text}\nsemantics store\n")
    );
}
