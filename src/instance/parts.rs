//! The items as kinds of part, for the questions of sheets and of a subset.

use super::features::{BLOCKS, CUTS, FREE_ITEMS, STOCK_FLAWS};
use super::{Block, Cost, Features, Instance, Item, Size, Spot};
use crate::base::budget::{Budget, Stopped};
use crate::base::sort::sort;
use num_integer::Integer;
use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::Arc;

/// Items that are interchangeable. Searches count them, and never tell them apart.
#[derive(Clone)]
pub(crate) struct Kind {
    /// Each copy is this item, or this one turned.
    pub item: Item,
    pub count: usize,
    /// What each is worth in a subset, and 0 on sheets.
    pub value: Cost,
    /// The earlier kinds that it comes after. It needs all their copies.
    pub needs: Vec<usize>,
    /// Where the copies stand in the input.
    runs: Vec<Range<usize>>,
}

impl Kind {
    /// Its items, for the way to and from the caller's terms. Without patterns each is one copy.
    pub fn items(&self) -> impl Iterator<Item = usize> + Clone {
        self.runs.iter().cloned().flatten()
    }

    pub fn first_item(&self) -> usize {
        self.runs[0].start
    }
}

/// A size of sheet, less its trim. The box of a subset is a single sheet that costs nothing.
#[derive(Clone, Copy)]
pub(crate) struct Stock {
    pub size: Size,
    pub count: usize,
    pub cost: Cost,
    /// Its area with the trim, in square units.
    pub area: i128,
}

/// The most bits of one sheet's cost where there are `count` parts, so that no bound on costs overflows.
pub(super) fn cost_bits(count: usize) -> u32 {
    90.min(109 - count.max(1).ilog2())
}

#[derive(Clone)]
pub(crate) struct Parts {
    /// With patterns it has one item for all copies of a rectangle.
    pub instance: Arc<Instance>,
    /// The largest first, but each after those that it needs. A subset has none that can never be placed.
    pub kinds: Vec<Kind>,
    pub stock: Vec<Stock>,
    pub is_subset: bool,
    /// How many copies there are in all.
    pub count: usize,
    pub has_patterns: bool,
    /// The least size of an offcut, grown by the gap as an item is.
    pub min_offcut: Option<Size>,
    /// All that is blocked on each row of the stock that has flaws of its own.
    pub(super) flaws: BTreeMap<usize, Vec<Block>>,
}

impl Parts {
    pub fn on_sheets(
        instance: Arc<Instance>,
        stock: Vec<Stock>,
        budget: &mut Budget,
    ) -> Result<Self, Stopped> {
        let kinds = kinds(&instance, |_| Some((0, 0)), budget)?;
        Ok(Self::new(instance, kinds, stock))
    }

    /// The same where each item stands for so many `copies`.
    pub(super) fn in_patterns(
        instance: Arc<Instance>,
        stock: Vec<Stock>,
        copies: impl Fn(usize) -> usize,
        budget: &mut Budget,
    ) -> Result<Self, Stopped> {
        let mut kinds = kinds(&instance, |i| (copies(i) > 0).then_some((0, 0)), budget)?;
        kinds.iter_mut().for_each(|kind| kind.count = kind.items().map(&copies).sum());
        let count = kinds.iter().map(|kind| kind.count).sum();
        Ok(Self { count, has_patterns: true, ..Self::new(instance, kinds, stock) })
    }

    fn new(instance: Arc<Instance>, kinds: Vec<Kind>, stock: Vec<Stock>) -> Self {
        let (count, (is_subset, has_patterns, min_offcut, flaws)) =
            (instance.len(), Default::default());
        Self { instance, kinds, stock, is_subset, count, has_patterns, min_offcut, flaws }
    }

    pub fn for_subset(
        instance: Arc<Instance>,
        size: Size,
        values: &[Cost],
        budget: &mut Budget,
    ) -> Result<Self, Stopped> {
        let depths = depths(&instance, size, budget)?;
        let kinds = kinds(&instance, |i| Some((depths[i]?, values[i])), budget)?;
        // A side of 0 has left only items that need none of it, and no query can have one.
        let stock = vec![Stock { size: size.join(Size::new(1, 1)), count: 1, cost: 0, area: 0 }];
        Ok(Self { is_subset: true, ..Self::new(instance, kinds, stock) })
    }

    /// The same with other counts or costs for the rows of the stock.
    pub fn with_stock(&self, stock: Vec<Stock>) -> Self {
        Self { stock, ..self.clone() }
    }

    /// The same place for a part of `kind` as `spot` is for its `item`, or the other way round. The two may
    /// stand turned against each other.
    pub fn retold(&self, kind: usize, item: usize, spot: Spot) -> Spot {
        spot.transferred(self.kinds[kind].item.size, self.instance.items[item].size)
    }

    /// The area of all copies.
    pub fn area(&self) -> i128 {
        self.kinds.iter().map(|kind| kind.item.size.area() * kind.count as i128).sum()
    }

    /// All that is blocked on a row of the stock, in disjoint pieces.
    pub fn blocks(&self, sheet: usize) -> &[Block] {
        self.flaws.get(&sheet).unwrap_or(&self.instance.blocks)
    }

    /// How many there are of each kind.
    pub fn counts(&self) -> Vec<usize> {
        self.kinds.iter().map(|kind| kind.count).collect()
    }

    /// How many there are of each size of sheet.
    pub fn stock_counts(&self) -> Vec<usize> {
        self.stock.iter().map(|stock| stock.count).collect()
    }

    /// An instance with so many of each of these kinds, in turn. Each item lies as that of its kind.
    pub fn instance_of(
        &self,
        counts: &[(usize, usize)],
        budget: &mut Budget,
    ) -> Result<Instance, Stopped> {
        let chosen =
            counts.iter().flat_map(|&(kind, count)| self.kinds[kind].items().cycle().take(count));
        let mut instance = self.instance.subset(&Vec::from_iter(chosen), budget)?;
        instance.items.iter_mut().for_each(|item| *item = item.canonical());
        Ok(instance)
    }

    /// The same with the blocks of one row of the stock.
    pub fn instance_on(
        &self,
        sheet: usize,
        counts: &[(usize, usize)],
        budget: &mut Budget,
    ) -> Result<Instance, Stopped> {
        let mut instance = self.instance_of(counts, budget)?;
        instance.features = instance.features.without(STOCK_FLAWS);
        let Some(flaws) = self.flaws.get(&sheet) else { return Ok(instance) };
        budget.charge(20 * flaws.len() as u64)?;
        Ok(instance.with_jobs(Vec::new(), Vec::new(), flaws.clone()))
    }

    /// The least box that holds each size of sheet.
    pub fn outline(&self) -> Size {
        self.stock.iter().map(|stock| stock.size).fold(Size::new(1, 1), Size::join)
    }

    /// The stock at costs that rank plans by their cost, then by the area of their sheets, and then
    /// by how many those are. The first comes times the scale that is returned. `None` if they overflow.
    pub fn stock_with_ties_priced(&self) -> Option<(Vec<Stock>, Cost)> {
        let unit = self.stock.iter().fold(0, |unit, stock| stock.area.gcd(&unit)).max(1);
        // A plan has fewer sheets than this.
        let many = self.count as Cost + 1;
        let tie = |stock: &Stock| Some((stock.area / unit).checked_mul(many)? + 1);
        let scale = tie(self.stock.iter().max_by_key(|stock| stock.area)?)?.checked_mul(many)?;
        let priced = |stock: &Stock| {
            let cost = stock.cost.checked_mul(scale)?.checked_add(tie(stock)?)?;
            (cost <= 1 << cost_bits(self.count)).then_some(Stock { cost, ..*stock })
        };
        Some((self.stock.iter().map(priced).collect::<Option<_>>()?, scale))
    }

    /// No plan costs less than this.
    pub fn least_cost(&self) -> Cost {
        -self.kinds.iter().map(|kind| kind.value * kind.count as Cost).sum::<Cost>()
    }

    /// No plan without an empty sheet costs more than this.
    pub fn most_cost(&self) -> Cost {
        let dearest = self.stock.iter().map(|stock| stock.cost).max().unwrap_or(0);
        let all = self.stock.iter().map(|stock| stock.cost * stock.count as Cost).sum::<Cost>();
        all.min(dearest * self.count as Cost)
    }
}

/// For each item, the length of the longest chain before it. `None` if it plainly cannot be placed
/// in the box, or comes after one that cannot.
fn depths(
    instance: &Instance,
    size: Size,
    budget: &mut Budget,
) -> Result<Vec<Option<usize>>, Stopped> {
    // With each depth goes the earliest start of a successor.
    let mut known: Vec<Option<(usize, i64)>> = vec![None; instance.len()];
    for i in instance.precedence.sorted(instance.len()) {
        let (item, before) = (&instance.items[i], instance.precedence.before(i));
        budget.charge(20 + 5 * before.len() as u64)?;
        let ready = before.iter().try_fold((0, item.min_x), |(depth, start), &earlier| {
            known[earlier as usize].map(|other| (depth.max(other.0 + 1), start.max(other.1)))
        });
        let Some((depth, start)) = ready.filter(|ready| ready.1 <= item.max_x) else { continue };
        let room = Size::new(size.w.min(item.deadline) - start, size.h - item.y.unwrap_or(0));
        let has_enough = instance.resources.iter().all(|it| it.demands[i] <= it.capacity);
        if has_enough && item.fits_in(room) {
            known[i] = Some((depth, start + item.widths()[0] - instance.lead));
        }
    }
    Ok(known.into_iter().map(|entry| Some(entry?.0)).collect())
}

/// Groups the items for which `describe` gives a depth and a value.
fn kinds(
    instance: &Instance,
    describe: impl Fn(usize) -> Option<(usize, Cost)>,
    budget: &mut Budget,
) -> Result<Vec<Kind>, Stopped> {
    let are_free =
        instance.features.are_within(Features::of(&[FREE_ITEMS, BLOCKS, CUTS, STOCK_FLAWS]));
    let twins = if are_free { Vec::new() } else { instance.kinds() };
    let key = |i: usize| {
        let (item, (depth, value)) = (instance.items[i].canonical(), describe(i)?);
        let twin = twins.get(i).map_or(0, |&first| first as u32);
        Some((depth as u32, Reverse((item.size.area(), value, item.size.w)), item.rotatable, twin))
    };
    // Copies mostly stand together, so each stretch of them is sorted as one, with its start and end.
    let mut order = Vec::<(_, usize, usize)>::new();
    for i in 0..instance.len() {
        budget.charge(20)?;
        let Some(key) = key(i) else { continue };
        match order.last_mut() {
            Some(last) if last.0 == key && last.2 == i => last.2 += 1,
            _ => order.push((key, i, i + 1)),
        }
    }
    sort(&mut order, budget)?;
    let (mut kinds, mut kind_of) = (Vec::new(), vec![0; instance.len()]);
    for run in order.chunk_by(|a, b| a.0 == b.0) {
        let ((_, Reverse((_, value, _)), ..), first, _) = run[0];
        let before = instance.precedence.before(first);
        let runs: Vec<_> = run.iter().map(|&(_, start, end)| start..end).collect();
        let count = runs.iter().map(Range::len).sum();
        budget.charge(60 + (count + 10 * (runs.len() + before.len())) as u64)?;
        runs.iter().for_each(|run| kind_of[run.clone()].fill(kinds.len()));
        let needs = before.iter().map(|&i| kind_of[i as usize]).collect();
        kinds.push(Kind { item: instance.items[first].canonical(), count, value, needs, runs });
    }
    Ok(kinds)
}
