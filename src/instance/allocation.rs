//! An instance in which every x is fixed, as the searches for offsets see it.
//!
//! The buffers that share an offset are one *tenant*. Pools lie above each other, so to choose a pool is
//! to choose an offset.

use super::features::{
    BLOCKS, BUFFERS, MODES, PENALTIES, PRECEDENCE, WINDOWS, Y_LIMITS, ZERO_SIZES,
};
use super::{FAR, Features, GridChoice, Instance, Item, Job, Packing, Pool, Slab, Spot};
use crate::base::budget::{Budget, Stopped};
use crate::base::sort::sort;
use std::collections::BTreeMap;
use std::ops::Range;

/// What an allocation may have. Fixed times meet every window and precedence, or else presolve has
/// refuted them. Its only penalties are the costs of spills.
pub(crate) const ALLOCATION: Features =
    Features::of(&[WINDOWS, PRECEDENCE, Y_LIMITS, ZERO_SIZES, PENALTIES, MODES, BUFFERS]);

pub(crate) struct Allocation {
    pub tenants: Vec<Tenant>,
    pub slabs: Vec<Slab>,
    /// How many bytes of each slab are surely live. That is less than all where the floating slabs of a
    /// group leave holes between them.
    pub loads: Vec<i64>,
    rows: Vec<Rows>,
    /// The tenant of each item.
    pub tenant_of: Vec<usize>,
}

pub(crate) struct Tenant {
    /// They are disjoint, and by rising time.
    pub slabs: Range<usize>,
    rows: Range<usize>,
    /// That of its largest buffer.
    pub size: i64,
    pub align: i64,
    /// Set if it may be spilled.
    pub skip_cost: Option<i64>,
}

/// The least and the greatest offset that a tenant may have in one pool. Both are aligned.
#[derive(Clone, Copy)]
pub(crate) struct Rows {
    pub low: i64,
    pub high: i64,
    pub pool: u8,
}

impl Instance {
    /// Whether nothing is open but each item's offset, its pool, and whether it is spilled.
    pub fn is_allocation(&self) -> bool {
        let has_fixed_x = |item: &Item| item.min_x >= item.max_x;
        if !self.features.are_within(Features::of(&[ALLOCATION, BLOCKS])) {
            return false;
        }
        let Some(table) = &self.modes else {
            return self.penalties.is_empty() && self.items.iter().all(has_fixed_x);
        };
        let is_as_given = |job: &Job| match &table.all[job.modes.clone()] {
            [mode] => mode.size == job.item.size && mode.cost == 0 && mode.amounts.is_empty(),
            modes => modes.is_empty(),
        };
        table.network.links.is_empty()
            && self.prices.iter().all(|price| price.start.weight == 0 && price.end.weight == 0)
            && table.jobs.iter().all(|job| has_fixed_x(&job.item) && is_as_given(job))
    }
}

impl Allocation {
    /// The tenants of an instance that is an allocation, in a box up to `top`.
    pub fn new(instance: &Instance, top: i64, budget: &mut Budget) -> Result<Self, Stopped> {
        let mut members: Vec<_> = (0..instance.len()).map(|i| (instance.leader(i), i)).collect();
        if !members.is_sorted() {
            sort(&mut members, budget)?;
        }
        let count = instance.len();
        let mut all = Self {
            tenants: Vec::with_capacity(count),
            slabs: Vec::with_capacity(count),
            loads: Vec::with_capacity(count),
            rows: Vec::with_capacity(count),
            tenant_of: vec![0; count],
        };
        for group in members.chunk_by(|a, b| a.0 == b.0) {
            let (first_slab, first_rows) = (all.slabs.len(), all.rows.len());
            let group = group.iter().map(|member| member.1);
            group.clone().for_each(|i| all.tenant_of[i] = all.tenants.len());
            all.add_slabs(instance, group.clone(), budget)?;
            all.add_rows(instance, group.clone(), top);
            budget.charge((40 * group.len() * (1 + all.rows.len() - first_rows)) as u64)?;
            let skip_cost = |i: usize| instance.modes.as_ref()?.jobs.get(i)?.skip_cost;
            let buffers = group.clone().map(|i| instance.buffer(i));
            all.tenants.push(Tenant {
                slabs: first_slab..all.slabs.len(),
                rows: first_rows..all.rows.len(),
                size: buffers.clone().fold(0, |size, buffer| buffer.size.h.max(size)),
                align: buffers.fold(1, |align, buffer| buffer.align.max(align)),
                skip_cost: group.map(skip_cost).sum(),
            });
        }
        Ok(all)
    }

    /// At each time, a group's slab reaches from the lowest to the highest live byte of any member.
    fn add_slabs(
        &mut self,
        instance: &Instance,
        group: impl ExactSizeIterator<Item = usize>,
        budget: &mut Budget,
    ) -> Result<(), Stopped> {
        let (is_alone, first) = (group.len() == 1, self.slabs.len());
        let slabs = group.flat_map(|i| instance.slabs(i));
        if is_alone {
            self.slabs.extend(slabs);
            self.loads.extend(self.slabs[first..].iter().map(|slab| slab.high - slab.low));
            return budget.charge(10 * (self.slabs.len() - first) as u64);
        }
        let edges = |it: Slab| [(it.start, 1, it.low, it.high), (it.end, -1, it.low, it.high)];
        let mut edges: Vec<_> = slabs.flat_map(edges).collect();
        sort(&mut edges, budget)?;
        // How many of the live slabs have each value of `-low`, of `high`, and of their difference.
        let mut counts = [(); 3].map(|()| BTreeMap::<i64, i32>::new());
        for pair in edges.windows(2) {
            budget.charge(150)?;
            let ((start, change, low, high), end) = (pair[0], pair[1].0);
            for (counts, value) in counts.iter_mut().zip([-low, high, high - low]) {
                *counts.entry(value).or_default() += change;
                if counts[&value] == 0 {
                    counts.remove(&value);
                }
            }
            let greatest = counts.each_ref().map(|counts| counts.keys().next_back().copied());
            let [Some(low), Some(high), Some(load)] = greatest.map(|it| it.filter(|_| start < end))
            else {
                continue;
            };
            let slab = Slab { start, end, low: -low, high };
            let is_as_last = self.loads.last() == Some(&load);
            match self.slabs[first..].last_mut() {
                Some(last) if is_as_last && Slab { start: last.end, end, ..*last } == slab => {
                    last.end = end;
                }
                _ => {
                    self.slabs.push(slab);
                    self.loads.push(load);
                }
            }
        }
        Ok(())
    }

    fn add_rows(
        &mut self,
        instance: &Instance,
        group: impl Iterator<Item = usize> + Clone,
        top: i64,
    ) {
        let (table, pools) = (instance.modes.as_deref(), instance.pools());
        let rows_of = |i: usize, pool: usize| {
            let height = instance.buffer(i).size.h;
            match table.filter(|table| i < table.jobs.len()) {
                Some(table) => (table.modes_of(i).first()?.pools >> pool & 1 == 1)
                    .then(|| table.jobs[i].rows(height, &pools[pool], top))?,
                // What stands in for a block has its y on the axis that all the pools share.
                None => {
                    let (item, Pool { base, height: room, .. }) = (instance.items[i], pools[pool]);
                    let is_within = (0..room).contains(&(item.y.unwrap_or(0) - base));
                    is_within.then(|| Job::new(item).rows(height, &Pool::ONLY, top))?
                }
            }
        };
        let first = self.rows.len();
        self.rows.extend((0..pools.len()).filter_map(|pool| {
            let [low, high] = group.clone().try_fold([0, FAR], |[low, high], i| {
                rows_of(i, pool).map(|own| [low.max(own[0]), high.min(own[1])])
            })?;
            (low <= high).then_some(Rows { low, high, pool: pool as u8 })
        }));
        self.rows[first..].sort_by_key(|rows| rows.low);
    }

    /// Where a tenant may lie, from the lowest pool up.
    pub fn rows(&self, tenant: usize) -> &[Rows] {
        &self.rows[self.tenants[tenant].rows.clone()]
    }

    pub fn slabs_of(&self, tenant: usize) -> &[Slab] {
        &self.slabs[self.tenants[tenant].slabs.clone()]
    }

    /// The least offset from `base` up that a tenant may have.
    pub fn offset_from(&self, tenant: usize, base: i64) -> Option<i64> {
        let rows = self.rows(tenant).iter().find(|rows| rows.high >= base)?;
        Some(match self.tenants[tenant].align {
            1 => base.max(rows.low),
            align => (base + (-base).rem_euclid(align)).max(rows.low),
        })
    }

    /// The greatest offset up to `limit` that a tenant may have.
    pub fn offset_up_to(&self, tenant: usize, limit: i64) -> Option<i64> {
        let rows = self.rows(tenant).iter().rfind(|rows| rows.low <= limit)?;
        Some((limit - limit % self.tenants[tenant].align).min(rows.high))
    }

    /// The packing with these offsets of the tenants. Those that have none are spilled, so it is `None`
    /// unless they may be.
    pub fn packing(&self, instance: &Instance, offsets: &[Option<i64>]) -> Option<Packing> {
        let (mut spots, mut choices) = (Vec::with_capacity(instance.len()), Vec::new());
        let count = instance.modes.as_ref().map_or(instance.len(), |table| table.jobs.len());
        for (i, &tenant) in self.tenant_of.iter().enumerate().take(count) {
            let offset = offsets[tenant];
            offset.or(self.tenants[tenant].skip_cost)?;
            let spot = offset.map(|y| Spot { x: instance.buffer(i).min_x, y, turned: false });
            spots.push(spot.unwrap_or_default());
            choices.extend(instance.modes.as_ref().map(|table| {
                let rows =
                    self.rows(tenant).iter().find(|rows| offset.is_some_and(|y| y <= rows.high))?;
                Some(GridChoice {
                    mode: table.jobs[i].modes.start as u32,
                    machine: None,
                    pool: rows.pool,
                })
            }));
        }
        Some(Packing::with_choices(instance, spots, choices))
    }
}
