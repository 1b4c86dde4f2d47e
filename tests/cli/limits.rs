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
    for size in ["16M", ".5G", "+2gb", "0.1GiB"] {
        run(&format!("pack - --memory-limit {size}"), "3x4\n").exits(0).prints(&["optimal"]);
    }
}

/// Runs `script` with 100 MB of address space, beside these files and the table `one.csv`.
#[cfg(target_os = "linux")]
fn capped(script: &str, files: &[(&str, &str)]) -> crate::harness::Run {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in [("one.csv", "width,height\n3,4\n")].iter().chain(files) {
        std::fs::write(folder.path().join(name), text).unwrap();
    }
    crate::harness::shell(folder.path(), &format!("ulimit -v 100000; {script}"))
}

#[cfg(target_os = "linux")]
#[test]
fn copies_with_many_demands() {
    let table = "duration,count,a,b,c,d\n2,150000,1,2,3,4\n";
    let options = "--resource a=9 --resource b=9 --resource c=9 --resource d=9";
    capped(&format!("snugpack schedule jobs.csv {options}"), &[("jobs.csv", table)])
        .refuses(&["MiB to begin"]);
}

#[cfg(target_os = "linux")]
#[test]
fn a_result_or_a_hint_that_is_too_large_to_hold() {
    let place = r#"{"id":1,"x":0,"width":3,"height":4}"#;
    let places = format!("{}{place}", format!("{place},").repeat(550_000));
    let packing = format!(r#"{{"solutions":[{{"width":3,"height":4,"placements":[{places}]}}]}}"#);
    let conflict = format!(r#"{{"solutions":[],"conflict":[{}1]}}"#, "1,".repeat(3_000_000));
    for (args, result) in [
        ("pack one.csv --hint", &packing),
        ("verify one.csv", &packing),
        ("verify one.csv", &conflict),
    ] {
        capped(&format!("snugpack {args} big.json"), &[("big.json", result)])
            .refuses(&["big.json", "too little memory"]);
    }
    capped("truncate -s 200M big.json; snugpack verify one.csv big.json", &[])
        .refuses(&["big.json", "out of memory"]);
}

#[cfg(target_os = "linux")]
#[test]
fn a_checkpoint_or_a_unit_that_is_too_large_to_hold() {
    let body = format!("snugpack checkpoint 1\n{}", "refuted 1 -\n".repeat(1_100_000));
    let step = |hash: u64, byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
    let text = format!("{body}checksum {:016x}\n", body.bytes().fold(0xcbf2_9ce4_8422_2325, step));
    for script in [
        "snugpack pack one.csv --checkpoint big",
        "snugpack split one.csv units; mv big units/unit-0; snugpack work units 0",
    ] {
        capped(script, &[("big", &text)]).refuses(&["too little memory for the checkpoint"]);
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_vast_line_for_the_checker() {
    let proof = "snugpack certificate 1\nclaim fits 3 4\npacking 3 4 0,0";
    let (commas, digits) = (",".repeat(10 << 20), "7".repeat(10 << 20));
    let table = format!("width,height\n{commas}\n");
    capped("snugpack-check big proof", &[("big", &table), ("proof", proof)])
        .refuses(&["line 2", "longer than 4 MiB"]);
    for (rest, cause) in
        [(" 0,0".repeat(3 << 20), "too little memory"), (commas, "X,Y"), (digits, "not a number")]
    {
        let run = capped("snugpack-check one.csv big", &[("big", &format!("{proof}{rest}"))]);
        assert!(run.err.len() < 200);
        run.refuses(&[cause]);
    }
}
