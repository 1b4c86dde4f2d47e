//! Pushes a packing left and down. Its box then ends at a sum of sides, so that a run of ever
//! better packings is short however fine the grid is.

use crate::instance::{Instance, Packing, Spot};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// One pass along each axis, in quadratic time. No item moves right or up.
pub(crate) fn settle(instance: &Instance, mut spots: Vec<Spot>) -> Packing {
    let placed = spots.iter().zip(&instance.items);
    let sizes: Vec<_> = placed.map(|(spot, item)| item.placed_size(spot.turned)).collect();
    let capacity = Packing::new(instance, spots.clone()).size.h;
    let mut order: Vec<_> = (0..spots.len()).collect();
    order.sort_by_key(|&i| spots[i].x);
    let (mut running, mut load, mut now) = (BinaryHeap::new(), 0, 0);
    for (done, &i) in order.iter().enumerate() {
        let end = |j: usize| spots[j].x + sizes[j].w;
        let waits = instance.precedence.before(i).iter().map(|&j| end(j as usize) - instance.lead);
        let ready = waits.fold(instance.items[i].min_x, i64::max);
        spots[i].x = if instance.cumulative {
            load += sizes[i].h;
            now = ready.max(now);
            while load > capacity
                && let Some(Reverse((end, height))) = running.pop()
            {
                load -= height;
                now = now.max(end);
            }
            running.push(Reverse((now + sizes[i].w, sizes[i].h)));
            now
        } else {
            let top = |j: usize| spots[j].y + sizes[j].h;
            let beside =
                order[..done].iter().filter(|&&j| spots[j].y < top(i) && spots[i].y < top(j));
            beside.map(|&j| end(j)).fold(ready, i64::max)
        };
    }
    order.sort_by_key(|&i| spots[i].y);
    for (done, &i) in order.iter().enumerate().filter(|_| !instance.cumulative) {
        let end = |j: usize| spots[j].x + sizes[j].w;
        let beneath = order[..done].iter().filter(|&&j| spots[j].x < end(i) && spots[i].x < end(j));
        let floor = beneath.map(|&j| spots[j].y + sizes[j].h).max().unwrap_or(0);
        let item = &instance.items[i];
        spots[i].y = item.y.unwrap_or(floor + (-floor).rem_euclid(item.align));
    }
    Packing::new(instance, spots)
}
