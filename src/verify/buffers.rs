//! Checks buffers that may have gaps or share offsets, in one scan over time for each pool.

use super::unit::Unit;
use super::{Fault, ask};
use crate::model::{Number, Problem, Rect, Solution};
use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

/// Bytes that are live for some time.
struct Live {
    time: Range<i128>,
    bytes: Range<i128>,
}

/// A buffer that is placed, or a block.
struct Occupant {
    /// Its index among the rectangles, which the blocks follow.
    index: usize,
    /// Those of one group may overlap. All the blocks are one.
    group: usize,
    offset: i128,
    /// By rising time.
    lives: Vec<Live>,
}

pub(super) fn check(
    problem: &Problem,
    solution: &Solution,
    go_on: &mut dyn FnMut() -> bool,
) -> Result<(), Fault> {
    let (rects, groups) = (problem.rects(), groups(problem, solution, go_on)?);
    let gaps = rects.iter().flat_map(Rect::gaps);
    let of_gaps = gaps.flat_map(|it| [Some((it.start, it.end)), it.kept]).flatten();
    let of_block = |it: &Rect| [Some(it.width()), Some(it.height()), it.x(), it.y()];
    let of_blocks = problem.blocks().iter().flat_map(of_block).flatten();
    let unit =
        Unit::of(of_gaps.flat_map(<[_; 2]>::from).chain(of_blocks).chain([solution.number(1)]))?;
    for pool in 0..problem.pools().len().max(1) {
        let mut occupants = Vec::new();
        for (position, (index, at)) in solution.placed().enumerate() {
            ask(go_on)?;
            if solution.choice_at(position).pool.unwrap_or(0) == pool && !rects[index].is_empty() {
                let [x, offset] = [at.x, at.y.unwrap_or(0)].map(|units| solution.number(units));
                let (offset, group) = (unit.count(offset)?, groups[index]);
                let lives = lives(&rects[index], unit.count(x)?, offset, unit)?;
                occupants.push(Occupant { index, group, offset, lives });
            }
        }
        let blocks = (rects.len()..).zip(problem.blocks());
        for (index, block) in blocks.filter(|it| it.1.takes_pool(pool) && !it.1.is_empty()) {
            let [x, offset] =
                [block.x(), block.y()].map(|at| unit.count(at.unwrap_or(Number::ZERO)));
            let offset = offset?;
            let lives = lives(block, x?, offset, unit)?;
            occupants.push(Occupant { index, group: rects.len(), offset, lives });
        }
        Scan { problem, occupants: &occupants, open: BTreeSet::new() }.run(go_on)?;
    }
    Ok(())
}

/// The group of each rectangle, once it is checked that those which share an offset do.
fn groups(
    problem: &Problem,
    solution: &Solution,
    go_on: &mut dyn FnMut() -> bool,
) -> Result<Vec<usize>, Fault> {
    let place = |i: usize| Some((solution.placement_of(i)?.y, solution.choice_of(i)?.pool));
    let mut partners = BTreeMap::<usize, Vec<usize>>::new();
    for &(a, b) in problem.shared_offsets() {
        ask(go_on)?;
        let (label, other) = (|| problem.label(a), || problem.label(b));
        require!(place(a) == place(b), "{} does not share the offset of {}", label(), other());
        partners.entry(a).or_default().push(b);
        partners.entry(b).or_default().push(a);
    }
    let mut groups = Vec::from_iter(0..problem.rects().len());
    while let Some((first, mut waiting)) = partners.pop_first() {
        while let Some(member) = waiting.pop() {
            ask(go_on)?;
            groups[member] = first;
            waiting.extend(partners.remove(&member).into_iter().flatten());
        }
    }
    Ok(groups)
}

/// What `rect` takes when it lies at `x` and `offset`.
fn lives(rect: &Rect, x: i128, offset: i128, unit: Unit) -> Result<Vec<Live>, Fault> {
    let whole = offset..offset + unit.count(rect.height())?;
    let (mut lives, mut since) = (Vec::new(), x);
    for gap in rect.gaps() {
        let time = unit.count(gap.start)?..unit.count(gap.end)?;
        lives.push(Live { time: since..time.start, bytes: whole.clone() });
        since = time.end;
        if let Some((low, high)) = gap.kept {
            lives.push(Live { time, bytes: offset + unit.count(low)?..offset + unit.count(high)? });
        }
    }
    lives.push(Live { time: since..x + unit.count(rect.width())?, bytes: whole });
    lives.retain(|live| !live.time.is_empty());
    Ok(lives)
}

/// The bottom of some live bytes, their group, their top, and their occupant.
type Open = (i128, usize, i128, usize);

struct Scan<'a> {
    problem: &'a Problem,
    occupants: &'a [Occupant],
    open: BTreeSet<Open>,
}

impl Scan<'_> {
    /// Where one buffer's live bytes lie below another's, its offset is the lower too, unless they lie
    /// *tucked* between that one's offset and its live bytes. So only tucked pairs can change their order.
    fn run(&mut self, go_on: &mut dyn FnMut() -> bool) -> Result<(), Fault> {
        let mut events = Vec::new();
        for (at, occupant) in self.occupants.iter().enumerate() {
            ask(go_on)?;
            for (part, Live { time, .. }) in occupant.lives.iter().enumerate() {
                events.extend([(time.start, true, at, part), (time.end, false, at, part)]);
            }
        }
        events.sort_unstable();
        // The open bytes that lie above their offset, by their bottoms, and the most that any did.
        let (mut raised, mut furthest) = (BTreeSet::new(), 0);
        let mut in_order = BTreeSet::new();
        for (_, begins, at, part) in events {
            ask(go_on)?;
            let Occupant { group, offset, ref lives, .. } = self.occupants[at];
            let Range { start: bottom, end: top } = lives[part].bytes;
            if !begins {
                self.open.remove(&(bottom, group, top, at));
                raised.remove(&(bottom, at));
                continue;
            }
            self.check_apart((bottom, group, top, at), go_on)?;
            let beneath = self.open.range((offset, 0, 0, 0)..(bottom, 0, 0, 0)).map(|it| it.3);
            let above = raised.range((top, 0)..(top + furthest, 0)).map(|it: &(_, usize)| it.1);
            for other in beneath.chain(above.filter(|&it| self.occupants[it].offset <= bottom)) {
                ask(go_on)?;
                if self.occupants[other].group != group && in_order.insert((at, other)) {
                    self.check_order(at, other)?;
                }
            }
            self.open.insert((bottom, group, top, at));
            if bottom > offset {
                raised.insert((bottom, at));
                furthest = furthest.max(bottom - offset);
            }
        }
        Ok(())
    }

    /// The open bytes of different groups are disjoint. So once those of two groups are seen to end below
    /// the new ones, all further down do too.
    fn check_apart(&self, new: Open, go_on: &mut dyn FnMut() -> bool) -> Result<(), Fault> {
        let (mut below, mut apart) = ((new.2, 0, 0, 0), None);
        while let Some(&(bottom, group, top, other)) = self.open.range(..below).next_back() {
            ask(go_on)?;
            if top > new.0 {
                require!(group == new.1, "{} overlaps {}", self.label(new.3), self.label(other));
            } else if apart.replace(group).is_some_and(|earlier| earlier != group) {
                break;
            }
            // This was the highest of its group from that bottom.
            below = (bottom, group, 0, 0);
        }
        Ok(())
    }

    fn check_order(&self, first: usize, second: usize) -> Result<(), Fault> {
        let [mut own, mut others] = [first, second].map(|at| &self.occupants[at].lives[..]);
        let mut was_below = None;
        while let Some((a, b)) = own.first().zip(others.first()) {
            if a.time.start < b.time.end && b.time.start < a.time.end {
                let is_below = a.bytes.start < b.bytes.start;
                require!(
                    was_below.replace(is_below) != Some(!is_below),
                    "{} lies below {} at one time, and not at another",
                    self.label(first),
                    self.label(second)
                );
            }
            if a.time.end < b.time.end { own = &own[1..] } else { others = &others[1..] }
        }
        Ok(())
    }

    fn label(&self, at: usize) -> String {
        let index = self.occupants[at].index;
        match index.checked_sub(self.problem.rects().len()) {
            Some(block) => self.problem.blocks()[block].block_label(block),
            None => self.problem.label(index),
        }
    }
}
