//! The buffers that can rest on the floor of a valley.

use super::skyline::{Skyline, Valley};
use crate::instance::features::{PRECEDENCE, WINDOWS, Y_LIMITS};
use crate::rules::{Rule, Rules};

/// Buffers with the same lifetime, size and alignment can trade places, so they go in order.
pub(super) const DUPLICATES: Rule =
    Rule::new("allocate-duplicates", &[WINDOWS, PRECEDENCE, Y_LIMITS]);

#[derive(Clone)]
pub(super) struct Resting {
    duplicates: bool,
    list: Vec<usize>,
    /// Scratch: in how many of the valley's first segments the floor is not empty space.
    solid: Vec<u32>,
}

impl Resting {
    pub fn new(rules: &Rules) -> Self {
        Self { duplicates: rules.on(DUPLICATES), list: Vec::new(), solid: Vec::new() }
    }

    /// The unplaced buffers within `valley` that the ground or another buffer would hold up.
    pub fn list(&mut self, sky: &Skyline, valley: &Valley, work: &mut u64) -> &[usize] {
        let Valley { first, end, level, .. } = *valley;
        *work += 30 + 7 * (end - first + sky.beginning(first, end).len()) as u64;
        self.solid.clear();
        self.solid.push(0);
        self.solid.extend((first..end).scan(0, |count, segment| {
            *count += u32::from(sky.solid[segment] == level);
            Some(*count)
        }));
        self.list.clear();
        for (index, buffer) in sky.inside(first, end) {
            if self.solid[buffer.end - first] > self.solid[buffer.first - first]
                && !(self.duplicates && waits_for_duplicate(sky, index))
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
