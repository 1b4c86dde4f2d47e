//! Packing under constraints, with x as time: windows, pins, precedence, alignment and
//! cumulative mode.

mod backfill;
mod beam;
mod builder;
pub(super) mod choices;
mod dispatch;
mod front;
mod job_table;
mod list_rules;
mod neighbourhood;
mod plan;
mod population;
mod profile;
mod repair;
mod rewind;
mod rows;
mod search;
mod selection;
mod space;
mod trials;

pub(super) use list_rules::push_left;
pub(super) use plan::is_pinned;
pub(super) use profile::Fields;
pub(super) use repair::repair;
pub(crate) use selection::JobSelection;

use super::portfolio::{Heuristic, Share};
use super::tuning::RULE_TICKS;
use super::{Found, Target, log_uniform};
use crate::base::budget::Budget;
use crate::instance::features::{BLOCKS, CHOICES, CONSTRAINED_ITEMS, JOBS, PENALTIES, PRICES};
use crate::instance::{FAR, Instance, Question};
use crate::rules::Rule;
use builder::Builder;
use fastrand::Rng;
use list_rules::ListRule;

/// With more jobs than this, a pass in any order but that of time is too slow for a first answer.
pub(crate) const LONG_QUEUE: usize = 1_000;

pub(super) static HEURISTICS: &[Heuristic] = &[
    Heuristic {
        switch: Rule::new("heuristic-neighbourhoods", &[JOBS, BLOCKS, PRICES]),
        share: |_, question| {
            (question == Question::LeastPenalty).then_some(Share { weight: 1, delay: 0 })
        },
        build: || Box::<neighbourhood::Neighbourhoods>::default(),
    },
    Heuristic {
        switch: Rule::new("heuristic-schedule-beam", &[CONSTRAINED_ITEMS]),
        share: |instance, _| {
            let weight = if backfill::suits(instance) { 12 } else { 2 };
            (!is_large(instance)).then(|| late_share(instance, weight))
        },
        build: || Box::<rewind::Rewind>::default(),
    },
    Heuristic {
        switch: Rule::new("heuristic-genetic", &[JOBS.without(PENALTIES), BLOCKS]),
        share: |instance, question| {
            let suits = !instance.features.are_within(CONSTRAINED_ITEMS)
                && instance.len() <= population::MAX_JOBS
                && matches!(question, Question::LeastWidth | Question::Fit);
            suits.then_some(Share { weight: 15, delay: 0 })
        },
        build: || Box::<population::Population>::default(),
    },
    Heuristic {
        switch: Rule::new("heuristic-local-search", &[JOBS.without(PENALTIES), BLOCKS]),
        share: |instance, _| Some(late_share(instance, 1)),
        build: || Box::<search::LocalSearch>::default(),
    },
    Heuristic {
        switch: Rule::new("heuristic-annealing", &[JOBS, BLOCKS, CHOICES]),
        share: |instance, _| instance.modes.is_some().then_some(Share { weight: 1, delay: 0 }),
        build: || Box::<choices::Annealing>::default(),
    },
];

/// The share of a method that starts once the quick ones have had time for a few passes.
fn late_share(instance: &Instance, weight: u64) -> Share {
    Share { weight, delay: 1_000 * instance.len() as u64 }
}

/// A large schedule is built in order of earliest start, which keeps the work at its front. It
/// gets no beam search, whose nodes hold a bit for every job.
fn is_large(instance: &Instance) -> bool {
    instance.len() > 20_000
}

/// The best valid schedule that the list rules give, at the lowest of a few heights. Once there is
/// one, no further rule begins if they take long or the solve must stop.
pub(super) fn first(target: &Target, budget: &mut Budget) -> Found {
    let is_long = target.instance.len() > LONG_QUEUE;
    let is_queue =
        backfill::suits(target.instance) && target.objective.question != Question::LeastPenalty;
    if is_queue && is_long && target.objective.max.h < FAR {
        let filled = backfill::backfill(target, budget)?;
        if filled.as_ref().is_some_and(|packing| target.is_improved_by(packing)) {
            return Ok(filled);
        }
    }
    let (mut builder, rules, mut best) = (Builder::new(target), ListRule::all(target), None);
    let until = if is_long { 0 } else { budget.spent() + RULE_TICKS };
    for height in heights(target) {
        for rule in &rules[..if height == target.extent.most.h { rules.len() } else { 1 }] {
            let found = rule.apply(target, &mut builder, height, budget)?;
            best = best.into_iter().chain(found).min_by_key(|packing| target.cost(packing));
            if best.is_some() && (budget.spent() > until || target.limits.must_stop()) {
                break;
            }
            // Only the first rule may overrun a limit.
            if best.is_none() && height == target.extent.most.h {
                budget.outlast_limits(0);
            }
        }
        if best.is_some() {
            break;
        }
    }
    Ok(best)
}

/// The heights at which to look for a first schedule, rising.
fn heights(target: &Target) -> Vec<i64> {
    let (least, most) = (target.extent.least, target.extent.most);
    let length = match target.objective.question {
        Question::LeastArea => target.square_side().max(target.critical_path).min(most.w),
        Question::LeastHeight => most.w,
        Question::LeastWidth | Question::Fit | Question::LeastPenalty => 0,
    };
    let low = if length == 0 {
        most.h
    } else {
        target.instance.length_across(length).clamp(least.h, most.h)
    };
    let mut heights =
        [low + low / 12, low + low / 3, low.saturating_mul(2), low.saturating_mul(8), most.h]
            .map(|height| height.min(most.h))
            .to_vec();
    heights.dedup();
    heights
}

/// A height at which a schedule might be an improvement, and whether it is the only one to try.
fn draw_height(target: &Target, rng: &mut Rng) -> (i64, bool) {
    let least = target.extent.least.h.max(target.instance.length_across(target.extent.most.w));
    let most = target.tallest(target.critical_path, target.limit);
    let (least, span) = (least.min(target.extent.most.h), (most - least).max(0));
    let height = match (target.objective.question, target.best) {
        (Question::LeastHeight, Some(_)) => {
            least + span - (span as f64 * log_uniform(rng, 0.005, 0.5)) as i64
        }
        (Question::LeastArea, Some(best)) if rng.bool() => {
            (best.size.h as f64 * log_uniform(rng, 0.85, 1.1)) as i64
        }
        (Question::LeastArea, Some(_)) => log_uniform(rng, least as f64, most as f64) as i64,
        _ => least + span,
    };
    let height = height.clamp(least, least + span);
    (height, height == most && target.objective.question != Question::LeastArea)
}
