//! The parts that wait for a place in a greedy pass.

use super::Sheets;
use super::nest::{Nest, float};
use super::slicing::view;
use crate::base::budget::{Budget, Stopped};
use crate::base::sort::sort_key;
use crate::heuristic::shape_index::ShapeIndex;
use crate::heuristic::tuning::SIZES_TRIED;
use crate::instance::{Layout, Size};
use crate::model::Direction::{self, Horizontal, Vertical};
use std::sync::Arc;

pub(super) struct Supply<'a> {
    sheets: &'a Sheets,
    pub left: Vec<usize>,
    /// The area of those.
    pub area: i128,
    /// The shapes by width, and for a saw by height too. An id is twice the kind, plus 1 if it is turned.
    shapes: Vec<ShapeIndex>,
}

impl<'a> Supply<'a> {
    pub fn new(sheets: &'a Sheets, left: Vec<usize>, budget: &mut Budget) -> Result<Self, Stopped> {
        let index = |&cut: &Direction| {
            let kinds = sheets.parts.kinds.iter().zip(0..).filter(|it| left[it.1 as usize] > 0);
            let shapes = kinds.flat_map(|(kind, id)| {
                let ways = kind.item.orientations();
                ways.map(move |(turned, size)| (view(size, cut), 2 * id + u32::from(turned)))
            });
            ShapeIndex::new(shapes.collect(), 2 * left.len(), budget)
        };
        let views = &[Vertical, Horizontal][..1 + usize::from(sheets.parts.instance.saw.is_some())];
        let shapes = views.iter().map(index).collect::<Result<_, _>>()?;
        let areas = sheets.parts.kinds.iter().map(|kind| kind.item.size.area());
        let area = areas.zip(&left).map(|(area, &count)| area * count as i128).sum();
        Ok(Self { sheets, left, area, shapes })
    }

    /// The kind and the size of the part that fits in `room` and is the widest in the [`view`] of `cut`.
    pub fn widest(&self, room: Size, cut: Direction) -> Option<(usize, Size)> {
        let (size, id) = self.shapes[usize::from(cut == Horizontal)].widest(view(room, cut))?;
        Some((id as usize / 2, view(size, cut)))
    }

    /// Takes `count` copies out.
    pub fn take(&mut self, kind: usize, count: usize) {
        self.left[kind] -= count;
        self.area -= self.sheets.parts.kinds[kind].item.size.area() * count as i128;
        if self.left[kind] == 0 {
            for shapes in &mut self.shapes {
                (0..2).for_each(|turned| shapes.remove(2 * kind as u32 + turned));
            }
        }
    }

    /// Gives back the pieces of a nest.
    pub fn put_back(&mut self, nest: &Nest) {
        self.area += nest.area();
        for &(kind, _) in &nest.pieces {
            self.left[kind] += 1;
            for shapes in &mut self.shapes {
                (0..2).for_each(|turned| shapes.restore(2 * kind as u32 + turned));
            }
        }
    }

    /// Repeats a layout whose parts have just been taken out, on up to `most` sheets in all.
    pub fn repeat(&mut self, layout: Layout, most: usize) -> Arc<Layout> {
        let has_more = layout.placed.iter().all(|part| self.left[part.kind] > 0);
        let counts = if has_more { layout.counts() } else { Vec::new() };
        let more = counts.iter().map(|&(kind, count)| self.left[kind] / count).min();
        let more = more.unwrap_or(0).min(most - 1);
        counts.into_iter().for_each(|(kind, count)| self.take(kind, more * count));
        Arc::new(Layout { repeat: 1 + more, ..layout })
    }

    /// A few sheets in stock that hold a part of this kind. Those on which the parts that are left would cost
    /// the least come first.
    pub fn cheapest(&self, kind: usize, stock: &[usize]) -> Vec<usize> {
        let (parts, area) = (&self.sheets.parts, self.area);
        let rate = |&sheet: &usize| {
            let (cost, room) = (parts.stock[sheet].cost, parts.stock[sheet].size.area());
            (sort_key(float(cost) / float(room.min(area + area / 4))), -room)
        };
        let holds = |&sheet: &usize| stock[sheet] > 0 && self.sheets.holds(sheet, kind);
        let mut rated: Vec<_> = (0..stock.len()).filter(holds).map(|it| (rate(&it), it)).collect();
        if rated.len() > SIZES_TRIED {
            rated.select_nth_unstable(SIZES_TRIED);
            rated.truncate(SIZES_TRIED);
        }
        rated.sort_unstable();
        rated.into_iter().map(|(_, sheet)| sheet).collect()
    }
}
