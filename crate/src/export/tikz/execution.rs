//! The execution graph of a play.

use super::{document, tex::Formula};
use crate::{
    export::diagram::{Execution, Relation},
    program::Program,
};

/// In centimetres.
const ROW: f64 = 1.45;

const STYLES: &str = r"\usetikzlibrary{arrows.meta}
\definecolor{tso po}{HTML}{404650}
\definecolor{tso rf}{HTML}{B3261E}
\definecolor{tso co}{HTML}{1A5CB8}
\definecolor{tso fr}{HTML}{A86400}
\definecolor{tso cycle}{HTML}{FCE9A8}
\tikzset{
  tso event/.style={rounded corners=3pt, inner sep=3.5pt},
  tso reordered/.style={tso event, draw, thick, fill=tso cycle},
  tso edge/.style={-{Stealth[length=5pt]}, semithick},
  tso highlight/.style={tso cycle, line width=6pt},
  tso relation/.style={fill=white, rounded corners=2pt, inner sep=1.5pt, font=\footnotesize\sffamily},
}
";

pub(in crate::export) fn execution(program: &Program, graph: &Execution) -> Result<String, String> {
    document::check_size(graph.events.len() + graph.edges.len())?;
    let labels: Vec<_> =
        graph.events.iter().map(|event| Formula::event(program, event.instruction)).collect();
    let names: Vec<_> =
        graph.columns.iter().map(|&p| Formula::name(&program.processes[p].name)).collect();
    let widest = labels.iter().chain(&names).map(|label| label.width).fold(1.5, f64::max);
    let column = 1.6 * widest + 0.7;
    let at = |x: f64, y: f64| format!("({:.2},{:.2})", column * x, ROW * y);

    let mut tex = String::new();
    let top = graph.edges.iter().map(|edge| edge.curve.label.y - 0.36).fold(-0.55, f64::min);
    for (index, name) in names.iter().enumerate() {
        tex += &format!("  \\node at {} {{${}$}};\n", at(index as f64, top), name.tex);
    }
    // The cycle's highlight lies under all edges, and the frames of its events over it.
    let mut edges = String::new();
    let mut texts = String::new();
    for (index, (event, label)) in graph.events.iter().zip(&labels).enumerate() {
        let style = if graph.is_reordered(index) { "reordered" } else { "event" };
        let place = at(event.column as f64, event.row as f64);
        let node = format!("  \\node[tso {style}] (e{index}) at {place} {{${}$}};\n", label.tex);
        tex += &node;
        if graph.is_reordered(index) {
            texts += &node;
        }
        if event.initial {
            let is_left = 2 * event.column + 1 < graph.columns.len();
            let (side, reach) = if is_left { ("west", -0.6) } else { ("east", 0.6) };
            tex += &format!(
                "  \\draw[tso edge, tso rf, {{Stealth[length=5pt]}}-{{Circle[length=3pt]}}] \
                 (e{index}.{side}) -- node[tso relation, fill=none, above] {{rf}} ++({reach},0);\n"
            );
        }
    }
    for (index, edge) in graph.edges.iter().enumerate() {
        let name = edge.relation.name();
        // The two control points of the cubic curve that equals the quadratic one.
        let [near, far] = [edge.from, edge.to].map(|end| {
            let control = graph.events[end].place().towards(edge.curve.control, 2.0 / 3.0);
            at(control.x, control.y)
        });
        let way = match edge.relation {
            Relation::Po => "--".to_owned(),
            _ => format!(".. controls {near} and {far} .."),
        };
        let path = format!("(e{}) {way} (e{})", edge.from, edge.to);
        edges += &format!("  \\draw[tso edge, tso {name}] {path};\n");
        let mut style = format!("tso relation, text=tso {name}");
        if graph.is_on_cycle(index) {
            tex += &format!("  \\draw[tso highlight] {path};\n");
            style += ", fill=tso cycle";
        }
        let place = at(edge.curve.label.x, edge.curve.label.y);
        texts += &format!("  \\node[{style}] at {place} {{{name}}};\n");
    }
    let rows = graph.events.iter().map(|event| event.row + 1).max().unwrap_or(0);
    let options = document::options((ROW * rows as f64).max(column * names.len() as f64));
    Ok(document::cropped(STYLES, &options, &(tex + &edges + &texts)))
}
