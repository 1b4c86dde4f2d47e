//! Puts alignments on the grid, and rounds them away where that loses nothing.
//!
//! Let every item start at a multiple of one *pitch* on some axis. Two items are then apart on that axis
//! exactly when they are with their sides rounded up to the pitch. But an item at the far wall needs no
//! *padding*, so the room there depends on the item. Where no wall tells any two paddings apart, the
//! rounded problem is the same problem, and it has no alignment on that axis. Elsewhere the items keep their
//! sizes, and the instance has the feature [`LATTICE`].

use super::blocked::block_in_units;
use super::features::LATTICE;
use super::lattice::{aligned, along, by_axis};
use super::{Grid, Halt, Instance, Item, Size};
use crate::base::budget::Budget;
use crate::model::{Error, ErrorKind, Minimize, Number, Problem, Rect};
use num_integer::Integer;
use std::iter::successors;

/// How the alignment of one axis was rounded away, in units.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Cells {
    pitch: i64,
    /// From the inner edge of the trim to the first multiple of the pitch, where the grid begins.
    pub inset: i64,
    /// The least padding of any item. The rounded items may pass the far wall by this.
    pub padding: i64,
}

impl Cells {
    pub const NONE: Self = Self { pitch: 1, inset: 0, padding: 0 };

    /// The start and the length of the whole cells that a block meets.
    pub fn around(self, start: i64, length: i64) -> [i64; 2] {
        let low = (start - self.inset).max(0) / self.pitch * self.pitch;
        let high = aligned((start + length - self.inset).max(0), self.pitch, 0);
        [low, if length > 0 { high - low } else { 0 }]
    }
}

impl Grid {
    /// What its item has beyond the sides of `rect` and the gap, in units.
    pub(super) fn padding(&self, rect: &Rect, turned: bool) -> Size {
        by_axis(|axis| match self.cells[axis].pitch {
            1 => 0,
            pitch => {
                let side = if turned == (axis == 0) { rect.height() } else { rect.width() };
                (-self.unit.exact(side) - along(self.gap, axis)).rem_euclid(pitch)
            }
        })
    }

    /// Rounds away what alignments it can, for `items` that are still in units and have the common `step`.
    /// Returns the grid for them.
    pub(super) fn without_aligns(
        self,
        problem: &Problem,
        items: &mut [Item],
        mut step: Size,
        with_hints: bool,
        budget: &mut Budget,
    ) -> Result<Self, Halt> {
        if !problem.has_lattice() {
            return Ok(Self { step, ..self });
        }
        budget.charge(150 * (items.len() + problem.blocks().len()) as u64)?;
        let (turns, is_free) = (items.iter().any(|item| item.rotatable), has_free_rects(problem));
        let mut cells = [0, 1].map(|axis| self.cells(problem, items, axis).filter(|_| is_free));
        // A turn puts a width on the other axis, so both must be rounded alike.
        if turns && cells[0].map(|it| it.pitch) != cells[1].map(|it| it.pitch) {
            cells = [None; 2];
        }
        let [x, y] = cells.map(|cells| cells.unwrap_or(Cells::NONE));
        let mut common = Size::default();
        for item in items.iter_mut() {
            let size =
                Size::new(aligned(item.size.w, x.pitch, 0), aligned(item.size.h, y.pitch, 0));
            let align_x = if cells[0].is_some() { 0 } else { item.align_x };
            let align = if cells[1].is_some() { 0 } else { item.align };
            *item = Item {
                size,
                rotatable: item.rotatable && size.w != size.h,
                align_x,
                align,
                ..*item
            };
            common = Size::new(common.w.gcd(&size.w), common.h.gcd(&size.h));
        }
        let has_positions = with_hints || !problem.blocks().is_empty();
        let [w, h] = [0, 1].map(|axis| match cells[axis] {
            Some(cells) if has_positions => cells.pitch,
            Some(_) => along(common, axis),
            None if items.iter().any(|item| along(item.aligns(), axis) > 0) => {
                along(step, axis).gcd(&self.trim)
            }
            None => along(step, axis),
        });
        step = if turns { Size::new(w.gcd(&h), w.gcd(&h)) } else { Size::new(w, h) };
        Ok(Self { step, cells: [x, y], ..self })
    }

    /// The cells of an axis on which all items have one alignment, unless some wall has room for one padding
    /// and not for another.
    fn cells(&self, problem: &Problem, items: &[Item], axis: usize) -> Option<Cells> {
        let pitch = along(items.first()?.aligns(), axis);
        if pitch == 0 || items.iter().any(|item| along(item.aligns(), axis) != pitch) {
            return None;
        }
        let sides = |item: &Item| [item.widths(), item.heights()][axis];
        let paddings = items.iter().flat_map(sides).map(|side| (-side).rem_euclid(pitch));
        let (least, most) = (paddings.clone().min()?, paddings.max()?);
        let inset = aligned(0, pitch, self.trim);
        // A box that is smaller than this is of no use either way.
        let shortest = items.iter().map(|item| aligned(sides(item)[0], pitch, 0));
        let needed = if problem.is_sheets_or_subset() { shortest.min() } else { shortest.max() }?;
        let is_alike = |side: i64| {
            let room = i128::from(side - self.trim) + i128::from(along(self.gap, axis))
                - i128::from(self.trim + inset);
            let [tight, loose] = [least, most].map(|it| room + i128::from(it));
            loose < needed.into()
                || tight.div_euclid(pitch.into()) == loose.div_euclid(pitch.into())
        };
        let mut sheets = problem.sheets().iter().map(|it| [it.width(), it.height()][axis]);
        let are_walls_alike = match [problem.width(), problem.height()][axis] {
            Some(side) => is_alike(self.unit.exact(side)),
            None if sheets.len() > 0 => sheets.all(|side| is_alike(self.unit.exact(side))),
            None if problem.is_power_of_two() => {
                successors(Some(self.unit.0), |side| side.checked_mul(2)).all(is_alike)
            }
            None => least == most,
        };
        // The near edge of a block is a wall too.
        let mut edges = problem
            .blocks()
            .iter()
            .map(|block| block_in_units(block, self.unit, self.gap, self.trim)[axis] - inset);
        let are_blocks_alike = edges.all(|edge| edge <= 0 || edge % pitch + most < pitch);
        (are_walls_alike && are_blocks_alike).then_some(Cells { pitch, inset, padding: least })
    }

    /// `instance` with the feature [`LATTICE`], unless it has only alignments of y that all searches know.
    pub(super) fn with_lattice(&self, problem: &Problem, instance: Instance) -> Instance {
        let has_lattice = instance.features.include(LATTICE)
            || problem.has_lattice()
                && instance.items.iter().any(|item| item.align > 1)
                && (self.trim > 0 || instance.has_aligned_parts());
        match has_lattice {
            true => {
                instance.with_lattice(Size::new(self.trim / self.step.w, self.trim / self.step.h))
            }
            false => instance,
        }
    }
}

/// Whether nothing binds the rectangles but alignments and blocks.
fn has_free_rects(problem: &Problem) -> bool {
    let is_free = |rect: &Rect| {
        let limits = [rect.x(), rect.y(), rect.release(), rect.deadline(), rect.skip_cost()];
        limits == [None; 5] && !rect.is_empty()
    };
    problem.minimize() == Minimize::Box
        && !problem.is_cumulative()
        && problem.now().is_none()
        && problem.precedences().len() == 0
        && problem.resources().is_empty()
        && problem.choice_extension().is_none()
        && problem.rects().iter().all(is_free)
}

/// Fails if the left edge of one of the `items` is aligned beside a table of modes or beside prices. The
/// searches for those do not know of that.
pub(super) fn check_choices(
    problem: &Problem,
    items: &[Item],
    has_table: bool,
) -> Result<(), Error> {
    let Some(i) = items.iter().position(|item| item.align_x > 0) else { return Ok(()) };
    let any = |get: fn(&Rect) -> Option<Number>| problem.rects().iter().any(|it| get(it).is_some());
    let obstacles = [
        ("move costs", problem.prices_moves()),
        ("late weights", any(Rect::late_weight)),
        ("skip costs", has_table && any(Rect::skip_cost)),
        (problem.choice_extension().unwrap_or("this objective, or mode costs"), has_table),
    ];
    obstacles.into_iter().find(|obstacle| obstacle.1).map_or(Ok(()), |(what, _)| {
        let message = format!(
            "{} has an aligned left edge, which is not supported with {what}",
            problem.label(i)
        );
        Err(Error::new(ErrorKind::Conflict, message))
    })
}
