//! Schedules for jobs with a table of modes: choices of a mode, a machine and a pool, budgets, links with
//! lags, and jobs that may be left out.

mod builder;
mod genome;
mod room;
mod search;
mod weights;

pub(super) use search::Annealing;

use super::{LONG_QUEUE, heights, plan};
use crate::base::budget::{Budget, Stopped};
use crate::heuristic::{Found, Target};
use crate::instance::{GridHint, Job, Packing, Question};
use builder::Builder;
use genome::{Gene, Genome};
use weights::Weights;

/// How often a schedule is built again to make way for the jobs that were late, for few and for many jobs.
const ROUNDS: [usize; 2] = [24, 6];
/// The first rules: the `blend` of [`by_rule`], and the thrift.
const RULES: [(f64, f64); 4] = [(1.0, 0.7), (0.0, 0.2), (2.0, 0.0), (0.5, 20.0)];

/// The order of a priority rule. For the makespan, see [`plan::by_windows`]. For a cost, a `blend` of 0
/// serves the jobs as they arrive. At 1 light and urgent ones go first, and at 2 those that are due first.
fn by_rule(
    target: &Target,
    weights: &Weights,
    (blend, thrift): (f64, f64),
    budget: &mut Budget,
) -> Result<Genome, Stopped> {
    let (instance, table) = (target.instance, target.instance.table());
    if target.objective.question != Question::LeastPenalty {
        let horizon = instance.length_across(target.extent.most.h).max(target.critical_path);
        let keys =
            plan::by_windows(target, horizon, blend, budget)?.into_iter().map(|gene| gene.key);
        return Genome::by_keys(table, keys.collect(), thrift, budget);
    }
    let key = |(job, given): (usize, &Job)| {
        let (price, window) = (&instance.prices[job], &target.windows[job]);
        let ready = window.earliest.max(given.item.min_x) as f64;
        let burden = given.modes.clone().map(|mode| weights.burdens[mode]).fold(1e30, f64::min);
        let rate = ((price.start.weight + price.end.weight) as f64).max(weights.time / 100.0);
        let due =
            if price.end.weight > 0 { (price.end.after - given.widths[0]) as f64 } else { ready };
        let by_weight = ready + 5.0 * weights.time * burden / rate;
        let key = ready
            + blend.min(2.0 - blend) * (by_weight - ready)
            + (blend / 2.0) * (due - ready).max(0.0);
        key.min(window.latest.min(given.item.deadline - given.widths[0]) as f64)
    };
    Genome::by_keys(table, table.jobs.iter().enumerate().map(key).collect(), thrift, budget)
}

/// Builds the schedule of `genome`, and again for as long as that makes way for a late job.
fn build_in_rounds(
    builder: &mut Builder,
    target: &Target,
    genome: &mut Genome,
    budget: &mut Budget,
) -> Found {
    for _ in 0..ROUNDS[usize::from(target.instance.len() > LONG_QUEUE)] {
        builder.build(target, genome, |_| false, budget)?;
        if builder.late.is_empty() {
            break;
        }
        builder.make_way(target, genome);
    }
    Ok(builder.valid_packing(target))
}

/// The best valid schedule that a few priority rules give. A long queue takes the first.
pub(in crate::heuristic) fn first(target: &Target, budget: &mut Budget) -> Found {
    let mut best: Option<Packing> = None;
    let cost = |packing: &Packing| {
        target.objective.cost_of(target.objective.query_of(target.instance, packing))
    };
    for height in heights(target) {
        let mut builder = Builder::new(target, height, budget)?;
        for rule in RULES {
            let mut genome = by_rule(target, &builder.weights, rule, budget)?;
            let Ok(found) = build_in_rounds(&mut builder, target, &mut genome, budget) else {
                return Ok(best);
            };
            best = best.into_iter().chain(found).min_by_key(cost);
            if best.is_some() && builder.weights.choices > LONG_QUEUE {
                break;
            }
        }
        if best.is_some() {
            break;
        }
    }
    Ok(best)
}

/// A schedule that keeps as many of these hints as it easily can.
pub(in crate::heuristic) fn repair(
    target: &Target,
    hints: &[Option<GridHint>],
    budget: &mut Budget,
) -> Found {
    let (table, mut builder) =
        (target.instance.table(), Builder::new(target, hinted_top(target, hints), budget)?);
    let mut genome = by_rule(target, &builder.weights, RULES[0], budget)?;
    for (job, hint) in hints.iter().enumerate() {
        budget
            .charge(20 * table.modes_of(job).iter().map(|mode| mode.count() as u64).sum::<u64>())?;
        genome.genes[job] = hint.map_or(Gene::default(), |hint| Gene::of_hint(table, job, hint));
    }
    build_in_rounds(&mut builder, target, &mut genome, budget)
}

/// A height within the box under which every hint has room.
fn hinted_top(target: &Target, hints: &[Option<GridHint>]) -> i64 {
    let highest = hints.iter().flatten().filter_map(|hint| hint.y).max().unwrap_or(0);
    highest.saturating_add(target.extent.most.h).min(target.objective.max.h)
}

/// The same schedule with each job as early as its order allows, if that is valid and no worse.
pub(in crate::heuristic) fn push_left(
    target: &Target,
    packing: &Packing,
    budget: &mut Budget,
) -> Found {
    let mut genome = Genome::default();
    genome.follow(target.instance, packing, false);
    genome.genes.iter_mut().for_each(|gene| gene.near = 0);
    let mut builder = Builder::new(target, packing.size.h.max(1), budget)?;
    let cost =
        |it: &Packing| target.objective.cost_of(target.objective.query_of(target.instance, it));
    let pushed = build_in_rounds(&mut builder, target, &mut genome, budget)?;
    Ok(pushed.filter(|pushed| pushed.size.fits_in(packing.size) && cost(pushed) <= cost(packing)))
}
