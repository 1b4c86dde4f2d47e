//! The C library, as C and C++ see it: the header, the harness in `tests/c`, the examples, and
//! the code samples in the documentation.

#![cfg(unix)]

mod toolchain;

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};
use toolchain::{ROOT, files, run};

fn committed_header() -> String {
    fs::read_to_string(Path::new(ROOT).join("include/snugpack.h")).unwrap()
}

fn run_text(name: &str, text: &str) -> String {
    let folder = tempfile::tempdir().unwrap();
    let source = folder.path().join(name);
    fs::write(&source, text).unwrap();
    run(&source)
}

#[cfg(feature = "header")]
#[test]
fn header_is_fresh() {
    let generated = include_str!(concat!(env!("OUT_DIR"), "/snugpack.h"));
    // cbindgen puts a space after the type that stands for `Handle`.
    let generated = &generated.replace("snugpack_solver * ", "snugpack_solver *");
    if std::env::var_os("SNUGPACK_WRITE_HEADER").is_some() {
        fs::write(Path::new(ROOT).join("include/snugpack.h"), generated).unwrap();
    }
    assert!(
        committed_header() == *generated,
        "include/snugpack.h is stale: run `SNUGPACK_WRITE_HEADER=1 cargo test --test c_api header`"
    );
}

#[test]
fn opening_example_prints_what_it_says() {
    let header = committed_header();
    let example: Vec<_> = header.lines().filter_map(|line| line.strip_prefix(" *     ")).collect();
    assert_eq!(run_text("opening.c", &(example.join("\n") + "\n")), "7 x 5\n");
}

#[cfg(target_os = "linux")]
#[test]
fn library_exports_what_is_declared_and_nothing_else() {
    let mut nm = std::process::Command::new("nm");
    let symbols = toolchain::output(nm.args(["-D", "--defined-only"]).arg(&*toolchain::LIBRARY));
    let exported: BTreeSet<_> =
        symbols.lines().filter_map(|line| line.rsplit(' ').next()).collect();
    let header = committed_header();
    let declared: BTreeSet<_> = header
        .lines()
        .filter(|line| line.starts_with(|c: char| c.is_ascii_lowercase()))
        .filter_map(|line| line.split_once('(')?.0.rsplit([' ', '*']).next())
        .filter(|name| name.starts_with("snugpack_"))
        .collect();
    assert_eq!(exported, declared);
}

/// Each program asserts for itself. The library must not print, and so neither may they.
fn run_in_silence(sources: Vec<PathBuf>) {
    for source in sources {
        assert_eq!(run(&source), "", "{}", source.display());
    }
}

#[test]
fn harness_passes() {
    run_in_silence(files("tests/c", "c"));
}

#[test]
#[cfg_attr(not(target_os = "linux"), ignore = "it needs Linux")]
fn linux_harness_passes() {
    run_in_silence(files("tests/c/linux", "c"));
}

#[test]
#[cfg_attr(lacks_cxx, ignore = "SNUGPACK_NO_CXX is set")]
fn cpp_harness_passes() {
    run_in_silence(files("tests/c", "cpp"));
}

fn assert_prints(source: &Path, expected: &[&str]) {
    let printed = run(source);
    for part in expected {
        assert!(printed.contains(part), "{} lacks {part:?}:\n{printed}", source.display());
    }
}

#[test]
fn examples_print_their_answers() {
    for source in files("c_examples", "c") {
        let expected: &[&str] = match source.file_stem().unwrap().to_str().unwrap() {
            "arena" => &["arena: 14096 bytes", "slow memory: 4096 bytes"],
            "berths" => &["Gull   waits", "least weighted wait: 29 h"],
            "cancel" => &["of the bound", "cancelled: area"],
            "curve" => &[" shapes\n", "5600 or less: no", "6000 or less: yes"],
            "enumerate" => &["||||\n||||", "5 packings"],
            "errors" => &["is -3", "cycle", "infeasible: rectangle \"build\""],
            "minimal" => &["box: 11 x 3"],
            "saw" => &["stage 1: rip from 10, ", "stage 2: crosscut", "optimal: 417 sheets"],
            "scheduler" => &["at   0: 0 running,  1 waiting", "all 60 jobs are done"],
            "sheets" => &["sheet 0, 2440 x 1220:", "least cost: 180"],
            "subset" => &["small carton at", "greatest value: 133"],
            "squares" => &["54 x 28\n", "56 x 27\n", "no other box"],
            other => panic!("say what the example {other} should print"),
        };
        assert_prints(&source, expected);
    }
}

#[test]
#[cfg_attr(lacks_cxx, ignore = "SNUGPACK_NO_CXX is set")]
fn the_cpp_example_prints_its_answer() {
    let source = Path::new(ROOT).join("c_examples/spectrum.cpp");
    assert_prints(&source, &["slot 0: 1 bookings", "all 80 requests are served"]);
}

/// `tests/c/released` has the header and the examples of version 0.1.0. Never edit them.
#[test]
fn released_examples_work_as_they_did() {
    let folder = Path::new(ROOT).join("tests/c/released");
    assert_prints(&folder.join("arena.c"), &["arena: 16144 bytes"]);
    assert_prints(&folder.join("cancel.c"), &["of the bound", "cancelled: area"]);
    assert_prints(&folder.join("enumerate.c"), &["||||\n||||", "5 packings"]);
    assert_prints(&folder.join("errors.c"), &["is -3", "cycle", "infeasible: rectangle \"build\""]);
    assert_prints(&folder.join("minimal.c"), &["box: 11 x 3"]);
    assert_prints(&folder.join("scheduler.c"), &["at 0: makespan 10, optimal", "(pinned)"]);
    assert_prints(&folder.join("squares.c"), &["54 x 28\n", "56 x 27\n", "no other box"]);
}

/// Likewise for the release that added schedules, sheets and subsets.
#[test]
fn examples_of_a76d4ed_work_as_they_did() {
    let folder = Path::new(ROOT).join("tests/c/released/a76d4ed");
    assert_prints(&folder.join("berths.c"), &["least weighted wait: 29 h"]);
    assert_prints(&folder.join("scheduler.c"), &["all 60 jobs are done"]);
    assert_prints(&folder.join("sheets.c"), &["sheet 0, 2440 x 1220:", "least cost: 180"]);
    assert_prints(&folder.join("subset.c"), &["small carton at", "greatest value: 133"]);
}

/// Each block in this language is a whole program, which must exit with 0.
fn run_samples(language: &str) {
    let mut count = 0;
    for page in files("docs", "md").into_iter().chain([Path::new(ROOT).join("README.md")]) {
        let text = fs::read_to_string(&page).unwrap();
        for (i, block) in text.split("\n```").skip(1).step_by(2).enumerate() {
            if let Some(code) = block.strip_prefix(&format!("{language}\n")) {
                let name = format!("{}-{i}.{language}", page.file_stem().unwrap().display());
                run_text(&name, &format!("{code}\n"));
                count += 1;
            }
        }
    }
    assert!(count > 0, "the docs should have samples in {language}");
}

#[test]
fn c_samples_in_the_docs_run() {
    run_samples("c");
}

#[test]
#[cfg_attr(lacks_cxx, ignore = "SNUGPACK_NO_CXX is set")]
fn cpp_samples_in_the_docs_run() {
    run_samples("cpp");
}

/// Every function, callback type, struct, enum value and constant of the header, one to a line.
fn declarations(header: &str) -> BTreeSet<String> {
    let mut code = String::new();
    for (i, part) in header.split("/*").enumerate() {
        code += if i == 0 { part } else { part.split_once("*/").unwrap().1 };
    }
    let lines = code.lines().map(|line| line.split("//").next().unwrap().trim());
    let (directives, code): (Vec<_>, Vec<_>) = lines.partition(|line| line.starts_with('#'));
    let is_constant = |line: &&str| {
        line.split(' ').count() > 2 && line.starts_with("#define") && !line.contains("VERSION")
    };
    let mut all: BTreeSet<_> =
        directives.into_iter().filter(is_constant).map(str::to_owned).collect();
    let mut statement = String::new();
    for part in code.join(" ").replace("extern \"C\" {", "").split_inclusive(';') {
        statement += part;
        if statement.contains('{') && !statement.contains('}') {
            continue;
        }
        let text = std::mem::take(&mut statement).split_whitespace().collect::<Vec<_>>().join(" ");
        // An enum may gain values, so each stands alone.
        match text.strip_prefix("typedef enum") {
            Some(body) => all.extend(
                body.split(['{', ',', '}'])
                    .filter(|value| value.contains('='))
                    .map(|value| value.trim().to_owned()),
            ),
            None => all.extend(text.ends_with(';').then_some(text)),
        }
    }
    all
}

/// A line of `tests/abi.txt` is a promise to programs that are already built: never change one.
#[test]
fn the_abi_only_grows() {
    let promised = fs::read_to_string(Path::new(ROOT).join("tests/abi.txt")).unwrap();
    let promised: BTreeSet<_> = promised.lines().map(str::to_owned).collect();
    let declared = declarations(&committed_header());
    let lines = |set: BTreeSet<String>| set.into_iter().collect::<Vec<_>>().join("\n");
    let (lost, new) = (lines(&promised - &declared), lines(&declared - &promised));
    assert!(lost.is_empty(), "the header no longer has:\n{lost}");
    assert!(new.is_empty(), "add to tests/abi.txt:\n{new}\n");
}
