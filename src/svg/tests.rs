//! What the command's tests cannot reach: other people's solutions, and the geometry of stacking.

use super::{Drawing, View, shapes};
use crate::model::{
    Choice, Cut, Direction, Number, Offcut, Placement, Problem, Rect, Resource, SheetSize, Solution,
};

fn at(x: i64, width: i64, height: i64) -> Placement {
    Placement { x, y: None, width, height, rotated: false }
}

#[test]
fn overlapping_blocks_fill_what_the_jobs_leave() {
    let mut problem = Problem::new();
    problem.set_cumulative(true);
    problem.add(Rect::new(2, 1)).unwrap();
    for (x, width) in [(0, 4), (2, 100)] {
        problem.add_block(Rect::new(width, 3).with_x(Number::from(x))).unwrap();
    }
    let slices = shapes::in_box(&problem, &Solution::new(1, 6, 4, vec![at(0, 2, 1)]).unwrap());
    for (time, load) in [(1, 4), (3, 4), (5, 3), (6, 0)] {
        let open = slices.iter().filter(|p| (p.x..p.x + p.width).contains(&shapes::fine(time)));
        assert_eq!(open.map(|slice| slice.height).sum::<i128>(), shapes::fine(load), "at {time}");
    }
}

#[test]
fn any_solution_with_the_right_count_is_drawn() {
    let mut problem = Problem::new();
    problem.add_resource(Resource::new(0)).unwrap();
    problem.add_resource(Resource::new(2)).unwrap();
    problem.add(Rect::new(1, 1).with_demand(1, 1).with_due(Number::ZERO)).unwrap();
    problem.add_block(Rect::new(i64::MAX, 1).with_x(Number::from(1))).unwrap();
    let mut live = problem.clone();
    live.set_now(Number::from(i64::MAX - 2)).unwrap();
    live.add_pool(Resource::new(0)).unwrap();
    let problems = [problem.clone(), live];
    let extremes = [i64::MIN, -1, 0, 1, i64::MAX];
    let mut random = fastrand::Rng::with_seed(1);
    for view in [View::Packing, View::Schedule, View::Allocation].repeat(300) {
        let [w, h, x, width, height, unit] = [(); 6].map(|()| extremes[random.usize(..5)]);
        let solution = Solution::new(unit.max(1), w, h, vec![at(x, width, height)]).unwrap();
        let choice =
            Choice::new(random.usize(..2), random.bool().then_some(0), Some(random.usize(..2)));
        let solution = solution.with_choices(vec![choice]).unwrap();
        let svg = Drawing::new(&problems[random.usize(..2)], &solution)
            .unwrap()
            .with_view(view)
            .to_string();
        assert!(svg.ends_with("</svg>\n") && !svg.contains("NaN"), "{svg}");
    }
    assert!(Drawing::new(&problem, &Solution::new(1, 1, 1, Vec::new()).unwrap()).is_err());
}

#[test]
fn any_cuts_and_offcuts_are_drawn() {
    let mut problem = Problem::new();
    problem.add(Rect::new(1, 1)).unwrap();
    let extremes = [i64::MIN, -1, 0, 1, 7, i64::MAX];
    let mut random = fastrand::Rng::with_seed(2);
    for _ in 0..500 {
        let mut any = || extremes[random.usize(..6)];
        problem.set_trim(Number::from(any().max(0))).unwrap();
        problem.set_gap(Number::from(any().max(0))).unwrap();
        let size = SheetSize { width: any(), height: any() };
        let placed = vec![(0, 0, Placement { y: Some(any()), ..at(any(), any(), any()) })];
        let cuts = [Direction::Horizontal, Direction::Vertical].repeat(2).into_iter();
        let cuts = cuts.map(|direction| Cut {
            sheet: 0,
            stage: 1,
            direction,
            x: any(),
            y: any(),
            length: any(),
        });
        let cuts = cuts.collect();
        let offcut = Offcut { sheet: 0, x: any(), y: any(), width: any(), height: any() };
        let plan = Solution::in_patterns(any().max(1), vec![(size, u64::MAX); 2], placed).unwrap();
        let plan = plan.with_cuts(cuts).unwrap().with_offcuts(vec![offcut]).unwrap();
        let svg = Drawing::new(&problem, &plan).unwrap().to_string();
        assert!(svg.ends_with("</svg>\n") && !svg.contains("NaN"), "{svg}");
    }
}
