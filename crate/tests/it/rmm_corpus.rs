//! Memorax's benchmarks, from the folder that `TSO_CORPUS` names.

use std::{fs, time::Duration};

use tso_games::{
    Budget, Format, Invariant, Program, Reductions, Semantics, decode, import, parse, reach,
    reach_certified,
};

fn decide(program: &Program, semantics: Semantics) -> Option<bool> {
    let mut budget = Budget::default();
    (budget.time, budget.bytes) = (Duration::from_secs(15), 2_000_000_000);
    reach(program, semantics, Reductions::ALL, budget, |_| {}).reachable
}

/// Memorax runs out of time on the larger members of some families. More copies of the processes
/// make no new pattern of accesses possible, so a family's answer is that of its smallest member.
fn smallest_member(file: &str) -> String {
    let words = file.trim_end_matches(".rmm").split('_');
    words.filter(|word| word.parse::<u8>().is_err()).collect::<Vec<_>>().join("_") + ".rmm"
}

#[test]
fn every_benchmark_gets_the_answer_of_memorax() {
    let Some(corpus) = crate::corpus::folder("the .rmm corpus") else { return };
    let folder = corpus.join("rmm");
    let table = fs::read_to_string(folder.join("expected.tsv")).unwrap();
    let rows: Vec<Vec<_>> = table.lines().skip(1).map(|row| row.split('\t').collect()).collect();
    let memorax = |file: &str| rows.iter().find(|row| row[0] == file)?[1].parse::<bool>().ok();
    assert_eq!(rows.iter().filter_map(|row| memorax(row[0])).count(), 58);

    for row in &rows {
        let file = row[0];
        let text = decode(&fs::read(folder.join(row[0])).unwrap());
        let imported = import(&text, Format::Rmm).into_result();
        if row[1] == "refused" {
            let cause = imported.expect_err(file).message;
            assert!(
                cause.contains("unbounded") || cause.contains("memory model"),
                "{file}: {cause}"
            );
            continue;
        }
        let program = imported.unwrap_or_else(|error| panic!("{file}: {error}"));
        let answer = decide(&program, Semantics::Store);
        assert!(answer.is_some(), "{file} is undecided");
        if let Some(expected) = memorax(file).or_else(|| memorax(&smallest_member(file))) {
            assert_eq!(answer, Some(expected), "{file}");
        }
        let exported = parse(&program.to_string()).into_result().unwrap();
        assert_eq!(exported.to_string(), program.to_string(), "{file}");
        assert_eq!(decide(&exported, Semantics::Dual), answer, "{file}, exported");
    }
}

#[test]
fn every_unreachable_target_has_a_certificate_that_survives_saving() {
    let Some(corpus) = crate::corpus::folder("the certificates") else { return };
    let mut budget = Budget::default();
    budget.time = Duration::from_secs(120);
    let folders = ["rmm", "persist"].map(|name| fs::read_dir(corpus.join(name)).unwrap());
    let mut certificates = 0;
    let mut counters = Vec::new();
    for file in folders.into_iter().flatten().map(|entry| entry.unwrap().path()) {
        let text = decode(&fs::read(&file).unwrap());
        if file.extension().is_none_or(|extension| extension != "rmm") {
            continue;
        }
        let program = match import(&text, Format::Rmm).into_result() {
            Ok(program) => program,
            Err(error) => {
                let counter = error.message.split_once(" counts through its domain [0:1000]");
                counters.extend(counter.map(|(name, _)| name.to_owned()));
                continue;
            }
        };
        for semantics in [Semantics::Sc, Semantics::Store, Semantics::Pso] {
            let (answer, invariant) =
                reach_certified(&program, semantics, Reductions::ALL, budget, |_| {});
            assert!(answer.certified, "{file:?} under {semantics}");
            if let Some(invariant) = invariant.filter(|_| semantics == Semantics::Store) {
                let saved = Invariant::from_json(&invariant.to_json()).unwrap();
                assert_eq!(saved.check(&program), Ok(()), "{file:?}");
                certificates += 1;
            }
        }
    }
    assert!(certificates >= 62, "{certificates}");
    counters.sort();
    assert_eq!(counters, ["`ccf`", "`n`"], "the counters of nbw_w_5r and bakery3");
}
