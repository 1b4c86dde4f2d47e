//! What the person at the saw needs beside the parts: the trim, the offcuts and the numbered cuts.

use super::label::{self, LABELS, text_width};
use super::shapes::{Slice, fine, fine_of};
use super::tape::Tape;
use super::viewport::{Area, INK, Viewport};
use crate::model::{Cut, Direction, Number, Offcut, Problem, Solution};
use std::fmt::{self, Write};

const CUT: &str = "#c81e1e";
const OFFCUT: &str = "#2f6f4f";
/// The font size of a cut's number, and the height of its badge.
const NUMBER_SIZE: f64 = 11.0;
const BADGE_HEIGHT: f64 = 15.0;
/// More numbers than this could not be read on one sheet.
pub const MOST_NUMBERED: usize = 300;

/// The lines that say how to read the cuts, if there are any.
pub fn legend(problem: &Problem, solution: &Solution, tape: Tape) -> Vec<String> {
    if solution.cuts().is_empty() {
        return Vec::new();
    }
    let board = Board::new(problem, solution, tape, 0);
    let [level, upright] =
        [Direction::Horizontal, Direction::Vertical].map(|it| tape.length(board.kerf(it)));
    let mut rules = match level == upright {
        true => format!("The kerf is {level}."),
        false => {
            format!("The kerf is {level} in a horizontal cut, and {upright} in a vertical one.")
        }
    };
    if board.trim() > Number::ZERO {
        rules += &format!(
            " First trim {} from each edge, to the dashed line.",
            tape.length(board.trim())
        );
    }
    rules += " A size is the width by the height, as drawn.";
    let order = "Cut in the order of the numbers. Each cut is measured from the lower or the left edge of its piece.";
    vec![rules, order.into()]
}

/// One sheet, or the one box.
#[derive(Clone, Copy)]
pub struct Board<'a> {
    problem: &'a Problem,
    solution: &'a Solution,
    tape: Tape,
    /// In the unit of the solution.
    sides: [i64; 2],
    cuts: &'a [Cut],
    offcuts: &'a [Offcut],
}

/// The part of `list`, which is in the order of the sheets, that lies on `sheet`.
fn on_sheet<T>(list: &[T], sheet: usize, sheet_of: fn(&T) -> usize) -> &[T] {
    let rest = &list[list.partition_point(|it| sheet_of(it) < sheet)..];
    &rest[..rest.partition_point(|it| sheet_of(it) == sheet)]
}

impl<'a> Board<'a> {
    pub fn new(problem: &'a Problem, solution: &'a Solution, tape: Tape, sheet: usize) -> Self {
        let size = solution.sheets().get(sheet);
        let sides = size.map_or([solution.width(), solution.height()], |it| [it.width, it.height]);
        let cuts = on_sheet(solution.cuts(), sheet, |cut| cut.sheet);
        let offcuts = on_sheet(solution.offcuts(), sheet, |offcut| offcut.sheet);
        Self { problem, solution, tape, sides, cuts, offcuts }
    }

    fn trim(&self) -> Number {
        self.problem.trim().unwrap_or(Number::ZERO)
    }

    fn kerf(&self, direction: Direction) -> Number {
        let own = match direction {
            Direction::Horizontal => self.problem.gap_y(),
            Direction::Vertical => self.problem.gap_x(),
        };
        own.or(self.problem.gap()).unwrap_or(Number::ZERO)
    }

    /// The part of a rectangle that lies on the board. A blade may overhang it.
    fn slice(&self, corner: [i128; 2], size: [i128; 2]) -> Slice {
        let [(x, right), (y, top)] = [0, 1].map(|axis| {
            let within = |at: i128| at.min(fine(self.sides[axis])).max(0);
            (within(corner[axis]), within(corner[axis].saturating_add(size[axis].max(0))))
        });
        Slice { rect: 0, x, y, width: right - x, height: top - y }
    }

    /// Draws what lies below the parts: the line of the trim, and the offcuts.
    pub fn write_leftovers(&self, out: &mut dyn Write, viewport: &Viewport) -> fmt::Result {
        let trim = fine_of(self.trim(), self.solution).min(fine(i64::MAX));
        let inside = self.slice([trim; 2], self.sides.map(|side| fine(side) - 2 * trim));
        for area in viewport.areas(&inside).filter(|_| trim > 0) {
            writeln!(
                out,
                r#"<rect {area} fill="none" stroke="{INK}" stroke-width=".6" stroke-dasharray="4 3"/>"#
            )?;
        }
        for &Offcut { x, y, width, height, .. } in self.offcuts {
            let size = self.tape.size(self.solution, width, height);
            for area in viewport.areas(&self.slice([x, y].map(fine), [width, height].map(fine))) {
                writeln!(
                    out,
                    r##"<rect {area} fill="#fff" stroke="{OFFCUT}"><title>offcut: {size}</title></rect>
<g {LABELS} fill="{OFFCUT}" font-style="italic">"##
                )?;
                label::write_sized(out, area, "offcut", &size)?;
                writeln!(out, "</g>")?;
            }
        }
        Ok(())
    }

    /// Draws each cut, with its number near its start. The first stage has the heaviest lines. The
    /// numbers keep clear of one another, and of the room that is `taken` by labels.
    pub fn write_cuts(
        &self,
        out: &mut dyn Write,
        viewport: &Viewport,
        mut taken: Vec<Area>,
    ) -> fmt::Result {
        let mut numbers = String::new();
        taken.truncate(MOST_NUMBERED);
        for (cut, number) in self.cuts.iter().zip(1..) {
            let is_level = cut.direction == Direction::Horizontal;
            let (along, across) =
                (fine(cut.length), fine_of(self.kerf(cut.direction), self.solution));
            let size = if is_level { [along, across] } else { [across, along] };
            let [x, y] = [cut.x, cut.y].map(|at| self.tape.length(self.solution.number(at)));
            let tip = format!("cut {number}, stage {}, from {x}, {y}", cut.stage);
            let weight = if cut.stage == 1 { 2.4 } else { 1.2 };
            for area in viewport.areas(&self.slice([cut.x, cut.y].map(fine), size)) {
                let (start, path) = match is_level {
                    true => ((area.x, area.y + area.height / 2.0), format!("h{:.2}", area.width)),
                    false => (
                        (area.x + area.width / 2.0, area.y + area.height),
                        format!("v-{:.2}", area.height),
                    ),
                };
                let (x, y) = start;
                writeln!(
                    out,
                    r#"<path d="M{x:.2} {y:.2}{path}" stroke="{CUT}" stroke-width="{weight}"><title>{tip}</title></path>"#
                )?;
                if number > MOST_NUMBERED {
                    continue;
                }
                let width = (NUMBER_SIZE * text_width(&number.to_string()) + 4.0).max(BADGE_HEIGHT);
                let badge = badge(start, is_level, area.width.max(area.height), width, &taken);
                let (x, y) =
                    (badge.x + width / 2.0, badge.y + BADGE_HEIGHT / 2.0 + 0.35 * NUMBER_SIZE);
                writeln!(
                    numbers,
                    r##"<rect {badge} rx="7.5" fill="#fff" stroke="{CUT}"/><text x="{x:.1}" y="{y:.1}">{number}</text>"##
                )?;
                taken.push(badge);
            }
        }
        if !numbers.is_empty() {
            writeln!(
                out,
                "<g {LABELS} font-size=\"{NUMBER_SIZE}\" font-weight=\"bold\" fill=\"{CUT}\">\n{numbers}</g>"
            )?;
        }
        Ok(())
    }

    /// For each numbered cut, its number and the size that it cuts off: its distance from the lower or
    /// the left edge of its piece. That is what a fence is set to.
    pub fn fence_settings(&self) -> Vec<String> {
        let setting = |(index, cut): (usize, &Cut)| {
            let place = |cut: &Cut| match cut.direction {
                Direction::Horizontal => (cut.y, cut.x),
                Direction::Vertical => (cut.x, cut.y),
            };
            let (level, start) = place(cut);
            // The edge is that of the nearest earlier cut that runs below or left of all of this one.
            let parallel = self.cuts[..index].iter().filter(|it| it.direction == cut.direction);
            let beside = parallel.filter(|other| {
                let (own_level, own_start) = place(other);
                own_level < level
                    && (own_start..own_start.saturating_add(other.length)).contains(&start)
            });
            let edge = match beside.map(|other| place(other).0).max() {
                Some(level) => self.solution.number(level).plus(self.kerf(cut.direction)),
                None => Some(self.trim()),
            };
            let size = edge.and_then(|edge| self.solution.number(level).minus(edge));
            let size = self.tape.length(size.unwrap_or(Number::ZERO).max(Number::ZERO));
            format!("({}) {size}", index + 1)
        };
        self.cuts.iter().enumerate().take(MOST_NUMBERED).map(setting).collect()
    }

    pub fn cut_count(&self) -> usize {
        self.cuts.len()
    }
}

/// The place of a badge of this `width` on a cut of this `length`, which runs right or up from `start`.
/// It is the first that keeps clear of the `others`, if there is one.
fn badge(start: (f64, f64), is_level: bool, length: f64, width: f64, others: &[Area]) -> Area {
    let step = 2.0 + if is_level { width } else { BADGE_HEIGHT };
    let at = |along: f64| {
        let (x, y) = if is_level { (start.0 + along, start.1) } else { (start.0, start.1 - along) };
        Area { x: x - width / 2.0, y: y - BADGE_HEIGHT / 2.0, width, height: BADGE_HEIGHT }
    };
    let is_clear = |own: &Area| {
        others.iter().all(|other| {
            own.x >= other.x + other.width
                || other.x >= own.x + own.width
                || own.y >= other.y + other.height
                || other.y >= own.y + own.height
        })
    };
    let first = step.min(length / 2.0);
    let places = (0..60).map(|i| first + f64::from(i) * step / 2.0).take_while(|&it| it <= length);
    places.map(at).find(is_clear).unwrap_or(at(first))
}
