//! However a tree is cut into parts, each leaf is found exactly once.

use super::{DepthFirst, Tree};
use crate::budget::{Budget, Limits};
use crate::fit::{Part, Search, Step};
use crate::instance::{Packing, Size};
use fastrand::Rng;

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

    fn packing(&self) -> Packing {
        Packing { spots: Vec::new(), size: Size::new(self.0[self.0.len() - 1] as i64, 0) }
    }
}

/// The leaves, found with a random split, division or restart after one turn in `rarity`.
fn leaves(seed: u64, rarity: u32) -> Vec<Size> {
    let build = |part: &Part| -> Box<dyn Search> {
        let mut search = DepthFirst::new(Random(vec![seed]), 8);
        search.restrict(part);
        Box::new(search)
    };
    let (limits, mut rng) = (Limits::default(), Rng::with_seed(seed));
    let (mut open, mut found) = (vec![build(&Part::whole())], Vec::new());
    while !open.is_empty() {
        let mut search = open.swap_remove(rng.usize(..open.len()));
        let budget = &mut Budget::new(&limits, rng.u64(1..10));
        let unlimited = &mut Budget::new(&limits, u64::MAX);
        match search.run(budget) {
            Step::Exhausted => continue,
            Step::Found(packing) => found.push(packing.size),
            Step::Paused => {}
        }
        match rng.u32(..3 * rarity) {
            0 => open.extend(search.split().into_iter().chain([search])),
            1 => open.push(build(&search.part().unwrap())),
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
