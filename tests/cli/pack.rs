//! `pack` and `generate`: each question, each option, and the exit codes.

use crate::harness::{boxes, example, placed, run, scattered, solved};
use serde_json::json;

fn family(name: &str, n: u32) -> String {
    run(&format!("generate {name} {n}"), "").exits(0).out
}

#[test]
fn generates_the_seven_families() {
    for (name, rows) in [
        ("squares", "1,1,false 2,2,false 3,3,false"),
        ("consecutive", "1,2,true 2,3,true 3,4,true"),
        ("equal-perimeter", "1,3,false 2,2,false 3,1,false"),
        ("double-perimeter", "1,5,true 2,4,true 3,3,true"),
        ("high-precision", "1/1,1/2,true 1/2,1/3,true 1/3,1/4,true"),
        ("doubly-scaled", "2,4,true 4,6,true 6,8,true"),
        ("unique-dimensions", "1,2,true 3,4,true 5,6,true"),
    ] {
        assert_eq!(family(name, 3), format!("width,height,rotate\n{}\n", rows.replace(' ', "\n")));
    }
}

#[test]
fn reports_every_least_box_under_both_strategies() {
    for strategy in ["auto", "paper"] {
        let result = solved(&format!("pack --strategy {strategy}"), &family("squares", 7));
        assert_eq!(boxes(&result), ["14x11", "22x7"]);
        assert_eq!((&result["status"], &result["stop"]), (&json!("optimal"), &json!("complete")));
        assert_eq!((&result["objective"], &result["lower_bound"]), (&json!(154), &json!(154)));
        assert!(
            ["seconds", "nodes", "boxes_tested"]
                .iter()
                .all(|&key| result["stats"][key].is_number())
        );
    }
    assert_eq!(boxes(&solved("pack --enumerate first", &family("squares", 7))).len(), 1);
}

#[test]
fn each_option_reaches_the_problem() {
    let table = "4x2\n2x4\n";
    for (options, objective) in [
        ("", json!(24)),
        ("--rotate", json!(16)),
        ("--width 5", json!(6)),
        ("--height 4", json!(6)),
        ("--height 4 --gap 0.5", json!(6.5)),
        ("--width 6 --height 4", json!(null)),
        ("--max-aspect 1", json!(36)),
    ] {
        assert_eq!(solved(&format!("pack {options}"), table)["objective"], objective, "{options}");
    }
    assert_eq!(boxes(&solved("pack --max-width 5", table)), ["4x6"]);
    assert_eq!(boxes(&solved("pack --max-height 5", table)), ["6x4"]);
}

#[test]
fn each_column_reaches_the_problem() {
    let table = "id,width,height,count,rotate,x,y,release,deadline,after,align\n\
                 pin,2,1,,,1,0,,,,\n\
                 pair,1,1,2,,,0,,5,pin,\n\
                 none,9,9,0,,,,,,,\n\
                 late,1,2,,yes,,,6,,pair,3\n";
    let result = solved("pack --height 1", table);
    assert_eq!(result["objective"], 8);
    assert_eq!(placed(&result, "id"), json!(["pin", "pair", "pair", "late"]));
    assert_eq!(placed(&result, "rotated"), json!([false, false, false, true]));
    assert_eq!(placed(&result, "width"), json!([2, 1, 1, 2]));
    assert_eq!(solved("pack --width 1", "w,h,count,align\n1,1,2,3\n")["objective"], 4);
}

#[test]
fn a_rotate_cell_overrules_the_option_and_says_so() {
    let table = "width,height,rotate\n1,3,no\n";
    run("pack - --rotate --height 1", table).exits(1).says(&["--rotate", "line 2"]);
}

#[test]
fn numbers_stay_exact() {
    let result = solved("pack", &family("high-precision", 3));
    assert_eq!(boxes(&result), ["\"19/12\"x0.5"]);
    assert_eq!(result["objective"], "19/24");
    run("pack - --json --height 0.1", "0.1x0.1\n0.2x0.1\n").prints(&["\"objective\": 0.3,"]);
    let huge = "1099511627777x1099511627779\n";
    run("pack - --json", huge).prints(&["\"objective\": 1208925819619027221217283,"]);
    solved("pack", huge);
    solved("pack", "3/1099511627776 x 5/1099511627776\n7/1099511627776 x 1/1099511627776\n");
}

#[test]
fn exit_codes_follow_the_status() {
    let infeasible = run("pack - --width 4 --height 4 --json", "3x3\n2x2\n").exits(1).json();
    assert_eq!(
        (&infeasible["status"], &infeasible["solutions"]),
        (&json!("infeasible"), &json!([]))
    );

    // The area fits, but only a long search shows that the squares do not.
    let hard = run("pack - --width 79 --height 79 --node-limit 1 --json", family("squares", 26));
    let hard = hard.exits(3).json();
    assert_eq!((&hard["status"], &hard["stop"]), (&json!("unknown"), &json!("node_limit")));
}

#[test]
fn a_time_limit_leaves_the_best_so_far_and_the_gap() {
    let table = scattered(300);
    let result = solved("pack --time-limit 0.5", &table);
    assert_eq!((&result["status"], &result["stop"]), (&json!("feasible"), &json!("time_limit")));
    assert!(result["lower_bound"].as_u64().unwrap() < result["objective"].as_u64().unwrap());
    run("pack - --time-limit 0.5", &table).exits(0).prints(&["lower bound", "gap", "time limit"]);
}

#[test]
fn lists_every_packing() {
    let (args, table) = ("pack --height 1 --enumerate packings", "1x1\n2x1\n3x1\n4x1\n");
    assert_eq!(boxes(&solved(args, table)), ["10x1"; 24]);
    run(&format!("{args} -"), table).exits(0).prints(&["packing 24: box 10 x 1", "in 24 packings"]);
}

#[test]
fn proves_the_sample() {
    assert_eq!(solved("pack", &example("parts.csv"))["status"], "optimal");
}

#[test]
fn every_command_has_examples_and_completions() {
    let script = run("completions bash", "").exits(0).out;
    for name in ["pack", "schedule", "allocate", "generate", "verify", "completions"] {
        run(&format!("{name} --help"), "").exits(0).prints(&["Examples:\n  snugpack "]);
        assert!(script.contains(name));
    }
}

#[test]
fn a_trim_is_a_border_around_one_box() {
    let table = "width,height,count\n14,14,4\n";
    for (options, objective) in [
        ("--trim 1", 900),
        ("--trim 1 --gap 2 --power-of-two", 1024),
        ("--trim 1.5 --gap 2 --power-of-two", 4096),
        ("--trim 2 --width 31", 60),
        ("--trim 1 --stages 2 --gap 1 --max-aspect 1.1", 961),
        ("--trim 1 --select --width 30 --height 29", 392),
    ] {
        assert_eq!(solved(&format!("pack {options}"), table)["objective"], objective, "{options}");
    }
    run("pack - --trim 1 --width 30 --height 29", table).exits(1);
    let refusal = |options: &str, table| run(&format!("pack - {options}"), table).exits(2).err;
    assert!(refusal("--trim 15 --width 30", table).contains("leaves nothing of the box"));
    assert!(refusal("--trim 1", "width,height,x\n3,3,1\n").contains("not supported with a trim"));
}
