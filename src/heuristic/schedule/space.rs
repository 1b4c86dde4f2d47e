//! The room that is left for a schedule: on the shared resources, and among the rows of the box.

use super::profile::Profile;
use super::rows::Rows;
use crate::base::budget::{Budget, Stopped};
use crate::base::segments::Span;
use crate::heuristic::Target;
use crate::heuristic::holes::Holes;
use crate::instance::{FAR, Size, Spot};

/// About how many holes or steps one pass may look at. It keeps a pass near-linear.
pub(super) const LOOKS: usize = 50_000_000;

#[derive(Default)]
pub(super) struct Space {
    profile: Profile,
    /// Unused in cumulative mode.
    holes: Holes,
}

impl Space {
    /// An empty box of this height, with the blocks at the times that `place` gives for them.
    pub fn new(
        target: &Target,
        height: i64,
        place: impl Fn(Span) -> Span,
        budget: &mut Budget,
    ) -> Result<Self, Stopped> {
        let (instance, fields) = (target.instance, target.fields);
        let reach = (LOOKS / instance.len()).max(128);
        let shared = if instance.cumulative { height } else { 0 };
        let mut space =
            Self { profile: Profile::new(instance, fields, shared, reach), ..Self::default() };
        space.holes.reset(Size::new(FAR, height), target.extent.thinnest, reach);
        let further = instance.resources.iter().enumerate();
        let further = further
            .flat_map(|(index, it)| it.blocked.iter().map(move |&span| (Some(index), span, 0)));
        for (resource, span, y) in
            instance.blocks.iter().map(|it| (None, it.span, it.y)).chain(further)
        {
            let (span, mut ticks) = (place(span), 10);
            if span.left >= span.right {
                continue;
            } else if resource.is_some() || instance.cumulative {
                space.profile.block(fields, resource, span, &mut ticks);
            } else {
                space.holes.take(
                    (span.left, y),
                    Size::new(span.right - span.left, span.height),
                    0,
                    &mut ticks,
                );
            }
            budget.charge(ticks)?;
        }
        Ok(space)
    }

    /// See [`Profile::subdivide`].
    pub fn subdivide(&mut self, until: i64) {
        self.profile.subdivide(until);
    }

    /// Copies `other` without allocating.
    pub fn load(&mut self, other: &Self) {
        self.profile.load(&other.profile);
        self.holes.load(&other.holes);
    }

    /// The earliest place for item `i` from `from` on, at a y among `rows`: the lowest such, or the
    /// highest.
    #[inline]
    pub fn find(
        &self,
        target: &Target,
        (i, turned): (usize, bool),
        from: i64,
        rows: Rows,
        ticks: &mut u64,
    ) -> Option<Spot> {
        let (instance, fields) = (target.instance, target.fields);
        let (item, mut x) = (&instance.items[i], from);
        let size = item.placed_size(turned);
        if instance.cumulative || size.h == 0 {
            return Some(Spot {
                x: self.profile.find(fields, x, size, fields.of(i), ticks)?,
                y: 0,
                turned,
            });
        }
        loop {
            let (start, y) = self.holes.find(x, size, item, rows, ticks)?;
            x = match instance.resources.is_empty() {
                true => start,
                false => {
                    self.profile.find(fields, start, Size::new(size.w, 0), fields.of(i), ticks)?
                }
            };
            if x == start {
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
