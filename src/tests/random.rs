//! Seeded small instances, and the settings to solve them under.

use super::oracle::Piece;
use crate::{Options, Problem, Rect, Strategy, boxes, fit, kernel};
use fastrand::Rng;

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

/// `count` pieces cut from a box by straight cuts and pinwheels, so that they fill it.
pub(crate) fn cut(rng: &mut Rng, w: i64, h: i64, count: usize) -> Vec<Piece> {
    let mut pieces = vec![(w, h)];
    while pieces.len() < count {
        pieces.sort_by_key(|p| i128::from(p.0) * i128::from(p.1));
        let (w, h) = pieces.pop().unwrap();
        if w.min(h) >= 3 && rng.bool() {
            let (x1, y1) = (rng.i64(1..w - 1), rng.i64(1..h - 1));
            let (x2, y2) = (rng.i64(x1 + 1..w), rng.i64(y1 + 1..h));
            pieces.extend([
                (x2, y1),
                (w - x2, y2),
                (w - x1, h - y2),
                (x1, h - y1),
                (x2 - x1, y2 - y1),
            ]);
        } else if w >= h {
            let x = rng.i64(1..w);
            pieces.extend([(x, h), (w - x, h)]);
        } else {
            let y = rng.i64(1..h);
            pieces.extend([(w, y), (w, h - y)]);
        }
    }
    rng.shuffle(&mut pieces);
    pieces.into_iter().map(|(w, h)| (w, h, false)).collect()
}

pub(crate) fn problem(pieces: &[Piece]) -> Problem {
    let mut problem = Problem::new();
    for &(w, h, turns) in pieces {
        problem.add(Rect::new(w, h).with_rotation(turns)).unwrap();
    }
    problem
}

pub(crate) fn without(names: &[&str]) -> Options {
    Options { disabled: names.iter().map(|&name| name.to_owned()).collect(), ..Options::new() }
}

/// Each exact search on its own, with no heuristic to cover for a solution that it loses.
pub(crate) fn each_search(off: &[&str]) -> Vec<Options> {
    let searches = ["sweep", "largest-first", "learning"];
    let alone = |kept: &str| {
        without(
            &[off, &["heuristic"], &searches.map(|name| if name == kept { "" } else { name })]
                .concat(),
        )
    };
    let mut all =
        vec![alone("learning"), without(off), without(off).with_strategy(Strategy::Paper)];
    for kernel in kernel::available().iter().map(Some) {
        all.extend(["sweep", "largest-first"].map(|name| Options { kernel, ..alone(name) }));
    }
    all
}

/// The name of every pruning rule of plain packing.
pub(crate) fn rule_names() -> Vec<&'static str> {
    [&fit::rules(), fit::paper::RULES, boxes::RULES, boxes::paper::RULES]
        .concat()
        .iter()
        .map(|rule| rule.name)
        .collect()
}
