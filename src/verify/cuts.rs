//! Replays the cuts, one by one, on the pieces that those before them have left.

use super::unit::Unit;
use super::{Fault, ask};
use crate::model::{Cut, Direction, Number, Offcut, Problem, Solution};
use std::collections::{BTreeMap, BTreeSet};

/// The left and right edges, and the bottom and top ones.
type Piece = [[i128; 2]; 2];

/// The pieces of one sheet.
#[derive(Default)]
struct Pieces {
    /// Each with the stage of the cut that made it. For cuts at a constant x and at a constant y, they
    /// are ordered by the edges that such a cut joins, and then by the other two.
    by_span: [BTreeMap<Piece, u32>; 2],
}

/// `piece` as the key of the map for `axis`, or the other way round.
fn keyed([x, y]: Piece, axis: usize) -> Piece {
    if axis == 0 { [y, x] } else { [x, y] }
}

impl Pieces {
    /// Waste that was narrower than the blade leaves no piece.
    fn add(&mut self, piece: Piece, stage: u32) {
        if piece.iter().all(|[low, high]| low < high) {
            for axis in 0..2 {
                self.by_span[axis].insert(keyed(piece, axis), stage);
            }
        }
    }

    /// Returns its stage, if it was there.
    fn remove(&mut self, piece: Piece) -> Option<u32> {
        self.by_span[0].remove(&keyed(piece, 0));
        self.by_span[1].remove(&keyed(piece, 1))
    }

    /// The piece that reaches over just this `span`, and that the `blade` meets on `axis`. Pieces lie a
    /// blade apart, so there is at most one.
    fn crossed(&self, axis: usize, span: [i128; 2], blade: [i128; 2]) -> Option<Piece> {
        let (&key, _) = self.by_span[axis].range(..[span, [blade[1], i128::MIN]]).next_back()?;
        (key[0] == span && key[1][1] > blade[0]).then(|| keyed(key, axis))
    }
}

struct Replay<'a> {
    problem: &'a Problem,
    solution: &'a Solution,
    unit: Unit,
    pieces: Pieces,
    /// The direction of the sheet's odd stages, once that is known.
    first: Option<Direction>,
    /// Each cut after the last stage, with what lay on its two sides.
    trimmings: Vec<(usize, [Piece; 2])>,
}

/// For placements and offcuts that lie within their sheets, and apart.
pub(super) fn check(
    problem: &Problem,
    solution: &Solution,
    go_on: &mut dyn FnMut() -> bool,
) -> Result<(), Fault> {
    if !problem.has_cuts() && solution.cuts().is_empty() {
        return Ok(());
    }
    let trim = problem.trim().unwrap_or(Number::ZERO);
    let unit = Unit::of(problem.spacing().into_iter().chain([trim, solution.number(1)]))?;
    let trim = unit.count(trim)?;
    let mut cuts = solution.cuts().iter().enumerate().peekable();
    let mut offcuts = solution.offcuts().iter().enumerate().peekable();
    for (sheet, (size, placed)) in solution.panels().into_iter().enumerate() {
        let (pieces, first, trimmings) = (Pieces::default(), problem.first_cut(), Vec::new());
        let mut replay = Replay { problem, solution, unit, pieces, first, trimmings };
        let whole = replay.piece([0, 0, size.width, size.height])?;
        replay.pieces.add(whole.map(|[low, high]| [low + trim, high - trim]), 0);
        while let Some((index, cut)) = cuts.next_if(|entry| entry.1.sheet == sheet) {
            ask(go_on)?;
            replay.saw(index, cut)?;
        }
        replay.take_parts(&placed, go_on)?;
        while let Some((index, &Offcut { x, y, width, height, .. })) =
            offcuts.next_if(|entry| entry.1.sheet == sheet)
        {
            ask(go_on)?;
            let piece = replay.piece([x, y, width, height])?;
            require!(
                replay.pieces.remove(piece).is_some(),
                "offcut {index} is not a piece that the cuts leave"
            );
        }
    }
    require!(cuts.next().is_none(), "there are cuts, but no sheets");
    Ok(())
}

impl Replay<'_> {
    fn length(&self, units: i64) -> Result<i128, Fault> {
        self.unit.count(self.solution.number(units))
    }

    fn piece(&self, [x, y, width, height]: [i64; 4]) -> Result<Piece, Fault> {
        let (x, y) = (self.length(x)?, self.length(y)?);
        Ok([[x, x + self.length(width)?], [y, y + self.length(height)?]])
    }

    fn saw(&mut self, index: usize, cut: &Cut) -> Result<(), Fault> {
        let Cut { stage, direction, .. } = *cut;
        let (axis, at, start) = match direction {
            Direction::Vertical => (0, self.length(cut.x)?, self.length(cut.y)?),
            Direction::Horizontal => (1, self.length(cut.y)?, self.length(cut.x)?),
        };
        let blade = [at, at + self.unit.count(self.problem.spacing()[axis])?];
        let Some(piece) =
            self.pieces.crossed(axis, [start, start + self.length(cut.length)?], blade)
        else {
            return Err(Fault::Invalid(format!("cut {index} does not run right across a piece")));
        };
        let made_in = self.pieces.remove(piece).unwrap_or(0);
        require!(stage > 0, "cut {index} has stage 0, but stages count from 1");
        require!(
            stage >= made_in,
            "cut {index} has stage {stage}, but its piece comes from stage {made_in}"
        );
        let first = if stage % 2 == 1 { direction } else { direction.other() };
        require!(
            *self.first.get_or_insert(first) == first,
            "cut {index} is {}, but those of stage {stage} are {}",
            direction.name(),
            direction.other().name()
        );
        let mut sides = [piece; 2];
        (sides[0][axis][1], sides[1][axis][0]) = (blade[0], blade[1]);
        if let Some(last) = self.problem.stage_count().filter(|&last| stage > last) {
            require!(
                stage == last + 1 && !self.problem.is_exact(),
                "cut {index} has stage {stage}, but the last is {last}"
            );
            require!(
                made_in <= last,
                "cut {index} is the second in its piece after the last stage"
            );
            self.trimmings.push((index, sides));
        }
        sides.into_iter().for_each(|side| self.pieces.add(side, stage));
        Ok(())
    }

    /// Takes away the piece of each of these placements.
    fn take_parts(
        &mut self,
        placed: &[usize],
        go_on: &mut dyn FnMut() -> bool,
    ) -> Result<(), Fault> {
        let mut parts = BTreeSet::new();
        for &index in placed {
            ask(go_on)?;
            let at = self.solution.placements()[index];
            let piece = self.piece([at.x, at.y.unwrap_or(0), at.width, at.height])?;
            require!(
                self.pieces.remove(piece).is_some(),
                "{} is not a piece of its own after the cuts",
                self.problem.label(self.solution.rect_of(index).unwrap_or(index))
            );
            parts.insert(piece);
        }
        for (index, [low, high]) in &self.trimmings {
            require!(
                parts.contains(low) != parts.contains(high),
                "cut {index} follows the last stage, so it must part one rectangle from waste"
            );
        }
        Ok(())
    }
}
