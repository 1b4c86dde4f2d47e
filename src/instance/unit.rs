//! The unit of length: one over the least common multiple of all denominators.

use super::{FAR, Halt, Size};
use crate::base::budget::Budget;
use crate::model::{Error, ErrorKind, Field, Link, Number, Problem, Rect};
use num_integer::Integer;

/// How many units make 1.
#[derive(Clone, Copy, Debug)]
pub(super) struct Unit(pub i64);

impl Unit {
    /// The coarsest unit that also counts `value`, if there are at most `limit` of it to 1.
    pub fn including(
        self,
        value: Number,
        limit: i64,
        what: impl FnOnce() -> String,
    ) -> Result<Self, Error> {
        let finer = i64::try_from(value.denominator()).ok().and_then(|d| {
            if self.0 % d == 0 { Some(self.0) } else { (self.0 / self.0.gcd(&d)).checked_mul(d) }
        });
        finer.filter(|&finer| finer <= limit).map(Self).ok_or_else(|| {
            let message = format!(
                "{} is {value}, which takes the common denominator past 2^62; round it",
                what()
            );
            Error::new(ErrorKind::TooLarge, message)
        })
    }

    /// A length that the unit was made for. Saturates just past [`FAR`].
    pub fn exact(self, value: Number) -> i64 {
        let factor = self.0 / value.denominator() as i64;
        value.numerator().saturating_mul(factor.into()).clamp(0, i128::from(FAR) + 1) as i64
    }

    /// Likewise for a lag, which may be negative.
    pub fn signed(self, value: Number) -> i64 {
        let factor = self.0 / value.denominator() as i64;
        let most = i128::from(FAR) + 1;
        value.numerator().saturating_mul(factor.into()).clamp(-most, most) as i64
    }

    /// Any length, rounded down. Saturates at [`FAR`].
    pub fn floor(self, value: Number) -> i64 {
        if i128::from(self.0) % value.denominator() == 0 {
            return self.exact(value).min(FAR);
        }
        super::objective::last_where(FAR, |units| {
            Number::ratio(units.into(), self.0.into()) <= value
        })
    }
}

/// The alignments of the left and of the bottom edge of `rect`, in units. Each is 0 where none is asked, and
/// saturates just past [`FAR`].
pub(super) fn aligns(problem: &Problem, rect: &Rect, unit: Unit) -> Size {
    let both = |own: Option<Number>| {
        let all = own.into_iter().chain(problem.align()).map(|it| i128::from(unit.exact(it)));
        all.reduce(|a, b| a.lcm(&b)).map_or(0, |align| align.min((FAR + 1).into()) as i64)
    };
    let (x, y) = (both(rect.align_x()), both(rect.align()));
    let is_met = x > 0 && rect.x().is_some_and(|pin| unit.exact(pin) % x == 0);
    let has_y = y > 0 && !rect.modes().all(Rect::is_empty);
    Size::new(if is_met { 0 } else { x }, if has_y { y } else { 0 })
}

fn lengths(rect: &Rect, with_hint: bool) -> impl Iterator<Item = (&'static str, Number)> {
    let sizes = rect.modes().flat_map(|mode| [("width", mode.width()), ("height", mode.height())]);
    let is_length = |field| {
        use Field::{Align, AlignX, Deadline, Due, MinY, Release, X, Y};
        matches!(field, X | Y | Release | Deadline | Align | AlignX | Due | MinY)
    };
    let limits = rect.attributes().filter(move |entry| is_length(entry.0.field));
    let hint = rect.hint().filter(|_| with_hint).into_iter();
    let hinted = hint
        .flat_map(|hint| [("hinted x", hint.x)].into_iter().chain(hint.y.map(|y| ("hinted y", y))));
    let gaps = rect.gaps().iter().flat_map(|gap| [Some((gap.start, gap.end)), gap.kept]).flatten();
    let gaps = gaps.flat_map(|(from, to)| [("start of a gap", from), ("end of a gap", to)]);
    sizes.chain(limits.map(|(attribute, value)| (attribute.what, value))).chain(hinted).chain(gaps)
}

/// Each least and greatest lag, with its link.
pub(super) fn lags(problem: &Problem) -> impl Iterator<Item = (&Link, Number)> {
    let lags = problem.links().iter().flat_map(|link| [(link, Some(link.min)), (link, link.max)]);
    lags.filter_map(|(link, lag)| Some((link, lag?)))
}

fn box_lengths(problem: &Problem) -> impl Iterator<Item = (&'static str, Number)> {
    let lengths = [
        ("the box's width", problem.width()),
        ("the box's height", problem.height()),
        ("the gap", problem.gap()),
        ("the gap along x", problem.gap_x()),
        ("the gap along y", problem.gap_y()),
        ("the trim", problem.trim()),
        ("the align", problem.align()),
        ("the present time", problem.now()),
    ];
    let sheets = problem.sheets().iter();
    let sheets = sheets.flat_map(|it| {
        [("the width of a sheet", it.width()), ("the height of a sheet", it.height())]
    });
    let pools = problem.pools().iter().map(|pool| ("the capacity of a pool", pool.capacity()));
    lengths.into_iter().filter_map(|(what, value)| Some((what, value?))).chain(sheets).chain(pools)
}

fn too_large(what: &str, value: Number, denominator: i64) -> Error {
    let mut message = format!("{what} is {value}, which takes the sum of all sides past 2^62");
    if denominator > 1 {
        message +=
            &format!(" once they are scaled by {denominator} to integers; round the long decimals");
    }
    Error::new(ErrorKind::TooLarge, message)
}

/// Finds the unit, and checks that `fineness` times every sum of lengths is at most [`FAR`].
pub(super) fn find_unit(
    problem: &Problem,
    fineness: i64,
    with_hints: bool,
    budget: &mut Budget,
) -> Result<Unit, Halt> {
    // To round a side up to a power of two can nearly double it.
    let limit = FAR / fineness / if problem.is_power_of_two() { 2 } else { 1 };
    let count = problem.rects().len();
    let all = || problem.rects().iter().chain(problem.blocks()).enumerate();
    let name = |what: &str, i: usize| match i.checked_sub(count) {
        None => format!("the {what} of {}", problem.label(i)),
        Some(block) => format!("the {what} of {}", problem.blocks()[block].block_label(block)),
    };
    let mut unit = Unit(1);
    for (what, value) in box_lengths(problem) {
        unit = unit.including(value, limit, || what.into())?;
    }
    for (i, rect) in all() {
        budget.charge(30 + 40 * rect.gaps().len() as u64)?;
        for (what, value) in lengths(rect, with_hints) {
            unit = unit.including(value, limit, || name(what, i))?;
        }
    }
    let lag_of = |link: &Link| {
        format!("a lag from {} to {}", problem.label(link.from), problem.label(link.to))
    };
    for (link, lag) in lags(problem) {
        budget.charge(30)?;
        unit = unit.including(lag, limit, || lag_of(link))?;
    }

    if let Some((what, value)) = box_lengths(problem).find(|length| unit.exact(length.1) > limit) {
        return Err(too_large(what, value, unit.0 * fineness).into());
    }
    let [gap_x, gap_y] = problem.spacing();
    let gap = i128::from(unit.exact(gap_x.max(gap_y)));
    let (mut sum, mut offset) = (0, i128::from(problem.now().map_or(0, |now| unit.exact(now))));
    if problem.sheets().is_empty() {
        sum += 2 * i128::from(problem.trim().map_or(0, |trim| unit.exact(trim)));
    }
    for (link, lag) in lags(problem) {
        // A difference of two times, with a lag on top, must not overflow either.
        sum += 2 * i128::from(unit.signed(lag)).abs();
        if sum + offset > limit.into() {
            return Err(too_large(&lag_of(link), lag, unit.0 * fineness).into());
        }
    }
    let has_lattice = problem.has_lattice();
    for (i, rect) in all() {
        budget.charge(30 + 40 * rect.gaps().len() as u64)?;
        if has_lattice {
            // Each side may be rounded up, after some slack and from a first multiple.
            let own = aligns(problem, rect, unit);
            sum += 4 * i128::from(own.w.max(own.h)) * i128::from(rect.copy_count().max(1));
            if sum + offset > limit.into() {
                let align = Number::ratio(own.w.max(own.h).into(), unit.0.into());
                return Err(too_large(&name("alignment", i), align, unit.0 * fineness).into());
            }
        }
        for (what, value) in lengths(rect, with_hints) {
            let units = i128::from(unit.exact(value));
            match what {
                "width" | "height" => sum += (units + gap) * i128::from(rect.copy_count().max(1)),
                _ if what.contains("align") => sum += units,
                "deadline" | "due date" => {}
                _ => offset = units.max(offset),
            }
            if sum + offset > limit.into() {
                return Err(too_large(&name(what, i), value, unit.0 * fineness).into());
            }
        }
    }
    Ok(unit)
}
