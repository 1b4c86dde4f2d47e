//! `--minimize`, with `weight` and `due`.

use crate::harness::{placed, run, run_in, solved, verify};
use serde_json::json;

const JOBS: &str = "id,duration,demand,release,due,weight\nlong,4,1,0,4,\nrush,1,1,1/2,2,10\n";

#[test]
fn waiting_is_weighted_and_counts_from_the_release() {
    let table = "id,duration,demand,release,weight\nlong,4,1,,\nrush,1,1,1/2,10\n";
    assert_eq!(solved("schedule --capacity 1 --minimize wait", table)["objective"], 1.5);
    let light = table.replace(",10", ",0.1");
    assert_eq!(solved("schedule --capacity 1 --minimize wait", &light)["objective"], 0.35);
    let csv = run("schedule - --capacity 1 --minimize wait -o -", light);
    csv.says(&["optimal: wait 0.35"]).prints(&[",wait\n", "\nrush,4,5,1,1,3.5\n"]);
}

#[test]
fn a_due_date_is_soft_only_for_tardiness() {
    let args = "schedule - --capacity 1 --minimize tardiness";
    let result = solved("schedule --capacity 1 --minimize tardiness", JOBS);
    assert_eq!((&result["objective"], placed(&result, "x")), (&json!(1.5), json!([1.5, 0.5])));
    run(&format!("{args} --svg -"), JOBS).prints(&["1 late", "long: 4 × 1 at 1.5, late by 1.5"]);
    for objective in ["makespan", "wait"] {
        run(&args.replace("tardiness", objective), JOBS).exits(1).says(&["hard deadline"]);
    }
    let both = "id,duration,demand,due,deadline\na,4,1,9,4\nb,1,1,1,\n";
    assert_eq!(solved("schedule --capacity 1 --minimize tardiness", both)["objective"], 4);
    run("schedule - --capacity 1", both).exits(1);
    run("schedule - --capacity 1 --columns deadline=deadline", both).exits(0);
    run(args, "duration,demand\n1,1\n").exits(0).says(&["no job has a due date"]);
}

#[test]
fn the_makespan_does_not_read_weights() {
    run("schedule - --capacity 1", "duration,demand,weight\n1,1,heavy\n")
        .exits(0)
        .says(&["weights"]);
}

#[test]
fn verify_checks_the_stated_objective() {
    let mut result = solved("schedule --capacity 1 --minimize tardiness", JOBS);
    (result["objective"], result["lower_bound"]) = (json!(1), json!(1));
    verify(JOBS, &result, "").exits(1).prints(&["the objective is 1, but the tardiness is 1.5"]);
}

#[test]
fn a_bad_weight_is_refused_and_nothing_is_written() {
    let folder = tempfile::tempdir().unwrap();
    let huge = "duration,demand,weight,count\n1e17,1,1e30,3\n";
    for args in ["schedule - -o out.csv --checkpoint saved", "split - units"] {
        let run =
            |table| run_in(folder.path(), &format!("{args} --capacity 1 --minimize wait"), table);
        run("duration,demand,weight\n1,1,-2\n").refuses(&["line 2, column 3 (weight)", "negative"]);
        run(huge).refuses(&["weight"]);
    }
    assert_eq!(folder.path().read_dir().unwrap().count(), 0);
}
