//! A scheduler's rounds: the present, move costs, gaps, drains and the further objectives.

use crate::harness::{folder_with, placed, run, run_in, solved, solved_beside, verify};
use serde_json::json;

#[test]
fn no_job_starts_before_the_present_and_each_keeps_its_age() {
    let table =
        "id,duration,demand,release,start\nold,5,1,10,10\nruns,8,1,995,995\nnew,30,1,900,\n";
    let args = "schedule --capacity 2 --minimize wait --now 1000";
    let result = solved(args, table);
    assert_eq!((&result["objective"], placed(&result, "x")), (&json!(100), json!([10, 995, 1000])));
    verify(table, result, "--now 1001").exits(1).prints(&["\"new\""]);
    let chart =
        run(&format!("{args} - --svg -"), table).prints(&[">now 1000<", ">1010<", "995, pinned"]);
    assert!(!chart.out.contains(">old") && !chart.out.contains(">500<"), "{}", chart.out);
}

#[test]
fn a_job_leaves_its_hint_only_if_that_pays() {
    let table = "id,duration,demand\nlong,9,1\nshort,1,1\n";
    let hint = r#"{"solutions": [{"placements": [{"id": "long", "x": 0}]}]}"#;
    let (files, args) = ([("last", hint)], "schedule --capacity 1 --minimize wait --hint last");
    for (cost, objective) in [(3, 4), (20, 9)] {
        let result = solved_beside(&files, &format!("{args} --move-cost {cost}"), table);
        assert_eq!(result["objective"], objective);
    }
    let own = "id,duration,demand,move_cost\nlong,9,1,2\nshort,1,1,\n";
    let mut result = solved_beside(&files, &format!("{args} --move-cost 20"), own);
    assert_eq!(result["objective"], 3);
    result["hints"] = json!([]);
    verify(own, &result, "").exits(1).prints(&["the objective is 3"]);
    let folder = folder_with(&files);
    verify(own, &result, &format!("--hint {}", folder.path().join("last").display())).exits(0);
    run_in(folder.path(), "schedule - --capacity 1 --hint last --move-cost 1", table)
        .refuses(&["move cost", "sum"]);
    run("schedule - --capacity 1 --minimize wait --move-cost 1", table).says(&["no --hint"]);
}

#[test]
fn a_hint_carries_its_mode_and_its_pool() {
    let table = "id,mode,duration,demand,mode_cost\na,cheap,2,1,1\na,dear,2,1,4\n";
    let hint = |pool| {
        json!({"solutions": [{"placements": [{"id": "a", "x": 0, "mode": "dear", "pool": pool}]}]})
            .to_string()
    };
    let args = "schedule --pool p=1 --pool q=1 --minimize cost --hint last --move-cost";
    let kept = solved_beside(&[("last", &hint("q"))], &format!("{args} 5"), table);
    assert_eq!([placed(&kept, "mode"), placed(&kept, "pool")], [json!(["dear"]), json!(["q"])]);
    assert_eq!(solved_beside(&[("last", &hint("q"))], &format!("{args} 2"), table)["objective"], 3);
    let folder = folder_with(&[("last", &hint("gone"))]);
    run_in(folder.path(), &format!("{args} 5 -"), table)
        .exits(0)
        .says(&["warning", "unknown mode or pool"]);
}

#[test]
fn a_gap_may_lie_on_one_axis() {
    let table = "duration,demand\n3,2\n3,2\n";
    for (options, makespan) in
        [("--gap-x 2", 3), ("--gap-y 1", 6), ("--gap 1", 7), ("--gap 1 --gap-y 0", 3)]
    {
        let result = solved(&format!("schedule --capacity 4 --contiguous {options}"), table);
        assert_eq!(result["objective"], makespan, "{options}");
        verify(table, &result, options).exits(0);
        verify(table, &result, "--gap 2").exits(1);
    }
    assert_eq!(solved("pack --height 2 --gap-x 1", "3x2\n3x2\n")["objective"], 7);
}

#[test]
fn the_greatest_term_may_be_minimised() {
    let table = "id,duration,demand,weight\na,4,1,3\nb,1,1,1\nc,1,1,1\n";
    assert_eq!(solved("schedule --capacity 1 --minimize max-wait", table)["objective"], 5);
    let table = "id,duration,demand,due\na,4,1,4\nb,1,1,5\nc,2,1,5\n";
    assert_eq!(solved("schedule --capacity 1 --minimize max-tardiness", table)["objective"], 2);
}

#[test]
fn a_late_weight_makes_a_due_date_soft() {
    for (late_weight, objective) in [("2", 3), ("10", 4), ("", 4)] {
        let table =
            format!("id,duration,demand,due,late_weight\na,4,1,4,{late_weight}\nb,1,1,,0\n");
        assert_eq!(solved("schedule --capacity 1 --minimize wait", &table)["objective"], objective);
    }
}

#[test]
fn a_drain_yields_to_pinned_jobs() {
    let table =
        "id,duration,demand,start,blocked\nruns,20,7,0,\nwaits,6,2,,\nfailed,500,4,5,drain\n";
    let result = solved("schedule --capacity 10", table);
    assert_eq!((&result["objective"], placed(&result, "x")), (&json!(26), json!([0, 20])));
    run("schedule - --capacity 10", table.replace("drain", "yes")).exits(1);
}
