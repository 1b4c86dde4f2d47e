//! Probes in AVX2: 16 nodes at a time where 16 bits hold their numbers, and otherwise 8.

use super::lanes::Lanes;
use super::prober::InstructionSet;
use super::tables::Tables;
use super::{Finding, Node, Scratch, rounds};

pub(super) struct Avx2;

impl InstructionSet for Avx2 {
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
        unsafe { rounds::probe(tables, node, scratch, ticks) }
    }
}

#[inline(never)]
#[target_feature(enable = "avx2")]
fn apart(work: impl FnOnce()) {
    work()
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
        pub(crate) struct $name(__m256i);

        impl $name {
            /// For each byte of `self`, the one of `bytes` that it numbers, or 0 if its top bit is
            /// set.
            #[inline(always)]
            fn pick(self, bytes: &[u8]) -> Self {
                // SAFETY: `self` proves the features, and the load is from within `bytes`.
                unsafe {
                    let half = _mm_loadu_si128(bytes[..16].as_ptr().cast());
                    Self(_mm256_shuffle_epi8(_mm256_broadcastsi128_si256(half), self.0))
                }
            }

            /// Sixteen entries at a time. An index that is not among them gets its top bit set.
            #[inline(always)]
            fn look_up_byte(self, plane: &[u8; 64], entries: usize) -> Self {
                let mut found = self.splat(0);
                for first in (0..entries).step_by(16) {
                    let index = self.xor(self.splat(first as i64));
                    found = found.or(index.add(self.splat(0x8080_8070)).pick(&plane[first..]));
                }
                found
            }

            plain! { xor: |a, b| _mm256_xor_si256(a, b); }
        }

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
macro_rules! bytewise {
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

        /// Each byte of a set holds from 0 to 8 members, by its place and the length.
        #[inline(always)]
        fn look_up_prefix<const N: usize>(
            self,
            table: &Prefixes<Self::Word, N>,
            entries: usize,
        ) -> [Self; N] {
            const MASKS: [u8; 16] = [0, 1, 3, 7, 15, 31, 63, 127, 255, 0, 0, 0, 0, 0, 0, 0];
            let length = self.look_up_byte(&table.lengths.planes[0], entries);
            let (lengths, mut set) = (length.mul(self.splat(0x0101_0101)), [self; N]);
            for (index, word) in set.iter_mut().enumerate() {
                let places = 0x1810_0800 + 0x0101_0101 * (index * Self::Word::BITS as usize) as i64;
                // SAFETY: `self` proves the features.
                *word = Self(unsafe {
                    let rest = _mm256_subs_epu8(lengths.0, self.splat(places).0);
                    _mm256_min_epu8(rest, _mm256_set1_epi8(8))
                })
                .pick(&MASKS);
            }
            set
        }

        #[inline(always)]
        fn shortage(self, rooms: &Rooms) -> u16 {
            // SAFETY: `self` proves the features, and any bits make a vector.
            unsafe {
                let [low, high] = std::mem::transmute::<Rooms, [__m256i; 2]>(*rooms);
                let signs = _mm256_set1_epi16(i16::MIN);
                1 - _mm256_testz_si256(_mm256_or_si256(low, high), signs) as u16
            }
        }

        #[inline(always)]
        fn apart(self, work: impl FnOnce()) {
            // SAFETY: `self` proves the features.
            unsafe { super::apart(work) }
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
