//! Which lengths the remaining items can add up to.

use crate::base::sum_bits;

/// The most sums that are listed.
const MAX_LISTED: usize = 1024;

/// A bit set of subset sums. Long lengths are rounded to a coarser unit, which makes it a guess.
#[derive(Clone, Default)]
pub(super) struct Sums {
    bits: Vec<u64>,
    /// The same for the lengths of single items.
    singles: Vec<u64>,
    shift: u32,
    /// If not empty, this stands in for the bits: see [`Self::list`].
    listed: Vec<i64>,
    pub shortest: i64,
}

impl Sums {
    /// A table for the lengths up to `range`, in at most `words` words.
    pub fn new(range: i64, words: usize) -> Self {
        let shift = (0..63).find(|&shift| range >> shift < 64 * words as i64).unwrap_or(63);
        let bits = vec![0; (range >> shift) as usize / 64 + 1];
        Self { singles: bits.clone(), bits, shift, ..Self::default() }
    }

    /// In place of rounding, lists the least sums of any number of `lengths`, once and for all.
    /// That is exact, and worth more where there are only a few lengths.
    pub fn list(&mut self, lengths: &[i64]) {
        if self.is_exact() {
            return;
        }
        let range = (64 * self.bits.len() as i64).saturating_mul(1 << self.shift);
        // For each length, the next sum to add it to.
        let mut next = vec![0; lengths.len()];
        self.listed = vec![0];
        while self.listed.len() < MAX_LISTED && self.listed[self.listed.len() - 1] < range {
            let sum = |i: usize, from: usize| self.listed[from].saturating_add(lengths[i]);
            let Some(least) = (0..next.len()).map(|i| sum(i, next[i])).min() else { break };
            (0..next.len()).for_each(|i| next[i] += usize::from(sum(i, next[i]) == least));
            self.listed.push(least);
        }
    }

    pub fn is_exact(&self) -> bool {
        self.shift == 0 || !self.listed.is_empty()
    }

    pub fn clear(&mut self) {
        self.bits.fill(0);
        self.singles.fill(0);
        self.bits[0] = 1;
        self.shortest = i64::MAX;
    }

    /// Adds `count` items that are each `a` or `b` long, and returns the ticks spent.
    #[inline]
    pub fn add(&mut self, a: i64, b: i64, count: u16) -> usize {
        self.shortest = self.shortest.min(a).min(b);
        let (a, b, words) = (self.round(a), self.round(b), self.bits.len());
        for bit in [a, b] {
            if let Some(word) = self.singles.get_mut(bit / 64) {
                *word |= 1 << (bit % 64);
            }
        }
        if !self.listed.is_empty() {
            return 30;
        }
        if count == 1 {
            sum_bits::add(&mut self.bits, a, b);
            return 3 + 2 * words;
        }
        let mut ticks = 0;
        for _ in 0..count {
            ticks += 3 + 2 * words;
            if !sum_bits::add(&mut self.bits, a, b) {
                break;
            }
        }
        ticks
    }

    fn round(&self, length: i64) -> usize {
        ((length + (1 << self.shift >> 1)) >> self.shift) as usize
    }

    /// Whether one item has this length.
    #[inline]
    pub fn is_single(&self, length: i64) -> bool {
        let bit = self.round(length);
        self.singles.get(bit / 64).is_some_and(|word| word >> (bit % 64) & 1 == 1)
    }

    /// How much of `length` no subset can fill. It is 0 past the table's range.
    #[inline]
    pub fn loss(&self, length: i64) -> i64 {
        if length < self.shortest {
            return length;
        }
        if !self.listed.is_empty() {
            let after = self.listed.partition_point(|&sum| sum <= length);
            return if after < self.listed.len() { length - self.listed[after - 1] } else { 0 };
        }
        let bit = (length >> self.shift) as usize;
        if bit / 64 >= self.bits.len() {
            return 0;
        }
        ((bit - sum_bits::at_most(&self.bits, bit)) as i64) << self.shift
    }
}
