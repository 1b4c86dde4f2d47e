//! `--patterns`, and equal sheets in the report and the picture.

use crate::harness::{folder_with, run, run_in, solved, verify};
use serde_json::json;

const ORDER: &str =
    "id,width,height,count\npane,6,5,\"600,000,000,000\"\nstrip,4,10,300000000000\n";
const OPTIONS: &str = "--sheet 10x10 --stages 2 --patterns";

#[test]
fn an_order_is_answered_without_making_its_copies() {
    for options in [OPTIONS, "--sheet 10x10 --patterns"] {
        let result = solved(&format!("pack {options}"), ORDER);
        let plan = &result["solutions"][0];
        assert_eq!(result["objective"], 300_000_000_000u64);
        assert_eq!(plan["patterns"][0]["repeat"], result["objective"]);
        assert_eq!(plan["patterns"][0]["placements"].as_array().unwrap().len(), 3);
        assert_eq!(plan["patterns"][0]["cuts"] == json!([]), options != OPTIONS);
        assert!(plan["sheets"].is_null() && plan["placements"].is_null());
    }
    let output = |option: &str| run(&format!("pack - {OPTIONS} {option}"), ORDER).exits(0);
    output("")
        .prints(&["300000000000 sheets in 1 pattern", "pattern 0: 300000000000 times 10 x 10"]);
    output("--svg -").prints(&["pattern 0, cut 300000000000 times"]);
    output("-o -").prints(&["id,pattern,repeat,x,y", "strip,0,300000000000,"]);
    output("--cuts -").prints(&["pattern,repeat,cut,stage", "0,300000000000,2,2,horizontal"]);
}

#[test]
fn verify_counts_the_copies() {
    let result = solved(&format!("pack {OPTIONS}"), ORDER);
    verify(ORDER, &result, "").prints(&["900000000000 rectangles, on sheets, in patterns"]);
    verify(ORDER, &result, "--sheet 10x10:5").exits(1).prints(&["stock"]);
    for (pointer, value, word) in [
        ("/repeat", json!(300_000_000_001u64), "pane"),
        ("/repeat", json!(u64::MAX), "invalid"),
        ("/repeat", json!(0), "repeat"),
        ("/placements/0/index", json!(2), "no row"),
        ("/placements/0/id", json!("lid"), "lid"),
        ("/cuts", json!([]), "piece"),
    ] {
        let mut wrong = result.clone();
        *wrong["solutions"][0]["patterns"][0].pointer_mut(pointer).unwrap() = value;
        verify(ORDER, wrong, "").exits(1).prints(&[word]);
    }
}

#[test]
fn another_programs_patterns_need_no_index() {
    let at = json!({"id": "a", "x": 0, "y": 0, "width": 2, "height": 2});
    let pattern = |repeat| json!({"width": 2, "height": 2, "repeat": repeat, "placements": [at]});
    let result =
        json!({"solutions": [{"width": 2, "height": 2, "patterns": [pattern(3), pattern(4)]}]});
    verify("id,width,height,count\na,2,2,3\na,2,2,4\n", &result, "--sheet 2x2").exits(0);
    verify("id,width,height,count\na,2,2,8\n", &result, "--sheet 2x2").exits(1).prints(&["\"a\""]);
}

#[test]
fn what_is_past_a_limit_or_has_no_sheets_is_refused() {
    let past = format!("{ORDER}lid,1,1,100000000001\n");
    run(&format!("pack - {OPTIONS}"), past).refuses(&["line 4", "1000000000000 copies"]);
    run("pack - --sheet 10x10", ORDER).refuses(&["line 2", "--patterns takes more"]);
    run(&format!("pack - {OPTIONS}"), "1x1\n".repeat(10_001)).refuses(&["10000"]);
    run("pack - --patterns", ORDER).refuses(&["sheets"]);
    let flaws = "width,height,count,x,y,blocked\n1,1,1,,,\n1,1,2000000,0,0,yes\n";
    run(&format!("pack - {OPTIONS}"), flaws).refuses(&["line 3", "limit"]);
    let folder =
        folder_with(&[("last.json", &solved(&format!("pack {OPTIONS}"), ORDER).to_string())]);
    run_in(folder.path(), "pack - --hint last.json", "id,w,h\npane,6,5\n")
        .refuses(&["in patterns"]);
}

#[test]
fn equal_sheets_are_shown_once() {
    let table = "id,width,height,count\ntop,9,9,3\nbase,9,9,1\n";
    let report =
        run("pack - --sheet 10x10", table).exits(0).prints(&["4 sheets", ": 3 times 10 x 10"]);
    assert_eq!(report.out.matches("top").count(), 1);
    let svg = run("pack - --sheet 10x10 --svg -", table).exits(0).prints(&[", cut 3 times"]);
    assert_eq!(svg.out.matches("% full").count(), 2);
    assert_eq!(run("pack - --sheet 10x10 -o -", table).out.lines().count(), 5);
}
