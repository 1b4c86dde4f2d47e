//! Eight lanes of 32 bits.

use crate::engines::sweep::comb::Rooms;
use crate::engines::sweep::probe::lanes::{Lanes, Prefixes, Table};
use std::arch::x86_64::*;

register!(Wide);

/// For each mask, the numbers of its lanes, a byte each.
static CHOSEN: [u64; 256] = {
    let (mut table, mut mask) = ([0; 256], 1usize);
    while mask < 256 {
        table[mask] = table[mask & (mask - 1)] << 8 | mask.trailing_zeros() as u64;
        mask += 1;
    }
    table
};

impl Wide {
    /// `set` where the given bit of `self` is set, and elsewhere `clear`.
    #[inline(always)]
    fn by_bit(self, bit: i64, clear: Self, set: Self) -> Self {
        clear.replace(self.shift_left(31 - bit), set)
    }

    /// The look-up in the 16 entries from `first` on.
    #[inline(always)]
    fn look_up_16(self, table: &Table<i32>, first: usize) -> Self {
        let entries = &table.words[first..first + 16];
        // SAFETY: `self` proves the features, and both loads are from within `entries`.
        unsafe {
            let low = _mm256_permutevar8x32_epi32(Self::load(entries.as_ptr()).0, self.0);
            let high = _mm256_permutevar8x32_epi32(Self::load(entries[8..].as_ptr()).0, self.0);
            self.by_bit(3, Self(low), Self(high))
        }
    }
}

impl Lanes for Wide {
    type Word = i32;
    type Mask = Self;
    type Packer = __m256i;

    const COUNT: usize = 8;
    const REACH: usize = 32;
    const STEP_TICKS: u64 = 55;

    bytewise!();

    #[inline(always)]
    unsafe fn store(self, to: *mut i32, chosen: __m256i) {
        // SAFETY: `self` proves the features, and the caller vouches for the memory.
        unsafe { _mm256_storeu_si256(to.cast(), _mm256_permutevar8x32_epi32(self.0, chosen)) }
    }

    #[inline(always)]
    fn packer(mask: Self) -> (__m256i, usize) {
        // SAFETY: `mask` proves the features.
        unsafe {
            let bits = _mm256_movemask_ps(_mm256_castsi256_ps(mask.0)) as u8;
            let lanes = _mm_cvtsi64_si128(CHOSEN[usize::from(bits)] as i64);
            (_mm256_cvtepu8_epi32(lanes), bits.count_ones() as usize)
        }
    }

    #[inline(always)]
    fn splat(self, value: i64) -> Self {
        // SAFETY: `self` proves the features.
        Self(unsafe { _mm256_set1_epi32(value as i32) })
    }

    plain! {
        add: |a, b| _mm256_add_epi32(a, b);
        sub: |a, b| _mm256_sub_epi32(a, b);
        mul: |a, b| _mm256_mullo_epi32(a, b);
        min: |a, b| _mm256_min_epi32(a, b);
        max: |a, b| _mm256_max_epi32(a, b);
        shift_each_right: |a, b| _mm256_srlv_epi32(a, b);
        less: |a, b| _mm256_cmpgt_epi32(b, a);
        equals: |a, b| _mm256_cmpeq_epi32(a, b);
    }

    #[inline(always)]
    fn shift_left(self, by: i64) -> Self {
        // SAFETY: `self` proves the features.
        Self(unsafe { _mm256_sllv_epi32(self.0, self.splat(by).0) })
    }

    /// The exponent of the lowest bit as a float. A power of two converts with no rounding.
    #[inline(always)]
    fn trailing_zeros(self) -> Self {
        let lowest = self.and(self.splat(0).sub(self));
        // SAFETY: `self` proves the features.
        let float = Self(unsafe { _mm256_castps_si256(_mm256_cvtepi32_ps(lowest.0)) });
        float.shift_right(23).and(self.splat(255)).sub(self.splat(127))
    }

    #[inline(always)]
    fn look_up(self, table: &Table<i32>, entries: usize) -> Self {
        if table.is_small {
            return self.look_up_byte(&table.planes[0], entries);
        }
        let low = self.by_bit(4, self.look_up_16(table, 0), self.look_up_16(table, 16));
        if entries <= 32 {
            return low;
        }
        self.by_bit(5, low, self.by_bit(4, self.look_up_16(table, 32), self.look_up_16(table, 48)))
    }

    /// Only the top bit of each lane of `mask` counts.
    #[inline(always)]
    fn replace(self, mask: Self, other: Self) -> Self {
        // SAFETY: `self` proves the features.
        unsafe {
            let (old, new) = (_mm256_castsi256_ps(self.0), _mm256_castsi256_ps(other.0));
            Self(_mm256_castps_si256(_mm256_blendv_ps(old, new, _mm256_castsi256_ps(mask.0))))
        }
    }
}
