//! Runs beam searches. Where one gets stuck, the next starts some way before, with a broader beam.

use super::beam::{Beam, Start};
use super::draw_height;
use super::job_table::JobTable;
use crate::base::budget::{Budget, Stopped};

use crate::heuristic::{Found, Method, Target, log_uniform};
use crate::instance::{Packing, Size, Spot};
use fastrand::Rng;

#[derive(Default)]
pub(super) struct Rewind {
    height: i64,
    /// The partial schedule to go on from, and the area of it that counts as progress.
    furthest: Vec<Start>,
    progress: i128,
    /// The beam under way, and how much of `furthest` it keeps.
    running: Option<(Beam, usize)>,
    /// Beams since the last progress, and in all.
    stalled: u64,
    beams: u64,
    /// Whether the first beam, in the style for a queue, has reached the end.
    is_queue: bool,
}

impl Method for Rewind {
    fn step(&mut self, target: &Target, rng: &mut Rng, budget: &mut Budget) -> Found {
        let Some((beam, kept)) = &mut self.running else {
            self.running = Some(self.start(target, rng, budget)?);
            return Ok(None);
        };
        let Some(rest) = beam.advance(target, budget)? else { return Ok(None) };
        let starts = [&self.furthest[..*kept], &rest].concat();
        self.running = None;
        budget.charge(10 * starts.len() as u64)?;
        let area = starts.iter().map(|start| target.instance.items[start.0 as usize].size.area());
        let area = area.sum();
        self.stalled = if area > self.progress { self.stalled / 2 } else { self.stalled + 1 };
        if area >= self.progress {
            (self.furthest, self.progress) = (starts, area);
        }
        if area < target.instance.area {
            return Ok(None);
        }
        (self.progress, self.is_queue) = (0, self.is_queue || self.beams == 1);
        let mut spots = vec![Spot::default(); target.instance.len()];
        self.furthest.iter().for_each(|&(i, spot)| spots[i as usize] = spot);
        Ok(Some(Packing::new(target.instance, spots)))
    }
}

impl Rewind {
    fn start(
        &mut self,
        target: &Target,
        rng: &mut Rng,
        budget: &mut Budget,
    ) -> Result<(Beam, usize), Stopped> {
        budget.charge(1000)?;
        self.beams += 1;
        let is_hopeless = target.widest(self.height, target.limit) < target.critical_path;
        let (height, is_only) = draw_height(target, rng);
        let most_stalled = if is_only { 200 + self.beams / 2 } else { 4 + self.beams.isqrt() };
        if self.height == 0 || is_hopeless || self.stalled > most_stalled {
            (self.height, self.progress, self.stalled) = (height, 0, 0);
            self.furthest.clear();
        }
        let size = Size::new(target.widest(self.height, target.limit), self.height);
        // On a queue, a beam starts over now and then, each time a broader one.
        let round = self.beams.ilog(32);
        let is_fresh = self.beams == 32u64.pow(round) && (round == 0 || self.is_queue);
        let is_for_queue = is_fresh || rng.u8(..5) < if self.is_queue { 4 } else { 1 };
        let table = JobTable::new(target, size, is_for_queue, rng, budget)?;

        let is_in_time = |&&(i, spot): &&Start| {
            let w = target.instance.items[i as usize].placed_size(spot.turned).w;
            spot.x + w <= table.jobs[i as usize].latest_end
        };
        let usable = self.furthest.iter().take_while(is_in_time).count();
        let effort = 4.0 + self.stalled as f64;
        let kept = usable.saturating_sub(log_uniform(rng, 8.0, 5.0 * effort) as usize);
        let breadth = log_uniform(rng, effort / 2.0, 4.0 * effort) as usize;
        let (kept, breadth) = if is_fresh { (0, 4 << (2 * round)) } else { (kept, breadth) };
        // That keeps a beam within about 20 MB.
        let breadth = breadth.min(600_000 / target.instance.len()).min(15_000);
        budget.charge(100 * kept as u64)?;
        Ok((Beam::new(target, table, &self.furthest[..kept], breadth), kept))
    }
}
