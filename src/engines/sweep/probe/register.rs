//! The little that [`Vector`](super::vector::Vector) needs of AVX2, SSE or NEON.

use super::lanes::Word;

/// What an architecture does in an instruction or two, on words of the type `W` where one is named.
///
/// As with [`Lanes`](super::lanes::Lanes), whose names these share, a value proves the features.
pub(super) trait Primitives: Copy + 'static {
    fn splat<W: Word>(self, value: i64) -> Self;
    fn add<W: Word>(self, other: Self) -> Self;
    fn sub<W: Word>(self, other: Self) -> Self;
    fn mul<W: Word>(self, other: Self) -> Self;
    fn min<W: Word>(self, other: Self) -> Self;
    fn max<W: Word>(self, other: Self) -> Self;
    fn greater<W: Word>(self, other: Self) -> Self;
    fn equals<W: Word>(self, other: Self) -> Self;
    fn shift_left<W: Word>(self, by: i64) -> Self;
    fn shift_right<W: Word>(self, by: i64) -> Self;
    fn mul_high(self, other: Self) -> Self;
    fn and(self, other: Self) -> Self;
    fn or(self, other: Self) -> Self;
    fn xor(self, other: Self) -> Self;
    /// Each byte of `mask` has all of its bits set, or none.
    fn replace(self, mask: Self, other: Self) -> Self;
    /// Each byte less that of `other`, or 0 if that is greater.
    fn sub_bytes(self, other: Self) -> Self;
    fn min_bytes(self, other: Self) -> Self;
    /// Each word of 32 bits as a float.
    fn to_floats(self) -> Self;
    /// 0 if no word of 16 bits is negative, and otherwise anything else.
    fn signs(self) -> u16;
    /// For each byte of `self` below 16, that one of `bytes`. One whose top bit is set gives 0.
    fn pick(self, bytes: &[u8]) -> Self;

    /// For each word of `self`, that one of the first `entries` bytes of `plane`.
    ///
    /// This takes sixteen entries at a time. An index that is not among them gets its top bit set.
    #[inline(always)]
    fn look_up_byte<W: Word>(self, plane: &[u8; 64], entries: usize) -> Self {
        let mut found = self.splat::<W>(0);
        for first in (0..entries).step_by(16) {
            let index = self.xor(self.splat::<W>(first as i64));
            found = found.or(index.add::<W>(self.splat::<W>(0x8080_8070)).pick(&plane[first..]));
        }
        found
    }
}

/// What depends on the size of the register. Any bits must make a value of it.
pub(super) trait Register: Primitives {
    type Packer: Copy;

    const STEP_TICKS: u64;

    fn packer<W: Word>(self) -> (Self::Packer, usize);
    /// # Safety
    /// `to` must have room for the whole register.
    unsafe fn store<W: Word>(self, to: *mut W, chosen: Self::Packer);
    /// The look-up for words of 32 bits.
    fn look_up_wide<W: Word>(self, words: &[W; 64], entries: usize) -> Self;
    /// Shifts each word of 32 bits right by its own amount.
    fn shift_each_wide(self, by: Self) -> Self;
    fn apart(self, work: impl FnOnce());
}

/// For each mask of eight words of 16 bits, the shuffle that puts those words first.
pub(super) static CHOSEN: [u128; 256] = {
    let (mut table, mut mask) = ([0; 256], 1usize);
    while mask < 256 {
        let bytes = mask.trailing_zeros() as u128 * 0x0202 + 0x0100;
        table[mask] = table[mask & (mask - 1)] << 16 | bytes;
        mask += 1;
    }
    table
};

/// Methods that are one intrinsic on `self` and `other`, or else one for each size of word.
macro_rules! intrinsics {
    ($($method:ident $(<$word:ident>)?: $first:ident $(, $wide:ident)?;)*) => {$(
        #[inline(always)]
        #[allow(clippy::missing_transmute_annotations, clippy::useless_transmute)]
        fn $method $(<$word: Word>)? (self, other: Self) -> Self {
            use std::mem::transmute;
            // SAFETY: `self` proves the features, and any bits make a vector.
            unsafe {
                $(if !$word::IS_NARROW {
                    return transmute($wide(transmute(self), transmute(other)));
                })?
                transmute($first(transmute(self), transmute(other)))
            }
        }
    )*};
}
pub(super) use intrinsics;
