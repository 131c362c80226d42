//! The smallest programs on which store buffers and load buffers have different winners.
//!
//! `cargo run --release --example separation [TRANSITIONS]` tries every program with 1, 2, …
//! transitions, up to symmetry, in the paper's two fair games. It prints a smallest program for each
//! player who can be the one to win under `store`, with fences and without.

use std::{collections::BTreeSet, error::Error, fmt::Write};

use tso_games::{Budget, Fairness, Objective, Semantics, Settings, Winner, parse, solve};

const VARIABLES: [&str; 2] = ["x", "y"];
/// Every variable starts at 0.
const VALUES: u8 = 3;
const GAMES: [(Objective, Fairness); 2] =
    [(Objective::Reach, Fairness::Update), (Objective::Safety, Fairness::Process)];

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Instruction {
    Write { variable: u8, value: u8 },
    Read { variable: u8, value: u8 },
    Skip,
    Fence,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Transition {
    from: u8,
    to: u8,
    instruction: Instruction,
}

/// It starts in state 0, from which all its states can be reached.
type Process = Vec<Transition>;
type Program = Vec<Process>;

/// A kind of separation, of which a smallest program is wanted.
#[derive(Clone, Copy)]
struct Wanted {
    game: (Objective, Fairness),
    under_store: Winner,
    fences: bool,
}

#[derive(Default)]
struct Tally {
    programs: usize,
    games: usize,
    open: usize,
}

fn instructions() -> Vec<Instruction> {
    let mut all = vec![Instruction::Skip, Instruction::Fence];
    for variable in 0..VARIABLES.len() as u8 {
        for value in 0..VALUES {
            all.extend([
                Instruction::Write { variable, value },
                Instruction::Read { variable, value },
            ]);
        }
    }
    all
}

fn state_count(process: &Process) -> u8 {
    process.iter().map(|transition| transition.to + 1).max().unwrap_or(1)
}

/// The permutations of `0..size` that keep the first `fixed` in place.
fn permutations(size: u8, fixed: u8) -> Vec<Vec<u8>> {
    (fixed..size).fold(vec![(0..fixed).collect()], |shorter, next| {
        let inserted = |order: &Vec<u8>, at| [&order[..at], &[next], &order[at..]].concat();
        let places = usize::from(fixed)..=usize::from(next);
        shorter.iter().flat_map(|order| places.clone().map(|at| inserted(order, at))).collect()
    })
}

/// Renamings of the variables, and of each one's values other than 0.
struct Symmetries {
    /// Each gives, by variable and value, their new names.
    data: Vec<Vec<(u8, Vec<u8>)>>,
    /// By the number of states.
    states: Vec<Vec<Vec<u8>>>,
}

impl Symmetries {
    fn new(transitions: u8) -> Self {
        let mut data = Vec::new();
        for order in permutations(VARIABLES.len() as u8, 0) {
            data.extend(order.iter().fold(vec![Vec::new()], |earlier, &variable| {
                let extended = earlier.iter().flat_map(|renaming| {
                    let orders = permutations(VALUES, 1).into_iter();
                    orders.map(move |values| [&renaming[..], &[(variable, values)]].concat())
                });
                extended.collect()
            }));
        }
        Self { data, states: (0..=transitions + 1).map(|size| permutations(size, 1)).collect() }
    }

    /// The least of the programs that differ from `program` only in names and order.
    fn least(&self, program: &Program) -> Program {
        let renamed = |data: &Vec<(u8, Vec<u8>)>| {
            let least = |process: &Process| {
                let orders = &self.states[usize::from(state_count(process))];
                orders.iter().map(|states| rename(process, states, data)).min().unwrap_or_default()
            };
            let mut processes: Program = program.iter().map(least).collect();
            processes.sort();
            processes
        };
        self.data.iter().map(renamed).min().unwrap_or_default()
    }
}

fn rename(process: &Process, states: &[u8], data: &[(u8, Vec<u8>)]) -> Process {
    let mut process = process.clone();
    for Transition { from, to, instruction } in &mut process {
        *from = states[usize::from(*from)];
        *to = states[usize::from(*to)];
        if let Instruction::Write { variable, value } | Instruction::Read { variable, value } =
            instruction
        {
            let (name, values) = &data[usize::from(*variable)];
            *variable = *name;
            *value = values[usize::from(*value)];
        }
    }
    process.sort();
    process
}

/// The programs with one transition more, in an old process or a new one.
fn grow(programs: &BTreeSet<Program>, symmetries: &Symmetries) -> BTreeSet<Program> {
    let mut larger = BTreeSet::new();
    for program in programs {
        for (index, process) in program.iter().chain([&Process::new()]).enumerate() {
            let states = state_count(process);
            for (from, to) in (0..states).flat_map(|from| (0..=states).map(move |to| (from, to))) {
                let added = instructions().into_iter().map(|instruction| Transition {
                    from,
                    to,
                    instruction,
                });
                for transition in added.filter(|transition| !process.contains(transition)) {
                    let mut program = program.clone();
                    program.resize(program.len().max(index + 1), Process::new());
                    program[index].push(transition);
                    larger.insert(symmetries.least(&program));
                }
            }
        }
    }
    larger
}

fn has(program: &Program, instruction: Instruction) -> bool {
    program.iter().flatten().any(|transition| transition.instruction == instruction)
}

/// Whether it reads a value that nobody writes. Without that read it is smaller, and plays the same.
fn has_dead_read(program: &Program) -> bool {
    program.iter().flatten().any(|transition| match transition.instruction {
        Instruction::Read { variable, value } => {
            value != 0 && !has(program, Instruction::Write { variable, value })
        }
        _ => false,
    })
}

/// The program as `.tso` text, once for each set of targets. A play ends in a target, so a smallest
/// program has no transition out of one.
fn texts(program: &Program) -> Vec<String> {
    let mut texts = vec![VARIABLES.map(|name| format!("var {name} = 0\n")).concat()];
    for (index, process) in program.iter().enumerate() {
        let mut section = format!("process P{}\n  init q0\n", index + 1);
        for Transition { from, to, instruction } in process {
            let name = |variable: &u8| VARIABLES[usize::from(*variable)];
            let instruction = match instruction {
                Instruction::Write { variable, value } => {
                    format!("wr({}, {value})", name(variable))
                }
                Instruction::Read { variable, value } => format!("rd({}, {value})", name(variable)),
                Instruction::Skip => "skip".to_owned(),
                Instruction::Fence => "mf".to_owned(),
            };
            let _ = writeln!(section, "  q{from} -> q{to} : {instruction}");
        }
        texts.iter_mut().for_each(|text| text.push_str(&section));
        for sink in (0..state_count(process)).filter(|&q| process.iter().all(|t| t.from != q)) {
            let targeted: Vec<_> =
                texts.iter().map(|text| format!("{text}  target q{sink}\n")).collect();
            texts.extend(targeted);
        }
    }
    texts
}

/// Who wins under `store`, if the other player wins under `load`.
fn separates(
    program: &tso_games::Program,
    (objective, fairness): (Objective, Fairness),
    tally: &mut Tally,
) -> Result<Option<Winner>, Box<dyn Error>> {
    let mut budget = Budget::default();
    budget.vertices = 200_000;
    let mut winners = Vec::new();
    for semantics in [Semantics::Store, Semantics::Load] {
        let settings = Settings::new(objective, fairness, semantics);
        let winner = solve(program, settings, budget, |_| {})?.verdict().winner;
        tally.games += 1;
        tally.open += usize::from(winner == Winner::Unknown);
        winners.push(winner);
    }
    Ok((winners[0] != winners[1] && !winners.contains(&Winner::Unknown)).then_some(winners[0]))
}

/// Prints the first of `programs` for each kind that is `wanted`, which it then no longer is.
fn search(programs: &BTreeSet<Program>, wanted: &mut Vec<Wanted>) -> Result<Tally, Box<dyn Error>> {
    let mut tally = Tally::default();
    for program in programs.iter().filter(|program| !has_dead_read(program)) {
        let serves = |kind: &Wanted| kind.fences || !has(program, Instruction::Fence);
        for text in texts(program) {
            if !wanted.iter().any(serves) {
                break;
            }
            let parsed = parse(&text).into_result()?;
            tally.programs += 1;
            for game in GAMES {
                let asked = |kind: &Wanted| kind.game == game && serves(kind);
                if !wanted.iter().any(asked) {
                    continue;
                }
                let winner = separates(&parsed, game, &mut tally)?;
                for kind in
                    wanted.extract_if(.., |kind| asked(kind) && Some(kind.under_store) == winner)
                {
                    println!("{}:\n{text}", describe(kind));
                }
            }
        }
    }
    Ok(tally)
}

fn describe(Wanted { game: (objective, fairness), under_store, fences }: Wanted) -> String {
    let fences = if fences { "fences allowed" } else { "no fences" };
    format!("{objective}/{fairness}, {fences}, the {under_store} player wins under store only")
}

fn main() -> Result<(), Box<dyn Error>> {
    let most = std::env::args().nth(1).map_or(Ok(4), |number| number.parse())?;
    let mut wanted = Vec::new();
    for game in GAMES {
        for under_store in [Winner::Update, Winner::Process] {
            wanted.extend([true, false].map(|fences| Wanted { game, under_store, fences }));
        }
    }
    let symmetries = Symmetries::new(most);
    let mut programs = BTreeSet::from([Program::new()]);
    for size in 1..=most {
        programs = grow(&programs, &symmetries);
        let Tally { programs, games, open } = search(&programs, &mut wanted)?;
        println!("Size {size}: {programs} programs tried, {games} games, {open} of them open.\n");
        if wanted.is_empty() {
            break;
        }
    }
    wanted.into_iter().for_each(|kind| println!("{}: none up to size {most}.", describe(kind)));
    Ok(())
}
