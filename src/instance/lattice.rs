//! Items whose alignments could not be rounded away, and the relaxation that counts their
//! padding.

use super::features::{BLOCKS, LATTICE, ROTATION, STOCK_FLAWS, Y_LIMITS};
use super::{FAR, Features, Instance, Item, Size};
use num_integer::Integer;
use std::sync::Arc;

/// What the alignments of an instance with [`LATTICE`] count from, and the room that they cost.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Lattice {
    /// An edge is aligned when its position plus this is a multiple. It is the trim.
    pub phase: Size,
    /// The area of the [padded](Padded) items, and how far their box may pass the true one on either axis.
    area: i128,
    overhang: i64,
}

impl Lattice {
    /// The same as [`Instance::length_across`], for the padded items.
    pub(super) fn length_across(&self, side: i64) -> i64 {
        let side = (i128::from(side) + i128::from(self.overhang)).max(1);
        ((self.area + side - 1) / side - i128::from(self.overhang)).min((FAR + 1).into()) as i64
    }
}

/// The first position from `at` on that lies `phase` before a multiple of `align`.
pub(crate) fn aligned(at: i64, align: i64, phase: i64) -> i64 {
    if align == 1 { at } else { at + (-at - phase).rem_euclid(align) }
}

impl Instance {
    /// Gives it the feature [`LATTICE`].
    pub(super) fn with_lattice(mut self, phase: Size) -> Self {
        (self.features, self.lattice) =
            (Features::of(&[self.features, LATTICE]), Lattice { phase, ..Lattice::default() });
        if let Some(padded) = Padded::new(&self) {
            let cells = self.items.iter().map(|item| padded.item(item).size.area());
            self.lattice.area = cells.sum::<i128>() * padded.pitch.area();
            self.lattice.overhang = padded.overhang.w.max(padded.overhang.h);
        }
        self
    }

    /// Whether nothing binds the items but alignments and blocks.
    pub fn has_aligned_parts(&self) -> bool {
        let own = Features::of(&[Y_LIMITS, LATTICE]);
        self.features.without(own).are_within(Features::of(&[ROTATION, BLOCKS, STOCK_FLAWS]))
            && self.features.without(own) != self.features
            && self.items.iter().all(|item| item.y.is_none())
    }
}

/// One axis of a size: 0 for x and 1 for y.
pub(super) fn along(size: Size, axis: usize) -> i64 {
    [size.w, size.h][axis]
}

pub(super) fn by_axis(side: impl FnMut(usize) -> i64) -> Size {
    let [w, h] = [0, 1].map(side);
    Size::new(w, h)
}

impl Item {
    /// Its alignments on both axes.
    pub(super) fn aligns(&self) -> Size {
        Size::new(self.align_x, self.align)
    }
}

/// How many cells a length takes.
pub(super) fn cells(length: i64, pitch: i64) -> i64 {
    aligned(length, pitch, 0) / pitch
}

/// The whole cells up to a far `edge` that may be passed by `overhang`.
pub(super) fn cells_within(edge: i64, overhang: i64, pitch: i64) -> i64 {
    if edge >= FAR { FAR } else { (edge.saturating_add(overhang).max(0) / pitch).min(FAR) }
}

/// A relaxation of [aligned parts](Instance::has_aligned_parts). Every item starts at a multiple of the common
/// factor of the alignments, so it may be rounded up to that without meeting another. It then passes the far
/// wall by no more than the greatest padding.
pub(super) struct Padded {
    pub pitch: Size,
    /// That padding, less the distance from the near wall to the first multiple.
    pub overhang: Size,
}

impl Padded {
    /// `None` where it would pad nothing, or the items have other constraints.
    pub fn new(instance: &Instance) -> Option<Self> {
        if !instance.features.include(LATTICE) || !instance.has_aligned_parts() {
            return None;
        }
        let (items, phase) = (&instance.items, instance.lattice.phase);
        let mut pitch =
            by_axis(|axis| items.iter().fold(0, |all, it| along(it.aligns(), axis).gcd(&all)));
        if items.iter().any(|item| item.rotatable) {
            pitch = by_axis(|_| pitch.w.gcd(&pitch.h));
        }
        (pitch.area() > 1).then(|| {
            let overhang = by_axis(|axis| {
                let pitch = along(pitch, axis);
                let sides = items.iter().flat_map(|item| [item.widths(), item.heights()][axis]);
                let most = sides.map(|side| (-side).rem_euclid(pitch)).max().unwrap_or(0);
                most - aligned(0, pitch, along(phase, axis))
            });
            Self { pitch, overhang }
        })
    }

    pub fn item(&self, item: &Item) -> Item {
        let size = by_axis(|axis| cells(along(item.size, axis), along(self.pitch, axis)));
        Item::free(size, item.rotatable)
    }

    pub fn room(&self, size: Size) -> Size {
        by_axis(|axis| {
            cells_within(along(size, axis), along(self.overhang, axis), along(self.pitch, axis))
        })
    }
}

impl Instance {
    /// Plain items and a box that hold a packing if this instance does in `size`, with the padding counted.
    /// `None` where there is none to count.
    pub fn padded(&self, size: Size) -> Option<(Arc<Self>, Size)> {
        let padded = Padded::new(self)?;
        let items = self.items.iter().map(|item| padded.item(item)).collect();
        Some((Self::plain(items).into(), padded.room(size)))
    }
}
