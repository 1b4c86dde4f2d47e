//! Modes, machines, pools, budgets and prices.

use crate::harness::{placed, run, run_in, solved, verify};
use serde_json::{Value, json};

/// Side by side, both jobs must be narrow. One after the other they are wide, which is no sooner.
const MODES: &str = "id,mode,duration,demand,release,fuel\n\
                     a,wide,3,4,,5\nb,wide,3,4,1,5\na,narrow,5,2,,1\nb,narrow,4,2,,2\n";
const POOLS: &str = "id,duration,demand,pool\nbig,4,5,\nfixed,3,2,south\nfree,3,2,north south\n";
const QUAYS: &str = "schedule --pool north=6 --pool south=3";

#[test]
fn rows_that_share_an_id_are_modes() {
    let result = solved("schedule --capacity 4", MODES);
    assert_eq!((&result["objective"], placed(&result, "id")), (&json!(5), json!(["a", "b"])));
    assert_eq!(placed(&result, "mode"), json!(["narrow", "narrow"]));
    // The release stands on the mode that is not used.
    assert_eq!(placed(&result, "x"), json!([0, 1]));
    let csv = "id,start,end,duration,demand,mode,fuel\na,0,5,5,2,narrow,1\n";
    run("schedule - --capacity 4 --budget fuel=3 -o -", MODES).prints(&[csv]);
    let soft = solved("pack", "id,mode,w,h\na,flat,4,1\na,tall,2,2\nb,,2,3\n");
    assert_eq!((&soft["objective"], placed(&soft, "mode")), (&json!(10), json!(["tall", ""])));
}

#[test]
fn a_budget_limits_the_modes() {
    let table = "id,mode,duration,fuel\na,fast,1,5\na,slow,4,1\nb,fast,1,4\nb,slow,3,2\n";
    for (total, makespan) in [(9, 1), (7, 3), (6, 4)] {
        let result = solved(&format!("schedule --budget fuel={total}"), table);
        assert_eq!(result["objective"], makespan);
        verify(table, result, "--budget fuel=2").exits(1).prints(&["fuel"]);
    }
    run("schedule - --budget fuel=2", table).exits(1);
    run("schedule - --budget oil=2", table).refuses(&["oil"]);
    let priced = table.replace("fuel", "mode_cost");
    assert_eq!(solved("schedule --budget mode_cost=9 --minimize cost", &priced)["objective"], 3);
}

#[test]
fn the_modes_of_a_job_must_agree_on_what_it_owns() {
    let header = "id,mode,duration,demand,release,after\nz,,1,1\ny,,1,1\n";
    let agreed = format!("{header}a,1,2,1,3,z y\na,2,1,2,3.0,\"y, z\"\n");
    assert_eq!(solved("schedule --capacity 2", &agreed)["objective"], 4);
    for (rows, parts) in [
        ("a,1,2,1,3\na,2,1,2,4", &["line 5", "(release)", "\"a\"", "\"3\" on line 4"][..]),
        ("a,1,2,1,,z\na,2,1,2,,y", &["line 5", "(after)", "line 4"]),
        ("a,1,2,1\na,2,2,1\na,1,1,2", &["line 6", "(mode)", "earlier row"]),
    ] {
        run("schedule - --capacity 2", format!("{header}{rows}")).refuses(parts);
    }
}

#[test]
fn a_job_holds_one_of_its_machines() {
    let shop = "id,machine,duration,after\na1,7,3,\na2,0,4,a1\nb1,7,2,\nb2,0,3,b1\n";
    for args in ["schedule", "schedule --capacity 3"] {
        let result = solved(args, shop);
        assert_eq!(result["objective"], 9);
        assert_eq!(placed(&result, "machine"), json!(["7", "0", "7", "0"]));
    }
    let table =
        "id,machine,duration,start,blocked\na,saw =cnc,4\nb,saw,3\nc,,5\noff,=cnc,2,0,yes\n";
    let result = solved("schedule", table);
    assert_eq!(result["objective"], 6);
    assert_eq!(placed(&result, "machine"), json!(["=cnc", "saw", null]));
    run("schedule - -o -", table).prints(&["a,2,6,4,'=cnc\n"]);
    run("schedule - --svg -", table).prints(&[">saw<", "on =cnc", "off: "]);
    run("schedule -", "id,machine,duration\na,x;y,1\n").says(&["warning", "any one of them"]);
}

#[test]
fn a_job_lies_in_one_pool() {
    for options in ["", "--contiguous"] {
        let result = solved(&format!("{QUAYS} {options}"), POOLS);
        assert_eq!(result["objective"], 6);
        assert_eq!(placed(&result, "pool"), json!(["north", "south", "south"]));
        verify(POOLS, &result, "--pool north=40 --pool south=30").exits(0);
        verify(POOLS, result, "--pool north=4 --pool south=3").exits(1);
    }
    run(&format!("{QUAYS} -"), POOLS).prints(&["makespan 6, 2 pools", "  north\n"]);
    run(&format!("{QUAYS} - --svg -"), POOLS).prints(&[">north<", ">south<", "in south"]);
    run("schedule - --pool north=6", POOLS).refuses(&["line 3", "unknown pool \"south\""]);
    let folder = tempfile::tempdir().unwrap();
    run_in(folder.path(), "split - units --pool north=6 --pool south=3", POOLS).refuses(&["pools"]);
    assert!(!folder.path().join("units").exists());
    run("schedule - --pool a=6 --pool a=3", POOLS).refuses(&["\"a\" twice"]);
    run("schedule - --pool a=6 --capacity 3", POOLS).refuses(&["--pool", "--capacity"]);
}

#[test]
fn offsets_have_a_least_and_a_greatest() {
    let table = "id,duration,demand,min_offset,max_offset\na,2,2,1,\nb,3,2,1,3\n";
    assert_eq!(solved("schedule --capacity 4 --contiguous", table)["objective"], 5);
    assert_eq!(solved("schedule --capacity 5 --contiguous", table)["objective"], 3);
    assert_eq!(solved("pack --width 3", "w,h,min_y\n3,2,4\n")["objective"], 6);
}

#[test]
fn a_job_may_be_left_out_at_a_price() {
    let table = "id,duration,demand,deadline,skip_cost,after\na,3,1,3,9,\nb,3,1,3,2,\nc,1,1,,4,b\n";
    let args = "schedule --capacity 1 --minimize cost";
    let mut result = solved(args, table);
    assert_eq!(result["objective"], 6);
    let left_out = json!([{"id": "b", "count": 1}, {"id": "c", "count": 1}]);
    assert_eq!(result["solutions"][0]["left_out"], left_out);
    run(&format!("{args} -"), table).prints(&["left out: \"b\", \"c\"", "optimal: cost 6"]);
    let csv = "id,start,end,duration,demand,left_out\na,0,3,3,1,no\nb,,,,,yes\nc,,,,,yes\n";
    assert_eq!(run(&format!("{args} - -o -"), table).out, csv);
    result["solutions"][0]["left_out"] = json!([{"id": "b", "count": 1}]);
    verify(table, result, "").exits(1).prints(&["left_out", "\"c\""]);
    run("schedule - --capacity 1 --columns skip_cost=5", table).refuses(&["skip cost", "sum"]);
}

#[test]
fn verify_checks_each_choice() {
    let table = "id,mode,machine,duration,demand\na,x,m n,2,1\na,y,,9,1\nb,x,m,2,1\n";
    let result = solved("schedule --pool p=1 --pool q=1", table);
    let other_pool = result["solutions"][0]["placements"][1]["pool"].clone();
    for (key, value, part) in [
        ("mode", json!("y"), "\"a\""),
        ("mode", json!("z"), "the mode \"z\""),
        ("mode", Value::Null, "names none"),
        ("machine", json!("m"), "\"m\""),
        ("machine", Value::Null, "machine"),
        ("pool", json!("r"), "the pool \"r\""),
        ("pool", other_pool, "capacity"),
    ] {
        let mut result = result.clone();
        result["solutions"][0]["placements"][0][key] = value;
        verify(table, result, "").exits(1).prints(&[part]);
    }
}

#[test]
fn a_released_call_keeps_its_meaning() {
    for (heading, cells) in
        [("machine", "m"), ("mode", "batch"), ("pool", "p"), ("skip_cost", "0"), ("submit", "7")]
    {
        let table = format!("id,duration,demand,{heading}\na,2,1,{cells}\nb,3,1,{cells}\n");
        let result = solved("schedule --capacity 2", &table);
        assert_eq!(
            (&result["objective"], placed(&result, heading)),
            (&json!(3), json!([null, null]))
        );
        run("schedule - --capacity 2", &table).says(&["warning", &format!("={heading}\"")]);
    }
    let table = "id,duration,demand,machine\na,2,1,m\nb,3,1,m\n";
    assert_eq!(solved("schedule --capacity 2 --columns machine=machine", table)["objective"], 5);
    assert_eq!(solved("pack", "w,h,min_x,min_y\n3,2,5,4\n")["objective"], 6);
}

#[test]
fn a_schedule_may_have_no_resource() {
    let table = "id,duration,after\na,2,\nb,3,a\nc,4,\n";
    assert_eq!(solved("schedule", table)["objective"], 5);
    run("schedule -", table).says(&["any jobs may run at once"]);
    run("schedule -", "duration,demand\n1,1\n").refuses(&["needs --capacity"]);
    let further = "duration,ram\n2,1\n2,1\n";
    assert_eq!(solved("schedule --capacity 1 --resource ram=2", further)["objective"], 4);
}

#[test]
fn each_limit_is_named() {
    let rows = |count, row: fn(usize) -> String| (0..count).map(row).collect::<String>();
    let modes = format!("id,mode,duration\n{}", rows(1001, |i| format!("a,{i},1\n")));
    run("schedule -", modes).refuses(&["line 1002", "1000"]);
    let copies = "id,mode,duration,count\na,1,1,500001\na,2,2,\n";
    run("schedule -", copies).refuses(&["line 2", "1000000 modes"]);
    let machines = format!("duration,machine\n{}", rows(10_001, |i| format!("1,m{i}\n")));
    run("schedule -", machines).refuses(&["line 10002", "10000 machines"]);
    run(&format!("schedule - {}", rows(65, |i| format!("--pool p{i}=1 "))), "duration\n1\n")
        .refuses(&["64 pools"]);
    let table = format!("duration{}\n1\n", rows(65, |i| format!(",b{i}")));
    run(&format!("schedule - {}", rows(65, |i| format!("--budget b{i}=1 "))), table)
        .refuses(&["64 budgets"]);
}
