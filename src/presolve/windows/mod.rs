//! Time windows, narrowed by the box and along the precedences and links.

mod links;

use crate::base::budget::{Budget, Stopped};
use crate::instance::features::LINKS;
use crate::instance::{Instance, Item, Query, Size, aligned};

/// Where an item can lie along x, whichever way it is turned.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Window {
    /// The least width and the least height among the shapes that fit.
    pub least: Size,
    pub earliest: i64,
    pub latest: i64,
    pub latest_end: i64,
    /// The longest chain of work that must follow its end.
    pub tail: i64,
}

impl Window {
    pub fn earliest_end(&self) -> i64 {
        self.earliest + self.least.w
    }

    /// Whether the item covers `latest..earliest_end()` wherever it starts.
    pub fn has_compulsory_part(&self) -> bool {
        self.latest < self.earliest_end()
    }
}

/// Why some item has no place.
#[derive(Debug)]
pub(crate) enum Misfit {
    /// It breaks its own constraints, or the box, in every orientation.
    Alone(usize),
    /// Each of these waits for the one before, and the last one then starts too late.
    Chain(Vec<usize>),
    /// Each of these must start after the one before, and the first after the last.
    Cycle(Vec<usize>),
    /// The penalties at the earliest starts already pass the query's cost.
    Cost,
}

/// The sizes in which `item` meets its own constraints within the box.
pub(crate) fn shapes(item: &Item, size: Size) -> impl Iterator<Item = Size> + Clone + use<> {
    let y = item.y.unwrap_or(0);
    let room = Size::new(size.w.min(item.deadline) - item.min_x, size.h - y);
    let possible = aligned(item.min_x, item.align_x, 0) <= item.max_x && y % item.align == 0;
    item.orientations().map(|way| way.1).filter(move |shape| possible && shape.fits_in(room))
}

/// Every item's window under `query`. The errors are proofs that the items do not fit.
pub(crate) fn windows(
    instance: &Instance,
    query: impl Into<Query>,
    budget: &mut Budget,
) -> Result<Result<Vec<Window>, Misfit>, Stopped> {
    let Query { size, cost, .. } = query.into();
    let mut windows = Vec::with_capacity(instance.len());
    for (i, item) in instance.items.iter().enumerate() {
        budget.charge(20)?;
        let Some(least) = shapes(item, size).reduce(Size::meet) else {
            return Ok(Err(Misfit::Alone(i)));
        };
        let latest_end = item.deadline.min(size.w);
        let latest = item.max_x.min(latest_end - least.w);
        windows.push(Window { least, earliest: item.min_x, latest, latest_end, tail: 0 });
    }
    let (graph, lead) = (&instance.precedence, instance.lead);
    let last_before = |windows: &[Window], i: usize| {
        let ends = graph.before(i).iter().map(|&p| (windows[p as usize].earliest_end(), p));
        ends.max().map(|(end, p)| (end - lead, p as usize))
    };
    for i in graph.order().iter().map(|&i| i as usize) {
        budget.charge(10 + 10 * graph.before(i).len() as u64)?;
        let Some((start, _)) = last_before(&windows, i) else { continue };
        windows[i].earliest = windows[i].earliest.max(start);
        if start > windows[i].latest {
            let delayer = |&i: &usize| {
                let (start, earlier) = last_before(&windows, i)?;
                (start > instance.items[i].min_x).then_some(earlier)
            };
            let mut chain: Vec<_> = std::iter::successors(Some(i), delayer).collect();
            chain.reverse();
            return Ok(Err(Misfit::Chain(chain)));
        }
    }
    if instance.features.include(LINKS)
        && let Some(misfit) = links::follow_links(instance.table(), &mut windows, budget)?
    {
        return Ok(Err(misfit));
    }
    if let Some(most) = cost {
        let penalties = windows.iter().zip(&instance.penalties).map(|(at, it)| it.at(at.earliest));
        let spare = most - penalties.fold(0, i64::saturating_add);
        if spare < 0 {
            return Ok(Err(Misfit::Cost));
        }
        for (window, penalty) in windows.iter_mut().zip(&instance.penalties) {
            window.latest = window.latest.min(penalty.latest(window.earliest, spare));
            // A longer mode ends later.
            if instance.modes.is_none() {
                window.latest_end = window.latest + window.least.w;
            }
        }
    }
    for i in graph.order().iter().rev().map(|&i| i as usize) {
        budget.charge(10 + 10 * graph.after(i).len() as u64)?;
        let ends = graph.after(i).iter().map(|&s| windows[s as usize].latest + lead);
        let latest_end = ends.fold(windows[i].latest_end, i64::min);
        let latest = windows[i].latest.min(latest_end - windows[i].least.w);
        let tails = graph.after(i).iter().map(|&s| windows[s as usize]);
        let tail = tails.map(|later| later.least.w - lead + later.tail).max().unwrap_or(0);
        windows[i] = Window { latest, latest_end, tail, ..windows[i] };
    }
    Ok(Ok(windows))
}
