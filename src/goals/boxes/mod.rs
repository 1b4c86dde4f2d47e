//! The goal of one box: every box of least area, the shortest strip, or whether a given box will do.

mod across;
mod cover;
mod curve;
mod line;
pub(crate) mod paper;
mod powers;
mod proof;
mod side_sums;
mod staircase;

use super::{Goal, Verdicts};
use crate::base::budget::{Budget, Stopped};
use crate::engines::{Context, MAX_SMALL};
use crate::instance::{Core, Cost, Item, Objective, Query, Question, Size};
use crate::presolve::Extent;
use crate::rules::Rule;
use across::{Across, CurveTests};
use side_sums::SideSums;
use staircase::Known;

pub(crate) use across::goes_across;
pub(crate) use proof::LeastArea;

pub(crate) const RULES: &[Rule] = &[side_sums::SIDE_SUMS, side_sums::CORE_SUMS];

/// Whether the boxes come in the paper's order.
pub(crate) fn follows_paper(context: &Context, objective: &Objective) -> bool {
    let instance = &context.instance;
    context.paper
        && objective.question == Question::LeastArea
        && !objective.has_powers()
        && !objective.is_curve
        && instance.is_plain()
        && instance.len() <= MAX_SMALL
}

/// An order in which to test boxes. Its methods are those of [`Goal`], given what is known.
///
/// A box is *open* while it is allowed, costs no more than the best packing or the cutoff, is not
/// refuted, and holds no known packing. Where the objective is symmetric, only boxes with W ≥ H count. For
/// a curve, the cost of the best packing is no limit.
trait Order: Send {
    fn next(&mut self, known: &Known, under_way: &[Size], begun: &[Size]) -> Option<Size>;

    fn side_box(&mut self, known: &Known) -> Option<Size>;

    fn retreat(&mut self, _known: &Known, _size: Size) -> bool {
        false
    }

    /// The cheapest open box that the test of `size` is for.
    fn corner_of(&self, size: Size) -> Size {
        size
    }

    /// The largest box that is refuted along with `size`.
    fn grow(&mut self, size: Size, _core: Option<&Core>) -> Size {
        size
    }

    fn wants(&self, known: &Known, size: Size) -> bool;

    fn frontier(&mut self, known: &Known) -> Option<Cost>;

    fn is_on_curve(&self, _known: &Known, _size: Size) -> bool {
        false
    }

    fn strip(&mut self, _known: &Known) -> Option<i64> {
        None
    }
}

pub(super) struct Boxes {
    known: Known,
    order: Box<dyn Order>,
    across: Option<Across>,
    curve_tests: Option<CurveTests>,
}

impl Boxes {
    pub fn new(
        context: &Context,
        objective: Objective,
        budget: &mut Budget,
    ) -> Result<Self, Stopped> {
        let Context { instance, rules, .. } = context;
        let (mut across, mut curve_tests) = (None, None);
        let order: Box<dyn Order> = if follows_paper(context, &objective) {
            Box::new(paper::Heap::new(instance, objective, rules))
        } else {
            let mut extent = Extent::new(instance, objective.max, budget)?;
            extent.tighten(instance, rules, budget)?;
            match goes_across(context, &objective) {
                true if objective.is_curve => curve_tests = Some(CurveTests::new(instance)),
                true => across = Some(Across::new(context, extent)),
                false => {}
            }
            // Across boxes, a side that is no sum costs nothing.
            let is_brief = across.is_some() || budget.limits().must_stop();
            let sums = SideSums::tuned(instance, extent.most, rules, is_brief);
            match objective.question {
                _ if objective.has_powers() => {
                    Box::new(powers::Powers::new(instance, &objective, extent))
                }
                Question::LeastArea => {
                    let area =
                        |item: &Item| budget.charge(10).map(|()| objective.real_area(item.size));
                    let floor = instance.items.iter().map(area).sum::<Result<_, _>>()?;
                    match objective.is_curve {
                        true => Box::new(curve::Curve::new(
                            instance.area,
                            floor,
                            extent,
                            sums,
                            context.seed,
                        )),
                        false => {
                            let mut cover = cover::Cover::new(instance, floor, extent, sums, rules);
                            cover.has_rough_bound = across.is_some();
                            Box::new(cover)
                        }
                    }
                }
                _ => Box::new(line::Line::new(instance, objective, extent, sums)),
            }
        };
        Ok(Self { known: Known::new(objective), order, across, curve_tests })
    }
}

fn sizes(queries: &[Query]) -> Vec<Size> {
    queries.iter().map(|query| query.size).collect()
}

impl Goal for Boxes {
    fn next(&mut self, under_way: &[Query], begun: &[Query]) -> Option<Query> {
        let size = self.order.next(&self.known, &sizes(under_way), &sizes(begun))?;
        Some(self.curve_tests.as_ref().map_or(size.into(), |tests| tests.query(size)))
    }

    fn side_query(&mut self, begun: &[Query]) -> Option<Query> {
        match self.across.as_mut().zip(self.known.limit()) {
            Some((across, limit)) => across.next(&self.known, limit, begun),
            None => self.order.side_box(&self.known).map(Query::from),
        }
    }

    fn goes_across(&self) -> bool {
        self.across.is_some()
    }

    fn retreat(&mut self, query: Query) -> bool {
        if query.area.is_none() {
            return self.order.retreat(&self.known, query.size);
        }
        self.across.iter_mut().for_each(|across| across.pass_over(query));
        self.curve_tests.iter_mut().for_each(|tests| tests.given_up.push(query.size));
        true
    }

    fn floor(&self, query: Query) -> Cost {
        self.known.objective.cost(self.order.corner_of(query.size))
    }

    fn refuted(&mut self, query: Query, core: Option<&Core>) {
        match query.area.is_none_or(|area| query.size.area() <= area.into()) {
            true => self.known.add_refuted(self.order.grow(query.size, core)),
            false => query.boxes().for_each(|size| self.known.add_refuted(size)),
        }
    }

    fn packed(&mut self, query: Query) {
        self.known.add_packed(query.size);
    }

    fn is_settled(&self, query: Query) -> bool {
        self.known.settles_all(query)
    }

    fn wants(&self, query: Query) -> bool {
        match query.area {
            // It goes on to smaller packings than the one that may have answered it.
            Some(_) if self.across.is_some() => !self.known.refutes_all(query),
            _ => !self.is_settled(query) && self.order.wants(&self.known, query.size),
        }
    }

    fn frontier(&mut self) -> Option<Cost> {
        self.order.frontier(&self.known)
    }

    fn is_on_curve(&self, size: Size) -> bool {
        self.order.is_on_curve(&self.known, size)
    }

    fn strip(&mut self) -> Option<i64> {
        self.order.strip(&self.known)
    }

    fn len(&self) -> usize {
        self.known.refuted_corners().len()
    }

    fn save(&self) -> Verdicts {
        Verdicts {
            refuted: self.known.refuted_corners().map(Query::from).collect(),
            packed: self.known.packed_corners().map(Query::from).collect(),
        }
    }
}
