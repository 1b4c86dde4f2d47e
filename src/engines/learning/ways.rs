//! What each job of a table of modes may choose within one box.
//!
//! A *way* is a mode on one machine and in one pool, or to be left out. Exactly one way of each job is
//! present. The items that stand in for blocks have no ways.

use super::trail::{Lit, View};
use super::tuning::MOST_WAYS;
use crate::instance::{GridChoice, Modes, Size, amount};
use crate::presolve::jobs::Jobs;

/// `None` leaves the job out.
pub(super) type Way = Option<GridChoice>;

#[derive(Default)]
pub(super) struct Ways {
    /// That of leaving it out comes last.
    pub all: Vec<Way>,
    /// The machines that some way holds, and the further resources that some way takes. Both rise.
    pub machines: Vec<usize>,
    pub resources: Vec<usize>,
    /// The machine that every way holds.
    pub sure_machine: Option<usize>,
    pub may_have_height: bool,
}

/// The variables of one job's choice.
#[derive(Default)]
pub(super) struct Chosen {
    /// One for each way.
    pub presences: Vec<Lit>,
    /// The tied variables, each with its value in each way.
    pub tied: Vec<(View, Vec<i64>)>,
    /// For each machine that it may hold, the literal that it does.
    pub holds: Vec<Lit>,
}

impl Ways {
    /// The ways of each job, or none where there is no table. `None` if they are too many.
    pub fn of(jobs: &Jobs) -> Option<Vec<Self>> {
        let Some(table) = jobs.instance.modes.as_deref() else { return Some(Vec::new()) };
        let mut size = 0;
        let ways = jobs.list.iter().enumerate().map(|(index, job)| {
            if job.item >= table.jobs.len() {
                let resources =
                    (0..jobs.resources.len()).filter(|&at| jobs.resources[at].demands[index] > 0);
                let may_have_height = job.window.least.h > 0;
                return Some(Self {
                    resources: resources.collect(),
                    may_have_height,
                    ..Self::default()
                });
            }
            let count: usize = table.modes_of(job.item).iter().map(|mode| mode.count()).sum();
            let ways =
                (size + count <= MOST_WAYS).then(|| Self::new(table, job.item, jobs.size))?;
            size += ways.literals(table);
            (size <= MOST_WAYS).then_some(ways)
        });
        ways.collect()
    }

    fn new(table: &Modes, item: usize, within: Size) -> Self {
        let fits = |&choice: &GridChoice| {
            let (job, size) = (&table.jobs[item], table.mode(choice).size);
            size.w <= within.w - job.item.min_x
                && job.rows(size.h, &table.pools[usize::from(choice.pool)], within.h).is_some()
        };
        let skip = table.jobs[item].skip_cost.map(|_| None);
        let all: Vec<_> = table.choices(item).filter(fits).map(Some).chain(skip).collect();
        let placed = || all.iter().copied().flatten();
        let sorted = |mut set: Vec<usize>| {
            set.sort_unstable();
            set.dedup();
            set
        };
        let machines = sorted(placed().filter_map(|way| table.held_machine(way)).collect());
        let resources =
            sorted(placed().flat_map(|way| table.demands(way).map(|it| it.0)).collect());
        let holds_one = |way: &Way| way.is_some_and(|way| table.held_machine(way).is_some());
        let sure_machine = (machines.len() == 1 && all.iter().all(holds_one)).then(|| machines[0]);
        let may_have_height = placed().any(|way| table.mode(way).size.h > 0);
        Self { all, machines, resources, sure_machine, may_have_height }
    }

    /// About how many literals it takes to tie the ways to what depends on them.
    pub fn literals(&self, table: &Modes) -> usize {
        self.all.len() * (1 + self.machines.len() / 4 + table.budgets.len())
    }

    /// The machines that both jobs may hold.
    pub fn common_machines<'a>(&'a self, other: &'a Self) -> impl Iterator<Item = usize> + 'a {
        self.machines
            .iter()
            .copied()
            .filter(|machine| other.machines.binary_search(machine).is_ok())
    }
}

/// What the job at `index` takes in this way of a further resource or else of the height.
pub(super) fn demand(jobs: &Jobs, index: usize, way: Way, resource: Option<usize>) -> i64 {
    let table = jobs.instance.table();
    let Some((choice, resource)) = way.zip(resource) else {
        return resource.map_or(table.size(way).h, |_| 0);
    };
    let own = table.demands(choice).find(|demand| demand.0 == resource);
    // No mode lists the resource that counts busy machines.
    own.map_or(jobs.resources[resource].demands[index], |demand| demand.1)
}

/// What a way uses of the budget at `index`.
pub(super) fn spending(table: &Modes, way: Way, index: usize) -> i64 {
    way.map_or(0, |choice| amount(&table.mode(choice).amounts, index))
}
