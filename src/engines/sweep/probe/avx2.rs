//! Probes in AVX2: 16 nodes at a time where 16 bits hold their numbers, and otherwise 8.

use super::lanes::{Lanes, Word};
use super::prober::InstructionSet;
use super::register::{CHOSEN, Primitives, Register, intrinsics};
use super::tables::Tables;
use super::vector::Vector;
use super::{Finding, Node, Scratch, rounds};
use std::arch::x86_64::*;

#[derive(Clone, Copy)]
pub(super) struct Avx2(__m256i);

impl InstructionSet for Avx2 {
    type Narrow = Vector<Self, i16>;
    type Wide = Vector<Self, i32>;

    #[target_feature(enable = "avx2,popcnt")]
    unsafe fn probe<L: Lanes, const N: usize>(
        tables: &Tables<L, N>,
        node: &Node,
        scratch: &mut Scratch,
        ticks: u64,
    ) -> Finding {
        // SAFETY: this function has the features of both types of lanes.
        unsafe { rounds::probe(tables, node, scratch, ticks) }
    }
}

#[inline(never)]
#[target_feature(enable = "avx2")]
fn apart(work: impl FnOnce()) {
    work()
}

impl Primitives for Avx2 {
    intrinsics! {
        add<W>: _mm256_add_epi16, _mm256_add_epi32;
        sub<W>: _mm256_sub_epi16, _mm256_sub_epi32;
        mul<W>: _mm256_mullo_epi16, _mm256_mullo_epi32;
        min<W>: _mm256_min_epi16, _mm256_min_epi32;
        max<W>: _mm256_max_epi16, _mm256_max_epi32;
        greater<W>: _mm256_cmpgt_epi16, _mm256_cmpgt_epi32;
        equals<W>: _mm256_cmpeq_epi16, _mm256_cmpeq_epi32;
        mul_high: _mm256_mulhi_epu16;
        and: _mm256_and_si256;
        or: _mm256_or_si256;
        xor: _mm256_xor_si256;
        sub_bytes: _mm256_subs_epu8;
        min_bytes: _mm256_min_epu8;
    }

    #[inline(always)]
    fn splat<W: Word>(self, value: i64) -> Self {
        // SAFETY: `self` proves the features.
        Self(unsafe {
            if W::IS_NARROW { _mm256_set1_epi16(value as _) } else { _mm256_set1_epi32(value as _) }
        })
    }

    #[inline(always)]
    fn shift_left<W: Word>(self, by: i64) -> Self {
        // SAFETY: `self` proves the features.
        Self(unsafe {
            if W::IS_NARROW {
                _mm256_sll_epi16(self.0, _mm_cvtsi64_si128(by))
            } else {
                _mm256_sllv_epi32(self.0, self.splat::<W>(by).0)
            }
        })
    }

    #[inline(always)]
    fn shift_right<W: Word>(self, by: i64) -> Self {
        if !W::IS_NARROW {
            return self.shift_each_wide(self.splat::<W>(by));
        }
        // SAFETY: `self` proves the features.
        Self(unsafe { _mm256_srl_epi16(self.0, _mm_cvtsi64_si128(by)) })
    }

    #[inline(always)]
    fn replace(self, mask: Self, other: Self) -> Self {
        // SAFETY: `self` proves the features.
        Self(unsafe { _mm256_blendv_epi8(self.0, other.0, mask.0) })
    }

    #[inline(always)]
    fn to_floats(self) -> Self {
        // SAFETY: `self` proves the features.
        Self(unsafe { _mm256_castps_si256(_mm256_cvtepi32_ps(self.0)) })
    }

    #[inline(always)]
    fn signs(self) -> u16 {
        // SAFETY: `self` proves the features.
        1 - unsafe { _mm256_testz_si256(self.0, _mm256_set1_epi16(i16::MIN)) } as u16
    }

    #[inline(always)]
    fn pick(self, bytes: &[u8]) -> Self {
        // SAFETY: `self` proves the features, and the load is from within `bytes`.
        unsafe {
            let half = _mm_loadu_si128(bytes[..16].as_ptr().cast());
            Self(_mm256_shuffle_epi8(_mm256_broadcastsi128_si256(half), self.0))
        }
    }
}

/// For each mask of eight words of 32 bits, the numbers of those words, a byte each.
static CHOSEN_WIDE: [u64; 256] = {
    let (mut table, mut mask) = ([0; 256], 1usize);
    while mask < 256 {
        table[mask] = table[mask & (mask - 1)] << 8 | mask.trailing_zeros() as u64;
        mask += 1;
    }
    table
};

impl Avx2 {
    /// In words of 32 bits: `set` where the given bit of `self` is set, and elsewhere `clear`.
    #[inline(always)]
    fn by_bit(self, bit: i64, clear: Self, set: Self) -> Self {
        // SAFETY: `self` proves the features.
        unsafe {
            let (clear, set) = (_mm256_castsi256_ps(clear.0), _mm256_castsi256_ps(set.0));
            let signs = _mm256_castsi256_ps(self.shift_left::<i32>(31 - bit).0);
            Self(_mm256_castps_si256(_mm256_blendv_ps(clear, set, signs)))
        }
    }

    /// The look-up in the first 32 of these `words` of 32 bits.
    #[inline(always)]
    fn look_up_32<W: Word>(self, words: &[W]) -> Self {
        assert!(size_of_val(words) >= 4 * size_of::<Self>());
        let mut found = [self; 4];
        for (part, found) in found.iter_mut().enumerate() {
            // SAFETY: `self` proves the features, and the load is from within `words`.
            found.0 = unsafe {
                let entries = _mm256_loadu_si256(words.as_ptr().cast::<__m256i>().add(part));
                _mm256_permutevar8x32_epi32(entries, self.0)
            };
        }
        self.by_bit(4, self.by_bit(3, found[0], found[1]), self.by_bit(3, found[2], found[3]))
    }
}

impl Register for Avx2 {
    /// The shuffle. Narrow words cannot leave their half, so it comes with the count of the lower.
    type Packer = (__m256i, usize);

    const STEP_TICKS: u64 = 55;

    #[inline(always)]
    fn packer<W: Word>(self) -> (Self::Packer, usize) {
        // SAFETY: `self` proves the features.
        unsafe {
            if !W::IS_NARROW {
                let bits = _mm256_movemask_ps(_mm256_castsi256_ps(self.0)) as u8;
                let lanes = _mm_cvtsi64_si128(CHOSEN_WIDE[usize::from(bits)] as i64);
                return ((_mm256_cvtepu8_epi32(lanes), 0), bits.count_ones() as usize);
            }
            let bits = _mm256_movemask_epi8(_mm256_packs_epi16(self.0, _mm256_setzero_si256()));
            let (low, high) = (usize::from(bits as u8), usize::from((bits >> 16) as u8));
            let halves = ((&raw const CHOSEN[high]).cast(), (&raw const CHOSEN[low]).cast());
            let shuffle = _mm256_loadu2_m128i(halves.0, halves.1);
            ((shuffle, low.count_ones() as usize), bits.count_ones() as usize)
        }
    }

    #[inline(always)]
    unsafe fn store<W: Word>(self, to: *mut W, (shuffle, lower): Self::Packer) {
        // SAFETY: `self` proves the features, the caller vouches for the memory, and `lower` ≤ 8.
        unsafe {
            if W::IS_NARROW {
                let packed = _mm256_shuffle_epi8(self.0, shuffle);
                _mm_storeu_si128(to.cast(), _mm256_castsi256_si128(packed));
                _mm_storeu_si128(to.add(lower).cast(), _mm256_extracti128_si256::<1>(packed));
            } else {
                _mm256_storeu_si256(to.cast(), _mm256_permutevar8x32_epi32(self.0, shuffle));
            }
        }
    }

    #[inline(always)]
    fn look_up_wide<W: Word>(self, words: &[W; 64], entries: usize) -> Self {
        let low = self.look_up_32(words);
        if entries <= 32 { low } else { self.by_bit(5, low, self.look_up_32(&words[32..])) }
    }

    intrinsics! { shift_each_wide: _mm256_srlv_epi32; }

    #[inline(always)]
    fn apart(self, work: impl FnOnce()) {
        // SAFETY: `self` proves the features.
        unsafe { apart(work) }
    }
}
