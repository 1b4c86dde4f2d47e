//! What a solution says of its sheets: their sizes, repeats, rows of the stock, cuts and offcuts.

use super::{Placement, Scope, SheetSize, Solution};
use crate::model::{Cut, Error, ErrorKind, Offcut, Problem, Rect};
use std::collections::HashMap;

/// Fails unless each of `indices` names one of `count` sheets.
fn check_indices(mut indices: impl Iterator<Item = usize>, count: usize) -> Result<(), Error> {
    indices.find(|&index| index >= count).map_or(Ok(()), |index| {
        let message = format!("there is no sheet {index}: the count is {count}");
        Err(Error::new(ErrorKind::BadIndex, message))
    })
}

impl Solution {
    /// As [`Self::new`], on these sheets. Each placement comes with the index of its sheet, and that
    /// must be there.
    pub fn on_sheets(
        denominator: i64,
        sheets: Vec<SheetSize>,
        placements: Vec<(usize, Placement)>,
    ) -> Result<Self, Error> {
        Error::unless_room(size_of_val(&*placements), "the placements")?;
        let (indices, placements): (Vec<_>, _) = placements.into_iter().unzip();
        check_indices(indices.iter().copied(), sheets.len())?;
        let whole = Self::around(denominator, &sheets, placements)?;
        Ok(Self { scope: Some(Scope::Sheets(sheets, indices).into()), ..whole })
    }

    /// As [`Self::new`], in patterns. Each is a size of sheet and how often it is cut, which is at least
    /// once. Each placement comes with the index of its pattern, and then that of its rectangle.
    pub fn in_patterns(
        denominator: i64,
        patterns: Vec<(SheetSize, u64)>,
        mut placements: Vec<(usize, usize, Placement)>,
    ) -> Result<Self, Error> {
        Error::unless_room(size_of_val(&*placements) + size_of_val(&*patterns), "the placements")?;
        check_indices(placements.iter().map(|entry| entry.0), patterns.len())?;
        if let Some(index) = patterns.iter().position(|pattern| pattern.1 == 0) {
            let message = format!("the repeat of pattern {index} is 0, but must be positive");
            return Err(Error::new(ErrorKind::InvalidValue, message));
        }
        placements.sort_by_key(|entry| entry.0);
        let (owners, placements) =
            placements.into_iter().map(|(pattern, rect, at)| ((pattern, rect), at)).unzip();
        let (sheets, repeats): (Vec<_>, _) = patterns.into_iter().unzip();
        let whole = Self::around(denominator, &sheets, placements)?;
        Ok(Self { scope: Some(Scope::Patterns { sheets, repeats, owners }.into()), ..whole })
    }

    /// The placements in the least box that holds each of `sheets`.
    fn around(
        denominator: i64,
        sheets: &[SheetSize],
        placements: Vec<Placement>,
    ) -> Result<Self, Error> {
        let most = |side: fn(&SheetSize) -> i64| sheets.iter().map(side).max().unwrap_or(0);
        Self::new(denominator, most(|it| it.width), most(|it| it.height), placements)
    }

    /// The same with a row of the [stock](Problem::sheets) for each of its sheets. Without that,
    /// the cheapest rows of each size are meant.
    pub fn with_stock(self, rows: Vec<usize>) -> Result<Self, Error> {
        if rows.len() != self.sheets().len() {
            let message =
                format!("{} rows of the stock for {} sheets", rows.len(), self.sheets().len());
            return Err(Error::new(ErrorKind::InvalidValue, message));
        }
        Ok(Self { stock: rows.into(), ..self })
    }

    /// The same with these cuts. Those of one sheet are sawn in the order given.
    pub fn with_cuts(self, mut cuts: Vec<Cut>) -> Result<Self, Error> {
        Error::unless_room(size_of_val(&*cuts), "the cuts")?;
        check_indices(cuts.iter().map(|cut| cut.sheet), self.sheets().len().max(1))?;
        cuts.sort_by_key(|cut| cut.sheet);
        Ok(Self { cuts: cuts.into(), ..self })
    }

    /// The same with these offcuts.
    pub fn with_offcuts(self, mut offcuts: Vec<Offcut>) -> Result<Self, Error> {
        Error::unless_room(size_of_val(&*offcuts), "the offcuts")?;
        check_indices(offcuts.iter().map(|offcut| offcut.sheet), self.sheets().len())?;
        offcuts.sort_by_key(|offcut| offcut.sheet);
        Ok(Self { offcuts: offcuts.into(), ..self })
    }

    /// The sheets that are used, if any, or one for each pattern. A solve gives the one that holds the
    /// least area last.
    pub fn sheets(&self) -> &[SheetSize] {
        match self.scope.as_deref() {
            Some(Scope::Sheets(sheets, _) | Scope::Patterns { sheets, .. }) => sheets,
            _ => &[],
        }
    }

    /// The index among [`Self::sheets`] of the sheet that the placement at `index` lies on. Without
    /// patterns, `index` is also that of its rectangle.
    pub fn sheet_of(&self, index: usize) -> Option<usize> {
        match self.scope.as_deref() {
            Some(Scope::Sheets(_, indices)) => indices.get(index).copied(),
            Some(Scope::Patterns { owners, .. }) => Some(owners.get(index)?.0),
            _ => None,
        }
    }

    /// Whether its sheets are patterns, each with a repeat.
    pub fn has_patterns(&self) -> bool {
        matches!(self.scope.as_deref(), Some(Scope::Patterns { .. }))
    }

    /// How often the sheet at `index` is cut: once without patterns, and never if it is not there.
    pub fn repeat_of(&self, index: usize) -> u64 {
        match self.scope.as_deref() {
            Some(Scope::Patterns { repeats, .. }) => repeats.get(index).copied().unwrap_or(0),
            _ => (index < self.sheets().len()).into(),
        }
    }

    /// The row of the [stock](Problem::sheets) that the sheet at `index` comes from, if that is
    /// known. A solve always tells.
    pub fn stock_of(&self, index: usize) -> Option<usize> {
        self.stock.get(index).copied()
    }

    /// The cuts of a problem that [has them](Problem::has_cuts), sheet by sheet, in an order in
    /// which they can be sawn. The trim is taken off before, and is not among them.
    pub fn cuts(&self) -> &[Cut] {
        &self.cuts
    }

    /// The leftovers of at least the [least size](Problem::set_min_offcut_width), sheet by sheet.
    /// A solve gives the largest of a sheet first. Of a free layout with over 1,000 holes, it may miss
    /// small ones.
    pub fn offcuts(&self) -> &[Offcut] {
        &self.offcuts
    }

    /// The indices of its sheets, in sets of those that are cut alike, by their first sheets. Such
    /// sheets come from one row of the stock, and have parts of the same names in the same places.
    pub fn equal_sheets(&self, problem: &Problem) -> Vec<Vec<usize>> {
        let part = |position: usize| {
            let rect = self.rect_of(position).and_then(|rect| problem.rects().get(rect));
            let at = self.placements()[position];
            (at.x, at.y, at.width, at.height, at.rotated, rect.and_then(Rect::name))
        };
        let (mut sets, mut known) = (Vec::<Vec<usize>>::new(), HashMap::new());
        for (sheet, positions) in self.by_sheet().into_iter().enumerate() {
            let mut parts = Vec::from_iter(positions.into_iter().map(part));
            parts.sort_unstable();
            let key = (self.sheets()[sheet], self.stock_of(sheet), parts);
            let set = *known.entry(key).or_insert(sets.len());
            sets.resize(sets.len().max(set + 1), Vec::new());
            sets[set].push(sheet);
        }
        sets
    }

    /// For each sheet, the indices of its placements.
    pub(crate) fn by_sheet(&self) -> Vec<Vec<usize>> {
        let mut lists = vec![Vec::new(); self.sheets().len()];
        let sheets = (0..).map_while(|index| self.sheet_of(index));
        sheets.enumerate().for_each(|(index, sheet)| lists[sheet].push(index));
        lists
    }

    /// The same, where one box counts as a sheet, each with its size.
    pub(crate) fn panels(&self) -> Vec<(SheetSize, Vec<usize>)> {
        match self.scope.as_deref() {
            Some(Scope::Subset(_)) | None => {
                let size = SheetSize { width: self.width, height: self.height };
                vec![(size, Vec::from_iter(0..self.placements.len()))]
            }
            _ => self.sheets().iter().copied().zip(self.by_sheet()).collect(),
        }
    }
}
