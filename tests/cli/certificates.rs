//! `--certificate`, and `snugpack-check`.

use crate::harness::{ROOT, Run, run, run_in};
use std::fs;
use std::path::Path;
use std::process::Command;

/// Runs `snugpack-check` on a table and a certificate.
pub fn check(table: &str, certificate: &str, options: &str) -> Run {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("table"), table).unwrap();
    fs::write(folder.path().join("proof"), certificate).unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_snugpack-check"));
    command.args(["table", "proof"]).args(options.split_whitespace());
    command.current_dir(folder.path()).output().unwrap().into()
}

const PARTS: &str = "id,width,height,count\na,3,2,2\nb,1.5,4,1\nc,2,2,1\n";

#[test]
fn each_question_is_confirmed() {
    for (args, code, words) in [
        ("", 0, "4 rectangles, the least area is 26, in 13/2 x 4 and no other box\n"),
        ("--rotate --enumerate first", 0, "of which 3 may turn, the least area is 24, in"),
        ("--width 4.75", 0, "the least height at a width of 19/4 is 6"),
        ("--height 5", 0, "the least width at a height of 5 is 13/2"),
        ("--width 7 --height 5", 0, "they fit in 7 x 5"),
        ("--width 6 --height 4", 1, "they do not fit in 6 x 4"),
        ("--height 3", 1, "they do not fit in any x 3"),
    ] {
        let proof = run(&format!("pack - {args} --certificate -"), PARTS).exits(code);
        check(PARTS, &proof.out, "").exits(0).prints(&["confirmed: ", words]);
    }
}

#[test]
fn the_exit_code_is_the_verdict() {
    let squares = run("generate squares 12", "").out;
    let proof = run("pack - --certificate -", &squares).exits(0).out;
    let smaller = squares.replace("11,11", "11,9");
    check(&smaller, &proof, "").exits(1).prints(&["wrong: "]);
    check(&squares, proof.trim().rsplit_once('\n').unwrap().0, "")
        .exits(1)
        .prints(&["no box covers 26 x 25"]);
    check(&squares, &proof, "--time-limit 0").exits(3).prints(&["undecided: "]);
    check(&squares, &proof.replace("claim", "boast"), "").refuses(&["line 2"]);
    check(&squares, &proof.replace("certificate 1", "certificate 2"), "").refuses(&["must begin"]);
    for column in ["release", "mode", "successors", "min_y"] {
        check(&squares.replace("rotate", column), &proof, "").refuses(&["header"]);
    }
    check(&squares.replace("3,3", "3,-3"), &proof, "").refuses(&["line 4", "-3"]);
    check(&squares, &proof, "--threads 0").refuses(&["--threads"]);
    check(&squares, &proof, "more").refuses(&["usage"]);
}

#[test]
fn a_row_that_the_command_skips_is_refused() {
    let proof = "snugpack certificate 1\nclaim does-not-fit 4 4\n";
    for (rows, line, cause) in [
        ("top,4,4\n// spare,1,1\n", "line 3", "comment"),
        ("  # spare,1,1\ntop,4,4\n", "line 2", "comment"),
        ("\"top,1,1\nside\",4,4\n", "line 2", "quoted"),
    ] {
        let table = format!("id,width,height\n{rows}");
        run("pack - --width 4 --height 4", &table).exits(0);
        check(&table, proof, "").refuses(&[line, cause]);
    }
    for table in [
        "width,\theight\n4,\t1.250\n",
        "width\t,height\n4\t,5\n",
        "width,\tid,\theight\n4,\t\"a,\t1\n4,\tb\",\t4\n",
    ] {
        check(table, proof, "").refuses(&["delete the tabs"]);
    }
    for table in [
        "id,width,height\n#1,4,4\n\"a \"\"b\"\"\",1,1\n5\" pipe,1,1\n",
        "\u{feff} width , height\r\n\r\n4, 4\r\r\n1.250,\t1\r\n",
        "width,\theight\n4,\t4\n1,\t0.5\n",
    ] {
        run("pack - --width 4 --height 4", table).exits(1);
        check(table, proof, "").exits(0);
    }
}

/// A table that is plain, but for a few things that people or their programs do to one.
fn untidy_table(random: &mut fastrand::Rng) -> String {
    let mut columns = vec!["width", "height"];
    columns.extend(["id", "id", "count", "rotate"].into_iter().filter(|_| random.bool()));
    columns.dedup();
    random.shuffle(&mut columns);
    let rows = random.usize(1..=4);
    // The first choice is the plain one.
    let mut pick = |odds: u8, choices: &'static str| {
        let choices = Vec::from_iter(choices.split('¦'));
        choices[if random.u8(..odds) == 0 { random.usize(..choices.len()) } else { 0 }]
    };
    let separator = pick(3, ",¦, ¦ ,¦,\t¦\t,¦\t,\t");
    let mut table = format!("{}{}", pick(6, "¦\u{feff}¦\n¦\t¦ ¦# "), columns.join(separator));
    for _ in 0..rows {
        table += pick(3, "\n¦\r\n¦\r¦\n\n¦\n ¦\n\t¦\t\n¦\n\r¦\n\u{feff}¦\n\u{a0}¦\u{2028}");
        for (index, &column) in columns.iter().enumerate() {
            if index > 0 {
                table += if pick(20, "¦other").is_empty() { separator } else { "," };
            }
            table += match column {
                "id" => pick(
                    1,
                    "a¦¦7¦#1¦# b¦#¦//c¦// d¦``` e¦#REF!¦\"f¦g\"¦\"h\"¦\"i\"\"¦ \"j¦k\r# l¦Total¦id¦\
                     ---¦:-:¦|¦m;1;2¦n|1|2¦o\t1\t2¦2x3¦=1+1¦~ 4¦[1]¦p\u{1a}",
                ),
                "count" => pick(2, "1¦2¦0¦+2¦02¦1.000¦"),
                "rotate" => pick(1, "true¦false¦yes¦no¦1¦0"),
                _ => match pick(1, "whole¦whole¦other") {
                    "whole" => pick(1, "1¦2¦3¦5"),
                    _ => pick(1, "1.250¦0.5¦.5¦2.¦3/2¦04¦1.000¦2.5¦1 1/2¦~ 2¦3 mm¦1e1"),
                },
            };
        }
    }
    table + pick(3, "\n¦¦\r\n¦\n\n¦\n# end¦\n\u{1a}")
}

/// Where both read a table, the checker must confirm the command's certificate. That has a place for
/// each rectangle and the least area, so it holds only if they have read the same rectangles.
#[test]
fn the_checker_reads_a_table_as_the_command_does_or_refuses_it() {
    let scale = std::env::var("SNUGPACK_TEST_SCALE").map_or(1, |scale| scale.parse().unwrap());
    let limits = snugpack_check::Limits { threads: 1, deadline: None };
    let too_small = "snugpack certificate 1\nclaim does-not-fit 0 0\n";
    let (mut random, mut confirmed) = (fastrand::Rng::with_seed(scale), 0);
    for _ in 0..1000 * scale {
        let table = untidy_table(&mut random);
        if snugpack_check::check(&table, too_small, limits).is_err() {
            continue;
        }
        let solved = run("pack - --threads 1 --certificate -", &table);
        if solved.code != Some(2) {
            let verdict = snugpack_check::check(&table, &solved.out, limits);
            assert!(verdict.is_ok(), "{table:?}: {verdict:?} for {solved:#?}");
            confirmed += 1;
        }
    }
    assert!(confirmed > 150 * scale, "only {confirmed} were confirmed");
}

#[test]
fn what_cannot_have_a_certificate_is_told() {
    run("pack - --gap 1 --certificate -", PARTS).refuses(&["certificate", "a gap"]);
    run("pack - --sheet 9x9 --certificate -", PARTS).refuses(&["certificate", "sheets"]);
    run("schedule - --capacity 5 --certificate -", PARTS).refuses(&["certificate", "cumulative"]);
    run("pack - --group-by id --certificate -", PARTS).refuses(&["--group-by"]);
    run("pack - --certificate - --json", PARTS).refuses(&["--certificate needs a file"]);
    run("pack - --certificate - --svg -", PARTS).refuses(&["the same file"]);
    let squares = run("generate squares 24", "").out;
    let early = run("pack - --node-limit 10 --certificate -", squares).says(&["no certificate"]);
    assert_eq!(early.out, "");
}

#[test]
fn a_merged_search_has_one() {
    let (folder, squares) = (tempfile::tempdir().unwrap(), run("generate squares 9", "").out);
    run_in(folder.path(), "split - units", &squares).exits(0);
    run_in(folder.path(), "merge units --certificate proof", "").exits(0);
    check(&squares, &fs::read_to_string(folder.path().join("proof")).unwrap(), "").exits(0);
}

/// The compiler is given the checker's folder and nothing else, so it can share no code.
#[test]
fn the_checker_builds_alone() {
    let folder = tempfile::tempdir().unwrap();
    let mut rustc = Command::new(std::env::var_os("RUSTC").unwrap_or("rustc".into()));
    rustc.args(["--edition=2024", "--crate-type=lib", "--emit=metadata,dep-info", "-Funsafe-code"]);
    rustc.arg("--out-dir").arg(folder.path()).arg("lib.rs").env("CARGO_PKG_VERSION", "0");
    Run::from(rustc.current_dir(Path::new(ROOT).join("check/src")).output().unwrap()).exits(0);
    let sources = fs::read_to_string(folder.path().join("lib.d")).unwrap();
    assert!(sources.contains("sweep.rs") && !sources.contains(".."), "{sources}");
}

#[test]
#[cfg_attr(not(has_data), ignore = "SNUGPACK_DATA is unset")]
fn clautiaux_is_confirmed() {
    let data = Path::new(&std::env::var_os("SNUGPACK_DATA").unwrap()).join("clautiaux");
    let files = Vec::from_iter(data.read_dir().unwrap().map(|file| file.unwrap().path()));
    assert_eq!(files.len(), 42);
    for table in files.iter().map(|path| fs::read_to_string(path).unwrap()) {
        let proof = run("pack - --width 20 --height 20 --certificate -", &table);
        check(&table, &proof.out, "").exits(0);
    }
}
