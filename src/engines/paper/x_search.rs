//! The search for x: an interval for each item, and then a single x (sections 3.5 and 5.4.1).

use super::cumulative::{Cumulative, Domain};
use super::intervals::Series;
use super::profile::Profile;
use super::setup::Setup;
use crate::instance::{Size, Spot};
use crate::search::Tree;
use std::cmp::Ordering;
use std::sync::Arc;

/// The most steps that one look for a subset sum may take.
const SUM_STEPS: u32 = 500;

#[derive(Clone)]
pub(super) struct XSearch<P> {
    setup: Arc<Setup>,
    state: Cumulative<P>,
    /// The current node is pruned, and has no children.
    dead_end: bool,
}

impl<P: Profile> XSearch<P> {
    pub fn new(setup: Setup) -> Self {
        let dead_end = setup.variables.iter().any(|variable| variable.all_series.is_empty());
        Self { state: Cumulative::new(&setup), setup: Arc::new(setup), dead_end }
    }

    /// Of the next interval and the next single x, the one that leaves less space goes first. The
    /// single x counts half, because trimming will take part of that space anyway.
    fn single_is_next(&self) -> bool {
        let Some(domain) = self.state.domains.get(self.state.fixed) else { return false };
        let rest = Size::new(domain.high - domain.low, domain.size.h).area();
        let next = self.setup.variables.get(self.state.domains.len());
        next.is_none_or(|next| rest / 2 >= next.compulsory_area)
    }

    /// The least x that the item at `index` may take in a series, given the equal item before it.
    fn after_duplicate(&self, index: usize, rank: u8) -> i64 {
        if !self.setup.variables[index].is_duplicate {
            return 0;
        }
        let earlier = &self.state.domains[index - 1];
        match rank.cmp(&earlier.rank) {
            Ordering::Less => self.setup.size.w,
            Ordering::Equal => earlier.low,
            Ordering::Greater => 0,
        }
    }

    /// The least x from `from` on that the item at `index` can have when pushed left.
    #[inline]
    fn next_position(&self, index: usize, from: i64, work: &mut u64) -> i64 {
        if !self.setup.subset_sums {
            return from;
        }
        let fixed = &self.state.domains[..self.state.fixed];
        let sums = self.setup.sums_from(fixed.len() + usize::from(index == fixed.len()), work);
        let edges = fixed.iter().map(|domain| domain.low + domain.size.w);
        let mut steps = SUM_STEPS;
        let positions = std::iter::once(0).chain(edges).filter_map(|edge| {
            sums.at_least(from - edge, &mut steps).map(|sum| edge.saturating_add(sum))
        });
        let least = positions.fold(self.setup.size.w, i64::min);
        *work += 20 * (1 + fixed.len() as u64 + u64::from(SUM_STEPS - steps));
        least
    }

    /// At high precision a node can have any number of pruned children. One in 64 is entered all
    /// the same, so that the search gets the chance to pause.
    fn enter_pruned(&mut self, child: u64) -> bool {
        let scattered = (child + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        self.dead_end = self.setup.high_precision && scattered >> 58 == 0;
        self.dead_end
    }

    fn choose_interval(&mut self, from: u64, work: &mut u64) -> Option<u64> {
        let index = self.state.domains.len();
        let least_height = self.setup.variables[index].least_height;
        for series in 0..self.setup.variables[index].all_series.len() {
            let series = self.setup.variables[index].all_series[series];
            let mut interval =
                from.saturating_sub(series.first_child).min(series.count as u64) as i64;
            while interval < series.count {
                let Some(domain) = self.find_room(&series, &mut interval, work) else { break };
                let child = series.first_child + interval as u64;
                if self.state.open(domain, least_height, work) || self.enter_pruned(child) {
                    return Some(child);
                }
                interval += 1;
            }
        }
        None
    }

    /// Moves `interval` on to the first in which the next item has room, and trims it to the
    /// positions that have.
    fn find_room(&self, series: &Series, interval: &mut i64, work: &mut u64) -> Option<Domain> {
        let (index, size, profile) = (self.state.domains.len(), series.size, &self.state.profile);
        // The right wall is tried although it need not be a subset sum.
        let may_be_wall = series.start(0) == series.last;
        let mut low = series.start(*interval).max(self.after_duplicate(index, series.rank));
        loop {
            *work += profile.ticks();
            let room = profile.first_fit(low, series.last, size)?;
            low = if may_be_wall { room } else { self.next_position(index, room, work) };
            if low == room {
                break;
            }
        }
        if low >= series.start(*interval + 1) {
            *interval = series.interval_at(low);
        }
        let (_, until) = profile.room_around(low, low + size.w, size.h, series.length);
        let high = (series.start(*interval + 1) - 1).min(until - size.w);
        Some(Domain { turned: series.turned, size, rank: series.rank, low, high })
    }

    fn choose_single(&mut self, from: u64, work: &mut u64) -> Option<u64> {
        let index = self.state.fixed;
        let Domain { low, high, rank, .. } = self.state.domains[index];
        let mut x = low.max(from as i64).max(self.after_duplicate(index, rank));
        loop {
            x = self.next_position(index, x, work);
            if x > high {
                return None;
            }
            if self.state.fix(x, work) || self.enter_pruned(x as u64) {
                return Some(x as u64);
            }
            x += 1;
        }
    }
}

impl<P: Profile> Tree for XSearch<P> {
    fn descend(&mut self, from: u64, work: &mut u64) -> Option<u64> {
        *work += 20;
        if self.dead_end {
            None
        } else if self.single_is_next() {
            self.choose_single(from, work)
        } else {
            self.choose_interval(from, work)
        }
    }

    fn ascend(&mut self, _child: u64) {
        if !std::mem::take(&mut self.dead_end) {
            self.state.undo();
        }
    }

    fn is_complete(&self) -> bool {
        self.state.fixed == self.setup.variables.len()
    }

    fn write_spots(&self, spots: &mut [Spot]) {
        for (spot, domain) in spots.iter_mut().zip(&self.state.domains) {
            (spot.x, spot.turned) = (domain.low, domain.turned);
        }
    }
}
