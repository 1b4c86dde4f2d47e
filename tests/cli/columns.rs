//! Which column plays which role: the usual headings, `--columns`, and the advice on both.

use crate::harness::{Run, command, placed, run, run_in, sizes, solved, verify};
use serde_json::json;

fn with_columns(args: &str, columns: &str, table: &str) -> Run {
    command(&format!("{args} - --json"), table)
        .args(["--columns", columns])
        .output()
        .unwrap()
        .into()
}

#[test]
fn cut_lists_are_read_in_four_languages() {
    for header in [
        "Label;Qty;Length;Width;Thickness",
        "Description;No. of pieces;Cutting length;Cutting width;Thk",
        "Bezeichnung;Stück;Länge in mm;Breite in mm;Stärke",
        "Bauteil;Anzahl;LAENGE [mm];B;Dicke",
        "Désignation;Qté;Longueur;Largeur;Épaisseur",
        "Pièce;Nombre;Largeur;Hauteur;Ép.",
        "Nombre;Cantidad;Largo;Ancho;Espesor",
        "Pieza;Uds.;Ancho (cm);Alto (cm);Grosor (mm)",
    ] {
        let table = format!("{header}\nlid;2;70;30;2\n");
        assert_eq!(sizes(&solved("pack", &table)), "lid 70x30, lid 70x30", "{header}");
        assert_eq!(run("pack -", &table).err, "", "{header}");
    }
    let jobs = "Vorgang;Dauer;Bedarf;Vorgänger\nA;2;1;-\nB;3;1;A\n";
    assert_eq!(solved("schedule --capacity 2", jobs)["objective"], 5);
}

#[test]
fn a_refusal_suggests_the_columns_that_work() {
    for (args, table, cause, expected) in [
        ("pack", "id,length,width,height\na,9,5,1\n", "three sizes", "a 9x5"),
        ("pack", "id,Höhe,Breite,Länge\na,5,1,9\n", "three sizes", "a 9x5"),
        ("pack", "id,length,height\na,9,5\n", "no column width", "a 9x5"),
        ("pack", "Net width,price,Net length\n5,7,9\n", "no column", "1 9x5"),
        ("pack", "\"long, net\",width\n9,5\n", "no column", "1 9x5"),
        ("pack", "width,w,height\n9,7,5\n", "both give", "1 9x5"),
        ("schedule --capacity 9", "Activity,Duration,Peak load\nA,9,5\n", "demand", "A 9x5"),
        ("allocate", "id,start,end,total size\na,0,8,5\n", "no column", "a 9x5"),
    ] {
        let refusal = run(&format!("{args} -"), table).exits(2).says(&[cause, "--columns \""]);
        let columns = refusal.err.split("--columns \"").nth(1).unwrap().split('"').next().unwrap();
        let result = with_columns(args, columns, table).exits(0);
        assert_eq!(sizes(&result.json()), expected, "{columns}");
        verify(table, result.out, "").exits(0);
    }
}

#[test]
fn a_refusal_lists_columns_and_roles_where_no_heading_says_more() {
    for (args, table, columns) in [
        ("pack", "Lp.,Długość,Szerokość\n1,9,5\n2,4,3\n", "1 \"Lp.\", 2 \"Długość\""),
        ("pack", "No,Length,Thickness\n1,9,2\n", "2 \"Length\""),
        ("pack", "9,5,2\n", "1 to 3"),
        ("schedule --capacity 3", "id,machine no,duration\na,2,9\n", "2 \"machine no\""),
        ("schedule --capacity 3", "Resource id,duration\n2,9\n", "1 \"Resource id\""),
        ("allocate", "id,born,freed,size\na,0,8,5\n", "still live at its end"),
    ] {
        let refusal = run(&format!("{args} -"), table).exits(2);
        let refusal = refusal.says(&["--columns ROLE=COLUMN", columns, "the roles are id,"]);
        assert!(!refusal.err.contains("--columns \""), "{refusal:?}");
    }
}

#[test]
fn columns_are_chosen_by_heading_or_by_number() {
    let table = "Zlecenie,maj\nNazwa,\"Długość, netto (mm)\",Szerokość,Ilość\nblat,9,5,2\n";
    for columns in [
        "id=Nazwa,length=Długość, netto,width=szerokość,count=ILOŚĆ",
        "id=1,width=2,height=3,qty=4",
    ] {
        let result = with_columns("pack", columns, table).exits(0).json();
        assert_eq!(sizes(&result), "blat 9x5, blat 9x5");
    }
    assert_eq!(sizes(&solved("pack --columns width=3,height=1,id=2", "5,7,9\n")), "7 9x5");
    let three = "length,width,height\n9,5,1\n";
    assert_eq!(sizes(&solved("pack --columns thickness=height", three)), "1 9x5");
    assert_eq!(sizes(&solved("pack --columns width=height,height=width", three)), "1 1x5");
    with_columns("pack", "width=length", three).refuses(&["three sizes"]);
    with_columns("pack", "length=1,width=2,height=3", three).refuses(&["more than two sizes"]);
    for (columns, cause) in [
        ("width=foo", "no column \"foo\" among \"a\", \"c\""),
        ("width=1,height=3", "no column 3"),
        ("colour=a", "no role \"colour\""),
        ("width", "ROLE=HEADER"),
        ("width=a,w=c", "twice"),
        ("width=a,height=a", "two roles"),
    ] {
        with_columns("pack", columns, "a,c\n1,2\n").refuses(&[cause]);
    }
}

#[test]
fn split_keeps_the_columns_for_work_and_merge() {
    let (folder, table) = (tempfile::tempdir().unwrap(), "job,span,crew\na,2,2\nb,3,2\n");
    let split = "split - search --capacity 3 --columns duration=span,demand=crew";
    run_in(folder.path(), split, table).exits(0);
    run_in(folder.path(), "work search", "").exits(0);
    let merged = run_in(folder.path(), "merge search --json", "").exits(0);
    assert_eq!(merged.json()["objective"], 5);
    verify(table, merged.out, "").exits(0);
}

#[test]
fn an_oriented_part_does_not_turn() {
    for (cell, width) in [("1", 9), ("TRUE", 9), ("0", 2), ("", 2)] {
        let table = format!("w,h,ORIENTED\n9,2,{cell}\n");
        assert_eq!(solved("pack --height 10 --rotate", &table)["objective"], width);
    }
    assert_eq!(solved("pack --height 10", "w,h,rotate,oriented\n9,2,yes,yes\n")["objective"], 9);
}

#[test]
fn a_row_that_is_not_enabled_is_left_out() {
    for (args, table) in [
        ("pack", "w,h,Enabled\n?,9,false\n2,3,true\n"),
        ("schedule --capacity 3", "duration,demand,after,enabled\n9,1,,no\n2,3,1,\n"),
        ("allocate", "lower,upper,size,enabled\n0,2,9,0\n0,2,3,1\n"),
    ] {
        assert_eq!(sizes(&solved(args, table)), "2 2x3");
        run(&format!("{args} -"), table).says(&["note: left out as not enabled: 1 row"]);
    }
    let versions = "id,w,h,after,enabled\na,9,1,,no\na,2,1,,yes\nb,1,1,a,\n";
    assert_eq!(placed(&solved("pack", versions), "x"), json!([0, 2]));
    run("pack -", "w,h,enabled\n1,2,no\n").refuses(&["no row is enabled"]);
}

#[test]
fn an_ignored_column_that_looks_weighty_gets_a_warning() {
    for heading in ["Grain", "Maserung", "Depth", "dedline", "Qty needed", "Breite", "Unit"] {
        let table = format!("width,height,{heading}\n1,2,3\n");
        run("pack -", &table).exits(0).says(&["warning: ignored columns", heading]);
        assert_eq!(with_columns("pack", &format!("ignore={heading}"), &table).exits(0).err, "");
    }
    let harmless = run("pack -", "w,h,Weight,Unit price,Order number\n1,2,3,4,5\n").exits(0);
    assert!(harmless.err.starts_with("note") && !harmless.err.contains("warning"));
}

#[test]
fn a_dash_is_an_empty_cell_where_that_is_plain() {
    let table = "Activity,Duration,Demand,Predecessor,Due\n20,2,1,-,–\n1,3,1,20,n/a\n";
    assert_eq!(placed(&solved("schedule --capacity 2", table), "x"), json!([0, 2]));
    run("pack -", "w,h,count\n1,2,-\n").refuses(&["\"-\" is not a number"]);
    run("pack -", "w,h\n1,2\n#REF!,2\n").refuses(&["line 3", "\"#REF!\" is not a number"]);
}
