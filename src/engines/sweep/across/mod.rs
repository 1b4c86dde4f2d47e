//! One sweep across all boxes, for short lists of unrelated sizes.
//!
//! Its query gives the greatest area, and no height. So each node keeps the range of heights that are
//! still possible: at least the peak of the load so far, and at most what the waste so far can afford.
//! A thousand boxes that would each be set up and searched then share one tree. A shape curve asks it about
//! one box at a time, and gains from its bound on rows.
//!
//! # Why the rules hold together
//!
//! Suppose that there is a packing in a box of width W and height H, which the query allows.
//!
//! 1. Swap the axes if the box is tall, and raise H to the least height of that [`Course`] if it is lower.
//! 2. The first [`Tier`] has only the largest items. In the packing or in its mirror image, at least half
//!    of their area lies left of W/2. Take that one. It stays so when any item moves left (`mirror`).
//! 3. Push the packing left. That is the solution of the last tier, which also finds its y.
//! 4. Forget y, leave out the items that the tier before does not have (`small-last`), and slide the rest
//!    left while no column passes H (`left-shift`). That *outline* is a solution of the tier before, with
//!    no item further right. Go on so, back to the first tier.
//! 5. Of equal items that lie the same way, leave out those that start last, which keeps step 2 true. Then
//!    rename equal items so that they start in their order (`twins`).
//!
//! On the way through those solutions, H never leaves the range of a node, and `rows` holds for each.
//! `probes` only skip nodes under which the first tier has no solution.

mod axis;
mod lookahead;
mod moves;
mod probe;
mod rows;
mod step;
#[cfg(test)]
mod tests;
mod tier;
mod tuning;
mod walk;

use super::layout::{HALF, MIRROR, TWINS};
use super::lookahead::PROBES;
use super::outline::{LEFT_SHIFT, SMALL_LAST};
use crate::base::budget::Budget;
use crate::base::memory::{KIB, Lease};
use crate::engines::engine::Input;
use crate::engines::{Context, Engine, Role};
use crate::instance::features::ROTATION;
use crate::instance::{Item, Packing, Size};
use crate::rules::Rule;
use crate::search::{Coverage, DepthFirst, Part, Search, Step};
use axis::Axis;
use lookahead::Lookahead;
use rows::ROWS;
use std::sync::{Arc, OnceLock};
use tier::{Tier, small_count};
use tuning::{LONGEST_HOLD, WIDE_PERCENT, scout_percent};
use walk::{Course, Walk};

pub(in crate::engines) static ENGINE: Engine = Engine {
    name: "all-boxes",
    rules: &[MIRROR, TWINS, LEFT_SHIFT, SMALL_LAST, ROWS, TALLER_FIRST, PROBES],
    decides: ROTATION,
    role: Role::Main,
    suits: |subject| suits_all_boxes(&subject.context),
    build,
    is_across_boxes: true,
    widenings: 1,
    bytes: |_| 256 * KIB,
    ..Engine::DEFAULT
};

/// No item starts where a lower one ends, if the columns of that one have room for the two to trade places.
/// A trade moves area to the left, as a slide does, so some balanced cumulative solution keeps to all these
/// rules. A tier that has none thus refutes the query. But the lower item moves right, so the tiers that
/// follow may miss a packing, and a search that completes this one can only find a packing or give up.
/// For the same reason it is off where small items are left out.
const TALLER_FIRST: Rule = Rule::new("taller-first", &[ROTATION]);

/// The orientations of this many items fill a bit mask.
const MAX_ITEMS: usize = 16;
const MAX_SHAPES: usize = 2 * MAX_ITEMS;

/// Whether queries about all the boxes up to an area can be answered in this solve.
pub(crate) fn suits_all_boxes(Context { instance, rules, paper, .. }: &Context) -> bool {
    !paper
        && rules.on(ENGINE.switch())
        && (1..=MAX_ITEMS).contains(&instance.len())
        && instance.items.iter().all(|item| item.size.w.max(item.size.h) <= rows::MAX_SIDE)
}

/// The tables of a solve's items along x and along y, and their memory. Each is built when it is needed.
#[derive(Default)]
struct Axes([OnceLock<(Arc<Axis>, Option<Lease>)>; 2]);

/// A query gets two tries. Over a wide range of heights the first is a *scout*: a lopsided search, which
/// only looks for a good packing. Over a narrow range the second is *careful*: it leaves out fewer items,
/// and does without [`TALLER_FIRST`]. If both give up, the boxes are left to their own searches.
fn build(input: Input) -> Box<dyn Search> {
    let Input { context, instance, query, rules, retries, .. } = &input;
    let area = query.area.unwrap_or(0);
    let is_wide = query.size.area() * 100 > i128::from(area) * WIDE_PERCENT;
    let (is_scout, is_careful) = (is_wide && *retries == 0, !is_wide && *retries > 0);
    let small = if rules.on(SMALL_LAST) { small_count(instance, area, is_scout) } else { 0 };
    let kinds = || instance.kinds().iter().enumerate().filter(|(i, kind)| i == *kind).count();
    let (coverage, left_percent, hold) = match is_scout {
        true => (Coverage::Partial, Some(scout_percent(kinds())), LONGEST_HOLD),
        false => (Coverage::Whole, rules.on(MIRROR).then_some(HALF as i64), 0),
    };
    let mut tiers = Tier::all(instance, small >> u8::from(is_careful), left_percent, rules);
    tiers[0].is_traded = small == 0 && !is_careful && rules.on(TALLER_FIRST);
    let lookahead = Lookahead::new(context, rules);
    let walk = Walk::new(courses(&input, area), tiers, area, coverage, lookahead);
    let search = DepthFirst::new(walk, coverage, instance.clone(), 8 * instance.len());
    Box::new(Descent { search, best: None, hold })
}

/// The sweep goes along x up to the height at which a column has as many items as a row, and along y
/// in taller boxes.
fn courses(Input { context, instance, query, rules, .. }: &Input, area: i64) -> Vec<Course> {
    let axes = context.scratch::<Axes>();
    let course = |is_along_y: bool, most: Size, least_height: i64| {
        let tables = || {
            let lease =
                rules.on(ROWS).then(|| context.memory.lease(rows::bytes(instance))).flatten();
            (Arc::new(Axis::new(instance, is_along_y, rules, lease.is_some())), lease)
        };
        let axis = || axes.0[usize::from(is_along_y)].get_or_init(tables).0.clone();
        (least_height <= most.h).then(|| Course { axis: axis(), most, least_height })
    };
    let along = |is_along_y: bool, size: Size, top: i64| {
        course(is_along_y, Size::new(size.w, size.h.min(top)), (area / size.w).clamp(1, size.h))
    };
    let sum = |sides: fn(&Item) -> [i64; 2]| instance.items.iter().flat_map(sides).sum::<i64>();
    let crossover = (area * sum(Item::heights) / sum(Item::widths)).isqrt();
    let tall = || along(true, query.size.transposed(), area / (crossover + 1));
    let tall = (query.size.h > crossover).then(tall).flatten();
    along(false, query.size, crossover).into_iter().chain(tall).collect()
}

/// Goes on after a packing, for a smaller one, and hands over the best at the end of the turn. So no
/// work under a lowered area ever counts towards a refutation.
struct Descent {
    search: DepthFirst<Walk>,
    best: Option<Packing>,
    /// For how many more ticks it may keep a packing past the end of a turn. Only a scout may.
    hold: u64,
}

impl Search for Descent {
    fn run(&mut self, budget: &mut Budget) -> Step {
        let start = budget.spent();
        let step = loop {
            let step = self.search.run(budget);
            let walk = self.search.tree_mut();
            match step {
                Step::Found(packing) => {
                    walk.undercut(packing.size);
                    self.best = Some(packing);
                }
                _ if walk.is_inconclusive() => break Step::GaveUp,
                Step::Paused if walk.is_bogged_down() => break Step::GaveUp,
                step => break step,
            }
        };
        self.hold = self.hold.saturating_sub(budget.spent() - start);
        let holds = matches!(step, Step::Paused) && self.hold > 0 && !budget.limits().must_stop();
        self.best.take_if(|_| !holds).map_or(step, Step::Found)
    }

    fn split(&mut self) -> Option<Box<dyn Search>> {
        let search = self.search.split_off()?;
        Some(Box::new(Self { search, best: None, hold: 0 }))
    }

    fn part(&self) -> Part {
        self.search.part()
    }

    fn restrict(&mut self, part: &Part) {
        self.search.restrict(part);
    }
}
