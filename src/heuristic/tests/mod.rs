//! Every packing must pass the independent checker, and the methods must reach known packings.

mod growth;
mod parts;
mod quality;
mod sawn;
mod validity;

use super::{Improver, first_packing};
use crate::instance::{Packing, Scaled};
use crate::rules::Rules;
use crate::tests::random::{problem_of, turn};
use crate::{Problem, Rect, verify};
use fastrand::Rng;
use std::sync::Arc;

fn scale(problem: &Problem) -> Scaled {
    Scaled::new(problem, &mut turn(u64::MAX)).unwrap()
}

/// `count` rectangles with sides up to `most`.
fn random_rects(rng: &mut Rng, count: usize, most: i64) -> Vec<Rect> {
    (0..count).map(|_| Rect::new(rng.i64(1..=most), rng.i64(1..=most))).collect()
}

/// Runs the heuristics until `is_done` or for `ticks`, and checks every packing on the way.
fn improve(problem: &Problem, ticks: u64, is_done: impl Fn(&Packing) -> bool) -> Option<Packing> {
    let scaled = scale(problem);
    let Scaled { instance, objective, .. } = &scaled;
    let mut improver =
        Improver::new(instance.clone(), *objective, Rules::new(instance, Arc::default()), 0);
    let mut found = first_packing(instance, objective, &mut turn(u64::MAX));
    let (mut best, mut spent) = (None::<Packing>, 0);
    loop {
        if let Some(packing) = found {
            assert_eq!(packing, Packing::new(instance, packing.spots.clone()));
            assert!(!instance.cumulative || packing.spots.iter().all(|spot| spot.y == 0));
            assert!(packing.size.fits_in(objective.max), "{problem:?}");
            assert!(
                best.is_none_or(|best| objective.cost(packing.size) < objective.cost(best.size))
            );
            let solution = scaled.solution(&packing, packing.size, &mut turn(u64::MAX)).unwrap();
            verify(problem, &solution).unwrap_or_else(|error| panic!("{error}: {problem:?}"));
            best = Some(packing);
        }
        if spent >= ticks || best.as_ref().is_some_and(&is_done) {
            return best;
        }
        let mut budget = turn(50_000);
        found = improver.run(best.as_ref(), &mut budget);
        spent += budget.spent().max(50_000 * u64::from(found.is_none()));
    }
}
