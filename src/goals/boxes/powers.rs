//! The boxes whose free sides are powers of two. They are few, so they stand in one list.

use super::{Known, Order};
use crate::instance::{Cost, Instance, Objective, Size};
use crate::presolve::Extent;
use std::iter::successors;

pub(super) struct Powers {
    /// The largest useful grid box of each answer: the cheapest first, and of those the squarest.
    boxes: Vec<Size>,
    most: Size,
}

impl Powers {
    pub fn new(instance: &Instance, objective: &Objective, extent: Extent) -> Self {
        let Extent { least, most, .. } = extent;
        let grown = |size: Size| objective.answer_box(size).meet(most).join(size);
        let mut boxes = Vec::new();
        // One step past an answer's side lies the next answer. A row starts from the least width.
        let mut row = (!extent.is_empty()).then_some(least);
        while let Some(first) = row {
            let wider = |size: &Size| {
                let w = grown(*size).w;
                (w < most.w).then_some(Size::new(w + 1, first.h))
            };
            boxes.extend(successors(Some(first), wider).map(grown));
            let h = grown(first).h;
            row = (h < most.h).then_some(Size::new(least.w, h + 1));
        }
        let real = |size: &Size| objective.real_box(*size);
        boxes.retain(|size| size.area() >= instance.area);
        boxes.retain(|size| !objective.symmetric || real(size).w >= real(size).h);
        boxes.sort_by_key(|size| (objective.cost(*size), real(size).w.max(real(size).h), *size));
        boxes.dedup();
        Self { boxes, most }
    }

    fn open(&self, known: &Known) -> impl Iterator<Item = Size> {
        self.boxes.iter().copied().filter(|&size| self.wants(known, size))
    }
}

impl Order for Powers {
    fn next(&mut self, known: &Known, under_way: &[Size], _: &[Size]) -> Option<Size> {
        self.open(known).find(|size| !under_way.contains(size))
    }

    /// The squarest of the dearest boxes that would be an improvement, other than the proof's next.
    fn side_box(&mut self, known: &Known) -> Option<Size> {
        let Some(best) = known.best else { return Some(self.most) };
        let cost = |size: &Size| known.objective.cost(*size);
        self.open(known).skip(1).filter(|size| cost(size) < best).min_by_key(|size| -cost(size))
    }

    fn wants(&self, known: &Known, size: Size) -> bool {
        !known.settles(size) && known.would_be_news(size)
    }

    fn frontier(&mut self, known: &Known) -> Option<Cost> {
        self.open(known).next().map(|size| known.objective.cost(size))
    }
}
