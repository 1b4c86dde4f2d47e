//! Which offsets are taken at which times, for first fit in near-linear time.

use std::ops::Range;

/// Ranges of offsets, rising. Those that touch are merged, so a dense stack is one range.
#[derive(Clone, Default)]
struct Taken(Vec<Range<i64>>);

impl Taken {
    /// Returns the bytes by which it has grown.
    fn add(&mut self, Range { start, end }: Range<i64>, ticks: &mut u64) -> usize {
        let (capacity, all) = (self.0.capacity(), &mut self.0);
        let first = all.partition_point(|range| range.end < start);
        let past = first + all[first..].iter().take_while(|range| range.start <= end).count();
        if first == past {
            all.insert(first, start..end);
        } else {
            all[first] = start.min(all[first].start)..end.max(all[past - 1].end);
            all.drain(first + 1..past);
        }
        *ticks += 25 + all.len() as u64 / 8;
        (all.capacity() - capacity) * size_of::<Range<i64>>()
    }
}

/// A tree over the segments of time. Node i has the children 2i and 2i + 1.
pub(super) struct Occupancy {
    /// For each node: what is taken throughout its time, and what is taken at some of its time.
    /// Neither has the buffers that cover its parent.
    throughout: Vec<Taken>,
    within: Vec<Taken>,
    pub bytes: usize,
}

impl Occupancy {
    pub fn new(segments: usize) -> Self {
        let nodes = vec![Taken::default(); 2 * segments.next_power_of_two()];
        let bytes = 2 * nodes.len() * size_of::<Taken>();
        Self { throughout: nodes.clone(), within: nodes, bytes }
    }

    /// The nodes that just cover `time`, and those above them.
    fn nodes(&self, time: Range<usize>) -> [Vec<usize>; 2] {
        let leaves = self.within.len() / 2;
        let (start, end) = (leaves + time.start, leaves + time.end);
        let (mut covering, mut above) = (Vec::with_capacity(32), Vec::with_capacity(32));
        for level in 0..=leaves.ilog2() {
            let (first, past) = (start.div_ceil(1 << level), end >> level);
            let is_cut = |edge: &usize| edge.trailing_zeros() < level;
            above.extend([start, end].into_iter().filter(is_cut).map(|edge| edge >> level));
            covering.extend((first < past && first % 2 == 1).then_some(first));
            covering.extend((first < past && past % 2 == 1).then(|| past - 1));
        }
        above.dedup();
        [covering, above]
    }

    /// Takes the lowest `size` offsets that are free throughout `time` and start at a multiple of `align`.
    pub fn take(&mut self, time: Range<usize>, size: i64, align: i64, ticks: &mut u64) -> i64 {
        let [covering, above] = self.nodes(time);
        let lists = covering.iter().map(|&node| &self.within[node]);
        let lists = lists.chain(above.iter().map(|&node| &self.throughout[node]));
        let mut lists: Vec<_> = lists.map(|taken| &taken.0[..]).collect();
        let (mut y, mut tried) = (0, -1);
        while y > tried {
            tried = y;
            *ticks += 50 + 3 * lists.len() as u64;
            for list in &mut lists {
                while list.first().is_some_and(|range| range.start < y + size) {
                    y = list.split_off_first().map_or(y, |range| range.end.max(y));
                    *ticks += 3;
                }
            }
            y = (y + align - 1) / align * align;
        }
        for &node in &covering {
            self.bytes += self.throughout[node].add(y..y + size, ticks);
        }
        for &node in covering.iter().chain(&above) {
            self.bytes += self.within[node].add(y..y + size, ticks);
        }
        y
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_takes_the_lowest_free_offsets() {
        let mut rng = fastrand::Rng::with_seed(1);
        for segments in (1..40).cycle().take(400) {
            let (mut occupancy, mut placed) = (Occupancy::new(segments), Vec::new());
            for _ in 0..30 {
                let (start, size, align) = (rng.usize(..segments), rng.i64(1..6), rng.i64(1..4));
                let end = rng.usize(start + 1..=segments);
                let is_free = |&y: &i64| {
                    placed.iter().all(|&(from, to, low, high)| {
                        to <= start || end <= from || high <= y || y + size <= low
                    })
                };
                let lowest = (0..).step_by(align as usize).find(is_free).unwrap();
                assert_eq!(occupancy.take(start..end, size, align, &mut 0), lowest);
                placed.push((start, end, lowest, lowest + size));
            }
        }
    }
}
