//! `--guillotine`, `--stages` and `--min-offcut`, in every output.

use crate::harness::{example, folder_with, run, run_in, solved, verify};
use serde_json::{Value, json};

/// These fill a square of 5 only as a pinwheel, which no saw can cut.
const PINWHEEL: &str = "id,width,height,count\nflat,3,2,2\ntall,2,3,2\nhub,1,1,1\n";
const DOORS: &str = "id,width,height,count\ndoor,40,60,2\n";
const FOR_DOORS: &str =
    "--sheet 122x62 --trim 1 --gap 0.5 --stages 2 --first-cut vertical --min-offcut 10x10";

#[test]
fn every_question_keeps_to_the_rule() {
    for (question, free, sawn) in [
        ("--sheet 5x5", 1, 2),
        ("--width 5 --height 5 --select", 25, 19),
        ("--width 5", 5, 6),
        ("--max-aspect 1", 25, 36),
    ] {
        assert_eq!(solved(&format!("pack {question}"), PINWHEEL)["objective"], free);
        let result = solved(&format!("pack {question} --guillotine"), PINWHEEL);
        assert_eq!((&result["objective"], &result["status"]), (&json!(sawn), &json!("optimal")));
        assert_ne!(result["solutions"][0]["cuts"], json!([]));
    }
    run("pack - --width 5 --height 5 --guillotine", PINWHEEL).exits(1).prints(&["infeasible"]);
}

#[test]
fn stages_count_from_the_first_cut() {
    for (rule, height) in [("horizontal", 3), ("horizontal --exact", 5), ("vertical --exact", 3)] {
        let result = solved(&format!("pack --width 5 --stages 2 --first-cut {rule}"), "2x3\n3x2\n");
        assert_eq!(result["objective"], height, "{rule}");
    }
}

#[test]
fn every_output_has_the_cuts_and_the_offcuts() {
    let result = solved(&format!("pack {FOR_DOORS}"), DOORS);
    let cut = |x: Value| json!({"sheet": 0, "stage": 1, "direction": "vertical", "x": x, "y": 1, "length": 60});
    assert_eq!(result["solutions"][0]["cuts"], json!([cut(json!(41)), cut(json!(81.5))]));
    let offcut = json!({"sheet": 0, "x": 82, "y": 1, "width": 39, "height": 60});
    assert_eq!(result["solutions"][0]["offcuts"], json!([offcut]));
    assert_eq!(result["settings"]["first_cut"], "vertical");

    let output = |option: &str| run(&format!("pack - {FOR_DOORS} {option}"), DOORS).exits(0);
    output("").prints(&["2        1   vertical  81.5  1      60", "1       82  1     39      60"]);
    output("--svg -").prints(&["cut off: (1) 40, (2) 40", ">40 × 60<", ">39 × 60<", "kerf is 0.5"]);
    let cuts =
        "sheet,cut,stage,direction,x,y,length\n0,1,1,vertical,41,1,60\n0,2,1,vertical,81.5,1,60\n";
    assert_eq!(output("--cuts -").out, cuts);
    assert_eq!(output("-o -").out.lines().count(), 3);

    output("--cuts - --raw-ids");
    let all = solved("pack --sheet 41x60 --guillotine --min-offcut 0x0", "40x60\n");
    assert_eq!(all["solutions"][0]["offcuts"][0]["width"], 1);

    let rack = folder_with(&[("rack.csv", &output("--offcuts -").out)]);
    let next = run_in(rack.path(), "pack - --stock rack.csv", "39x60\n");
    next.exits(0).prints(&["stock \"offcut 0.1\", fill 100%", "optimal: cost 0"]);
}

#[test]
fn verify_replays_the_cuts() {
    let result = solved(&format!("pack {FOR_DOORS}"), DOORS);
    verify(DOORS, &result, "").prints(&["guillotine cuts in 2 stages, vertical first"]);
    verify(DOORS, &result, "--first-cut horizontal").exits(1).prints(&["cut"]);
    verify(DOORS, &result, "--min-offcut 40x10").exits(1).prints(&["offcut"]);
    for (pointer, value, word) in [
        ("/cuts/0/x", json!(30), "door"),
        ("/cuts/0/length", json!(59), "cut"),
        ("/cuts/1/stage", json!(5), "stage"),
        ("/cuts/1/sheet", json!(1), "no sheet 1"),
        ("/cuts", json!([]), "door"),
        ("/offcuts/0/x", json!(50), "offcut"),
    ] {
        let mut wrong = result.clone();
        *wrong["solutions"][0].pointer_mut(pointer).unwrap() = value;
        verify(DOORS, &wrong, "").exits(1).prints(&[word]);
    }
    // Cuts are replayed even where nothing asks for them.
    let mut bare = solved("pack --height 60 --guillotine", DOORS);
    bare.as_object_mut().unwrap().remove("settings");
    verify(DOORS, &bare, "").exits(0).prints(&["guillotine cuts"]);
    bare["solutions"][0]["cuts"][0]["x"] = json!(39);
    verify(DOORS, &bare, "").exits(1);
    verify(PINWHEEL, solved("pack --sheet 5x5", PINWHEEL), "--guillotine").exits(1);
}

#[test]
fn a_part_that_no_allowed_layout_holds_is_named() {
    let table = "id,width,height,x,y,blocked\nchip,1,1,,,\npane,3,3,,,\nknot,1,1,2,2,yes\n";
    for question in ["--sheet 5x5", "--sheet 4x4 --trim 0.75", "--width 5 --height 5"] {
        run(&format!("pack - {question} --stages 2"), table).exits(1).prints(&["\"pane\""]);
    }
    let strips = "id,width,height\nlong,5,1\nshort,4,1\n";
    assert_eq!(solved("pack --sheet 5x5 --stages 1", strips)["objective"], 1);
    run("pack - --sheet 5x5 --stages 1 --exact", strips).exits(1).prints(&["\"short\""]);
}

#[test]
fn what_cannot_go_with_cuts_is_refused() {
    let folder = folder_with(&[("last.json", &solved("pack --guillotine", DOORS).to_string())]);
    for (args, word) in [
        ("pack - --exact", "guillotine"),
        ("pack - --first-cut vertical", "guillotine"),
        ("pack - --stages 0", "stages"),
        ("pack - --stages 2.5", "whole"),
        ("pack - --stages 2mm", "no unit"),
        ("pack - --stages 2 --first-cut across", "horizontal"),
        ("pack - --min-offcut 10x10", "sheets"),
        ("pack - --sheet 99x99 --min-offcut 10", "such as 300x100"),
        ("pack - --cuts -", "--cuts needs"),
        ("pack - --sheet 99x99 --offcuts -", "--offcuts needs"),
        ("pack - --guillotine --cuts - --json", "--cuts needs a file"),
        ("pack - --guillotine --cuts a -o a", "--output and --cuts"),
        ("pack - --guillotine --hint last.json", "--guillotine"),
        ("pack - --guillotine --certificate proof", "certificate"),
        ("split - units --guillotine", "cuts"),
    ] {
        run_in(folder.path(), args, DOORS).refuses(&[word]);
    }
    // A sawable packing is a packing, so it may start a search for free ones.
    run_in(folder.path(), "pack - --hint last.json", DOORS).exits(0);
}

#[test]
fn the_last_sheet_leaves_one_large_offcut() {
    let shelves = "length,width,qty\n800,250,3\n1100,140,2\n";
    let result =
        solved("pack --sheet 2440x1220 --gap 3 --guillotine --min-offcut 100x100", shelves);
    let side = |name| result["solutions"][0]["offcuts"][0][name].as_u64().unwrap();
    // One strip of each kind leaves this much.
    assert!(side("width") * side("height") >= 2440 * (1220 - 253 - 143), "{result}");
}

#[test]
fn the_example_cabinets_take_the_fewest_sheets() {
    let options =
        "--sheet 2440x1220 --gap 3.2mm --trim 10mm --rotate --group-by material --stages 3";
    let result = solved(&format!("pack {options}"), &example("cabinets.csv"));
    assert_eq!(result["status"], "optimal");
    assert_eq!([0, 1].map(|group| result["groups"][group]["objective"].clone()), [2, 1]);
}

#[test]
fn the_picture_of_parts_in_inches_has_fractions() {
    let table = "part,length,width,qty\nside,\"30 3/8\"\"\",\"23 1/16\"\"\",6\npeg,1/2in,1/4in,1\n";
    let svg = run("pack - --sheet 96x48in --gap 1/8in --stages 3 --svg -", table).exits(0);
    svg.prints(&["1 sheet", ">30 3/8 × 23 1/16<", "kerf is 1/8", "small parts: peg (1/2 × 1/4)"]);
}
