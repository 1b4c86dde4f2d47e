//! A single exact stage, which needs no search of its own.
//!
//! It cuts just the layouts in which every part spans its sheet, from edge to edge along the cuts. Parts
//! that span different ways would cross. So once each item keeps only the ways in which it spans, every free
//! layout can be cut, and the instance needs no saw.

use super::{FAR, Grid, Halt, Item, Size};
use crate::base::budget::Budget;
use crate::model::{Direction, Error, ErrorKind, Number, Problem};
use std::collections::BTreeSet;

impl Grid {
    /// The box or each size in stock, in units, less the trim and grown by the gap.
    fn rooms(&self, problem: &Problem) -> BTreeSet<Size> {
        let side = |side: Option<Number>, gap: i64| {
            side.map_or(FAR, |side| {
                (self.unit.exact(side) - 2 * self.trim).saturating_add(gap).min(FAR)
            })
        };
        let in_stock = problem.sheets().iter().filter(|sheet| sheet.count() != Some(0));
        let own = problem.sheets().is_empty().then(|| (problem.width(), problem.height()));
        let all = in_stock.map(|sheet| (Some(sheet.width()), Some(sheet.height()))).chain(own);
        all.map(|(w, h)| Size::new(side(w, self.gap.w), side(h, self.gap.h))).collect()
    }

    /// Leaves each item only the ways in which it spans, and returns for each whether it now stands turned.
    /// One that has none grows until it fits nowhere.
    pub(super) fn keep_spanning(
        &self,
        problem: &Problem,
        items: &mut [Item],
        budget: &mut Budget,
    ) -> Result<Vec<bool>, Halt> {
        let (rooms, step) = (self.rooms(problem), self.step);
        let outline = rooms.iter().copied().fold(Size::default(), Size::join);
        let too_large = match problem.first_cut() {
            Some(Direction::Vertical) => Size::new(1, outline.h / step.h + 1),
            _ => Size::new(outline.w / step.w + 1, 1),
        };
        let (mut are_turned, mut unclear) = (vec![false; items.len()], None);
        for (i, item) in
            items.iter_mut().enumerate().filter(|it| problem.rects()[it.0].copy_count() > 0)
        {
            budget.charge(50 + 10 * rooms.len() as u64)?;
            let mut ways = Vec::new();
            for (turned, size) in item.orientations() {
                let own = Size::new(size.w * step.w, size.h * step.h);
                let spans = |room: &Size| match problem.first_cut() {
                    Some(Direction::Horizontal) => own.w == room.w,
                    Some(Direction::Vertical) => own.h == room.h,
                    None => own.w == room.w || own.h == room.h,
                };
                let mut holding = rooms.iter().filter(|&&room| own.fits_in(room));
                if holding.clone().any(spans) {
                    ways.push((turned, size));
                    unclear = unclear.or((!holding.all(spans)).then_some(i));
                }
            }
            let (turned, size) = ways.first().copied().unwrap_or((false, too_large));
            (are_turned[i], *item) = (turned, Item::free(size, ways.len() > 1));
            // One such part settles the question, unless it may be left out.
            if ways.is_empty() && !problem.selects() {
                return Ok(are_turned);
            }
        }
        let Some(i) = unclear else { return Ok(are_turned) };
        let message = format!(
            "a single exact stage is not supported where {} spans one size of sheet, and fits on another without spanning it; allow two",
            problem.label(i)
        );
        Err(Error::new(ErrorKind::Conflict, message).into())
    }
}
