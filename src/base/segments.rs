//! An axis cut into *segments* at the edges of the items that lie along it.

use std::ops::{Deref, Range};

/// An item that covers `left..right` with this height.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Span {
    pub left: i64,
    pub right: i64,
    pub height: i64,
}

/// The segments between the edges of some spans, and the total height over each.
#[derive(Clone, Default)]
pub(crate) struct Segments {
    edges: Vec<i64>,
    pub loads: Vec<i64>,
}

impl Segments {
    /// Starts over with these spans, and keeps the memory.
    pub fn cut(&mut self, spans: &[Span]) {
        self.edges.clear();
        self.edges.extend(spans.iter().flat_map(|span| [span.left, span.right]));
        self.edges.sort_unstable();
        self.edges.dedup();
        self.loads.clear();
        self.loads.resize(self.edges.len(), 0);
        for span in spans {
            let Range { start, end } = self.under(span);
            self.loads[start] += span.height;
            self.loads[end] -= span.height;
        }
        (1..self.loads.len()).for_each(|at| self.loads[at] += self.loads[at - 1]);
        self.loads.pop();
    }

    /// The segments that one of those spans covers.
    pub fn under(&self, span: &Span) -> Range<usize> {
        let segment = |x: i64| self.edges.partition_point(|&edge| edge < x);
        segment(span.left)..segment(span.right)
    }
}

/// A value for each segment, such as the height of a skyline, whose changes can be taken back.
#[derive(Clone, Default)]
pub(crate) struct Overlay<T> {
    values: Vec<T>,
    /// The runs of equal values that were covered, as `(first segment, value)`. A change adds at
    /// most two runs to `values`, so this stays linear in the number of changes.
    covered: Vec<(usize, T)>,
}

impl<T: Copy + PartialEq> Overlay<T> {
    pub fn new(value: T, segments: usize) -> Self {
        Self { values: vec![value; segments], covered: Vec::new() }
    }

    pub fn cover(&mut self, segments: Range<usize>, value: T) {
        let mut first = segments.start;
        for run in self.values[segments.clone()].chunk_by(|a, b| a == b) {
            self.covered.push((first, run[0]));
            first += run.len();
        }
        self.values[segments].fill(value);
    }

    /// Takes back the last change, which was to these segments.
    pub fn uncover(&mut self, Range { start, mut end }: Range<usize>) {
        while end > start
            && let Some((first, value)) = self.covered.pop()
        {
            self.values[first..end].fill(value);
            end = first;
        }
    }
}

impl<T> Deref for Overlay<T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        &self.values
    }
}
