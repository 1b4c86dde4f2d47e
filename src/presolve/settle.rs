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
    // The shared resources, with what is free of each. The height is first.
    let further = instance.resources.iter().map(|resource| resource.capacity);
    let mut free: Vec<_> = [capacity].into_iter().chain(further).collect();
    let demands = |i: usize| {
        [if instance.cumulative { sizes[i].h } else { 0 }].into_iter().chain(instance.demands(i))
    };
    let mut order = instance.precedence.sorted(spots.len());
    order.sort_by_key(|&i| spots[i].x);
    let (mut running, mut now) = (BinaryHeap::new(), 0);
    for (done, &i) in order.iter().enumerate() {
        let (end, top) = (|j: usize| spots[j].x + sizes[j].w, |j: usize| spots[j].y + sizes[j].h);
        let waits = instance.precedence.before(i).iter().map(|&j| end(j as usize) - instance.lead);
        let earlier = if instance.cumulative || sizes[i].h == 0 { &[] } else { &order[..done] };
        let beside = earlier.iter().filter(|&&j| spots[j].y < top(i) && spots[i].y < top(j));
        let mut x = waits.chain(beside.map(|&j| end(j))).fold(instance.items[i].min_x, i64::max);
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
            running.push(Reverse((now + sizes[i].w, i)));
            x = now;
        }
        spots[i].x = x;
    }
    order.retain(|&i| sizes[i].h > 0);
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
