//! The bounds of a measure, against every choice of sheets and of parts.

use super::knapsack::Knapsack;
use super::measure::Measure;
use crate::instance::{Cost, Instance, Parts, Size, Stock};
use crate::rules::Rules;
use crate::tests::random::{self, cases, turn};
use fastrand::Rng;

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
