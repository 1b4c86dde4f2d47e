//! What the user says about a file, where the file cannot say it for itself.

use clap::{Args, ValueEnum};
use encoding_rs::Encoding;
use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

/// A JSON result carries this too, so that `verify` reads the input as the solve did.
#[derive(Clone, Default, Args, Serialize, Deserialize)]
pub struct Dialect {
    /// The decimal mark, for a file that leaves a number such as 1,250 in doubt
    #[arg(long, value_name = "MARK", help_heading = "Input")]
    pub decimal: Option<DecimalMark>,
    /// The encoding of a file that is not Unicode [default: windows-1252]
    #[arg(long, value_name = "NAME", value_parser = CodePage::named, help_heading = "Input")]
    pub encoding: Option<CodePage>,
    /// Which column plays which role, by its heading or by its number from 1
    #[arg(long, value_name = "ROLE=HEADER,...", help_heading = "Input")]
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub columns: Vec<String>,
    /// Solve the rows for each value of this column by themselves
    #[arg(long, value_name = "COLUMN", value_delimiter = ',', help_heading = "Input")]
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub group_by: Vec<String>,
}

impl Dialect {
    pub fn is_unstated(&self) -> bool {
        let Self { decimal, encoding, columns, group_by } = self;
        decimal.is_none() && encoding.is_none() && columns.is_empty() && group_by.is_empty()
    }

    pub fn or(self, other: Self) -> Self {
        Self {
            decimal: self.decimal.or(other.decimal),
            encoding: self.encoding.or(other.encoding),
            columns: if self.columns.is_empty() { other.columns } else { self.columns },
            group_by: if self.group_by.is_empty() { other.group_by } else { self.group_by },
        }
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
