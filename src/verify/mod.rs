//! The independent checker. It reads the problem as the caller gave it, and shares no code with
//! the scaling or the search.

use crate::model::{Error, ErrorKind, Minimize, Number, Placement, Problem, Solution};

/// Checks that `solution` is a valid packing for `problem`: sizes, rotation, the box, overlap and
/// every constraint. It does not check that the packing is the best.
pub fn verify(problem: &Problem, solution: &Solution) -> Result<(), Error> {
    verify_while(problem, solution, &mut || true).map(|_| ())
}

/// The objective of `solution`: an area, a side, a sum of waiting or tardiness, the cost of its sheets
/// or the value of its subset. `None` for a question of fit. The packing should pass [`verify`].
pub fn objective(problem: &Problem, solution: &Solution) -> Result<Option<Number>, Error> {
    let too_large = || Error::new(ErrorKind::TooLarge, "the objective is too large to hold");
    if !problem.sheets().is_empty() {
        let costs = sheets::costs(problem, solution)?;
        return costs
            .into_iter()
            .try_fold(Number::ZERO, Number::plus)
            .map(Some)
            .ok_or_else(too_large);
    }
    if problem.selects() {
        let mut values = solution.placed().map(|(i, _)| problem.rects().get(i)?.worth());
        return values
            .try_fold(Number::ZERO, |sum, value| sum.plus(value?))
            .map(Some)
            .ok_or_else(too_large);
    }
    let (width, height) = (solution.number(solution.width()), solution.number(solution.height()));
    if problem.minimize() == Minimize::Box {
        return Ok(match (problem.width(), problem.fixed_height()) {
            (None, None) => Some(solution.area()),
            (None, Some(_)) => Some(width),
            (Some(_), None) => Some(height),
            (Some(_), Some(_)) => None,
        });
    }
    let mut placed = problem.rects().iter().zip(solution.placements());
    let sum = placed.try_fold(Number::ZERO, |sum, (rect, at)| {
        let start = solution.number(at.x);
        let delay = match (problem.minimize(), rect.due()) {
            (Minimize::Wait, _) => start.minus(rect.release().unwrap_or(Number::ZERO))?,
            (_, Some(due)) => start.plus(rect.width())?.minus(due)?.max(Number::ZERO),
            (_, None) => Number::ZERO,
        };
        sum.plus(delay.times(rect.weight().unwrap_or(1.into()))?)
    });
    sum.map(Some).ok_or_else(too_large)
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

mod overlap;
mod sheets;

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
        problem.selects() || rects.len() == placed.len(),
        "{} placements for {} rectangles",
        placed.len(),
        rects.len()
    );
    check_box(problem, solution)?;
    sheets::check(problem, solution)?;
    for (i, at) in solution.placed() {
        ask(go_on)?;
        require!(i < rects.len(), "there is no rectangle {i} to place");
        check_rect(problem, solution, i, at)?;
    }
    for (later, earlier) in problem.precedences() {
        ask(go_on)?;
        let Some(second) = solution.placement_of(later) else { continue };
        let first = solution.placement_of(earlier);
        require!(
            first.is_some(),
            "{} is placed without {}, which it comes after",
            problem.label(later),
            problem.label(earlier)
        );
        require!(
            first.is_some_and(|first| second.x >= first.x + first.width),
            "{} starts before {} ends",
            problem.label(later),
            problem.label(earlier)
        );
    }
    overlap::check(problem, solution, go_on)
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
        if problem.is_power_of_two() && given.is_none() && units > 0 {
            let is_power = value.denominator() == 1 && value.numerator().count_ones() == 1;
            require!(is_power, "the box's {side} is {value}, which is no power of two");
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

fn check_rect(
    problem: &Problem,
    solution: &Solution,
    i: usize,
    at: &Placement,
) -> Result<(), Fault> {
    let rect = &problem.rects()[i];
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
            && at.x <= solution.width() - at.width
            && (rect.is_empty() || (0..=solution.height() - at.height).contains(&y)),
        "{} reaches outside the box",
        name()
    );
    sheets::check_edges(problem, solution, i, at)?;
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
    if let Some(align) = rect.align().filter(|_| y > 0 && !rect.is_empty()) {
        // In lowest terms, a/b is a multiple of c/d exactly when c divides a and b divides d.
        let y = number(y);
        let is_multiple =
            y.numerator() % align.numerator() == 0 && align.denominator() % y.denominator() == 0;
        require!(is_multiple, "{} has y {y}, which is not a multiple of {align}", name());
    }
    Ok(())
}
