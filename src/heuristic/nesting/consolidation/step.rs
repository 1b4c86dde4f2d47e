//! One step of consolidation: it ruins a few nests, recreates them with the pool, and keeps or undoes that.

use super::Consolidation;
use crate::base::budget::{Budget, Stopped};
use crate::base::sort::sort_key;
use crate::heuristic::nesting::nest::{Choice, Nest, float};
use crate::heuristic::tuning::{LOOKED_AT, RUINED, SHEETS_TOLERANCE};
use crate::heuristic::{log_uniform, uniform};
use crate::instance::Cost;
use fastrand::Rng;

impl Consolidation {
    /// [Counts](Self::count) the sheet of each nest that this step has changed, unless that is empty.
    fn count_changed(&mut self, is_taken: bool) {
        for place in 0..self.changed.len() {
            let nest = &self.nests[self.changed[place]];
            if !nest.pieces.is_empty() {
                self.count(nest.blank.sheet, is_taken);
            }
        }
    }

    /// A random nest. Among many, it favours the emptier.
    pub(super) fn pick(&self, rng: &mut Rng) -> usize {
        let count = self.nests.len();
        if count <= LOOKED_AT || rng.bool() {
            rng.usize(..count)
        } else {
            log_uniform(rng, 1.0, count as f64) as usize - 1
        }
    }

    /// Remembers a nest as it is, if this step has yet to change it. Returns whether that was so.
    fn save(&mut self, index: usize) -> bool {
        let is_new = !self.changed.contains(&index);
        if is_new {
            self.before.resize_with(self.before.len().max(self.changed.len() + 1), Nest::default);
            self.before[self.changed.len()].load(&self.nests[index]);
            self.changed.push(index);
        }
        is_new
    }

    /// Takes pieces out of a few nests. Now and then a part of the pool forces its way into the first.
    fn ruin(&mut self, waiting: &mut Vec<usize>, rng: &mut Rng, ticks: &mut u64) {
        for round in 0..rng.usize(1..=RUINED).min(self.nests.len()) {
            let index = self.pick(rng);
            if !self.save(index) {
                continue;
            }
            let (sheets, nest) = (&*self.sheets, &mut self.nests[index]);
            let chosen = (round == 0 && rng.u8(..6) == 0).then(|| rng.usize(..waiting.len()));
            let place = chosen
                .and_then(|at| nest.intrusion(sheets, &sheets.parts.kinds[waiting[at]].item, rng));
            let intruder = place.and(chosen).map(|at| waiting.swap_remove(at));
            let is_whole = rng.usize(..3 * nest.pieces.len().max(4)) < 4;
            let window =
                place.unwrap_or_else(|| if is_whole { nest.whole() } else { nest.window(rng) });
            nest.ruin(sheets, window, intruder, waiting, rng, ticks);
            if nest.pieces.is_empty() {
                let sheet = nest.blank.sheet;
                self.count(sheet, false);
            }
        }
    }

    /// A random sheet in stock that holds a part of this kind, and costs at most `allowance`.
    pub(super) fn affordable(
        &self,
        kind: usize,
        allowance: Cost,
        rng: &mut Rng,
        ticks: &mut u64,
    ) -> Option<usize> {
        let (parts, first) = (&self.sheets.parts, rng.usize(..self.stock.len()));
        (first..self.stock.len()).chain(0..first).find(|&sheet| {
            *ticks += 3;
            parts.stock[sheet].cost <= allowance
                && self.stock[sheet] > 0
                && self.sheets.holds(sheet, kind)
        })
    }

    /// Puts a part in its best place on the nests `among`, or else on a new sheet.
    fn place(
        &mut self,
        kind: usize,
        among: &mut Vec<usize>,
        choice: Choice,
        rng: &mut Rng,
        ticks: &mut u64,
    ) -> Option<()> {
        let item = self.sheets.parts.kinds[kind].item;
        let offers = among.iter().filter_map(|&index| {
            let nest = Some(&self.nests[index]).filter(|nest| !nest.pieces.is_empty())?;
            Some((nest.offer(&item, choice, rng, ticks)?, index))
        });
        let (offer, index) =
            offers.min_by(|a, b| a.0.score.total_cmp(&b.0.score)).or_else(|| {
                let blank = self.blanks[self.affordable(kind, self.allowance, rng, ticks)?];
                let nest = Nest::new(&self.sheets, blank);
                let (offer, index) = (nest.offer(&item, choice, rng, ticks)?, self.nests.len());
                self.count(nest.blank.sheet, true);
                self.nests.push(nest);
                among.push(index);
                Some((offer, index))
            })?;
        self.save(index);
        self.nests[index].put(&self.sheets, kind, offer, ticks);
        Some(())
    }

    /// Places the heaviest, the widest or the tallest first, roughly. It returns those that find no
    /// place, unless their weight passes `most` or the solve stops.
    fn recreate(
        &mut self,
        waiting: Vec<usize>,
        most: f64,
        rng: &mut Rng,
        budget: &mut Budget,
    ) -> Option<Vec<usize>> {
        let (way, noise) = (rng.u8(..4), log_uniform(rng, 0.1, 3.0));
        let key = |kind: usize| {
            let (size, urgency) =
                (self.sheets.parts.kinds[kind].item.size, self.weights[kind] / self.areas[kind]);
            let bulk = [size.w as f64, size.h as f64]
                .get(usize::from(way))
                .map_or(self.areas[kind], |&side| side);
            (sort_key(-bulk * urgency * (1.0 + noise * uniform(rng))), kind)
        };
        let mut order: Vec<_> = waiting.into_iter().map(key).collect();
        order.sort_unstable();
        let mut ticks = 200 + 40 * order.len() as u64;
        let mut among = Vec::from_iter(0..self.nests.len().min(LOOKED_AT));
        if self.nests.len() > LOOKED_AT {
            among.iter_mut().for_each(|index| *index = self.pick(rng));
            among.extend(&self.changed);
        }
        let choice = [Choice::Snug, Choice::Small, Choice::Full][rng.usize(..3)];
        let (mut pool, mut weight) = (Vec::new(), 0.0);
        for (_, kind) in order {
            if pool.last() == Some(&kind)
                || self.place(kind, &mut among, choice, rng, &mut ticks).is_none()
            {
                pool.push(kind);
                weight += self.weights[kind];
            }
            if budget.charge(std::mem::take(&mut ticks)).is_err() || weight > most {
                return None;
            }
        }
        Some(pool)
    }

    /// One ruin and recreate. Returns whether it was kept.
    pub(super) fn try_step(
        &mut self,
        gathering: f64,
        rng: &mut Rng,
        budget: &mut Budget,
    ) -> Result<bool, Stopped> {
        let sum = |pool: &[usize], of: &[f64]| pool.iter().map(|&kind| of[kind]).sum::<f64>();
        let tolerance = SHEETS_TOLERANCE * self.mean_area * uniform(rng) * uniform(rng);
        let most = sum(&self.pool, &self.weights) + tolerance;
        let (mut waiting, mut ticks) = (self.pool.clone(), 0);
        self.ruin(&mut waiting, rng, &mut ticks);
        let pool = self.recreate(waiting, most + gathering * self.mean_area, rng, budget);
        let pool = pool.filter(|pool| {
            // This is the change in the sum of the squares of the sheets' free areas.
            let square = |nest: &Nest| (float(nest.area()) / self.unit).powi(2);
            let nests = self.changed.iter().zip(&self.before);
            let gain =
                nests.map(|(&index, old)| square(&self.nests[index]) - square(old)).sum::<f64>()
                    + 2.0 * (sum(pool, &self.areas) - sum(&self.pool, &self.areas));
            pool.is_empty() || sum(pool, &self.weights) - gathering * gain <= most
        });
        let is_kept = pool.map(|pool| self.pool = pool).is_some();
        self.end_step(is_kept);
        budget.charge(ticks).map(|()| is_kept)
    }

    /// Takes the step back unless it is kept, and drops the nests that are empty.
    fn end_step(&mut self, is_kept: bool) {
        if !is_kept {
            self.count_changed(false);
            for (&index, old) in self.changed.iter().zip(&mut self.before) {
                std::mem::swap(&mut self.nests[index], old);
            }
            self.count_changed(true);
        }
        self.changed.sort_unstable();
        while let Some(index) = self.changed.pop() {
            if self.nests[index].pieces.is_empty() {
                self.nests.swap_remove(index);
            }
        }
    }
}
