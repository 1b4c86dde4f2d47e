//! Writing an output without damaging an earlier file.

#[cfg(unix)]
use crate::descriptor::{self, identity};
use crate::files::{is_standard, print};
use crate::message::{Failure, Result, fail};
use std::ffi::OsString;
use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use tempfile::{Builder, NamedTempFile};

/// As many links in a row as Linux follows.
const MAX_LINKS: usize = 40;

const TEMPORARY_PREFIX: &str = ".snugpack-";

/// A function that writes an output.
pub trait Content: FnOnce(&mut dyn Write) -> io::Result<()> {}

impl<F: FnOnce(&mut dyn Write) -> io::Result<()>> Content for F {}

/// Where an output will go.
#[derive(PartialEq)]
pub enum Destination {
    Stdout,
    /// A file that the caller has opened, such as `/dev/stderr`. It is written where it stands.
    #[cfg(unix)]
    Descriptor(PathBuf, i32),
    /// A device or a pipe, which is written in place.
    Stream(PathBuf),
    /// A file, which is replaced in one step once its replacement is whole.
    File(PathBuf),
}

impl Destination {
    /// Checks that `path` can be written, so that a long search is not run in vain.
    pub fn new(path: &Path, inputs: &[&Path]) -> Result<Self> {
        Self::classify(path, inputs).map_err(|failure| cannot_write(path, failure))
    }

    fn classify(path: &Path, inputs: &[&Path]) -> Result<Self> {
        if is_standard(path) || path == Path::new("/dev/stdout") {
            return Ok(Self::Stdout);
        }
        let found = fs::metadata(path).ok();
        let is_file = found.as_ref().is_some_and(|found| found.is_file());
        let is_input = |input| fs::canonicalize(input).is_ok_and(|input| is_at(path, &input));
        if is_file && inputs.iter().any(is_input) {
            fail!("it is the input file");
        }
        let target = follow_links(path);
        #[cfg(unix)]
        if let Some(number) = target.as_deref().ok().and_then(descriptor::for_path) {
            descriptor::check_writable(number)?;
            return Ok(Self::Descriptor(path.into(), number));
        }
        match found {
            Some(found) if found.is_dir() => fail!("it is a directory"),
            Some(_) if !is_file => Ok(Self::Stream(path.into())),
            Some(found) if found.permissions().readonly() => fail!("it is read-only"),
            _ => {
                let target = target?;
                temporary_beside(&target)?;
                Ok(Self::File(target))
            }
        }
    }

    /// Whether a second output to the same place would spoil the first.
    pub fn holds_one_output(&self) -> bool {
        matches!(self, Self::Stdout | Self::File(_))
    }

    /// As [`Self::write`], without waiting until a file is on the disk. With thousands of files,
    /// that wait would take longer than the search.
    pub fn write_unsynced(&self, write: impl Content) -> Result<()> {
        let Self::File(path) = self else { return self.write(write) };
        let replaced = replacement(path, write).and_then(|file| Ok(file.persist(path)?));
        replaced.map(drop).map_err(|error| cannot_write(path, error.into()))
    }

    pub fn write(&self, write: impl Content) -> Result<()> {
        let (path, result) = match self {
            Self::Stdout => return print(|out| write(out)),
            #[cfg(unix)]
            Self::Descriptor(path, number) => {
                (path, descriptor::duplicate(*number).and_then(|file| fill(&file, write)))
            }
            Self::Stream(path) => (path, File::create(path).and_then(|file| fill(&file, write))),
            Self::File(path) => (path, replace(path, write)),
        };
        result.map_err(|error| cannot_write(path, error.into()))
    }
}

fn is_at(path: &Path, canonical: &Path) -> bool {
    fs::canonicalize(path).is_ok_and(|path| path == canonical)
}

/// The place that `path` leads to, which need not exist. The path of an open descriptor is not
/// followed further.
fn follow_links(path: &Path) -> Result<PathBuf> {
    let mut path = std::path::absolute(path)?;
    for _ in 0..MAX_LINKS {
        let Some((folder, name)) = path.parent().zip(path.file_name()) else {
            fail!("it names no file");
        };
        let folder = fs::canonicalize(folder)?;
        path = folder.join(name);
        #[cfg(unix)]
        if descriptor::named_by(&path).is_some() {
            return Ok(path);
        }
        match fs::read_link(&path) {
            Ok(next) => path = folder.join(next),
            Err(_) => return Ok(fs::canonicalize(&path).unwrap_or(path)),
        }
    }
    fail!("its symbolic links form a loop")
}

fn fill(file: &File, write: impl Content) -> io::Result<()> {
    let mut out = BufWriter::new(file);
    write(&mut out).and_then(|()| out.flush())
}

fn replace(path: &Path, write: impl Content) -> io::Result<()> {
    let replacement = replacement(path, write)?;
    replacement.as_file().sync_all()?;
    replacement.persist(path)?;
    sync_folder_of(path)
}

/// The new contents of `path`, in a file beside it that has its owner and permissions.
fn replacement(path: &Path, write: impl Content) -> io::Result<NamedTempFile> {
    let replacement = temporary_beside(path)?;
    if let Ok(earlier) = fs::metadata(path) {
        #[cfg(unix)]
        keep_owner(replacement.as_file(), &earlier, path);
        replacement.as_file().set_permissions(earlier.permissions())?;
    }
    fill(replacement.as_file(), write)?;
    Ok(replacement)
}

/// Only a privileged user may give a file away. Others can still keep a group that they are in.
#[cfg(unix)]
fn keep_owner(replacement: &File, earlier: &fs::Metadata, path: &Path) {
    use std::os::unix::fs::{MetadataExt, fchown};
    let (owner, group) = (earlier.uid(), earlier.gid());
    let _ = fchown(replacement, Some(owner), Some(group))
        .or_else(|_| fchown(replacement, None, Some(group)));
    if replacement.metadata().is_ok_and(|new| (new.uid(), new.gid()) != (owner, group)) {
        let path = path.display();
        crate::message::warning(format!("{path} cannot keep its owner and group, {owner}:{group}"));
    }
}

/// Makes the new name outlast a power cut, where the system lets a folder be opened and synced.
fn sync_folder_of(path: &Path) -> io::Result<()> {
    use io::ErrorKind::{InvalidInput, PermissionDenied, Unsupported};
    let Some(folder) = path.parent().filter(|_| cfg!(unix)) else { return Ok(()) };
    match File::open(folder).and_then(|folder| folder.sync_all()) {
        Err(error) if matches!(error.kind(), InvalidInput | PermissionDenied | Unsupported) => {
            Ok(())
        }
        synced => synced,
    }
}

/// A new, locked file whose name follows from `path`, so that the next run can find and remove it
/// after a kill. If another process holds that name, the file gets a random name.
fn temporary_beside(path: &Path) -> io::Result<NamedTempFile> {
    let folder = path.parent().unwrap_or(path);
    let mut name = OsString::from(TEMPORARY_PREFIX);
    name.extend(path.file_name());
    remove_if_abandoned(&folder.join(&name));
    // `create_new` gives the permissions of an ordinary file, where the default is private.
    let locked = Builder::new().prefix(&name).rand_bytes(0).make_in(folder, |path| {
        let file = File::create_new(path)?;
        // Another run may have taken it for abandoned, in the moment before it was locked.
        if claim(&file, path) == Some(false) { Err(io::Error::other("taken")) } else { Ok(file) }
    });
    locked.or_else(|_| {
        Builder::new().prefix(TEMPORARY_PREFIX).make_in(folder, |path| File::create_new(path))
    })
}

fn remove_if_abandoned(path: &Path) {
    if fs::symlink_metadata(path).is_ok_and(|found| found.is_file())
        && let Ok(file) = File::options().write(true).open(path)
        && claim(&file, path) == Some(true)
    {
        let _ = fs::remove_file(path);
    }
}

/// Locks `file`, and says whether it is still the one at `path`. `None` if there are no locks.
#[cfg(unix)]
fn claim(file: &File, path: &Path) -> Option<bool> {
    match file.try_lock() {
        Ok(()) => Some(identity(file.metadata()) == identity(fs::symlink_metadata(path))),
        Err(fs::TryLockError::WouldBlock) => Some(false),
        Err(fs::TryLockError::Error(_)) => None,
    }
}

#[cfg(not(unix))]
fn claim(_: &File, _: &Path) -> Option<bool> {
    None
}

fn cannot_write(path: &Path, cause: Failure) -> Failure {
    cause.at(format_args!("cannot write {}", path.display()))
}
