//! The sizes of sheet that a problem has in place of one box.

use super::Problem;
use crate::model::range::Range;
use crate::model::{Error, ErrorKind, MAX_SHEET_SIZES, Number, Sheet};

impl Problem {
    /// Adds a size of sheet, and returns its index. The rectangles then go on sheets at the least total
    /// cost, and no side of the box may be given. Every sheet has all the [blocks](Self::add_block).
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
