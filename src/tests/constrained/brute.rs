//! Tries every whole position of every job. It shares nothing with the searches.

use super::case::Case;
use crate::Solution;
use std::collections::BTreeSet;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Place {
    x: i64,
    y: i64,
    w: i64,
    h: i64,
}

/// A packing in which interchangeable jobs cannot be told apart.
pub type Layout = Vec<(usize, Place)>;

impl Case {
    /// Whether job `i` may lie at `at` as far as its own constraints and its predecessors go.
    fn allows(&self, i: usize, at: Place, places: &[Place]) -> bool {
        let job = &self.jobs[i];
        at.x >= job.release.unwrap_or(0)
            && at.y >= 0
            && job.x.is_none_or(|x| x == at.x)
            && job.y.is_none_or(|y| y == at.y)
            && job.deadline.is_none_or(|deadline| at.x + at.w <= deadline)
            && job.align.is_none_or(|align| at.y % align == 0)
            && job.after.iter().all(|&p| places[p].x + places[p].w <= at.x)
    }

    /// Whether the `places` other than number `i` leave room for `at`.
    fn has_room(&self, i: usize, at: Place, places: &[Place], height: i64) -> bool {
        let gap = self.gap;
        let others = || places.iter().enumerate().filter(|other| other.0 != i).map(|other| other.1);
        if self.cumulative {
            return (at.x..at.x + at.w + gap).all(|x| {
                let running = others().filter(|p| p.x <= x && x < p.x + p.w + gap);
                running.map(|p| p.h + gap).sum::<i64>() + at.h <= height
            });
        }
        others().all(|p| {
            p.x + p.w + gap <= at.x
                || at.x + at.w + gap <= p.x
                || p.y + p.h + gap <= at.y
                || at.y + at.h + gap <= p.y
        })
    }

    /// Whether `stop` holds for some packing that extends `places`.
    fn any(
        &self,
        size: (i64, i64),
        places: &mut Vec<Place>,
        stop: &mut dyn FnMut(&[Place]) -> bool,
    ) -> bool {
        let i = places.len();
        let Some(job) = self.jobs.get(i) else { return stop(places) };
        let ways = if job.rotatable && job.w != job.h { 2 } else { 1 };
        for (w, h) in [(job.w, job.h), (job.h, job.w)].into_iter().take(ways) {
            let top = if self.cumulative { 0 } else { size.1 - h };
            for (x, y) in (0..=size.0 - w).flat_map(|x| (0..=top).map(move |y| (x, y))) {
                let at = Place { x, y, w, h };
                if self.allows(i, at, places) && self.has_room(i, at, places, size.1) {
                    places.push(at);
                    if self.any(size, places, stop) {
                        return true;
                    }
                    places.pop();
                }
            }
        }
        false
    }

    pub fn fits(&self, size: (i64, i64)) -> bool {
        self.any(size, &mut Vec::new(), &mut |_| true)
    }

    fn can_slide(&self, i: usize, places: &[Place], height: i64) -> bool {
        let at = places[i];
        let left = (0..at.x).rev().map(|x| Place { x, ..at }).collect();
        let down = (0..at.y).rev().map(|y| Place { y, ..at }).collect();
        [left, down].into_iter().any(|way: Vec<_>| {
            let mut clear = way.into_iter().take_while(|&to| self.has_room(i, to, places, height));
            clear.any(|to| self.allows(i, to, places))
        })
    }

    fn layout(&self, places: &[Place]) -> Layout {
        let is_twin = |i: usize, j: usize| {
            self.jobs[i] == self.jobs[j]
                && self.jobs.iter().all(|job| job.after.contains(&i) == job.after.contains(&j))
        };
        let kind = |i| (0..i).find(|&j| is_twin(i, j)).unwrap_or(i);
        let mut layout: Vec<_> = places.iter().enumerate().map(|(i, &at)| (kind(i), at)).collect();
        layout.sort();
        layout
    }

    /// The packings of a box in which nothing can slide left or down, in sorted order.
    pub fn distinct_packings(&self, size: (i64, i64)) -> Vec<Layout> {
        let mut layouts = BTreeSet::new();
        self.any(size, &mut Vec::new(), &mut |places| {
            if !(0..places.len()).any(|i| self.can_slide(i, places, size.1)) {
                layouts.insert(self.layout(places));
            }
            false
        });
        layouts.into_iter().collect()
    }

    /// The box and the layout of a solution, in the case's own unit.
    pub fn read(&self, solution: &Solution) -> ((i64, i64), Layout) {
        let length = |units: i64| {
            let (over, under) = (units * self.unit.1, solution.denominator() * self.unit.0);
            assert_eq!(over % under, 0, "{solution:?} is off the grid of {self:?}");
            over / under
        };
        let places = solution.placements().iter().map(|at| Place {
            x: length(at.x),
            y: length(at.y.unwrap_or(0)),
            w: length(at.width),
            h: length(at.height),
        });
        (
            (length(solution.width()), length(solution.height())),
            self.layout(&Vec::from_iter(places)),
        )
    }
}
