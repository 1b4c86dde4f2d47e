//! Reading input within its limit, and writing output without damaging an earlier file.

use crate::message::{Failure, Result, fail};
use std::fs::{self, File};
use std::io::{self, BufWriter, Read, StdoutLock, Write};
use std::path::{Path, PathBuf};
use tempfile::NamedTempFile;

const MAX_INPUT_BYTES: u64 = 256 << 20;

/// Whether `path` is `-`, which stands for standard input or output.
pub fn is_standard(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// How a message refers to the input at `path`.
pub fn input_name(path: &Path) -> String {
    if is_standard(path) { "standard input".into() } else { path.display().to_string() }
}

pub fn read(path: &Path) -> Result<Vec<u8>> {
    let (source, known_length): (Box<dyn Read>, _) = if is_standard(path) {
        (Box::new(io::stdin()), 0)
    } else {
        let file = File::open(path)?;
        let length = file.metadata()?.len();
        (Box::new(file), length)
    };
    let mut bytes = Vec::new();
    if known_length <= MAX_INPUT_BYTES {
        bytes.reserve_exact(known_length as usize);
        source.take(MAX_INPUT_BYTES + 1).read_to_end(&mut bytes)?;
    }
    if known_length.max(bytes.len() as u64) > MAX_INPUT_BYTES {
        fail!("the input is larger than the limit of {} MiB", MAX_INPUT_BYTES >> 20);
    }
    Ok(bytes)
}

pub type Stdout = BufWriter<StdoutLock<'static>>;

pub fn stdout() -> Stdout {
    BufWriter::with_capacity(1 << 16, io::stdout().lock())
}

/// Judges a write to standard output. A reader that has seen enough, as `head` has, is no fault.
pub fn printed(result: io::Result<()>) -> Result<()> {
    match result {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            fail!("cannot write to standard output: {error}")
        }
        _ => Ok(()),
    }
}

pub fn print(write: impl FnOnce(&mut Stdout) -> io::Result<()>) -> Result<()> {
    let mut out = stdout();
    printed(write(&mut out).and_then(|()| out.flush()))
}

/// A function that writes an output.
pub trait Content: FnOnce(&mut dyn Write) -> io::Result<()> {}

impl<F: FnOnce(&mut dyn Write) -> io::Result<()>> Content for F {}

/// Where an output will go.
#[derive(PartialEq)]
pub enum Destination {
    Stdout,
    /// A device or a pipe, which is written in place.
    Stream(PathBuf),
    /// A file, which is replaced in one step once its successor is whole.
    File(PathBuf),
}

impl Destination {
    /// Checks that `path` can be written, so that a long search is not run in vain.
    pub fn new(path: &Path, input: &Path) -> Result<Self> {
        Self::probe(path, input).map_err(|failure| cannot_write(path, failure))
    }

    fn probe(path: &Path, input: &Path) -> Result<Self> {
        if is_standard(path) || path == Path::new("/dev/stdout") {
            return Ok(Self::Stdout);
        }
        let target = match fs::metadata(path) {
            Ok(found) if found.is_dir() => fail!("it is a directory"),
            Ok(found) if !found.is_file() => return Ok(Self::Stream(path.into())),
            Ok(found) if found.permissions().readonly() => fail!("it is read-only"),
            Ok(_) => fs::canonicalize(path)?,
            Err(error) => {
                let absolute = std::path::absolute(path)?;
                let (folder, name) = absolute.parent().zip(absolute.file_name()).ok_or(error)?;
                fs::canonicalize(folder)?.join(name)
            }
        };
        if fs::canonicalize(input).is_ok_and(|input| input == target) {
            fail!("it is the input file");
        }
        temporary_beside(&target)?;
        Ok(Self::File(target))
    }

    pub fn write(&self, write: impl Content) -> Result<()> {
        let (path, result) = match self {
            Self::Stdout => return print(|out| write(out)),
            Self::Stream(path) => (path, File::create(path).and_then(|file| fill(&file, write))),
            Self::File(path) => (path, replace(path, write)),
        };
        result.map_err(|error| cannot_write(path, error.into()))
    }
}

fn fill(file: &File, write: impl Content) -> io::Result<()> {
    let mut out = BufWriter::new(file);
    write(&mut out).and_then(|()| out.flush())
}

fn replace(path: &Path, write: impl Content) -> io::Result<()> {
    let successor = temporary_beside(path)?;
    if let Ok(earlier) = fs::metadata(path) {
        successor.as_file().set_permissions(earlier.permissions())?;
    }
    fill(successor.as_file(), write)?;
    successor.as_file().sync_all()?;
    successor.persist(path)?;
    Ok(())
}

fn temporary_beside(path: &Path) -> io::Result<NamedTempFile> {
    // `create_new` gives the permissions of an ordinary file, where the default is private.
    let folder = path.parent().unwrap_or(path);
    tempfile::Builder::new().prefix(".snugpack-").make_in(folder, |path| File::create_new(path))
}

fn cannot_write(path: &Path, cause: Failure) -> Failure {
    cause.at(format_args!("cannot write {}", path.display()))
}
