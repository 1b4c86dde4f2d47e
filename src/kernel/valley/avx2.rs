//! The bound in AVX2, whose shuffles work on 16 bytes at a time.

use super::vector::{self, Vector};
use super::{Bound, MAX_WIDTH, Move, Profile, Valley};
use std::arch::x86_64::*;

pub(in crate::kernel) fn bound() -> Option<Bound> {
    is_x86_feature_detected!("avx2").then_some(Bound {
        // SAFETY: the feature was just detected.
        columns_with: |profile, height| unsafe { columns_with(profile, height) },
        // SAFETY: the feature was just detected.
        filter: |profile, valley, item, positions| unsafe {
            filter(profile, valley, item, positions)
        },
    })
}

#[target_feature(enable = "avx2")]
fn columns_with(profile: &Profile, height: u8) -> u128 {
    let mut mask = 0;
    for first in (0..MAX_WIDTH).step_by(32) {
        // SAFETY: this function has the feature.
        let free = unsafe { __m256i::load(&profile.0[first..]) };
        let enough = _mm256_cmpeq_epi8(_mm256_max_epu8(free, _mm256_set1_epi8(height as i8)), free);
        mask |= u128::from(_mm256_movemask_epi8(enough) as u32) << first;
    }
    mask
}

#[target_feature(enable = "avx2")]
fn filter(profile: &Profile, valley: &Valley, item: Move, positions: u128) -> u128 {
    // SAFETY: this function has the feature.
    unsafe {
        match (usize::from(item.box_w) + valley.reach - 1).div_ceil(32) {
            1 | 2 => vector::filter::<__m256i, 2>(profile, valley, item, positions),
            3 => vector::filter::<__m256i, 3>(profile, valley, item, positions),
            4 => vector::filter::<__m256i, 4>(profile, valley, item, positions),
            _ => vector::filter::<__m256i, 5>(profile, valley, item, positions),
        }
    }
}

/// Shuffle controls: 0 to 15 between two runs that give zero.
static SLIDE: [u8; 48] = {
    let (mut bytes, mut i) = ([0x80; 48], 0);
    while i < 16 {
        bytes[16 + i] = i as u8;
        i += 1;
    }
    bytes
};

/// The first 16 bytes, in both halves of a register.
#[inline]
#[target_feature(enable = "avx2")]
fn twice(bytes: &[u8]) -> __m256i {
    // SAFETY: the slice holds the 16 bytes.
    _mm256_broadcastsi128_si256(unsafe { _mm_loadu_si128(bytes[..16].as_ptr().cast()) })
}

// Each body is one unsafe operation under the trait's contract: the CPU has the feature.
#[allow(unsafe_op_in_unsafe_fn)]
impl Vector for __m256i {
    const LANES: usize = 32;

    #[inline(always)]
    unsafe fn load(bytes: &[u8]) -> Self {
        _mm256_loadu_si256(bytes[..32].as_ptr().cast())
    }

    #[inline(always)]
    unsafe fn splat(byte: u8) -> Self {
        _mm256_set1_epi8(byte as i8)
    }

    #[inline(always)]
    unsafe fn min(self, other: Self) -> Self {
        _mm256_min_epu8(self, other)
    }

    #[inline(always)]
    unsafe fn saturating_add(self, other: Self) -> Self {
        _mm256_adds_epu8(self, other)
    }

    #[inline(always)]
    unsafe fn saturating_sub(self, other: Self) -> Self {
        _mm256_subs_epu8(self, other)
    }

    /// Each chunk of the table answers the bytes in its range, and gives zero for the others.
    #[inline(always)]
    unsafe fn look_up(self, table: &[u8; 256], top: u8) -> Self {
        let (mut found, mut index) = (Self::splat(0), self);
        for chunk in table.chunks_exact(16).take(usize::from(top) / 16 + 1) {
            let control = index.saturating_add(Self::splat(0x70));
            found = _mm256_or_si256(found, _mm256_shuffle_epi8(twice(chunk), control));
            index = _mm256_sub_epi8(index, Self::splat(16));
        }
        found
    }

    #[inline(always)]
    unsafe fn shift(self, next: Self, by: usize) -> Self {
        let middle = _mm256_permute2x128_si256::<0x21>(self, next);
        let (low, high) = if by < 16 { (self, middle) } else { (middle, next) };
        let low = _mm256_shuffle_epi8(low, twice(&SLIDE[16 + by % 16..]));
        _mm256_or_si256(low, _mm256_shuffle_epi8(high, twice(&SLIDE[by % 16..])))
    }

    #[inline(always)]
    unsafe fn select(self, start: Self, length: Self, inside: Self, outside: Self) -> Self {
        let left = length.saturating_sub(_mm256_sub_epi8(self, start));
        _mm256_blendv_epi8(inside, outside, _mm256_cmpeq_epi8(left, Self::splat(0)))
    }

    #[inline(always)]
    unsafe fn sum<const N: usize>(vectors: [Self; N]) -> u32 {
        let mut total = Self::splat(0);
        for vector in vectors {
            total = _mm256_add_epi64(total, _mm256_sad_epu8(vector, Self::splat(0)));
        }
        let half =
            _mm_add_epi64(_mm256_castsi256_si128(total), _mm256_extracti128_si256::<1>(total));
        _mm_cvtsi128_si32(_mm_add_epi64(half, _mm_unpackhi_epi64(half, half))) as u32
    }
}
