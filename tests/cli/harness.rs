//! Starts the command, and reads what it printed.

use serde_json::Value;
use std::io::{Seek, Write};
use std::path::Path;
use std::process::{Command, Output};

pub const BINARY: &str = env!("CARGO_BIN_EXE_snugpack");
pub const ROOT: &str = env!("CARGO_MANIFEST_DIR");

#[derive(Debug)]
pub struct Run {
    pub code: Option<i32>,
    pub out: String,
    pub err: String,
}

impl From<Output> for Run {
    fn from(output: Output) -> Self {
        let text = |bytes| String::from_utf8(bytes).expect("the output is UTF-8");
        Self { code: output.status.code(), out: text(output.stdout), err: text(output.stderr) }
    }
}

impl Run {
    #[track_caller]
    pub fn exits(self, code: i32) -> Self {
        assert_eq!(self.code, Some(code), "{self:#?}");
        self
    }

    /// Checks that standard output holds each of `parts`.
    #[track_caller]
    pub fn prints(self, parts: &[&str]) -> Self {
        assert!(parts.iter().all(|part| self.out.contains(part)), "{parts:?} in {self:#?}");
        self
    }

    /// Checks that standard error holds each of `parts`.
    #[track_caller]
    pub fn says(self, parts: &[&str]) -> Self {
        assert!(parts.iter().all(|part| self.err.contains(part)), "{parts:?} in {self:#?}");
        self
    }

    #[track_caller]
    pub fn refuses(self, parts: &[&str]) {
        assert_eq!(self.exits(2).says(parts).out, "");
    }

    #[track_caller]
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.out).unwrap_or_else(|error| panic!("{error} in {self:#?}"))
    }
}

/// The command with the words of `args`, and `input` on standard input.
pub fn command(args: &str, input: impl AsRef<[u8]>) -> Command {
    let mut stdin = tempfile::tempfile().unwrap();
    stdin.write_all(input.as_ref()).unwrap();
    stdin.rewind().unwrap();
    let mut command = Command::new(BINARY);
    command.args(args.split_whitespace()).stdin(stdin);
    command
}

pub fn run(args: &str, input: impl AsRef<[u8]>) -> Run {
    command(args, input).output().unwrap().into()
}

pub fn run_in(folder: &Path, args: &str, input: impl AsRef<[u8]>) -> Run {
    command(args, input).current_dir(folder).output().unwrap().into()
}

/// Runs `script` in a shell that finds the command by its name.
#[cfg(unix)]
pub fn shell(folder: &Path, script: &str) -> Run {
    let bin = Path::new(BINARY).parent().unwrap().display();
    let path = format!("{bin}:{}", std::env::var("PATH").unwrap());
    let mut shell = Command::new("sh");
    shell.args(["-c", script]).env("PATH", path).current_dir(folder).output().unwrap().into()
}

/// Runs `verify` with `options` on a table and a result.
pub fn verify(table: impl AsRef<[u8]>, result: impl ToString, options: &str) -> Run {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("result.json"), result.to_string()).unwrap();
    run_in(folder.path(), &format!("verify - result.json {options}"), table)
}

/// A new folder with these files, each a name and a text.
pub fn folder_with(files: &[(&str, &str)]) -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    files.iter().for_each(|(name, text)| std::fs::write(folder.path().join(name), text).unwrap());
    folder
}

/// Solves `table`, expects a packing, and has `verify` accept the result.
#[track_caller]
pub fn solved(args: &str, table: &str) -> Value {
    solved_beside(&[], args, table)
}

/// The same with other files at hand. `verify` gets none of them.
#[track_caller]
pub fn solved_beside(files: &[(&str, &str)], args: &str, table: &str) -> Value {
    let result = run_in(folder_with(files).path(), &format!("{args} - --json"), table).exits(0);
    verify(table, &result.out, "").exits(0);
    result.json()
}

/// The sides of each box in `result`, as JSON spells them.
pub fn boxes(result: &Value) -> Vec<String> {
    let solutions = result["solutions"].as_array().unwrap();
    solutions.iter().map(|found| format!("{}x{}", found["width"], found["height"])).collect()
}

/// One key of each placement in the first packing.
pub fn placed(result: &Value, key: &str) -> Value {
    let placements = result["solutions"][0]["placements"].as_array().unwrap();
    placements.iter().map(|placement| placement[key].clone()).collect()
}

pub fn example(name: &str) -> String {
    std::fs::read_to_string(Path::new(ROOT).join("examples").join(name)).unwrap()
}

/// `count` rectangles of varied sizes: with hundreds, far too many to prove anything about.
pub fn scattered(count: usize) -> String {
    let mut random = fastrand::Rng::with_seed(7);
    (0..count).map(|_| format!("{}x{}\n", random.u32(10..1000), random.u32(10..1000))).collect()
}

/// The first packing's rectangles as `id WxH`, in the order of input.
pub fn sizes(result: &Value) -> String {
    let placements = result["solutions"][0]["placements"].as_array().unwrap();
    let size =
        |at: &Value| format!("{} {}x{}", at["id"].as_str().unwrap(), at["width"], at["height"]);
    placements.iter().map(size).collect::<Vec<_>>().join(", ")
}
