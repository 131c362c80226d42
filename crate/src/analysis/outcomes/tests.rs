use std::collections::BTreeSet;

use proptest::prelude::*;

use super::*;
use crate::{
    model::{Configuration, Queues, Rules},
    program::{Program, StateId, Value, random::Shape},
    syntax::{Format, import_under},
    testing::{program, seeded},
};

type Endings = BTreeSet<(Vec<StateId>, Vec<Value>)>;

/// Every interleaving, with no reduction. Load buffers are held to what store buffers do.
fn all_endings(program: &Program, semantics: Semantics) -> Endings {
    let semantics = semantics.facts().allows.same_states_as.unwrap_or(semantics);
    let rules = Rules { program, semantics };
    let mut seen = FxHashSet::default();
    let mut pending = vec![rules.initial()];
    let mut endings = Endings::new();
    while let Some(c) = pending.pop() {
        if !seen.insert(c.clone()) {
            continue;
        }
        let after = |step: &dyn Fn(&mut Configuration) -> bool| {
            let mut next = c.clone();
            step(&mut next).then_some(next)
        };
        for (process, transition) in rules.enabled_transitions(&c) {
            pending.extend(after(&|c| rules.run(c, process, transition, &mut |_| {}).is_ok()));
        }
        for queue in rules.queues() {
            pending.extend(after(&|c| rules.update(c, queue, &mut drop).is_some()));
        }
        let mut states = program.processes.iter().zip(&c.states);
        if c.buffers_are_empty() && states.all(|(p, &state)| p.outgoing(state).next().is_none()) {
            endings.insert((c.states, c.memory));
        }
    }
    endings
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn the_reduced_searches_find_the_endings_of_the_full_one(seed: u64) {
        let shape = Shape { processes: 2..=3, loops: false, extensions: true, ..Shape::SMALL };
        let program = program(&shape.text(seed));
        for &semantics in Semantics::ALL {
            let expected = all_endings(&program, semantics);
            let mut found = Endings::new();
            let meter = &mut Meter::silent(Budget::default());
            let complete = Explorer::new(&program, semantics).endings(meter, |c| {
                found.insert((c.states.clone(), c.memory.clone()));
            });
            prop_assert_eq!(complete, Ok(true));
            prop_assert_eq!(&found, &expected, "{} in\n{}", semantics, program);
        }
    }
}

/// Both threads must have all their writes in their buffers at once to read 0.
#[test]
fn a_final_state_that_needs_long_buffers_is_found_despite_loops() {
    let text = r"X86 long { }
         P0          | P1          ;
         MOV ECX,$8  | MOV ECX,$8  ;
         MOV [x],$1  | MOV [y],$1  ;
         A:          | B:          ;
         MOV [z],$1  | MOV [z],$1  ;
         DEC ECX     | DEC ECX     ;
         JNE A       | JNE B       ;
         MOV EAX,[y] | MOV EAX,[x] ;
         C:          |             ;
         MOV EBX,[y] |             ;
         CMP EBX,$0  |             ;
         JE C        |             ;
        exists (0:EAX=0 /\ 1:EAX=0)";
    let test = Test::read(text, &Request::default()).unwrap();
    let mut capped = FinalStates::default();
    let complete = Explorer::new(&test.program().unwrap(), Semantics::Store).endings(
        &mut Meter::silent(Budget::default()),
        |c| {
            capped.insert(test.final_state(&c.states, &c.memory));
        },
    );
    assert_eq!(complete, Ok(false));
    assert!(!capped.contains(&vec![Datum::ZERO; 2]), "the forward search alone misses it");
    for &semantics in Semantics::ALL {
        let outcomes = litmus(text, semantics, Budget::default()).unwrap();
        let expected = match semantics.facts().queues {
            Queues::None => (3, Observation::Never),
            _ => (4, Observation::Sometimes),
        };
        assert_eq!((outcomes.states.len(), outcomes.observation), expected);
    }
}

/// The test has a fence, a filter, and memory in its condition, which needs the observer.
#[test]
fn each_final_state_of_the_table_has_a_run_of_the_imported_program_to_it() {
    let text = r"X86 R { }
         P0          | P1          ;
         MOV [x],$1  | MOV [y],$2  ;
         MOV [y],$1  | MOV EAX,[x] ;
         MFENCE      | MOV EBX,[y] ;
        filter (1:EBX=2)
        exists (y=2 /\ 1:EAX=0)";
    for &semantics in Semantics::ALL {
        let table = table::OutcomeTable::of(text, semantics, &mut Meter::unlimited()).unwrap();
        let outcomes = litmus(text, semantics, Budget::default()).unwrap();
        assert!(table.states.iter().map(|state| &state.text).eq(&outcomes.states));
        assert!(table.condition.contains("y=2"));
        let test = Test::read(text, &Request::under(semantics)).unwrap();
        let imported = import_under(text, Format::Litmus, semantics).into_result().unwrap();
        for state in table.states {
            let end = Machine::free(&imported, semantics).last_frame(&state.run).unwrap();
            let c = end.position.configuration;
            assert!(c.buffers[..2].iter().all(|buffer| buffer.messages.is_empty()));
            let values = test.shown(&test.final_state(&c.states[..2], &c.memory));
            assert_eq!(test.printer()(&values), state.text);
            assert_eq!(state.meets, state.text == "1:EAX=0; [y]=2;");
            let pairs = state.values.iter().map(|(place, value)| format!("{place}={value};"));
            assert_eq!(pairs.collect::<Vec<_>>().join(" "), state.text);
        }
    }
}
