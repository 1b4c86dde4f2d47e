//! Takes the items along one side of the best packing, and packs them again in less room.

use super::axes::Axes;
use super::beam::{Beam, MAX_ITEMS, Progress, max_breadth};
use crate::base::budget::{Budget, Stopped};
use crate::base::sort::sort;
use crate::presolve::settle_fully;

use crate::heuristic::skyline::Skyline;
use crate::heuristic::style::Style;
use crate::heuristic::{Found, Method, Target, log_uniform};
use crate::instance::{Packing, Question, Spot};
use fastrand::Rng;

#[derive(Default)]
pub(super) struct Repack {
    running: Option<Attempt>,
    /// The ticks spent so far. An attempt may take a share of them.
    spent: u64,
    /// The style of the last success.
    proven: Option<Style>,
}

struct Attempt {
    beam: Beam,
    style: Style,
    /// The packing that it started from. The beam gives new spots to some of its items.
    spots: Vec<Spot>,
}

impl Method for Repack {
    fn step(&mut self, target: &Target, rng: &mut Rng, budget: &mut Budget) -> Found {
        let before = budget.spent();
        let found = self.advance(target, rng, budget);
        self.spent += budget.spent() - before;
        found
    }
}

impl Repack {
    fn advance(&mut self, target: &Target, rng: &mut Rng, budget: &mut Budget) -> Found {
        let Some(attempt) = &mut self.running else {
            self.running = self.start(target, rng, budget)?;
            return Ok(None);
        };
        let progress = attempt.beam.advance(target, budget)?;
        let ended = self.running.take_if(|_| !matches!(progress, Progress::Running));
        let (Some(Attempt { mut spots, style, .. }), Progress::Packed(placed)) = (ended, progress)
        else {
            return Ok(None);
        };
        self.proven = Some(style);
        placed.into_iter().for_each(|(item, spot)| spots[item as usize] = spot);
        if spots.len() > MAX_ITEMS {
            budget.charge(5 * spots.len() as u64)?;
            return Ok(Some(Packing::new(target.instance, spots)));
        }
        Ok(Some(settle_fully(target.instance, spots, |ticks| budget.charge(ticks).is_ok())))
    }

    fn start(
        &self,
        target: &Target,
        rng: &mut Rng,
        budget: &mut Budget,
    ) -> Result<Option<Attempt>, Stopped> {
        budget.charge(1000)?;
        let Some(best) = target.best else { return Ok(None) };
        let transposed = match target.objective.question {
            // The shorter side has fewer items along it, so it is tried more often.
            Question::LeastArea => (best.size.w > best.size.h) != (rng.u8(..5) == 0),
            question => question == Question::LeastWidth,
        };
        let axes = Axes { transposed };
        let (old, upside_down) = (axes.size(best.size), rng.bool());
        let Some(mut size) = axes.target(target, old.w).filter(|size| size.w >= old.w) else {
            return Ok(None);
        };
        let least = target.instance.length_across(size.w).max(axes.size(target.extent.least).h);
        size.h -= ((size.h - least) as f64 * log_uniform(rng, 0.001, 0.5)) as i64;

        let placed = |i: u32, spot: Spot| {
            axes.size(target.instance.items[i as usize].placed_size(spot.turned))
        };
        let (mut spots, mut tops) = (Vec::new(), Vec::new());
        for (&spot, i) in best.spots.iter().zip(0..) {
            budget.charge(15)?;
            let (mut spot, h) = (axes.spot(spot), placed(i, spot).h);
            if upside_down {
                spot.y = old.h - spot.y - h;
            }
            spots.push(axes.spot(spot));
            tops.push((-spot.y - h, i));
        }
        sort(&mut tops, budget)?;
        let too_high = tops.partition_point(|top| -top.0 > size.h);
        let count = (too_high + log_uniform(rng, 6.0, 200.0) as usize).min(tops.len());
        if count > MAX_ITEMS {
            return Ok(None);
        }
        let items: Vec<_> = tops[..count].iter().map(|top| top.1).collect();

        // From the bottom up, so that each item is the highest where it lies.
        let mut floor = Skyline::flat(size);
        for &(top, i) in tops[count..].iter().take(10 * MAX_ITEMS).rev() {
            budget.charge(60 + floor.0.len() as u64 / 2)?;
            let spot = axes.spot(spots[i as usize]);
            floor.cover(spot.x, spot.x + placed(i, spot).w, -top);
        }
        if let Some(&(top, _)) = tops.get(count + 10 * MAX_ITEMS) {
            floor.flood(-top);
        }
        floor.tidy();
        if floor.0.len() > MAX_ITEMS {
            return Ok(None);
        }

        let affordable = (self.spent / (50 * (count * count) as u64)).max(2);
        let breadth = log_uniform(rng, 1.0, affordable as f64) as usize;
        let new = if rng.bool() { Style::usual(rng) } else { Style::random(rng) };
        let style =
            self.proven.filter(|_| rng.bool()).map_or(new, |proven| proven.varied(new, rng));
        let breadth = breadth.clamp(1, max_breadth(count));
        let beam = Beam::new(target, &items, (axes, floor), (style, breadth), rng);
        Ok(Some(Attempt { beam, style, spots }))
    }
}
