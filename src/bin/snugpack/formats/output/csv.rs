//! One packing as CSV. For `allocate` this is MiniMalloc's format.

use super::listing::fields;
use crate::message::printable;
use crate::task::{Buffer, Kind, Task};
use snugpack::Solution;
use std::io::{self, Write};

/// A column of the input that is carried over.
type Carried = (&'static str, fn(&Buffer) -> i64);

pub fn write_csv(out: &mut dyn Write, task: &Task, solution: &Solution) -> io::Result<()> {
    let mut writer = csv::Writer::from_writer(out);
    let (fields, carried) = (fields(task), carried(&task.buffers));
    // MiniMalloc writes the offset last.
    let (last, first) = fields.split_last().expect("every listing has fields");
    let sides = [solution.width(), solution.height()].map(|side| solution.number(side).to_string());
    let box_columns = if task.settings.kind == Kind::Pack { sides.len() } else { 0 };

    let mut record = vec!["id".to_string()];
    record.extend(first.iter().map(|field| field.0.into()));
    record.extend(carried.iter().map(|column| column.0.into()));
    record.push(last.0.into());
    record.extend(["box_width", "box_height"][..box_columns].iter().map(|&name| name.into()));
    writer.write_record(record.drain(..)).map_err(into_io)?;
    for (i, placed) in task.placed(solution).enumerate() {
        record.push(inert(placed.id));
        record.extend(first.iter().map(|field| field.1(&placed).to_string()));
        record.extend(carried.iter().map(|column| column.1(&task.buffers[i]).to_string()));
        record.push(last.1(&placed).to_string());
        record.extend_from_slice(&sides[..box_columns]);
        writer.write_record(record.drain(..)).map_err(into_io)?;
    }
    writer.flush()
}

/// MiniMalloc's optional columns, where some buffer uses them.
fn carried(buffers: &[Buffer]) -> Vec<Carried> {
    let optional: [(Carried, i64); 2] = [
        (("alignment", |buffer| buffer.alignment), 1),
        (("hint", |buffer| buffer.hint.unwrap_or(-1)), -1),
    ];
    let is_used =
        |((_, value), default): &(Carried, i64)| buffers.iter().any(|b| value(b) != *default);
    optional.into_iter().filter(is_used).map(|(column, _)| column).collect()
}

/// `id` in a form that a spreadsheet will not run as a formula.
fn inert(id: &str) -> String {
    let is_formula = id.starts_with(['=', '+', '-', '@']) && id.parse::<i64>().is_err();
    format!("{}{}", if is_formula { "'" } else { "" }, printable(id))
}

/// Keeps the kind of the error, by which a closed pipe is known.
fn into_io(error: csv::Error) -> io::Error {
    match error.into_kind() {
        csv::ErrorKind::Io(error) => error,
        other => io::Error::other(format!("{other:?}")),
    }
}
