//! `tso-games litmus`, and herd's answers on the tests in the folder that `TSO_CORPUS` names.

use std::{collections::BTreeMap, fs, path::Path, process::Command};

use serde::Deserialize;
use tso_games::{
    Budget, Format, Reductions, Semantics, decode, import, litmus, parse, reach_certified,
};

#[derive(Deserialize)]
struct Expected {
    observation: String,
    states: Vec<String>,
}

/// herd7 7.56.3 does not order the load of an instruction before its store. So on a few tests it
/// lists states that no TSO machine reaches: in G022 two exchanges each read what the other wrote,
/// and neither reads the initial value. An erratum is how herd7's own answer changes when its model
/// is given that order; docs/litmus.md has the line.
#[derive(Deserialize)]
struct Erratum {
    impossible: Vec<String>,
    observation: String,
}

#[test]
fn every_test_of_the_corpus_has_the_final_states_that_herd_finds() {
    let Some(corpus) = crate::corpus::folder("the litmus corpus") else { return };
    let folder = corpus.join("litmus");
    for &semantics in Semantics::ALL {
        for (file, Expected { observation, mut states }) in expected(&folder, semantics) {
            let text = decode(&fs::read(folder.join(&file)).unwrap());
            let mut outcomes = litmus(&text, semantics, Budget::default()).expect(&file);
            outcomes.states.sort();
            states.sort();
            assert_eq!(outcomes.states, states, "{file} under {semantics}");
            assert_eq!(outcomes.observation.to_string(), observation, "{file} under {semantics}");

            let imported = import(&text, Format::Litmus).into_result().expect(&file);
            let exported = imported.under(semantics).expect(&file).to_string();
            for program in [imported, parse(&exported).into_result().expect(&file)] {
                let (answer, _) = reach_certified(
                    &program,
                    semantics,
                    Reductions::ALL,
                    Budget::default(),
                    |_| {},
                );
                assert!(answer.certified, "{file} under {semantics}");
                assert_eq!(answer.reachable, Some(observation != "Never"), "{file}, {semantics}");
            }
        }
    }
}

/// A model without a file of its own has the answers of herd7's x86-TSO.
fn expected(folder: &Path, semantics: Semantics) -> BTreeMap<String, Expected> {
    let own = fs::read(folder.join(format!("expected-{semantics}.json"))).ok();
    let is_tso = own.is_none();
    let listed = own.unwrap_or_else(|| fs::read(folder.join("expected.json")).unwrap());
    let mut expected: BTreeMap<String, Expected> = serde_json::from_slice(&listed).unwrap();
    assert_eq!(expected.len(), 481);

    let errata = concat!(env!("CARGO_MANIFEST_DIR"), "/../tests/fixtures/herd-errata.json");
    let errata: BTreeMap<String, Erratum> =
        serde_json::from_slice(&fs::read(errata).unwrap()).unwrap();
    for (file, erratum) in errata.into_iter().filter(|_| is_tso) {
        let answer = expected.get_mut(&file).unwrap();
        answer.states.retain(|state| !erratum.impossible.contains(state));
        answer.observation = erratum.observation;
    }
    expected
}

const SB: &str = r"X86 SB
{ }
 P0          | P1          ;
 MOV [x],$1  | MOV [y],$1  ;
 MOV EAX,[y] | MOV EAX,[x] ;
exists (0:EAX=0 /\ 1:EAX=0)";

const SB_ANSWER: &str = "Test SB Allowed
States 4
0:EAX=0; 1:EAX=0;
0:EAX=0; 1:EAX=1;
0:EAX=1; 1:EAX=0;
0:EAX=1; 1:EAX=1;
Ok
Observation SB Sometimes

";

/// The exit status, standard output and standard error, with the texts in files `0`, `1`, and so on.
fn run(texts: &[&str], arguments: &[&str]) -> (Option<i32>, String, String) {
    let folder = tempfile::tempdir().unwrap();
    for (index, text) in texts.iter().enumerate() {
        fs::write(folder.path().join(index.to_string()), text).unwrap();
    }
    let mut command = Command::new(env!("CARGO_BIN_EXE_tso-games"));
    let output = command.current_dir(&folder).arg("litmus").args(arguments).output().unwrap();
    (output.status.code(), decode(&output.stdout), decode(&output.stderr))
}

#[test]
fn a_bad_file_does_not_stop_the_others_and_answers_keep_their_order() {
    let texts = [SB, "PPC SB\n{ }", &SB.replace("SB", "Other")];
    for jobs in ["1", "3"] {
        let (status, out, errors) = run(&texts, &["0", "1", "missing", "2", "0", "--jobs", jobs]);
        assert_eq!(status, Some(1));
        assert_eq!(out, [SB_ANSWER, &SB_ANSWER.replace("SB", "Other"), SB_ANSWER].concat());
        assert!(errors.contains("1:1:1: the architecture `PPC` is not supported"), "{errors}");
        assert!(errors.contains("missing: cannot read it"), "{errors}");
    }
}

#[test]
fn a_search_that_runs_out_of_its_budget_prints_no_states() {
    let row = "MOV [x],$1 | MOV [x],$2 | MOV [x],$3 ; MOV EAX,[x] | MOV EAX,[x] | MOV EAX,[x] ;";
    let large = format!("X86 Large {{ }} P0 | P1 | P2 ; {} exists x=1", row.repeat(4));
    let (status, out, errors) = run(&[&large], &["0", "--vertices", "1"]);
    assert_eq!((status, out.as_str()), (Some(3), ""));
    assert!(errors.contains("the search ran out of vertices"), "{errors}");
}
