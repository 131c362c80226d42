//! The automata as the paper draws them: bare states from the top down, instructions beside the
//! arrows, and the process's name underneath.

use indexmap::IndexMap;

use super::{
    document,
    layers::Layers,
    layout::{Extent, Layout},
    tex::Formula,
};
use crate::{
    export::arrows::{arrows, joint_targets},
    program::{Instruction, ProcessId, Program, StateId},
};

/// The most states and transitions, counted together, that are drawn.
const MAX_SIZE: usize = 2000;
/// The most places that the arrows of one automaton pass.
const MAX_POINTS: usize = 12_000;

/// The height of a line of text, and the room that a loop takes beside its state.
const LINE: f64 = 0.43;
const LOOP: f64 = 0.6;

pub(super) const STYLES: &str = r"\tikzset{
  tso state/.style={rounded corners=4pt, inner sep=3pt, minimum size=5mm},
  tso target/.style={tso state, draw, double},
  tso arrow/.style={->, rounded corners=4pt},
}
";

/// One process, drawn. Coordinates are in centimetres, with y growing downwards.
pub(super) struct Drawing {
    /// TikZ statements that draw it. Its states are named by [`node`].
    pub statements: String,
    /// For each arrow, its TikZ path.
    pub paths: IndexMap<(StateId, StateId), String>,
    pub centre: f64,
}

/// All processes, side by side.
pub(super) struct Picture {
    pub drawings: Vec<Drawing>,
    pub width: f64,
    /// Down to the processes' names.
    pub height: f64,
}

pub(super) fn node(process: ProcessId, state: StateId) -> String {
    format!("p{}s{}", process.index(), state.index())
}

fn too_large() -> String {
    format!(
        "the automata are too large for TikZ (the limit is {MAX_SIZE} states and transitions, and fewer if arrows are long); DOT has no limit"
    )
}

impl Picture {
    /// Each process gets a column at least `narrowest` wide.
    pub fn of(program: &Program, narrowest: f64) -> Result<Self, String> {
        if program.processes.iter().map(|p| p.states.len() + p.transitions.len()).sum::<usize>()
            > MAX_SIZE
        {
            return Err(too_large());
        }
        let mut picture = Self { drawings: Vec::new(), width: 0.0, height: 0.0 };
        for process in program.process_ids() {
            picture.add(program, process, narrowest).ok_or_else(too_large)?;
        }
        picture.height += 0.7;
        for (drawing, process) in picture.drawings.iter_mut().zip(&program.processes) {
            let x = drawing.centre;
            let y = picture.height;
            let name = Formula::name(&process.name).tex;
            drawing.statements += &format!("  \\node at ({x:.2},{y:.2}) {{${name}$}};\n");
        }
        Ok(picture)
    }

    fn add(&mut self, program: &Program, id: ProcessId, narrowest: f64) -> Option<()> {
        let process = &program.processes[id];
        let arrows = arrows(process);
        let layers = Layers::of(process, &arrows, MAX_POINTS)?;
        let names: Vec<_> = process.states.iter().map(|name| Formula::name(name)).collect();
        let mut extents = vec![Extent::default(); layers.neighbours.len()];
        for (extent, name) in extents.iter_mut().zip(&names) {
            let half = (name.width / 2.0 + 0.1).max(0.25);
            *extent = Extent { left: half, right: half, height: 0.55 };
        }
        // A label stands beside the first place of its arrow, on the outer side of a row.
        let leftmost: Vec<_> =
            layers.rows.iter().filter(|row| row.len() > 1).map(|row| row[0]).collect();
        let mut labels = Vec::new();
        for ((&(from, _), instructions), route) in arrows.iter().zip(&layers.routes) {
            let (point, beside) = route.first().map_or((from.index(), LOOP), |&first| (first, 0.0));
            let label = stack(program, instructions);
            let left = leftmost.contains(&point);
            let extent = &mut extents[point];
            *(if left { &mut extent.left } else { &mut extent.right }) +=
                beside + label.width + 0.15;
            extent.height = extent.height.max(LINE * instructions.len() as f64);
            labels.push((label.tex, if left { "left" } else { "right" }));
        }

        let layout = Layout::of(&layers, &extents);
        let room = layout.width.max(narrowest).max(Formula::name(&process.name).width);
        let start = self.width + if self.drawings.is_empty() { 0.0 } else { 0.9 };
        let x = |point: usize| layout.x[point] + start + (room - layout.width) / 2.0;
        let mut statements = String::new();
        for (index, name) in names.iter().enumerate() {
            let state = StateId::new(index);
            let style = if process.is_target(state) { "tso target" } else { "tso state" };
            let node = node(id, state);
            let x = x(index);
            let y = layout.y[index];
            let name = &name.tex;
            statements += &format!("  \\node[{style}] ({node}) at ({x:.2},{y:.2}) {{${name}$}};\n");
        }
        let initial = node(id, process.initial);
        statements += &format!("  \\draw[<-] ({initial}.north) -- ++(0,-0.35);\n");

        let mut paths = IndexMap::new();
        for ((&(from, to), route), (label, side)) in arrows.keys().zip(&layers.routes).zip(labels) {
            let ends = [node(id, from), node(id, to)];
            let mut corners = corners(&layout, route, x);
            if layout.y[from.index()] > layout.y[to.index()] {
                corners.reverse();
            }
            let (path, at) = match route.first() {
                Some(&first) => {
                    let between: String =
                        corners.iter().map(|(x, y)| format!("({x:.2},{y:.2}) -- ")).collect();
                    let at = format!("({:.2},{:.2})", x(first), layout.y[first]);
                    (format!("({}) -- {between}({})", ends[0], ends[1]), at)
                }
                None => self_loop(&ends[0], side),
            };
            statements += &format!(
                "  \\draw[tso arrow] {path} node[{side}, align={}] at {at} {{{label}}};\n",
                if side == "left" { "right" } else { "left" }
            );
            paths.insert((from, to), path);
        }
        self.drawings.push(Drawing { statements, paths, centre: start + room / 2.0 });
        (self.width, self.height) = (start + room, self.height.max(layout.height));
        Some(())
    }

    /// The options of a `tikzpicture` that holds this and reaches down to `bottom`.
    pub fn options(&self, bottom: f64) -> String {
        document::options(self.width.max(bottom))
    }
}

fn stack(program: &Program, instructions: &[Instruction]) -> Formula {
    let lines: Vec<_> = instructions.iter().map(|&i| Formula::instruction(program, i)).collect();
    let tex: Vec<_> = lines.iter().map(|line| format!("${}$", line.tex)).collect();
    Formula { tex: tex.join(r"\\"), width: lines.iter().map(|line| line.width).fold(0.0, f64::max) }
}

/// An arrow crosses each row vertically, where room was left for it. Only its bends are listed.
fn corners(layout: &Layout, route: &[usize], x: impl Fn(usize) -> f64) -> Vec<(f64, f64)> {
    let mut corners: Vec<(f64, f64)> = Vec::new();
    for &point in route {
        let half = layout.row_height[point] / 2.0;
        let top = layout.y[point] - half;
        let bottom = layout.y[point] + half;
        match corners.last_mut() {
            Some(last) if (last.0 - x(point)).abs() < 0.02 => last.1 = bottom,
            _ if half == 0.0 => corners.push((x(point), top)),
            _ => corners.extend([(x(point), top), (x(point), bottom)]),
        }
    }
    corners
}

/// The path of a loop, and the place of its label.
fn self_loop(state: &str, side: &str) -> (String, String) {
    let (anchor, reach) = if side == "left" { ("west", -LOOP) } else { ("east", LOOP) };
    let end = |shift: &str| format!("([yshift={shift}]{state}.{anchor})");
    let path = format!(
        "{} .. controls +({reach},-0.35) and +({reach},0.35) .. {}",
        end("3pt"),
        end("-3pt")
    );
    (path, format!("([shift={{({:.2},0)}}]{state}.{anchor})", 0.75 * reach))
}

impl Program {
    /// The automata as a LaTeX document of one cropped page, whose TikZ picture can be copied into
    /// a paper. It fails if they are too large for TeX.
    pub fn to_tikz(&self) -> Result<String, String> {
        let picture = Picture::of(self, 0.0)?;
        let mut body: String =
            picture.drawings.iter().map(|d| d.statements.clone() + "\n").collect();
        let lines =
            joint_targets(self, |name| format!("${}$", Formula::name(name).tex), r" $\wedge$ ");
        if !lines.is_empty() {
            let x = picture.width / 2.0;
            let y = picture.height + 0.5;
            let lines = lines.join(r"\\");
            body += &format!("  \\node[below, align=center] at ({x:.2},{y:.2}) {{{lines}}};\n");
        }
        Ok(document::cropped(STYLES, &picture.options(picture.height), &body))
    }
}
