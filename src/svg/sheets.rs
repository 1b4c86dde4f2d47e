//! What only sheets and subsets show: where each sheet lies, its caption and notes, and what is left out.

use super::cuts::{Board, MOST_NUMBERED};
use super::label::{self, shortened, text_width};
use super::ranges::ranges;
use super::shapes::{fine, sides};
use super::tape::Tape;
use super::viewport::{Area, BASE_SIDE, GUTTER, MARGIN, TITLE_HEIGHT, Viewport};
use crate::model::{Problem, SheetSize, Solution};
use std::collections::BTreeMap;
use std::sync::Arc;

pub const FONT_SIZE: f64 = 12.0;
pub const CAPTION_SIZE: f64 = 15.0;
/// The height of a line of a list.
pub const LINE: f64 = 18.0;
/// The room above a sheet for its caption.
const CAPTION_ROOM: f64 = 28.0;
/// The greatest height in pixels of a sheet of a few parts, and the least width of its notes.
const BASE_HEIGHT: f64 = 560.0;
const LEAST_NOTES_WIDTH: f64 = 400.0;
/// The most entries in a list.
const MOST_LISTED: usize = 300;
/// The most characters that a caption spends on the numbers of its sheets.
const MOST_NUMBERS: usize = 30;

/// The first of a set of equal sheets, as it is drawn.
pub struct Plot {
    pub sheet: usize,
    /// The positions of its placements.
    pub parts: Vec<usize>,
    pub viewport: Viewport,
    pub caption: String,
    /// The lines below it.
    pub notes: Vec<String>,
}

/// A plot for each set of equal sheets, all at one scale. A few lie below one another, as they would be
/// printed, and many in rows. `names` are those of the rows of the stock.
pub fn arrange(
    problem: &Problem,
    solution: &Solution,
    tape: Tape,
    names: &[Arc<str>],
) -> Vec<Plot> {
    let (mut lists, (width, height)) = (solution.by_sheet(), sides(solution));
    let most_parts = lists.iter().map(Vec::len).max().unwrap_or(0);
    let zoom = ((most_parts as f64).sqrt() / 5.0).clamp(1.0, 5.0);
    let scale = zoom * (BASE_SIDE / width).min(BASE_HEIGHT / height);
    let room = (width * scale).max(LEAST_NOTES_WIDTH);
    let plot = |equal: Vec<usize>| {
        let (sheet, SheetSize { width, height }) = (equal[0], solution.sheets()[equal[0]]);
        let (w, h) = (fine(width.max(1)) as f64, fine(height.max(1)) as f64);
        let area = Area { x: 0.0, y: 0.0, width: w * scale, height: h * scale };
        let parts = std::mem::take(&mut lists[sheet]);
        let name = solution.stock_of(sheet).and_then(|row| names.get(row));
        let mut notes = unlabelled(problem, solution, tape, &parts, fine(1) as f64 * scale, room);
        notes.extend(fence_settings(Board::new(problem, solution, tape, sheet), room));
        let caption = caption(solution, tape, &equal, &parts, name.map(|name| &**name));
        Plot { sheet, parts, viewport: Viewport::chart(area, 0, (w, h)), caption, notes }
    };
    let mut plots = Vec::from_iter(solution.equal_sheets(problem).into_iter().map(plot));
    let captions = plots.iter().map(|plot| CAPTION_SIZE * text_width(&plot.caption));
    let pitch = captions.fold(room, f64::max) + 2.0 * GUTTER;
    let (columns, mut top) = ((plots.len() / 4).isqrt().max(1), TITLE_HEIGHT);
    for row in plots.chunks_mut(columns) {
        let y = top + CAPTION_ROOM;
        for (column, Plot { viewport, notes, .. }) in row.iter_mut().enumerate() {
            (viewport.first.x, viewport.first.y) = (MARGIN + column as f64 * pitch, y);
            top = top.max(y + viewport.first.height + LINE * notes.len() as f64 + GUTTER);
        }
    }
    plots
}

/// The caption of the `equal` sheets, the first of which has these `parts`.
fn caption(
    solution: &Solution,
    tape: Tape,
    equal: &[usize],
    parts: &[usize],
    name: Option<&str>,
) -> String {
    let SheetSize { width, height } = solution.sheets()[equal[0]];
    let parts = parts.iter().map(|&position| solution.placements()[position]);
    let used: f64 = parts.map(|at| at.width as f64 * at.height as f64).sum();
    let fill = 100.0 * used / (width as f64 * height as f64).max(1.0);
    let noun = if solution.has_patterns() { "pattern" } else { "sheet" };
    let plural = if equal.len() > 1 { "s" } else { "" };
    let mut numbers = ranges(equal.iter().map(|&sheet| sheet as u64), ", ");
    if let Some(end) = numbers.get(..MOST_NUMBERS).and_then(|start| start.rfind(',')) {
        numbers.replace_range(end.., ", …");
    }
    let repeats = equal.iter().map(|&sheet| u128::from(solution.repeat_of(sheet)));
    let times = match repeats.sum() {
        1u128 => String::new(),
        repeat => format!(", cut {repeat} times"),
    };
    let stock = name.map_or_else(String::new, |name| format!(", stock {}", in_short(name)));
    let size = tape.size(solution, width, height);
    format!("{noun}{plural} {numbers}{times}: {size}{stock}, {fill:.1}% full")
}

/// The `parts` that are too small for both a name and a size, at so many pixels to a unit.
fn unlabelled(
    problem: &Problem,
    solution: &Solution,
    tape: Tape,
    parts: &[usize],
    pixels: f64,
    room: f64,
) -> Vec<String> {
    let mut counts = BTreeMap::<_, usize>::new();
    for &position in parts {
        let (at, rect) = (solution.placements()[position], solution.rect_of(position).unwrap_or(0));
        let name = problem.rects()[rect].name().map_or_else(|| rect.to_string(), String::from);
        let size = tape.size(solution, at.width, at.height);
        let area = Area {
            x: 0.0,
            y: 0.0,
            width: at.width as f64 * pixels,
            height: at.height as f64 * pixels,
        };
        if !label::holds_both(area, &name, &size) {
            *counts.entry((in_short(&name), size)).or_default() += 1;
        }
    }
    let rest = counts.values().skip(MOST_LISTED).sum();
    let entries = counts.into_iter().take(MOST_LISTED);
    let entries = entries.map(|((name, size), count)| format!("{} ({size})", copies(&name, count)));
    wrapped("small parts", entries, rest, room)
}

/// The lines that say where to set the fence for each cut, at most `width` pixels wide.
pub fn fence_settings(board: Board<'_>, width: f64) -> Vec<String> {
    let rest = board.cut_count().saturating_sub(MOST_NUMBERED);
    wrapped("cut off", board.fence_settings().into_iter(), rest, width)
}

/// The rectangles that have no placement and are not spare, as lines that are at most `width` pixels wide.
pub fn left_out(problem: &Problem, solution: &Solution, width: f64) -> Vec<String> {
    if solution.has_patterns() {
        return Vec::new();
    }
    let missing =
        (0..problem.rects().len()).filter(|&index| solution.placement_of(index).is_none());
    let missing = missing.filter(|&index| !problem.rects()[index].is_spare());
    let missing: Vec<_> = missing.map(|index| (problem.rects()[index].name(), index)).collect();
    let runs = missing.chunk_by(|a, b| a.0.is_some() && a.0 == b.0);
    let rest = runs.clone().skip(MOST_LISTED).flatten().count();
    let entries = runs
        .take(MOST_LISTED)
        .map(|run| copies(&run[0].0.map_or_else(|| run[0].1.to_string(), String::from), run.len()));
    wrapped("left out", entries, rest, width)
}

fn in_short(name: &str) -> String {
    shortened(name, 20.0).filter(|_| text_width(name) > 20.0).unwrap_or_else(|| name.into())
}

fn copies(name: &str, count: usize) -> String {
    if count == 1 { in_short(name) } else { format!("{count} of {}", in_short(name)) }
}

/// A list, with so many more in `rest`, as lines that are at most `width` pixels wide.
fn wrapped(
    title: &str,
    entries: impl Iterator<Item = String>,
    rest: usize,
    width: f64,
) -> Vec<String> {
    let (mut lines, room) = (Vec::<String>::new(), width / FONT_SIZE);
    for entry in entries.chain((rest > 0).then(|| format!("{rest} more"))) {
        match lines.last_mut() {
            None => lines.push(format!("{title}: {entry}")),
            Some(line) if text_width(line) + text_width(&entry) + 1.0 < room => {
                *line += &format!(", {entry}")
            }
            Some(line) => {
                line.push(',');
                lines.push(entry);
            }
        }
    }
    lines
}
