//! Whether a method still pays for its time.

/// How long a method may go without a success: until its work is this many times that at its last
/// one, plus these ticks.
pub(crate) type Patience = (u64, u64);

/// A method's ticks in all, and at its last success.
#[derive(Clone, Copy, Default)]
pub(crate) struct TrackRecord {
    pub spent: u64,
    success: u64,
}

impl TrackRecord {
    pub fn note_success(&mut self) {
        self.success = self.spent;
    }

    pub fn is_paying(&self, (factor, grace): Patience) -> bool {
        self.spent < factor * self.success + grace
    }
}
