//! What the report, the JSON and the CSV tell of each sheet: its fill, its cuts and its offcuts.

use super::listing::Entry;
use super::summary::percent;
use crate::message::{counted, quoted, ranges};
use crate::request::Request;
use snugpack::{Cut, Offcut, SheetSize, Solution};

pub const CUT_HEADINGS: [&str; 6] = ["cut", "stage", "direction", "x", "y", "length"];
pub const OFFCUT_HEADINGS: [&str; 5] = ["offcut", "x", "y", "width", "height"];

/// What a table calls the column with the index of a sheet.
pub fn sheet_heading(request: &Request) -> &'static str {
    if request.problem.has_patterns() { "pattern" } else { "sheet" }
}

/// The part of `list`, which is in the order of the sheets, that lies on `sheet`.
pub fn on_sheet<T>(list: &[T], sheet: usize, sheet_of: fn(&T) -> Option<usize>) -> &[T] {
    let rest = &list[list.partition_point(|it| sheet_of(it) < Some(sheet))..];
    &rest[..rest.partition_point(|it| sheet_of(it) == Some(sheet))]
}

pub fn cuts_on(solution: &Solution, sheet: usize) -> &[Cut] {
    on_sheet(solution.cuts(), sheet, |cut| Some(cut.sheet))
}

pub fn offcuts_on(solution: &Solution, sheet: usize) -> &[Offcut] {
    on_sheet(solution.offcuts(), sheet, |offcut| Some(offcut.sheet))
}

/// The cuts of one sheet, under [`CUT_HEADINGS`]. They count from 1, as in the picture.
pub fn cut_rows(solution: &Solution, sheet: usize) -> impl Iterator<Item = [Entry; 6]> + Clone {
    cuts_on(solution, sheet).iter().zip(1u64..).map(|(cut, number)| {
        let [x, y, length] =
            [cut.x, cut.y, cut.length].map(|it| Entry::Number(solution.number(it)));
        let [number, stage] = [number, cut.stage.into()].map(|it| Entry::Number(it.into()));
        [number, stage, Entry::Text(cut.direction.name().into()), x, y, length]
    })
}

/// Likewise its offcuts, under [`OFFCUT_HEADINGS`].
pub fn offcut_rows(solution: &Solution, sheet: usize) -> impl Iterator<Item = [Entry; 5]> + Clone {
    offcuts_on(solution, sheet).iter().zip(1u64..).map(|(at, number)| {
        let [x, y, width, height] = [at.x, at.y, at.width, at.height].map(|it| solution.number(it));
        [number.into(), x, y, width, height].map(Entry::Number)
    })
}

/// For each sheet, the area of its parts and its own.
fn areas(solution: &Solution) -> Vec<(f64, f64)> {
    let area = |width: i64, height: i64| i128::from(width) * i128::from(height);
    let mut used = vec![0; solution.sheets().len()];
    for (position, at) in solution.placements().iter().enumerate() {
        solution
            .sheet_of(position)
            .into_iter()
            .for_each(|it| used[it] += area(at.width, at.height));
    }
    let both =
        |(sheet, used): (&SheetSize, i128)| (used as f64, area(sheet.width, sheet.height) as f64);
    solution.sheets().iter().zip(used).map(both).collect()
}

/// How many sheets are used, and how full they are.
pub fn total(solution: &Solution) -> String {
    let (mut count, mut used, mut room) = (0, 0.0, 0.0);
    for (sheet, areas) in areas(solution).into_iter().enumerate() {
        let repeat = solution.repeat_of(sheet);
        (count, used, room) =
            (count + repeat, used + areas.0 * repeat as f64, room + areas.1 * repeat as f64);
    }
    let patterns = match solution.has_patterns() {
        true => format!(" in {}", counted(solution.sheets().len(), "pattern")),
        false => String::new(),
    };
    format!("{}{patterns}, fill {}", counted(count, "sheet"), percent(used / room))
}

/// The first of each set of equal sheets, and a caption for the set.
pub fn captions(request: &Request, solution: &Solution) -> Vec<(usize, String)> {
    let areas = areas(solution);
    let caption = |equal: Vec<usize>| {
        let (first, SheetSize { width, height }) = (equal[0], solution.sheets()[equal[0]]);
        let (width, height) = (solution.number(width), solution.number(height));
        let (noun, plural) = (sheet_heading(request), if equal.len() > 1 { "s" } else { "" });
        let times = match equal.iter().map(|&sheet| solution.repeat_of(sheet)).sum() {
            1u64 => String::new(),
            repeat => format!("{repeat} times "),
        };
        let id = request.stock_of(solution, first).and_then(|row| row.id.as_deref());
        let stock = id.map_or_else(String::new, |id| format!(", stock {}", quoted(id)));
        let (numbers, fill) = (
            ranges(equal.iter().map(|&it| it as u64), ", "),
            percent(areas[first].0 / areas[first].1),
        );
        (first, format!("{noun}{plural} {numbers}: {times}{width} x {height}{stock}, fill {fill}"))
    };
    solution.equal_sheets(&request.problem).into_iter().map(caption).collect()
}
