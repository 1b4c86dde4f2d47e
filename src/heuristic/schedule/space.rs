//! The room that is left for a schedule: on the shared resources, and among the rows of the box.

use super::profile::Profile;
use super::rows::Rows;
use crate::base::budget::{Budget, Stopped};
use crate::base::segments::Span;
use crate::heuristic::Target;
use crate::heuristic::holes::Holes;
use crate::instance::{FAR, Size, Spot};
use std::sync::Arc;

/// With more blocks than this, each is taken out only once a search for room gets as far.
const FEW_BLOCKS: usize = 32;
/// After these ticks, one search for room looks out for a stop.
const LONG_SEARCH: u64 = 1_000_000;

/// Blocked space at `y`: on a further resource, or else on the height.
#[derive(Clone, Copy)]
struct Blocked {
    span: Span,
    y: i64,
    resource: Option<usize>,
}

#[derive(Default)]
pub(super) struct Space {
    profile: Profile,
    /// Unused in cumulative mode.
    holes: Holes,
    /// The blocks by their left edges, and how many of them the profile and the holes know of. Those
    /// far ahead would only slow the work at the front.
    blocks: Arc<[Blocked]>,
    known: usize,
}

impl Space {
    /// An empty box of this height, with the blocks at the times that `place` gives for them.
    pub fn new(
        target: &Target,
        height: i64,
        place: impl Fn(Span) -> Span,
        budget: &mut Budget,
    ) -> Result<Self, Stopped> {
        let instance = target.instance;
        let own = instance.blocks.iter().map(|it| (None, it.span, it.y));
        let further = instance.resources.iter().enumerate();
        let further = further
            .flat_map(|(index, it)| it.blocked.iter().map(move |&span| (Some(index), span, 0)));
        let all = own.chain(further);
        let all = all.map(|(resource, span, y)| Blocked { span: place(span), y, resource });
        let mut blocks: Vec<_> = all.filter(|it| it.span.left < it.span.right).collect();
        blocks.sort_by_key(|block| block.span.left);
        let mut ticks = 3 * instance.blocked_pieces() as u64 + 20 * blocks.len() as u64;
        let shared = if instance.cumulative { height } else { 0 };
        let profile = Profile::new(instance, target.fields, shared, target.reach);
        let mut space = Self { profile, blocks: blocks.into(), ..Self::default() };
        space.holes.reset(Size::new(FAR, height), target.extent.thinnest, target.reach);
        if space.blocks.len() <= FEW_BLOCKS {
            space.take_blocks(target, i64::MAX, &mut ticks);
        }
        budget.charge(ticks)?;
        Ok(space)
    }

    /// Takes out the blocks that start before `time`. Returns whether any was new, or `None` if that
    /// takes long and the solve must stop.
    #[inline]
    fn take_blocks(&mut self, target: &Target, time: i64, ticks: &mut u64) -> Option<bool> {
        let before = self.known;
        while let Some(&Blocked { span, y, resource }) = self.blocks.get(self.known)
            && span.left < time
        {
            if *ticks > LONG_SEARCH && target.limits.must_stop() {
                return None;
            }
            if resource.is_some() || target.instance.cumulative {
                self.profile.block(target.fields, resource, span, ticks);
            } else {
                let size = Size::new(span.right - span.left, span.height);
                self.holes.take((span.left, y), size, 0, ticks);
            }
            self.known += 1;
        }
        Some(self.known > before)
    }

    /// See [`Profile::subdivide`].
    pub fn subdivide(&mut self, until: i64) {
        self.profile.subdivide(until);
    }

    /// Copies `other` without allocating.
    pub fn load(&mut self, other: &Self) {
        self.profile.load(&other.profile);
        self.holes.load(&other.holes);
        if !Arc::ptr_eq(&self.blocks, &other.blocks) {
            self.blocks = other.blocks.clone();
        }
        self.known = other.known;
    }

    /// The earliest place for item `i` from `from` on, at a y among `rows`: the lowest such, or the
    /// highest.
    #[inline]
    pub fn find(
        &mut self,
        target: &Target,
        (i, turned): (usize, bool),
        from: i64,
        rows: Rows,
        ticks: &mut u64,
    ) -> Option<Spot> {
        let (instance, fields) = (target.instance, target.fields);
        let (item, mut x, mut y) = (&instance.items[i], from, 0);
        let size = item.placed_size(turned);
        loop {
            if instance.cumulative || size.h == 0 {
                x = self.profile.find(fields, x, size, fields.of(i), ticks)?;
            } else {
                (x, y) = self.holes.find(x, size, item, rows, ticks)?;
                if !instance.resources.is_empty() {
                    let start = x;
                    x = self.profile.find(fields, x, Size::new(size.w, 0), fields.of(i), ticks)?;
                    if x > start {
                        continue;
                    }
                }
            }
            if !self.take_blocks(target, x + size.w, ticks)? {
                return Some(Spot { x, y, turned });
            }
        }
    }

    /// Puts item `i` where there is room for it. Nothing will be placed before `past` any more.
    #[inline]
    pub fn take(&mut self, target: &Target, i: usize, spot: Spot, past: i64, ticks: &mut u64) {
        let (instance, demands) = (target.instance, target.fields.of(i));
        let size = instance.items[i].placed_size(spot.turned);
        if instance.cumulative {
            return self.profile.take(spot.x, size, demands, ticks);
        }
        if !instance.resources.is_empty() {
            self.profile.take(spot.x, Size::new(size.w, 0), demands, ticks);
        }
        if size.h > 0 {
            self.holes.take((spot.x, spot.y), size, past, ticks);
        }
    }
}
