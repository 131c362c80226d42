//! What people bring from other languages means the same here, or gets a warning or an error that
//! says how it differs. The files are in `tests/fixtures/spellings/`.

use std::{fs, path::Path};

use tso_games::{Budget, Diagnostic, Reductions, Semantics, litmus, parse, reach};

/// The fixture whose name starts with `row` and a hyphen.
fn fixture(row: &str) -> String {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../tests/fixtures/spellings");
    let mut files = fs::read_dir(folder).unwrap().map(Result::unwrap);
    let file = files.find(|file| file.file_name().to_str().unwrap().split('-').next() == Some(row));
    fs::read_to_string(file.unwrap().path()).unwrap()
}

fn complaints(text: &str) -> Vec<String> {
    let show = |diagnostic: &Diagnostic| {
        let (line, column) = diagnostic.line_and_column(text);
        format!("{line}:{column} {diagnostic} ({})", diagnostic.help.as_deref().unwrap_or(""))
    };
    parse(text).diagnostics.iter().map(show).collect()
}

#[track_caller]
fn assert_says(text: &str, place: &str, words: &str) {
    let said = complaints(text);
    assert!(said.iter().any(|c| c.starts_with(place) && c.contains(words)), "{said:#?} in\n{text}");
}

/// The verdict on a program that gets no warning.
#[track_caller]
fn reachable(text: &str) -> bool {
    assert_eq!(complaints(text), [""; 0], "{text}");
    let program = parse(text).program.unwrap();
    let answer = reach(&program, Semantics::Store, Reductions::ALL, Budget::default(), |_| {});
    answer.reachable.unwrap()
}

/// `outside` is in line 1, and `body` starts in line 4.
fn program(outside: &str, body: &str) -> String {
    format!(
        "{outside}\nvar x = 0, y = 0, a[2] = 0\nprocess P {{ local r = 0\n{body}\n}}\n\
         process Q {{ x = 1; y = 1; assert true }}"
    )
}

#[test]
fn what_is_read_otherwise_than_at_home_gets_a_warning_at_its_place() {
    for (row, place, words) in [
        ("j1", "6:12", "`compare_and_swap` gives 1 if it succeeded"),
        ("j2", "2:1", "`#undef` is only a comment"),
        ("j2", "8:1", "`#ifdef` is only a comment"),
        ("j2", "10:1", "`#endif` is only a comment"),
        ("j3", "5:13", "`xchg(x, v)`"),
        ("j3", "5:38", "`faa(x, n)`"),
        ("j4", "7:6", "`r = xchg(x, r)`"),
        ("j5", "7:12", "`unsigned`"),
        ("j5", "12:3", "`bool`"),
        ("j6", "5:12", "`mod` can be negative"),
        ("j7", "2:13", "octal"),
        ("j8", "2:5", "only that of the last name"),
        ("j9", "7:7", "`k` is already in use"),
        ("j10", "7:19", "`||` is a choice"),
    ] {
        assert_says(&fixture(row), place, words);
        assert!(parse(&fixture(row)).program.is_some(), "{row}");
    }
    assert!(!complaints(&fixture("j2")).iter().any(|said| said.starts_with("11:")));
}

#[test]
fn each_hint_when_followed_gives_the_verdict_of_the_original() {
    let retry = "do { do { fence; found = held } while found == expected && !cas(held, expected, 1)
        ok = found == expected; expected = found } while !ok";
    let pair =
        "local a, b; do { a = ticket[j]; b = ticket[i] } while a && (a < b || (a == b && j < i))";
    for (row, words, changes, expected) in [
        (
            "j3",
            "`xchg(x, v)`",
            &[
                ("left = 1", "xchg(left, 1)"),
                ("right = 1", "xchg(right, 1)"),
                ("count++", "faa(count, 1)"),
            ][..],
            false,
        ),
        ("j4", "`r = xchg(x, r)`", &[("swap(gate, mine)", "mine = xchg(gate, mine)")], true),
        (
            "j5",
            "& 4294967295`",
            &[("head - tail", "(head - tail) & 4294967295"), ("= waiting", "= waiting != 0")],
            false,
        ),
        ("j6", "`(a % n + n) % n`", &[("(token - 1) mod 3", "((token - 1) % 3 + 3) % 3")], false),
        ("j7", "8 for the octal one", &[("= 010", "= 8")], false),
        ("j8", "repeat it", &[("var a,", "var a : 0..1,")], true),
        ("j9", "another name", &[("k in 0..1 { x = k }", "n in 0..1 { x = n }")], false),
        ("j10", "`while`", &[("await closed || slot[i]", "while !(closed || slot[i]) { }")], false),
        ("k2", "write `fence`", &[(r#"asm volatile("mfence" ::: "memory")"#, "fence")], false),
        (
            "k3",
            "`a < b || (a == b && i < j)`",
            &[("while (ticket[j] != 0 && (ticket[j], j) < (ticket[i], i))", pair)],
            false,
        ),
        (
            "k4",
            "store what it found in `expected`",
            &[(
                "= 0;\n  while (!atomic_compare_exchange_strong(&held, &expected, 1))",
                &format!("= 0, found, ok\n{retry}"),
            )],
            true,
        ),
        ("k5", "`xchg(x, v)`", &[("atomic_store(&", "xchg(&")], false),
        ("k6", "no fence under TSO", &[("barrier();", "skip;")], true),
    ] {
        let text = fixture(row);
        assert_says(&text, "", words);
        let mended = changes.iter().fold(text, |text, (old, new)| text.replace(old, new));
        assert_eq!(reachable(&mended), expected, "{row}");
    }
}

#[test]
fn defines_and_cells_of_locals_are_read() {
    assert!(!reachable(&fixture("k1")));
    assert!(reachable(&fixture("k7")));
    assert!(!reachable(&fixture("k7").replace("== 0 & P.b[1] == 1", "== 1 & P.b[1] == 0")));
    let defines = "#define A (-2)\n#define B 0x10 /* to\nhere */\n  #  define C 0b11";
    assert!(!reachable(&program(defines, "assert A == -2 && B == 16 && C == 3")));
}

#[test]
fn each_kind_of_difference_gets_its_warning() {
    for (outside, body, words) in [
        ("", "r = compare_and_swap(x, 0, 1)", "not the old value"),
        ("", "while (CAS(&x, 0, 1));", "not the old value"),
        ("", "repeat { } until !compare_and_swap(x, 0, 1)", "not the old value"),
        ("", "await !compare_and_swap(x, 0, 1)", "not the old value"),
        ("", "if (cas(x, 2, 1) == 2) skip", "not the old value"),
        ("", "#if 0\nfence\n#else\nskip\n#endif", "`#else` is only a comment"),
        ("", "# if A\nfence\n# elif B > 1\nskip\n# endif", "`#elif` is only a comment"),
        ("", "#ifndef A\nfence", "`#ifndef` is only a comment"),
        ("", "#pragma omp flush", "`#pragma` is only a comment"),
        ("#define A 1\n#define A 2", "x = A", "the first `#define`"),
        ("#define fence()", "fence()", "has no effect"),
        ("#define A 017", "x = A", "15 for the octal one"),
        ("_Atomic int n", "n += 2", "not one atomic step"),
        ("atomic_bool b", "b = true", "this write is buffered"),
        ("volatile boolean b", "b = true", "unlike in Java"),
        ("", "exchange(&x, r)", "does not change its second argument"),
        ("uint8_t n = 255", "n++", "`uint8_t` lacks"),
        ("uint8_t n = 255", "faa(n, 1)", "`uint8_t` lacks"),
        ("byte n = 256", "skip", "`byte` lacks"),
        ("int8_t n = 127", "n += x", "`int8_t` lacks"),
        ("var m, n : bool", "m = 2", "`bool` lacks"),
        ("", "bool b = x + y; assert b", "`bool` lacks"),
        ("unsigned n", "if (n - 1 < 3) skip", "C's `unsigned`"),
        ("const K = -1 mod 3", "skip", "`mod` can be negative"),
        ("", "local m, n in 1..2", "only that of the last name"),
        ("", "for (k = 0; k < 2; k++) for k in 0..1 { x = k }", "already in use"),
        ("", "for k in 0..1 { for (k = 0; k < 2; k++) x = k }", "already in use"),
        ("", "r = 2; await !(x == 0 && a[r])", "both sides are tried"),
        ("", "await x == 0 or y / r", "both sides are tried"),
        ("", "await x # 1", "does not compare as in PlusCal"),
        ("", "if y = 1 and x # r\n{ y := 2 }", "does not compare as in PlusCal"),
        ("", "await x # Nobody;", "does not compare as in PlusCal"),
        ("", r#"await x # "idle""#, "does not compare as in PlusCal"),
        ("", "await ~x", "PlusCal's `~`"),
        ("var n ∈ 0..1", "skip", "not a choice of initial values"),
        ("", "x = 2 ^ r", "not a power"),
        ("", "for k in 0..=1 { skip }; for n in 0..2 { skip }", "unlike in Rust"),
    ] {
        let text = program(outside, body);
        assert_says(&text, "", words);
        assert!(parse(&text).program.is_some(), "{text}");
    }
}

#[test]
fn a_warning_that_cannot_be_ruled_out_is_given() {
    let text = program("unsigned n", "loop { n++ }");
    assert_says(&text, "4:8", "too many to rule out that `n` can get a value");
}

#[test]
fn what_means_the_same_gets_no_warning() {
    for (outside, body) in [
        ("# define the lock here", "# if the flag is set\n# else we wait\nskip"),
        ("#include <stdatomic.h>\n#define UNUSED f(1)", "await x # until it is set"),
        ("", "await x == 1 # 2"),
        ("", "while (!compare_and_swap(&a[0], 0, 1)); assert a[0] == 1"),
        ("", "r = swap(a[0], 1); exchange(a[0], 0); assert r == 0"),
        ("atomic_int n", "atomic_fetch_add(&n, 1); assert n == 1"),
        ("unsigned n; bool b; uint8_t m = 254", "n++; n--; b = !x; m += y; assert n < 1"),
        ("", "r = (x + 1) mod 3; assert (r - 3) % 3 < 0"),
        ("", "r = 00 + 07; assert r == 7"),
        ("var m = 1, n in 0..1", "assert m == 1"),
        ("", "for (r = 0; r < 2; r++) skip; assert r == 2"),
        ("", "local k; for k := 0 to 1 do a[k] := 1"),
        ("", "{ local k in 0..1 = 1 }; for k in 0..3 { a[0] = k }"),
        ("", "for k in 0..1 { await x || a[k] }"),
        ("", "r = 3; r &= ~1; assert (r & ~2) == 0"),
    ] {
        assert!(!reachable(&program(outside, body)), "{body}");
    }
}

#[test]
fn what_code_lacks_gets_one_error_whose_help_keeps_its_meaning() {
    let fence = "(write `fence`)";
    let no_fence = "no fence under TSO";
    let ordered = "a write and then `fence`";
    let plain = "this is a plain write";
    let expected = "store what it found in `expected`";
    let old = "to get the old value";
    for (body, words) in [
        (r#"__asm__("mfence");"#, fence),
        (r#"__asm__ __volatile__ ("lock; addl $0,0(%%rsp)" : : : "memory");"#, fence),
        ("atomic_thread_fence(memory_order_seq_cst);", fence),
        ("std::atomic_thread_fence(std::memory_order_seq_cst);", fence),
        ("fence(Ordering::SeqCst);", fence),
        ("VarHandle.fullFence();", fence),
        ("mb();", fence),
        (r#"asm volatile("" ::: "memory");"#, no_fence),
        ("sfence", no_fence),
        ("lfence()", no_fence),
        ("_mm_sfence();", no_fence),
        ("smp_wmb();", no_fence),
        ("smp_rmb();", no_fence),
        ("_ReadWriteBarrier();", no_fence),
        ("atomic_signal_fence(memory_order_seq_cst);", no_fence),
        ("atomic_thread_fence(memory_order_release);", no_fence),
        ("fence(Ordering::AcqRel);", no_fence),
        ("compiler_fence(SeqCst);", no_fence),
        ("atomic_store_explicit(&x, 1, memory_order_seq_cst);", ordered),
        ("smp_store_mb(x, 1);", ordered),
        ("a[r].store(1);", ordered),
        ("x.set(1);", ordered),
        ("atomic.StoreInt32(&x, 1)", ordered),
        ("atomic_store_explicit(&x, 1, memory_order_release);", plain),
        ("x.store(1, Ordering::Relaxed);", plain),
        ("WRITE_ONCE(x, 1);", plain),
        ("smp_store_release(&x, 1);", plain),
        ("spin_unlock(&x);", plain),
        ("atomic_compare_exchange_weak(&x, &r, 1);", expected),
        ("if (x.compare_exchange_strong(r, 1)) skip", expected),
        ("cas(&x, &r, 1)", expected),
        ("r = cmpxchg(&x, 0, 1);", old),
        ("r = __sync_val_compare_and_swap(&x, 0, 1);", old),
        ("x.compare_exchange(0, 1, Ordering::SeqCst, Ordering::SeqCst);", old),
        ("r = __sync_add_and_fetch(&x, 1);", "`faa(x, n) + n`"),
        ("swap(&x, &r);", "`r = xchg(x, r)`"),
        ("await (x, 0) >= (r, 1)", "pair comparison"),
        (r#"assert(x == 0, "why")"#, "a message goes in a comment"),
        ("x = NULL", "`const NULL = 0`"),
        ("store(x, 1)", "a plain write is `x = v`, and a sequentially consistent one"),
        ("atomic_store(&x, RELEASE)", ordered),
        ("x.compare_exchange(0, 1, Acquire, Relaxed);", old),
        ("for k in range(2) { x = k }", "`a..<b`"),
        (r"await x /\ y", "is `and`"),
        ("x->next = 1", "no pointers"),
        ("x <- 1", "assign with `=`"),
        ("x > 0;", "`await c`"),
    ] {
        let text = program("", body);
        let said = complaints(&text);
        assert!(matches!(&said[..], [only] if only.contains(words)), "{body}: {said:#?}");
        assert!(parse(&text).program.is_none(), "{body}");
    }
}

#[test]
fn a_limit_is_the_only_error_of_the_text_that_it_cuts_short() {
    let long = format!("var x = 0\nprocess P {{\n{}}}", "  x = 1\n".repeat(340_000));
    let deep = format!("process P {{ {} skip {} }}", "{".repeat(200), "}".repeat(200));
    for (text, words) in [(long, "1000000 words and signs"), (deep, "more than 100 deep")] {
        let said = complaints(&text);
        assert!(matches!(&said[..], [only] if only.contains(words)), "{said:?}");
    }
}

fn final_states(text: &str) -> Vec<String> {
    litmus(text, Semantics::Store, Budget::default()).unwrap().states
}

#[test]
fn the_stack_is_used_as_on_a_processor() {
    assert_eq!(final_states(&fixture("m1")), ["0:rax=2;"]);
    for operation in ["btsl", "btrl", "btcl"] {
        assert_eq!(
            final_states(&fixture("m2").replace("btsl", operation)),
            ["0:rax=0; 1:rax=1;", "0:rax=1; 1:rax=0;", "0:rax=1; 1:rax=1;"]
        );
    }
    for (code, rax) in [
        ("pushq $1; pushq $2; pushq $3; popq 8(%rsp); popq %rax; popq %rax", 3),
        ("push 1; push 2; pop QWORD PTR [rsp]; pop rax", 2),
        ("pushq $1; pushq $2; pop (%rsp); popq %rax", 2),
        ("pushq $1; pushq $2; push 8(%rsp); popq %rax", 1),
        ("pushq $5; lock btsq $1,(%rsp); popq %rax", 7),
        ("pushq $5; lock btrq $2,(%rsp); popq %rax", 1),
        ("pushq $5; btcq $64,(%rsp); popq %rax", 4),
    ] {
        let text = format!("X86_64 T {{}} P0; {code}; exists (0:rax=0)");
        assert_eq!(final_states(&text), [format!("0:rax={rax};")], "{code}");
    }
}

#[test]
fn a_log_has_only_names_that_herds_tools_read() {
    for (name, logged) in [
        ("2+2W+po_a/b.c-d[1]", "2+2W+po_a/b.c-d[1]"),
        ("SB*2", "SB[2A]2"),
        ("SB~2", "SB[7E]2"),
        ("x=1,Bär", "x[3D]1[2C]B[E4]r"),
    ] {
        let text = format!("X86 {name} {{}} P0; MOV [x],$1; exists (x=1)");
        let outcomes = litmus(&text, Semantics::Store, Budget::default()).unwrap();
        assert!(outcomes.to_string().starts_with(&format!("Test {name} Allowed\n")));
        let log = outcomes.to_log();
        for word in ["Test", "Observation", "Time"] {
            assert!(log.contains(&format!("{word} {logged} ")), "{log}");
        }
    }
}
