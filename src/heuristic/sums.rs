//! Which lengths the remaining items can add up to.

/// A bit set of subset sums. Long lengths are rounded to a coarser unit, which makes it a guess.
#[derive(Clone, Default)]
pub(super) struct Sums {
    bits: Vec<u64>,
    shift: u32,
    pub shortest: i64,
}

impl Sums {
    /// A table for the lengths up to `range`, in at most `words` words.
    pub fn new(range: i64, words: usize) -> Self {
        let shift = (0..63).find(|&shift| range >> shift < 64 * words as i64).unwrap_or(63);
        Self { bits: vec![0; (range >> shift) as usize / 64 + 1], shift, shortest: 0 }
    }

    pub fn is_exact(&self) -> bool {
        self.shift == 0
    }

    pub fn clear(&mut self) {
        self.bits.fill(0);
        self.bits[0] = 1;
        self.shortest = i64::MAX;
    }

    /// Adds `count` items that are each `a` or `b` long, and returns the ticks spent.
    pub fn add(&mut self, a: i64, b: i64, count: u16) -> usize {
        self.shortest = self.shortest.min(a).min(b);
        let round = |length: i64| ((length + (1 << self.shift >> 1)) >> self.shift) as usize;
        let (a, b, words) = (round(a), round(b), self.bits.len());
        let mut ticks = 0;
        for _ in 0..count {
            let mut grown = 0;
            for i in (a.min(b) / 64..words).rev() {
                let new = self.shifted(i, a) | self.shifted(i, b);
                grown |= new & !self.bits[i];
                self.bits[i] |= new;
            }
            ticks += 3 + 2 * words;
            if grown == 0 {
                break;
            }
        }
        ticks
    }

    /// Word `i` of the set, moved up by `by` bits.
    #[inline]
    fn shifted(&self, i: usize, by: usize) -> u64 {
        let word = |i: usize| self.bits.get(i).copied().unwrap_or(0);
        let from = i.wrapping_sub(by / 64);
        word(from) << (by % 64) | word(from.wrapping_sub(1)) >> 1 >> (63 - by % 64)
    }

    /// How much of `length` no subset can fill. It is 0 past the table's range.
    #[inline]
    pub fn loss(&self, length: i64) -> i64 {
        if length < self.shortest {
            return length;
        }
        let bit = (length >> self.shift) as usize;
        let Some(word) = self.bits.get(bit / 64) else { return 0 };
        let (mut i, mut word) = (bit / 64, word & u64::MAX >> (63 - bit % 64));
        while word == 0 {
            i -= 1;
            word = self.bits[i];
        }
        ((bit - 64 * i - word.ilog2() as usize) as i64) << self.shift
    }
}
