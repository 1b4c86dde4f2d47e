//! An allocation, or one for each group, as MiniMalloc's CSV.

use super::csv::{as_text, into_io};
use super::printer::Packed;
use crate::buffer::Buffer;
use std::io::{self, Write};

/// A column that is copied from the input: its heading, its cell where it is unused, and how to fill it.
type Carried = (&'static str, &'static str, fn(&Buffer) -> String);

const OPTIONAL: [Carried; 4] = [
    ("alignment", "1", |buffer| buffer.alignment.to_string()),
    ("hint", "-1", |buffer| buffer.hint.unwrap_or(-1).to_string()),
    ("gaps", "", |buffer| buffer.gaps.to_string()),
    ("skip_cost", "", |buffer| buffer.skip_cost.to_string()),
];

/// Every buffer has a row, in the order of input. One that is spilled has no pool and no offset.
pub fn write(out: &mut dyn Write, packings: &[Packed<'_>], raw_ids: bool) -> io::Result<()> {
    let (mut writer, first) = (csv::Writer::from_writer(out), packings[0].request);
    let buffers = || packings.iter().flat_map(|packed| &packed.request.buffers);
    let mut carried = OPTIONAL.to_vec();
    carried.retain(|(_, unused, cell)| buffers().any(|buffer| cell(buffer) != *unused));
    let (has_pools, spills) = (!first.settings.pools.is_empty(), first.settings.spills());
    let shares = buffers().any(|buffer| !buffer.share_with.is_empty());

    let mut headings = Vec::from_iter(first.group.as_ref().map(|_| "group"));
    headings.extend(["id", "lower", "upper", "size"]);
    headings.extend(carried.iter().map(|column| column.0).chain(shares.then_some("share_with")));
    headings.extend(has_pools.then_some("pool").into_iter().chain(["offset"]));
    headings.extend(spills.then_some("left_out"));
    writer.write_record(headings).map_err(into_io)?;
    let (text, mut record) = (|text: &str| as_text(text, raw_ids), Vec::new());
    for packed in packings {
        for solution in packed.all() {
            let request = packed.request;
            let mut placed = request.placed(solution).peekable();
            for (index, buffer) in request.buffers.iter().enumerate() {
                let at = placed.next_if(|at| at.index == index);
                record.extend(request.group.as_deref().into_iter().chain([&*buffer.id]).map(text));
                record.extend([buffer.lower, buffer.upper, buffer.size].map(|it| it.to_string()));
                record.extend(carried.iter().map(|column| text(&column.2(buffer))));
                let partners = buffer.share_with.iter().map(|&other| text(request.id(other)));
                record.extend(shares.then(|| id_list(partners.collect())));
                record.extend(has_pools.then(|| text(at.and_then(|at| at.pool).unwrap_or(""))));
                record.push(at.and_then(|at| at.y).map_or_else(String::new, |y| y.to_string()));
                record.extend(spills.then(|| if at.is_some() { "no" } else { "yes" }.into()));
                writer.write_record(record.drain(..)).map_err(into_io)?;
            }
        }
    }
    writer.flush()
}

/// A cell from which `ids` are read again as they are.
fn id_list(ids: Vec<String>) -> String {
    ids.join(if ids.iter().any(|id| id.contains(char::is_whitespace)) { ", " } else { " " })
}
