//! The buffers that can rest on the floor of a valley.

use super::skyline::{Skyline, Valley};
use crate::rules::{Needs, Rule, Rules};

/// Buffers with the same lifetime, size and alignment can trade places, so they go in order.
pub(super) const DUPLICATES: Rule = Rule { name: "allocate-duplicates", needs: &[] };

/// Two free buffers with one lifetime can swap when one lies directly on the other, so the one of
/// lower rank goes beneath.
pub(super) const STACKS: Rule = Rule { name: "allocate-stacks", needs: &[Needs::OnePacking] };

#[derive(Clone)]
pub(super) struct Resting {
    duplicates: bool,
    stacks: bool,
    list: Vec<usize>,
    /// Scratch: in how many of the valley's first segments the floor is not empty space.
    solid: Vec<u32>,
}

impl Resting {
    pub fn new(rules: &Rules) -> Self {
        let (duplicates, stacks) = (rules.on(DUPLICATES), rules.on(STACKS));
        Self { duplicates, stacks, list: Vec::new(), solid: Vec::new() }
    }

    /// The unplaced buffers within `valley` that the ground or another buffer would hold up.
    pub fn list(
        &mut self,
        sky: &Skyline,
        valley: &Valley,
        rank: &[u32],
        work: &mut u64,
    ) -> &[usize] {
        let Valley { first, end, level, .. } = *valley;
        *work += 30 + 7 * (end - first + sky.beginning(first, end).len()) as u64;
        self.solid.clear();
        self.solid.push(0);
        self.solid.extend((first..end).scan(0, |count, segment| {
            *count += u32::from(sky.surface(segment).1 == level);
            Some(*count)
        }));
        self.list.clear();
        for (index, buffer) in sky.inside(first, end) {
            if self.solid[buffer.end - first] > self.solid[buffer.first - first]
                && !(self.duplicates && waits_for_duplicate(sky, index))
                && !(self.stacks && belongs_beneath(sky, index, rank))
            {
                self.list.push(index);
            }
        }
        &self.list
    }
}

fn waits_for_duplicate(sky: &Skyline, index: usize) -> bool {
    index > 0
        && sky.offsets[index - 1].is_none()
        && sky.buffers[index - 1].is_duplicate_of(&sky.buffers[index])
}

fn belongs_beneath(sky: &Skyline, index: usize, rank: &[u32]) -> bool {
    let buffer = &sky.buffers[index];
    let (highest, top) = sky.surface(buffer.first);
    highest.filter(|_| top == sky.floor[buffer.first]).is_some_and(|below| {
        let other = &sky.buffers[below];
        (other.first, other.end) == (buffer.first, buffer.end)
            && rank[index] < rank[below]
            && other.is_free()
            && buffer.is_free()
    })
}
