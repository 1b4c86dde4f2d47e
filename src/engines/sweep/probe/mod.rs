//! Probes: a whole subtree of the sweep, searched with one node in each lane of a vector.
//!
//! The scalar sweep spends most of its time on branches that the CPU cannot predict. A probe has
//! none. It keeps a stack of nodes for each depth, and takes each through the same step. It keeps
//! no paths, so it can only tell that a subtree holds no x solution. Where it is unsure, the scalar
//! sweep, which is its portable twin, walks on.
//!
//! Every table and every rounding errs towards keeping a node.

#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(target_arch = "x86_64")]
mod avx512;
mod fork;
pub(super) mod lanes;
mod prober;
mod register;
mod rounds;
mod sift;
#[cfg(any(target_arch = "x86_64", all(target_arch = "aarch64", target_endian = "little")))]
mod simd128;
mod stack;
mod step;
mod tables;
#[cfg(test)]
mod tests;
mod vector;
pub(super) mod wide;

use super::comb::{Combs, Rooms};
use crate::base::kernel::Kernel;
use crate::instance::Size;

pub(crate) const MAX_PIECES: usize = 64;
/// The largest box that every vector kernel can probe.
pub(crate) const MAX_BOX: Size = Size { w: (1 << 25) - 2, h: (1 << 23) - 1 };

/// One orientation of one item.
#[derive(Clone, Copy)]
pub(crate) struct Piece {
    pub size: Size,
    pub item: usize,
    /// Pieces of one shape are interchangeable.
    pub shape: usize,
}

/// The box, the items and the rules of the sweep that a probe stands in for.
pub(crate) struct Sweep<'a> {
    pub size: Size,
    /// By rising height, with those of one shape together. A set of them is a bit mask.
    pub pieces: &'a [Piece],
    pub slack: i64,
    /// What the left half of the box may cost. A cell of waste costs 1 << `fineness`, and a column
    /// of a piece the rate of its shape.
    pub leeway: i64,
    pub fineness: u32,
    pub rates: &'a [i64],
    /// A piece starts only where the columns just before are too full for it.
    pub left_shift: bool,
    /// No piece starts where a narrower one of its height ends, with less slack left than that.
    pub wider_first: bool,
    /// By shape.
    pub combs: Option<&'a Combs>,
}

/// The root of a subtree.
pub(crate) struct Node<'a> {
    pub x: i64,
    pub free: i64,
    pub spare: i64,
    pub leeway: i64,
    pub unplaced: u64,
    /// The pieces that may still start at `x`. There is at least one.
    pub candidates: u64,
    /// How many items are unplaced.
    pub items: usize,
    /// The pieces that reach past `x`, each after its right edge, in order.
    pub running: &'a [(i64, usize)],
    /// `None` leaves the comb bound out.
    pub rooms: Option<&'a Rooms>,
}

#[derive(Default)]
pub(crate) struct Finding {
    /// The subtree holds no x solution. Otherwise it holds one, or the time ran out.
    pub is_dead: bool,
    pub ticks: u64,
    pub nodes: u64,
}

/// The memory that a probe works in. It grows as needed.
#[derive(Default)]
pub(crate) struct Scratch(Vec<u8>);

impl Scratch {
    /// The start of that many bytes, on a cache line. `None` if the system has none to give.
    fn aligned(&mut self, bytes: usize) -> Option<*mut u8> {
        if self.0.len() < bytes + 64 {
            self.0.clear();
            self.0.try_reserve_exact(bytes + 64).ok()?;
            self.0.resize(bytes + 64, 0);
        }
        let base = self.0.as_mut_ptr();
        Some(base.wrapping_add(base.addr().wrapping_neg() % 64))
    }
}

pub(crate) trait Prober: Send + Sync {
    /// Searches below `node` for about `ticks` at most.
    fn probe(&self, node: &Node, scratch: &mut Scratch, ticks: u64) -> Finding;

    /// About how many times as fast as the scalar sweep it is.
    fn speedup(&self) -> f64;
}

/// Makes the prober for a sweep within [`MAX_PIECES`] and [`MAX_BOX`].
pub(crate) type Builder = fn(&Sweep) -> Box<dyn Prober>;

/// `None` in portable code, where the sweep walks every subtree itself.
pub(super) fn builder(kernel: Kernel) -> Option<Builder> {
    match kernel.name() {
        #[cfg(target_arch = "x86_64")]
        "avx512" => Some(prober::build::<avx512::Avx512>),
        #[cfg(target_arch = "x86_64")]
        "avx2" => Some(prober::build::<avx2::Avx2>),
        #[cfg(any(target_arch = "x86_64", all(target_arch = "aarch64", target_endian = "little")))]
        "simd128" => Some(prober::build::<simd128::Simd128>),
        _ => None,
    }
}
