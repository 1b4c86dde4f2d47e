//! Finds y once every x is fixed: the paper's empty-corner search (sections 3.6, 3.7 and 5.4.2).
//!
//! Columns between neighbouring edges merge into segments, each with a known amount of empty
//! space. That space stands for the fillers of the perfect-packing transformation. The search
//! fills the lowest valley of the skyline: it picks the leftmost item that rests there, or lets
//! nothing rest there and raises the valley to its lower neighbour.
//!
//! Any packing can be pushed down until each item rests on the floor or on another, and those
//! packings are all reached. Of equal spans only the first unplaced one is tried, which loses
//! nothing because they can trade places.

use crate::instance::Spot;

/// An item whose x is fixed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Span {
    pub left: i64,
    pub right: i64,
    pub height: i64,
}

/// A span over the segments `first..end`.
#[derive(Clone, Copy)]
struct Piece {
    first: usize,
    end: usize,
    height: i64,
    item: usize,
    y: Option<i64>,
}

/// One branch: the segments `first..end` at `level` are raised by `rise` as empty space.
#[derive(Clone, Copy)]
struct Fill {
    first: usize,
    end: usize,
    level: i64,
    rise: i64,
}

#[derive(Clone)]
pub(super) struct YSearch {
    capacity: i64,
    edges: Vec<i64>,
    /// Sorted by first segment. The child number of a piece is its index here.
    pieces: Vec<Piece>,
    skyline: Vec<i64>,
    /// The empty height that each segment has left to spend.
    spare: Vec<i64>,
    trail: Vec<Fill>,
    placed: usize,
}

impl YSearch {
    pub fn new(items: usize, capacity: i64) -> Self {
        Self {
            capacity,
            edges: Vec::with_capacity(2 * items),
            pieces: Vec::with_capacity(items),
            skyline: Vec::with_capacity(2 * items),
            spare: Vec::with_capacity(2 * items),
            trail: Vec::with_capacity(6 * items),
            placed: 0,
        }
    }

    /// Starts over. The spans must meet the cumulative constraint.
    pub fn start(&mut self, spans: &[Span]) {
        self.edges.clear();
        self.edges.extend(spans.iter().flat_map(|span| [span.left, span.right]));
        self.edges.sort_unstable();
        self.edges.dedup();
        let segment = |x: i64| self.edges.partition_point(|&edge| edge < x);
        self.pieces.clear();
        self.pieces.extend(spans.iter().enumerate().map(|(item, span)| Piece {
            first: segment(span.left),
            end: segment(span.right),
            height: span.height,
            item,
            y: None,
        }));
        self.pieces
            .sort_unstable_by_key(|p| (p.first, std::cmp::Reverse((p.end, p.height)), p.item));
        let segments = self.edges.len().saturating_sub(1);
        self.skyline.clear();
        self.skyline.resize(segments, 0);
        self.spare.clear();
        self.spare.resize(segments, self.capacity);
        for piece in &self.pieces {
            self.spare[piece.first..piece.end].iter_mut().for_each(|spare| *spare -= piece.height);
        }
        self.trail.clear();
        self.placed = 0;
    }

    /// The leftmost of the lowest runs of segments, as `(first, end, level)`.
    fn lowest_valley(&self) -> Option<(usize, usize, i64)> {
        let (first, &level) = self.skyline.iter().enumerate().min_by_key(|entry| entry.1)?;
        let length = self.skyline[first..].iter().take_while(|&&y| y == level).count();
        Some((first, first + length, level))
    }

    pub fn descend(&mut self, from: u64, work: &mut u64) -> Option<u64> {
        *work += 30 + 3 * (self.skyline.len() + self.pieces.len()) as u64;
        let (first, end, level) = self.lowest_valley()?;
        let neighbour = |at: Option<usize>| {
            at.and_then(|at| self.skyline.get(at)).map_or(self.capacity, |&y| y)
        };
        let (left_wall, right_wall) = (neighbour(first.checked_sub(1)), neighbour(Some(end)));
        for index in from as usize..self.pieces.len() {
            let piece = self.pieces[index];
            if piece.y.is_some()
                || piece.first < first
                || piece.end > end
                || self.has_unplaced_twin(index)
            {
                continue;
            }
            // Nothing rests to the left of this piece, so that stretch is empty up to a neighbour.
            let rise = left_wall.min(level + piece.height) - level;
            if self.fill(Fill { first, end: piece.first, level, rise }) {
                self.skyline[piece.first..piece.end].fill(level + piece.height);
                self.pieces[index].y = Some(level);
                self.placed += 1;
                return Some(index as u64);
            }
        }
        let leave_empty = self.pieces.len() as u64;
        let rise = left_wall.min(right_wall) - level;
        (from <= leave_empty && rise > 0 && self.fill(Fill { first, end, level, rise }))
            .then_some(leave_empty)
    }

    fn has_unplaced_twin(&self, index: usize) -> bool {
        let shape = |piece: &Piece| (piece.first, piece.end, piece.height);
        let earlier = self.pieces[..index].last();
        earlier.is_some_and(|earlier| {
            earlier.y.is_none() && shape(earlier) == shape(&self.pieces[index])
        })
    }

    /// Spends empty space, if the segments have it.
    fn fill(&mut self, fill: Fill) -> bool {
        let spare = &mut self.spare[fill.first..fill.end];
        if spare.iter().any(|&spare| spare < fill.rise) {
            return false;
        }
        spare.iter_mut().for_each(|spare| *spare -= fill.rise);
        self.skyline[fill.first..fill.end].fill(fill.level + fill.rise);
        self.trail.push(fill);
        true
    }

    pub fn ascend(&mut self, child: u64) {
        let Some(fill) = self.trail.pop() else { return };
        self.spare[fill.first..fill.end].iter_mut().for_each(|spare| *spare += fill.rise);
        self.skyline[fill.first..fill.end].fill(fill.level);
        if let Some(piece) = self.pieces.get_mut(child as usize) {
            self.skyline[piece.first..piece.end].fill(fill.level);
            piece.y = None;
            self.placed -= 1;
        }
    }

    pub fn is_complete(&self) -> bool {
        self.placed == self.pieces.len()
    }

    pub fn write_spots(&self, spots: &mut [Spot]) {
        for piece in &self.pieces {
            spots[piece.item].y = piece.y.unwrap_or(0);
        }
    }
}
