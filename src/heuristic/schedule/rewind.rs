//! Runs sweeps. Where one gets stuck, the next starts some way before, with a broader beam.

use super::draw_height;
use super::outlook::Outlook;
use super::plan::Windows;
use super::sweep::{Start, Sweep};
use crate::budget::{Budget, Stopped};
use crate::heuristic::layers::max_breadth;
use crate::heuristic::{Found, Method, Task, log_uniform};
use crate::instance::{Packing, Size, Spot};
use fastrand::Rng;

#[derive(Default)]
pub(super) struct Rewind {
    windows: Option<Windows>,
    height: i64,
    /// The partial schedule to go on from, and the area of it that counts as progress.
    furthest: Vec<Start>,
    progress: i128,
    /// The sweep under way, and how much of `furthest` it keeps.
    running: Option<(Sweep, usize)>,
    /// Sweeps since the last progress, and in all.
    stalled: u64,
    sweeps: u64,
}

impl Method for Rewind {
    fn step(&mut self, task: &Task, rng: &mut Rng, budget: &mut Budget) -> Found {
        let Some((sweep, kept)) = &mut self.running else {
            self.running = self.start(task, rng, budget)?;
            return Ok(None);
        };
        let Some(rest) = sweep.advance(task, budget)? else { return Ok(None) };
        let starts = [&self.furthest[..*kept], &rest].concat();
        self.running = None;
        budget.charge(10 * starts.len() as u64)?;
        let area = starts.iter().map(|start| task.instance.items[start.0 as usize].size.area());
        let area = area.sum();
        self.stalled = if area > self.progress { self.stalled / 2 } else { self.stalled + 1 };
        if area >= self.progress {
            (self.furthest, self.progress) = (starts, area);
        }
        if area < task.instance.area {
            return Ok(None);
        }
        self.progress = 0;
        let mut spots = vec![Spot::default(); task.instance.len()];
        self.furthest.iter().for_each(|&(i, spot)| spots[i as usize] = spot);
        Ok(Some(Packing::new(task.instance, spots)))
    }
}

impl Rewind {
    fn start(
        &mut self,
        task: &Task,
        rng: &mut Rng,
        budget: &mut Budget,
    ) -> Result<Option<(Sweep, usize)>, Stopped> {
        budget.charge(1000)?;
        let Some(windows) = &self.windows else {
            self.windows = Some(Windows::new(task.instance, budget)?);
            return Ok(None);
        };
        self.sweeps += 1;
        let is_hopeless = task.widest(self.height, task.limit) < windows.critical_path;
        let (height, is_only) = draw_height(task, windows, rng);
        let patience = if is_only { 200 + self.sweeps / 2 } else { 4 + self.sweeps.isqrt() };
        if self.height == 0 || is_hopeless || self.stalled > patience {
            (self.height, self.progress, self.stalled) = (height, 0, 0);
            self.furthest.clear();
        }
        let size = Size::new(task.widest(self.height, task.limit), self.height);
        let outlook = Outlook::new(task, windows, size, rng, budget)?;

        let is_in_time = |&&(i, spot): &&Start| {
            let w = task.instance.items[i as usize].placed_size(spot.turned).w;
            spot.x + w <= outlook.jobs[i as usize].latest_end
        };
        let usable = self.furthest.iter().take_while(is_in_time).count();
        let effort = 4.0 + self.stalled as f64;
        let kept = usable.saturating_sub(log_uniform(rng, 8.0, 5.0 * effort) as usize);
        let breadth = log_uniform(rng, effort / 2.0, 4.0 * effort) as usize;
        let breadth = breadth.min(max_breadth(task.instance.len()));
        budget.charge(100 * kept as u64)?;
        Ok(Some((Sweep::new(task, outlook, &self.furthest[..kept], breadth), kept)))
    }
}
