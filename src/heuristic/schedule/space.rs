//! The room that is left for a schedule: on the shared resources, and among the rows of the box.

use super::profile::Profile;
use super::rows::Rows;
use crate::base::budget::{Budget, Stopped};
use crate::base::segments::Span;
use crate::heuristic::Target;
use crate::heuristic::holes::Holes;
use crate::heuristic::tuning::HOLES_AHEAD;
use crate::instance::{FAR, Region, Size, Spot};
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
    /// The holes that [`Self::focus`] has set aside. All start after `edge`.
    far: Vec<Region>,
    edge: i64,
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
                self.reach(span.right);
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

    /// Sets aside the holes that lie far ahead of `front`, until some item gets that far. So the room
    /// between later pins does not slow the work at the front. Returns the ticks.
    pub fn focus(&mut self, front: i64) -> u64 {
        let all = &mut self.holes.all;
        all.append(&mut self.far);
        let ticks = 300 + 10 * all.len() as u64;
        let mut ahead: Vec<_> = all.iter().map(|hole| hole.left).filter(|&x| x > front).collect();
        if ahead.len() > 2 * HOLES_AHEAD {
            self.edge = *ahead.select_nth_unstable(HOLES_AHEAD).1;
            self.far.extend(all.extract_if(.., |hole| hole.left > self.edge));
        }
        ticks
    }

    /// Takes those holes back if `time` has reached them, and returns whether it has.
    fn reach(&mut self, time: i64) -> bool {
        let has_reached = !self.far.is_empty() && time >= self.edge;
        if has_reached {
            self.holes.all.append(&mut self.far);
        }
        has_reached
    }

    /// Copies `other`, which has no holes set aside, without allocating.
    pub fn load(&mut self, other: &Self) {
        self.far.clear();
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
                let place = self.holes.find(x, size, item, rows, ticks);
                if self.reach(place.map_or(FAR, |(x, _)| x + size.w)) {
                    continue;
                }
                (x, y) = place?;
                if !instance.resources.is_empty() {
                    let start = x;
                    x = self.profile.find(fields, x, Size::new(size.w, 0), fields.of(i), ticks)?;
                    if x > start {
                        x = self.skip_clashes(target, i, size, x, rows, ticks)?;
                        continue;
                    }
                }
            }
            if !self.take_blocks(target, x + size.w, ticks)? {
                return Some(Spot { x, y, turned });
            }
        }
    }

    /// Goes through the holes from `x` on, until the further resources have room for item `i` in one.
    fn skip_clashes(
        &self,
        target: &Target,
        i: usize,
        size: Size,
        mut x: i64,
        rows: Rows,
        ticks: &mut u64,
    ) -> Option<i64> {
        let (fields, item) = (target.fields, &target.instance.items[i]);
        let mut all = Vec::from_iter(self.holes.places(x, size, item, rows).map(|place| place.0));
        all.sort_unstable_by_key(|starts| *starts.start());
        *ticks += (3 * self.holes.all.len() + 20 * all.len()) as u64;
        for starts in all {
            if x <= *starts.end() {
                let from = x.max(*starts.start());
                x = self.profile.find(fields, from, Size::new(size.w, 0), fields.of(i), ticks)?;
                if starts.contains(&x) {
                    break;
                }
            }
        }
        Some(x)
    }

    /// The hinted place of item `i`, if that has room and is not before `from`.
    pub fn stay(&mut self, target: &Target, i: usize, from: i64, ticks: &mut u64) -> Option<Spot> {
        let (x, y) = target.instance.stay(i).map(|it| (it.x, it.y)).filter(|it| it.0 >= from)?;
        let window = &target.windows[i];
        let is_in_time = x <= window.latest && x + window.least.w <= target.objective.max.w;
        let rows = y.map_or(Rows::any(false), Rows::at);
        self.find(target, (i, false), x, rows, ticks).filter(|spot| is_in_time && spot.x == x)
    }

    /// The same, if it costs no more than the `earliest` place.
    #[inline]
    pub fn cheaper_stay(
        &mut self,
        target: &Target,
        i: usize,
        earliest: Spot,
        ticks: &mut u64,
    ) -> Option<Spot> {
        let (instance, stay) = (target.instance, target.instance.stay(i)?);
        let hinted = Spot { x: stay.x, y: stay.y.unwrap_or(0), turned: false };
        let is_cheaper = instance.price(i, &hinted) <= instance.price(i, &earliest);
        is_cheaper.then(|| self.stay(target, i, earliest.x, ticks))?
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
            self.reach(spot.x + size.w);
            self.holes.take((spot.x, spot.y), size, past, ticks);
        }
    }
}
