//! Exact numbers: integers, decimals and fractions.

use super::error::quote;
use super::{Error, ErrorKind};
use num_integer::Integer;
use num_rational::Ratio;
use std::fmt::{self, Write};
use std::str::FromStr;

/// An exact rational number, kept in lowest terms.
///
/// It parses from `12`, `12.5`, `1.25e3` or `107/60`. It prints as a decimal when it has a finite
/// decimal form, and as a fraction otherwise.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Number(Ratio<i128>);

impl Number {
    /// The number 0.
    pub const ZERO: Self = Self(Ratio::new_raw(0, 1));

    /// `numerator / denominator`. Fails when the denominator is zero.
    pub fn fraction(numerator: i128, denominator: i128) -> Result<Self, Error> {
        let text = || format!("{numerator}/{denominator}");
        if denominator == 0 {
            return Err(Error::new(ErrorKind::InvalidValue, format!("{} divides by zero", text())));
        }
        if numerator == i128::MIN || denominator == i128::MIN {
            return Err(too_long(&text()));
        }
        Ok(Self::ratio(numerator, denominator))
    }

    /// As [`Self::fraction`], for a denominator that is known to be positive.
    pub(crate) fn ratio(numerator: i128, denominator: i128) -> Self {
        Self(if denominator == 1 { numerator.into() } else { Ratio::new(numerator, denominator) })
    }

    /// The numerator, which carries the sign.
    pub fn numerator(self) -> i128 {
        *self.0.numer()
    }

    /// The denominator, always positive.
    pub fn denominator(self) -> i128 {
        *self.0.denom()
    }

    /// Whether the number can be written with finitely many decimals.
    pub fn is_decimal(self) -> bool {
        let mut rest = self.denominator() >> self.denominator().trailing_zeros();
        while rest % 5 == 0 {
            rest /= 5;
        }
        rest == 1
    }

    /// The exact sum, unless it is too large to hold.
    pub(crate) fn plus(self, other: Self) -> Option<Self> {
        let common = self.denominator().gcd(&other.denominator());
        let (own, others) = (self.denominator() / common, other.denominator() / common);
        let sum = self
            .numerator()
            .checked_mul(others)?
            .checked_add(other.numerator().checked_mul(own)?)?;
        Self::fraction(sum, self.denominator().checked_mul(others)?).ok()
    }

    pub(crate) fn minus(self, other: Self) -> Option<Self> {
        self.plus(Self(-other.0))
    }

    pub(crate) fn times(self, other: Self) -> Option<Self> {
        let numerator = self.numerator().checked_mul(other.numerator())?;
        Self::fraction(numerator, self.denominator().checked_mul(other.denominator())?).ok()
    }

    /// The exact quotient, unless `other` is 0 or it is too large to hold.
    pub(crate) fn over(self, other: Self) -> Option<Self> {
        self.times(Self::fraction(other.denominator(), other.numerator()).ok()?)
    }

    /// A nearby float, for display.
    pub fn to_f64(self) -> f64 {
        self.numerator() as f64 / self.denominator() as f64
    }
}

macro_rules! from_integers {
    ($($int:ty),*) => {$(
        impl From<$int> for Number {
            fn from(value: $int) -> Self {
                Self::ratio(value.into(), 1)
            }
        }
    )*};
}
from_integers!(i32, u32, i64, u64);

impl FromStr for Number {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let (top, bottom) = text.split_once('/').unwrap_or((text, "1"));
        let (a, b) = parse_decimal(top.trim(), text)?;
        let (c, d) = parse_decimal(bottom.trim(), text)?;
        let terms = a.checked_mul(d).zip(b.checked_mul(c));
        let (numerator, denominator) = terms.ok_or_else(|| too_long(text))?;
        Self::fraction(numerator, denominator)
    }
}

/// Reads `part` of `text` as a numerator and a denominator.
fn parse_decimal(part: &str, text: &str) -> Result<(i128, i128), Error> {
    let all_digits = |s: &str| s.bytes().all(|b| b.is_ascii_digit());
    let (mantissa, exponent) = part.split_once(['e', 'E']).unwrap_or((part, "0"));
    let unsigned = mantissa.strip_prefix(['+', '-']).unwrap_or(mantissa);
    let (whole, decimals) = unsigned.split_once('.').unwrap_or((unsigned, ""));
    let exponent_digits = exponent.strip_prefix(['+', '-']).unwrap_or(exponent);
    if (whole.is_empty() && decimals.is_empty())
        || exponent_digits.is_empty()
        || ![whole, decimals, exponent_digits].into_iter().all(all_digits)
    {
        let message = format!("{} is not a number", quote(text, 48));
        return Err(Error::new(ErrorKind::InvalidValue, message));
    }
    let decimals = decimals.trim_end_matches('0');
    let exact = || {
        let mut digits = whole.bytes().chain(decimals.bytes());
        let value =
            digits.try_fold(0i128, |sum, b| sum.checked_mul(10)?.checked_add((b - b'0').into()))?;
        let value = if mantissa.starts_with('-') { -value } else { value };
        let shift = exponent.parse::<i32>().ok()?.checked_sub(decimals.len().try_into().ok()?)?;
        let power = 10i128.checked_pow(shift.unsigned_abs())?;
        Some(if shift < 0 { (value, power) } else { (value.checked_mul(power)?, 1) })
    };
    let long = || {
        let (value, power) = long_decimal(whole, decimals).filter(|_| exponent == "0")?;
        Some((if mantissa.starts_with('-') { -value } else { value }, power))
    };
    exact().or_else(long).ok_or_else(|| too_long(text))
}

/// Reads a decimal such as that of 1/2^40, whose digits overflow though its lowest terms do not.
fn long_decimal(whole: &str, decimals: &str) -> Option<(i128, i128)> {
    let mut digits: Vec<_> = decimals.bytes().take(128).map(|digit| digit - b'0').collect();
    let mut numerator = whole.parse::<i128>().ok().filter(|_| digits.len() == decimals.len())?;
    let mut denominator = 1i128;
    // Each step multiplies by what makes the last digit 0, and drops that digit.
    while let Some(&last) = digits.last() {
        let factor = 10 / last.gcd(&10);
        let mut carry = 0;
        for digit in digits.iter_mut().rev() {
            (carry, *digit) = (*digit * factor + carry).div_rem(&10);
        }
        digits.pop();
        numerator = numerator.checked_mul(factor.into())?.checked_add(carry.into())?;
        denominator = denominator.checked_mul(factor.into())?;
    }
    Some((numerator, denominator))
}

fn too_long(text: &str) -> Error {
    let message = format!("{} has too many digits to hold exactly; round it", quote(text, 48));
    Error::new(ErrorKind::TooLarge, message)
}

impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.denominator() == 1 {
            return self.numerator().fmt(f);
        }
        if !self.is_decimal() {
            return f.pad(&format!("{}/{}", self.numerator(), self.denominator()));
        }
        let (top, bottom) = (self.numerator().unsigned_abs(), self.denominator().unsigned_abs());
        let mut text = format!("{}{}.", if self.numerator() < 0 { "-" } else { "" }, top / bottom);
        let mut rest = top % bottom;
        while rest != 0 {
            // Ten additions, because ten times the remainder may not fit in 128 bits.
            let (mut digit, mut next) = (0, 0);
            for _ in 0..10 {
                next += rest;
                if next >= bottom {
                    next -= bottom;
                    digit += 1;
                }
            }
            write!(text, "{digit}")?;
            rest = next;
        }
        f.pad(&text)
    }
}

impl fmt::Debug for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn parses_and_prints_exactly() {
        for (text, printed) in [
            ("12", "12"),
            ("+012.500", "12.5"),
            ("-.125", "-0.125"),
            ("3.", "3"),
            ("1.25e3", "1250"),
            ("25E-3", "0.025"),
            ("214 / 120", "107/60"),
            ("1.5/0.25", "6"),
            ("1/-8", "-0.125"),
            ("0.10000000000000000000000000000000000000000000000", "0.1"),
        ] {
            assert_eq!(text.parse::<Number>().unwrap().to_string(), printed);
        }
        for (top, bottom) in [((1 << 126) - 1, 1 << 126), (-3, 1 << 40), (7, 5i128.pow(50))] {
            let number = Number::fraction(top, bottom).unwrap();
            assert_eq!(number.to_string().parse::<Number>().unwrap(), number);
        }
    }

    #[test]
    fn refuses_what_it_cannot_hold() {
        for text in ["", ".", "-", "1,5", "1e", "e3", "1/2/3", "1/0", "nan", "inf", "--1", "1 2"] {
            assert_eq!(
                text.parse::<Number>().unwrap_err().kind(),
                ErrorKind::InvalidValue,
                "{text}"
            );
        }
        for text in ["1e1000000000", "1e-40", "1e99999999999", &"9".repeat(40)] {
            assert_eq!(text.parse::<Number>().unwrap_err().kind(), ErrorKind::TooLarge, "{text}");
        }
    }
}
