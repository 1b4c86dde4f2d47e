//! A JSON result, read back for `verify` or as a hint.

use crate::dialect::Dialect;
use crate::exact::Exact;
use crate::files::check_memory;
use crate::message::{Failure, Result};
use crate::settings::Settings;
use num_integer::Integer;
use serde::{Deserialize, Deserializer, Serialize, Serializer, de};
use serde_json::value::RawValue;
use snugpack::Direction;

/// An id or another name, which another program may have written as a number.
#[derive(Serialize)]
pub struct Id(pub String);

impl<'de> Deserialize<'de> for Id {
    fn deserialize<D: Deserializer<'de>>(from: D) -> std::result::Result<Self, D::Error> {
        let text = <&RawValue>::deserialize(from)?.get();
        Ok(Self(serde_json::from_str(text).unwrap_or_else(|_| text.into())))
    }
}

/// Asks the system for an upper bound on what a result takes once it is read.
pub fn check_memory_for_json(text: &[u8]) -> Result<()> {
    // Sums of 8 bits let the compiler count many bytes at once.
    let count = |mark| -> usize {
        let in_run = |run: &[u8]| run.iter().map(|&byte| u8::from(byte == mark)).sum::<u8>();
        text.chunks(128).map(in_run).map(usize::from).sum()
    };
    let [objects, lists, commas, colons] = [b'{', b'[', b',', b':'].map(count);
    // Each list may have twice the room that it uses, and the smallest has room for four.
    let structure = objects * (2 * size_of::<ClaimedPlacement>() + 32)
        + lists * 2 * size_of::<Claims>()
        + commas.saturating_sub(colons) * 128;
    // One long string may be copied, and then quoted in an error.
    check_memory((structure + text.len()).max(4 * text.len()), "read it")
}

/// A result with `--group-by`, which holds an ordinary result for each group.
#[derive(Deserialize)]
pub struct GroupClaims<T = Claims> {
    pub status: Option<String>,
    pub groups: Vec<T>,
}

impl<T: de::DeserializeOwned> GroupClaims<T> {
    /// An ordinary result is read as one group with no name.
    pub fn parse(text: &str) -> Result<Self> {
        check_memory_for_json(text.as_bytes())?;
        #[derive(Deserialize)]
        struct Keys {
            groups: Option<de::IgnoredAny>,
            solutions: Option<de::IgnoredAny>,
        }
        let parsed = serde_json::from_str(text).and_then(|keys| match keys {
            Keys { groups: Some(_), solutions: None } => serde_json::from_str(text),
            _ => serde_json::from_str(text).map(|only| Self { status: None, groups: vec![only] }),
        });
        parsed.map_err(|error| {
            // The message may quote a value of any length.
            let mut cause = error.to_string();
            if let Some((end, _)) = cause.char_indices().nth(300) {
                cause = format!("{}... at line {}", &cause[..end], error.line());
            }
            Failure(cause).at("not a JSON result")
        })
    }
}

/// What a result says. None of it is trusted.
#[derive(Deserialize)]
pub struct Claims {
    pub group: Option<String>,
    pub status: Option<String>,
    pub objective: Option<Exact>,
    pub lower_bound: Option<Exact>,
    pub upper_bound: Option<Exact>,
    pub conflict: Option<Vec<Id>>,
    pub settings: Option<Settings>,
    #[serde(default)]
    pub input: Dialect,
    #[serde(default)]
    pub hints: Vec<HintedPlace>,
    pub solutions: Vec<ClaimedPacking>,
}

#[derive(Deserialize)]
pub struct ClaimedPacking {
    pub width: Exact,
    pub height: Exact,
    #[serde(default)]
    pub sheets: Vec<ClaimedSheet>,
    /// A packing has either these or patterns.
    pub placements: Option<Vec<ClaimedPlacement>>,
    pub patterns: Option<Vec<ClaimedPattern>>,
    #[serde(default)]
    pub cuts: Vec<JsonCut>,
    #[serde(default)]
    pub offcuts: Vec<JsonOffcut>,
    pub left_out: Option<Vec<ClaimedLeftOut>>,
}

#[derive(Deserialize)]
pub struct ClaimedPattern {
    pub width: Exact,
    pub height: Exact,
    pub stock: Option<Id>,
    pub repeat: u64,
    pub placements: Vec<ClaimedPlacement>,
    #[serde(default)]
    pub cuts: Vec<JsonCut>,
    #[serde(default)]
    pub offcuts: Vec<JsonOffcut>,
}

/// A cut, as it is written and read. In one box or in a pattern it need not name its sheet.
#[derive(Serialize, Deserialize)]
pub struct JsonCut {
    pub sheet: Option<usize>,
    pub stage: u32,
    pub direction: JsonDirection,
    pub x: Exact,
    pub y: Exact,
    pub length: Exact,
}

/// Likewise an offcut.
#[derive(Serialize, Deserialize)]
pub struct JsonOffcut {
    pub sheet: Option<usize>,
    pub x: Exact,
    pub y: Exact,
    pub width: Exact,
    pub height: Exact,
}

pub struct JsonDirection(pub Direction);

impl Serialize for JsonDirection {
    fn serialize<S: Serializer>(&self, to: S) -> std::result::Result<S::Ok, S::Error> {
        to.serialize_str(self.0.name())
    }
}

impl<'de> Deserialize<'de> for JsonDirection {
    fn deserialize<D: Deserializer<'de>>(from: D) -> std::result::Result<Self, D::Error> {
        Direction::named(&String::deserialize(from)?).map(Self).map_err(de::Error::custom)
    }
}

#[derive(Deserialize)]
pub struct ClaimedLeftOut {
    pub id: Id,
    pub count: Option<u32>,
}

/// As little of a placement as a hint needs.
#[derive(Serialize, Deserialize)]
pub struct HintedPlace {
    pub id: Id,
    pub x: Exact,
    pub y: Option<Exact>,
    #[serde(skip_serializing)]
    pub rotated: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub mode: Option<Id>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub machine: Option<Id>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub pool: Option<Id>,
}

#[derive(Deserialize)]
pub struct ClaimedSheet {
    pub width: Exact,
    pub height: Exact,
    pub stock: Option<Id>,
}

#[derive(Deserialize)]
pub struct ClaimedPlacement {
    pub id: Option<Id>,
    pub sheet: Option<usize>,
    /// In a subset or a pattern, its place among the rows and copies of the input.
    pub index: Option<usize>,
    pub x: Exact,
    pub y: Option<Exact>,
    pub width: Exact,
    pub height: Exact,
    pub rotated: Option<bool>,
    pub mode: Option<Id>,
    pub machine: Option<Id>,
    pub pool: Option<Id>,
}

/// The texts of a mode, a machine and a pool.
pub fn texts(names: [&Option<Id>; 3]) -> [Option<&str>; 3] {
    names.map(|name| name.as_ref().map(|name| name.0.as_str()))
}

impl ClaimedPacking {
    fn patterns(&self) -> impl Iterator<Item = &ClaimedPattern> + Clone {
        self.patterns.iter().flatten()
    }

    /// Each sheet or pattern: its sides, and the id of its row of the stock.
    pub fn all_sheets(&self) -> impl Iterator<Item = ([Exact; 2], Option<&Id>)> {
        let sheets = self.sheets.iter().map(|it| ([it.width, it.height], it.stock.as_ref()));
        sheets.chain(self.patterns().map(|it| ([it.width, it.height], it.stock.as_ref())))
    }

    /// Its own placements, or those of all its patterns.
    pub fn all_placements(&self) -> impl Iterator<Item = &ClaimedPlacement> + Clone {
        self.placements.iter().flatten().chain(self.patterns().flat_map(|it| &it.placements))
    }

    /// Likewise each cut, after the index of its sheet.
    pub fn all_cuts(&self) -> impl Iterator<Item = (usize, &JsonCut)> {
        let patterns = self.patterns().enumerate();
        let inner = patterns.flat_map(|(index, it)| it.cuts.iter().map(move |cut| (index, cut)));
        self.cuts.iter().map(|cut| (cut.sheet.unwrap_or(0), cut)).chain(inner)
    }

    pub fn all_offcuts(&self) -> impl Iterator<Item = (usize, &JsonOffcut)> {
        let patterns = self.patterns().enumerate();
        let inner = patterns.flat_map(|(index, it)| it.offcuts.iter().map(move |at| (index, at)));
        self.offcuts.iter().map(|at| (at.sheet.unwrap_or(0), at)).chain(inner)
    }

    /// The least common multiple of all denominators, unless it overflows.
    pub fn common_denominator(&self) -> Option<i64> {
        let placements = self.all_placements();
        let lengths = placements.flat_map(|at| [at.x, at.width, at.height].into_iter().chain(at.y));
        let sheets = self.all_sheets().flat_map(|(sides, _)| sides);
        let cuts = self.all_cuts().flat_map(|(_, cut)| [cut.x, cut.y, cut.length]);
        let offcuts = self.all_offcuts().flat_map(|(_, at)| [at.x, at.y, at.width, at.height]);
        lengths.chain(sheets).chain(cuts).chain(offcuts).chain([self.width, self.height]).try_fold(
            1i64,
            |common, Exact(length)| {
                let denominator = i64::try_from(length.denominator()).ok()?;
                (common / common.gcd(&denominator)).checked_mul(denominator)
            },
        )
    }
}
