//! What the engines of one solve share.

use crate::base::kernel::Kernel;
use crate::base::memory::Memory;
use crate::instance::{Instance, Size};
use crate::model::{MAX_RESOURCES, Minimize, Problem, Rect};
use crate::rules::Rules;
use crate::search::Search;
use std::any::Any;
use std::sync::{Arc, Mutex, PoisonError};

/// The most items for the paper's method, and for the searches whose set-up is quadratic.
pub(crate) const MAX_SMALL: usize = 256;

/// With more items than this, memory and the time of one step call for fewer searches at once.
pub(crate) const MAX_LARGE: usize = 20_000;

/// The amounts of work, in ticks, at which a solve changes its ways. Tests pass in smaller ones, so that
/// small cases get that far. The first three were tuned on the benchmark suites `speed`, `mixed` and
/// `schedules`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Thresholds {
    /// A query is hard after this much. It is then sampled, and shared among threads.
    pub hard_query: u64,
    /// An engine that runs beside another starts when that one has had this much.
    pub companion_delay: u64,
    /// A query of the proof may make way for an easier one after this much.
    pub least_try: u64,
    /// More threads start after this much. A shorter solve would only be slowed by them.
    pub worth_threads: u64,
    /// A smaller subtree is not probed, since it would not fill the lanes.
    pub least_probe: u64,
    /// The least for a race that chooses the engine of a work unit or of a certificate. It allows a sample.
    pub least_trial: u64,
    /// What the engines get for one set of parts in the first passes: as much as makes a query hard.
    pub first_set: u64,
    /// The verdict on a set that took this much goes into checkpoints, and is the last to be forgotten.
    pub costly_set: u64,
    /// Not ticks, but how often the heuristic looks for a better layout before pricing turns to a proof.
    pub pricing_starts: usize,
    /// Not ticks, but the least area on the grid with which 10 items get the search across boxes. With less
    /// there are few boxes, whose own searches are quicker. It grows as the fifth power of the count.
    pub across_area: i128,
}

impl Default for Thresholds {
    fn default() -> Self {
        Self {
            hard_query: 1_000_000,
            companion_delay: 20_000_000,
            least_try: 20_000_000,
            worth_threads: 500_000,
            least_probe: 3_000,
            least_trial: 5_000_000,
            first_set: 1_000_000,
            costly_set: 300_000,
            pricing_starts: 60,
            across_area: 2_500,
        }
    }
}

/// The counts from which memory is estimated.
#[derive(Clone, Copy, Default)]
pub(crate) struct ProblemSize {
    pub items: usize,
    pub precedences: usize,
    pub resources: usize,
    pub has_cuts: bool,
}

impl ProblemSize {
    pub fn of(problem: &Problem) -> Self {
        // A link takes the memory of several precedences, and a mode or a machine that of an item.
        let precedences = problem.precedences().len() + 8 * problem.links().len();
        let modes = problem.rects().iter().flat_map(Rect::modes);
        let modes =
            modes.fold(problem.machines().len(), |sum, it| sum + 1 + it.machines().len() / 64);
        let machines = Some(problem.machines().len()).filter(|&count| count <= MAX_RESOURCES);
        let resources = problem.resources().len() + problem.pools().len() + machines.unwrap_or(1);
        let items = if problem.has_patterns() { problem.placements_in_patterns() } else { 0 };
        // Buffers with a table are also held as tenants, and a gap gives up to two slabs.
        let has_tenants = problem.rects().iter().all(|rect| rect.x().is_some())
            && (problem.choice_extension().is_some() || problem.minimize() == Minimize::Cost);
        let for_buffers = if has_tenants { modes + 3 * problem.gap_count() / 2 } else { 0 };
        // A block gives about two pieces on each resource.
        Self {
            items: items + modes + for_buffers + 2 * (1 + resources) * problem.blocks().len(),
            precedences,
            resources,
            has_cuts: problem.has_cuts(),
        }
    }

    /// The bytes of something that grows in step with the problem.
    pub fn linear(self, per_item: usize, per_precedence: usize) -> usize {
        let per_item = per_item + per_item / 4 * self.resources;
        self.items.saturating_mul(per_item).saturating_add(self.precedences * per_precedence)
    }
}

pub(crate) struct Context {
    pub instance: Arc<Instance>,
    pub rules: Rules,
    pub kernel: Kernel,
    /// The strategy is `paper`.
    pub paper: bool,
    pub threads: usize,
    pub thresholds: Thresholds,
    /// Where the seeds of the random searches start, so that a resumed solve tries new ones.
    pub seed: u64,
    pub memory: Memory,
    pub size: ProblemSize,
    /// Builds a search for a context's plain items, each of height 1, in a box. It is the search for
    /// sheets, which lies above the engines.
    pub bin_search: fn(Self, Size) -> Box<dyn Search>,
    /// See [`Self::scratch`].
    pub scratch: Arc<Mutex<Vec<Arc<dyn Any + Send + Sync>>>>,
}

impl Context {
    /// The same solve, for queries about some of its items.
    pub fn for_subset(&self, instance: Instance, seed: u64) -> Self {
        let size = ProblemSize { items: instance.len() + instance.blocked_pieces(), ..self.size };
        let (rules, memory, scratch) =
            (self.rules.for_instance(&instance), self.memory.clone(), self.scratch.clone());
        Self {
            instance: instance.into(),
            rules,
            seed: self.seed + seed,
            memory,
            size,
            scratch,
            ..*self
        }
    }

    /// How many queries, or copies of one search, may be under way at once.
    pub fn copies(&self) -> usize {
        self.threads.min((10 * MAX_LARGE / self.instance.len().max(1)).max(1))
    }

    /// The solve's one value of a type that is private to an engine. It outlives each query.
    pub fn scratch<T: Any + Default + Send + Sync>(&self) -> Arc<T> {
        let mut all = self.scratch.lock().unwrap_or_else(PoisonError::into_inner);
        all.iter().find_map(|one| one.clone().downcast().ok()).unwrap_or_else(|| {
            let new = Arc::new(T::default());
            all.push(new.clone());
            new
        })
    }
}
