//! Finds the moves after which the tiles that are left cannot fit.

use super::columns::{COLUMNS, Columns};
use super::skyline::{Move, Skyline};
use crate::base::budget::{Budget, Stopped};
use crate::instance::ALLOCATION;
use crate::rules::{Rule, Rules};

/// A basin is a run of segments between two higher ones. The tiles that reach out of it lie above
/// the lower of the two, so in each of its segments they must fit between there and the capacity.
pub(super) const BASINS: Rule = Rule::new("allocate-basins", &[ALLOCATION]);

/// Wider basins are not checked, so that a node stays cheap on a long trace.
const WIDEST_BASIN: usize = 256;

/// A segment in which the tiles that are left do not fit.
type Conflict = usize;

#[derive(Clone)]
pub(super) struct Bounds {
    basins: bool,
    /// The tiles that cannot reach the capacity, each with the highest that its bottom may be.
    limited: Vec<(usize, i64)>,
    pub columns: Columns,
    /// Scratch: how the load of a basin's own tiles changes at each segment.
    changes: Vec<i64>,
}

impl Bounds {
    pub fn new(sky: &Skyline, rules: &Rules) -> Self {
        let limited = sky.tiles.iter().enumerate().filter_map(|(index, tile)| {
            let highest = sky.allocation.rows(tile.tenant).last()?.high;
            let tenant = &sky.allocation.tenants[tile.tenant];
            (highest + tenant.size <= sky.capacity - tenant.align)
                .then_some((index, highest + tile.low()))
        });
        let columns = if rules.on(COLUMNS) { Columns::new(sky) } else { Columns::default() };
        Self { basins: rules.on(BASINS), limited: limited.collect(), columns, changes: Vec::new() }
    }

    /// What `step`, which has just been applied, has broken.
    pub fn conflict(
        &mut self,
        sky: &Skyline,
        step: &Move,
        budget: &mut Budget,
    ) -> Result<Option<Conflict>, Stopped> {
        for at in 0..sky.count_of(step) {
            let mut work = 0;
            let checked = self.check_part(sky, &sky.part_of(step, at), &mut work);
            budget.charge(work)?;
            if let Err(conflict) = checked {
                return Ok(Some(conflict));
            }
        }
        Ok(None)
    }

    fn check_part(&mut self, sky: &Skyline, step: &Move, work: &mut u64) -> Result<(), Conflict> {
        *work += 3 * self.limited.len() as u64;
        let overfull = |&segment: &usize| sky.load[segment] > sky.capacity - step.top;
        if let Some(segment) = (step.first..step.end).find(overfull) {
            return Err(segment);
        }
        if !self.columns.is_empty() {
            (step.first..step.end)
                .find(|&at| !self.columns.allows(sky, at, work))
                .map_or(Ok(()), Err)?;
        }
        for &(index, highest) in &self.limited {
            let tile = &sky.tiles[index];
            let meets = tile.first < step.end && step.first < tile.end;
            if meets && sky.offsets[index].is_none() && highest < step.top {
                return Err(tile.first.max(step.first));
            }
        }
        if self.basins {
            let leftwards = (0..step.first).rev().take_while(|&s| sky.is_joined(s + 1));
            self.check_side(sky, step.first, leftwards, work)?;
            let rightwards = (step.end..sky.segments()).take_while(|&s| sky.is_joined(s));
            self.check_side(sky, step.end - 1, rightwards, work)?;
        }
        Ok(())
    }

    /// Checks each basin between the raised segment `wall` and one of the segments `outwards`.
    fn check_side(
        &mut self,
        sky: &Skyline,
        wall: usize,
        outwards: impl Iterator<Item = usize>,
        work: &mut u64,
    ) -> Result<(), Conflict> {
        let (mut highest, mut heaviest) = (i64::MIN, 0);
        for other in outwards.take(WIDEST_BASIN) {
            *work += 3;
            let level = sky.floor[other].min(sky.floor[wall]);
            if level > highest && heaviest > sky.capacity - level {
                self.check_basin(sky, [wall.min(other), wall.max(other)], level, work)?;
            }
            if level == sky.floor[wall] {
                break;
            }
            (highest, heaviest) = (highest.max(level), heaviest.max(sky.load[other]));
        }
        Ok(())
    }

    fn check_basin(
        &mut self,
        sky: &Skyline,
        walls: [usize; 2],
        level: i64,
        work: &mut u64,
    ) -> Result<(), Conflict> {
        let (first, end) = (walls[0] + 1, walls[1]);
        *work += 20 + 3 * (end - first + sky.beginning(first, end).len()) as u64;
        self.changes.clear();
        self.changes.resize(end - first + 1, 0);
        for (_, tile) in sky.inside(first, end) {
            self.changes[tile.first - first] += tile.size;
            self.changes[tile.end - first] -= tile.size;
        }
        let mut inside = 0;
        for (at, change) in (first..end).zip(&self.changes) {
            inside += change;
            if sky.load[at] - inside > sky.capacity - level {
                return Err(at);
            }
        }
        Ok(())
    }
}
