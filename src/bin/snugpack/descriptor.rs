//! Outputs that the caller has already opened. Opening or replacing one anew would empty a log.

use crate::message::{Result, fail};
use std::fs::{self, File};
use std::io;
use std::os::fd::{FromRawFd, RawFd};
use std::os::unix::fs::MetadataExt;
use std::path::Path;

/// The descriptor that a path such as `/dev/fd/3` names. Its folder must be canonical.
pub fn named_by(path: &Path) -> Option<RawFd> {
    let number = path.file_name()?.to_str()?.parse().ok()?;
    let folders = ["/dev/fd", "/proc/self/fd", "/proc/thread-self/fd"];
    let mut folders = folders.into_iter().filter_map(|folder| fs::canonicalize(folder).ok());
    folders.any(|folder| path.parent() == Some(&folder)).then_some(number)
}

/// The descriptor that `path` names, or else the standard stream that appends to that file.
pub fn for_path(path: &Path) -> Option<RawFd> {
    named_by(path).or_else(|| {
        let wanted = identity(fs::metadata(path))?;
        [libc::STDOUT_FILENO, libc::STDERR_FILENO].into_iter().find(|&number| {
            flags(number).is_some_and(|flags| flags & libc::O_APPEND != 0)
                && identity(duplicate(number).and_then(|file| file.metadata())) == Some(wanted)
        })
    })
}

/// What tells one file from another, whatever its name is.
pub fn identity(found: io::Result<fs::Metadata>) -> Option<(u64, u64)> {
    found.ok().map(|at| (at.dev(), at.ino()))
}

pub fn check_writable(number: RawFd) -> Result<()> {
    if flags(number).is_none_or(|flags| flags & libc::O_ACCMODE == libc::O_RDONLY) {
        fail!("descriptor {number} is not open for writing");
    }
    Ok(())
}

/// A second handle on the open file, which shares its position and its flags.
pub fn duplicate(number: RawFd) -> io::Result<File> {
    // SAFETY: `dup` accepts any number, and returns a descriptor that nothing else owns.
    unsafe {
        match libc::dup(number) {
            -1 => Err(io::Error::last_os_error()),
            copy => Ok(File::from_raw_fd(copy)),
        }
    }
}

fn flags(number: RawFd) -> Option<libc::c_int> {
    // SAFETY: `F_GETFL` accepts any number, and touches no memory.
    Some(unsafe { libc::fcntl(number, libc::F_GETFL) }).filter(|&flags| flags != -1)
}
