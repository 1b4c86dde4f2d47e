//! Schedules cut from a box, with constraints that the cuts just meet. Nothing is to spare, so a
//! bound that is one too high refutes them.

use super::case::{Case, Job, Side};
use super::searches::Trial;
use crate::tests::random::{self, cases};
use crate::{Status, solve};
use fastrand::Rng;

fn planted(rng: &mut Rng, count: usize) -> (Case, (i64, i64)) {
    let (w, h) = (rng.i64(6..=24), rng.i64(4..=16));
    let mut tiles = random::tiles(rng, w, h, count);
    tiles.sort_unstable();
    // With a gap, every length is doubled so that each job keeps some.
    let (gap, cumulative) = (i64::from(rng.u8(..4) == 0), rng.u8(..3) == 0);
    let tiles: Vec<_> = tiles.iter().map(|tile| tile.map(|length| length << gap)).collect();
    let odds = [(); 6].map(|()| rng.choice([0, 0, 2, 5, 8]).unwrap());
    let job = |&[x, y, w, h]: &[i64; 4]| {
        let item = random::item_of(rng, [x, y, w - gap, h - gap]);
        let slack = rng.i64(0..=2) * rng.i64(0..=1);
        let mut maybe = |feature: usize, value| (rng.u8(..10) < odds[feature]).then_some(value);
        let has_ended = |&i: &usize| tiles[i][0] + tiles[i][2] <= x;
        Job {
            w: item.size.w,
            h: item.size.h,
            rotatable: item.rotatable,
            x: maybe(0, x),
            y: maybe(1, y).filter(|_| !cumulative),
            release: maybe(2, (x - slack).max(0)),
            deadline: maybe(3, x + w - gap + slack),
            align: maybe(4, 2 + slack).filter(|align| y % align == 0 && !cumulative),
            after: (0..tiles.len()).filter(has_ended).filter(|_| maybe(5, 0).is_some()).collect(),
        }
    };
    let jobs = tiles.iter().map(job).collect();
    (Case { jobs, gap, cumulative, unit: (1, 1) }, ((w << gap) - gap, (h << gap) - gap))
}

#[test]
fn no_search_refutes_a_planted_schedule() {
    let mut undecided = 0;
    for seed in 0..cases(2000) {
        let (case, size) = planted(&mut Rng::with_seed(seed), 2 + seed as usize % 7);
        let trial = Trial::new(&case, size);
        assert!(trial.passes_quick_checks(), "{case:?} in {size:?}");
        for (k, search) in trial.searches(Default::default()).into_iter().enumerate() {
            let verdict = trial.decide(search, 1000);
            assert_ne!(verdict, Some(false), "{k}: {case:?} in {size:?}");
            undecided += u64::from(verdict.is_none());
        }
    }
    assert!(undecided < cases(500), "{undecided}");
}

#[test]
fn no_question_skips_the_planted_box() {
    for seed in 0..cases(1500) {
        let (case, (w, h)) = planted(&mut Rng::with_seed(seed), 1 + seed as usize % 5);
        let (width, height, most) = match seed % 3 {
            0 => (Side::Free, Side::Given(h), w),
            1 => (Side::Given(w), Side::Free, h),
            _ => (Side::AtMost(w + seed as i64 % 2), Side::AtMost(h), w * h),
        };
        let options = random::without(&["heuristic"]).with_threads(1);
        let outcome = solve(&case.problem(width, height), &options).unwrap();
        assert_eq!(outcome.status(), Status::Optimal, "seed {seed}");
        assert!(outcome.objective() <= Some(most.into()), "seed {seed}");
    }
}
