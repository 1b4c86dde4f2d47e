//! First and improving packings. Nothing here proves anything.
//!
//! Floating point only ranks choices. Whether an item fits is always decided in integers.

mod buffers;
mod improver;
mod layers;
mod ledges;
mod nesting;
mod plain;
mod planner;
mod portfolio;
mod rounded;
mod schedule;
mod shape_index;
mod skyline;
mod strip_relaxation;
mod style;
mod sums;
#[cfg(test)]
mod tests;
mod tuning;

pub(crate) use improver::Improver;
pub(crate) use nesting::{Selection, Sheets};
pub(crate) use planner::Planner;
pub(crate) use schedule::{JobSelection, LONG_QUEUE};
pub(crate) use strip_relaxation::StripRelaxation;

use crate::base::budget::{Budget, Limits, Stopped};
use crate::instance::features::{BLOCKS, BUFFERS, CHOICES, JOBS, LATTICE};
use crate::instance::{Cost, FAR, GridHint, Instance, Objective, Packing, Plan, Size, holes};
use crate::presolve::windows::{Window, windows};
use crate::presolve::{Extent, excess_demand};
use crate::rules::Rule;
use fastrand::Rng;
use portfolio::Heuristic;
use schedule::{Fields, is_pinned};
use tuning::{FIRST_REACH, LOOKS};

/// The switch of [`repair`].
pub(crate) const REPAIR: Rule =
    Rule::new("heuristic-repair", &[JOBS, BLOCKS, CHOICES, BUFFERS, LATTICE]);

/// The heuristics for one box, the quickest first. Those for a plain instance are better there than
/// those that know of constraints.
fn heuristics(is_plain: bool) -> impl Iterator<Item = &'static Heuristic> {
    let lists = match is_plain {
        true => [plain::HEURISTICS, &[], &[]],
        false => [plain::SAWN, buffers::HEURISTICS, schedule::HEURISTICS],
    };
    lists.into_iter().flatten()
}

/// The switch of every single heuristic.
pub(crate) fn switches() -> impl Iterator<Item = Rule> {
    let for_boxes = heuristics(true).chain(heuristics(false)).map(|heuristic| heuristic.switch);
    for_boxes.chain(planner::SWITCHES).chain([REPAIR])
}

/// A packing within `objective.max`, found in near-linear time.
///
/// A plain instance with an unbounded side always gets one, unless the solve is stopped.
pub(crate) fn first_packing(
    instance: &Instance,
    objective: &Objective,
    budget: &mut Budget,
) -> Option<Packing> {
    let bounds = Bounds::new(instance, objective, !instance.is_plain(), budget)?;
    let target = Target::first(instance, objective, &bounds, budget.limits());
    if rounded::suits(instance) {
        let packing = rounded::first(instance, objective, None, budget);
        if packing.is_some() || instance.features.include(LATTICE) {
            return packing;
        }
    }
    if instance.is_allocation() {
        let packing = buffers::first(&target, budget).ok()?;
        // A schedule's rules may do better with pins and pools, where they can be used.
        let is_free = instance.modes.is_none() && instance.items.iter().all(|it| it.y.is_none());
        if packing.is_some() || is_free || instance.features.include(BUFFERS) {
            return packing;
        }
    }
    if instance.modes.is_some() {
        return schedule::choices::first(&target, budget).ok()?;
    }
    if instance.saw.is_some() {
        return plain::sawn::first(&target, budget).ok()?;
    }
    if instance.is_plain() || (instance.has_free_items() && instance.len() > LONG_QUEUE) {
        let packing = plain::first(&target, budget).ok()?;
        if packing.is_some() || instance.is_plain() {
            return packing;
        }
    }
    schedule::first(&target, budget).ok()?
}

/// A packing within `objective.max` that keeps as many of these hints as it easily can.
pub(crate) fn repair(
    instance: &Instance,
    objective: &Objective,
    hints: &[Option<GridHint>],
    budget: &mut Budget,
) -> Option<Packing> {
    let bounds = Bounds::new(instance, objective, true, budget)?;
    let target = Target::first(instance, objective, &bounds, budget.limits());
    if instance.features.include(LATTICE) {
        return rounded::first(instance, objective, Some(hints), budget);
    }
    let repair = match instance.modes {
        _ if instance.features.include(BUFFERS) => buffers::repair,
        Some(_) => schedule::choices::repair,
        None => schedule::repair,
    };
    repair(&target, hints, budget).ok()?
}

/// A schedule with each job as early as its order allows, if that is no worse.
pub(crate) fn push_left(
    instance: &Instance,
    objective: &Objective,
    packing: &Packing,
    budget: &mut Budget,
) -> Option<Packing> {
    if instance.features.include(BUFFERS) || instance.features.include(LATTICE) {
        return None;
    }
    let bounds = Bounds::new(instance, objective, true, budget)?;
    let target = Target::first(instance, objective, &bounds, budget.limits());
    let push =
        if instance.modes.is_some() { schedule::choices::push_left } else { schedule::push_left };
    push(&target, packing, budget).ok()?
}

/// What is worked out once about an instance.
struct Bounds {
    extent: Extent,
    /// Empty for a plain instance, unless it is to be repaired.
    windows: Vec<Window>,
    critical_path: i64,
    fields: Fields,
    has_stays: bool,
}

impl Bounds {
    /// `None` if they show that there is no packing, or if the solve stops.
    fn new(
        instance: &Instance,
        objective: &Objective,
        with_windows: bool,
        budget: &mut Budget,
    ) -> Option<Self> {
        let extent = Extent::new(instance, objective.max, budget).ok().filter(|e| !e.is_empty())?;
        let windows = match with_windows {
            false => Vec::new(),
            true => windows(instance, Size::new(FAR, objective.max.h), budget).ok()?.ok()?,
        };
        let critical_path = windows.iter().map(Window::earliest_end).max().unwrap_or(0);
        let fields = Fields::new(instance, if instance.cumulative { extent.most.h } else { 0 });
        let has_stays = (0..instance.prices.len()).any(|i| instance.stay(i).is_some());
        excess_demand(instance).is_none().then_some(Self {
            extent,
            windows,
            critical_path,
            fields,
            has_stays,
        })
    }
}

/// What to pack, and what to beat.
#[derive(Clone, Copy)]
struct Target<'a> {
    instance: &'a Instance,
    objective: &'a Objective,
    extent: &'a Extent,
    /// When each item can run, by the constraints on x alone. No schedule ends before the path.
    windows: &'a [Window],
    critical_path: i64,
    fields: &'a Fields,
    /// Whether some job pays for a move.
    has_stays: bool,
    best: Option<&'a Packing>,
    /// The greatest cost that is an improvement.
    limit: Cost,
    /// How many holes, steps or buffers a pass looks at for each item. It keeps a pass near-linear.
    reach: usize,
    limits: &'a Limits,
}

impl<'a> Target<'a> {
    fn new(
        instance: &'a Instance,
        objective: &'a Objective,
        Bounds { extent, windows, critical_path, fields, has_stays }: &'a Bounds,
        best: Option<&'a Packing>,
        limits: &'a Limits,
    ) -> Self {
        let limit = best
            .map_or(Cost::MAX, |best| objective.cost_of(objective.query_of(instance, best)) - 1);
        Self {
            instance,
            objective,
            extent,
            windows,
            critical_path: *critical_path,
            fields,
            has_stays: *has_stays,
            best,
            limit,
            reach: (LOOKS / instance.len().max(1)).max(128),
            limits,
        }
    }

    /// For a first packing, whose time must grow only in step with the items. Pins are placed ahead
    /// of the rest, so the room between them is kept within reach, though seldom looked at.
    fn first(
        instance: &'a Instance,
        objective: &'a Objective,
        bounds: &'a Bounds,
        limits: &'a Limits,
    ) -> Self {
        let target = Self::new(instance, objective, bounds, None, limits);
        if instance.len() <= LONG_QUEUE {
            return target;
        }
        let pins = instance.items.iter().filter(|item| is_pinned(item)).count();
        let ahead = if pins < instance.len() { 4 * pins } else { 0 };
        Self { reach: (4 * target.reach).min(FIRST_REACH + ahead), ..target }
    }

    /// The greatest useful width at height `h` that costs at most `limit`, or 0.
    fn widest(&self, h: i64, limit: Cost) -> i64 {
        self.objective.within(self.extent.most).widest(h, limit)
    }

    /// The greatest useful height at width `w` that costs at most `limit`, or 0.
    fn tallest(&self, w: i64, limit: Cost) -> i64 {
        self.objective.within(self.extent.most).tallest(w, limit)
    }

    /// The side of a square of the items' area, rounded up.
    fn square_side(&self) -> i64 {
        (self.instance.area - 1).isqrt() as i64 + 1
    }

    fn cost(&self, packing: &Packing) -> Cost {
        self.objective.cost_of(self.objective.query_of(self.instance, packing))
    }

    fn is_improved_by(&self, packing: &Packing) -> bool {
        packing.size.fits_in(self.objective.max) && self.cost(packing) <= self.limit
    }
}

/// The packing that some work led to, if any.
type Found = Result<Option<Packing>, Stopped>;

/// An endless search for packings.
trait Method: Send {
    /// Does a short piece of work and charges for it. A packing that it returns is valid, but may
    /// be no improvement.
    fn step(&mut self, target: &Target, rng: &mut Rng, budget: &mut Budget) -> Found;
}

/// An endless search for plans.
trait PlanMethod: Send {
    /// Does a short piece of work and charges for it. A plan that it returns is valid, but may be no
    /// improvement on `best`. If that `is_proved`, only a plan of the same cost can beat it.
    fn step(
        &mut self,
        best: Option<&Plan>,
        is_proved: bool,
        rng: &mut Rng,
        budget: &mut Budget,
    ) -> Result<Option<Plan>, Stopped>;
}

/// A random number from 0 up to 1.
fn uniform(rng: &mut Rng) -> f64 {
    f64::from(rng.u32(..)) / (1u64 << 32) as f64
}

/// A random number from `low` to `high` that is about as likely to lie in each octave.
fn log_uniform(rng: &mut Rng, low: f64, high: f64) -> f64 {
    // The bits of a positive number rise as its logarithm does, and alike on every platform.
    f64::from_bits(rng.u64(low.to_bits()..=high.max(low).to_bits()))
}
