//! Stacking: the lowest ledge takes the most urgent buffer that lies within it. A buffer that ends up
//! too high is more urgent in the next pass.

use super::occupancy::Occupancy;
use crate::base::budget::{Budget, Stopped};
use crate::base::sort::sort;
use crate::heuristic::ledges::Ledges;
use crate::heuristic::{Found, Method, Target, log_uniform, uniform};
use crate::instance::{FAR, Packing, Size, Spot};
use fastrand::Rng;

#[derive(Clone, Copy)]
struct Buffer {
    start: i64,
    end: i64,
    item: usize,
    urgency: f64,
}

#[derive(Default)]
pub(super) struct Stack {
    /// In order of start. Empty until the first pass.
    buffers: Vec<Buffer>,
    /// Where there are blocks: time 0 and their edges, and what they take between those.
    blocked: Option<(Vec<i64>, Occupancy)>,
    /// Leads from each index towards the next buffer that is not yet placed.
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
        if self.buffers.is_empty() {
            self.set_up(target, budget)?;
        }
        if self.passes_left == 0 {
            self.restart(target, rng, budget)?;
        }
        self.passes_left -= 1;
        let packing = self.pass(target, budget)?;
        let allowed = target.tallest(packing.size.w, target.limit).min(packing.size.h - 1);
        let ceiling = allowed - (allowed as f64 * log_uniform(rng, 0.001, 0.05)) as i64;
        for buffer in &mut self.buffers {
            budget.charge(5)?;
            if packing.spots[buffer.item].y + target.instance.items[buffer.item].size.h > ceiling {
                buffer.urgency *= 1.0 + self.boost * uniform(rng);
            }
        }
        Ok(Some(packing))
    }
}

impl Stack {
    fn set_up(&mut self, target: &Target, budget: &mut Budget) -> Result<(), Stopped> {
        let mut spans = Vec::with_capacity(target.instance.len());
        for (i, item) in target.instance.items.iter().enumerate() {
            budget.charge(10)?;
            spans.push((item.min_x, item.min_x + item.size.w, i));
        }
        sort(&mut spans, budget)?;
        let buffer = |(start, end, item)| Buffer { start, end, item, urgency: 0.0 };
        self.buffers = spans.into_iter().map(buffer).collect();
        Ok(())
    }

    /// Ranks the buffers by lifetime. To a random degree, size counts too, and busy times count more.
    fn restart(
        &mut self,
        target: &Target,
        rng: &mut Rng,
        budget: &mut Budget,
    ) -> Result<(), Stopped> {
        let (roots, squarings) = if self.runs == 0 { (4, 3) } else { (rng.u8(1..6), rng.u8(1..5)) };
        let size = |buffer: &Buffer| target.instance.items[buffer.item].size.h;
        let mut events = Vec::with_capacity(2 * self.buffers.len());
        for (buffer, i) in self.buffers.iter().zip(0u32..) {
            budget.charge(20)?;
            events.extend([(buffer.start, size(buffer), i), (buffer.end, -size(buffer), i)]);
        }
        sort(&mut events, budget)?;
        let (mut time, mut load, mut weighted_time) = (0, 0, 0.0);
        let mean_load = target.instance.length_across(target.extent.least.w) as f64;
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

    fn pass(&mut self, target: &Target, budget: &mut Budget) -> Result<Packing, Stopped> {
        let (count, width) = (self.buffers.len(), target.extent.least.w);
        let reach = 2 * target.reach;
        self.skip.clear();
        self.skip.extend(0..=count as u32);
        let (mut spots, mut height) = (vec![Spot::default(); count], 0);
        let (mut ledges, mut left) = (Ledges::new(width, FAR), count);
        while left > 0 {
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
            let Some(i) = chosen else {
                ledges.lift(ledge.x, ledge.w, walls[0].min(walls[1]));
                continue;
            };
            let item = &target.instance.items[self.buffers[i].item];
            let mut y = (ledge.y + item.align - 1) / item.align * item.align;
            if let Some((cuts, occupancy)) = &self.blocked {
                let Buffer { start, end, .. } = self.buffers[i];
                let time = cuts.partition_point(|&cut| cut <= start) - 1
                    ..cuts.partition_point(|&cut| cut < end);
                let mut ticks = 150;
                y = occupancy.lifted(time, y..y + item.size.h, item.align, &mut ticks);
                budget.charge(ticks)?;
            }
            ledges.lift(item.min_x, item.size.w, y + item.size.h - ledge.y);
            spots[self.buffers[i].item] = Spot { x: item.min_x, y, turned: false };
            (self.skip[i], left, height) = (i as u32 + 1, left - 1, height.max(y + item.size.h));
        }
        Ok(Packing { spots, size: Size::new(width, height), choices: Vec::new() })
    }

    /// The first buffer from `i` on that is not yet placed, or the count.
    fn unplaced(&mut self, mut i: usize) -> usize {
        while self.skip[i] as usize != i {
            self.skip[i] = self.skip[self.skip[i] as usize];
            i = self.skip[i] as usize;
        }
        i
    }
}
