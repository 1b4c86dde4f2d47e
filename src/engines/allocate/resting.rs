//! The buffers that can rest on the floor of a valley.

use super::skyline::{Skyline, Valley};

#[derive(Clone, Default)]
pub(super) struct Resting {
    list: Vec<usize>,
    /// Scratch: in how many of the valley's first segments the floor is not empty space.
    solid: Vec<u32>,
}

impl Resting {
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
            if self.solid[buffer.end - first] > self.solid[buffer.first - first] {
                self.list.push(index);
            }
        }
        &self.list
    }
}
