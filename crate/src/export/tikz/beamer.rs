//! A play as one Beamer frame, with an overlay for each position.

use super::{
    automata::{Picture, STYLES, node},
    document::PLAYERS,
    tex::{Formula, PREAMBLE, escape},
};
use crate::{
    game::{Frame, Machine, Move},
    model::{Arrival, Event, Facts, Queues},
    program::{ProcessId, Program, Settings},
    syntax::Diagnostic,
};

/// The longest play that is drawn.
const MAX_MOVES: usize = 300;
/// A longer buffer shows its oldest messages, and counts the others in its last slot.
const MAX_SLOTS: usize = 6;
/// The most variables that are shown, and the most letters of a caption.
const MAX_VARIABLES: usize = 100;
const MAX_CAPTION: usize = 300;
/// The height of a slot of a buffer, and of a row of the memory, in centimetres.
const SLOT: f64 = 0.55;

const PLAY_STYLES: &str = r"\tikzset{
  tso box/.style={draw=black!40, rounded corners=3pt},
  tso current/.style={tso state, fill=tso process, text=white},
  tso taken/.style={tso arrow, tso process, very thick},
}
";

/// Scales a picture to the width of the slide, or to most of its height if that is less.
const FIT: &str = r"\newsavebox{\tsobox}
\newcommand{\tsofit}[1]{\sbox{\tsobox}{#1}%
  \ifdim\dimexpr\wd\tsobox/2\relax>\dimexpr\ht\tsobox+\dp\tsobox\relax
    \resizebox{\textwidth}{!}{\usebox{\tsobox}}%
  \else\resizebox*{!}{0.5\textwidth}{\usebox{\tsobox}}\fi}
";

/// The parts of the picture that stay where they are during a play.
struct Stage<'a> {
    program: &'a Program,
    model: &'static Facts,
    picture: Picture,
    /// The width of a buffer, and its number of slots.
    buffer: (f64, usize),
    /// The width that each variable gets, and how many stand in a row.
    cell: (f64, usize),
}

impl Program {
    /// A play in its text form as a Beamer document. The players take turns if the text lets them,
    /// and else it is a run in free stepping. It fails at an illegal move, or if it is too large.
    pub fn to_beamer(&self, settings: Settings, play: &str) -> Result<String, Diagnostic> {
        let (machine, moves) = crate::export::play::read(self, settings, play)?;
        beamer(machine, &moves, &[]).map_err(|cause| Diagnostic::error(0..0, cause))
    }
}

/// `captions` go by position. Where there is none, or an empty one, the move is told in words.
pub(crate) fn beamer(
    machine: Machine,
    moves: &[Move],
    captions: &[String],
) -> Result<String, String> {
    if moves.len() > MAX_MOVES {
        return Err(format!(
            "the play has more than {MAX_MOVES} moves, which is the limit for slides"
        ));
    }
    if machine.program.variables.len() > MAX_VARIABLES {
        return Err(format!(
            "the program has more than {MAX_VARIABLES} variables, which is the limit for slides"
        ));
    }
    let frames = machine.frames(moves)?;
    let stage = Stage::new(machine, &frames)?;
    let mut overlays = String::new();
    for (index, frame) in frames.iter().enumerate() {
        let told = [Some(&frame.text), frame.ending.as_ref().map(|ending| &ending.text)];
        let told: Vec<_> = told.into_iter().flatten().map(String::as_str).collect();
        let caption = captions.get(index).filter(|own| !own.is_empty()).cloned();
        let caption: String =
            caption.unwrap_or_else(|| told.join(" ")).chars().take(MAX_CAPTION).collect();
        let overlay = index + 1;
        let position = stage.position(frame);
        let caption = escape(&caption);
        overlays += &format!("\\only<{overlay}>{{\\tsoposition{{\n{position}}}{{{caption}}}}}%\n");
    }
    let options = stage.picture.options(stage.bottom());
    let fixed = stage.fixed();
    Ok(format!(
        r"\documentclass[aspectratio=169,10pt]{{beamer}}
\setbeamertemplate{{navigation symbols}}{{}}
\usefonttheme[onlymath]{{serif}}
% A talk needs the lines from here to \begin{{document}}, and the frame.
{PREAMBLE}{STYLES}{PLAYERS}{PLAY_STYLES}{FIT}\newcommand{{\tsoposition}}[2]{{\centering\tsofit{{%
\begin{{tikzpicture}}[{options}]
{fixed}  \useasboundingbox (current bounding box.south west) (current bounding box.north east);
  #1
\end{{tikzpicture}}}}\par\medskip
\parbox[t][3em]{{\textwidth}}{{\centering #2}}}}
\begin{{document}}
\begin{{frame}}
{overlays}\end{{frame}}
\end{{document}}
"
    ))
}

impl<'a> Stage<'a> {
    fn new(machine: Machine<'a>, frames: &[Frame]) -> Result<Self, String> {
        let program = machine.program;
        let configurations = || frames.iter().map(|frame| &frame.position.configuration);
        let buffers = || configurations().flat_map(|c| &c.buffers).map(|buffer| &buffer.messages);
        let widest =
            buffers().flatten().map(|&m| Formula::message(program, m).width).fold(1.3, f64::max);
        let fewest = usize::from(machine.rules().facts().queues != Queues::None);
        let slots = buffers().map(Vec::len).max().unwrap_or(0).clamp(fewest, MAX_SLOTS);
        let picture = Picture::of(program, widest + 0.3)?;
        let equations =
            configurations().flat_map(|c| program.variable_ids().map(|x| (x, c.memory[x])));
        let cell = 0.5
            + equations.map(|(x, d)| Formula::equation(program, x, d).width).fold(0.0, f64::max);
        let across = ((picture.width / cell) as usize).min(program.variables.len()).max(1);
        let model = machine.rules().facts();
        let buffer = (widest + 0.3, slots);
        Ok(Self { program, model, picture, buffer, cell: (cell, across) })
    }

    fn buffer_top(&self) -> f64 {
        self.picture.height + 0.45
    }

    fn memory_top(&self) -> f64 {
        self.buffer_top() + SLOT * self.buffer.1 as f64 + 0.5
    }

    fn bottom(&self) -> f64 {
        self.memory_top() + SLOT * self.program.variables.len().div_ceil(self.cell.1).max(1) as f64
    }

    /// The automata, the empty buffers with their direction of flow, and the empty memory.
    fn fixed(&self) -> String {
        let top = self.buffer_top();
        let memory = self.memory_top();
        let half = self.buffer.0 / 2.0;
        let end = memory - 0.5;
        let flow = match self.model.arrival {
            _ if self.model.queues == Queues::None => "<->",
            Arrival::Memory => "->",
            Arrival::Process | Arrival::Nowhere => "<-",
        };
        let mut tex = String::new();
        for drawing in &self.picture.drawings {
            let x = drawing.centre;
            let left = drawing.centre - half;
            let right = drawing.centre + half;
            tex += &drawing.statements;
            if self.model.queues != Queues::None {
                tex += &format!(
                    "  \\draw[tso box] ({left:.2},{top:.2}) rectangle ({right:.2},{end:.2});\n"
                );
            }
            tex +=
                &format!("  \\draw[{flow}, black!50] ({x:.2},{end:.2}) -- ({x:.2},{memory:.2});\n");
        }
        let right = self.picture.width;
        let bottom = self.bottom();
        tex + &format!(
            "  \\draw[tso box, fill=black!5] (0,{memory:.2}) rectangle ({right:.2},{bottom:.2});\n"
        )
    }

    fn position(&self, frame: &Frame) -> String {
        let program = self.program;
        let c = &frame.position.configuration;
        let mut tex = String::new();
        let mut changed = Vec::new();
        for &event in &frame.events {
            match event {
                Event::Moved { process, from, to, .. } => {
                    let path = &self.picture.drawings[process].paths[&(from, to)];
                    tex += &format!("  \\draw[tso taken] {path};\n");
                }
                Event::Stored { variable, .. } => changed.push((variable, "text=tso process")),
                Event::Updated { message, .. } => {
                    changed.push((message.variable, "text=tso update"))
                }
                _ => {}
            }
        }
        for process in program.process_ids() {
            let state = c.states[process];
            let name = Formula::name(&program.processes[process].states[state]).tex;
            tex += &format!("  \\node[tso current] at ({}) {{${name}$}};\n", node(process, state));
            tex += &self.messages(frame, process);
        }
        let (width, across) = self.cell;
        for x in program.variable_ids() {
            let column = (x.index() % across) as f64 - (across - 1) as f64 / 2.0;
            let y = self.memory_top() + SLOT * ((x.index() / across) as f64 + 0.5);
            let style = changed.iter().find(|change| change.0 == x).map_or("", |change| change.1);
            let at = self.picture.width / 2.0 + width * column;
            let equation = Formula::equation(program, x, c.memory[x]).tex;
            tex += &format!("  \\node[{style}] at ({at:.2},{y:.2}) {{${equation}$}};\n");
        }
        tex
    }

    /// The oldest message is next to where it will go: the memory, or the process. A line
    /// parts one queue from the next.
    fn messages(&self, frame: &Frame, process: ProcessId) -> String {
        let messages = &frame.position.configuration.buffers[process].messages;
        let slots = self.buffer.1;
        let mut tex = String::new();
        for (index, &message) in messages.iter().enumerate().take(slots) {
            let text = match messages.len() - index {
                more @ 2.. if index + 1 == slots => format!("{more} more"),
                _ => format!("${}$", Formula::message(self.program, message).tex),
            };
            let slot =
                if self.model.arrival == Arrival::Memory { slots - 1 - index } else { index };
            let x = self.picture.drawings[process].centre;
            let y = self.buffer_top() + SLOT * (slot as f64 + 0.5);
            tex += &format!("  \\node at ({x:.2},{y:.2}) {{{text}}};\n");
            if index > 0 && self.model.queues.range(messages, message.variable).start == index {
                let left = x - self.buffer.0 / 2.0;
                let right = x + self.buffer.0 / 2.0;
                let below = y + SLOT / 2.0;
                tex += &format!(
                    "  \\draw[black!40] ({left:.2},{below:.2}) -- ({right:.2},{below:.2});\n"
                );
            }
        }
        tex
    }
}
