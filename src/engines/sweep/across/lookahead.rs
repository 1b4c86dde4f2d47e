//! Decides which subtrees of the first tier go to a [probe](super::probe), and keeps what it found.
//!
//! A probe cannot pause or split, and it is slow to fill its lanes. So it gets the nodes with up to some
//! number of unplaced items, which rises while probes are short and falls when one takes too long.

use super::axis::Axis;
use super::moves::{Limits, MOVE_ON, Node, Running};
use super::probe::{Finding, Probe};
use super::step::{BEYOND, FULL_TRAIL, SHAPE_BITS, Stepper, Tables};
use super::tier::Tier;
use super::tuning::{
    FIRST_PROBE_ITEMS, LEAST_PROBE_ITEMS, LONGEST_PROBE, PROBE_STREAK, SHORT_PROBE,
};
use crate::base::kernel::Kernel;
use crate::engines::Context;
use crate::engines::sweep::lookahead::PROBES;
use crate::engines::sweep::probe::wide;
use crate::instance::Size;
use crate::rules::Rules;
use std::iter::successors;
use std::sync::{Arc, Mutex, PoisonError};

/// The shapes that were started since the node of a finished probe.
#[derive(Clone, Copy)]
pub(super) struct Trail(u32);

/// Memory for probes, shared by all queries of a solve. It holds one piece for each thread.
type ScratchPool = Mutex<Vec<Vec<i32>>>;

#[derive(Clone)]
pub(super) struct Lookahead {
    /// `None` if there are no probes.
    kernel: Option<Kernel>,
    /// For the current course, if it can be probed.
    tables: Option<Arc<Tables>>,
    /// The most unplaced items of a node that is probed.
    reach: u32,
    /// The count and the ticks of the recent probes at that reach.
    streak: (u64, u64),
    /// In order: the trails of the last finished probe, and all their beginnings.
    trails: Vec<u32>,
    pool: Arc<ScratchPool>,
}

impl Lookahead {
    pub fn new(context: &Context, rules: &Rules) -> Self {
        let (trails, pool) = (Vec::new(), context.scratch());
        let kernel = Some(context.kernel).filter(|it| rules.on(PROBES) && it.name() != "portable");
        Self { kernel, tables: None, reach: FIRST_PROBE_ITEMS, streak: (0, 0), trails, pool }
    }

    /// The walk starts on the boxes along this `axis`, up to this size and area.
    pub fn start_course(&mut self, axis: &Axis, tier: &Tier, most: Size, area: i64) {
        // A probe holds a length in 16 bits, and an area in 32.
        let fits = most.w.max(most.h) < BEYOND && area < BEYOND * BEYOND;
        let suits = self.kernel.is_some() && tier.is_slid && axis.rows.exist() && fits;
        self.tables = suits.then(|| Arc::new(Tables::new(axis, tier)));
    }

    pub fn takes(&self, node: &Node) -> bool {
        let items = node.unplaced.count_ones();
        self.tables.is_some() && (LEAST_PROBE_ITEMS..=self.reach).contains(&items)
    }

    /// Probes a node that it [takes](Self::takes). Returns its trail, if that finished.
    pub fn probe(
        &mut self,
        axis: &Axis,
        limits: Limits,
        root: &Node,
        running: &[Running],
    ) -> (Option<Trail>, Finding) {
        let Self { kernel: Some(kernel), tables: Some(tables), trails, pool, .. } = self else {
            return Default::default();
        };
        trails.clear();
        let stepper = Stepper { axis, tables, limits };
        let pool = || pool.lock().unwrap_or_else(PoisonError::into_inner);
        let mut scratch = pool().pop().unwrap_or_default();
        let probe = Probe { stepper, root, running, scratch: &mut scratch, trails };
        let finding = wide::run(*kernel, probe).unwrap_or_default();
        pool().push(scratch);
        if finding.is_finished {
            for index in 0..trails.len() {
                let shorter = |trail: &u32| Some(trail >> SHAPE_BITS).filter(|&it| it > 0);
                trails.extend(successors(shorter(&trails[index]), shorter));
            }
            trails.sort_unstable();
        }
        self.learn(root.unplaced.count_ones(), finding.ticks);
        (finding.is_finished.then_some(Trail(1)), finding)
    }

    fn learn(&mut self, items: u32, ticks: u64) {
        self.streak = (self.streak.0 + 1, self.streak.1 + ticks);
        if ticks >= LONGEST_PROBE {
            (self.reach, self.streak) = (items - 1, (0, 0));
        } else if self.streak.0 == PROBE_STREAK {
            let are_short = self.streak.1 < PROBE_STREAK * SHORT_PROBE;
            (self.reach, self.streak) = ((self.reach + u32::from(are_short)).min(32), (0, 0));
        }
    }

    /// Whether a solution may lie on from `trail`.
    pub fn leads_on(&self, trail: Trail) -> bool {
        self.trails.binary_search(&trail.0).is_ok()
    }
}

impl Trail {
    /// The trail of a child. It stays the same once it is full.
    pub fn to(self, child: u64) -> Self {
        let stays = child == MOVE_ON || self.is_full();
        if stays { self } else { Self(self.0 << SHAPE_BITS | child as u32) }
    }

    pub fn is_full(self) -> bool {
        self.0 >= FULL_TRAIL
    }
}
