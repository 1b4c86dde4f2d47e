//! Which pairs of jobs need order literals: those that can meet in time, and that something may
//! have to keep apart.

use super::tuning::MOST_ORDERS;
use super::ways::Ways;
use crate::base::budget::{Budget, Stopped};
use crate::presolve::jobs::Jobs;

/// Job `to` starts at least `lag` after job `from` ends. A lag may be negative.
#[derive(Clone, Copy)]
pub(super) struct Link {
    pub from: usize,
    pub to: usize,
    pub lag: i64,
}

/// The links of the jobs, by rising `from`.
pub(super) fn links(jobs: &Jobs) -> impl DoubleEndedIterator<Item = Link> {
    let lag = -jobs.instance.lead;
    jobs.list.iter().enumerate().flat_map(move |(from, job)| {
        job.successors.iter().map(move |&to| Link { from, to: to as usize, lag })
    })
}

/// A set of jobs for each job.
struct Relation {
    words: usize,
    bits: Vec<u64>,
}

impl Relation {
    fn has(&self, i: usize, j: usize) -> bool {
        self.bits[i * self.words + j / 64] >> (j % 64) & 1 == 1
    }
}

/// What paths of links imply. It is all true, and it is complete for links that lead to later jobs
/// and have no negative lag.
pub(super) struct Paths {
    /// The second job starts no sooner than the first starts, and no sooner than it ends.
    after_start: Relation,
    after_end: Relation,
}

impl Paths {
    /// `lengths` has the least length of each job.
    pub fn new(lengths: &[i64], links: impl DoubleEndedIterator<Item = Link>) -> Self {
        let words = lengths.len().div_ceil(64);
        let [mut after_start, mut after_end] =
            [(); 2].map(|()| Relation { words, bits: vec![0; words * lengths.len()] });
        for Link { from, to, lag } in links.rev().filter(|link| link.lag + lengths[link.from] >= 0)
        {
            for word in 0..words {
                let own = u64::from(word == to / 64) << (to % 64);
                let later = after_start.bits[to * words + word] | own;
                after_start.bits[from * words + word] |= later;
                // A job that follows another is apart from it only if the lag says so.
                after_end.bits[from * words + word] |= if lag >= 0 { later } else { 0 };
            }
        }
        Self { after_start, after_end }
    }

    pub fn starts_no_later(&self, first: usize, second: usize) -> bool {
        self.after_start.has(first, second)
    }

    pub fn ends_before(&self, first: usize, second: usize) -> bool {
        self.after_end.has(first, second)
    }
}

/// What two jobs do to each other while both run.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Meeting {
    /// Together they pass a capacity, so one must end before the other starts.
    Excluded,
    /// One must lie above the other.
    Stacked,
    /// They may come to hold the same machine.
    Contested,
    /// They share a resource that has room for both. Their orders serve only to branch on.
    Shared,
}

/// Which pairs get orders.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Needed {
    /// Only those that lie above each other. The profiles of the resources keep the others apart.
    Stacked,
    /// All but those that are [`Meeting::Shared`].
    Exclusive,
    All,
}

/// Two jobs, with `i < j`.
#[derive(Clone, Copy)]
pub(super) struct Pair {
    pub j: u32,
    pub i: u32,
    pub meeting: Meeting,
}

/// Whether job `first` ends before job `second` starts in every schedule.
pub(super) fn always_precedes(jobs: &Jobs, paths: &Paths, first: usize, second: usize) -> bool {
    jobs.list[first].window.latest_end <= jobs.list[second].window.earliest
        || paths.ends_before(first, second)
}

fn meeting(jobs: &Jobs, i: usize, j: usize) -> Option<Meeting> {
    let (a, b) = (jobs.list[i].window.least, jobs.list[j].window.least);
    let further = || jobs.resources.iter().map(|it| (it.demands[i], it.demands[j], it.capacity));
    if a.w.min(b.w) == 0 {
        None
    } else if further().any(|(a, b, capacity)| a > capacity - b)
        || jobs.instance.cumulative && a.h > jobs.size.h - b.h
    {
        Some(Meeting::Excluded)
    } else if !jobs.instance.cumulative && a.h.min(b.h) > 0 {
        Some(Meeting::Stacked)
    } else {
        (a.h.min(b.h) > 0 || further().any(|(a, b, _)| a.min(b) > 0)).then_some(Meeting::Shared)
    }
}

/// The same for two jobs of a table, of which `relaxed` tells what their items do.
fn meeting_of_ways(jobs: &Jobs, [a, b]: [&Ways; 2], relaxed: Option<Meeting>) -> Option<Meeting> {
    let have_heights = a.may_have_height && b.may_have_height;
    if relaxed == Some(Meeting::Excluded)
        || a.sure_machine.is_some_and(|it| b.sure_machine == Some(it))
    {
        Some(Meeting::Excluded)
    } else if have_heights && !jobs.instance.cumulative {
        Some(Meeting::Stacked)
    } else if a.common_machines(b).next().is_some() {
        Some(Meeting::Contested)
    } else {
        (have_heights || a.resources.iter().any(|it| b.resources.contains(it)))
            .then_some(Meeting::Shared)
    }
}

/// The `needed` pairs by rising `(j, i)`, or `None` if they are too many.
pub(super) fn pairs(
    jobs: &Jobs,
    ways: &[Ways],
    paths: &Paths,
    needed: Needed,
    budget: &mut Budget,
) -> Result<Option<Vec<Pair>>, Stopped> {
    let meeting = |i: usize, j: usize| match ways {
        [] => meeting(jobs, i, j),
        _ if jobs.are_buffers => jobs.clearance(i, j).map(|_| Meeting::Stacked),
        _ => meeting_of_ways(jobs, [&ways[i], &ways[j]], meeting(jobs, i, j)),
    };
    let is_needed = |meeting: &Meeting| match needed {
        Needed::Stacked => *meeting == Meeting::Stacked,
        Needed::Exclusive => *meeting != Meeting::Shared,
        Needed::All => true,
    };
    let (mut pairs, mut orders) = (Vec::new(), 0);
    for j in 0..jobs.len() {
        let machines = ways.get(j).map_or(0, |own| 8 + 8 * own.machines.len());
        let slabs =
            if jobs.are_buffers { jobs.instance.slabs(jobs.list[j].item).count() } else { 0 };
        budget.charge((j * (4 + jobs.resources.len() + machines + 10 * slabs)) as u64)?;
        for i in 0..j {
            if !always_precedes(jobs, paths, i, j)
                && !always_precedes(jobs, paths, j, i)
                && let Some(meeting) = meeting(i, j).filter(is_needed)
            {
                orders += if meeting == Meeting::Stacked { 4 } else { 2 };
                orders += ways.get(j).map_or(0, |own| own.common_machines(&ways[i]).count() / 8);
                if orders > MOST_ORDERS {
                    return Ok(None);
                }
                pairs.push(Pair { j: j as u32, i: i as u32, meeting });
            }
        }
    }
    Ok(Some(pairs))
}
