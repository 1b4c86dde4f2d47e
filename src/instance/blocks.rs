//! Blocked space, as disjoint pieces, and as the pinned items that stand in for it in a search.

use super::{Instance, Item, Penalty, Size};
use crate::base::budget::{Budget, Stopped};
use crate::base::segments::Span;
use crate::base::sort::sort;
use std::collections::{BTreeMap, BTreeSet};

/// A blocked part of the box. In cumulative mode `y` is 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Block {
    pub span: Span,
    pub y: i64,
}

/// The sum of spans that may overlap, as disjoint spans by rising x. A sum stops at `most`.
pub(crate) fn add_up(spans: impl Iterator<Item = Span>, most: i64) -> Vec<Span> {
    let mut steps = BTreeMap::<i64, i128>::new();
    for span in spans {
        *steps.entry(span.left).or_default() += i128::from(span.height);
        *steps.entry(span.right).or_default() -= i128::from(span.height);
    }
    let (mut sums, mut load) = (Vec::<Span>::new(), 0);
    for ((&left, step), &right) in steps.iter().zip(steps.keys().skip(1)) {
        load += step;
        let height = load.min(most.into()) as i64;
        match sums.last_mut() {
            Some(last) if (last.right, last.height) == (left, height) => last.right = right,
            _ => sums.extend((height > 0).then_some(Span { left, right, height })),
        }
    }
    sums
}

/// The union of blocks that may overlap, as disjoint blocks. `None` if it takes more than `most`.
pub(super) fn union(
    blocks: &[Block],
    most: usize,
    budget: &mut Budget,
) -> Result<Option<Vec<Block>>, Stopped> {
    let edges = |(i, block): (usize, &Block)| [(block.span.left, i), (block.span.right, i)];
    let mut events: Vec<_> = blocks.iter().enumerate().flat_map(edges).collect();
    sort(&mut events, budget)?;
    // The blocks that cover the present x, and where each maximal range of their rows began.
    let (mut covering, mut began) = (BTreeSet::new(), BTreeMap::new());
    let mut pieces = Vec::new();
    for at_x in events.chunk_by(|a, b| a.0 == b.0) {
        budget.charge(200 * (at_x.len() + covering.len()) as u64)?;
        for key in at_x.iter().map(|&(_, i)| (blocks[i].y, i)) {
            if !covering.remove(&key) {
                covering.insert(key);
            }
        }
        let mut rows: Vec<(i64, i64)> = Vec::new();
        for &(y, i) in &covering {
            let top = y + blocks[i].span.height;
            match rows.last_mut() {
                Some(last) if y <= last.1 => last.1 = last.1.max(top),
                _ => rows.push((y, top)),
            }
        }
        let x = at_x[0].0;
        let next = rows.into_iter().map(|rows| (rows, began.remove(&rows).unwrap_or(x))).collect();
        for ((y, top), left) in std::mem::replace(&mut began, next) {
            pieces.push(Block { span: Span { left, right: x, height: top - y }, y });
        }
        if pieces.len() > most {
            return Ok(None);
        }
    }
    Ok(Some(pieces))
}

impl Instance {
    /// The same items in a box of `size`, followed by a pinned item for each piece of blocked space
    /// within it. Those are disjoint and within every capacity, so they only keep the others out.
    pub fn with_blocks_pinned(&self, size: Size) -> Self {
        let (mut items, mut resources) = (self.items.clone(), self.resources.clone());
        let mut pin = |Span { left, right, height }, y: Option<i64>| {
            let size = Size::new(right.min(size.w) - left, height);
            items.push(Item { min_x: left, max_x: left, y, ..Item::free(size, false) });
            items.len()
        };
        for &Block { span, y } in
            self.blocks.iter().filter(|it| it.span.left < size.w && it.y < size.h)
        {
            pin(
                Span { height: span.height.min(size.h - y), ..span },
                (!self.cumulative).then_some(y),
            );
        }
        for resource in &mut resources {
            for span in resource.blocked.drain(..).filter(|span| span.left < size.w) {
                resource.demands.resize(pin(Span { height: 0, ..span }, None) - 1, 0);
                resource.demands.push(span.height);
            }
        }
        resources.iter_mut().for_each(|resource| resource.demands.resize(items.len(), 0));
        let mut penalties = self.penalties.clone();
        if !penalties.is_empty() {
            penalties.resize(items.len(), Penalty::default());
        }
        let precedence = self.precedence.extended(items.len());
        Self::new(items, precedence, self.lead, self.cumulative)
            .with_jobs(resources, penalties, Vec::new())
            .derived_from(self)
    }

    /// How many items [`Self::with_blocks_pinned`] adds at most.
    pub fn blocked_pieces(&self) -> usize {
        self.blocks.len()
            + self.resources.iter().map(|resource| resource.blocked.len()).sum::<usize>()
    }

    /// The right and the top edge of all blocked space.
    pub fn blocked_corner(&self) -> Size {
        let further = self.resources.iter().filter_map(|resource| resource.blocked.last());
        let own = self
            .blocks
            .iter()
            .map(|block| Size::new(block.span.right, block.y + block.span.height));
        own.chain(further.map(|span| Size::new(span.right, 0))).fold(Size::default(), Size::join)
    }
}
