//! `--group-by`.

use crate::harness::{run, run_in, sizes, solved, verify};
use serde_json::{Value, json};
use std::fs;

const BOARDS: &str = "id,w,h,Werkstoff,thickness\na,4,3,ash,18\nb,9,2,elm,18\nc,4,1,ash,6\n";

fn each(result: &Value, key: &str) -> Value {
    result["groups"].as_array().unwrap().iter().map(|group| group[key].clone()).collect()
}

#[test]
fn differing_boards_in_one_box_get_a_warning() {
    run("pack -", BOARDS).exits(0).says(&["warning", "--group-by \"Werkstoff,thickness\""]);
    run("pack - --group-by material", BOARDS).says(&["warning", "in thickness (\"18\", \"6\")"]);
    assert_eq!(run("pack - --group-by material,5", BOARDS).exits(0).err, "");
}

#[test]
fn each_group_is_solved_by_itself() {
    let result = solved("pack --group-by Werkstoff", BOARDS);
    assert_eq!((&result["status"], &result["stop"]), (&json!("optimal"), &json!("complete")));
    assert_eq!(each(&result, "group"), json!(["ash", "elm"]));
    assert_eq!(each(&result, "objective"), json!([16, 18]));
    assert_eq!(sizes(&result["groups"][0]), "a 4x3, c 4x1");
    run("pack - --group-by Werkstoff", BOARDS).prints(&[
        "group \"ash\": box 4 x 4",
        "optimal: 2 groups\n  group \"ash\": optimal: area 16\n  group \"elm\": optimal: area 18\n",
    ]);
    let listed = solved("pack --group-by 4 --enumerate packings", BOARDS);
    assert_eq!(listed["groups"][0]["solutions"].as_array().unwrap().len(), 2);

    let jobs = "id,duration,demand,after,site\na,2,1,,x\na,5,1,,y\nb,1,1,a,y\nb,1,1,a,x\n";
    let result = solved("schedule --capacity 2 --group-by site", jobs);
    assert_eq!(each(&result, "objective"), json!([3, 6]));
    let buffers = "lower,upper,size,pool\n0,2,4,x\n1,7,5,y\n1,3,2,x\n";
    assert_eq!(each(&solved("allocate --group-by pool", buffers), "objective"), json!([6, 5]));
}

#[test]
fn the_files_hold_every_group() {
    let folder = tempfile::tempdir().unwrap();
    let read = |name| fs::read_to_string(folder.path().join(name)).unwrap();
    let args = "pack - --group-by material -o out.csv --svg out.svg --checkpoint saved";
    for _ in 0..2 {
        run_in(folder.path(), args, BOARDS).exits(0);
    }
    let (csv, svg) = (read("out.csv"), read("out.svg"));
    assert!(csv.starts_with("group,id,x,") && csv.ends_with("\nelm,b,0,0,9,2,no,9,2\n"), "{csv}");
    assert!(svg.contains("box 4 × 4") && svg.contains("box 9 × 2"), "{svg}");
    assert!(read("saved.1").contains("rect 4 3") && read("saved.2").contains("rect 9 2"));
    run_in(folder.path(), args, BOARDS.replace("9,2", "9,3"))
        .refuses(&["saved.2", "another problem"]);
}

#[test]
fn the_weakest_group_decides_the_status() {
    let result = run("pack - --group-by material --width 5 --json", BOARDS).exits(1);
    assert_eq!(each(&result.json(), "status"), json!(["optimal", "infeasible"]));
    assert_eq!(result.json()["status"], "infeasible");
    verify(BOARDS, &result.out, "").exits(0);
    run("pack - --group-by material --width 5 -o -", BOARDS)
        .exits(1)
        .prints(&["\nash,a,"])
        .says(&["warning: group \"elm\": there is no packing"]);
}

#[test]
fn the_groups_share_a_limit() {
    let rows: String = (1..=24).map(|side| format!("{side},{side},x\n{side},{side},y\n")).collect();
    let result =
        solved("pack --group-by lot --node-limit 4000 --threads 1", &format!("w,h,lot\n{rows}"));
    let nodes = [0, 1].map(|group| result["groups"][group]["stats"]["nodes"].as_u64().unwrap());
    assert!(nodes.iter().all(|nodes| (1000..3000).contains(nodes)), "{nodes:?}");
    assert_eq!(result["stop"], "node_limit");
}

#[test]
fn verify_checks_every_group() {
    let good = solved("pack --group-by material", BOARDS);
    for (place, value, fault) in [
        ("/groups/1/solutions/0/width", json!(8), "group \"elm\": packing 1"),
        ("/groups/1/group", json!("oak"), "\"oak\" where the input has group \"elm\""),
        ("/groups", json!([good["groups"][0]]), "1 group, and the input 2"),
        ("/groups/1/status", json!("feasible"), "the groups make it feasible"),
    ] {
        let mut result = good.clone();
        *result.pointer_mut(place).unwrap() = value;
        verify(BOARDS, result, "").exits(1).prints(&[fault]);
    }
}

#[test]
fn what_groups_cannot_do_is_refused_by_name() {
    run("pack - --group-by colour", BOARDS).refuses(&["--group-by", "no column \"colour\""]);
    let folder = tempfile::tempdir().unwrap();
    run_in(folder.path(), "split - search --group-by material", BOARDS)
        .refuses(&["not take --group-by"]);
    run("pack - --group-by lot", "id,w,h,after,lot\na,1,1,,x\nb,1,1,a,y\n")
        .refuses(&["line 3", "\"a\" is in another group"]);
}

#[test]
fn one_material_is_one_group_however_it_is_written() {
    let table = "w,h,material,thickness\n4,3,Red  oak,18\n4,1,red oak,18.0\n";
    let result = solved("pack --group-by material,thickness", table);
    assert_eq!(each(&result, "group"), json!(["Red  oak, 18"]));
    run("pack - --group-by material", table).says(&["note", "are taken as one group"]);
    assert_eq!(run("pack -", table).exits(0).err, "");

    let lots = "w,h,lot\n4,3,k\n4,1,K\n";
    assert_eq!(each(&solved("pack --group-by lot", lots), "group"), json!(["k", "K"]));
    run("pack - --group-by lot", lots).says(&["warning", "are two groups"]);
}

#[test]
fn the_error_of_a_formula_names_no_group() {
    run("pack - --group-by lot", "w,h,lot\n4,3,#N/A\n").refuses(&["line 2", "names no group"]);
}

#[test]
fn a_limited_stock_that_serves_each_group_gets_a_warning() {
    let args = "pack - --group-by material,thickness --sheet 20x20";
    run(&format!("{args} --sheet 9x3:1:0"), BOARDS).exits(0).says(&["warning", "sheet 9x3 may"]);
    assert_eq!(run(args, BOARDS).exits(0).err, "");
}

#[cfg(target_os = "linux")]
#[test]
fn too_many_groups_are_refused_before_they_fill_the_memory() {
    let folder = tempfile::tempdir().unwrap();
    let rows: String = (0..200_000).map(|lot| format!("1,1,{lot}\n")).collect();
    fs::write(folder.path().join("lots.csv"), format!("w,h,lot\n{rows}")).unwrap();
    crate::harness::shell(folder.path(), "ulimit -v 200000; snugpack pack lots.csv --group-by lot")
        .refuses(&["line 10002", "more groups than the limit of 10000"]);
}
