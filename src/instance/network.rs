//! The precedences and links as one network of differences between times. It may have cycles.

use super::{Grid, Halt, Precedence};
use crate::base::budget::{Budget, Stopped};
use crate::model::{self, LinkKind, Number, Problem};

/// The start or the end of a job. The end includes the gap.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Event {
    pub job: u32,
    pub is_end: bool,
}

impl Event {
    /// Its time, if the job starts at `x` and is this `long`.
    pub fn time(self, x: i64, long: i64) -> i64 {
        if self.is_end { x + long } else { x }
    }
}

/// `to` is at least `lag` after `from`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Link {
    pub from: Event,
    pub to: Event,
    pub lag: i64,
    /// It stands for a greatest lag, so it leads from the later job to the earlier.
    pub is_reversed: bool,
}

impl Link {
    /// The job that comes after the other, and then that other. The link binds if the first is placed,
    /// and the second must be placed then too.
    pub fn later_and_earlier(&self) -> (usize, usize) {
        let (from, to) = (self.from.job as usize, self.to.job as usize);
        if self.is_reversed { (from, to) } else { (to, from) }
    }
}

#[derive(Debug, Default)]
pub(crate) struct Network {
    /// By rising `from`, and where those of each job begin.
    pub links: Vec<Link>,
    first_out: Vec<u32>,
    /// The indices of the links by rising `to`, likewise.
    incoming: Vec<u32>,
    first_in: Vec<u32>,
    /// The jobs. One that cannot start before another comes after it, as far as cycles allow.
    pub order: Vec<u32>,
}

/// The precedences of a problem as links, and its own links.
fn all_links(problem: &Problem) -> impl Iterator<Item = model::Link> {
    let after = |(later, earlier)| model::Link::new(earlier, later, LinkKind::FinishStart);
    problem.precedences().map(after).chain(problem.links().iter().copied())
}

/// Whether each job may be left out: it has a skip cost, and so do all that come after it.
pub(super) fn optional_jobs(problem: &Problem, budget: &mut Budget) -> Result<Vec<bool>, Stopped> {
    let mut is_optional: Vec<_> =
        problem.rects().iter().map(|it| it.skip_cost().is_some()).collect();
    if is_optional.contains(&true) {
        let pairs: Vec<_> = all_links(problem).map(|link| (link.to, link.from)).collect();
        let graph = Precedence::from_pairs(is_optional.len(), pairs.into_iter(), budget)?;
        let mut needed: Vec<_> = (0..is_optional.len()).filter(|&job| !is_optional[job]).collect();
        while let Some(job) = needed.pop() {
            let earlier = graph.before(job).iter().map(|&earlier| earlier as usize);
            needed.extend(earlier.filter(|&earlier| std::mem::take(&mut is_optional[earlier])));
        }
    }
    Ok(is_optional)
}

/// The precedences that hold in every schedule, and whether those say all that the links do.
pub(super) fn sure_precedence(
    problem: &Problem,
    is_optional: &[bool],
    budget: &mut Budget,
) -> Result<(Precedence, bool), Halt> {
    let (given, count) = (Precedence::new(problem, budget)?, is_optional.len());
    if problem.links().is_empty() && !is_optional.contains(&true) {
        return Ok((given, true));
    }
    let implies_one = |link: &model::Link| {
        link.kind == LinkKind::FinishStart && link.min >= Number::ZERO && !is_optional[link.to]
    };
    let mut graph = |links: usize| {
        let sure = all_links(problem).take(problem.precedences().len() + links).filter(implies_one);
        let pairs: Vec<_> = sure.map(|link| (link.to, link.from)).collect();
        Precedence::from_pairs(count, pairs.into_iter(), budget)
    };
    let whole = graph(problem.links().len())?;
    if !whole.is_empty() && whole.order().len() < count {
        return Ok((graph(0)?, false));
    }
    let is_plain = |it: &model::Link| implies_one(it) && it.min == Number::ZERO && it.max.is_none();
    Ok((whole, problem.links().iter().all(is_plain)))
}

/// Where the entries of each of `count` jobs begin in a list that is sorted by job.
fn firsts(jobs: impl Iterator<Item = u32>, count: usize) -> Vec<u32> {
    let mut firsts = vec![0; count + 1];
    jobs.for_each(|job| firsts[job as usize + 1] += 1);
    (0..count).for_each(|job| firsts[job + 1] += firsts[job]);
    firsts
}

impl Network {
    /// `widths` gives the least and the greatest width of a job.
    pub(super) fn new(
        problem: &Problem,
        grid: &Grid,
        widths: impl Fn(usize) -> [i64; 2],
        budget: &mut Budget,
    ) -> Result<Self, Stopped> {
        let mut links = Vec::new();
        for model::Link { from, to, kind, min, max } in all_links(problem) {
            budget.charge(150)?;
            let [from_end, to_end] = kind.finishes();
            let from = Event { job: from as u32, is_end: from_end };
            let to = Event { job: to as u32, is_end: to_end };
            let shift = (i64::from(to_end) - i64::from(from_end)) * grid.gap.w;
            let lag = |lag: Number| (grid.unit.signed(lag) + shift) / grid.step.w;
            links.push(Link { from, to, lag: lag(min), is_reversed: false });
            links.extend(max.map(|max| Link {
                from: to,
                to: from,
                lag: -lag(max),
                is_reversed: true,
            }));
        }
        links.sort_by_key(|link| link.from.job);
        let mut incoming: Vec<_> = (0..links.len() as u32).collect();
        incoming.sort_by_key(|&index| links[index as usize].to.job);
        let count = problem.rects().len();
        let mut network = Self {
            first_out: firsts(links.iter().map(|link| link.from.job), count),
            first_in: firsts(links.iter().map(|link| link.to.job), count),
            order: Vec::with_capacity(count),
            links,
            incoming,
        };
        network.sort_jobs(|link| Self::start_lag(link, &widths) >= 0, budget)?;
        Ok(network)
    }

    /// How long after its `from` starts its `to` starts at least.
    pub fn start_lag(link: &Link, widths: impl Fn(usize) -> [i64; 2]) -> i64 {
        link.from.time(link.lag, widths(link.from.job as usize)[0])
            - link.to.time(0, widths(link.to.job as usize)[1])
    }

    /// Lists each job once a walk back along the links that `lead` has listed all those before it.
    fn sort_jobs(
        &mut self,
        leads: impl Fn(&Link) -> bool,
        budget: &mut Budget,
    ) -> Result<(), Stopped> {
        let count = self.first_in.len() - 1;
        let (mut is_seen, mut order, mut path) = (vec![false; count], Vec::new(), Vec::new());
        for first in 0..count {
            if !std::mem::replace(&mut is_seen[first], true) {
                path.push((first, self.to(first)));
            }
            while let Some((job, links)) = path.last_mut() {
                budget.charge(30)?;
                let unseen = |link: &&Link| leads(link) && !is_seen[link.from.job as usize];
                match links.find(unseen).map(|link| link.from.job as usize) {
                    Some(earlier) => {
                        is_seen[earlier] = true;
                        path.push((earlier, self.to(earlier)));
                    }
                    None => {
                        order.push(*job as u32);
                        path.pop();
                    }
                }
            }
        }
        drop(path);
        self.order = order;
        Ok(())
    }

    /// The links that leave `job`.
    pub fn from(&self, job: usize) -> &[Link] {
        &self.links[self.first_out[job] as usize..self.first_out[job + 1] as usize]
    }

    /// The links that lead to `job`.
    pub fn to(&self, job: usize) -> impl Iterator<Item = &Link> + Clone {
        let own = &self.incoming[self.first_in[job] as usize..self.first_in[job + 1] as usize];
        own.iter().map(|&index| &self.links[index as usize])
    }
}
