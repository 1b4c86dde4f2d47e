//! A second exact search, in its plainest form. It gives each item every x in turn, largest first,
//! and then every y. It shares nothing with the engines, and reaches further than brute force.

use super::judges::{Claim, number};
use super::trial::Trial;
use crate::tests::constrained::case::Side;
use crate::tests::oracle::each_enters;

const MOST_NODES: u32 = 3_000_000;

struct Search {
    /// The sides of each item, and whether it may turn.
    items: Vec<(i64, i64, bool)>,
    /// The x, y, width and height of the items so far.
    placed: Vec<[i64; 4]>,
    /// The height that is left in each column.
    free: Vec<i64>,
    height: i64,
    nodes_left: u32,
}

impl Search {
    /// `None` when the nodes run out.
    fn find_x(&mut self) -> Option<bool> {
        let Some(&(a, b, turns)) = self.items.get(self.placed.len()) else { return self.find_y(0) };
        for (w, h) in [(a, b), (b, a)].into_iter().take(1 + usize::from(turns && a != b)) {
            for x in 0..=self.free.len() as i64 - w {
                self.nodes_left = self.nodes_left.checked_sub(1)?;
                let columns = x as usize..(x + w) as usize;
                if self.free[columns.clone()].iter().all(|&free| free >= h) {
                    self.free[columns.clone()].iter_mut().for_each(|free| *free -= h);
                    self.placed.push([x, 0, w, h]);
                    if self.find_x()? {
                        return Some(true);
                    }
                    self.placed.pop();
                    self.free[columns].iter_mut().for_each(|free| *free += h);
                }
            }
        }
        Some(false)
    }

    fn find_y(&mut self, item: usize) -> Option<bool> {
        let Some(&[x, _, w, h]) = self.placed.get(item) else { return Some(true) };
        for y in 0..=self.height - h {
            self.nodes_left = self.nodes_left.checked_sub(1)?;
            let meets =
                |o: &[i64; 4]| o[0] < x + w && x < o[0] + o[2] && o[1] < y + h && y < o[1] + o[3];
            self.placed[item][1] = y;
            if !self.placed[..item].iter().any(meets) && self.find_y(item + 1)? {
                return Some(true);
            }
        }
        Some(false)
    }
}

/// `None` for a trial that has constraints, or is too large or too hard.
pub fn judge(trial: &Trial) -> Option<Claim> {
    let case = &trial.case;
    let far: i64 = case.jobs.iter().map(|job| job.w.max(job.h)).sum();
    if !case.has_free_jobs() || case.gap > 0 || trial.aspect.is_some() || far > 100 {
        return None;
    }
    let mut items: Vec<_> = case.jobs.iter().map(|job| (job.w, job.h, job.rotatable)).collect();
    items.sort_by_key(|item| -item.0 * item.1);
    let area: i64 = items.iter().map(|item| item.0 * item.1).sum();
    let [widths, heights] = trial.sides.map(|side| match side {
        Side::Given(side) => side..=side,
        Side::AtMost(side) => 1..=side.min(far),
        Side::Free => 1..=far,
    });
    let mut boxes: Vec<_> = widths.flat_map(|w| heights.clone().map(move |h| [w, h])).collect();
    boxes.retain(|&[w, h]| w * h >= area && each_enters(&items, w, h));
    boxes.sort_by_key(|&sides| trial.cost(sides));
    let mut search =
        Search { items, placed: Vec::new(), free: Vec::new(), height: 0, nodes_left: MOST_NODES };
    for [w, h] in boxes {
        (search.free, search.height) = (vec![h; w.min(far) as usize], h.min(far));
        if search.find_x()? {
            let cost = Some(number(trial.cost([w, h])));
            return Some(Claim { found: cost, bound: cost, boxes: None });
        }
    }
    Some(Claim::default())
}
