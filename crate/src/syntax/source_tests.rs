use super::{Format, import, with_settings};
use crate::program::{Objective, ProcessId, Program, Semantics, Settings, StateId};

const LITMUS: &str = "X86 T
{ }
 P0             | P1          ;
 MOV [x],$1     | L: INC [y]  ;
 MOV EAX,[y]    | XCHG [x],EBX ;
exists (0:EAX=0 /\\ x=1)
";

const RMM: &str = "forbidden CS
data x = 0 : [0:2]
macro one() 1 endmacro
macro set(v) write: x := v endmacro
process registers $r = 0 : [0:2] text
  set(1); set(one());
  read: $r := x;
  if $r = 1 then write: x := one();
  locked write: x := 2;
  CS: write: x := $r
";

fn program(text: &str) -> Program {
    import(text, Format::detect(text, None)).into_result().expect(text)
}

/// Each as its process, line and text, and whether it stands alone.
fn fence_places(program: &Program) -> Vec<(usize, usize, String, bool)> {
    let source = program.source().unwrap();
    let places = program.fence_places().into_iter().map(|place| {
        let span = &place.statement.span;
        (place.process.index(), source.line(span), source.quote(span), place.statement.alone)
    });
    places.collect()
}

#[test]
fn a_fence_can_follow_each_write_that_waits_in_a_buffer() {
    let place = |process, line, text: &str, alone| (process, line, text.to_owned(), alone);
    let automaton = program("var x = 0; process P; init a\na -> b : wr(x, 1)\nb -> a : rd(x, 1)");
    assert_eq!(fence_places(&automaton), [place(0, 2, "a -> b : wr(x, 1)", false)]);
    assert_eq!(
        fence_places(&program(LITMUS)),
        [place(0, 4, "MOV [x],$1", false), place(1, 4, "INC [y]", false)]
    );
    assert_eq!(
        fence_places(&program(RMM)),
        [
            place(0, 4, "write: x := v", false),
            place(0, 4, "write: x := v", false),
            place(0, 8, "write: x := one()", true),
            place(0, 10, "write: x := $r", false),
        ]
    );
}

#[test]
fn every_state_and_transition_of_an_import_has_its_place() {
    for text in [LITMUS, RMM] {
        let program = program(text);
        let sources = &program.source().unwrap().processes;
        for (process, source) in program.processes.iter().zip(sources) {
            if process.name != "Observer" {
                assert_eq!(source.states.len(), process.states.len());
                assert_eq!(source.transitions.len(), process.transitions.len());
            }
        }
    }
    let litmus = program(LITMUS);
    assert_eq!(litmus.states_at(ProcessId::new(1), "L"), Some(vec![StateId::new(0)]));
    let rmm = program(RMM);
    let critical = rmm.states_at(ProcessId::new(0), "CS").unwrap();
    let names: Vec<_> = critical.iter().map(|&state| &rmm.processes[0].states[state]).collect();
    assert_eq!(names, ["CS[r=0]", "CS[r=1]", "CS[r=2]"]);
}

#[test]
fn an_import_keeps_its_settings_in_a_comment() {
    let settings = Settings {
        objective: Objective::Safety,
        semantics: Semantics::Load,
        ..Settings::default()
    };
    for (text, format) in [(LITMUS, Format::Litmus), (RMM, Format::Rmm)] {
        let changed = with_settings(text, format, &settings.into());
        assert_eq!(program(&changed), program(text).with_settings(settings));
        assert_eq!(with_settings(&changed, format, &settings.into()), changed);
        assert_eq!(with_settings(&changed, format, &Settings::default().into()), text);
    }
}
