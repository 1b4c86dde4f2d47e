//! Measures: ways to weigh the parts, under which a sheet holds only so much.

use super::ALIGNED_PARTS;
use super::tuning::{BOUND_STEPS, MOST_MEASURES, MOST_WEIGHTS, SAMPLE};
use crate::base::budget::{Budget, Stopped};
use crate::base::sort::{sort, sort_key};
use crate::instance::features::JOBS;
use crate::instance::{Cost, Item, Parts, Size};
use crate::presolve::dual_feasible::{DualFeasible, functions};
use crate::rules::{Rule, Rules};

/// Weighs the sides by dual feasible functions. Any packing carries over to the new sides, on any
/// sheet within the outline, so their areas must fit too. It leaves every constraint out. In cumulative
/// mode only columns are stacks, so only heights are weighed. A further resource is such a stack too.
pub(super) const WEIGHED_SIDES: Rule = Rule::new("parts-dual-feasible", &[JOBS, ALIGNED_PARTS]);

/// A weight for each kind, and the room for weight on each size of sheet. All are at most 2^30 + 1.
pub(super) struct Measure {
    pub weights: Vec<i32>,
    pub rooms: Vec<i64>,
    /// The sizes of sheet with their costs, by rising cost for their room.
    by_cost: Vec<(usize, Cost)>,
}

impl Measure {
    /// Rounds down to few enough bits. Weights that fitted in a room then still do.
    pub fn new(parts: &Parts, weights: impl Iterator<Item = i128>, rooms: Vec<i128>) -> Self {
        let most = rooms.iter().copied().max().unwrap_or(0);
        let shift = most.max(1).ilog2().saturating_sub(29);
        let rooms: Vec<_> = rooms.into_iter().map(|room| (room >> shift) as i64).collect();
        let sizes = (0..rooms.len()).filter(|&sheet| rooms[sheet] > 0);
        let mut by_cost: Vec<_> = sizes.map(|sheet| (sheet, parts.stock[sheet].cost)).collect();
        by_cost.sort_by(|a, b| (a.1 * Cost::from(rooms[b.0])).cmp(&(b.1 * Cost::from(rooms[a.0]))));
        let weights =
            weights.map(|weight| (weight >> shift).min((most >> shift) + 1) as i32).collect();
        Self { weights, rooms, by_cost }
    }

    /// The area. Blocks are disjoint, so each takes its own from the room.
    pub fn area(parts: &Parts, budget: &mut Budget) -> Result<Self, Stopped> {
        let mut rooms = Vec::new();
        for (sheet, stock) in parts.stock.iter().enumerate() {
            let (size, blocks) = (stock.size, parts.blocks(sheet));
            budget.charge(10 + 5 * blocks.len() as u64)?;
            let within = blocks.iter().filter(|it| it.span.left < size.w && it.y < size.h);
            let blocked = within.map(|it| {
                Size::new(
                    it.span.right.min(size.w) - it.span.left,
                    it.span.height.min(size.h - it.y),
                )
                .area()
            });
            rooms.push(size.area() - blocked.sum::<i128>());
        }
        Ok(Self::new(parts, parts.kinds.iter().map(|kind| kind.item.size.area()), rooms))
    }

    /// The weight of so many of each kind.
    pub fn total(&self, counts: &[usize]) -> i128 {
        self.weights
            .iter()
            .zip(counts)
            .map(|(&weight, &count)| i128::from(weight) * count as i128)
            .sum()
    }

    /// No sheets of this `stock` that cost at most `allowance` have more room.
    pub fn most_held(&self, stock: &[usize], allowance: Cost) -> i128 {
        self.search(&self.by_cost, stock, allowance, &mut { BOUND_STEPS })
    }

    /// The same for some `sizes`, were a part of a sheet to be had.
    fn relaxed(&self, sizes: &[(usize, Cost)], stock: &[usize], mut allowance: Cost) -> i128 {
        let mut held = 0;
        for &(sheet, cost) in sizes {
            let room = i128::from(self.rooms[sheet]);
            if cost * stock[sheet] as Cost > allowance {
                return held + allowance / cost * room + allowance % cost * room / cost;
            }
            held += room * stock[sheet] as i128;
            allowance -= cost * stock[sheet] as Cost;
        }
        held
    }

    fn search(
        &self,
        sizes: &[(usize, Cost)],
        stock: &[usize],
        allowance: Cost,
        steps: &mut u32,
    ) -> i128 {
        let &[(sheet, cost), ref rest @ ..] = sizes else { return 0 };
        let mut best = 0;
        let most = allowance.checked_div(cost).unwrap_or(Cost::MAX).min(stock[sheet] as Cost);
        for count in (0..=most).rev() {
            let (own, allowance) =
                (i128::from(self.rooms[sheet]) * count, allowance - cost * count);
            // This sheet is the best buy, so the bound only falls with the count.
            let bound = own + self.relaxed(rest, stock, allowance);
            if bound <= best || *steps == 0 {
                return best.max(bound);
            }
            *steps -= 1;
            best = best.max(own + self.search(rest, stock, allowance, steps));
        }
        best
    }

    /// Raises a `bound` on the cost of the sheets. It passes [`Parts::most_cost`] if the stock is too small.
    pub fn least_cost(
        &self,
        parts: &Parts,
        bound: Cost,
        budget: &mut Budget,
    ) -> Result<Cost, Stopped> {
        let (total, stock) = (self.total(&parts.counts()), parts.stock_counts());
        budget.charge(4 * self.weights.len() as u64)?;
        let (mut low, mut high, mut step) = (bound, parts.most_cost() + 1, 0);
        while low < high {
            budget.charge(100 * stock.len().pow(2).min(1_000) as u64)?;
            let middle = low + step.min((high - low) / 2);
            if self.most_held(&stock, middle) < total {
                low = middle + 1
            } else {
                high = middle
            }
            step = Cost::MAX;
        }
        Ok(low)
    }

    /// A bound on the value of the parts that one sheet holds.
    ///
    /// Whatever the rate, that is at most the room at that rate, plus what each part is worth above its
    /// weight at that rate. Floats only choose the rate.
    pub fn most_value(
        &self,
        sheet: usize,
        values: &[Cost],
        counts: &[usize],
        budget: &mut Budget,
    ) -> Result<Cost, Stopped> {
        let weight = |kind: usize| i128::from(self.weights[kind]);
        let mut room = i128::from(self.rooms[sheet]);
        let fitting = (0..values.len()).filter(|&kind| weight(kind) <= room);
        let mut order: Vec<_> = fitting
            .map(|kind| (sort_key(-(values[kind] as f64) / (weight(kind) as f64 + 1e-9)), kind))
            .collect();
        budget.charge(60 * values.len() as u64)?;
        sort(&mut order, budget)?;
        let critical = order.iter().map(|entry| entry.1).find(|&kind| {
            room -= weight(kind) * counts[kind] as i128;
            room < 0
        });
        // Scaled by the critical weight, every term is whole. Large values are rounded up first.
        let shift = values.iter().max().map_or(0, |most| most.max(&1).ilog2().saturating_sub(64));
        let value = |kind: usize| (values[kind] + (1 << shift) - 1) >> shift;
        let (rate, scale) = critical.map_or((0, 1), |kind| (value(kind), weight(kind)));
        let above = order.iter().map(|&(_, kind)| {
            (value(kind) * scale - rate * weight(kind)).max(0) * counts[kind] as i128
        });
        Ok(((rate * i128::from(self.rooms[sheet]) + above.sum::<i128>()) / scale)
            .saturating_mul(1 << shift))
    }
}

/// The area, each further resource, and the pairs of functions under which the parts weigh the most.
pub(super) fn heaviest(
    parts: &Parts,
    rules: &Rules,
    budget: &mut Budget,
) -> Result<Vec<Measure>, Stopped> {
    let mut measures = vec![Measure::area(parts, budget)?];
    if !rules.on(WEIGHED_SIDES) {
        return Ok(measures);
    }
    let outline = parts.outline();
    for resource in &parts.instance.resources {
        budget.charge(10 * parts.kinds.len() as u64)?;
        let energies = parts
            .kinds
            .iter()
            .map(|kind| Size::new(kind.item.size.w, resource.demands[kind.first_item()]).area());
        measures.push(Measure::new(
            parts,
            energies,
            vec![Size::new(outline.w, resource.capacity).area()],
        ));
    }
    let count = (MOST_WEIGHTS / parts.kinds.len().max(1)).min(MOST_MEASURES);
    for (across, up) in ranked_pairs(parts, budget)?.into_iter().take(count) {
        budget.charge(30 * (parts.kinds.len() + 4 * parts.stock.len()) as u64)?;
        let area = |size: Size| {
            Size::new(across.weigh(size.w, outline.w), up.weigh(size.h, outline.h)).area()
        };
        let weights =
            parts.kinds.iter().map(|kind| shapes(&kind.item, outline).map(area).min().unwrap_or(0));
        measures.push(Measure::new(
            parts,
            weights,
            parts.stock.iter().map(|stock| area(stock.size)).collect(),
        ));
    }
    Ok(measures)
}

/// The ways in which `item` can lie within `outline`.
pub(super) fn shapes(item: &Item, outline: Size) -> impl Iterator<Item = Size> + Clone {
    item.orientations().map(|way| way.1).filter(move |size| size.fits_in(outline))
}

/// Pairs of functions for the width and the height, by the falling weight of a sample of the parts.
fn ranked_pairs(
    parts: &Parts,
    budget: &mut Budget,
) -> Result<Vec<(DualFeasible, DualFeasible)>, Stopped> {
    let outline = parts.outline();
    let sample = parts.kinds.iter().step_by(parts.kinds.len().div_ceil(SAMPLE).max(1));
    // Each kind has two shapes here, which may be the same.
    let sample = sample.filter_map(|kind| {
        let shapes = shapes(&kind.item, outline);
        Some(([shapes.clone().next()?, shapes.last()?], kind.count as f32))
    });
    let (sizes, counts): (Vec<[Size; 2]>, Vec<f32>) = sample.unzip();
    let weighed = |length: fn(&Size) -> i64, is_plain: bool| {
        let (side, lengths) = (length(&outline), || sizes.iter().flatten().map(length));
        let all =
            functions(lengths(), side).into_iter().take(if is_plain { 1 } else { usize::MAX });
        let shares = |function: DualFeasible| {
            let whole = function.weigh(side, side) as f32;
            (function, Vec::from_iter(lengths().map(|it| function.weigh(it, side) as f32 / whole)))
        };
        Vec::from_iter(all.map(shares))
    };
    let (across, up) =
        (weighed(|size| size.w, parts.instance.cumulative), weighed(|size| size.h, false));
    let mut pairs = Vec::new();
    for (horizontal, widths) in &across {
        budget.charge((up.len() * (20 + counts.len())) as u64)?;
        for (vertical, heights) in &up {
            let areas = widths
                .chunks_exact(2)
                .zip(heights.chunks_exact(2))
                .map(|(w, h)| (w[0] * h[0]).min(w[1] * h[1]));
            let total: f32 = areas.zip(&counts).map(|(area, count)| area * count).sum();
            pairs.push((total, *horizontal, *vertical));
        }
    }
    let count = pairs.len().min(16 * MOST_MEASURES);
    pairs.select_nth_unstable_by(count - 1, |a, b| b.0.total_cmp(&a.0));
    pairs.truncate(count);
    pairs.sort_by(|a, b| b.0.total_cmp(&a.0));
    pairs.dedup_by_key(|pair| pair.0);
    Ok(pairs.into_iter().map(|pair| (pair.1, pair.2)).collect())
}
