//! Shares time among methods, and tells whether one still pays for its time.
//!
//! Each method has a clock, which advances by its work divided by its share of the time. The method
//! whose clock is furthest behind goes next. Floats only choose that order.

/// How long a method may go without a success: until its work is `factor` times that at its last
/// one, plus `grace_ticks`.
#[derive(Clone, Copy)]
pub(crate) struct StallLimit {
    pub factor: u64,
    pub grace_ticks: u64,
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Clock {
    pub reading: f64,
    /// The method's ticks in all, and at its last success.
    pub spent: u64,
    pub success: u64,
}

impl Clock {
    /// The clock of a method that waits until the others have reached this `reading`.
    pub fn starting_at(reading: f64) -> Self {
        Self { reading, ..Self::default() }
    }

    pub fn charge(&mut self, ticks: u64, share: f64) {
        self.spent += ticks;
        self.reading += ticks as f64 / share;
    }

    pub fn note_success(&mut self) {
        self.success = self.spent;
    }

    pub fn is_paying(&self, limit: StallLimit) -> bool {
        self.spent < limit.factor * self.success + limit.grace_ticks
    }
}

/// The method that goes next. Of those that are level, it is the first.
pub(crate) fn furthest_behind<T>(methods: impl Iterator<Item = (T, Clock)>) -> Option<T> {
    methods.min_by(|a, b| a.1.reading.total_cmp(&b.1.reading)).map(|(method, _)| method)
}

/// The methods, which have these clocks, in the order in which they are offered a turn.
pub(crate) fn in_turn<T: Copy, const N: usize>(methods: [T; N], clocks: &[Clock; N]) -> [T; N] {
    let mut order: [usize; N] = std::array::from_fn(|index| index);
    order.sort_by(|&a, &b| clocks[a].reading.total_cmp(&clocks[b].reading));
    order.map(|index| methods[index])
}
