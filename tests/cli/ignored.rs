//! A column that matters is read, or gets a warning, whatever its heading.

use crate::harness::{run, sizes, solved};

const CHAIN: &str = "schedule --capacity 9";

fn warns(args: &str, table: &str) -> bool {
    run(&format!("{args} -"), table).exits(0).err.contains("warning")
}

#[test]
fn a_short_heading_gives_the_predecessors_if_its_cells_are_ids() {
    for table in [
        "id,duration,demand,pred\n1,2,1,\n2,3,1,1\n3,4,1,\"1,2\"\n",
        "duration,demand,Prerequisites\n2,1,-\n3,1,1.0\n4,1,2.0\n",
        "Activity,duration,demand,Pred.\ndig,2,1,\npour,3,1,dig\ncure,4,1,pour\n",
    ] {
        assert_eq!(solved(CHAIN, table)["objective"], 9, "{table}");
    }
    let predictions = "id,duration,demand,pred\na,2,1,2.2\nb,3,1,2.9\n";
    assert_eq!(solved(CHAIN, predictions)["objective"], 3);
    let slip = "id,duration,demand,pred\na,2,1,\nb,3,1,a\nc,3,1,bb\n";
    run("schedule - --capacity 9", slip).refuses(&["line 4", "unknown id \"bb\""]);
}

#[test]
fn a_list_of_ids_may_stand_in_brackets() {
    for [none, one, two] in [
        ["[]", "[dig]", "[dig, lay pipe]"],
        ["[]", "['dig']", "['dig', 'lay pipe']"],
        ["()", "('dig',)", "('dig', 'lay pipe')"],
        ["{}", "{dig}", "{lay pipe}"],
    ] {
        let rows = format!("dig,2,1,{none}\nlay pipe,3,1,\"{one}\"\nfill,4,1,\"{two}\"\n");
        assert_eq!(solved(CHAIN, &format!("id,duration,demand,after\n{rows}"))["objective"], 9);
    }
    let bracketed = "id,duration,demand,after\n(a),2,1,\n(b),3,1,(a)\nc,4,1,\"(a),(b)\"\n";
    assert_eq!(solved(CHAIN, bracketed)["objective"], 9);
}

#[test]
fn an_ignored_column_of_ids_gets_a_warning() {
    let far: String = (0..200).map(|i| format!("j{i},1,0,\n")).collect();
    for (args, table) in [
        (CHAIN, "id,duration,demand,waits on\na,2,1,\nb,3,1,a\n".into()),
        (CHAIN, "duration,demand,v\n2,1,0\n3,1,1\n4,1,\"[1, 2]\"\n".into()),
        (CHAIN, "Activity,duration,demand,then\ndig,2,1,pour\npour,3,1,\n".into()),
        (CHAIN, "id,duration,demand,z\nA,2,1,\nB,3,1,\nC,3,1,a & b\n".into()),
        (CHAIN, "id,duration,demand,z\n1,2,1,\n2,3,1,1FS+2\n".into()),
        (CHAIN, format!("id,duration,demand,z\n{far}last,1,1,j7 j8\n")),
        ("allocate", "id,lower,upper,size,alias\na,0,2,4,b\nb,1,3,4,a\n".to_owned()),
    ] {
        run(&format!("{args} -"), table).exits(0).says(&["warning", "the ids of other rows"]);
    }
    for table in [
        "id,duration,demand,copy of id\na,2,1,a\nb,3,1,b\n",
        "id,duration,demand,floor\n1,2,1,2\n2,3,1,1\n3,3,1,1\n",
        "id,duration,demand,remark\na,2,1,\nb,3,1,a long one\n",
    ] {
        assert!(!warns(CHAIN, table), "{table}");
    }
}

#[test]
fn ignored_numbers_that_the_objective_could_use_get_a_warning() {
    let jobs = "id,duration,demand,due,urgency\na,4,1,4,1\nb,5,1,5,10\n";
    let late = "schedule --capacity 1 --minimize tardiness";
    let said = run(&format!("{late} -"), jobs).says(&["warning", "urgency", "gives the weight"]);
    assert!(!said.err.contains("weight=urgency"));
    let weighted = format!("{late} --columns weight=urgency");
    assert_eq!(solved(&weighted, jobs)["objective"], 5);
    assert!(!warns(&weighted, jobs) && !warns(CHAIN, jobs));
    let select = "pack --width 3 --height 3 --select";
    assert!(warns(select, "w,h,margin of gain\n2,2,7\n") && warns(select, "w,h,EUR\n2,2,7\n"));
    assert!(!warns(select, "w,h,value,EUR\n2,2,1,7\n") && !warns(select, "n,w,h\n1,2,2\n2,1,1\n"));
}

#[test]
fn a_column_with_no_heading_is_not_passed_over_in_silence() {
    run("pack -", "w,,h\n1,red,2\n").exits(0).says(&["note: ignored columns: column 2"]);
    run("pack -", "w,,h\n1,7,2\n").exits(0).says(&["warning", "column 2", "gives the count"]);
    assert_eq!(run("pack -", "w,,h\n1,,2\n").exits(0).err, "");
}

#[test]
fn a_resource_that_could_be_a_name_says_how_it_was_read() {
    let table = "id,Resource,duration\na,1,4\nb,2,5\n";
    run("schedule - --capacity 3", table).exits(0).says(&["warning", "is read as the amount"]);
    assert!(!warns("schedule --capacity 3 --columns demand=Resource", table));
}

#[test]
fn with_no_demand_each_job_takes_1() {
    for table in ["task,duration\n#1,4\n#2,5\n#3,3\n", "Jobs\nDauer\n4\n5\n3\n"] {
        assert_eq!(solved("schedule --capacity 2", table)["objective"], 7, "{table}");
        run("schedule - --capacity 2", table).says(&["note", "each job takes 1"]);
    }
    run("schedule - --capacity 2", "duration,kW\n4,2\n").says(&["warning", "gives the demand"]);
    let machines = "duration,Machine no\n4,2\n";
    run("schedule - --capacity 2", machines).refuses(&["no role for \"Machine no\""]);
    assert_eq!(solved("schedule --capacity 2 --columns ignore=2", machines)["objective"], 4);
    run("schedule - --capacity 2", "job,duration\na,\nb,2\n").refuses(&["line 2", "is empty"]);
    // A title is still no header.
    assert_eq!(sizes(&solved("schedule --capacity 2", "Duration\n4,2\n")), "1 4x2");
}
