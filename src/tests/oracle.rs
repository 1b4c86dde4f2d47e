//! Brute force for plain packing, with no idea in common with the searches.

use crate::instance::{Item, Size};

/// Width, height, and whether it may rotate.
pub(crate) type Piece = (i64, i64, bool);

/// Whether the pieces fit. Goes cell by cell: each is a piece's corner or stays empty.
pub(crate) fn fits(pieces: &[Piece], w: i64, h: i64) -> bool {
    let (w, h, flip) = if w > h { (h, w, true) } else { (w, h, false) };
    let mut pieces: Vec<_> = pieces
        .iter()
        .map(|&(a, b, turns)| if flip { (b, a, turns) } else { (a, b, turns) })
        .collect();
    pieces.sort_unstable();
    let slack = w * h - pieces.iter().map(|p| p.0 * p.1).sum::<i64>();
    assert!(h < 256);
    let all = (1u32 << pieces.len()) - 1;
    slack >= 0 && fill(&pieces, all, &mut vec![0; w as usize], h, slack, &mut Default::default())
}

/// Whether each piece fits alone.
pub(crate) fn each_enters(pieces: &[Piece], w: i64, h: i64) -> bool {
    pieces.iter().all(|&(a, b, turns)| (a <= w && b <= h) || (turns && b <= w && a <= h))
}

/// [`fits`], for items with no constraints.
pub(crate) fn items_fit<'a>(items: impl IntoIterator<Item = &'a Item>, size: Size) -> bool {
    let piece = |item: &Item| (item.size.w, item.size.h, item.rotatable);
    fits(&items.into_iter().map(piece).collect::<Vec<_>>(), size.w, size.h)
}

fn fill(
    pieces: &[Piece],
    left: u32,
    tops: &mut Vec<i64>,
    h: i64,
    slack: i64,
    dead: &mut std::collections::HashSet<(u32, Vec<u8>)>,
) -> bool {
    if left == 0 {
        return true;
    }
    let (x, &y) = tops.iter().enumerate().min_by_key(|entry| entry.1).unwrap();
    let unplaced = || (0..pieces.len()).filter(move |i| left >> i & 1 == 1);
    let too_tall = |p: Piece| y + if p.2 { p.0.min(p.1) } else { p.1 } > h;
    if unplaced().any(|i| too_tall(pieces[i]))
        || !dead.insert((left, tops.iter().map(|&top| top as u8).collect()))
    {
        return false;
    }
    let run = tops[x..].iter().take_while(|&&top| top == y).count() as i64;
    for i in unplaced() {
        let (a, b, turns) = pieces[i];
        for (pw, ph) in [(a, b), (b, a)].into_iter().take(1 + usize::from(turns)) {
            if pw <= run && y + ph <= h {
                tops[x..x + pw as usize].fill(y + ph);
                let found = fill(pieces, left & !(1 << i), tops, h, slack, dead);
                tops[x..x + pw as usize].fill(y);
                if found {
                    return true;
                }
            }
        }
    }
    tops[x] += 1;
    let found = slack > 0 && fill(pieces, left, tops, h, slack - 1, dead);
    tops[x] -= 1;
    found
}

/// Every integer box within `max` that holds the pieces and has the least `cost`.
pub(crate) fn least_boxes<C: Ord + Copy>(
    pieces: &[Piece],
    max: (i64, i64),
    cost: impl Fn(i64, i64) -> Option<C>,
) -> Vec<(i64, i64)> {
    let boxes = (1..=max.0).flat_map(|w| (1..=max.1).map(move |h| (w, h)));
    let mut boxes: Vec<_> = boxes.filter_map(|(w, h)| Some((cost(w, h)?, w, h))).collect();
    boxes.sort_unstable();
    for level in boxes.chunk_by(|a, b| a.0 == b.0) {
        let found: Vec<_> = level
            .iter()
            .map(|b| (b.1, b.2))
            .filter(|&(w, h)| each_enters(pieces, w, h) && fits(pieces, w, h))
            .collect();
        if !found.is_empty() {
            return found;
        }
    }
    Vec::new()
}

/// Whether the pieces are the same set after swapping the axes.
pub(crate) fn is_symmetric(pieces: &[Piece]) -> bool {
    let sorted = |flip: bool| {
        let key = |&(a, b, turns): &Piece| match (turns || a == b, flip) {
            (true, _) => (a.min(b), a.max(b), true),
            (false, true) => (b, a, false),
            (false, false) => (a, b, false),
        };
        let mut keys: Vec<_> = pieces.iter().map(key).collect();
        keys.sort_unstable();
        keys
    };
    sorted(false) == sorted(true)
}

/// The tight box of every sequence pair and choice of turns, which is brute force at any size.
pub(crate) fn tight_boxes(pieces: &[Piece]) -> Vec<(i64, i64)> {
    let n = pieces.len();
    let digits = |code: usize| (0..n).map(|i| code / n.pow(i as u32) % n).collect::<Vec<_>>();
    let orders: Vec<_> = (0..n.pow(n as u32))
        .map(digits)
        .filter(|order| (0..n).all(|i| order.contains(&i)))
        .collect();
    let mut boxes = Vec::new();
    for turns in (0..1 << n).filter(|turns| (0..n).all(|i| turns >> i & 1 == 0 || pieces[i].2)) {
        for (order, rank) in orders.iter().flat_map(|a| orders.iter().map(move |b| (a, b))) {
            let mut ends = [(0, 0); 8];
            for (k, &i) in order.iter().enumerate() {
                let (w, h) = if turns >> i & 1 == 1 {
                    (pieces[i].1, pieces[i].0)
                } else {
                    (pieces[i].0, pieces[i].1)
                };
                let left =
                    order[..k].iter().filter(|&&j| rank[j] < rank[i]).map(|&j| ends[j].0).max();
                let below =
                    order[..k].iter().filter(|&&j| rank[j] > rank[i]).map(|&j| ends[j].1).max();
                ends[i] = (left.unwrap_or(0) + w, below.unwrap_or(0) + h);
            }
            boxes
                .push(ends.iter().fold((0, 0), |most, end| (most.0.max(end.0), most.1.max(end.1))));
        }
    }
    boxes
}
