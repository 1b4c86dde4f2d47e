//! Each of the paper's rules alone, against its definition.

use super::dominance::Dominance;
use super::waste::Waste;
use super::widen::widen;
use crate::base::segments::Span;
use crate::base::subset_sums::SubsetSums;
use crate::instance::Size;
use crate::tests::oracle::items_fit;
use crate::tests::random::{self, cases};
use fastrand::Rng;

#[test]
fn a_dominated_gap_holds_all_that_can_enter_it() {
    let mut dominated = 0;
    for seed in 0..cases(3000) {
        let mut rng = Rng::with_seed(seed);
        let mut items = random::items(&random::pieces(&mut rng, 6));
        items.sort_by_key(|item| -item.size.area());
        let (index, height) = (rng.usize(..items.len().min(3)), rng.i64(1..=7));
        for margin in 1..=Dominance::new(&items).widest_margin(index, height) {
            let mut inside = (0..items.len()).filter(|&i| items[i].widths()[0] <= margin);
            assert!(items_fit(inside.clone().map(|i| &items[i]), Size::new(margin, height)));
            assert!(inside.all(|i| i > index), "seed {seed}");
            dominated += 1;
        }
    }
    assert!(dominated > 1000, "{dominated}");
}

#[test]
fn no_subset_sum_is_missed_with_any_table_or_patience() {
    for seed in 0..cases(1000) {
        let mut rng = Rng::with_seed(seed);
        let side = |_| {
            let short = rng.i64(1..=25);
            [short, short + rng.i64(0..=1) * rng.i64(1..=9)]
        };
        let sides: Vec<_> = (0..1 + seed % 6).map(side).collect();
        let mut all = vec![(0, 0)];
        for (index, pair) in sides.iter().enumerate() {
            let with = |(sum, set): (i64, u64)| pair.map(|side| (sum + side, set | 1 << index));
            all.extend(all.clone().into_iter().flat_map(with));
        }
        let limit = rng.i64(1..=90);
        let sums = SubsetSums::new(&sides, limit, rng.choice([0, 12, 60, 1 << 20]).unwrap());
        for value in 0..=limit + 1 {
            let least =
                all.iter().map(|sum| sum.0).filter(|sum| (value..=limit).contains(sum)).min();
            assert_eq!(sums.at_least(value, &mut { u32::MAX }), least, "seed {seed}");
            let hasty = sums.at_least(value, &mut rng.u32(..4));
            assert!(hasty == least || hasty == Some(value), "seed {seed}");
            if let Some(only) = sums.only_set(value) {
                assert!(all.iter().all(|&(sum, set)| sum != value || set == only), "seed {seed}");
            }
        }
    }
}

#[test]
fn waste_follows_equation_1() {
    let mut verdicts = [0; 2];
    for seed in 0..cases(4000) {
        let mut rng = Rng::with_seed(seed);
        let size = Size::new(4, rng.choice([4, 9, 255, 256, 257, 600]).unwrap());
        let height = |rng: &mut Rng| rng.i64(1..=size.h).max(rng.i64(0..=1) * (size.h - 3));
        let heights: Vec<_> = (0..3).map(|_| height(&mut rng)).collect();
        let free: Vec<_> = (0..size.w).map(|_| height(&mut rng)).collect();
        let mut waste = Waste::new(heights.clone(), size);
        heights.iter().for_each(|&h| waste.add(h, (-h).into()));
        waste.push();
        free.iter().for_each(|&free| waste.fill(1, size.h, size.h - free));
        let area = |sides: &[i64], least| sides.iter().filter(|&&h| h >= least).sum::<i64>();
        let holds = heights.iter().all(|&h| area(&free, h) >= area(&heights, h));
        assert_eq!(waste.holds(), holds, "seed {seed}");
        verdicts[usize::from(holds)] += 1;
        waste.pop();
        assert!(waste.holds());
    }
    assert!(verdicts.iter().all(|&count| count > 500), "{verdicts:?}");
}

#[test]
fn widening_changes_no_pair_that_must_avoid_each_other() {
    let mut rng = Rng::with_seed(1);
    for _ in 0..1000 {
        let mut spans = [(); 5].map(|()| {
            let left = rng.i64(0..9);
            Span { left, right: left + rng.i64(1..=4), height: 1 }
        });
        let meetings =
            |spans: [Span; 5]| spans.map(|a| spans.map(|b| a.left < b.right && b.left < a.right));
        let before = meetings(spans);
        widen(&mut spans, 13);
        assert_eq!(meetings(spans), before);
    }
}
