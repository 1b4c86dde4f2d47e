//! Which offsets are taken at which times, for first fit in near-linear time.

use crate::base::budget::{Budget, Stopped};
use crate::base::memory::Lease;
use crate::instance::Block;
use std::ops::Range;

/// The ranges of all lists, each as its start and its end. To free a list for each node would delay a
/// stop by a long time.
type Pool = Vec<(i64, i64)>;

/// A list of ranges of offsets, rising. Those that touch are merged, so a dense stack is one range.
#[derive(Clone, Copy, Default)]
struct Taken {
    /// Where it begins in the pool, how long it is, and how long it can get there.
    at: usize,
    len: u32,
    room: u32,
}

impl Taken {
    fn ranges(self, pool: &Pool) -> &[(i64, i64)] {
        &pool[self.at..][..self.len as usize]
    }

    fn add(&mut self, pool: &mut Pool, Range { start, end }: Range<i64>, ticks: &mut u64) {
        let (all, len) = (self.ranges(pool), self.len as usize);
        let first = all.partition_point(|range| range.1 < start);
        let past = first + all[first..].iter().take_while(|range| range.0 <= end).count();
        let merged = match &all[first..past] {
            [] => (start, end),
            touched => (start.min(touched[0].0), end.max(all[past - 1].1)),
        };
        if first == past && self.len == self.room {
            let old = std::mem::replace(&mut self.at, pool.len());
            self.room = (2 * self.room).max(2);
            pool.extend_from_within(old..old + len);
            pool.resize(self.at + self.room as usize, (0, 0));
        }
        let all = &mut pool[self.at..];
        all.copy_within(past..len, first + 1);
        all[first] = merged;
        self.len = (len + 1 - (past - first)) as u32;
        *ticks += 25 + u64::from(self.len) / 8;
    }
}

/// The nodes that just cover some time, and those above them.
type Nodes = [Vec<usize>; 2];

/// A tree over the segments of time. Node i has the children 2i and 2i + 1.
pub(super) struct Occupancy {
    /// For each node: what is taken throughout its time, and what is taken at some of its time.
    /// Neither has the buffers that cover its parent.
    throughout: Vec<Taken>,
    within: Vec<Taken>,
    pool: Pool,
    lease: Lease,
}

impl Occupancy {
    /// A segment starts at each of the `cuts`, among which is the start of each block. `None` if
    /// there is no memory for it.
    pub fn of_blocks(
        blocks: &[Block],
        cuts: &[i64],
        budget: &mut Budget,
    ) -> Result<Option<Self>, Stopped> {
        let count = 2 * (cuts.len() + 1).next_power_of_two();
        let Some(lease) = budget.memory().lease(Self::bytes(count, 0)) else { return Ok(None) };
        let nodes = vec![Taken::default(); count];
        let mut occupancy =
            Self { throughout: nodes.clone(), within: nodes, pool: Pool::new(), lease };
        let segment = |time: i64| cuts.partition_point(|&cut| cut < time);
        for &Block { span, y } in blocks {
            let (nodes, mut ticks) =
                (occupancy.nodes(segment(span.left)..segment(span.right)), 200);
            occupancy.add(&nodes, y..y + span.height, &mut ticks);
            budget.charge(ticks)?;
            if !occupancy.has_memory() {
                return Ok(None);
            }
        }
        Ok(Some(occupancy))
    }

    /// Whether it may grow further.
    pub fn has_memory(&mut self) -> bool {
        self.lease.cover(Self::bytes(self.within.len(), self.pool.capacity()))
    }

    /// With room for the pool to double, while its old place is still in use.
    fn bytes(nodes: usize, pool: usize) -> usize {
        2 * nodes * size_of::<Taken>() + 3 * pool.max(256) * size_of::<(i64, i64)>()
    }

    fn nodes(&self, time: Range<usize>) -> Nodes {
        let leaves = self.within.len() / 2;
        let (start, end) = (leaves + time.start, leaves + time.end);
        let (mut covering, mut above) = (Vec::with_capacity(32), Vec::with_capacity(32));
        for level in 0..=leaves.ilog2() {
            let (first, past) = (start.div_ceil(1 << level), end >> level);
            let is_cut = |edge: &usize| edge.trailing_zeros() < level;
            above.extend([start, end].into_iter().filter(is_cut).map(|edge| edge >> level));
            covering.extend((first < past && first % 2 == 1).then_some(first));
            covering.extend((first < past && past % 2 == 1).then(|| past - 1));
        }
        above.dedup();
        [covering, above]
    }

    /// Takes the lowest offset from which each of `slabs`, a time and a height, is free. `allowed` lifts
    /// an offset to the next that may be taken.
    pub fn take(
        &mut self,
        slabs: impl Iterator<Item = (Range<usize>, i64)>,
        allowed: impl Fn(i64) -> Option<i64>,
        ticks: &mut u64,
    ) -> Option<i64> {
        let slabs: Vec<_> = slabs.map(|(time, height)| (self.nodes(time), height)).collect();
        let y = self.lowest(&slabs, allowed, ticks)?;
        slabs.iter().for_each(|(nodes, height)| self.add(nodes, y..y + height, ticks));
        Some(y)
    }

    /// The same offset for one slab, which is not taken.
    pub fn lifted(
        &self,
        (time, height): (Range<usize>, i64),
        allowed: impl Fn(i64) -> Option<i64>,
        ticks: &mut u64,
    ) -> Option<i64> {
        self.lowest(&[(self.nodes(time), height)], allowed, ticks)
    }

    fn lowest(
        &self,
        slabs: &[(Nodes, i64)],
        allowed: impl Fn(i64) -> Option<i64>,
        ticks: &mut u64,
    ) -> Option<i64> {
        let (mut y, mut tried) = (allowed(0)?, -1);
        let mut lists = Vec::with_capacity(32 * slabs.len());
        for ([covering, above], height) in slabs {
            let within = covering.iter().map(|&node| self.within[node]);
            let all = within.chain(above.iter().map(|&node| self.throughout[node]));
            for list in all.filter(|taken| taken.len > 0).map(|taken| taken.ranges(&self.pool)) {
                let below = if y == 0 { 0 } else { list.partition_point(|range| range.1 <= y) };
                lists.push((&list[below..], height));
            }
        }
        while y > tried {
            tried = y;
            *ticks += 50 + 3 * lists.len() as u64;
            for (list, height) in &mut lists {
                while list.first().is_some_and(|range| range.0 - *height < y) {
                    y = list.split_off_first().map_or(y, |range| range.1.max(y));
                    *ticks += 3;
                }
            }
            y = allowed(y)?;
        }
        Some(y)
    }

    fn add(&mut self, [covering, above]: &Nodes, offsets: Range<i64>, ticks: &mut u64) {
        for &node in covering {
            self.throughout[node].add(&mut self.pool, offsets.clone(), ticks);
        }
        for &node in covering.iter().chain(above) {
            self.within[node].add(&mut self.pool, offsets.clone(), ticks);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::segments::Span;
    use crate::tests::random::turn;

    #[test]
    fn it_takes_the_lowest_free_offsets() {
        let mut rng = fastrand::Rng::with_seed(1);
        for segments in (1..40).cycle().take(400) {
            let (left, y) = (rng.usize(..segments), rng.i64(0..20));
            let span = Span { left: left as i64, right: left as i64 + 3, height: 4 };
            let cuts = Vec::from_iter(0..segments as i64);
            let occupancy = Occupancy::of_blocks(&[Block { span, y }], &cuts, &mut turn(0));
            let (mut occupancy, mut placed) =
                (occupancy.unwrap().unwrap(), vec![(left, left + 3, y, y + 4)]);
            for _ in 0..30 {
                let (start, size, align) = (rng.usize(..segments), rng.i64(1..6), rng.i64(1..4));
                let end = rng.usize(start + 1..=segments);
                let is_free = |&y: &i64| {
                    placed.iter().all(|&(from, to, low, high)| {
                        to <= start || end <= from || high <= y || y + size <= low
                    })
                };
                let lowest = (0..).step_by(align as usize).find(is_free).unwrap();
                let from = align * rng.i64(0..9);
                let lifted = (from..).step_by(align as usize).find(is_free).unwrap();
                let aligned = |y: i64| Some(y + (-y).rem_euclid(align));
                let slab = (start..end, size);
                let above = occupancy.lifted(slab.clone(), |y| aligned(y.max(from)), &mut 0);
                assert_eq!(above, Some(lifted));
                assert_eq!(occupancy.take([slab].into_iter(), aligned, &mut 0), Some(lowest));
                placed.push((start, end, lowest, lowest + size));
            }
        }
    }
}
