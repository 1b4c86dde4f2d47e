//! Each documented limit is a refusal that names it.

use crate::harness::{run, run_in};

#[test]
fn too_many_rectangles() {
    run("pack -", "w,h,count\n1,1,100000000000\n").refuses(&["\"100000000000\"", "1000000"]);
    run("pack -", "w,h,count\n1,1,1000000\n1,1,1\n").refuses(&["line 3", "1000000"]);
    run("pack -", "1,1\n".repeat(1_000_001)).refuses(&["line 1000001", "1000000"]);
    run("generate squares 1000001", "").refuses(&["1000000"]);
}

#[test]
fn too_many_digits() {
    run("pack -", "w,h\n1e1000000000,1\n").refuses(&["line 2", "1e1000000000"]);
    run("pack -", "w,h,count\n1,1,1e30\n").refuses(&["line 2", "1e30"]);
    run("pack -", "id,w,h\nbig,4611686018427387904,1\n").refuses(&["\"big\"", "2^62"]);
    run("pack -", "0.33333333333333333333 x 7\n").refuses(&["0.33333333333333333333", "round"]);
}

#[test]
fn too_many_bytes() {
    let folder = tempfile::tempdir().unwrap();
    let sparse = std::fs::File::create(folder.path().join("big.csv")).unwrap();
    sparse.set_len((256 << 20) + 1).unwrap();
    run_in(folder.path(), "pack big.csv", "").refuses(&["big.csv", "256 MiB"]);
    let unclosed = format!("w,h\n\"{}", "1,1\n".repeat(2 << 20));
    run("pack -", unclosed).refuses(&["line 2", "longer than 4 MiB"]);
}

#[cfg(target_os = "linux")]
#[test]
fn too_little_memory() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("euros.csv"), vec![0x80; 24 << 20]).unwrap();
    let capped = |args: &str| {
        crate::harness::shell(folder.path(), &format!("ulimit -v 90000; snugpack pack {args}"))
    };
    capped("euros.csv").refuses(&["too little memory"]);
    capped("euros.csv --encoding cp1252").refuses(&["too little memory"]);
    run("pack - --memory-limit 1M", "3x4\n").refuses(&["MiB to begin", "1048576 bytes"]);
    run("pack - --memory-limit 16M", "3x4\n").exits(0).prints(&["optimal"]);
}
