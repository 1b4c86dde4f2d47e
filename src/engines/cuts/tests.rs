use super::subproblem::{Placer, Stages, Subproblem};
use super::top_down::TopDown;
use crate::base::budget::{Budget, Limits, StopReason};
use crate::instance::{Instance, Item, Region, Saw, Size};
use crate::rules::Rules;
use crate::search::{Search, Step};
use crate::tests::random::turn;
use fastrand::Rng;
use std::sync::Arc;

/// A search for places for squares of these `sides`, in a square box with flaws along its diagonal.
fn among_flaws(sides: &[i64], flaws: i64, side: i64, stages: Option<u32>) -> TopDown {
    let square = |side: i64| Item::free(Size::new(side, side), false);
    let flaws = (0..flaws).map(|at| Item { min_x: at, max_x: at, y: Some(at), ..square(1) });
    let items = sides.iter().copied().map(square).chain(flaws).collect();
    let saw = Saw { stages, first: None, is_exact: false };
    let instance = Arc::new(Instance::plain(items).with_saw(Some(saw)));
    let rules = Rules::new(&instance, Arc::default());
    TopDown::new(instance, Size::new(side, side), &rules, Limits::default().memory.empty_lease())
}

#[test]
fn a_cancel_is_seen_among_many_flaws() {
    for (sides, stages) in [(&[1100][..], None), (&[1100, 9], None), (&[500, 400], Some(2))] {
        let mut search = among_flaws(sides, 2000, 2000, stages);
        for _ in 0..20 {
            let limits = Limits::default();
            limits.stop(StopReason::Cancelled);
            let mut budget = Budget::new(&limits, u64::MAX);
            search.run(&mut budget);
            assert!(budget.spent() < 500_000, "{sides:?}: {}", budget.spent());
        }
    }
}

#[test]
fn stops_change_no_verdict() {
    let mut found = 0;
    for seed in 0..300 {
        let rng = &mut Rng::with_seed(seed);
        let sides = Vec::from_iter((0..rng.usize(1..=4)).map(|_| rng.i64(1..=5)));
        let (flaws, stages) = (rng.i64(1..=8), rng.bool().then(|| rng.u32(2..=3)));
        let step = among_flaws(&sides, flaws, 8, stages).run(&mut turn(u64::MAX));
        let mut search = among_flaws(&sides, flaws, 8, stages);
        let mut turns = std::iter::repeat_with(|| {
            let limits = Limits::default().with_faults(Some(rng.u64(..40)), false);
            search.run(&mut Budget::new(&limits, u64::MAX))
        });
        let last = turns.find(|step| !matches!(step, Step::Paused)).unwrap();
        assert_eq!(format!("{last:?}"), format!("{step:?}"), "seed {seed}");
        found += u32::from(matches!(step, Step::Found(_)));
    }
    assert!((50..250).contains(&found), "{found}");
}

#[test]
fn each_band_comes_once_and_the_broad_ones_first() {
    for seed in 0..500 {
        let rng = &mut Rng::with_seed(seed);
        let (breadths, is_exact) = ([(); 3].map(|()| rng.i64(1..=9)), rng.bool());
        let (rests, end) = ([0, rng.i64(1..12), rng.i64(1..12), rng.i64(1..12)], rng.i64(1..=16));
        let kinds = breadths.map(|breadth| Item::free(Size::new(1, breadth), false)).to_vec();
        let flaws = rests.map(|rest| Region::with_sides([0, rest - 1], [1, 1]));
        let (set, piece) = (vec![(0, 1), (1, 1), (2, 1)], Region::with_sides([0, 0], [9, end]));
        let problem = Subproblem { set, piece, stages: Stages::Any };
        let mut bands = Placer { kinds, is_exact }.bands(&problem, 0, &flaws[1..]);

        let is_band = |&(low, high): &(i64, i64)| {
            let mut bases = rests.iter().filter(|&&base| base == low || (base > low && !is_exact));
            rests.contains(&low) && bases.any(|base| breadths.contains(&(high - base)))
        };
        let pairs = (0..end).flat_map(|low| (low..=end).map(move |high| (low, high)));
        let mut expected = Vec::from_iter(pairs.filter(is_band));
        expected.sort_by_key(|&(low, high)| (low, breadths.iter().any(|&it| it > high - low)));
        let found = Vec::from_iter(std::iter::from_fn(|| bands.next(&mut 0)));
        assert_eq!(found, expected, "seed {seed}");
    }
}
