//! Gilmore and Gomory's table: the greatest gain of a piece of each size, were there no limit on copies.
//!
//! Only the *corners* of the table are kept, at which the gain passes that of every smaller piece. A scan
//! makes those of one level from those of the level within. It takes them by rising breadth into one
//! knapsack, and most cost nothing, since the knapsack already does as well. A like scan from the sheet
//! inwards gives the greatest gain *around* a piece.
//!
//! Lengths are rounded down to a grid. What fitted then still does, so a coarse table is a bound too.

use super::Unfinished;
use super::catalogue::{Catalogue, Levels, Pattern, Shape};
use crate::base::budget::Budget;
use crate::base::knapsack::{add_copies, raise};
use crate::base::memory::Lease;
use crate::base::sort::sort;
use crate::engines::cuts::Pair;

/// With more levels than this, the table allows any number.
pub(super) const MOST_LEVELS: u32 = 4;
/// No gain of a whole sheet is greater.
const MOST_GAIN: i64 = i32::MAX as i64;

/// The cells of a table. One spans 2 to the power of the shift along each axis.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct CellGrid {
    shifts: [u32; 2],
    sheet: [usize; 2],
    /// The parts are rounded up. The table is then no bound, but its patterns fit.
    rounds_up: bool,
}

impl CellGrid {
    /// The finest that has at most so many cells.
    pub fn new(sheet: Pair, cells: usize) -> Self {
        let mut shifts = [0; 2];
        loop {
            let sides = [0, 1].map(|axis| (sheet[axis] >> shifts[axis]) as usize);
            let longer = usize::from(sides[1] > sides[0]);
            if (sides[0] + 1).saturating_mul(sides[1] + 1) <= cells && sides[longer] < 1 << 14 {
                return Self { shifts, sheet: sides, rounds_up: false };
            }
            shifts[longer] += 1;
        }
    }

    pub fn cells(self) -> usize {
        (self.sheet[0] + 1) * (self.sheet[1] + 1)
    }

    pub fn rounding_up(self) -> Self {
        Self { rounds_up: true, ..self }
    }

    fn down(self, size: Pair) -> [usize; 2] {
        [0, 1].map(|axis| (size[axis] >> self.shifts[axis]) as usize)
    }

    fn part(self, size: Pair) -> [usize; 2] {
        let up = self.down(size.map(|side| side - 1)).map(|side| side + 1);
        if self.rounds_up { [0, 1].map(|it| up[it].min(self.sheet[it])) } else { self.down(size) }
    }

    /// The `wanted` gain of each ware, but no more than keeps every sum from overflowing. A ware that
    /// covers no cell gains nothing.
    pub fn gains(self, catalogue: &Catalogue, wanted: impl Iterator<Item = i64>) -> Vec<i32> {
        let mut gains: Vec<_> = wanted.map(|gain| gain.clamp(0, MOST_GAIN) as i32).collect();
        for &Shape { ware, size, .. } in &catalogue.shapes {
            let [w, h] = self.part(size);
            gains[ware] =
                gains[ware].min((MOST_GAIN * (w * h) as i64 / self.cells() as i64) as i32);
        }
        gains
    }
}

#[derive(Clone, Copy)]
struct Corner {
    size: [u16; 2],
    gain: i32,
    /// The two corners that lie side by side in it along `axis`. The first corners are the shapes.
    halves: [u32; 2],
    axis: u8,
}

/// Stands for a length at which a knapsack holds nothing.
const EMPTY: u32 = u32::MAX;

/// A gain for each cell, in rows along `axis`.
pub(super) struct Cells {
    axis: usize,
    grid: CellGrid,
    gains: Vec<i32>,
}

impl Cells {
    fn new(grid: CellGrid, axis: usize, corners: &[Corner], chosen: &[u32]) -> Self {
        let (length, mut gains) = (grid.sheet[axis] + 1, vec![0; grid.cells()]);
        for corner in chosen.iter().map(|&id| corners[id as usize]) {
            let [along, across] = [axis, 1 - axis].map(|it| usize::from(corner.size[it]));
            gains[across * length + along] = corner.gain.max(gains[across * length + along]);
        }
        let mut below = &vec![0; length][..];
        for row in gains.chunks_exact_mut(length) {
            let mut most = 0;
            for (gain, &below) in row.iter_mut().zip(below) {
                most = most.max(below.max(*gain));
                *gain = most;
            }
            below = row;
        }
        Self { axis, grid, gains }
    }

    fn row(&self, across: usize) -> &[i32] {
        let length = self.grid.sheet[self.axis] + 1;
        &self.gains[across * length..][..length]
    }

    /// In a table of pieces: the gain within one of this size.
    pub fn within(&self, size: Pair) -> i32 {
        let at = self.grid.down(size);
        self.row(at[1 - self.axis])[at[self.axis]]
    }

    /// In a table of surroundings, which has its rows along x: the gain around a piece of this size.
    #[inline]
    pub fn around(&self, size: Pair) -> i32 {
        let [x, y] = self.grid.down(size);
        self.gains[self.gains.len() - 1 - y * (self.grid.sheet[0] + 1) - x]
    }
}

/// What a scan finds.
#[derive(Clone, Copy)]
enum Scan<'a> {
    /// The corners of a level.
    Pieces,
    /// Only those whose length is the sheet's, which are all that the first stage needs.
    Strips,
    /// The corners of the surroundings, where a size is what a piece leaves of the sheet's sides. It needs
    /// the pieces of the same level.
    Around(&'a Cells),
}

pub(super) struct Table<'a> {
    catalogue: &'a Catalogue,
    levels: Levels,
    grid: CellGrid,
    corners: Vec<Corner>,
    /// The corners of each level, or with any number of stages those of the last.
    by_level: Vec<Vec<u32>>,
    lease: Lease,
}

/// The tables of one level.
pub(super) struct Tables {
    pub pieces: Cells,
    pub surroundings: Cells,
}

impl<'a> Table<'a> {
    /// For wares with these `gains`, from [`CellGrid::gains`]. Unless it `is_whole`, it knows
    /// only about the whole sheet.
    pub fn new(
        catalogue: &'a Catalogue,
        gains: &[i32],
        (mut levels, grid): (Levels, CellGrid),
        is_whole: bool,
        budget: &mut Budget,
    ) -> Result<Self, Unfinished> {
        if levels.count.is_some_and(|count| count > MOST_LEVELS) {
            levels = Levels { count: None, is_exact: false, ..levels };
        }
        let corner = |shape: &Shape| Corner {
            size: grid.part(shape.size).map(|side| side as u16),
            gain: gains[shape.ware],
            halves: [EMPTY; 2],
            axis: 0,
        };
        let corners: Vec<_> = catalogue.shapes.iter().map(corner).collect();
        let mut last: Vec<_> = (0..corners.len() as u32).collect();
        let lease = budget.memory().empty_lease();
        let mut table = Self { catalogue, levels, grid, corners, by_level: Vec::new(), lease };
        let Some(count) = levels.count else {
            last = table.scan_to_the_end(last, [Scan::Pieces; 2], budget)?;
            table.by_level.push(last);
            return Ok(table);
        };
        for level in 1..=count {
            let scan = if is_whole || level + 1 < count { Scan::Pieces } else { Scan::Strips };
            if level == count && !is_whole && !(level == 1 && levels.is_exact) {
                let across = 1 - levels.outer_axis;
                for &id in &last {
                    table.corners[id as usize].size[across] = grid.sheet[across] as u16;
                }
            }
            let is_exact = level == 1 && levels.is_exact;
            last = table.scan(&last, levels.axis(level), scan, is_exact, budget)?;
            table.by_level.push(last.clone());
        }
        Ok(table)
    }

    /// Scans along each axis in turn, until nothing new comes of it.
    fn scan_to_the_end(
        &mut self,
        mut last: Vec<u32>,
        scans: [Scan; 2],
        budget: &mut Budget,
    ) -> Result<Vec<u32>, Unfinished> {
        for round in 0.. {
            let known = self.corners.len();
            last = self.scan(&last, round % 2, scans[round % 2], false, budget)?;
            if round > 0 && self.corners.len() == known {
                break;
            }
        }
        Ok(last)
    }

    fn push(&mut self, corner: Corner) -> u32 {
        self.corners.push(corner);
        self.corners.len() as u32 - 1
    }

    /// The corner of `first` with `rest` beside it along `axis`.
    fn join(&mut self, first: u32, rest: u32, axis: usize) -> u32 {
        let (own, Some(other)) = (self.corners[first as usize], self.corners.get(rest as usize))
        else {
            return first;
        };
        let mut size = [0, 1].map(|it| own.size[it].max(other.size[it]));
        size[axis] = own.size[axis] + other.size[axis];
        let gain = own.gain + other.gain;
        self.push(Corner { size, gain, halves: [first, rest], axis: axis as u8 })
    }

    /// The corners of what can be made of the corners `from`, side by side along `axis`. If it
    /// `is_exact`, only those of one breadth may be joined.
    fn scan(
        &mut self,
        from: &[u32],
        axis: usize,
        scan: Scan,
        is_exact: bool,
        budget: &mut Budget,
    ) -> Result<Vec<u32>, Unfinished> {
        let (length, is_around) = (self.grid.sheet[axis], matches!(scan, Scan::Around(_)));
        let key = |&id: &u32| {
            let size = self.corners[id as usize].size.map(u64::from);
            let is_shape = is_exact && !is_around;
            let breadth =
                if is_shape { self.catalogue.shapes[id as usize].size[1 - axis] } else { 0 };
            (breadth, size[1 - axis] << 48 | size[axis] << 32 | u64::from(id))
        };
        let mut order: Vec<_> = from.iter().map(key).collect();
        budget.charge(500 + 10 * order.len() as u64)?;
        sort(&mut order, budget)?;
        // For each length: the knapsack's gain, the same before this breadth, and the corner there.
        let mut row = vec![if is_around { -1 } else { 0 }; length + 1];
        let (mut before, mut ids) = (row.clone(), vec![EMPTY; length + 1]);
        let (mut taken, mut found) = (Vec::<(usize, i32, u32)>::new(), Vec::new());
        for group in order.chunk_by(|a, b| (a.0, a.1 >> 48) == (b.0, b.1 >> 48)) {
            if is_exact && !is_around {
                row.fill(0);
                before.fill(0);
                taken.clear();
            }
            let (breadth, first) = ((group[0].1 >> 48) as usize, taken.len());
            for id in group.iter().map(|entry| entry.1 as u32) {
                let Corner { size, gain, .. } = self.corners[id as usize];
                let own = usize::from(size[axis]);
                if gain <= row[own] && !(is_exact && is_around) {
                    continue;
                }
                budget.charge(30 + (length - own) as u64 / 4)?;
                taken.push((own, gain, id));
                match scan {
                    Scan::Around(pieces) => raise(
                        &mut row[own..],
                        pieces.row(self.grid.sheet[1 - axis] - breadth),
                        gain,
                    ),
                    _ => add_copies(&mut row, own, gain),
                }
            }
            let new = &taken[first..];
            let Some(&(shortest, ..)) = new.first() else { continue };
            if matches!(scan, Scan::Strips) {
                if row[length] > std::mem::replace(&mut before[length], row[length]) {
                    let known = self.corners.len();
                    found.push(self.trace(&row, &taken, axis));
                    budget.charge((3 * taken.len() + 20 * (self.corners.len() - known)) as u64)?;
                    if !self.lease.cover(80 * self.corners.len()) {
                        return Err(Unfinished::OutOfMemory);
                    }
                }
                continue;
            }
            let mut given = group;
            for at in shortest..=length {
                let gain = row[at];
                if gain == before[at] || (at > 0 && gain == row[at - 1]) {
                    continue;
                }
                let length_of = |entry: &(i64, u64)| usize::from((entry.1 >> 32) as u16);
                given = &given[given.iter().take_while(|it| length_of(it) < at).count()..];
                let mut as_long =
                    given.iter().take_while(|it| length_of(it) == at).map(|it| it.1 as u32);
                let is_part = |&&(own, part, _): &&(usize, i32, u32)| {
                    own <= at && row[at - own] + part == gain
                };
                ids[at] =
                    if let Some(id) = as_long.find(|&id| self.corners[id as usize].gain == gain) {
                        id
                    } else if !is_around && let Some(&(own, _, id)) = new.iter().find(is_part) {
                        self.join(id, ids[at - own], axis)
                    } else {
                        let size = if axis == 0 { [at, breadth] } else { [breadth, at] };
                        self.push(Corner {
                            size: size.map(|it| it as u16),
                            gain,
                            halves: [EMPTY; 2],
                            axis: 0,
                        })
                    };
                found.push(ids[at]);
                budget.charge(20 + new.len() as u64 / 4)?;
            }
            before.copy_from_slice(&row);
            budget.charge((length - shortest) as u64)?;
            if !self.lease.cover(80 * self.corners.len()) {
                return Err(Unfinished::OutOfMemory);
            }
        }
        Ok(found)
    }

    /// The corner of all that a knapsack holds, which has `taken` these things.
    fn trace(&mut self, row: &[i32], taken: &[(usize, i32, u32)], axis: usize) -> u32 {
        let (mut at, mut whole) = (row.len() - 1, EMPTY);
        while let Some(&(own, _, id)) =
            taken.iter().rfind(|&&(own, gain, _)| own <= at && row[at - own] + gain == row[at])
        {
            (at, whole) = (at - own, self.join(id, whole, axis));
        }
        whole
    }

    /// Whether its patterns have no more stages than these.
    pub fn keeps_to(&self, levels: Levels) -> bool {
        self.levels.count == levels.count
    }

    /// The greatest gain of the sheet, and a pattern that has it. The pattern may pass the counts, and on
    /// a coarse grid the sheet's edges too.
    pub fn best(&self, budget: &mut Budget) -> Result<(i32, Pattern), Unfinished> {
        let last = self.by_level.last().into_iter().flatten();
        let Some(&best) = last.max_by_key(|&&id| self.corners[id as usize].gain) else {
            return Ok((0, Vec::new()));
        };
        let halves = |id: u32| {
            let Corner { halves, axis, .. } = self.corners[id as usize];
            (halves[0] != EMPTY).then_some((halves, usize::from(axis)))
        };
        let pattern = self.catalogue.lay_out(best, halves);
        budget.charge(30 * pattern.len() as u64)?;
        Ok((self.corners[best as usize].gain, pattern))
    }

    /// The tables of each level from the first, or with any number of stages one for all. `lease` gets
    /// their memory. The table must be whole.
    pub fn into_cells(
        mut self,
        lease: &mut Lease,
        budget: &mut Budget,
    ) -> Result<Vec<Tables>, Unfinished> {
        let (grid, levels, by_level) = (self.grid, self.levels, std::mem::take(&mut self.by_level));
        if !lease.cover(4 * grid.cells() * (2 * by_level.len() + 1)) {
            return Err(Unfinished::OutOfMemory);
        }
        budget.charge(4 * (grid.cells() * by_level.len()) as u64)?;
        let sheet = self.push(Corner { size: [0; 2], gain: 0, halves: [EMPTY; 2], axis: 0 });
        let (mut last, mut all) = (vec![sheet], Vec::new());
        for (corners, level) in by_level.iter().zip(1..by_level.len() as u32 + 1).rev() {
            let axis = levels.axis(level);
            let pieces = Cells::new(grid, axis, &self.corners, corners);
            last = if levels.count.is_some() {
                let is_exact = level == 1 && levels.is_exact;
                self.scan(&last, axis, Scan::Around(&pieces), is_exact, budget)?
            } else {
                let other = Cells::new(grid, 1 - axis, &self.corners, corners);
                let both = if axis == 0 { [&pieces, &other] } else { [&other, &pieces] };
                self.scan_to_the_end(last, both.map(Scan::Around), budget)?
            };
            all.insert(
                0,
                Tables { pieces, surroundings: Cells::new(grid, 0, &self.corners, &last) },
            );
        }
        Ok(all)
    }
}
