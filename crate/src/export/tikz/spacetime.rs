//! The space-time diagram of a play.

use super::{
    document::{self, PLAYERS},
    tex::Formula,
};
use crate::{
    export::diagram::{ArrowKind, Lane, Route, Sign, SpaceTime},
    program::Program,
};

/// In centimetres: a row, the gap between memory and its neighbours, and the least between lanes.
const ROW: f64 = 0.62;
const GAP: f64 = 1.7;
const LANE: f64 = 0.8;

const STYLES: &str = r"\usetikzlibrary{arrows.meta}
\tikzset{
  tso lane/.style={black!35, semithick},
  tso memory/.style={fill=black!6, rounded corners=4pt},
  tso label/.style={fill=white, fill opacity=0.85, text opacity=1, inner sep=1pt, outer sep=5pt},
  tso point/.style={coordinate},
  tso instruction/.style={circle, fill=tso process, inner sep=0pt, minimum size=5pt},
  tso message/.style={fill=tso update, inner sep=0pt, minimum size=4.5pt},
  tso deleted/.style={tso message, draw=tso update, fill=white},
  tso value/.style={draw=black!55, fill=white, rounded corners=3pt, inner sep=2pt, minimum size=4mm},
  tso flow/.style={-{Stealth[length=5pt]}, shorten >=1pt},
  tso direct/.style={tso flow, tso process, thick},
  tso buffered/.style={tso flow, tso update, thick},
  tso pending/.style={tso buffered, dashed},
  tso read/.style={tso flow, black!65, densely dotted, semithick, rounded corners=5pt},
}
";

pub(in crate::export) fn space_time(
    program: &Program,
    diagram: &SpaceTime,
) -> Result<String, String> {
    document::check_size(diagram.marks.len() + diagram.arrows.len())?;
    let labels: Vec<_> = diagram.marks.iter().map(|mark| label(program, mark.sign)).collect();
    let x = places(program, diagram, &labels);
    let bottom = ROW * (diagram.marks.last().map_or(0, |mark| mark.row) as f64 + 0.6);
    let is_left = |lane: usize| matches!(diagram.lanes[lane], Lane::Process { left: true, .. });

    let mut tex = lanes(program, diagram, &x, bottom);
    let mut texts = String::new();
    for (index, (mark, label)) in diagram.marks.iter().zip(&labels).enumerate() {
        let at = format!("({:.2},{:.2})", x[mark.lane], ROW * mark.row as f64);
        let label = &label.tex;
        let (style, colour) = match mark.sign {
            Sign::Value { .. } => {
                let node = format!("  \\node[tso value] (m{index}) at {at} {{${label}$}};\n");
                tex += &node;
                texts += &node;
                continue;
            }
            Sign::Start | Sign::Pending => ("point", "black"),
            Sign::Instruction { .. } => ("instruction", "black"),
            Sign::Sent | Sign::Delivered { .. } => ("message", "tso update"),
            Sign::Deleted { .. } => ("deleted", "tso update"),
        };
        tex += &format!("  \\node[tso {style}] (m{index}) at {at} {{}};\n");
        if !label.is_empty() {
            let side = if is_left(mark.lane) { "left" } else { "right" };
            texts +=
                &format!("  \\node[tso label, {side}, text={colour}] at {at} {{${label}$}};\n");
        }
    }
    for arrow in &diagram.arrows {
        let style = match arrow.kind {
            ArrowKind::Direct => "direct",
            ArrowKind::Buffered => "buffered",
            ArrowKind::Pending => "pending",
            ArrowKind::Read => "read",
        };
        let [from, to] = [arrow.from, arrow.to].map(|mark| diagram.marks[mark]);
        let way = match arrow.route {
            Route::Straight => "--".to_owned(),
            Route::Elbow => "|-".to_owned(),
            Route::Arc => {
                let reach = (0.3 + 0.07 * (to.row - from.row) as f64).min(0.9);
                let reach = if is_left(from.lane) { reach } else { -reach };
                format!(".. controls +({reach:.2},0.2) and +({reach:.2},-0.2) ..")
            }
        };
        tex += &format!("  \\draw[tso {style}] (m{}) {way} (m{});\n", arrow.from, arrow.to);
    }
    let options = document::options(x.last().map_or(0.0, |&right| right.max(bottom)));
    Ok(document::cropped(&format!("{PLAYERS}{STYLES}"), &options, &(tex + &texts)))
}

fn label(program: &Program, sign: Sign) -> Formula {
    match sign {
        Sign::Instruction { instruction } => Formula::instruction(program, instruction),
        Sign::Value { value } => Formula::value(program, value),
        Sign::Delivered { message } | Sign::Deleted { message } => {
            Formula::message(program, message)
        }
        Sign::Start | Sign::Sent | Sign::Pending => Formula::default(),
    }
}

fn name(program: &Program, lane: Lane) -> Formula {
    match lane {
        Lane::Process { process, .. } => Formula::name(&program.processes[process].name),
        Lane::Variable { variable } => Formula::variable(program, variable),
    }
}

/// By lane, how far to the right it is.
fn places(program: &Program, diagram: &SpaceTime, labels: &[Formula]) -> Vec<f64> {
    let mut widths: Vec<_> = diagram.lanes.iter().map(|&lane| name(program, lane).width).collect();
    for (mark, label) in diagram.marks.iter().zip(labels) {
        widths[mark.lane] = widths[mark.lane].max(label.width);
    }
    let mut places = vec![0.0];
    for (index, pair) in diagram.lanes.windows(2).enumerate() {
        let [before, after] = [widths[index], widths[index + 1]];
        let step = match *pair {
            [Lane::Variable { .. }, Lane::Variable { .. }] => 0.3 + (before + after) / 2.0,
            [Lane::Variable { .. }, _] => GAP + before / 2.0,
            [_, Lane::Variable { .. }] => GAP + after / 2.0,
            [_, Lane::Process { left: true, .. }] => LANE + after,
            [Lane::Process { left: false, .. }, _] => LANE + before,
            _ => GAP,
        };
        places.push(places[index] + step.max(LANE));
    }
    places
}

/// The lanes with their names, and memory behind its variables.
fn lanes(program: &Program, diagram: &SpaceTime, x: &[f64], bottom: f64) -> String {
    let mut tex = String::new();
    let is_track = |(lane, _): &(&Lane, &f64)| matches!(lane, Lane::Variable { .. });
    let margin = |lane: &Lane| 0.35 + name(program, *lane).width / 2.0;
    let tracks: Vec<_> = diagram.lanes.iter().zip(x).filter(is_track).collect();
    if let (Some((first, left)), Some((last, right))) = (tracks.first(), tracks.last()) {
        let [left, right] = [*left - margin(first), *right + margin(last)];
        tex +=
            &format!("  \\fill[tso memory] ({left:.2},-0.9) rectangle ({right:.2},{bottom:.2});\n");
        let middle = (left + right) / 2.0;
        tex += &format!("  \\node[above, black!65] at ({middle:.2},-0.9) {{\\small memory}};\n");
    }
    for (&lane, x) in diagram.lanes.iter().zip(x) {
        let name = name(program, lane).tex;
        tex += &format!("  \\node[anchor=base] at ({x:.2},-0.45) {{${name}$}};\n");
        let style = if let Lane::Variable { .. } = lane { ", black!15" } else { "" };
        tex += &format!("  \\draw[tso lane{style}] ({x:.2},-0.15) -- ({x:.2},{bottom:.2});\n");
    }
    tex
}
