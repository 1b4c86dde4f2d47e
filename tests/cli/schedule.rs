//! `schedule`.

use crate::harness::{example, placed, run, solved};
use serde_json::json;

/// The load allows `c` to start at 1, but the free resource is then in two pieces.
const SPLIT: &str = "id,duration,demand,start,after\n\
                     a,1,1,0,\nb,1,1,0,\nlong,3,1,0,\nc,2,2,,\n";

#[test]
fn prints_start_times_and_the_makespan() {
    let table = "id,duration,demand,release,deadline,after\nb,2,2,,,a\na,3,1,1.5,,\n";
    let result = solved("schedule --capacity 2", table);
    assert_eq!(result["objective"], 6.5);
    assert_eq!(placed(&result, "x"), json!([4.5, 1.5]));
    assert_eq!(placed(&result, "y"), json!([null, null]));
    let lines = ["  b     4.5  6.5         2       2\n", "optimal: makespan 6.5"];
    run("schedule - --capacity 2", table).exits(0).prints(&lines);
}

#[test]
fn contiguous_jobs_get_an_offset() {
    let result = solved("schedule --capacity 3 --contiguous", SPLIT);
    assert_eq!(result["objective"], 3);
    assert!(placed(&result, "y").as_array().unwrap().iter().all(|y| y.is_number()));
    run("schedule - --capacity 3 --contiguous", SPLIT).prints(&["offset"]);
}

#[test]
fn the_horizon_is_a_maximum() {
    assert_eq!(solved("schedule --capacity 3 --horizon 50", SPLIT)["objective"], 3);
    run("schedule - --capacity 3 --horizon 2.5", SPLIT).exits(1).prints(&["infeasible"]);
}

#[test]
fn an_infeasible_schedule_names_the_jobs() {
    let window = "id,duration,demand,release,deadline\nbake,5,1,2,6\n";
    run("schedule - --capacity 1", window).exits(1).prints(&["infeasible", "\"bake\""]);
    let pins = "id,duration,demand,start,offset\nmix,5,1,0,0\nbake,5,1,2,0\n";
    let result = run("schedule - --capacity 2 --contiguous --json", pins).exits(1).json();
    let detail = result["detail"].as_str().unwrap();
    assert!(detail.contains("\"mix\"") && detail.contains("\"bake\""), "{detail}");
}

#[test]
fn faults_in_after_name_the_jobs() {
    for (rows, parts) in [
        ("a,1,1,c\nb,1,1,a\nc,1,1,b", &["cycle", "\"a\"", "\"b\"", "\"c\""][..]),
        ("a,1,1,a", &["line 2", "\"a\"", "after itself"]),
        ("a,1,1,\nb,1,1,a ghost", &["line 3", "(after)", "job \"b\"", "unknown id \"ghost\""]),
        ("a,1,1,\na,2,1,\nb,1,1,a", &["line 4", "several rows have the id \"a\""]),
        ("a,-1,1,", &["line 2", "(duration)", "job \"a\"", "\"-1\""]),
    ] {
        run("schedule - --capacity 1", format!("id,duration,demand,after\n{rows}")).refuses(parts);
    }
}

#[test]
fn after_finds_ids_with_spaces_and_waits_for_every_copy() {
    let table = "job,duration,demand,count,after\n\
                 cut wood,2,1,3,\nbuy glue,1,1,1,cut wood\njoin,1,1,1,\"cut wood, buy glue\"\n";
    assert_eq!(solved("schedule --capacity 2", table)["objective"], 6);
}

#[test]
fn proves_the_sample() {
    let result = solved("schedule --capacity 8", &example("jobs.csv"));
    assert_eq!(result["status"], "optimal");
}
