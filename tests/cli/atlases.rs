//! Edges on multiples: `--align` and the column `align_x`.

use crate::harness::{placed, run, solved, verify};
use serde_json::json;

const SPRITES: &str = "id,width,height,count\nicon,5,5,4\n";

#[test]
fn align_puts_both_edges_on_multiples() {
    assert_eq!(solved("pack --width 13 --align 4", SPRITES)["objective"], 13);
    assert_eq!(solved("pack --sheet 12x13 --align 4", SPRITES)["objective"], 2);
    let tight = solved("pack --width 10", SPRITES);
    verify(SPRITES, tight, "--align 4").exits(1).prints(&["multiple of 4"]);
    run("pack - --align 0", SPRITES).refuses(&["--align", "positive"]);
}

#[test]
fn align_x_is_read_where_it_holds_numbers() {
    let table = "width,height,align_x\n3,1,4\n3,1,4\n";
    let mut starts = placed(&solved("pack --height 1", table), "x");
    starts.as_array_mut().unwrap().sort_by_key(|x| x.as_i64());
    assert_eq!(starts, json!([0, 4]));
    assert_eq!(solved("pack --sheet 6x1", table)["objective"], 2);
    run("pack - --height 1", "width,height,align_x\n3,1,left\n3,1,right\n")
        .prints(&["optimal: width 6"])
        .says(&["ignored", "align_x"]);
}
