//! The tree of y for fixed starts, from the bottom up.
//!
//! An item that cannot slide down has a fixed y, or lies at the first multiple of its alignment
//! above all that is beneath it. Items are placed by rising `(y, index)`, so each such packing
//! has one path. Twins with the same span are placed in their order.

use crate::base::segments::{Overlay, Segments};
use crate::instance::features::{JOBS, LISTING};
use crate::instance::{Size, Spot};
use crate::presolve::jobs::Jobs;
use crate::rules::{Rule, Rules};
use crate::search::{Tree, YTree};
use std::ops::Range;
use std::sync::Arc;

/// What is still to come in a column lies above its skyline and above the last y.
pub(super) const HEADROOM: Rule = Rule::new("schedule-headroom", &[JOBS, LISTING]);

/// The next y is below the top that any other item would have now. If not, that item could drop
/// into the hole, and the packing with the least sum of y has no such item.
pub(super) const DROP: Rule = Rule::new("schedule-drop", &[JOBS]);

#[derive(Clone)]
struct Started {
    x: i64,
    size: Size,
    segments: Range<usize>,
    y: Option<i64>,
    /// How many things keep it from sliding left.
    stops: u32,
}

#[derive(Clone)]
pub(super) struct Stacking {
    jobs: Arc<Jobs>,
    headroom: bool,
    drop: bool,
    /// Whether to accept only packings in which nothing can slide left.
    left_stable: bool,
    started: Vec<Started>,
    /// The started that have a height, by rising right edge. The others need no y.
    by_end: Vec<usize>,
    skyline: Overlay<i64>,
    /// The height that is still to be placed over each segment.
    load: Vec<i64>,
    /// The `(y, index)` of the placed started, rising.
    placed: Vec<(i64, usize)>,
    peaks: Vec<usize>,
    choices: Vec<(i64, usize)>,
}

impl Stacking {
    pub fn new(jobs: Arc<Jobs>, rules: &Rules) -> Self {
        let (headroom, drop) = (rules.on(HEADROOM), rules.on(DROP));
        let left_stable = rules.features.include(LISTING);
        let (started, by_end, skyline, load, placed, peaks, choices) = Default::default();
        Self {
            jobs,
            headroom,
            drop,
            left_stable,
            started,
            by_end,
            skyline,
            load,
            placed,
            peaks,
            choices,
        }
    }

    /// Lists where each unplaced item would come to rest now. Fails if one has no place.
    fn list_choices(&mut self) -> Option<()> {
        self.choices.clear();
        // The segments that are higher than all later ones so far.
        self.peaks.clear();
        let mut seen = 0;
        for &index in self.by_end.iter().filter(|&&index| self.started[index].y.is_none()) {
            let (item, job) = (&self.started[index], &self.jobs.list[index]);
            for segment in seen..item.segments.end {
                while self.peaks.pop_if(|at| self.skyline[*at] <= self.skyline[segment]).is_some() {
                }
                self.peaks.push(segment);
            }
            seen = item.segments.end;
            let peak = self.peaks.partition_point(|&at| at < item.segments.start);
            let floor = self.skyline[self.peaks[peak]];
            let y = job.y.unwrap_or_else(|| floor + (-floor).rem_euclid(job.align));
            let is_passed = job.y.is_some() && self.placed.last() > Some(&(y, index));
            if is_passed || y < floor || y > self.jobs.size.h - item.size.h {
                return None;
            }
            self.choices.push((y, index));
        }
        self.choices.sort_unstable();
        Some(())
    }

    fn is_dead(&self) -> bool {
        let level = self.placed.last().map_or(0, |last| last.0);
        let mut columns = self.skyline.iter().zip(&self.load);
        let is_loose = |p: &Started| p.stops == 0 && p.y.is_some_and(|y| y + p.size.h <= level);
        self.headroom && columns.any(|(&y, load)| y.max(level) > self.jobs.size.h - load)
            || self.left_stable && self.started.iter().any(is_loose)
    }

    fn has_unplaced_twin(&self, index: usize) -> bool {
        let item = &self.started[index];
        self.jobs.list[index].is_twin && {
            let twin = &self.started[index - 1];
            twin.y.is_none() && (twin.x, twin.size) == (item.x, item.size)
        }
    }

    /// Adds `change` to the stops of each item whose left side is touched, with `index` at `y`.
    fn count_stops(&mut self, index: usize, y: i64, change: i32) {
        if !self.left_stable {
            return;
        }
        let Started { x, size, .. } = self.started[index];
        let mut own = self.started[index].stops;
        for other in &mut self.started {
            if other.y.is_some_and(|bottom| bottom + other.size.h > y) {
                if other.x == x + size.w {
                    other.stops = other.stops.wrapping_add_signed(change);
                } else if other.x + other.size.w == x {
                    own = own.wrapping_add_signed(change);
                }
            }
        }
        self.started[index].stops = own;
    }

    fn place(&mut self, index: usize, y: i64) {
        self.count_stops(index, y, 1);
        let item = &mut self.started[index];
        self.skyline.cover(item.segments.clone(), y + item.size.h);
        self.load[item.segments.clone()].iter_mut().for_each(|load| *load -= item.size.h);
        item.y = Some(y);
        self.placed.push((y, index));
    }
}

impl YTree for Stacking {
    fn start(&mut self, spots: &[Spot], work: &mut u64) {
        *work += 200 * spots.len() as u64;
        let instance = &self.jobs.instance;
        let spans: Vec<_> =
            instance.items.iter().zip(spots).map(|(item, at)| item.span(at)).collect();
        let mut segments = Segments::default();
        segments.cut(&spans);
        let started = self.jobs.list.iter().map(|job| {
            let (span, x) = (&spans[job.item], spans[job.item].left);
            let mut earlier = instance.precedence.before(job.item).iter();
            let is_stopped = !self.left_stable
                || x == instance.items[job.item].min_x
                || earlier.any(|&p| spans[p as usize].right - instance.lead == x);
            let size = Size::new(span.right - x, span.height);
            Started { x, size, segments: segments.under(span), y: None, stops: is_stopped.into() }
        });
        self.started = started.collect();
        self.by_end = (0..spans.len()).filter(|&index| self.started[index].size.h > 0).collect();
        self.by_end.sort_by_key(|&index| self.started[index].segments.end);
        (self.skyline, self.load) = (Overlay::new(0, segments.loads.len()), segments.loads);
        self.placed.clear();
    }
}

impl Tree for Stacking {
    fn descend(&mut self, from: u64, work: &mut u64) -> Option<u64> {
        *work += 30 + 10 * u64::from(self.started.len().ilog2()) * self.started.len() as u64 / 2;
        if from == 0 && self.is_dead() {
            return None;
        }
        self.list_choices()?;
        let tops = self.choices.iter().map(|&(y, index)| y + self.started[index].size.h);
        let ceiling = if self.drop { tops.min()? } else { i64::MAX };
        let open = self.choices.iter().zip(0..).skip(from as usize);
        let (&(y, index), child) =
            open.take_while(|(choice, _)| choice.0 < ceiling).find(|&(choice, _)| {
                self.placed.last() < Some(choice) && !self.has_unplaced_twin(choice.1)
            })?;
        self.place(index, y);
        Some(child)
    }

    fn ascend(&mut self, _: u64) {
        let Some((y, index)) = self.placed.pop() else { return };
        let item = &mut self.started[index];
        item.y = None;
        self.load[item.segments.clone()].iter_mut().for_each(|load| *load += item.size.h);
        self.skyline.uncover(item.segments.clone());
        self.count_stops(index, y, -1);
    }

    fn is_complete(&self) -> bool {
        self.placed.len() == self.by_end.len() && self.started.iter().all(|item| item.stops > 0)
    }

    fn write_spots(&self, spots: &mut [Spot]) {
        self.jobs.write_spots(spots, |job| {
            let item = &self.started[job];
            (item.x, item.y.unwrap_or(0), item.size)
        })
    }
}
