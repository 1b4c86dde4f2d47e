//! The text of a certificate, as `docs/certificates.md` describes it.

use super::plan::BoxPlan;
use crate::engines::SweepPlan;
use crate::instance::{Question, Scaled, Size};
use crate::model::{Number, Problem, Rect, Solution};
use crate::presolve::dual_feasible::DualFeasible;
use crate::solver::Outcome;
use std::collections::BTreeSet;
use std::fmt::{self, Display, Formatter};

pub(super) struct Certificate<'a> {
    pub problem: &'a Problem,
    pub scaled: &'a Scaled,
    pub outcome: &'a Outcome,
    pub is_every_box: bool,
    pub boxes: Vec<(Size, BoxPlan)>,
}

/// A whole number or a fraction. A decimal could have more digits than the checker reads.
fn exact(number: Number) -> String {
    match number.denominator() {
        1 => number.numerator().to_string(),
        denominator => format!("{}/{denominator}", number.numerator()),
    }
}

fn sides(solution: &Solution) -> [String; 2] {
    [solution.width(), solution.height()].map(|side| exact(solution.number(side)))
}

impl Display for Certificate<'_> {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        writeln!(f, "snugpack certificate 1")?;
        if self.problem.rects().iter().all(Rect::is_rotatable) {
            writeln!(f, "rotate")?;
        }
        writeln!(f, "claim {}", self.claim())?;
        for solution in self.outcome.solutions() {
            write!(f, "packing {}", sides(solution).join(" "))?;
            for (at, item) in solution.placements().iter().zip(&self.scaled.instance.items) {
                let [x, y] = [at.x, at.y.unwrap_or(0)].map(|at| exact(solution.number(at)));
                write!(f, " {x},{y}{}", if at.rotated && item.rotatable { ",turned" } else { "" })?;
            }
            writeln!(f)?;
        }
        for (size, plan) in &self.boxes {
            write!(f, "box {}", self.scaled.grid.real_size(*size).map(exact).join(" "))?;
            match plan {
                BoxPlan::None => {}
                BoxPlan::Weights(across, up) => self.write_weights(f, *size, [*across, *up])?,
                BoxPlan::Sweep(plan) => write_sweep(f, plan)?,
            }
            writeln!(f)?;
        }
        Ok(())
    }
}

impl Certificate<'_> {
    fn claim(&self) -> String {
        let Some(best) = self.outcome.solutions().first() else {
            let given = [self.problem.width(), self.problem.height()];
            return format!(
                "does-not-fit {}",
                given.map(|it| it.map_or("any".into(), exact)).join(" ")
            );
        };
        let ([w, h], area) = (sides(best), exact(best.area()));
        match self.scaled.objective.question {
            Question::LeastArea if self.is_every_box => format!("least-area {area} every-box"),
            Question::LeastArea => format!("least-area {area}"),
            Question::LeastWidth => format!("least-width {w} at-height {h}"),
            Question::LeastHeight => format!("least-height {h} at-width {w}"),
            Question::Fit | Question::LeastPenalty => format!("fits {w} {h}"),
        }
    }

    fn write_weights(
        &self,
        f: &mut Formatter,
        size: Size,
        functions: [DualFeasible; 2],
    ) -> fmt::Result {
        let shapes = self.scaled.instance.items.iter().flat_map(|item| item.orientations());
        let shapes = shapes.map(|way| way.1).filter(|shape| shape.fits_in(size));
        write!(f, " weights")?;
        for (axis, name) in ["x", "y"].into_iter().enumerate() {
            let along = |size: Size| [size.w, size.h][axis];
            write!(f, " {name}")?;
            for length in BTreeSet::from_iter(shapes.clone().map(along)) {
                let real = self.scaled.grid.real_size(Size::new(length, length))[axis];
                write!(f, " {}:{}", exact(real), functions[axis].weigh(length, along(size)))?;
            }
        }
        Ok(())
    }
}

fn write_sweep(f: &mut Formatter, plan: &SweepPlan) -> fmt::Result {
    let axis = if plan.is_along_y { "y" } else { "x" };
    let method = if plan.is_direct { "direct" } else { "outlines" };
    write!(f, " sweep {axis} {method} price {} rects", plan.price)?;
    plan.items.iter().try_for_each(|(item, price)| match price {
        Some(price) => write!(f, " {}:{price}", item + 1),
        None => write!(f, " {}:late", item + 1),
    })
}
