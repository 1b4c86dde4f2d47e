//! The distinct ways to place an item, and sets of them as bit masks.

use super::shift_to;
use crate::instance::Size;
use std::ops::{BitAnd, BitOr, Not};

/// A set of shapes.
pub(super) trait Bits:
    Copy
    + Eq
    + Send
    + Sync
    + 'static
    + BitAnd<Output = Self>
    + BitOr<Output = Self>
    + Not<Output = Self>
{
    const NONE: Self;
    /// The members `first` and up. `first` may be past the last bit.
    fn starting_at(first: u64) -> Self;
    fn single(member: usize) -> Self;
    fn pop_first(&mut self) -> Option<usize>;
}

macro_rules! bits {
    ($($word:ty),*) => {$(
        impl Bits for $word {
            const NONE: Self = 0;

            #[inline(always)]
            fn starting_at(first: u64) -> Self {
                Self::MAX.checked_shl(first as u32).unwrap_or(0)
            }

            fn single(member: usize) -> Self {
                1 << member
            }

            #[inline(always)]
            fn pop_first(&mut self) -> Option<usize> {
                let first = std::num::NonZero::new(*self)?.trailing_zeros();
                *self &= *self - 1;
                Some(first as usize)
            }
        }
    )*};
}
bits!(u64, u128);

/// One orientation of one kind of item.
#[derive(Clone, Copy)]
pub(super) struct Shape<B> {
    pub size: Size,
    /// The first item of the kind.
    pub kind: usize,
    /// The shapes of the same kind, this one included.
    pub same_kind: B,
    /// The shapes that may start at the same x after this one: it, and the taller ones.
    pub followers: B,
    /// Whether a narrower shape has the same height.
    pub has_narrower: bool,
}

pub(super) fn with_masks<B: Bits>(list: &[(Size, usize)]) -> Vec<Shape<B>> {
    let shape = |(index, &(size, kind)): (usize, &(Size, usize))| {
        let same = (0..list.len()).filter(|&other| list[other].1 == kind);
        let same_kind = same.fold(B::NONE, |set, other| set | B::single(other));
        let has_narrower = list.iter().any(|other| other.0.h == size.h && other.0.w < size.w);
        Shape { size, kind, same_kind, followers: !B::starting_at(index as u64 + 1), has_narrower }
    };
    list.iter().enumerate().map(shape).collect()
}

const BUCKETS: usize = 256;

/// Maps a length to the shapes whose key is at most that length. Long lengths share buckets, so
/// there are two answers.
pub(super) struct AtMost<B> {
    shift: u32,
    maybe: [B; BUCKETS],
    surely: [B; BUCKETS],
}

impl<B: Bits> AtMost<B> {
    /// One key for each shape. No key or length is past `max`.
    pub fn new(keys: impl Iterator<Item = i64>, max: i64) -> Box<Self> {
        let shift = shift_to(max, BUCKETS as i64 - 1);
        let mut table =
            Box::new(Self { shift, maybe: [B::NONE; BUCKETS], surely: [B::NONE; BUCKETS] });
        for (shape, key) in keys.enumerate() {
            let bucket = &mut table.maybe[(key >> shift) as usize];
            *bucket = *bucket | B::single(shape);
        }
        let mut below = B::NONE;
        for (maybe, surely) in table.maybe.iter_mut().zip(&mut table.surely) {
            *maybe = *maybe | below;
            *surely = if shift == 0 { *maybe } else { below };
            below = *maybe;
        }
        table
    }

    /// All of those shapes, and perhaps more.
    #[inline(always)]
    pub fn maybe(&self, length: i64) -> B {
        self.maybe[(length >> self.shift) as usize % BUCKETS]
    }

    /// Some or all of those shapes.
    #[inline(always)]
    pub fn surely(&self, length: i64) -> B {
        self.surely[(length >> self.shift) as usize % BUCKETS]
    }
}
