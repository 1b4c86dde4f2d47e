//! Probes in AVX2: 16 nodes at a time where 16 bits hold their numbers, and otherwise 8.

use super::lanes::Lanes;
use super::prober::{Features, build};
use super::tables::Tables;
use super::{Builder, Finding, Node, Scratch, stacks};

pub(in crate::kernel) fn builder() -> Option<Builder> {
    let runs = is_x86_feature_detected!("avx2") && is_x86_feature_detected!("popcnt");
    runs.then_some(build::<Avx2>)
}

struct Avx2;

impl Features for Avx2 {
    type Narrow = narrow::Narrow;
    type Wide = wide::Wide;

    #[target_feature(enable = "avx2,popcnt")]
    unsafe fn probe<L: Lanes, const N: usize>(
        tables: &Tables<L, N>,
        node: &Node,
        scratch: &mut Scratch,
        ticks: u64,
    ) -> Finding {
        // SAFETY: this function has the features of both types of lanes.
        unsafe { stacks::probe(tables, node, scratch, ticks) }
    }
}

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

/// A register that is also its own mask, with all bits set in a true lane.
macro_rules! register {
    ($name:ident) => {
        #[derive(Clone, Copy)]
        pub(super) struct $name(__m256i);

        impl std::ops::BitAnd for $name {
            type Output = Self;
            plain! { bitand: |a, b| _mm256_and_si256(a, b); }
        }

        impl std::ops::BitOr for $name {
            type Output = Self;
            plain! { bitor: |a, b| _mm256_or_si256(a, b); }
        }

        impl std::ops::Not for $name {
            type Output = Self;

            #[inline(always)]
            fn not(self) -> Self {
                self.splat(-1).without(self)
            }
        }
    };
}

/// The methods of [`Lanes`] that do not depend on the size of a word.
macro_rules! bitwise {
    () => {
        #[inline(always)]
        unsafe fn zero() -> Self {
            // SAFETY: the caller vouches for the features.
            Self(unsafe { _mm256_setzero_si256() })
        }

        #[inline(always)]
        unsafe fn load(from: *const Self::Word) -> Self {
            // SAFETY: the caller vouches for the features and the memory.
            Self(unsafe { _mm256_loadu_si256(from.cast()) })
        }

        plain! {
            and: |a, b| _mm256_and_si256(a, b);
            or: |a, b| _mm256_or_si256(a, b);
            without: |a, b| _mm256_andnot_si256(b, a);
        }
    };
}

mod narrow;
mod wide;
