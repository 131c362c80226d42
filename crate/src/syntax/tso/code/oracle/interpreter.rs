//! Runs code directly, on short queues. It shares nothing with the reader or the unfolder.

use super::random::{CELLS, COUNTER, Code, Expression, Place, Statement};
use crate::Semantics;

const LONGEST_BUFFER: usize = 2;

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Memory {
    cells: [i64; CELLS],
    buffers: [Vec<(usize, i64)>; 2],
}

impl Memory {
    pub fn read(&self, process: usize, cell: usize) -> i64 {
        self.buffers[process]
            .iter()
            .rfind(|write| write.0 == cell)
            .map_or(self.cells[cell], |w| w.1)
    }

    pub fn is_drained(&self, process: usize) -> bool {
        self.buffers[process].is_empty()
    }

    /// Whether there was room.
    pub fn write(&mut self, process: usize, cell: usize, value: i64, model: Semantics) -> bool {
        if model == Semantics::Sc {
            self.cells[cell] = value;
        } else {
            self.buffers[process].push((cell, value));
        }
        self.buffers[process].len() <= LONGEST_BUFFER
    }

    pub fn updates(&self, model: Semantics) -> Vec<Self> {
        let mut all = Vec::new();
        for (process, buffer) in self.buffers.iter().enumerate() {
            for (index, &(cell, value)) in buffer.iter().enumerate() {
                if buffer[..index].iter().all(|older| model != Semantics::Store && older.0 != cell)
                {
                    let mut next = self.clone();
                    next.buffers[process].remove(index);
                    next.cells[cell] = value;
                    all.push(next);
                }
            }
        }
        all
    }
}

/// Where a process can be seen to be.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Seen {
    /// With the value of `r`.
    At(String, i64),
    Failed(&'static str),
}

#[derive(Clone, PartialEq, Eq, Hash)]
enum Task {
    Run(usize),
    /// The end of a round of this loop.
    Again(usize),
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Thread {
    /// The next one last.
    tasks: Vec<Task>,
    locals: [i64; 3],
    /// What the instructions of the current statement have given so far.
    results: Vec<i64>,
    fault: Option<&'static str>,
}

/// Why a statement has not ended.
enum Stop {
    /// It has run one more instruction.
    Ran,
    Blocked,
    Fails(&'static str),
}

/// One more try at the current statement, from its start.
struct Attempt<'a> {
    thread: Thread,
    replayed: usize,
    memory: &'a mut Memory,
    process: usize,
    model: Semantics,
}

impl Thread {
    pub fn new(block: &[usize]) -> Self {
        let tasks = block.iter().rev().map(|&statement| Task::Run(statement)).collect();
        Self { tasks, locals: [0; 3], results: Vec::new(), fault: None }
    }

    pub fn seen(&self, code: &Code) -> Option<Seen> {
        let label = match (self.fault, self.tasks.last()) {
            (Some(fault), _) => return Some(Seen::Failed(fault)),
            (_, None) => "end".to_owned(),
            (_, Some(&Task::Run(next)))
                if matches!(code.statements[next], Statement::Labelled(_)) =>
            {
                format!("L{next}")
            }
            _ => return None,
        };
        Some(Seen::At(label, self.locals[0]))
    }

    pub fn steps(
        &self,
        code: &Code,
        process: usize,
        memory: &Memory,
        model: Semantics,
    ) -> Vec<(Self, Memory)> {
        let Some(task) = self.tasks.last().filter(|_| self.fault.is_none()) else {
            return Vec::new();
        };
        let is_choice = matches!(task, &Task::Run(next) if matches!(code.statements[next], Statement::Either(..)));
        let step = |second: bool| {
            let mut memory = memory.clone();
            let mut attempt =
                Attempt { thread: self.clone(), replayed: 0, memory: &mut memory, process, model };
            let outcome = attempt.run(code, second);
            let thread = match outcome {
                Ok(()) => Self { results: Vec::new(), ..attempt.thread },
                Err(Stop::Ran) => Self { results: attempt.thread.results, ..self.clone() },
                Err(Stop::Fails(fault)) => Self { fault: Some(fault), ..Self::new(&[]) },
                Err(Stop::Blocked) => return None,
            };
            Some((thread, memory))
        };
        [false].into_iter().chain(is_choice.then_some(true)).filter_map(step).collect()
    }
}

impl Attempt<'_> {
    fn run(&mut self, code: &Code, second: bool) -> Result<(), Stop> {
        let task = self.thread.tasks.pop().unwrap();
        let (Task::Run(index) | Task::Again(index)) = task;
        let mut enter: &[usize] = &[];
        match &code.statements[index] {
            Statement::Assign(place, value) | Statement::Add(place, value) => {
                let cell = self.locate(place)?;
                let adds = matches!(code.statements[index], Statement::Add(..));
                let old = if adds { self.get(place, cell)? } else { 0 };
                let value = in_range(place, old + self.value(value)?)?;
                if let Place::Local(local) = place {
                    self.thread.locals[*local] = value;
                } else if !self.memory.write(self.process, cell, value, self.model) {
                    return Err(Stop::Blocked);
                }
            }
            Statement::If(condition, a, b) => {
                enter = if self.value(condition)? != 0 { a } else { b }
            }
            Statement::While(condition, body) => {
                if self.value(condition)? != 0 {
                    self.thread.tasks.push(Task::Again(index));
                    enter = body;
                }
            }
            Statement::For(last, body) => {
                let counter =
                    if task == Task::Run(index) { 0 } else { self.thread.locals[COUNTER] + 1 };
                if counter <= *last {
                    self.thread.locals[COUNTER] = counter;
                    self.thread.tasks.push(Task::Again(index));
                    enter = body;
                }
            }
            Statement::Either(a, b) => enter = if second { b } else { a },
            Statement::Labelled(body) => enter = body,
            Statement::Await(condition) if self.value(condition)? == 0 => {
                return Err(Stop::Blocked);
            }
            Statement::Assert(condition) if self.value(condition)? == 0 => {
                return Err(Stop::Fails("assert"));
            }
            Statement::Simple("fence") if !self.memory.is_drained(self.process) => {
                return Err(Stop::Blocked);
            }
            Statement::Simple("goto end") => self.thread.tasks.clear(),
            Statement::Simple(word @ ("break" | "continue")) => {
                let tasks = &mut self.thread.tasks;
                let round = tasks.iter().rposition(|task| matches!(task, Task::Again(_))).unwrap();
                tasks.truncate(round + usize::from(*word == "continue"));
            }
            Statement::Await(_) | Statement::Assert(_) | Statement::Simple(_) => {}
        }
        self.thread.tasks.extend(enter.iter().rev().map(|&statement| Task::Run(statement)));
        Ok(())
    }

    /// What an instruction gave in an earlier attempt. If there was none, it runs and ends this one.
    fn instruction(
        &mut self,
        run: impl FnOnce(&mut Self) -> Result<i64, Stop>,
    ) -> Result<i64, Stop> {
        self.replayed += 1;
        if let Some(&result) = self.thread.results.get(self.replayed - 1) {
            return Ok(result);
        }
        let result = run(self)?;
        self.thread.results.push(result);
        Err(Stop::Ran)
    }

    fn locate(&mut self, place: &Place) -> Result<usize, Stop> {
        match place {
            Place::Local(_) | Place::X => Ok(0),
            Place::Y => Ok(1),
            Place::Element(index) => match self.value(index)? {
                index @ (0 | 1) => Ok(2 + index as usize),
                _ => Err(Stop::Fails("index")),
            },
        }
    }

    fn get(&mut self, place: &Place, cell: usize) -> Result<i64, Stop> {
        match place {
            Place::Local(local) => Ok(self.thread.locals[*local]),
            _ => self.instruction(|attempt| Ok(attempt.memory.read(attempt.process, cell))),
        }
    }

    fn value(&mut self, expression: &Expression) -> Result<i64, Stop> {
        Ok(match expression {
            Expression::Number(number) => *number,
            Expression::Get(place) => {
                let cell = self.locate(place)?;
                self.get(place, cell)?
            }
            Expression::Not(inner) => (self.value(inner)? == 0).into(),
            Expression::Binary(sign, sides) => match (*sign, self.value(&sides[0])?) {
                ("&&", 0) => 0,
                ("||", left) if left != 0 => 1,
                (sign, left) => match (sign, self.value(&sides[1])?) {
                    ("/" | "%", 0) => return Err(Stop::Fails("zero")),
                    ("/", right) => left / right,
                    ("%", right) => left % right,
                    ("+", right) => left + right,
                    ("-", right) => left - right,
                    ("==", right) => (left == right).into(),
                    ("!=", right) => (left != right).into(),
                    ("<", right) => (left < right).into(),
                    (">=", right) => (left >= right).into(),
                    (_, right) => (right != 0).into(),
                },
            },
            Expression::Atomic(name, place, arguments) => {
                let cell = self.locate(place)?;
                let values =
                    arguments.iter().map(|a| self.value(a)).collect::<Result<Vec<_>, _>>()?;
                self.instruction(|attempt| {
                    if !attempt.memory.is_drained(attempt.process) {
                        return Err(Stop::Blocked);
                    }
                    let old = attempt.memory.cells[cell];
                    let (result, new) = match *name {
                        "cas" if old == values[0] => (1, values[1]),
                        "cas" => (0, old),
                        "faa" => (old, old + values[0]),
                        _ => (old, values[0]),
                    };
                    attempt.memory.cells[cell] = in_range(place, new)?;
                    Ok(result)
                })?
            }
        })
    }
}

fn in_range(place: &Place, value: i64) -> Result<i64, Stop> {
    match place {
        Place::Y if !(0..=2).contains(&value) => Err(Stop::Fails("range")),
        Place::Local(1) if !(-1..=2).contains(&value) => Err(Stop::Fails("range")),
        _ => Ok(value),
    }
}
