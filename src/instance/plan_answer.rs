//! From a plan to what the caller sees, and back.

use super::{Halt, Kind, Layout, Parts, Placed, Plan, Scaled};
use crate::base::budget::Budget;
use crate::base::sort::sort;
use crate::model::{Error, ErrorKind, Placement, Rect, Solution};
use std::collections::{BTreeSet, HashMap};
use std::iter::repeat_n;
use std::sync::Arc;

fn surplus() -> Error {
    Error::new(ErrorKind::Internal, "a search placed a part too often")
}

impl Scaled {
    /// `plan` as the caller sees it. The first copies of each kind are placed first.
    pub fn plan_solution(
        &self,
        parts: &Parts,
        plan: &Plan,
        budget: &mut Budget,
    ) -> Result<Solution, Halt> {
        let mut layouts = Vec::new();
        for layout in &plan.layouts {
            layouts.push(Layout { placed: parts.settled(layout, budget)?, ..**layout });
        }
        let layouts = self.on_cheapest_rows(parts, layouts);
        let solution = match parts.has_patterns {
            true => self.in_patterns(parts, &layouts, budget),
            false => self.one_by_one(parts, &layouts, budget),
        };
        self.with_cuts(solution?, budget)
    }

    /// Item `i` in the place of a part of its kind.
    fn part_placement(&self, parts: &Parts, i: usize, Placed { kind, spot }: Placed) -> Placement {
        self.placement(i, parts.retold(kind, i, spot), 1)
    }

    fn one_by_one(
        &self,
        parts: &Parts,
        layouts: &[Layout],
        budget: &mut Budget,
    ) -> Result<Solution, Halt> {
        let sheets = || layouts.iter().flat_map(|layout| repeat_n(layout, layout.repeat));
        let mut copies: Vec<_> = parts.kinds.iter().map(Kind::items).collect();
        let mut placed = Vec::new();
        for (sheet, layout) in sheets().enumerate() {
            for &Placed { kind, spot } in &layout.placed {
                budget.charge(30)?;
                let i = copies[kind].next().ok_or_else(surplus)?;
                placed.push((i, if parts.is_subset { i } else { sheet }, kind, spot));
            }
        }
        sort(&mut placed, budget)?;
        let placed = placed.into_iter().map(|(i, place, kind, spot)| {
            (place, self.part_placement(parts, i, Placed { kind, spot }))
        });
        let (placed, unit) = (placed.collect(), self.grid.unit.0);
        if let (Some(width), Some(height), true) = (self.given.0, self.given.1, parts.is_subset) {
            return Ok(Solution::of_subset(unit, width, height, placed)?);
        }
        let sizes = sheets().map(|it| self.grid.sheet_size(&self.problem.sheets()[it.sheet]));
        let solution = Solution::on_sheets(unit, sizes.collect(), placed)?;
        Ok(solution.with_stock(sheets().map(|it| it.sheet).collect())?)
    }

    /// A kind may have several rectangles, and a layout becomes a new pattern wherever one of those runs
    /// out. Each place is filled for all repeats before the next, so that this happens once for each.
    fn in_patterns(
        &self,
        parts: &Parts,
        layouts: &[Layout],
        budget: &mut Budget,
    ) -> Result<Solution, Halt> {
        let copies = |i: usize| (i, self.problem.rects()[i].copy_count() as usize);
        let mut left =
            Vec::from_iter(parts.kinds.iter().map(|kind| kind.items().map(copies).peekable()));
        let (mut patterns, mut rows, mut placed) = (Vec::new(), Vec::new(), Vec::new());
        for layout in layouts {
            // From which repeat on a place holds which rectangle.
            let mut changes = Vec::new();
            for (place, part) in layout.placed.iter().enumerate() {
                let (left, mut filled) = (&mut left[part.kind], 0);
                while filled < layout.repeat {
                    let (i, copies) = left.peek_mut().ok_or_else(surplus)?;
                    changes.push((filled, place, *i));
                    let taken = (layout.repeat - filled).min(*copies);
                    (filled, *copies) = (filled + taken, *copies - taken);
                    left.next_if(|entry| entry.1 == 0);
                }
            }
            sort(&mut changes, budget)?;
            let mut runs = changes.chunk_by(|a, b| a.0 == b.0).peekable();
            let mut rects = vec![0; layout.placed.len()];
            let count = runs.clone().count().saturating_mul(rects.len());
            Error::unless_room(
                count.saturating_mul(2 * size_of::<(usize, usize, Placement)>()),
                "the patterns",
            )?;
            while let Some(run) = runs.next() {
                budget.charge(30 * rects.len() as u64)?;
                run.iter().for_each(|&(_, place, i)| rects[place] = i);
                let own = rects.iter().zip(&layout.placed);
                placed.extend(
                    own.map(|(&i, &part)| (rows.len(), i, self.part_placement(parts, i, part))),
                );
                let repeat = runs.peek().map_or(layout.repeat, |next| next[0].0) - run[0].0;
                patterns.push((
                    self.grid.sheet_size(&self.problem.sheets()[layout.sheet]),
                    repeat as u64,
                ));
                rows.push(layout.sheet);
            }
        }
        Ok(Solution::in_patterns(self.grid.unit.0, patterns, placed)?.with_stock(rows)?)
    }

    /// Moves the layouts to the cheapest rows of the stock that have the same size and no flaws of their
    /// own. One for which the stock is too small stays, and the checker will find that.
    fn on_cheapest_rows(&self, parts: &Parts, layouts: Vec<Layout>) -> Vec<Layout> {
        let stock = self.problem.sheets();
        if stock.len() < 2 {
            return layouts;
        }
        let flawed = BTreeSet::from_iter(self.problem.blocks().iter().filter_map(Rect::stock_row));
        let class = |row: usize| (stock[row].width(), stock[row].height(), flawed.get(&row));
        let mut by_cost = Vec::from_iter(0..stock.len());
        by_cost.sort_by_key(|&row| parts.stock[row].cost);
        let mut offers = HashMap::<_, Vec<_>>::new();
        for &row in by_cost.iter().rev().filter(|&&row| parts.stock[row].count > 0) {
            offers.entry(class(row)).or_default().push((row, parts.stock[row].count));
        }
        let mut moved = Vec::with_capacity(layouts.len());
        for mut layout in layouts {
            let offers = offers.entry(class(layout.sheet)).or_default();
            while let Some((sheet, left)) = offers.last_mut().filter(|_| layout.repeat > 0) {
                let repeat = layout.repeat.min(*left);
                (layout.repeat, *left) = (layout.repeat - repeat, *left - repeat);
                moved.push(Layout { sheet: *sheet, repeat, placed: layout.placed.clone() });
                offers.pop_if(|offer| offer.1 == 0);
            }
            moved.extend((layout.repeat > 0).then_some(layout));
        }
        moved
    }

    /// A valid solution, pushed left and down onto the grid. Of like sheets, the cheapest are used.
    pub fn plan(&self, parts: &Parts, solution: &Solution) -> Plan {
        let stock = self.problem.sheets().iter().enumerate();
        let by_size: HashMap<_, _> =
            stock.map(|(row, it)| ((it.width(), it.height()), row)).collect();
        let sheets = solution.sheets().iter().enumerate().map(|(index, size)| {
            let any = || {
                by_size.get(&(solution.number(size.width), solution.number(size.height))).copied()
            };
            let sheet = solution.stock_of(index).or_else(any).unwrap_or(0);
            Layout { sheet, repeat: solution.repeat_of(index) as usize, placed: Vec::new() }
        });
        let mut layouts = Vec::from_iter(sheets);
        layouts.extend(parts.is_subset.then(|| Layout::once(0, [])));
        let mut kind_of = vec![None; self.instance.len()];
        for (kind, own) in parts.kinds.iter().enumerate() {
            own.items().for_each(|i| kind_of[i] = Some(kind));
        }
        for (index, (i, at)) in solution.placed().enumerate() {
            let Some(kind) = kind_of[i] else { continue };
            let spot = parts.retold(kind, i, self.spot(solution, i, at));
            let placed = &mut layouts[solution.sheet_of(index).unwrap_or(0)].placed;
            placed.push(Placed { kind, spot });
        }
        layouts.retain(|layout| !layout.placed.is_empty());
        layouts.iter_mut().for_each(|layout| layout.placed.sort_by_key(|part| part.kind));
        Plan::new(parts, self.on_cheapest_rows(parts, layouts).into_iter().map(Arc::new).collect())
    }
}
