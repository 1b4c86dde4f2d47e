//! The tags of a workbook's parts, for what the library does not report.

use crate::message::{Failure, Result};
use quick_xml::events::{BytesStart, Event};
use std::io::{BufReader, Cursor};

pub type Bytes<'a> = Cursor<&'a [u8]>;
pub type Archive<'a> = zip::ZipArchive<Bytes<'a>>;

pub fn damaged(cause: impl std::fmt::Display) -> Failure {
    Failure(format!(
        "this is a damaged workbook, or neither .xlsx nor .ods ({cause}); save the sheet as CSV"
    ))
}

/// Visits each opening tag of the part at `index`, with its name less any prefix.
pub fn for_each_tag(
    archive: &mut Archive<'_>,
    index: usize,
    mut visit: impl FnMut(&str, &BytesStart<'_>) -> Result<()>,
) -> Result<()> {
    let part = archive.by_index(index).map_err(damaged)?;
    let (mut xml, mut buffer) = (quick_xml::Reader::from_reader(BufReader::new(part)), Vec::new());
    xml.config_mut().check_end_names = false;
    loop {
        buffer.clear();
        match xml.read_event_into(&mut buffer).map_err(damaged)? {
            Event::Start(tag) | Event::Empty(tag) => visit(tag.local_name().as_ref(), &tag)?,
            Event::Eof => return Ok(()),
            _ => {}
        }
    }
}

/// The attribute whose name, less any prefix, is `name`.
pub fn attribute(tag: &BytesStart<'_>, name: &str) -> Option<String> {
    let mut attributes = tag.attributes();
    let found =
        attributes.with_checks(false).flatten().find(|a| a.key.local_name().as_ref() == name)?;
    Some(quick_xml::escape::unescape(&found.value).ok()?.into())
}

pub fn is_true(tag: &BytesStart<'_>, name: &str) -> bool {
    attribute(tag, name).is_some_and(|value| value == "1" || value == "true")
}
