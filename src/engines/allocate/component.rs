//! Cuts the buffers into components that can be allocated one after another.

use crate::base::budget::{Budget, Stopped};
use crate::base::sort::sort;
use crate::instance::Instance;
use crate::instance::features::{PRECEDENCE, WINDOWS, Y_LIMITS};
use crate::rules::Rule;

/// A buffer that is live throughout its component goes to the bottom: the buffers beneath it can all
/// move up by its size. That would break a pin or an alignment, so the component must have none.
pub(super) const FULL_SPAN: Rule =
    Rule::new("allocate-full-span", &[WINDOWS, PRECEDENCE, Y_LIMITS]);

/// An item that is live in the segments `first..end`.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Buffer {
    pub first: usize,
    pub end: usize,
    pub size: i64,
    pub align: i64,
    pub pin: Option<i64>,
    pub item: usize,
}

impl Buffer {
    pub fn is_free(&self) -> bool {
        self.align == 1 && self.pin.is_none()
    }

    pub fn covers(&self, segment: usize) -> bool {
        (self.first..self.end).contains(&segment)
    }

    /// Its offset when what lies beneath it ends at `base`.
    pub fn offset_above(&self, base: i64) -> i64 {
        match (self.pin, self.align) {
            (Some(pin), _) => pin,
            (None, 1) => base,
            (None, align) => base.saturating_add((-base).rem_euclid(align)),
        }
    }
}

/// Sorted buffers that lie above `ground` and meet no others there.
#[derive(Clone)]
pub(super) struct Component {
    pub buffers: Vec<Buffer>,
    pub ground: i64,
}

impl Component {
    /// All the items. A segment is a longest stretch of time in which no buffer ends before
    /// another begins, so two buffers share a segment exactly when they are live together.
    pub fn whole(instance: &Instance, budget: &mut Budget) -> Result<Self, Stopped> {
        let mut buffers = Vec::with_capacity(instance.len());
        let mut events = Vec::with_capacity(2 * instance.len());
        for (index, item) in instance.items.iter().enumerate() {
            budget.charge(30)?;
            let (size, align, pin) = (item.size.h, item.align, item.y);
            buffers.push(Buffer { first: 0, end: 0, size, align, pin, item: index });
            events.extend([(item.min_x, true, index), (item.min_x + item.size.w, false, index)]);
        }
        sort(&mut events, budget)?;
        let (mut segment, mut rising) = (0, false);
        for (_, begins, index) in events {
            budget.charge(30)?;
            segment += usize::from(rising && !begins);
            rising = begins;
            *(if begins { &mut buffers[index].first } else { &mut buffers[index].end }) = segment;
        }
        sort(&mut buffers, budget)?;
        Ok(Self { buffers, ground: 0 })
    }

    /// The pieces between the moments at which nothing is live. Each counts segments from 0.
    pub fn pieces(&self, budget: &mut Budget) -> Result<Vec<Self>, Stopped> {
        let mut pieces: Vec<Self> = Vec::new();
        let (mut origin, mut reach) = (0, 0);
        for buffer in &self.buffers {
            budget.charge(20)?;
            if buffer.first >= reach {
                origin = buffer.first;
                pieces.push(Self { buffers: Vec::new(), ground: self.ground });
            }
            reach = reach.max(buffer.end);
            if let Some(piece) = pieces.last_mut() {
                let (first, end) = (buffer.first - origin, buffer.end - origin);
                piece.buffers.push(Buffer { first, end, ..*buffer });
            }
        }
        Ok(pieces)
    }

    pub fn segments(&self) -> usize {
        self.buffers.iter().map(|buffer| buffer.end).max().unwrap_or(0)
    }

    /// Applies [`FULL_SPAN`], and returns whether that placed a buffer.
    pub fn stack_full_spans(&mut self, offsets: &mut [i64]) -> bool {
        let (count, segments) = (self.buffers.len(), self.segments());
        if self.buffers.iter().all(Buffer::is_free) {
            let full = |b: &mut Buffer| (b.first, b.end) == (0, segments);
            for buffer in self.buffers.extract_if(.., full) {
                offsets[buffer.item] = self.ground;
                self.ground += buffer.size;
            }
        }
        self.buffers.len() < count
    }
}
