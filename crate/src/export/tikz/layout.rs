//! Coordinates for the points of [`Layers`], in centimetres from the top left corner.

use super::layers::Layers;

/// Passes in which each point moves towards its neighbours.
const SWEEPS: usize = 40;
/// The least room between two things in a row.
const GAP: f64 = 0.3;

/// The room that a point needs.
#[derive(Clone, Copy, Default)]
pub(super) struct Extent {
    pub left: f64,
    pub right: f64,
    pub height: f64,
}

/// By point, its centre and the height of its row.
pub(super) struct Layout {
    pub x: Vec<f64>,
    pub y: Vec<f64>,
    pub row_height: Vec<f64>,
    pub width: f64,
    pub height: f64,
}

impl Layout {
    pub fn of(layers: &Layers, extents: &[Extent]) -> Self {
        let mut x = vec![0.0; extents.len()];
        for sweep in 0..SWEEPS {
            for step in 0..layers.rows.len() {
                let row =
                    &layers.rows[if sweep % 2 == 0 { step } else { layers.rows.len() - 1 - step }];
                let wishes: Vec<_> = row.iter().map(|&point| wish(layers, &x, point)).collect();
                place(row, &wishes, extents, &mut x);
            }
        }
        let edges = || x.iter().zip(extents).map(|(x, extent)| (x - extent.left, x + extent.right));
        let left = edges().map(|edge| edge.0).fold(f64::INFINITY, f64::min);
        let width = edges().map(|edge| edge.1).fold(left, f64::max) - left;
        x.iter_mut().for_each(|x| *x -= left);

        let (mut y, mut row_height, mut height) = (x.clone(), x.clone(), 0.0);
        for row in &layers.rows {
            // A line that goes far sideways needs room to clear the other states of its row.
            let slants =
                row.iter().flat_map(|&p| layers.neighbours[p][0].iter().map(move |&q| (p, q)));
            let slant = slants.map(|(p, q)| (x[p] - x[q]).abs()).reduce(f64::max);
            let own = row.iter().map(|&point| extents[point].height).fold(0.0, f64::max);
            height += slant.map_or(0.0, |slant| 0.12 + (0.22 * slant).min(2.5)) + own;
            for &point in row {
                (y[point], row_height[point]) = (height - own / 2.0, own);
            }
        }
        Self { x, y, row_height, width, height }
    }
}

/// The median of a point's neighbours, which keeps a chain straight where a mean would bend it.
fn wish(layers: &Layers, x: &[f64], point: usize) -> f64 {
    let mut around: Vec<_> = layers.neighbours[point].iter().flatten().map(|&p| x[p]).collect();
    around.sort_by(f64::total_cmp);
    match around.len() {
        0 => x[point],
        count => around[(count - 1) / 2].midpoint(around[count / 2]),
    }
}

/// Puts a row as near to its wishes as its order allows: points that would collide move as a block.
fn place(row: &[usize], wishes: &[f64], extents: &[Extent], x: &mut [f64]) {
    let mut offsets = vec![0.0];
    for pair in row.windows(2) {
        offsets.push(
            offsets[offsets.len() - 1] + extents[pair[0]].right + GAP + extents[pair[1]].left,
        );
    }
    // For each block, the mean shift that its points wish for, and their number.
    let mut blocks: Vec<(f64, usize)> = Vec::new();
    for (wish, offset) in wishes.iter().zip(&offsets) {
        let (mut shift, mut count) = (wish - offset, 1);
        while let Some((other, size)) = blocks.pop_if(|block| block.0 > shift) {
            shift = (shift * count as f64 + other * size as f64) / (count + size) as f64;
            count += size;
        }
        blocks.push((shift, count));
    }
    let shifts = blocks.into_iter().flat_map(|(shift, count)| std::iter::repeat_n(shift, count));
    for ((&point, offset), shift) in row.iter().zip(offsets).zip(shifts) {
        x[point] = offset + shift;
    }
}
