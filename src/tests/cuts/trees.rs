//! The cuts that are derived from placements, against the rule as it is worded and against the checker.

use super::case::Rule;
use crate::instance::{Layout, Packing, Placed, Plan, Saw, Scaled, Size, Spot};
use crate::tests::random::{self, at, cases, turn};
use crate::{Direction, Number, Problem, Rect, Sheet, Solution, verify};
use fastrand::Rng;

/// Each is `[x, y, w, h]`.
type Tiles = [[i64; 4]];

/// Whether some order of cuts frees the tiles from `piece`, which `stage` cuts on `axis`.
fn is_sawable(tiles: &Tiles, piece: [[i64; 2]; 2], stage: u32, axis: usize, saw: Saw) -> bool {
    let edges = |tile: &[i64; 4], axis: usize| [tile[axis], tile[axis] + tile[axis + 2]];
    let is_past = stage > saw.stages.unwrap_or(2 * 12);
    match tiles {
        [] => return true,
        [tile] if [0, 1].map(|axis| edges(tile, axis)) == piece => return true,
        [tile] if is_past => {
            let is_at_an_end = (0..2).any(|end| edges(tile, axis)[end] == piece[axis][end]);
            return !saw.is_exact && is_at_an_end && edges(tile, 1 - axis) == piece[1 - axis];
        }
        _ if is_past => return false,
        _ => {}
    }
    let is_free =
        |&at: &i64| tiles.iter().all(|tile| at <= tile[axis] || edges(tile, axis)[1] <= at);
    let places = tiles.iter().flat_map(|tile| edges(tile, axis));
    let Some(at) = places.filter(|&at| piece[axis][0] < at && at < piece[axis][1]).find(is_free)
    else {
        return is_sawable(tiles, piece, stage + 1, 1 - axis, saw);
    };
    let (low, high): (Vec<_>, Vec<_>) = tiles.iter().partition(|tile| tile[axis] < at);
    let mut sides = [piece; 2];
    (sides[0][axis][1], sides[1][axis][0]) = (at, at);
    is_sawable(&low, sides[0], stage, axis, saw) && is_sawable(&high, sides[1], stage, axis, saw)
}

fn parts(tiles: &Tiles) -> impl Iterator<Item = (Spot, Size)> {
    tiles.iter().map(|&[x, y, w, h]| (Spot { x, y, turned: false }, Size::new(w, h)))
}

/// The tiles as they lie, each less the gap, with their cuts. Their sides must have no common factor.
fn solution(tiles: &Tiles, saw: Saw, gap: i64) -> (Problem, Option<Solution>) {
    let mut problem =
        random::problem(&Vec::from_iter(tiles.iter().map(|it| (it[2] - gap, it[3] - gap, false))));
    problem.set_guillotine(true);
    problem.set_stages(saw.stages.map(Number::from)).and(problem.set_gap(at(gap))).unwrap();
    problem.set_first_cut(saw.first);
    problem.set_exact(saw.is_exact);
    let budget = &mut turn(u64::MAX);
    let scaled = Scaled::new(&problem, budget).unwrap();
    assert_eq!(scaled.instance.items[0].size, Size::new(tiles[0][2], tiles[0][3]));
    let packing = Packing::new(&scaled.instance, parts(tiles).map(|part| part.0).collect());
    let size = Size::new(packing.size.w + 1, packing.size.h + 1);
    (problem, scaled.solution(&packing, size, budget).ok())
}

#[test]
fn cuts_are_found_exactly_where_there_are_any() {
    let mut allowed = 0;
    for seed in 0..cases(3_000) {
        let rng = &mut Rng::with_seed(seed);
        let (Rule { stages, first, is_exact }, count, gap) =
            (Rule::draw(rng), rng.usize(1..=12), rng.i64(0..=2));
        let saw = Saw { stages, first, is_exact };
        let mut tiles = random::tiles(rng, 12, 12, count);
        tiles.retain(|_| rng.u8(..4) > 0);
        for tile in &mut tiles {
            *tile = tile.map(|length| 5 * length);
            for axis in 0..2 {
                let [low, high] = [(); 2].map(|()| i64::from(rng.u8(..8) == 0));
                (tile[axis], tile[axis + 2]) = (tile[axis] + low, tile[axis + 2] - low - high);
            }
        }
        if [2, 3]
            .into_iter()
            .any(|side| tiles.iter().fold(0, |all, tile| num_integer::gcd(all, tile[side])) != 1)
        {
            continue;
        }
        let mut starts = saw.firsts().map(|first| usize::from(first == Direction::Horizontal));
        let expected = starts.any(|axis| is_sawable(&tiles, [[0, 99]; 2], 1, axis, saw));
        let context = format!("seed {seed}: {saw:?} {tiles:?}");
        assert_eq!(saw.allows(parts(&tiles)), expected, "{context}");
        let (problem, found) = solution(&tiles, saw, gap);
        assert_eq!(found.map(|it| verify(&problem, &it)), expected.then_some(Ok(())), "{context}");
        let Some(spots) = saw.settle(parts(&tiles)) else { continue };
        for (tile, spot) in tiles.iter_mut().zip(spots) {
            assert!(spot.x <= tile[0] && spot.y <= tile[1], "{context}");
            (tile[0], tile[1]) = (spot.x, spot.y);
        }
        assert_eq!(verify(&problem, &solution(&tiles, saw, gap).1.unwrap()), Ok(()), "{context}");
        allowed += 1;
    }
    assert!((cases(200)..cases(1_500)).contains(&allowed), "{allowed}");
}

/// Each stage of a spiral frees one part, so the tree is as deep as it can be.
#[test]
fn a_deep_tree_needs_no_deep_stack_and_no_pass_for_each_stage() {
    let (count, mut tiles) = (20_000, Vec::new());
    let [mut left, mut bottom, mut right, mut top] = [0, 0, count, count];
    for turn in 0..count {
        let (w, h) = (right - left, top - bottom);
        tiles.push(
            [
                [left, bottom, w, 1],
                [right - 1, bottom, 1, h],
                [left, top - 1, w, 1],
                [left, bottom, 1, h],
            ][turn as usize % 4],
        );
        match turn % 4 {
            0 => bottom += 1,
            1 => right -= 1,
            2 => top -= 1,
            _ => left += 1,
        }
    }
    let run = move || {
        let (problem, found) =
            solution(&tiles, Saw { stages: None, first: None, is_exact: false }, 0);
        verify(&problem, found.as_ref().unwrap()).unwrap();
        found.unwrap().cuts().last().unwrap().stage
    };
    let stages =
        std::thread::Builder::new().stack_size(128 << 10).spawn(run).unwrap().join().unwrap();
    assert!(i64::from(stages) >= count, "{stages}");
}

#[test]
fn the_look_for_flaws_in_offcuts_counts_as_work() {
    let (count, flaws) = (300, 5000);
    let mut problem = random::problem(&Vec::from_iter((0..count).map(|i| (1, 1 + i, false))));
    problem.set_stages(at(2)).unwrap();
    problem.set_first_cut(Some(Direction::Vertical));
    problem.add_sheet(Sheet::new(count + 2 * flaws, count + 1)).unwrap();
    problem.set_min_offcut_width(at(1)).and(problem.set_min_offcut_height(at(1))).unwrap();
    for i in 0..flaws {
        problem.add_block(Rect::new(1, 1).with_x(at(count + 2 * i)).with_y(at(0))).unwrap();
    }
    let scaled = Scaled::new(&problem, &mut turn(u64::MAX)).unwrap();
    let parts = scaled.parts.as_ref().unwrap();
    let spot = |kind: usize| Spot { x: kind as i64, y: 0, turned: false };
    let layout = Layout::once(0, (0..count as usize).map(|kind| Placed { kind, spot: spot(kind) }));
    let (plan, budget) = (Plan::new(parts, vec![layout.into()]), &mut turn(u64::MAX));
    let solution = scaled.plan_solution(parts, &plan, budget).unwrap();
    assert_eq!(solution.offcuts().len(), count as usize);
    assert!(budget.spent() > (count * flaws) as u64, "{}", budget.spent());
}
