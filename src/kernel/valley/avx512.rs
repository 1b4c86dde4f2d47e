//! The bound in AVX-512, with the byte permutes of VBMI.

use super::vector::{self, IOTA, Vector};
use super::{Bound, Move, Profile, Valley};
use std::arch::x86_64::*;

pub(in crate::kernel) fn bound() -> Option<Bound> {
    let runs = is_x86_feature_detected!("avx512bw") && is_x86_feature_detected!("avx512vbmi");
    runs.then_some(Bound {
        // SAFETY: the features were just detected.
        columns_with: |profile, height| unsafe { columns_with(profile, height) },
        // SAFETY: the features were just detected.
        filter: |profile, valley, item, positions| unsafe {
            filter(profile, valley, item, positions)
        },
    })
}

#[target_feature(enable = "avx512bw,avx512vbmi")]
fn columns_with(profile: &Profile, height: u8) -> u128 {
    // SAFETY: this function has the features.
    let [low, high] = unsafe { [__m512i::load(&profile.0), __m512i::load(&profile.0[64..])] };
    let height = _mm512_set1_epi8(height as i8);
    u128::from(_mm512_cmpge_epu8_mask(low, height))
        | u128::from(_mm512_cmpge_epu8_mask(high, height)) << 64
}

#[target_feature(enable = "avx512bw,avx512vbmi")]
fn filter(profile: &Profile, valley: &Valley, item: Move, positions: u128) -> u128 {
    // SAFETY: this function has the features.
    unsafe {
        match (usize::from(item.box_w) + valley.reach - 1).div_ceil(64) {
            1 => vector::filter::<__m512i, 1>(profile, valley, item, positions),
            2 => vector::filter::<__m512i, 2>(profile, valley, item, positions),
            _ => vector::filter::<__m512i, 3>(profile, valley, item, positions),
        }
    }
}

// Each body is one unsafe operation under the trait's contract: the CPU has the features.
#[allow(unsafe_op_in_unsafe_fn)]
impl Vector for __m512i {
    const LANES: usize = 64;

    #[inline(always)]
    unsafe fn load(bytes: &[u8]) -> Self {
        _mm512_loadu_si512(bytes[..64].as_ptr().cast())
    }

    #[inline(always)]
    unsafe fn splat(byte: u8) -> Self {
        _mm512_set1_epi8(byte as i8)
    }

    #[inline(always)]
    unsafe fn min(self, other: Self) -> Self {
        _mm512_min_epu8(self, other)
    }

    #[inline(always)]
    unsafe fn saturating_add(self, other: Self) -> Self {
        _mm512_adds_epu8(self, other)
    }

    #[inline(always)]
    unsafe fn saturating_sub(self, other: Self) -> Self {
        _mm512_subs_epu8(self, other)
    }

    #[inline(always)]
    unsafe fn look_up(self, table: &[u8; 256], top: u8) -> Self {
        let low = _mm512_permutex2var_epi8(Self::load(table), self, Self::load(&table[64..]));
        if top < 128 {
            return low;
        }
        let high =
            _mm512_permutex2var_epi8(Self::load(&table[128..]), self, Self::load(&table[192..]));
        _mm512_mask_blend_epi8(_mm512_movepi8_mask(self), low, high)
    }

    #[inline(always)]
    unsafe fn shift(self, next: Self, by: usize) -> Self {
        _mm512_permutex2var_epi8(self, Self::load(&IOTA.0[by % 64..]), next)
    }

    #[inline(always)]
    unsafe fn select(self, start: Self, length: Self, inside: Self, outside: Self) -> Self {
        _mm512_mask_blend_epi8(
            _mm512_cmplt_epu8_mask(_mm512_sub_epi8(self, start), length),
            outside,
            inside,
        )
    }

    #[inline(always)]
    unsafe fn sum<const N: usize>(vectors: [Self; N]) -> u32 {
        let mut total = _mm512_setzero_si512();
        for vector in vectors {
            total = _mm512_add_epi64(total, _mm512_sad_epu8(vector, _mm512_setzero_si512()));
        }
        _mm512_reduce_add_epi64(total) as u32
    }
}
