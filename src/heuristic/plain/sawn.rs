//! Packings that a saw can cut. The box is a stretch of one large sheet, so the methods for sheets serve it.

use super::axes::Axes;
use super::first::widths;
use crate::base::budget::{Budget, Stopped};
use crate::heuristic::nesting::{Blank, Sheets, Squeeze};
use crate::heuristic::tuning::{BOTTOM_LEFT_TICKS, FIRST_SLACK};
use crate::heuristic::{Found, Method, Target};
use crate::instance::{Kind, Packing, Parts, Placed, Question, Size, Spot, Stock};
use crate::model::Direction::{Horizontal, Vertical};
use fastrand::Rng;
use std::sync::Arc;

/// The items as parts, with a sheet that holds every useful box. It has room for strips that blocks spoil.
fn sheets(target: &Target, budget: &mut Budget) -> Result<Sheets, Stopped> {
    let Size { w, h } = target.extent.most;
    let size = target.objective.max.meet(Size::new(w.saturating_mul(2), h.saturating_mul(2)));
    let stock = vec![Stock { size, count: 1, cost: 0, area: 0 }];
    Sheets::new(Parts::on_sheets(target.instance.clone().into(), stock, budget)?.into(), budget)
}

fn packing(parts: &Parts, placed: &[Placed]) -> Packing {
    let mut copies: Vec<_> = parts.kinds.iter().map(Kind::items).collect();
    let mut spots = vec![Spot::default(); placed.len()];
    for &Placed { kind, spot } in placed {
        let item = copies[kind].next().expect("a layout places each copy once");
        spots[item] = parts.retold(kind, item, spot);
    }
    Packing::new(&parts.instance, spots)
}

fn placed(parts: &Parts, packing: &Packing) -> Vec<Placed> {
    let copies =
        (0..).zip(&parts.kinds).flat_map(|(kind, own)| own.items().map(move |i| (kind, i)));
    copies.map(|(kind, i)| Placed { kind, spot: parts.retold(kind, i, packing.spots[i]) }).collect()
}

/// Greedy passes at one width, in ever longer boxes until one holds all the items.
fn fill(sheets: &Sheets, target: &Target, axes: Axes, width: i64, budget: &mut Budget) -> Found {
    let (parts, whole) = (&sheets.parts, sheets.blank(0));
    let least = target.instance.length_across(width).max(axes.size(target.extent.least).h);
    let (most, mut slack) = (axes.size(whole.size).h, 1 + least / FIRST_SLACK);
    loop {
        let size = Size::new(width, least.saturating_add(slack).min(most));
        let blank = Blank { size: axes.size(size), ..whole };
        let layout = sheets.fill_blank(blank, parts.counts(), budget)?;
        if layout.placed.len() == parts.count {
            return Ok(Some(packing(parts, &layout.placed)));
        }
        if size.h == most {
            return Ok(None);
        }
        slack = slack.saturating_mul(4);
    }
}

/// The best greedy packing at the most promising widths.
pub(in crate::heuristic) fn first(target: &Target, budget: &mut Budget) -> Found {
    let sheets = sheets(target, budget)?;
    let (start, mut target, mut best) = (budget.spent(), *target, None);
    for (axes, width) in widths(&target) {
        if best.is_some() && budget.spent() - start > BOTTOM_LEFT_TICKS.0 {
            break;
        }
        let packing = fill(&sheets, &target, axes, width, budget)?;
        if let Some(packing) = packing.filter(|it| target.is_improved_by(it)) {
            target.limit = target.cost(&packing) - 1;
            best = Some(packing);
        }
    }
    Ok(best)
}

/// Squeezes the best packing, or a greedy one of a random width.
#[derive(Default)]
pub(super) struct Squeezing(Option<(Arc<Sheets>, Squeeze)>);

impl Method for Squeezing {
    fn step(&mut self, target: &Target, rng: &mut Rng, budget: &mut Budget) -> Found {
        let Some((sheets, squeeze)) = &mut self.0 else {
            let sheets = Arc::new(sheets(target, budget)?);
            self.0 = Some((sheets.clone(), Squeeze::new(sheets)));
            return Ok(None);
        };
        let parts = &sheets.parts;
        if !squeeze.is_over() {
            return Ok(squeeze.step(rng, budget)?.map(|layout| packing(parts, &layout.placed)));
        }
        budget.charge(2_000 + 10 * parts.count as u64)?;
        let question = target.objective.question;
        let is_free = matches!(question, Question::LeastArea | Question::Fit);
        let axes = Axes { transposed: question == Question::LeastWidth || (is_free && rng.bool()) };
        let best = target.best.filter(|_| rng.bool());
        let width = match best {
            _ if question != Question::LeastArea => axes.size(target.extent.most).w,
            Some(best) => axes.size(best.size).w,
            None => axes.draw_width(target, rng),
        };
        // A fresh descent starts where it is easy, since a near miss leads nowhere.
        let (start, size) = if best.is_some() || question == Question::Fit {
            (best.cloned(), axes.target(target, width))
        } else {
            let greedy = fill(sheets, target, axes, width, budget)?;
            let size = greedy.as_ref().map(|it| Size::new(width, axes.size(it.size).h));
            (greedy, size.or_else(|| axes.target(target, width)))
        };
        let Some(size) = size else { return Ok(None) };
        let blank = Blank { size: axes.size(size), ..sheets.blank(0) };
        let end = if axes.transposed { Vertical } else { Horizontal };
        let start = start.map_or_else(Vec::new, |packing| placed(parts, &packing));
        squeeze.begin((blank, end), parts.counts(), &start, rng, budget).map(|()| None)
    }
}
