//! Compiles C and C++ programs against the shared library, and runs them.

use once_cell::sync::Lazy;
use std::path::{Path, PathBuf};
use std::process::Command;

pub const ROOT: &str = env!("CARGO_MANIFEST_DIR");

/// `cargo test` does not refresh the library in `target/debug`, so ask Cargo where it is. The
/// features and the profile are those of this test, so nothing is built again.
pub static LIBRARY: Lazy<PathBuf> = Lazy::new(|| {
    let features = [("cli", cfg!(feature = "cli")), ("header", cfg!(feature = "header"))];
    let mut cargo = Command::new(env!("CARGO"));
    cargo.current_dir(ROOT).args(["test", "--no-run", "--test=c_api", "--message-format=json"]);
    cargo.arg("--target-dir").arg(Path::new(env!("CARGO_TARGET_TMPDIR")).parent().unwrap());
    cargo.args((env!("SNUGPACK_BUILD_PROFILE") == "release").then_some("--release"));
    cargo.arg("--no-default-features");
    cargo.args(features.iter().filter(|(_, on)| *on).map(|(name, _)| format!("-F{name}")));
    cargo.args(features.iter().all(|(_, on)| *on).then_some("-Fdefault"));
    output(&mut cargo)
        .lines()
        .map(|line| serde_json::from_str::<serde_json::Value>(line).unwrap())
        .filter(|message| message["target"]["name"] == "snugpack")
        .flat_map(|message| message["filenames"].as_array().cloned().unwrap_or_default())
        .map(|name| PathBuf::from(name.as_str().unwrap()))
        .find(|path| path.extension().is_some_and(|end| end == std::env::consts::DLL_EXTENSION))
        .expect("Cargo should report the shared library")
});

/// Runs a command that must succeed, and returns what it printed.
pub fn output(command: &mut Command) -> String {
    let run = command.output().unwrap_or_else(|error| panic!("{command:?}: {error}"));
    let stderr = String::from_utf8_lossy(&run.stderr);
    assert!(run.status.success(), "{command:?}: {}\n{stderr}", run.status);
    String::from_utf8(run.stdout).unwrap()
}

/// Builds one source file as strict C99 or C++17, runs it, and returns what it printed. A header
/// beside the source takes the place of the one in `include`.
///
/// `SNUGPACK_C_RUNNER` names a command to run it under, such as `valgrind --error-exitcode=1`.
pub fn run(source: &Path) -> String {
    let is_cpp = source.extension().is_some_and(|end| end == "cpp");
    let compiler = cc::Build::new()
        .target(env!("SNUGPACK_BUILD_TARGET"))
        .host(env!("SNUGPACK_BUILD_HOST"))
        .cargo_metadata(false)
        .opt_level(0)
        .debug(true)
        .cpp(is_cpp)
        .std(if is_cpp { "c++17" } else { "c99" })
        .warnings(true)
        .warnings_into_errors(true)
        .flags(["-pedantic", "-pthread"])
        .include(source.parent().unwrap())
        .include(Path::new(ROOT).join("include"))
        .get_compiler();
    let folder = tempfile::tempdir_in(env!("CARGO_TARGET_TMPDIR")).unwrap();
    let program = folder.path().join("program");
    // The library has no SONAME here, so the program records this very path.
    output(compiler.to_command().arg(source).arg(&*LIBRARY).arg("-o").arg(&program));

    let runner = std::env::var("SNUGPACK_C_RUNNER").unwrap_or_default();
    let mut words = runner.split_whitespace().map(Path::new).chain([program.as_path()]);
    let mut command = Command::new(words.next().unwrap());
    output(command.args(words).current_dir(folder.path()))
}

/// The files in a folder of the project that have this extension.
pub fn files(folder: &str, extension: &str) -> Vec<PathBuf> {
    let entries = Path::new(ROOT).join(folder).read_dir().unwrap();
    let mut paths: Vec<_> = entries.map(|entry| entry.unwrap().path()).collect();
    paths.retain(|path| path.extension() == Some(extension.as_ref()));
    paths.sort();
    assert!(!paths.is_empty(), "{folder} has no .{extension} file");
    paths
}
