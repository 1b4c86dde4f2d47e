//! The rows of `allocate`, in MiniMalloc's format.

use super::blocks;
use super::columns::Column;
use super::groups::Groups;
use super::numbers::means_none;
use super::row::{Row, Sign};
use super::table::Table;
use crate::message::{Result, note};
use crate::option_values::memory_size;
use crate::request::{Buffer, Group};
use snugpack::{Number, Rect};

pub fn read(table: &Table<'_>) -> Result<Groups> {
    let (mut groups, mut pinned_empty) = (Groups::default(), None);
    table.for_each_row(|row| {
        if !row.is_enabled()? {
            return Ok(());
        }
        let Group { problem, buffers, .. } = groups.of(row);
        let mut buffer = read_buffer(row)?;
        if row.is_blocked()? {
            let shape = Rect::job(buffer.upper - buffer.lower, buffer.size).with_name(buffer.id);
            return blocks::add(problem, row, shape, false);
        }
        if buffer.size > 0 && buffer.lower < buffer.upper {
            let rect = Rect::new(buffer.upper - buffer.lower, buffer.size)
                .with_name(buffer.id.clone())
                .with_x(Number::from(buffer.lower))
                .with_y(buffer.offset.map(Number::from))
                .with_align((buffer.alignment > 1).then(|| buffer.alignment.into()));
            buffer.rect = Some(problem.add(rect)?);
        } else if buffer.offset.is_some_and(|offset| offset % buffer.alignment != 0) {
            return Err(row.bad_value(Column::Y, "is not a multiple of the alignment"));
        }
        if buffer.size == 0 && buffer.lower < buffer.upper && buffer.offset > Some(0) {
            pinned_empty.get_or_insert(row.line);
        }
        buffers.push(buffer);
        Ok(())
    })?;
    if let Some(line) = pinned_empty {
        note(format!(
            "a buffer of size 0 with a fixed offset, as on line {line}, may end up inside \
             another, which MiniMalloc's validator would call an overlap"
        ));
    }
    Ok(groups)
}

/// A cell that counts bytes, which may be written as `0x4000` or `512K`.
fn bytes(row: &Row<'_>, column: Column, sign: Sign) -> Result<Option<i64>> {
    match row.text(column).and_then(memory_size) {
        None => row.integer(column, sign),
        Some(0) if matches!(sign, Sign::Positive) => Err(row.bad_value(column, "is not positive")),
        Some(size) if size > 1 << 62 => Err(row.bad_value(column, "is past the limit of 2^62")),
        Some(size) => Ok(Some(size as i64)),
    }
}

fn read_buffer(row: &Row<'_>) -> Result<Buffer> {
    if row.text(Column::Gaps).is_some_and(|gaps| !means_none(gaps)) {
        return Err(row.bad_value(Column::Gaps, "cannot be honoured: gaps are not supported"));
    }
    if row.integer(Column::Count, Sign::Any)?.is_some_and(|count| count != 1) {
        return Err(row.bad_value(Column::Count, "is not supported: give each buffer a row"));
    }
    let required = |column, sign| row.required(column, row.integer(column, sign)?);
    let lower = required(Column::X, Sign::NotNegative)?;
    let (last_column, upper) = match row.layout.position(Column::End) {
        Some(_) => (Column::End, required(Column::End, Sign::Any)? + 1),
        None => (Column::Upper, required(Column::Upper, Sign::Any)?),
    };
    if upper < lower {
        return Err(row.bad_value(last_column, format_args!("is before the start, {lower}")));
    }
    // Memory planners write -1 for a buffer that has no place yet.
    let offset = match bytes(row, Column::Y, Sign::Any)? {
        Some(-1) => None,
        _ => bytes(row, Column::Y, Sign::NotNegative)?,
    };
    Ok(Buffer {
        id: row.id(),
        lower,
        upper,
        size: row.required(Column::Height, bytes(row, Column::Height, Sign::NotNegative)?)?,
        alignment: bytes(row, Column::Align, Sign::Positive)?.unwrap_or(1),
        offset,
        hint: bytes(row, Column::Hint, Sign::Any)?.filter(|&hint| hint >= 0),
        rect: None,
    })
}
