//! Probes in AVX-512: 32 nodes at a time where 16 bits hold their numbers, and otherwise 16.

use super::lanes::{Lanes, Table};
use super::prober::InstructionSet;
use super::tables::Tables;
use super::{Finding, Node, Scratch, rounds};
use crate::engines::sweep::comb::Rooms;
use std::arch::x86_64::*;

pub(super) struct Avx512;

impl InstructionSet for Avx512 {
    type Narrow = Narrow;
    type Wide = Wide;

    #[target_feature(enable = "avx512bw,avx512vbmi2,avx512bitalg,avx512vpopcntdq,popcnt")]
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
#[target_feature(enable = "avx512bw")]
fn apart(work: impl FnOnce()) {
    work()
}

/// Methods that are one intrinsic each.
macro_rules! plain {
    ($($method:ident -> $out:ty = $wrap:expr, $intrinsic:ident;)*) => {$(
        #[inline(always)]
        fn $method(self, other: Self) -> $out {
            // SAFETY: `self` proves the features.
            $wrap(unsafe { $intrinsic(self.0, other.0) })
        }
    )*};
}

macro_rules! lanes {
    ($name:ident, $word:ty, $mask:ty, $permute:ident, $look_up:ident, [
        $splat:ident, $add:ident, $sub:ident, $mul:ident, $min:ident, $max:ident, $left:ident,
        $right:ident, $count:ident, $less:ident, $equals:ident, $blend:ident, $compress:ident
    ]) => {
        #[derive(Clone, Copy)]
        pub(super) struct $name(__m512i);

        impl Lanes for $name {
            type Word = $word;
            type Mask = $mask;
            type Packer = $mask;

            const COUNT: usize = <$mask>::BITS as usize;
            const REACH: usize = 2 * Self::COUNT;
            const STEP_TICKS: u64 = 45;

            #[inline(always)]
            unsafe fn zero() -> Self {
                // SAFETY: the caller vouches for the features.
                Self(unsafe { _mm512_setzero_si512() })
            }

            #[inline(always)]
            unsafe fn load(from: *const $word) -> Self {
                // SAFETY: the caller vouches for the features and the memory.
                Self(unsafe { _mm512_loadu_si512(from.cast()) })
            }

            #[inline(always)]
            unsafe fn store(self, to: *mut $word, chosen: $mask) {
                // SAFETY: `self` proves the features, and the caller vouches for the memory.
                unsafe { _mm512_storeu_si512(to.cast(), $compress(self.0, chosen, self.0)) }
            }

            #[inline(always)]
            fn packer(mask: $mask) -> ($mask, usize) {
                (mask, mask.count_ones() as usize)
            }

            #[inline(always)]
            fn splat(self, value: i64) -> Self {
                // SAFETY: `self` proves the features.
                Self(unsafe { $splat(value as $word) })
            }

            plain! {
                add -> Self = Self, $add;
                sub -> Self = Self, $sub;
                mul -> Self = Self, $mul;
                mul_high -> Self = Self, _mm512_mulhi_epu16;
                min -> Self = Self, $min;
                max -> Self = Self, $max;
                and -> Self = Self, _mm512_and_si512;
                or -> Self = Self, _mm512_or_si512;
                shift_each_right -> Self = Self, $right;
                less -> $mask = <$mask>::from, $less;
                equals -> $mask = <$mask>::from, $equals;
            }

            #[inline(always)]
            fn shift_left(self, by: i64) -> Self {
                // SAFETY: `self` proves the features.
                Self(unsafe { $left(self.0, self.splat(by).0) })
            }

            #[inline(always)]
            fn without(self, other: Self) -> Self {
                // SAFETY: `self` proves the features.
                Self(unsafe { _mm512_andnot_si512(other.0, self.0) })
            }

            #[inline(always)]
            fn trailing_zeros(self) -> Self {
                // SAFETY: `self` proves the features.
                Self(unsafe { $count(self.sub(self.splat(1)).without(self).0) })
            }

            #[inline(always)]
            fn look_up(self, table: &Table<$word>, entries: usize) -> Self {
                // SAFETY: `self` proves the features, and each load is from within the table.
                unsafe {
                    let parts = table.words.as_ptr().cast::<__m512i>();
                    if entries <= Self::COUNT {
                        return Self($permute(self.0, *parts));
                    }
                    let low = Self($look_up(*parts, self.0, *parts.add(1)));
                    if entries <= Self::REACH {
                        return low;
                    }
                    let high = Self($look_up(*parts.add(2), self.0, *parts.add(3)));
                    high.replace(self.less(self.splat(32)), low)
                }
            }

            #[inline(always)]
            fn replace(self, mask: $mask, other: Self) -> Self {
                // SAFETY: `self` proves the features.
                Self(unsafe { $blend(mask, self.0, other.0) })
            }

            #[inline(always)]
            fn shortage(self, rooms: &Rooms) -> u16 {
                // SAFETY: `self` proves the features, and any bits make a vector.
                unsafe {
                    let signs = _mm512_set1_epi16(i16::MIN);
                    _mm512_test_epi32_mask(std::mem::transmute::<Rooms, __m512i>(*rooms), signs)
                }
            }

            #[inline(always)]
            fn apart(self, work: impl FnOnce()) {
                // SAFETY: `self` proves the features.
                unsafe { apart(work) }
            }
        }
    };
}

#[rustfmt::skip]
lanes!(Narrow, i16, u32, _mm512_permutexvar_epi16, _mm512_permutex2var_epi16, [
    _mm512_set1_epi16, _mm512_add_epi16, _mm512_sub_epi16, _mm512_mullo_epi16, _mm512_min_epi16,
    _mm512_max_epi16, _mm512_sllv_epi16, _mm512_srlv_epi16, _mm512_popcnt_epi16,
    _mm512_cmplt_epi16_mask, _mm512_cmpeq_epi16_mask, _mm512_mask_blend_epi16,
    _mm512_mask_compress_epi16
]);

#[rustfmt::skip]
lanes!(Wide, i32, u16, _mm512_permutexvar_epi32, _mm512_permutex2var_epi32, [
    _mm512_set1_epi32, _mm512_add_epi32, _mm512_sub_epi32, _mm512_mullo_epi32, _mm512_min_epi32,
    _mm512_max_epi32, _mm512_sllv_epi32, _mm512_srlv_epi32, _mm512_popcnt_epi32,
    _mm512_cmplt_epi32_mask, _mm512_cmpeq_epi32_mask, _mm512_mask_blend_epi32,
    _mm512_mask_compress_epi32
]);
