//! Gets given parts onto an ever shorter stretch of one sheet, by ruin and recreate.

use super::consolidation::Consolidation;
use super::slicing::view;
use super::{Blank, MAX_PIECES, Sheets};
use crate::base::budget::{Budget, Stopped};
use crate::heuristic::tuning::{SQUEEZE_PATIENCE, SQUEEZE_STRIDE};
use crate::heuristic::{log_uniform, uniform};
use crate::instance::{Layout, Placed, Size};
use crate::model::Direction;
use fastrand::Rng;
use std::sync::Arc;

pub(in crate::heuristic) struct Squeeze {
    sheets: Arc<Sheets>,
    method: Consolidation,
    /// The present aim. A cut of this direction ends it, and moves in after each success.
    blank: Blank,
    end: Direction,
    counts: Vec<usize>,
    /// The layout that the aim began with, if that had all the parts.
    ready: Option<Layout>,
    /// The steps in all, those that each aim of this descent gets, and those left for the present one.
    steps: usize,
    patience: usize,
    left: usize,
}

impl Squeeze {
    pub fn new(sheets: Arc<Sheets>) -> Self {
        let (blank, counts, ready, steps, patience, left) = Default::default();
        let (method, end) = (Consolidation::new(sheets.clone()), Direction::Horizontal);
        Self { sheets, method, blank, end, counts, ready, steps, patience, left }
    }

    /// Whether the descent has stalled, or there has been none.
    pub fn is_over(&self) -> bool {
        self.left == 0 && self.ready.is_none()
    }

    /// Begins a descent for `counts` of each kind. `start` may have a layout of them that is too large.
    pub fn begin(
        &mut self,
        (blank, end): (Blank, Direction),
        counts: Vec<usize>,
        start: &[Placed],
        rng: &mut Rng,
        budget: &mut Budget,
    ) -> Result<(), Stopped> {
        let (least, share) = SQUEEZE_PATIENCE;
        self.patience = log_uniform(rng, least, share * self.steps as f64) as usize;
        (self.blank, self.end, self.counts) = (blank, end, counts);
        self.aim(start, budget)
    }

    /// Goes on from what the blank holds of `start`, or from a greedy pass if that places more.
    fn aim(&mut self, start: &[Placed], budget: &mut Budget) -> Result<(), Stopped> {
        let (sheets, Blank { sheet, size, saw }) = (&*self.sheets, self.blank);
        (self.left, self.ready) = (0, None);
        budget.charge(200 + 5 * self.counts.len() as u64 + 100 * start.len() as u64)?;
        let mut kinds = sheets.parts.kinds.iter().zip(&self.counts);
        if self.area() > size.area()
            || kinds.any(|(it, &count)| count > 0 && !it.item.fits_in(size))
        {
            return Ok(());
        }
        let is_inside = |part: &&Placed| {
            let at = sheets.covered(part);
            at.right <= size.w && at.top <= size.h
        };
        let kept = Layout::once(sheet, start.iter().filter(is_inside).copied());
        let greedy = sheets.fill_blank(self.blank, self.counts.clone(), budget)?;
        let placed = kept.placed.iter().map(|part| (part.spot, sheets.covered(part).size()));
        let count: usize = self.counts.iter().sum();
        let keeps = count <= MAX_PIECES
            && kept.area(&sheets.parts) > greedy.area(&sheets.parts)
            && saw.is_none_or(|saw| saw.allows(placed));
        let layout = if keeps { kept } else { greedy };
        if layout.placed.len() == count {
            self.ready = Some(layout);
        } else if count <= MAX_PIECES {
            self.method.confine(self.blank, &layout.placed, self.counts.clone(), budget)?;
            self.left = self.patience;
        }
        Ok(())
    }

    fn area(&self) -> i128 {
        let kinds = self.sheets.parts.kinds.iter().zip(&self.counts);
        kinds.map(|(kind, &count)| kind.item.size.area() * count as i128).sum()
    }

    /// One step of a descent that is not over. It returns each layout that has all the parts.
    pub fn step(&mut self, rng: &mut Rng, budget: &mut Budget) -> Result<Option<Layout>, Stopped> {
        if self.ready.is_none() {
            (self.steps, self.left) = (self.steps + 1, self.left - 1);
            self.ready = self.method.step_confined(rng, budget)?;
        }
        let Some(layout) = self.ready.take() else { return Ok(None) };
        let ends = layout.placed.iter().map(|part| self.sheets.covered(part));
        let length =
            ends.map(|at| view(Size::new(at.right, at.top), self.end).w).max().unwrap_or(0);
        let breadth = view(self.blank.size, self.end).h;
        let slack = length - (self.area() / i128::from(breadth)) as i64;
        let stride = 1 + (SQUEEZE_STRIDE * uniform(rng) * slack as f64) as i64;
        self.blank.size = view(Size::new(length - stride, breadth), self.end);
        // The layout is kept even if the solve has stopped.
        let _ = self.aim(&layout.placed, budget);
        Ok(Some(layout))
    }
}
