//! Beam search over schedules that grow in order of time. Each layer starts one more job.

use super::front::{Opening, advance, find_openings, idle_until};
use super::job_table::{Job, JobTable};
use super::plan::y_range;
use crate::base::budget::{Budget, Stopped};
use crate::heuristic::Target;
use crate::heuristic::layers::{Layers, mix};
use crate::heuristic::skyline::Skyline;
use crate::heuristic::sums::Sums;
use crate::heuristic::tuning::BEAM_CHOICE;
use crate::instance::{FAR, Size, Spot};

/// A job and its spot.
pub(super) type Start = (u32, Spot);

#[derive(Default)]
struct Node {
    front: Skyline,
    /// A bit for each place in [`JobTable::order`] whose job is still to be placed.
    open: Vec<u64>,
    /// The jobs that still hold up a successor, and until when.
    running: Vec<(u32, i64)>,
    idle: f64,
    reward: f64,
    /// A hash of the jobs placed.
    placed: u64,
}

impl Node {
    fn is_open(&self, job: &Job) -> bool {
        self.open[job.rank / 64] >> (job.rank % 64) & 1 == 1
    }

    fn open_ranks(&self) -> impl Iterator<Item = usize> {
        self.open.iter().enumerate().flat_map(|(i, &word)| {
            let rests = std::iter::successors(Some(word), |word| Some(word & word.wrapping_sub(1)));
            let rests = rests.take_while(|&word| word != 0);
            rests.map(move |word| 64 * i + word.trailing_zeros() as usize)
        })
    }

    /// Copies `other` without allocating.
    fn load(&mut self, other: &Self) {
        self.front.load(&other.front.0);
        self.open.clone_from(&other.open);
        self.running.clone_from(&other.running);
        (self.idle, self.reward, self.placed) = (other.idle, other.reward, other.placed);
    }

    fn start(&mut self, target: &Target, table: &JobTable, (i, spot): Start) {
        let (instance, job) = (target.instance, &table.jobs[i as usize]);
        let size = instance.items[i as usize].placed_size(spot.turned);
        self.idle += idle_until(&self.front, spot.x);
        advance(&mut self.front, spot, size, instance.cumulative);
        self.open[job.rank / 64] ^= 1 << (job.rank % 64);
        self.running.retain(|running| running.1 > spot.x);
        if !instance.precedence.after(i as usize).is_empty() {
            self.running.push((i, spot.x + size.w - instance.lead));
        }
        self.reward += job.reward;
        self.placed = self.placed.wrapping_add(mix(i.into()));
    }
}

/// A way to start a job next.
struct Candidate {
    start: Start,
    size: Size,
    opening: Opening,
    is_high: bool,
    /// How hard the job presses to be placed.
    pressure: f64,
}

pub(super) struct Beam {
    table: JobTable,
    layers: Layers<Start>,
    /// The first `count` are this layer. The rest, and all of `spare`, only lend their memory.
    nodes: Vec<Node>,
    count: usize,
    spare: Vec<Node>,
    cursor: usize,
    // Scratch for `expand`.
    openings: Vec<Opening>,
    candidates: Vec<Candidate>,
    holds_until: Vec<i64>,
    heights: Sums,
}

impl Beam {
    /// A search that goes on from the jobs in `prefix`.
    pub fn new(target: &Target, table: JobTable, prefix: &[Start], breadth: usize) -> Self {
        let count = target.instance.len();
        let mut root = Node {
            front: Skyline::flat(Size::new(table.height, FAR)),
            open: (0..count.div_ceil(64))
                .map(|word| u64::MAX >> (64 * word + 64).saturating_sub(count))
                .collect(),
            ..Node::default()
        };
        prefix.iter().for_each(|&start| root.start(target, &table, start));
        Self {
            heights: Sums::new(table.height, 2),
            table,
            layers: Layers::new(breadth, count, &target.limits.memory),
            nodes: vec![root],
            count: 1,
            spare: Vec::new(),
            cursor: 0,
            openings: Vec::new(),
            candidates: Vec::new(),
            holds_until: vec![0; count],
        }
    }

    /// Expands one node, or goes on to the next layer. When it can go no further, it returns the
    /// jobs that its best node has added to the prefix.
    pub fn advance(
        &mut self,
        target: &Target,
        budget: &mut Budget,
    ) -> Result<Option<Vec<Start>>, Stopped> {
        if self.cursor < self.count {
            let mut ticks = 0;
            if let Some(last_start) = self.find_candidates(target, &mut ticks) {
                self.offer_candidates(last_start);
                ticks += 20 * self.candidates.len() + self.layers.trim();
            }
            self.cursor += 1;
            return budget.charge(ticks as u64).map(|()| None);
        }
        let Self { nodes, spare, table, .. } = self;
        let mut count = 0;
        let goes_on = self.layers.descend(budget, |parent, start, fresh| {
            spare.resize_with(spare.len().max(count + 1), Node::default);
            let node = &mut spare[count];
            node.load(&nodes[parent]);
            node.start(target, table, start);
            count += usize::from(fresh.admit(&node.front, node.placed));
            50 + 15 * node.front.0.len()
        })?;
        std::mem::swap(nodes, spare);
        (self.count, self.cursor) = (count, 0);
        Ok((!goes_on).then(|| self.layers.path()))
    }

    /// Lists the earliest places of the jobs that are ready at the cursor's node. Returns the
    /// latest time at which the next job may start, or `None` if some job is already too late.
    fn find_candidates(&mut self, target: &Target, ticks: &mut usize) -> Option<i64> {
        let Self { table, openings, candidates, holds_until, heights, .. } = self;
        let node = &self.nodes[self.cursor];
        find_openings(&node.front, openings);
        *ticks += 50 + 20 * openings.len();
        candidates.clear();
        heights.clear();
        node.running.iter().for_each(|&(i, until)| holds_until[i as usize] = until);
        let mut last_start = Some(FAR);
        for i in node.open_ranks().take(BEAM_CHOICE).map(|rank| table.order[rank] as usize) {
            let (item, job) = (&target.instance.items[i], &table.jobs[i]);
            let before = target.instance.precedence.before(i);
            *ticks += 20 + 2 * openings.len() + 3 * before.len();
            heights.add(item.size.h, item.placed_size(item.rotatable).h, 1);
            if before.iter().any(|&earlier| node.is_open(&table.jobs[earlier as usize])) {
                continue;
            }
            let holds = before.iter().map(|&earlier| holds_until[earlier as usize]);
            let (ready, found) = (holds.fold(job.earliest_start, i64::max), candidates.len());
            let mut own_last = 0;
            for (turned, size) in item.orientations() {
                let mut latest = item.max_x.min(job.latest_end - size.w);
                own_last = own_last.max(latest);
                for opening in openings.iter().filter(|opening| opening.until() > ready) {
                    let x = opening.from.max(ready);
                    if x > latest {
                        break;
                    }
                    let Some([low, high]) = y_range(item, opening.bottom, opening.top - size.h)
                    else {
                        continue;
                    };
                    let ends = 1 + usize::from(high > low && !target.instance.cumulative);
                    candidates.extend([low, high][..ends].iter().map(|&y| Candidate {
                        start: (i as u32, Spot { x, y, turned }),
                        size,
                        opening: *opening,
                        is_high: y > low,
                        pressure: table.pressure(own_last - x),
                    }));
                    latest = x;
                }
            }
            last_start = last_start.filter(|_| candidates.len() > found).min(Some(own_last));
            if last_start.is_none() {
                break;
            }
        }
        node.running.iter().for_each(|&(i, _)| holds_until[i as usize] = 0);
        last_start
    }

    fn offer_candidates(&mut self, last_start: i64) {
        let Self { table, heights, .. } = self;
        let node = &self.nodes[self.cursor];
        let jobs = self.candidates.chunk_by(|a, b| a.start.0 == b.start.0);
        let mut base = jobs.map(|ways| ways[0].pressure).sum::<f64>() - node.reward;
        let step = |a: i64, b: i64| table.steps.penalty(a - b);
        base += node.front.0.windows(2).map(|pair| step(pair[0].y, pair[1].y)).sum::<f64>();
        let mut idle = (-1, 0.0);
        for &Candidate { start, size, opening, is_high, pressure } in &self.candidates {
            let (x, end) = (start.1.x, start.1.x + size.w);
            if x > last_start {
                continue;
            }
            if idle.0 != x {
                idle = (x, node.idle + idle_until(&node.front, x));
            }
            if idle.1 > table.slack {
                continue;
            }
            let (near, far) =
                (opening.walls[usize::from(is_high)], opening.walls[usize::from(!is_high)]);
            let rest = opening.top - opening.bottom - size.h;
            let loss = heights.loss(rest);
            let far_steps = if loss == rest { step(far, end) - step(far, x) } else { step(end, x) };
            let change = loss as f64 * (end.min(far) - x) as f64 + far_steps + step(near, end)
                - step(near, x);
            let gain = pressure + table.jobs[start.0 as usize].reward;
            self.layers.offer(base + idle.1 + change - gain, self.cursor, start);
        }
    }
}
