//! The command line.

use crate::{Failure, Limits, Result, bad_input, check};
use std::ffi::OsString;
use std::io::{Read, Write};
use std::path::Path;
use std::process::ExitCode;
use std::time::{Duration, Instant};
use std::{env, fs, io, thread};

const USAGE: &str = "\
usage: snugpack-check [--threads N] [--time-limit SECONDS] FILE CERTIFICATE

Establishes the claim in CERTIFICATE, from `snugpack pack FILE --certificate`, for the rectangles in
the CSV FILE. Either may be - for standard input. By default it uses every core, for up to an hour.

exit codes: 0 confirmed, 1 the claim or its support is wrong, 2 bad input, 3 undecided";

const DEFAULT_SECONDS: f64 = 3600.0;
const MOST_THREADS: usize = 256;
const MOST_BYTES: u64 = 256 << 20;

/// Runs `snugpack-check` with the arguments of this process.
pub fn main() -> ExitCode {
    let (code, line) = match run(env::args_os().skip(1)) {
        Ok(line) => (0, line),
        Err(Failure::Wrong(cause)) => (1, format!("wrong: {cause}")),
        Err(Failure::BadInput(cause)) => (2, format!("error: {cause}")),
        Err(Failure::Undecided(cause)) => (3, format!("undecided: {cause}")),
    };
    // The exit code carries the verdict, even if nobody reads the line.
    let _ =
        if code == 2 { writeln!(io::stderr(), "{line}") } else { writeln!(io::stdout(), "{line}") };
    ExitCode::from(code)
}

fn run(mut args: impl Iterator<Item = OsString>) -> Result<String> {
    let (mut files, mut seconds) = (Vec::new(), DEFAULT_SECONDS);
    let mut threads = thread::available_parallelism().map_or(1, usize::from);
    while let Some(arg) = args.next() {
        let text = arg.to_string_lossy();
        let (name, attached) = text.split_once('=').map_or((&*text, None), |it| (it.0, Some(it.1)));
        let mut value = || attached.map(str::to_owned).or_else(|| args.next()?.into_string().ok());
        match name {
            "-h" | "--help" => return Ok(USAGE.into()),
            "-V" | "--version" => {
                return Ok(concat!("snugpack-check ", env!("CARGO_PKG_VERSION")).into());
            }
            "--threads" => match value().and_then(|count| count.parse::<usize>().ok()) {
                Some(count @ 1..) => threads = count,
                _ => return bad_input("--threads needs a whole number from 1"),
            },
            "--time-limit" => match value().and_then(|limit| limit.parse().ok()) {
                Some(limit @ 0.0..) => seconds = limit,
                _ => return bad_input("--time-limit needs a number of seconds"),
            },
            _ if name.starts_with("--") => {
                return bad_input(format!("no option is named {name}\n{USAGE}"));
            }
            _ => files.push(arg.clone()),
        }
    }
    let [table, certificate] = &files[..] else {
        return bad_input(format!("two files are needed\n{USAGE}"));
    };
    let time = Duration::try_from_secs_f64(seconds).ok();
    let deadline = time.and_then(|time| Instant::now().checked_add(time));
    let limits = Limits { threads: threads.min(MOST_THREADS), deadline };
    let words = check(&read(table.as_ref())?, &read(certificate.as_ref())?, limits)?;
    Ok(format!("confirmed: {words}"))
}

fn read(path: &Path) -> Result<String> {
    let mut text = String::new();
    let length = match path.as_os_str() == "-" {
        true => io::stdin().take(MOST_BYTES + 1).read_to_string(&mut text),
        false => fs::File::open(path).and_then(|file| {
            // A buffer that doubles as it grows could take twice the room.
            text.try_reserve_exact(file.metadata()?.len().min(MOST_BYTES + 1) as usize)?;
            file.take(MOST_BYTES + 1).read_to_string(&mut text)
        }),
    };
    match length {
        Err(error) => bad_input(format!("cannot read {}: {error}", path.display())),
        Ok(length) if length as u64 > MOST_BYTES => {
            bad_input(format!("{} is over 256 MiB", path.display()))
        }
        Ok(_) => Ok(text),
    }
}
