//! What each buffer takes over time, where that is less than its rectangle, and who shares an offset.

use super::{FAR, Grid, Halt, Instance, Item};
use crate::base::budget::Budget;
use crate::model::{Error, ErrorKind, Problem};
use num_integer::Integer;

/// The bytes from `low` up to `high` above a buffer's offset, which are live from `start` up to `end`.
/// A slab *floats* if `low` is not 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Slab {
    pub start: i64,
    pub end: i64,
    pub low: i64,
    pub high: i64,
}

#[derive(Debug)]
pub(crate) struct Lifetimes {
    /// The slabs of each job by rising time, and where those of each job begin.
    slabs: Vec<Slab>,
    firsts: Vec<usize>,
    /// For each job, the first of those that share its offset.
    leaders: Vec<usize>,
    /// Whether each job has a gap or shares its offset, so that its rectangle may overlap others.
    pub(super) may_overlap: Vec<bool>,
}

impl Lifetimes {
    /// Also gives each of the `items` the alignment of its whole group.
    pub(super) fn new(
        problem: &Problem,
        grid: &Grid,
        items: &mut [Item],
        budget: &mut Budget,
    ) -> Result<Self, Halt> {
        budget.charge(30 * (items.len() + problem.shared_offsets().len()) as u64)?;
        let leaders = problem.offset_leaders();
        align_groups(problem, grid, &leaders, items)?;
        let (mut slabs, mut firsts, mut may_overlap) = (Vec::new(), vec![0], Vec::new());
        for (i, (rect, item)) in problem.rects().iter().zip(&*items).enumerate() {
            budget.charge(40 + 150 * rect.gaps().len() as u64)?;
            let time = |time| grid.unit.exact(time) / grid.step.w;
            let bytes = |bytes| grid.unit.exact(bytes) / grid.step.h;
            let mut add = |start: i64, end: i64, (low, high): (i64, i64)| {
                slabs.extend((start < end && low < high).then_some(Slab { start, end, low, high }));
            };
            let mut since = item.min_x;
            for gap in rect.gaps() {
                add(since, time(gap.start), (0, item.size.h));
                since = time(gap.end);
                let kept = gap.kept.map_or((0, 0), |(low, high)| (bytes(low), bytes(high)));
                add(time(gap.start), since, kept);
            }
            add(since, item.min_x + item.size.w, (0, item.size.h));
            firsts.push(slabs.len());
            may_overlap.push(!rect.gaps().is_empty());
            if leaders[i] != i {
                (may_overlap[i], may_overlap[leaders[i]]) = (true, true);
            }
        }
        Ok(Self { slabs, firsts, leaders, may_overlap })
    }
}

fn align_groups(
    problem: &Problem,
    grid: &Grid,
    leaders: &[usize],
    items: &mut [Item],
) -> Result<(), Error> {
    let mut room = FAR / 4 / grid.step.h;
    for (i, &leader) in leaders.iter().enumerate() {
        let common = i128::from(items[leader].align).lcm(&items[i].align.into());
        items[leader].align = common.min(FAR.into()) as i64;
    }
    for (i, &leader) in leaders.iter().enumerate().filter(|&(i, &leader)| i != leader) {
        items[i].align = items[leader].align;
        room -= items[i].align - 1;
        if room < 0 {
            let message = format!(
                "{} shares an offset, and the common multiples of such aligns pass 2^60 once scaled to integers",
                problem.label(i)
            );
            return Err(Error::new(ErrorKind::TooLarge, message));
        }
    }
    Ok(())
}

/// What follows holds for an instance that [is an allocation](Instance::is_allocation). The items past
/// those of its table stand in for blocks.
impl Instance {
    fn lifetimes_of(&self, i: usize) -> Option<&Lifetimes> {
        self.modes.as_ref()?.lifetimes.as_ref().filter(|all| i < all.leaders.len())
    }

    /// Buffer `i` as it was given, which the item may only relax.
    pub fn buffer(&self, i: usize) -> &Item {
        let job = self.modes.as_ref().and_then(|table| table.jobs.get(i));
        job.map_or(&self.items[i], |job| &job.item)
    }

    /// The first buffer that shares the offset of buffer `i`, or else `i`.
    pub fn leader(&self, i: usize) -> usize {
        self.lifetimes_of(i).map_or(i, |all| all.leaders[i])
    }

    /// What buffer `i` takes, by rising time.
    pub fn slabs(&self, i: usize) -> impl Iterator<Item = Slab> + Clone {
        let listed = self.lifetimes_of(i).map(|all| &all.slabs[all.firsts[i]..all.firsts[i + 1]]);
        let Item { min_x: start, size, .. } = *self.buffer(i);
        let whole = Slab { start, end: start + size.w, low: 0, high: size.h };
        let whole = (listed.is_none() && size.area() > 0).then_some(whole);
        listed.into_iter().flatten().copied().chain(whole)
    }

    /// How far the offset of buffer `upper` must be above that of `lower`, to lie above it. That may be
    /// negative. `None` if the two may lie anyhow.
    pub fn clearance(&self, lower: usize, upper: usize) -> Option<i64> {
        let (mut below, mut above) = (self.slabs(lower).peekable(), self.slabs(upper).peekable());
        let mut most = None;
        while let Some((a, b)) = below.peek().zip(above.peek()) {
            if a.start < b.end && b.start < a.end {
                most = most.max(Some(a.high - b.low));
            }
            if a.end < b.end {
                below.next()
            } else {
                above.next()
            };
        }
        most.filter(|_| self.leader(lower) != self.leader(upper))
    }
}
