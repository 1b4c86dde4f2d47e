//! A packing as a table, in each command's own terms. The report and the CSV share it.

use crate::request::{Placed, Request};
use crate::settings::{Kind, Objective};
use snugpack::{Number, Rect};
use std::fmt;

pub enum Entry {
    Number(Number),
    Flag(bool),
    /// One number less another, where the result has too many digits to hold.
    Difference(Number, Number),
}

impl fmt::Display for Entry {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(number) => number.fmt(f),
            Self::Difference(time, mark) => f.pad(&format!("{time} - {mark}")),
            Self::Flag(flag) => f.pad(if *flag { "yes" } else { "no" }),
        }
    }
}

/// A column that follows the id.
pub struct Field {
    pub heading: String,
    pub cell: Box<dyn Fn(&Placed<'_>) -> Entry>,
}

fn number(heading: &str, value: impl Fn(&Placed<'_>) -> Number + 'static) -> Field {
    Field { heading: heading.into(), cell: Box::new(move |at| Entry::Number(value(at))) }
}

pub fn fields(request: &Request) -> Vec<Field> {
    let (x, right) = (|name| number(name, |at| at.x), |name| number(name, |at| at.right));
    let (width, height) = (|name| number(name, |at| at.width), |name| number(name, |at| at.height));
    let y = |name| number(name, |at| at.y.unwrap_or(Number::ZERO));
    match request.settings.kind {
        Kind::Pack => {
            let rotated =
                Field { heading: "rotated".into(), cell: Box::new(|at| Entry::Flag(at.rotated)) };
            let sheet = number("sheet", |at| Number::from(at.sheet.unwrap_or(0) as u64));
            let sheet = (!request.settings.sheets.is_empty()).then_some(sheet);
            sheet
                .into_iter()
                .chain([x("x"), y("y"), width("width"), height("height"), rotated])
                .collect()
        }
        Kind::Allocate => vec![x("lower"), right("upper"), height("size"), y("offset")],
        Kind::Schedule => {
            let mut fields = vec![x("start"), right("end"), width("duration")];
            fields.extend(request.has_first_resource().then(|| height("demand")));
            fields.extend((!request.settings.scalars.is_cumulative()).then(|| y("offset")));
            for (index, resource) in request.problem.resources().iter().enumerate() {
                let demand =
                    move |at: &Placed<'_>| at.rect.map_or(Number::ZERO, |rect| rect.demand(index));
                fields.push(number(resource.name().unwrap_or_default(), demand));
            }
            fields.extend(delay(request.settings.minimize));
            fields
        }
    }
}

/// How long each job waits or is late, before its weight, where the sum of that is minimised.
fn delay(objective: Objective) -> Option<Field> {
    let (heading, cell): (_, fn(&Placed<'_>) -> Entry) = match objective {
        Objective::Makespan => return None,
        Objective::Wait => {
            ("wait", |at| excess(at.x, at.rect.and_then(Rect::release).unwrap_or(Number::ZERO)))
        }
        Objective::Tardiness => {
            ("tardiness", |at| excess(at.right, at.rect.and_then(Rect::due).unwrap_or(at.right)))
        }
    };
    Some(Field { heading: heading.into(), cell: Box::new(cell) })
}

/// How far `time` is past `mark`, or else 0.
fn excess(time: Number, mark: Number) -> Entry {
    let mark = mark.min(time);
    let exact = || {
        let own = time.numerator().checked_mul(mark.denominator())?;
        let other = mark.numerator().checked_mul(time.denominator())?;
        Number::fraction(own - other, time.denominator().checked_mul(mark.denominator())?).ok()
    };
    exact().map_or(Entry::Difference(time, mark), Entry::Number)
}
