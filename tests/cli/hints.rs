//! `--hint`.

use crate::harness::{Run, placed, run_in};
use serde_json::{Value, json};

const JOBS: &str = "id,duration,demand,count\na,1,1,2\nb,2,1,\nc,3,1,\n";

fn hinted(args: &str, table: &str, hint: &Value) -> Run {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("hint.json"), hint.to_string()).unwrap();
    run_in(folder.path(), &format!("{args} - --hint hint.json --json"), table)
}

fn starts(places: &[(&str, i32)]) -> Value {
    let placements: Value = places.iter().map(|(id, x)| json!({"id": id, "x": x})).collect();
    json!({"solutions": [{"placements": placements}]})
}

#[test]
fn an_optimal_hint_is_the_result_and_a_result_is_a_hint() {
    let hint = starts(&[("c", 1), ("a", 6), ("b", 4), ("a", 0)]);
    let result = hinted("schedule --capacity 1", JOBS, &hint).exits(0).json();
    assert_eq!(placed(&result, "x"), json!([6, 0, 4, 1]));
    let again = hinted("schedule --capacity 1", JOBS, &result).exits(0);
    assert_eq!((&again.json()["solutions"], again.err.as_str()), (&result["solutions"], ""));
}

#[test]
fn a_poor_partial_or_stale_hint_changes_no_optimum() {
    let late = starts(&[("a", 0), ("a", 9), ("b", 20), ("c", 30)]);
    for hint in [late, starts(&[("b", 0), ("c", 0)]), starts(&[])] {
        assert_eq!(hinted("schedule --capacity 1", JOBS, &hint).exits(0).json()["objective"], 7);
    }
    let stale = hinted("schedule --capacity 1", JOBS, &starts(&[("done", 0), ("b", 0)]));
    stale.exits(0).says(&["1 job that the input lacks", "\"done\""]);
}

#[test]
fn it_serves_packings_allocations_and_groups() {
    let hint = json!({"solutions": [{"placements": [
        {"id": "a", "x": 2, "y": 1, "rotated": true}, {"id": "b", "x": 0, "y": 3}]}]});
    let result =
        hinted("pack --width 5 --height 5 --rotate", "id,w,h\na,1,2\nb,2,1\n", &hint).json();
    assert_eq!((placed(&result, "x"), placed(&result, "width")), (json!([2, 0]), json!([2, 2])));

    let hint = json!({"solutions": [{"placements": [{"id": "a", "x": 0, "y": 3}]}]});
    let result = hinted("allocate", "id,lower,upper,size\nidle,0,0,9\na,0,2,4\n", &hint).json();
    assert_eq!(placed(&result, "y"), json!([0, 3]));

    let group = |name: &str, x| {
        let mut result = starts(&[("a", x), ("b", 1 - x)]);
        result["group"] = name.into();
        result
    };
    let table = "id,duration,demand,room\na,1,1,P\nb,1,1,P\na,1,1,Q\nb,1,1,Q\n";
    let hint = json!({"groups": [group("Q", 0), group("P", 1)]});
    let result = hinted("schedule --capacity 1 --group-by room", table, &hint).json();
    assert_eq!([0, 1].map(|i| placed(&result["groups"][i], "x")), [json!([1, 0]), json!([0, 1])]);
}

#[test]
fn a_search_that_is_split_keeps_its_hint() {
    let folder = tempfile::tempdir().unwrap();
    let hint = starts(&[("a", 6), ("a", 0), ("b", 4), ("c", 1)]);
    std::fs::write(folder.path().join("hint.json"), hint.to_string()).unwrap();
    run_in(folder.path(), "split - units --capacity 1 --hint hint.json", JOBS).exits(0);
    let result = run_in(folder.path(), "merge units --json", "").exits(0).json();
    assert_eq!(placed(&result, "x"), json!([6, 0, 4, 1]));
}

#[test]
fn a_bad_hint_is_refused_by_name() {
    for (hint, part) in [
        (starts(&[("x", 0), ("y", 1)]), "for other jobs"),
        (starts(&[("b", -1)]), "\"b\""),
        (json!({"solutions": [{"placements": [{"x": 0}]}]}), "`id`"),
        (json!("plan"), "not a JSON result"),
    ] {
        hinted("schedule --capacity 1", JOBS, &hint).refuses(&["--hint hint.json", part]);
    }
}
