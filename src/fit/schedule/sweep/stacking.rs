//! The tree of y for fixed starts, from the bottom up.
//!
//! An item that cannot slide down has a fixed y, or lies at the first multiple of its alignment
//! above all that is beneath it. Items are placed by rising `(y, index)`, so each such packing
//! has one path. Twins with the same span are placed in their order.

use crate::fit::Tree;
use crate::fit::schedule::jobs::Jobs;
use crate::instance::{Packing, Size};
use crate::rules::{Needs, Rule, Rules};
use std::ops::Range;
use std::sync::Arc;

/// What is still to come in a column lies above its skyline and above the last y.
pub(in crate::fit::schedule) const HEADROOM: Rule = Rule { name: "schedule-headroom", needs: &[] };

/// The next y is below the top that any other item would have now. If not, that item could drop
/// into the hole, and the packing with the least sum of y has no such item.
pub(in crate::fit::schedule) const DROP: Rule =
    Rule { name: "schedule-drop", needs: &[Needs::OnePacking] };

/// Holds exactly when one packing of the box is enough.
const ANY_PACKING: Rule = Rule { name: "", needs: &[Needs::OnePacking] };

#[derive(Clone, Copy)]
pub(super) struct StackingRules {
    headroom: bool,
    drop: bool,
    /// Whether to accept only packings in which nothing can slide left.
    left_stable: bool,
}

impl StackingRules {
    pub fn new(rules: &Rules) -> Self {
        let left_stable = !rules.on(ANY_PACKING);
        Self { headroom: rules.on(HEADROOM), drop: rules.on(DROP), left_stable }
    }
}

#[derive(Clone)]
struct Piece {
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
    rules: StackingRules,
    pieces: Vec<Piece>,
    /// The pieces by rising right edge.
    by_end: Vec<usize>,
    skyline: Vec<i64>,
    /// The height that is still to be placed over each segment.
    load: Vec<i64>,
    /// The `(y, index)` of the placed pieces, rising.
    placed: Vec<(i64, usize)>,
    /// The level stretches of the skyline that placed pieces cover, as `(first segment, y)`. A
    /// piece adds at most two stretches to the skyline, so these stay linear in number.
    covered: Vec<(usize, i64)>,
    peaks: Vec<usize>,
    choices: Vec<(i64, usize)>,
}

impl Stacking {
    /// The root of the tree for the starts of `schedule`, which meet the capacity.
    pub fn new(jobs: &Arc<Jobs>, schedule: &Packing, rules: StackingRules, work: &mut u64) -> Self {
        *work += 200 * jobs.len() as u64;
        let instance = &jobs.instance;
        let span = |item: usize| {
            let spot = schedule.spots[item];
            (spot.x, instance.items[item].placed_size(spot.turned))
        };
        let end = |item: usize| span(item).0 + span(item).1.w;
        let mut edges: Vec<_> =
            (0..jobs.len()).flat_map(|item| [span(item).0, end(item)]).collect();
        edges.sort_unstable();
        edges.dedup();
        let segment = |x: i64| edges.partition_point(|&edge| edge < x);
        let mut load = vec![0; edges.len()];
        let pieces = jobs.list.iter().map(|job| {
            let (x, size) = span(job.item);
            let segments = segment(x)..segment(x + size.w);
            load[segments.start] += size.h;
            load[segments.end] -= size.h;
            let is_stopped = !rules.left_stable
                || x == instance.items[job.item].min_x
                || instance
                    .precedence
                    .before(job.item)
                    .iter()
                    .any(|&p| end(p as usize) - instance.lead == x);
            Piece { x, size, segments, y: None, stops: is_stopped.into() }
        });
        let pieces: Vec<_> = pieces.collect();
        (1..load.len()).for_each(|at| load[at] += load[at - 1]);
        let mut by_end: Vec<_> = (0..pieces.len()).collect();
        by_end.sort_by_key(|&index| pieces[index].segments.end);
        Self {
            jobs: jobs.clone(),
            rules,
            pieces,
            by_end,
            skyline: vec![0; load.len()],
            load,
            placed: Vec::new(),
            covered: Vec::new(),
            peaks: Vec::new(),
            choices: Vec::new(),
        }
    }

    pub fn is_at_root(&self) -> bool {
        self.placed.is_empty()
    }

    /// Lists where each unplaced piece would come to rest now. Fails if one has no place.
    fn list_choices(&mut self) -> Option<()> {
        self.choices.clear();
        // The segments that are higher than all later ones so far.
        self.peaks.clear();
        let mut seen = 0;
        for &index in self.by_end.iter().filter(|&&index| self.pieces[index].y.is_none()) {
            let (piece, job) = (&self.pieces[index], &self.jobs.list[index]);
            for segment in seen..piece.segments.end {
                while self.peaks.pop_if(|at| self.skyline[*at] <= self.skyline[segment]).is_some() {
                }
                self.peaks.push(segment);
            }
            seen = piece.segments.end;
            let peak = self.peaks.partition_point(|&at| at < piece.segments.start);
            let floor = self.skyline[self.peaks[peak]];
            let y = job.y.unwrap_or_else(|| floor + (-floor).rem_euclid(job.align));
            let is_passed = job.y.is_some() && self.placed.last() > Some(&(y, index));
            if is_passed || y < floor || y > self.jobs.size.h - piece.size.h {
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
        let is_loose = |p: &Piece| p.stops == 0 && p.y.is_some_and(|y| y + p.size.h <= level);
        self.rules.headroom && columns.any(|(&y, load)| y.max(level) > self.jobs.size.h - load)
            || self.rules.left_stable && self.pieces.iter().any(is_loose)
    }

    fn has_unplaced_twin(&self, index: usize) -> bool {
        let piece = &self.pieces[index];
        self.jobs.list[index].is_twin && {
            let twin = &self.pieces[index - 1];
            twin.y.is_none() && (twin.x, twin.size) == (piece.x, piece.size)
        }
    }

    /// Adds `change` to the stops of each piece whose left side is touched, with `index` at `y`.
    fn count_stops(&mut self, index: usize, y: i64, change: i32) {
        if !self.rules.left_stable {
            return;
        }
        let Piece { x, size, .. } = self.pieces[index];
        let mut own = self.pieces[index].stops;
        for other in &mut self.pieces {
            if other.y.is_some_and(|bottom| bottom + other.size.h > y) {
                if other.x == x + size.w {
                    other.stops = other.stops.wrapping_add_signed(change);
                } else if other.x + other.size.w == x {
                    own = own.wrapping_add_signed(change);
                }
            }
        }
        self.pieces[index].stops = own;
    }

    fn place(&mut self, index: usize, y: i64) {
        self.count_stops(index, y, 1);
        let piece = &mut self.pieces[index];
        let mut level = None;
        for at in piece.segments.clone() {
            if level.replace(self.skyline[at]) != Some(self.skyline[at]) {
                self.covered.push((at, self.skyline[at]));
            }
            self.skyline[at] = y + piece.size.h;
            self.load[at] -= piece.size.h;
        }
        piece.y = Some(y);
        self.placed.push((y, index));
    }
}

impl Tree for Stacking {
    fn descend(&mut self, from: u64, work: &mut u64) -> Option<u64> {
        *work += 30 + 10 * u64::from(self.pieces.len().ilog2()) * self.pieces.len() as u64 / 2;
        if from == 0 && self.is_dead() {
            return None;
        }
        self.list_choices()?;
        let tops = self.choices.iter().map(|&(y, index)| y + self.pieces[index].size.h);
        let ceiling = if self.rules.drop { tops.min()? } else { i64::MAX };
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
        let piece = &mut self.pieces[index];
        piece.y = None;
        self.load[piece.segments.clone()].iter_mut().for_each(|load| *load += piece.size.h);
        let mut end = piece.segments.end;
        while end > piece.segments.start
            && let Some((first, level)) = self.covered.pop()
        {
            self.skyline[first..end].fill(level);
            end = first;
        }
        self.count_stops(index, y, -1);
    }

    fn is_complete(&self) -> bool {
        self.placed.len() == self.pieces.len() && self.pieces.iter().all(|piece| piece.stops > 0)
    }

    fn packing(&self) -> Packing {
        self.jobs.packing(|job| {
            let piece = &self.pieces[job];
            (piece.x, piece.y.unwrap_or(0), piece.size)
        })
    }
}
