//! Serial schedule generation: each item in turn takes the earliest place that has room.

use super::LONG_QUEUE;
use super::plan::{Gene, is_pinned};
use super::rows::Rows;
use super::space::Space;
use crate::base::budget::{Budget, Stopped};
use crate::base::segments::Span;
use crate::base::sort::{sort, sort_key};
use crate::heuristic::tuning::{BATCH_JOBS, BATCHES_KEPT};
use crate::heuristic::{Found, Target};
use crate::instance::{FAR, Packing, Spot, features::BLOCKS};

/// A schedule of up to this length may get a step of the profile for each unit of time.
const MOST_DENSE: i64 = 1_000;

/// The class of the items that are not pinned.
const FREE: u8 = 2;

#[derive(Default)]
pub(super) struct Builder {
    /// The last schedule built, its length, and by how much each item is late in it.
    pub spots: Vec<Spot>,
    pub length: i64,
    pub lateness: Vec<i64>,
    space: Space,
    /// The empty box that the last pass began with, and its height and horizon.
    empty: Option<((i64, Option<i64>), Space)>,
    /// Pins go first. Each entry holds the class, the sort key and the item.
    order: Vec<(u8, i64, u32)>,
    ends: Vec<i64>,
    /// For each place in the order, a time before which no later item starts.
    past: Vec<i64>,
}

impl Builder {
    pub fn new(target: &Target) -> Self {
        let count = target.instance.len();
        Self {
            spots: vec![Spot::default(); count],
            lateness: vec![0; count],
            ends: vec![0; count],
            past: vec![0; count],
            ..Self::default()
        }
    }

    /// The last schedule built. It is valid if no item was late.
    pub fn packing(&self, target: &Target) -> Packing {
        Packing::new(target.instance, self.spots.clone())
    }

    /// The schedule of `plan` under `height`, if that is valid.
    pub fn valid_schedule(
        &mut self,
        target: &Target,
        plan: &mut [Gene],
        height: i64,
        budget: &mut Budget,
    ) -> Found {
        let is_in_time = self.build(target, plan, height, budget)? == Some(0);
        Ok((is_in_time && self.length <= target.objective.max.w).then(|| self.packing(target)))
    }

    /// Builds a schedule under `height`, and returns its total lateness, or `None` if an item has
    /// no place at all. Keys are lowered where the precedences need it.
    pub fn build(
        &mut self,
        target: &Target,
        plan: &mut [Gene],
        height: i64,
        budget: &mut Budget,
    ) -> Result<Option<i128>, Stopped> {
        let instance = target.instance;
        for &i in instance.precedence.order().iter().rev() {
            let after = instance.precedence.after(i as usize);
            budget.charge(5 + 3 * after.len() as u64)?;
            let keys = after.iter().map(|&later| plan[later as usize].key.next_down());
            plan[i as usize].key = keys.fold(plan[i as usize].key, f64::min);
        }
        self.start(target, height, None, |_, i| sort_key(plan[i].key), budget)?;
        let mut past = FAR;
        for (slot, &(.., i)) in self.past.iter_mut().zip(&self.order).rev() {
            budget.charge(3)?;
            *slot = past;
            past = past.min(target.windows[i as usize].earliest);
        }
        self.length = 0;
        let (mut total, mut given_up) = (0, 0);
        let is_hurried = instance.len() > LONG_QUEUE && target.best.is_none();
        for rank in 0..instance.len() {
            if is_hurried && rank.is_multiple_of(BATCH_JOBS) && self.order[rank].0 == FREE {
                given_up = given_up.max(self.middle_start(rank, BATCHES_KEPT));
                let front = self.middle_start(rank, 1);
                budget.charge(self.space.focus(front))?;
            }
            let i = self.order[rank].2 as usize;
            let (item, before) = (&instance.items[i], instance.precedence.before(i));
            // A pin goes before its predecessors. Their latest ends keep them clear of it.
            let ends = before.iter().filter(|_| !is_pinned(item));
            let ends = ends.map(|&earlier| self.ends[earlier as usize] - instance.lead);
            let from = ends.fold(target.windows[i].earliest.max(given_up), i64::max);
            let past = self.past[rank].max(given_up);
            budget.charge(2 * before.len() as u64)?;
            let Some(spot) = self.place(target, i, plan[i], from, past, budget)? else {
                return Ok(None);
            };
            self.spots[i] = spot;
            self.length = self.length.max(self.ends[i]);
            let late = (self.ends[i] - target.windows[i].latest_end).max(spot.x - item.max_x);
            self.lateness[i] = late.max(0);
            total += i128::from(self.lateness[i]);
        }
        Ok(Some(total))
    }

    /// The median start in the batch that began so many batches before `rank`, or 0 if that had pins.
    /// A long queue gives up the room far behind it, and sets aside the room far ahead.
    fn middle_start(&self, rank: usize, batches: usize) -> i64 {
        let first =
            rank.checked_sub(batches * BATCH_JOBS).filter(|&first| self.order[first].0 == FREE);
        let Some(first) = first else { return 0 };
        let mut starts: [_; BATCH_JOBS] =
            std::array::from_fn(|place| self.spots[self.order[first + place].2 as usize].x);
        *starts.select_nth_unstable(BATCH_JOBS / 2).1
    }

    /// Justification: pushes the last schedule to the right, latest item first, and takes the new
    /// starts as keys. Built from those, a schedule is often shorter.
    pub fn justify(
        &mut self,
        target: &Target,
        plan: &mut [Gene],
        height: i64,
        budget: &mut Budget,
    ) -> Result<(), Stopped> {
        let (instance, horizon) = (target.instance, self.length);
        // Time runs backwards from the horizon in this pass.
        self.start(target, height, Some(horizon), |builder, i| -builder.ends[i], budget)?;
        for rank in 0..instance.len() {
            let i = self.order[rank].2 as usize;
            let (item, after) = (&instance.items[i], instance.precedence.after(i));
            let from = if is_pinned(item) {
                horizon - self.ends[i]
            } else {
                let ends = after.iter().map(|&later| self.ends[later as usize] - instance.lead);
                ends.fold((horizon - target.windows[i].latest_end).max(0), i64::max)
            };
            budget.charge(2 * after.len() as u64)?;
            let gene = Gene { turned: Some(self.spots[i].turned), ..plan[i] };
            let Some(spot) = self.place(target, i, gene, from, 0, budget)? else { break };
            // Items that start together keep their order from the bottom up.
            plan[i].key = (horizon - self.ends[i]) as f64 + 0.5 * spot.y as f64 / height as f64;
        }
        Ok(())
    }

    /// Empties the box and sorts the items by `key`. With a `horizon`, time runs backwards from it.
    fn start(
        &mut self,
        target: &Target,
        height: i64,
        horizon: Option<i64>,
        key: impl Fn(&Self, usize) -> i64,
        budget: &mut Budget,
    ) -> Result<(), Stopped> {
        let kind = (height, horizon.filter(|_| target.instance.features.include(BLOCKS)));
        if self.empty.as_ref().is_none_or(|empty| empty.0 != kind) {
            let mirror = |end: i64, span: Span| Span {
                left: (end - span.right).max(0),
                right: end - span.left,
                ..span
            };
            let place = |span| horizon.map_or(span, |end| mirror(end, span));
            let mut space = Space::new(target, height, place, budget)?;
            let known = target.best.map_or(FAR, |best| best.size.w);
            if known <= MOST_DENSE.min(4 * target.instance.len() as i64) {
                space.subdivide(known + known / 4);
            }
            self.empty = Some((kind, space));
        }
        self.empty.iter().for_each(|empty| self.space.load(&empty.1));
        self.order.clear();
        for (i, item) in target.instance.items.iter().enumerate() {
            budget.charge(5)?;
            let class = if is_pinned(item) { u8::from(item.y.is_none()) } else { FREE };
            self.order.push((class, key(self, i), i as u32));
        }
        sort(&mut self.order, budget)
    }

    /// Gives item `i` the place at or past `from` where it ends first.
    fn place(
        &mut self,
        target: &Target,
        i: usize,
        gene: Gene,
        from: i64,
        past: i64,
        budget: &mut Budget,
    ) -> Result<Option<Spot>, Stopped> {
        let (item, mut ticks) = (&target.instance.items[i], 15);
        let mut find =
            |turned| self.space.find(target, (i, turned), from, Rows::any(gene.high), &mut ticks);
        let end = |spot: &Spot| spot.x + item.placed_size(spot.turned).w;
        let mut spot = find(false);
        if item.rotatable {
            let rank = |spot: &Spot| {
                (spot.x > item.max_x, gene.turned == Some(!spot.turned), end(spot), *spot)
            };
            spot = spot.into_iter().chain(find(true)).min_by_key(rank);
        }
        let Some(spot) = spot else { return Ok(None) };
        let spot = self.space.cheaper_stay(target, i, spot, &mut ticks).unwrap_or(spot);
        self.space.take(target, i, spot, past, &mut ticks);
        self.ends[i] = end(&spot);
        budget.charge(ticks)?;
        Ok(Some(spot))
    }
}
