//! The ranges that values must lie in.

use super::{Error, ErrorKind, Number};

#[derive(Clone, Copy, Debug)]
pub(super) enum Range {
    Positive,
    NotNegative,
    AtLeastOne,
    ZeroOrOne,
    Whole,
    Stages,
}

impl Range {
    pub fn check(self, value: Option<Number>, what: impl FnOnce() -> String) -> Result<(), Error> {
        let Some(value) = value else { return Ok(()) };
        let is_whole = value.denominator() == 1;
        let (holds, demand) = match self {
            Self::Positive => (value.numerator() > 0, "be positive"),
            Self::NotNegative => (value.numerator() >= 0, "not be negative"),
            Self::AtLeastOne => (value.numerator() >= value.denominator(), "be at least 1"),
            Self::ZeroOrOne => (value == Number::ZERO || value == 1.into(), "be 0 or 1"),
            Self::Whole => (is_whole && value.numerator() >= 0, "be a whole number, 0 or more"),
            Self::Stages => (
                is_whole && (1..=1000).contains(&value.numerator()),
                "be a whole number from 1 to 1000",
            ),
        };
        if holds {
            return Ok(());
        }
        Err(Error::new(
            ErrorKind::InvalidValue,
            format!("{} is {value}, but must {demand}", what()),
        ))
    }
}
