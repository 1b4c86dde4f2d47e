//! `--stock`, the flaws of its rows, and the units of options.

use crate::harness::{Run, folder_with, run, run_in, solved, solved_beside, verify};
use serde_json::{Value, json};

const PARTS: &str =
    "id,width,height,material,thickness\na,5,3,Birch,18 mm\nb,5,3,oak,18 mm\nc,5,3,birch,6 mm\n";
const RACK: &str = "id,width,height,count,cost,material,thickness\n\
    full,24,12,,70,birch,18.0\nrest,6,4,1,0,BIRCH,18\nthin,24,12,any,30,birch,6\noak,24,12,5,120,oak,\n";
const FLAWED: &str =
    "id,width,height,count,x,y,blocked,sheet\npane,9,9,2,,,,\nchip,1,1,,4,4,yes,B\n";

fn with_stock(stock: &str, options: &str, table: &str) -> Run {
    let folder = folder_with(&[("stock.csv", stock)]);
    run_in(folder.path(), &format!("pack - --stock stock.csv {options}"), table)
}

fn solved_with(stock: &str, options: &str, table: &str) -> Value {
    solved_beside(&[("stock.csv", stock)], &format!("pack --stock stock.csv {options}"), table)
}

#[test]
fn each_group_takes_the_rows_that_match_it() {
    let result = solved_with(RACK, "--group-by material,thickness", PARTS);
    for (group, (cost, id)) in [(0, "rest"), (120, "oak"), (30, "thin")].into_iter().enumerate() {
        let own = &result["groups"][group];
        assert_eq!(
            (&own["objective"], &own["solutions"][0]["sheets"][0]["stock"]),
            (&json!(cost), &json!(id))
        );
    }
    let csv = with_stock(RACK, "--group-by material,thickness -o -", PARTS).exits(0);
    assert!(!csv.prints(&["id,sheet,stock,x", ",b,0,oak,"]).err.contains("warning"));
    with_stock(RACK, "--group-by material,thickness --svg -", PARTS).prints(&["stock rest"]);

    let mut wrong = result;
    wrong["groups"][2]["solutions"][0]["sheets"][0]["stock"] = json!("oak");
    verify(PARTS, wrong, "").exits(1).prints(&["\"oak\" of 24x12, which is not in stock"]);
}

#[test]
fn doubts_about_the_match_are_named() {
    with_stock(RACK, "", PARTS).refuses(&["\"Birch\", \"oak\"", "add material to --group-by"]);
    with_stock(RACK, "--group-by material", PARTS).refuses(&["group \"Birch\"", "add thickness"]);
    let ash = "width,height,material\n1,1,oak\n1,1,ash\n";
    with_stock(RACK, "--group-by material", ash).refuses(&["group \"ash\": no stock", "\"oak\""]);
    with_stock(RACK, "", "1x1\n").exits(0).says(&["warning: parts with no material"]);
    let idle = with_stock(RACK, "", "w,h,material\n1,1,oak\n");
    idle.exits(0).says(&["no part suits 3 rows of the stock, such as \"full\""]);
    let shared = with_stock("id,w,h,count\nrest,6,4,1\n", "--group-by material", ash);
    shared.exits(0).says(&["the same sheet \"rest\" of 6x4 may serve more than one"]);
}

#[test]
fn stock_is_read_as_people_save_it() {
    for stock in [
        "width,height,count,cost\n2440,1220,2,78.5\n",
        "\u{feff}Lager\r\n\r\nPlatte;Länge (mm);Breite (mm);Bestand;Preis\r\nA;2 440;1 220;2;78,50 €\r\n",
        "Label\tSheet size\tIn stock\tUnit price\nA\t2440 x 1220 mm\tunlimited\t$78.50\n",
        "Length,Width,Qty,Price,Enabled\n2440,1220,,78.5,true\n9000,9000,1,1,false\n9000,9000,0,1,true\n",
    ] {
        assert_eq!(solved_with(stock, "", "2000x1000\n2000x1000\n")["objective"], 157, "{stock}");
    }
    assert_eq!(solved_with("10x10\n", "", "9x9\n9x9\n")["objective"], 2);
    let options = "--stock-columns width=A,height=B,cost=C";
    assert_eq!(solved_with("A,B,C\n4,3,7\n", options, "4x3\n")["objective"], 7);
    with_stock("w,h,Supplier\n4,3,Acme\n", "", "4x3\n").says(&["note: stock.csv: ignored columns"]);
}

#[test]
fn a_malformed_row_is_named() {
    for (row, words) in [
        ("b,10,,1,5", "column 3 (height), sheet \"b\": the cell is empty"),
        ("b,0,10,1,5", "must be positive"),
        ("b,10,10,1.5,5", "not a whole number"),
        ("b,10,10,-1,5", "must not be negative"),
        ("b,10,10,1,cheap", "\"cheap\" is not a number"),
        ("b,10,10,1,5€", "is not in $"),
        ("b,10,10,1,5,6", "past the table's 5 columns"),
    ] {
        let stock = format!("id,width,height,count,cost\na,10,10,1,$5\n{row}\n");
        with_stock(&stock, "", "1x1\n").refuses(&["stock.csv: line 3", words]);
    }
    with_stock("", "", "1x1\n").refuses(&["stock.csv: there are no sheets"]);
    with_stock("A,B\n1,1\n", "", "1x1\n").refuses(&["--stock-columns"]);
    with_stock("w,h,Price (per m²)\n1,1,5\n", "", "1x1\n").refuses(&["price by area"]);
    with_stock("9x9\n", "--sheet 9x9", "1x1\n").refuses(&["--sheet"]);
    with_stock("9x9\n", "--min-offcut 1x1 --offcuts stock.csv", "1x1\n").refuses(&["input file"]);
    run("pack - --stock -", "1x1\n").refuses(&["standard input"]);
}

#[test]
fn a_flaw_is_on_the_row_that_it_names() {
    let stock = "id,width,height,count,cost\na,10,10,1,1\nb,10,10,1,2\nc,10,10,1,4\n";
    for options in ["", "--guillotine", "--patterns"] {
        assert_eq!(solved_with(stock, options, FLAWED)["objective"], 5, "{options}");
    }
    let mut wrong = solved_with(stock, "", FLAWED);
    wrong["solutions"][0]["sheets"][0]["stock"] = json!("b");
    verify(FLAWED, wrong, "").exits(1).prints(&["chip"]);

    // The flaw goes with its sheet, so it needs no material.
    let table = "w,h,material,x,y,blocked,sheet\n9,9,oak,,,,\n9,9,ash,,,,\n1,1,,4,4,yes,2\n";
    let stock = "w,h,cost,material\n10,10,1,oak\n10,10,1,ash\n10,10,3,ash\n";
    let groups = &solved_with(stock, "--group-by material", table)["groups"];
    assert_eq!([&groups[0]["objective"], &groups[1]["objective"]], [1, 3]);

    with_stock("id,w,h\na,10,10\n", "", FLAWED).refuses(&["line 3", "\"B\"", "no row"]);
    with_stock("id,w,h\nb,10,10\nb,9,9\n", "", FLAWED).refuses(&["line 3", "2 rows"]);
    with_stock(stock, "", &FLAWED.replace(",,,,", ",,,,1")).refuses(&["only for a blocked row"]);
    run("pack - --sheet 10x10", FLAWED).exits(1).says(&["warning", "--stock and --columns"]);
}

#[test]
fn an_option_may_carry_the_tables_unit() {
    let table = "Width (mm),Height (mm),Qty\n10,10,2\n";
    assert_eq!(solved("pack --gap 3.2mm --height 10mm", table)["objective"], 23.2);
    assert_eq!(
        solved("pack --sheet 22mmx12mm --trim 1mm --min-offcut 1x1mm", table)["objective"],
        1
    );
    assert_eq!(
        solved("pack --gap 1-1/8\" --height 1", "1in x 1in\n1in x 1in\n")["objective"],
        3.125
    );
    assert_eq!(
        solved("schedule --capacity 1 --now 2h --horizon 9h", "duration\n3 h\n")["objective"],
        5
    );
    run("pack - --gap 3mm", "1x1\n").exits(0).says(&["taken to be in mm"]);
    run("pack - --gap 1/8in", table).refuses(&["--gap is in in, and the table in mm"]);
    run("pack - --gap 3mm --sheet 96x48in", "1x1\n").refuses(&["mixed units"]);
    run("pack - --sheet 96mmx48in", table).refuses(&["mixed units"]);
    run("pack - --gap 3pcs", "1x1\n").refuses(&["count"]);
    run("pack - --gap 3furlongs", table).refuses(&["not a number"]);
    with_stock("Width (cm),Height (cm)\n9,9\n", "", table).refuses(&["--stock is in cm"]);
}
