//! One pass of bottom-up building (Wang; Viswanathan and Bagchi).
//!
//! A *build* is one part, or two builds side by side. Each sawable pattern is a build once it is pushed
//! left and down. Builds are sorted into classes by the area of their boxes. The classes are taken in turn,
//! and each build is joined to all those before it. A class keeps only so many, with the greatest bounds.
//! So a narrow pass is a beam search, and one that has dropped nothing is a proof.

use super::Unfinished;
use super::catalogue::{Catalogue, Levels, Pattern, Shape};
use super::multipliers::fixed_points;
use super::table::Tables;
use super::tally::Tallies;
use crate::base::budget::Budget;
use crate::base::memory::Lease;
use crate::engines::cuts::{Pair, area, fits};
use crate::goals::parts::tuning::{CLASSES, SHELVES};
use fastrand::Rng;
use std::cmp::Reverse;
use std::collections::HashMap;
use std::sync::Arc;

/// The most bytes of one pass.
const MAX_BYTES: usize = 1 << 30;

/// What a pass prunes by.
pub(super) struct Bounds {
    pub gains: Vec<i32>,
    pub tables: Vec<Tables>,
    pub _lease: Lease,
}

impl Bounds {
    fn at(&self, level: u16) -> &Tables {
        &self.tables[usize::from(level).clamp(1, self.tables.len()) - 1]
    }
}

#[derive(Clone, Copy)]
struct Build {
    size: Pair,
    value: i64,
    /// Equal tallies have equal hashes.
    hash: u64,
    gain: i32,
    /// No pattern that holds it has more points.
    bound: i32,
    /// The builds that lie side by side in it along `axis`. The first builds are the shapes.
    halves: [u32; 2],
    axis: Option<u8>,
    /// The innermost level at which it can stand. It is 0 for a part, and with any number of stages.
    level: u16,
}

/// What the search for a partner reads of a build.
#[derive(Clone, Copy)]
struct Partner {
    size: Pair,
    gain: i32,
    id: u32,
    level: u16,
    class: u16,
}

struct Class {
    waiting: Vec<Build>,
    /// It has dropped builds with bounds up to this, and takes no more of those.
    floor: i32,
}

pub(super) struct BuildPass {
    catalogue: Arc<Catalogue>,
    levels: Levels,
    bounds: Arc<Bounds>,
    /// The wares that have multipliers, with those, and their sum over all copies.
    multipliers: Vec<(usize, i64)>,
    fixed: i64,
    width: usize,
    builds: Vec<Build>,
    tallies: Tallies,
    /// For each hash the last build that has it, and for each build the one before.
    last_alike: HashMap<u64, u32>,
    next_alike: Vec<Option<u32>>,
    /// The builds before this have met their partners. The others are of the present class.
    joined: usize,
    class: usize,
    classes: Vec<Class>,
    /// For each axis, and for builds that are not and that are joins along it: shelves by rising waste.
    /// That is how far a build's gain lies below the best for its size.
    shelves: [[Vec<Vec<Partner>>; 2]; 2],
    shelf_shift: u32,
    /// The best pattern that has not been handed over, and the value to beat.
    pub found: Option<Pattern>,
    pub reached: i64,
    lease: Lease,
}

impl BuildPass {
    /// A pass for patterns that are worth more than `reached`, with so many builds in a class.
    pub fn new(
        catalogue: Arc<Catalogue>,
        levels: Levels,
        bounds: Arc<Bounds>,
        (reached, width): (i64, usize),
        lease: Lease,
    ) -> Self {
        let (fixed, mut tallies) =
            (fixed_points(&catalogue, &bounds.gains), Tallies::new(&catalogue));
        let multipliers = catalogue.wares.iter().zip(&bounds.gains).enumerate();
        let multipliers =
            multipliers.map(|(ware, (it, &gain))| (ware, it.points - i64::from(gain)));
        let single = |shape: &Shape| {
            tallies.push_one(shape.ware);
            Build {
                size: shape.size,
                value: catalogue.wares[shape.ware].value,
                hash: Rng::with_seed(shape.ware as u64).u64(..),
                gain: bounds.gains[shape.ware],
                bound: i32::MAX,
                halves: [0; 2],
                axis: None,
                level: 0,
            }
        };
        let builds: Vec<_> = catalogue.shapes.iter().map(single).collect();
        let root = fixed + i64::from(bounds.at(u16::MAX).pieces.within(catalogue.sheet));
        let gap = (root - catalogue.points(reached + 1)).max(1) as usize;
        let mut pass = Self {
            multipliers: multipliers.filter(|entry| entry.1 > 0).collect(),
            fixed,
            width,
            next_alike: vec![None; builds.len()],
            builds,
            tallies,
            last_alike: HashMap::new(),
            joined: 0,
            class: 0,
            classes: (0..CLASSES).map(|_| Class { waiting: Vec::new(), floor: -1 }).collect(),
            shelves: std::array::from_fn(|_| std::array::from_fn(|_| vec![Vec::new(); SHELVES])),
            shelf_shift: (gap / SHELVES + 1).next_power_of_two().ilog2(),
            found: None,
            reached,
            lease,
            catalogue,
            levels,
            bounds,
        };
        (0..pass.builds.len()).for_each(|id| pass.note(pass.builds[id], id as u32));
        pass
    }

    /// Keeps the pattern of a build, which has or will have this `id`, if it is the best.
    fn note(&mut self, build: Build, id: u32) {
        if build.value > self.reached {
            let halves = |node: u32| {
                let own = if node == id { &build } else { &self.builds[node as usize] };
                Some((own.halves, usize::from(own.axis?)))
            };
            (self.reached, self.found) = (build.value, Some(self.catalogue.lay_out(id, halves)));
        }
    }

    /// The level of a join along `axis`, unless the stages do not allow it.
    #[inline]
    fn level_of(&self, inner: u16, axis: usize, is_flush: bool) -> Option<u16> {
        let Some(count) = self.levels.count else { return Some(0) };
        let mut level = u32::from(inner.max(1));
        level += u32::from(self.levels.axis(level) != axis);
        level += 2 * u32::from(level == 1 && self.levels.is_exact && !is_flush);
        (level <= count).then_some(level as u16)
    }

    /// A bound that knows the build's `tally`. What is left of a ware counts only if it has room beside
    /// or above the build, and only as far as the area allows. The tables' bound is `by_tables`.
    fn bound_of(
        &self,
        size: Pair,
        tally: &[u64],
        points: i64,
        by_tables: i64,
        ticks: &mut u64,
    ) -> i64 {
        let Catalogue { sheet, wares, .. } = &*self.catalogue;
        let is_near =
            |least: Pair| least[0] <= sheet[0] - size[0] || least[1] <= sheet[1] - size[1];
        let left = |ware: usize| wares[ware].count - self.tallies.count(tally, ware);
        let (mut room, mut by_area) = (self.catalogue.weight(area(*sheet) - area(size)), points);
        for (index, ware) in wares.iter().enumerate() {
            *ticks += 2;
            let left = if is_near(ware.least) { left(index) } else { 0 };
            if left * ware.weight > room {
                by_area += ware.points * room / ware.weight;
                break;
            }
            (room, by_area) = (room - left * ware.weight, by_area + left * ware.points);
        }
        *ticks += 30 + self.multipliers.len() as u64;
        let shut_out = self.multipliers.iter().filter(|entry| !is_near(wares[entry.0].least));
        by_area.min(by_tables - shut_out.map(|&(ware, own)| own * left(ware)).sum::<i64>())
    }

    /// Joins the next build to itself and to each earlier one.
    fn join_next(&mut self, ticks: &mut u64) {
        let (id, own, bounds) = (self.joined as u32, self.builds[self.joined], self.bounds.clone());
        let (sheet, tables) = (self.catalogue.sheet, bounds.at(own.level));
        let mut least_gain = self.catalogue.points(self.reached + 1) - self.fixed;
        let slack = i64::from(own.gain + tables.surroundings.around(own.size)) - least_gain;
        self.joined += 1;
        if slack < 0 || i64::from(own.bound) < least_gain + self.fixed {
            return;
        }
        let catalogue = self.catalogue.clone();
        let per_weight = ((CLASSES as i64) << 32) / (catalogue.weight(area(sheet)) + 1);
        let class_of = |size: Pair| ((catalogue.weight(area(size)) * per_weight) >> 32) as usize;
        // Partners come by rising class, so the rest of a shelf is too large after one that is past this.
        let last_class = CLASSES - class_of(own.size);
        let last_shelf = (slack >> self.shelf_shift) as usize;
        let (mut shelves, mut tally) =
            (std::mem::take(&mut self.shelves), vec![0; self.tallies.width()]);
        for (axis, shelves) in shelves.iter_mut().enumerate() {
            if self.level_of(own.level, axis, true).is_none() {
                continue;
            }
            // In a row that must be flush, no other piece can take this one's place.
            let is_fixed = self.levels.is_exact && self.level_of(own.level, axis, true) == Some(1);
            let waste = if is_fixed { 0 } else { tables.pieces.within(own.size) - own.gain };
            let (shelf, is_join) = (waste.max(0) >> self.shelf_shift, own.axis == Some(axis as u8));
            let Build { size, gain, level, .. } = own;
            let partner = Partner { size, gain, id, level, class: self.class as u16 };
            shelves[usize::from(is_join)][(shelf as usize).min(SHELVES - 1)].push(partner);
            // Two joins along one axis need not meet, since one can take the other's halves in turn.
            let groups = shelves[..if is_join { 1 } else { 2 }].iter();
            let near = groups.flat_map(|it| it.iter().take(last_shelf + 1));
            for shelf in near {
                let shelf =
                    &shelf[..shelf.partition_point(|it| usize::from(it.class) <= last_class)];
                *ticks += 10 + 3 * shelf.len() as u64;
                for other in shelf {
                    if other.size[axis] > sheet[axis] - own.size[axis] {
                        continue;
                    }
                    let mut size = [own.size[0].max(other.size[0]), own.size[1].max(other.size[1])];
                    size[axis] = own.size[axis] + other.size[axis];
                    let is_flush = own.size[1 - axis] == other.size[1 - axis];
                    let inner = own.level.max(other.level);
                    let Some(level) = self.level_of(inner, axis, is_flush) else { continue };
                    let gain = own.gain + other.gain;
                    let most = i64::from(gain + bounds.at(level).surroundings.around(size));
                    if most < least_gain {
                        continue;
                    }
                    *ticks += 15;
                    let (class, halves) = (class_of(size), [id, other.id]);
                    let floor = i64::from(self.classes[class].floor);
                    if most + self.fixed <= floor || !self.tallies.add(halves, &mut tally) {
                        continue;
                    }
                    let other = &self.builds[other.id as usize];
                    let (value, hash) =
                        (own.value + other.value, own.hash.wrapping_add(other.hash));
                    let points = self.catalogue.points(value);
                    let bound = self.bound_of(size, &tally, points, most + self.fixed, ticks);
                    let (axis, bound) = (Some(axis as u8), bound.min(own.bound.into()) as i32);
                    let build = Build { size, value, hash, gain, bound, halves, axis, level };
                    self.note(build, u32::MAX);
                    least_gain = self.catalogue.points(self.reached + 1) - self.fixed;
                    if i64::from(bound) > floor.max(least_gain + self.fixed - 1) {
                        self.classes[class].waiting.push(build);
                        if self.classes[class].waiting.len() >= 3 * self.width {
                            self.thin(class, ticks);
                        }
                    }
                }
            }
        }
        self.shelves = shelves;
    }

    /// Drops from a class each build that has the parts of another and is no smaller, and then all but the
    /// best.
    fn thin(&mut self, class: usize, ticks: &mut u64) {
        let mut waiting = std::mem::take(&mut self.classes[class].waiting);
        *ticks += 200 * waiting.len() as u64;
        let aim = self.catalogue.points(self.reached + 1);
        waiting.retain(|build| i64::from(build.bound) >= aim);
        waiting.sort_unstable_by_key(|build| (build.hash, build.size, build.level));
        let [mut tally, mut other_tally] = [(); 2].map(|()| vec![0; self.tallies.width()]);
        let mut kept = Vec::<Build>::new();
        for build in waiting {
            self.tallies.add(build.halves, &mut tally);
            let is_within =
                |other: &Build| other.level <= build.level && fits(other.size, build.size);
            let last = self.last_alike.get(&build.hash).copied();
            let mut older = std::iter::successors(last, |&id| self.next_alike[id as usize]);
            let mut alike = kept.iter().rev().take_while(|other| other.hash == build.hash);
            let is_beaten = alike.any(|other| {
                is_within(other)
                    && self.tallies.add(other.halves, &mut other_tally)
                    && other_tally == tally
            }) || older
                .any(|id| is_within(&self.builds[id as usize]) && self.tallies.of(id) == tally);
            kept.extend((!is_beaten).then_some(build));
        }
        let class = &mut self.classes[class];
        if kept.len() > self.width {
            let rank = |build: &Build| Reverse((build.bound, build.value));
            class.floor =
                kept.select_nth_unstable_by_key(self.width, rank).1.bound.max(class.floor);
            kept.truncate(self.width);
        }
        class.waiting = kept;
    }

    /// Takes one step. Once the pass has ended, it returns a bound on the value of any pattern.
    pub fn step(&mut self, budget: &mut Budget) -> Result<Option<i64>, Unfinished> {
        let mut ticks = 100;
        let waiting: usize = self.classes.iter().map(|class| class.waiting.capacity()).sum();
        let bytes = 120 * waiting + (330 + 16 * self.tallies.width()) * self.builds.len();
        if bytes > MAX_BYTES || !self.lease.cover(bytes) {
            return Err(Unfinished::OutOfMemory);
        } else if self.joined < self.builds.len() {
            self.join_next(&mut ticks);
        } else if let Some(class) = self.classes.iter().position(|it| !it.waiting.is_empty()) {
            self.thin(class, &mut ticks);
            self.class = class;
            let (mut tally, mut kept) =
                (vec![0; self.tallies.width()], std::mem::take(&mut self.classes[class].waiting));
            kept.sort_unstable_by_key(|build| Reverse(build.bound));
            for build in kept {
                self.tallies.add(build.halves, &mut tally);
                self.tallies.push(&tally);
                self.next_alike.push(self.last_alike.insert(build.hash, self.builds.len() as u32));
                self.builds.push(build);
            }
        } else {
            let dropped = self.classes.iter().map(|class| class.floor).fold(0, Ord::max);
            return Ok(Some(self.catalogue.value(dropped.into()).max(self.reached)));
        }
        // The step is complete, so the caller's next look at the budget may tell it of a stop.
        let _ = budget.charge(ticks);
        Ok(None)
    }
}
