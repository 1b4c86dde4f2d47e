//! Jobs that have a choice: of a mode, a machine and a pool, or of being left out.
//!
//! The items of an instance with this table only *relax* its jobs. Each has the least width, height and
//! demands of any mode, and one that may be left out has none of them, and no window or precedence. So
//! any schedule is also a packing of the items, and their bounds hold. Only a search that reads the table
//! can give a packing.

use super::{FAR, Item, Lifetimes, Network, Size};
use crate::base::segments::Span;
use std::ops::Range;

#[derive(Debug)]
pub(crate) struct Modes {
    pub jobs: Vec<Job>,
    /// The modes of all jobs, without those that could never be used.
    pub all: Vec<Mode>,
    /// Without pools there is one all the same, which has no top.
    pub pools: Vec<Pool>,
    /// When each machine is blocked.
    pub machines: Vec<Vec<Span>>,
    /// The total of each budget that some mode uses, and its index in the problem.
    pub budgets: Vec<(i64, usize)>,
    pub network: Network,
    /// They are there exactly with the feature [`BUFFERS`](super::features::BUFFERS).
    pub lifetimes: Option<Lifetimes>,
}

#[derive(Clone, Debug)]
pub(crate) struct Job {
    /// Its window, its fixed y and its alignment, and the size of its first mode.
    pub item: Item,
    /// The least bottom edge and the greatest top edge, within a pool.
    pub min_y: i64,
    pub max_y: i64,
    /// Set if it may be left out.
    pub skip_cost: Option<i64>,
    pub modes: Range<usize>,
    /// The least and the greatest width of its modes.
    pub widths: [i64; 2],
}

/// One way to run a job. A mode of the problem that may turn gives two.
#[derive(Clone, Debug)]
pub(crate) struct Mode {
    /// As placed.
    pub size: Size,
    /// Its index among the modes of its rectangle.
    pub index: u16,
    pub turned: bool,
    pub cost: i64,
    /// A bit for each pool in which it has a place.
    pub pools: u64,
    /// It holds any one of these, if it takes any time.
    pub machines: Box<[u16]>,
    pub takes_time: bool,
    /// What it takes of the further resources of the instance, and of the budgets, by index.
    pub demands: Box<[(usize, i64)]>,
    pub amounts: Box<[(usize, i64)]>,
}

/// A part of the height.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Pool {
    /// Where it begins on the y axis. That is a multiple of every alignment, and 0 in cumulative mode.
    pub base: i64,
    /// [`FAR`] for an unlimited pool, which lies above the others.
    pub height: i64,
    /// The further resource that stands for it in cumulative mode.
    pub resource: Option<usize>,
}

/// What is chosen for a job.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct GridChoice {
    /// Its index in [`Modes::all`].
    pub mode: u32,
    pub machine: Option<u16>,
    pub pool: u8,
}

impl Pool {
    /// The one that stands in for none.
    pub const ONLY: Self = Self { base: 0, height: FAR, resource: None };
}

impl Job {
    /// A job with no limits but those of its item, and no modes yet.
    pub(super) fn new(item: Item) -> Self {
        Self { item, min_y: 0, max_y: FAR, skip_cost: None, modes: 0..0, widths: [0; 2] }
    }

    /// The least and the greatest bottom edge for this `height` in `pool`, in a box up to `top`.
    pub fn rows(&self, height: i64, pool: &Pool, top: i64) -> Option<[i64; 2]> {
        if height == 0 {
            return Some([0; 2]);
        }
        let Item { y, align, .. } = self.item;
        let highest = pool.height.min(self.max_y).min(top - pool.base) - height;
        let (low, high) = y.map_or((self.min_y, highest), |y| (self.min_y.max(y), highest.min(y)));
        let (low, high) = (low + (-low).rem_euclid(align), high - high.rem_euclid(align));
        (low <= high).then_some([pool.base + low, pool.base + high])
    }
}

impl Mode {
    pub fn pools(&self) -> impl Iterator<Item = u8> + Clone + use<> {
        let rest = |bits: &u64| Some(bits & bits.wrapping_sub(1));
        let bits = std::iter::successors(Some(self.pools), rest).take_while(|&bits| bits != 0);
        bits.map(|bits| bits.trailing_zeros() as u8)
    }

    /// Each machine that it may be on, or `None` alone.
    pub fn machines(&self) -> impl Iterator<Item = Option<u16>> + Clone {
        self.machines.iter().copied().map(Some).chain(self.machines.is_empty().then_some(None))
    }

    /// How many choices it stands for.
    pub fn count(&self) -> usize {
        self.pools.count_ones() as usize * self.machines.len().max(1)
    }
}

impl Modes {
    pub fn mode(&self, choice: GridChoice) -> &Mode {
        &self.all[choice.mode as usize]
    }

    pub fn modes_of(&self, job: usize) -> &[Mode] {
        &self.all[self.jobs[job].modes.clone()]
    }

    /// A job that is left out has none.
    pub fn size(&self, choice: Option<GridChoice>) -> Size {
        choice.map_or(Size::default(), |choice| self.mode(choice).size)
    }

    /// Where the pool of a choice begins.
    pub fn base(&self, choice: GridChoice) -> i64 {
        self.pools[usize::from(choice.pool)].base
    }

    /// Where the unlimited pool begins, or 0.
    pub fn unlimited_base(&self) -> i64 {
        self.pools.iter().find(|pool| pool.height == FAR).map_or(0, |pool| pool.base)
    }

    /// The height of all the pools together, in a box up to `top`.
    pub fn capacity(&self, top: i64) -> i64 {
        self.pools.iter().map(|pool| pool.height.min(top - pool.base).max(0)).sum()
    }

    /// Every way to place `job`.
    pub fn choices(&self, job: usize) -> impl Iterator<Item = GridChoice> + Clone {
        self.jobs[job].modes.clone().flat_map(move |index| {
            let (own, mode) = (&self.all[index], index as u32);
            own.pools().flat_map(move |pool| {
                own.machines().map(move |machine| GridChoice { mode, machine, pool })
            })
        })
    }

    /// The machine that a choice keeps busy.
    pub fn held_machine(&self, choice: GridChoice) -> Option<usize> {
        choice.machine.filter(|_| self.mode(choice).takes_time).map(usize::from)
    }

    /// What a choice takes of the further resources, its pool among them.
    pub fn demands(&self, choice: GridChoice) -> impl Iterator<Item = (usize, i64)> + Clone {
        let (mode, pool) = (self.mode(choice), self.pools[usize::from(choice.pool)].resource);
        let of_pool = pool.filter(|_| mode.size.h > 0).map(|resource| (resource, mode.size.h));
        mode.demands.iter().copied().chain(of_pool)
    }

    /// The least that `job` uses of the budget at `index`.
    pub fn least_amount(&self, job: usize, index: usize) -> i64 {
        let amounts = self.modes_of(job).iter().map(|mode| amount(&mode.amounts, index));
        amounts.chain(self.jobs[job].skip_cost.map(|_| 0)).min().unwrap_or(0)
    }
}

/// The entry for `index` in a list of demands or amounts, or 0.
pub(crate) fn amount(list: &[(usize, i64)], index: usize) -> i64 {
    list.iter().find(|entry| entry.0 == index).map_or(0, |entry| entry.1)
}
