//! The columns of each command, and the ways that people spell them.

use super::numbers::{has_unit, looks_numeric, split_size, truth};
use super::units::split_heading;
use crate::settings::{Kind, Settings};
use Column::*;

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
    Enabled,
    Material,
    Thickness,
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
    Blocked,
    Weight,
    /// A soft date where tardiness is minimised, and elsewhere a deadline.
    Due,
    /// What a row is worth. Only `--select` reads it.
    Value,
    /// The demand on a further resource. Only `--resource` names such a column.
    Resource(usize),
}

/// A column, its main spellings and its other spellings, as [`plain`] gives them. Messages use the
/// first. A heading in a main spelling is preferred, so adding another spelling takes no column
/// from a table that is read today.
type Spellings = (Column, &'static str, &'static str);

const ID: Spellings = (
    Id,
    "id buffer bufferid jobid taskid partid itemid name label buffername jobname taskname \
     partname itemname job task part item piece",
    "activityid activity vorgang aufgabe tache activite tarea actividad panel description \
     bezeichnung benennung bauteil teil designation nom libelle repere pieza descripcion \
     etiqueta nombre reference referencia ref pos",
);
const COUNT: Spellings = (
    Count,
    "count qty quantity copies pcs pieces amount cnt",
    "qnty numberofpieces noofpieces anzahl anz menge stuck stueck stuckzahl stueckzahl stk \
     quantite qte nb nbre cantidad cant unidades uds piezas",
);
const ENABLED: Spellings = (Enabled, "enabled", "active aktiv aktiviert actif activo habilitado");
const RELEASE: Spellings = (
    Release,
    "release releasetime releasedate earlieststart arrival ready",
    "fruhesterstart fruhesterbeginn debutauplustot iniciotemprano",
);
const OTHER_DEADLINES: &str = "frist spatestesende echeance datelimite fechalimite";
const BLOCKED: Spellings = (Blocked, "blocked", "");
const AFTER: Spellings = (
    After,
    "after predecessors predecessor preds dependson depends dependencies deps",
    "immediatepredecessor immediatepredecessors vorganger vorgaenger predecesseur predecesseurs \
     antecedents predecesor predecesores predecesora predecesoras",
);
const VALUE: Spellings = (Value, "value", "profit worth price wert valeur valor");
const ALIGN: Spellings = (Align, "align alignment", "");

/// What a heading names.
#[derive(Clone, Copy)]
pub struct Named {
    pub column: Column,
    pub is_main: bool,
    /// The place of its spelling in the list.
    pub rank: usize,
}

/// The table that one command reads.
pub struct Schema {
    pub kind: Kind,
    spellings: &'static [Spellings],
    /// A table needs all the columns of one of these sets.
    required: &'static [&'static [Column]],
    has_values: bool,
}

const PACK: Schema = Schema {
    kind: Kind::Pack,
    spellings: &[
        ID,
        (
            Width,
            "width w wide",
            "cutwidth cuttingwidth partwidth panelwidth breadth breite b largeur larg ancho anchura",
        ),
        (Height, "height h high", "hohe hoehe hauteur haut alto altura"),
        (
            Length,
            "length",
            "len l cutlength cuttinglength partlength panellength lange laenge longueur long largo \
             longitud",
        ),
        (Size, "size dimensions wxh widthxheight", "lxw lxb abmessungen medidas dimensiones"),
        COUNT,
        (
            Rotate,
            "rotate rotatable rotation rot canrotate allowrotation turn",
            "drehbar drehen pivoter rotacion rotar girar",
        ),
        (Oriented, "oriented", "norotate norotation orientiert oriente orientado"),
        ENABLED,
        (Material, "material", "werkstoff materiau materiel matiere"),
        (
            Thickness,
            "thickness",
            "thick thk starke staerke dicke epaisseur ep espesor grosor grueso",
        ),
        (X, "x", ""),
        (Y, "y", ""),
        RELEASE,
        (Deadline, "deadline due duedate duetime latestend latestfinish", OTHER_DEADLINES),
        AFTER,
        ALIGN,
        BLOCKED,
    ],
    required: &[&[Width, Height], &[Length, Width], &[Size]],
    has_values: false,
};

const SCHEDULE: Schema = Schema {
    kind: Kind::Schedule,
    spellings: &[
        ID,
        (Width, "duration dur length runtime processingtime width w", "dauer duree duracion"),
        (
            Height,
            "demand resource resources usage load height h",
            "bedarf ressource ressourcen ressources demande demanda recurso recursos",
        ),
        (Size, "wxh", ""),
        COUNT,
        ENABLED,
        (X, "start x", ""),
        (Y, "offset y", ""),
        RELEASE,
        (Deadline, "deadline latestend latestfinish", OTHER_DEADLINES),
        AFTER,
        ALIGN,
        (Due, "due duedate duetime", ""),
        (Weight, "weight", ""),
        BLOCKED,
    ],
    required: &[&[Width, Height], &[Size]],
    has_values: false,
};

/// A schedule in which `--resource` names every resource.
const NO_DEMAND: Schema = Schema { required: &[&[Width]], ..SCHEDULE };

const ALLOCATE: Schema = Schema {
    kind: Kind::Allocate,
    spellings: &[
        ID,
        (X, "lower start begin", ""),
        (Upper, "upper", ""),
        (End, "end", ""),
        (Height, "size bytes", ""),
        (Align, "alignment align", ""),
        (Y, "offset", ""),
        (Hint, "hint", ""),
        (Gaps, "gaps", ""),
        COUNT,
        ENABLED,
        BLOCKED,
    ],
    required: &[&[X, Upper, Height], &[X, End, Height]],
    has_values: false,
};

impl Schema {
    pub fn of(settings: &Settings) -> &'static Self {
        match settings.kind {
            Kind::Pack if settings.select => &Self { has_values: true, ..PACK },
            Kind::Pack => &PACK,
            Kind::Schedule if settings.select && settings.names_every_resource() => {
                &Self { has_values: true, ..NO_DEMAND }
            }
            Kind::Schedule if settings.select => &Self { has_values: true, ..SCHEDULE },
            Kind::Schedule if settings.names_every_resource() => &NO_DEMAND,
            Kind::Schedule => &SCHEDULE,
            Kind::Allocate => &ALLOCATE,
        }
    }

    fn spellings(&self) -> impl Iterator<Item = &'static Spellings> {
        self.spellings.iter().chain(self.has_values.then_some(&VALUE))
    }

    /// The column that `heading` names.
    pub fn column(&self, heading: &str) -> Option<Named> {
        let written = split_heading(heading).0;
        let name = plain(written);
        let has_accent = written.chars().any(|c| c.is_alphabetic() && !c.is_ascii());
        self.spellings().find_map(|&(column, main, others)| {
            let rank = |list: &str| list.split_whitespace().position(|spelling| spelling == name);
            let is_main = rank(main).is_some() && !has_accent;
            Some(Named { column, is_main, rank: rank(main).or(rank(others))? })
        })
    }

    pub fn columns(&self) -> impl Iterator<Item = Column> {
        self.spellings().map(|entry| entry.0)
    }

    pub fn name(&self, column: Column) -> &'static str {
        let spellings = self.spellings().find(|entry| entry.0 == column);
        spellings.and_then(|entry| entry.1.split(' ').next()).unwrap_or_default()
    }

    pub fn names(&self, columns: &[Column]) -> String {
        columns.iter().map(|&column| self.name(column)).collect::<Vec<_>>().join(",")
    }

    pub fn numeric_columns(&self) -> impl Iterator<Item = Column> {
        let is_text = |column: &Column| {
            matches!(column, Id | Size | Rotate | Oriented | Enabled | Material | After | Gaps)
        };
        self.columns()
            .filter(move |column| !is_text(column) && !matches!(column, Thickness | Blocked))
    }

    /// Whether `column` holds only whole numbers.
    pub fn is_whole(&self, column: Column) -> bool {
        column == Count || self.kind == Kind::Allocate
    }

    /// The sets of columns that are measured against each other, and so must share a unit.
    pub fn axes(&self) -> &'static [&'static [Column]] {
        match self.kind {
            Kind::Pack => &[&[Width, Height, Size, X, Y, Release, Deadline, Align], &[Count]],
            _ => &[
                &[Width, Size, X, Release, Deadline, Due, Upper, End],
                &[Height, Y, Align],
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
