//! The ways to decide a box, and which of them suit it.

use super::board::Board;
use super::rules::MIRROR;
use super::scales::{self, SCALES};
use super::sweep::{self, LOPSIDED, ScratchPool};
use super::{Bulk, Search, Step, allocate, largest_first, paper, schedule};
use crate::budget::{Budget, Stopped};
use crate::heuristic::Improver;
use crate::instance::{Goal, Instance, Packing, Question, Size};
use crate::kernel::Kernel;
use crate::memory::Memory;
use crate::rules::{Rule, Rules};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

/// Tries the k largest items alone, for growing k. If they do not fit, nothing does. This keeps
/// small items from multiplying a refutation.
pub(super) const LARGEST_K: Rule = Rule { name: "largest-k", needs: &[] };

// These switch off whole searches, so that a test or a benchmark can run the others alone.
pub(super) const SWEEP: Rule = Rule { name: "sweep", needs: &[] };
pub(super) const LARGEST_FIRST: Rule = Rule { name: "largest-first", needs: &[] };
pub(super) const LEARNING: Rule = Rule { name: "learning", needs: &[] };
pub(super) const CUTSET: Rule = Rule { name: "cutset-search", needs: &[] };
pub(crate) const HEURISTIC: Rule = Rule { name: "heuristic", needs: &[] };

/// The most items for the paper's method, and for the searches whose set-up is quadratic.
pub(crate) const MAX_SMALL: usize = 256;

/// With more items than this, memory and the time of one step call for fewer searches at once.
pub(super) const MAX_LARGE: usize = 20_000;

/// What all boxes of one solve share.
pub(crate) struct Context {
    pub instance: Arc<Instance>,
    pub rules: Rules,
    pub kernel: &'static Kernel,
    /// The strategy is `paper`.
    pub paper: bool,
    pub threads: usize,
    /// Where the seeds of the random searches start, so that a resumed solve tries new ones.
    pub seed: u64,
    pub scratch: ScratchPool,
    pub memory: Memory,
    pub bulk: Bulk,
}

impl Context {
    /// How many boxes, or copies of one search, may be under way at once.
    pub fn copies(&self) -> usize {
        self.threads.min((10 * MAX_LARGE / self.instance.len().max(1)).max(1))
    }
}

/// The axis that an x search runs along.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Along {
    Longer,
    Shorter,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Method {
    Sweep(Along),
    /// The sweep on the largest items alone.
    LargestK(Along),
    /// A part of the sweep's tree that is rich in packings. It cannot refute.
    Lopsided(Along),
    LargestFirst(Along),
    Scales,
    Learning,
    /// The cumulative sweep with a table of dead ends, forwards or backwards in time.
    Cutset {
        backward: bool,
    },
    Heuristic,
    Allocate,
    Paper,
    /// The sweep that honours every constraint, at any size.
    General,
}

impl Method {
    /// Every method. A saved search names one by its place here.
    pub const ALL: [Self; 16] = [
        Self::Sweep(Along::Longer),
        Self::Sweep(Along::Shorter),
        Self::LargestK(Along::Longer),
        Self::LargestK(Along::Shorter),
        Self::LargestFirst(Along::Longer),
        Self::LargestFirst(Along::Shorter),
        Self::Scales,
        Self::Learning,
        Self::Cutset { backward: false },
        Self::Cutset { backward: true },
        Self::Heuristic,
        Self::Allocate,
        Self::Paper,
        Self::General,
        Self::Lopsided(Along::Longer),
        Self::Lopsided(Along::Shorter),
    ];

    /// The whole search of which this one is a part, if it is a part.
    pub fn whole(self) -> Option<Self> {
        if let Self::Lopsided(along) = self { Some(Self::Sweep(along)) } else { None }
    }

    /// Whether a second thread runs another copy, rather than a part.
    pub fn is_seeded(self) -> bool {
        matches!(self, Self::Learning | Self::Heuristic)
    }
}

/// A method at one point of its run. Most have a single stage.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Stage {
    pub method: Method,
    /// How many of the board's items it takes.
    pub count: usize,
    /// A sweep goes by way of an outline.
    pub outline: bool,
}

impl Stage {
    /// The work on a box before this stage starts. The general sweep has a large state that takes
    /// quadratic time to reach a leaf, so with very many items it is a last resort.
    pub fn delay(self) -> u64 {
        let is_hopeless = self.method == Method::General && self.count > MAX_LARGE;
        if is_hopeless { 20 * (self.count as u64).pow(2) } else { 0 }
    }

    /// Roughly what it takes to build the search.
    pub fn setup_ticks(self) -> u64 {
        let count = self.count.min(MAX_SMALL) as u64;
        match self.method {
            Method::LargestFirst(_) => 400 * count * count,
            Method::Learning | Method::Cutset { .. } | Method::Scales => 100 * count * count,
            _ => 2_000 + 300 * count,
        }
    }
}

/// One box to decide.
pub(super) struct Case {
    pub context: Arc<Context>,
    size: Size,
    /// For the tuned searches, where the instance is small enough.
    board: Option<Board>,
}

/// A case, unless its set-up already decides it.
pub(super) enum Setup {
    Open(Case),
    Packed(Packing),
    Refuted,
}

impl Case {
    pub fn open(context: Arc<Context>, size: Size, budget: &mut Budget) -> Result<Setup, Stopped> {
        let instance = &context.instance;
        let mut all_fit = true;
        for item in &instance.items {
            budget.charge(if instance.len() <= MAX_SMALL { 200 } else { 5 })?;
            all_fit &= item.orientations().any(|way| way.1.fits_in(size));
        }
        if !all_fit || instance.area > size.area() {
            return Ok(Setup::Refuted);
        }
        if !instance.is_plain()
            && (schedule::least_width(instance, size.h, budget)? > size.w
                || schedule::contradiction(instance, size, &|_| String::new(), budget)?.is_some())
        {
            return Ok(Setup::Refuted);
        }
        let mut board = None;
        if !context.paper && instance.len() <= MAX_SMALL {
            match Board::new(instance, size, &context.rules) {
                None => return Ok(Setup::Refuted),
                Some(done) if done.items.is_empty() => {
                    return Ok(Setup::Packed(done.unpack(&[], false)));
                }
                open => board = open,
            }
        }
        Ok(Setup::Open(Self { context, size, board }))
    }

    /// The first stage of each method that suits this box. At least one of them is complete.
    /// `first_k` is where the largest-k searches start.
    pub fn stages(&self, first_k: usize) -> Vec<Stage> {
        let Context { instance, rules, paper, .. } = &*self.context;
        let small = instance.len() <= MAX_SMALL;
        let only_y = !instance.cumulative
            && instance.items.iter().all(|item| item.min_x == item.max_x && !item.rotatable);
        let mut methods = Vec::new();
        if *paper {
            methods.push(if small && instance.is_plain() {
                Method::Paper
            } else {
                Method::General
            });
        } else if only_y {
            methods.push(Method::Allocate);
        } else {
            methods = self.board.iter().flat_map(|board| self.board_methods(board)).collect();
            methods.extend((small && rules.on(LEARNING)).then_some(Method::Learning));
            if small && !instance.is_plain() && rules.on(CUTSET) {
                methods.extend([false, true].map(|backward| Method::Cutset { backward }));
            }
            if !methods.iter().any(|&method| self.is_decided_by(method)) {
                methods.push(Method::General);
            }
            methods.extend(rules.on(SCALES).then_some(Method::Scales));
        }
        methods.extend((rules.on(HEURISTIC) && !(*paper && small)).then_some(Method::Heuristic));
        let all = self.count();
        let stage = |method| match method {
            Method::LargestK(_) => self.stage(method, first_k.clamp(2, all - 1)),
            _ => self.stage(method, all),
        };
        methods.into_iter().map(stage).collect()
    }

    fn board_methods(&self, board: &Board) -> Vec<Method> {
        let Context { instance, rules, .. } = &*self.context;
        let count = board.items.len();
        let sweeps =
            rules.on(SWEEP) && sweep::suits(&board.view(count, false).0, board.size, rules);
        let mut methods = Vec::new();
        // Constraints and cumulative mode tie the search to x, whichever side that is.
        let axes = if instance.is_plain() {
            &[Along::Longer, Along::Shorter][..]
        } else {
            &[Along::Longer]
        };
        for &along in axes {
            let size = if self.is_transposed(along) { board.size.transposed() } else { board.size };
            methods.extend(sweeps.then_some(Method::Sweep(along)));
            methods.extend(
                (sweeps && count > 3 && rules.on(LARGEST_K)).then_some(Method::LargestK(along)),
            );
            let leans = sweeps && rules.on(MIRROR) && rules.on(LOPSIDED);
            methods.extend(leans.then_some(Method::Lopsided(along)));
            let suits = rules.on(LARGEST_FIRST) && largest_first::suits(count, size);
            methods.extend(suits.then_some(Method::LargestFirst(along)));
        }
        methods
    }

    fn stage(&self, method: Method, count: usize) -> Stage {
        Stage { method, count, outline: matches!(method, Method::Sweep(_) | Method::LargestK(_)) }
    }

    /// What follows a stage that gave up.
    pub fn after_doubt(&self, stage: Stage) -> Option<Stage> {
        stage.outline.then_some(Stage { outline: false, ..stage })
    }

    /// What follows a stage that packed only a relaxation.
    pub fn after_relaxation(&self, stage: Stage) -> Option<Stage> {
        (stage.count + 1 < self.count()).then(|| self.stage(stage.method, stage.count + 1))
    }

    fn count(&self) -> usize {
        self.board.as_ref().map_or(self.context.instance.len(), |board| board.items.len())
    }

    fn is_unconstrained(&self) -> bool {
        self.context.instance.free_x && self.context.instance.free_y
    }

    fn is_transposed(&self, along: Along) -> bool {
        let tall = self.board.as_ref().is_some_and(|board| board.size.h > board.size.w);
        self.context.instance.is_plain() && tall == (along == Along::Longer)
    }

    /// The board and its transposition, if `method` runs on the board.
    fn board_of(&self, method: Method) -> Option<(&Board, bool)> {
        let transposed = match method {
            Method::Sweep(along)
            | Method::LargestK(along)
            | Method::Lopsided(along)
            | Method::LargestFirst(along) => self.is_transposed(along),
            _ if self.context.instance.is_plain() => false,
            _ => return None,
        };
        Some((self.board.as_ref()?, transposed))
    }

    /// The search of a stage. It sets `doubt` to give up.
    pub fn search(&self, stage: Stage, seed: u64, doubt: Arc<AtomicBool>) -> Box<dyn Search> {
        let Context { instance, rules, kernel, .. } = &*self.context;
        let (instance, size) = match self.board_of(stage.method) {
            Some((board, transposed)) => board.view(stage.count, transposed),
            None => (instance.clone(), self.size),
        };
        match stage.method {
            Method::Sweep(_) | Method::LargestK(_) => {
                sweep::search(instance, size, &self.context, stage.outline.then_some(doubt))
            }
            Method::Lopsided(_) => sweep::lopsided(instance, size, &self.context, doubt),
            Method::LargestFirst(_) => largest_first::search(instance, size, rules, &kernel.valley),
            Method::Scales => scales::search(instance, size, doubt),
            Method::Learning => schedule::learning(&instance, size, rules, seed),
            Method::Cutset { backward } => {
                schedule::cutset(&instance, size, rules, backward, &self.context.memory)
            }
            Method::Heuristic => {
                Box::new(Improver::new(instance, Goal::new(Question::Fit, size), seed))
            }
            Method::Allocate => allocate::search(&instance, size, rules),
            Method::Paper => paper::search(&instance, size, rules),
            Method::General => schedule::sweep(&instance, size, rules),
        }
    }

    /// The packing of the whole instance, unless `stage` solves only a relaxation.
    pub fn whole_packing(&self, stage: Stage, packing: Packing) -> Option<Packing> {
        match self.board_of(stage.method) {
            Some((board, transposed)) => (stage.count == self.count() && self.is_unconstrained())
                .then(|| board.unpack(&packing.spots, transposed)),
            None => Some(packing),
        }
    }

    /// Whether every end of `method` is a verdict on the box.
    pub fn is_decided_by(&self, method: Method) -> bool {
        match method {
            Method::Sweep(_) | Method::LargestFirst(_) => self.is_unconstrained(),
            _ => matches!(method, Method::Paper | Method::General),
        }
    }

    /// The core of a refutation by `stage`, where it leaves items out.
    pub fn core(&self, stage: Stage) -> Option<usize> {
        self.board
            .as_ref()
            .filter(|_| stage.count < self.count())
            .map(|board| board.core(stage.count))
    }
}

impl Search for Improver {
    fn run(&mut self, budget: &mut Budget) -> Step {
        Improver::run(self, None, budget).map_or(Step::Paused, Step::Found)
    }
}
