//! Which size of sheet a greedy pass takes next.
//!
//! It fills a few sizes on trial. The one that is cheapest for what it holds may leave an awkward rest, so it
//! looks ahead to the cheapest mix of sizes for the area that is left, and takes a sheet of that mix.

use super::Sheets;
use super::nest::{Nest, float};
use super::supply::Supply;
use crate::base::budget::{Budget, Stopped};
use crate::heuristic::tuning::{FIRST_FILL, MIX_STEPS, TRIAL_TICKS, UNTRIED_SHARE, WASTE_CREDIT};
use std::collections::BTreeMap;

/// What a greedy pass remembers of the sizes that it has tried.
pub(super) struct Trials<'a> {
    sheets: &'a Sheets,
    /// The ticks that it may still spend on sheets that it does not keep.
    spare: i64,
    /// The share of its sheet that the last trial of each row held, and that of any row.
    fills: BTreeMap<usize, f64>,
    latest: f64,
}

/// Sheets of one row of the stock, and the area of the parts that each is expected to hold.
struct Lot {
    sheet: usize,
    count: f64,
    cost: f64,
    holds: f64,
}

impl Lot {
    fn rate(&self) -> f64 {
        self.cost / self.holds
    }
}

/// The cost of the cheapest mix that holds `area`, and the first row in that mix, if it costs less than
/// `limit`. The lots are sorted by their rate.
fn cheapest_mix(lots: &[Lot], area: f64, mut limit: f64, steps: &mut u64) -> Option<(f64, usize)> {
    let (lot, others) = lots.split_first()?;
    let (mut count, mut best) = (lot.count.min((area / lot.holds).ceil()), None);
    while count >= 0.0 && *steps < MIX_STEPS {
        *steps += 1;
        let (cost, rest) = (count * lot.cost, area - count * lot.holds);
        let mix = match others.first() {
            _ if rest <= 0.0 => Some((0.0, lot.sheet)),
            Some(next) if cost + rest * next.rate() < limit => {
                cheapest_mix(others, rest, limit - cost, steps)
            }
            _ => break,
        };
        if let Some((more, first)) = mix.filter(|mix| cost + mix.0 < limit) {
            limit = cost + more;
            best = Some((limit, if count > 0.0 { lot.sheet } else { first }));
        }
        count -= 1.0;
    }
    best
}

impl<'a> Trials<'a> {
    pub fn new(sheets: &'a Sheets) -> Self {
        Self { sheets, spare: TRIAL_TICKS as i64, fills: BTreeMap::new(), latest: FIRST_FILL }
    }

    /// The next sheet of this `stock`, filled from a part of this kind on. Its parts leave the supply.
    pub fn next_sheet(
        &mut self,
        kind: usize,
        stock: &[usize],
        supply: &mut Supply,
        budget: &mut Budget,
    ) -> Result<Option<Nest>, Stopped> {
        let (mut rows, mut nests) = (supply.cheapest(kind, stock), Vec::<(Nest, i64)>::new());
        while !rows.is_empty() {
            let tried = |row: usize| nests.iter().position(|it| it.0.blank.sheet == row);
            let untried = rows.iter().copied().find(|&row| tried(row).is_none());
            let row = match untried.filter(|_| self.spare >= 0 && !nests.is_empty()) {
                Some(row) => row,
                None => self.choose(&rows, &nests, stock, supply.area, budget)?,
            };
            if let Some(index) = tried(row) {
                let (nest, ticks) = nests.swap_remove(index);
                self.spare += 2 * ticks;
                nest.pieces.iter().for_each(|piece| supply.take(piece.0, 1));
                return Ok(Some(nest));
            }
            let start = budget.spent();
            let Some(nest) = self.sheets.fill_from(kind, row, supply, budget)? else {
                rows.retain(|&other| other != row);
                continue;
            };
            if rows.len() == 1 {
                return Ok(Some(nest));
            }
            if supply.area > 0 {
                self.latest = nest.fill() + WASTE_CREDIT * (1.0 - nest.fill());
                self.fills.insert(row, self.latest);
            }
            supply.put_back(&nest);
            let ticks = (budget.spent() - start) as i64;
            self.spare -= ticks;
            nests.push((nest, ticks));
        }
        Ok(None)
    }

    /// The one of these `rows` that begins the cheapest mix for `area`. If they cannot hold that much, it is the
    /// cheapest for what it holds. A search is expected to fill some of the waste of the `nests`.
    fn choose(
        &self,
        rows: &[usize],
        nests: &[(Nest, i64)],
        stock: &[usize],
        area: i128,
        budget: &mut Budget,
    ) -> Result<usize, Stopped> {
        let lot = |&sheet: &usize| {
            let own = self.sheets.parts.stock[sheet];
            let holds = match nests.iter().find(|it| it.0.blank.sheet == sheet) {
                Some((nest, _)) => {
                    float(nest.area()) + WASTE_CREDIT * float(nest.free.min(area - nest.area()))
                }
                None => {
                    let fill = self.fills.get(&sheet).unwrap_or(&self.latest);
                    (UNTRIED_SHARE * fill * float(own.size.area())).min(float(area))
                }
            };
            Lot { sheet, count: stock[sheet] as f64, cost: float(own.cost), holds }
        };
        let (mut lots, mut steps) = (Vec::from_iter(rows.iter().map(lot)), 0);
        lots.sort_by(|a, b| a.rate().total_cmp(&b.rate()));
        let mix = cheapest_mix(&lots, float(area), f64::INFINITY, &mut steps);
        budget.charge(100 + 20 * steps)?;
        Ok(mix.map_or(lots[0].sheet, |mix| mix.1))
    }
}
