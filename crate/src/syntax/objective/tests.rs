use crate::{
    Diagnostic, Fairness, Game, Program, Semantics, Severity, parse,
    program::{Formula, limits},
    testing::program,
};

const TWO: &str = "var x = 0
process P; init a; a -> b : skip; b -> c : skip; c -> \"a|b\" : skip; target c
process inf; init a; a -> not : skip";

fn read(objective: &str) -> Result<Program, Diagnostic> {
    program(TWO).with_game(&Game::new(objective, Fairness::None, Semantics::Store)).into_result()
}

fn formula(objective: &str) -> Formula {
    read(objective).unwrap_or_else(|error| panic!("{objective}: {error}")).formula.unwrap()
}

#[test]
fn signs_bind_as_the_manual_says_in_every_spelling() {
    for (written, meant) in [
        ("!inf(P.a) & inf(P.b) | fin(P.c)", "((!inf(P.a)) & inf(P.b)) | fin(P.c)"),
        ("inf(P.a) -> inf(P.b) -> inf(P.c)", "inf(P.a) -> (inf(P.b) -> inf(P.c))"),
        ("inf(P.a) | inf(P.b) -> inf(P.c)", "!(inf(P.a) | inf(P.b)) | inf(P.c)"),
        ("inf(!P.a&P.b|P.c->target)", "inf(!((!P.a & P.b) | P.c) | target)"),
        ("INF (P.a) && ¬fin(P.b) ∨ never(P.c) → false", "!(inf(P.a) & !fin(P.b) | never(P.c))"),
        (
            "not inf(P.a) and inf(P.b or inf.not) => buchi",
            "!inf(P.a) & inf(P.b | inf.not) -> inf(target)",
        ),
        (" cobuchi\n", "fin(target)"),
    ] {
        let [written, meant] = [written, meant].map(formula);
        let claims =
            |f: &Formula| f.parts.iter().map(|p| (p.often, p.condition)).collect::<Vec<_>>();
        assert_eq!(claims(&written), claims(&meant));
        assert_eq!((written.logic, written.conditions), (meant.logic, meant.conditions));
    }
}

#[test]
fn the_highest_recurring_priority_decides_parity() {
    let parity = formula("parity(P.a, P.b, P.c, inf.a)");
    for recurring in 0..16u32 {
        let even = recurring.checked_ilog2().is_some_and(|highest| highest % 2 == 0);
        assert_eq!(parity.logic.holds(&|&part| recurring >> part & 1 == 1), even);
    }
}

#[test]
fn a_fault_is_reported_at_its_place() {
    let deep = format!("{}true{}", "(".repeat(100_000), ")".repeat(100_000));
    let long = vec!["inf(P.a)"; limits::PARTS].join("|") + "|fin(P.b)";
    let varied = (1..=limits::CONDITIONS).map(|n| format!("inf({})&", vec!["P.a"; n].join("&")));
    let varied = varied.collect::<String>() + "fin(P.b)";
    let wide = format!("inf({}|P.b)", vec!["target"; limits::CONJUNCTS].join("|"));
    for (objective, place, cause) in [
        ("", "", "expected an objective"),
        ("saftey", "saftey", "unknown objective"),
        ("inf(P.d)", "d", "unknown state `d`"),
        ("inf(Q.a)", "Q", "unknown process"),
        ("inf(a)", "a", "needs its process"),
        ("P.a", "P", "expected an objective"),
        ("inf(P.a) & (fin(P.b)", "(", "not closed"),
        ("inf(P.a) fin(P.b)", "fin", "expected `&`"),
        ("inf(P.a) &", "", "the objective ends"),
        ("inf(fin(P.a))", "fin", "within a condition"),
        ("safety & inf(P.a)", "safety", "cannot stand here"),
        ("parity()", ")", "expected a condition"),
        ("inf(P.a == 1)", "a", "no local"),
        ("inf(P.a); target P.b", ";", "expected `&`"),
        ("inf(P.\"a)", "\"a)", "expected a state"),
        (&deep, "(", "64 brackets"),
        (&long, "fin(P.b)", "256 parts"),
        (&varied, "fin(P.b)", "30 different conditions"),
        (&wide, "P.b", "500000 states"),
    ] {
        let error = read(objective).unwrap_err();
        assert_eq!(&objective[error.span.clone()], place, "{error}");
        assert!(error.message.contains(cause), "{error}");
    }
}

#[test]
fn a_file_states_a_formula_to_the_end_of_the_statement() {
    let text =
        format!("objective inf(P.\"a|b\") | never(P.b) # why\nfairness Process + Eventual; {TWO}");
    let stated = program(&text);
    assert_eq!(stated.game().to_string(), "inf(P.\"a|b\") | never(P.b)/eventual+process/store");
    assert_eq!(program(&stated.to_string()), stated);

    let faulty = text.replace("P.b", "P.z");
    assert_eq!(parse(&faulty).into_result().unwrap_err().line_and_column(&faulty), (1, 34));
    assert!(parse(&format!("objective inf(P.a)\n{text}")).program.is_none());
}

#[test]
fn a_formula_about_targets_that_do_not_exist_gets_a_warning() {
    let parsed = parse("objective never(target)\nprocess P; init a; a -> a : skip");
    let found: Vec<_> = parsed.diagnostics.iter().map(|d| (d.severity, d.span.clone())).collect();
    assert_eq!(found, [(Severity::Warning, 16..22)]);
}
