//! Puts sheets and values on the grid.

use super::cells::Cells;
use super::lattice::{along, by_axis};
use super::parts::cost_bits;
use super::{Cost, FAR, Grid, Halt, Instance, Parts, Size, Stock};
use crate::base::budget::Budget;
use crate::model::{Error, ErrorKind, Number, Problem, Rect, Sheet, SheetSize};
use num_integer::Integer;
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
        let copies = problem.copy_count() as usize;
        let bits = cost_bits(copies);
        let costs = in_common_unit(problem.sheet_costs()?.into_iter().map(Some), bits, budget)?;
        let (costs, unit) = costs.ok_or_else(|| too_large("costs of the sheets", bits))?;
        let stock = |(sheet, cost): (&Sheet, Cost)| {
            let SheetSize { width, height } = self.sheet_size(sheet);
            let size = by_axis(|axis| {
                let Cells { inset, padding, .. } = self.cells[axis];
                let inside = [width, height][axis] - 2 * self.trim - inset + padding;
                (inside.saturating_add(along(self.gap, axis)) / along(self.step, axis))
                    .clamp(0, FAR)
            });
            let count = sheet.count().unwrap_or(usize::MAX).min(copies);
            Stock { size, count, cost, area: Size::new(width, height).area() }
        };
        let stock = problem.sheets().iter().zip(costs).map(stock).collect();
        let flaws = self.stock_flaws(problem, &instance.blocks, budget)?;
        let steps = |units: i64, step: i64| ((units - 1) / step + 1).min(FAR);
        let min_offcut = self
            .min_offcut(problem)
            .map(|least| Size::new(steps(least.w, self.step.w), steps(least.h, self.step.h)));
        let parts = match problem.has_patterns() {
            true => Parts::in_patterns(
                instance,
                stock,
                |i| problem.rects()[i].copy_count() as usize,
                budget,
            ),
            false => Parts::on_sheets(instance, stock, budget),
        };
        Ok((Parts { min_offcut, flaws, ..parts? }, unit))
    }

    pub(super) fn sheet_size(&self, sheet: &Sheet) -> SheetSize {
        SheetSize { width: self.unit.exact(sheet.width()), height: self.unit.exact(sheet.height()) }
    }
}
