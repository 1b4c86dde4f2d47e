//! Sixteen lanes of 16 bits. AVX2 cannot permute such words, so all is done by shuffling bytes.

use crate::engines::sweep::comb::Rooms;
use crate::engines::sweep::probe::lanes::{Lanes, Prefixes, Table, exact_mul_shifted};
use std::arch::x86_64::*;

register!(Narrow);

/// For each mask of eight lanes, the shuffle that puts those lanes first.
static CHOSEN: [u128; 256] = {
    let (mut table, mut mask) = ([0; 256], 1usize);
    while mask < 256 {
        let bytes = mask.trailing_zeros() as u128 * 0x0202 + 0x0100;
        table[mask] = table[mask & (mask - 1)] << 16 | bytes;
        mask += 1;
    }
    table
};

/// Its top four bits differ after each shift to the left, and [`SHIFTS`] tells the shift from them.
const DE_BRUIJN: u16 = 0x09af;
const SHIFTS: [u8; 16] = {
    let (mut table, mut shift) = ([0; 16], 0);
    while shift < 16 {
        table[(DE_BRUIJN << shift >> 12) as usize] = shift;
        shift += 1;
    }
    table
};

impl Narrow {
    plain! { mul_high: |a, b| _mm256_mulhi_epu16(a, b); }
}

impl Lanes for Narrow {
    type Word = i16;
    type Mask = Self;
    /// The shuffle for both halves, and how many lanes it chooses in the lower.
    type Packer = (__m256i, usize);

    const COUNT: usize = 16;
    const REACH: usize = 32;
    const STEP_TICKS: u64 = 55;

    bytewise!();
    exact_mul_shifted!();

    #[inline(always)]
    unsafe fn store(self, to: *mut i16, (shuffle, lower): Self::Packer) {
        // SAFETY: `self` proves the features, the caller vouches for the memory, and `lower` ≤ 8.
        unsafe {
            let packed = _mm256_shuffle_epi8(self.0, shuffle);
            _mm_storeu_si128(to.cast(), _mm256_castsi256_si128(packed));
            _mm_storeu_si128(to.add(lower).cast(), _mm256_extracti128_si256::<1>(packed));
        }
    }

    #[inline(always)]
    fn packer(mask: Self) -> (Self::Packer, usize) {
        // SAFETY: `mask` proves the features.
        unsafe {
            let bits = _mm256_movemask_epi8(_mm256_packs_epi16(mask.0, _mm256_setzero_si256()));
            let (low, high) = (usize::from(bits as u8), usize::from((bits >> 16) as u8));
            let halves = ((&raw const CHOSEN[high]).cast(), (&raw const CHOSEN[low]).cast());
            let shuffle = _mm256_loadu2_m128i(halves.0, halves.1);
            ((shuffle, low.count_ones() as usize), bits.count_ones() as usize)
        }
    }

    #[inline(always)]
    fn splat(self, value: i64) -> Self {
        // SAFETY: `self` proves the features.
        Self(unsafe { _mm256_set1_epi16(value as i16) })
    }

    plain! {
        add: |a, b| _mm256_add_epi16(a, b);
        sub: |a, b| _mm256_sub_epi16(a, b);
        mul: |a, b| _mm256_mullo_epi16(a, b);
        min: |a, b| _mm256_min_epi16(a, b);
        max: |a, b| _mm256_max_epi16(a, b);
        less: |a, b| _mm256_cmpgt_epi16(b, a);
        equals: |a, b| _mm256_cmpeq_epi16(a, b);
    }

    #[inline(always)]
    fn shift_left(self, by: i64) -> Self {
        // SAFETY: `self` proves the features.
        Self(unsafe { _mm256_sll_epi16(self.0, _mm_cvtsi64_si128(by)) })
    }

    #[inline(always)]
    fn shift_right(self, by: i64) -> Self {
        // SAFETY: `self` proves the features.
        Self(unsafe { _mm256_srl_epi16(self.0, _mm_cvtsi64_si128(by)) })
    }

    /// The high half of twice `self` times 2^(15 - `by`).
    #[inline(always)]
    fn shift_each_right(self, by: Self) -> Self {
        const BITS: [u8; 16] = [128, 64, 32, 16, 8, 4, 2, 1, 0, 0, 0, 0, 0, 0, 0, 0];
        let power = by.mul(self.splat(0x0101)).xor(self.splat(8)).pick(&BITS);
        self.add(self).mul_high(power)
    }

    /// The high byte of a lane picks the first of [`SHIFTS`], which is 0.
    #[inline(always)]
    fn trailing_zeros(self) -> Self {
        let lowest = self.and(self.splat(0).sub(self));
        lowest.mul(self.splat(DE_BRUIJN.into())).shift_right(12).pick(&SHIFTS)
    }

    #[inline(always)]
    fn look_up(self, table: &Table<i16>, entries: usize) -> Self {
        let low = self.look_up_byte(&table.planes[0], entries);
        if table.is_small {
            return low;
        }
        low.or(self.look_up_byte(&table.planes[1], entries).shift_left(8))
    }

    #[inline(always)]
    fn replace(self, mask: Self, other: Self) -> Self {
        // SAFETY: `self` proves the features.
        Self(unsafe { _mm256_blendv_epi8(self.0, other.0, mask.0) })
    }
}
