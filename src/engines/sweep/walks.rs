//! The x search of the sweep: a first walk, and a second one under each outline that it finds.

use super::edges::Edges;
use super::layout::Layout;
use super::lookahead::Lookahead;
use super::outline::{OUTLINE_CHECK, Outline, earliest_starts};
use super::shapes::Bits;
use super::tuning::{CHECK_TICKS, SECOND_WALK_GRACE};
use super::walk::Walk;
use crate::engines::engine::Input;
use crate::instance::{Instance, Spot};
use crate::search::Tree;
use std::sync::Arc;

/// How to get from an outline to the whole layout.
struct Refinement {
    whole: Layout,
    origins: Vec<usize>,
    x_shift: u32,
    /// Whether an outline is checked before its second walk.
    is_checked: bool,
}

#[derive(Clone)]
pub(super) struct Walks<B: Bits, E: Edges> {
    instance: Arc<Instance>,
    /// Of the outline, or of the whole layout if there is none.
    first: Walk<B, E>,
    lookahead: Option<Lookahead>,
    refinement: Option<Arc<Refinement>>,
    /// Built at the first outline. The current node is in it while `first` is complete.
    second: Option<Walk<B, E>>,
    /// The same with the left-shift rule, which is far shorter. If it completes nothing, nor does that.
    check: Option<Walk<B, E>>,
    /// The ticks of each walk.
    spent: [u64; 2],
}

impl<B: Bits, E: Edges> Walks<B, E> {
    /// A sweep goes by way of outlines, unless it `is_direct`.
    pub fn new(input: &Input, whole: Layout, is_direct: bool) -> Self {
        let outline = Outline::new(&whole, &input.rules).filter(|_| !is_direct);
        let (layout, refinement) = match outline {
            Some(Outline { layout, origins, x_shift }) => {
                let is_whole = layout.size == whole.size && layout.counts == whole.counts;
                let is_checked = layout.left_shift && !is_whole && input.rules.on(OUTLINE_CHECK);
                let whole = Layout { mirror: false, ..whole };
                (layout, Some(Arc::new(Refinement { whole, origins, x_shift, is_checked })))
            }
            None => (whole, None),
        };
        Self {
            instance: input.instance.clone(),
            lookahead: Lookahead::new(&layout, &input.rules, input.context),
            first: Walk::new(layout),
            refinement,
            second: None,
            check: None,
            spent: [0; 2],
        }
    }

    /// Gives the second walk the earliest starts of the outline that the first has just completed.
    #[cold]
    fn start_second(&mut self, work: &mut u64) {
        let Some(Refinement { whole, origins, x_shift, is_checked }) = self.refinement.as_deref()
        else {
            return;
        };
        let second = self.second.get_or_insert_with(|| Walk::new(whole.clone()));
        let started: Vec<_> = self.first.started().collect();
        let earliest = earliest_starts(self.first.layout(), &started);
        let starts = started.iter().zip(earliest).map(|(item, x)| (origins[item.0], x << x_shift));
        let starts: Vec<_> = starts.collect();
        second.set_earliest(&self.first.layout().counts, starts.iter().copied());
        if *is_checked {
            let check = self
                .check
                .get_or_insert_with(|| Walk::new(Layout { left_shift: true, ..whole.clone() }));
            check.set_earliest(&self.first.layout().counts, starts.into_iter());
        }
        *work += 60 * whole.kinds.len() as u64;
    }

    #[inline(never)]
    fn descend_in_second(&mut self, from: u64, work: &mut u64) -> Option<u64> {
        let before = *work;
        let second = self.second.as_mut()?;
        let check = self.check.as_mut().filter(|_| from == 0 && second.is_at_root());
        let is_dead = check.is_some_and(|check| check.is_dead(CHECK_TICKS, work));
        let child = if is_dead { None } else { second.descend(from, work) };
        self.spent[1] += *work - before;
        child
    }

    fn last(&self) -> &Walk<B, E> {
        self.second.as_ref().unwrap_or(&self.first)
    }
}

impl<B: Bits, E: Edges> Tree for Walks<B, E> {
    fn has_stalled(&self) -> bool {
        self.spent[1] > SECOND_WALK_GRACE + 2 * self.spent[0]
    }

    #[inline(always)]
    fn descend(&mut self, from: u64, work: &mut u64) -> Option<u64> {
        if self.first.is_complete() {
            return self.descend_in_second(from, work);
        }
        let before = *work;
        let is_dead = |ahead: &mut Lookahead| from == 0 && ahead.is_dead(&self.first, work);
        let is_dead = self.lookahead.as_mut().is_some_and(is_dead);
        let child = if is_dead { None } else { self.first.descend(from, work) };
        self.spent[0] += *work - before;
        let child = child?;
        if let Some(lookahead) = &mut self.lookahead {
            lookahead.enter(child);
        }
        if self.first.is_complete() {
            self.start_second(work);
        }
        Some(child)
    }

    #[inline(always)]
    fn ascend(&mut self, child: u64) {
        if let Some(second) = self.second.as_mut().filter(|second| !second.is_at_root()) {
            return second.ascend(child);
        }
        self.first.ascend(child);
        if let Some(lookahead) = &mut self.lookahead {
            lookahead.leave();
        }
    }

    #[inline(always)]
    fn is_complete(&self) -> bool {
        self.first.is_complete() && self.last().is_complete()
    }

    fn write_spots(&self, spots: &mut [Spot]) {
        let Layout { kinds, shapes, .. } = self.last().layout();
        spots.fill(Spot { x: -1, y: 0, turned: false });
        for (shape, x) in self.last().started() {
            let (size, kind) = shapes[shape];
            if let Some(i) = (kind..spots.len()).find(|&i| kinds[i] == kind && spots[i].x < 0) {
                spots[i] = Spot { x, y: 0, turned: self.instance.items[i].size != size };
            }
        }
    }

    fn promise(&self) -> f64 {
        self.first.promise()
    }

    fn start_sample(&mut self) -> f64 {
        self.lookahead.take().map_or(1.0, |ahead| 1.0 / ahead.speedup(&self.first))
    }

    #[inline(always)]
    fn take_hidden_nodes(&mut self) -> u64 {
        self.lookahead.as_mut().map_or(0, |ahead| std::mem::take(&mut ahead.nodes))
    }
}
