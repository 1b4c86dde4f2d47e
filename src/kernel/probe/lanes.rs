//! What a probe needs of a vector register.

use std::ops::{BitAnd, BitOr, Not};

/// The signed integer in one lane.
pub(super) trait Word: Copy + Into<i64> + Send + Sync + 'static {
    const BITS: usize;
    const MAX: i64;

    /// The low bits of `value`.
    fn wrap(value: i64) -> Self;
}

macro_rules! word {
    ($($int:ty),*) => {$(
        impl Word for $int {
            const BITS: usize = <$int>::BITS as usize;
            const MAX: i64 = <$int>::MAX as i64;

            fn wrap(value: i64) -> Self {
                value as Self
            }
        }
    )*};
}
word!(i16, i32);

/// A look-up table.
#[derive(Clone, Copy)]
#[repr(C, align(64))]
pub(super) struct Table<W>(pub [W; 64]);

impl<W: Word> Table<W> {
    pub fn new(entry: impl Fn(usize) -> i64) -> Self {
        Self(std::array::from_fn(|index| W::wrap(entry(index))))
    }
}

/// A register of words. Arithmetic wraps, and comparisons are signed.
///
/// A value of such a type proves that the CPU has its features, so only the functions that make
/// one from nothing, or that take a pointer, are unsafe.
pub(super) trait Lanes: Copy + 'static {
    type Word: Word;
    /// A truth value for each lane.
    type Mask: Copy
        + BitAnd<Output = Self::Mask>
        + BitOr<Output = Self::Mask>
        + Not<Output = Self::Mask>;
    /// A mask, made ready for [`Self::store`].
    type Packer: Copy;

    const COUNT: usize;
    /// How many entries of a table are cheap to reach.
    const REACH: usize;
    /// About how long a step takes.
    const STEP_TICKS: u64;

    /// # Safety
    /// The CPU must have the features of this type.
    unsafe fn zero() -> Self;

    /// # Safety
    /// As for [`Self::zero`], and `from` must point to [`Self::COUNT`] words.
    unsafe fn load(from: *const Self::Word) -> Self;

    /// Writes the chosen lanes side by side, and anything in the words after them.
    ///
    /// # Safety
    /// `to` must point to [`Self::COUNT`] words.
    unsafe fn store(self, to: *mut Self::Word, chosen: Self::Packer);

    /// The packer for a mask, and how many lanes it chooses.
    fn packer(mask: Self::Mask) -> (Self::Packer, usize);

    /// `value` in every lane. `self` only vouches for the CPU.
    fn splat(self, value: i64) -> Self;
    fn add(self, other: Self) -> Self;
    fn sub(self, other: Self) -> Self;
    fn mul(self, other: Self) -> Self;
    fn min(self, other: Self) -> Self;
    fn max(self, other: Self) -> Self;
    fn and(self, other: Self) -> Self;
    fn or(self, other: Self) -> Self;
    /// The bits of `self` that are not in `other`.
    fn without(self, other: Self) -> Self;
    fn shift_left(self, by: i64) -> Self;
    #[inline(always)]
    fn shift_right(self, by: i64) -> Self {
        self.shift_each_right(self.splat(by))
    }
    /// Anything, for a lane that is negative in either.
    fn shift_each_right(self, by: Self) -> Self;
    /// Anything, for a lane that is 0.
    fn trailing_zeros(self) -> Self;
    /// `table[self]`, or anything where `self` is not less than `entries`, which is 32 or 64.
    fn look_up(self, table: &Table<Self::Word>, entries: usize) -> Self;
    fn less(self, other: Self) -> Self::Mask;
    fn equals(self, other: Self) -> Self::Mask;
    /// `other` in the lanes of `mask`, and elsewhere `self`.
    fn replace(self, mask: Self::Mask, other: Self) -> Self;
}
