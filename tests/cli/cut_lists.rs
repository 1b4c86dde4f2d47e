//! Cut lists as woodworking programs export them.

use crate::harness::{run, sizes, solved};

#[test]
fn raw_sizes_are_cut_in_place_of_finished_ones() {
    for header in [
        "Designation;Length - raw;Width - raw;Length;Width",
        "Name;Rough length (mm);Rough width (mm);Length (mm);Width (mm)",
        "Bauteil;Rohlänge;Rohbreite;Länge;Breite",
        "Name;Length (raw);Width (raw);Length;Width",
    ] {
        let table = format!("{header}\nlid;52;31;50;30\n");
        assert_eq!(sizes(&solved("pack", &table)), "lid 52x31", "{header}");
        run("pack -", &table).says(&["note: the raw sizes are read"]);
        assert_eq!(sizes(&solved("pack --columns id=1,length=4,width=5", &table)), "lid 50x30");
    }
    assert_eq!(sizes(&solved("pack", "Rough width,Rough length\n31,52\n")), "1 52x31");
    run("pack -", "Rough length,Width\n52,30\n").refuses(&["no column height"]);
    let partly = "Length,Width,Raw length,Raw width\n50,30,,\n";
    assert_eq!(sizes(&solved("pack", partly)), "1 50x30");
    run("pack -", partly).says(&["warning", "\"Raw length\""]);
}

#[test]
fn a_letter_in_brackets_is_no_unit() {
    for header in ["Length(L),Width(W)", "Width (B),Height (H)", "Length (L) [mm],Width (W, mm)"] {
        assert_eq!(sizes(&solved("pack", &format!("{header}\n9 mm,4 mm\n"))), "1 9x4", "{header}");
    }
    for header in ["Length (m),Width (mm)", "Length (L) (cm),Width (W) (mm)", "w (dm),h (mm)"] {
        run("pack -", format!("{header}\n9,4\n")).refuses(&["different units"]);
    }
}

#[test]
fn an_approximate_size_is_taken_as_it_stands() {
    let table = "Length;Width\n~ 9 1/2\";4\"\n3\";≈2\"\n";
    assert_eq!(sizes(&solved("pack", table)), "1 9.5x4, 2 3x2");
    run("pack -", table).says(&["note", "approximate, as on line 2"]);
}

#[test]
fn a_size_may_stand_under_a_blank_heading() {
    let table = "Part,Size,,,Qty\nlid,9 cm,x,4 cm,2\n";
    assert_eq!(sizes(&solved("pack --columns width=2,height=4", table)), "lid 9x4, lid 9x4");
}

#[test]
fn the_grain_of_a_part_runs_along_x() {
    let strip = "pack --height 10 --rotate";
    for (header, grain, placed) in [
        ("Length,Width,Grain", "Length", "1 9x2"),
        ("Length,Width,Grain", "yes", "1 9x2"),
        ("Length,Width,Grain", "none", "1 2x9"),
        ("Width,Length,Grain", "length", "1 2x9"),
        ("Width,Length,Grain", "width", "1 9x2"),
        ("Breite,Länge,Maserung", "quer", "1 9x2"),
        ("Width,Height,Grain direction", "width", "1 9x2"),
        ("Height,Width,Grain", "height", "1 9x2"),
    ] {
        let table = format!("{header}\n9,2,{grain}\n");
        assert_eq!(sizes(&solved(strip, &table)), placed, "{table}");
    }
    let across = "Length,Width,Grain\n9,2,width\n";
    assert_eq!(sizes(&solved("pack --columns width=Length,height=Width", across)), "1 2x9");
    run("pack -", across).says(&["note", "the sides are swapped", "line 2"]);
    // Neither of these says which side is meant.
    for unclear in ["Length,Width,Grain\n9,2,vertical\n", "Width,Height,Grain\n9,2,length\n"] {
        run("pack - --rotate", unclear).exits(0).says(&["warning: ignored columns: \"Grain\""]);
        run("pack - --columns grain=3", unclear).refuses(&["line 2", "yes or no"]);
    }
}

#[test]
fn a_price_beside_an_area_gets_a_warning() {
    let args = "pack - --sheet 20x10:any:35 --sheet 6x4";
    run(args, "5x3").exits(0).says(&["warning", "20x10 has a price", "6x4", "its area"]);
    for stock in ["20x10:any:35 --sheet 6x4:1:2", "20x10 --sheet 6x4:1:0"] {
        assert_eq!(run(&format!("pack - --sheet {stock}"), "5x3").exits(0).err, "");
    }
}
