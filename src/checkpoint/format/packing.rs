//! Reads the lines of one packing.

use super::line::Line;
use crate::model::{
    Choice, Cut, Direction, Error, Offcut, Placement, Problem, SheetSize, Solution,
};

#[derive(Default)]
pub(super) struct Draft {
    /// The denominator, the width and the height.
    head: [i64; 3],
    /// Each with its repeat.
    sheets: Vec<(SheetSize, u64)>,
    rows: Vec<usize>,
    /// Each with the index of its sheet, or in a subset that of its rectangle. In a pattern, that of its
    /// rectangle comes second.
    placements: Vec<(usize, usize, Placement)>,
    choices: Vec<Choice>,
    cuts: Vec<Cut>,
    offcuts: Vec<Offcut>,
}

impl Draft {
    pub fn new(line: &mut Line) -> Option<Self> {
        Some(Self { head: [line.value()?, line.value()?, line.value()?], ..Self::default() })
    }

    /// Takes in the rest of a line of this `kind`. `None` if it is not valid.
    pub fn take(&mut self, kind: &str, line: &mut Line) -> Option<()> {
        match kind {
            "uses" => {
                let (size, mut repeat) =
                    (SheetSize { width: line.value()?, height: line.value()? }, 1);
                for word in line.0.by_ref() {
                    match word.split_once('=')? {
                        ("stock", row) => self.rows.push(row.parse().ok()?),
                        ("repeat", count) => repeat = count.parse().ok()?,
                        _ => return None,
                    }
                }
                self.sheets.push((size, repeat))
            }
            "at" => self.placements.push((0, 0, placement(line)?)),
            "in" => {
                let (index, rect) = match (line.value()?, line.0.next()?) {
                    (index, "at") => (index, 0),
                    (index, "of") => (index, line.value().filter(|_| line.0.next() == Some("at"))?),
                    _ => return None,
                };
                self.placements.push((index, rect, placement(line)?))
            }
            "chose" => self.choices.push(Choice::new(
                line.value()?,
                line.value_or_dash()?,
                line.value_or_dash()?,
            )),
            "cut" => self.cuts.push(Cut {
                sheet: line.value()?,
                stage: line.value()?,
                direction: Direction::named(line.0.next()?).ok()?,
                x: line.value()?,
                y: line.value()?,
                length: line.value()?,
            }),
            "offcut" => self.offcuts.push(Offcut {
                sheet: line.value()?,
                x: line.value()?,
                y: line.value()?,
                width: line.value()?,
                height: line.value()?,
            }),
            _ => return None,
        }
        Some(())
    }

    pub fn solution(self, problem: &Problem) -> Result<Solution, Error> {
        let Self {
            head: [denominator, width, height],
            sheets,
            rows,
            placements,
            choices,
            cuts,
            offcuts,
        } = self;
        let indexed =
            |all: Vec<_>| Vec::from_iter(all.into_iter().map(|(index, _, at)| (index, at)));
        let mut solution = if problem.has_patterns() {
            Solution::in_patterns(denominator, sheets, placements)
        } else if problem.may_leave_out() {
            Solution::of_subset(denominator, width, height, indexed(placements))
        } else if problem.is_sheets_or_subset() {
            let sheets = sheets.into_iter().map(|(size, _)| size).collect();
            Solution::on_sheets(denominator, sheets, indexed(placements))
        } else {
            let placements = placements.into_iter().map(|(.., at)| at).collect();
            Solution::new(denominator, width, height, placements)
        }?;
        if !rows.is_empty() {
            solution = solution.with_stock(rows)?;
        }
        if !choices.is_empty() {
            solution = solution.with_choices(choices)?;
        }
        solution.with_cuts(cuts)?.with_offcuts(offcuts)
    }
}

fn placement(line: &mut Line) -> Option<Placement> {
    Some(Placement {
        x: line.value()?,
        y: line.value_or_dash()?,
        width: line.value()?,
        height: line.value()?,
        rotated: line.0.next().map_or(Some(false), |word| (word == "rotated").then_some(true))?,
    })
}
