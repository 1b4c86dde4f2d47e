//! Decides a box by trying every first cut, and then doing the same on each side of it.
//!
//! A cut is chosen by the parts that lie before it, and not by its position. That side is packed again
//! and again, each time shorter, until that fails. The other side then has all the room that it can get,
//! so it is tried once. The size of the numbers thus plays no part, and flaws need no special cuts.

use super::piece::{Pair, Piece, axis_of, fits, shapes};
use super::splits::{Counts, Limits, Split, Splits};
use crate::base::budget::{Budget, StopReason};
use crate::base::memory::{KIB, Lease, MIB};
use crate::instance::features::{CUTS, ROTATION, STOCK_FLAWS, WINDOWS, Y_LIMITS};
use crate::instance::{FAR, Features, Instance, Item, Packing, Size, Spot};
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

/// How a piece may still be cut.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Stages {
    Any,
    /// The next stage makes pieces that lie along `axis`. With it, so many stages are `left`.
    Left {
        axis: usize,
        left: u32,
    },
    /// The last stage, in a piece whose breadth is final. Each part touches one of its long sides, or
    /// both if no trimming cut is allowed.
    Row {
        axis: usize,
        breadth: i64,
    },
}

/// Do these parts fit in this piece?
#[derive(Clone)]
struct Task {
    set: Counts,
    piece: Piece,
    stages: Stages,
}

/// Parts, each with its kind, and how far they reach. All is measured from the corner of their piece.
#[derive(Default)]
struct Cluster {
    parts: Vec<(u32, Spot)>,
    reach: Pair,
}

impl Cluster {
    fn put(&mut self, kind: u32, turned: bool, at: Piece) {
        self.parts.push((kind, Spot { x: at.low[0], y: at.low[1], turned }));
        self.reach = [0, 1].map(|axis| self.reach[axis].max(at.high[axis]));
    }

    /// Adds the parts of `other`, moved by `shift` along `axis`.
    fn with(mut self, other: &Self, axis: usize, shift: i64) -> Self {
        let [x, y] = [0, 1].map(|own| if own == axis { shift } else { 0 });
        let moved = |&(kind, at): &(u32, Spot)| (kind, Spot { x: at.x + x, y: at.y + y, ..at });
        self.parts.extend(other.parts.iter().map(moved));
        self.reach = [self.reach[0].max(other.reach[0] + x), self.reach[1].max(other.reach[1] + y)];
        self
    }
}

/// `None` if the parts do not fit.
type Verdict = Option<Arc<Cluster>>;

/// The parts, the stages, and the corner of a piece that has a flaw.
type Key = (Counts, Stages, Option<Pair>);

/// What a task waits for.
enum Wait {
    Nothing,
    /// A packing of the first side that is shorter than the `best`, and no shorter than `least`.
    First {
        sides: Box<[Task; 2]>,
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

/// What a task has yet to try.
enum Choices {
    Cuts(Vec<Splits>),
    /// The bands of the piece that a last stage might cut, with the axis across them.
    Bands(Vec<(i64, i64)>, usize),
}

struct Frame {
    task: Task,
    has_flaw: bool,
    choices: Choices,
    wait: Wait,
}

pub(super) struct TopDown {
    instance: Arc<Instance>,
    /// The largest first, each with the indices of its copies.
    kinds: Vec<Item>,
    copies: Vec<Vec<usize>>,
    flaws: Vec<Piece>,
    is_exact: bool,
    /// One task for each direction of the first cut that has not been tried.
    roots: Vec<Task>,
    stack: Vec<Frame>,
    /// The verdict on the task that has just ended.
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
        let flaw = |pin: Item| Piece::at([pin.min_x, pin.y.unwrap_or(0)], [pin.size.w, pin.size.h]);
        let set: Counts = (0..).zip(copies.iter().map(|copies| copies.len() as u32)).collect();
        let piece = Piece::at([0, 0], [size.w, size.h]);
        let stages = match saw.stages {
            None => vec![Stages::Any],
            Some(left) => saw.firsts().map(|it| Stages::Left { axis: axis_of(it), left }).collect(),
        };
        Self {
            kinds: copies.iter().map(|copies| instance.items[copies[0]].canonical()).collect(),
            copies,
            flaws: pins.into_iter().map(|i| flaw(instance.items[i])).collect(),
            is_exact: saw.is_exact,
            roots: stages
                .into_iter()
                .map(|stages| Task { set: set.clone(), piece, stages })
                .collect(),
            stack: Vec::new(),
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

    /// The one part of `task`, anywhere clear of the `flaws` that its stages allow.
    fn place_one(&mut self, task: &Task, mut flaws: Vec<Piece>) -> Option<Cluster> {
        let (kind, piece) = (task.set[0].0, task.piece);
        let axis = if let Stages::Row { axis, .. } = task.stages { axis } else { 0 };
        flaws.sort_unstable_by_key(|flaw| flaw.low[axis]);
        self.ticks += 5 * flaws.len().pow(2) as u64;
        let (low, high) = (piece.low[1 - axis], piece.high[1 - axis]);
        let mut fitting = shapes(&self.kinds[kind as usize]).filter(|it| fits(it.1, piece.size()));
        let (turned, at) = fitting.find_map(|(turned, size)| {
            let places = match task.stages {
                Stages::Row { breadth, .. } if self.is_exact && size[1 - axis] != breadth => vec![],
                Stages::Row { .. } => vec![low, high - size[1 - axis]],
                _ => piece.rests(1, &flaws),
            };
            let at = places.into_iter().find_map(|it| piece.first_place(size, axis, it, &flaws))?;
            Some((turned, Piece::at([0, 1].map(|it| at.low[it] - piece.low[it]), size)))
        })?;
        let mut cluster = Cluster::default();
        cluster.put(kind, turned, at);
        Some(cluster)
    }

    /// All parts in one row of a piece without a flaw, each as short as `breadth` lets it be.
    fn place_row(&self, task: &Task, axis: usize, breadth: i64) -> Option<Cluster> {
        let suits = |own: i64| own == breadth || (own < breadth && !self.is_exact);
        let (mut row, mut low) = (Cluster::default(), [0; 2]);
        for &(kind, count) in &task.set {
            let suited = shapes(&self.kinds[kind as usize]).filter(|it| suits(it.1[1 - axis]));
            let (turned, size) = suited.min_by_key(|it| it.1[axis])?;
            for _ in 0..count {
                row.put(kind, turned, Piece::at(low, size));
                low[axis] += size[axis];
            }
        }
        Some(row).filter(|row| fits(row.reach, task.piece.size()))
    }

    /// The breadths that the parts can have across `axis`.
    fn breadths(&self, set: &[(u32, u32)], axis: usize) -> Vec<i64> {
        let all = set.iter().flat_map(|entry| shapes(&self.kinds[entry.0 as usize]));
        let mut breadths: Vec<_> = all.map(|shape| shape.1[1 - axis]).collect();
        breadths.sort_unstable();
        breadths.dedup();
        breadths
    }

    /// The bands that a row beside flaws can lie in, once both its sides are pushed towards 0. The low
    /// side rests on something, and the high side touches a part that does.
    fn bands(&mut self, task: &Task, axis: usize, flaws: &[Piece]) -> Vec<(i64, i64)> {
        let rests = task.piece.rests(1 - axis, flaws);
        let (breadths, mut bands) = (self.breadths(&task.set, axis), Vec::new());
        let most = breadths.last().copied().unwrap_or(0);
        for (index, &low) in rests.iter().enumerate() {
            let bases = &rests[index..if self.is_exact { index + 1 } else { rests.len() }];
            let highs = bases.iter().flat_map(|base| breadths.iter().map(move |it| base + it));
            let mut highs: Vec<_> = highs.filter(|&it| it <= task.piece.high[1 - axis]).collect();
            self.ticks += 20 * (bases.len() * breadths.len()) as u64;
            highs.sort_unstable_by_key(|&high| (high < low + most, high));
            highs.dedup();
            bands.extend(highs.into_iter().map(|high| (low, high)));
        }
        bands.reverse();
        bands
    }

    /// Takes up a task. If that needs no search, its verdict is `returned` at once.
    fn open(&mut self, mut task: Task) {
        let flaws: Vec<_> =
            self.flaws.iter().copied().filter(|it| it.overlaps(&task.piece)).collect();
        let (count, room, has_flaw) = (count(&task.set), task.piece.size(), !flaws.is_empty());
        self.ticks += 150 + 10 * u64::from(count) + 3 * self.flaws.len() as u64;
        // Each stage but an empty first one can part one part from the rest, and two more trim it.
        if matches!(task.stages, Stages::Left { left, .. } if left >= count + 3) {
            task.stages = Stages::Any;
        }
        let placed = match task.stages {
            _ if count == 0 => Some(Some(Cluster::default())),
            _ if count == 1 => Some(self.place_one(&task, flaws.clone())),
            _ if has_flaw => None,
            Stages::Left { axis, left: 1 } if self.is_exact => {
                let breadths = self.breadths(&task.set[..1], axis);
                Some(breadths.into_iter().find_map(|it| self.place_row(&task, axis, it)))
            }
            Stages::Left { axis, left: 1 } | Stages::Row { axis, .. } => {
                Some(self.place_row(&task, axis, room[1 - axis]))
            }
            _ => None,
        };
        if let Some(cluster) = placed {
            self.returned = cluster.map(Arc::new);
            return;
        }
        let key = (task.set, task.stages, has_flaw.then_some(task.piece.low));
        let mut verdicts = self.known.get(&key).into_iter().flatten().rev();
        let tells = |(size, verdict): &&(Pair, Verdict)| match verdict {
            Some(_) => fits(*size, room),
            None => fits(room, *size),
        };
        if let Some((_, verdict)) = verdicts.find(tells) {
            self.returned = verdict.clone();
            return;
        }
        task.set = key.0;
        let (axes, left) = match task.stages {
            Stages::Any => (if room[0] < room[1] { vec![0, 1] } else { vec![1, 0] }, None),
            Stages::Left { axis, left } => (vec![axis], Some(left)),
            Stages::Row { axis, .. } => (vec![axis], None),
        };
        let limits = Limits {
            has_largest: self.fixes_order && !has_flaw,
            may_be_whole: left.is_some(),
            is_row: left == Some(2),
            is_single: matches!(task.stages, Stages::Row { .. }),
            tests_lengths: self.tests_lengths,
        };
        let splits = |axis| Splits::new(&task.set, &self.kinds, room, axis, limits);
        let choices = match left {
            Some(1) => Choices::Bands(self.bands(&task, axes[0], &flaws), 1 - axes[0]),
            _ => Choices::Cuts(axes.into_iter().filter_map(splits).collect()),
        };
        self.stack.push(Frame { task, has_flaw, choices, wait: Wait::Nothing });
    }

    /// Ends the last task.
    fn close(&mut self, cluster: Option<Cluster>) {
        let Some(Frame { task, has_flaw, .. }) = self.stack.pop() else { return };
        let size = cluster.as_ref().map_or(task.piece.size(), |cluster| cluster.reach);
        let parts = cluster.as_ref().map_or(0, |cluster| cluster.parts.len());
        self.returned = cluster.map(Arc::new);
        self.known_bytes += 400 + 16 * task.set.len() + 64 * parts;
        self.ticks += 300;
        if !self.remembers
            || self.known_bytes > MAX_BYTES
            || !self.known_lease.cover(self.known_bytes)
        {
            (self.known, self.known_bytes) = (HashMap::new(), 0);
            return;
        }
        let key = (task.set, task.stages, has_flaw.then_some(task.piece.low));
        let verdicts = self.known.entry(key).or_default();
        verdicts.retain(|(other, verdict)| match (verdict, &self.returned) {
            (Some(_), Some(_)) => !fits(size, *other),
            (None, None) => !fits(*other, size),
            _ => true,
        });
        verdicts.push((size, self.returned.clone()));
    }

    /// Takes the last task one step further.
    fn step(&mut self) {
        let Some(Frame { task, has_flaw, choices, wait }) = self.stack.last_mut() else { return };
        let (piece, returned) = (task.piece, self.returned.take());
        match (std::mem::replace(wait, Wait::Nothing), choices) {
            (Wait::Rest { first, axis, shift }, _) => {
                if let Some(rest) = returned {
                    let both = Cluster::default().with(&first, axis, 0).with(&rest, axis, shift);
                    self.close(Some(both));
                }
            }
            (Wait::First { sides, least, best }, Choices::Cuts(splits)) => {
                let (axis, is_shorter) = (splits[splits.len() - 1].axis, returned.is_some());
                let Some(first) = returned.or(best) else { return };
                let (low, shift) = (piece.low[axis], first.reach[axis]);
                let next = if is_shorter && shift > least && !sides[1].set.is_empty() {
                    let shorter = piece.between(axis, low, low + shift - 1);
                    let next = Task { piece: shorter, ..sides[0].clone() };
                    *wait = Wait::First { sides, least, best: Some(first) };
                    next
                } else {
                    let [_, rest] = *sides;
                    *wait = Wait::Rest { first, axis, shift };
                    Task { piece: piece.between(axis, low + shift, piece.high[axis]), ..rest }
                };
                self.open(next);
            }
            (_, Choices::Bands(bands, across)) => {
                let Some((low, high)) = bands.pop() else { return self.close(None) };
                let (axis, shift) = (*across, low - piece.low[*across]);
                *wait = Wait::Rest { first: Arc::default(), axis, shift };
                let stages = Stages::Row { axis: 1 - axis, breadth: high - low };
                let row =
                    Task { set: task.set.clone(), piece: piece.between(axis, low, high), stages };
                self.open(row);
            }
            (_, Choices::Cuts(all)) => {
                let Some(splits) = all.last_mut() else { return self.close(None) };
                self.ticks += 8 * task.set.len() as u64;
                let (axis, [first, second]) = match splits.next(&task.set) {
                    Split::Found(sides) => (splits.axis, sides),
                    Split::Skipped => return,
                    Split::End => return drop(all.pop()),
                };
                let strip = match task.stages {
                    Stages::Left { left, .. } => Stages::Left { axis: 1 - axis, left: left - 1 },
                    same => same,
                };
                let mut sides = [(first, strip), (second, task.stages)];
                // The side that is packed many times had better be the smaller one.
                if !*has_flaw && (1..count(&sides[0].0.0)).contains(&count(&sides[1].0.0)) {
                    sides.reverse();
                }
                let [least, spared] = [0, 1].map(|side| sides[side].0.1);
                let piece = piece.between(axis, piece.low[axis], piece.high[axis] - spared);
                let sides = Box::new(sides.map(|((set, _), stages)| Task { set, piece, stages }));
                let first = sides[0].clone();
                *wait = Wait::First { sides, least, best: None };
                self.open(first);
            }
        }
    }

    fn packing(&self, cluster: &Cluster) -> Packing {
        let pin = |item: &Item| Spot { x: item.min_x, y: item.y.unwrap_or(0), turned: false };
        let mut spots: Vec<_> = self.instance.items.iter().map(pin).collect();
        let mut copies: Vec<_> = self.copies.iter().map(|copies| copies.iter()).collect();
        for &(kind, spot) in &cluster.parts {
            let &i = copies[kind as usize].next().expect("a cluster has each copy once");
            let is_other_way = self.instance.items[i].size != self.kinds[kind as usize].size;
            spots[i] = Spot { turned: spot.turned != is_other_way, ..spot };
        }
        Packing::new(&self.instance, spots)
    }
}

impl Search for TopDown {
    fn run(&mut self, budget: &mut Budget) -> Step {
        loop {
            let depth = self.stack.len();
            if depth > 0 {
                self.step();
            } else if let Some(cluster) = &self.returned {
                return Step::Found(self.packing(cluster));
            } else {
                let Some(root) = self.roots.pop() else { return Step::Exhausted };
                self.open(root);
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
