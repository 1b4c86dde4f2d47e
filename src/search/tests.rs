//! However a tree is cut into parts, each leaf is found exactly once. The search for y misses none.

use super::{Coverage, DepthFirst, Part, Search, Step, Tree, ValleySearch, YTree};
use crate::base::segments::Span;
use crate::instance::{Instance, Item, Size, Spot};
use crate::tests::random::{cases, turn};
use fastrand::Rng;
use std::collections::BTreeSet;
use std::sync::Arc;

/// A random tree, in which a node is the seed of its own shape.
#[derive(Clone)]
struct Random(Vec<u64>);

impl Tree for Random {
    fn descend(&mut self, from: u64, work: &mut u64) -> Option<u64> {
        *work += 1;
        let seed_of = |child: u64| Rng::with_seed(self.0[self.0.len() - 1] ^ child).u64(..);
        let child = (from..5).find(|&child| self.0.len() < 7 && seed_of(child) % 3 > 0)?;
        self.0.push(seed_of(child));
        Some(child)
    }

    fn ascend(&mut self, _child: u64) {
        self.0.pop();
    }

    fn is_complete(&self) -> bool {
        self.0.len() > 1 && self.0[self.0.len() - 1].is_multiple_of(7)
    }

    fn write_spots(&self, spots: &mut [Spot]) {
        spots[0].x = (self.0[self.0.len() - 1] >> 2) as i64;
    }
}

/// The leaves, found with a random split, division or restart after one turn in `rarity`.
fn leaves(seed: u64, rarity: u32) -> Vec<Size> {
    let instance = Arc::new(Instance::plain(vec![Item::free(Size::new(1, 1), false)]));
    let build = |part: &Part| -> Box<dyn Search> {
        let mut search = DepthFirst::new(Random(vec![seed]), Coverage::Whole, instance.clone(), 8);
        search.restrict(part);
        Box::new(search)
    };
    let mut rng = Rng::with_seed(seed);
    let (mut open, mut found) = (vec![build(&Part::whole())], Vec::new());
    while !open.is_empty() {
        let mut search = open.swap_remove(rng.usize(..open.len()));
        let unlimited = &mut turn(u64::MAX);
        match search.run(&mut turn(rng.u64(1..10))) {
            Step::Exhausted => continue,
            Step::Found(packing) => found.push(packing.size),
            Step::Paused => {}
            Step::GaveUp => unreachable!(),
        }
        match rng.u32(..3 * rarity) {
            0 => open.extend(search.split().into_iter().chain([search])),
            1 => open.push(build(&search.part())),
            2 => {
                open.extend(search.divide(3, unlimited).unwrap().iter().map(|part| build(&part.0)))
            }
            _ => open.push(search),
        }
    }
    found.sort();
    found
}

#[test]
fn parts_hold_each_leaf_once() {
    let mut total = 0;
    for seed in 0..200 {
        let expected = leaves(seed, 1 << 30);
        total += expected.len();
        assert_eq!(leaves(seed, 4 + seed as u32 % 20), expected, "seed {seed}");
    }
    assert!(total > 10_000, "{total}");
}

/// A tree in which few nodes of the second level have children, and nearly all the work lies below those.
#[derive(Clone)]
struct Hourglass(Vec<u64>);

impl Tree for Hourglass {
    fn descend(&mut self, from: u64, work: &mut u64) -> Option<u64> {
        *work += 1;
        let own = self.0[self.0.len() - 1];
        let children = match self.0.len() {
            1 | 2 => 40,
            3 => u64::from(own.is_multiple_of(60)),
            4..=7 => 8,
            _ => 0,
        };
        (from < children).then(|| self.0.push(Rng::with_seed(own ^ from).u64(..))).map(|()| from)
    }

    fn ascend(&mut self, _child: u64) {
        self.0.pop();
    }

    fn is_complete(&self) -> bool {
        false
    }

    fn write_spots(&self, _spots: &mut [Spot]) {}
}

/// The trees take about 250,000 ticks, and three samples in four of this width would see 3,000.
#[test]
fn a_sample_that_dies_out_is_taken_again() {
    let instance = Arc::new(Instance::plain(Vec::new()));
    let is_short = |&seed: &u64| {
        let search = DepthFirst::new(Hourglass(vec![seed]), Coverage::Whole, instance.clone(), 8);
        search.estimate(16, &mut turn(u64::MAX)).unwrap() < 25_000.0
    };
    assert!((0..50).filter(is_short).count() <= 3);
}

/// Each span with its y, sorted so that equal spans are interchangeable.
type Stacking = Vec<[i64; 4]>;

/// Drops the spans that are `left` in every order.
fn drop_all(left: &[Span], placed: Stacking, capacity: i64, all: &mut BTreeSet<Stacking>) {
    for (index, span) in left.iter().enumerate() {
        let below = placed.iter().filter(|other| other[0] < span.right && span.left < other[1]);
        let y = below.map(|other| other[2] + other[3]).max().unwrap_or(0);
        if y + span.height <= capacity {
            let mut placed = [&placed[..], &[[span.left, span.right, span.height, y]]].concat();
            placed.sort();
            drop_all(&[&left[..index], &left[index + 1..]].concat(), placed, capacity, all);
        }
    }
    all.extend(left.is_empty().then_some(placed));
}

fn search_all(search: &mut ValleySearch, spans: &[Span], all: &mut BTreeSet<Stacking>) {
    if search.is_complete() {
        let mut spots = vec![Spot::default(); spans.len()];
        search.write_spots(&mut spots);
        let place = |(span, spot): (&Span, Spot)| [span.left, span.right, span.height, spot.y];
        let mut placed: Stacking = spans.iter().zip(spots).map(place).collect();
        placed.sort();
        all.insert(placed);
        return;
    }
    let mut from = 0;
    while let Some(child) = search.descend(from, &mut 0) {
        search_all(search, spans, all);
        search.ascend(child);
        from = child + 1;
    }
}

#[test]
fn the_search_for_y_reaches_every_stacking_that_is_pushed_down() {
    for seed in 0..cases(600) {
        let mut rng = Rng::with_seed(seed);
        let span = |left| Span { left, right: left + rng.i64(1..=3), height: rng.i64(1..=3) };
        let spans: Vec<_> = (0..5).map(|i| (seed as i64 >> i) % 4).map(span).collect();
        let load = |x| spans.iter().filter(move |s| s.left <= x && x < s.right).map(|s| s.height);
        let capacity = (0..7).map(|x| load(x).sum::<i64>()).max().unwrap() + rng.i64(0..=1);
        let (mut expected, mut found) = Default::default();
        drop_all(&spans, Vec::new(), capacity, &mut expected);
        let item = |span: &Span| Item::free(Size::new(span.right - span.left, span.height), false);
        let instance = Arc::new(Instance::plain(spans.iter().map(item).collect()));
        let mut search = ValleySearch::new(instance, Size::new(7, capacity));
        let spots = spans.iter().map(|span| Spot { x: span.left, ..Spot::default() });
        search.start(&Vec::from_iter(spots), &mut 0);
        search_all(&mut search, &spans, &mut found);
        assert!(found.is_superset(&expected), "seed {seed}");
    }
}
