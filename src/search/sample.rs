//! Samples a tree level by level, with a spread of each level's nodes (stochastic enumeration). That
//! varies far less than Knuth's single paths, and less again if a node's chance follows its promise.

use super::{Part, Tree};
use crate::base::budget::{Budget, Stopped};
use crate::base::memory::KIB;

/// A sample has *died out* if its last level has more than this share of all the nodes that it stands
/// for. On the paper's families, the narrow samples that fell short tenfold or more had over a tenth there.
const LAST_LEVEL_SHARE: f64 = 0.05;
/// It is then taken again this many times as wide, as long as that has at most so many nodes.
const WIDENING: usize = 4;
const MOST_NODES_TO_RETRY: usize = 4096;
/// The memory of such a retry.
pub(crate) const RETRY_BYTES: usize = 256 * KIB;

/// A tree with a cursor that can jump.
struct Walker<T> {
    tree: T,
    path: Vec<u64>,
}

impl<T: Tree> Walker<T> {
    /// Moves to `target`, keeping the part of the path that they share.
    fn go_to(&mut self, target: &[u64], work: &mut u64) -> bool {
        let shared = self.path.iter().zip(target).take_while(|(a, b)| a == b).count();
        self.path.drain(shared..).rev().for_each(|child| self.tree.ascend(child));
        target[shared..].iter().all(|&child| {
            let found = self.tree.descend(child, work);
            self.path.extend(found);
            found == Some(child)
        })
    }

    /// Lists the children of the current node with their promise, and returns the ticks that it took.
    fn expand(&mut self, mut visit: impl FnMut(u64, f64)) -> u64 {
        let (mut work, mut from) = (0, 0);
        while !self.tree.is_complete()
            && let Some(child) = self.tree.descend(from, &mut work)
        {
            visit(child, self.tree.promise());
            self.tree.ascend(child);
            from = child + 1;
        }
        work
    }
}

/// Evenly spaced members of a sequence, in bounded memory.
struct Thinned<T> {
    kept: Vec<T>,
    most: usize,
    seen: usize,
    stride: usize,
}

impl<T> Thinned<T> {
    fn push(&mut self, member: T) {
        if self.kept.len() == self.most {
            let mut keeps = [true, false].into_iter().cycle();
            self.kept.retain(|_| keeps.next() == Some(true));
            self.stride *= 2;
        }
        if self.seen.is_multiple_of(self.stride) {
            self.kept.push(member);
        }
        self.seen += 1;
    }
}

/// A node of the next level, which stands for `weight` nodes.
struct Child {
    parent: usize,
    number: u64,
    weight: f64,
    promise: f64,
}

/// Keeps about `width` of the `children`, in such a way that each weight stays the same on average.
fn choose(mut children: Vec<Child>, width: usize, rng: &mut fastrand::Rng) -> Vec<Child> {
    if children.len() > width {
        let step = children.iter().map(|it| it.weight * it.promise).sum::<f64>() / width as f64;
        let mut due = rng.f64() * step;
        children.retain_mut(|child| {
            let mass = child.weight * child.promise;
            if mass >= step {
                return true;
            }
            due -= mass;
            let is_kept = due < 0.0;
            due += if is_kept { step } else { 0.0 };
            child.weight = step / child.promise;
            is_kept
        });
    }
    children
}

/// Samples `part` of a tree that stands at `path`, at least `width` nodes on each level that has them.
/// `add` gathers each of those nodes, with the ticks of all the nodes that it stands for. It gives up
/// when the budget ends.
///
/// A tree may narrow and then grow again, as the sweep's does after the first column of a full box.
/// A sample that dies out there can fall short a thousandfold, so a wider one takes its place.
pub(super) fn sample<T: Tree, Sum: Default>(
    start: (&T, &[u64]),
    part: &Part,
    mut width: usize,
    budget: &mut Budget,
    add: impl Fn(&mut Sum, &[u64], f64),
) -> Result<Sum, Stopped> {
    let mut narrower = None;
    loop {
        let mut sum = Sum::default();
        let visit = |path: &[u64], ticks| add(&mut sum, path, ticks);
        let Ok(ending) = sample_once(start, part, width, budget, visit) else {
            return narrower.ok_or(Stopped);
        };
        width *= WIDENING;
        if !ending.has_died_out || width * ending.levels > MOST_NODES_TO_RETRY {
            return Ok(sum);
        }
        narrower = Some(sum);
    }
}

struct Ending {
    levels: usize,
    has_died_out: bool,
}

fn sample_once<T: Tree>(
    (tree, path): (&T, &[u64]),
    part: &Part,
    width: usize,
    budget: &mut Budget,
    mut visit: impl FnMut(&[u64], f64),
) -> Result<Ending, Stopped> {
    let mut walker = Walker { tree: tree.clone(), path: path.to_vec() };
    let mut rng = fastrand::Rng::with_seed(width as u64);
    let mut level = vec![(Vec::new(), walker.tree.start_sample())];
    let (mut levels, mut all_nodes, mut is_whole) = (0, 0.0, true);
    loop {
        let mut children = Thinned { kept: Vec::new(), most: 16 * width, seen: 0, stride: 1 };
        for (parent, &(ref path, weight)) in level.iter().enumerate() {
            let (mut replay, mut work) = (0, 0);
            if walker.go_to(path, &mut replay) {
                let allowed = part.children_of(path);
                work = walker.expand(|number, promise| {
                    if allowed.contains(&number) {
                        children.push(Child { parent, number, weight, promise });
                    }
                });
                visit(path, weight * work as f64);
            }
            if !budget.spend(replay + work + 50 + path.len() as u64) {
                return Err(Stopped);
            }
        }
        let nodes: f64 = level.iter().map(|node| node.1).sum();
        (levels, all_nodes) = (levels + 1, all_nodes + nodes);
        if children.seen == 0 {
            let has_died_out = !is_whole && nodes > LAST_LEVEL_SHARE * all_nodes;
            return Ok(Ending { levels, has_died_out });
        }
        is_whole &= children.seen <= width;
        let scale = children.seen as f64 / children.kept.len().max(1) as f64;
        let extend = |child: Child| {
            ([level[child.parent].0.as_slice(), &[child.number]].concat(), child.weight * scale)
        };
        level = choose(children.kept, width, &mut rng).into_iter().map(extend).collect();
    }
}

/// Cuts `part` into at most `count` parts of about equal ticks, given a sample of its nodes.
pub(super) fn cut(part: Part, mut nodes: Vec<(Vec<u64>, f64)>, count: usize) -> Vec<(Part, f64)> {
    nodes.sort_unstable_by(|a, b| a.0.cmp(&b.0));
    let fair = nodes.iter().map(|node| node.1).sum::<f64>() / count as f64;
    let (mut parts, mut start, mut ticks, mut done) = (Vec::new(), part.start, 0.0, 0.0);
    for (path, weight) in nodes {
        let is_due = done >= fair * (parts.len() + 1) as f64 && parts.len() + 1 < count;
        if is_due && start < path && path < part.end {
            let start = std::mem::replace(&mut start, path.clone());
            parts.push((Part { start, end: path }, std::mem::take(&mut ticks)));
        }
        ticks += weight;
        done += weight;
    }
    parts.push((Part { start, end: part.end }, ticks));
    parts
}
