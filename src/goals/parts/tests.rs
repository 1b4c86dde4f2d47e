//! The bounds of a measure, against every choice of sheets and of parts, and large orders.

use super::knapsack::Knapsack;
use super::measure::Measure;
use super::scales::Scales;
use super::{PartsGoal, Saved};
use crate::base::kernel;
use crate::instance::{Cost, Instance, Item, Parts, Size, Stock};
use crate::rules::Rules;
use crate::tests::random::{self, cases, turn};
use crate::{Number, Options, Problem, Rect, Sheet, Status, solve};
use fastrand::Rng;
use std::sync::Arc;

/// Every way to take up to so many of each thing.
fn choices(counts: &[usize]) -> Vec<Vec<usize>> {
    counts.iter().fold(vec![Vec::new()], |all, &most| {
        all.iter().flat_map(|head| (0..=most).map(|count| [head, &[count][..]].concat())).collect()
    })
}

fn total(counts: &[usize], each: impl Fn(usize) -> Cost) -> Cost {
    counts.iter().enumerate().map(|(index, &count)| count as Cost * each(index)).sum()
}

#[test]
fn the_bounds_of_a_measure_are_true_and_tight() {
    let budget = &mut turn(u64::MAX);
    for seed in 0..cases(300) {
        let rng = &mut Rng::with_seed(seed);
        let instance = Instance::plain(random::items(&random::pieces(rng, 7)));
        let rules = Rules::new(&instance, Default::default());
        let sheet = |_| Stock {
            area: 0,
            size: Size::new(rng.i64(1..9), 7),
            count: rng.usize(..4),
            cost: rng.i128(0..9),
        };
        let parts = Parts::on_sheets(instance.into(), (0..3).map(sheet).collect(), budget).unwrap();
        let (area, counts) = (Measure::area(&parts, budget).unwrap(), parts.counts());

        let (stock, allowance) = (parts.stock_counts(), rng.i128(0..30));
        let bought = choices(&stock)
            .into_iter()
            .filter(|it| total(it, |i| parts.stock[i].cost) <= allowance);
        let held = bought.map(|it| total(&it, |i| area.rooms[i].into())).max();
        assert_eq!(Some(area.most_held(&stock, allowance)), held, "seed {seed}");

        let bits = rng.choice([3, 100]).unwrap();
        let values = Vec::from_iter(counts.iter().map(|_| rng.i128(0..1 << bits)));
        let fits = |it: &Vec<usize>| total(it, |i| area.weights[i].into()) <= area.rooms[0].into();
        let best =
            choices(&counts).into_iter().filter(fits).map(|it| total(&it, |i| values[i])).max();
        assert!(area.most_value(0, &values, &counts, budget).ok() >= best, "seed {seed}");
        let knapsack = Knapsack::new(&[area.into()], values, &counts, &rules, budget).unwrap();
        assert_eq!(Some(knapsack.most[0]), best, "seed {seed}");
    }
}

/// The best bound of the scales on the number of sheets.
fn bound_by_scales(items: Vec<Item>, size: Size) -> Cost {
    let (instance, budget) = (Arc::new(Instance::plain(items)), &mut turn(u64::MAX));
    let stock = vec![Stock { area: 0, size, count: instance.len(), cost: 1 }];
    let context = random::context(&instance, kernel::chosen().unwrap(), &[]);
    let parts = Arc::new(Parts::on_sheets(instance, stock, budget).unwrap());
    let goal =
        PartsGoal::new(context.into(), Arc::default(), parts.clone(), &Saved::default(), budget);
    let (mut scales, mut bound) = (Scales::new(goal.unwrap().shared), 0);
    while !scales.is_done() {
        if let Some(measure) = scales.step(budget).unwrap() {
            bound = measure.least_cost(&parts, bound, budget).unwrap();
        }
    }
    bound
}

#[test]
fn the_scales_never_ask_for_more_sheets_than_the_parts_were_cut_from() {
    let mut tight = 0;
    for seed in 0..cases(60) {
        let rng = &mut Rng::with_seed(seed);
        let [w, h] = [(); 2].map(|()| rng.choice([6, 12, 25, 60, 60, 1 << 40]).unwrap());
        let sheets = rng.i128(1..=3);
        let tiles: Vec<_> = (0..sheets).flat_map(|_| random::tiles(rng, w, h, 5)).collect();
        let items = tiles.into_iter().map(|tile| random::item_of(rng, tile)).collect();
        let bound = bound_by_scales(items, Size::new(w, h));
        assert!(bound <= sheets, "seed {seed}");
        tight += u64::from(bound == sheets);
    }
    assert!(tight > cases(50), "{tight}");
}

#[test]
fn the_scales_see_what_no_side_can_hold() {
    // A side holds two 41s, or a 41 and two 28s, or three 28s: they weigh 1/2 and 1/4 at least.
    let items = random::items(&[[(41, 41, false); 12], [(28, 41, false); 12]].concat());
    assert_eq!(bound_by_scales(items, Size::new(100, 100)), 5);
}

fn order(factor: i64, stages: Option<i64>) -> Problem {
    let kinds = [(61, 43, 170), (37, 52, 230), (83, 29, 110), (47, 41, 190), (29, 71, 130)];
    let rect =
        |(w, h, count): (i64, i64, i64)| Rect::new(w, h).with_copies(Number::from(count * factor));
    let mut problem = random::problem_of(kinds.map(rect));
    problem.add_sheet(Sheet::new(160, 125)).unwrap();
    problem.set_patterns(true);
    problem.set_stages(stages.map(Number::from)).unwrap();
    problem
}

#[test]
fn a_large_order_is_proved_in_few_patterns_and_few_nodes() {
    for (factor, stages) in [(1, Some(2)), (1, Some(3)), (1_000, Some(3)), (1_000, None)] {
        let outcome =
            solve(&order(factor, stages), &Options::new().with_node_limit(200_000)).unwrap();
        assert_eq!(outcome.status(), Status::Optimal, "{factor} {stages:?}");
        assert!(outcome.solutions()[0].sheets().len() <= 10, "{factor} {stages:?}");
    }
}

#[test]
fn the_largest_order_comes_within_a_millionth_of_its_bound() {
    let outcome =
        solve(&order(1_000_000_000, Some(3)), &Options::new().with_node_limit(300)).unwrap();
    let [sheets, bound] =
        [outcome.objective(), outcome.lower_bound()].map(|it| it.unwrap().numerator());
    assert!((sheets - sheets / 1_000_000..=sheets).contains(&bound), "{sheets} {bound}");
}
