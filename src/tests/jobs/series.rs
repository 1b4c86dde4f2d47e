//! The learning search alone on a series of queries, through which it keeps its clauses.

use super::case::Case;
use super::seeds;
use super::solves::least;
use crate::base::kernel;
use crate::engines::{Preparation, Prepared, Verdict};
use crate::instance::{Packing, Query, Question, Scaled, Size};
use crate::presolve::Extent;
use crate::search::Step;
use crate::tests::random::{self, cases, turn};
use crate::{Options, Status, solve, verify};
use fastrand::Rng;
use std::sync::Arc;

/// Asks for random values below the best so far, and leaves some queries unfinished, until the least
/// is proved. Every verdict must agree with a solve that does not learn.
fn ask_a_series(case: &Case, rng: &mut Rng) -> bool {
    let problem = case.problem();
    let Some(value) = least(&problem, &random::without(&["learning"])) else { return false };
    let scaled = Scaled::new(&problem, &mut turn(0)).unwrap();
    let (objective, optimum) = (scaled.objective, scaled.cost(value).unwrap());
    let most = Extent::new(&scaled.instance, objective.max, &mut turn(0)).unwrap().most;
    let off = rng.choice([&[][..], &["learning-tabu"], &["learning-near-best"]]).unwrap();
    let context = Arc::new(random::context(&scaled.instance, kernel::chosen().unwrap(), off));
    let query_at = |step: i64| match objective.question {
        Question::LeastPenalty => Query { cost: Some(step), ..most.into() },
        _ => Size::new(step, most.h).into(),
    };
    let (mut query, mut best) = (Query::from(most), None::<Arc<Packing>>);
    loop {
        let fits = best.is_none() || objective.cost_of(query) >= optimum;
        let mut learn = |prepared: Prepared| {
            let prepared = prepared.with_best(best.clone());
            let variant = prepared.variants(0).into_iter().find(|it| it.engine.name == "learning");
            let mut search = prepared.search(variant.unwrap(), 0);
            let turns = if best.is_some() && rng.bool() { rng.u64(1..20) } else { u64::MAX };
            (0..turns).find_map(|_| match search.run(&mut turn(2_000)) {
                Step::Found(packing) => {
                    prepared.whole_packing(variant.unwrap(), packing).map(Verdict::Packed)
                }
                Step::Exhausted => Some(Verdict::Refuted(None)),
                Step::Paused => None,
                Step::GaveUp => panic!("{case:?}"),
            })
        };
        let verdict = match Preparation::new(context.clone(), query, &mut turn(0)).unwrap() {
            Preparation::Open(prepared) => learn(prepared),
            Preparation::Settled(verdict) => Some(verdict),
        };
        let is_refuted = matches!(verdict, Some(Verdict::Refuted(_)));
        assert!(verdict.is_none() || is_refuted != fits, "{query:?} without {off:?} in {case:?}");
        if let Some(Verdict::Packed(packing)) = verdict {
            let met = objective.query_of(&scaled.instance, &packing);
            assert!(
                met.size.fits_in(query.size) && query.cost.is_none_or(|_| met.cost <= query.cost)
            );
            verify(&problem, &scaled.solution(&packing, packing.size, &mut turn(0)).unwrap())
                .unwrap();
            best = Some(packing.into());
        }
        let met = objective.query_of(&scaled.instance, best.as_ref().unwrap());
        let ceiling = met.cost.unwrap_or(met.size.w) - 1;
        if ceiling < 1 || is_refuted && query == query_at(ceiling) {
            return true;
        }
        query = query_at(if rng.bool() {
            ceiling
        } else {
            rng.i64((ceiling * 3 / 4).max(1)..=ceiling)
        });
    }
}

#[test]
fn clauses_that_are_kept_refute_no_query_that_has_a_schedule() {
    let asked = seeds(600).filter(|&seed| {
        let rng = &mut Rng::with_seed(seed);
        let case = match seed % 3 {
            0 => Case::shop(rng, 3 + seed as usize % 2, 3),
            _ => Case::draw(rng, 4 + seed as usize % 4),
        };
        case.jobs.iter().any(|job| job.w > 0) && ask_a_series(&case, rng)
    });
    assert!(asked.count() as u64 > cases(400));
}

#[test]
fn a_shop_of_over_256_jobs_is_proved() {
    let mut case = Case::shop(&mut Rng::with_seed(1), 60, 5);
    case.minimize = Default::default();
    case.jobs.iter_mut().for_each(|job| (job.due, job.deadline) = (None, None));
    let options = Options { node_limit: Some(200_000), ..random::without(&["heuristic"]) };
    assert_eq!(solve(&case.problem(), &options).unwrap().status(), Status::Optimal);
}
