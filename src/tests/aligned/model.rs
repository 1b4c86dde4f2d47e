//! The checker, the refusals, and what rounding must and must not do.

use crate::tests::random::{at, in_box, problem_of};
use crate::{
    Enumerate, ErrorKind, Hint, Number, Options, Placement, Problem, Rect, Sheet, Solution, Status,
    solve, verify,
};
use fastrand::Rng;

fn aligned(sizes: &[(i64, i64)], align: i64) -> Problem {
    let mut problem = problem_of(sizes.iter().map(|&(w, h)| Rect::new(w, h)));
    problem.set_align(at(align)).unwrap();
    problem
}

#[test]
fn the_checker_holds_both_edges_to_every_alignment() {
    let mut problem = problem_of([Rect::new(1, 1).with_align_x(at(3)).with_align(at(5))]);
    problem.set_align(at(2)).unwrap();
    for (x, y, fault) in [
        (6, 10, None),
        (2, 10, Some("x 2, which is not a multiple of 3")),
        (3, 10, Some("x 3, which is not a multiple of 2")),
        (6, 2, Some("y 2, which is not a multiple of 5")),
        (6, 5, Some("y 5, which is not a multiple of 2")),
    ] {
        let solution = Solution::new(
            1,
            20,
            20,
            vec![Placement { x, y: Some(y), width: 1, height: 1, rotated: false }],
        );
        let found = verify(&problem, &solution.unwrap()).err().map(|error| error.to_string());
        assert_eq!(found, fault.map(|fault| format!("rectangle 0 has {fault}")));
    }
}

#[test]
fn what_cannot_be_aligned_is_refused_by_name() {
    type Change = fn(&mut Problem);
    let changes: [(Change, &str); 4] = [
        (|problem| problem.set_guillotine(true), "guillotine cuts"),
        (|problem| problem.set_cumulative(true), "cumulative mode"),
        (|problem| drop(problem.add(Rect::new(1, 1).with_min_y(at(1)))), "a least or greatest y"),
        (|problem| problem.set_align(at(1 << 61)).unwrap(), "the alignment of rectangle 0"),
    ];
    for (change, name) in changes {
        let mut problem = aligned(&[(3, 2), (2, 5)], 4);
        change(&mut problem);
        let error = solve(&problem, &Options::new()).unwrap_err();
        assert!(error.to_string().contains(name), "{error}");
    }
    let listing = Options::new().with_enumerate(Enumerate::Packings);
    for options in [listing, Options::new().with_certificate(true)] {
        let error = solve(&aligned(&[(3, 2)], 4), &options).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Conflict);
        assert!(error.to_string().contains("aligned left edges"), "{error}");
    }
}

#[test]
fn a_bad_align_x_is_named() {
    let error = Problem::new().add(Rect::new(1, 1).with_align_x(at(0))).unwrap_err().to_string();
    assert!(error.starts_with("the horizontal alignment (align_x) of rectangle 0"), "{error}");
}

#[test]
fn a_pin_off_its_alignment_and_a_part_with_no_aligned_place_are_named() {
    let pinned = problem_of([Rect::new(2, 2).with_x(at(3)).with_align_x(at(2))]);
    let mut tight = aligned(&[(7, 7)], 4);
    tight.add_sheet(Sheet::new(10, 10)).and(tight.set_trim(at(1))).unwrap();
    for (problem, detail) in
        [(pinned, "not a multiple of its alignment"), (tight, "fits on no sheet")]
    {
        let outcome = solve(&problem, &Options::new()).unwrap();
        assert_eq!(outcome.status(), Status::Infeasible);
        assert!(outcome.detail().unwrap().contains(detail), "{:?}", outcome.detail());
    }
}

#[test]
fn a_problem_that_is_the_same_with_its_axes_swapped_lists_wide_boxes() {
    let outcome = solve(&aligned(&[(3, 3), (2, 2)], 4), &Options::new()).unwrap();
    let boxes = Vec::from_iter(outcome.solutions().iter().map(|it| (it.width(), it.height())));
    assert_eq!(boxes, [(6, 3)]);
}

#[test]
fn aligned_hints_are_kept() {
    for side in [16, 17] {
        let mut problem = in_box(aligned(&[(3, 2), (2, 4)], 4), side + 2, side + 2);
        problem.set_trim(at(2)).unwrap();
        problem
            .replace(0, Rect::new(3, 2).with_hint(Hint::new(at(12), Some(at(8)), false)))
            .unwrap();
        let outcome = solve(&problem, &Options::new()).unwrap();
        let first = outcome.solutions()[0].placements()[0];
        assert_eq!((first.x, first.y), (12, Some(8)));
    }
}

/// One sprite is wider than the whole cells of the strip, and still fits at its left wall.
#[test]
fn sprites_pack_as_densely_as_their_rounded_sizes() {
    let rng = &mut Rng::with_seed(1);
    let mut sizes = Vec::from_iter((0..1_500).map(|_| (rng.i64(3..30), rng.i64(3..30))));
    sizes.push((506, 9));
    let up = |side: i64| (side + 3) / 4 * 4;
    let rounded = Vec::from_iter(sizes.iter().map(|&(w, h)| (up(w).min(504), up(h))));
    for is_strip in [true, false] {
        let [own, plain] = [(&sizes, 4, 2), (&rounded, 1, 4)].map(|(sizes, align, trim)| {
            let mut problem = aligned(sizes, align);
            problem.set_trim(at(trim)).unwrap();
            match is_strip {
                true => problem.set_width(at(512)).unwrap(),
                false => drop(problem.add_sheet(Sheet::new(512, 128)).unwrap()),
            }
            let outcome = solve(&problem, &Options::new().with_node_limit(30)).unwrap();
            [outcome.objective(), outcome.lower_bound()].map(|it| it.map(Number::to_f64).unwrap())
        });
        assert!(own[0] <= 1.005 * plain[0] && own[1] >= 0.9 * plain[1], "{own:?} {plain:?}");
    }
}

#[test]
fn a_sheet_of_the_greatest_length_has_a_far_wall() {
    let part = Rect::new(47, 60).with_align_x(at(48)).with_align(at(24)).with_rotation(true);
    let mut problem = problem_of([part]);
    problem.set_align(at(36)).unwrap();
    problem.add_block(Rect::new(23, 33).with_x(at(13)).with_y(at(25))).unwrap();
    problem.add_sheet(Sheet::new(1_i64 << 62, 108)).unwrap();
    let outcome = solve(&problem, &Options::new().with_threads(1)).unwrap();
    assert_eq!((outcome.status(), outcome.objective()), (Status::Optimal, Some(at(1))));
}
