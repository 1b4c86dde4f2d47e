//! Probes in 128 bits: 8 nodes at a time where 16 bits hold their numbers, and otherwise 4.
//!
//! That is NEON on Arm, which every such CPU has, and SSE on x86. Only the primitives differ.

#[cfg_attr(target_arch = "aarch64", path = "neon.rs")]
#[cfg_attr(target_arch = "x86_64", path = "sse.rs")]
mod primitives;

use super::lanes::{Lanes, Word};
use super::prober::InstructionSet;
use super::register::{CHOSEN, Primitives, Register};
use super::tables::Tables;
use super::vector::Vector;
use super::{Finding, Node, Scratch, rounds};
use std::mem::transmute;

pub(super) use primitives::Simd128;

impl InstructionSet for Simd128 {
    type Narrow = Vector<Self, i16>;
    type Wide = Vector<Self, i32>;

    #[cfg_attr(target_arch = "x86_64", target_feature(enable = "ssse3,sse4.1,popcnt"))]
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

/// # Safety
/// The CPU must have the features.
#[inline(never)]
#[cfg_attr(target_arch = "x86_64", target_feature(enable = "sse4.1"))]
unsafe fn apart(work: impl FnOnce()) {
    work()
}

impl Simd128 {
    #[inline(always)]
    fn words(self) -> [u32; 4] {
        // SAFETY: any bits make words.
        unsafe { transmute(self) }
    }

    /// `self` only vouches for the CPU.
    #[inline(always)]
    fn with_words(self, words: [u32; 4]) -> Self {
        // SAFETY: any bits make a register.
        unsafe { transmute(words) }
    }
}

impl Register for Simd128 {
    /// The shuffle. A word of 32 bits moves as two of 16.
    type Packer = Self;

    const STEP_TICKS: u64 = 40;

    #[inline(always)]
    fn packer<W: Word>(self) -> (Self, usize) {
        let (bits, count) = self.mask_bits();
        // SAFETY: `self` proves the features, and any bits make a register.
        (unsafe { transmute::<u128, Self>(CHOSEN[usize::from(bits)]) }, count / (W::BITS / 16))
    }

    #[inline(always)]
    unsafe fn store<W: Word>(self, to: *mut W, chosen: Self) {
        // SAFETY: any bits make bytes, and the caller vouches for the memory.
        unsafe {
            to.cast::<Self>().write_unaligned(chosen.pick(&transmute::<Self, [u8; 16]>(self)))
        }
    }

    /// Four loads cost less than the shuffles for four bytes of each word.
    #[inline(always)]
    fn look_up_wide<W: Word>(self, words: &[W; 64], _: usize) -> Self {
        let mut found = self.words();
        for word in &mut found {
            *word = words[*word as usize % 64].into() as u32;
        }
        self.with_words(found)
    }

    #[inline(always)]
    fn shift_each_wide(self, by: Self) -> Self {
        let (mut words, by) = (self.words(), by.words());
        for (lane, word) in words.iter_mut().enumerate() {
            *word = word.wrapping_shr(by[lane]);
        }
        self.with_words(words)
    }

    #[inline(always)]
    fn apart(self, work: impl FnOnce()) {
        // SAFETY: `self` proves the features.
        unsafe { apart(work) }
    }
}
