//! From exact numbers to the grid.
//!
//! All lengths are multiplied by the least common multiple of their denominators, which gives
//! *units*. Each axis is then divided by the common factor of everything that can hold a
//! rectangle up on that axis. Pushed left and down, any packing lies on that grid, so upper
//! limits may be rounded down to it.

use super::assemble::{Draft, assemble};
use super::blocked::block_in_units;
use super::cells::{Cells, check_choices};
use super::network::{optional_jobs, sure_precedence};
use super::prices::priced_from;
use super::table::needs_table;
use super::unit::{Unit, aligns, find_unit, lags};
use super::{FAR, GridHint, Halt, Instance, Item, Objective, Parts, Question, Saw, Size};
use crate::base::budget::Budget;
use crate::model::{Error, ErrorKind, Hint, Minimize, Number, Problem, Rect};
use num_integer::Integer;
use std::sync::Arc;

/// A problem on its grid, with the way back.
pub(crate) struct Scaled {
    pub instance: Arc<Instance>,
    pub objective: Objective,
    pub grid: Grid,
    /// For a question of sheets or of a subset, to which `objective` does not apply.
    pub parts: Option<Arc<Parts>>,
    /// What a cost of 1 stands for in such a question.
    pub(super) part_unit: Option<Number>,
    /// The given sides, in units.
    pub(super) given: (Option<i64>, Option<i64>),
    pub(super) problem: Problem,
    /// How many units of weight make 1.
    pub(super) weight_unit: i64,
    /// Fine units in a unit: the numerator of the aspect limit.
    pub(super) fineness: i64,
    /// Where the axes are alike, the item that stands in for each when they are swapped.
    pub(super) partners: Option<Vec<usize>>,
    /// Under a single exact stage, whether each item is its rectangle turned. Otherwise it is empty.
    pub(super) are_turned: Vec<bool>,
}

/// How the grid lies on the scale of the input.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Grid {
    pub(super) unit: Unit,
    /// The steps, the gap and the trim, in units.
    pub(super) step: Size,
    pub(super) gap: Size,
    pub(super) trim: i64,
    /// How the alignments of x and of y were rounded away.
    pub(super) cells: [Cells; 2],
}

fn aspect_terms(problem: &Problem) -> Result<Option<(i64, i64)>, Error> {
    let Some(aspect) = problem.max_aspect() else { return Ok(None) };
    if problem.is_power_of_two() {
        // The ratio of two powers of two is a power of two.
        let whole = aspect.numerator() / aspect.denominator();
        return Ok(Some((1 << whole.ilog2().min(FAR.ilog2()), 1)));
    }
    if aspect.numerator() > FAR.into() {
        let message = format!("the maximum aspect ratio {aspect} has too many digits; round it");
        return Err(Error::new(ErrorKind::TooLarge, message));
    }
    Ok(Some((aspect.numerator() as i64, aspect.denominator() as i64)))
}

impl Grid {
    /// The sides of a grid box on the scale of the input, unless it is no larger than the gap. A
    /// side is `None` where no packing could need more.
    pub fn real_sides(&self, size: Size) -> Option<[Option<Number>; 2]> {
        let sides = [(size.w, self.step.w, self.gap.w), (size.h, self.step.h, self.gap.h)]
            .map(|(side, step, gap)| (side.saturating_mul(step), gap));
        let number = |(units, gap): (i64, i64)| {
            (units < FAR).then(|| Number::ratio((units - gap).into(), self.unit.0.into()))
        };
        sides.iter().all(|(units, gap)| units > gap).then(|| sides.map(number))
    }

    /// The sides of a grid box on the scale of the input, where there is no gap.
    pub fn real_size(&self, size: Size) -> [Number; 2] {
        [(size.w, self.step.w), (size.h, self.step.h)].map(|(side, step)| {
            Number::ratio(i128::from(side) * i128::from(step), self.unit.0.into())
        })
    }

    /// The largest grid box within such sides.
    pub fn grid_box(&self, [w, h]: [Option<Number>; 2]) -> Size {
        let side = |side: Option<Number>, step: i64, gap: i64| {
            side.map_or(FAR, |side| (self.unit.floor(side).saturating_add(gap) / step).min(FAR))
        };
        Size::new(side(w, self.step.w, self.gap.w), side(h, self.step.h, self.gap.h))
    }

    /// The size of a mode in whole steps, with the gap. One with no area has no height.
    fn size(&self, mode: &Rect, turned: bool) -> Size {
        let (w, h) = (self.unit.exact(mode.width()), self.unit.exact(mode.height()));
        let (w, h) = if turned { (h, w) } else { (w, h) };
        let h = if mode.is_empty() { 0 } else { h + self.gap.h };
        Size::new((w + self.gap.w) / self.step.w, h / self.step.h)
    }

    /// Each way to place a rectangle: the index of the mode, whether it is turned, and its size.
    pub(super) fn shapes(&self, rect: &Rect) -> impl Iterator<Item = (usize, bool, Size)> {
        rect.modes().enumerate().flat_map(move |(index, mode)| {
            let turns = rect.is_rotatable() && mode.width() != mode.height();
            let ways = [false, true].into_iter().take(1 + usize::from(turns));
            ways.map(move |turned| (index, turned, self.size(mode, turned)))
        })
    }

    /// A position in units from the inner edge of the trim, rounded down. One within the trim moves there.
    fn inside_trim(&self, position: Number) -> i64 {
        (self.unit.floor(position) - self.trim).max(0)
    }

    /// A hint, rounded down.
    pub(super) fn hint(&self, hint: Hint) -> GridHint {
        GridHint {
            x: (self.inside_trim(hint.x) - self.cells[0].inset).max(0) / self.step.w,
            y: hint.y.map(|y| (self.inside_trim(y) - self.cells[1].inset).max(0) / self.step.h),
            turned: hint.rotated,
            mode: hint.mode.map(|mode| mode as u16),
            machine: hint.machine.map(|machine| machine as u16),
            pool: hint.pool.map(|pool| pool as u8),
        }
    }

    /// The items on a grid whose steps are still 1, and the coarsest steps that they and all else allow.
    fn items(
        &self,
        problem: &Problem,
        with_hints: bool,
        has_table: bool,
        budget: &mut Budget,
    ) -> Result<(Vec<Item>, Size), Halt> {
        let Self { unit, gap, trim, .. } = *self;
        let exact = |value: Option<Number>| value.map(|value| unit.exact(value));
        let common = |step: i64, length: i64| if step == 1 { 1 } else { step.gcd(&length) };
        let mut items = Vec::with_capacity(problem.rects().len());
        let mut step = Size::default();
        let mut include =
            |size: Size| step = Size::new(common(step.w, size.w), common(step.h, size.h));
        for rect in problem.rects() {
            budget.charge(80)?;
            let solid =
                |value: Option<Number>| exact(value).filter(|_| !rect.modes().all(Rect::is_empty));
            let Size { w: align_x, h: align } = aligns(problem, rect, unit);
            let item = Item {
                min_x: exact(rect.x().or(problem.now()).max(rect.release())).unwrap_or(0),
                max_x: exact(rect.x()).unwrap_or(FAR),
                deadline: exact(rect.deadline())
                    .map_or(FAR, |edge| edge.saturating_add(gap.w).min(FAR)),
                y: solid(rect.y()),
                align,
                align_x,
                ..Item::free(self.size(rect, false), rect.is_rotatable() && !has_table)
            };
            include(item.size);
            include(Size::new(item.min_x, item.y.unwrap_or(0)));
            let [start, end] =
                priced_from(problem, rect, unit, gap.w).map(|time| time.unwrap_or(0));
            include(Size::new(start, 0));
            include(item.aligns());
            include(Size::new(end, 0));
            if let Some(hint) = rect.hint().filter(|_| with_hints) {
                include(Size::new(
                    self.inside_trim(hint.x),
                    hint.y.map_or(0, |y| self.inside_trim(y)),
                ));
            }
            if has_table {
                budget.charge(40 * rect.mode_count() as u64)?;
                self.shapes(rect).for_each(|shape| include(shape.2));
                include(Size::new(0, exact(rect.min_y()).unwrap_or(0)));
            }
            for gap in rect.gaps() {
                budget.charge(80)?;
                let (low, high) = gap.kept.unwrap_or((Number::ZERO, Number::ZERO));
                include(Size::new(unit.exact(gap.start), unit.exact(low)));
                include(Size::new(unit.exact(gap.end), unit.exact(high)));
            }
            items.push(item);
        }
        for [x, y, w, h] in problem.blocks().iter().map(|it| block_in_units(it, unit, gap, trim)) {
            include(Size::new(x, y));
            include(Size::new(w, h));
        }
        if problem.precedences().len() + problem.links().len() > 0 {
            lags(problem).for_each(|(_, lag)| include(Size::new(unit.signed(lag), 0)));
            include(Size::new(gap.w, 0));
        }
        // A turn puts a width on the other axis, so the axes must then share one step.
        if items.iter().any(|item| item.rotatable) {
            step = Size::new(step.w.gcd(&step.h), step.w.gcd(&step.h));
        }
        Ok((items, Size::new(step.w.max(1), step.h.max(1))))
    }
}

impl Scaled {
    pub fn new(problem: &Problem, budget: &mut Budget) -> Result<Self, Halt> {
        Self::on_grid(problem, problem.prices_moves(), budget)
    }

    /// The same on a grid that holds the hints too, with each item's hint if it has one. Unless moves
    /// have a price, only the repair uses this grid, so that a hint cannot make the search any harder.
    /// Hints that no grid can hold are rounded down to the problem's own.
    pub fn with_hints(
        problem: &Problem,
        budget: &mut Budget,
    ) -> Result<(Self, Vec<Option<GridHint>>), Halt> {
        let scaled = match Self::on_grid(problem, true, budget) {
            Err(Halt::Refused(_)) => Self::new(problem, budget),
            other => other,
        }?;
        let hints = problem.rects().iter().map(|rect| rect.hint().map(|it| scaled.grid.hint(it)));
        let hints = hints.collect();
        Ok((scaled, hints))
    }

    fn on_grid(problem: &Problem, with_hints: bool, budget: &mut Budget) -> Result<Self, Halt> {
        problem.check_settings()?;
        let aspect = aspect_terms(problem)?;
        let fineness = aspect.map_or(1, |terms| terms.0);
        let unit = find_unit(problem, fineness, with_hints, budget)?;
        let exact = |value: Option<Number>| value.map(|value| unit.exact(value));
        let ([gap_x, gap_y], trim) =
            (problem.spacing().map(|gap| unit.exact(gap)), exact(problem.trim()));
        let (gap, trim) = (Size::new(gap_x, gap_y), trim.unwrap_or(0));
        let is_optional = optional_jobs(problem, budget)?;
        let (precedence, has_plain_links) = sure_precedence(problem, &is_optional, budget)?;
        let has_table = !is_optional.is_empty() && (!has_plain_links || needs_table(problem));
        let in_units = Grid { unit, step: Size::new(1, 1), gap, trim, cells: [Cells::NONE; 2] };
        let (mut items, step) = in_units.items(problem, with_hints, has_table, budget)?;
        check_choices(problem, &items, has_table)?;
        let plain = |item: &Item| {
            Item { align: item.align, align_x: item.align, ..Item::free(item.size, item.rotatable) }
                == *item
        };
        let axes_alike = problem.width().or(problem.height()).is_none()
            && problem.max_width() == problem.max_height()
            && !problem.is_cumulative()
            && precedence.is_empty()
            && problem.job_extension().is_none()
            && !problem.is_sheets_or_subset()
            && Saw::of(problem).is_none_or(|saw| saw == saw.transposed())
            && items.iter().all(plain);
        let partners = if axes_alike { super::transpose::partners(&items, budget)? } else { None };
        let symmetric = partners.is_some();
        let grid = in_units.without_aligns(problem, &mut items, step, with_hints, budget)?;
        let Grid { step, cells: [cells_x, cells_y], .. } = grid;
        let limit = |edge: i64, step: i64| if edge >= FAR { FAR } else { edge / step };
        for item in &mut items {
            budget.charge(20)?;
            item.size = Size::new(item.size.w / step.w, item.size.h / step.h);
            item.min_x /= step.w;
            item.max_x = limit(item.max_x, step.w);
            item.deadline = limit(item.deadline, step.w);
            item.y = item.y.map(|y| y / step.h);
            item.align = (item.align / step.h).max(1);
            item.align_x = (item.align_x / step.w).max(1);
        }

        let given = (exact(problem.width()), exact(problem.fixed_height()));
        let question = match given {
            _ if problem.minimize() != Minimize::Box => Question::LeastPenalty,
            (None, None) => Question::LeastArea,
            (None, Some(_)) => Question::LeastWidth,
            (Some(_), None) => Question::LeastHeight,
            (Some(_), Some(_)) => Question::Fit,
        };
        let fine = Unit(unit.0 * fineness);
        let power_unit = problem.is_power_of_two().then_some(fine.0);
        let side = |given: Option<Number>, max: Option<Number>| {
            let most = given.or(max).map_or(FAR, |value| fine.floor(value));
            match power_unit.filter(|_| given.is_none() && most < FAR) {
                Some(one) => (most / one).checked_ilog2().map_or(0, |power| one << power),
                None => most,
            }
        };
        let mut max = Size::new(
            side(problem.width(), problem.max_width()),
            side(problem.height(), problem.max_height()),
        );
        if let Some((p, q)) = aspect {
            // A side may be no longer than the other, stretched to its maximum, can answer for.
            let reach = |other: i64| {
                (i128::from(other) * i128::from(p) / i128::from(q)).min(FAR.into()) as i64
            };
            max = Size::new(max.w.min(reach(max.h)), max.h.min(reach(max.w)));
        }
        let padded_gap = Size::new(gap.w + cells_x.padding, gap.h + cells_y.padding);
        let [fine_step, fine_gap] =
            [step, padded_gap].map(|it| Size::new(it.w * fineness, it.h * fineness));
        let border =
            |cells: Cells| (trim * fineness).saturating_add((trim + cells.inset) * fineness);
        let border = Size::new(border(cells_x), border(cells_y));
        let inside = |side: i64, border: i64, gap: i64, step: i64| match side {
            FAR.. => FAR,
            _ => limit((side - border).saturating_add(gap).max(0), step),
        };
        let max = Size::new(
            inside(max.w, border.w, fine_gap.w, fine_step.w),
            inside(max.h, border.h, fine_gap.h, fine_step.h),
        );
        let are_turned = match problem.has_single_exact_stage() {
            true => grid.keep_spanning(problem, &mut items, budget)?,
            false => Vec::new(),
        };
        let draft = Draft { items, precedence, is_optional, has_plain_links, has_table, max };
        let (instance, max, weight_unit) = assemble(problem, &grid, draft, budget)?;
        let instance = grid.with_lattice(problem, instance);
        // The height of a box counts only from the bottom of an unlimited pool.
        let free_rows = instance.modes.as_ref().map_or(0, |table| table.unlimited_base());
        let objective = Objective {
            question,
            max,
            symmetric,
            is_curve: false,
            cutoff: None,
            step: fine_step,
            gap: Size { h: fine_gap.h + free_rows * fine_step.h, ..fine_gap },
            border,
            aspect,
            power_unit,
        };
        let (instance, problem) = (Arc::new(instance), problem.clone());
        let parts = problem
            .is_sheets_or_subset()
            .then(|| grid.parts(&problem, instance.clone(), max, budget));
        let (parts, part_unit) =
            parts.transpose()?.map(|(parts, unit)| (parts.into(), unit)).unzip();
        let mut scaled = Self {
            instance,
            objective,
            grid,
            parts,
            part_unit,
            given,
            problem,
            weight_unit,
            fineness,
            partners,
            are_turned,
        };
        scaled.objective.cutoff = scaled.cutoff()?;
        Ok(scaled)
    }
}
