//! Damaged input for every reader: none may panic, and each error must point into its text.
//!
//! A test tries 2,000 seeded mutations of its samples, or with `TSO_FUZZ_SECONDS` as many as fit
//! in that time. Whatever is still accepted becomes a sample, so that damage builds up.

use std::{
    panic::{AssertUnwindSafe, catch_unwind},
    time::{Duration, Instant},
};

use fastrand::Rng;

use crate::{
    Budget, Certificate, Construction, Diagnostic, Format, Link, Parsed, Semantics, Settings,
    decode,
    game::Machine,
    import, reduce, solve,
    testing::{PAPER, program},
};

const ODDITIES: [&str; 16] = [
    "\n",
    "\0",
    "\"",
    "\\",
    "(",
    "{",
    "[",
    "-",
    "→",
    "é",
    "😀",
    "\u{feff}",
    "0",
    "255",
    "4294967296",
    "99999999999999999999",
];

fn mutate(rng: &mut Rng, bytes: &mut Vec<u8>, donor: &[u8]) {
    let piece = |rng: &mut Rng, length: usize| {
        let start = rng.usize(..=length);
        let longest = if rng.u8(..8) == 0 { 200 } else { 8 };
        start..length.min(start + rng.usize(..longest))
    };
    let here = piece(rng, bytes.len());
    let replacement = match rng.u8(..7) {
        0 => Vec::new(),
        1 => vec![rng.u8(..)],
        2 => ODDITIES[rng.usize(..ODDITIES.len())].into(),
        3 => bytes[here.clone()].repeat(rng.usize(2..40)),
        4 => bytes[here.clone()]
            .iter()
            .map(|&b| if b.is_ascii_digit() { rng.u8(b'0'..=b'9') } else { b })
            .collect(),
        _ => donor[piece(rng, donor.len())].to_vec(),
    };
    bytes.splice(here, replacement);
}

/// `read` tells whether it accepted the text.
fn fuzz(samples: &[&str], read: impl Fn(&str) -> bool) {
    assert!(samples.iter().all(|sample| read(sample)), "a sample is refused");
    let seconds = std::env::var("TSO_FUZZ_SECONDS").ok().and_then(|text| text.parse().ok());
    let mut pool: Vec<Vec<u8>> = samples.iter().map(|&sample| sample.into()).collect();
    let rng = &mut Rng::with_seed(seconds.unwrap_or(0));
    let started = Instant::now();
    let mut tried = 0;
    while seconds.map_or(tried < 2000, |seconds| started.elapsed() < Duration::from_secs(seconds)) {
        let mut bytes = pool[rng.usize(..pool.len())].clone();
        for _ in 0..rng.usize(1..4) {
            let donor = samples[rng.usize(..samples.len())];
            mutate(rng, &mut bytes, donor.as_bytes());
        }
        let text = decode(&bytes);
        let accepted = catch_unwind(AssertUnwindSafe(|| read(&text)))
            .unwrap_or_else(|_| panic!("on {text:?}"));
        if accepted && bytes.len() < 4000 {
            pool.push(bytes);
            if pool.len() > 200 {
                pool.swap_remove(rng.usize(samples.len()..pool.len()));
            }
        }
        tried += 1;
    }
    println!("{tried} inputs");
}

fn points_into(text: &str, diagnostic: &Diagnostic) {
    assert!(
        text.get(diagnostic.span.clone()).is_some() && !diagnostic.message.is_empty(),
        "{diagnostic:?}"
    );
}

/// A program that was read must print as text that reads back the same.
fn is_program(text: &str, parsed: &Parsed) -> bool {
    parsed.diagnostics.iter().for_each(|diagnostic| points_into(text, diagnostic));
    assert!(parsed.program.is_some() || !parsed.diagnostics.is_empty());
    let printed = parsed.program.as_ref().map(ToString::to_string);
    printed.inspect(|printed| assert_eq!(&program(printed).to_string(), printed)).is_some()
}

fn fuzz_format(format: Format, samples: &[&str]) {
    fuzz(samples, |text| {
        Format::detect(text, None);
        is_program(text, &import(text, format))
    });
}

#[test]
fn programs() {
    let other = "objective safety # why\nvar y = ⊥, z = -1\nprocess \"a b\"\ninit q\nq → r : arw(y, bot, 1)\nprocess Q\ninit s\ns -> s : mf\ntarget \"a b\".r & Q.s";
    fuzz_format(Format::Tso, &[PAPER, other]);
}

#[test]
fn code() {
    let lock = "const N = 2 /* two */\nvar f[N] = 0, t in 0..1 = 0\nprocess P(i in 0..N-1) {\n  local r = 0\n  loop {\n    f[i] := 1; t = 1 - i\n    await f[1 - i] == 0 or t == i\n    cs: if (r < 1) r++; else { r = 0 }\n    f[i] = 0\n  }\n}\ntarget P0.cs & P1.cs, P0.r == 2";
    let mixed = "objective safety\nvar x in -1..2 = 0\nprocess A\ninit a\na -> b : arw(x, 0, true)\nprocess B {\n  local a[2] in 0..3 = {1, 2}\n  for k in 0..1 { a[k] = xchg(x, k) % 2 }\n  L: either { while (!cas(x, 1, 2)); } or { fence(); goto L }\n  do { skip } while (x / a[0] > 1)\n  assert faa(x, -1) != 0 ? 1 : 0\n}\ntarget A.b & B.end";
    let borrowed = "#define N 2\nshared int a[] = {1, 0x2}, t : 0..3 := 0;\nthread T[i = 0 to N - 1] {\n  int k, n;\n  for (k = 0, n = 1; k < N; k++, n <<= 1) a[k] = ~n & 3;\n  repeat t := i ^ 1 until t = i;\n  for (j : 0..<N) while (tas(&t));\n  cs: ;\n}\ntarget T[0]@cs && T(1).n = 4";
    fuzz_format(Format::Tso, &[lock, mixed, borrowed]);
}

#[test]
fn litmus_tests() {
    let intel = "X86 A\n\"doc\"\n{ x=1; 0:EAX=2; }\n P0 | P1 ;\n L: XCHG [x],EAX | MOV [y],$1 ;\n CMP EAX,$1 | MFENCE ;\n JNE L | LOCK INC [x] ;\nlocations [y;]\nfilter (x=2 \\/ ~y=0)\nexists (0:EAX=1 /\\ x=2)";
    let att = "X86_64 B\n{ uint64_t x; uint64_t 1:rax; }\n P0 | P1 ;\n movq $1,(x) | movq (x),%rax ;\n mfence | addq $1,%rax ; (* note *)\nforall (1:rax=1 \\/ 1:rax=2)";
    fuzz_format(Format::Litmus, &[intel, att]);
}

#[test]
fn memorax_programs() {
    let lock = "/* a lock */\nforbidden CS CS\ndata\n x = 0 : [0:2]\n y = * : [0:1]\nprocess(2)\ndata\n f = 0 : [0:1]\nregisters\n $r = 0 : [0:2]\ntext\n L: write: f[my] := 1;\n read: $r := x;\n while $r != 0 && not [$r > 1] do { read: $r := x };\n either { cas(x, 0, $r + 1) or locked write: y := 1 };\n if $r = 0 then nop else goto L;\n CS: read: f[0] = 0;\n assume: true;\n goto L";
    fuzz_format(Format::Rmm, &[lock]);
}

#[test]
fn channel_systems() {
    let system =
        "init s0\nfinal s2 # done\ns0 -> s1 : !a\ns1 -> s1 : !b\ns1 -> s2 : ?a\ns2 -> s0 : skip";
    fuzz(&[system], |text| {
        [Construction::PcsUpdate, Construction::PcsProcess]
            .map(|kind| is_program(text, &reduce(text, kind)))
            == [true; 2]
    });
}

#[test]
fn formulas() {
    fuzz(&["c note\np cnf 3 2\na 1 0\ne 2 3 0\n1 -2 0\n-1 2 3 0\n"], |text| {
        is_program(text, &reduce(text, Construction::Qbf))
    });
}

#[test]
fn plays() {
    let program = program(PAPER);
    fuzz(
        &[
            "P1: q1 -> q2 : wr(x, 1)\npropagate P3 x\npropagate P3 x\nupdate P3 2\nP3: q1 -> q2 : skip # pass",
        ],
        |text| {
            let (_, error) = Machine::free(&program, Semantics::Dual).parse_play(text);
            error.inspect(|error| points_into(text, error)).is_none()
        },
    );
}

#[test]
fn links() {
    let packed = Link::new(PAPER).to_fragment().unwrap();
    fuzz(
        &[
            &format!("index.html#{}", packed.trim_start_matches('#')),
            "#program=process%20P%0Ainit%20%E2%8A%A5",
        ],
        |text| Link::from_address(text).is_ok(),
    );
}

/// Damage may leave a certificate valid, but never for the wrong winner.
#[test]
fn certificates() {
    let program = program(PAPER);
    let solutions: Vec<_> = Settings::games()
        .map(|game| solve(&program, game, Budget::default(), |_| {}).unwrap())
        .collect();
    let texts: Vec<_> =
        solutions.iter().map(|solution| solution.certificate().unwrap().to_json()).collect();
    fuzz(&texts.iter().map(String::as_str).collect::<Vec<_>>(), |text| {
        let Ok(certificate) = Certificate::from_json(text) else { return false };
        let Ok(winner) = certificate.check(&program) else { return false };
        assert!(solutions.iter().any(|s| (s.verdict().settings, s.verdict().winner)
            == (certificate.settings(), Some(winner).into())));
        true
    });
}
