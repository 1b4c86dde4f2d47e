//! The ways to share a set of parts between the two sides of a cut.

use super::pair::{Pair, area, fits, shapes};
use crate::instance::Item;

/// Kinds, the largest first, each with a count above 0.
pub(super) type Counts = Vec<(u32, u32)>;

/// What some parts ask of a piece whose breadth across the axis is given.
#[derive(Clone, Copy, Default)]
struct Need {
    area: i128,
    /// The least length of the longest part, and the least lengths of those that take over half the
    /// breadth, summed. No two of those lie abreast.
    longest: i64,
    in_line: i64,
    /// The least breadths, summed.
    abreast: i64,
}

impl Need {
    fn of(item: &Item, room: Pair, axis: usize) -> Option<Self> {
        let sizes = shapes(item).map(|shape| shape.1).filter(|&size| fits(size, room));
        let (longest, abreast) =
            (sizes.clone().map(|size| size[axis]).min()?, sizes.map(|size| size[1 - axis]).min()?);
        let in_line = if abreast > room[1 - axis] / 2 { longest } else { 0 };
        Some(Self { area: item.size.area(), longest, in_line, abreast })
    }

    fn add(&mut self, one: &Self, count: u32) {
        if count > 0 {
            self.area += one.area * i128::from(count);
            self.longest = self.longest.max(one.longest);
            self.in_line += one.in_line * i64::from(count);
            self.abreast += one.abreast * i64::from(count);
        }
    }

    /// The least area of a piece of this breadth that holds the parts.
    fn least_area(&self, breadth: i64) -> i128 {
        self.area.max(area([self.longest.max(self.in_line), breadth]))
    }
}

/// What the first side of a cut may hold.
#[derive(Clone, Copy)]
pub(super) struct FirstSide {
    /// It has a copy of the largest kind.
    pub has_largest: bool,
    /// It may have all the parts.
    pub may_be_whole: bool,
    /// Its parts must all lie abreast.
    pub is_row: bool,
    pub is_single: bool,
    /// Both sides must pass the test of their least lengths.
    pub tests_lengths: bool,
}

/// Counts through the subsets for the first side, like an odometer.
pub(super) struct Splits {
    pub axis: usize,
    room: Pair,
    first: FirstSide,
    /// For each kind of the set: what one copy needs, and how many the first side has.
    needs: Vec<Need>,
    taken: Vec<u32>,
    /// The digit to advance before the next subset.
    digit: Option<usize>,
}

pub(super) enum Split {
    /// Each side with a bound on its length.
    Found([(Counts, i64); 2]),
    Skipped,
    End,
}

impl Splits {
    /// `None` if a part is too large for the piece.
    pub fn new(
        set: &Counts,
        kinds: &[Item],
        room: Pair,
        axis: usize,
        first: FirstSide,
    ) -> Option<Self> {
        let needs = set.iter().map(|&(kind, _)| Need::of(&kinds[kind as usize], room, axis));
        let mut taken = vec![0; set.len()];
        taken[0] = first.has_largest.into();
        Some(Self { axis, room, first, needs: needs.collect::<Option<_>>()?, taken, digit: None })
    }

    /// Looks at one more subset, in time that is linear in the kinds.
    pub fn next(&mut self, set: &Counts) -> Split {
        if let Some(digit) = self.digit {
            let Some(digit) = (0..=digit).rfind(|&digit| self.taken[digit] < set[digit].1) else {
                return Split::End;
            };
            self.taken[digit] += 1;
            self.taken[digit + 1..].fill(0);
        }
        let (first, breadth) = (self.first, self.room[1 - self.axis]);
        let (mut sides, mut sizes) = ([Need::default(); 2], [0; 2]);
        for (digit, (need, &taken)) in self.needs.iter().zip(&self.taken).enumerate() {
            // Each test only gets harder with more parts, so a failure settles all the later digits.
            self.digit = Some(digit);
            for (side, count) in [taken, set[digit].1 - taken].into_iter().enumerate() {
                sides[side].add(need, count);
                sizes[side] += count;
            }
            if (first.is_row && sides[0].abreast > breadth) || (first.is_single && sizes[0] > 1) {
                self.taken[digit] = set[digit].1;
                return Split::Skipped;
            }
            let least = sides[0].least_area(breadth) + sides[1].least_area(breadth);
            if first.tests_lengths && least > area(self.room) {
                return Split::Skipped;
            }
        }
        let lengths = sides.map(|side| match first.tests_lengths {
            true => {
                ((side.least_area(breadth) + i128::from(breadth - 1)) / i128::from(breadth)) as i64
            }
            false => side.longest,
        });
        let is_too_long = lengths[0] > self.room[self.axis] - lengths[1];
        if is_too_long || sizes[0] == 0 || (sizes[1] == 0 && !first.may_be_whole) {
            return Split::Skipped;
        }
        Split::Found([0, 1].map(|side| {
            let counts = set.iter().zip(&self.taken);
            let counts = counts.map(|(&(kind, all), &taken)| (kind, [taken, all - taken][side]));
            (counts.filter(|entry| entry.1 > 0).collect(), lengths[side])
        }))
    }
}
