//! Pushes a packing left and down. Its box then ends at a sum of sides, so that a run of ever
//! better packings is short however fine the grid is.

use crate::instance::features::{BLOCKS, CUTS, ROTATION};
use crate::instance::{Features, Instance, Packing, Spot, aligned};
use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

/// How far the items so far reach out from one wall. Each entry holds from its key up to the next.
#[derive(Default)]
struct Reach(BTreeMap<i64, i64>);

impl Reach {
    fn at(&self, point: i64) -> i64 {
        self.0.range(..=point).next_back().map_or(0, |entry| *entry.1)
    }

    fn furthest(&self, low: i64, high: i64) -> i64 {
        self.0.range(low..high).map(|entry| *entry.1).fold(self.at(low), i64::max)
    }

    fn set(&mut self, low: i64, high: i64, reach: i64) {
        self.0.insert(high, self.at(high));
        while let Some((&covered, _)) = self.0.range(low..high).next() {
            self.0.remove(&covered);
        }
        self.0.insert(low, reach);
    }
}

/// Settles again and again, around any blocks, until nothing moves or `goes_on` says no. That is
/// told the ticks of each round. Under a rule on cuts, it is [`settle`].
pub(crate) fn settle_fully(
    instance: &Instance,
    mut spots: Vec<Spot>,
    mut goes_on: impl FnMut(u64) -> bool,
) -> Packing {
    if instance.saw.is_some() {
        return settle(instance, spots);
    }
    let pinned = (instance.features.include(BLOCKS))
        .then(|| instance.with_blocks_pinned(Packing::new(instance, spots.clone()).size));
    let whole = pinned.as_ref().unwrap_or(instance);
    let pins = whole.items[instance.len()..].iter();
    spots.extend(pins.map(|pin| Spot { x: pin.min_x, y: pin.y.unwrap_or(0), turned: false }));
    loop {
        let before = spots.clone();
        spots = settle(whole, spots).spots;
        if !goes_on(250 * spots.len() as u64) || spots == before {
            spots.truncate(instance.len());
            return Packing::new(instance, spots);
        }
    }
}

/// One pass along each axis, for an instance without blocks. No item moves right or up.
///
/// To slide an item could block a cut. So with a saw, only whole pieces move, and none beside blocks.
pub(crate) fn settle(instance: &Instance, mut spots: Vec<Spot>) -> Packing {
    let placed = spots.iter().zip(&instance.items);
    let sizes: Vec<_> = placed.map(|(spot, item)| item.placed_size(spot.turned)).collect();
    if let Some(saw) = instance.saw {
        let is_free = instance.features.are_within(Features::of(&[ROTATION, CUTS]));
        let settled = is_free.then(|| saw.settle(spots.iter().copied().zip(sizes)));
        return Packing::new(instance, settled.flatten().unwrap_or(spots));
    }
    let capacity = Packing::new(instance, spots.clone()).size.h;
    // The shared resources, with what is free of each. The height is first.
    let further = instance.resources.iter().map(|resource| resource.capacity);
    let mut free: Vec<_> = [capacity].into_iter().chain(further).collect();
    let demands = |i: usize| {
        [if instance.cumulative { sizes[i].h } else { 0 }].into_iter().chain(instance.demands(i))
    };
    let mut order = instance.precedence.sorted(spots.len());
    order.sort_by_key(|&i| spots[i].x);
    let (mut running, mut now, mut reach) = (BinaryHeap::new(), 0, Reach::default());
    for &i in &order {
        let end = |j: usize| spots[j].x + sizes[j].w;
        let waits = instance.precedence.before(i).iter().map(|&j| end(j as usize) - instance.lead);
        let has_rows = !instance.cumulative && sizes[i].h > 0;
        let rows = has_rows.then(|| (spots[i].y, spots[i].y + sizes[i].h));
        let beside = rows.map(|(bottom, top)| reach.furthest(bottom, top));
        let on_lattice = |x: i64| aligned(x, instance.items[i].align_x, instance.lattice.phase.w);
        let mut x = on_lattice(waits.chain(beside).fold(instance.items[i].min_x, i64::max));
        // Those that share a resource keep their order, so its load only ever falls ahead of them.
        if demands(i).any(|demand| demand > 0) {
            free.iter_mut().zip(demands(i)).for_each(|(free, demand)| *free -= demand);
            now = x.max(now);
            while free.iter().any(|&free| free < 0)
                && let Some(Reverse((end, j))) = running.pop()
            {
                free.iter_mut().zip(demands(j)).for_each(|(free, demand)| *free += demand);
                now = now.max(end);
            }
            now = on_lattice(now);
            running.push(Reverse((now + sizes[i].w, i)));
            x = now;
        }
        spots[i].x = x;
        if let Some((bottom, top)) = rows {
            reach.set(bottom, top, x + sizes[i].w);
        }
    }
    order.retain(|&i| !instance.cumulative && sizes[i].h > 0);
    order.sort_by_key(|&i| spots[i].y);
    let mut reach = Reach::default();
    for i in order {
        let (item, left, right) = (&instance.items[i], spots[i].x, spots[i].x + sizes[i].w);
        let floor = reach.furthest(left, right);
        spots[i].y = item.y.unwrap_or(aligned(floor, item.align, instance.lattice.phase.h));
        reach.set(left, right, spots[i].y + sizes[i].h);
    }
    Packing::new(instance, spots)
}
