//! The sheets in stock, the rows of it that each group takes, and their flaws.

use crate::exact::Exact;
use crate::files::check_memory;
use crate::formats::input::{folded, thickness_key};
use crate::message::{Failure, Result, counted, fail, note, quoted, warning};
use crate::request::Request;
use serde::{Deserialize, Serialize};
use snugpack::{Number, Problem, Rect, Sheet};
use std::collections::{BTreeSet, HashMap, HashSet};
use std::hash::Hash;
use std::sync::Arc;

/// The most rows of `--stock`. One group may take only [`snugpack::MAX_SHEET_SIZES`] of them.
pub const MAX_STOCK_ROWS: usize = 10_000;

/// What a part and its sheet must agree in.
const PROPERTIES: [&str; 2] = ["material", "thickness"];

/// One `--sheet`, or one row of `--stock`.
#[derive(Clone, Serialize, Deserialize)]
pub struct Stock {
    /// A `--sheet` has none.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub id: Option<Arc<str>>,
    pub width: Exact,
    pub height: Exact,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub count: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub cost: Option<Exact>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub material: Option<Property>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub thickness: Option<Property>,
}

impl Stock {
    pub fn size(&self) -> [Number; 2] {
        [self.width.0, self.height.0]
    }

    pub fn sheet(&self) -> Sheet {
        let sheet = Sheet::new(self.width.0, self.height.0).with_count(self.count);
        sheet.with_cost(self.cost.map(|cost| cost.0))
    }

    /// Its value for each of [`PROPERTIES`].
    fn properties(&self) -> [Option<&Property>; 2] {
        [self.material.as_ref(), self.thickness.as_ref()]
    }

    /// What tells it from other rows.
    fn key(&self) -> impl Hash + Eq {
        (&self.id, self.size(), self.properties().map(|it| it.map(|it| &it.text)))
    }

    /// How a message refers to it.
    fn label(&self) -> String {
        let id = self.id.as_ref().map_or_else(String::new, |id| quoted(id) + " of ");
        format!("{id}{}x{}", self.width.0, self.height.0)
    }
}

/// A material or a thickness. Case, spacing and the way to write a number do not matter.
#[derive(Clone, Serialize, Deserialize)]
#[serde(from = "String", into = "String")]
pub struct Property {
    text: Arc<str>,
    key: Arc<str>,
    #[serde(skip)]
    unit: Option<&'static str>,
}

impl Property {
    /// A thickness with no unit agrees with the same number in any.
    fn agrees_with(&self, other: &Self) -> bool {
        self.key == other.key && self.unit.zip(other.unit).is_none_or(|(own, other)| own == other)
    }
}

impl From<&str> for Property {
    fn from(text: &str) -> Self {
        let (key, unit) = thickness_key(text);
        Self { text: text.into(), key: key.into(), unit }
    }
}

impl From<String> for Property {
    fn from(text: String) -> Self {
        text.as_str().into()
    }
}

impl From<Property> for String {
    fn from(property: Property) -> Self {
        property.text.to_string()
    }
}

/// For each of [`PROPERTIES`], the first value that a group's parts have, and one that differs.
#[derive(Default)]
pub struct Materials([Vec<Property>; 2]);

impl Materials {
    /// Takes in the cells of one part.
    pub fn observe(&mut self, cells: [Option<&str>; 2]) {
        for (seen, cell) in self.0.iter_mut().zip(cells).filter(|(seen, _)| seen.len() < 2) {
            let is_new = |value: &Property| !seen.iter().any(|known| known.agrees_with(value));
            seen.extend(cell.map(Property::from).filter(is_new));
        }
    }

    /// The material and the thickness of a sheet of this `row`: its own, or else those of the parts.
    /// One that is not known is empty.
    pub fn of<'a>(&'a self, row: Option<&'a Stock>) -> [&'a str; 2] {
        std::array::from_fn(|index| {
            let shared = self.0[index].first().filter(|_| self.0[index].len() == 1);
            row.and_then(|row| row.properties()[index]).or(shared).map_or("", |it| &it.text)
        })
    }

    /// The rows of `stock` that suit these parts. An empty cell, on either side, suits any value.
    pub fn select(&self, stock: &[Stock]) -> Result<Arc<[Stock]>> {
        let suits = |row: &&Stock| {
            let mut pairs = row.properties().into_iter().zip(&self.0);
            pairs.all(|(own, seen)| own.is_none_or(|own| seen.iter().all(|it| it.agrees_with(own))))
        };
        for (index, (name, seen)) in PROPERTIES.into_iter().zip(&self.0).enumerate() {
            if let [one, other] = &seen[..]
                && stock.iter().any(|row| row.properties()[index].is_some())
            {
                let (one, other) = (quoted(&one.text), quoted(&other.text));
                fail!(
                    "the stock has a {name}, and the parts differ in it ({one}, {other}); to give \
                     each its own sheets, add {name} to --group-by"
                );
            }
        }
        let rows: Vec<_> = stock.iter().filter(suits).collect();
        if rows.is_empty() && !stock.is_empty() {
            let wanted = described(self.0.each_ref().map(|seen| seen.first()));
            let offered = BTreeSet::from_iter(stock.iter().map(|row| described(row.properties())));
            let offered = Vec::from_iter(offered.into_iter().take(20)).join(", ");
            fail!("no stock matches {wanted}; the stock has {offered}");
        }
        // Each of many groups holds its rows, and its problem holds them again.
        check_memory(rows.len() * 4 * (size_of::<Stock>() + size_of::<Sheet>()), "hold the stock")?;
        Ok(rows.into_iter().cloned().collect())
    }
}

/// Such as `"oak" of thickness "18"`.
fn described([material, thickness]: [Option<&Property>; 2]) -> String {
    let material = material.map_or_else(|| "any material".into(), |it| quoted(&it.text));
    material
        + &thickness.map_or_else(String::new, |it| format!(" of thickness {}", quoted(&it.text)))
}

/// A blocked row whose column `sheet` names a row of the stock.
pub struct Flaw {
    pub sheet: String,
    pub block: Rect,
    pub line: usize,
}

/// The flaws by the id that they name. Each goes to whichever groups take its sheet.
#[derive(Default)]
pub struct Flaws(HashMap<String, Vec<Flaw>>);

impl Flaws {
    pub fn add(&mut self, flaw: Flaw) {
        self.0.entry(folded(&flaw.sheet)).or_default().push(flaw);
    }

    /// Refuses a flaw that does not name exactly one row of the whole `stock`.
    pub fn check(&self, stock: &[Stock]) -> Result<()> {
        let mut rows = HashMap::<String, usize>::new();
        for id in stock.iter().filter_map(|row| row.id.as_deref()) {
            *rows.entry(folded(id)).or_default() += 1;
        }
        let named =
            self.0.iter().map(|(id, flaws)| (&flaws[0], rows.get(id).copied().unwrap_or(0)));
        let Some((Flaw { sheet, line, .. }, count)) =
            named.filter(|&(_, count)| count != 1).min_by_key(|(flaw, _)| flaw.line)
        else {
            return Ok(());
        };
        let why = match count {
            _ if rows.is_empty() => "needs --stock, whose rows have ids".into(),
            0 => "is the id of no row of the stock".into(),
            _ => format!("is the id of {count} rows of the stock; give each its own"),
        };
        fail!("the flaw on line {line} names the sheet {}, which {why}", quoted(sheet))
    }

    /// Gives `problem`, whose sheets are these `rows`, the flaws that they have.
    pub fn apply(&self, rows: &[Stock], problem: &mut Problem) -> Result<()> {
        for (index, row) in rows.iter().enumerate().filter(|_| !self.0.is_empty()) {
            for flaw in row.id.iter().filter_map(|id| self.0.get(&folded(id))).flatten() {
                let at = |error| Failure::from(error).at(format_args!("line {}", flaw.line));
                problem
                    .add_block(flaw.block.clone().with_sheet(Number::from(index as u64)))
                    .map_err(at)?;
            }
        }
        Ok(())
    }
}

/// Warns where the stock may not mean what it seems to. Each kind of doubt is told once. `whole` has all
/// its rows.
pub fn warn(whole: &[Stock], requests: &[Request]) {
    let stocks = || requests.iter().map(|request| &*request.settings.sheets);
    stocks().find_map(mixed_costs).into_iter().for_each(warning);
    stocks().find_map(mixed_materials).into_iter().for_each(warning);
    shared_stock(requests).into_iter().for_each(warning);
    let taken = HashSet::<_>::from_iter(stocks().flatten().map(Stock::key));
    let mut idle = whole.iter().filter(|row| !taken.contains(&row.key()));
    if let Some(first) = idle.next() {
        note(format!(
            "no part suits {} of the stock, such as {}, which is {}",
            counted(1 + idle.count(), "row"),
            first.label(),
            described(first.properties())
        ));
    }
}

fn mixed_costs(rows: &[Stock]) -> Option<String> {
    // A cost of 0 is the same in every unit.
    let priced = rows.iter().find(|row| row.cost > Some(Exact(Number::ZERO)))?;
    let other = rows.iter().find(|row| row.cost.is_none())?;
    let cost = if rows.iter().all(|row| row.size() == other.size()) { "1" } else { "its area" };
    let form = if other.id.is_none() { ", as in WxH:COUNT:COST" } else { "" };
    Some(format!(
        "the sheet {} has a price, but {} has none and so costs {cost}; give each a cost{form}",
        priced.label(),
        other.label(),
    ))
}

/// The rows of one group differ in a property only if its parts lack that.
fn mixed_materials(rows: &[Stock]) -> Option<String> {
    PROPERTIES.into_iter().enumerate().find_map(|(index, name)| {
        let mut values = rows.iter().filter_map(|row| row.properties()[index]);
        let first = values.next()?;
        let other = values.find(|other| !other.agrees_with(first))?;
        Some(format!(
            "parts with no {name} may be cut from stock of any, such as {} or {}; to keep them to \
             one, give them a column {name}",
            quoted(&first.text),
            quoted(&other.text)
        ))
    })
}

/// Groups are solved apart, so each has all the sheets of a row that it takes.
fn shared_stock(requests: &[Request]) -> Option<String> {
    let mut takers = HashMap::new();
    for (index, request) in requests.iter().enumerate() {
        for row in request.settings.sheets.iter().filter(|row| row.count > Some(0)) {
            if *takers.entry(row.key()).or_insert(index) == index {
                continue;
            }
            let (who, remedy) = match row.id {
                None => (
                    format!("each of the {} groups", requests.len()),
                    "pack each group with its own stock",
                ),
                Some(_) => {
                    ("each group that it suits".into(), "give it a material and a thickness")
                }
            };
            return Some(format!(
                "{who} may use the whole stock, so the same sheet {} may serve more than one; to \
                 avoid that, {remedy}",
                row.label()
            ));
        }
    }
    None
}
