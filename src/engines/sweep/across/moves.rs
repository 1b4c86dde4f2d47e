//! The moves within one tier: to start an item at x, and to go on to the next right edge.

use super::MAX_SHAPES;
use super::axis::Axis;
use super::tier::{Tier, TierShape};
use super::tuning::LOOKAHEAD_TICKS;

/// The child that moves on to the next edge. Any other is numbered by the shape that it starts.
pub(super) const MOVE_ON: u64 = MAX_SHAPES as u64;
/// Past any x, and above any load.
pub(super) const BEYOND: i64 = i32::MAX as i64;

/// An item that reaches past x.
#[derive(Clone, Copy, Default)]
pub(super) struct Running {
    pub edge: i32,
    pub height: i32,
    /// The greatest load of its columns left of x.
    most_load: i32,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Node {
    pub x: i64,
    /// The least and the greatest height that the box can have.
    pub peak: i64,
    pub max_height: i64,
    pub load: i64,
    /// An item that starts at x could slide left in a box that holds it on top of this load.
    pub slide_load: i64,
    /// One that is taller than `ended_height` could trade places with an item that ends at x, in a box
    /// that holds it on top of `trade_load`.
    ended_height: i64,
    trade_load: i64,
    /// The area of the items left of x, and of the unplaced ones.
    pub filled: i64,
    unplaced_area: i64,
    /// The nearest and the furthest right edge past x.
    pub next_edge: i64,
    pub last_edge: i64,
    /// A set of items.
    pub unplaced: u32,
    /// The shapes that wait for no twin, and those that the rules would let start at x.
    pub released: u32,
    pub candidates: u32,
    /// Where its running items lie in the list that all nodes share.
    first_running: u16,
    pub end_running: u16,
}

impl Node {
    /// The root of a tier, whose running items will lie from `first_running` on.
    pub fn root(tier: &Tier, peak: i64, max_height: i64, first_running: u16) -> Self {
        Self {
            peak,
            max_height,
            slide_load: BEYOND,
            ended_height: BEYOND,
            unplaced_area: tier.area,
            next_edge: BEYOND,
            unplaced: (1 << tier.count) - 1,
            released: tier.first_shapes,
            candidates: tier.due_at(0),
            first_running,
            end_running: first_running,
            ..Self::default()
        }
    }

    /// Its running items, out of those of all nodes.
    #[inline(always)]
    pub fn running<'a>(&self, all: &'a [Running]) -> &'a [Running] {
        &all[self.first_running.into()..self.end_running.into()]
    }
}

/// What a tier may use of the boxes.
#[derive(Clone, Copy)]
pub(super) struct Limits {
    /// The greatest width and area of a box.
    pub width: i64,
    pub area: i64,
    /// What may be wasted in all.
    pub slack: i64,
    /// As long as twice the filled area is less than `left_area`, only `left_slack` may be wasted.
    pub left_area: i64,
    pub left_slack: i64,
}

impl Limits {
    #[inline(always)]
    pub fn new(tier: &Tier, width: i64, area: i64) -> Self {
        let slack = area - tier.area;
        let (left_area, percent) = tier.left_percent.map_or((0, 0), |it| (tier.area, it));
        Self { width, area, slack, left_area, left_slack: slack * percent / 100 }
    }
}

pub(super) struct Moves<'a> {
    axis: &'a Axis,
    tier: &'a Tier,
    /// Each x on the path has its own copy of the items that run there.
    running: &'a mut [Running],
    limits: Limits,
    pub ticks: u64,
    /// The nodes that [`Self::may_complete`] has looked at.
    pub nodes: u64,
}

impl<'a> Moves<'a> {
    #[inline(always)]
    pub fn new(axis: &'a Axis, tier: &'a Tier, running: &'a mut [Running], limits: Limits) -> Self {
        Self { axis, tier, running, limits, ticks: 20, nodes: 0 }
    }

    /// False if a short search shows that the tier cannot be completed from `node`.
    pub fn may_complete(&mut self, node: &Node) -> bool {
        self.nodes += 1;
        (node.unplaced == 0) | (self.ticks > LOOKAHEAD_TICKS)
            || self.any_child(node, 0, |moves, _, child| moves.may_complete(child))
    }

    /// Shows the children from number `from` on to `accepts`, until it takes one.
    #[inline(always)]
    pub fn any_child(
        &mut self,
        here: &Node,
        from: u64,
        mut accepts: impl FnMut(&mut Self, u64, &Node) -> bool,
    ) -> bool {
        let mut rest = here.candidates & here.released & (u64::MAX << from) as u32;
        while rest != 0 {
            self.ticks += 12;
            let index = rest.trailing_zeros();
            rest &= rest - 1;
            let shape = &self.tier.shapes[index as usize];
            let mut node = self.with_started(here, shape, here.candidates & !1 << index);
            let fits = (node.peak <= node.max_height)
                & (node.peak * node.last_edge <= self.limits.area)
                & (node.last_edge <= self.limits.width);
            let stays = (node.candidates & node.released != 0) | (node.unplaced == 0);
            if !(fits & (stays | self.affords_move(&node))) {
                continue;
            }
            self.running[usize::from(here.end_running)] =
                Running { edge: here.x as i32 + shape.width, height: shape.height, most_load: 0 };
            if (stays || self.move_on(&mut node)) && accepts(self, index.into(), &node) {
                return true;
            }
        }
        let mut node = *here;
        self.affords_move(here) && self.move_on(&mut node) && accepts(self, MOVE_ON, &node)
    }

    /// `here` with one more item at x. Only the `later` shapes may follow it there.
    #[inline(always)]
    fn with_started(&self, here: &Node, shape: &TierShape, later: u32) -> Node {
        let (width, height) = (i64::from(shape.width), i64::from(shape.height));
        let (edge, load) = (here.x + width, here.load + height);
        let trade_load = if height > here.ended_height { here.trade_load } else { BEYOND };
        let max_height = here.max_height.min(here.slide_load.min(trade_load) + height - 1);
        Node {
            load,
            peak: here.peak.max(load),
            max_height,
            unplaced_area: here.unplaced_area - width * height,
            next_edge: here.next_edge.min(edge),
            last_edge: here.last_edge.max(edge),
            unplaced: here.unplaced & !shape.item,
            released: here.released & !shape.same_item | shape.releases,
            candidates: later & self.axis.maybe_under(max_height - load),
            end_running: here.end_running + 1,
            ..*here
        }
    }

    #[inline(always)]
    fn slack_at(&self, filled: i64) -> i64 {
        if 2 * filled < self.limits.left_area { self.limits.left_slack } else { self.limits.slack }
    }

    /// Whether there is a next edge, and the lowest box can afford the waste up to it.
    #[inline(always)]
    fn affords_move(&self, node: &Node) -> bool {
        let filled = node.filled + node.load * (node.next_edge - node.x);
        (node.load > 0) & (node.peak * node.next_edge - filled <= self.slack_at(filled))
    }

    /// Moves `node` to the next edge where something can start. False if it fails on the way.
    #[inline(always)]
    fn move_on(&mut self, node: &mut Node) -> bool {
        let width = quotient(self.limits.area, node.peak).min(self.limits.width);
        loop {
            self.ticks += 20;
            let filled = node.filled + node.load * (node.next_edge - node.x);
            node.max_height = self.max_height_at_edge(node, filled);
            if (node.max_height < node.peak)
                | (width < node.last_edge)
                | self.lacks_rows(node, width)
            {
                return false;
            }
            node.filled = filled;
            self.pass_edge(node);
            let (axis, room) = (self.axis, node.max_height - node.load);
            let trading = axis.surely_under(node.peak - node.trade_load)
                & !axis.maybe_under(node.ended_height);
            node.candidates = axis.maybe_under(room)
                & axis.maybe_within(width - node.x)
                & self.tier.due_at(node.x)
                & !(axis.surely_under(node.peak - node.slide_load) | trading);
            if node.candidates & node.released != 0 {
                return true;
            }
            if !self.affords_move(node) {
                return false;
            }
        }
    }

    /// The greatest height that affords the waste up to the next edge, left of which this much is `filled`.
    #[inline(always)]
    fn max_height_at_edge(&self, node: &Node, filled: i64) -> i64 {
        let max_height =
            node.max_height.min(quotient(self.slack_at(filled) + filled, node.next_edge));
        if (2 * node.filled >= self.limits.left_area) | (2 * filled < self.limits.left_area) {
            return max_height;
        }
        // The left half is sure to go on for this many columns.
        let columns = quotient(self.limits.left_area - 2 * node.filled - 1, 2 * node.load);
        let room = self.limits.left_slack + node.filled + node.load * columns;
        max_height.min(room.checked_div(node.x + columns).unwrap_or(max_height))
    }

    /// The [bound on rows](super::rows), if nothing more starts before the next edge.
    #[inline(always)]
    fn lacks_rows(&self, node: &Node, width: i64) -> bool {
        let Some(fill) = self.axis.rows.filler(node.unplaced) else { return false };
        let mut room = (node.max_height - node.load) * fill(width - node.next_edge);
        for item in node.running(self.running) {
            room += i64::from(item.height) * fill(width - i64::from(item.edge));
        }
        room < node.unplaced_area
    }

    /// Sets x to the next edge, and drops the items that end there.
    #[inline(always)]
    fn pass_edge(&mut self, node: &mut Node) {
        let (old, new) = self.running.split_at_mut(node.end_running.into());
        let (old, x, load_before) = (&old[node.first_running.into()..], node.next_edge, node.load);
        let (mut count, mut ended) = (0, 0);
        (node.x, node.next_edge, node.load) = (x, BEYOND, 0);
        for (index, item) in old.iter().enumerate() {
            let goes_on = i64::from(item.edge) > x;
            new[count] = Running { most_load: item.most_load.max(load_before as i32), ..*item };
            count += usize::from(goes_on);
            ended = if goes_on { ended } else { index };
            node.next_edge = node.next_edge.min(if goes_on { item.edge.into() } else { BEYOND });
            node.load += if goes_on { item.height.into() } else { 0 };
        }
        let Running { height, most_load, .. } = old[ended];
        node.slide_load = if self.tier.is_slid { load_before } else { BEYOND };
        node.ended_height = if self.tier.is_traded { height.into() } else { BEYOND };
        node.trade_load = load_before.max(most_load.into()) - i64::from(height);
        (node.first_running, node.end_running) =
            (node.end_running, node.end_running + count as u16);
    }
}

/// Rounded down, and 0 for a negative dividend. The division is quicker without signs.
#[inline(always)]
fn quotient(dividend: i64, divisor: i64) -> i64 {
    (dividend.max(0) as u64 / divisor as u64) as i64
}
