//! Units and thousands in cells.

use crate::harness::{run, sizes, solved};

#[test]
fn units_are_read_where_they_agree() {
    for (table, expected) in [
        ("w,h\n640 mm,48mm\n", "1 640x48"),
        ("w (mm);h\n1 640,5 MM;48\n", "1 1640.5x48"),
        ("w,h\n17 3/4\",9-1/2\"\n", "1 17.75x9.5"),
        ("w (in),h (inches)\n\"17-3/4\"\"\",9½ in\n", "1 17.75x9.5"),
        ("w,h\n17-3/4,2\n", "1 17.75x2"),
        ("w,h,qty\n6 cm,4 cm,2 pcs\n", "1 6x4, 1 6x4"),
        ("6px x 4px\n3x2 px\n", "1 6x4, 2 3x2"),
        ("lid,6 cm,4 cm\n", "lid 6x4"),
    ] {
        assert_eq!(sizes(&solved("pack", table)), expected, "{table}");
    }
    assert_eq!(
        solved("schedule --capacity 2", "duration,demand\n3 h,2\n1 hour,1\n")["objective"],
        4
    );
    run("pack -", "w,h\n6 cm,4\n").exits(0).says(&["warning", "line 2", "taken to be in cm"]);
}

#[test]
fn mixed_units_are_refused() {
    for (table, cause) in [
        ("w,h\n6 cm,4 mm\n", "mixed units"),
        ("w,h\n6 cm,4 cm\n1 m,4 cm\n", "mixed units"),
        ("w (cm),h\n6,4 mm\n", "mixed units"),
        ("6 cm x 4 mm\n", "mixed units"),
        ("w,h\n5' 3\",4\"\n", "mixes units"),
        ("w,h,count\n6,4,2 mm\n", "does not suit"),
        ("w,h\n6k,4k\n", "not a number"),
        ("6 cm,4 cm,2\n", "ambiguous"),
    ] {
        run("pack -", table).refuses(&[cause]);
    }
}

#[test]
fn a_mark_in_a_whole_number_groups_thousands() {
    for (table, capacity) in [
        ("lower,upper,size\n0,2,\"1,536\"\n1,3,\"2,048\"\n", 3584),
        ("lower,upper,size\n0,2,\"2,000\"\n", 2000),
        ("lower;upper;size\n0;2;2.000\n1;3;1.024\n", 3024),
        ("lower,upper,size\n0,2,2.000\n", 2),
    ] {
        assert_eq!(solved("allocate", table)["objective"], capacity, "{table}");
    }
    assert_eq!(solved("pack --height 1", "w\th\tcount\n1\t1\t1,001\n")["objective"], 1001);
    run("pack -", "w;h;count\n1;1;2,000\n").refuses(&["ambiguous"]);
}
