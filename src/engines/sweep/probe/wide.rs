//! Lanes of 32 bits, for a probe that has tables of its own.

use super::lanes::Lanes;
#[cfg(any(target_arch = "x86_64", all(target_arch = "aarch64", target_endian = "little")))]
use super::{simd128::Simd128, vector::Vector};
use crate::base::kernel::Kernel;

/// No register that [`run`] uses has more lanes.
pub(crate) const MOST_LANES: usize = 8;

/// Work that is written once for all registers.
pub(crate) trait Work {
    type Output;

    /// It must be inlined, or it is compiled without the features of the CPU.
    fn run<L: Wide>(self, zero: L) -> Self::Output;
}

/// `None` in portable code. A CPU with AVX-512 uses AVX2 here.
pub(crate) fn run<W: Work>(kernel: Kernel, work: W) -> Option<W::Output> {
    match kernel.name() {
        #[cfg(target_arch = "x86_64")]
        // SAFETY: the kernel proves the features.
        "avx512" | "avx2" => Some(unsafe { in_256_bits(work) }),
        #[cfg(any(target_arch = "x86_64", all(target_arch = "aarch64", target_endian = "little")))]
        // SAFETY: the kernel proves the features.
        "simd128" => Some(unsafe { in_128_bits(work) }),
        _ => None,
    }
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx2,popcnt")]
fn in_256_bits<W: Work>(work: W) -> W::Output {
    // SAFETY: this function has the features.
    work.run(unsafe { Vector::<super::avx2::Avx2, i32>::zero() })
}

/// # Safety
/// The CPU must have the features.
#[cfg(any(target_arch = "x86_64", all(target_arch = "aarch64", target_endian = "little")))]
#[cfg_attr(target_arch = "x86_64", target_feature(enable = "ssse3,sse4.1,popcnt"))]
unsafe fn in_128_bits<W: Work>(work: W) -> W::Output {
    // SAFETY: this function has the features.
    work.run(unsafe { Vector::<Simd128, i32>::zero() })
}

/// What is done a lane at a time, where the compiler finds no better way.
pub(crate) trait Wide: Lanes<Word = i32> {
    /// The words of the lanes, and then zeros.
    #[inline(always)]
    fn words(self) -> [i32; MOST_LANES] {
        assert!(size_of::<Self>() == 4 * Self::COUNT && Self::COUNT <= MOST_LANES);
        let mut words = [0; MOST_LANES];
        // SAFETY: by the assertion, a register is its words and fits the array.
        unsafe { words.as_mut_ptr().cast::<Self>().write_unaligned(self) };
        words
    }

    #[inline(always)]
    fn zip(self, other: Self, with: impl Fn(i32, i32) -> i32) -> Self {
        let (mut words, others) = (self.words(), other.words());
        for lane in 0..Self::COUNT {
            words[lane] = with(words[lane], others[lane]);
        }
        // SAFETY: `self` proves the features, and `words` has shown that the array fills a register.
        unsafe { Self::load(words.as_ptr()) }
    }

    /// The entry of `table` for each lane. An index outside it gives the nearest entry.
    #[inline(always)]
    fn gather<T: Copy + Into<i32>>(self, table: &[T]) -> Self {
        assert!((1..=i32::MAX as usize).contains(&table.len()));
        let index = self.max(self.splat(0)).min(self.splat(table.len() as i64 - 1));
        // SAFETY: each index has just been brought within the table.
        index.zip(index, |index, _| unsafe { *table.get_unchecked(index as u32 as usize) }.into())
    }

    /// At least the whole quotient, and at most a little more, for a dividend from 0 to 2^30. A divisor
    /// must be less than 2^24, and one below 1 counts as 1.
    ///
    /// The dividend is first raised by all that it can lose as a float, so the true quotient of the two
    /// floats is no less than the whole quotient. Neither is its rounding, while that one is below 2^24.
    #[inline(always)]
    fn quotient_or_more(self, divisor: Self) -> Self {
        let dividend = self.max(self.splat(0)).min(self.splat(1 << 30));
        let dividend = dividend.add(dividend.shift_right(23));
        // SAFETY: the quotient lies between 0 and the dividend, which is well within the range of a word.
        let divide = |a: i32, b: i32| unsafe { (a as f32 / b as f32).to_int_unchecked() };
        dividend.zip(divisor.max(self.splat(1)), divide)
    }
}

impl<L: Lanes<Word = i32>> Wide for L {}
