//! A play that a library user steps and inspects.

use std::fmt;

use crate::{
    game::{Machine, Move, Player, Position},
    program::{ProcessId, Program, Semantics, Settings, VariableId},
    syntax::Diagnostic,
};

/// A play of a game, or a run without players, on real and unbounded buffers. It prints as text
/// that [`Play::extend_from_text`] and the page read.
///
/// ```
/// use tso_games::{Play, Semantics, parse};
///
/// let program = parse("var x = 0; process P; init a; a -> b : wr(x, 1)").into_result()?;
/// let (p, x) = (program.process("P").unwrap(), program.variable("x").unwrap());
/// let mut run = Play::free(&program, Semantics::Store)?;
/// run.step(run.moves()[0])?;
/// assert_eq!((run.sees(p, x), run.memory(x)), (Some("1"), "0"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Play<'a> {
    machine: Machine<'a>,
    position: Position,
    history: Vec<Move>,
}

/// A message in a buffer: the paper's ⟨x, d⟩ or ⟨x, d, own⟩.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct BufferedMessage<'a> {
    /// The x.
    pub variable: VariableId,
    /// The d, as the program spells it.
    pub value: &'a str,
    /// Whether it stands in a load buffer, and the buffer's own process wrote it.
    pub own: bool,
}

/// Why a move cannot be made, or a play not begun.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PlayError(pub(crate) String);

impl fmt::Display for PlayError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for PlayError {}

impl<'a> Play<'a> {
    /// The start of a game: the buffers are empty, and the process player moves. It fails only if
    /// an imported program cannot be unfolded for the game's memory model.
    pub fn new(program: &'a Program, settings: Settings) -> Result<Self, PlayError> {
        let program = program.under(settings.semantics).map_err(|why| PlayError(why.to_owned()))?;
        Ok(Self::at_start(Machine::game(program, settings)))
    }

    /// The start of a run in which any step may follow any other. It fails as [`Self::new`] does.
    pub fn free(program: &'a Program, semantics: Semantics) -> Result<Self, PlayError> {
        let program = program.under(semantics).map_err(|why| PlayError(why.to_owned()))?;
        Ok(Self::at_start(Machine::free(program, semantics)))
    }

    fn at_start(machine: Machine<'a>) -> Self {
        Self { machine, position: machine.start(), history: Vec::new() }
    }

    /// Whose turn it is. A free run has no turns.
    pub fn turn(&self) -> Option<Player> {
        self.position.turn
    }

    /// Who has won, once the play has ended.
    pub fn winner(&self) -> Option<Player> {
        self.machine.true_end(&self.position).map(|end| end.winner(self.machine.settings))
    }

    /// Whether the processes stand in a target.
    pub fn in_target(&self) -> bool {
        self.machine.in_target(&self.position.configuration)
    }

    /// The moves that can be made now.
    pub fn moves(&self) -> Vec<Move> {
        self.machine.moves(&self.position)
    }

    /// The moves made so far.
    pub fn history(&self) -> &[Move] {
        &self.history
    }

    /// Makes a move, and says in a sentence what it did. An illegal move changes nothing.
    pub fn step(&mut self, step: Move) -> Result<String, PlayError> {
        let mut events = Vec::new();
        let made = self.machine.step(&mut self.position, step, &mut |event| events.push(event));
        made.map_err(|why| PlayError(self.machine.say_illegal(&self.position, why)))?;
        let sentence = self.machine.say_step(step, self.history.last().copied(), &events);
        self.history.push(step);
        Ok(sentence)
    }

    /// Makes the moves of a text, up to the first that is faulty or illegal.
    pub fn extend_from_text(&mut self, text: &str) -> Result<(), Diagnostic> {
        let (moves, error) = self.machine.continue_play(&mut self.position, text);
        self.history.extend(moves);
        error.map_or(Ok(()), Err)
    }

    /// The name of the local state of `process`.
    pub fn state(&self, process: ProcessId) -> &'a str {
        let state = self.position.configuration.states[process];
        &self.machine.program.processes[process].states[state]
    }

    /// The value of `variable` in memory.
    pub fn memory(&self, variable: VariableId) -> &'a str {
        &self.machine.program.values[self.position.configuration.memory[variable]]
    }

    /// The value that `process` would read. Under `dual` there may be none.
    pub fn sees(&self, process: ProcessId, variable: VariableId) -> Option<&'a str> {
        let (value, _) =
            self.machine.rules().sees(&self.position.configuration, process, variable)?;
        Some(&self.machine.program.values[value])
    }

    /// The buffer of `process`, oldest first. Queues for single variables stand one after another.
    pub fn buffer(&self, process: ProcessId) -> Vec<BufferedMessage<'a>> {
        let messages = self.position.configuration.buffers[process].messages.iter();
        let values = &self.machine.program.values;
        messages
            .map(|m| BufferedMessage { variable: m.variable, value: &values[m.value], own: m.own })
            .collect()
    }
}

impl fmt::Display for Play<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.machine.print_play(&self.history))
    }
}
