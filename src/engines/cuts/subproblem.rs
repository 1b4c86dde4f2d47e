//! Some parts in one piece, and the answers that need no search: a single part, or a single row.

use super::cluster::Cluster;
use super::pair::{Pair, fits, shapes};
use super::splits::Counts;
use crate::base::budget::{Budget, Stopped};
use crate::instance::{Item, Region};

/// How a piece may still be cut.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Stages {
    Any,
    /// The next stage makes pieces that lie along `axis`. With it, so many stages are `left`.
    Left {
        axis: usize,
        left: u32,
    },
    /// The last stage, in a piece whose breadth is final. Each part touches one of its long sides, or
    /// both if no trimming cut is allowed.
    Row {
        axis: usize,
        breadth: i64,
    },
}

/// Do these parts fit in this piece?
#[derive(Clone)]
pub(super) struct Subproblem {
    pub set: Counts,
    pub piece: Region,
    pub stages: Stages,
}

/// Places parts where no cut has to be chosen.
pub(super) struct Placer {
    /// The largest first.
    pub kinds: Vec<Item>,
    pub is_exact: bool,
}

/// Where something in `piece` that is pushed towards 0 along `axis` can come to rest.
fn rests(piece: Region, axis: usize, flaws: &[Region]) -> Vec<i64> {
    let edges =
        flaws.iter().map(|flaw| flaw.high()[axis]).filter(|&edge| edge < piece.high()[axis]);
    let mut rests: Vec<_> = edges.chain([piece.low()[axis]]).collect();
    rests.sort_unstable();
    rests.dedup();
    rests
}

/// The first corner along `axis` for a part of `size`, with its other coordinate at `across`.
/// The `flaws` are sorted by their low edges along that axis.
fn first_corner(
    piece: Region,
    size: Pair,
    axis: usize,
    across: i64,
    flaws: &[Region],
) -> Option<Pair> {
    let mut low = piece.low();
    low[1 - axis] = across;
    for flaw in flaws {
        if flaw.overlaps(&Region::with_sides(low, size)) {
            low[axis] = flaw.high()[axis];
        }
    }
    fits(Region::with_sides(low, size).high(), piece.high()).then_some(low)
}

impl Placer {
    /// The one part of `problem`, anywhere clear of the `flaws` that its stages allow.
    pub fn place_one(
        &self,
        problem: &Subproblem,
        mut flaws: Vec<Region>,
        budget: &mut Budget,
    ) -> Result<Option<Cluster>, Stopped> {
        let (kind, piece) = (problem.set[0].0, problem.piece);
        let axis = if let Stages::Row { axis, .. } = problem.stages { axis } else { 0 };
        flaws.sort_unstable_by_key(|flaw| flaw.low()[axis]);
        let (low, high) = (piece.low()[1 - axis], piece.high()[1 - axis]);
        for (turned, size) in
            shapes(&self.kinds[kind as usize]).filter(|it| fits(it.1, piece.sides()))
        {
            let places = match problem.stages {
                Stages::Row { breadth, .. } if self.is_exact && size[1 - axis] != breadth => vec![],
                Stages::Row { .. } => vec![low, high - size[1 - axis]],
                _ => rests(piece, 1, &flaws),
            };
            budget.charge(10 * flaws.len() as u64)?;
            for across in places {
                budget.charge(5 * flaws.len() as u64)?;
                if let Some(at) = first_corner(piece, size, axis, across, &flaws) {
                    let (mut cluster, low) =
                        (Cluster::default(), [0, 1].map(|it| at[it] - piece.low()[it]));
                    cluster.put(kind, turned, Region::with_sides(low, size));
                    return Ok(Some(cluster));
                }
            }
        }
        Ok(None)
    }

    /// All parts in one row of a piece without a flaw, each as short as `breadth` lets it be.
    pub fn place_row(&self, problem: &Subproblem, axis: usize, breadth: i64) -> Option<Cluster> {
        let suits = |own: i64| own == breadth || (own < breadth && !self.is_exact);
        let (mut row, mut low) = (Cluster::default(), [0; 2]);
        for &(kind, count) in &problem.set {
            let suited = shapes(&self.kinds[kind as usize]).filter(|it| suits(it.1[1 - axis]));
            let (turned, size) = suited.min_by_key(|it| it.1[axis])?;
            for _ in 0..count {
                row.put(kind, turned, Region::with_sides(low, size));
                low[axis] += size[axis];
            }
        }
        Some(row).filter(|row| fits(row.reach, problem.piece.sides()))
    }

    /// The breadths that the parts can have across `axis`.
    pub fn breadths(&self, set: &[(u32, u32)], axis: usize) -> Vec<i64> {
        let all = set.iter().flat_map(|entry| shapes(&self.kinds[entry.0 as usize]));
        let mut breadths: Vec<_> = all.map(|shape| shape.1[1 - axis]).collect();
        breadths.sort_unstable();
        breadths.dedup();
        breadths
    }

    /// The bands for a row along `axis` beside these `flaws`.
    pub fn bands(&self, problem: &Subproblem, axis: usize, flaws: &[Region]) -> Bands {
        Bands {
            rests: rests(problem.piece, 1 - axis, flaws),
            breadths: self.breadths(&problem.set, axis),
            end: problem.piece.high()[1 - axis],
            is_exact: self.is_exact,
            index: 0,
            last_high: None,
        }
    }
}

/// The bands that a row beside flaws can lie in, once both its sides are pushed towards 0. The low side
/// rests on something, and the high side touches a part that does. Their number is quadratic in the flaws,
/// so they are found one at a time.
pub(super) struct Bands {
    rests: Vec<i64>,
    /// In rising order, and never empty.
    breadths: Vec<i64>,
    /// The high side of the piece.
    end: i64,
    is_exact: bool,
    /// The rest that is the low side, and the last high side that went with it.
    index: usize,
    last_high: Option<i64>,
}

impl Bands {
    /// The low and the high side of the next band. For each low side, those that are as broad as every
    /// part come first.
    pub fn next(&mut self, ticks: &mut u64) -> Option<(i64, i64)> {
        loop {
            let rests = &self.rests[self.index..];
            let &low = rests.first().filter(|&low| low + self.breadths[0] <= self.end)?;
            let bases = if self.is_exact { &rests[..1] } else { rests };
            let high_from = |least: i64| {
                let highs = self.breadths.iter().filter_map(|breadth| {
                    Some(bases.get(bases.partition_point(|base| base + breadth < least))? + breadth)
                });
                highs.min().filter(|&high| high <= self.end)
            };
            let broad = low + self.breadths[self.breadths.len() - 1];
            let narrow_from = |least: i64| high_from(least).filter(|&high| high < broad);
            *ticks += 20 * self.breadths.len() as u64;
            self.last_high = match self.last_high {
                Some(last) if last < broad => narrow_from(last + 1),
                last => high_from(last.map_or(broad, |last| last + 1)).or_else(|| narrow_from(low)),
            };
            match self.last_high {
                Some(high) => return Some((low, high)),
                None => self.index += 1,
            }
        }
    }
}
