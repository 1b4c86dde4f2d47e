//! The columns of each command, and the ways that people spell them.

use super::numbers::{looks_numeric, split_size, truth};
use crate::task::Kind;
use Column::*;

/// What a column means. A duration is a width, a demand a height, and an offset a y.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Column {
    Id,
    Width,
    Height,
    /// Both sides in one cell, as in `3x7`.
    Size,
    Count,
    Rotate,
    X,
    Y,
    Release,
    Deadline,
    After,
    Align,
    /// The first moment at which a buffer is no longer live.
    Upper,
    /// The last moment at which it is live.
    End,
    Hint,
    Gaps,
}

impl Column {
    pub const COUNT: usize = Gaps as usize + 1;
}

/// A column and its spellings, separated by spaces. Messages use the first.
type Spellings = (Column, &'static str);

const ID: Spellings = (
    Id,
    "id buffer bufferid jobid taskid partid itemid name label buffername jobname taskname \
     partname itemname job task part item piece",
);
const COUNT: Spellings = (Count, "count qty quantity copies pcs pieces amount cnt");
const RELEASE: Spellings = (Release, "release releasetime releasedate earlieststart arrival ready");
const DEADLINE: Spellings = (Deadline, "deadline due duedate duetime latestend latestfinish");
const AFTER: Spellings =
    (After, "after predecessors predecessor preds dependson depends dependencies deps");
const ALIGN: Spellings = (Align, "align alignment");

/// The table that one command reads.
pub struct Schema {
    pub kind: Kind,
    spellings: &'static [Spellings],
    /// A table needs all the columns of one of these sets.
    required: &'static [&'static [Column]],
}

const PACK: Schema = Schema {
    kind: Kind::Pack,
    spellings: &[
        ID,
        (Width, "width w wide"),
        (Height, "height h high"),
        (Size, "size dimensions wxh widthxheight"),
        COUNT,
        (Rotate, "rotate rotatable rotation rot canrotate allowrotation turn"),
        (X, "x"),
        (Y, "y"),
        RELEASE,
        DEADLINE,
        AFTER,
        ALIGN,
    ],
    required: &[&[Width, Height], &[Size]],
};

const SCHEDULE: Schema = Schema {
    kind: Kind::Schedule,
    spellings: &[
        ID,
        (Width, "duration dur length runtime processingtime width w"),
        (Height, "demand resource resources usage load height h"),
        (Size, "wxh"),
        COUNT,
        (X, "start x"),
        (Y, "offset y"),
        RELEASE,
        DEADLINE,
        AFTER,
        ALIGN,
    ],
    required: &[&[Width, Height], &[Size]],
};

const ALLOCATE: Schema = Schema {
    kind: Kind::Allocate,
    spellings: &[
        ID,
        (X, "lower start begin"),
        (Upper, "upper"),
        (End, "end"),
        (Height, "size bytes"),
        (Align, "alignment align"),
        (Y, "offset"),
        (Hint, "hint"),
        (Gaps, "gaps"),
        COUNT,
    ],
    required: &[&[X, Upper, Height], &[X, End, Height]],
};

const UNITS: [&str; 14] =
    ["mm", "cm", "m", "in", "inch", "inches", "ft", "px", "pt", "ms", "s", "min", "hours", "days"];

impl Schema {
    pub fn of(kind: Kind) -> &'static Self {
        match kind {
            Kind::Pack => &PACK,
            Kind::Schedule => &SCHEDULE,
            Kind::Allocate => &ALLOCATE,
        }
    }

    /// The column that `heading` names, and the rank of its spelling.
    pub fn column(&self, heading: &str) -> Option<(Column, usize)> {
        let name = split_unit(heading).0.to_lowercase().replace('×', "x");
        let name = name.replace(|c: char| !c.is_alphanumeric(), "");
        self.spellings.iter().find_map(|&(column, spellings)| {
            Some((column, spellings.split(' ').position(|spelling| spelling == name)?))
        })
    }

    pub fn name(&self, column: Column) -> &'static str {
        let spellings = self.spellings.iter().find(|entry| entry.0 == column);
        spellings.and_then(|entry| entry.1.split(' ').next()).unwrap_or_default()
    }

    pub fn names(&self, columns: &[Column]) -> String {
        columns.iter().map(|&column| self.name(column)).collect::<Vec<_>>().join(",")
    }

    pub fn numeric_columns(&self) -> impl Iterator<Item = Column> {
        let columns = self.spellings.iter().map(|entry| entry.0);
        columns.filter(|column| !matches!(column, Id | Size | Rotate | After | Gaps))
    }

    /// The first set of required columns that is all there.
    pub fn required_among(&self, has: impl Fn(Column) -> bool) -> Option<&'static [Column]> {
        self.required.iter().copied().find(|set| set.iter().all(|&column| has(column)))
    }

    /// The required columns, in their usual form.
    pub fn usual(&self) -> &'static [Column] {
        self.required[0]
    }

    /// The columns of a table with no header, going by its first row. `None` when in doubt.
    pub fn unnamed_columns(&self, cells: &[String]) -> Option<&'static [Column]> {
        let shape = cells.iter().map(|cell| match cell.as_str() {
            "" => '_',
            _ if split_size(cell).is_some() => 's',
            _ if looks_numeric(cell) => 'n',
            _ if truth(cell).is_some() && cell.len() > 1 => 'b',
            _ => 't',
        });
        let shape = shape.collect::<String>();
        Some(match (self.kind, shape.trim_end_matches('_').as_bytes()) {
            (Kind::Allocate, [b'n', _, _]) => &[X, Upper, Height],
            (Kind::Allocate, [_, _, _, _]) => &[Id, X, Upper, Height],
            (Kind::Allocate, _) => return None,
            (_, b"s") => &[Size],
            (_, b"ts") => &[Id, Size],
            (_, b"st") => &[Size, Id],
            (_, [_, _]) => &[Width, Height],
            (Kind::Schedule, [_, _, _, rest @ ..]) if rest.len() <= 3 => {
                &[Id, Width, Height, Release, Deadline, After]
            }
            (Kind::Schedule, _) => return None,
            (_, b"nnb") => &[Width, Height, Rotate],
            (_, b"nnt") => &[Width, Height, Id],
            (_, b"tnnb") => &[Id, Width, Height, Rotate],
            (_, [b't', _, _, rest @ ..]) if rest.len() <= 2 => &[Id, Width, Height, Count, Rotate],
            _ => return None,
        })
    }
}

/// Splits a heading such as `Width (mm)` or `width_mm` into its name and its unit.
pub fn split_unit(heading: &str) -> (&str, Option<String>) {
    let bracketed = heading
        .split_once(['(', '['])
        .map(|(name, rest)| (name, rest.trim_end_matches([')', ']']).trim().to_lowercase()));
    let suffixed = || {
        let (name, unit) = heading.rsplit_once([' ', '_', '-', '/'])?;
        Some((name, unit.to_lowercase())).filter(|(_, unit)| UNITS.contains(&unit.as_str()))
    };
    bracketed.or_else(suffixed).map_or((heading, None), |(name, unit)| (name, Some(unit)))
}
