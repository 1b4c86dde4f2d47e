//! Files that hold a whole project.

use crate::harness::{placed, run, run_in, solved};
use serde_json::json;
use std::fs;

/// One project in both formats. Its critical path is 5, but jobs 3 and 4 clash on the second resource.
const SM: &str = include_str!("../../fuzz/seeds/psplib/five.sm");
const RCP: &str = include_str!("../../fuzz/seeds/patterson/five.rcp");
const MM: &str = include_str!("../../fuzz/seeds/psplib/modes.mm");
const MMLIB: &str = include_str!("../../fuzz/seeds/psplib/mmlib.mm");
const SCH: &str = include_str!("../../fuzz/seeds/progen/lags.sch");
const FJS: &str = include_str!("../../fuzz/seeds/flexible/three.fjs");

#[test]
fn a_project_may_have_modes_and_budgets() {
    for file in [MM, MMLIB] {
        let result = solved("schedule", file);
        assert_eq!(
            (&result["objective"], placed(&result, "mode")),
            (&json!(5), json!(["1", "1", "2", "1"]))
        );
        assert_eq!(solved("schedule", &file.replace("8\n", "7\n"))["objective"], 7);
    }
}

#[test]
fn a_project_may_have_least_and_greatest_lags() {
    let result = solved("schedule", &SCH.replace('\n', "\r\n"));
    assert_eq!(
        (&result["objective"], placed(&result, "id")),
        (&json!(10), json!(["0", "1", "2", "3", "4"]))
    );
    assert_eq!(solved("schedule", &SCH.replacen("[4]", "[3]", 1))["objective"], 9);
    run("schedule -", SCH.replace("[-5]", "[-3]")).exits(1);
}

#[test]
fn an_operation_of_a_flexible_shop_has_a_mode_for_each_machine() {
    let result = solved("schedule", FJS);
    assert_eq!(
        (&result["objective"], placed(&result, "id")),
        (&json!(7), json!(["1.1", "1.2", "2.1", "3.1"]))
    );
    assert_eq!(placed(&result, "machine"), json!(["1", "2", "1", "2"]));
    let from_0 = solved("schedule", "1 2\n2 2 0 4 1 5 1 1 3\n");
    assert_eq!((&from_0["objective"], placed(&from_0, "machine")), (&json!(7), json!(["0", "1"])));
}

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
        ("a.sm", "   2        1 ", "   2        3 ", "has 5 entries, where 7 are due"),
        ("a.sm", ":  0   N", ":  1   N", "has 2 entries, where 3 are due"),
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
        ("a.mm", ":  0   D", ":  1   D", "doubly constrained"),
        ("a.mm", "2     7", "3     7", "not mode 2 of job 2"),
        ("a.sch", "[-5]", "[x]", "line 4: \"[x]\""),
        ("a.sch", "\t[-5]", "", "line 4"),
        ("a.sch", "3\t1\t1\t4", "3\t1\t1\t9", "job 3 has the successor 9"),
        ("a.sch", "3\t1\t1\t4", "3\t2\t1\t4", "2 modes"),
        ("a.sch", "0\n3\n", "0\n", "ends before the capacities"),
        ("a.fjs", "1  1 2 1", "1  1 3 1", "line 4: job 3 names machine 3"),
        ("a.fjs", "1  1 2 1", "1  1 2", "ends within job 3"),
        ("a.fjs", "1  1 2 1", "1  0", "has no machine"),
        ("a.fjs", "3 2 1.5", "3 10001", "at most 10000 machines"),
    ] {
        let formats = [("a.sm", SM), ("a.rcp", RCP), ("a.mm", MM), ("a.sch", SCH), ("a.fjs", FJS)];
        let good = formats.into_iter().find(|format| format.0 == name).unwrap().1;
        fs::write(folder.path().join(name), good.replace(from, to)).unwrap();
        run_in(folder.path(), &format!("schedule {name}"), "").refuses(&[part]);
    }
    for option in ["--capacity 3", "--resource R1=2", "--pool a=1", "--contiguous", "--group-by 1"]
    {
        run(&format!("schedule - {option}"), RCP).refuses(&[option.split(' ').next().unwrap()]);
    }
    run("pack -", SM).refuses(&["snugpack schedule"]);
}
