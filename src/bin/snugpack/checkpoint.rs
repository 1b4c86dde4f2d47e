//! Checkpoints in files.

use crate::destination::Destination;
use crate::files::is_standard;
use crate::message::{Failure, Result, fail};
use snugpack::{Checkpoint, Outcome, Problem, StopReason};
use std::path::{Path, PathBuf};
use std::time::Duration;
use std::{fs, io};

/// With more groups than this, to wait for the disk after each brief search would take most of the time.
const MANY_GROUPS: usize = 20;
const BRIEF: Duration = Duration::from_millis(100);

/// Reads the checkpoint at `path`, if there is a file, and refuses one of another problem.
pub fn load(path: &Path, problem: &Problem) -> Result<Option<Checkpoint>> {
    let read = || -> Result<_> {
        let bytes = match fs::read(path) {
            Err(error) if error.kind() == io::ErrorKind::NotFound => return Ok(None),
            bytes => bytes?,
        };
        let checkpoint = Checkpoint::from_bytes(&bytes)?;
        checkpoint.check(problem)?;
        Ok(Some(checkpoint))
    };
    read().map_err(|failure: Failure| failure.at(path.display()))
}

/// A file that holds a whole checkpoint at every moment, or does not exist yet.
pub struct CheckpointFile {
    path: PathBuf,
    is_of_group: bool,
    pub destination: Destination,
}

impl CheckpointFile {
    /// Each group has a file of its own, whose name ends in the group's `number`.
    pub fn new(path: &Path, number: Option<usize>, inputs: &[&Path]) -> Result<Self> {
        let mut name = path.as_os_str().to_owned();
        if let Some(number) = number.filter(|_| !is_standard(path)) {
            name.push(format!(".{number}"));
        }
        let path = Path::new(&name);
        let destination = Destination::new(path, inputs)?;
        if !matches!(destination, Destination::File(_)) {
            fail!("{}: a checkpoint needs an ordinary file", path.display());
        }
        Ok(Self { path: path.into(), is_of_group: number.is_some(), destination })
    }

    pub fn load(&self, problem: &Problem) -> Result<Option<Checkpoint>> {
        // A power cut can leave a group's file empty, if it was saved without a sync.
        if self.is_of_group && fs::metadata(&self.path).is_ok_and(|found| found.len() == 0) {
            return Ok(None);
        }
        let checkpoint = load(&self.path, problem)?;
        if checkpoint.as_ref().is_some_and(|found| found.unit().is_some()) {
            fail!("{}: this is a work unit, which is for `snugpack work`", self.path.display());
        }
        Ok(checkpoint)
    }

    pub fn save(&self, checkpoint: &Checkpoint) -> Result<()> {
        self.destination.write(|out| checkpoint.write_to(out))
    }

    /// Saves the checkpoint at the end of one of so many `groups`.
    pub fn save_last(&self, outcome: &Outcome, is_resumed: bool, groups: usize) -> Result<()> {
        let stats = outcome.stats();
        if groups <= MANY_GROUPS || stats.elapsed > BRIEF {
            return self.save(outcome.checkpoint());
        }
        // A proof that was finished earlier is safe on disk, and stays as it is.
        if is_resumed && outcome.stop_reason() == StopReason::Complete && stats.nodes == 0 {
            return Ok(());
        }
        self.destination.write_unsynced(|out| out.write_all(&outcome.checkpoint().to_bytes()))
    }
}
