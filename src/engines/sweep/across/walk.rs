//! The tree of a sweep across boxes: an axis, then x in tiers, then a height, and then y.

use super::MAX_ITEMS;
use super::axis::Axis;
use super::lookahead::{Lookahead, Trail};
use super::moves::{Limits, MOVE_ON, Moves, Node, Running};
use super::probe::Finding;
use super::tier::Tier;
use super::tuning::{
    LATER_GRACE, LATER_PER_FIRST, LOOKAHEAD_ITEMS, SCOUT_NODES_PER_OUTLINE, Y_NODE_WEIGHT,
};
use crate::instance::{Size, Spot};
use crate::search::{Coverage, Tree, ValleySearch, YTree};
use std::mem::take;
use std::sync::Arc;

/// The boxes that are swept along one axis: up to a size, and from a least height.
#[derive(Clone)]
pub(super) struct Course {
    pub axis: Arc<Axis>,
    pub most: Size,
    pub least_height: i64,
}

/// A node on the path. At the root and at the end of a tier, it has no unplaced items.
#[derive(Clone, Copy, Default)]
struct Frame {
    node: Node,
    tier: usize,
    /// The child that the path takes from here.
    child: u64,
    /// Set at the node of a finished probe, and below it within the tier.
    trail: Option<Trail>,
}

#[derive(Clone)]
pub(super) struct Walk {
    courses: Vec<Course>,
    /// The index of the one that the path takes.
    course: usize,
    /// The greatest area of a box. It may be lowered at any time.
    area: i64,
    tiers: Vec<Tier>,
    coverage: Coverage,
    frames: Vec<Frame>,
    running: Vec<Running>,
    lookahead: Lookahead,
    /// The search under the last tier, and how far the current node lies below its parent.
    y: Option<ValleySearch>,
    y_depth: usize,
    /// How many more nodes the later tiers may take. Those of the first tier earn it.
    credit: i64,
    /// It has completed a [traded](Tier::is_traded) tier, so its end would prove nothing.
    has_traded_outline: bool,
    hidden_nodes: u64,
}

impl Walk {
    pub fn new(
        courses: Vec<Course>,
        tiers: Vec<Tier>,
        area: i64,
        coverage: Coverage,
        lookahead: Lookahead,
    ) -> Self {
        let items: usize = tiers.iter().map(|tier| tier.count).sum();
        let mut frames = Vec::with_capacity(2 * items + tiers.len() + 1);
        frames.push(Frame::default());
        let slots = tiers.iter().map(|tier| tier.count * (tier.count + 2)).sum();
        Self {
            courses,
            course: 0,
            area,
            tiers,
            coverage,
            frames,
            running: vec![Running::default(); slots],
            lookahead,
            y: None,
            y_depth: 0,
            credit: LATER_GRACE,
            has_traded_outline: false,
            hidden_nodes: 0,
        }
    }

    /// From now on it looks only for a smaller area than `size` has. In one box, that is a shorter packing.
    pub fn undercut(&mut self, size: Size) {
        let Course { axis, most, least_height } = &self.courses[self.course];
        let length = if axis.is_along_y { size.h } else { size.w };
        let is_one_box = self.courses.len() == 1 && *least_height == most.h;
        self.area = if is_one_box { (length - 1) * most.h } else { size.w * size.h - 1 };
    }

    /// Whether a search of the whole tree has met a traded outline, after which it can prove nothing.
    pub fn is_inconclusive(&self) -> bool {
        self.coverage == Coverage::Whole && self.has_traded_outline
    }

    /// Whether the later tiers take far longer than the first.
    pub fn is_bogged_down(&self) -> bool {
        self.coverage == Coverage::Whole && self.credit < 0
    }

    /// The shapes of the tier that ends at the last of the `frames`, each with its x.
    fn started(frames: &[Frame]) -> impl Iterator<Item = (usize, i64)> {
        let own = frames.iter().rev().skip(1).take_while(|frame| frame.node.unplaced != 0);
        own.filter(|it| it.child != MOVE_ON).map(|it| (it.child as usize, it.node.x))
    }

    #[inline(always)]
    fn enter(&mut self, child: u64, node: Node, tier: usize) -> Option<u64> {
        let parent = self.frames.last_mut()?;
        parent.child = child;
        let trail = parent.trail.filter(|_| tier == 0).map(|trail| trail.to(child));
        self.frames.push(Frame { node, tier, child: 0, trail });
        Some(child)
    }

    #[inline(always)]
    fn descend_in_tier(&mut self, from: u64, work: &mut u64) -> Option<u64> {
        let (Course { axis, most, .. }, here) =
            (&self.courses[self.course], self.frames.last_mut()?);
        let (tier, lookahead, mut found) = (&self.tiers[here.tier], &mut self.lookahead, None);
        let (limits, mut probed) = (Limits::new(tier, most.w, self.area), Finding::default());
        let may_probe = here.tier == 0 && here.trail.is_none();
        if may_probe && from == 0 && lookahead.takes(&here.node) {
            let running = here.node.running(&self.running);
            (here.trail, probed) = lookahead.probe(axis, limits, &here.node, running);
        }
        let mut moves = Moves::new(axis, tier, &mut self.running, limits);
        moves.nodes = probed.nodes;
        moves.any_child(&here.node, from, |moves, child, node| {
            let lives = match here.trail.filter(|trail| !trail.is_full()) {
                Some(trail) => lookahead.leads_on(trail.to(child)),
                None if may_probe && lookahead.takes(node) => true,
                None => node.unplaced.count_ones() > LOOKAHEAD_ITEMS || moves.may_complete(node),
            };
            found = lives.then_some((child, *node));
            lives
        });
        *work += probed.ticks + moves.ticks;
        self.hidden_nodes += moves.nodes;
        self.credit += (moves.nodes as i64 + 1) * if here.tier == 0 { LATER_PER_FIRST } else { -1 };
        let (child, node) = found?;
        self.has_traded_outline |= tier.is_traded && node.unplaced == 0;
        let tier = here.tier;
        self.enter(child, node, tier)
    }

    /// The children of the root are the courses, and each leads to the first tier.
    #[cold]
    fn start_course(&mut self, index: u64) -> Option<u64> {
        let Course { axis, most, least_height } = self.courses.get(index as usize)?;
        self.tiers[0].follow(axis, std::iter::empty());
        self.lookahead.start_course(axis, &self.tiers[0], *most, self.area);
        let root = Node::root(&self.tiers[0], *least_height, most.h, 0);
        (self.course, self.y) = (index as usize, None);
        self.enter(index, root, 0)
    }

    /// The end of a tier has one child, the root of the next. That of the last leads to y.
    #[cold]
    fn descend_after_tier(&mut self, here: Frame, from: u64, work: &mut u64) -> Option<u64> {
        let Node { peak, max_height, last_edge, end_running, .. } = here.node;
        let (max_height, next) = (max_height.min(self.area / last_edge), here.tier + 1);
        if peak > max_height {
            return None;
        }
        let Some(tier) = self.tiers.get_mut(next) else {
            self.credit -= Y_NODE_WEIGHT;
            let child = match self.y_depth {
                0 => self.start_y(here.node, max_height, from, work)?,
                _ => self.y.as_mut().filter(|y| y.size.h <= max_height)?.descend(from, work)?,
            };
            self.y_depth += 1;
            return Some(child);
        };
        if from > 0 {
            return None;
        }
        *work += 200;
        tier.follow(&self.courses[self.course].axis, Self::started(&self.frames));
        let root = Node::root(tier, peak, max_height, end_running);
        if self.coverage == Coverage::Partial && next == 1 {
            self.credit = SCOUT_NODES_PER_OUTLINE;
        }
        self.enter(0, root, next)
    }

    /// Tries y at the least height, where it is nearly always found, and then at the greatest.
    fn start_y(&mut self, node: Node, max_height: i64, from: u64, work: &mut u64) -> Option<u64> {
        let height = match from {
            0 => node.peak,
            1 if max_height > node.peak => max_height,
            _ => return None,
        };
        let (spots, instance) = (self.spots(), &self.courses[self.course].axis.instance);
        let size = Size::new(node.last_edge, height);
        let y = self.y.get_or_insert_with(|| ValleySearch::new(instance.clone(), size));
        y.size = size;
        y.start(&spots[..instance.len()], work);
        Some(from)
    }

    /// Once the last tier is complete: the x of each item, in the order of the axis.
    fn spots(&self) -> [Spot; MAX_ITEMS] {
        let mut spots = [Spot::default(); _];
        for (index, x) in Self::started(&self.frames) {
            let shape = self.courses[self.course].axis.shapes[index];
            spots[shape.item] = Spot { x, y: 0, turned: shape.turned };
        }
        spots
    }
}

impl Tree for Walk {
    #[inline(always)]
    fn descend(&mut self, from: u64, work: &mut u64) -> Option<u64> {
        let here = self.frames.last()?;
        // A scout leaves an outline that takes too long.
        let is_spent = here.tier > 0 && self.coverage == Coverage::Partial && self.credit < 0;
        match here.node.unplaced {
            _ if is_spent => None,
            0 if self.frames.len() == 1 => self.start_course(from),
            0 => self.descend_after_tier(*here, from, work),
            _ if from > MOVE_ON => None,
            _ => self.descend_in_tier(from, work),
        }
    }

    #[inline(always)]
    fn ascend(&mut self, child: u64) {
        if self.y_depth == 0 {
            self.frames.pop();
            return;
        }
        self.y_depth -= 1;
        if let Some(y) = self.y.as_mut().filter(|_| self.y_depth > 0) {
            y.ascend(child);
        }
    }

    #[inline(always)]
    fn is_complete(&self) -> bool {
        self.y_depth > 0 && self.y.as_ref().is_some_and(Tree::is_complete)
    }

    fn write_spots(&self, spots: &mut [Spot]) {
        let (axis, mut own) = (&self.courses[self.course].axis, self.spots());
        self.y.iter().for_each(|y| y.write_spots(&mut own));
        for (&Spot { x, y, turned }, &origin) in own.iter().zip(&axis.origins) {
            let (x, y) = if axis.is_along_y { (y, x) } else { (x, y) };
            spots[origin] = Spot { x, y, turned };
        }
    }

    fn take_hidden_nodes(&mut self) -> u64 {
        take(&mut self.hidden_nodes)
    }
}
