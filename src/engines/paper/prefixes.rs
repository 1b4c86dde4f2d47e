//! Learning which items a refutation rests on (sections 5.3.3 and 5.5.2).
//!
//! At high precision the search packs a prefix of the order, and takes in more items only when that
//! is done. Items that it never reaches add nothing to the subset sums for x, and nothing to those
//! for the next box.

use super::columns::Columns;
use super::order::{as_searched, order};
use super::runs::Runs;
use super::setup::{Setup, is_high_precision};
use super::widen::{WIDEN, widen};
use super::x_search::XSearch;
use crate::base::budget::{Budget, Stopped};
use crate::instance::features::ROTATION;
use crate::instance::{Core, Instance, Packing, Size, Spot};
use crate::rules::{Rule, Rules};
use crate::search::{Coverage, Part, Search, Step, ValleySearch, x_then_y};
use std::sync::Arc;

/// If some of the items do not fit, nor do all of them.
pub(super) const PREFIXES: Rule = Rule::new("paper-prefixes", &[ROTATION]);

/// The box as the search sees it, and the way back to the caller's terms.
struct View {
    instance: Arc<Instance>,
    rules: Rules,
    order: Vec<usize>,
    swap_axes: bool,
    size: Size,
    high_precision: bool,
}

impl View {
    /// The search for the first `count` items.
    fn search(&self, count: usize) -> Box<dyn Search> {
        let front = self.order[..count].iter();
        let items = front.map(|&index| as_searched(&self.instance.items[index], self.swap_axes));
        let front = Instance::plain(items.collect());
        let setup = Setup::new(&front.items, self.size, self.high_precision, &self.rules);
        let front = Arc::new(front);
        let mut y = ValleySearch::new(front.clone(), self.size);
        if self.rules.on(WIDEN) {
            y.widen = widen;
        }
        if self.size.fits_in(Columns::MAX) {
            x_then_y(XSearch::<Columns>::new(setup), y, Coverage::Whole, front)
        } else {
            x_then_y(XSearch::<Runs>::new(setup), y, Coverage::Whole, front)
        }
    }

    fn restore(&self, packing: &Packing) -> Packing {
        let mut spots = vec![Spot::default(); self.order.len()];
        for (&index, spot) in self.order.iter().zip(&packing.spots) {
            let item = &self.instance.items[index];
            let size = as_searched(item, self.swap_axes).placed_size(spot.turned);
            let (x, y, width) =
                if self.swap_axes { (spot.y, spot.x, size.h) } else { (spot.x, spot.y, size.w) };
            spots[index] = Spot { x, y, turned: width != item.size.w };
        }
        Packing::new(&self.instance, spots)
    }
}

pub(super) struct Prefixes {
    view: Arc<View>,
    /// How many items the current prefix holds.
    count: usize,
    search: Box<dyn Search>,
}

impl Prefixes {
    pub fn new(instance: Arc<Instance>, size: Size, rules: Rules) -> Self {
        // As in the paper, x runs along the shorter side.
        let swap_axes = size.w > size.h;
        let size = if swap_axes { size.transposed() } else { size };
        let high_precision = is_high_precision(instance.len(), size);
        let count = if high_precision && rules.on(PREFIXES) { 1 } else { instance.len() };
        let order = order(&instance, swap_axes);
        let view = View { instance, rules, order, swap_axes, size, high_precision };
        Self { search: view.search(count), view: Arc::new(view), count }
    }

    /// A part of the current prefix, with its length as the first step of its paths.
    fn with_prefix(&self, part: Part) -> Part {
        let [start, end] =
            [part.start, part.end].map(|path| [vec![self.count as u64], path].concat());
        Part { start, end }
    }

    fn is_last(&self) -> bool {
        self.count == self.view.order.len()
    }
}

impl Search for Prefixes {
    fn run(&mut self, budget: &mut Budget) -> Step {
        loop {
            match self.search.run(budget) {
                Step::Found(packing) if self.is_last() => {
                    return Step::Found(self.view.restore(&packing));
                }
                Step::Found(_) => {
                    self.count = (self.count + 1 + self.count / 16).min(self.view.order.len());
                    self.search = self.view.search(self.count);
                    if !budget.spend(1000 * self.count as u64) {
                        return Step::Paused;
                    }
                }
                step => return step,
            }
        }
    }

    /// Only the last prefix splits: a part of an earlier one would not know when to go on.
    fn split(&mut self) -> Option<Box<dyn Search>> {
        let search = self.is_last().then(|| self.search.split())??;
        Some(Box::new(Self { view: self.view.clone(), count: self.count, search }))
    }

    fn part(&self) -> Part {
        self.with_prefix(self.search.part())
    }

    fn restrict(&mut self, part: &Part) {
        if let ([count, start @ ..], [_, end @ ..]) = (&part.start[..], &part.end[..])
            && !end.is_empty()
        {
            self.count = *count as usize;
            self.search = self.view.search(self.count);
            self.search.restrict(&Part { start: start.into(), end: end.into() });
        }
    }

    fn divide(&self, count: usize, budget: &mut Budget) -> Result<Vec<(Part, f64)>, Stopped> {
        let parts = self.search.divide(if self.is_last() { count } else { 1 }, budget)?;
        Ok(parts.into_iter().map(|(part, ticks)| (self.with_prefix(part), ticks)).collect())
    }

    fn estimate(&self, width: usize, budget: &mut Budget) -> Option<f64> {
        self.is_last().then(|| self.search.estimate(width, budget))?
    }

    fn core(&self) -> Option<Core> {
        (!self.is_last()).then(|| self.view.order[..self.count].to_vec())
    }
}
