//! Finds the cuts of a layout, from its placements alone.
//!
//! Each stage makes every cut that it can, close along the parts. That loses nothing: whatever cuts a
//! piece in the stages that are left also cuts each slice of it.
//!
//! The parts of a piece stand in four lists, by their distance from each of its sides. A cut is looked
//! for from two opposite sides at once, and only the nearer group gets new lists. So a part is sorted
//! about log n times, however deep the tree is.

use super::{Region, Saw};
use crate::model::Direction;
use std::collections::VecDeque;
use std::ops::Range;

/// To show that a piece has no more cuts takes a pass through all its parts. Where the stages have no
/// limit, those past this one end as soon as a cut the other way is much nearer.
const THOROUGH_STAGES: u32 = 16;
/// Ends a list.
const END: u32 = u32::MAX;

/// The parts of one piece: the nearest to each side, and how many they are.
#[derive(Clone, Copy)]
struct Group {
    heads: [u32; 4],
    count: usize,
}

struct Lists<'a> {
    parts: &'a [Region],
    /// For each part and each side, the one before it and the one after.
    links: Vec<[[u32; 2]; 4]>,
}

impl Lists<'_> {
    /// Each of the `members` has room for its depth before it. `None` if `goes_on` says no.
    fn link(
        &mut self,
        mut members: Vec<(i64, u32)>,
        goes_on: &mut dyn FnMut(u64) -> bool,
    ) -> Option<Group> {
        let mut heads = [END; 4];
        for (side, head) in heads.iter_mut().enumerate() {
            goes_on(35 * members.len() as u64).then_some(())?;
            for (depth, part) in &mut members {
                *depth = self.parts[*part as usize].depth(side);
            }
            members.sort_unstable_by_key(|&(depth, _)| depth);
            let member = |place: usize| members.get(place).map_or(END, |&(_, part)| part);
            for (place, &(_, part)) in members.iter().enumerate() {
                self.links[part as usize][side] =
                    [member(place.wrapping_sub(1)), member(place + 1)];
            }
            *head = member(0);
        }
        Some(Group { heads, count: members.len() })
    }

    fn walk(&self, group: &Group, side: usize) -> impl Iterator<Item = u32> {
        let next =
            move |&part: &u32| Some(self.links[part as usize][side][1]).filter(|&it| it != END);
        std::iter::successors(Some(group.heads[side]), next)
    }

    /// How many parts lie between `side` and the nearest cut, if those are at most `most`.
    fn before_cut(&self, group: &Group, side: usize, most: usize) -> Option<usize> {
        let mut parts = self.walk(group, side).map(|part| &self.parts[part as usize]);
        let mut reach = -parts.next()?.depth(side ^ 1);
        let between = parts.take(most).position(|part| {
            let is_beyond = part.depth(side) >= reach;
            reach = reach.max(-part.depth(side ^ 1));
            is_beyond
        });
        Some(between? + 1)
    }

    /// Splits the parts on one side of a cut on `axis` off `group`. If it `may_pass`, it can miss a cut
    /// where there is one on the other axis.
    fn peel(&mut self, group: &mut Group, axis: usize, may_pass: bool) -> Option<Vec<(i64, u32)>> {
        let nearest = |axis: usize, most: usize| {
            (2 * axis..2 * axis + 2)
                .find_map(|side| Some((side, self.before_cut(group, side, most)?)))
        };
        let mut most = 8;
        let (side, count) = loop {
            match nearest(axis, most) {
                Some(cut) => break cut,
                None if most >= group.count => return None,
                None if may_pass && nearest(1 - axis, most / 8).is_some() => return None,
                None => most *= 2,
            }
        };
        let members = Vec::from_iter(self.walk(group, side).take(count).map(|part| (0, part)));
        for (part, side) in
            members.iter().flat_map(|&(_, part)| (0..4).map(move |side| (part, side)))
        {
            let [before, after] = self.links[part as usize][side];
            match before {
                END => group.heads[side] = after,
                _ => self.links[before as usize][side][1] = after,
            }
            if after != END {
                self.links[after as usize][side][0] = before;
            }
        }
        group.count -= count;
        Some(members)
    }

    /// The lowest and the highest edge of the parts on `axis`.
    fn extent(&self, group: &Group, axis: usize) -> (i64, i64) {
        let head = |side: usize| self.parts[group.heads[side] as usize];
        (head(2 * axis).low()[axis], head(2 * axis + 1).high()[axis])
    }
}

/// A piece that holds parts.
struct Node {
    piece: Region,
    /// The stage that cuts it, and the nodes that come of that, from low to high.
    stage: u32,
    children: Range<usize>,
    /// The part that it is.
    part: Option<usize>,
}

/// A line right across a piece.
pub(super) struct Line {
    pub stage: u32,
    pub direction: Direction,
    /// It has no extent across its direction.
    pub region: Region,
}

pub(super) struct CutTree {
    first: Direction,
    /// By rising stage.
    nodes: Vec<Node>,
}

impl CutTree {
    /// `None` if `saw` cannot cut the `parts` out of `whole` when it starts in the direction `first`, or
    /// if `goes_on` says no. That is told of the ticks.
    pub fn new(
        saw: Saw,
        first: Direction,
        whole: Region,
        parts: &[Region],
        goes_on: &mut dyn FnMut(u64) -> bool,
    ) -> Option<Self> {
        let node = |piece, stage| Node { piece, stage, children: 0..0, part: None };
        let mut tree = Self { first, nodes: vec![node(whole, 1)] };
        let mut lists = Lists { parts, links: vec![[[END; 2]; 4]; parts.len()] };
        let all =
            lists.link(Vec::from_iter((0..parts.len() as u32).map(|part| (0, part))), goes_on)?;
        let (mut waiting, mut groups) =
            (VecDeque::from_iter((all.count > 0).then_some((0, all))), Vec::new());
        while let Some((index, mut group)) = waiting.pop_front() {
            let (Node { piece, stage, .. }, head) = (&tree.nodes[index], group.heads[0] as usize);
            let (piece, stage, axis) = (*piece, *stage, tree.axis(*stage));
            if group.count == 1 && parts[head] == piece {
                tree.nodes[index].part = Some(head);
                continue;
            }
            if saw.stages.is_some_and(|last| stage > last) {
                let (low, high) = lists.extent(&group, axis);
                let is_at_an_end = low == piece.low()[axis] || high == piece.high()[axis];
                (!saw.is_exact && group.count == 1 && is_at_an_end).then_some(())?;
            }
            let may_pass = saw.stages.is_none() && stage > THOROUGH_STAGES;
            while let Some(peeled) = lists.peel(&mut group, axis, may_pass) {
                groups.push(lists.link(peeled, goes_on)?);
            }
            // The stage before has left no cut the other way either.
            let is_stuck = groups.is_empty() && group.count > 1 && stage > 1;
            let passed = if may_pass { 1 } else { group.count as u64 };
            (!is_stuck && goes_on(50 + 10 * passed)).then_some(())?;
            groups.push(group);
            groups.sort_unstable_by_key(|group| lists.extent(group, axis));
            tree.nodes[index].children = tree.nodes.len()..tree.nodes.len() + groups.len();
            for group in groups.drain(..) {
                let (low, high) = lists.extent(&group, axis);
                waiting.push_back((tree.nodes.len(), group));
                tree.nodes.push(node(piece.slice(axis, low, high), stage + 1));
            }
        }
        Some(tree)
    }

    fn direction(&self, stage: u32) -> Direction {
        if stage % 2 == 1 { self.first } else { self.first.other() }
    }

    /// The axis on which the cuts of `stage` lie side by side.
    fn axis(&self, stage: u32) -> usize {
        self.direction(stage).axis()
    }

    /// The edges of the slices of `node`, from its own low edge to its high one. Waste lies between the
    /// first two, a child between the next two, and so on. Waste may have no extent.
    fn edges(&self, node: &Node) -> impl Iterator<Item = i64> + Clone {
        let axis = self.axis(node.stage);
        let children = self.nodes[node.children.clone()].iter();
        let inner =
            children.flat_map(move |child| [child.piece.low()[axis], child.piece.high()[axis]]);
        [node.piece.low()[axis]].into_iter().chain(inner).chain([node.piece.high()[axis]])
    }

    /// The cuts, stage by stage and piece by piece.
    pub fn lines(&self) -> impl Iterator<Item = Line> {
        self.nodes.iter().flat_map(move |node| {
            let (stage, axis, edges) = (node.stage, self.axis(node.stage), self.edges(node));
            let pairs = edges.clone().zip(edges.skip(1));
            let inner = pairs.filter(move |&(last, at)| last < at && at < node.piece.high()[axis]);
            let direction = self.direction(stage);
            inner.map(move |(_, at)| Line {
                stage,
                direction,
                region: node.piece.slice(axis, at, at),
            })
        })
    }

    /// The pieces that hold no part.
    pub fn waste(&self) -> impl Iterator<Item = Region> {
        self.nodes.iter().filter(|node| node.part.is_none()).flat_map(move |node| {
            let (axis, edges) = (self.axis(node.stage), self.edges(node));
            let gaps = edges.clone().zip(edges.skip(1)).step_by(2).filter(|(low, high)| low < high);
            gaps.map(move |(low, high)| node.piece.slice(axis, low, high))
        })
    }

    /// Tells `place` where each part lies once every piece is as small as it can be, and has its waste at
    /// the high end. No part moves right or up, and the same stages still cut them.
    pub fn settle(&self, mut place: impl FnMut(usize, [i64; 2])) {
        let mut sizes = vec![[0; 2]; self.nodes.len()];
        for (index, node) in self.nodes.iter().enumerate().rev() {
            let axis = self.axis(node.stage);
            let mut size = if node.part.is_some() { node.piece.sides() } else { [0; 2] };
            for child in &sizes[node.children.clone()] {
                size[axis] += child[axis];
                size[1 - axis] = size[1 - axis].max(child[1 - axis]);
            }
            sizes[index] = size;
        }
        let mut corners = vec![[0; 2]; self.nodes.len()];
        for (index, node) in self.nodes.iter().enumerate() {
            let (axis, mut corner) = (self.axis(node.stage), corners[index]);
            node.part.into_iter().for_each(|part| place(part, corner));
            for child in node.children.clone() {
                corners[child] = corner;
                corner[axis] += sizes[child][axis];
            }
        }
    }
}
