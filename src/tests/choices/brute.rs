//! Tries every choice and every whole position of every job. It shares nothing with the searches or the
//! checker.

use super::case::{Case, Job, Mode};

/// A job or a block where it lies.
#[derive(Clone, Copy)]
struct Placed<'a> {
    takes: &'a Mode,
    x: i64,
    y: i64,
    w: i64,
    h: i64,
    machine: Option<usize>,
    /// `None` for a block.
    pool: Option<usize>,
    /// A pinned job, or a drain.
    yields: bool,
}

impl Placed<'_> {
    fn is_in(&self, pool: usize) -> bool {
        self.pool.map_or(self.takes.pools.is_empty() || self.takes.pools.contains(&pool), |own| {
            own == pool
        })
    }
}

impl Case {
    /// The least cost, if there is any schedule.
    pub fn least_cost(&self) -> Option<i64> {
        let mut best = None;
        self.extend(&mut Vec::new(), 0, &mut best);
        best
    }

    fn extend<'a>(
        &'a self,
        places: &mut Vec<Option<Placed<'a>>>,
        cost: i64,
        best: &mut Option<i64>,
    ) {
        let Some(job) = self.jobs.get(places.len()) else { return *best = Some(cost) };
        let for_move = job.hint.and(job.move_cost.or(self.move_cost)).unwrap_or(0);
        let mut go_on = |place: Option<Placed<'a>>, price: i64| {
            let is_sum = ["wait", "tardiness", "cost"].contains(&self.objective);
            let cost = if is_sum { cost + price } else { cost.max(price) };
            places.push(place);
            if best.is_none_or(|best| cost < best)
                && self.keeps_lags(places)
                && self.last_has_room(places)
            {
                self.extend(places, cost, best);
            }
            places.pop();
        };
        job.skip_cost.into_iter().for_each(|cost| go_on(None, cost + for_move));
        for x in job.x.unwrap_or(self.now)..=job.x.unwrap_or(self.horizon) {
            for (index, at) in self.ways(job, x) {
                let has_rows = !self.cumulative && at.w * at.h > 0;
                let stays = job.hint.is_some_and(|hint| {
                    (hint.x, hint.mode.unwrap_or(index), hint.pool.or(at.pool))
                        == (x, index, at.pool)
                        && (!has_rows || hint.y.unwrap_or(at.y) == at.y)
                });
                let (weight, late) =
                    (job.weight.unwrap_or(0), job.due.map_or(0, |due| (x + at.w - due).max(0)));
                let price = match self.objective {
                    "box" => x + at.w,
                    "wait" | "max-wait" => {
                        weight * (x - job.release) + job.late_weight.unwrap_or(0) * late
                    }
                    _ => weight * late,
                };
                go_on(
                    Some(at),
                    price + at.takes.cost.unwrap_or(0) + if stays { 0 } else { for_move },
                );
            }
        }
    }

    /// Each way to place `job` at `x` that its own limits allow, with the index of its mode.
    fn ways<'a>(&self, job: &'a Job, x: i64) -> Vec<(usize, Placed<'a>)> {
        let mut ways = Vec::new();
        for (index, takes) in job.modes.iter().enumerate() {
            let sizes = [(takes.w, takes.h), (takes.h, takes.w)]
                .into_iter()
                .take(1 + usize::from(job.turns));
            let pools = (0..self.heights.len())
                .filter(|pool| takes.pools.is_empty() || takes.pools.contains(pool));
            for ((w, h), pool) in sizes.flat_map(|size| pools.clone().map(move |pool| (size, pool)))
            {
                let has_rows = !self.cumulative && w * h > 0;
                let is_allowed = |&y: &i64| {
                    !has_rows
                        || (job.y.unwrap_or(y) == y && y % job.align.unwrap_or(1) == 0)
                            && (job.min_y.unwrap_or(0) <= y && y + h <= job.max_y.unwrap_or(9))
                };
                let machines = takes
                    .machines
                    .iter()
                    .copied()
                    .map(Some)
                    .chain(takes.machines.is_empty().then_some(None));
                if x >= job.release && x + w <= job.deadline.unwrap_or(99).min(self.horizon) {
                    for y in
                        (0..=if has_rows { self.heights[pool] - h } else { 0 }).filter(is_allowed)
                    {
                        let at = |machine| Placed {
                            takes,
                            x,
                            y,
                            w,
                            h,
                            machine,
                            pool: Some(pool),
                            yields: job.x.is_some(),
                        };
                        ways.extend(machines.clone().map(|machine| (index, at(machine))));
                    }
                }
            }
        }
        ways
    }

    fn keeps_lags(&self, places: &[Option<Placed>]) -> bool {
        self.lags.iter().all(|lag| match (places.get(lag.from), places.get(lag.to)) {
            (Some(Some(from)), Some(Some(to))) => {
                let kind = lag.kind.unwrap_or("FS").as_bytes();
                let time = |at: &Placed, end: u8| at.x + if end == b'F' { at.w } else { 0 };
                (lag.min..=lag.max.unwrap_or(999))
                    .contains(&(time(to, kind[1]) - time(from, kind[0])))
            }
            (Some(None), Some(Some(_))) => false,
            _ => true,
        })
    }

    fn last_has_room(&self, places: &[Option<Placed>]) -> bool {
        let Some(last) = places[places.len() - 1] else { return true };
        let jobs = || places.iter().flatten().copied();
        let spent = |budget: usize| jobs().map(|job| job.takes.amounts[budget]).sum::<i64>();
        let blocks = self.blocks.iter().map(|it| {
            let (takes, yields) = (&it.takes, it.is_drain);
            Placed {
                takes,
                x: it.x,
                y: it.y,
                w: takes.w,
                h: takes.h,
                machine: None,
                pool: None,
                yields,
            }
        });
        let grown = |side: i64, axis: usize| if side > 0 { side + self.gaps[axis] } else { 0 };
        let holds_at = |time: i64| {
            let running = || {
                jobs()
                    .chain(blocks.clone())
                    .filter(|it| (it.x..it.x + grown(it.w, 0)).contains(&time))
            };
            // Pinned jobs may share the capacity with drains, as long as no other job wants any of it.
            let holds = |demand: &dyn Fn(&Placed) -> i64, capacity: i64| {
                let load = |is_job: bool, yields: bool| {
                    running()
                        .filter(|it| (it.pool.is_some(), it.yields) == (is_job, yields))
                        .map(|it| demand(&it))
                        .sum::<i64>()
                };
                let (pinned, free, blocked) =
                    (load(true, true), load(true, false), load(false, false));
                demand(&last) == 0
                    || pinned + free + blocked + load(false, true) * i64::from(free > 0) <= capacity
            };
            let on_machine = |it: &Placed| match it.pool {
                Some(_) => it.machine.is_some() && it.machine == last.machine,
                None => last.machine.is_some_and(|own| it.takes.machines.contains(&own)),
            };
            let pool = last.pool.unwrap();
            let height = |it: &Placed| if it.is_in(pool) { grown(it.h, 1) } else { 0 };
            let on_row = |it: &Placed, row: i64| (it.y..it.y + height(it)).contains(&row).into();
            self.capacities
                .iter()
                .enumerate()
                .all(|(at, &capacity)| holds(&|it| it.takes.demands[at], capacity))
                && holds(&|it| on_machine(it).into(), 1)
                && match self.cumulative {
                    true => holds(&height, self.heights[pool] + self.gaps[1]),
                    false => {
                        (last.y..last.y + height(&last)).all(|row| holds(&|it| on_row(it, row), 1))
                    }
                }
        };
        self.totals.iter().enumerate().all(|(budget, &total)| spent(budget) <= total)
            && (last.x..last.x + grown(last.w, 0)).all(holds_at)
    }
}
