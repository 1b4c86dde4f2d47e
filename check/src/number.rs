//! Exact numbers that are not negative.

use crate::{Failure, Result, bad_input, quoted};
use std::fmt;

/// A fraction in its lowest terms.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Number {
    top: u128,
    bottom: u128,
}

fn gcd(a: u128, b: u128) -> u128 {
    if b == 0 { a } else { gcd(b, a % b) }
}

fn product(a: u128, b: u128) -> Result<u128> {
    a.checked_mul(b).ok_or_else(|| Failure::BadInput("the numbers have too many digits".into()))
}

impl Number {
    pub const ZERO: Self = Self { top: 0, bottom: 1 };

    fn new(top: u128, bottom: u128) -> Self {
        let common = gcd(top, bottom);
        Self { top: top / common, bottom: bottom / common }
    }

    /// Reads `12`, `0.75` or `3/4`.
    pub fn parse(text: &str) -> Result<Self> {
        let digits = |text: &str| {
            text.parse::<u128>().ok().filter(|_| text.bytes().all(|byte| byte.is_ascii_digit()))
        };
        let terms = match (text.split_once('/'), text.split_once('.')) {
            (Some((top, bottom)), _) => digits(top).zip(digits(bottom)),
            (_, Some((whole, rest))) => {
                digits(&[whole, rest].concat()).zip(10u128.checked_pow(rest.len() as u32))
            }
            _ => digits(text).zip(Some(1)),
        };
        match terms {
            Some((top, bottom @ 1..)) => Ok(Self::new(top, bottom)),
            _ => bad_input(format!("{} is not a number such as 12, 0.75 or 3/4", quoted(text))),
        }
    }

    pub fn times(self, other: Self) -> Result<Self> {
        let (a, b) = (Self::new(self.top, other.bottom), Self::new(other.top, self.bottom));
        Ok(Self { top: product(a.top, b.top)?, bottom: product(a.bottom, b.bottom)? })
    }

    /// The greatest number of which both are whole multiples.
    pub fn common_step(self, other: Self) -> Result<Self> {
        let bottom = product(self.bottom / gcd(self.bottom, other.bottom), other.bottom)?;
        Ok(Self::new(gcd(self.top, other.top), bottom))
    }

    /// How many whole times a positive `step` goes into it.
    pub fn steps(self, step: Self) -> Result<u128> {
        let ratio = self.times(Self { top: step.bottom, bottom: step.top })?;
        Ok(ratio.top / ratio.bottom)
    }
}

impl From<u64> for Number {
    fn from(whole: u64) -> Self {
        Self { top: whole.into(), bottom: 1 }
    }
}

impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.bottom {
            1 => write!(f, "{}", self.top),
            bottom => write!(f, "{}/{bottom}", self.top),
        }
    }
}
