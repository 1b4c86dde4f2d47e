//! Exact numbers: their form in JSON, and their difference.

use serde::{Deserialize, Deserializer, Serialize, Serializer, de, ser};
use serde_json::value::RawValue;
use snugpack::Number;
use std::fmt;

/// A number in JSON: bare when it has a finite decimal form, and otherwise a string such as
/// `"107/60"`. It never passes through a float.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub struct Exact(pub Number);

impl fmt::Display for Exact {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let is_bare = self.0.denominator() == 1 || self.0.is_decimal();
        if is_bare { self.0.fmt(f) } else { write!(f, "\"{}\"", self.0) }
    }
}

impl Serialize for Exact {
    fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        if self.0.denominator() == 1 {
            return to.serialize_i128(self.0.numerator());
        }
        RawValue::from_string(self.to_string()).map_err(ser::Error::custom)?.serialize(to)
    }
}

impl<'de> Deserialize<'de> for Exact {
    fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        let text = <&RawValue>::deserialize(from)?.get();
        text.trim_matches('"').parse().map(Self).map_err(de::Error::custom)
    }
}

/// `a` less `b`, unless that has too many digits to hold.
pub fn difference(a: Number, b: Number) -> Option<Number> {
    let own = a.numerator().checked_mul(b.denominator())?;
    let other = b.numerator().checked_mul(a.denominator())?;
    Number::fraction(own.checked_sub(other)?, a.denominator().checked_mul(b.denominator())?).ok()
}
