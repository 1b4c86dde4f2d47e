//! Small subset sums, as a bit set in which bit `s` says that some subset adds up to `s`.

/// Adds an item that is either `a` or `b` long. Returns whether that gave a new sum.
#[inline]
pub(crate) fn add(bits: &mut [u64], a: usize, b: usize) -> bool {
    if a == b {
        return grow(bits, a, |bits, i| shifted(bits, i, a));
    }
    grow(bits, a.min(b), |bits, i| shifted(bits, i, a) | shifted(bits, i, b))
}

/// Adds the sums that `word` gives for each word, none of which is below `least`.
#[inline(always)]
fn grow(bits: &mut [u64], least: usize, word: impl Fn(&[u64], usize) -> u64) -> bool {
    let mut grown = 0;
    for i in (least / 64..bits.len()).rev() {
        let new = word(bits, i);
        grown |= new & !bits[i];
        bits[i] |= new;
    }
    grown != 0
}

/// Word `i` of the set, moved up by `by` bits.
#[inline]
fn shifted(bits: &[u64], i: usize, by: usize) -> u64 {
    let word = |i: usize| bits.get(i).copied().unwrap_or(0);
    let from = i.wrapping_sub(by / 64);
    word(from) << (by % 64) | word(from.wrapping_sub(1)) >> 1 >> (63 - by % 64)
}

/// The greatest sum up to `limit`, which lies within the set's words. The set holds 0.
#[inline]
pub(crate) fn at_most(bits: &[u64], limit: usize) -> usize {
    let (mut i, mut word) = (limit / 64, bits[limit / 64] & u64::MAX >> (63 - limit % 64));
    while word == 0 {
        i -= 1;
        word = bits[i];
    }
    64 * i + word.ilog2() as usize
}
