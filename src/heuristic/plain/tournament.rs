//! Chooses boxes and styles for the beam search by successive halving: many run with a narrow
//! beam, and the ones that come closest run again with a broader one.

use super::axes::Axes;
use super::beam::{Beam, FEW_ITEMS, Progress, max_breadth};
use super::ranking::Ranking;
use crate::base::budget::{Budget, Stopped};
use crate::heuristic::style::Style;
use crate::heuristic::tuning::{HALVING_FACTOR, MAX_FIELD};
use crate::heuristic::{Found, Method, Target};
use crate::instance::{Question, Size};
use crate::presolve::settle_fully;
use fastrand::Rng;

#[derive(Clone, Copy)]
struct Entrant {
    axes: Axes,
    width: i64,
    style: Style,
}

#[derive(Default)]
pub(super) struct Tournament {
    held: u32,
    breadth: usize,
    /// This round's entrants: those to come, and those done with the area that they placed.
    waiting: Vec<Entrant>,
    done: Vec<(f64, Entrant)>,
    running: Option<(Entrant, Beam)>,
    /// Whether the next entrant has just succeeded, and so aims well past the best packing.
    is_bold: bool,
    /// The latest winners, whose boxes are tried again in other styles.
    winners: Vec<Entrant>,
}

impl Method for Tournament {
    fn step(&mut self, target: &Target, rng: &mut Rng, budget: &mut Budget) -> Found {
        let Some((entrant, beam)) = &mut self.running else {
            self.start_next(target, rng, budget)?;
            return Ok(None);
        };
        let mut entrant = *entrant;
        match beam.advance(target, budget)? {
            Progress::Running => return Ok(None),
            Progress::Failed(_) if self.is_bold => {
                self.is_bold = false;
                self.done.push((f64::MAX, entrant));
            }
            Progress::Failed(area) => self.done.push((area, entrant)),
            Progress::Packed(spots) => {
                let packing =
                    settle_fully(target.instance, spots, |ticks| budget.charge(ticks).is_ok());
                entrant.width = entrant.axes.size(packing.size).w;
                self.waiting.push(entrant);
                (self.running, self.is_bold) = (None, true);
                return Ok(Some(packing));
            }
        }
        self.running = None;
        Ok(None)
    }
}

impl Tournament {
    fn start_next(
        &mut self,
        target: &Target,
        rng: &mut Rng,
        budget: &mut Budget,
    ) -> Result<(), Stopped> {
        let count = target.instance.len();
        budget.charge(1000 + 100 * count as u64)?;
        let Some(entrant) = self.waiting.pop() else {
            return self.next_round(target, rng, budget);
        };
        let Some(mut size) = entrant.axes.target(target, entrant.width) else {
            self.is_bold = false;
            return Ok(());
        };
        if self.is_bold {
            let least =
                target.instance.length_across(size.w).max(entrant.axes.size(target.extent.least).h);
            size = Size::new(size.w, size.h - (size.h - least) / 5);
        }
        let ranking = Ranking::new(target, entrant.axes, size, &entrant.style, rng);
        self.running = Some((entrant, Beam::new(target, ranking, self.breadth, rng)));
        Ok(())
    }

    fn next_round(
        &mut self,
        target: &Target,
        rng: &mut Rng,
        budget: &mut Budget,
    ) -> Result<(), Stopped> {
        let broadest = max_breadth(target.instance.len());
        self.done.sort_by(|a, b| b.0.total_cmp(&a.0));
        let field = self.done.len();
        if field > 1 && self.breadth < broadest {
            let best = self.done.drain(..).take(field.div_ceil(HALVING_FACTOR));
            self.waiting.extend(best.map(|done| done.1).rev());
            self.breadth = broadest.min(self.breadth * HALVING_FACTOR);
            return Ok(());
        }
        self.winners.extend(self.done.drain(..).next().map(|done| done.1));
        if self.winners.len() > 4 {
            self.winners.remove(0);
        }
        // Each tournament is larger than the last, until the final round is as broad as can be. With no
        // box to choose, one broad beam does more than a field of narrow ones. A strip of few items
        // keeps changing its aim, so there each breadth runs twice.
        let has_choice = target.objective.question == Question::LeastArea;
        let is_strip = !has_choice && target.objective.question != Question::Fit;
        let repeats = 1 + u32::from(has_choice || is_strip && target.instance.len() <= FEW_ITEMS);
        let last_breadth = HALVING_FACTOR.saturating_pow(self.held / repeats).min(broadest);
        let field = if has_choice {
            last_breadth.min(MAX_FIELD / HALVING_FACTOR.pow(rng.u32(..3)))
        } else {
            1
        };
        (self.held, self.breadth) = (self.held.saturating_add(1), last_breadth.div_ceil(field));
        for _ in 0..8 * field {
            budget.charge(1000)?;
            let entrant = self.draw(target, rng);
            if entrant.axes.target(target, entrant.width).is_some() {
                self.waiting.push(entrant);
            }
            if self.waiting.len() == field {
                break;
            }
        }
        Ok(())
    }

    fn draw(&self, target: &Target, rng: &mut Rng) -> Entrant {
        let (mut axes, style) = (Axes { transposed: rng.bool() }, Style::usual(rng));
        let is_fit = target.objective.question == Question::Fit;
        if is_fit && target.instance.len() <= FEW_ITEMS && rng.bool() {
            axes = with_narrower_floor(target);
        }
        match rng.choice(&self.winners).filter(|_| rng.u8(..4) == 0) {
            Some(winner) => Entrant { style, ..*winner },
            None => Entrant { axes, width: axes.draw_width(target, rng), style },
        }
    }
}

/// The axes on which fewer items lie side by side in a given box. A beam then has fewer columns to finish
/// at the top: on random boxes, a floor a quarter narrower was worth twice the breadth.
fn with_narrower_floor(target: &Target) -> Axes {
    let (mut widths, mut heights) = (0.0, 0.0);
    for item in &target.instance.items {
        let [a, b] = [item.size, item.placed_size(item.rotatable)];
        widths += a.w as f64 + b.w as f64;
        heights += a.h as f64 + b.h as f64;
    }
    let Size { w, h } = target.extent.most;
    Axes { transposed: h as f64 / heights < w as f64 / widths }
}
