//! Quick proofs of infeasibility that can name the rectangles at fault.

use super::windows::{Misfit, Window, windows};
use crate::base::budget::{Budget, Stopped};
use crate::instance::features::BUFFERS;
use crate::instance::holes::Holes;
use crate::instance::{Allocation, Instance, Item, Region, Size};
use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet, BinaryHeap};

/// The most rectangles that a message lists.
const MOST_NAMES: usize = 8;
/// The holes between blocks can be as many as their square. Beyond so many, the search has to tell.
const MOST_BLOCKS: usize = 100;

/// Why the items cannot fit within `max`, if a near-linear check shows it.
pub(crate) fn contradiction(
    instance: &Instance,
    max: Size,
    label: &dyn Fn(usize) -> String,
    budget: &mut Budget,
) -> Result<Option<String>, Stopped> {
    if let Some(table) = &instance.modes
        && let Some(i) =
            table.jobs.iter().position(|it| it.modes.is_empty() && it.skip_cost.is_none())
    {
        let fault = match table.pools.len() {
            _ if !instance.is_allocation() => {
                "has no mode that fits its window, its pools and every capacity"
            }
            1 => "does not fit the capacity, within its own limits",
            _ => "fits in none of the pools that it may use, within its own limits",
        };
        return Ok(Some(format!("{} {fault}", label(i))));
    }
    if instance.features.include(BUFFERS)
        && let Some(group) = homeless_group(instance, max.h, budget)?
    {
        let names = list(&group, label);
        return Ok(Some(format!("{names} share an offset, but there is none that all may have")));
    }
    Ok(match windows(instance, max, budget)? {
        Ok(windows) => collision(instance, &windows, max.h, label, budget)?,
        Err(Misfit::Cost) => None,
        Err(Misfit::Cycle(cycle)) => {
            Some(format!("the links between {} form a cycle that cannot hold", list(&cycle, label)))
        }
        Err(Misfit::Alone(i)) => Some(format!("{} {}", label(i), fault(&instance.items[i], max))),
        Err(Misfit::Chain(chain)) => chain.split_last().map(|(&last, earlier)| {
            let item = &instance.items[last];
            let aim = if item.min_x == item.max_x {
                "start at its fixed x"
            } else if item.deadline <= max.w {
                "end by its deadline"
            } else {
                "end within the box"
            };
            format!("{} cannot {aim}, as it waits for {}", label(last), list(earlier, label))
        }),
    })
}

/// Buffers that share an offset, and have none left once the limits of all are met.
fn homeless_group(
    instance: &Instance,
    top: i64,
    budget: &mut Budget,
) -> Result<Option<Vec<usize>>, Stopped> {
    let all = Allocation::new(instance, top, budget)?;
    let is_homeless = |&it: &usize| all.rows(it).is_empty() && all.tenants[it].skip_cost.is_none();
    let members = |tenant| (0..instance.len()).filter(|&i| all.tenant_of[i] == tenant).collect();
    Ok((0..all.tenants.len()).find(is_homeless).map(members).filter(|it: &Vec<_>| it.len() > 1))
}

/// A part that is small enough for a box of size `max`, but has no room between its blocks.
pub(crate) fn blocked_out(
    instance: &Instance,
    max: Size,
    budget: &mut Budget,
) -> Result<Option<usize>, Stopped> {
    if !instance.has_plain_parts() || !(1..=MOST_BLOCKS).contains(&instance.blocks.len()) {
        return Ok(None);
    }
    let (mut holes, mut ticks) = (Holes::default(), 0);
    holes.reset(max, Size::new(1, 1), Holes::ALL);
    for block in instance.blocks.iter().map(Region::of_block) {
        holes.take((block.left, block.bottom), block.size(), 0, &mut ticks);
    }
    budget.charge(ticks)?;
    holes.all.sort_unstable_by_key(|hole| Reverse(hole.size().area()));
    for (i, item) in instance.items.iter().enumerate().filter(|entry| entry.1.fits_in(max)) {
        let Some(passed) = holes.all.iter().position(|hole| item.fits_in(hole.size())) else {
            return Ok(Some(i));
        };
        budget.charge(5 + 3 * passed as u64)?;
    }
    Ok(None)
}

/// An item that takes more of a further resource than there is, and that resource's index.
pub(crate) fn excess_demand(instance: &Instance) -> Option<(usize, usize)> {
    instance.resources.iter().find_map(|resource| {
        let item = resource.demands.iter().position(|&demand| demand > resource.capacity)?;
        Some((item, resource.index))
    })
}

/// The index of a budget that even the thriftiest modes pass.
pub(crate) fn overdrawn_budget(instance: &Instance) -> Option<usize> {
    let table = instance.modes.as_ref()?;
    let least =
        |at: usize| (0..table.jobs.len()).map(|job| table.least_amount(job, at)).sum::<i64>();
    table.budgets.iter().enumerate().find(|(at, it)| least(*at) > it.0).map(|(_, it)| it.1)
}

/// What is wrong with an item that has no place even when it is alone.
fn fault(item: &Item, max: Size) -> &'static str {
    let fits = |w: i64, h: i64| item.orientations().any(|way| way.1.fits_in(Size::new(w, h)));
    let (y, pinned) = (item.y.unwrap_or(0), item.min_x == item.max_x);
    if !fits(max.w, max.h) {
        if item.rotatable { "fits the box in neither orientation" } else { "does not fit the box" }
    } else if item.min_x > item.max_x {
        "has a fixed x before its release"
    } else if pinned && item.min_x % item.align_x != 0 {
        "has a fixed x that is not a multiple of its alignment"
    } else if y % item.align != 0 {
        "has a fixed y that is not a multiple of its align"
    } else if !fits(max.w, max.h - y) {
        "reaches outside the box from its fixed y"
    } else {
        match (fits(item.deadline - item.min_x, max.h - y), pinned) {
            (false, true) => "ends past its deadline from its fixed x",
            (false, false) => "has a window too short for it: it cannot end by its deadline",
            (true, true) => "reaches outside the box from its fixed x",
            (true, false) => "reaches outside the box from its release",
        }
    }
}

/// Scans the compulsory parts, which for a fixed x are whole items.
fn collision(
    instance: &Instance,
    windows: &[Window],
    capacity: i64,
    label: &dyn Fn(usize) -> String,
    budget: &mut Budget,
) -> Result<Option<String>, Stopped> {
    let parts = windows
        .iter()
        .enumerate()
        .filter(|part| part.1.has_compulsory_part() && part.1.least.h > 0);
    let mut events: BinaryHeap<_> = parts.map(|(i, at)| Reverse((at.latest, true, i))).collect();
    let (mut running, mut by_bottom, mut load) = (BTreeSet::new(), BTreeMap::new(), 0);
    while let Some(Reverse((_, starts, i))) = events.pop() {
        budget.charge(300)?;
        let (height, y) = (windows[i].least.h, instance.items[i].y);
        if !starts {
            load -= height;
            running.remove(&i);
            y.and_then(|y| by_bottom.remove(&y));
            continue;
        }
        events.push(Reverse((windows[i].earliest_end(), false, i)));
        if let Some(y) = y {
            // The open spans are disjoint, so only the last one that starts below can reach in.
            let below = by_bottom.range(..y + height).next_back();
            if let Some((_, &(_, other))) = below.filter(|(_, span): &(_, &(i64, _))| span.0 > y) {
                let pair = list(&[i.min(other), i.max(other)], label);
                return Ok(Some(format!("{pair} are pinned so that they overlap or leave no gap")));
            }
            by_bottom.insert(y, (y + height, i));
        }
        load += height;
        running.insert(i);
        if load > capacity {
            let names = list(&Vec::from_iter(running), label);
            let limit = if instance.cumulative { "the capacity" } else { "the box's height" };
            return Ok(Some(format!("{names} must overlap in x, and together exceed {limit}")));
        }
    }
    Ok(None)
}

/// "a", "a and b", "a, b and c", and so on.
fn list(items: &[usize], label: &dyn Fn(usize) -> String) -> String {
    let mut names: Vec<_> = items.iter().take(MOST_NAMES).map(|&i| label(i)).collect();
    if items.len() > MOST_NAMES {
        names.push(format!("{} more", items.len() - MOST_NAMES));
    }
    let last = names.pop().unwrap_or_default();
    if names.is_empty() { last } else { format!("{} and {last}", names.join(", ")) }
}
