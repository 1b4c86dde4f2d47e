//! The parts on offer for one sheet, at given values, and the rule for cutting it.

use crate::engines::cuts::{Pair, area, fits, shapes};
use crate::instance::{Cost, Item, Placed, Spot};

/// The stages, counted as *levels* from the inside: level 1 is the last stage, which parts single parts.
#[derive(Clone, Copy)]
pub(super) struct Levels {
    /// `None` for any number.
    pub count: Option<u32>,
    /// The pieces of the first stage lie along this axis.
    pub outer_axis: usize,
    /// The parts that level 1 joins must have one breadth.
    pub is_exact: bool,
}

impl Levels {
    /// The axis along which this level joins pieces.
    pub fn axis(self, level: u32) -> usize {
        (self.outer_axis + self.count.map_or(level, |count| count - level) as usize) % 2
    }
}

/// A kind that is worth something and fits on the sheet.
pub(super) struct Ware {
    /// Its index among all kinds.
    pub kind: usize,
    /// No more than the sheet can hold.
    pub count: i64,
    pub value: i64,
    /// Its value in the 32-bit unit of the tables, rounded up.
    pub points: i64,
    /// Its area, in the unit of [`Catalogue::weight`].
    pub weight: i64,
    /// Its least width and its least height.
    pub least: Pair,
}

/// One way for a ware to lie.
#[derive(Clone, Copy)]
pub(super) struct Shape {
    pub ware: usize,
    pub turned: bool,
    pub size: Pair,
}

/// Parts, each as its shape and its lower left corner.
pub(super) type Pattern = Vec<(usize, Pair)>;

pub(super) struct Catalogue {
    pub sheet: Pair,
    /// By falling points for their weight.
    pub wares: Vec<Ware>,
    pub shapes: Vec<Shape>,
    /// A value of 1 is 2 to this power in points.
    scale: i32,
    weight_shift: u32,
}

/// The points of a full sheet have about this many bits, which leaves room for the tables' sums.
const POINT_BITS: i32 = 28;
/// The most parts that a sheet may hold. Its patterns are written out part by part.
const MAX_PARTS: i64 = 1 << 15;

impl Catalogue {
    /// Each kind comes with its count and its value. `None` if the values or the patterns are too large.
    pub fn new(sheet: Pair, kinds: impl Iterator<Item = (Item, usize, Cost)>) -> Option<Self> {
        let weight_shift = area(sheet).max(1).ilog2().saturating_sub(30);
        let mut wares = Vec::new();
        for (kind, (item, count, value)) in kinds.enumerate() {
            let ways: Vec<_> = shapes(&item).filter(|way| fits(way.1, sheet)).collect();
            let (Some(&(_, size)), true) = (ways.first(), count > 0 && value > 0) else { continue };
            let held = match ways.len() {
                1 => area([sheet[0] / size[0], sheet[1] / size[1]]),
                _ => area(sheet) / area(size),
            };
            let value =
                i64::try_from(value).ok().filter(|&value| value < i64::MAX / MAX_PARTS / 4)?;
            let least =
                [0, 1].map(|axis| ways.iter().map(|it| it.1[axis]).fold(size[axis], Ord::min));
            let (count, weight) =
                (held.min(count as i128) as i64, (area(size) >> weight_shift) as i64);
            wares.push((Ware { kind, count, value, points: 0, weight, least }, ways));
        }
        // Greedy sums tell how many parts a sheet holds at most, and roughly what value.
        let room = (area(sheet) >> weight_shift) as i64;
        let fill = |wares: &[(Ware, _)], worth: fn(&Ware) -> i64| {
            let mut room = room;
            let sum = wares.iter().map(|(ware, _)| {
                let count = ware.count.min((room + ware.weight).max(0) / ware.weight.max(1));
                room -= count * ware.weight;
                i128::from(if ware.weight == 0 { ware.count } else { count })
                    * i128::from(worth(ware))
            });
            sum.sum::<i128>()
        };
        let by_density = |wares: &mut [(Ware, _)], worth: fn(&Ware) -> i64| {
            let cross = |a: &Ware, b: &Ware| i128::from(worth(a)) * i128::from(b.weight);
            wares.sort_by(|(a, _), (b, _)| cross(b, a).cmp(&cross(a, b)));
        };
        by_density(&mut wares, |_| 1);
        if fill(&wares, |_| 1) > MAX_PARTS.into() {
            return None;
        }
        by_density(&mut wares, |ware| ware.value);
        let scale = POINT_BITS - fill(&wares, |ware| ware.value).max(1).ilog2() as i32;
        let mut catalogue =
            Self { sheet, wares: Vec::new(), shapes: Vec::new(), scale, weight_shift };
        wares.iter_mut().for_each(|(ware, _)| ware.points = catalogue.points(ware.value));
        by_density(&mut wares, |ware| ware.points);
        for (index, (ware, ways)) in wares.into_iter().enumerate() {
            catalogue.wares.push(ware);
            let shape = |(turned, size)| Shape { ware: index, turned, size };
            catalogue.shapes.extend(Vec::into_iter(ways).map(shape));
        }
        Some(catalogue)
    }

    /// Parts that are worth at least `value` have at least this many points.
    pub fn points(&self, value: i64) -> i64 {
        match self.scale {
            0.. => value.saturating_mul(1 << self.scale),
            _ => ((value - 1) >> -self.scale) + 1,
        }
    }

    /// Parts with at most so many `points` are worth at most this.
    pub fn value(&self, points: i64) -> i64 {
        match self.scale {
            0.. => points >> self.scale,
            _ => points.saturating_mul(1 << -self.scale),
        }
    }

    /// An area in a unit that keeps the sheet's within 31 bits. It is rounded down, so weights that
    /// fitted still do.
    pub fn weight(&self, area: i128) -> i64 {
        (area >> self.weight_shift) as i64
    }

    /// The pattern of a tree of cuts. A node has two `halves` that lie along an axis, or is a shape. A table's
    /// tree may repeat a tiny shape millions of times, so the pattern ends once it is longer than any real one.
    pub fn lay_out(&self, root: u32, halves: impl Fn(u32) -> Option<([u32; 2], usize)>) -> Pattern {
        // Each entry is a node with its corner, and how far the parts of the half before it reach.
        let (mut pattern, mut stack) = (Pattern::new(), vec![(root, [0; 2], 0, [0; 2])]);
        let further = |a: Pair, b: Pair| [a[0].max(b[0]), a[1].max(b[1])];
        while let Some((node, mut at, axis, mut reach)) = stack.pop()
            && pattern.len() <= MAX_PARTS as usize
        {
            at[axis] = at[axis].max(reach[axis]);
            let halves = halves(node);
            if halves.is_none() {
                let size = self.shapes[node as usize].size;
                reach = further(reach, [0, 1].map(|it| at[it].saturating_add(size[it])));
                pattern.push((node as usize, at));
            }
            if let Some((.., outer)) = stack.last_mut() {
                *outer = further(*outer, reach);
            }
            if let Some((both, axis)) = halves {
                stack.extend(both.map(|half| (half, at, axis, [0; 2])));
            }
        }
        pattern
    }

    /// Takes out the parts that pass the edge of the sheet or their ware's count, and returns the value
    /// of the rest.
    pub fn repair(&self, pattern: &mut Pattern) -> i64 {
        let mut left: Vec<_> = self.wares.iter().map(|ware| ware.count).collect();
        pattern.retain(|&(shape, [x, y])| {
            let Shape { ware, size, .. } = self.shapes[shape];
            let is_kept = left[ware] > 0 && fits(size, [self.sheet[0] - x, self.sheet[1] - y]);
            left[ware] -= i64::from(is_kept);
            is_kept
        });
        self.wares.iter().zip(left).map(|(ware, left)| ware.value * (ware.count - left)).sum()
    }

    pub fn placed(&self, pattern: Pattern) -> Vec<Placed> {
        let placed = |(shape, [x, y]): (usize, Pair)| {
            let Shape { ware, turned, .. } = self.shapes[shape];
            Placed { kind: self.wares[ware].kind, spot: Spot { x, y, turned } }
        };
        pattern.into_iter().map(placed).collect()
    }
}
