//! Lengths as a tape measure has them.

use super::shapes::is_for_cutting;
use crate::model::{Number, Problem, Solution};

/// The marks on a tape in inches are at most this fine.
const FINEST_MARK: i128 = 64;

/// Writes lengths as decimals, or as in `28 3/8` where the parts are in fractions of an inch.
#[derive(Clone, Copy)]
pub struct Tape {
    has_fractions: bool,
}

impl Tape {
    /// Halves and quarters are usual in any unit. Eighths or finer, and nothing else, mean inches.
    pub fn new(problem: &Problem, solution: &Solution) -> Self {
        let sides = problem.rects().iter().flat_map(|rect| [rect.width(), rect.height()]);
        let mut denominators = sides.map(|side| side.denominator());
        let has_fractions = is_for_cutting(solution)
            && denominators.clone().all(|denominator| FINEST_MARK % denominator == 0)
            && denominators.any(|denominator| denominator >= 8);
        Self { has_fractions }
    }

    pub fn length(self, length: Number) -> String {
        let (top, bottom) = (length.numerator(), length.denominator());
        match top / bottom {
            _ if !self.has_fractions || bottom == 1 || FINEST_MARK % bottom != 0 || top < 0 => {
                length.to_string()
            }
            0 => format!("{top}/{bottom}"),
            whole => format!("{whole} {}/{bottom}", top % bottom),
        }
    }

    /// Two sides in the unit of `solution`.
    pub fn size(self, solution: &Solution, width: i64, height: i64) -> String {
        let [width, height] = [width, height].map(|side| self.length(solution.number(side)));
        format!("{width} × {height}")
    }
}
