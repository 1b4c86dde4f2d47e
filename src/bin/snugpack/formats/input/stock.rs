//! The table of `--stock`: a row for each size of sheet, or for each offcut.

use super::columns::Column::*;
use super::numbers::{means_any, means_none};
use super::row::{Row, Sign};
use super::table::Table;
use super::units::split_heading;
use crate::exact::Exact;
use crate::message::{Result, fail, quoted};
use crate::stock::{MAX_STOCK_ROWS, Stock};

/// What may stand before or after a price. A file keeps to one of them.
const CURRENCIES: [&str; 9] = ["$", "€", "£", "¥", "₹", "USD", "EUR", "GBP", "CHF"];

/// What shows that a price is for a unit of area, and not for a sheet.
const PER_AREA: [&str; 7] = ["m2", "m²", "qm", "ft2", "ft²", "sq", "/sf"];

pub fn read(table: &Table<'_>) -> Result<Vec<Stock>> {
    let heading = table.layout.position(Cost).and_then(|at| table.layout.headings.get(at));
    let is_per_area = |unit: String| PER_AREA.iter().any(|mark| unit.contains(mark));
    if let Some(heading) = heading.filter(|it| split_heading(it).1.is_some_and(is_per_area)) {
        fail!("the column {} is a price by area; give the cost of one sheet", quoted(heading));
    }
    let (mut rows, mut currency) = (Vec::new(), None);
    table.for_each_row(|row| {
        if !row.is_enabled()? {
            return Ok(());
        }
        if rows.len() == MAX_STOCK_ROWS {
            fail!("line {}: there are more rows than the limit of {MAX_STOCK_ROWS}", row.line);
        }
        let [width, height] = row.size(Sign::Positive)?.map(Exact);
        let count = match row.text(Count) {
            Some(cell) if means_any(cell) => None,
            _ => row.integer(Count, Sign::NotNegative)?,
        };
        let text = |column| row.text(column).filter(|cell| !means_none(cell)).map(Into::into);
        rows.push(Stock {
            id: Some(row.id()),
            width,
            height,
            count: count.map(|count| count.try_into().unwrap_or(usize::MAX)),
            cost: cost(row, &mut currency)?,
            material: text(Material),
            thickness: text(Thickness),
        });
        Ok(())
    })?;
    Ok(rows)
}

/// `currency` is that of the earlier rows, if any has named one.
fn cost(row: &Row<'_>, currency: &mut Option<&'static str>) -> Result<Option<Exact>> {
    let Some(mut text) = row.text(Cost).filter(|cell| !means_none(cell)) else { return Ok(None) };
    for sign in CURRENCIES {
        let Some(amount) = text.strip_prefix(sign).or(text.strip_suffix(sign)) else { continue };
        let known = *currency.get_or_insert(sign);
        if known != sign {
            return Err(
                row.bad_value(Cost, format_args!("is not in {known}, as an earlier cost is"))
            );
        }
        text = amount.trim();
    }
    Ok(Some(Exact(row.parse(Cost, text, Sign::NotNegative)?)))
}
