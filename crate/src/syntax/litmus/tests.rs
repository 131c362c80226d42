use proptest::prelude::*;

use super::*;
use crate::{Budget, Observation, Reductions, Semantics, litmus, reach, testing::*};

fn import(text: &str) -> Parsed {
    crate::import(text, crate::Format::Litmus)
}

/// A test with one thread for each string of instructions.
fn test(architecture: &str, initial: &str, threads: &[&str], condition: &str) -> String {
    let columns: Vec<Vec<_>> = threads.iter().map(|code| code.split(';').collect()).collect();
    let row = |cells: Vec<String>| cells.join(" | ") + " ;\n";
    let mut text = format!("{architecture} T\n{{ {initial} }}\n");
    text += &row((0..threads.len()).map(|thread| format!("P{thread}")).collect());
    for line in 0..columns.iter().map(Vec::len).max().unwrap() {
        text +=
            &row(columns.iter().map(|code| code.get(line).unwrap_or(&"").to_string()).collect());
    }
    text + condition
}

/// The final states, on which the three forms of TSO and the imported program must agree, and
/// which `pso` has too.
fn states(text: &str) -> Vec<String> {
    let run = |semantics| litmus(text, semantics, Budget::default()).expect(text);
    let outcomes = run(Semantics::Store);
    let imported = program(&import(text).into_result().unwrap().to_string());
    for semantics in [Semantics::Store, Semantics::Load, Semantics::Dual] {
        assert_eq!(run(semantics).states, outcomes.states, "{semantics} in\n{text}");
        let answer = reach(&imported, semantics, Reductions::ALL, Budget::default(), |_| {});
        assert_eq!(answer.reachable, Some(outcomes.observation != Observation::Never), "{text}");
    }
    let weaker = run(Semantics::Pso);
    assert!(outcomes.states.iter().all(|state| weaker.states.contains(state)), "{text}");
    let program = import(text).into_result().unwrap();
    let answer = reach(&program, Semantics::Pso, Reductions::ALL, Budget::default(), |_| {});
    assert_eq!(answer.reachable, Some(weaker.observation != Observation::Never), "{text}");
    outcomes.states
}

#[test]
fn instructions_compute_as_on_a_processor() {
    for (code, rax, x) in [
        ("movq $-1,%rax; movl $3,%eax", 3, 5),
        ("movq $0x1234,%rax; movb $1,%ah; incb %al", 0x135, 5),
        ("movl $-1,%eax", 0xffff_ffff_i64, 5),
        ("movq (x),%rax; subq $7,%rax; negq (x)", -2, -5),
        ("movq $12,%rax; andq (x),%rax; notq (x)", 4, -6),
        ("movq $-8,%rax; sarq $1,%rax; shlq $2,(x)", -4, 20),
        ("movl $-8,%eax; shrl $28,%eax", 15, 5),
        ("movq $2,%rax; lock xaddq %rax,(x)", 5, 7),
        ("movq $2,%rax; xchgq (x),%rax", 5, 2),
        ("movq $5,%rax; movq $9,%rbx; lock cmpxchgq %rbx,(x); sete %al", 1, 9),
        ("movq $9,%rbx; lock cmpxchgq (x),%rbx", 5, 5),
        ("movq $9,%rbx; cmpxchgq %rbx,(x)", 5, 5),
        ("movq $-1,%rbx; addq $1,%rbx; incq %rbx; setc %al", 1, 5),
        ("cmpq $6,(x); cmovl (x),%rax", 5, 5),
        ("cmpq $5,(x); cmovl (x),%rax", 0, 5),
        ("leaq x(%rip),%rbx; movq $1,(%rbx); movq $x,%rcx; cmpq %rbx,%rcx; sete %al", 1, 1),
        ("movq $0x1ff,%rbx; movzbl %bl,%eax", 255, 5),
        ("movq $0x1ff,%rbx; movsbq %bl,%rax", -1, 5),
        ("movl $-2,%ebx; movslq %ebx,%rax", -2, 5),
        ("movw $-2,%ax; cwtl; cltq", -2, 5),
        ("movl $-2,%eax; cltd; movq %rdx,%rax", 0xffff_ffff, 5),
        ("lock btsq $1,(x); setc %al", 0, 7),
        ("lock btrq $2,(x); setc %al", 1, 1),
        ("movq $2,%rbx; lock btcq %rbx,(x); setc %al", 1, 1),
        ("movl $34,%ebx; movl $4,%ecx; btl %ebx,%ecx; sbbq %rax,%rax", -1, 5),
        ("movq $-1,%rbx; cmpq $6,(x); adcq %rbx,(x); adcq $0,%rax", 1, 5),
        ("imulq $-3,(x),%rax; imulq (x),%rax", -75, 5),
        ("movl $-2,%eax; movb $33,%cl; roll %cl,%eax; rorq (x)", 0xffff_fffd, i64::MIN + 2),
        ("movl $9,%eax; shrl %eax", 4, 5),
        ("movl $5,%eax; movl $1,%ecx; movl $2,%ebx; lock cmpxchg8b (x)", 5, (1 << 32) + 2),
        ("movl $1,%ecx; lock cmpxchg8b (x)", 5, 5),
        ("movq x@GOTPCREL(%rip),%rbx; prefetchw (%rbx); rep nop; incq (%rbx); movq x,%rax", 6, 6),
        ("1: incq %rax; jmp 1f; 1: decq (x); jnz 1b; .p2align 4,,10; rep ret", 1, 0),
        ("pushq $3; pushq (x); popq %rax; popq (x)", 5, 3),
        (
            "pushq %rbp; movq %rsp,%rbp; subq $16,%rsp; movl $7,-4(%rbp); lock orq $0,(%rsp);\
             lock incl 12(%rsp); movl -4(%rbp),%eax; leave; ret",
            8,
            5,
        ),
        ("movq $4,%rcx; again: addq %rcx,%rax; decq %rcx; jnz again; ret; incq %rax", 10, 5),
    ] {
        let text = test("X86_64", "int64_t x=5; int64_t 0:rax", &[code], "locations [0:rax; x]");
        assert_eq!(states(&text), [format!("0:rax={rax}; [x]={x};")], "{code}");
    }
}

#[test]
fn conditional_jumps_compare_signed_and_unsigned_numbers() {
    let numbers = [i32::MIN, -1, 0, 1, i32::MAX];
    for (a, b) in numbers.into_iter().flat_map(|a| numbers.map(|b| (a, b))) {
        let above = a as u32 > b as u32;
        let (difference, overflow) = a.overflowing_sub(b);
        for (jump, taken) in [
            ("JE", a == b),
            ("JL", a < b),
            ("JLE", a <= b),
            ("JGT", a > b),
            ("JGE", a >= b),
            ("JA", above),
            ("JNB", above || a == b),
            ("JS", difference < 0),
            ("JNO", !overflow),
        ] {
            let code = format!("MOV EBX,${a}; CMP EBX,${b}; {jump} over; MOV EAX,$1; over:");
            let text = test("X86", "", &[&code], "exists 0:EAX=0");
            let outcomes = litmus(&text, Semantics::Store, Budget::default()).unwrap();
            assert_eq!(outcomes.ok, taken, "{code}");
        }
    }
}

#[test]
fn only_a_locked_increment_is_atomic() {
    let twice = |code| states(&test("X86", "", &[code, code], "exists x=1"));
    assert_eq!(twice("INC [x]"), ["[x]=1;", "[x]=2;"]);
    assert_eq!(twice("LOCK INC [x]"), ["[x]=2;"]);
    assert_eq!(twice("MOV EAX,$1; XCHG EAX,[x]; LOCK ADD [x],EAX").first().unwrap(), "[x]=2;");
}

#[test]
fn loops_are_not_unrolled() {
    let twice = |initial, code| states(&test("X86", initial, &[code, code], "exists c=1"));
    let spin = "A: MOV EAX,$1; XCHG [l],EAX; INC EBX; CMP EAX,$0; JNE A; INC [c]; MOV [l],$0";
    let linux = "A: LOCK DEC [l]; JGE C; B: CMP [l],$0; JLE B; JMP A; C: INC [c]; MOV [l],$1";
    assert_eq!(twice("", spin), ["[c]=2;"]);
    assert_eq!(twice("l=1", linux), ["[c]=2;"]);
    assert_eq!(twice("", "MOV ECX,$3; A: INC [c]; DEC ECX; JNE A").len(), 5);
    assert_eq!(twice("", "A: JMP A"), [""; 0]);
}

#[test]
fn addresses_and_arrays_are_followed() {
    let threads = ["MOV [x],$1; MOV [p],EBX", "MOV EAX,[p]; MOV ECX,[EAX]"];
    let text = test("X86", "x; p=y; y=7; 0:EBX=x", &threads, r"exists 1:EAX=x /\ 1:ECX=0");
    assert_eq!(states(&text), ["1:EAX=x; 1:ECX=1;", "1:EAX=y; 1:ECX=7;"]);
    let code = ["movl $1,%ebx; movl $5,(%rax,%rbx,4)"];
    let text = test("X86_64", "int t[2]={1,2}; 0:rax=t", &code, "exists t={1,5}");
    assert_eq!(states(&text), ["t={1,5};"]);
}

#[test]
fn a_filter_drops_states_and_prints_nothing() {
    let threads = ["MOV [x],$1; MOV [y],$1", "MOV EAX,[y]; MOV EBX,[x]"];
    let text = test("X86", "", &threads, "filter 1:EAX=1 forall 1:EBX=1");
    let outcomes = litmus(&text, Semantics::Store, Budget::default()).unwrap();
    assert_eq!(
        outcomes.to_string(),
        "Test T Required\nStates 1\n1:EBX=1;\nOk\nObservation T Always\n"
    );
}

#[test]
fn every_spelling_gives_the_same_program() {
    let program = |text: &str| import(text).into_result().expect(text);
    let clean = program(&test("X86", "x=1", &["MOV [y],$2; LOCK INC [x]"], r"exists x=2 /\ ~y=1"));
    for text in [
        "x86 T (t) \"a { b\"\r\nKey=a{b\r\n{ [x] = 0x1; };\r\n(* a (* nested *) one *) P0;\r\n\
         mov dword ptr [y], 2; // why\r\nlock; inc [x];\r\nexists [x]==2 ∧ y≠1;\n<< notes",
        "X86 T { int x=1 } P0; movl $2,(y); lock incl (x); final (x=2 /\\ not (y=1)); with tso: exists",
    ] {
        assert_eq!(program(text), clean);
    }
}

#[test]
fn states_are_named_after_instructions_labels_and_live_registers() {
    let threads = ["MOV [x],$1", "wait: MOV EAX,[x]; CMP EAX,$0; JE wait; MOV [y],EAX"];
    let program = import(&test("X86", "", &threads, "exists true")).into_result().unwrap();
    assert_eq!(program.processes[1].states, ["wait", "q4 EAX=1", "end"]);
}

#[test]
fn what_cannot_be_done_exactly_is_refused_with_line_and_cause() {
    let x86 = |code: &str, condition: &str| test("X86", "", &["MOV [y],$1", code], condition);
    let deep = format!("exists {}", "(".repeat(10_000));
    for (text, line, cause) in [
        (String::new(), 1, "the test is empty"),
        ("AArch64 MP\n{}".into(), 1, "architecture `AArch64` is not supported"),
        ("X86 T\n{ x=1;\n(* open".into(), 3, "comment is not closed"),
        ("X86 T\nMT=x:WC\n{}".into(), 2, "memory types"),
        (test("X86", "2:EAX=1", &["NOP"], ""), 2, "no thread P2"),
        (test("X86", "float x", &["NOP"], ""), 2, "an integer type"),
        (x86("NOP; MOVSD", ""), 5, "`movsd` is not supported"),
        (x86("NOP; JE nowhere", ""), 5, "label `nowhere` is not defined"),
        (x86("L: NOP; L:", ""), 5, "defined twice"),
        (x86("NOP; MOVB EAX,[y]", ""), 5, "mixed-size"),
        (x86("MOV EAX,$y; MOV EBX,[EAX+2]", ""), 5, "mixed-size"),
        (x86("NOP; MOV EAX,[EBX]", ""), 5, "no location"),
        (x86("NOP; LOCK MOV [x],$1", ""), 5, "cannot be locked"),
        (x86("NOP; MOV EAX,x", ""), 5, "not a register"),
        (x86("NOP | NOP", ""), 4, "expected `;`"),
        (x86("MOV EAX,$x; SHL EAX,$1", "exists 1:EAX=0"), 5, "the number that an address is"),
        (x86("NOP; L: INC [x]; CMP [y],$0; JE L", ""), 5, "unbounded"),
        (x86("NOP; movl (y),%eax", ""), 5, "AT&T syntax"),
        (x86("NOP; MOV RAX,[y]", ""), 5, "`X86` has no register `RAX`"),
        (x86("NOP; LEA EAX,[ESP+4]", ""), 5, "its address cannot be taken"),
        (x86("NOP; L: PUSH EAX; JMP L", ""), 5, "more than one depth"),
        (x86("PUSH EAX; MOV AL,[ESP+1]", ""), 5, "mixed-size"),
        (x86("1: NOP; JMP 1f", ""), 5, "label `1f` is not defined"),
        (x86("NOP; BT EAX,$1; JS out; INC [x]; out:", ""), 5, "a flag that this instruction"),
        (x86("NOP", "exists 1:RAX=0"), 5, "expected a whole register"),
        (x86("NOP", "exists x=1 y=1"), 5, "or the end of the test"),
        (x86("NOP", &deep), 5, "which is the limit"),
        (test("X86", "", &["NOP"; 33], ""), 3, "more than 32 threads"),
    ] {
        let error = import(&text).into_result().expect_err(&text);
        assert!(error.message.contains(cause), "{error}, not {cause}");
        assert_eq!(error.line_and_column(&text).0, line, "{error}");
    }
}

#[test]
fn an_instruction_that_herd_runs_otherwise_gets_one_warning() {
    let parsed = import(&test("X86", "", &["SETNB EAX; SETNB EBX"], "exists true"));
    assert!(parsed.program.is_some());
    assert_eq!(parsed.diagnostics.len(), 1);
}

/// The line and the message of each warning.
fn warnings(text: &str) -> Vec<(usize, String)> {
    let parsed = import(text);
    assert!(parsed.program.is_some(), "{:?} in\n{text}", parsed.diagnostics);
    parsed.diagnostics.into_iter().map(|d| (d.line_and_column(text).0, d.message)).collect()
}

#[test]
fn either_syntax_is_read_under_either_architecture() {
    for (code, is_intel) in [
        ("mov eax,[x]; mov [y],eax", true),
        ("movl eax,[x]; movl [y],eax", true),
        ("mov eax, DWORD PTR x; mov ebx, OFFSET FLAT:y; mov DWORD PTR 0[ebx], eax", true),
        ("movsx eax, DWORD PTR x[rip]; xchg eax, DWORD PTR [rip + y]", true),
        ("mov (x),%eax; mov %eax,(y)", false),
        ("movl x,%eax; movl %eax,%ebx; xchgl y,%ebx", false),
        ("movl [x],eax; addl $0,[y]; movl eax,[y]", false),
    ] {
        for architecture in ["X86", "X86_64"] {
            let text = test(architecture, "x=7", &[code], "exists y=7");
            assert_eq!(states(&text), ["[y]=7;"], "{text}");
            let warned = warnings(&text).iter().filter(|w| w.1.contains("syntax")).count();
            assert_eq!(warned, usize::from(is_intel != (architecture == "X86")), "{text}");
        }
    }
}

#[test]
fn a_locked_instruction_on_the_stack_is_a_fence() {
    for (architecture, fence, outcomes) in [
        ("X86_64", "lock orq $0,(%rsp)", 3),
        ("X86_64", "lock; orl $0,-64(%rsp)", 3),
        ("X86_64", "xchgl %ebx,-4(%rsp)", 3),
        ("X86_64", "lock notl (%rsp)", 3),
        ("X86", "lock addl $0,0(%esp)", 3),
        ("X86_64", "addl $0,-4(%rsp)", 4),
    ] {
        let text = format!(
            "{architecture} T {{}} P0 | P1; movl $1,(x) | movl $1,(y); {fence} | {fence};
             movl (y),%eax | movl (x),%eax; locations [0:eax; 1:eax]"
        );
        assert_eq!(states(&text).len(), outcomes, "{fence}");
    }
}

#[test]
fn a_remark_ends_with_its_cell_or_else_with_its_line() {
    let clean = test("X86", "x=1", &["MOV [y],$2; NOP", "MOV EAX,[x]; INC [y]"], "exists y=2");
    let remarked = "# top\nX86 T\n{ x=1; # a; b\n}\nP0 | P1 ; # c | d; e\n\
        MOV [y],$2 // f | MOV EAX,[x] # g ;\n# h; i | j\n// NOP | NOP ;\n\
        # k | INC /* l; */ [y] ;\nexists y=2 # m; n";
    assert_eq!(states(remarked), states(&clean));
}

#[test]
fn what_makes_an_answer_useless_gets_a_warning_at_its_place() {
    let threads = ["MOV [flag],$1", "MOV EAX,[flag]"];
    let asking = |condition| test("X86", "", &threads, condition);
    let running = |initial, code| test("X86", initial, &[threads[0], code], "exists 1:EAX=1");
    for (text, line, cause) in [
        (asking("exists 0:EAX=1"), 5, "P0 never sets `EAX`"),
        (asking("filter 1:EBX=0 exists 1:EAX=1"), 5, "P1 never sets `EBX`"),
        (asking("locations [Flag]"), 5, "`Flag` occurs only in the condition"),
        (asking("exists EAX=1"), 5, "`EAX` occurs only in the condition"),
        (asking("exists 1:EAX=falg"), 5, "`falg` occurs only in the condition"),
        (asking(""), 4, "no condition"),
        (test("X86", "y=0", &threads, "exists y=1"), 5, "no instruction writes `y`"),
        (running("", "MOV EAX,[falg]"), 4, "no instruction writes `falg`"),
        (running("falg=2", "MOV EAX,[flag]"), 2, "`falg` occurs only in the initial state"),
        (running("0:EBX=1", "MOV EAX,EBX"), 4, "P1 never sets `EBX`"),
    ] {
        let found = warnings(&text);
        assert!(matches!(&found[..], [(at, w)] if *at == line && w.contains(cause)), "{found:?}");
    }
    for text in [
        running("1:EBX=y", "INC [EBX]; MOV EAX,[y]"),
        running("y=1", "LOCK CMPXCHG [flag],EBX; MOV EBX,[y]; LOCK ADD [ESP],0"),
    ] {
        assert_eq!(warnings(&text), [], "{text}");
    }
}

fn thread() -> impl Strategy<Value = String> {
    let instruction = "(MOV|ADD|XOR) (\\[[xy]\\],(\\$[12]|E[AB]X)|E[AB]X,\\[[xy]\\])|MFENCE\
                       |(LOCK )?(INC \\[[xy]\\]|(XCHG|XADD|CMPXCHG) \\[[xy]\\],E[AB]X)|JE out";
    prop::collection::vec(instruction, 1..=3).prop_map(|code| code.join(";") + "; out:")
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn an_import_reaches_a_target_exactly_if_the_condition_can_hold(
        threads in [thread(), thread()],
        condition in r"exists ~?(x|0:EAX)=[012] (/\\|\\/) (y|1:EAX|1:EBX)=[012]",
    ) {
        prop_assert!(!states(&test("X86", "1:EBX=1", &[&threads[0], &threads[1]], &condition)).is_empty());
    }
}

#[test]
fn an_unbounded_value_is_marked_in_the_loop_that_counts() {
    let waits = "A: CMP [f],$1; JNE A; MOV [g],$1";
    for (counts, condition) in [
        ("NOP; L: INC ECX; MOV [n],ECX; CMP [f],$0; JE L", "exists n=3"),
        ("NOP; L: INC ECX; CMP [f],$0; JE L", "exists 1:ECX=3"),
        ("NOP; L: LOCK INC [n]; CMP [g],$0; JE L", "exists n=3"),
    ] {
        let text = test("X86", "", &["MOV [f],$1", counts, waits], condition);
        let error = import(&text).into_result().expect_err(&text);
        assert!(error.message.contains("unbounded"), "{error}");
        let row = text[..error.span.start].rsplit('\n').next().unwrap();
        assert_eq!(row.matches('|').count(), 1, "{row} in\n{text}");
        assert!(error.line_and_column(&text).0 > 4, "{row} in\n{text}");
    }
}

#[test]
fn where_writes_overtake_each_other_more_values_occur() {
    let reader = "L: CMP [f],$1; JNE L; MFENCE; MOV EAX,[x]; ADD EAX,$7; MOV [y],EAX; INC [y]";
    let text = test("X86", "", &["MOV [x],$1; SFENCE; MOV [f],$1", reader], "exists y=8");
    let program = import(&text).into_result().unwrap();
    for (semantics, expected) in [(Semantics::Store, false), (Semantics::Pso, true)] {
        let answer = reach(&program, semantics, Reductions::ALL, Budget::default(), |_| {});
        assert_eq!(answer.reachable, Some(expected));
        let warnings = crate::import_under(&text, crate::Format::Litmus, semantics).diagnostics;
        assert_eq!(warnings.iter().any(|warning| warning.message.contains("sfence")), expected);
    }
}

#[test]
fn the_observer_waits_for_every_queue() {
    let text = test("X86", "", &["MOV [x],$1; MOV [y],$1"], "exists (x=0 \\/ y=0)");
    let program = import(&text).into_result().unwrap();
    let answer = reach(&program, Semantics::Pso, Reductions::ALL, Budget::default(), |_| {});
    assert_eq!(answer.reachable, Some(false));
}

#[test]
fn loops_that_their_own_logic_bounds_are_read_under_every_model() {
    let countdown = test("X86_64", "x=3;", &["1: decq (x); jnz 1b"], "exists x=0");
    assert_eq!(states(&countdown), ["[x]=0;"]);
    let lock = "A: LOCK DEC [l]; JNS C; B: CMP [l],$0; JLE B; JMP A; C: INC [c]; MOV [l],$1";
    let text = test("X86", "l=1;", &[lock, lock], "exists c=1");
    assert_eq!(states(&text), ["[c]=2;"]);
    let weaker = litmus(&text, Semantics::Pso, Budget::default()).unwrap();
    assert_eq!(weaker.observation, Observation::Sometimes);
}

#[test]
fn a_value_or_a_write_that_goes_nowhere_is_a_warning() {
    for (writer, condition, expected) in [
        ("MOV [flag],$1", "1:EAX=2", Some("no write gives `1:EAX` the value 2")),
        ("MOV [flag],$1", "1:EAX=1 && flag=3", Some("no write gives `[flag]` the value 3")),
        ("MOV [flag],$0; MOV [flg],$1", "1:EAX=0", Some("`flg` is written, but never read")),
        ("MOV [flag],$1; MOV [y],$1", "1:EAX=0 || 1:EAX=1", None),
        ("INC [flag]", "1:EAX=2", None),
    ] {
        let text = test("X86", "", &[writer, "MOV EAX,[flag]"], &format!("exists ({condition})"));
        let warnings: Vec<_> = import(&text).diagnostics.into_iter().map(|w| w.message).collect();
        assert_eq!(warnings, Vec::from_iter(expected), "{text}");
    }
}
