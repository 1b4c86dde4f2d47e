//! Tries every whole position of every part, in the caller's coordinates. It rounds nothing.

use super::case::Case;

/// Each is `[x, y, w, h]`.
type Place = [i64; 4];
/// It sees each partial packing with whether that is whole, and tells whether to go on from it.
type Visit<'a> = dyn FnMut(&[(usize, Place)], bool) -> bool + 'a;
pub type Size = (i64, i64);

impl Case {
    /// Whether part `i` may lie at `at`, beside the earlier `placed` ones in a box of this `height`.
    fn allows(&self, i: usize, at: Place, placed: &[(usize, Place)], height: i64) -> bool {
        let (part, [x, y, w, h]) = (self.parts[i], at);
        let meets = |other: &Place, axis: usize| {
            other[axis] < at[axis] + at[2 + axis] + self.gap
                && at[axis] < other[axis] + other[2 + axis] + self.gap
        };
        let others = || placed.iter().map(|it| &it.1).chain(&self.blocks);
        let load = |time: i64| -> i64 {
            others().filter(|it| (it[0]..it[0] + it[2]).contains(&time)).map(|it| it[3]).sum()
        };
        let suits = |&(j, other): &(usize, Place)| {
            (part.after != Some(j) || other[0] + other[2] <= x)
                && !(part.is_exclusive && self.parts[j].is_exclusive && meets(&other, 0))
        };
        [(x, part.align_x), (y, part.align), (x, self.align), (y, self.align)]
            .into_iter()
            .all(|(edge, align)| edge % align.unwrap_or(1) == 0)
            && part.x.is_none_or(|pin| pin == x)
            && part.release.is_none_or(|release| release <= x)
            && part.deadline.is_none_or(|deadline| x + w <= deadline)
            && placed.iter().all(suits)
            && match self.cumulative {
                true => y == 0 && (x..x + w).all(|time| load(time) + h <= height),
                false => !others().any(|other| meets(other, 0) && meets(other, 1)),
            }
    }

    /// Places the `rest` in every way.
    fn search(
        &self,
        rest: &[usize],
        size: Size,
        placed: &mut Vec<(usize, Place)>,
        visit: &mut Visit,
    ) {
        let (true, &[i, ref rest @ ..]) = (visit(placed, rest.is_empty()), rest) else { return };
        let (part, trim) = (self.parts[i], self.trim);
        for (w, h) in [(part.w, part.h), (part.h, part.w)].into_iter().take(1 + part.turns as usize)
        {
            for x in trim..=size.0 - trim - w {
                for y in trim..=size.1 - trim - h {
                    if self.allows(i, [x, y, w, h], placed, size.1) {
                        placed.push((i, [x, y, w, h]));
                        self.search(rest, size, placed, visit);
                        placed.pop();
                    }
                }
            }
        }
    }

    /// The boxes within `most` that hold the `chosen` parts and in which no side can shrink, by rising width.
    pub fn curve(&self, chosen: &[usize], most: Size) -> Vec<Size> {
        let mut boxes: Vec<Size> = Vec::new();
        self.search(chosen, most, &mut Vec::new(), &mut |placed, is_whole| {
            let [w, h] = [0, 1].map(|axis| {
                placed.iter().map(|(_, at)| at[axis] + at[2 + axis] + self.trim).max().unwrap_or(0)
            });
            let is_new = !boxes.iter().any(|known| known.0 <= w && known.1 <= h);
            if is_new && is_whole {
                boxes.retain(|known| known.0 < w || known.1 < h);
                boxes.push((w, h));
            }
            is_new
        });
        boxes.sort_unstable();
        boxes
    }

    /// For each subset of the parts, as a mask, whether it fits in `size`.
    pub fn subsets(&self, size: Size) -> Vec<bool> {
        let count = self.parts.len();
        let fits = |mask: usize| {
            let (chosen, mut fits) =
                (Vec::from_iter((0..count).filter(|i| mask >> i & 1 == 1)), false);
            self.search(&chosen, size, &mut Vec::new(), &mut |_, is_whole| {
                fits |= is_whole;
                !fits
            });
            fits
        };
        (0..1 << count).map(fits).collect()
    }

    /// The least cost of sheets of these sizes, each of which costs its area.
    pub fn least_cost(&self, stock: &[Size]) -> Option<i64> {
        let fits = Vec::from_iter(stock.iter().map(|&size| self.subsets(size)));
        let mut least = vec![Some(0)];
        for all in 1..1usize << self.parts.len() {
            let firsts = (1..=all).filter(|first| first & all == *first);
            let costs = firsts.flat_map(|first| {
                let sheets = stock.iter().zip(&fits).filter(move |sheet| sheet.1[first]);
                let rest = least[all ^ first];
                sheets.filter_map(move |(size, _)| Some(rest? + size.0 * size.1))
            });
            least.push(costs.min());
        }
        least.pop()?
    }

    /// The least makespan in `size`, or the least sum of the waiting.
    pub fn best_schedule(&self, size: Size, counts_waiting: bool) -> Option<i64> {
        let (all, mut best) = (Vec::from_iter(0..self.parts.len()), None);
        self.search(&all, size, &mut Vec::new(), &mut |placed, is_whole| {
            let cost = match counts_waiting {
                true => {
                    placed.iter().map(|&(i, at)| at[0] - self.parts[i].release.unwrap_or(0)).sum()
                }
                false => placed.iter().map(|(_, at)| at[0] + at[2]).max().unwrap_or(0),
            };
            let is_better = best.is_none_or(|best| cost < best);
            best = if is_better && is_whole { Some(cost) } else { best };
            is_better
        });
        best
    }
}
