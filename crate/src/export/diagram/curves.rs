//! Ways for the edges of an execution graph, around its events. Lengths are in columns and rows.

use rustc_hash::FxHashSet;
use serde::Serialize;

/// A column and a row.
type Cell = (usize, usize);

/// Half the width and the height that an event may take of its cell.
const HALF_WIDTH: f64 = 0.33;
const HALF_HEIGHT: f64 = 0.3;
/// How far from the middle of an edge its control point is tried, in this order.
const BENDS: [f64; 9] = [0.0, 0.3, -0.3, 0.5, -0.5, 0.7, -0.7, 0.9, -0.9];
/// How far along an edge its label is tried.
const PLACES: [f64; 7] = [0.5, 0.33, 0.67, 0.42, 0.58, 0.25, 0.75];

#[derive(Clone, Copy, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub(crate) struct GridPoint {
    pub x: f64,
    pub y: f64,
}

/// A quadratic Bézier curve between the middles of two events.
#[derive(Clone, Copy, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub(crate) struct Curve {
    pub control: GridPoint,
    pub label: GridPoint,
}

pub(super) struct Curves {
    /// By column, its number of events.
    heights: Vec<usize>,
    /// The ends of each edge, in rising order, and its bend.
    taken: FxHashSet<(Cell, Cell, usize)>,
    /// The squares of a finer grid in which a label stands.
    labelled: FxHashSet<(i64, i64)>,
}

impl GridPoint {
    pub fn of((column, row): Cell) -> Self {
        Self { x: column as f64, y: row as f64 }
    }

    pub fn towards(self, other: Self, part: f64) -> Self {
        Self { x: self.x + part * (other.x - self.x), y: self.y + part * (other.y - self.y) }
    }
}

impl Curves {
    pub fn new(heights: Vec<usize>) -> Self {
        Self { heights, taken: FxHashSet::default(), labelled: FxHashSet::default() }
    }

    /// The least bent curve that crosses no event and doubles no edge, with room for its label.
    pub fn add(&mut self, from: Cell, to: Cell) -> Curve {
        let [low, high] = [from.min(to), from.max(to)];
        let [start, end] = [from, to].map(GridPoint::of);
        let at = |control: GridPoint, t: f64| {
            start.towards(control, t).towards(control.towards(end, t), t)
        };
        let samples = (8 * (high.0 - low.0 + low.1.abs_diff(high.1))).min(64);
        let trouble = |&bend: &usize| {
            let control = self.control(low, high, BENDS[bend]);
            let points = (1..samples).map(|index| at(control, index as f64 / samples as f64));
            let hits = points.filter_map(|point| self.event_at(point));
            let doubles = self.taken.contains(&(low, high, bend));
            (doubles, hits.filter(|&cell| cell != from && cell != to).count())
        };
        let bend = (0..BENDS.len()).min_by_key(trouble).expect("there are bends");
        self.taken.insert((low, high, bend));
        let control = self.control(low, high, BENDS[bend]);

        // Slanted edges tend to cross in their middles.
        let slanted = from.0 != to.0 && from.1 != to.1;
        let mut places = PLACES[usize::from(slanted)..].iter().map(|&t| at(control, t));
        let square = |point: GridPoint| ((point.x * 6.0).round() as i64, (point.y * 4.0) as i64);
        let is_free = |&point: &GridPoint| {
            self.event_at(point).is_none() && !self.labelled.contains(&square(point))
        };
        let label = places.find(is_free).unwrap_or(at(control, 0.5));
        self.labelled.insert(square(label));
        Curve { control, label }
    }

    /// An edge within a column bends outwards first, and any other up or down.
    fn control(&self, low: Cell, high: Cell, bend: f64) -> GridPoint {
        let middle = GridPoint::of(low).towards(GridPoint::of(high), 0.5);
        let outwards = if 2 * low.0 + 1 < self.heights.len() { -1.0 } else { 1.0 };
        match high.0 - low.0 {
            0 => GridPoint { x: middle.x + 1.6 * outwards * bend, ..middle },
            _ => GridPoint { y: middle.y - 1.6 * bend, ..middle },
        }
    }

    fn event_at(&self, GridPoint { x, y }: GridPoint) -> Option<Cell> {
        let cell = (x.round() as usize, y.round() as usize);
        let middle = GridPoint::of(cell);
        let inside = (x - middle.x).abs() < HALF_WIDTH && (y - middle.y).abs() < HALF_HEIGHT;
        (inside && cell.1 < *self.heights.get(cell.0)?).then_some(cell)
    }
}
