//! Exact numbers as integers, for the checks that add and compare many.

use super::Fault;
use crate::model::Number;
use num_integer::Integer;

/// Turns numbers into whole multiples of one small unit.
#[derive(Clone, Copy)]
pub(super) struct Unit(pub i128);

impl Unit {
    pub fn of(mut values: impl Iterator<Item = Number>) -> Result<Self, Fault> {
        values.try_fold(Self(1), |Self(unit), value| {
            let finer = (unit / unit.gcd(&value.denominator())).checked_mul(value.denominator());
            finer.filter(|&unit| unit < 1 << 100).map(Self).ok_or_else(|| too_long(value))
        })
    }

    /// Small enough that a million can be added up.
    pub fn count(self, value: Number) -> Result<i128, Fault> {
        let count = value.numerator().checked_mul(self.0 / value.denominator());
        count.filter(|&count| count.unsigned_abs() < 1 << 104).ok_or_else(|| too_long(value))
    }
}

fn too_long(value: Number) -> Fault {
    Fault::Invalid(format!("{value} has too many digits to check"))
}
