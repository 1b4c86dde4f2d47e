//! Serial schedule generation with choices: each job in turn takes the choice that looks best, at the
//! earliest place that has room. A schedule is always finished, even where that breaks a constraint.

use super::genome::{Gene, Genome};
use super::room::Room;
use super::weights::Weights;
use crate::base::budget::{Budget, Stopped};
use crate::heuristic::schedule::plan::is_pinned;
use crate::heuristic::schedule::rows::Rows;
use crate::heuristic::{LOOKS, Target};
use crate::instance::{FAR, GridChoice, Item, Mode, Packing, Size, Spot};

/// A job that breaks a limit on its time by `by`. The `culprit` is the job whose link sets that limit.
#[derive(Clone, Copy)]
pub(super) struct Late {
    job: usize,
    by: i64,
    culprit: Option<usize>,
}

/// When a job may start and end, given those that are placed.
struct Slot {
    /// For its start and for its end.
    earliest: [i64; 2],
    latest: [(i64, Option<usize>); 2],
    /// Whether it comes after a job that is left out, and whether a placed one comes after it.
    must_go: bool,
    must_stay: bool,
}

#[derive(Clone, Copy)]
struct Candidate {
    /// How far it breaks the constraints, and then how bad it looks.
    rank: (f64, f64),
    choice: GridChoice,
    place: (i64, i64),
    late: Option<Late>,
}

pub(super) struct Builder {
    pub weights: Weights,
    pub height: i64,
    empty: Room,
    room: Room,
    /// The last schedule built. Its size has only the width.
    pub packing: Packing,
    pub cost: i64,
    /// How far it breaks the constraints. It is valid if this is 0.
    pub violation: f64,
    pub late: Vec<Late>,
    is_done: Vec<bool>,
    /// What is left of each budget, beyond the least that the other jobs need.
    slack: Vec<i64>,
    ticks: u64,
}

impl Builder {
    pub fn new(target: &Target, height: i64, budget: &mut Budget) -> Result<Self, Stopped> {
        let (instance, weights) = (target.instance, Weights::new(target, budget)?);
        let (count, reach) =
            (instance.len(), (LOOKS / weights.choices.max(1)).clamp(4, target.reach.max(4)));
        Ok(Self {
            empty: Room::new(instance, height, reach, budget)?,
            room: Room::default(),
            packing: Packing {
                spots: vec![Spot::default(); count],
                size: Size::default(),
                choices: vec![None; count],
            },
            is_done: vec![false; count],
            weights,
            height,
            cost: 0,
            violation: 0.0,
            late: Vec::new(),
            slack: Vec::new(),
            ticks: 0,
        })
    }

    /// The last schedule built, if it is valid.
    pub fn valid_packing(&self, target: &Target) -> Option<Packing> {
        let Packing { spots, choices, .. } = &self.packing;
        (self.violation == 0.0)
            .then(|| Packing::with_choices(target.instance, spots.clone(), choices.clone()))
    }

    /// Builds a schedule. It gives up, and returns false, as soon as that `is_hopeless`.
    pub fn build(
        &mut self,
        target: &Target,
        genome: &Genome,
        is_hopeless: impl Fn(&Self) -> bool,
        budget: &mut Budget,
    ) -> Result<bool, Stopped> {
        let table = target.instance.table();
        self.room.load(&self.empty, &mut self.ticks);
        self.is_done.fill(false);
        self.late.clear();
        self.slack.clone_from(&self.weights.slack);
        (self.packing.size.w, self.cost, self.violation) = (0, 0, 0.0);
        // Those that have the least choice of a place go first.
        let class = |job: usize| match (&table.jobs[job].item, &genome.genes[job]) {
            (item, gene) if is_pinned(item) => {
                usize::from(item.y.is_none() && gene.place.is_none())
            }
            (_, gene) if gene.is_urgent => 2,
            (_, gene) => 3 + usize::from(gene.place.is_none()),
        };
        let classes =
            (0..genome.genes.len()).fold(1 << 4, |classes, job| classes | 1 << class(job));
        for turn in (0..=4).filter(|turn| classes >> turn & 1 == 1) {
            for (rank, job) in genome.order.iter().map(|&job| job as usize).enumerate() {
                if !self.is_done[job] && (turn == 4 || class(job) == turn) {
                    // The more jobs are still to come, the more it matters what this one takes.
                    let to_come =
                        self.weights.crowding * (1.0 - rank as f64 / genome.order.len() as f64);
                    self.place(
                        target,
                        job,
                        &genome.genes[job],
                        genome.thrift * (1.0 + to_come),
                        turn == 3,
                        budget,
                    )?;
                    budget.charge(std::mem::take(&mut self.ticks) + 40)?;
                    if is_hopeless(self) {
                        return Ok(false);
                    }
                }
            }
        }
        Ok(true)
    }

    /// Changes `genome` so that the jobs that were late get another chance.
    pub fn make_way(&self, target: &Target, genome: &mut Genome) {
        for &Late { job, by, culprit } in &self.late {
            match culprit.filter(|&it| !is_pinned(&target.instance.table().jobs[it].item)) {
                Some(culprit) => {
                    let gene = &mut genome.genes[culprit];
                    let ready = gene.ready.max(self.packing.spots[culprit].x.saturating_add(by));
                    (gene.ready, gene.place) = (ready.min(target.extent.most.w), None);
                }
                None => genome.genes[job].is_urgent = true,
            }
        }
    }

    /// `None` if it must wait for another job first, and it `is_early`.
    fn slot(&mut self, target: &Target, job: usize, is_early: bool) -> Option<Slot> {
        let table = target.instance.table();
        let Item { min_x, max_x, deadline, .. } = table.jobs[job].item;
        let mut slot = Slot {
            earliest: [min_x.max(target.windows[job].earliest), 0],
            latest: [(max_x, None), (deadline.min(target.objective.max.w), None)],
            must_go: false,
            must_stay: table.jobs[job].skip_cost.is_none(),
        };
        let Packing { spots, choices, .. } = &self.packing;
        for link in table.network.to(job) {
            let other = link.from.job as usize;
            self.ticks += 6;
            if self.is_done[other] && choices[other].is_some() {
                let earliest = &mut slot.earliest[usize::from(link.to.is_end)];
                let time = link.from.time(spots[other].x, table.size(choices[other]).w);
                *earliest = time.saturating_add(link.lag).max(*earliest);
            } else if !link.is_reversed {
                slot.must_go |= self.is_done[other];
                if is_early && !self.is_done[other] && link.lag >= 0 {
                    return None;
                }
            }
        }
        for link in table.network.from(job) {
            let other = link.to.job as usize;
            self.ticks += 4;
            if self.is_done[other] && choices[other].is_some() {
                let latest = &mut slot.latest[usize::from(link.from.is_end)];
                let time = link.to.time(spots[other].x, table.size(choices[other]).w);
                *latest = (time.saturating_sub(link.lag), Some(other)).min(*latest);
                slot.must_stay |= !link.is_reversed;
            }
        }
        Some(slot)
    }

    /// Places a job or leaves it out. If it `is_early`, it takes only the place that it wishes to keep.
    fn place(
        &mut self,
        target: &Target,
        job: usize,
        gene: &Gene,
        thrift: f64,
        is_early: bool,
        budget: &mut Budget,
    ) -> Result<(), Stopped> {
        let instance = target.instance;
        let Some(slot) = self.slot(target, job, is_early) else { return Ok(()) };
        let mut best = None;
        if !slot.must_go && (slot.must_stay || gene.is_left_out != Some(true)) {
            if gene.place.is_some() {
                let kept = self.best_choice(target, job, gene, &slot, thrift, budget)?;
                best = kept.filter(|it| it.rank.0 == 0.0);
            }
            if best.is_none() && is_early {
                return Ok(());
            }
            // A job that cannot keep its place need not keep its choices.
            let free = Gene { near: gene.near, ready: gene.ready, ..Gene::default() };
            for gene in [gene, &free].into_iter().filter(|gene| gene.place.is_none()) {
                if best.is_none() {
                    best = self.best_choice(target, job, gene, &slot, thrift, budget)?;
                }
            }
        }
        let spot = |it: &Candidate| {
            let has_rows = !instance.cumulative && instance.table().mode(it.choice).size.h > 0;
            let y = if has_rows { it.place.1 + instance.table().base(it.choice) } else { 0 };
            Spot { x: it.place.0, y, turned: false }
        };
        let is_worth_it = |it: &Candidate| {
            let is_cheaper = || {
                instance.price_with(job, spot(it), Some(it.choice))
                    <= instance.price_with(job, Spot::default(), None)
            };
            slot.must_stay || (it.rank.0 == 0.0 && (gene.is_left_out.is_some() || is_cheaper()))
        };
        let best = best.filter(is_worth_it);
        let (spot, choice) =
            (best.as_ref().map_or(Spot::default(), spot), best.map(|it| it.choice));
        (self.packing.spots[job], self.packing.choices[job], self.is_done[job]) =
            (spot, choice, true);
        self.cost = instance.combine(self.cost, instance.price_with(job, spot, choice));
        let Some(Candidate { rank, choice, place, late }) = best else {
            self.violation += if slot.must_stay { 10.0 * self.weights.mean_width } else { 0.0 };
            return Ok(());
        };
        self.room.take(instance, choice, place, &mut self.ticks);
        for (slack, extra) in self.slack.iter_mut().zip(self.weights.extras(choice.mode)) {
            *slack = (*slack - extra).max(0);
        }
        self.packing.size.w =
            self.packing.size.w.max(spot.x + instance.table().mode(choice).size.w);
        self.violation += rank.0;
        self.late.extend(late);
        Ok(())
    }

    /// The best of the choices that `gene` allows, at its place if it has one.
    fn best_choice(
        &mut self,
        target: &Target,
        job: usize,
        gene: &Gene,
        slot: &Slot,
        thrift: f64,
        budget: &mut Budget,
    ) -> Result<Option<Candidate>, Stopped> {
        let (instance, table) = (target.instance, target.instance.table());
        let (given, mut best) = (&table.jobs[job], None::<Candidate>);
        let item = Item { y: None, ..given.item };
        let modes = gene.mode.map_or(given.modes.clone(), |mode| mode as usize..mode as usize + 1);
        for (index, mode) in modes.map(|index| (index as u32, &table.all[index])) {
            let earliest = slot.earliest[0].max(slot.earliest[1] - mode.size.w);
            let from = gene.place.map_or(earliest.max(gene.ready), |place| place.0);
            let overdraft = self.weights.overdraft(index, &self.slack);
            let rank =
                |weights: &Weights, choice: GridChoice, (x, y): (i64, i64), late: Option<Late>| {
                    let price = instance.price_with(
                        job,
                        Spot { x, y: y + table.base(choice), turned: false },
                        Some(choice),
                    );
                    let looks = price as f64
                        + weights.time
                            * ((x + mode.size.w) as f64 + thrift * weights.burdens[index as usize]);
                    (overdraft + late.map_or(0.0, |late| late.by as f64), looks)
                };
            for pool in mode.pools().filter(|_| (earliest..FAR - mode.size.w).contains(&from)) {
                budget.charge(std::mem::take(&mut self.ticks))?;
                let own = &table.pools[usize::from(pool)];
                let Some([low, high]) = given.rows(mode.size.h, own, self.height) else { continue };
                let mut rows = Rows {
                    lowest: low - own.base,
                    highest: high - own.base,
                    ..Rows::near(gene.near)
                };
                if let Some(y) = gene.place.and_then(|place| place.1) {
                    rows = Rows {
                        lowest: rows.lowest.max(y),
                        highest: rows.highest.min(y),
                        ..Rows::near(y)
                    };
                }
                let choices =
                    mode.machines().map(|machine| GridChoice { mode: index, machine, pool });
                for choice in choices.filter(|&choice| gene.allows(choice)) {
                    self.ticks += 15;
                    if best.is_some_and(|best| {
                        best.rank <= rank(&self.weights, choice, (from, rows.near), None)
                    }) {
                        break;
                    }
                    let place =
                        self.room.find(instance, (&item, choice), from, rows, &mut self.ticks);
                    let Some(place) = place.filter(|place| gene.place.is_none() || place.0 == from)
                    else {
                        continue;
                    };
                    let late = slot.lateness(job, place.0, mode);
                    let rank = rank(&self.weights, choice, place, late);
                    if best.is_none_or(|best| rank < best.rank) {
                        best = Some(Candidate { rank, choice, place, late });
                    }
                }
            }
        }
        Ok(best)
    }
}

impl Slot {
    fn lateness(&self, job: usize, x: i64, mode: &Mode) -> Option<Late> {
        let past = [x, x + mode.size.w].into_iter().zip(self.latest);
        let (by, culprit) =
            past.map(|(time, (latest, culprit))| (time.saturating_sub(latest), culprit)).max()?;
        (by > 0).then_some(Late { job, by, culprit })
    }
}
