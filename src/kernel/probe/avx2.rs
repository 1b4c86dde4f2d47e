//! Probes in AVX2: 8 nodes at a time.

use super::lanes::{Lanes, Table};
use super::tables::Tables;
use super::{Builder, Finding, Node, Prober, Scratch, Task, stacks};
use std::arch::x86_64::*;
use std::ops::{BitAnd, BitOr, Not};

pub(in crate::kernel) fn builder() -> Option<Builder> {
    (is_x86_feature_detected!("avx2") && is_x86_feature_detected!("popcnt")).then_some(build)
}

fn build(task: &Task) -> Box<dyn Prober> {
    match task.pieces.len() {
        ..=32 => Box::new(Avx2::<1>(Tables::new(task))),
        _ => Box::new(Avx2::<2>(Tables::new(task))),
    }
}

struct Avx2<const N: usize>(Tables<Vector, N>);

impl<const N: usize> Avx2<N> {
    #[target_feature(enable = "avx2,popcnt")]
    fn run(&self, node: &Node, scratch: &mut Scratch, ticks: u64) -> Finding {
        // SAFETY: this function has the features.
        unsafe { stacks::probe(&self.0, node, scratch, ticks) }
    }
}

impl<const N: usize> Prober for Avx2<N> {
    fn probe(&self, node: &Node, scratch: &mut Scratch, ticks: u64) -> Finding {
        // SAFETY: only `build` makes this type, once the features are detected.
        unsafe { self.run(node, scratch, ticks) }
    }

    fn speedup(&self) -> f64 {
        3.0
    }
}

/// It is also its own mask, with all bits set in a true lane.
#[derive(Clone, Copy)]
struct Vector(__m256i);

/// For each mask, the numbers of its lanes, a byte each.
static CHOSEN: [u64; 256] = {
    let (mut table, mut mask) = ([0; 256], 1usize);
    while mask < 256 {
        table[mask] = table[mask & (mask - 1)] << 8 | mask.trailing_zeros() as u64;
        mask += 1;
    }
    table
};

/// Methods that are one expression of intrinsics on `self` and `other`.
macro_rules! plain {
    ($($method:ident: |$a:ident, $b:ident| $body:expr;)*) => {$(
        #[inline(always)]
        fn $method(self, other: Self) -> Self {
            let ($a, $b) = (self.0, other.0);
            // SAFETY: `self` proves the features.
            Self(unsafe { $body })
        }
    )*};
}

impl BitAnd for Vector {
    type Output = Self;
    plain! { bitand: |a, b| _mm256_and_si256(a, b); }
}

impl BitOr for Vector {
    type Output = Self;
    plain! { bitor: |a, b| _mm256_or_si256(a, b); }
}

impl Not for Vector {
    type Output = Self;

    #[inline(always)]
    fn not(self) -> Self {
        self.splat(-1).without(self)
    }
}

impl Vector {
    /// `set` where the given bit of `self` is set, and elsewhere `clear`.
    #[inline(always)]
    fn by_bit(self, bit: i64, clear: Self, set: Self) -> Self {
        clear.replace(self.shift_left(self.splat(31 - bit)), set)
    }

    /// The look-up in the 16 entries from `first` on.
    #[inline(always)]
    fn look_up_16(self, table: &Table<i32>, first: usize) -> Self {
        let entries = &table.0[first..first + 16];
        // SAFETY: `self` proves the features, and both loads are from within `entries`.
        unsafe {
            let low = _mm256_permutevar8x32_epi32(Self::load(entries.as_ptr()).0, self.0);
            let high = _mm256_permutevar8x32_epi32(Self::load(entries[8..].as_ptr()).0, self.0);
            self.by_bit(3, Self(low), Self(high))
        }
    }
}

impl Lanes for Vector {
    type Word = i32;
    type Mask = Self;
    type Packer = __m256i;

    const COUNT: usize = 8;
    const REACH: usize = 32;
    const STEP_TICKS: u64 = 55;

    #[inline(always)]
    unsafe fn zero() -> Self {
        // SAFETY: the caller vouches for the features.
        Self(unsafe { _mm256_setzero_si256() })
    }

    #[inline(always)]
    unsafe fn load(from: *const i32) -> Self {
        // SAFETY: the caller vouches for the features and the memory.
        Self(unsafe { _mm256_loadu_si256(from.cast()) })
    }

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
        and: |a, b| _mm256_and_si256(a, b);
        or: |a, b| _mm256_or_si256(a, b);
        without: |a, b| _mm256_andnot_si256(b, a);
        shift_left: |a, b| _mm256_sllv_epi32(a, b);
        shift_right: |a, b| _mm256_srlv_epi32(a, b);
        less: |a, b| _mm256_cmpgt_epi32(b, a);
        equals: |a, b| _mm256_cmpeq_epi32(a, b);
    }

    /// The exponent of the lowest bit as a float. A power of two converts with no rounding.
    #[inline(always)]
    fn trailing_zeros(self) -> Self {
        let lowest = self.and(self.splat(0).sub(self));
        // SAFETY: `self` proves the features.
        let float = Self(unsafe { _mm256_castps_si256(_mm256_cvtepi32_ps(lowest.0)) });
        float.shift_right(self.splat(23)).and(self.splat(255)).sub(self.splat(127))
    }

    #[inline(always)]
    fn look_up(self, table: &Table<i32>, entries: usize) -> Self {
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
