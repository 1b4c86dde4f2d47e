//! Which pairs and ways a model will have, and the memory that they take.

use super::pairs::{Meeting, Needed, Pair, Paths, links, pairs};
use super::tuning::{FINE_GRID, MOST_QUADRATIC_TASKS};
use super::ways::Ways;
use crate::base::budget::{Budget, Stopped};
use crate::base::memory::KIB;
use crate::instance::features::{CHOICES, DERIVED, JOBS, LATTICE};
use crate::presolve::jobs::Jobs;
use crate::rules::{Rule, Rules};

/// Two jobs that exclude each other in time get order literals. That only adds ways to reason and to branch:
/// the profile of each resource decides it as well.
pub(super) const TIME_ORDERS: Rule = Rule::new("learning-time-orders", &[JOBS, CHOICES, LATTICE]);

/// What is worked out before a model is built, so that its memory can be asked for.
pub(super) struct Draft {
    pub jobs: Jobs,
    pub paths: Paths,
    pub ways: Vec<Ways>,
    pub pairs: Vec<Pair>,
    pub needed: Needed,
}

impl Draft {
    /// `None` if too many pairs can meet, or the jobs have too many ways.
    pub fn new(jobs: Jobs, rules: &Rules, budget: &mut Budget) -> Result<Option<Self>, Stopped> {
        let lengths: Vec<_> = jobs.list.iter().map(|job| job.window.least.w).collect();
        budget.charge((links(&jobs).count() * (4 + jobs.len() / 32)) as u64)?;
        let paths = Paths::new(&lengths, links(&jobs));
        let is_fine =
            jobs.size.w > FINE_GRID || !jobs.instance.cumulative && jobs.size.h > FINE_GRID;
        let Some(ways) = Ways::of(&jobs) else { return Ok(None) };
        let most =
            rules.on(TIME_ORDERS).then_some(if is_fine { Needed::All } else { Needed::Exclusive });
        // Where no other engine can take over, it makes do with fewer orders.
        let makes_do = most.is_none() || !jobs.instance.features.are_within(DERIVED);
        for needed in most.into_iter().chain(makes_do.then_some(Needed::Stacked)) {
            if let Some(pairs) = pairs(&jobs, &ways, &paths, needed, budget)? {
                return Ok(Some(Self { jobs, paths, ways, pairs, needed }));
            }
        }
        Ok(None)
    }

    /// An upper bound on the memory of a search that has learnt nothing.
    pub fn bytes(&self) -> usize {
        let Self { jobs, pairs, ways, .. } = self;
        let per_pair =
            |pair: &Pair| if pair.meeting == Meeting::Stacked { 4 * KIB } else { 2 * KIB };
        let resources = [None].into_iter().chain((0..jobs.resources.len()).map(Some));
        let machines = resources.filter_map(|resource| Some(machine_jobs(jobs, resource)?.len()));
        let for_table = jobs.instance.modes.as_ref().map_or(0, |table| {
            let contested = pairs
                .iter()
                .map(|it| ways[it.i as usize].common_machines(&ways[it.j as usize]).count());
            let held = ways.iter().flat_map(|own| {
                own.machines.iter().map(|&it| own.all.len() * table.machines[it].len())
            });
            let (clauses, literals) =
                (contested.chain(held), ways.iter().map(|own| own.literals(table)));
            let slabs = jobs.list.iter().filter(|_| jobs.are_buffers);
            let slabs = slabs.map(|job| jobs.instance.slabs(job.item).count());
            2 * KIB * (1 + table.pools.len()) * slabs.sum::<usize>()
                + 512 * (clauses.sum::<usize>() + table.network.links.len())
                + 4 * KIB * literals.sum::<usize>()
        });
        for_table
            + pairs.iter().map(per_pair).sum::<usize>()
            + machines.map(|count| 48 * count * count).sum::<usize>()
            + jobs.len() * (8 + jobs.resources.len()) * KIB
            + 256 * links(jobs).count()
    }
}

/// The jobs that take some of a further resource or else of the height, if no two can overlap there
/// and they are few enough for a [`Machine`](super::machine::Machine).
pub(super) fn machine_jobs(jobs: &Jobs, resource: Option<usize>) -> Option<Vec<usize>> {
    let demands = |job: usize| jobs.shapes_on(resource, job).map(|shape| shape.h);
    let users: Vec<_> = (0..jobs.len()).filter(|&job| demands(job) != [0; 2]).collect();
    let mut least: Vec<_> = users.iter().map(|&job| demands(job)[0].min(demands(job)[1])).collect();
    least.sort_unstable();
    let is_exclusive = matches!(least[..], [a, b, ..] if a > jobs.capacity(resource) - b);
    let is_shared = resource.is_some() || jobs.instance.cumulative;
    (is_exclusive && is_shared && users.len() <= MOST_QUADRATIC_TASKS).then_some(users)
}
