//! `--select`, with `value` and a count of `any`.

use crate::harness::{placed, run, solved, verify};
use serde_json::json;

const BOX: &str = "--width 5 --height 4 --select";
const CARTONS: &str = "id,width,height,count,value\nbig,4,4,1,9.5\nsmall,2,2,3,3\nrod,1,4,1,1/3\n";

#[test]
fn every_output_shows_what_is_left_out() {
    let result = solved(&format!("pack {BOX}"), CARTONS);
    let bounds = ["objective", "upper_bound", "lower_bound"].map(|key| result[key].clone());
    assert_eq!(bounds, [json!("59/6"), json!("59/6"), json!(null)]);
    assert_eq!(
        (placed(&result, "id"), placed(&result, "index")),
        (json!(["big", "rod"]), json!([0, 4]))
    );
    assert_eq!(result["solutions"][0]["left_out"], json!([{"id": "small", "count": 3}]));
    for output in ["", "--svg -"] {
        run(&format!("pack - {BOX} {output}"), CARTONS).exits(0).prints(&["eft out", "small"]);
    }
}

#[test]
fn any_number_of_copies_may_be_chosen() {
    let table = "width,height,count\n2.5,1.5,any\n";
    let result = solved("pack --width 4.5 --height 4.5 --gap 0.5 --rotate --select", table);
    assert_eq!(result["objective"], 15);
    run("pack - --width 5 --height 5", table).refuses(&["any", "--select"]);
    run("pack - --width 1e6 --height 1e6 --select", table).refuses(&["1000000 copies"]);
    assert_eq!(solved("pack --width 1 --height 1 --select", table)["objective"], 0);
}

#[test]
fn a_chosen_job_needs_those_that_it_comes_after() {
    let jobs =
        "id,duration,demand,value,after\nset,2,1,0,\nrun,2,1,9,set\nodd,3,1,5,\nend,1,1,1,\n";
    let chosen = |horizon: u8| {
        placed(&solved(&format!("schedule --capacity 1 --horizon {horizon} --select"), jobs), "id")
    };
    assert_eq!([chosen(3), chosen(4)], [json!(["odd"]), json!(["set", "run"])]);
    run("schedule - --capacity 1 --horizon 4 --select --minimize wait", jobs).refuses(&["waiting"]);
    run("schedule - --capacity 1 --select", jobs).refuses(&["--horizon"]);
}

#[test]
fn values_are_never_ignored_in_silence() {
    run("pack -", CARTONS).exits(0).says(&["value"]);
    run(&format!("pack - {BOX}"), CARTONS.replace("9.5", "-1")).refuses(&["line 2", "negative"]);
}

#[test]
fn verify_checks_the_value_and_the_counts() {
    let result = solved(&format!("pack {BOX}"), CARTONS);
    for (pointer, value) in [
        ("/objective", json!(10)),
        ("/upper_bound", json!(9)),
        ("/solutions/0/placements/1", result["solutions"][0]["placements"][0].clone()),
        ("/settings/select", json!(false)),
    ] {
        let mut wrong = result.clone();
        *wrong.pointer_mut(pointer).unwrap() = value;
        verify(CARTONS, wrong, "").exits(1);
    }
}
