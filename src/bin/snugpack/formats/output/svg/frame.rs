//! Where the box lies in the picture. A long, thin box is folded, as text is into lines.

use super::shapes::Piece;
use snugpack::Solution;

pub const INK: &str = "#1f2933";
pub const MARGIN: f64 = 20.0;
const TITLE_HEIGHT: f64 = 68.0;
const GUTTER: f64 = 16.0;
/// The longer side of a box of a few rectangles, in pixels.
const BASE_SIDE: f64 = 840.0;

/// A rectangle in pixels, from its upper left corner.
#[derive(Clone, Copy)]
pub struct Area {
    pub x: f64,
    pub y: f64,
    pub width: f64,
    pub height: f64,
}

pub struct Frame {
    /// How much larger than usual the picture is.
    pub zoom: f64,
    /// The first fold of the box.
    pub first: Area,
    pub folds: usize,
    /// Whether the folds are rows from the top down, or else columns from the left.
    pub in_rows: bool,
    /// Pixels in one unit of the solution, on each axis.
    scale: (f64, f64),
}

/// The picture grows with the count, so that a typical rectangle keeps room for a label.
fn zoom(solution: &Solution) -> f64 {
    ((solution.placements().len() as f64).sqrt() / 21.0).clamp(1.0, 5.0)
}

fn sides(solution: &Solution) -> (f64, f64) {
    (solution.width().max(1) as f64, solution.height().max(1) as f64)
}

impl Frame {
    /// Both axes share one scale, unless that would leave a side too thin to see.
    pub fn to_scale(solution: &Solution) -> Self {
        let (zoom, (w, h)) = (zoom(solution), sides(solution));
        let (long, short) = (w.max(h), w.min(h));
        let crowding = (long / short).min(solution.placements().len() as f64);
        let folds = if crowding < 12.0 { 1.0 } else { crowding.sqrt().round().min(100.0) };
        let length = BASE_SIDE * zoom;
        let breadth = (short / long * length * folds).max(8.0);
        let in_rows = w >= h;
        let (width, height, scale) = if in_rows {
            (length, breadth, (length * folds / w, breadth / h))
        } else {
            (breadth, length, (breadth / w, length * folds / h))
        };
        let first = Area { x: MARGIN * zoom, y: TITLE_HEIGHT * zoom, width, height };
        Self { zoom, first, folds: folds as usize, in_rows, scale }
    }

    /// Each axis has its own scale. `left_room` gives the width of the axis beside a plot's height.
    pub fn chart(solution: &Solution, left_room: impl Fn(f64) -> f64) -> Self {
        let (zoom, (w, h)) = (zoom(solution), sides(solution));
        let (width, height) = (BASE_SIDE * zoom, BASE_SIDE * zoom / 2.0);
        let first = Area { x: MARGIN + left_room(height), y: TITLE_HEIGHT * zoom, width, height };
        Self { zoom, first, folds: 1, in_rows: true, scale: (width / w, height / h) }
    }

    pub fn fold(&self, index: usize) -> Area {
        let (first, index) = (self.first, index as f64);
        if self.in_rows {
            Area { y: first.y + index * (first.height + GUTTER), ..first }
        } else {
            Area { x: first.x + index * (first.width + GUTTER), ..first }
        }
    }

    /// The part of `piece` in each fold that it reaches.
    pub fn areas(&self, piece: &Piece) -> impl Iterator<Item = Area> {
        let span = |start: i64, size: i64, scale: f64| {
            (start as f64 * scale, (start + size) as f64 * scale)
        };
        let xs = span(piece.x, piece.width, self.scale.0);
        let ys = span(piece.y, piece.height, self.scale.1);
        let ((start, end), length) =
            if self.in_rows { (xs, self.first.width) } else { (ys, self.first.height) };
        // Rounding must not leave a splinter in a fold that the piece only touches.
        let first = (((start + 0.01) / length) as usize).min(self.folds - 1);
        let last = (((end - 0.01) / length) as usize).clamp(first, self.folds - 1);
        (first..=last).map(move |index| {
            let (fold, passed) = (self.fold(index), index as f64 * length);
            let part = ((start - passed).clamp(0.0, length), (end - passed).clamp(0.0, length));
            let (xs, ys) = if self.in_rows { (part, ys) } else { (xs, part) };
            let (x, y) = (fold.x + xs.0, fold.y + fold.height - ys.1);
            Area { x, y, width: xs.1 - xs.0, height: ys.1 - ys.0 }
        })
    }
}
