//! Clock times: durations such as `1-04:00:00`, and ISO dates. Both become seconds.

use crate::message::{Failure, Result, fail, quoted};
use jiff::civil::DateTime;
use jiff::tz::Offset;
use jiff::{SignedDuration, Timestamp};
use serde::{Deserialize, Deserializer, Serialize, Serializer, de};
use snugpack::Number;
use std::fmt;

const NANOS: i128 = 1_000_000_000;

/// A time as it was written.
#[derive(Clone, Copy)]
pub enum Time {
    /// A bare number, in the table's unit.
    Plain(Number),
    /// A duration, in seconds.
    Span(Number),
    At(Moment),
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Moment {
    time: DateTime,
    /// Whether it was written with an offset, and so has been converted to UTC.
    is_utc: bool,
}

fn is_date(text: &str) -> bool {
    let has_year = text.bytes().take(4).all(|byte| byte.is_ascii_digit());
    has_year && matches!(text.as_bytes(), [_, _, _, _, b'-', _, _, b'-', _, _, ..])
}

/// Whether `text` is meant as a clock time, well formed or not. An `.ods` writes `PT01H30M00S`.
pub fn is_clock(text: &str) -> bool {
    let starts_with_digit = |text: &str| text.starts_with(|c: char| c.is_ascii_digit());
    is_date(text)
        || (starts_with_digit(text) && text.contains(':'))
        || text.strip_prefix("PT").is_some_and(starts_with_digit)
}

/// Reads a text for which [`is_clock`] holds.
pub fn parse(text: &str) -> Result<Time> {
    if is_date(text) {
        return Moment::parse(text).map(Time::At);
    }
    let span = || {
        let (days, rest) = text.split_once('-').unwrap_or(("0", text));
        let hours = SignedDuration::from_hours(24 * i64::from(days.parse::<u32>().ok()?));
        hours.checked_add(rest.parse().ok().filter(|rest: &SignedDuration| !rest.is_negative())?)
    };
    // `01:30` is an hour and a half to a spreadsheet, and a minute and a half to Slurm.
    let Some(span) = span() else {
        fail!("{} is not a duration such as 01:30:00 or 1-04:00:00, with seconds", quoted(text));
    };
    Ok(Time::Span(Number::fraction(span.as_nanos(), NANOS)?))
}

impl Moment {
    fn parse(text: &str) -> Result<Self> {
        if let Ok(instant) = text.parse::<Timestamp>() {
            return Ok(Self { time: Offset::UTC.to_datetime(instant), is_utc: true });
        }
        let fault = |_| Failure(format!("{} is not a valid ISO date or date-time", quoted(text)));
        Ok(Self { time: text.parse().map_err(fault)?, is_utc: false })
    }

    /// The seconds from `origin` to this moment.
    pub fn since(self, origin: Self) -> Result<Number> {
        if self.is_utc != origin.is_utc {
            fail!("of {self} and {origin}, only one has a time zone; give both one, or neither");
        }
        Ok(Number::fraction(self.time.duration_since(origin.time).as_nanos(), NANOS)?)
    }

    /// The moment so many seconds later, if a date can say it exactly.
    pub fn after(self, seconds: Number) -> Option<Self> {
        let (top, bottom) = (seconds.numerator(), seconds.denominator());
        let nanos = (NANOS % bottom == 0).then(|| top % bottom * (NANOS / bottom))?;
        let span = SignedDuration::new((top / bottom).try_into().ok()?, nanos as i32);
        Some(Self { time: self.time.checked_add(span).ok()?, ..self })
    }
}

impl fmt::Display for Moment {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", self.time, if self.is_utc { "Z" } else { "" })
    }
}

impl Serialize for Moment {
    fn serialize<S: Serializer>(&self, to: S) -> std::result::Result<S::Ok, S::Error> {
        to.collect_str(self)
    }
}

impl<'de> Deserialize<'de> for Moment {
    fn deserialize<D: Deserializer<'de>>(from: D) -> std::result::Result<Self, D::Error> {
        Self::parse(&String::deserialize(from)?).map_err(de::Error::custom)
    }
}
