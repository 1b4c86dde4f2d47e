//! The messages that say why a problem is infeasible.

use crate::tests::random::at;
use crate::{Options, Problem, Rect, Status, solve};

/// The detail for rectangles a, b, c, ... in a box of 20 by 6, each after the last if `chained`.
fn detail(rects: &[Rect], chained: bool) -> String {
    let mut problem = Problem::new();
    for (rect, name) in rects.iter().zip('a'..) {
        let index = problem.add(rect.clone().with_name(name.to_string())).unwrap();
        if chained && index > 0 {
            problem.add_after(index, index - 1).unwrap();
        }
    }
    problem.set_max_width(at(20)).unwrap();
    problem.set_height(at(6)).unwrap();
    let outcome = solve(&problem, &Options::new()).unwrap();
    assert_eq!(outcome.status(), Status::Infeasible);
    outcome.detail().unwrap().replace("rectangle ", "").replace('"', "")
}

#[test]
fn a_rectangle_with_no_place_is_named_with_the_cause() {
    let job = || Rect::new(4, 3);
    for (rect, cause) in [
        (Rect::new(4, 7), "does not fit the box"),
        (Rect::new(8, 7).with_rotation(true), "fits the box in neither orientation"),
        (job().with_release(at(2)).with_deadline(at(5)), "has a window too short"),
        (job().with_release(at(17)), "reaches outside the box from its release"),
        (job().with_x(at(1)).with_release(at(2)), "has a fixed x before its release"),
        (job().with_x(at(2)).with_deadline(at(5)), "ends past its deadline from its fixed x"),
        (job().with_x(at(17)), "reaches outside the box from its fixed x"),
        (job().with_y(at(4)), "reaches outside the box from its fixed y"),
        (job().with_y(at(3)).with_align(at(2)), "has a fixed y that is not a multiple"),
    ] {
        let detail = detail(&[Rect::new(1, 1), rect], false);
        assert!(detail.starts_with(&format!("b {cause}")), "{detail}");
    }
}

#[test]
fn a_late_chain_is_named_from_the_link_that_delays_it() {
    let job = || Rect::new(3, 1);
    let chain = [job(), job().with_release(at(5)), job(), job().with_deadline(at(13))];
    assert_eq!(detail(&chain, true), "d cannot end by its deadline, as it waits for b and c");
}

#[test]
fn pins_that_collide_are_named() {
    let running = |x| Rect::new(4, 3).with_x(at(x));
    let pins = [running(0).with_y(at(0)), running(4).with_y(at(0)), running(5).with_y(at(2))];
    assert!(detail(&pins, false).starts_with("b and c are pinned so that they overlap"));
    let crowd = [running(0), running(4), running(5), running(7)];
    assert!(detail(&crowd, false).starts_with("b, c and d must overlap in x"));
}
