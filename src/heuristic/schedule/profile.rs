//! What is free of the shared resources over time.
//!
//! It grows without a bound and is never restored, unlike the profiles of the exact searches. Each
//! resource is a field of a word, with a guard bit above it. So one subtraction tests them all.

use crate::base::segments::Span;
use crate::instance::{FAR, Instance, Size};
use std::hint::select_unpredictable;

/// Where each resource lies in the words of a step, and what each item takes in that form.
#[derive(Default)]
pub(in crate::heuristic) struct Fields {
    /// The guard bits of each word.
    guards: Vec<u64>,
    /// The word and the shift of each further resource. The height is at the bottom of word 0.
    places: Vec<(usize, u32)>,
    /// For each item, the words of its further demands. Empty if there are no further resources.
    demands: Vec<u64>,
}

impl Fields {
    /// For a shared height of at most `height`, which is 0 in contiguous mode.
    pub fn new(instance: &Instance, height: i64) -> Self {
        let (mut fields, mut shift) = (Self { guards: vec![0], ..Self::default() }, 0);
        for capacity in [height].into_iter().chain(instance.resources.iter().map(|it| it.capacity))
        {
            let bits = i64::BITS - capacity.leading_zeros();
            if shift + bits >= u64::BITS {
                fields.guards.push(0);
                shift = 0;
            }
            let word = fields.guards.len() - 1;
            fields.places.push((word, shift));
            fields.guards[word] |= 1 << (shift + bits);
            shift += bits + 1;
        }
        fields.places.remove(0);
        let words = fields.guards.len();
        for (resource, &(word, shift)) in instance.resources.iter().zip(&fields.places) {
            fields.demands.resize(words * instance.len(), 0);
            for (item, &demand) in resource.demands.iter().enumerate() {
                fields.demands[words * item + word] |= (demand as u64) << shift;
            }
        }
        fields
    }

    /// The words of an item's further demands.
    #[inline(always)]
    pub fn of(&self, item: usize) -> &[u64] {
        self.demands.get(self.guards.len() * item..self.guards.len() * (item + 1)).unwrap_or(&[0])
    }
}

#[derive(Clone, Default)]
pub(super) struct Profile {
    /// Each step lasts until the next, and has the words of what is free, with their guard bits set.
    times: Vec<i64>,
    free: Vec<u64>,
    height: i64,
    /// How many steps a search looks at before it skips to as many from the end.
    reach: usize,
}

impl Profile {
    /// All of each resource, and `height` of the shared height.
    pub fn new(instance: &Instance, fields: &Fields, height: i64, reach: usize) -> Self {
        let mut free = fields.guards.clone();
        free[0] |= height as u64;
        for (resource, &(word, shift)) in instance.resources.iter().zip(&fields.places) {
            free[word] |= (resource.capacity as u64) << shift;
        }
        Self { times: vec![0], free, height, reach }
    }

    /// Copies `other` without allocating.
    pub fn load(&mut self, other: &Self) {
        self.times.clone_from(&other.times);
        self.free.clone_from(&other.free);
        (self.height, self.reach) = (other.height, other.reach);
    }

    /// The earliest start at or past `from` that has room for `size` and these further `demands`.
    #[inline]
    pub fn find(
        &self,
        fields: &Fields,
        from: i64,
        size: Size,
        demands: &[u64],
        ticks: &mut u64,
    ) -> Option<i64> {
        let (first, guards) = (demands[0] + size.h as u64, fields.guards[0]);
        let holds = |free: u64, demand: u64, guards: u64| (free - demand) & guards == guards;
        match demands.len() {
            _ if size.h > self.height => None,
            1 => self.scan(from, size.w, 1, |i| holds(self.free[i], first, guards), ticks),
            words => self.scan(
                from,
                size.w,
                words,
                |i| {
                    let free = &self.free[i * words..];
                    holds(free[0], first, guards)
                        && (1..words).all(|w| holds(free[w], demands[w], fields.guards[w]))
                },
                ticks,
            ),
        }
    }

    #[inline(always)]
    fn scan(
        &self,
        from: i64,
        width: i64,
        words: usize,
        has_room: impl Fn(usize) -> bool,
        ticks: &mut u64,
    ) -> Option<i64> {
        let (mut x, mut i, mut seen) = (from, self.step_at(from), 0);
        // The last step has no load, so a step that is too full has one after it.
        while self.times.get(i).is_some_and(|time| time - x < width) {
            let next = self.times.get(i + 1).copied().unwrap_or(x);
            x = select_unpredictable(has_room(i), x, next);
            (i, seen) = (i + 1, seen + 1);
            if seen == self.reach && x > from && i + self.reach < self.times.len() {
                i = self.times.len() - self.reach;
                x = self.times[i];
            }
        }
        *ticks += 20 + (2 * words * seen) as u64;
        (width <= FAR - x).then_some(x)
    }

    /// Takes what [`Self::find`] has found room for.
    #[inline]
    pub fn take(&mut self, x: i64, size: Size, demands: &[u64], ticks: &mut u64) {
        let (words, steps) = (demands.len(), self.times.len());
        let (first, end) = (self.split_at(x, words), self.split_at(x + size.w, words));
        for (word, &demand) in demands.iter().enumerate() {
            let demand = demand + if word == 0 { size.h as u64 } else { 0 };
            (first..end).for_each(|step| self.free[step * words + word] -= demand);
        }
        let moved = if self.times.len() > steps { self.times.len() - end } else { 0 };
        *ticks += (20 + end - first + moved / 2) as u64;
    }

    /// Takes blocked space from a further resource, or else from the height.
    pub fn block(&mut self, fields: &Fields, resource: Option<usize>, span: Span, ticks: &mut u64) {
        let mut demands = vec![0; fields.guards.len()];
        match resource.map(|resource| fields.places[resource]) {
            Some((word, shift)) => demands[word] = (span.height as u64) << shift,
            None => demands[0] = span.height.min(self.height) as u64,
        }
        self.take(span.left, Size::new(span.right - span.left, 0), &demands, ticks);
    }

    /// Starts a step at each time up to `until`. There a step is then found without a search.
    pub fn subdivide(&mut self, until: i64) {
        let words = self.free.len() / self.times.len();
        for time in 0..=until {
            self.split_at(time, words);
        }
    }

    #[inline(always)]
    fn step_at(&self, x: i64) -> usize {
        if self.times.get(x as usize) == Some(&x) {
            return x as usize;
        }
        self.times.partition_point(|&time| time <= x) - 1
    }

    /// The index of a step that starts at `x`.
    #[inline(always)]
    fn split_at(&mut self, x: i64, words: usize) -> usize {
        let i = self.step_at(x);
        if self.times[i] == x {
            return i;
        }
        self.times.insert(i + 1, x);
        let end = self.free.len();
        self.free.resize(end + words, 0);
        self.free.copy_within(i * words..end, (i + 1) * words);
        i + 1
    }
}
