//! The profile of a small box: a byte for each column, compared a word at a time.

use super::profile::Profile;
use crate::instance::Size;

/// The columns in a word.
const WORD: usize = 8;
const LOW_BITS: u64 = u64::MAX / 255;
const HIGH_BITS: u64 = LOW_BITS << 7;

#[derive(Clone)]
pub(super) struct Columns {
    /// Each profile has a word with nothing free on either side, for the walls.
    free: Vec<u8>,
    /// Where the top profile's column 0 is.
    origin: usize,
    width: usize,
}

impl Columns {
    /// The largest box that this can describe.
    pub const MAX: Size = Size { w: 127, h: 127 };

    /// The high bit of each column that lacks `height`, in the word from the index `at`.
    #[inline(always)]
    fn blocked(&self, at: usize, height: i64) -> u64 {
        let mut bytes = [0; WORD];
        bytes.copy_from_slice(&self.free[at..at + WORD]);
        !((u64::from_le_bytes(bytes) | HIGH_BITS) - height as u64 * LOW_BITS) & HIGH_BITS
    }

    /// How many columns just before `x` have `height` free, up to a word of them.
    #[inline(always)]
    fn room_before(&self, x: i64, height: i64) -> i64 {
        i64::from(self.blocked(self.origin + x as usize - WORD, height).leading_zeros() / 8)
    }

    /// The same, from `x` on.
    #[inline(always)]
    fn room_from(&self, x: i64, height: i64) -> i64 {
        i64::from(self.blocked(self.origin + x as usize, height).trailing_zeros() / 8)
    }
}

impl Profile for Columns {
    fn new(size: Size) -> Self {
        let width = size.w as usize;
        let mut free = vec![0; width + 2 * WORD];
        free[WORD..WORD + width].fill(size.h as u8);
        Self { free, origin: WORD, width }
    }

    fn ticks(&self) -> u64 {
        20
    }

    #[inline]
    fn first_fit(&self, from: i64, last: i64, size: Size) -> Option<i64> {
        // Looks back from the right edge, and jumps past the last column that is blocked.
        let mut x = from;
        while x <= last {
            let mut clear = x + size.w;
            for _ in 0..(size.w as usize).div_ceil(WORD) {
                clear -= self.room_before(clear, size.h);
            }
            if clear <= x {
                return Some(x);
            }
            x = clear;
        }
        None
    }

    #[inline(always)]
    fn room_around(&self, left: i64, right: i64, height: i64, reach: i64) -> (i64, i64) {
        let (mut from, mut until) = (left, right);
        for _ in 0..(reach as usize).div_ceil(WORD) {
            from -= self.room_before(from, height);
            until += self.room_from(until, height);
        }
        (from, until)
    }

    #[inline]
    fn take(&mut self, left: i64, right: i64, height: i64, mut visit: impl FnMut(i64, i64)) {
        for free in &mut self.free[self.origin..][left as usize..right as usize] {
            visit(1, i64::from(*free));
            *free -= height as u8;
        }
    }

    fn push(&mut self) {
        self.free.extend_from_within(self.origin..);
        self.origin += self.width + WORD;
    }

    fn pop(&mut self) {
        self.free.truncate(self.origin);
        self.origin -= self.width + WORD;
    }
}
