//! The table of `--links`: `from,to,kind,min,max`.

use super::columns::plain;
use super::lines::{Line, SEPARATORS, comment, first_lines, is_rule};
use super::numbers::{Convention, means_none};
use super::records::{Record, Records};
use super::spellings::{self, LINKS};
use super::units::{self, split_cell, split_heading};
use super::workbook::Worksheet;
use crate::dialect::DecimalMark;
use crate::exact::Exact;
use crate::files::check_memory;
use crate::message::{Result, fail, note, quoted, warning};
use crate::settings::NamedLink;
use snugpack::{LinkKind, MAX_LINKS, Number};

/// The columns, in the order that a table with no header has them.
const ROLES: [&str; 5] = ["from", "to", "kind", "min", "max"];

/// Where each of [`ROLES`] stands, and where the rows begin.
struct LinkLayout {
    separator: u8,
    places: [Option<usize>; 5],
    headings: Vec<String>,
    /// A byte offset and a line number.
    start: (usize, usize),
}

fn role(heading: &str) -> Option<&'static str> {
    Some(spellings::find(&LINKS, &plain(split_heading(heading).0))?.meaning)
}

/// A line such as `#1,#2` is a link.
fn is_comment(line: &str) -> bool {
    comment(line).is_some_and(|rest| rest.starts_with(' '))
}

impl LinkLayout {
    fn of_header(line: &Line<'_>, separator: u8) -> Option<Self> {
        let headings = line.split(separator);
        let places = ROLES.map(|name| headings.iter().position(|it| role(it) == Some(name)));
        let start = (line.offset + line.text.len(), line.number);
        places[0].and(places[1]).map(|_| Self { separator, places, headings, start })
    }

    /// `None` for a text with no rows.
    fn find(text: &str) -> Result<Option<Self>> {
        let mut lines = first_lines(text);
        lines.retain(|line| !is_comment(line.text));
        let mut splits = lines.iter().flat_map(|line| SEPARATORS.map(|by| (line, by)));
        if let Some(layout) = splits.find_map(|(line, by)| Self::of_header(line, by)) {
            let others =
                (0..layout.headings.len()).filter(|&at| !layout.places.contains(&Some(at)));
            let others =
                others.map(|at| &layout.headings[at]).filter(|heading| !heading.is_empty());
            let others: Vec<_> = others.take(20).map(|heading| quoted(heading)).collect();
            if !others.is_empty() {
                warning(format!(
                    "--links reads only {}, and not {}",
                    ROLES.join(","),
                    others.join(", ")
                ));
            }
            return Ok(Some(layout));
        }
        let Some(line) = lines.first() else { return Ok(None) };
        let Some(separator) = SEPARATORS.into_iter().find(|&by| line.split(by).len() > 1) else {
            fail!(
                "line {}: {} is neither a link nor a header with from,to",
                line.number,
                quoted(line.text)
            );
        };
        note(format!("--links has no header, so its columns are taken as {}", ROLES.join(",")));
        let (places, headings) = (std::array::from_fn(Some), ROLES.map(String::from).into());
        Ok(Some(Self { separator, places, headings, start: (line.offset, line.number) }))
    }

    /// Visits each row's line, and its cell for each of [`ROLES`].
    fn for_each_row(
        &self,
        text: &str,
        mut visit: impl FnMut(usize, [Option<&str>; 5]) -> Result<()>,
    ) -> Result<()> {
        let mut records = Records::new(&text[self.start.0..], self.start.1, self.separator);
        while let Some(Record { cells, raw, line }) = records.read()? {
            let Some(last) = cells.iter().rposition(|cell| !cell.is_empty()) else { continue };
            if raw.contains('\n') {
                fail!("line {line}: a quote is not closed on its line");
            } else if is_comment(raw) || is_rule(raw) || cells == self.headings {
                continue;
            } else if last >= self.headings.len() {
                fail!(
                    "line {line}: {} is past the table's {} columns",
                    quoted(cells[last]),
                    self.headings.len()
                );
            }
            let cells = self.places.map(|at| cells.get(at?).copied().filter(|it| !it.is_empty()));
            visit(line, cells).map_err(|failure| failure.at(format_args!("line {line}")))?;
        }
        Ok(())
    }
}

/// `stated` is the decimal mark that the user gives.
pub fn read(sheet: &Worksheet, stated: Option<DecimalMark>) -> Result<Vec<NamedLink>> {
    let Some(layout) = LinkLayout::find(&sheet.text)? else { return Ok(Vec::new()) };
    let mut convention =
        Convention { stated, separator: layout.separator, ..Convention::default() };
    // The lines are counted before any is split, so that too many are refused quickly.
    let is_row = |line: &&str| !(line.is_empty() || is_comment(line) || is_rule(line));
    let count = sheet.text[layout.start.0..].split('\n').filter(is_row).count();
    if count > MAX_LINKS {
        fail!("there are more links than the limit of {MAX_LINKS}");
    }
    layout.for_each_row(&sheet.text, |_, [.., min, max]| {
        min.into_iter().chain(max).for_each(|lag| convention.observe(split_cell(lag).0, false));
        Ok(())
    })?;
    check_memory(count * (size_of::<NamedLink>() + 96) + sheet.text.len(), "read the links")?;
    let mut links = Vec::with_capacity(count);
    let lag_places = [layout.places[3], layout.places[4]];
    let heading_units = lag_places.map(|at| units::named(&split_heading(&layout.headings[at?]).1?));
    layout.for_each_row(&sheet.text, |line, [from, to, kind, min, max]| {
        let Some((from, to)) = from.zip(to) else { fail!("a link needs both from and to") };
        let kind = kind.filter(|kind| !means_none(kind)).unwrap_or("FS");
        let kind = LinkKind::named(&kind.to_uppercase())?.name().into();
        let (mut lags, mut units) =
            ([None; 2], Vec::from_iter(heading_units.into_iter().flatten()));
        for ((cell, at), lag) in [min, max].into_iter().zip(lag_places).zip(&mut lags) {
            let Some(cell) = cell.filter(|cell| !means_none(cell)) else { continue };
            let has_point = at.is_some_and(|at| sheet.has_decimal_point(line, at));
            let stated = has_point.then_some(DecimalMark::Point).or(stated);
            let (number, unit) = Convention { stated, ..convention }.parse_lag(cell)?;
            *lag = Some(Exact(number));
            units.extend(unit);
        }
        if units.iter().any(|&unit| unit != units[0]) {
            units.dedup();
            fail!("it has {}; mixed units are not converted", units.join(" and "));
        }
        let (min, max, unit) = (lags[0].unwrap_or(Exact(Number::ZERO)), lags[1], units.pop());
        links.push(NamedLink {
            from: from.into(),
            to: to.into(),
            kind,
            min,
            max,
            line: Some(line),
            unit,
        });
        Ok(())
    })?;
    Ok(links)
}
