//! The independent checker. It reads the problem as the caller gave it, and shares no code with
//! the scaling or the search.

pub use objective::objective;

use crate::model::{Error, ErrorKind, Number, Placement, Problem, Resource, Solution};

/// Checks that `solution` is a valid packing for `problem`: sizes, rotation, the box, overlap and
/// every constraint, and the cutoff. It replays any cuts. It does not check that the packing is the best.
pub fn verify(problem: &Problem, solution: &Solution) -> Result<(), Error> {
    verify_while(problem, solution, &mut || true)?;
    let Some(cutoff) = problem.cutoff() else { return Ok(()) };
    let is_worse = |own: &Number| if problem.selects() { *own < cutoff } else { *own > cutoff };
    objective(problem, solution)?.filter(is_worse).map_or(Ok(()), |own| {
        let message = format!("the objective is {own}, which misses the cutoff of {cutoff}");
        Err(Error::new(ErrorKind::InvalidPacking, message))
    })
}

/// As [`verify`], asking `go_on` at every rectangle. Returns whether the check was finished.
///
/// It passes over the cutoff, since a search keeps a packing that misses that, to improve on it.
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

mod buffers;
mod choices;
mod cuts;
mod links;
mod objective;
mod overlap;
mod sheets;
mod unit;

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
        rects.len() == placed.len() || problem.may_leave_out() || solution.has_patterns(),
        "{} placements for {} rectangles",
        placed.len(),
        rects.len()
    );
    check_box(problem, solution)?;
    sheets::check(problem, solution)?;
    for (index, (i, at)) in solution.placed().enumerate() {
        ask(go_on)?;
        require!(i < rects.len(), "there is no rectangle {i} to place");
        check_rect(problem, solution, i, at)?;
        if let Some(sheet) = solution.sheet_of(index) {
            let extent = [at.x, at.y.unwrap_or(0), at.width, at.height];
            sheets::check_edges(problem, solution, sheet, extent, || problem.label(i))?;
        }
    }
    sheets::check_copies(problem, solution)?;
    sheets::check_offcuts(problem, solution, go_on)?;
    choices::check(problem, solution, go_on)?;
    links::check(problem, solution, go_on)?;
    match problem.buffer_extension() {
        Some(_) => buffers::check(problem, solution, go_on)?,
        None => overlap::check(problem, solution, go_on)?,
    }
    cuts::check(problem, solution, go_on)
}

fn check_box(problem: &Problem, solution: &Solution) -> Result<(), Fault> {
    for (side, units, given, max) in [
        ("width", solution.width(), problem.width(), problem.max_width()),
        ("height", solution.height(), problem.given_height(), problem.max_height()),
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
    let mode = choices::mode(problem, solution, i)?;
    require!(!at.rotated || rect.is_rotatable(), "{} may not rotate", name());
    let (w, h) =
        if at.rotated { (mode.height(), mode.width()) } else { (mode.width(), mode.height()) };
    let (placed_w, placed_h) = (number(at.width), number(at.height));
    require!(
        (placed_w, placed_h) == (w, h),
        "{} is placed as {placed_w}x{placed_h}, not {w}x{h}",
        name()
    );
    require!(at.y.is_some() || problem.is_cumulative(), "{} has no y", name());
    let y = at.y.unwrap_or(0);
    // The box's height stands for the peak of an unlimited pool, so it is no limit in the others.
    let pool = solution.choice_of(i).and_then(|choice| choice.pool).map(|it| &problem.pools()[it]);
    let capacity = pool.filter(|pool| !pool.is_unlimited()).map(Resource::capacity);
    let height = if capacity.is_some() { i64::MAX } else { solution.height() };
    require!(
        at.x >= 0
            && at.x <= solution.width() - at.width
            && (mode.is_empty() || (0..=height - at.height).contains(&y)),
        "{} reaches outside the box",
        name()
    );
    if let Some(trim) = problem.trim().filter(|_| problem.sheets().is_empty() && !mode.is_empty()) {
        let beyond = (solution.width() - at.x - at.width).min(solution.height() - y - at.height);
        require!(number(at.x.min(y).min(beyond)) >= trim, "{} reaches into the trim", name());
    }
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
    if let Some(now) = problem.now().filter(|_| rect.x().is_none()) {
        let start = number(at.x);
        require!(start >= now, "{} starts at {start}, before the present time {now}", name());
    }
    if !mode.is_empty() {
        let (bottom, top) = (number(y), number(y + at.height));
        if let Some(least) = rect.min_y() {
            require!(bottom >= least, "{} has y {bottom}, below its least of {least}", name());
        }
        if let Some(most) = rect.max_y() {
            require!(top <= most, "{} reaches up to {top}, past its greatest y of {most}", name());
        }
        require!(capacity.is_none_or(|it| top <= it), "{} reaches outside its pool", name());
    }
    if let Some(deadline) = rect.deadline() {
        let end = number(at.x + at.width);
        require!(end <= deadline, "{} ends at {end}, past its deadline {deadline}", name());
    }
    let bottom = if mode.is_empty() { 0 } else { y };
    for (axis, own, units) in [("x", rect.align_x(), at.x), ("y", rect.align(), bottom)] {
        for align in own.into_iter().chain(problem.align()) {
            // In lowest terms, a/b is a multiple of c/d exactly when c divides a and b divides d.
            let edge = number(units);
            let is_multiple = edge.numerator() % align.numerator() == 0
                && align.denominator() % edge.denominator() == 0;
            require!(
                is_multiple,
                "{} has {axis} {edge}, which is not a multiple of {align}",
                name()
            );
        }
    }
    Ok(())
}
