//! Finds the moves after which the buffers that are left cannot fit.

use super::skyline::{Move, Skyline};
use crate::instance::features::{PRECEDENCE, WINDOWS, Y_LIMITS};
use crate::rules::{Rule, Rules};

/// A basin is a run of segments between two higher ones. The buffers that reach out of it lie above
/// the lower of the two, so in each of its segments they must fit between there and the capacity.
pub(super) const BASINS: Rule = Rule::new("allocate-basins", &[WINDOWS, PRECEDENCE, Y_LIMITS]);

/// Wider basins are not checked, so that a node stays cheap on a long trace.
const WIDEST_BASIN: usize = 256;

/// A segment in which the buffers that are left do not fit.
type Conflict = usize;

#[derive(Clone)]
pub(super) struct Bounds {
    basins: bool,
    pinned: Vec<usize>,
    /// Scratch: how the load of a basin's own buffers changes at each segment.
    changes: Vec<i64>,
}

impl Bounds {
    pub fn new(skyline: &Skyline, rules: &Rules) -> Self {
        let pinned = (0..skyline.buffers.len()).filter(|&i| skyline.buffers[i].pin.is_some());
        Self { basins: rules.on(BASINS), pinned: pinned.collect(), changes: Vec::new() }
    }

    /// Checks what `step`, which has just been applied, may have broken.
    pub fn check(&mut self, sky: &Skyline, step: &Move, work: &mut u64) -> Result<(), Conflict> {
        *work += 3 * self.pinned.len() as u64;
        let overfull = |&segment: &usize| sky.load[segment] > sky.capacity - step.top;
        if let Some(segment) = (step.first..step.end).find(overfull) {
            return Err(segment);
        }
        for &index in &self.pinned {
            let buffer = &sky.buffers[index];
            let meets = buffer.first < step.end && step.first < buffer.end;
            if meets && sky.offsets[index].is_none() && buffer.pin < Some(step.top) {
                return Err(buffer.first.max(step.first));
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
        for (_, buffer) in sky.inside(first, end) {
            self.changes[buffer.first - first] += buffer.size;
            self.changes[buffer.end - first] -= buffer.size;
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
