//! Packing under constraints, with x as time: windows, pins, precedence, alignment and
//! cumulative mode.

mod builder;
mod front;
mod holes;
mod outlook;
mod plan;
mod profile;
mod rewind;
mod search;
mod stack;
mod sweep;

use super::portfolio::Portfolio;
use super::{Found, Method, Task, log_uniform};
use crate::budget::Budget;
use crate::instance::{Goal, Instance, Question};
use builder::Builder;
use fastrand::Rng;
use plan::Windows;
use stack::{Stack, is_allocation};

/// A large schedule is built in order of earliest start, which keeps the work at its front. It
/// gets no beam search, whose nodes hold a bit for every job.
fn is_large(instance: &Instance) -> bool {
    instance.len() > 20_000
}

/// The first valid schedule that a few priority rules give, at the lowest of a few heights.
pub(super) fn first(task: &Task, budget: &mut Budget) -> Found {
    if is_allocation(task.instance) {
        let stacked = Stack::default().step(task, &mut Rng::with_seed(0), budget)?;
        return Ok(stacked.filter(|packing| task.is_improved_by(packing)));
    }
    let mut builder = Builder::new(task, budget)?;
    let (least, most) = (task.extent.least, task.extent.most);
    let length = match task.goal.question {
        Question::LeastArea => task.square_side().max(builder.windows.critical_path).min(most.w),
        Question::LeastHeight => most.w,
        Question::LeastWidth | Question::Fit => 0,
    };
    let low = if length == 0 { most.h } else { task.length_across(length).clamp(least.h, most.h) };
    let mut heights =
        [low + low / 12, low + low / 3, low.saturating_mul(2), low.saturating_mul(8), most.h]
            .map(|height| height.min(most.h))
            .to_vec();
    heights.dedup();
    let blends = if is_large(task.instance) { [0.0, 0.5, 1.0, 2.0] } else { [1.0, 2.0, 0.5, 0.0] };
    for height in heights {
        let horizon = task.length_across(height).max(builder.windows.critical_path);
        for &blend in &blends[..if height == most.h { blends.len() } else { 1 }] {
            let mut plan = builder.windows.plan(task.instance, horizon, blend, budget)?;
            let lateness = builder.build(task, &mut plan, height, budget)?;
            if lateness == Some(0) && builder.size.fits_in(task.goal.max) {
                return Ok(Some(builder.packing()));
            }
        }
    }
    Ok(None)
}

/// The methods that apply, with their shares of the time.
pub(super) fn methods(instance: &Instance, _: &Goal) -> Portfolio {
    let mut portfolio = Portfolio::default();
    if is_allocation(instance) {
        portfolio.add(Stack::default(), 12);
    }
    if !is_large(instance) {
        portfolio.add(rewind::Rewind::default(), 2);
    }
    portfolio.add(search::LocalSearch::default(), 1);
    portfolio
}

/// A height at which a schedule might be an improvement, and whether it is the only one to try.
fn draw_height(task: &Task, windows: &Windows, rng: &mut Rng) -> (i64, bool) {
    let least = task.extent.least.h.max(task.length_across(task.extent.most.w));
    let most = task.tallest(windows.critical_path, task.limit);
    let (least, span) = (least.min(task.extent.most.h), (most - least).max(0));
    let height = match (task.goal.question, task.best) {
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
    (height, height == most && task.goal.question != Question::LeastArea)
}
