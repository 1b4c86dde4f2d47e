//! A row of `allocate`'s input.

use snugpack::Number;
use std::sync::Arc;

/// It is live from `lower` up to, but not at, `upper`.
#[derive(Default)]
pub struct Buffer {
    pub id: Arc<str>,
    pub lower: i64,
    pub upper: i64,
    pub size: i64,
    pub alignment: i64,
    pub offset: Option<i64>,
    pub hint: Option<i64>,
    /// These two cells, as the CSV gives them back.
    pub gaps: Box<str>,
    pub skip_cost: Box<str>,
    /// The indices of the buffers that its cell `share_with` names.
    pub share_with: Vec<usize>,
    /// Its index in the problem. A buffer with no size or no lifetime takes no memory, and has one
    /// only if the search must choose its place.
    pub rect: Option<usize>,
    /// The pool of a buffer that has no rectangle.
    pub pool: Option<usize>,
}

impl Buffer {
    /// Whether it ever takes memory.
    pub fn is_live(&self) -> bool {
        self.size > 0 && self.lower < self.upper
    }

    /// The capacity that this buffer needs even if no other is live.
    pub fn least_capacity(&self) -> u64 {
        self.offset.unwrap_or(0).unsigned_abs() + self.size.unsigned_abs()
    }

    /// Its lifetime and its size.
    pub fn sides(&self) -> [Number; 2] {
        [self.upper - self.lower, self.size].map(Into::into)
    }
}

/// A capacity that the buffers with rectangles need: the greatest total size of those with no gaps that
/// are live at one moment. Shared offsets may save any of that.
pub fn least_peak(buffers: &[Buffer]) -> u64 {
    if buffers.iter().any(|buffer| !buffer.share_with.is_empty()) {
        return 0;
    }
    let live = buffers.iter().filter(|buffer| buffer.rect.is_some() && buffer.gaps.is_empty());
    let mut changes: Vec<_> = live.flat_map(|b| [(b.lower, b.size), (b.upper, -b.size)]).collect();
    changes.sort_unstable();
    let (mut load, mut peak) = (0u64, 0);
    for (_, change) in changes {
        load = load.saturating_add_signed(change);
        peak = peak.max(load);
    }
    peak
}
