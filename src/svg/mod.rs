//! A packing as an SVG picture: the box to scale, or a chart over time.

mod axis;
mod buffers;
mod curve;
mod cuts;
mod escape;
mod label;
mod load;
mod paint;
mod picture;
mod ranges;
mod shapes;
mod sheets;
mod tape;
#[cfg(test)]
mod tests;
mod viewport;

use crate::model::{Error, ErrorKind, Minimize, Problem, Solution};
use picture::Picture;
pub use picture::View;
use std::fmt;
use std::sync::Arc;

/// A picture of a packing. It displays as an SVG document.
///
/// Each rectangle has a tooltip, and a label where one fits: its name, or else its index. Blocks are
/// hatched, and jobs that end past their due dates are outlined in red. A schedule's chart starts near
/// the present and marks it, and has a plot for each pool and a row for each machine. Equal sheets are
/// drawn once, with how often they repeat, the size of each part, the numbered cuts and the offcuts. The
/// gaps of a buffer are dashed, and buffers that share an offset show through each other. What is left
/// out is listed below. The picture is for people, so its markup may change between releases.
///
/// ```
/// use snugpack::{Drawing, Options, Problem, Rect};
///
/// let mut problem = Problem::new();
/// problem.add(Rect::new(4, 3).with_name("lid"))?;
/// let outcome = snugpack::solve(&problem, &Options::new())?;
/// let svg = Drawing::new(&problem, &outcome.solutions()[0])?.with_title("Parts").to_string();
/// assert!(svg.starts_with("<svg") && svg.contains(">lid<"));
/// # Ok::<(), snugpack::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Drawing<'a> {
    problem: &'a Problem,
    solution: &'a Solution,
    curve: &'a [Solution],
    view: View,
    title: Option<String>,
    subtitle: String,
    stock_names: Vec<Arc<str>>,
}

impl<'a> Drawing<'a> {
    /// Fails unless `solution` has a placement for each rectangle, or for some if the problem may leave
    /// some out, or is in patterns. It need not be a valid packing.
    pub fn new(problem: &'a Problem, solution: &'a Solution) -> Result<Self, Error> {
        let (placed, count) = (solution.placements().len(), problem.rects().len());
        if (placed != count && !problem.may_leave_out() && !solution.has_patterns())
            || solution.placed().any(|(index, _)| index >= count)
        {
            let message = format!("the solution has {placed} placements for {count} rectangles");
            return Err(Error::new(ErrorKind::InvalidValue, message));
        }
        let is_schedule = problem.is_cumulative()
            || problem.minimize() != Minimize::Box
            || !problem.resources().is_empty()
            || !problem.machines().is_empty()
            || !problem.pools().is_empty()
            || problem.now().is_some()
            || problem.rects().iter().any(|rect| rect.is_empty());
        let view = match is_schedule {
            _ if buffers::are_buffers(problem) => View::Allocation,
            true => View::Schedule,
            false => View::Packing,
        };
        let (title, subtitle, stock_names) = Default::default();
        Ok(Self { problem, solution, curve: &[], view, title, subtitle, stock_names })
    }

    /// A plot of the boxes of a [shape curve](crate::Enumerate::Curve), above the packing of least area
    /// among them. Fails if there are none.
    pub fn of_curve(problem: &'a Problem, curve: &'a [Solution]) -> Result<Self, Error> {
        let least = curve.iter().min_by_key(|solution| solution.area());
        let least =
            least.ok_or_else(|| Error::new(ErrorKind::InvalidValue, "the curve has no box"))?;
        Ok(Self { curve, ..Self::new(problem, least)? })
    }

    /// Sets the kind of picture. By default it is an allocation for buffers with gaps, shared offsets,
    /// pools or skip costs. It is a schedule if the problem is cumulative, or has further resources,
    /// machines, pools, a present time, sizes of 0, or an objective other than the box. Otherwise it
    /// is a packing.
    #[must_use]
    pub fn with_view(self, view: View) -> Self {
        Self { view, ..self }
    }

    /// Sets the heading, which by default gives the size of the box. It is plain text.
    #[must_use]
    pub fn with_title(self, title: impl Into<String>) -> Self {
        Self { title: Some(title.into()), ..self }
    }

    /// Sets the line of plain text below the heading.
    #[must_use]
    pub fn with_subtitle(self, subtitle: impl Into<String>) -> Self {
        Self { subtitle: subtitle.into(), ..self }
    }

    /// Sets a name for each of the problem's [sheets](Problem::sheets), for the captions.
    #[must_use]
    pub fn with_stock_names(self, names: impl IntoIterator<Item: Into<Arc<str>>>) -> Self {
        Self { stock_names: names.into_iter().map(Into::into).collect(), ..self }
    }

    /// The picture's width and height, in pixels.
    pub fn size(&self) -> (u32, u32) {
        self.picture().size()
    }

    fn picture(&self) -> Picture<'a> {
        let Self { problem, solution, .. } = *self;
        let view = if solution.sheets().is_empty() { self.view } else { View::Packing };
        let [width, height] = [solution.width(), solution.height()].map(|s| solution.number(s));
        let repeats =
            (0..solution.sheets().len()).map(|sheet| u128::from(solution.repeat_of(sheet)));
        let sheets: u128 = repeats.sum();
        let title = self.title.clone().unwrap_or_else(|| match view {
            _ if sheets == 1 => "1 sheet".into(),
            _ if sheets > 1 => format!("{sheets} sheets"),
            View::Packing => format!("box {width} × {height}"),
            View::Schedule if problem.selects() => format!("horizon {width}"),
            View::Schedule if solution.height() == 0 || !problem.pools().is_empty() => {
                format!("makespan {width}")
            }
            View::Schedule => format!("makespan {width}, capacity {height}"),
            View::Allocation if problem.pools().len() > 1 => {
                format!("{} pools", problem.pools().len())
            }
            View::Allocation => format!("capacity {height}"),
        });
        Picture::new(problem, solution, view, title, &self.subtitle, &self.stock_names)
            .below(self.curve)
    }
}

impl fmt::Display for Drawing<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.picture().write(f)
    }
}
