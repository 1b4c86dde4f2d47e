//! Bottom-up building, against the tree of subsets. That asks the search for one box, which shares
//! no reasoning with it and is itself tested against brute force.

use super::{BottomUp, Catalogue, CellGrid, Goods, Levels, Table};
use crate::goals::parts::master::price;
use crate::instance::{Cost, Instance, Item, Layout, Parts, Saw, Size};
use crate::rules::Rules;
use crate::tests::random::{self, cases, turn};
use crate::{Direction, Number, Rect, Status, solve};
use fastrand::Rng;
use std::collections::HashSet;
use std::iter::repeat_n;

/// Up to ten parts in a box that holds about half of them. Most boxes are too large for an exact table.
fn random_case(rng: &mut Rng) -> Parts {
    let unit = rng.choice([1, 1, 9, 1 << 30]).unwrap();
    let mut length = |least: i64, most: i64| rng.i64(least * unit..=most * unit);
    let (size, shared) = (Size::new(length(8, 14), length(8, 14)), length(2, 5));
    let sizes = [0, 1, 2, 3, 4].map(|it| Size::new(length(1, 8), [shared, length(1, 7)][it % 2]));
    let (mut items, mut values, bits) = (Vec::new(), Vec::new(), rng.choice([0, 4, 40]).unwrap());
    for size in sizes {
        let value = if bits == 0 {
            (size.area() >> (2 * unit.ilog2())) + 1
        } else {
            rng.i128(1..1 << bits)
        };
        let count = rng.usize(1..=3).min(10 - items.len());
        items.extend(repeat_n(Item::free(size, rng.u8(..3) == 0), count));
        values.extend(repeat_n(value, count));
    }
    let stages = rng
        .choice([None, None, Some(1), Some(2), Some(2), Some(3), Some(3), Some(4), Some(5)])
        .unwrap();
    let first = rng.choice([None, Some(Direction::Horizontal), Some(Direction::Vertical)]).unwrap();
    let saw = Saw { stages, first: stages.and(first), is_exact: stages > Some(1) && rng.bool() };
    let instance = Instance::plain(items).with_saw(Some(saw));
    Parts::for_subset(instance.into(), size, &values, &mut turn(u64::MAX)).unwrap()
}

fn best_value(parts: &Parts, off: &str) -> Cost {
    let rects = parts.kinds.iter().flat_map(|kind| {
        let rect = Rect::new(kind.item.size.w, kind.item.size.h).with_rotation(kind.item.rotatable);
        repeat_n(rect.with_value(Number::from(kind.value as i64)), kind.count)
    });
    let (size, saw) = (parts.stock[0].size, parts.instance.saw.unwrap());
    let mut problem = random::in_box(random::problem_of(rects), size.w, size.h);
    problem.set_select(true);
    problem.set_guillotine(true);
    problem.set_stages(saw.stages.map(|stages| Number::from(i64::from(stages)))).unwrap();
    problem.set_first_cut(saw.first);
    problem.set_exact(saw.is_exact);
    let outcome =
        solve(&problem, &random::without(&["parts-bottom-up", "heuristic", off])).unwrap();
    assert_eq!(outcome.status(), Status::Optimal);
    outcome.objective().unwrap().numerator()
}

fn is_valid(parts: &Parts, layout: &Layout) -> bool {
    let placed = layout
        .placed
        .iter()
        .map(|it| (it.spot, parts.kinds[it.kind].item.placed_size(it.spot.turned)));
    placed
        .clone()
        .all(|(at, size)| Size::new(at.x + size.w, at.y + size.h).fits_in(parts.stock[0].size))
        && layout.counts().into_iter().all(|(kind, count)| count <= parts.kinds[kind].count)
        && parts.instance.saw.unwrap().allows(placed)
}

#[test]
fn it_finds_the_best_subset_and_no_bound_is_below_that() {
    for seed in 0..cases(300) {
        let (rng, budget) = (&mut Rng::with_seed(seed), &mut turn(u64::MAX));
        let parts = &random_case(rng);
        let best = best_value(parts, rng.choice(["cuts-lengths", "cuts-order", "sweep"]).unwrap());
        let values = Vec::from_iter(parts.kinds.iter().map(|kind| kind.value));
        let goods = Goods { parts, sheet: 0, values: &values, counts: &parts.counts() };
        assert!(
            goods.by_table(rng.bool(), budget).unwrap().iter().all(|it| is_valid(parts, it)),
            "seed {seed}"
        );

        // The nearer the start is to the optimum, the more is pruned.
        let mut reached = if rng.bool() { best - 1 } else { 0 };
        let mut search =
            BottomUp::new(goods, &Rules::new(&parts.instance, Default::default())).unwrap();
        if rng.u8(..4) == 0 {
            search.bound_by_table(budget).unwrap();
        }
        while !search.is_done() {
            if let Some(layout) = search.step(parts, reached, budget).unwrap() {
                assert!(is_valid(parts, &layout), "seed {seed}");
                reached = reached.max(price(&layout, &values));
            }
            assert!(search.bound() >= best, "seed {seed}");
        }
        assert_eq!((reached, search.bound()), (best, best), "seed {seed}");
    }
}

/// The table knows nothing of counts, so it would fill the sheet with millions of the tiny part.
#[test]
fn a_pattern_of_the_table_is_cut_short() {
    let kinds = [(1, 1), (900, 700)].map(|(w, h)| (Item::free(Size::new(w, h), false), 1, 1));
    let catalogue = Catalogue::new([2_000, 2_000], kinds.into_iter()).unwrap();
    let grid = CellGrid::new(catalogue.sheet, 1 << 24);
    let gains = grid.gains(&catalogue, catalogue.wares.iter().map(|ware| ware.points));
    let levels = Levels { count: Some(2), outer_axis: 0, is_exact: false };
    let budget = &mut turn(u64::MAX);
    let table = Table::new(&catalogue, &gains, (levels, grid), false, budget).ok().unwrap();
    let (start, (_, pattern)) = (budget.spent(), table.best(budget).ok().unwrap());
    assert!((2_001..40_000).contains(&pattern.len()), "{}", pattern.len());
    assert!(budget.spent() - start >= pattern.len() as u64);
    assert_eq!(HashSet::<_>::from_iter(pattern.iter().map(|part| part.1)).len(), pattern.len());
}
