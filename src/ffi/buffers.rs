//! Copies that give an error where there is too little memory, and never an abort.

use super::error::CallResult;
use crate::Error;
use crate::base::memory::has_room;
use std::io::{self, Write};

/// Copies `items`, which a message calls `what`.
pub(super) fn collect<T>(
    items: impl ExactSizeIterator<Item = T>,
    what: &str,
) -> CallResult<Vec<T>> {
    Error::unless_room(items.len().saturating_mul(size_of::<T>()), what)?;
    Ok(items.collect())
}

/// The bytes that `write` gives. `spare` is what it needs for its own work.
pub(super) fn written(
    what: &str,
    spare: usize,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> CallResult<Vec<u8>> {
    Error::unless_room(spare, what)?;
    let mut buffer = Buffer { bytes: Vec::new(), spare };
    write(&mut buffer).map_err(|_| Error::no_memory(what))?;
    Ok(buffer.bytes)
}

struct Buffer {
    bytes: Vec<u8>,
    spare: usize,
}

impl Write for Buffer {
    fn write(&mut self, more: &[u8]) -> io::Result<usize> {
        if more.len() > self.bytes.capacity() - self.bytes.len() {
            let growth = more.len().max(self.bytes.len() / 2).max(4096);
            if !has_room(growth.saturating_add(self.spare)) {
                return Err(io::ErrorKind::OutOfMemory.into());
            }
            self.bytes.try_reserve_exact(growth)?;
        }
        self.bytes.write(more)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
