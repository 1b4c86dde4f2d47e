//! The folder that the machines of a cluster share. Each file in it is replaced in one step.

use crate::args::Method;
use crate::checkpoint;
use crate::destination::Destination;
use crate::dialect::Dialect;
use crate::files;
use crate::formats::input::Source;
use crate::formats::result::check_memory_for_json;
use crate::message::{Failure, Result, fail, note};
use crate::request::{self, Request};
use crate::settings::Settings;
use serde::{Deserialize, Serialize};
use snugpack::Checkpoint;
use std::fs;
use std::path::{Path, PathBuf};

const INPUT: &str = "input";
const MANIFEST: &str = "job.json";
const SEARCH: &str = "search";
const TODO: &str = "todo";
pub const UNIT: &str = "unit-";
pub const RESULT: &str = "result-";

/// The options of `split`, which `work` and `merge` read back.
#[derive(Serialize, Deserialize)]
pub struct Manifest {
    pub settings: Settings,
    pub input: Dialect,
    pub method: Method,
    pub units: u32,
    pub unit_seconds: f64,
}

impl Manifest {
    pub fn read(&self, source: Source) -> Result<Request> {
        let requests = request::read(source, &self.settings)?;
        let Ok([request]) = <[Request; 1]>::try_from(requests) else {
            fail!("a folder cannot hold groups")
        };
        Ok(request)
    }
}

pub struct Folder {
    path: PathBuf,
    pub manifest: Manifest,
    pub request: Request,
}

impl Folder {
    /// Fills a new folder. `input` is the file that `request` was read from.
    pub fn create(path: &Path, input: &[u8], manifest: Manifest, request: Request) -> Result<Self> {
        let entries = fs::create_dir_all(path).and_then(|()| fs::read_dir(path));
        if entries.map_err(|error| Failure::from(error).at(path.display()))?.next().is_some() {
            fail!(
                "{}: the folder is not empty; `snugpack merge` goes on with a search",
                path.display()
            );
        }
        let folder = Self { path: path.into(), manifest, request };
        folder.write(INPUT, input)?;
        folder.write(
            MANIFEST,
            &serde_json::to_vec_pretty(&folder.manifest).map_err(std::io::Error::from)?,
        )?;
        Ok(folder)
    }

    pub fn open(path: &Path) -> Result<Self> {
        let parse = |bytes: Vec<u8>| {
            check_memory_for_json(&bytes)?;
            Ok(serde_json::from_slice(&bytes).map_err(std::io::Error::from)?)
        };
        let manifest = files::read(&path.join(MANIFEST)).and_then(parse);
        let manifest: Manifest =
            manifest.map_err(|failure| failure.at(path.join(MANIFEST).display()))?;
        let source = Source::open(&path.join(INPUT), manifest.input.clone())?;
        let request = manifest.read(source)?;
        Ok(Self { path: path.into(), manifest, request })
    }

    pub fn input(&self) -> PathBuf {
        self.path.join(INPUT)
    }

    fn destination(&self, name: &str) -> Result<Destination> {
        Destination::new(&self.path.join(name), &[])
    }

    fn write(&self, name: &str, bytes: &[u8]) -> Result<()> {
        self.destination(name)?.write(|out| out.write_all(bytes))
    }

    pub fn store(&self, name: &str, checkpoint: &Checkpoint) -> Result<()> {
        self.destination(name)?.write(|out| checkpoint.write_to(out))
    }

    fn load(&self, name: &str) -> Result<Option<Checkpoint>> {
        checkpoint::load(&self.path.join(name), &self.request.problem)
    }

    /// The state of the whole search, unless `split` was cut short.
    pub fn search(&self) -> Result<Option<Checkpoint>> {
        self.load(SEARCH)
    }

    pub fn unit(&self, number: u64) -> Result<Checkpoint> {
        match self.load(&format!("{UNIT}{number}"))? {
            Some(unit) if unit.unit() == Some(number) => Ok(unit),
            _ => fail!("{} has no unit {number}", self.path.display()),
        }
    }

    /// The numbers of the units, or of the results, in order.
    pub fn numbers(&self, prefix: &str) -> Result<Vec<u64>> {
        let mut numbers = Vec::new();
        for entry in fs::read_dir(&self.path)? {
            let name = entry?.file_name();
            numbers.extend(
                name.to_str().and_then(|name| name.strip_prefix(prefix)?.parse::<u64>().ok()),
            );
        }
        numbers.sort_unstable();
        Ok(numbers)
    }

    /// Merges every result that can be read, and returns their numbers.
    pub fn merge_results(&self, into: &mut Checkpoint) -> Result<Vec<u64>> {
        let mut merged = Vec::new();
        for number in self.numbers(RESULT)? {
            match self.load(&format!("{RESULT}{number}")) {
                Ok(Some(result)) => merged.extend(into.merge(&result).map(|_| number)),
                Ok(None) => {}
                Err(failure) => note(format!("{failure}; it is left out")),
            }
        }
        Ok(merged)
    }

    /// Saves the search with its new units, and removes the files that it has `merged`. Cut short
    /// at any point, this leaves a folder that the next `merge` can go on with.
    pub fn save(&self, search: &Checkpoint, units: &[Checkpoint], merged: &[u64]) -> Result<()> {
        for (number, unit) in units.iter().filter_map(|unit| Some((unit.unit()?, unit))) {
            self.store(&format!("{UNIT}{number}"), unit)?;
        }
        self.store(SEARCH, search)?;
        let missing = search.missing_units();
        let mut done = self.numbers(UNIT)?;
        done.retain(|number| missing.binary_search(number).is_err());
        for (prefix, numbers) in [(RESULT, merged), (UNIT, &done)] {
            numbers.iter().try_for_each(|number| {
                fs::remove_file(self.path.join(format!("{prefix}{number}")))
            })?;
        }
        self.write(
            TODO,
            missing.iter().map(|number| format!("{number}\n")).collect::<String>().as_bytes(),
        )
    }
}
