//! Puts sheets and values on the grid, and takes a plan back to a solution.

use super::parts::COST_BITS;
use super::{
    Cost, FAR, Grid, Halt, Instance, Kind, Layout, Parts, Placed, Plan, Scaled, Size, Spot, Stock,
};
use crate::base::budget::Budget;
use crate::base::sort::sort;
use crate::model::{Error, ErrorKind, Number, Problem, Rect, Sheet, SheetSize, Solution};
use num_integer::Integer;
use std::collections::HashMap;
use std::sync::Arc;

/// The most bits of all values together, so that no bound on them overflows.
const VALUE_BITS: u32 = 124;

/// The numbers as whole multiples of the greatest unit that they have in common, and that unit.
/// `None` if one is missing, or if their numerators over one denominator sum past `bits`.
fn in_common_unit(
    numbers: impl Iterator<Item = Option<Number>> + Clone,
    bits: u32,
    budget: &mut Budget,
) -> Result<Option<(Vec<Cost>, Number)>, Halt> {
    let (mut denominator, mut common, mut sum, mut wholes) = (1, 0, 0, Vec::new());
    for number in numbers.clone() {
        budget.charge(100)?;
        let finer = number
            .map(Number::denominator)
            .and_then(|own| (own / own.gcd(&denominator)).checked_mul(denominator));
        let Some(finer) = finer else { return Ok(None) };
        denominator = finer;
    }
    for number in numbers.flatten() {
        budget.charge(150)?;
        let whole = number.numerator().checked_mul(denominator / number.denominator());
        let Some(whole) = whole.filter(|&whole| whole <= (1 << bits) - sum) else {
            return Ok(None);
        };
        (sum, common) = (sum + whole, if common == 1 { 1 } else { whole.gcd(&common) });
        wholes.push(whole);
    }
    wholes.iter_mut().filter(|_| common > 1).for_each(|whole| *whole /= common);
    Ok(Some((wholes, Number::ratio(common.max(1), denominator))))
}

impl Grid {
    /// The parts of a problem that shares them out, and what a cost of 1 stands for. `max` is the
    /// box of a subset.
    pub(super) fn parts(
        &self,
        problem: &Problem,
        instance: Arc<Instance>,
        max: Size,
        budget: &mut Budget,
    ) -> Result<(Parts, Number), Halt> {
        let too_large = |what: &str, bits: u32| {
            let message = format!(
                "the {what} together pass 2^{bits} once scaled to integers; give smaller ones"
            );
            Error::new(ErrorKind::TooLarge, message)
        };
        if problem.selects() {
            let values =
                in_common_unit(problem.rects().iter().map(Rect::worth), VALUE_BITS, budget)?;
            let (values, unit) = values.ok_or_else(|| too_large("values", VALUE_BITS))?;
            let unit = Number::ratio(-unit.numerator(), unit.denominator());
            return Ok((Parts::for_subset(instance, max, &values, budget)?, unit));
        }
        let costs =
            in_common_unit(problem.sheet_costs()?.into_iter().map(Some), COST_BITS, budget)?;
        let (costs, unit) = costs.ok_or_else(|| too_large("costs of the sheets", COST_BITS))?;
        let stock = |(sheet, cost): (&Sheet, Cost)| {
            let SheetSize { width, height } = self.sheet_size(sheet);
            let side = |units: i64, gap: i64, step: i64| {
                ((units - 2 * self.trim).saturating_add(gap) / step).min(FAR)
            };
            let size = Size::new(
                side(width, self.gap.w, self.step.w),
                side(height, self.gap.h, self.step.h),
            );
            let count = sheet.count().unwrap_or(usize::MAX).min(instance.len());
            Stock { size, count, cost, area: Size::new(width, height).area() }
        };
        let stock = problem.sheets().iter().zip(costs).map(stock).collect();
        Ok((Parts::on_sheets(instance, stock, budget)?, unit))
    }

    fn sheet_size(&self, sheet: &Sheet) -> SheetSize {
        SheetSize { width: self.unit.exact(sheet.width()), height: self.unit.exact(sheet.height()) }
    }
}

impl Scaled {
    /// `plan` as the caller sees it. The first copies of each kind are placed first.
    pub fn plan_solution(
        &self,
        parts: &Parts,
        plan: &Plan,
        budget: &mut Budget,
    ) -> Result<Solution, Halt> {
        let mut copies: Vec<_> = parts.kinds.iter().map(Kind::items).collect();
        let mut placed = Vec::new();
        for (sheet, layout) in plan.sheets().enumerate() {
            for &Placed { kind, spot } in &layout.placed {
                budget.charge(30)?;
                let surplus =
                    || Error::new(ErrorKind::Internal, "a search placed a part too often");
                let i = copies[kind].next().ok_or_else(surplus)?;
                let turned =
                    spot.turned != (self.instance.items[i].size != parts.kinds[kind].item.size);
                placed.push((i, if parts.is_subset { i } else { sheet }, Spot { turned, ..spot }));
            }
        }
        sort(&mut placed, budget)?;
        let placed = placed.into_iter().map(|(i, place, spot)| (place, self.placement(i, spot, 1)));
        let (placed, unit) = (placed.collect(), self.grid.unit.0);
        if let (Some(width), Some(height), true) = (self.given.0, self.given.1, parts.is_subset) {
            return Ok(Solution::of_subset(unit, width, height, placed)?);
        }
        let sheets = plan.sheets().map(|it| self.grid.sheet_size(&self.problem.sheets()[it.sheet]));
        Ok(Solution::on_sheets(unit, sheets.collect(), placed)?)
    }

    /// A valid solution, pushed left and down onto the grid. Of one size, the cheapest sheets are used.
    pub fn plan(&self, parts: &Parts, solution: &Solution) -> Plan {
        let mut offers = HashMap::<_, Vec<usize>>::new();
        for (index, sheet) in self.problem.sheets().iter().enumerate() {
            offers.entry((sheet.width(), sheet.height())).or_default().push(index);
        }
        let mut left: Vec<_> = parts.stock.iter().map(|stock| stock.count).collect();
        let mut layouts = vec![Layout::once(0, []); solution.sheets().len().max(1)];
        for (kind, own) in parts.kinds.iter().enumerate() {
            for (i, at) in own.items().filter_map(|i| Some((i, solution.placement_of(i)?))) {
                let spot = self.spot(solution, i, at);
                let turned = self.instance.items[i].placed_size(spot.turned) != own.item.size;
                let placed = &mut layouts[solution.sheet_of(i).unwrap_or(0)].placed;
                placed.push(Placed { kind, spot: Spot { turned, ..spot } });
            }
        }
        for (layout, size) in
            layouts.iter_mut().zip(solution.sheets()).filter(|it| !it.0.placed.is_empty())
        {
            let same = offers.get(&(solution.number(size.width), solution.number(size.height)));
            let in_stock = same.into_iter().flatten().copied().filter(|&index| left[index] > 0);
            layout.sheet = in_stock.min_by_key(|&index| parts.stock[index].cost).unwrap_or(0);
            left[layout.sheet] = left[layout.sheet].saturating_sub(1);
        }
        Plan::new(parts, layouts.into_iter().map(Arc::new).collect())
    }
}
