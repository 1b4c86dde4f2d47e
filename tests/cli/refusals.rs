//! Bad input gets exit 2, and a message that names the cause.

use crate::harness::run;

#[test]
fn a_bad_row_is_named_by_line_column_and_value() {
    for (table, parts) in [
        (
            "width,height\n1,2\n3,abc\n",
            &["line 3, column 2 (height)", "\"abc\" is not a number"][..],
        ),
        (
            "Title\r\n\r\nW,H\r\n# c\r\n\r\n0,2\r\n",
            &["line 6, column 1 (W)", "\"0\" must be positive"],
        ),
        ("id,w,h\n\"a\nb\",1,2\nc,1,\n", &["line 4, column 3 (h)", "rectangle \"c\"", "empty"]),
        ("w,h,count\n1,2,1.5\n", &["line 2", "(count)", "\"1.5\" is not a whole number"]),
        ("w,h,rotate\n1,2,maybe\n", &["line 2", "(rotate)", "\"maybe\""]),
        ("w,h,x\n1,2,-1\n", &["line 2", "(x)", "\"-1\" must not be negative"]),
        ("w,h\n1/0,2\n", &["line 2", "\"1/0\""]),
        ("w,h\nNaN,2\n", &["line 2", "\"NaN\""]),
        ("w;h\n1,2,3;2\n", &["line 2", "\"1,2,3\" is not a number"]),
        ("3x4\n5x\n", &["line 2", "\"5x\""]),
        ("3x\n5x6\n", &["line 1", "\"3x\""]),
        ("abc,4\n5,6\n", &["line 1", "\"abc\""]),
    ] {
        run("pack -", table).refuses(parts);
    }
}

#[test]
fn an_ambiguous_file_is_not_guessed_at() {
    for (table, parts) in [
        ("w;h\n1,250;3\n", &["line 2", "\"1,250\" is ambiguous", "--decimal"][..]),
        ("w,h\n\"1,250\",3\n", &["\"1,250\" is ambiguous"]),
        ("w;h\n1.250;3\n", &["\"1.250\" is ambiguous"]),
        ("w;h\n1,250;3,5\n1;2.5\n", &["\"1,250\" is ambiguous"]),
        ("1,250 x 3\n", &["\"1,250\" is ambiguous"]),
        ("w,h\n1,250,3\n", &["line 2, column 3", "thousands separator"]),
        ("w,h,\n1,250,3\n", &["line 2, column 3"]),
        ("id,w,h\na,1,2\nb,3,4\nTotal,4,6\n", &["line 4 is a row of totals"]),
        ("3x4 100\n", &["line 1", "more than two numbers"]),
        ("1,2,3\n", &["line 1", "add a header"]),
        ("width,w,height\n1,2,3\n", &["\"width\" and \"w\""]),
        ("width (cm),height (mm)\n1,2\n", &["different units"]),
        ("depth,width\n1,2\n", &["line 1", "no column height"]),
        ("1,2\nwidth,height\n3,4\n", &["line 1 looks like a row"]),
        ("w,h,note\n1,2,\"open\n3,4,x\n", &["line 2", "never closed"]),
    ] {
        run("pack -", table).refuses(parts);
    }
}

#[test]
fn what_is_no_table_is_refused() {
    for (bytes, cause) in [
        (&b""[..], "no rectangles"),
        (b"width,height\n", "no rectangles"),
        (b"w,h,count\n1,1,0\n", "every count is 0"),
        (b"hello\n", "neither a row nor a header"),
        (b"PK\x03\x04rest", "save the sheet as CSV"),
        (b"\x7fELF\0\0\0\x01", "not text"),
        (b"\xff\xfe1\0x", "not valid UTF-16LE"),
    ] {
        run("pack -", bytes).refuses(&[cause]);
    }
    run("pack no-such-file.csv", "").refuses(&["no-such-file.csv"]);
}

#[test]
fn a_bad_option_is_named() {
    for (args, part) in [
        ("pack - --width -3", "--width"),
        ("pack - --width 1,5", "\"1,5\" is not a number"),
        ("pack - --gap -1", "the gap is -1"),
        ("pack - --max-aspect 0.5", "at least 1"),
        ("pack - --width 9 --max-aspect 2", "both sides"),
        ("pack - --time-limit nan", "--time-limit"),
        ("pack - --time-limit -1", "--time-limit"),
        ("pack - --encoding klingon", "--encoding"),
        ("pack - --json --output -", "standard output"),
        ("schedule -", "--capacity"),
        ("generate squares 0", "0"),
        ("verify - -", "only one"),
    ] {
        run(args, "1x2").refuses(&[part]);
    }
}
