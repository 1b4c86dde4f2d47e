//! The plain list rules. Each ranks the jobs, and gives one after the other its earliest place.

use super::LONG_QUEUE;
use super::builder::Builder;
use super::dispatch::burden;
use super::plan::{self, Gene};
use crate::base::budget::Budget;
use crate::heuristic::{Found, Target};
use crate::instance::{FAR, Packing, Question};

#[derive(Clone, Copy)]
pub(super) enum ListRule {
    /// By a time in the window: see [`plan::by_windows`].
    Window(f64),
    /// By area over weight, which is sorted first fit. Jobs that tie keep the order of the input.
    Area,
    /// The same with the scarcest resource in place of the height.
    Burden,
    /// By release, and then by burden.
    Arrival,
    /// By the last start that costs nothing.
    DueDate,
}

impl ListRule {
    /// Those that suit the question, the most promising first. A long queue begins in order of time.
    pub fn all(target: &Target) -> Vec<Self> {
        let (instance, mut rules) = (target.instance, Vec::new());
        let is_long = instance.len() > LONG_QUEUE;
        if target.objective.question != Question::LeastPenalty {
            let by_arrival = is_long && !instance.has_free_items();
            let blends = if by_arrival { [0.0, 0.5, 1.0, 2.0] } else { [1.0, 2.0, 0.5, 0.0] };
            return blends.map(Self::Window).into();
        }
        rules.extend(if is_long {
            [Self::Arrival, Self::Area]
        } else {
            [Self::Area, Self::Arrival]
        });
        rules.extend((!instance.resources.is_empty()).then_some(Self::Burden));
        let mut jobs = instance.penalties.iter().zip(&instance.items);
        rules.extend(
            jobs.any(|(penalty, item)| penalty.after > item.min_x).then_some(Self::DueDate),
        );
        // A rule moves most jobs, so where that has a cost the time is better spent on the repair.
        rules.truncate(if target.has_stays { 1 } else { usize::MAX });
        if target.objective.max.w < FAR || target.windows.iter().any(|it| it.latest_end < FAR) {
            rules.extend([0.0, 0.5, 1.0, 2.0].map(Self::Window));
        }
        rules
    }

    /// Its schedule under `height`, if that is valid.
    pub fn apply(
        self,
        target: &Target,
        builder: &mut Builder,
        height: i64,
        budget: &mut Budget,
    ) -> Found {
        let (instance, penalties) = (target.instance, &target.instance.penalties);
        let key = |i: usize| match self {
            Self::Area => {
                target.objective.real_area(instance.items[i].size) as f64
                    / (penalties[i].weight as f64).max(0.01)
            }
            Self::Arrival => target.windows[i].earliest as f64 - 1.0 / (2.0 + burden(target, i)),
            Self::DueDate if penalties[i].weight == 0 => FAR as f64,
            Self::DueDate => penalties[i].after as f64,
            Self::Burden | Self::Window(_) => burden(target, i),
        };
        let mut plan = if let Self::Window(blend) = self {
            let horizon = instance.length_across(height).max(target.critical_path);
            plan::by_windows(target, horizon, blend, budget)?
        } else {
            budget.charge(20 * instance.len() as u64)?;
            (0..instance.len()).map(|i| Gene { key: key(i), ..Gene::default() }).collect()
        };
        builder.valid_schedule(target, &mut plan, height, budget)
    }
}

/// The jobs of `packing` in the same order, each as early as that allows, if that costs less.
pub(in crate::heuristic) fn push_left(
    target: &Target,
    packing: &Packing,
    budget: &mut Budget,
) -> Found {
    let height = packing.size.h.max(target.extent.most.h).min(target.objective.max.h);
    let genes = packing.spots.iter().map(|spot| Gene {
        key: spot.x as f64 + 0.5 * spot.y as f64 / height.max(1) as f64,
        turned: Some(spot.turned),
        high: false,
    });
    let pushed =
        Builder::new(target).valid_schedule(target, &mut Vec::from_iter(genes), height, budget)?;
    Ok(pushed.filter(|pushed| target.cost(pushed) < target.cost(packing)))
}
