//! What the user says about a file, where the file cannot say it for itself.

use clap::{Args, ValueEnum};
use encoding_rs::Encoding;
use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

/// A JSON result carries this too, so that `verify` reads the input as the solve did.
#[derive(Clone, Copy, Default, Args, Serialize, Deserialize)]
pub struct Dialect {
    /// The decimal mark, for a file that leaves a number such as 1,250 in doubt
    #[arg(long, value_name = "MARK", help_heading = "Input")]
    pub decimal: Option<DecimalMark>,
    /// The encoding of a file that is not Unicode [default: windows-1252]
    #[arg(long, value_name = "NAME", value_parser = CodePage::named, help_heading = "Input")]
    pub encoding: Option<CodePage>,
}

impl Dialect {
    pub fn is_unstated(&self) -> bool {
        self.decimal.is_none() && self.encoding.is_none()
    }

    pub fn or(self, other: Self) -> Self {
        Self { decimal: self.decimal.or(other.decimal), encoding: self.encoding.or(other.encoding) }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum DecimalMark {
    Point,
    Comma,
}

#[derive(Clone, Copy)]
pub struct CodePage(pub &'static Encoding);

impl CodePage {
    fn named(label: &str) -> Result<Self, &'static str> {
        let encoding = Encoding::for_label_no_replacement(label.as_bytes());
        encoding.map(Self).ok_or("an encoding has a name such as utf-8, windows-1251 or shift_jis")
    }
}

impl Serialize for CodePage {
    fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        self.0.name().serialize(to)
    }
}

impl<'de> Deserialize<'de> for CodePage {
    fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        Self::named(&String::deserialize(from)?).map_err(de::Error::custom)
    }
}
