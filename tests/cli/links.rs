//! Successors, links with lags, and the exports of planning programs.

use crate::harness::{folder_with, placed, run, run_in, solved, solved_beside, verify};
use serde_json::json;

const JOBS: &str = "id,duration\na,4\nb,2\n";

#[test]
fn successors_are_after_the_other_way_round() {
    for table in [
        "task,duration,demand,successors\ndig,2,1,pour seal\npour,3,1,seal\nseal,4,1,none\n",
        "Activity,duration,demand,Successors\ndig,2,1,pour\npour,3,1,seal\nseal,4,1,\n",
        "duration,demand,succ\n2,1,2\n3,1,3\n4,1,\n",
    ] {
        assert_eq!(solved("schedule --capacity 9", table)["objective"], 9, "{table}");
    }
    let counts = "id,duration,demand,#successors\n1,2,1,2\n2,3,1,\n";
    assert_eq!(solved("schedule --capacity 9", counts)["objective"], 3);
    run("schedule -", "id,duration,successors\na,1,ghost\n")
        .refuses(&["(successors)", "\"ghost\""]);
}

#[test]
fn a_cell_may_hold_links() {
    for (cell, start) in [
        ("7FS+3", 17.0),
        ("7SS-1 day", 9.0),
        ("7 ff + 1/2 d", 12.5),
        ("7SF", 8.0),
        ("7FS", 14.0),
        ("8, 7SS+2 days", 12.0),
        ("7SS+1 8FS+15", 16.0),
        ("7SS+1,8", 11.0),
        ("7FF", 1.0),
    ] {
        let table =
            format!("id,duration (days),start,after\n7,4,10,\n8,1,0,\n7FF,1,0,\n9,2,,\"{cell}\"\n");
        assert_eq!(placed(&solved("schedule --minimize wait", &table), "x")[3], start, "{cell}");
    }
    let german = "Nr;Dauer;Vorgänger\n1;0,5;\n2;1;\n3;1;\"1FS+1,5 Tage;2\"\n";
    assert_eq!(solved("schedule", german)["objective"], 3);
    let cycle = "id,duration,after\na,2,bSS+1\nb,2,aSS+1\n";
    run("schedule -", cycle).exits(1).prints(&["infeasible"]);
    run("schedule -", "id,duration,after\na,2 h,\nb,2 h,aFS+1 day\n")
        .refuses(&["line 3", "mixed units"]);
    run("schedule -", "id,duration,after\na,2,\nb,2,cFS+1\n").refuses(&["unknown id \"cFS+1\""]);
}

#[test]
fn a_file_of_links_gives_least_and_greatest_lags() {
    for (links, makespan) in [
        ("from,to\na,b\n", 6),
        ("from,to,kind,min,max\na,b,,-1,\n", 5),
        ("Links\nPredecessor;Successor;Type;Lag\r\n# spare\r\na;b;ss;3,0\r\n", 5),
        ("from,to,kind,min,max\nb,a,FF,-9,-3\n", 7),
        ("a,b,SF,8\n", 8),
        ("from,to\n", 4),
    ] {
        let result = solved_beside(&[("links", links)], "schedule --links links", JOBS);
        assert_eq!(result["objective"], makespan, "{links}");
    }
    let folder = folder_with(&[("links", "from,to,min,max\na,b,2,1\n"), ("late", "a,b\n")]);
    run_in(folder.path(), "schedule - --links links", JOBS).exits(1);
    let late = format!("--links {}", folder.path().join("late").display());
    verify(JOBS, solved("schedule", JOBS), &late).exits(1).prints(&["\"a\"", "\"b\""]);
}

#[test]
fn a_faulty_link_is_named() {
    for (row, parts) in [
        ("a,ghost", &["--links, line 2", "unknown id \"ghost\""][..]),
        ("a,a", &["line 2", "itself"]),
        ("a,", &["links: line 2", "both from and to"]),
        ("a,b,XS", &["links: line 2", "XS"]),
        ("a,b,FS,soon", &["links: line 2", "\"soon\""]),
        ("a,b,FS,1 h,2 days", &["line 2", "mixed units"]),
        ("a,b,FS,1,2,3", &["line 2", "past the table's 5 columns"]),
    ] {
        let folder = folder_with(&[("links", &format!("from,to,kind,min,max\n{row}\n"))]);
        run_in(folder.path(), "schedule - --links links", JOBS).refuses(parts);
    }
    let folder = folder_with(&[("links", &"a,b\n".repeat(10_000_001))]);
    run_in(folder.path(), "schedule - --links links", JOBS).refuses(&["limit of 10000000"]);
}

#[test]
fn a_summary_is_no_job_and_passes_its_links_on() {
    for (heading, outline) in [
        ("Outline number", ["1", "2", "2.1", "2.2", "3"]),
        ("Outline Level", ["1", "1", "2", "2", "1"]),
    ] {
        let rows = ["1,2,,Eve", "2,9,1,", "3,3,,Max", "4,4,,Max", "5,1,2,Eve"];
        let rows = rows.iter().zip(outline).map(|(row, place)| format!("{row},{place}\n"));
        let table =
            format!("ID,Duration,Predecessors,Resources,{heading}\n{}", String::from_iter(rows));
        let args = "schedule --columns machine=Resources";
        let result = solved(args, &table);
        assert_eq!(
            (&result["objective"], placed(&result, "id")),
            (&json!(10), json!(["1", "3", "4", "5"]))
        );
        run(&format!("{args} -"), &table).says(&["note: left out as a summary", "line 3"]);
        run("schedule -", &table).refuses(&["--columns \"machine=Resources\""]);
        run(&format!("{args} -"), table.replace("5,1,2,", "5,1,2SS,")).refuses(&["summary"]);
    }
}
