use proptest::prelude::*;

use super::{quote, with_settings};
use crate::{
    Fairness, Objective, Semantics, Settings, Severity, parse,
    program::{limits, random::Shape},
    testing::{program, seeded},
};

const CLEAN: &str = "objective safety\nvar x = bot\nprocess P\ninit a\ntarget c\na -> b : wr(x, 1)\nb -> c : mf\nc -> a : skip\n";

/// Each diagnostic as `line:column message (help)`.
fn complaints(text: &str) -> Vec<String> {
    let show = |d: &crate::Diagnostic| {
        let (line, column) = d.line_and_column(text);
        format!("{line}:{column} {} ({})", d.message, d.help.as_deref().unwrap_or(""))
    };
    parse(text).diagnostics.iter().map(show).collect()
}

#[test]
fn what_people_type_or_paste_is_the_clean_program() {
    let typed = "\u{feff}// mine\r\nPROCESS P:\r\n\ta→b:WR（x ,+01）;\rb\u{a0}-->  c : MFENCE # why\n\
                 c->a:nop;Target c;INIT a\nVar x=⊥\nObjective SAFETY";
    assert_eq!(program(typed), program(CLEAN));
}

#[test]
fn names_may_be_keywords_quoted_or_in_any_script() {
    let text = "process \"<img src=x>\"\ninit init\ninit -> 状态 : skip\n状态 -> a\"b : skip\ne\u{301} -> é : skip";
    let process = &program(text).processes[0];
    assert_eq!(process.name, "<img src=x>");
    assert_eq!(process.states, ["init", "状态", "a\"b", "é"]);
}

#[test]
fn all_errors_come_at_once_with_their_places() {
    let text =
        "var flag = 0\nprocess P\n  a -> b : wr(flga, 1)\n  b -> c wr(flag, 1)\nfairness strong";
    assert_eq!(
        complaints(text),
        [
            "2:9 process `P` has no initial state (add a line such as `init a`)",
            "3:15 unknown variable `flga` (did you mean `flag`? If not, declare it with `var flga = 0`)",
            "4:10 expected `:` and an instruction, found `wr` (a transition is written `q1 -> q2 : wr(x, 1)`)",
            "5:10 unknown fairness `strong`: expected one of none, update, process, both, transition, eventual, update+transition, eventual+process, eventual+transition ()",
        ]
    );
}

#[test]
fn one_slip_gives_one_error() {
    for (from, to, expected) in [
        ("process", "proces", "3:1 unknown keyword `proces`"),
        ("init", "inti", "4:1 unknown keyword `inti`"),
        ("x = bot", "x", "2:6 expected `=`"),
        ("target c", "target P.d", "5:10 unknown state `d`"),
        ("target c", "target P.a & P.b", "5:14 process `P` cannot be in two states"),
        ("target c", "init b", "5:1 process `P` already has an initial state"),
        ("target c", "target \"c", "5:8 this quoted name is not closed"),
        ("target c", "var x = 1", "5:5 variable `x` is declared twice"),
        ("target c", "objective reach", "5:11 an earlier line"),
        ("mf", "\0", "7:10 the character U+0000"),
        (CLEAN, " \n", "1:1 the program is empty"),
    ] {
        let found = complaints(&CLEAN.replace(from, to));
        assert!(found.len() == 1 && found[0].starts_with(expected), "{to}: {found:?}");
    }
}

#[test]
fn a_target_that_no_path_leads_to_is_a_warning() {
    let text = "process P; init a; a -> b : skip; bb -> c : skip; c -> c : skip
process Q; init a\ntarget P.c & Q.a";
    assert_eq!(complaints(text), ["3:10 no path of `P` leads from `a` to the target `c` ()"]);
}

#[test]
fn a_value_that_looks_computed_is_a_warning() {
    let warnings = |value: &str| {
        let parsed = parse(&format!("var n = 0; process P; init a; a -> b : wr(n, {value})"));
        assert!(parsed.program.is_some(), "{value}");
        parsed.diagnostics.len()
    };
    for value in ["n+1", "n-1", "1-i", "n++", "2*k", "!n", ">0", "*", "n", "-n"] {
        assert_eq!(warnings(value), 1, "{value}");
    }
    for value in ["-1", "+1", "12", "not-ready", "@t+4", "\"n+1\"", "bot", "m"] {
        assert_eq!(warnings(value), 0, "{value}");
    }
}

#[test]
fn dead_targets_and_dead_reads_are_warnings() {
    let text = "var x = 0\nprocess P\ninit a\ntarget z\na -> b : rd(x, 1)\na -> b : rd(x, 0)";
    assert!(parse(text).program.is_some());
    assert!(parse(text).diagnostics.iter().all(|d| d.severity == Severity::Warning));
    assert_eq!(
        complaints(text),
        [
            "4:8 no transition of `P` enters the target `z` ()",
            "5:1 nobody writes 1 to `x`, so this read is never enabled ()"
        ]
    );
}

#[test]
fn a_program_past_a_limit_is_refused() {
    let processes = |n| (0..n).map(|p| format!("process P{p}\ninit q\n")).collect::<String>();
    assert!(parse(&processes(limits::PROCESSES)).program.is_some());
    assert!(complaints(&processes(limits::PROCESSES + 1))[0].contains("more than 250 processes"));
    assert!(
        complaints(&"var x = 0\n".repeat(500_001))[0].contains("statements, variables and targets")
    );
}

#[test]
fn changing_the_settings_keeps_the_rest_of_the_text() {
    let settings = Settings::new(Objective::Reach, Fairness::None, Semantics::Load);
    let changed = with_settings("# mine\nobjective  safety # why\nprocess P\n", &settings.into());
    assert_eq!(changed, "# mine\nsemantics load\nobjective  reach # why\nprocess P\n");
}

proptest! {
    #![proptest_config(seeded(256))]

    #[test]
    fn printing_and_parsing_gives_the_same_program(seed: u64, game in 0..16usize) {
        let original = program(&with_settings(&Shape::SMALL.text(seed), &Settings::games().nth(game).unwrap().into()));
        prop_assert_eq!(program(&original.to_string()), original);
    }

    #[test]
    fn any_name_can_be_quoted(name in r##"[a-c0-9 "“”\\#/.:;&(),=>→⊥-]{1,8}"##) {
        let original = program(&format!("process P\ninit {0}\n{0} -> {0} : skip\ntarget {0}", quote(&name)));
        prop_assert_eq!(&original.processes[0].states, &[name]);
        prop_assert_eq!(program(&original.to_string()), original);
    }
}
