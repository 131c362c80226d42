use proptest::prelude::*;

use super::*;
use crate::{Budget, Observation, Reductions, Semantics, litmus, reach, testing::*};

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

/// The final states, on which the three memory models and the imported program must agree.
fn states(text: &str) -> Vec<String> {
    let run = |semantics| litmus(text, semantics, Budget::default()).expect(text);
    let outcomes = run(Semantics::Store);
    let imported = program(&import(text).into_result().unwrap().to_string());
    for &semantics in Semantics::ALL {
        assert_eq!(run(semantics).states, outcomes.states, "{semantics} in\n{text}");
        let answer = reach(&imported, semantics, Reductions::ALL, Budget::default(), |_| {});
        assert_eq!(answer.reachable, Some(outcomes.observation != Observation::Never), "{text}");
    }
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
        let (above, (difference, overflow)) = (a as u32 > b as u32, a.overflowing_sub(b));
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
    let parsed = import(&test("X86", "", &["SETNB EAX; SETNB EBX"], ""));
    assert!(parsed.program.is_some());
    assert_eq!(parsed.diagnostics.len(), 1);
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
