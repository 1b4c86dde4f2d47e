//! What only sheets and subsets show: where each sheet lies, its caption, and what is left out.

use super::label::{shortened, text_width};
use super::shapes::{fine, sides};
use super::viewport::{self, Area, BASE_SIDE, GUTTER, MARGIN, TITLE_HEIGHT, Viewport};
use crate::model::{Problem, SheetSize, Solution};

pub const FONT_SIZE: f64 = 12.0;
/// The height of a caption, or of a line of the list.
pub const LINE: f64 = 18.0;
/// The least size in pixels of the longest side of any sheet.
const LEAST_SIDE: f64 = 200.0;
/// The most entries in the list of what is left out.
const MOST_LISTED: usize = 300;

/// A viewport and a caption for each sheet, which holds the placements in its list. They lie in rows, at one scale.
pub fn arrange(solution: &Solution, lists: &[Vec<usize>]) -> Vec<(Viewport, String)> {
    let (zoom, (width, height)) = (viewport::zoom(solution), sides(solution));
    let count = lists.len() as f64;
    let columns = (1.5 * count * height / width).sqrt().ceil().clamp(1.0, count);
    let fitting = BASE_SIDE * zoom / (width * columns).max(height);
    let scale = fitting.max(LEAST_SIDE / width.max(height));
    let captions: Vec<_> =
        lists.iter().enumerate().map(|(index, own)| caption(solution, index, own)).collect();
    let widest = captions
        .iter()
        .map(|caption| FONT_SIZE * text_width(caption))
        .fold(width * scale, f64::max);
    let viewport = |(index, sheet): (usize, &SheetSize)| {
        let (column, row) = ((index as f64) % columns, (index as f64 / columns).floor());
        let (w, h) = (fine(sheet.width.max(1)) as f64, fine(sheet.height.max(1)) as f64);
        let y = TITLE_HEIGHT * zoom + LINE + row * (height * scale + LINE + GUTTER);
        Viewport::chart(
            Area {
                x: MARGIN * zoom + column * (widest + GUTTER),
                y,
                width: w * scale,
                height: h * scale,
            },
            0,
            (w, h),
        )
    };
    solution.sheets().iter().enumerate().map(viewport).zip(captions).collect()
}

fn caption(solution: &Solution, index: usize, own: &[usize]) -> String {
    let SheetSize { width, height } = solution.sheets()[index];
    let used: f64 = own
        .iter()
        .map(|&i| solution.placements()[i])
        .map(|at| at.width as f64 * at.height as f64)
        .sum();
    let fill = 100.0 * used / (width as f64 * height as f64).max(1.0);
    format!(
        "sheet {index}: {} × {}, {fill:.1}% full",
        solution.number(width),
        solution.number(height)
    )
}

/// The rectangles that have no placement and are not spare, as lines that are at most `width` pixels wide.
pub fn left_out(problem: &Problem, solution: &Solution, width: f64) -> Vec<String> {
    let missing =
        (0..problem.rects().len()).filter(|&index| solution.placement_of(index).is_none());
    let missing = missing.filter(|&index| !problem.rects()[index].is_spare());
    let missing: Vec<_> = missing.map(|index| (problem.rects()[index].name(), index)).collect();
    let runs = missing.chunk_by(|a, b| a.0.is_some() && a.0 == b.0);
    let (room, rest) = (width / FONT_SIZE, runs.clone().skip(MOST_LISTED).flatten().count());
    let entries = runs.take(MOST_LISTED).map(|run| {
        let name = run[0].0.map_or_else(|| run[0].1.to_string(), String::from);
        let name = shortened(&name, 20.0).filter(|_| text_width(&name) > 20.0).unwrap_or(name);
        if run.len() == 1 { name } else { format!("{} of {name}", run.len()) }
    });
    let mut lines = Vec::<String>::new();
    for entry in entries.chain((rest > 0).then(|| format!("{rest} more"))) {
        match lines.last_mut() {
            None => lines.push(format!("left out: {entry}")),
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
