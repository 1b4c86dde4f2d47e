//! Fills a sheet for a saw in one pass: it cuts off a strip, fills that, and goes on with the rest.

use super::Sheets;
use super::nest::Nest;
use super::slicing::{view, view_region};
use super::supply::Supply;
use crate::base::budget::{Budget, Stopped};
use crate::heuristic::tuning::GREEDY_STAGES;
use crate::instance::{Region, Saw, Size};
use crate::model::Direction;

/// A piece of the sheet, which cuts of this direction and stage divide.
#[derive(Clone, Copy)]
struct Room {
    /// In the [`view`] of the cuts.
    at: Region,
    cut: Direction,
    stage: u32,
}

impl Room {
    /// What lies between two of its cuts, for the next stage.
    fn strip(self, left: i64, right: i64) -> Self {
        let at = Region { left, right, ..self.at }.transposed();
        Self { at, cut: self.cut.other(), stage: self.stage + 1 }
    }

    fn between(self, left: i64, right: i64) -> Self {
        Self { at: Region { left, right, ..self.at }, ..self }
    }
}

struct Filling<'a, 'b, 'c> {
    nest: &'a mut Nest,
    supplies: &'a mut [Supply<'b>],
    budget: &'a mut Budget<'c>,
    stages: u32,
    is_exact: bool,
}

/// Fills a [bare](Nest::bare) nest that has at most one piece, with the first cuts in this direction. The
/// nest is then good only for its layout.
pub(super) fn fill_strips(
    sheets: &Sheets,
    nest: &mut Nest,
    (saw, cut): (Saw, Direction),
    supplies: &mut [Supply],
    budget: &mut Budget,
) -> Result<(), Stopped> {
    let whole = Room { at: view_region(nest.whole(), cut), cut, stage: 1 };
    let rooms = match nest.pieces.first().map(|piece| view_region(piece.1, cut)) {
        Some(at) => {
            let strip = whole.strip(at.left, at.right);
            vec![
                strip.between(at.top, strip.at.right),
                strip.between(0, at.bottom),
                whole.between(at.right, whole.at.right),
                whole.between(0, at.left),
            ]
        }
        None => vec![whole],
    };
    let (blocks, stages) = (sheets.blocks(nest.blank.sheet), saw.stages.unwrap_or(u32::MAX));
    let is_exact = saw.is_exact && stages <= GREEDY_STAGES;
    let mut filling =
        Filling { nest, supplies, budget, stages: stages.min(GREEDY_STAGES), is_exact };
    rooms.into_iter().try_for_each(|room| filling.fill(room, blocks))
}

impl Filling<'_, '_, '_> {
    /// The supply, the kind and the viewed size of the next part for a room. A strip of the first stage
    /// begins with the longest part, so that the others fit beside it. Any other begins with the broadest.
    fn choose(&self, room: Room) -> Option<(usize, usize, Size)> {
        let order = if room.stage == 1 { room.cut } else { room.cut.other() };
        self.supplies.iter().enumerate().find_map(|(index, supply)| {
            let (kind, size) = supply.widest(view(room.at.size(), room.cut), order)?;
            let size = view(size, room.cut);
            let may_be_trimmed = !self.is_exact || room.stage < self.stages;
            (may_be_trimmed || size.h == room.at.size().h).then_some((index, kind, size))
        })
    }

    /// The blocks include all that meet the room.
    fn fill(&mut self, mut room: Room, blocks: &[Region]) -> Result<(), Stopped> {
        if room.stage > self.stages {
            return Ok(());
        }
        self.budget.charge(60 + 3 * blocks.len() as u64)?;
        let (cut, whole) = (room.cut, view_region(room.at, room.cut));
        let blocks: Vec<_> = blocks.iter().filter(|it| it.overlap(&whole) > 0).copied().collect();
        if blocks.iter().any(|block| block.contains(&whole)) {
            return Ok(());
        }
        while let Some((supply, kind, size)) = self.choose(room) {
            self.budget.charge(150 + 3 * blocks.len() as u64)?;
            let at = Region::new([room.at.left, room.at.bottom], size);
            let viewed = blocks.iter().map(|&block| view_region(block, cut));
            let met = viewed.filter(|block| block.overlap(&at) > 0).min_by_key(|block| block.left);
            let (strip, count) = (room.strip(at.left, at.right), self.nest.pieces.len());
            room.at.left = match met {
                None => {
                    self.nest.add(kind, view_region(at, cut));
                    self.supplies[supply].take(kind, 1);
                    self.fill(strip.between(at.top, strip.at.right), &blocks)?;
                    at.right
                }
                // A strip of the first stage may have room further along.
                Some(block) if room.stage == 1 => {
                    self.fill(strip, &blocks)?;
                    if self.nest.pieces.len() > count { at.right } else { block.right }
                }
                Some(block) => {
                    let (left, right) = (block.left.max(at.left), block.right.min(room.at.right));
                    self.fill(room.between(at.left, left), &blocks)?;
                    self.fill(room.strip(left, right), &blocks)?;
                    right
                }
            };
        }
        Ok(())
    }
}
