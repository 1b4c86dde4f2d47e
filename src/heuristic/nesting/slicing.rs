//! A layout that a saw can cut, as a tree in which the pieces have no fixed place.
//!
//! Each inner node is a pair that one cut parts. Pairs of one direction that follow each other form a
//! *run*, whose cuts belong to one stage. All waste floats: a node may use whatever room the other nodes
//! leave when they are pushed together. A new piece goes beside any node, across the run that it is in. A
//! run is sorted by falling breadth, so its tails offer the steps above its lower members too.

use crate::heuristic::tuning::SINKING;
use crate::instance::{Region, Saw, Size};
use crate::model::Direction::{self, Horizontal};

/// Takes a size to where cuts of this direction divide its width, or back. Its height is then its *breadth*.
pub(super) fn view(size: Size, cut: Direction) -> Size {
    if cut == Horizontal { size.transposed() } else { size }
}

/// The same for a rectangle.
pub(super) fn view_region(hole: Region, cut: Direction) -> Region {
    if cut == Horizontal { hole.transposed() } else { hole }
}

#[derive(Clone, Copy)]
enum Content {
    /// Its index among the pieces.
    Piece(u32),
    /// Only the second node may be a pair of the same direction.
    Pair(Direction, u32, u32),
}

#[derive(Clone, Copy)]
struct Node {
    content: Content,
    /// The least box around its pieces, and the stages that free them from that box.
    size: Size,
    stages: u32,
    parent: u32,
}

/// A place beside a node, which a cut of this direction would part from it.
#[derive(Clone, Copy)]
struct Slot {
    node: u32,
    cut: Direction,
    /// The cut is of the last stage and must be exact, so the piece must be as broad as the node.
    is_tight: bool,
}

/// A node with all the room that it could have, in a run of this direction and stage.
#[derive(Clone, Copy)]
struct Visit {
    node: u32,
    room: Region,
    cut: Direction,
    stage: u32,
}

#[derive(Clone)]
pub(super) struct Slicing {
    saw: Saw,
    /// The root is the first.
    nodes: Vec<Node>,
    /// One for each hole that [`Self::arrange`] has listed.
    slots: Vec<Slot>,
    visits: Vec<Visit>,
}

impl Slicing {
    pub fn new(saw: Saw) -> Self {
        Self { saw, nodes: Vec::new(), slots: Vec::new(), visits: Vec::new() }
    }

    /// Copies `other` without allocating.
    pub fn load(&mut self, other: &Self) {
        self.saw = other.saw;
        self.nodes.clone_from(&other.nodes);
        self.slots.clone_from(&other.slots);
    }

    /// Finds the tree of these pieces, and reorders them. It tries `first` for the first cut before the
    /// other direction. Returns whether the saw can cut them.
    pub fn rebuild(
        &mut self,
        pieces: &mut [(usize, Region)],
        first: Direction,
        ticks: &mut u64,
    ) -> bool {
        let first = self.saw.first.unwrap_or(first);
        [first, first.other()].into_iter().any(|cut| {
            self.nodes.clear();
            pieces.is_empty()
                || (self.divide(pieces, 0, cut, true, ticks).is_some()
                    && self.root_stage() + self.nodes[0].stages <= self.most_stages() + 1)
        })
    }

    fn most_stages(&self) -> u32 {
        self.saw.stages.unwrap_or(u32::MAX / 2)
    }

    /// The stage of the root's own cut.
    fn root_stage(&self) -> u32 {
        match self.nodes[0].content {
            Content::Pair(cut, ..) if self.saw.first == Some(cut.other()) => 2,
            _ => 1,
        }
    }

    fn add(&mut self, content: Content, size: Size) -> u32 {
        self.nodes.push(Node { content, size, stages: 0, parent: 0 });
        self.nodes.len() as u32 - 1
    }

    /// Makes every cut of one direction among pieces whose indices begin at `base`. If there is none, it
    /// turns to the other direction where it `may_turn`.
    fn divide(
        &mut self,
        pieces: &mut [(usize, Region)],
        base: usize,
        cut: Direction,
        may_turn: bool,
        ticks: &mut u64,
    ) -> Option<u32> {
        *ticks += 20 * pieces.len() as u64;
        if let [(_, at)] = pieces {
            return Some(self.add(Content::Piece(base as u32), at.size()));
        }
        pieces.sort_unstable_by_key(|piece| view_region(piece.1, cut).left);
        let (mut start, mut reach, mut pairs) = (0, 0, 0);
        let (head, mut last) = (self.nodes.len() as u32, 0);
        for end in 1..=pieces.len() {
            reach = reach.max(view_region(pieces[end - 1].1, cut).right);
            let is_last = end == pieces.len();
            if !is_last && view_region(pieces[end].1, cut).left < reach {
                continue;
            }
            if is_last && start == 0 {
                return may_turn.then(|| self.divide(pieces, base, cut.other(), false, ticks))?;
            }
            let pair = (!is_last).then(|| self.add(Content::Piece(0), Size::default()));
            let member =
                self.divide(&mut pieces[start..end], base + start, cut.other(), false, ticks)?;
            if let Some(pair) = pair {
                // The second node is the next that is added.
                self.nodes[pair as usize].content =
                    Content::Pair(cut, member, self.nodes.len() as u32);
                self.nodes[pair as usize].parent = std::mem::replace(&mut last, pair);
                pairs += 1;
            }
            start = end;
        }
        for _ in 0..pairs {
            self.measure(last, SINKING, ticks);
            last = self.nodes[last as usize].parent;
        }
        Some(head)
    }

    /// Sinks the first node of a pair towards its place in the run, and works out the pair's size and stages.
    fn measure(&mut self, pair: u32, sinking: u32, ticks: &mut u64) {
        let Content::Pair(cut, mut first, mut second) = self.nodes[pair as usize].content else {
            return;
        };
        *ticks += 10;
        let breadth = |node: u32| view(self.nodes[node as usize].size, cut).h;
        if sinking > 0 && breadth(first) < breadth(second) {
            match &mut self.nodes[second as usize].content {
                Content::Pair(same, next, _) if *same == cut => {
                    std::mem::swap(&mut first, next);
                    self.measure(second, sinking - 1, ticks);
                }
                _ => std::mem::swap(&mut first, &mut second),
            }
        }
        let [a, b] = [first, second].map(|node| &self.nodes[node as usize]);
        let (own, rest) = (view(a.size, cut), view(b.size, cut));
        let needs_trim = self.saw.is_exact && own.h != rest.h;
        let stages = a.stages_from(cut).max(b.stages_from(cut)).max(1 + u32::from(needs_trim));
        let node = &mut self.nodes[pair as usize];
        (node.content, node.stages) = (Content::Pair(cut, first, second), stages);
        node.size = view(Size::new(own.w + rest.w, own.h.max(rest.h)), cut);
    }

    /// By how much a piece that fits in the hole of this index would broaden its run. `None` if it may
    /// not go there.
    pub fn growth(&self, hole: usize, size: Size) -> Option<Size> {
        let Some(&Slot { node, cut, is_tight }) = self.slots.get(hole) else {
            return Some(Size::default());
        };
        let excess = view(size, cut).h - view(self.nodes[node as usize].size, cut).h;
        (!is_tight || excess == 0).then(|| view(Size::new(0, excess.max(0)), cut))
    }

    /// Adds the piece of this index in a hole where it may go.
    pub fn insert(&mut self, piece: usize, size: Size, hole: usize, ticks: &mut u64) {
        let new = self.add(Content::Piece(piece as u32), size);
        let Some(&Slot { mut node, cut, .. }) = self.slots.get(hole) else { return };
        self.nodes.push(self.nodes[node as usize]);
        self.nodes[node as usize].content = Content::Pair(cut, new, new + 1);
        self.measure(node, SINKING, ticks);
        while node > 0 {
            node = self.nodes[node as usize].parent;
            self.measure(node, SINKING, ticks);
        }
    }

    /// Pushes the pieces left and down on a sheet of this size, and lists the holes that hold `thinnest`.
    /// Those overlap the pieces that would make way.
    pub fn arrange(
        &mut self,
        pieces: &mut [(usize, Region)],
        holes: &mut Vec<Region>,
        (sheet, thinnest): (Size, Size),
        ticks: &mut u64,
    ) {
        holes.clear();
        self.slots.clear();
        *ticks += 20 + 10 * self.nodes.len() as u64;
        let room = Region::new([0, 0], sheet);
        let Some(root) = self.nodes.first() else { return holes.push(room) };
        let cut = if let Content::Pair(cut, ..) = root.content { cut } else { Horizontal };
        let [along, against] = [cut, cut.other()].map(|cut| Visit {
            node: 0,
            room,
            cut,
            stage: u32::from(self.saw.first == Some(cut)),
        });
        self.list_hole(along, holes, thinnest);
        self.visits.push(against);
        while let Some(visit) = self.visits.pop() {
            self.list_hole(visit, holes, thinnest);
            let Node { content, size, .. } = self.nodes[visit.node as usize];
            match content {
                Content::Piece(index) => {
                    pieces[index as usize].1 =
                        Region::new([visit.room.left, visit.room.bottom], size);
                }
                Content::Pair(cut, first, second) => {
                    let (room, stage) =
                        (view_region(visit.room, cut), visit.stage + u32::from(cut != visit.cut));
                    let length = view(self.nodes[first as usize].size, cut).w;
                    let near = Region { right: room.right - (view(size, cut).w - length), ..room };
                    let far = Region { left: room.left + length, ..room };
                    for (node, room) in [(second, far), (first, near)] {
                        self.nodes[node as usize].parent = visit.node;
                        self.visits.push(Visit { node, room: view_region(room, cut), cut, stage });
                    }
                }
            }
        }
    }

    /// Lists the hole beside a node, if it is of use and the stages allow it.
    #[inline(always)]
    fn list_hole(&mut self, visit: Visit, holes: &mut Vec<Region>, thinnest: Size) {
        let (node, cut) = (&self.nodes[visit.node as usize], visit.cut.other());
        let room = view_region(visit.room, cut);
        let hole = view_region(Region { left: room.left + view(node.size, cut).w, ..room }, cut);
        if thinnest.fits_in(hole.size())
            && visit.stage + node.stages_from(cut) <= self.most_stages()
        {
            let is_tight = self.saw.is_exact && visit.stage + 1 == self.most_stages();
            self.slots.push(Slot { node: visit.node, cut, is_tight });
            holes.push(hole);
        }
    }
}

impl Node {
    /// The stages that it takes in a run of this direction, with that of the run.
    fn stages_from(&self, cut: Direction) -> u32 {
        self.stages + u32::from(!matches!(self.content, Content::Pair(own, ..) if own == cut))
    }
}
