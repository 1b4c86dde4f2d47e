//! `--explain`.

use crate::harness::{run, run_in, solved, verify};
use serde_json::json;

/// Any two of the three with deadlines fit.
const CLASH: &str = "id,duration,demand,deadline\nfree,2,1,\nx,3,3,7\ny,3,3,7\nz,3,3,7\n";

#[test]
fn each_command_names_a_minimal_conflict() {
    for (args, table, ids) in [
        ("schedule --capacity 5", CLASH, json!(["x", "y", "z"])),
        (
            "pack --width 5 --height 5",
            "id,w,h,count\ndot,1,1,1\nbig,3,3,2\n",
            json!(["big", "big"]),
        ),
        (
            "allocate --capacity 5",
            "id,lower,upper,size\nnil,0,1,0\na,0,2,3\nb,2,4,1\nc,1,3,3\n",
            json!(["a", "c"]),
        ),
    ] {
        let mut result = run(&format!("{args} - --explain --json"), table).exits(1).json();
        assert_eq!((&result["conflict"], &result["conflict_minimal"]), (&ids, &json!(true)));
        verify(table, &result, "").exits(0);
        result["conflict"][0] = "ghost".into();
        verify(table, &result, "").exits(1).prints(&["\"ghost\""]);
        assert!(run(&format!("{args} - --json"), table).json().get("conflict").is_none());
    }
    assert!(solved("schedule --capacity 6 --explain", CLASH).get("conflict").is_none());
}

#[test]
fn the_report_and_merge_show_it() {
    let (folder, line) = (tempfile::tempdir().unwrap(), r#"conflict (minimal): "x", "y", "z""#);
    run("schedule - --capacity 5 --explain", CLASH).exits(1).prints(&[line]);
    run("schedule - --capacity 5 --explain -o -", CLASH).exits(1).says(&[line]);
    run_in(folder.path(), "split - units --capacity 5", CLASH).exits(0);
    run_in(folder.path(), "merge units --explain", "").exits(1).prints(&[line]);
}

#[test]
fn a_limit_leaves_it_in_doubt() {
    let args = "schedule - --capacity 2 --explain --node-limit 0";
    run(args, CLASH).exits(1).prints(&["perhaps not minimal"]);
    assert_eq!(run(&format!("{args} --json"), CLASH).json()["conflict_minimal"], false);
}
