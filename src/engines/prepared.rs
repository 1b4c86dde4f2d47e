//! A query made ready for the engines: which of them run, what each sees, and what its end means.

use super::engine::{Along, Input, Odds, Subject};
use super::{Context, ENGINES, Engine, MAX_SMALL, ProblemSize, Role, SweepPlan, Variant};
use crate::base::budget::{Budget, Stopped};
use crate::instance::features::{BLOCKS, CUTS, FREE_ITEMS, JOBS, LATTICE, ROTATION, ZERO_SIZES};
use crate::instance::{Core, Packing, Query};
use crate::presolve::{self, ReducedBox};
use crate::search::Search;
use std::sync::Arc;

/// The answer to a query.
pub(crate) enum Verdict {
    Packed(Packing),
    /// With its core, if that is not all the items.
    Refuted(Option<Core>),
}

pub(crate) struct Prepared {
    pub subject: Subject,
    query: Query,
    /// See [`Input::best`].
    best: Option<Arc<Packing>>,
}

/// What the set-up of a query leads to.
pub(crate) enum Preparation {
    Open(Prepared),
    /// It needed no search.
    Settled(Verdict),
}

impl Preparation {
    pub fn new(context: Arc<Context>, query: Query, budget: &mut Budget) -> Result<Self, Stopped> {
        let mut instance = context.instance.clone();
        if instance.features.include(BLOCKS) {
            budget.charge(100 * (instance.len() + instance.blocked_pieces()) as u64)?;
            instance = Arc::new(instance.with_blocks_pinned(query.size));
        }
        if presolve::refutes(&instance, query.size, budget)? {
            return Ok(Self::Settled(Verdict::Refuted(None)));
        }
        let (rules, mut reduced) = (context.rules.for_instance(&instance), None);
        let may_reduce =
            instance.features.without(CUTS).without(LATTICE).are_within(JOBS.without(ZERO_SIZES));
        if may_reduce && query.area.is_none() && !context.paper && instance.len() <= MAX_SMALL {
            budget.charge(200 * instance.len() as u64)?;
            let (items, size) =
                instance.padded(query.size).unwrap_or((instance.clone(), query.size));
            let only_relaxes = instance.saw.is_some() || instance.features.include(LATTICE);
            match ReducedBox::new(&items, size, &rules.for_instance(&items)) {
                None => return Ok(Self::Settled(Verdict::Refuted(None))),
                // A reduced box knows nothing of cuts or a lattice, so it may refute such a query but not pack it.
                Some(done) if done.items.is_empty() && only_relaxes => {}
                Some(done) if done.items.is_empty() => {
                    return Ok(Self::Settled(Verdict::Packed(done.unpack(&[], false))));
                }
                open => reduced = open,
            }
        }
        let subject = Subject { context, instance, rules, reduced };
        Ok(Self::Open(Prepared { subject, query, best: None }))
    }
}

impl Prepared {
    /// Tells the engines of the best packing. The queries of the solve must differ only in their width,
    /// or only in their cost.
    pub fn with_best(self, best: Option<Arc<Packing>>) -> Self {
        Self { best, ..self }
    }

    fn best_for(&self, engine: &Engine) -> Option<&Arc<Packing>> {
        self.best.as_ref().filter(|_| self.view(engine).is_none())
    }

    pub fn odds(&self, engine: &Engine) -> Odds {
        let incremental = self.best_for(engine).and(engine.incremental_odds);
        incremental.unwrap_or(engine.odds)(&self.context().instance)
    }

    /// Roughly the ticks that it takes to build the search of a variant.
    pub fn setup_ticks(&self, variant: Variant) -> u64 {
        let goes_on =
            variant.engine.incremental_odds.is_some() && self.best_for(variant.engine).is_some();
        if goes_on { 0 } else { variant.setup_ticks() }
    }

    pub fn context(&self) -> &Context {
        &self.subject.context
    }

    /// The counts for the memory of its searches.
    pub fn size(&self) -> ProblemSize {
        ProblemSize { items: self.subject.instance.len(), ..self.context().size }
    }

    /// The first variant of each engine that runs. An engine that takes the largest items starts
    /// with `first_k` of them.
    pub fn variants(&self, first_k: usize) -> Vec<Variant> {
        let Subject { context, rules, .. } = &self.subject;
        let is_symmetric = self.subject.reduced.as_ref().is_some_and(ReducedBox::is_symmetric);
        let may_run = |engine: &&Engine| {
            let is_on = match engine.role {
                Role::Fallback => engine.settles(rules.features),
                Role::Main | Role::Rival => !context.paper && rules.on(engine.switch()),
                Role::Sole | Role::Heuristic => rules.on(engine.switch()),
            };
            // Constraints and cumulative mode tie a search to x, whichever side that is.
            let has_axis =
                engine.along != Some(Along::Shorter) || (self.may_swap_axes() && !is_symmetric);
            let takes_query = engine.is_across_boxes == self.query.area.is_some();
            takes_query && is_on && has_axis && (engine.suits)(&self.subject)
        };
        let mut engines: Vec<_> = ENGINES.iter().copied().filter(may_run).collect();
        if engines.iter().any(|engine| engine.role == Role::Sole) {
            engines.retain(|engine| matches!(engine.role, Role::Sole | Role::Heuristic));
        } else if engines.iter().any(|e| e.role == Role::Main && e.settles(rules.features)) {
            engines.retain(|engine| engine.role != Role::Fallback);
        }
        let all = self.count();
        let variant = |engine: &'static Engine| {
            let count = if engine.takes_largest { first_k.clamp(2, all - 1) } else { all };
            Variant { engine, count, retries: 0 }
        };
        engines.into_iter().map(variant).collect()
    }

    /// What follows a variant that packed only a relaxation: the same with one more item.
    pub fn after_relaxation(&self, variant: Variant) -> Option<Variant> {
        let next = Variant { count: variant.count + 1, retries: 0, ..variant };
        (next.count < self.count()).then_some(next)
    }

    fn count(&self) -> usize {
        self.subject
            .reduced
            .as_ref()
            .map_or(self.subject.instance.len(), |reduced| reduced.items.len())
    }

    /// Whether the reduced box is the same question with its axes swapped.
    fn may_swap_axes(&self) -> bool {
        self.subject.instance.features.without(CUTS).are_within(ROTATION)
    }

    fn decides(&self, engine: &Engine) -> bool {
        self.subject.instance.features.are_within(engine.decides)
    }

    /// The reduced box, if `engine` works on it, and whether its axes are swapped. It has no
    /// constraints, so it serves where there are none and where the engine leaves them out.
    fn view(&self, engine: &Engine) -> Option<(&ReducedBox, bool)> {
        let (instance, reduced) = (&self.subject.instance, self.subject.reduced.as_ref()?);
        let is_tall = reduced.size.h > reduced.size.w;
        let swaps = engine.along.is_some_and(|along| is_tall == (along == Along::Longer));
        (instance.features.are_within(FREE_ITEMS) || !self.decides(engine))
            .then_some((reduced, swaps && self.may_swap_axes()))
    }

    /// The whole search of a variant.
    pub fn search(&self, variant: Variant, seed: u64) -> Box<dyn Search> {
        let context = self.context();
        let (instance, size) = match self.view(variant.engine) {
            Some((reduced, transposed)) => reduced.view(variant.count, transposed),
            None => (self.subject.instance.clone(), self.query.size),
        };
        let cost = self.query.cost.filter(|_| !instance.penalties.is_empty());
        let query = Query { size, cost, ..self.query };
        let (rules, retries) = (context.rules.for_instance(&instance), variant.retries);
        let best = self.best_for(variant.engine).cloned();
        (variant.engine.build)(Input { context, instance, query, rules, retries, seed, best })
    }

    /// The plan of a variant that is a sweep of unconstrained items.
    pub fn sweep_plan(&self, variant: Variant) -> Option<SweepPlan> {
        let (reduced, is_along_y) =
            self.view(variant.engine).filter(|_| variant.engine.along.is_some())?;
        let (instance, size) = reduced.view(variant.count, is_along_y);
        let plan = SweepPlan::new(&instance, size, &self.context().rules, variant.retries > 0);
        // The items that were set aside come last, and cost nothing.
        let prices = plan.items.iter().map(|item| item.1).chain(std::iter::repeat(Some(0)));
        let mut items: Vec<_> =
            reduced.core(0..variant.count).iter().copied().zip(prices).collect();
        items.sort_unstable();
        Some(SweepPlan { is_along_y, items, ..plan })
    }

    /// The packing of the whole instance, unless `variant` solves only a relaxation.
    pub fn whole_packing(&self, variant: Variant, packing: Packing) -> Option<Packing> {
        let is_whole = variant.count == self.count() && self.decides(variant.engine);
        let mut packing = is_whole.then(|| match self.view(variant.engine) {
            Some((reduced, transposed)) => reduced.unpack(&packing.spots, transposed),
            None => packing,
        })?;
        let own = &self.context().instance;
        if own.features.include(BLOCKS) {
            packing.spots.truncate(own.len());
            packing = Packing::with_choices(own, packing.spots, packing.choices);
        }
        Some(packing)
    }

    /// The core of a refutation by `variant`, given the one that its search names. There is none beside
    /// items that stand in for blocks, which mean nothing to a goal.
    pub fn core(&self, variant: Variant, own: Option<Core>) -> Option<Core> {
        let largest = self.view(variant.engine).filter(|_| variant.count < self.count());
        let core = own.or_else(|| Some(largest?.0.core(0..variant.count)));
        core.filter(|_| !self.context().instance.features.include(BLOCKS))
    }
}
