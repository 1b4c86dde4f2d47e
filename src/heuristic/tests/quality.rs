//! The methods reach packings that are known to exist, within a fixed number of ticks.

use super::{improve, problem_of, random_rects, scale};
use crate::instance::Packing;
use crate::tests::random::in_box;
use crate::{Number, Problem, Rect};
use fastrand::Rng;

const TICKS: u64 = 1_000_000_000;

fn assert_reaches(problem: &Problem, is_good: impl Fn(&Packing) -> bool) {
    let best = improve(problem, TICKS, &is_good);
    assert!(best.as_ref().is_some_and(is_good), "reached {:?}", best.map(|best| best.size));
}

fn assert_fills(problem: &Problem, per_mille: i128) {
    let scaled = scale(problem);
    assert_reaches(problem, |best| {
        1000 * scaled.instance.area >= per_mille * scaled.objective.real_box(best.size).area()
    });
}

fn assert_first_is_dense(problem: &Problem) {
    let first = improve(problem, 0, |_| true).unwrap();
    assert!(1000 * scale(problem).instance.area >= 990 * first.size.area(), "{:?}", first.size);
}

#[test]
fn random_sets_are_filled_well() {
    let mut rng = Rng::with_seed(1);
    for (count, most, per_mille) in [(25, 1 << 40, 965), (200, 1000, 980), (10_000, 1000, 995)] {
        assert_fills(&problem_of(random_rects(&mut rng, count, most)), per_mille);
    }
}

#[test]
fn a_square_sheet_is_filled_well() {
    let mut problem = problem_of(random_rects(&mut Rng::with_seed(2), 100, 100));
    problem.set_max_aspect(Number::from(1)).unwrap();
    assert_fills(&problem, 980);
}

#[test]
fn a_cut_up_strip_is_put_together_again() {
    let mut rng = Rng::with_seed(3);
    for _ in 0..5 {
        let mut pieces = vec![(40, 30)];
        while pieces.len() < 20 {
            pieces.sort_by_key(|(w, h)| w * h);
            let (w, h) = pieces.pop().unwrap();
            let cut = rng.i64(1..w.max(h));
            pieces.extend(if w > h { [(cut, h), (w - cut, h)] } else { [(w, cut), (w, h - cut)] });
        }
        let mut problem = problem_of(pieces.into_iter().map(|(w, h)| Rect::new(w, h)));
        problem.set_width(Number::from(40)).unwrap();
        assert_reaches(&problem, |best| best.size.h == 30);
    }
}

#[test]
fn tight_boxes_are_packed_soon_at_any_scale() {
    let mut rng = Rng::with_seed(5);
    for (most, turns) in [(35, false), (35, true), (1 << 40, false), (1 << 40, true)] {
        let sizes: Vec<_> = (0..40).map(|_| (rng.i64(1..=most), rng.i64(1..=most))).collect();
        let area: i128 = sizes.iter().map(|&(w, h)| i128::from(w) * i128::from(h)).sum();
        let side = (area + area / if most > 35 { 35 } else { 120 }).isqrt() as i64 + 1;
        let rects = sizes.into_iter().map(|(w, h)| Rect::new(w, h).with_rotation(turns));
        let problem = in_box(problem_of(rects), side, side);
        assert!(improve(&problem, 90_000_000, |_| true).is_some(), "{most} {turns}");
    }
}

#[test]
fn pinwheels_are_found_at_any_scale() {
    for (a, b) in [(7, 3), (293, 131), ((7 << 37) + 1, (3 << 37) + 2)] {
        // Four blocks of 2 by 3 parts, which turn around a hole.
        let parts = problem_of(vec![Rect::new(a, b).with_rotation(true); 24]);
        let problem = in_box(parts, 2 * a + 3 * b, 2 * a + 3 * b);
        assert_reaches(&problem, |_| true);
    }
}

/// Jobs with narrow windows and precedences around a dense schedule of height 16.
fn planted_schedule(rng: &mut Rng, count: usize) -> Problem {
    let (mut problem, mut free_from, mut ends) = (Problem::new(), [0; 16], Vec::new());
    for i in 0..count {
        let (w, h) = (rng.i64(1..=20), rng.usize(1..=10));
        let starts = free_from.windows(h).map(|rows| *rows.iter().max().unwrap());
        let (x, y) = starts.zip(0..).min().unwrap();
        free_from[y..y + h].fill(x + w);
        let rect = Rect::new(w, h as i64)
            .with_release(Number::from((x - rng.i64(0..15)).max(0)))
            .with_deadline(Number::from(x + w + rng.i64(0..15)));
        problem.add(rect).unwrap();
        if let Some(earlier) = ends.iter().rposition(|&end| end <= x).filter(|_| rng.bool()) {
            problem.add_after(i, earlier).unwrap();
        }
        ends.push(x + w);
    }
    problem.set_height(Number::from(16)).unwrap();
    problem
}

#[test]
fn tight_deadlines_are_met() {
    let mut problem = planted_schedule(&mut Rng::with_seed(4), 1000);
    for cumulative in [false, true] {
        problem.set_cumulative(cumulative);
        assert_reaches(&problem, |_| true);
    }
}

#[test]
fn schedules_leave_little_idle() {
    let mut rng = Rng::with_seed(5);
    let mut problem = problem_of(random_rects(&mut rng, 60, 12));
    (20..60).for_each(|later| problem.add_after(later, rng.usize(..later)).unwrap());
    problem.set_height(Number::from(24)).unwrap();
    for cumulative in [false, true] {
        problem.set_cumulative(cumulative);
        assert_fills(&problem, 970);
    }
}

#[test]
fn buffers_take_little_more_than_their_peak() {
    let (mut rng, mut load) = (Rng::with_seed(6), vec![0; 10_100]);
    let problem = problem_of((0..10_000).map(|_| {
        let (x, w, h) = (rng.usize(..10_000), rng.usize(1..100), rng.i64(1..1000));
        load[x..x + w].iter_mut().for_each(|load| *load += h);
        Rect::new(w as i64, h).with_x(Number::from(x as i64))
    }));
    let peak = load.into_iter().max().unwrap();
    assert_reaches(&problem, |best| 100 * best.size.h <= 104 * peak);
}

#[test]
fn the_first_packing_fills_the_holes_under_large_items() {
    let mut rng = Rng::with_seed(7);
    let sprites = (0..12).map(|_| Rect::new(rng.i64(100..300), rng.i64(100..300))).collect();
    let mut problem = problem_of([sprites, random_rects(&mut rng, 4_000, 20)].concat());
    problem.set_width(Number::from(1_000)).unwrap();
    assert_first_is_dense(&problem);
}

#[test]
fn a_long_queue_starts_with_little_idle() {
    let mut rng = Rng::with_seed(8);
    let job = |_| {
        Rect::new(rng.i64(1..=50), rng.i64(1..=20)).with_release(Number::from(rng.i64(0..30_000)))
    };
    let mut problem = problem_of((0..5_000).map(job));
    problem.set_height(Number::from(32)).unwrap();
    for cumulative in [false, true] {
        problem.set_cumulative(cumulative);
        assert_first_is_dense(&problem);
    }
}

/// As in training a model: what the first half makes lives until the second half is back there.
#[test]
fn buffers_with_one_sharp_peak_take_no_more_than_it() {
    let (mut rng, mut load) = (Rng::with_seed(9), vec![0; 4_200]);
    let problem = problem_of((0..4_000).map(|x| {
        let w = if x < 2_000 && rng.bool() {
            4_000 - 2 * x + rng.usize(..50)
        } else {
            rng.usize(1..20)
        };
        let h = 1 + (1 << rng.u32(2..20));
        load[x..x + w].iter_mut().for_each(|load| *load += h);
        Rect::new(w as i64, h).with_x(Number::from(x as i64))
    }));
    let peak = load.into_iter().max().unwrap();
    assert_reaches(&problem, |best| best.size.h == peak);
}
