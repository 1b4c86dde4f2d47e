//! The sizes of sheet that a problem has in place of one box.

use super::Problem;
use crate::model::range::Range;
use crate::model::{Error, ErrorKind, MAX_RECTS, MAX_SHEET_SIZES, Number, Rect, Sheet};

/// The most copies of all rectangles together, in a problem with [patterns](Problem::set_patterns).
pub const MAX_COPIES: u64 = 1_000_000_000_000;
/// The most rectangles in such a problem.
pub const MAX_KINDS: usize = 10_000;

impl Problem {
    /// Whether it has alignments beyond those of the bottom edges in one whole box.
    pub(crate) fn has_lattice(&self) -> bool {
        let is_atlas = self.is_sheets_or_subset() || self.trim().is_some();
        let is_aligned =
            |rect: &Rect| rect.align_x().is_some() || is_atlas && rect.align().is_some();
        self.align().is_some() || self.rects().iter().any(is_aligned)
    }

    /// Adds a size of sheet, and returns its index. The rectangles then go on sheets at the least total
    /// cost, and no side of the box may be given. Every sheet has the [blocks](Self::add_block),
    /// but for those that [name another size](Rect::with_sheet).
    pub fn add_sheet(&mut self, sheet: Sheet) -> Result<usize, Error> {
        if self.sheets.len() == MAX_SHEET_SIZES {
            return Err(Error::too_many(MAX_SHEET_SIZES, "sizes of sheet"));
        }
        for (what, value, range) in [
            ("width", Some(sheet.width()), Range::Positive),
            ("height", Some(sheet.height()), Range::Positive),
            ("cost", sheet.cost(), Range::NotNegative),
        ] {
            range.check(value, || format!("the {what} of {}", sheet.label()))?;
        }
        self.sheets.push(sheet);
        Ok(self.sheets.len() - 1)
    }

    /// The sizes of sheet, in the order of input.
    pub fn sheets(&self) -> &[Sheet] {
        &self.sheets
    }

    /// Removes every size of sheet, so that the question is of one box again.
    pub fn clear_sheets(&mut self) {
        self.sheets.clear();
    }

    /// The least width and height of an offcut, if offcuts are asked for.
    pub(crate) fn min_offcut(&self) -> Option<[Number; 2]> {
        let sides = [self.min_offcut_width(), self.min_offcut_height()];
        (sides != [None; 2]).then(|| sides.map(|side| side.unwrap_or(Number::ZERO)))
    }

    /// Whether some block lies on one row of the stock alone.
    pub(crate) fn has_stock_flaws(&self) -> bool {
        self.blocks.iter().any(|block| block.sheet().is_some())
    }

    /// How many parts the rectangles stand for.
    pub(crate) fn copy_count(&self) -> u64 {
        self.rects.iter().map(Rect::copy_count).fold(0, u64::saturating_add)
    }

    /// For each rectangle, the share of the largest sheet that one copy takes, and its copies. These only
    /// size the work, so they need not be exact.
    fn shares_of_a_sheet(&self) -> impl Iterator<Item = (f64, f64)> {
        let [gap_x, gap_y] = self.spacing().map(Number::to_f64);
        let area = move |w: Number, h: Number| (w.to_f64() + gap_x) * (h.to_f64() + gap_y);
        let sheet = self.sheets.iter().map(|it| area(it.width(), it.height())).fold(0.0, f64::max);
        self.rects
            .iter()
            .map(move |it| (area(it.width(), it.height()) / sheet, it.copy_count() as f64))
    }

    /// Roughly how many placements a plan in patterns has: a sheet of each rectangle.
    pub(crate) fn placements_in_patterns(&self) -> usize {
        let each = self.shares_of_a_sheet().map(|(share, copies)| copies.min(1.0 / share).ceil());
        each.sum::<f64>() as usize
    }

    /// Checks the limits of a problem with patterns.
    pub(in crate::model) fn check_order(&self) -> Result<(), Error> {
        if self.rects.len() > MAX_KINDS {
            return Err(Error::too_many(MAX_KINDS, "kinds of part with patterns"));
        }
        let most = usize::try_from(MAX_COPIES).unwrap_or(usize::MAX / 2);
        if self.copy_count() > most as u64 {
            return Err(Error::too_many(most, "copies with patterns"));
        }
        let mut shares = Vec::from_iter(self.shares_of_a_sheet());
        shares.sort_by(|a, b| a.0.total_cmp(&b.0));
        let (mut room, mut on_one_sheet) = (1.0f64, 0.0);
        for (share, copies) in shares {
            let taken = copies.min(room.max(0.0) / share);
            (room, on_one_sheet) = (room - taken * share, on_one_sheet + taken);
        }
        if on_one_sheet.round() > MAX_RECTS as f64 {
            let message = format!(
                "a pattern holds at most {MAX_RECTS} parts, and more fit on one sheet by area"
            );
            return Err(Error::new(ErrorKind::TooLarge, message));
        }
        Ok(())
    }

    /// What one sheet of each size costs.
    pub(crate) fn sheet_costs(&self) -> Result<Vec<Number>, Error> {
        let sides = |sheet: &Sheet| (sheet.width(), sheet.height());
        let has_one_size = self.sheets.windows(2).all(|pair| sides(&pair[0]) == sides(&pair[1]));
        let cost = |sheet: &Sheet| {
            let usual =
                if has_one_size { Some(1.into()) } else { sheet.width().times(sheet.height()) };
            sheet.cost().or(usual).ok_or_else(|| {
                let message =
                    format!("the area of {} is too large to hold; give it a cost", sheet.label());
                Error::new(ErrorKind::TooLarge, message)
            })
        };
        self.sheets.iter().map(cost).collect()
    }
}
