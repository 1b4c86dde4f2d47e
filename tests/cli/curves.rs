//! `--enumerate curve`.

use crate::harness::{boxes, run, scattered, solved, verify};
use serde_json::json;

const PARTS: &str = "width,height\n3,3\n2,2\n2,1\n";

#[test]
fn a_curve_comes_by_rising_width_within_its_limits() {
    for (options, expected) in [
        ("", &["3x6", "4x5", "5x3"][..]),
        ("--rotate", &["5x3"]),
        ("--max-width 4", &["3x6", "4x5"]),
        ("--max-height 5", &["4x5", "5x3"]),
        ("--cutoff 18", &["3x6", "5x3"]),
        ("--gap 0.5", &["3x7", "4.5x5.5", "5.5x3.5", "8x3"]),
    ] {
        assert_eq!(boxes(&solved(&format!("pack --enumerate curve {options}"), PARTS)), expected);
    }
    run("pack - --enumerate curve", PARTS).prints(&["optimal: area 15, on a curve of 3 boxes\n"]);
    run("pack - --enumerate curve --output -", PARTS).prints(&[",3,6\n", ",4,5\n", ",5,3\n"]);
    run("pack - --enumerate curve --svg -", PARTS).prints(&["<title>4 × 5<", "5 × 3, drawn below"]);
}

#[test]
fn a_stop_leaves_a_rough_curve() {
    let args = "pack --enumerate curve --threads 1 --node-limit 2000";
    let result = solved(args, &scattered(60));
    assert_eq!((&result["status"], &result["stop"]), (&json!("feasible"), &json!("node_limit")));
    assert!(boxes(&result).len() > 3, "{:?}", boxes(&result));
}

#[test]
fn verify_refutes_what_is_no_curve() {
    let result = solved("pack --enumerate curve", PARTS);
    for (place, value, words) in [
        ("/objective", json!(18), "least area"),
        ("/solutions/1/height", json!(6), "wider and lower"),
        ("/solutions/1/height", json!(4), "outside the box"),
        ("/settings/curve", json!(false), "the box is 3 x 6"),
    ] {
        let mut forged = result.clone();
        *forged.pointer_mut(place).unwrap() = value;
        verify(PARTS, forged, "").exits(1).prints(&[words]);
    }
    verify(PARTS, result, "--cutoff 19").exits(1).prints(&["misses the cutoff"]);
}

#[test]
fn what_has_no_curve_is_refused_by_name() {
    for (options, name) in [
        ("--width 5", "a given width"),
        ("--height 5", "a given height"),
        ("--sheet 5x5", "sheets"),
        ("--select --width 5 --height 5", "a subset"),
        ("--max-aspect 2", "aspect"),
        ("--power-of-two", "powers of two"),
        ("--certificate -", "a certificate"),
    ] {
        run(&format!("pack - --enumerate curve {options}"), PARTS).refuses(&["shape curve", name]);
    }
    let folder = tempfile::tempdir().unwrap();
    crate::harness::run_in(folder.path(), "split - units --enumerate curve", PARTS)
        .refuses(&["work units"]);
}
