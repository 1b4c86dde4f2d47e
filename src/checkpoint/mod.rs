//! What a search has proved and where it stands, as data that can be stored and merged.

mod deferred;
mod format;
mod merge;
mod position;
mod proved;
mod words;

pub(crate) use deferred::Deferred;
pub(crate) use position::{Issue, OpenQuery, Position, Share, Work};
pub(crate) use proved::Proved;

use crate::model::{Error, ErrorKind, Problem};
use std::io;
use std::time::Duration;

/// A search, stopped. It holds the problem, what is proved, and the search's own position.
///
/// Every [`Outcome`](crate::Outcome) has one, and a solve goes on from one that it is given through
/// [`Options::with_checkpoint`](crate::Options::with_checkpoint). A later release keeps what is
/// proved, and at worst starts the open boxes again.
///
/// A *work unit*, from [`split`](crate::split()), is a checkpoint with only a part of the work. To
/// solve from it does that part. The checkpoint of that solve is the unit's *result*, which goes
/// back through [`Checkpoint::merge`].
///
/// The packings in a checkpoint are checked when it is read. Its refutations cannot be, so use only
/// checkpoints that you trust.
#[derive(Clone, Debug)]
pub struct Checkpoint {
    pub(crate) problem: Problem,
    pub(crate) proved: Proved,
    /// The number of the work unit that this is.
    pub(crate) unit: Option<u64>,
    /// `None` before the search has begun, and where another build of it wrote the checkpoint.
    pub(crate) position: Option<Position>,
}

impl Checkpoint {
    /// A search that has not begun.
    pub(crate) fn new(problem: &Problem) -> Self {
        Self { problem: problem.clone(), proved: Proved::default(), unit: None, position: None }
    }

    /// Reads what [`Self::to_bytes`] wrote, in this release or an earlier one.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, Error> {
        format::read(bytes)
    }

    /// The checkpoint as UTF-8 text, with a format version and a checksum.
    pub fn to_bytes(&self) -> Vec<u8> {
        let mut bytes = Vec::new();
        self.write_to(&mut bytes).expect("a vector takes any bytes");
        bytes
    }

    /// Writes what [`Self::to_bytes`] gives, without holding it all in memory. It makes many small
    /// writes, so give it a buffered `out`.
    pub fn write_to(&self, mut out: impl io::Write) -> io::Result<()> {
        format::write(self, &mut out)
    }

    /// The problem that is being solved.
    pub fn problem(&self) -> &Problem {
        &self.problem
    }

    /// Fails unless this is a checkpoint of `problem`. Names may differ, and so may hints
    /// unless moves have a cost.
    pub fn check(&self, problem: &Problem) -> Result<(), Error> {
        if self.problem.is_same_question(problem) {
            return Ok(());
        }
        Err(refusal("the checkpoint is of another problem: its rectangles or its settings differ"))
    }

    /// The number of the work unit that this is, or is the result of.
    pub fn unit(&self) -> Option<u64> {
        self.unit
    }

    /// An estimate of the time that one core needs to exhaust the boxes that are shared among units,
    /// from samples of their trees. It can be out by a factor of a few, and leaves out the boxes
    /// that are yet to be opened. It is `None` if no tree has been sampled.
    pub fn estimated_work(&self) -> Option<Duration> {
        let shares = self.position.as_ref()?.queries.iter().flat_map(|open| open.work.shares());
        let ticks = shares.filter_map(|share| share.ticks).reduce(|sum, ticks| sum + ticks)?;
        Duration::try_from_secs_f64(ticks / 1e9).ok()
    }

    /// Gives up on the units that are out, so that the next split hands out their work again.
    pub fn recall_units(&mut self) {
        self.position.iter_mut().filter(|_| self.unit.is_none()).for_each(Position::recall_units);
    }

    /// The numbers of the work units that are out, and whose results have not been merged.
    pub fn missing_units(&self) -> Vec<u64> {
        self.position
            .iter()
            .filter(|_| self.unit.is_none())
            .flat_map(|position| &position.issued)
            .map(|issue| issue.number)
            .collect()
    }
}

pub(crate) fn refusal(message: impl Into<String>) -> Error {
    Error::new(ErrorKind::BadCheckpoint, message)
}
