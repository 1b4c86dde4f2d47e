//! How many copies of each ware a build has, packed into words so that two builds add up in a few steps.

use super::catalogue::Catalogue;

pub(super) struct Tallies {
    /// For each ware: its word, its first bit there, and a mask of its bits.
    fields: Vec<(usize, u32, u64)>,
    /// Each field has a guard bit above it. With the bias added, a sum reaches that exactly if it passes the
    /// ware's count. Both are given for each word.
    limits: Vec<(u64, u64)>,
    /// The tally of each build in turn.
    words: Vec<u64>,
}

impl Tallies {
    pub fn new(catalogue: &Catalogue) -> Self {
        let (mut fields, mut limits, mut used) = (Vec::new(), vec![(0, 0)], 0);
        for count in catalogue.wares.iter().map(|ware| ware.count as u64) {
            let bits = count.ilog2() + 1;
            if used + bits >= u64::BITS {
                limits.push((0, 0));
                used = 0;
            }
            let (word, mask) = (limits.len() - 1, (1 << bits) - 1);
            limits[word].0 |= (mask - count) << used;
            limits[word].1 |= 1 << (used + bits);
            fields.push((word, used, mask));
            used += bits + 1;
        }
        Self { fields, limits, words: Vec::new() }
    }

    /// The words of one tally.
    pub fn width(&self) -> usize {
        self.limits.len()
    }

    pub fn of(&self, build: u32) -> &[u64] {
        &self.words[build as usize * self.width()..][..self.width()]
    }

    /// Adds the tally of a single copy.
    pub fn push_one(&mut self, ware: usize) {
        let (word, bit, _) = self.fields[ware];
        self.words.extend((0..self.width()).map(|index| u64::from(index == word) << bit));
    }

    pub fn push(&mut self, tally: &[u64]) {
        self.words.extend(tally);
    }

    /// Writes the sum of two builds' tallies, and returns whether it is within every count.
    #[inline]
    pub fn add(&self, [a, b]: [u32; 2], sum: &mut [u64]) -> bool {
        let words = self.of(a).iter().zip(self.of(b)).zip(&self.limits).zip(sum);
        words.into_iter().all(|(((a, b), (bias, guards)), sum)| {
            *sum = a + b;
            (*sum + bias) & guards == 0
        })
    }

    #[inline]
    pub fn count(&self, tally: &[u64], ware: usize) -> i64 {
        let (word, bit, mask) = self.fields[ware];
        (tally[word] >> bit & mask) as i64
    }
}
