//! The times at which a buffer takes less than its whole size.

use super::{Error, ErrorKind, Number, Rect};

/// The most gaps that the buffers of a problem may have in all.
pub const MAX_GAPS: usize = 10_000_000;

/// A stretch of a buffer's lifetime in which it takes no space, or only a part of its size.
///
/// Of two buffers that ever take space at the same time, one lies below the other at all such times.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub struct LifetimeGap {
    /// The x at which it begins.
    pub start: Number,
    /// The x at which it is over.
    pub end: Number,
    /// The bytes that stay live, from the first up to the second, counted from the buffer's offset.
    pub kept: Option<(Number, Number)>,
}

impl LifetimeGap {
    /// A gap in which the buffer takes no space.
    pub fn new(start: impl Into<Number>, end: impl Into<Number>) -> Self {
        Self { start: start.into(), end: end.into(), kept: None }
    }

    /// Keeps the bytes from `low` up to `high` live.
    #[must_use]
    pub fn with_kept(self, low: impl Into<Number>, high: impl Into<Number>) -> Self {
        Self { kept: Some((low.into(), high.into())), ..self }
    }
}

impl Rect {
    /// Sets the gaps in its lifetime. It needs a fixed x, and its whole height must still lie in the box.
    #[must_use]
    pub fn with_gaps(self, gaps: impl IntoIterator<Item = LifetimeGap>) -> Self {
        let mut gaps = Vec::from_iter(gaps);
        if gaps.is_empty() && self.gaps().is_empty() {
            return self;
        }
        gaps.sort_unstable();
        self.with_details(|details| details.gaps = (!gaps.is_empty()).then(|| gaps.into()))
    }

    /// The gaps in its lifetime, the earliest first.
    pub fn gaps(&self) -> &[LifetimeGap] {
        self.details().and_then(|details| details.gaps.as_deref()).unwrap_or_default()
    }

    /// Checks the gaps of a rectangle that a message calls `label`.
    pub(super) fn check_gaps(&self, label: &dyn Fn() -> String) -> Result<(), Error> {
        let mut previous_end = None;
        for &LifetimeGap { start, end, kept } in self.gaps() {
            let is_outside = |x| start < x || end.minus(x).is_none_or(|it| it > self.width());
            let is_no_part = |&(low, high): &(Number, Number)| {
                low < Number::ZERO || low >= high || high > self.height()
            };
            let fault = if self.x().is_none() {
                "needs a fixed x".into()
            } else if start >= end {
                "does not end after it starts".into()
            } else if self.x().is_some_and(is_outside) {
                "reaches outside its lifetime".into()
            } else if previous_end.replace(end) > Some(start) {
                "overlaps another".into()
            } else if let Some((low, high)) = kept.filter(is_no_part) {
                format!("keeps the bytes {low}:{high}, which are no part of its {}", self.height())
            } else {
                continue;
            };
            let message = format!("{} has a gap from {start} to {end} that {fault}", label());
            return Err(Error::new(ErrorKind::InvalidValue, message));
        }
        Ok(())
    }
}
