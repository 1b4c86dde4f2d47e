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

/// Whose a piece of space is. A drain is a block that yields to pins.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Claim {
    Block,
    Drain,
    Pin,
}

/// The sum of spans that may overlap, as disjoint spans by rising x. A sum stops at `most`.
pub(crate) fn add_up(spans: impl Iterator<Item = Span>, most: i64) -> Vec<Span> {
    blocked_load(spans.map(|span| (span, Claim::Block)), most, most)
}

/// The same for the blocks and drains among `spans`. A drain takes no more of `capacity` than pins leave.
pub(super) fn blocked_load(
    spans: impl Iterator<Item = (Span, Claim)>,
    capacity: i64,
    most: i64,
) -> Vec<Span> {
    let mut steps = BTreeMap::<i64, [i128; 3]>::new();
    for (span, claim) in spans {
        steps.entry(span.left).or_default()[claim as usize] += i128::from(span.height);
        steps.entry(span.right).or_default()[claim as usize] -= i128::from(span.height);
    }
    let (mut sums, mut loads) = (Vec::<Span>::new(), [0; 3]);
    for ((&left, step), &right) in steps.iter().zip(steps.keys().skip(1)) {
        loads = std::array::from_fn(|claim| loads[claim] + step[claim]);
        let [blocks, drains, pins] = loads;
        let load = (i128::from(capacity) - pins).clamp(blocks, blocks + drains);
        let height = load.min(most.into()) as i64;
        match sums.last_mut() {
            Some(last) if (last.right, last.height) == (left, height) => last.right = right,
            _ => sums.extend((height > 0).then_some(Span { left, right, height })),
        }
    }
    sums
}

/// The maximal ranges of rows that are blocked, or drained and not pinned.
fn blocked_rows(covering: impl Iterator<Item = (Block, Claim)>) -> Vec<(i64, i64)> {
    let edges =
        |(it, claim): (Block, Claim)| [(it.y, claim, 1), (it.y + it.span.height, claim, -1)];
    let mut edges: Vec<_> = covering.flat_map(edges).collect();
    edges.sort_by_key(|edge| edge.0);
    let (mut rows, mut depths, mut bottom) = (Vec::new(), [0; 3], None);
    for at_y in edges.chunk_by(|a, b| a.0 == b.0) {
        at_y.iter().for_each(|&(_, claim, change)| depths[claim as usize] += change);
        let ([blocks, drains, pins], y) = (depths, at_y[0].0);
        if blocks > 0 || (drains > 0 && pins == 0) {
            bottom.get_or_insert(y);
        } else {
            rows.extend(bottom.take().map(|bottom| (bottom, y)));
        }
    }
    rows
}

/// The union of the blocks, and of the drains less the pins, as disjoint blocks. `None` if it takes more
/// than `most`.
pub(super) fn union(
    blocks: &[(Block, Claim)],
    most: usize,
    budget: &mut Budget,
) -> Result<Option<Vec<Block>>, Stopped> {
    let edges = |(i, (it, _)): (usize, &(Block, Claim))| [(it.span.left, i), (it.span.right, i)];
    let mut events: Vec<_> = blocks.iter().enumerate().flat_map(edges).collect();
    sort(&mut events, budget)?;
    // The blocks that cover the present x, and where each maximal range of their rows began.
    let (mut covering, mut began) = (BTreeSet::new(), BTreeMap::new());
    let mut pieces = Vec::new();
    for at_x in events.chunk_by(|a, b| a.0 == b.0) {
        budget.charge(200 * (at_x.len() + covering.len()) as u64)?;
        for key in at_x.iter().map(|&(_, i)| (blocks[i].0.y, i)) {
            if !covering.remove(&key) {
                covering.insert(key);
            }
        }
        let rows = blocked_rows(covering.iter().map(|&(_, i)| blocks[i]));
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
        let pinned = Self::new(items, precedence, self.lead, self.cumulative);
        let pins = pinned.items[self.len()..].iter().map(|pin| pin.size.area());
        Self {
            modes: self.modes.clone(),
            prices: self.prices.clone(),
            reach: self.reach,
            area: self.area + pins.sum::<i128>(),
            ..pinned.with_jobs(resources, penalties, Vec::new()).derived_from(self)
        }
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
