//! Makes a packing from hints that are partial or clash, and moves few of the items.
//!
//! Items go in three classes. Urgent ones are placed first, then those that can stay where they are
//! wanted, and then the rest in the room that is left. When one of the rest finds none in time, it
//! or the items that wait for it change class, and the round begins again.

use super::LONG_QUEUE;
use super::plan::is_pinned;
use super::rows::Rows;
use super::space::Space;
use crate::base::budget::{Budget, Stopped};
use crate::base::sort::sort;
use crate::heuristic::tuning::MOST_ROUNDS;
use crate::heuristic::{Found, Target};
use crate::instance::{GridHint, Packing, Size, Spot};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Class {
    Urgent,
    Staying,
    Moving,
}

struct Repair<'a> {
    target: &'a Target<'a>,
    hints: &'a [Option<GridHint>],
    classes: Vec<Class>,
    spots: Vec<Option<Spot>>,
    space: Space,
    /// The box around the items so far.
    used: Size,
    ticks: u64,
}

pub(in crate::heuristic) fn repair(
    target: &Target,
    hints: &[Option<GridHint>],
    budget: &mut Budget,
) -> Found {
    let instance = target.instance;
    let class = |(item, hint): (_, &Option<GridHint>)| match hint {
        _ if is_pinned(item) && (hint.is_some() || item.y.is_some() || instance.cumulative) => {
            Class::Urgent
        }
        Some(_) => Class::Staying,
        None => Class::Moving,
    };
    let classes = instance.items.iter().zip(hints).map(class).collect();
    let (spots, space, used) = Default::default();
    let mut repair = Repair { target, hints, classes, spots, space, used, ticks: 0 };
    let order = order(target, hints, budget)?;
    for _ in 0..MOST_ROUNDS {
        match repair.round(&order, budget)? {
            None => break,
            Some(false) => {}
            Some(true) => {
                return Ok(Some(Packing::new(
                    instance,
                    repair.spots.into_iter().flatten().collect(),
                )));
            }
        }
    }
    Ok(None)
}

/// The same for the places that jobs pay for leaving.
pub(super) fn all_stays(target: &Target, budget: &mut Budget) -> Found {
    let hint = |i: usize| {
        let stay = target.instance.stay(i)?;
        Some(GridHint {
            x: stay.x,
            y: stay.y,
            turned: false,
            mode: None,
            machine: None,
            pool: None,
        })
    };
    repair(target, &Vec::from_iter((0..target.instance.len()).map(hint)), budget)
}

/// The items by their latest starts, so that the most urgent wins a clash. A long queue goes in order
/// of time, which keeps the work at its front. Either way an item follows those that it waits for.
fn order(
    target: &Target,
    hints: &[Option<GridHint>],
    budget: &mut Budget,
) -> Result<Vec<usize>, Stopped> {
    let (precedence, count) = (&target.instance.precedence, hints.len());
    let mut keyed = vec![(0, 0, 0); count];
    for (rank, i) in precedence.sorted(count).into_iter().enumerate() {
        budget.charge(10 + 3 * precedence.before(i).len() as u64)?;
        let window = target.windows[i];
        let time = hints[i].map_or(window.earliest, |hint| hint.x);
        let own = if count > LONG_QUEUE { time } else { window.latest };
        let before = precedence.before(i).iter().map(|&earlier| keyed[earlier as usize].0);
        keyed[i] = (before.fold(own, i64::max), rank, i);
    }
    sort(&mut keyed, budget)?;
    Ok(keyed.into_iter().map(|entry| entry.2).collect())
}

impl Repair<'_> {
    /// Whether every item was placed. `None` if an urgent one could not be.
    fn round(&mut self, order: &[usize], budget: &mut Budget) -> Result<Option<bool>, Stopped> {
        let target = self.target;
        let height =
            if target.instance.cumulative { target.extent.most.h } else { target.objective.max.h };
        self.space = Space::new(target, height, |span| span, budget)?;
        (self.spots, self.used) = (vec![None; order.len()], Size::default());
        let mut is_whole = true;
        for class in [Class::Urgent, Class::Staying, Class::Moving] {
            // Within a class, every hint that can be kept comes before any other place is given.
            for &i in order {
                if self.classes[i] == class && class != Class::Moving {
                    self.hinted_spot(i).into_iter().for_each(|spot| self.put(i, spot));
                    budget.charge(std::mem::take(&mut self.ticks) + 20)?;
                }
            }
            for &i in order {
                if self.classes[i] != class || self.spots[i].is_some() {
                    continue;
                } else if class == Class::Staying {
                    self.classes[i] = Class::Moving;
                    continue;
                }
                let spot = self.nearest_spot(i);
                match spot.filter(|&spot| self.is_in_time(i, spot)) {
                    Some(spot) => self.put(i, spot),
                    None if class == Class::Urgent => return Ok(None),
                    None => {
                        self.make_way(i, spot);
                        is_whole = false;
                    }
                }
                budget.charge(std::mem::take(&mut self.ticks) + 20)?;
            }
        }
        Ok(Some(is_whole))
    }

    fn size(&self, i: usize, spot: Spot) -> Size {
        self.target.instance.items[i].placed_size(spot.turned)
    }

    /// When the items that wait for `i` may start, if it lies at `spot`.
    fn handover(&self, i: usize, spot: Spot) -> i64 {
        spot.x + self.size(i, spot).w - self.target.instance.lead
    }

    /// The earliest start of `i`, given the items that are placed.
    fn ready(&self, i: usize) -> i64 {
        let before = self.target.instance.precedence.before(i).iter().map(|&p| p as usize);
        let ends = before.filter_map(|p| Some(self.handover(p, self.spots[p]?)));
        ends.fold(self.target.windows[i].earliest, i64::max)
    }

    fn meets_window(&self, i: usize, spot: Spot) -> bool {
        let window = self.target.windows[i];
        spot.x <= window.latest
            && spot.x + self.size(i, spot).w
                <= window.latest_end.min(self.target.objective.max.w - window.tail)
    }

    fn is_in_time(&self, i: usize, spot: Spot) -> bool {
        let mut after =
            self.target.instance.precedence.after(i).iter().filter_map(|&s| self.spots[s as usize]);
        self.meets_window(i, spot) && after.all(|later| self.handover(i, spot) <= later.x)
    }

    fn hinted_spot(&mut self, i: usize) -> Option<Spot> {
        let hint = self.hints[i].filter(|hint| hint.x >= self.ready(i))?;
        let way = (i, hint.turned && self.target.instance.items[i].rotatable);
        let rows = hint.y.map_or(Rows::any(false), Rows::at);
        let spot = self.space.find(self.target, way, hint.x, rows, &mut self.ticks)?;
        (spot.x == hint.x && self.is_in_time(i, spot)).then_some(spot)
    }

    /// The earliest place. Where the height is free, one that adds nothing to it goes first.
    fn nearest_spot(&mut self, i: usize) -> Option<Spot> {
        let (target, from) = (self.target, self.ready(i));
        let mut spots = Vec::new();
        for (turned, size) in target.instance.items[i].orientations() {
            let any = Rows { is_snug: target.has_stays, ..Rows::any(false) };
            for rows in [Rows { highest: self.used.h - size.h, ..any }, any] {
                spots.extend(self.space.find(target, (i, turned), from, rows, &mut self.ticks));
            }
        }
        spots.into_iter().min_by_key(|&spot| {
            let size = self.size(i, spot);
            let grown = self.used.join(Size::new(spot.x + size.w, spot.y + size.h));
            (!self.is_in_time(i, spot), target.objective.cost(grown), spot.x + size.w)
        })
    }

    fn put(&mut self, i: usize, spot: Spot) {
        self.space.take(self.target, i, spot, 0, &mut self.ticks);
        let size = self.size(i, spot);
        self.used = self.used.join(Size::new(spot.x + size.w, spot.y + size.h));
        self.spots[i] = Some(spot);
    }

    /// Prepares the next round for an item whose earliest place, if it has one, is too late.
    fn make_way(&mut self, i: usize, spot: Option<Spot>) {
        let (mut delays, mut has_moved) = (Vec::new(), false);
        delays.extend(spot.filter(|&spot| self.meets_window(i, spot)).map(|spot| (i, spot)));
        while let Some((earlier, spot)) = delays.pop() {
            let x = self.handover(earlier, spot);
            for later in self.target.instance.precedence.after(earlier).iter().map(|&s| s as usize)
            {
                self.ticks += 10;
                if let Some(old) = self.spots[later]
                    .filter(|old| old.x < x && self.classes[later] == Class::Staying)
                {
                    (self.classes[later], has_moved) = (Class::Moving, true);
                    delays.push((later, Spot { x, ..old }));
                }
            }
        }
        if !has_moved {
            self.classes[i] = Class::Urgent;
        }
    }
}
