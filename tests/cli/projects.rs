//! PSPLIB and Patterson files.

use crate::harness::{placed, run, run_in, solved};
use serde_json::json;
use std::fs;

/// One project in both formats. Its critical path is 5, but jobs 3 and 4 clash on the second resource.
const SM: &str = include_str!("../../fuzz/seeds/psplib/five.sm");
const RCP: &str = include_str!("../../fuzz/seeds/patterson/five.rcp");

#[test]
fn both_formats_bring_their_own_capacities() {
    for file in [SM, RCP, &SM.replace('\n', "\r\n"), &RCP.replace(" 1 5\n", "\n1\t5\n")] {
        let result = solved("schedule", file);
        assert_eq!((&result["status"], &result["objective"]), (&json!("optimal"), &json!(6)));
        assert_eq!(placed(&result, "id"), json!(["1", "2", "3", "4", "5"]));
    }
    assert_eq!(solved("schedule", &RCP.replace("\n3 4\n", "\n3 5\n"))["objective"], 5);
    run("schedule - -o -", SM).prints(&["id,start,end,duration,R1,R2\n", "\n3,0,4,4,1,3\n"]);
}

#[test]
fn the_dates_of_a_project_count() {
    assert_eq!(solved("schedule --minimize tardiness", SM)["objective"], 7);
    assert_eq!(solved("schedule", &SM.replace("3      0    ", "3     10    "))["objective"], 16);
    run("schedule -", SM).says(&["horizon", "due date"]);
}

#[test]
fn a_faulty_or_unsupported_file_is_refused_by_name() {
    let folder = tempfile::tempdir().unwrap();
    for (name, from, to, part) in [
        ("a.sm", "   2        1 ", "   2        3 ", "job 2 has 3 modes; multi-mode"),
        ("a.sm", ":  0   N", ":  1   N", "nonrenewable"),
        ("a.sm", "projects :  1", "projects :  2", "several projects"),
        ("a.sm", "  4      1     2       0    2\n", "", "REQUESTS/DURATIONS has 4 entries"),
        ("a.sm", "3       2    0", "3       2", "line 25"),
        ("a.sm", "3       2    0", "3      -2    0", "\"-2\""),
        ("a.sm", "PRECEDENCE", "ORDER", "no section PRECEDENCE"),
        ("a.rcp", "1 4\n", "1 9\n", "job 2 has the successor 9"),
        ("a.rcp", "2 0 2 1 5", "2 0 2 1 2", "cycle"),
        ("a.rcp", "0 0 0 0\n", "0 0", "ends within job 5"),
        ("a.rcp", "0 0 0 0\n", "0 0 0 0 8", "\"8\" stands after"),
        ("a.rcp", "5 2\n", "5 65\n", "at most 64 resources"),
    ] {
        let good = if name == "a.sm" { SM } else { RCP };
        fs::write(folder.path().join(name), good.replace(from, to)).unwrap();
        run_in(folder.path(), &format!("schedule {name}"), "").refuses(&[part]);
    }
    for option in ["--capacity 3", "--resource R1=2", "--contiguous", "--group-by 1"] {
        run(&format!("schedule - {option}"), RCP).refuses(&[option.split(' ').next().unwrap()]);
    }
    run("pack -", SM).refuses(&["snugpack schedule"]);
}
