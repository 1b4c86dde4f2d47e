//! Reading input within its limit, and printing to standard output.

use crate::message::{Result, fail};
use std::fs::File;
use std::io::{self, BufWriter, Read, StdoutLock, Write};
use std::path::Path;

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
        bytes.try_reserve_exact(known_length as usize).map_err(io::Error::from)?;
        source.take(MAX_INPUT_BYTES + 1).read_to_end(&mut bytes)?;
    }
    if known_length.max(bytes.len() as u64) > MAX_INPUT_BYTES {
        fail!("the input is larger than the limit of {} MiB", MAX_INPUT_BYTES >> 20);
    }
    Ok(bytes)
}

/// Fails unless the system would give `bytes` to do `what`. An allocation that failed would abort.
pub fn check_memory(bytes: usize, what: &str) -> Result<()> {
    let mut trial = Vec::<u8>::new();
    if trial.try_reserve_exact(bytes).is_err() {
        fail!("there is too little memory to {what}: that needs {} MiB more", bytes >> 20);
    }
    std::hint::black_box(&mut trial);
    Ok(())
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

/// Refuses the file `path` of `option` if both it and `input` are standard input.
pub fn check_beside_input(path: &Path, input: &Path, option: &str) -> Result<()> {
    if is_standard(path) && is_standard(input) {
        fail!("only one of the input and {option} can be standard input");
    }
    Ok(())
}
