//! Input tables, as people save them: bytes → text → layout → rows → a problem.
//!
//! Whatever has one reading is accepted. An assumption gets a note, and a real doubt an error.

mod buffers;
mod columns;
mod decode;
mod dialect;
mod header;
mod layout;
mod lines;
mod numbers;
mod records;
mod rectangles;
mod row;
mod table;

pub use decode::decode;
pub use dialect::Dialect;

use crate::files;
use crate::message::Result;
use crate::task::{Kind, Settings, Task};
use columns::Schema;
use header::Header;
use std::path::Path;
use table::Table;

/// The text of an input file.
pub struct Source {
    name: String,
    text: String,
    dialect: Dialect,
}

impl Source {
    pub fn open(path: &Path, dialect: Dialect) -> Result<Self> {
        let name = files::input_name(path);
        let bytes = files::read(path).map_err(|failure| failure.at(&name))?;
        Self::new(name, bytes, dialect)
    }

    /// `name` is what messages call it.
    pub fn new(name: String, bytes: Vec<u8>, dialect: Dialect) -> Result<Self> {
        let encoding = dialect.encoding.map(|page| page.0);
        let text = decode(bytes, encoding).map_err(|failure| failure.at(&name))?;
        Ok(Self { name, text, dialect })
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    /// The command whose columns the header names.
    pub fn kind_of_header(&self) -> Option<Kind> {
        let lines = lines::first_lines(&self.text);
        let mut kinds = [Kind::Allocate, Kind::Pack, Kind::Schedule].into_iter();
        kinds.find(|&kind| Header::find(&lines, Schema::of(kind)).is_some())
    }

    /// Reads the rows, and frees the text.
    pub fn read(self, settings: Settings) -> Result<Task> {
        let rows = Table::new(&self.text, Schema::of(settings.kind), self.dialect.decimal)
            .and_then(|table| match settings.kind {
                Kind::Allocate => buffers::read(&table),
                _ => Ok((rectangles::read(&table, settings.rotate)?, Vec::new())),
            });
        let (problem, buffers) = rows.map_err(|failure| failure.at(&self.name))?;
        Task::new(problem, buffers, settings, self.dialect)
    }
}
