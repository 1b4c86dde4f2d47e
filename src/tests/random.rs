//! Seeded small instances, and the settings to solve them under.

use super::oracle::Piece;
use crate::base::budget::{Budget, Limits};
use crate::base::kernel::{self, Kernel};
use crate::engines::{Context, Thresholds};
use crate::instance::{Instance, Item, Size};
use crate::rules::Rules;
use crate::{Number, Options, Problem, Rect, Strategy};
use fastrand::Rng;
use std::sync::{Arc, LazyLock};

/// How many cases a test runs: `base`, times `SNUGPACK_TEST_SCALE` for a longer soak.
pub(crate) fn cases(base: u64) -> u64 {
    base * std::env::var("SNUGPACK_TEST_SCALE").map_or(1, |scale| scale.parse().unwrap())
}

/// Up to `most` pieces: mixed shapes, near-squares or slivers, with copies and mixed rotation.
pub(crate) fn pieces(rng: &mut Rng, most: usize) -> Vec<Piece> {
    let (style, turning, side) = (rng.u8(..4), rng.u8(..3), rng.i64(3..=7));
    let mut pieces: Vec<Piece> = Vec::new();
    for _ in 0..rng.usize(1..=most).max(rng.usize(1..=most)) {
        let (a, b) = (rng.i64(1..=side), rng.i64(1..=side));
        let (w, h) = match style {
            0 => (a, a + rng.i64(0..=1)),
            1 if rng.bool() => (a, rng.i64(1..=2)),
            1 => (rng.i64(1..=2), b),
            _ => (a, b),
        };
        let fresh = (w, h, turning == 1 || (turning == 2 && rng.bool()));
        let piece = match (rng.u8(..8), rng.choice(&pieces)) {
            (0, Some(&earlier)) => earlier,
            (1, Some(&(w, h, turns))) => (h, w, turns),
            _ => fresh,
        };
        pieces.push(piece);
    }
    pieces
}

/// At least `count` tiles `[x, y, w, h]` that fill a box, by straight cuts and pinwheels.
pub(crate) fn tiles(rng: &mut Rng, w: i64, h: i64, count: usize) -> Vec<[i64; 4]> {
    let mut tiles = vec![[0, 0, w, h]];
    while tiles.len() < count {
        tiles.sort_by_key(|tile| i128::from(tile[2]) * i128::from(tile[3]));
        let [x, y, w, h] = tiles.pop().unwrap();
        if w.min(h) >= 3 && rng.bool() {
            let (x1, y1) = (rng.i64(1..w - 1), rng.i64(1..h - 1));
            let (x2, y2) = (rng.i64(x1 + 1..w), rng.i64(y1 + 1..h));
            tiles.extend([
                [x, y, x2, y1],
                [x + x2, y, w - x2, y2],
                [x + x1, y + y2, w - x1, h - y2],
                [x, y + y1, x1, h - y1],
                [x + x1, y + y1, x2 - x1, y2 - y1],
            ]);
        } else if w >= h {
            let left = rng.i64(1..w);
            tiles.extend([[x, y, left, h], [x + left, y, w - left, h]]);
        } else {
            let low = rng.i64(1..h);
            tiles.extend([[x, y, w, low], [x, y + low, w, h - low]]);
        }
    }
    rng.shuffle(&mut tiles);
    tiles
}

/// The sizes of [`tiles`].
pub(crate) fn cut(rng: &mut Rng, w: i64, h: i64, count: usize) -> Vec<Piece> {
    tiles(rng, w, h, count).into_iter().map(|[_, _, w, h]| (w, h, false)).collect()
}

pub(crate) fn items(pieces: &[Piece]) -> Vec<Item> {
    pieces.iter().map(|&(w, h, turns)| Item::free(Size::new(w, h), turns)).collect()
}

/// The item that a tile came from. One in three may rotate, and may lie turned.
pub(crate) fn item_of(rng: &mut Rng, [_, _, w, h]: [i64; 4]) -> Item {
    let item = Item::free(Size::new(w, h), rng.u8(..3) == 0);
    Item { size: item.placed_size(item.rotatable && rng.bool()), ..item }
}

/// A box that the pieces would nearly fill.
pub(crate) fn tight_box(rng: &mut Rng, pieces: &[Piece]) -> (i64, i64) {
    let area: i64 = pieces.iter().map(|p| p.0 * p.1).sum();
    let w = (area.isqrt() + rng.i64(-2..=3)).max(1);
    (w, (area + w - 1) / w + i64::from(rng.u8(..4) == 0))
}

pub(crate) fn problem_of(rects: impl IntoIterator<Item = Rect>) -> Problem {
    let mut problem = Problem::new();
    for rect in rects {
        problem.add(rect).unwrap();
    }
    problem
}

pub(crate) fn problem(pieces: &[Piece]) -> Problem {
    problem_of(pieces.iter().map(|&(w, h, turns)| Rect::new(w, h).with_rotation(turns)))
}

pub(crate) fn at(length: i64) -> Number {
    length.into()
}

/// The question whether the rectangles of `problem` fit in this box.
pub(crate) fn in_box(mut problem: Problem, w: i64, h: i64) -> Problem {
    problem.set_width(at(w)).and(problem.set_height(at(h))).unwrap();
    problem
}

/// A turn of so many ticks, which no limit stops.
pub(crate) fn turn(ticks: u64) -> Budget<'static> {
    static NO_LIMITS: LazyLock<Limits> = LazyLock::new(Limits::default);
    Budget::new(&NO_LIMITS, ticks)
}

/// With these, small cases are sampled, shared among threads and given up as hard ones are. They go box by box.
pub(crate) const EAGER: Thresholds = Thresholds {
    hard_query: 50_000,
    companion_delay: 1,
    least_try: 30_000,
    worth_threads: 10_000,
    least_probe: 0,
    least_trial: 10_000,
    first_set: 2_000,
    costly_set: 1,
    pricing_starts: 1,
    across_area: 1 << 80,
};

pub(crate) fn without(names: &[&str]) -> Options {
    let disabled = names.iter().map(|&name| name.to_owned()).collect();
    Options { disabled, thresholds: EAGER, ..Options::new() }
}

/// The same, with the search across boxes for every list that it can take.
pub(crate) fn across_without(names: &[&str]) -> Options {
    Options { thresholds: Thresholds { across_area: 0, ..EAGER }, ..without(names) }
}

/// Each exact search on its own, with no heuristic to cover for a solution that it loses.
pub(crate) fn each_search(off: &[&str]) -> Vec<Options> {
    let only = |others: &[&str]| without(&[off, &["heuristic"], others].concat());
    let mut all = vec![
        only(&["sweep"]),
        only(&["sweep", "learning"]),
        without(off),
        across_without(&[off, &["heuristic"]].concat()),
        without(off).with_strategy(Strategy::Paper),
    ];
    all.extend(
        kernel::available().map(|kernel| Options { kernel: Some(kernel), ..only(&["learning"]) }),
    );
    all
}

/// The name of every pruning rule of plain packing, and of the engines that only lend a hand.
pub(crate) fn rule_names() -> Vec<&'static str> {
    let is_other = |name: &str| {
        ["sweep", "paper", "cutset-search"].contains(&name)
            || ["heuristic", "learning", "schedule", "allocate", "parts", "sheets"]
                .iter()
                .any(|kind| name.starts_with(kind))
    };
    let names = crate::solver::all_rules().map(|rule| rule.name).filter(|name| !is_other(name));
    std::collections::BTreeSet::from_iter(names).into_iter().collect()
}

/// The context of a solve on one thread, with these rules off.
pub(crate) fn context(instance: &Arc<Instance>, kernel: Kernel, off: &[&str]) -> Context {
    let rules = Rules::new(instance, off.iter().map(|&name| name.to_owned()).collect());
    let (instance, (memory, size, scratch)) = (instance.clone(), Default::default());
    Context {
        instance,
        rules,
        kernel,
        paper: false,
        threads: 1,
        thresholds: EAGER,
        seed: 0,
        memory,
        size,
        bin_search: crate::goals::parts::bin_search,
        scratch,
    }
}

/// A few plain items, and a box that they would nearly fill.
pub(crate) fn nearly_full(rng: &mut Rng) -> (Arc<Instance>, Size) {
    let pieces = pieces(rng, 7);
    let (w, h) = tight_box(rng, &pieces);
    (Arc::new(Instance::plain(items(&pieces))), Size::new(w, h))
}
