//! Where the box lies in the picture. A long, thin box is folded, as text is into lines.

use super::shapes::{Slice, sides};
use crate::model::Solution;
use std::fmt;

pub const INK: &str = "#1f2933";
pub const MARGIN: f64 = 20.0;
pub const TITLE_HEIGHT: f64 = 68.0;
pub const GUTTER: f64 = 16.0;
/// The longer side of a box of a few rectangles, in pixels.
pub const BASE_SIDE: f64 = 840.0;

/// A rectangle in pixels, from its upper left corner. It displays as the attributes of a `rect`.
#[derive(Clone, Copy)]
pub struct Area {
    pub x: f64,
    pub y: f64,
    pub width: f64,
    pub height: f64,
}

impl fmt::Display for Area {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { x, y, width, height } = self;
        write!(f, r#"x="{x:.2}" y="{y:.2}" width="{width:.2}" height="{height:.2}""#)
    }
}

pub struct Viewport {
    /// The first fold of the box.
    pub first: Area,
    pub folds: usize,
    /// Whether the folds are rows from the top down, or else columns from the left.
    pub in_rows: bool,
    /// Pixels in one unit of a slice, on each axis.
    scale: (f64, f64),
    /// The x of a slice that lies at the left edge. What ends before it is not shown.
    start: i128,
}

/// The picture grows with the count, so that a typical rectangle keeps room for a label. Sheets have a
/// scale of their own.
pub fn zoom(solution: &Solution) -> f64 {
    if !solution.sheets().is_empty() {
        return 1.0;
    }
    ((solution.placements().len() as f64).sqrt() / 21.0).clamp(1.0, 5.0)
}

impl Viewport {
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
        Self { first, folds: folds as usize, in_rows, scale, start: 0 }
    }

    /// Each axis has its own scale, on which `plot` spans these lengths from the x `start` on.
    pub fn chart(plot: Area, start: i128, (w, h): (f64, f64)) -> Self {
        let scale = (plot.width / w, plot.height / h);
        Self { first: plot, folds: 1, in_rows: true, scale, start }
    }

    /// Where `time` lies in a chart, or the edge that it is beyond.
    pub fn x_of(&self, time: i128) -> f64 {
        let distance = time.saturating_sub(self.start) as f64 * self.scale.0;
        self.first.x + distance.clamp(0.0, self.first.width)
    }

    pub fn fold(&self, index: usize) -> Area {
        let (first, index) = (self.first, index as f64);
        if self.in_rows {
            Area { y: first.y + index * (first.height + GUTTER), ..first }
        } else {
            Area { x: first.x + index * (first.width + GUTTER), ..first }
        }
    }

    /// The part of `slice` in each fold that it reaches.
    pub fn areas(&self, slice: &Slice) -> impl Iterator<Item = Area> {
        let span = |start: i128, size: i128, scale: f64| {
            (start as f64 * scale, (start + size) as f64 * scale)
        };
        let xs = span(slice.x - self.start, slice.width, self.scale.0);
        let ys = span(slice.y, slice.height, self.scale.1);
        let ((start, end), length) =
            if self.in_rows { (xs, self.first.width) } else { (ys, self.first.height) };
        // Rounding must not leave a splinter in a fold that the slice only touches.
        let first = (((start + 0.01) / length) as usize).min(self.folds - 1);
        let last = (((end - 0.01) / length) as usize).clamp(first, self.folds - 1);
        let is_shown = self.start == 0 || xs.1 > 0.0;
        (first..=last).filter(move |_| is_shown).map(move |index| {
            let (fold, passed) = (self.fold(index), index as f64 * length);
            let part = ((start - passed).clamp(0.0, length), (end - passed).clamp(0.0, length));
            let (xs, ys) = if self.in_rows { (part, ys) } else { (xs, part) };
            let (x, y) = (fold.x + xs.0, fold.y + fold.height - ys.1);
            Area { x, y, width: xs.1 - xs.0, height: ys.1 - ys.0 }
        })
    }
}
