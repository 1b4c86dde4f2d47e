//! The memory of one solve, and that for copies of the caller's data.
//!
//! Rust aborts when an allocation fails. So whatever is large asks first, with an upper bound on
//! its size, and does without if the caller's limit or the system says no.

use std::cell::Cell;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

pub(crate) const KIB: usize = 1 << 10;
pub(crate) const MIB: usize = 1 << 20;

/// Whether the system would give this much more now. The pages are never touched.
fn is_available(bytes: usize) -> bool {
    let mut trial = Vec::<u8>::new();
    let is_given = trial.try_reserve_exact(bytes).is_ok();
    std::hint::black_box(&mut trial);
    is_given
}

/// [`has_room`] leaves this much for the small allocations that nobody asks about.
const HEADROOM: usize = 2 * MIB;
/// It asks the system again once it has granted this much of that.
pub(crate) const SMALL: usize = 32 * KIB;

/// Whether this much can be allocated outside a solve. It is cheap for small amounts.
pub(crate) fn has_room(bytes: usize) -> bool {
    thread_local!(static CREDIT: Cell<usize> = const { Cell::new(0) });
    let left = CREDIT.get().checked_sub(bytes).or_else(|| {
        let wanted = (bytes / MIB * MIB).saturating_add(MIB + HEADROOM);
        // Once a block of up to 32 MiB is freed, glibc keeps those of its size in the heap, and the
        // process grows. So a larger trial goes first.
        let has_plenty = (8 * MIB..33 * MIB).contains(&wanted) && is_available(33 * MIB);
        (has_plenty || is_available(wanted)).then_some(SMALL - 1)
    });
    CREDIT.set(left.unwrap_or(0));
    left.is_some()
}

/// What to ask for if `bytes` will be taken in small pieces. On any thread but the first, glibc maps
/// 128 MiB to extend its heap, and failing that a whole page for each piece.
pub(crate) fn in_pieces(bytes: usize) -> usize {
    bytes.saturating_add(bytes.saturating_mul(32).min(128 * MIB))
}

struct Account {
    limit: usize,
    /// What the solve needs to go on at all. It is part of `leased`.
    least: usize,
    /// This much of the limit is only for those who [insist](Lease::insist).
    held_back: usize,
    leased: AtomicUsize,
    /// The system has been asked about this much of `leased`.
    confirmed: AtomicUsize,
}

/// Clones share one account.
#[derive(Clone)]
pub(crate) struct Memory(Arc<Account>);

impl Default for Memory {
    fn default() -> Self {
        Self::with(usize::MAX, 0, 0, 0)
    }
}

impl Memory {
    /// `least` is taken at once, unless the system lacks it. It and `held_back` are within `limit`.
    pub fn new(limit: usize, least: usize, held_back: usize) -> Option<Self> {
        // If the system has the whole limit it is never asked again, since that could pass it.
        let confirmed = [limit, least].into_iter().find(|&bytes| is_available(bytes))?;
        Some(Self::with(limit, least, held_back, confirmed))
    }

    fn with(limit: usize, least: usize, held_back: usize, confirmed: usize) -> Self {
        let (leased, confirmed) = (least.into(), confirmed.into());
        Self(Arc::new(Account { limit, least, held_back, leased, confirmed }))
    }

    /// Whether the system has this much that the limit does not count, such as address space.
    pub fn has_spare(&self, bytes: usize) -> bool {
        self.0.confirmed.load(Relaxed) == self.0.limit || is_available(bytes)
    }

    /// A lease of nothing, for a table that grows.
    pub fn empty_lease(&self) -> Lease {
        Lease { memory: self.clone(), bytes: 0 }
    }

    pub fn lease(&self, bytes: usize) -> Option<Lease> {
        let mut lease = self.empty_lease();
        lease.cover(bytes).then_some(lease)
    }

    fn take(&self, bytes: usize, limit: usize) -> bool {
        let Account { least, leased, confirmed, .. } = &*self.0;
        let add = |total: usize| total.checked_add(bytes).filter(|&total| total <= limit);
        let Ok(before) = leased.fetch_update(Relaxed, Relaxed, add) else { return false };
        if before + bytes <= confirmed.load(Relaxed) {
            return true;
        }
        // Much that is leased has yet to be allocated, so the system is asked for it again.
        let ahead = (before + bytes).saturating_add((before + bytes - least) / 4);
        let is_given = is_available(ahead - least / 2);
        if is_given {
            confirmed.fetch_max(ahead, Relaxed);
        } else {
            leased.fetch_sub(bytes, Relaxed);
        }
        is_given
    }
}

/// A right to some memory, until it is dropped.
pub(crate) struct Lease {
    memory: Memory,
    bytes: usize,
}

impl Lease {
    /// Grows to `bytes`, for something that only makes the solve faster.
    pub fn cover(&mut self, bytes: usize) -> bool {
        self.grow(bytes, self.memory.0.limit - self.memory.0.held_back)
    }

    /// Grows to `bytes`, for something without which the solve cannot go on.
    pub fn insist(&mut self, bytes: usize) -> bool {
        self.grow(bytes, self.memory.0.limit)
    }

    fn grow(&mut self, bytes: usize, limit: usize) -> bool {
        let is_granted = bytes <= self.bytes || self.memory.take(bytes - self.bytes, limit);
        if is_granted {
            self.bytes = self.bytes.max(bytes);
        }
        is_granted
    }
}

impl Clone for Lease {
    /// A copy starts with nothing.
    fn clone(&self) -> Self {
        self.memory.empty_lease()
    }
}

impl Drop for Lease {
    fn drop(&mut self) {
        self.memory.0.leased.fetch_sub(self.bytes, Relaxed);
    }
}
