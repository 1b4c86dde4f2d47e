//! The columns of each command, and the ways that people spell them.

use super::numbers::{has_unit, looks_numeric, split_size, truth};
use super::spellings::{self, Spelling, Tier};
use super::units::split_heading;
use crate::settings::{Kind, Settings};
use Column::*;
use std::sync::LazyLock;

/// What a column means. A duration is a width, a demand a height, and an offset a y.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Column {
    Id,
    Width,
    Height,
    /// Beside a width, it runs along x and the width along y. Only a header has it.
    Length,
    /// Both sides in one cell, as in `3x7`.
    Size,
    Count,
    Rotate,
    /// Forbids rotation.
    Oriented,
    /// Says which side must run along x.
    Grain,
    Enabled,
    Material,
    Thickness,
    X,
    Y,
    Release,
    Deadline,
    After,
    Align,
    AlignX,
    /// The first moment at which a buffer is no longer live.
    Upper,
    /// The last moment at which it is live.
    End,
    Hint,
    Gaps,
    ShareWith,
    Blocked,
    Weight,
    /// A soft date where tardiness is minimised, and elsewhere a deadline.
    Due,
    /// What a row is worth. Only `--select` reads it.
    Value,
    /// The demand on a further resource. Only `--resource` names such a column.
    Resource(usize),
    /// The amount that is used up of a budget. Only `--budget` names such a column.
    Budget(usize),
    Successors,
    Mode,
    Machine,
    Pool,
    MinY,
    MaxY,
    ModeCost,
    SkipCost,
    MoveCost,
    LateWeight,
    /// A row's place in a planning program's outline, as a number such as `1.2` or as a level.
    Outline,
    /// The id of the row of the stock that has a flaw.
    Sheet,
    /// What one sheet of the stock costs.
    Cost,
}

/// The columns of a schedule that may hold clock times.
pub const TIMES: [Column; 5] = [Width, X, Release, Deadline, Due];

/// The columns of `allocate` that may hold a size such as `0x4000` or `512K`.
pub const BYTES: [Column; 5] = [Height, Y, Align, Hint, SkipCost];

/// The columns under the names that the table of spellings gives them.
const MEANINGS: [(&str, Column); 41] = [
    ("id", Id),
    ("width", Width),
    ("height", Height),
    ("length", Length),
    ("size", Size),
    ("count", Count),
    ("rotate", Rotate),
    ("oriented", Oriented),
    ("grain", Grain),
    ("enabled", Enabled),
    ("material", Material),
    ("thickness", Thickness),
    ("x", X),
    ("y", Y),
    ("release", Release),
    ("deadline", Deadline),
    ("after", After),
    ("align", Align),
    ("upper", Upper),
    ("end", End),
    ("hint", Hint),
    ("gaps", Gaps),
    ("share_with", ShareWith),
    ("align_x", AlignX),
    ("blocked", Blocked),
    ("weight", Weight),
    ("due", Due),
    ("value", Value),
    ("successors", Successors),
    ("mode", Mode),
    ("machine", Machine),
    ("pool", Pool),
    ("min_y", MinY),
    ("max_y", MaxY),
    ("mode_cost", ModeCost),
    ("skip_cost", SkipCost),
    ("move_cost", MoveCost),
    ("late_weight", LateWeight),
    ("outline", Outline),
    ("sheet", Sheet),
    ("cost", Cost),
];

/// A column of one command, and its headings as [`plain`] gives them.
struct Headings {
    column: Column,
    spellings: Vec<Spelling>,
}

fn headings_of(command: &str) -> Vec<Headings> {
    let mut all: Vec<Headings> = Vec::new();
    let sacct = if command == "schedule" { spellings::of("sacct") } else { Vec::new() };
    let guarded = spellings::of(&format!("{command}-guarded")).into_iter();
    let guarded = guarded.map(|spelling| Spelling { tier: Tier::Guarded, ..spelling });
    for spelling in spellings::of(command).into_iter().chain(sacct).chain(guarded) {
        let meant = MEANINGS.iter().find(|(name, _)| *name == spelling.meaning);
        let column = meant.expect("headings.txt has only known roles").1;
        match all.iter_mut().find(|headings| headings.column == column) {
            Some(headings) => headings.spellings.push(spelling),
            None => all.push(Headings { column, spellings: vec![spelling] }),
        }
    }
    all
}

/// What a heading names.
#[derive(Clone, Copy)]
pub struct Named {
    pub column: Column,
    pub tier: Tier,
    /// The place of its spelling among those of its column and its tier.
    pub rank: usize,
}

impl Named {
    pub fn is_main(self) -> bool {
        self.tier == Tier::Main
    }
}

/// The table that one command reads, or that of `--stock`.
pub struct Schema {
    pub kind: Kind,
    /// A table needs all the columns of one of these sets.
    required: &'static [&'static [Column]],
    has_values: bool,
    pub is_stock: bool,
}

const PACK: Schema = Schema {
    kind: Kind::Pack,
    required: &[&[Width, Height], &[Length, Width], &[Size]],
    has_values: false,
    is_stock: false,
};

pub const STOCK: Schema = Schema { is_stock: true, ..PACK };

const SCHEDULE: Schema =
    Schema { kind: Kind::Schedule, required: &[&[Width, Height], &[Size]], ..PACK };

/// A schedule with no column `demand`.
const NO_DEMAND: Schema = Schema { required: &[&[Width]], ..SCHEDULE };

const ALLOCATE: Schema =
    Schema { kind: Kind::Allocate, required: &[&[X, Upper, Height], &[X, End, Height]], ..PACK };

impl Schema {
    pub fn of(settings: &Settings) -> &'static Self {
        match settings.kind {
            Kind::Pack if settings.scalars.selects() => &Self { has_values: true, ..PACK },
            Kind::Pack => &PACK,
            Kind::Schedule if settings.names_every_resource() => Self::without_demand(settings),
            Kind::Schedule if settings.scalars.selects() => &Self { has_values: true, ..SCHEDULE },
            Kind::Schedule => &SCHEDULE,
            Kind::Allocate => &ALLOCATE,
        }
    }

    pub fn without_demand(settings: &Settings) -> &'static Self {
        if settings.scalars.selects() {
            &Self { has_values: true, ..NO_DEMAND }
        } else {
            &NO_DEMAND
        }
    }

    /// What a message calls one row.
    pub fn noun(&self) -> &'static str {
        if self.is_stock { "sheet" } else { self.kind.noun() }
    }

    /// The option that gives roles to its columns.
    pub fn option(&self) -> &'static str {
        if self.is_stock { "--stock-columns" } else { "--columns" }
    }

    fn headings(&self) -> impl Iterator<Item = &'static Headings> {
        static ALL: LazyLock<[Vec<Headings>; 4]> =
            LazyLock::new(|| ["pack", "schedule", "allocate", "stock"].map(headings_of));
        let [pack, schedule, allocate, stock] = &*ALL;
        let all = match self.kind {
            _ if self.is_stock => stock,
            Kind::Pack => pack,
            Kind::Schedule => schedule,
            Kind::Allocate => allocate,
        };
        all.iter().filter(|headings| headings.column != Value || self.has_values)
    }

    /// The column that `heading` names.
    pub fn column(&self, heading: &str) -> Option<Named> {
        let written = split_heading(heading).0;
        let name = plain(written);
        let has_accent = written.chars().any(|c| c.is_alphabetic() && !c.is_ascii());
        self.headings().find_map(|Headings { column, spellings }| {
            let at = spellings.iter().position(|spelling| spelling.word == name)?;
            let tier = spellings[at].tier;
            let rank = spellings[..at].iter().filter(|earlier| earlier.tier == tier).count();
            let tier = if has_accent { tier.max(Tier::Other) } else { tier };
            Some(Named { column: *column, tier, rank })
        })
    }

    /// The size that `heading` gives of the blank, which is cut from the sheet and then finished.
    pub fn raw_size(&self, heading: &str) -> Option<Column> {
        let heading = heading.to_lowercase();
        let marks = ["raw", "rough", "roh", "brute", "bruto", "brut"];
        let mark = marks.into_iter().find(|mark| heading.contains(mark))?;
        let column = self.column(&heading.replacen(mark, "", 1))?.column;
        let is_size = matches!(column, Length | Width | Height | Thickness);
        (is_size && self.kind == Kind::Pack).then_some(column)
    }

    pub fn columns(&self) -> impl Iterator<Item = Column> {
        self.headings().map(|headings| headings.column)
    }

    pub fn name(&self, column: Column) -> &'static str {
        let headings = self.headings().find(|headings| headings.column == column);
        match (headings.map(|headings| &headings.spellings[0]), column, self.kind) {
            (_, MinY, Kind::Schedule) => "min_offset",
            (_, MaxY, Kind::Schedule) => "max_offset",
            (_, ShareWith, _) => "share_with",
            (Some(first), ..) if first.tier == Tier::Guarded => first.meaning,
            (first, ..) => first.map_or("", |first| first.word),
        }
    }

    /// What `--columns` can give to a column.
    pub fn roles(&self) -> String {
        self.names(&self.columns().collect::<Vec<_>>()) + ",ignore"
    }

    /// The unit in `heading`. The letter in `Width (W)` or `Height (H)` only stands for a side.
    pub fn unit(&self, column: Column, heading: &str) -> Option<String> {
        let (name, unit) = split_heading(heading);
        let is_symbol = |unit: &str| match unit {
            "h" => plain(name).starts_with('h'),
            "m" | "s" => false,
            _ => unit.len() == 1,
        };
        let is_side = self.kind == Kind::Pack && matches!(column, Width | Height);
        unit.filter(|unit| !(is_side && is_symbol(unit)))
    }

    pub fn names(&self, columns: &[Column]) -> String {
        columns.iter().map(|&column| self.name(column)).collect::<Vec<_>>().join(",")
    }

    pub fn numeric_columns(&self) -> impl Iterator<Item = Column> {
        let is_text = |column: &Column| {
            matches!(column, Id | Size | Rotate | Oriented | Enabled | Material | After | Gaps)
        };
        self.columns().filter(move |column| {
            !is_text(column)
                && !matches!(
                    column,
                    Grain
                        | Thickness
                        | Blocked
                        | Successors
                        | ShareWith
                        | Mode
                        | Machine
                        | Pool
                        | Outline
                        | Sheet
                        | Cost
                )
        })
    }

    /// Whether `column` holds only whole numbers.
    pub fn is_whole(&self, column: Column) -> bool {
        column == Count || (self.kind == Kind::Allocate && column != SkipCost)
    }

    /// The sets of columns that are measured against each other, and so must share a unit.
    pub fn axes(&self) -> &'static [&'static [Column]] {
        match self.kind {
            Kind::Pack => &[
                &[Width, Height, Size, X, Y, Release, Deadline, Align, AlignX, MinY, MaxY],
                &[Count],
            ],
            _ => &[
                &[Width, Size, X, Release, Deadline, Due, Upper, End, AlignX],
                &[Height, Y, Align, MinY, MaxY],
                &[Count],
            ],
        }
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
        // Each cell becomes a letter: _ empty, s a size, n a number, b yes or no, and t other text.
        // One cell such as `3d` is more likely an id than a number with a unit.
        let has_units = cells.iter().filter(|cell| has_unit(cell)).count() > 1;
        let shape = cells.iter().map(|cell| match cell.as_str() {
            "" => '_',
            _ if split_size(cell).is_some() => 's',
            _ if looks_numeric(cell) || (has_units && has_unit(cell)) => 'n',
            _ if truth(cell).is_some() && cell.len() > 1 => 'b',
            _ => 't',
        });
        let shape = shape.collect::<String>();
        Some(match (self.kind, shape.trim_end_matches('_').as_bytes()) {
            (Kind::Allocate, [b'n', _, _]) => &[X, Upper, Height],
            (Kind::Allocate, [_, _, _, _]) => &[Id, X, Upper, Height],
            (Kind::Allocate, _) => return None,
            (_, b"tsn") if self.is_stock => &[Id, Size, Count],
            (_, b"sn") if self.is_stock => &[Size, Count],
            (_, b"tnn" | b"tnnn") if self.is_stock => &[Id, Width, Height, Count],
            (_, b"s") => &[Size],
            (_, b"ts") => &[Id, Size],
            (_, b"st") => &[Size, Id],
            (_, [_, _]) => &[Width, Height],
            (Kind::Schedule, [_, _, _, rest @ ..]) if rest.len() <= 3 => {
                &[Id, Width, Height, Release, Deadline, After]
            }
            (Kind::Schedule, _) => return None,
            _ if self.is_stock => return None,
            (_, b"nnb") => &[Width, Height, Rotate],
            (_, b"nnt") => &[Width, Height, Id],
            (_, b"tnnb") => &[Id, Width, Height, Rotate],
            (_, [b't', _, _, rest @ ..]) if rest.len() <= 2 => &[Id, Width, Height, Count, Rotate],
            _ => return None,
        })
    }
}

/// `text` in lower case, without accents, spaces or punctuation.
pub fn plain(text: &str) -> String {
    let unaccented = |c| match c {
        'à' | 'á' | 'â' | 'ä' => 'a',
        'è' | 'é' | 'ê' => 'e',
        'í' | 'î' => 'i',
        'ó' | 'ô' | 'ö' => 'o',
        'ú' | 'û' | 'ü' => 'u',
        '×' => 'x',
        _ => c,
    };
    text.to_lowercase().chars().map(unaccented).filter(|c| c.is_alphanumeric()).collect()
}
