//! The primitives in SSE 4.1.

use crate::engines::sweep::probe::lanes::Word;
use crate::engines::sweep::probe::register::{Primitives, intrinsics};
use std::arch::x86_64::*;

#[derive(Clone, Copy)]
pub(crate) struct Simd128(__m128i);

impl Simd128 {
    /// A bit for each 16 bits of a mask, and how many of those are set.
    #[inline(always)]
    pub(super) fn mask_bits(self) -> (u8, usize) {
        // SAFETY: `self` proves the features.
        let bits = unsafe { _mm_movemask_epi8(_mm_packs_epi16(self.0, _mm_setzero_si128())) };
        (bits as u8, bits.count_ones() as usize)
    }
}

impl Primitives for Simd128 {
    intrinsics! {
        add<W>: _mm_add_epi16, _mm_add_epi32;
        sub<W>: _mm_sub_epi16, _mm_sub_epi32;
        mul<W>: _mm_mullo_epi16, _mm_mullo_epi32;
        min<W>: _mm_min_epi16, _mm_min_epi32;
        max<W>: _mm_max_epi16, _mm_max_epi32;
        greater<W>: _mm_cmpgt_epi16, _mm_cmpgt_epi32;
        equals<W>: _mm_cmpeq_epi16, _mm_cmpeq_epi32;
        mul_high: _mm_mulhi_epu16;
        and: _mm_and_si128;
        or: _mm_or_si128;
        xor: _mm_xor_si128;
        sub_bytes: _mm_subs_epu8;
        min_bytes: _mm_min_epu8;
    }

    #[inline(always)]
    fn splat<W: Word>(self, value: i64) -> Self {
        // SAFETY: `self` proves the features.
        Self(unsafe {
            if W::IS_NARROW { _mm_set1_epi16(value as _) } else { _mm_set1_epi32(value as _) }
        })
    }

    #[inline(always)]
    fn shift_left<W: Word>(self, by: i64) -> Self {
        // SAFETY: `self` proves the features.
        Self(unsafe {
            let by = _mm_cvtsi64_si128(by);
            if W::IS_NARROW { _mm_sll_epi16(self.0, by) } else { _mm_sll_epi32(self.0, by) }
        })
    }

    #[inline(always)]
    fn shift_right<W: Word>(self, by: i64) -> Self {
        // SAFETY: `self` proves the features.
        Self(unsafe {
            let by = _mm_cvtsi64_si128(by);
            if W::IS_NARROW { _mm_srl_epi16(self.0, by) } else { _mm_srl_epi32(self.0, by) }
        })
    }

    #[inline(always)]
    fn replace(self, mask: Self, other: Self) -> Self {
        // SAFETY: `self` proves the features.
        Self(unsafe { _mm_blendv_epi8(self.0, other.0, mask.0) })
    }

    #[inline(always)]
    fn to_floats(self) -> Self {
        // SAFETY: `self` proves the features.
        Self(unsafe { _mm_castps_si128(_mm_cvtepi32_ps(self.0)) })
    }

    #[inline(always)]
    fn signs(self) -> u16 {
        // SAFETY: `self` proves the features.
        0xaaaa & unsafe { _mm_movemask_epi8(self.0) } as u16
    }

    #[inline(always)]
    fn pick(self, bytes: &[u8]) -> Self {
        // SAFETY: `self` proves the features, and the load is from within `bytes`.
        Self(unsafe { _mm_shuffle_epi8(_mm_loadu_si128(bytes[..16].as_ptr().cast()), self.0) })
    }
}
