//! Decides a box by trying every first cut, and then doing the same on each side of it.
//!
//! A cut is chosen by the parts that lie before it, and not by its position. That side is packed again
//! and again, each time shorter, until that fails. The other side then has all the room that it can get,
//! so it is tried once. The size of the numbers thus plays no part, and flaws need no special cuts.

use super::cluster::Cluster;
use super::pair::{Pair, fits};
use super::splits::{Counts, FirstSide, Split, Splits};
use super::subproblem::{Bands, Placer, Stages, Subproblem};
use crate::base::budget::{Budget, StopReason};
use crate::base::memory::{KIB, Lease, MIB};
use crate::instance::features::{CUTS, ROTATION, STOCK_FLAWS, WINDOWS, Y_LIMITS};
use crate::instance::{FAR, Features, Instance, Item, Packing, Region, Size, Spot};
use crate::rules::{Rule, Rules};
use crate::search::{Search, Step};
use std::cmp::Reverse;
use std::collections::HashMap;
use std::sync::Arc;

/// Under the rule on cuts, only the items that stand in for flaws have windows or a fixed y.
pub(super) const SAWN_PARTS: Features =
    Features::of(&[CUTS, ROTATION, STOCK_FLAWS, WINDOWS, Y_LIMITS]);

/// Skips a cut whose two sides cannot both be long enough for the area of their parts, for the longest
/// one, and for those that are too broad to lie abreast. Flaws only take room away.
pub(super) const LENGTHS: Rule = Rule::new("cuts-lengths", &[SAWN_PARTS]);

/// Puts the largest part before the cut. In a piece without a flaw, the strips of one stage may come in
/// any order. It is off in any other piece.
pub(super) const ORDER: Rule = Rule::new("cuts-order", &[SAWN_PARTS]);

/// Remembers each verdict. What fits in a piece fits in a larger one with the same stages left. Where
/// a piece has a flaw, a verdict serves only pieces with the same lower left corner.
pub(super) const VERDICTS: Rule = Rule::new("cuts-verdicts", &[SAWN_PARTS]);

/// The most bytes of verdicts. Forgetting costs time, but no answer.
const MAX_BYTES: usize = 256 * MIB;
/// The engine's `bytes` cover this much of the stack.
pub(super) const STACK_BYTES: usize = 128 * KIB;

/// `None` if the parts do not fit.
type Verdict = Option<Arc<Cluster>>;

/// The parts, the stages, and the corner of a piece that has a flaw.
type Key = (Counts, Stages, Option<Pair>);

/// What a subproblem waits for.
enum Wait {
    Nothing,
    /// A packing of the first side that is shorter than the `best`, and no shorter than `least`.
    First {
        sides: Box<[Subproblem; 2]>,
        least: i64,
        best: Verdict,
    },
    /// A packing of the rest, which begins at `shift` along `axis`.
    Rest {
        first: Arc<Cluster>,
        axis: usize,
        shift: i64,
    },
}

/// What a subproblem has yet to try.
enum Untried {
    Cuts(Vec<Splits>),
    /// The bands of the piece that a last stage might cut, with the axis across them.
    Bands(Bands, usize),
}

struct Frame {
    problem: Subproblem,
    has_flaw: bool,
    untried: Untried,
    wait: Wait,
}

pub(super) struct TopDown {
    instance: Arc<Instance>,
    placer: Placer,
    /// For each kind, the indices of its items.
    copies: Vec<Vec<usize>>,
    flaws: Vec<Region>,
    /// One subproblem for each direction of the first cut that has not been tried.
    roots: Vec<Subproblem>,
    stack: Vec<Frame>,
    /// A subproblem that a stop has interrupted, and that must be opened again.
    interrupted: Option<Subproblem>,
    /// The verdict on the subproblem that has just ended.
    returned: Verdict,
    known: HashMap<Key, Vec<(Pair, Verdict)>>,
    known_bytes: usize,
    known_lease: Lease,
    stack_lease: Lease,
    tests_lengths: bool,
    fixes_order: bool,
    remembers: bool,
    /// The work that has not been charged.
    ticks: u64,
}

fn count(set: &Counts) -> u32 {
    set.iter().map(|entry| entry.1).sum()
}

impl TopDown {
    pub fn new(instance: Arc<Instance>, size: Size, rules: &Rules, lease: Lease) -> Self {
        let saw = instance.saw.expect("the engine suits only an instance with a saw");
        let (pins, mut parts): (Vec<_>, Vec<_>) =
            (0..instance.len()).partition(|&i| instance.items[i].max_x < FAR);
        let key = |&i: &usize| {
            let item = instance.items[i].canonical();
            (Reverse(item.size.area()), item.size, item.rotatable)
        };
        parts.sort_by_cached_key(key);
        let copies: Vec<_> = parts.chunk_by(|a, b| key(a) == key(b)).map(<[_]>::to_vec).collect();
        let flaw = |pin: Item| Region::new([pin.min_x, pin.y.unwrap_or(0)], pin.size);
        let set: Counts = (0..).zip(copies.iter().map(|copies| copies.len() as u32)).collect();
        let piece = Region::new([0, 0], size);
        let stages = match saw.stages {
            None => vec![Stages::Any],
            Some(left) => saw.firsts().map(|it| Stages::Left { axis: it.axis(), left }).collect(),
        };
        let kinds = copies.iter().map(|copies| instance.items[copies[0]].canonical()).collect();
        Self {
            placer: Placer { kinds, is_exact: saw.is_exact },
            copies,
            flaws: pins.into_iter().map(|i| flaw(instance.items[i])).collect(),
            roots: stages
                .into_iter()
                .map(|stages| Subproblem { set: set.clone(), piece, stages })
                .collect(),
            stack: Vec::new(),
            interrupted: None,
            returned: None,
            known: HashMap::new(),
            known_bytes: 0,
            known_lease: lease.clone(),
            stack_lease: lease,
            tests_lengths: rules.on(LENGTHS),
            fixes_order: rules.on(ORDER),
            remembers: rules.on(VERDICTS),
            ticks: 0,
            instance,
        }
    }

    /// Takes up a subproblem. If that needs no search, its verdict is `returned` at once.
    fn open(&mut self, mut problem: Subproblem, budget: &mut Budget) {
        let flaws: Vec<_> =
            self.flaws.iter().copied().filter(|it| it.overlaps(&problem.piece)).collect();
        let (count, room, has_flaw) =
            (count(&problem.set), problem.piece.sides(), !flaws.is_empty());
        self.ticks += 150 + 10 * u64::from(count) + 3 * self.flaws.len() as u64;
        // Each stage but an empty first one can part one part from the rest, and two more trim it.
        if matches!(problem.stages, Stages::Left { left, .. } if left >= count + 3) {
            problem.stages = Stages::Any;
        }
        let placed = match problem.stages {
            _ if count == 0 => Some(Some(Cluster::default())),
            _ if count == 1 => {
                let Ok(cluster) = self.placer.place_one(&problem, flaws.clone(), budget) else {
                    self.interrupted = Some(problem);
                    return;
                };
                Some(cluster)
            }
            _ if has_flaw => None,
            Stages::Left { axis, left: 1 } if self.placer.is_exact => {
                let breadths = self.placer.breadths(&problem.set[..1], axis);
                Some(breadths.into_iter().find_map(|it| self.placer.place_row(&problem, axis, it)))
            }
            Stages::Left { axis, left: 1 } | Stages::Row { axis, .. } => {
                Some(self.placer.place_row(&problem, axis, room[1 - axis]))
            }
            _ => None,
        };
        if let Some(cluster) = placed {
            self.returned = cluster.map(Arc::new);
            return;
        }
        let key = (problem.set, problem.stages, has_flaw.then_some(problem.piece.low()));
        let mut verdicts = self.known.get(&key).into_iter().flatten().rev();
        let tells = |(size, verdict): &&(Pair, Verdict)| match verdict {
            Some(_) => fits(*size, room),
            None => fits(room, *size),
        };
        if let Some((_, verdict)) = verdicts.find(tells) {
            self.returned = verdict.clone();
            return;
        }
        problem.set = key.0;
        let (axes, left) = match problem.stages {
            Stages::Any => (if room[0] < room[1] { vec![0, 1] } else { vec![1, 0] }, None),
            Stages::Left { axis, left } => (vec![axis], Some(left)),
            Stages::Row { axis, .. } => (vec![axis], None),
        };
        let first = FirstSide {
            has_largest: self.fixes_order && !has_flaw,
            may_be_whole: left.is_some(),
            is_row: left == Some(2),
            is_single: matches!(problem.stages, Stages::Row { .. }),
            tests_lengths: self.tests_lengths,
        };
        let splits = |axis| Splits::new(&problem.set, &self.placer.kinds, room, axis, first);
        let untried = match left {
            Some(1) => {
                self.ticks += 20 * flaws.len() as u64;
                Untried::Bands(self.placer.bands(&problem, axes[0], &flaws), 1 - axes[0])
            }
            _ => Untried::Cuts(axes.into_iter().filter_map(splits).collect()),
        };
        self.stack.push(Frame { problem, has_flaw, untried, wait: Wait::Nothing });
    }

    /// Ends the last subproblem.
    fn close(&mut self, cluster: Option<Cluster>) {
        let Some(Frame { problem, has_flaw, .. }) = self.stack.pop() else { return };
        let size = cluster.as_ref().map_or(problem.piece.sides(), |cluster| cluster.reach);
        let parts = cluster.as_ref().map_or(0, |cluster| cluster.parts.len());
        self.returned = cluster.map(Arc::new);
        self.known_bytes += 400 + 16 * problem.set.len() + 64 * parts;
        self.ticks += 300;
        if !self.remembers
            || self.known_bytes > MAX_BYTES
            || !self.known_lease.cover(self.known_bytes)
        {
            (self.known, self.known_bytes) = (HashMap::new(), 0);
            return;
        }
        let key = (problem.set, problem.stages, has_flaw.then_some(problem.piece.low()));
        let verdicts = self.known.entry(key).or_default();
        verdicts.retain(|(other, verdict)| match (verdict, &self.returned) {
            (Some(_), Some(_)) => !fits(size, *other),
            (None, None) => !fits(*other, size),
            _ => true,
        });
        verdicts.push((size, self.returned.clone()));
    }

    /// Takes the last subproblem one step further.
    fn step(&mut self, budget: &mut Budget) {
        let Some(Frame { problem, has_flaw, untried, wait }) = self.stack.last_mut() else {
            return;
        };
        let (piece, returned) = (problem.piece, self.returned.take());
        match (std::mem::replace(wait, Wait::Nothing), untried) {
            (Wait::Rest { first, axis, shift }, _) => {
                if let Some(rest) = returned {
                    let both = Cluster::default().with(&first, axis, 0).with(&rest, axis, shift);
                    self.close(Some(both));
                }
            }
            (Wait::First { sides, least, best }, Untried::Cuts(splits)) => {
                let (axis, is_shorter) = (splits[splits.len() - 1].axis, returned.is_some());
                let Some(first) = returned.or(best) else { return };
                let (low, shift) = (piece.low()[axis], first.reach[axis]);
                let next = if is_shorter && shift > least && !sides[1].set.is_empty() {
                    let shorter = piece.slice(axis, low, low + shift - 1);
                    let next = Subproblem { piece: shorter, ..sides[0].clone() };
                    *wait = Wait::First { sides, least, best: Some(first) };
                    next
                } else {
                    let [_, rest] = *sides;
                    *wait = Wait::Rest { first, axis, shift };
                    Subproblem { piece: piece.slice(axis, low + shift, piece.high()[axis]), ..rest }
                };
                self.open(next, budget);
            }
            (_, Untried::Bands(bands, across)) => {
                let Some((low, high)) = bands.next(&mut self.ticks) else {
                    return self.close(None);
                };
                let (axis, shift) = (*across, low - piece.low()[*across]);
                *wait = Wait::Rest { first: Arc::default(), axis, shift };
                let stages = Stages::Row { axis: 1 - axis, breadth: high - low };
                let row = Subproblem {
                    set: problem.set.clone(),
                    piece: piece.slice(axis, low, high),
                    stages,
                };
                self.open(row, budget);
            }
            (_, Untried::Cuts(all)) => {
                let Some(splits) = all.last_mut() else { return self.close(None) };
                self.ticks += 8 * problem.set.len() as u64;
                let (axis, [first, second]) = match splits.next(&problem.set) {
                    Split::Found(sides) => (splits.axis, sides),
                    Split::Skipped => return,
                    Split::End => return drop(all.pop()),
                };
                let strip = match problem.stages {
                    Stages::Left { left, .. } => Stages::Left { axis: 1 - axis, left: left - 1 },
                    same => same,
                };
                let mut sides = [(first, strip), (second, problem.stages)];
                // The side that is packed many times had better be the smaller one.
                if !*has_flaw && (1..count(&sides[0].0.0)).contains(&count(&sides[1].0.0)) {
                    sides.reverse();
                }
                let [least, spared] = [0, 1].map(|side| sides[side].0.1);
                let piece = piece.slice(axis, piece.low()[axis], piece.high()[axis] - spared);
                let sides =
                    Box::new(sides.map(|((set, _), stages)| Subproblem { set, piece, stages }));
                let first = sides[0].clone();
                *wait = Wait::First { sides, least, best: None };
                self.open(first, budget);
            }
        }
    }

    fn packing(&self, cluster: &Cluster) -> Packing {
        let pin = |item: &Item| Spot { x: item.min_x, y: item.y.unwrap_or(0), turned: false };
        let mut spots: Vec<_> = self.instance.items.iter().map(pin).collect();
        let mut copies: Vec<_> = self.copies.iter().map(|copies| copies.iter()).collect();
        for &(kind, spot) in &cluster.parts {
            let &i = copies[kind as usize].next().expect("a cluster has each copy once");
            spots[i] = spot
                .transferred(self.placer.kinds[kind as usize].size, self.instance.items[i].size);
        }
        Packing::new(&self.instance, spots)
    }
}

impl Search for TopDown {
    fn run(&mut self, budget: &mut Budget) -> Step {
        loop {
            let depth = self.stack.len();
            if let Some(problem) = self.interrupted.take() {
                self.open(problem, budget);
            } else if depth > 0 {
                self.step(budget);
            } else if let Some(cluster) = &self.returned {
                return Step::Found(self.packing(cluster));
            } else {
                let Some(root) = self.roots.pop() else { return Step::Exhausted };
                self.open(root, budget);
            }
            let is_node = self.stack.len() > depth;
            let bytes = self.stack.len() * (500 + 200 * self.instance.len());
            if is_node && !self.stack_lease.insist(bytes.saturating_sub(STACK_BYTES)) {
                budget.limits().stop(StopReason::MemoryLimit);
                return Step::Paused;
            }
            if !budget.spend_nodes(is_node.into(), 15 + std::mem::take(&mut self.ticks)) {
                return Step::Paused;
            }
        }
    }
}
