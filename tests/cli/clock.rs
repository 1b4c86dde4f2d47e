//! Clock times, and the output of Slurm's `sacct`.

use crate::harness::{placed, run, solved, solved_beside, verify};
use serde_json::json;

const DATED: &str = "id,duration,release,deadline\n\
                     a,01:30:00,2024-02-28T23:00:00,\nb,1-00:00:00,2024-02-29,2024-03-02 12:00\n";

#[test]
fn times_become_seconds_from_the_earliest_date() {
    let result = solved("schedule --capacity 1", DATED);
    assert_eq!((&result["objective"], placed(&result, "x")), (&json!(91_800), json!([0, 5400])));
    assert_eq!(result["settings"]["origin"], "2024-02-28T23:00:00");
    let row = "b,2024-02-29T00:30:00,2024-03-01T00:30:00,86400,1\n";
    run("schedule - --capacity 1 -o -", DATED).prints(&[row]).says(&["time 0 is 2024-02-28T23"]);
    run("schedule - --capacity 1", DATED).prints(&["2024-03-01T00:30:00"]);
    let zoned = "duration,release\n60,2025-03-30T01:00:00+01:00\n60,2025-03-30T03:00:00+02:00\n";
    run("schedule - -o -", zoned).prints(&["2,2025-03-30T01:00:00Z,2025-03-30T01:01:00Z"]);
    for (cell, seconds) in
        [("1:02:03", 3723.0), ("100:00:00.5", 360_000.5), ("PT01H30M00S", 5400.0)]
    {
        assert_eq!(solved("schedule", &format!("id,duration\n#1,{cell}\n"))["objective"], seconds);
    }
}

#[test]
fn options_may_be_clock_times() {
    for (options, makespan) in [
        ("--now 2024-02-29T01:00:00", 99_000),
        ("--now 2024-02-28T22:00:00", 95_400),
        ("--gap-x 00:10:00", 92_400),
    ] {
        let result = solved(&format!("schedule --capacity 1 --contiguous {options}"), DATED);
        assert_eq!(result["objective"], makespan, "{options}");
        verify(DATED, result, "--horizon 2024-03-01").exits(1);
    }
    run("schedule - --horizon 2024-03-01", "duration\n1\n").refuses(&["no date to count from"]);
    run("schedule - --now 01:00:00", "duration\n1 h\n").refuses(&["mixed units"]);
}

#[test]
fn a_hint_keeps_its_dates_when_time_0_moves() {
    let args = "schedule --capacity 1 --minimize wait";
    let earlier = solved(args, DATED).to_string();
    let table = "id,duration,release\nb,1-00:00:00,2024-02-29\n";
    let args = format!("{args} --hint last --move-cost 9999");
    assert_eq!(placed(&solved_beside(&[("last", &earlier)], &args, table), "x"), json!([1800]));
}

#[test]
fn a_doubtful_time_is_refused() {
    for (rows, part) in [
        ("01:30,", "with seconds"),
        ("2025-01-02,", "but a date"),
        ("1,2025-02-30", "not a valid ISO date"),
        ("1,2025-01-02\n1,2025-01-02T10:00:00Z", "time zone"),
        ("1,2025-01-02\n1,10:00:00", "needs its date"),
        ("2 days,2025-01-02", "mixed units"),
    ] {
        run("schedule -", format!("duration,release\n{rows}\n")).refuses(&["line ", part]);
    }
}

#[test]
fn the_steps_of_a_slurm_job_are_no_jobs() {
    let table = "JobID|JobName|NCPUS|Submit|Elapsed|State|\n\
                 7_1|fit|2|2025-06-01T09:00:00|00:20:00|COMPLETED|\n\
                 7_1.batch|batch|2|2025-06-01T09:00:00|00:20:00|COMPLETED|\n\
                 7_1.extern|extern|2|2025-06-01T09:00:00|00:20:00|COMPLETED|\n\
                 8|plot|3|2025-06-01T09:10:00|2-00:00:00|TIMEOUT|\n\
                 8.0|srun|3|2025-06-01T09:10:00|1-23:00:00|CANCELLED|\n";
    let result = solved("schedule --capacity 4", table);
    assert_eq!(
        (&result["objective"], placed(&result, "id")),
        (&json!(174_000), json!(["7_1", "8"]))
    );
    assert_eq!(solved("schedule --capacity 5", table)["objective"], 173_400);
    run("schedule - --capacity 4", table).says(&["a step of a job: 3 rows, from line 3"]);
}
