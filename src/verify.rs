//! The independent checker. It reads the problem as the caller gave it, and shares no code with
//! the scaling or the search.

use crate::model::{Error, ErrorKind, Number, Problem, Rect, Solution};
use num_integer::Integer;
use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

/// Checks that `solution` is a valid packing for `problem`: sizes, rotation, the box, overlap and
/// every constraint. It does not check that the box is the smallest.
pub fn verify(problem: &Problem, solution: &Solution) -> Result<(), Error> {
    verify_while(problem, solution, &mut || true).map(|_| ())
}

/// As [`verify`], asking `go_on` at every rectangle. Returns whether the check was finished.
pub(crate) fn verify_while(
    problem: &Problem,
    solution: &Solution,
    go_on: &mut dyn FnMut() -> bool,
) -> Result<bool, Error> {
    match check(problem, solution, go_on) {
        Ok(()) => Ok(true),
        Err(Fault::Interrupted) => Ok(false),
        Err(Fault::Invalid(message)) => Err(Error::new(ErrorKind::InvalidPacking, message)),
    }
}

enum Fault {
    Invalid(String),
    Interrupted,
}

macro_rules! require {
    ($holds:expr, $($message:tt)*) => {
        if !$holds {
            return Err(Fault::Invalid(format!($($message)*)));
        }
    };
}

fn ask(go_on: &mut dyn FnMut() -> bool) -> Result<(), Fault> {
    if go_on() { Ok(()) } else { Err(Fault::Interrupted) }
}

fn check(
    problem: &Problem,
    solution: &Solution,
    go_on: &mut dyn FnMut() -> bool,
) -> Result<(), Fault> {
    let (rects, placed) = (problem.rects(), solution.placements());
    require!(
        rects.len() == placed.len(),
        "{} placements for {} rectangles",
        placed.len(),
        rects.len()
    );
    check_box(problem, solution)?;
    for i in 0..rects.len() {
        ask(go_on)?;
        check_rect(problem, solution, i)?;
    }
    for (later, earlier) in problem.precedences() {
        ask(go_on)?;
        require!(
            placed[later].x >= placed[earlier].x + placed[earlier].width,
            "{} starts before {} ends",
            problem.label(later),
            problem.label(earlier)
        );
    }
    check_overlap(problem, solution, go_on)
}

fn check_box(problem: &Problem, solution: &Solution) -> Result<(), Fault> {
    for (side, units, given, max) in [
        ("width", solution.width(), problem.width(), problem.max_width()),
        ("height", solution.height(), problem.height(), problem.max_height()),
    ] {
        let value = solution.number(units);
        require!(units >= 0, "the box's {side} is {value}");
        if let Some(given) = given {
            require!(value == given, "the box's {side} is {value}, not {given}");
        }
        if let Some(max) = max {
            require!(value <= max, "the box's {side} is {value}, past its maximum of {max}");
        }
    }
    let (short, long) =
        (solution.width().min(solution.height()), solution.width().max(solution.height()));
    if let Some(max) = problem.max_aspect().filter(|_| short > 0) {
        let aspect = Number::ratio(long.into(), short.into());
        require!(aspect <= max, "the box's aspect ratio is {aspect}, past its maximum of {max}");
    }
    Ok(())
}

fn check_rect(problem: &Problem, solution: &Solution, i: usize) -> Result<(), Fault> {
    let (rect, at): (&Rect, _) = (&problem.rects()[i], solution.placements()[i]);
    let name = || problem.label(i);
    let number = |units| solution.number(units);
    require!(!at.rotated || rect.is_rotatable(), "{} may not rotate", name());
    let (w, h) =
        if at.rotated { (rect.height(), rect.width()) } else { (rect.width(), rect.height()) };
    let (placed_w, placed_h) = (number(at.width), number(at.height));
    require!(
        (placed_w, placed_h) == (w, h),
        "{} is placed as {placed_w}x{placed_h}, not {w}x{h}",
        name()
    );
    require!(at.y.is_some() || problem.is_cumulative(), "{} has no y", name());
    let y = at.y.unwrap_or(0);
    require!(
        at.x >= 0
            && y >= 0
            && at.x <= solution.width() - at.width
            && y <= solution.height() - at.height,
        "{} reaches outside the box",
        name()
    );
    for (axis, fixed, units) in [("x", rect.x(), at.x), ("y", rect.y(), y)] {
        if let Some(fixed) = fixed {
            require!(
                number(units) == fixed,
                "{} has {axis} {}, but is fixed at {fixed}",
                name(),
                number(units)
            );
        }
    }
    if let Some(release) = rect.release() {
        require!(
            number(at.x) >= release,
            "{} starts at {}, before its release {release}",
            name(),
            number(at.x)
        );
    }
    if let Some(deadline) = rect.deadline() {
        let end = number(at.x + at.width);
        require!(end <= deadline, "{} ends at {end}, past its deadline {deadline}", name());
    }
    if let Some(align) = rect.align().filter(|_| y > 0) {
        // In lowest terms, a/b is a multiple of c/d exactly when c divides a and b divides d.
        let y = number(y);
        let is_multiple =
            y.numerator() % align.numerator() == 0 && align.denominator() % y.denominator() == 0;
        require!(is_multiple, "{} has y {y}, which is not a multiple of {align}", name());
    }
    Ok(())
}

/// Sweeps from left to right over the rectangles, each grown by the gap to the right and upwards.
fn check_overlap(
    problem: &Problem,
    solution: &Solution,
    go_on: &mut dyn FnMut() -> bool,
) -> Result<(), Fault> {
    let gap = problem.gap().unwrap_or(Number::ZERO);
    let denominator = i128::from(solution.denominator());
    let common = gap.denominator().gcd(&denominator);
    let small = |value: Option<i128>| value.filter(|&value| value <= i64::MAX.into());
    let scale = small(Some(gap.denominator() / common));
    let Some((scale, gap)) = scale.zip(small(gap.numerator().checked_mul(denominator / common)))
    else {
        return Err(Fault::Invalid(format!("the gap {gap} has too many digits to check")));
    };

    let placed = solution.placements();
    let mut starts: BinaryHeap<_> =
        placed.iter().zip(0u32..).map(|(at, i)| Reverse((at.x, i))).collect();
    let mut ends: BinaryHeap<Reverse<(i128, u32)>> = BinaryHeap::new();
    let mut by_bottom = BTreeMap::new();
    let mut load = 0;
    let span = |i: u32| {
        let at = placed[i as usize];
        let bottom = i128::from(at.y.unwrap_or(0)) * scale;
        (bottom, bottom + i128::from(at.height) * scale + gap)
    };
    while let Some(Reverse((x, i))) = starts.pop() {
        let left = i128::from(x) * scale;
        while let Some(&Reverse((_, ended))) = ends.peek().filter(|end| end.0.0 <= left) {
            ask(go_on)?;
            ends.pop();
            let (bottom, top) = span(ended);
            by_bottom.remove(&bottom);
            load -= top - bottom;
        }
        ask(go_on)?;
        ends.push(Reverse((left + i128::from(placed[i as usize].width) * scale + gap, i)));
        let (bottom, top) = span(i);
        load += top - bottom;
        let name = || problem.label(i as usize);
        if problem.is_cumulative() {
            let capacity = i128::from(solution.height()) * scale + gap;
            require!(
                load <= capacity,
                "{} takes the load past the capacity at {}",
                name(),
                solution.number(x)
            );
            continue;
        }
        // The open spans are disjoint, so only the last one that starts below `top` can reach in.
        if let Some((_, &other)) = by_bottom.range(..top).next_back() {
            let fault = if gap == 0 { "overlaps" } else { "is closer than the gap to" };
            require!(
                span(other).1 <= bottom,
                "{} {fault} {}",
                name(),
                problem.label(other as usize)
            );
        }
        by_bottom.insert(bottom, i);
    }
    Ok(())
}
