//! Which tenants can rest on the floor of a valley.

use super::skyline::{Skyline, Valley};
use crate::base::budget::{Budget, Stopped};

#[derive(Clone, Default)]
pub(super) struct Resting {
    /// The first tile of each unplaced tenant that fits on the floor, and that the ground or another
    /// tenant would hold up there.
    pub tiles: Vec<usize>,
    /// Scratch: in how many of the valley's first segments the floor is not empty space, and in how many
    /// it is higher than the valley's.
    counts: Vec<[u32; 2]>,
}

impl Resting {
    /// Lists them, and returns the valley with its wall no higher than any tenant that is held up outside
    /// it. `None` if a tenant could rest partly in it and partly outside.
    pub fn list(
        &mut self,
        sky: &Skyline,
        valley: Valley,
        budget: &mut Budget,
    ) -> Result<Option<Valley>, Stopped> {
        let Valley { first, end, level, mut wall } = valley;
        budget.charge(30 + 7 * (end - first + sky.beginning(first, end).len()) as u64)?;
        self.counts.clear();
        self.counts.push([0; 2]);
        let heights = sky.solid[first..end].iter().zip(&sky.floor[first..end]);
        self.counts.extend(heights.scan([0; 2], |count, (&solid, &floor)| {
            *count = [count[0] + u32::from(solid == level), count[1] + u32::from(floor > level)];
            Some(*count)
        }));
        self.tiles.clear();
        for (index, tile) in sky.inside(first, end) {
            let siblings = if sky.has_siblings { sky.siblings(index) } else { &[] };
            if siblings.len() < 2 {
                let (from, to) = (self.counts[tile.first - first], self.counts[tile.end - first]);
                if to[0] > from[0] && to[1] == from[1] {
                    self.tiles.push(index);
                }
            } else if siblings[siblings.partition_point(|&it| sky.tiles[it].first < first)] == index
            {
                let base = sky.base(index, &sky.floor, budget)?;
                if base > level {
                    wall = wall.min(base);
                } else if siblings[0] != index || tile.reach > end {
                    return Ok(None);
                } else if sky.base(index, &sky.solid, budget)? == level {
                    self.tiles.push(index);
                }
            }
        }
        Ok(Some(Valley { wall, ..valley }))
    }
}
