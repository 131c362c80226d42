use fastrand::Rng;
use proptest::prelude::*;
use rustc_hash::FxHashSet;

use super::*;
use crate::{
    model::Event,
    program::{Instruction, ProcessId, Semantics, TransitionId, Value, VariableId},
    syntax::{Format, import_under},
    testing::{program, seeded},
};

/// The most instructions in a play. Each write has a value of its own.
const LENGTH: usize = 10;

/// Three processes that can do anything at any time.
fn anything() -> Program {
    let mut edges = String::from("q0 -> q0 : mf\n");
    for (x, d) in ["x", "y"].into_iter().flat_map(|x| (0..=LENGTH).map(move |d| (x, d))) {
        edges += &format!("q0 -> q0 : rd({x}, {d}); q0 -> q0 : wr({x}, {d})\n");
        edges += &format!("q0 -> q0 : arw({x}, {d}, {})\n", (d + 5) % LENGTH + 1);
    }
    let process = |p| format!("process P{p}; init q0\n{edges}");
    program(&format!("var x = 0; var y = 0\n{}", (0..3).map(process).collect::<String>()))
}

fn instruction(program: &Program, process: ProcessId, transition: TransitionId) -> Instruction {
    program.processes[process].transitions[transition].instruction
}

/// A play in which no value is written twice, so that a read's value names its source.
fn random_play(machine: Machine, rng: &mut Rng) -> Vec<Move> {
    let mut position = machine.start();
    let mut written = FxHashSet::from_iter(machine.program.initial_memory());
    let mut play = Vec::new();
    let mut left = rng.usize(4..=LENGTH);
    while left > 0 {
        let kind = rng.u8(..20);
        let is_wanted = |step: &Move| match *step {
            Move::Run { process, transition } => {
                let instruction = instruction(machine.program, process, transition);
                instruction.writes().is_none_or(|(_, value)| !written.contains(&value))
                    && match instruction {
                        Instruction::Read { .. } => kind < 6,
                        Instruction::Write { .. } => (6..12).contains(&kind),
                        _ => kind == 12,
                    }
            }
            _ => kind > 12,
        };
        let moves: Vec<_> = machine.moves(&position).into_iter().filter(is_wanted).collect();
        let Some(step) = rng.choice(moves) else { continue };
        machine.step(&mut position, step, &mut drop).unwrap();
        if let Move::Run { process, transition } = step {
            written.extend(instruction(machine.program, process, transition).writes().map(|w| w.1));
            left -= 1;
        }
        play.push(step);
    }
    play
}

/// What each process runs, and the order in which writes reach memory once the buffers are emptied.
fn history(machine: Machine, play: &[Move]) -> (Vec<Vec<Instruction>>, Vec<(VariableId, Value)>) {
    let mut threads = vec![Vec::new(); machine.program.processes.len()];
    let mut landings = Vec::new();
    let mut log = |event| match event {
        Event::Moved { process, transition, .. } => {
            threads[process].push(instruction(machine.program, process, transition));
        }
        Event::Stored { variable, value, .. } => landings.push((variable, value)),
        Event::Updated { message, .. } => landings.push((message.variable, message.value)),
        _ => {}
    };
    let mut position = machine.start();
    for &step in play {
        machine.step(&mut position, step, &mut log).unwrap();
    }
    while !position.configuration.buffers_are_empty() {
        let mut steps = machine.moves(&position).into_iter();
        let step = steps.find(|step| !matches!(step, Move::Run { .. } | Move::Propagate { .. }));
        machine.step(&mut position, step.unwrap(), &mut log).unwrap();
    }
    (threads, landings)
}

/// By brute force: whether the threads can run on plain memory, with each variable's writes in order.
fn interleaves(
    threads: &[&[Instruction]],
    memory: &[Value],
    landings: &[(VariableId, Value)],
) -> bool {
    let can_start = |first: usize| {
        let Some((next, rest)) = threads[first].split_first() else { return false };
        let mut threads = threads.to_vec();
        let mut after = memory.to_vec();
        let mut landings = landings.to_vec();
        threads[first] = rest;
        if let Some((x, value)) = next.writes() {
            after[x.index()] = value;
            if landings.remove(landings.iter().position(|w| w.0 == x).unwrap()) != (x, value) {
                return false;
            }
        }
        next.reads().is_none_or(|(x, value)| memory[x.index()] == value)
            && interleaves(&threads, &after, &landings)
    };
    threads.iter().all(|thread| thread.is_empty()) || (0..threads.len()).any(can_start)
}

/// The write that a read's arrow leads back to, or `None` for an initial value.
fn origin(diagram: &SpaceTime, mut mark: usize) -> Option<Instruction> {
    loop {
        let here = diagram.marks[mark];
        let is_value = |m: &spacetime::Mark| m.lane == here.lane && m.sign != Sign::Sent;
        let brings = |arrow: &&spacetime::Arrow| arrow.to == mark;
        mark = match here.sign {
            Sign::Instruction { instruction } => return Some(instruction),
            Sign::Sent => diagram.marks[..mark].iter().rposition(is_value).unwrap(),
            _ if here.row == 0 => return None,
            _ => diagram.arrows.iter().find(brings).unwrap().from,
        };
    }
}

/// Plays under each memory model.
fn plays(program: &Program, seed: u64) -> impl Iterator<Item = (Machine<'_>, Vec<Move>)> {
    let mut rng = Rng::with_seed(seed);
    let machines = Semantics::ALL.iter().map(|&semantics| Machine::free(program, semantics));
    machines.flat_map(|machine| [machine; 20]).map(move |m| (m, random_play(m, &mut rng)))
}

proptest! {
    #![proptest_config(seeded(10))]

    #[test]
    fn each_read_points_to_the_write_whose_value_it_took(seed: u64) {
        let distinct = anything();
        let mut blurred = distinct.clone();
        for transition in blurred.processes.iter_mut().flat_map(|p| &mut p.transitions) {
            let zero = distinct.variables[0].initial;
            match &mut transition.instruction {
                Instruction::Read { value, .. } | Instruction::Write { value, .. } => *value = zero,
                Instruction::Atomic { expected, value, .. } => [*expected, *value] = [zero; 2],
                _ => {}
            }
        }
        for (machine, play) in plays(&distinct, seed) {
            let Diagrams { space_time, execution } = Diagrams::of(machine, &play).unwrap();
            let wrote = |read: Instruction, write: Option<Instruction>| {
                let (x, value) = read.reads().unwrap();
                write.map_or(Some((x, distinct.variables[x].initial)), Instruction::writes)
                    == Some((x, value))
            };
            for (index, mark) in space_time.marks.iter().enumerate() {
                let Sign::Instruction { instruction } = mark.sign else { continue };
                let arrows: Vec<_> = space_time.arrows.iter().filter(|a| a.to == index).collect();
                prop_assert_eq!(arrows.len(), instruction.reads().iter().count());
                for arrow in arrows {
                    prop_assert!(wrote(instruction, origin(&space_time, arrow.from)));
                }
            }
            for (index, event) in execution.events.iter().enumerate() {
                let mut edges = execution.edges.iter();
                let rf = edges.find(|edge| edge.to == index && edge.relation == Relation::Rf);
                let write = rf.map(|edge| execution.events[edge.from].instruction);
                if event.instruction.reads().is_some() {
                    prop_assert!(wrote(event.instruction, write) && event.initial == rf.is_none());
                }
            }
            // The arrows follow messages, and so stay where they are when all values are equal.
            let alike = Diagrams::of(Machine::free(&blurred, machine.settings.semantics), &play);
            prop_assert_eq!(alike.unwrap().space_time.arrows, space_time.arrows);
        }
    }
}

proptest! {
    #![proptest_config(seeded(4))]

    #[test]
    fn there_is_a_cycle_exactly_if_no_interleaving_explains_the_play(seed: u64) {
        let program = anything();
        let mut cycles = 0;
        for (machine, play) in (0..10).flat_map(|round| plays(&program, seed ^ round)) {
            let Execution { edges, cycle, .. } = Diagrams::of(machine, &play).unwrap().execution;
            let (threads, landings) = history(machine, &play);
            let threads: Vec<_> = threads.iter().map(Vec::as_slice).collect();
            let explained = interleaves(&threads, &program.initial_memory(), &landings);
            prop_assert_eq!(cycle.is_none(), explained, "{}", machine.print_play(&play));
            let Some(cycle) = cycle else { continue };
            cycles += 1;
            let next = cycle.edges.iter().cycle().skip(1);
            prop_assert!(cycle.edges.iter().zip(next).all(|(&a, &b)| edges[a].to == edges[b].from));
            prop_assert!(!cycle.reordered.is_empty(), "{}", machine.print_play(&play));
        }
        prop_assert!(cycles > 0);
    }
}

#[test]
fn store_buffering_names_only_the_read_that_overtook_a_write() {
    let program = program(
        "var x = 0; var y = 0
         process P; init a; a -> b : wr(x, 1); b -> c : rd(y, 0)
         process Q; init a; a -> b : wr(y, 1); b -> c : rd(x, 0)",
    );
    let machine = Machine::free(&program, Semantics::Store);
    let play = "P: a -> b : wr(x, 1); P: b -> c : rd(y, 0)
                Q: a -> b : wr(y, 1); update Q; Q: b -> c : rd(x, 0)";
    let execution = Diagrams::of(machine, &machine.parse_play(play).0).unwrap().execution;
    let cycle = execution.cycle.unwrap();
    let relations: Vec<_> = cycle.edges.iter().map(|&e| execution.edges[e].relation).collect();
    assert_eq!(relations, [Relation::Po, Relation::Fr, Relation::Po, Relation::Fr]);
    assert_eq!(
        cycle.text,
        "No interleaving explains this cycle: in P, rd(y, 0) overtakes wr(x, 1)."
    );
    assert_eq!(cycle.step, 5);
}

#[test]
fn a_litmus_test_is_drawn_without_its_observer_and_its_flags() {
    let text = "X86 R\n{ }\n P0 | P1 ;\n MOV [x],$1 | MOV [y],$2 ;\n MOV [y],$1 | MOV EAX,[x] ;
                exists (y=2 /\\ 1:EAX=0)";
    let rng = &mut Rng::with_seed(1);
    for &semantics in Semantics::ALL {
        let program = import_under(text, Format::Litmus, semantics).into_result().unwrap();
        let observer = program.process("Observer").unwrap();
        let machine = Machine::free(&program, semantics);
        let mut observed = false;
        for _ in 0..40 {
            let mut position = machine.start();
            let mut play = Vec::new();
            for _ in 0..60 {
                let Some(step) = rng.choice(machine.moves(&position)) else { break };
                machine.step(&mut position, step, &mut |_| {}).unwrap();
                observed |= matches!(step, Move::Run { process, .. } if process == observer);
                play.push(step);
            }
            let diagrams = Diagrams::of(machine, &play).unwrap();
            for format in [DiagramFormat::SpacetimeTikz, DiagramFormat::ExecutionDot] {
                let printed = diagrams.print(&program, format).unwrap();
                assert!(!printed.contains("done") && !printed.contains("Observer"), "{printed}");
            }
            let runs =
                |step: &&Move| matches!(step, Move::Run { process, .. } if *process != observer);
            if play.iter().filter(runs).count() == 6 {
                assert_eq!(diagrams.execution.events.len(), 4);
            }
        }
        assert!(observed, "{semantics:?}");
    }
}
