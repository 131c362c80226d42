use std::fmt::Write;

use fastrand::Rng;
use proptest::prelude::*;

use super::*;
use crate::{
    Format, import, reach,
    testing::{program, seeded},
};

const BUDGET: Budget =
    Budget { time: std::time::Duration::MAX, vertices: 2_000_000, bytes: 1 << 30 };

fn read(text: &str) -> Program {
    import(text, Format::detect(text, None))
        .into_result()
        .unwrap_or_else(|e| panic!("{e} in\n{text}"))
}

fn reachable(program: &Program, semantics: Semantics) -> bool {
    reach(program, semantics, Reductions::ALL, BUDGET, |_| {}).reachable.expect("it is small")
}

/// The text with its fewest fences, which must make it safe, and the number of warnings.
fn applied(text: &str, semantics: Semantics, count: usize) -> (String, usize) {
    let program = read(text);
    let answer = fences(&program, semantics, BUDGET, |_| {});
    assert_eq!(answer.count, Some(count), "{text}");
    let fenced = answer.apply(&program).unwrap_or_else(|e| panic!("{e:?} in\n{text}"));
    assert!(!reachable(&read(&fenced.text), semantics), "{}", fenced.text);
    (fenced.text, fenced.warnings.len())
}

/// `marked` has `«»` around what the fences add, and `‹›` around what they replace.
fn check(marked: &str, semantics: Semantics, count: usize, warnings: usize) {
    let without = |text: &str, open, close| -> String {
        let kept =
            text.split(open).map(|part| part.split_once(close).map_or(part, |(_, rest)| rest));
        kept.collect::<String>().replace(['«', '»', '‹', '›'], "")
    };
    for newline in ["\n", "\r\n"] {
        let marked = marked.replace('\n', newline);
        let (text, warned) = applied(&without(&marked, '«', '»'), semantics, count);
        assert_eq!(text, without(&marked, '‹', '›'));
        assert_eq!(warned, warnings, "{marked}");
    }
}

#[test]
fn a_transition_is_split_where_it_stands() {
    let text = "var x = 0; var y = 0
process P
  init a
  a -> ‹b›«b_fence» : wr(x, 1)   # raise«
  b_fence -> b : mf»
  b -> c : rd(y, 0)
  a->‹b›«b_fence»:wr(x,1)
process Q; init a; a -> ‹\"b 2\"›«\"b 2_fence\"» : wr(y, 1)«; \"b 2_fence\" -> \"b 2\" : mf»; \"b 2\" -> c : rd(x, 0)
target P.c & Q.c";
    check(text, Semantics::Store, 2, 0);
}

#[test]
fn a_litmus_test_gets_rows() {
    let text = r"X86 SB { }
 P0          | P1           ;
 MOV [x],$1  | MOV [z],$1   ; (* first *)«
 MFENCE      |              ;»
 MOV EAX,[y] | L: INC [y]   ;«
             | MFENCE       ;»
             | MOV EAX,[x]  ;
exists (0:EAX=0 /\ 1:EAX=0)";
    check(text, Semantics::Store, 2, 0);
    let text = r"X86_64 SB { } P0 | P1 | P2; movl $1,(x) | movl $1,(y) # a
        | lock; incl (z);« mfence | mfence |  ;» movl (y),%eax | movl (x),%eax |;
        exists (0:rax=0 /\ 1:rax=0)";
    check(text, Semantics::Store, 2, 0);
    let text = "X86 MP { }\n P0 | P1 ;\n MOV [x],$1 | MOV EAX,[y] ;«\n MFENCE     |             ;»
        MOV [y],$1 | MOV EBX,[x] ;\nexists (1:EAX=1 /\\ 1:EBX=0)";
    check(text, Semantics::Pso, 1, 0);
}

#[test]
fn a_memorax_program_gets_statements() {
    let head = "forbidden A A\ndata x = 0 : [0:1] y = 0 : [0:1]\n";
    let first =
        "process text\n  L: write: x := 1; /* up */«\n     fence;»\n     read: y = 0;\n  A: nop\n";
    for second in [
        "process text write: y := 1«; fence»; read: x = 0; A: nop",
        "process text if true then «{ »write: y := 1«; fence }» else nop; read: x = 0; A: nop",
        "process text either {\n\twrite: y := 1«;\n\tfence»\nor assume: false }; read: x = 0; A: nop",
        "macro up(v) write: v := 1«; fence» endmacro process text up(y); read: x = 0; A: nop",
        "macro up(v) «{ »write: v := 1«; fence }» endmacro
         process text if true then up(y); read: x = 0; A: nop",
    ] {
        check(&format!("{head}{first}{second}"), Semantics::Store, 2, 0);
    }
}

#[test]
fn code_gets_statements() {
    for body in [
        "x = 1«; fence»; await y == 0",
        "\n  x := 1;  // up«\n  fence;»\n  await y == 0\n",
        "\n  up: x += 1 # up«\n  fence»\n  await y == 0\n",
        "\n  x = 1«; fence» /* up,\n and */ ; await y == 0\n",
        "if (true) «{ »x = 1«; fence }»; else x = 2; await y == 0",
        "if false skip; else\n    «{ »x++«; fence }»\n  await y == 0",
        "for k in 1..2 «{ »x = k«; fence }»; await y == 0",
        "do «{ »x = 1«; fence }»; while (y == 1)",
        "either { x = 1«; fence» } or { await false }; await y == 0",
    ] {
        let automaton = "process Q; init a; a -> ‹b›«b_fence» : wr(y, 1)«; b_fence -> b : mf»; b -> c : rd(x, 0)";
        let text = format!(
            "var x = 0; var y = 0\nprocess P {{ {body} }}\n{automaton}\ntarget P.end & Q.c"
        );
        check(&text, Semantics::Store, 2, 0);
    }
}

#[test]
fn a_shared_line_is_fenced_for_all_and_warns_if_that_is_more() {
    let copies = "process(N) data f = 0 : [0:1] g = 0 : [0:1] text
        write: f[my] := 1; write: g[my] := 1«; fence»; read: f[0] = 0; A: nop";
    check(&format!("forbidden A A\n{}", copies.replace('N', "2")), Semantics::Store, 2, 0);
    check(&format!("forbidden A A *\n{}", copies.replace('N', "3")), Semantics::Store, 2, 1);
}

#[test]
fn what_fails_under_sc_is_hopeless_and_has_its_run() {
    let program =
        program("var x = 0; process P; init a; a -> b : wr(x, 1); b -> c : rd(x, 1); target c");
    let answer = fences(&program, Semantics::Pso, BUDGET, |_| {});
    assert_eq!((answer.count, answer.hopeless), (None, true));
    assert_eq!(answer.run.as_ref().map(Vec::len), Some(2));
    assert!(answer.apply(&program).is_err());
}

/// Processes that mostly write first and read later, some in loops, with their ends as the target.
fn racy(seed: u64) -> String {
    let rng = &mut Rng::with_seed(seed);
    let names = ["x", "y", "z"];
    let processes = rng.usize(2..=3);
    let mut text = "var x = 0; var y = 0; var z = 0\n".to_owned();
    let mut ends = Vec::new();
    for process in 0..processes {
        let _ = writeln!(text, "process P{process}; init q0");
        let own = names[process];
        let next = names[(process + 1) % processes];
        let mut code = vec![format!("wr({own}, 1)"), format!("rd({next}, 0)")];
        for _ in 0..rng.usize(..=5 - processes) {
            let x = names[rng.usize(..3)];
            let d = rng.u8(1..=2);
            let extra = match rng.u8(..10) {
                0..5 => format!("wr({x}, {d})"),
                5..9 => format!("rd({x}, {})", d - 1),
                _ => format!("arw({x}, {}, {d})", d - 1),
            };
            code.insert(rng.usize(..=code.len()), extra);
        }
        for (at, instruction) in code.iter().enumerate() {
            let _ = writeln!(text, "q{at} -> q{} : {instruction}", at + 1);
        }
        if rng.u8(..3) == 0 {
            let from = rng.usize(..code.len());
            let to = rng.usize(..code.len());
            let _ = writeln!(text, "q{from} -> q{to} : wr({own}, {})", rng.u8(1..=2));
        }
        ends.push(format!("P{process}.q{}", code.len()));
    }
    text + "target " + &ends.join(" & ")
}

/// `text` with an `mf` after the write on each of these lines, without help from the code under test.
fn with_fences_on(text: &str, lines: &[usize]) -> Program {
    let line = |(index, line): (usize, &str)| match line.split(' ').collect::<Vec<_>>()[..] {
        [from, _, to, _, x, d] if lines.contains(&(index + 1)) => {
            format!("{from} -> f{index} : {x} {d}; f{index} -> {to} : mf\n")
        }
        _ => format!("{line}\n"),
    };
    program(&text.lines().enumerate().map(line).collect::<String>())
}

/// All sets of `size` of the `lines`.
fn subsets(lines: &[usize], size: usize) -> Vec<Vec<usize>> {
    let sets = (0..1_u32 << lines.len()).filter(|set| set.count_ones() as usize == size);
    sets.map(|set| (0..lines.len()).filter(|i| set >> i & 1 == 1).map(|i| lines[i]).collect())
        .collect()
}

/// Checks an answer against all sets of fences, and gives its count.
fn against_brute_force(text: &str, semantics: Semantics) -> Option<usize> {
    let program = program(text);
    let answer = fences(&program, semantics, BUDGET, |_| {});
    let writes: Vec<_> =
        (1..).zip(text.lines()).filter(|(_, l)| l.contains(": wr(")).map(|(n, _)| n).collect();
    assert_eq!(answer.hopeless, reachable(&with_fences_on(text, &writes), semantics), "{text}");
    assert_eq!(answer.count.is_none(), answer.hopeless, "{text}");
    let count = answer.count?;
    applied(text, semantics, count);
    let lines = |fences: &[Fence]| fences.iter().map(|fence| fence.line).collect::<Vec<_>>();
    for obstacle in &answer.obstacles {
        let machine = Machine::free(&program, semantics);
        let mut position = machine.start();
        for &step in &obstacle.run {
            machine.step(&mut position, step, &mut drop).expect(text);
        }
        assert!(machine.in_target(&position.configuration), "{text}");
        let stoppers = lines(&obstacle.stoppers);
        let others: Vec<_> =
            writes.iter().copied().filter(|line| !stoppers.contains(line)).collect();
        assert!(reachable(&with_fences_on(text, &others), semantics), "{stoppers:?} in\n{text}");
    }
    for fewer in count.checked_sub(1).map_or(Vec::new(), |size| subsets(&writes, size)) {
        assert!(reachable(&with_fences_on(text, &fewer), semantics), "{fewer:?} in\n{text}");
        let gets_through = |o: &Obstacle| lines(&o.stoppers).iter().all(|l| !fewer.contains(l));
        assert!(answer.obstacles.iter().any(gets_through), "{fewer:?} in\n{text}");
    }
    Some(count)
}

#[test]
fn the_count_is_that_of_brute_force() {
    let counts = std::cell::RefCell::new(std::collections::BTreeSet::new());
    proptest!(seeded(200), |(seed: u64, semantics in prop::sample::select(&[Semantics::Store, Semantics::Pso]))| {
        counts.borrow_mut().insert(against_brute_force(&racy(seed), semantics));
    });
    let counts = counts.into_inner();
    assert!(
        [None, Some(0), Some(1), Some(2), Some(3)].iter().all(|c| counts.contains(c)),
        "{counts:?}"
    );
}

#[test]
fn a_fence_waits_for_the_locals_that_a_target_looks_at() {
    for body in [
        "x = 1; busy = 0«; fence»; r = y",
        "\n  x = 1\n  busy = 0«\n  fence»\n  other = 1\n  r = y\n",
        "x = 1; if other == 0 { busy = 0 } else { busy = 2 }«; fence»; r = y",
        "\n  x = 1\n  if (other == 0)\n    busy = 0«\n  fence»\n  r = y\n",
        "either { x = 1 } or { x = 2 }; busy = 0«; fence»; r = y",
        "goto up; loop { busy = 0«; fence»; r = y; break; up: x = 1 }",
        "x = 1«; fence»; other = 1; r = y; busy = 0",
    ] {
        let early = if body.ends_with("busy = 0") { "" } else { "target P.busy == 1 & Q.r == 1" };
        let text = format!(
            "var x = 0; var y = 0
process P {{ local busy = 1, other = 0, r = 2; {body} }}
process Q {{ local r = 3; y = 1«; fence»; r = x }}
target P.r == 0 & Q.r == 0
{early}"
        );
        check(&text, Semantics::Store, 2, 0);
    }
}

#[test]
fn no_count_is_given_if_the_fences_themselves_make_a_target() {
    // Without fences, P is always at one of its labels.
    let text = "var x = 0; var y = 0
        process P { local r = 2; a: x = 1; b: r = y }
        process Q { local r = 2; y = 1; r = x }
        target P.r == 0 & Q.r == 0
        target !P.a & !P.b & !P.end";
    let program = program(text);
    let answer = fences(&program, Semantics::Store, BUDGET, |_| {});
    assert_eq!((answer.count, answer.hopeless), (None, false));
    assert!(answer.reason.contains("at least 2 fences"), "{}", answer.reason);
    assert!(answer.apply(&program).is_err());
}

#[test]
fn a_text_that_is_not_safe_is_not_given() {
    let program = program(
        "var x = 0; var y = 0
        process P; init a; a -> b : wr(x, 1); b -> c : rd(y, 0)
        process Q; init a; a -> b : wr(y, 1); b -> c : rd(x, 0)
        target P.c & Q.c",
    );
    let mut answer = fences(&program, Semantics::Store, BUDGET, |_| {});
    answer.fences.pop();
    assert!(answer.apply(&program).unwrap_err().message.contains("not safe"));
}

/// Store buffering as code, with work on locals strewn in, and a second target on those locals.
fn racy_code(seed: u64) -> String {
    let rng = &mut Rng::with_seed(seed);
    let mut text = "var x = 0, y = 0, z = 0\n".to_owned();
    for (name, own, other) in [("P", "x", "y"), ("Q", "y", "x")] {
        let mut code = vec![format!("{own} = 1"), format!("r = {other}")];
        for _ in 0..rng.usize(1..5) {
            let d = rng.u8(..3);
            let extra = match rng.u8(..10) {
                0..4 => format!("a = {d}"),
                4 => format!("z = {d}"),
                5 => format!("if a == {d} {{ a = 1 }} else {{ {own} = 2; a = 2 }}"),
                6 => format!("either {{ a = {d} }} or {{ z = a; a = 0 }}"),
                7 => format!("for k in 0..1 {{ {own} = 1; a = k }}"),
                8 => format!("if (a != {d}) a = {d}"),
                _ => "a = z".to_owned(),
            };
            code.insert(rng.usize(..=code.len()), extra);
        }
        let _ = writeln!(text, "process {name} {{\nlocal a = 0, r = 3\n{}\n}}", code.join("\n"));
    }
    let [a, r] = [rng.u8(..3), rng.u8(1..3)];
    text + &format!("target P.r == 0 & Q.r == 0\ntarget P.a == {a} & P.r == 3 & Q.r == {r}\n")
}

#[test]
fn code_with_its_fences_reaches_no_target_on_locals() {
    let mut mended = 0;
    let mut moved = 0;
    for seed in crate::testing::seeds(400) {
        let text = racy_code(seed);
        let program = program(&text);
        let semantics = [Semantics::Store, Semantics::Pso][seed as usize % 2];
        let answer = fences(&program, semantics, BUDGET, |_| {});
        let Some(count) = answer.count else {
            assert!(answer.apply(&program).is_err(), "{text}");
            assert_eq!(answer.hopeless, reachable(&program, Semantics::Sc), "{text}");
            continue;
        };
        let (fenced, _) = applied(&text, semantics, count);
        assert_eq!(fenced.matches("fence").count(), count, "{fenced}");
        mended += usize::from(count > 0);
        moved += usize::from(answer.fences.iter().any(|f| !f.after.starts_with(['x', 'y', 'z'])));
    }
    assert!(mended > 100 && moved > 50, "{mended} were mended, and {moved} had a fence moved");
}
