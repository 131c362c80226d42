use super::*;
use crate::{
    program::{ProcessId, Semantics, TransitionId, Value, VariableId},
    testing::program,
};

const TEXT: &str = "var x = 0
process P; init q; q -> q : wr(x, 1); q -> q : wr(x, 2); q -> q : mf; q -> q : arw(x, 0, 2)
process Q; init q; q -> q : mf";

/// Takes steps of the form `P0` (a transition), `uP` (an update) and `pP` (a propagation), and
/// shows what memory holds and what each process sees, or why the last step is disabled.
fn after(semantics: Semantics, steps: &str) -> Result<String, Disabled> {
    let program = program(TEXT);
    let rules = Rules { program: &program, semantics };
    let mut c = rules.initial();
    let x = VariableId::new(0);
    let process = |name: u8| ProcessId::new(usize::from(name - b'P'));
    for step in steps.split_whitespace() {
        match *step.as_bytes() {
            [b'u', p] => rules.update(&mut c, Queue::whole(process(p)), &mut drop).unwrap(),
            [b'p', p] => rules.propagate(&mut c, process(p), x, &mut drop).unwrap(),
            [p, t] => rules.run(
                &mut c,
                process(p),
                TransitionId::new(usize::from(t - b'0')),
                &mut drop,
            )?,
            _ => unreachable!(),
        };
    }
    let sees = |p| rules.sees(&c, process(p), x).map_or("-", |(d, _)| program.show_value(d));
    Ok(format!("memory {}, P {}, Q {}", program.show_value(c.memory[x]), sees(b'P'), sees(b'Q')))
}

#[test]
fn a_store_buffer_hides_writes_from_the_others_and_empties_in_order() {
    assert_eq!(after(Semantics::Store, "P0 P1").unwrap(), "memory 0, P 2, Q 0");
    assert_eq!(after(Semantics::Store, "P0 P1 uP").unwrap(), "memory 1, P 2, Q 1");
}

#[test]
fn a_load_buffer_delays_what_memory_already_holds() {
    assert_eq!(after(Semantics::Load, "P0 P1").unwrap(), "memory 2, P 2, Q 0");
    assert_eq!(after(Semantics::Load, "P0 P1 uQ").unwrap(), "memory 2, P 2, Q 1");
    assert_eq!(after(Semantics::Load, "P0 uP Q0"), Err(Disabled::BufferNotEmpty));
}

#[test]
fn under_dual_a_read_needs_a_message() {
    assert_eq!(after(Semantics::Dual, "P0").unwrap(), "memory 1, P 1, Q -");
    assert_eq!(after(Semantics::Dual, "pQ P0 pQ uP").unwrap(), "memory 1, P -, Q 0");
    assert_eq!(after(Semantics::Dual, "pQ P0 pQ uQ").unwrap(), "memory 1, P 1, Q 1");
}

#[test]
fn fences_and_atomics_wait_for_an_empty_buffer() {
    for &semantics in Semantics::ALL.iter().filter(|s| s.facts().queues != Queues::None) {
        assert_eq!(after(semantics, "P0 P2"), Err(Disabled::BufferNotEmpty));
        assert_eq!(after(semantics, "P0 P3"), Err(Disabled::BufferNotEmpty));
        assert!(after(semantics, "P0 uP P2").is_ok());
        let sees_one = Disabled::Sees { variable: VariableId::new(0), value: Value::new(1) };
        assert_eq!(after(semantics, "P0 uP P3"), Err(sees_one));
    }
    assert_eq!(after(Semantics::Store, "P3").unwrap(), "memory 2, P 2, Q 2");
    assert_eq!(after(Semantics::Load, "P3").unwrap(), "memory 2, P 2, Q 0");
}

#[test]
fn without_buffers_a_write_is_seen_at_once_and_a_fence_always_passes() {
    assert_eq!(after(Semantics::Sc, "P0 P2 Q0").unwrap(), "memory 1, P 1, Q 1");
}
