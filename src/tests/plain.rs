//! Plain packing against brute force: every question, search, kernel and rule.

use super::oracle::{self, Piece};
use super::random::{self, cases, each_search, rule_names};
use crate::{Number, Options, Problem, Rect, Status, StopReason, solve};
use fastrand::Rng;

/// The boxes of a complete solve.
pub(super) fn boxes(problem: &Problem, options: &Options) -> Vec<(Number, Number)> {
    let outcome = solve(problem, &options.clone().with_node_limit(5_000_000))
        .unwrap_or_else(|error| panic!("{error}\n{problem:?}\n{options:?}"));
    assert_eq!(outcome.stop_reason(), StopReason::Complete, "{problem:?}\n{options:?}");
    let expected = match (outcome.solutions().is_empty(), problem.width().and(problem.height())) {
        (true, _) => Status::Infeasible,
        (false, Some(_)) => Status::Feasible,
        (false, None) => Status::Optimal,
    };
    assert_eq!((outcome.status(), outcome.lower_bound()), (expected, outcome.objective()));
    outcome.solutions().iter().map(|s| (s.number(s.width()), s.number(s.height()))).collect()
}

/// Every search gives `expected`, with all rules on, and with one or many off.
fn check(seed: u64, problem: &Problem, expected: &[(Number, Number)]) {
    let names = rule_names();
    let mut rng = Rng::with_seed(seed);
    let mut off: Vec<_> = match seed % 4 {
        0 => names.iter().copied().filter(|_| rng.bool()).collect(),
        // These decide many small boxes before a search sees them.
        1 => vec!["lift", "spanning", "dual-feasible", "largest-k"],
        _ => vec![names[(seed / 4) as usize % names.len()]],
    };
    // Without its section 5, the paper's method takes a step for each unit of length.
    if problem.rects().iter().any(|rect| rect.width().max(rect.height()) > Number::from(20)) {
        off.retain(|name| !name.starts_with("paper-"));
    }
    for options in each_search(&[]).into_iter().chain(each_search(&off)) {
        assert_eq!(boxes(problem, &options), expected, "seed {seed}\n{problem:?}\n{options:?}");
    }
}

fn numbers(
    boxes: impl IntoIterator<Item = (i64, i64)>,
    denominator: i128,
) -> Vec<(Number, Number)> {
    let number = |side: i64| Number::fraction(side.into(), denominator).unwrap();
    let mut boxes: Vec<_> = boxes.into_iter().map(|(w, h)| (number(w), number(h))).collect();
    boxes.sort();
    boxes.dedup();
    boxes
}

fn extent(pieces: &[Piece]) -> i64 {
    pieces.iter().map(|p| p.0.max(p.1)).sum()
}

#[test]
fn least_area() {
    for seed in 0..cases(2000) {
        let pieces = random::pieces(&mut Rng::with_seed(seed), 7);
        let (far, symmetric) = (extent(&pieces), oracle::is_symmetric(&pieces));
        let expected = oracle::least_boxes(&pieces, (far, far), |w, h| {
            (w >= h || !symmetric).then_some(w * h)
        });
        check(seed, &random::problem(&pieces), &numbers(expected, 1));
    }
}

#[test]
fn fixed_boxes_that_are_nearly_full() {
    let mut verdicts = [0; 2];
    for seed in 0..cases(1200) {
        let mut rng = Rng::with_seed(seed);
        let pieces = random::pieces(&mut rng, 8);
        let (w, h) = random::tight_box(&mut rng, &pieces);
        let problem = random::in_box(random::problem(&pieces), w, h);
        let fits = oracle::fits(&pieces, w, h);
        verdicts[usize::from(fits)] += 1;
        check(seed, &problem, &numbers(fits.then_some((w, h)), 1));
    }
    assert!(verdicts.iter().all(|&count| count > 300), "{verdicts:?}");
}

#[test]
fn strips_with_a_maximum() {
    for seed in 0..cases(600) {
        let mut rng = Rng::with_seed(seed);
        let pieces = random::pieces(&mut rng, 6);
        let (side, max) =
            (rng.i64(3..=10), if rng.bool() { extent(&pieces) } else { rng.i64(4..=14) });
        let mut problem = random::problem(&pieces);
        let expected = if rng.bool() {
            problem.set_width(Number::from(side)).unwrap();
            problem.set_max_height(Number::from(max)).unwrap();
            oracle::least_boxes(&pieces, (side, max), |w, h| (w == side).then_some(h))
        } else {
            problem.set_height(Number::from(side)).unwrap();
            problem.set_max_width(Number::from(max)).unwrap();
            oracle::least_boxes(&pieces, (max, side), |w, h| (h == side).then_some(w))
        };
        check(seed, &problem, &numbers(expected, 1));
    }
}

#[test]
fn maximum_sides_aspect_gap_and_trim() {
    for seed in 0..cases(600) {
        let mut rng = Rng::with_seed(seed);
        let pieces = random::pieces(&mut rng, 5);
        let gap = i64::from(rng.u8(..3) == 0);
        let padded: Vec<_> = pieces.iter().map(|p| (p.0 + gap, p.1 + gap, p.2)).collect();
        let mut problem = random::problem(&pieces);
        problem.set_gap(Number::from(gap)).unwrap();
        let max = [(); 2].map(|()| rng.bool().then(|| rng.i64(4..=14)));
        problem.set_max_width(max[0].map(Number::from)).unwrap();
        problem.set_max_height(max[1].map(Number::from)).unwrap();
        let (p, q) = rng.choice([(1, 1), (3, 2), (2, 1), (6, 5), (1, 0), (1, 0)]).unwrap();
        problem.set_max_aspect(Number::fraction(p.into(), q.into()).ok()).unwrap();
        let trim = i64::from(rng.u8(..3) == 0);
        problem.set_trim((trim > 0).then(|| Number::from(trim))).unwrap();

        // The box that a padded one stands for, in units of 1/p.
        let real = |w: i64, h: i64| {
            let (w, h) = (w - gap + 2 * trim, h - gap + 2 * trim);
            ((w * p).max(h * q), (h * p).max(w * q))
        };
        let symmetric = max[0] == max[1] && oracle::is_symmetric(&pieces);
        let cost = |w, h| {
            let (w, h) = real(w, h);
            let within = |side: i64, max: Option<i64>| max.is_none_or(|max| side <= max * p);
            (within(w, max[0]) && within(h, max[1]) && (w >= h || !symmetric)).then_some(w * h)
        };
        let far = extent(&padded);
        let expected =
            oracle::least_boxes(&padded, (far, far), cost).into_iter().map(|(w, h)| real(w, h));
        check(seed, &problem, &numbers(expected, p.into()));
    }
}

#[test]
fn scaling_changes_only_the_scale() {
    for seed in 0..cases(200) {
        let pieces = random::pieces(&mut Rng::with_seed(seed), 7);
        let unscaled = boxes(&random::problem(&pieces), &Options::new());
        let (p, q) = [(1 << 40, 1), (1, 7), (25, 1000)][seed as usize % 3];
        let scale = |side: i128| Number::fraction(side * p, q).unwrap();
        let rect =
            |it: &Piece| Rect::new(scale(it.0.into()), scale(it.1.into())).with_rotation(it.2);
        let problem = random::problem_of(pieces.iter().map(rect));
        let expected: Vec<_> =
            unscaled.iter().map(|b| (scale(b.0.numerator()), scale(b.1.numerator()))).collect();
        check(seed, &problem, &expected);
    }
}

#[test]
fn large_sides_with_no_common_factor() {
    for seed in 0..cases(150) {
        let mut rng = Rng::with_seed(seed);
        let (unit, noise) = rng
            .choice([(40, 40), (1000, 3), (1 << 40, 2), (1 << 38, 1 << 38), (1 << 55, 1 << 50)])
            .unwrap();
        let mut pieces = random::pieces(&mut rng, if seed % 8 == 0 { 5 } else { 4 });
        for piece in &mut pieces {
            *piece =
                (piece.0 * unit + rng.i64(0..noise), piece.1 * unit + rng.i64(0..noise), piece.2);
        }
        let area = |b: &(i64, i64)| i128::from(b.0) * i128::from(b.1);
        let mut expected = oracle::tight_boxes(&pieces);
        let (least, symmetric) = (expected.iter().map(area).min(), oracle::is_symmetric(&pieces));
        expected.retain(|b| Some(area(b)) == least && (b.0 >= b.1 || !symmetric));
        check(seed, &random::problem(&pieces), &numbers(expected, 1));
    }
}

#[test]
fn pieces_cut_from_a_box_fit_it() {
    for seed in 0..cases(200) {
        let mut rng = Rng::with_seed(seed);
        let mut side =
            || rng.choice([20, 63, 64, 65, 127, 128, 129, 255, 256, 65_535, 1 << 32]).unwrap();
        let (w, h) = (side(), side());
        let mut pieces = random::cut(&mut rng, w, h, 7);
        pieces.iter_mut().for_each(|piece| piece.2 = rng.u8(..4) == 0);
        let problem = random::in_box(random::problem(&pieces), w, h);
        check(seed, &problem, &numbers([(w, h)], 1));
    }
}

/// Too large for brute force, but long enough that threads start and searches split.
#[test]
fn searches_and_thread_counts_agree() {
    for seed in 0..cases(12) {
        let mut rng = Rng::with_seed(seed);
        let pieces: Vec<_> =
            (0..11).map(|_| (rng.i64(3..=16), rng.i64(3..=16), rng.u8(..4) == 0)).collect();
        let problem = random::problem(&pieces);
        let expected = boxes(&problem, &Options::new().with_strategy(crate::Strategy::Paper));
        for off in [&[][..], &["sweep", "heuristic"], &["heuristic", "learning"]] {
            for threads in [1, 2, 5] {
                assert_eq!(
                    boxes(&problem, &random::without(off).with_threads(threads)),
                    expected,
                    "seed {seed}"
                );
            }
        }
    }
}
