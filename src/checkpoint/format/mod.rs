//! The text of a checkpoint, as `docs/checkpoints.md` describes it.

mod read;
mod write;

pub(super) use read::read;
pub(super) use write::write;

const MAGIC: &str = "snugpack checkpoint ";
/// The newest format. A problem that version 1 can hold is still written in that.
const VERSION: u32 = 2;
const CHECKSUM: &str = "checksum ";

/// A hash of the search's source code. A position is read only by the code that wrote it.
const SEARCH: &str = env!("SNUGPACK_BUILD_SEARCH");
