//! The lanes of AVX2, SSE and NEON. None of these can permute words of 16 bits, so tables are
//! looked up by shuffling bytes.

use super::lanes::{Lanes, Prefixes, Table, Word};
use super::register::Register;
use crate::engines::sweep::comb::Rooms;
use std::marker::PhantomData;
use std::ops::{BitAnd, BitOr, Not};

/// A register of words. It is also its own mask, with all bits set in a true lane.
#[derive(Clone, Copy)]
pub(super) struct Vector<R, W>(R, PhantomData<W>);

/// Its top four bits differ after each shift to the left, and [`SHIFTS`] tells the shift from them.
const DE_BRUIJN: u16 = 0x09af;
const SHIFTS: [u8; 16] = {
    let (mut table, mut shift) = ([0; 16], 0);
    while shift < 16 {
        table[(DE_BRUIJN << shift >> 12) as usize] = shift;
        shift += 1;
    }
    table
};

/// Methods that are one expression of the registers of `self` and `other`.
macro_rules! plain {
    ($($method:ident: |$a:ident, $b:ident| $body:expr;)*) => {$(
        #[inline(always)]
        fn $method(self, other: Self) -> Self {
            let ($a, $b) = (self.0, other.0);
            Self($body, PhantomData)
        }
    )*};
}

impl<R: Register, W: Word> Vector<R, W> {
    #[inline(always)]
    fn pick(self, bytes: &[u8; 16]) -> Self {
        Self(self.0.pick(bytes), PhantomData)
    }

    #[inline(always)]
    fn look_up_byte(self, plane: &[u8; 64], entries: usize) -> Self {
        Self(self.0.look_up_byte::<W>(plane, entries), PhantomData)
    }

    plain! {
        xor: |a, b| a.xor(b);
        sub_bytes: |a, b| a.sub_bytes(b);
        min_bytes: |a, b| a.min_bytes(b);
    }
}

impl<R: Register, W: Word> BitAnd for Vector<R, W> {
    type Output = Self;
    plain! { bitand: |a, b| a.and(b); }
}

impl<R: Register, W: Word> BitOr for Vector<R, W> {
    type Output = Self;
    plain! { bitor: |a, b| a.or(b); }
}

impl<R: Register, W: Word> Not for Vector<R, W> {
    type Output = Self;

    #[inline(always)]
    fn not(self) -> Self {
        self.xor(self.splat(-1))
    }
}

impl<R: Register, W: Word> Lanes for Vector<R, W> {
    type Word = W;
    type Mask = Self;
    type Packer = R::Packer;

    const COUNT: usize = size_of::<R>() / size_of::<W>();
    const REACH: usize = 32;
    const STEP_TICKS: u64 = R::STEP_TICKS;

    #[inline(always)]
    unsafe fn zero() -> Self {
        // SAFETY: the caller vouches for the features, and any bits make a register.
        unsafe { std::mem::zeroed() }
    }

    #[inline(always)]
    unsafe fn load(from: *const W) -> Self {
        // SAFETY: the caller vouches for the features and the memory.
        Self(unsafe { from.cast::<R>().read_unaligned() }, PhantomData)
    }

    #[inline(always)]
    unsafe fn store(self, to: *mut W, chosen: R::Packer) {
        // SAFETY: the caller vouches for the memory.
        unsafe { self.0.store(to, chosen) }
    }

    #[inline(always)]
    fn packer(mask: Self) -> (R::Packer, usize) {
        mask.0.packer::<W>()
    }

    #[inline(always)]
    fn splat(self, value: i64) -> Self {
        Self(self.0.splat::<W>(value), PhantomData)
    }

    plain! {
        add: |a, b| a.add::<W>(b);
        sub: |a, b| a.sub::<W>(b);
        mul: |a, b| a.mul::<W>(b);
        mul_high: |a, b| a.mul_high(b);
        min: |a, b| a.min::<W>(b);
        max: |a, b| a.max::<W>(b);
        and: |a, b| a.and(b);
        or: |a, b| a.or(b);
        without: |a, b| a.and(b.xor(b.splat::<W>(-1)));
        less: |a, b| b.greater::<W>(a);
        equals: |a, b| a.equals::<W>(b);
    }

    #[inline(always)]
    fn shift_left(self, by: i64) -> Self {
        Self(self.0.shift_left::<W>(by), PhantomData)
    }

    #[inline(always)]
    fn shift_right(self, by: i64) -> Self {
        Self(self.0.shift_right::<W>(by), PhantomData)
    }

    #[inline(always)]
    fn shift_each_right(self, by: Self) -> Self {
        if !W::IS_NARROW {
            return Self(self.0.shift_each_wide(by.0), PhantomData);
        }
        // This is the high half of twice `self` times 2^(15 - `by`).
        const BITS: [u8; 16] = [128, 64, 32, 16, 8, 4, 2, 1, 0, 0, 0, 0, 0, 0, 0, 0];
        let power = by.mul(self.splat(0x0101)).xor(self.splat(8)).pick(&BITS);
        self.add(self).mul_high(power)
    }

    #[inline(always)]
    fn trailing_zeros(self) -> Self {
        let lowest = self.and(self.splat(0).sub(self));
        if W::IS_NARROW {
            // The high byte of a lane picks the first of `SHIFTS`, which is 0.
            return lowest.mul(self.splat(DE_BRUIJN.into())).shift_right(12).pick(&SHIFTS);
        }
        // This is the exponent of that bit as a float. A power of two converts with no rounding.
        let float = Self(lowest.0.to_floats(), PhantomData);
        float.shift_right(23).and(self.splat(255)).sub(self.splat(127))
    }

    #[inline(always)]
    fn look_up(self, table: &Table<W>, entries: usize) -> Self {
        if !W::IS_NARROW && !table.is_small {
            return Self(self.0.look_up_wide(&table.words, entries), PhantomData);
        }
        let low = self.look_up_byte(&table.planes[0], entries);
        if !W::IS_NARROW || table.is_small {
            return low;
        }
        low.or(self.look_up_byte(&table.planes[1], entries).shift_left(8))
    }

    /// Each byte of a set holds from 0 to 8 members, by its place and the length.
    #[inline(always)]
    fn look_up_prefix<const N: usize>(self, table: &Prefixes<W, N>, entries: usize) -> [Self; N] {
        const MASKS: [u8; 16] = [0, 1, 3, 7, 15, 31, 63, 127, 255, 0, 0, 0, 0, 0, 0, 0];
        let length = self.look_up_byte(&table.lengths.planes[0], entries);
        let (lengths, mut set) = (length.mul(self.splat(0x0101_0101)), [self; N]);
        for (index, word) in set.iter_mut().enumerate() {
            let places = self.splat(0x1810_0800 + 0x0101_0101 * (index * W::BITS) as i64);
            *word = lengths.sub_bytes(places).min_bytes(self.splat(0x0808_0808)).pick(&MASKS);
        }
        set
    }

    #[inline(always)]
    fn replace(self, mask: Self, other: Self) -> Self {
        Self(self.0.replace(mask.0, other.0), PhantomData)
    }

    #[inline(always)]
    fn shortage(self, rooms: &Rooms) -> u16 {
        let (parts, mut any) = (std::ptr::from_ref(rooms).cast::<R>(), self.splat(0).0);
        for part in 0..size_of::<Rooms>() / size_of::<R>() {
            // SAFETY: `self` proves the features, and rooms are whole, aligned registers.
            any = any.or(unsafe { *parts.add(part) });
        }
        any.signs()
    }

    #[inline(always)]
    fn apart(self, work: impl FnOnce()) {
        self.0.apart(work)
    }
}
