//! A play as text, a move to a line. It names states and instructions, not indices, so it still
//! fits a program whose lines were reordered.
//!
//! ```text
//! P1: q1 -> q2 : wr(x, 1)
//! update P1        # or `update P1 3`, for the three oldest messages
//! update P1 x      # or `update P1 x 3`, where each variable has a queue
//! propagate P2 x   # under dual
//! pass
//! ```

use crate::{
    game::{Machine, Move, Position},
    model::{Queue, Queues},
    program::{ProcessId, Transition, TransitionId, VariableId},
    syntax::{
        Diagnostic, check_size,
        tso::{Kind, Line, Name, lines, quote, read_edge},
    },
};

/// The longest play that is read.
const MAX_MOVES: usize = 10_000;

impl Machine<'_> {
    /// One move, which the program has, as a line of a play.
    pub fn print_move(self, step: Move) -> String {
        let program = self.program;
        let name = |process| quote(self.name(process));
        let times = |count| if count == 1 { String::new() } else { format!(" {count}") };
        match step {
            Move::Run { process, transition } => {
                let automaton = &program.processes[process];
                let Transition { from, to, instruction } = automaton.transitions[transition];
                let instruction = instruction
                    .spell(|x| quote(&program.variables[x].name), |d| quote(&program.values[d]));
                format!(
                    "{}: {} -> {} : {instruction}",
                    name(process),
                    quote(&automaton.states[from]),
                    quote(&automaton.states[to])
                )
            }
            Move::Update { process, count } => format!("update {}{}", name(process), times(count)),
            Move::UpdateQueue { process, variable, count } => {
                let x = quote(&program.variables[variable].name);
                format!("update {} {x}{}", name(process), times(count))
            }
            Move::Propagate { process, variable } => {
                format!("propagate {} {}", name(process), quote(&program.variables[variable].name))
            }
            Move::Pass => "pass".to_owned(),
        }
    }

    pub fn print_play(self, moves: &[Move]) -> String {
        moves.iter().map(|&step| self.print_move(step) + "\n").collect()
    }

    /// The moves up to the first that is faulty or illegal, and what is wrong with that one.
    pub fn parse_play(self, text: &str) -> (Vec<Move>, Option<Diagnostic>) {
        self.continue_play(&mut self.start(), text)
    }

    /// Like [`Self::parse_play`] from `position`, where it makes the moves.
    pub fn continue_play(
        self,
        position: &mut Position,
        text: &str,
    ) -> (Vec<Move>, Option<Diagnostic>) {
        let mut moves = Vec::new();
        let outcome = check_size(text).and_then(|()| {
            lines(text).try_for_each(|mut line| {
                if moves.len() == MAX_MOVES {
                    return Err(Diagnostic::error(
                        line.span(),
                        format!("the play has more than {MAX_MOVES} moves, which is the limit"),
                    ));
                }
                let step = self.read_move(&mut line, position)?;
                self.step(position, step, &mut drop).map_err(|why| {
                    let number = moves.len() + 1;
                    let written = self.print_move(step);
                    let why = self.say_illegal(position, why);
                    Diagnostic::error(
                        line.span(),
                        format!("move {number}, `{written}`, is illegal: {why}"),
                    )
                })?;
                moves.push(step);
                Ok(())
            })
        });
        (moves, outcome.err())
    }

    fn read_move(self, line: &mut Line<'_>, position: &Position) -> Result<Move, Diagnostic> {
        let first = line.name("a move")?;
        let step = if line.eat(Kind::Colon) {
            self.read_run(self.find_process(&first)?, line, position)?
        } else {
            match first.text.to_ascii_lowercase().as_str() {
                "pass" => Move::Pass,
                "update" => Move::update(self.read_queue(line)?, read_count(line)?),
                "propagate" => Move::Propagate {
                    process: self.find_process(&line.name("a process")?)?,
                    variable: self.find_variable(&line.name("a variable")?)?,
                },
                _ => {
                    return Err(Diagnostic::error(first.span, format!("unknown move `{}`", first.text))
                        .with_help("the moves are `P1: q1 -> q2 : wr(x, 1)`, `update P1`, `propagate P1 x` and `pass`"));
                }
            }
        };
        line.end()?;
        Ok(step)
    }

    fn read_queue(self, line: &mut Line<'_>) -> Result<Queue, Diagnostic> {
        let process = self.find_process(&line.name("a process")?)?;
        if self.rules().facts().queues != Queues::PerVariable {
            return Ok(Queue::whole(process));
        }
        let variable = self.find_variable(&line.name("the variable whose queue it is")?)?;
        Ok(self.rules().facts().queue(process, variable))
    }

    fn read_run(
        self,
        process: ProcessId,
        line: &mut Line<'_>,
        position: &Position,
    ) -> Result<Move, Diagnostic> {
        let from = line.name("a state")?;
        line.expect(Kind::Arrow, "`->`")?;
        let edge = read_edge(from, line)?;
        let automaton = &self.program.processes[process];
        // A legal move leaves the current state, so only an illegal one needs the whole list.
        let current = automaton.outgoing(position.configuration.states[process]);
        let all = automaton
            .transitions
            .iter()
            .enumerate()
            .map(|(index, t)| (TransitionId::new(index), *t));
        let found = current
            .chain(all)
            .find(|(_, transition)| edge.spells(self.program, automaton, transition));
        found.map(|(transition, _)| Move::Run { process, transition }).ok_or_else(|| {
            Diagnostic::error(
                line.span(),
                format!("process `{}` has no such transition", automaton.name),
            )
        })
    }

    pub(super) fn find_process(self, name: &Name<'_>) -> Result<ProcessId, Diagnostic> {
        self.program.process(&name.text).ok_or_else(|| {
            Diagnostic::error(name.span.clone(), format!("unknown process `{}`", name.text))
        })
    }

    fn find_variable(self, name: &Name<'_>) -> Result<VariableId, Diagnostic> {
        self.program.variable(&name.text).ok_or_else(|| {
            Diagnostic::error(name.span.clone(), format!("unknown variable `{}`", name.text))
        })
    }
}

fn read_count(line: &mut Line<'_>) -> Result<usize, Diagnostic> {
    if line.peek().is_none() {
        return Ok(1);
    }
    let error = line.expected("a number of messages");
    line.name("a number of messages")?.text.parse().ok().filter(|&count| count > 0).ok_or(error)
}
