//! Refuses a workbook that is damaged or would fill the memory, before the library holds any of it.

use super::xml::{Archive, damaged};
use crate::message::{Result, fail};
use std::io::{BufRead, BufReader, Read};

const MAX_BYTES: u64 = 256 << 20;

/// The library copies a text several times. No row may be this long anyway.
const MAX_TEXT_BYTES: usize = 4 << 20;

/// The library keeps a record for each tag in these parts of an `.xlsx`, however short the tag is.
/// The limits are several times what a spreadsheet program writes for a million rows.
const MAX_TAGS: [(&str, usize); 4] = [
    ("sharedstrings.xml", 8_000_000),
    ("styles.xml", 500_000),
    ("workbook.xml", 500_000),
    (".rels", 500_000),
];

/// The limit for any other part. It bounds the memory for the tags that are still open, and is
/// more than the cells within [`MAX_BYTES`] need.
const MAX_OTHER_TAGS: usize = 64_000_000;

/// Counts the memory that the cells take.
#[derive(Default)]
pub struct CellMemory(u64);

impl CellMemory {
    pub fn take(&mut self, bytes: u64) -> Result<()> {
        self.0 = self.0.saturating_add(bytes);
        if self.0 > MAX_BYTES {
            fail!(
                "the workbook's cells, with the empty and the repeated ones, take more than the \
                 limit of {} MiB; save the sheet as CSV",
                MAX_BYTES >> 20
            );
        }
        Ok(())
    }
}

/// Checks the sizes that the archive states, and then that each part has its size and checksum.
pub fn check_parts(archive: &mut Archive<'_>) -> Result<()> {
    let mut total = 0u64;
    for index in 0..archive.len() {
        total = total.saturating_add(archive.by_index_raw(index).map_err(damaged)?.size());
    }
    if total > MAX_BYTES {
        fail!("the workbook unzips to more than the limit of {} MiB", MAX_BYTES >> 20);
    }
    for index in 0..archive.len() {
        let part = archive.by_index(index).map_err(damaged)?;
        let (name, size) = (String::from_utf8_lossy(part.name_raw()).to_lowercase(), part.size());
        let limit = MAX_TAGS.iter().find(|entry| name.ends_with(entry.0));
        let limit = limit.map_or(MAX_OTHER_TAGS, |entry| entry.1);
        let mut part = BufReader::with_capacity(1 << 16, part.take(size + 1));
        let (mut length, mut tags, mut untagged) = (0, 0, 0);
        while let chunk @ [_, ..] = part.fill_buf().map_err(damaged)? {
            let opened = chunk.iter().filter(|&&byte| byte == b'<').count();
            tags += opened;
            if tags > limit {
                fail!("the workbook's part {name} has more tags than the limit of {limit}");
            }
            let read = chunk.len();
            untagged = if opened > 0 { 0 } else { untagged + read };
            if untagged > MAX_TEXT_BYTES && name.ends_with(".xml") {
                fail!("the workbook's part {name} has a text of over {} MiB", MAX_TEXT_BYTES >> 20);
            }
            length += read as u64;
            part.consume(read);
        }
        if length != size {
            return Err(damaged(format_args!("{name} does not have its stated size")));
        }
    }
    Ok(())
}
