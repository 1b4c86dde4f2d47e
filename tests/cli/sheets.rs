//! `--sheet`, `--trim` and `--power-of-two`.

use crate::harness::{boxes, placed, run, run_in, scattered, solved, verify};
use serde_json::json;

const PARTS: &str = "id,width,height,count\nside,6,10,2\nshelf,4,3,4\n";

#[test]
fn every_output_shows_the_sheets() {
    let result = solved("pack --sheet 10x10", PARTS);
    assert_eq!((&result["objective"], &result["lower_bound"]), (&json!(2), &json!(2)));
    assert_eq!(
        result["solutions"][0]["sheets"],
        json!(vec![json!({"width": 10, "height": 10}); 2])
    );
    assert_eq!(placed(&result, "sheet"), json!([0, 1, 0, 0, 0, 1]));

    run("pack - --sheet 10x10", PARTS).exits(0).prints(&[
        "fill 96.00%",
        "fill 72.00%",
        "optimal: sheet count 2",
    ]);
    run("pack - --sheet 10x10 --svg -", PARTS).exits(0).prints(&["96.0% full", "72.0% full"]);
    run("pack - --sheet 10x10 -o -", PARTS).exits(0).prints(&["sheet"]);
}

#[test]
fn stock_costs_trim_and_kerf_count() {
    for (options, objective) in [
        ("--sheet 10x10 --sheet 10x12", json!(200)),
        ("--sheet 10x10:any:7.5 --sheet 16x12:1:14", json!(14)),
        ("--sheet 10x10::3 --sheet 10x10:1:0", json!(3)),
        ("--sheet 10x10 --gap 0.5", json!(3)),
        ("--sheet 11x11 --trim 1/2", json!(2)),
        ("--sheet 10.9x11 --trim 1/2", json!(3)),
        ("--sheet 10x6 --rotate", json!(3)),
    ] {
        assert_eq!(solved(&format!("pack {options}"), PARTS)["objective"], objective, "{options}");
    }
    let flawed = "width,height,count,x,y,blocked\n2,2,4,,,\n1,1,,0,0,yes\n";
    assert_eq!(solved("pack --sheet 4x4", flawed)["objective"], 2);
}

#[test]
fn what_cannot_be_cut_is_named() {
    run("pack - --sheet 10x6", PARTS).exits(1).prints(&["\"side\", of 6x10, fits on no sheet"]);
    run("pack - --sheet 10x10:1", PARTS)
        .exits(1)
        .prints(&["stock is too small", "1 of sheet 10x10"]);
    let pair = "id,width,height\na,3,3\nb,1,1\nc,3,3\n";
    run("pack - --sheet 5x5:1 --explain", pair).exits(1).prints(&["(minimal): \"a\", \"c\""]);
}

#[test]
fn bad_sheets_are_refused() {
    for (options, word) in [
        ("--sheet 10", "such as 2440x1220"),
        ("--sheet 0x5", "its width"),
        ("--sheet 10x10:-1", "its count"),
        ("--sheet 10x10:1:-1", "negative"),
        ("--sheet 10x10 --trim 5", "leaves nothing"),
        ("--trim 5 --width 10", "leaves nothing"),
        ("--sheet 10x10 --width 10", "size of the box"),
        ("--sheet 10x10 --enumerate packings", "sheets"),
        ("--power-of-two --width 20 --height 20", "no free side"),
    ] {
        run(&format!("pack - {options}"), PARTS).refuses(&[word]);
    }
    let folder = tempfile::tempdir().unwrap();
    run_in(folder.path(), "split - units --sheet 10x10", PARTS).refuses(&["--sheet"]);
    assert_eq!(folder.path().read_dir().unwrap().count(), 0);
}

#[test]
fn verify_checks_the_sheets() {
    let result = solved("pack --sheet 10x10", PARTS);
    verify(PARTS, &result, "--sheet 10x10:1").exits(1).prints(&["in stock"]);
    verify(PARTS, &result, "--trim 1").exits(1).prints(&["trim"]);
    for (pointer, value, word) in [
        ("/solutions/0/placements/1/sheet", 0, "overlap"),
        ("/solutions/0/placements/1/sheet", 2, "sheet"),
        ("/solutions/0/sheets/1/height", 9, "10x9"),
        ("/objective", 1, "objective"),
    ] {
        let mut wrong = result.clone();
        *wrong.pointer_mut(pointer).unwrap() = json!(value);
        verify(PARTS, wrong, "").exits(1).prints(&[word]);
    }
}

#[test]
fn a_checkpoint_keeps_the_plan() {
    let (folder, table) = (tempfile::tempdir().unwrap(), scattered(200));
    let solve = |options: &str| {
        run_in(folder.path(), &format!("pack - --json --checkpoint saved {options}"), &table)
    };
    let first = solve("--sheet 1500x1500 --node-limit 3000").exits(0).json();
    let second = solve("--sheet 1500x1500 --node-limit 0").exits(0).json();
    assert!(second["objective"].as_u64() <= first["objective"].as_u64());
    assert!(second["lower_bound"].as_u64() >= first["lower_bound"].as_u64());
    verify(&table, second, "").exits(0);
    solve("--sheet 1500x1500:99 --node-limit 0").refuses(&["another problem"]);
}

#[test]
fn each_group_has_its_own_sheets() {
    let table = "width,height,count,material\n3,3,2,oak\n2,2,4,ash\n";
    let groups = &solved("pack --sheet 4x4 --group-by material", table)["groups"];
    assert_eq!([&groups[0]["objective"], &groups[1]["objective"]], [2, 1]);
}

#[test]
fn free_sides_are_powers_of_two() {
    let tiles = "width,height,count\n128,128,5\n";
    let mut result = solved("pack --max-aspect 1 --power-of-two", tiles);
    assert_eq!(boxes(&result), ["512x512"]);
    assert_eq!(boxes(&solved("pack --width 300 --power-of-two", tiles)), ["300x512"]);
    assert_eq!(boxes(&solved("pack --power-of-two", tiles)).len(), 2);
    for side in ["width", "height"] {
        result["solutions"][0][side] = json!(640);
    }
    verify(tiles, result, "").exits(1).prints(&["power of two"]);
}
