//! A packing as a table, in each command's own terms. The report and the CSV share it.

use super::sheets::sheet_heading;
use crate::exact::difference;
use crate::message::printable;
use crate::request::{Placed, Request};
use crate::settings::Kind;
use snugpack::{Number, Rect};
use std::fmt;

pub enum Entry {
    Number(Number),
    Flag(bool),
    /// A name from the input, or a date.
    Text(String),
    /// One number less another, where the result has too many digits to hold.
    Difference(Number, Number),
}

impl fmt::Display for Entry {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(number) => number.fmt(f),
            Self::Difference(time, mark) => f.pad(&format!("{time} - {mark}")),
            Self::Text(text) => f.pad(&printable(text)),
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

fn text(heading: &str, value: for<'a> fn(&Placed<'a>) -> Option<&'a str>) -> Field {
    let cell = move |at: &Placed<'_>| Entry::Text(value(at).unwrap_or_default().into());
    Field { heading: heading.into(), cell: Box::new(cell) }
}

/// A time, as a date where the input has dates.
fn moment(heading: &str, request: &Request, value: fn(&Placed<'_>) -> Number) -> Field {
    let origin = request.settings.origin;
    let cell = move |at: &Placed<'_>| match origin.and_then(|origin| origin.after(value(at))) {
        Some(moment) => Entry::Text(moment.to_string()),
        None => Entry::Number(value(at)),
    };
    Field { heading: heading.into(), cell: Box::new(cell) }
}

pub fn fields(request: &Request) -> Vec<Field> {
    let (x, right) = (|name| number(name, |at| at.x), |name| number(name, |at| at.right));
    let (width, height) = (|name| number(name, |at| at.width), |name| number(name, |at| at.height));
    let y = |name| number(name, |at| at.y.unwrap_or(Number::ZERO));
    let mode = request.has_modes().then(|| text("mode", |at| at.mode?.mode_name()));
    let pool = (!request.problem.pools().is_empty()).then(|| text("pool", |at| at.pool));
    match request.settings.kind {
        Kind::Pack => {
            let rotated =
                Field { heading: "rotated".into(), cell: Box::new(|at| Entry::Flag(at.rotated)) };
            let sheet =
                number(sheet_heading(request), |at| Number::from(at.sheet.unwrap_or(0) as u64));
            let sheet = (!request.settings.sheets.is_empty()).then_some(sheet);
            let repeat =
                request.problem.has_patterns().then(|| number("repeat", |at| at.repeat.into()));
            let stock = request.settings.has_stock_ids().then(|| text("stock", |at| at.stock));
            [sheet, repeat, stock]
                .into_iter()
                .flatten()
                .chain([x("x"), y("y"), width("width"), height("height"), rotated])
                .chain(mode)
                .collect()
        }
        Kind::Allocate => [x("lower"), right("upper"), height("size")]
            .into_iter()
            .chain(pool)
            .chain([y("offset")])
            .collect(),
        Kind::Schedule => {
            let (problem, objective) = (&request.problem, request.settings.minimize);
            let mut fields = vec![
                moment("start", request, |at| at.x),
                moment("end", request, |at| at.right),
                width("duration"),
            ];
            fields.extend(request.has_first_resource().then(|| height("demand")));
            fields.extend((!problem.is_cumulative()).then(|| y("offset")));
            fields.extend(mode);
            fields
                .extend((!problem.machines().is_empty()).then(|| text("machine", |at| at.machine)));
            fields.extend(pool);
            let uses: [fn(&Rect, usize) -> Number; 2] = [Rect::demand, Rect::amount];
            for (resources, used) in [problem.resources(), problem.budgets()].into_iter().zip(uses)
            {
                for (index, resource) in resources.iter().enumerate() {
                    let value =
                        move |at: &Placed<'_>| at.mode.map_or(Number::ZERO, |it| used(it, index));
                    fields.push(number(resource.name().unwrap_or_default(), value));
                }
            }
            if objective.counts_waiting() {
                fields.push(delay("wait", |at| {
                    excess(at.x, at.rect.and_then(Rect::release).unwrap_or(Number::ZERO))
                }));
            }
            if objective.counts_tardiness() || problem.rects().iter().any(|it| it.due().is_some()) {
                fields.push(delay("tardiness", |at| {
                    excess(at.right, at.rect.and_then(Rect::due).unwrap_or(at.right))
                }));
            }
            fields
        }
    }
}

/// How long each job waits or is late, before its weight.
fn delay(heading: &str, cell: fn(&Placed<'_>) -> Entry) -> Field {
    Field { heading: heading.into(), cell: Box::new(cell) }
}

/// How far `time` is past `mark`, or else 0.
fn excess(time: Number, mark: Number) -> Entry {
    let mark = mark.min(time);
    difference(time, mark).map_or(Entry::Difference(time, mark), Entry::Number)
}
