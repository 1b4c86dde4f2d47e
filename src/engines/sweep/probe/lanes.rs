//! What a probe needs of a vector register.

use crate::engines::sweep::comb::Rooms;
use std::ops::{BitAnd, BitOr, Not};

/// The signed integer in one lane.
pub(crate) trait Word: Copy + Into<i64> + Send + Sync + 'static {
    const BITS: usize;
    const MAX: i64;
    const IS_NARROW: bool = Self::BITS == 16;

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
pub(crate) struct Table<W> {
    pub words: [W; 64],
    /// The lowest byte of each word, and the next.
    pub planes: [[u8; 64]; 2],
    /// Whether the lowest bytes are the whole words.
    pub is_small: bool,
}

impl<W: Word> Table<W> {
    pub fn new(entry: impl Fn(usize) -> i64) -> Self {
        Self::of(std::array::from_fn(|index| W::wrap(entry(index))))
    }

    /// The compiler unrolls this in full, so all tables share one copy.
    #[inline(never)]
    fn of(words: [W; 64]) -> Self {
        let planes = [0, 8].map(|shift| words.map(|word: W| (word.into() >> shift) as u8));
        Self { words, planes, is_small: words.iter().all(|&word| word.into() >> 8 == 0) }
    }
}

/// A table of sets of pieces, each `N` words long.
pub(super) type Sets<W, const N: usize> = [Table<W>; N];

#[inline(never)]
pub(super) fn sets<W: Word, const N: usize>(entry: &dyn Fn(usize) -> u64) -> Sets<W, N> {
    let all: [u64; 64] = std::array::from_fn(entry);
    std::array::from_fn(|word| Table::new(|index| (all[index] >> (word * W::BITS)) as i64))
}

/// A table of sets that each hold the first so many pieces.
pub(crate) struct Prefixes<W, const N: usize> {
    pub lengths: Table<W>,
    pub sets: Sets<W, N>,
}

impl<W: Word, const N: usize> Prefixes<W, N> {
    pub fn new(length: impl Fn(usize) -> usize) -> Self {
        let lengths = Table::<W>::new(|index| length(index) as i64);
        Self { sets: sets(&|index| ((1u128 << lengths.planes[0][index]) - 1) as u64), lengths }
    }
}

/// A register of words. Arithmetic wraps, and comparisons are signed.
///
/// A value of such a type proves that the CPU has its features, so only the functions that make
/// one from nothing, or that take a pointer, are unsafe.
pub(crate) trait Lanes: Copy + 'static {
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
    /// The high half of the unsigned product, for narrow words.
    fn mul_high(self, other: Self) -> Self;
    /// The product shifted right, where that fits a word and neither is negative. Wide words may
    /// give somewhat less.
    #[inline(always)]
    fn mul_shifted(self, other: Self, by: i64) -> Self {
        if !Self::Word::IS_NARROW {
            return self.mul(other.shift_right(by));
        }
        if by == 0 {
            return self.mul(other);
        }
        self.mul_high(other).shift_left(16 - by).or(self.mul(other).shift_right(by))
    }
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
    /// `table[self]`, or anything where `self` is not less than `entries`: 32, 48 or 64.
    fn look_up(self, table: &Table<Self::Word>, entries: usize) -> Self;
    #[inline(always)]
    fn look_up_prefix<const N: usize>(
        self,
        table: &Prefixes<Self::Word, N>,
        entries: usize,
    ) -> [Self; N] {
        let mut set = [self; N];
        for (word, table) in set.iter_mut().zip(&table.sets) {
            *word = self.look_up(table, entries);
        }
        set
    }
    fn less(self, other: Self) -> Self::Mask;
    fn equals(self, other: Self) -> Self::Mask;
    /// `other` in the lanes of `mask`, and elsewhere `self`.
    fn replace(self, mask: Self::Mask, other: Self) -> Self;

    /// 0 if [`Rooms::suffice`], and otherwise anything else. `self` only vouches for the CPU.
    fn shortage(self, rooms: &Rooms) -> u16;

    /// Runs `work`, which must be inlined, in a function of its own that has the features. A short loop
    /// then has the registers to itself.
    fn apart(self, work: impl FnOnce());
}
