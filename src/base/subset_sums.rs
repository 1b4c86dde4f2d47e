//! Subset sums of any size, in bounded time and memory.

/// A set of items, as one bit for each.
pub(crate) type ItemSet = u64;

/// Stands for a sum that several sets give, or one that has no name as an [`ItemSet`].
const SEVERAL: ItemSet = ItemSet::MAX;

/// The sums to which each item adds nothing, or one of the sides that it can lay along an axis.
///
/// The last items are tabulated, as many as there is room for. A short search covers the others.
pub(crate) struct SubsetSums {
    limit: i64,
    /// Sorted, each with the set that gives it.
    table: Vec<(i64, ItemSet)>,
    searched: Vec<Searched>,
}

/// An item that is not in the table.
struct Searched {
    sides: [i64; 2],
    /// The greatest sum of this item, the later ones and the table.
    reach: i64,
}

impl SubsetSums {
    /// The sums up to `limit`, given the shorter and the longer side of each item. Building the
    /// table writes about `effort` entries at most.
    pub fn new(sides: &[[i64; 2]], limit: i64, effort: usize) -> Self {
        let (mut table, mut written, mut rest) = (vec![(0, 0)], 0, sides.len());
        while rest > 0 && written + 5 * table.len() <= effort {
            rest -= 1;
            let [short, long] = sides[rest];
            let item = if rest < ItemSet::BITS as usize - 1 { 1 << rest } else { SEVERAL };
            let with = |side: i64| {
                let fitting = table.iter().take_while(move |entry| entry.0 <= limit - side);
                fitting.map(move |&(sum, set)| (sum + side, set | item))
            };
            let mut grown = merge(&table, with(short));
            if long != short {
                grown = merge(&grown, with(long));
            }
            written += 2 * grown.len();
            table = grown;
        }
        let mut reach = table.last().map_or(0, |entry| entry.0);
        let mut searched: Vec<_> = (sides[..rest].iter().rev())
            .map(|&sides| {
                reach += sides[1];
                Searched { sides, reach }
            })
            .collect();
        searched.reverse();
        Self { limit, table, searched }
    }

    /// The least sum that is at least `value`, or `None` if that passes the limit.
    ///
    /// Each step of the search is taken from `steps`. If they run out the answer is `value`
    /// itself, so a caller may try too many values, but never misses a sum.
    pub fn at_least(&self, value: i64, steps: &mut u32) -> Option<i64> {
        let mut best = self.limit + 1;
        if value <= self.limit {
            self.search(0, 0, value.max(0), &mut best, steps);
        }
        (best <= self.limit).then_some(best)
    }

    /// Lowers `best` by the sums that start as `sum` over the items before `depth`.
    fn search(&self, depth: usize, sum: i64, value: i64, best: &mut i64, steps: &mut u32) {
        /// Keeps the recursion shallow.
        const DEEPEST: usize = 48;
        if sum >= value || *best == value {
            *best = sum.max(value).min(*best);
        } else if let Some(item) = self.searched.get(depth) {
            if *steps == 0 || depth == DEEPEST {
                *best = value;
            } else if sum + item.reach >= value {
                *steps -= 1;
                let [short, long] = item.sides;
                for &side in &[0, short, long][..2 + usize::from(long != short)] {
                    self.search(depth + 1, sum + side, value, best, steps);
                }
            }
        } else if let Some(entry) = self.entry_from(value - sum) {
            *best = (sum + entry.0).min(*best);
        }
    }

    fn entry_from(&self, value: i64) -> Option<&(i64, ItemSet)> {
        self.table.get(self.table.partition_point(|entry| entry.0 < value))
    }

    /// Whether the table holds every sum, so that no look needs a search.
    pub fn is_tabulated(&self) -> bool {
        self.searched.is_empty()
    }

    /// The set that gives `sum`, if it is known to be the only one.
    pub fn only_set(&self, sum: i64) -> Option<ItemSet> {
        let &(found, set) = self.entry_from(sum)?;
        (self.is_tabulated() && found == sum && set != SEVERAL).then_some(set)
    }
}

fn merge(old: &[(i64, ItemSet)], new: impl Iterator<Item = (i64, ItemSet)>) -> Vec<(i64, ItemSet)> {
    let mut merged = Vec::with_capacity(2 * old.len());
    let mut old = old.iter().copied().peekable();
    for (sum, set) in new {
        merged.extend(std::iter::from_fn(|| old.next_if(|entry| entry.0 < sum)));
        let differs = old.next_if(|entry| entry.0 == sum).is_some_and(|entry| entry.1 != set);
        merged.push((sum, if differs { SEVERAL } else { set }));
    }
    merged.extend(old);
    merged
}
