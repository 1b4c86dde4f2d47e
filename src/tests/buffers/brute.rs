//! Tries every pool and every offset for every buffer.

use super::case::{Buffer, Case, HIGHEST};

/// A pool and an offset, or `None` for a spill.
pub type Place = Option<(usize, i64)>;

/// Whether one of the two lies below the other at all the times at which both take space.
fn are_in_order((a, y): (&Buffer, i64), (b, other_y): (&Buffer, i64)) -> bool {
    let mut both = (a.lower..a.upper).filter_map(|time| a.bytes_at(time).zip(b.bytes_at(time)));
    both.clone().all(|(own, other)| y + own.1 <= other_y + other.0)
        || both.all(|(own, other)| other_y + other.1 <= y + own.0)
}

impl Case {
    fn leader(&self, index: usize) -> usize {
        self.buffers[index].share_with.map_or(index, |other| self.leader(other))
    }

    /// Whether the next buffer may have this place, after those at the `earlier` ones.
    pub fn allows(&self, earlier: &[Place], place: Place) -> bool {
        let (index, own) = (earlier.len(), &self.buffers[earlier.len()]);
        if own.share_with.is_some_and(|other| earlier[other] != place) {
            return false;
        }
        let Some((pool, y)) = place else { return own.skip_cost.is_some() };
        let is_clear_of = |(other, place): (usize, &Place)| {
            let met = place.filter(|it| it.0 == pool && self.leader(other) != self.leader(index));
            met.is_none_or(|it| are_in_order((own, y), (&self.buffers[other], it.1)))
        };
        let mut blocks = self.blocks.iter().filter(|block| block.takes_pool(pool));
        own.takes_pool(pool)
            && y % own.align == 0
            && own.pin.is_none_or(|pin| y == pin)
            && own.min_y.is_none_or(|least| y >= least)
            && [own.max_y, self.capacities[pool]].iter().flatten().all(|&top| y + own.size <= top)
            && earlier.iter().enumerate().all(is_clear_of)
            && blocks.all(|block| are_in_order((own, y), (block, block.pin.unwrap())))
    }

    /// The least peak or cost of spills, or 0 for a fit. `None` if there is no allocation.
    pub fn least_cost(&self) -> Option<i64> {
        let mut best = None;
        self.extend(&mut Vec::new(), 0, &mut best);
        best
    }

    fn extend(&self, places: &mut Vec<Place>, cost: i64, best: &mut Option<i64>) {
        let Some(own) = self.buffers.get(places.len()) else { return *best = Some(cost) };
        // Every alignment divides 12, so a stack of all the buffers on all the limits ends below this.
        let stack =
            self.buffers.iter().map(|it| it.size + 11 * i64::from(it.align > 1)).sum::<i64>();
        let tops = self.capacities.iter().map(|top| top.unwrap_or(HIGHEST.min(stack + 12)));
        let all = tops.enumerate().flat_map(|(pool, top)| (0..=top).map(move |y| Some((pool, y))));
        for place in all.chain([None]) {
            let cost = match place {
                Some((pool, y)) if self.capacities[pool].is_none() => cost.max(y + own.size),
                Some(_) => cost,
                None => cost + own.skip_cost.unwrap_or(0),
            };
            if best.is_none_or(|best| cost < best) && self.allows(places, place) {
                places.push(place);
                self.extend(places, cost, best);
                places.pop();
            }
        }
    }
}
