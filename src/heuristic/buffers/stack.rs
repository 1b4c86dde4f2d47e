//! Stacking: the lowest ledge takes the most urgent buffer that lies within it. A buffer that ends up
//! too high is more urgent in the next pass. A tenant counts as the rectangle around its slabs.

use super::first_fit::tenants;
use super::occupancy::Occupancy;
use crate::base::budget::{Budget, Stopped};
use crate::base::sort::sort;
use crate::heuristic::ledges::Ledges;
use crate::heuristic::{Found, Method, Target, log_uniform, uniform};
use crate::instance::{Allocation, FAR};
use fastrand::Rng;

#[derive(Clone, Copy)]
struct Buffer {
    start: i64,
    end: i64,
    size: i64,
    tenant: usize,
    urgency: f64,
}

#[derive(Default)]
pub(super) struct Stack {
    /// Set up by the first pass.
    allocation: Option<Allocation>,
    /// In order of start.
    buffers: Vec<Buffer>,
    /// When the last of them ends, and at least 1.
    width: i64,
    /// Where there are blocks: time 0 and their edges, and what they take between those.
    blocked: Option<(Vec<i64>, Occupancy)>,
    /// Leads from each index towards the next buffer that waits for the pool in hand.
    skip: Vec<u32>,
    passes_left: u32,
    runs: u32,
    /// How fast urgency grows.
    boost: f64,
}

impl Method for Stack {
    fn step(&mut self, target: &Target, rng: &mut Rng, budget: &mut Budget) -> Found {
        let blocks = &target.instance.blocks;
        if !blocks.is_empty() && self.blocked.is_none() {
            let edges = blocks.iter().flat_map(|block| [block.span.left, block.span.right]);
            let mut cuts: Vec<_> = edges.chain([0]).collect();
            sort(&mut cuts, budget)?;
            cuts.dedup();
            let Some(occupancy) = Occupancy::of_blocks(blocks, &cuts, budget)? else {
                return Ok(None);
            };
            self.blocked = Some((cuts, occupancy));
        }
        let allocation = match self.allocation.take() {
            Some(allocation) => allocation,
            None => self.set_up(target, budget)?,
        };
        if self.passes_left == 0 {
            self.restart(target, rng, budget)?;
        }
        self.passes_left -= 1;
        let offsets = self.pass(target, &allocation, budget)?;
        let packing = self.allocation.insert(allocation).packing(target.instance, &offsets);
        let allowed = packing
            .as_ref()
            .map_or(FAR, |it| target.tallest(it.size.w, target.limit).min(it.size.h - 1));
        let ceiling = allowed - (allowed as f64 * log_uniform(rng, 0.001, 0.05)) as i64;
        for buffer in &mut self.buffers {
            budget.charge(5)?;
            if offsets[buffer.tenant].is_none_or(|y| y + buffer.size > ceiling) {
                buffer.urgency *= 1.0 + self.boost * uniform(rng);
            }
        }
        Ok(packing)
    }
}

impl Stack {
    fn set_up(&mut self, target: &Target, budget: &mut Budget) -> Result<Allocation, Stopped> {
        let allocation = tenants(target, budget)?;
        let mut spans = Vec::with_capacity(allocation.tenants.len());
        for (index, tenant) in allocation.tenants.iter().enumerate() {
            budget.charge(10)?;
            let slabs = allocation.slabs_of(index);
            let ends = slabs.first().zip(slabs.last());
            spans.extend(ends.map(|(first, last)| (first.start, last.end, index, tenant.size)));
        }
        sort(&mut spans, budget)?;
        let buffer = |(start, end, tenant, size)| Buffer { start, end, size, tenant, urgency: 0.0 };
        self.buffers = spans.into_iter().map(buffer).collect();
        self.width = self.buffers.iter().fold(1, |width, buffer| buffer.end.max(width));
        Ok(allocation)
    }

    /// Ranks the buffers by lifetime. To a random degree, size counts too, and busy times count more.
    fn restart(
        &mut self,
        target: &Target,
        rng: &mut Rng,
        budget: &mut Budget,
    ) -> Result<(), Stopped> {
        let (roots, squarings) = if self.runs == 0 { (4, 3) } else { (rng.u8(1..6), rng.u8(1..5)) };
        let mut events = Vec::with_capacity(2 * self.buffers.len());
        for (buffer, i) in self.buffers.iter().zip(0u32..) {
            budget.charge(20)?;
            events.extend([(buffer.start, buffer.size, i), (buffer.end, -buffer.size, i)]);
        }
        sort(&mut events, budget)?;
        let (mut time, mut load, mut weighted_time) = (0, 0, 0.0);
        let area = |buffer: &Buffer| (buffer.end - buffer.start) as f64 * buffer.size as f64;
        let mean_load =
            self.buffers.iter().map(area).sum::<f64>() / target.extent.least.w.max(1) as f64;
        for (next, change, i) in events {
            budget.charge(30)?;
            let weight = (0..squarings).fold(load as f64 / mean_load, |weight, _| weight * weight);
            weighted_time += weight.clamp(1e-4, 1e4) * (next - time) as f64;
            (time, load) = (next, load + change);
            let urgency = &mut self.buffers[i as usize].urgency;
            *urgency = if change > 0 {
                weighted_time
            } else {
                let size = (0..roots).fold(-change as f64, |size, _| size.sqrt());
                (weighted_time - *urgency) * size * (1.0 + uniform(rng) / 64.0)
            };
        }
        self.runs += 1;
        (self.passes_left, self.boost) =
            (1 + rng.u32(..20 * self.runs.min(50)), log_uniform(rng, 0.05, 1.0));
        Ok(())
    }

    /// The offset of each tenant. The pools fill from the lowest up.
    fn pass(
        &mut self,
        target: &Target,
        allocation: &Allocation,
        budget: &mut Budget,
    ) -> Result<Vec<Option<i64>>, Stopped> {
        let idle =
            |it| allocation.offset_from(it, 0).filter(|_| allocation.slabs_of(it).is_empty());
        let mut offsets = Vec::from_iter((0..allocation.tenants.len()).map(idle));
        let mut pools = Vec::from_iter(target.instance.pools().iter().zip(0..));
        pools.sort_by_key(|(pool, _)| pool.base);
        for (_, pool) in pools {
            self.fill(pool, target, allocation, &mut offsets, budget)?;
        }
        Ok(offsets)
    }

    /// Stacks the tenants that have no offset yet in `pool`, first those for which it is the last chance.
    fn fill(
        &mut self,
        pool: u8,
        target: &Target,
        allocation: &Allocation,
        offsets: &mut [Option<i64>],
        budget: &mut Budget,
    ) -> Result<(), Stopped> {
        let rows_of = |tenant: usize| allocation.rows(tenant).iter().find(|rows| rows.pool == pool);
        let is_last_chance = |tenant: usize| {
            allocation.tenants[tenant].skip_cost.is_none()
                && allocation.rows(tenant).last().is_some_and(|rows| rows.pool == pool)
        };
        let mut ledges = Ledges::new(self.width, FAR);
        for must_stay in [true, false] {
            budget.charge(10 * self.buffers.len() as u64)?;
            self.queue(|it| {
                offsets[it].is_none() && is_last_chance(it) == must_stay && rows_of(it).is_some()
            });
            while self.unplaced(0) < self.buffers.len() {
                let (buffer, ground) = self.choose(&mut ledges, 2 * target.reach, budget)?;
                let Buffer { start, end, size, tenant, .. } = buffer;
                let Some(rows) = rows_of(tenant) else { continue };
                let allowed = |y: i64| {
                    let offset = allocation.offset_from(tenant, y.max(ground).max(rows.low));
                    offset.filter(|&offset| offset <= rows.high)
                };
                offsets[tenant] = self.above_blocks(buffer, allowed, budget)?;
                if let Some(y) = offsets[tenant] {
                    ledges.lift(start, end - start, y + size - ground);
                }
            }
        }
        Ok(())
    }

    /// Lets just those buffers be chosen whose tenant `waits`.
    fn queue(&mut self, waits: impl Fn(usize) -> bool) {
        let next = |(i, buffer): (u32, &Buffer)| i + u32::from(!waits(buffer.tenant));
        self.skip = (0..).zip(&self.buffers).map(next).collect();
        self.skip.push(self.buffers.len() as u32);
    }

    /// Takes the most urgent buffer within the lowest ledge that has any, and returns it with the height
    /// of that ledge.
    fn choose(
        &mut self,
        ledges: &mut Ledges,
        reach: usize,
        budget: &mut Budget,
    ) -> Result<(Buffer, i64), Stopped> {
        let count = self.buffers.len();
        loop {
            let (ledge, walls) = ledges.lowest();
            let end = ledge.x + ledge.w;
            let mut i =
                self.unplaced(self.buffers.partition_point(|buffer| buffer.start < ledge.x));
            let (mut chosen, mut urgency, mut looks) = (None, -1.0, 0);
            while i < count && self.buffers[i].start < end && looks < reach {
                if self.buffers[i].end <= end && self.buffers[i].urgency > urgency {
                    (chosen, urgency) = (Some(i), self.buffers[i].urgency);
                }
                (i, looks) = (self.unplaced(i + 1), looks + 1);
            }
            budget.charge(15 * u64::from(count.ilog2() + 1) + 8 * looks as u64)?;
            if let Some(i) = chosen {
                self.skip[i] = i as u32 + 1;
                return Ok((self.buffers[i], ledge.y));
            }
            ledges.lift(ledge.x, ledge.w, walls[0].min(walls[1]));
        }
    }

    /// The least `allowed` offset at which a buffer is clear of the blocks.
    fn above_blocks(
        &self,
        Buffer { start, end, size, .. }: Buffer,
        allowed: impl Fn(i64) -> Option<i64>,
        budget: &mut Budget,
    ) -> Result<Option<i64>, Stopped> {
        let Some((cuts, occupancy)) = &self.blocked else { return Ok(allowed(0)) };
        let time =
            cuts.partition_point(|&cut| cut <= start) - 1..cuts.partition_point(|&cut| cut < end);
        let mut ticks = 150;
        let offset = occupancy.lifted((time, size), allowed, &mut ticks);
        budget.charge(ticks).map(|()| offset)
    }

    /// The first buffer from `i` on that waits, or the count.
    fn unplaced(&mut self, mut i: usize) -> usize {
        while self.skip[i] as usize != i {
            self.skip[i] = self.skip[self.skip[i] as usize];
            i = self.skip[i] as usize;
        }
        i
    }
}
