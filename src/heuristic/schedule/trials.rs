//! The orders in which the trials of a neighbourhood place its jobs.

use super::dispatch::burden;
use crate::base::sort::sort_key;
use crate::heuristic::tuning::{EVICTED, EVICTION_NOISE, KEPT_WAITING};
use crate::heuristic::{Target, log_uniform, uniform};
use crate::instance::{FAR, Spot};
use fastrand::Rng;

/// Where a job would rather lie, of the places that cost the least.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Preference {
    /// In the hinted place that it has. If another job takes that, it goes last, so that it drives out no more.
    Stay,
    SameRows,
    Near(i64),
}

/// A job in the order of a trial.
pub(super) type Entry = (usize, Preference);

/// The jobs in an order that gives their `spots` again: those that stay, and the rest by start.
pub(super) fn entries(
    target: &Target,
    spots: &[Spot],
    jobs: impl Iterator<Item = usize>,
) -> Vec<Entry> {
    let entry = |i: usize| {
        let (Spot { x, y, .. }, stay) = (spots[i], target.instance.stay(i));
        let stays = stay.is_some_and(|stay| stay.x == x && stay.y.is_none_or(|own| own == y));
        (i, if stays { Preference::Stay } else { Preference::SameRows })
    };
    let mut entries: Vec<_> = jobs.map(entry).collect();
    entries.sort_by_key(|&(i, preference)| {
        let waits_for_none = target.instance.precedence.before(i).is_empty();
        (!(preference == Preference::Stay && waits_for_none), spots[i].x)
    });
    entries
}

/// Moves a job or two elsewhere in the order, or now and then ranks them all by weight for area.
pub(super) fn mutate(jobs: &mut Vec<Entry>, target: &Target, rng: &mut Rng) {
    if rng.u8(..16) == 0 {
        let noise = log_uniform(rng, 1.0, 4.0);
        jobs.sort_by_cached_key(|&(i, _)| {
            (burden(target, i) * log_uniform(rng, 1.0, noise)).to_bits()
        });
        return;
    }
    for _ in 0..1 + usize::from(rng.bool()) {
        let near = match rng.u8(..5) {
            0 | 1 => 0,
            2 | 3 => FAR,
            _ => rng.i64(0..=target.extent.most.h),
        };
        let (job, _) = jobs.remove(rng.usize(..jobs.len()));
        jobs.insert(rng.usize(..=jobs.len()), (job, Preference::Near(near)));
    }
}

/// Heavy jobs that have an early booking. Each trial lets one of them make way for light jobs that wait.
pub(super) struct Evictions(Vec<usize>);

impl Evictions {
    /// Keeps only the `jobs` that take part.
    pub fn choose(target: &Target, jobs: &mut Vec<Entry>, spots: &[Spot], rng: &mut Rng) -> Self {
        let duration = |entry: &Entry| target.instance.items[entry.0].size.w as f64;
        let mean_duration = jobs.iter().map(duration).sum::<f64>() / jobs.len() as f64;
        jobs.sort_by_cached_key(|&(i, preference)| {
            let (wait, burden) =
                ((spots[i].x - target.windows[i].earliest) as f64, burden(target, i));
            let stays = preference == Preference::Stay;
            let promise = if stays { burden / (wait + mean_duration) } else { wait / burden };
            (!stays, sort_key(-promise * (1.0 + EVICTION_NOISE * uniform(rng))))
        });
        let staying = jobs.partition_point(|entry| entry.1 == Preference::Stay);
        jobs.truncate(staying + KEPT_WAITING);
        jobs.drain(staying.min(EVICTED)..staying);
        Self(jobs[..staying.min(EVICTED)].iter().map(|entry| entry.0).collect())
    }

    /// The first evicts none.
    pub fn trials(&self) -> usize {
        1 + self.0.len()
    }

    /// Those that stay go first, and then the rest by burden, with this trial's job among them.
    pub fn arrange(&self, target: &Target, jobs: &mut [Entry], trial: usize) {
        for (i, preference) in jobs.iter_mut() {
            if *preference != Preference::Stay || (trial > 0 && self.0[trial - 1] == *i) {
                *preference = Preference::Near(0);
            }
        }
        jobs.sort_by_cached_key(|&(i, preference)| {
            (preference != Preference::Stay, sort_key(burden(target, i)))
        });
    }
}
