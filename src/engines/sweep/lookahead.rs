//! Decides which subtrees of the sweep go to a probe.
//!
//! A probe cannot pause or split, and it is slow to fill its lanes. So it should get subtrees that
//! are neither huge nor tiny. Their size is guessed from earlier ones with as much area placed.

use super::balance::Balance;
use super::edges::Edges;
use super::layout::Layout;
use super::probe::{self, Builder, MAX_BOX, MAX_PIECES, Node, Piece, Prober, Scratch};
use super::shapes::Bits;
use super::tuning::{FIRST_PROBE, LARGEST_PROBE, OVERRUN};
use super::walk::{Frame, Tables, Walk};
use crate::engines::Context;
use crate::instance::features::FREE_ITEMS;
use crate::rules::{Rule, Rules};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

/// Skips a subtree in which a probe finds no x solution. A probe obeys the rules of its sweep.
pub(super) const PROBES: Rule = Rule::new("probes", &[FREE_ITEMS]);

/// The items' whole area in the units of [`Shared::weights`], and how many of those share a guess.
const WHOLE: u32 = 1 << 16;
const CLASS: u32 = WHOLE / 48;

/// Memory for probes, shared by all boxes of a solve. It holds one piece for each thread.
type ScratchPool = Mutex<Vec<Scratch>>;

struct Shared {
    builder: Builder,
    /// Built at the first probe, which an easy box never gets to.
    prober: OnceLock<Box<dyn Prober>>,
    pool: Arc<ScratchPool>,
    pieces: Vec<Piece>,
    /// For each shape, its first piece, and its share of the area.
    first_pieces: Vec<usize>,
    weights: Vec<u32>,
}

impl Shared {
    fn prober<B: Bits, E: Edges>(&self, walk: &Walk<B, E>) -> &dyn Prober {
        let Shared { builder, prober, pieces, .. } = self;
        let build = || {
            let Tables { layout, combs, balance, .. } = &*walk.tables;
            let Balance { fineness, ref rates, leeway } = *balance;
            let (slack, leeway) = (layout.slack() as i64, leeway as i64);
            let Layout { size, left_shift, wider_first, .. } = *layout;
            builder(&probe::Sweep {
                size,
                pieces,
                slack,
                leeway,
                fineness,
                rates,
                left_shift,
                wider_first,
                combs: combs.as_ref(),
            })
        };
        &**prober.get_or_init(build)
    }
}

/// Whether probes are quicker with the comb bound. Now and then a subtree is probed both ways.
#[derive(Clone, Default)]
struct Combing {
    /// The recent ticks of those subtrees with the bound, and without.
    with: u64,
    without: u64,
    probes: u32,
}

impl Combing {
    fn is_quicker(&self) -> bool {
        self.with <= self.without
    }

    /// Counts a probe, and says whether it is one to repeat the other way.
    fn is_trial_due(&mut self) -> bool {
        self.probes = self.probes.wrapping_add(1);
        self.probes.is_multiple_of(if self.probes < 64 { 8 } else { 128 })
    }

    fn note_trial(&mut self, with: u64, without: u64) {
        self.with = self.with - self.with / 16 + with;
        self.without = self.without - self.without / 16 + without;
    }
}

#[derive(Clone)]
pub(super) struct Lookahead {
    shared: Arc<Shared>,
    /// For each node on the path: the area placed, and the ticks spent when it was entered.
    path: Vec<(u32, u64)>,
    spent: u64,
    /// The ticks of the smallest subtree that is probed.
    least: u64,
    /// The recent cost of a subtree by class of area, or 0 before the first.
    costs: [u64; (WHOLE / CLASS) as usize + 1],
    running: Vec<(i64, usize)>,
    combing: Combing,
    /// The nodes of probes that have not been reported yet.
    pub nodes: u64,
}

impl Lookahead {
    /// `None` if the kernel cannot probe this layout.
    pub fn new(layout: &Layout, rules: &Rules, context: &Context) -> Option<Self> {
        let Layout { shapes, counts, .. } = layout;
        let count: usize = shapes.iter().map(|shape| counts[shape.1] as usize).sum();
        let suits = count <= MAX_PIECES && layout.size.fits_in(MAX_BOX) && layout.slack() >= 0;
        let builder = probe::builder(context.kernel).filter(|_| suits && rules.on(PROBES))?;

        let first_item = |kind: usize| counts[..kind].iter().sum::<u32>() as usize;
        let (mut pieces, mut first_pieces) = (Vec::new(), vec![0; shapes.len()]);
        for (shape, &(size, kind)) in shapes.iter().enumerate().rev() {
            first_pieces[shape] = pieces.len();
            let items = (first_item(kind)..).take(counts[kind] as usize);
            pieces.extend(items.map(|item| Piece { size, item, shape }));
        }
        let weight = |area: i128| (area * i128::from(WHOLE) / layout.size.area()) as u32;
        let weights = shapes.iter().map(|shape| weight(shape.0.area())).collect();
        let (prober, pool) = (OnceLock::new(), context.scratch());
        let mut path = Vec::with_capacity(2 * count + 1);
        path.push((0, 0));
        Some(Self {
            shared: Arc::new(Shared { builder, prober, pool, pieces, first_pieces, weights }),
            path,
            spent: 0,
            least: context.thresholds.least_probe,
            costs: [0; _],
            running: Vec::with_capacity(count),
            combing: Combing::default(),
            nodes: 0,
        })
    }

    pub fn speedup<B: Bits, E: Edges>(&self, walk: &Walk<B, E>) -> f64 {
        self.shared.prober(walk).speedup()
    }

    fn class(&self) -> usize {
        self.path.last().map_or(0, |node| node.0.min(WHOLE) / CLASS) as usize
    }

    /// The sweep moved to this child.
    #[inline]
    pub fn enter(&mut self, child: u64) {
        let placed = self.path.last().map_or(0, |node| node.0);
        let weight = self.shared.weights.get(child as usize).unwrap_or(&0);
        self.path.push((placed + weight, self.spent));
        self.spent += 50;
    }

    #[inline]
    pub fn leave(&mut self) {
        let class = self.class();
        let cost = self.path.pop().map_or(0, |node| self.spent - node.1);
        let old = self.costs[class];
        self.costs[class] = if old == 0 { cost } else { (15 * old + cost) / 16 };
    }

    /// Whether a probe shows that the current node leads to no x solution.
    #[inline]
    pub fn is_dead<B: Bits, E: Edges>(&mut self, walk: &Walk<B, E>, work: &mut u64) -> bool {
        // A young search may be in a race that another wins at once, so its probes are short.
        let (class, most) = (self.class(), LARGEST_PROBE.min(FIRST_PROBE + self.spent / 4));
        if !(self.least..=most).contains(&self.costs[class]) {
            return false;
        }
        // A probe cannot be stopped, so one that takes longer than the search so far would spoil a short limit.
        let ticks = (OVERRUN * most).min(OVERRUN * FIRST_PROBE + self.spent / 2);
        let finding = self.probe(walk, ticks);
        if finding.ticks >= ticks {
            self.costs[class] = 2 * most;
        }
        self.spent += finding.ticks;
        self.nodes += finding.nodes;
        *work += finding.ticks;
        finding.is_dead
    }

    #[inline(never)]
    pub fn probe<B: Bits, E: Edges>(&mut self, walk: &Walk<B, E>, ticks: u64) -> probe::Finding {
        let (layout, first_pieces) = (walk.layout(), &self.shared.first_pieces);
        let Frame { x, free, spare, leeway, candidates: may_start, .. } = *walk.here();
        let (mut unplaced, mut candidates) = (0, 0);
        for (shape, &(_, kind)) in layout.shapes.iter().enumerate() {
            let left = u64::MAX.checked_shr(64 - walk.counts[kind]).unwrap_or(0);
            unplaced |= left << first_pieces[shape];
            if may_start & B::single(shape) != B::NONE {
                candidates |= left << first_pieces[shape];
            }
        }
        let ends = walk.started().map(|(shape, x)| (x + layout.shapes[shape].0.w, shape));
        self.running.clear();
        self.running.extend(ends.filter(|end| end.0 > x).map(|end| (end.0, first_pieces[end.1])));
        self.running.sort_unstable();
        let (items, running) = (walk.counts.iter().sum::<u32>() as usize, &self.running[..]);
        let rooms = walk.rooms().filter(|_| self.combing.is_quicker());
        let (spare, leeway) = (spare.into() as i64, leeway.into() as i64);
        let node = Node { x, free, spare, leeway, unplaced, candidates, items, running, rooms };

        let pool = || self.shared.pool.lock().unwrap_or_else(PoisonError::into_inner);
        let mut scratch = pool().pop().unwrap_or_default();
        let prober = self.shared.prober(walk);
        let mut finding = prober.probe(&node, &mut scratch, ticks);
        if walk.rooms().is_some() && finding.is_dead && self.combing.is_trial_due() {
            let other = Node { rooms: walk.rooms().filter(|_| rooms.is_none()), ..node };
            let (own, other) =
                (finding.ticks, prober.probe(&other, &mut scratch, 2 * finding.ticks).ticks);
            let (with, without) = if rooms.is_some() { (own, other) } else { (other, own) };
            self.combing.note_trial(with, without);
            finding.ticks += other;
        }
        pool().push(scratch);
        finding
    }
}
