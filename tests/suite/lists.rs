//! Node lists as other programs write them: read whole, or refused, and never in part in silence.

use amoebug::{Scenario, Structure};

use crate::support::{Scratch, assert_contains};

const NODES: [(i32, i32); 5] = [(1, 0), (3, -1), (2, 0), (0, 0), (0, 1)];

/// Each row by a pattern, in which `{0}` and `{1}` count from 0 and from 1.
fn rows(pattern: &str, between: &str) -> String {
    let row = |(k, (x, y)): (usize, (i32, i32))| {
        let parts = [("{0}", k as i32), ("{1}", k as i32 + 1), ("X", x), ("Y", y)];
        parts
            .into_iter()
            .fold(pattern.to_owned(), |row, (mark, value)| row.replace(mark, &value.to_string()))
    };
    NODES.into_iter().enumerate().map(row).collect::<Vec<_>>().join(between)
}

#[test]
fn what_programs_write_by_default_is_read_in_either_orientation() {
    let (lines, list) = (|pattern| rows(pattern, "\n"), |pattern| rows(pattern, ", "));
    let (spaced, commas) = (|pattern| rows(pattern, " "), |pattern| rows(pattern, ","));
    let lists = [
        // Python and numpy
        format!("[{}]", list("(X, Y)")),
        format!("{{{}}}", list("(X, Y)")),
        format!("[{}]", list("(np.int64(X), np.int64(Y))")),
        lines("(X, Y)"),
        format!("[{}]", rows("[X. Y.]", "\n ")),
        format!("array([{}], dtype=int32)", rows("[ X,  Y]", ",\n       ")),
        format!("[[{}]\n [{}]]", spaced("X"), spaced("Y")),
        format!("(array([{}]), array([{}]))", list("X"), list("Y")),
        lines("X.000000000000000000e+00 Y.000000000000000000e+00"),
        format!("{}\n{}", spaced("X"), spaced("Y")),
        format!("# y,x\n{}", lines("Y X")),
        format!("% columns: id, y, x\n{}", lines("{0} Y X")),
        format!("{}# y x\n# seed 7\n{}", "# step 2, 0 0\n".repeat(500), lines("Y X")),
        format!("# y coord,x coord\n{}", lines("Y,X")),
        format!("# y(x)\n# 3 more rows were removed\n{}", lines("X Y")),
        format!("x,y,none,null\n# y x\n{}", lines("X,Y,,")),
        format!("x,y,next_dir,dir\n{}", lines("X,Y,W,")),
        // pandas
        lines("{0},X,Y"),
        format!(",Unnamed: 0,a,b\n{}", lines("{0},{0},X,Y")),
        format!(",Unnamed: 0,0,1\n{}", lines("{0},{0},X,Y")),
        format!("       x  y\nnode\n{}", lines("{0}  X  Y")),
        format!(",x,y\n{}", lines("{0},X,Y")),
        format!(",0,1\n{}", lines("{0},X,Y")),
        format!("   x  y\n{}\n\n[5 rows x 2 columns]", lines("{0}  X  Y")),
        format!("   0  1\n{}", lines("{0}  X  Y")),
        format!(",{}\nx,{}\ny,{}", commas("{0}"), commas("X"), commas("Y")),
        format!("   {}\n0  {}\n1  {}", spaced("{0}"), spaced("X"), spaced("Y")),
        // R
        format!("\"x\"\t\"y\"\n{}", lines("\"{1}\"\tX\tY")),
        format!("\"V1\" \"V2\"\n{}", lines("\"{1}\" X Y")),
        format!("\"\",\"V1\",\"V2\"\n{}", lines("\"{1}\",X,Y")),
        format!("     [,1] [,2]\n{}", lines("[{1},]    X    Y")),
        format!("     {}\n[1,] {}\n[2,] {}", spaced("[,{1}]"), spaced("X"), spaced("Y")),
        format!("x y\n{}", lines("p{1} X Y")),
        format!("\"\",\"X\",\"x\",\"y\"\n{}", lines("\"{1}\",{1},X,Y")),
        format!("\"X.1\",\"X\",\"Y\"\n{}", lines("{1},X,Y")),
        format!("\"X\",\"pos_y\",\"pos_x\"\n{}", lines("{1},Y,X")),
        format!("\"X\",\"a\",\"b\"\n{}", lines("{1},X,Y")),
        format!("# A tibble: 5 × 2\n  y x\n  <dbl> <dbl>\n{}", lines("{1} Y X")),
        format!("   a b\n   <int> <int>\n{}", lines("{1}: X Y")),
        // JSON records
        format!("# run 3\n\n{}", rows("{\"x\": X, \"y\": Y}", "\n\n")),
        format!("[{}]", commas("{\"y\":Y,\"label\":\"a, ]\",\"x\":X.0}")),
        format!("[\n{}\n]", rows("  {\n\"x\": X,\n\"y\": Y,\n\"dir\": null}", ",\n")),
        lines("{\"id\": {0}, \"x\": X, \"y\": Y}"),
        // Mathematica
        format!("{{{}}}", list("{X, Y}")),
        format!("{{{{{}}}, {{{}}}}}", list("X"), list("Y")),
        lines("{X, Y}"),
    ];
    for list in lists {
        let scenario = Scenario::parse(&list).unwrap_or_else(|error| panic!("{error}\n{list}"));
        assert_eq!(scenario.start(), &Structure::new(NODES).unwrap(), "{list}");
    }
}

#[test]
fn what_is_passed_over_gets_a_note_and_a_clean_list_none() {
    let scratch = Scratch::new();
    scratch.write("a.csv", "My structure\nx,y,class\n0,0,a\n# two\n1,0,b\n");
    let notes = [
        "a.csv: passed over line 4: a comment",
        "line 1: a title",
        "passed over column 3 (`class`)",
    ];
    assert_contains(&scratch.run("run a.csv").err, &notes);
    scratch.write("b.csv", "x,y\n0,0\n1,0,NE\n");
    let output = scratch.run("convert b.csv b.yaml");
    assert!(output.err.is_empty() && scratch.read("b.yaml").contains("[1, 0, NE]"));
}

#[test]
fn a_list_with_two_readings_or_a_gap_is_refused_and_a_flag_chooses() {
    let scratch = Scratch::new();
    let cases: &[(&str, &[&str])] = &[
        ("0 1 -1 0 2 1\n0 0 1 1 0 -1\n", &["6 amoebots", "2 amoebots", "--list-rows 1,2"]),
        ("0 1 -1 0 9 1\n0 0 1 1 0 -1\n", &["not connected"]),
        ("0 0 1 0 0 1\n", &["ambiguous"]),
        ("NaN,0\n1,0\n2,0\n", &["a.txt:1:", "`NaN`"]),
        ("two,0\n1,0\n2,0\n", &["a.txt:1:", "`two`"]),
        ("0,0,NE\n1,0,NEE\n", &["a.txt:2:", "`NEE`"]),
        ("x,y,heading\n0,0,NE\n1,0,\n", &["--list-columns 1,2,3"]),
        ("[[0 0]\n [1 0]\n ...\n [2 0]]\n", &["a.txt:3:", "leaves out"]),
        ("x y\n1 0 0\n2 1 0\n# … with 20 more rows\n", &["a.txt:4:", "leaves out"]),
        ("0,0,0\n1,0,1\n2,0,2\n", &["--list-columns 1,2 or --list-columns 2,3"]),
        ("0,0,0\n1,2,5\n2,4,9\n", &["not connected", "--list-columns X,Y"]),
        ("x,y\n5,0,1\n6,0,2\n7,0,3\n", &["--list-columns 2,3 or --list-columns 1,2"]),
        ("a_x,a_y,b_x,b_y\n0,0,3,0\n1,0,4,0\n", &["--list-columns 1,2 or --list-columns 3,4"]),
        ("x,y,next_dir\n0,0,W\n1,0,\n", &["--list-columns 1,2,3 or"]),
        ("0 0 1\n1 0 1\n", &["--list-columns 1,2", "--list-rows 1,2"]),
        ("x,y\n0 0\n1,0\n", &["a.txt:2:", "`0 0`"]),
        ("x,y\nfoo,bar\n0,0\n", &["a.txt:2:", "`foo`"]),
        ("0,0\n1,0\n1\n1,1\n", &["a.txt:3:", "should hold y"]),
        ("x,y\n0,0\n0.5,0.866\n", &["a.txt:3:", "steps to the NE"]),
        ("[{\"id\": 0, \"y\": 0}]", &["no keys `x` and `y`"]),
        ("row,col\n0,0\n0,1\n", &["`row`", "--list-columns 2,1 or --list-columns 1,2"]),
        ("x,y,x\n0,0,5\n0,1,5\n", &["--list-columns 1,2 or --list-columns 3,2"]),
        ("0,1\n0,0\n0,1\n", &["used twice", "if line 1 is a header"]),
        ("     x y\n0 0 0 0\n  1 1 0\n", &["a.txt:1:", "too few names"]),
        ("[{\"x\": 0, \"y\": 0},\n{\"x\": 1}]", &["a.txt:2:", "should hold y"]),
        ("[{\"x\": 0, \"y\": 0},\n[1, 0]]", &["a.txt:2:", "no JSON object"]),
        ("[(0, 0), (1, 0), (2", &["never closed"]),
    ];
    for (list, parts) in cases {
        scratch.write("a.txt", list);
        scratch.run("run a.txt").is_refused(parts);
    }
    scratch.write("a.txt", cases[0].0);
    let size =
        |flag: &str| scratch.run(&format!("run a.txt --json {flag}")).json(0)["amoebots"].clone();
    assert_eq!([size("--list-rows 1,2"), size("--list-columns 1,2")], [6, 2]);
    scratch.run("a.txt --batch --list-columns 1,9").is_refused(&["no column `9`"]);
}

#[test]
fn a_line_is_not_taken_for_its_counter() {
    let cases = [
        ("\"X\",\"x\",\"y\"\n1,0,1\n2,0,0\n3,1,0\n", [(0, 1), (0, 0), (1, 0)]),
        (",Unnamed: 0,a,b\n0,0,0,0\n1,1,0,1\n2,2,0,2\n", [(0, 0), (0, 1), (0, 2)]),
        ("x y\n1 0 0\n2 0 1\n3 0 2\n", [(0, 0), (0, 1), (0, 2)]),
        ("2,1,0\n0,0,0\n1,0,1\n", [(1, 0), (0, 0), (0, 1)]),
        ("x\ty\tstate\n1\t0\t0\tleader\n2\t0\t1\t\n3\t0\t2\t", [(0, 0), (0, 1), (0, 2)]),
        ("  x y label\n1 0 0 a\n2 0 1  \n3 0 2  \n", [(0, 0), (0, 1), (0, 2)]),
        ("X,x,Y\n1,0,0\n2,1,0\n3,2,0\n", [(0, 0), (1, 0), (2, 0)]),
        ("X,a,y\n1,5,0\n2,6,0\n3,7,0\n", [(5, 0), (6, 0), (7, 0)]),
        ("0,0,1\n1,0,1\n2,0,1\n", [(0, 0), (1, 0), (2, 0)]),
        ("a,b,id\n0,0,10\n1,0,11\n2,0,12\n", [(0, 0), (1, 0), (2, 0)]),
        ("x,y,\n0,0,1\n1,0,2\n2,0,3\n", [(0, 0), (1, 0), (2, 0)]),
        ("pos_x,pos_y,vel_x,vel_y\n0,0,0,0\n1,0,0,0\n2,0,0,0\n", [(0, 0), (1, 0), (2, 0)]),
        ("X,Y,q,r\n0,0,5,5\n1,0,5,6\n2,0,5,7\n", [(0, 0), (1, 0), (2, 0)]),
        ("X,y,w\n0,0,7\n1,0,8\n2,0,9\n", [(0, 0), (1, 0), (2, 0)]),
        ("id,x,y\n0,0,0,\n1,1,0,\n2,2,0,\n", [(0, 0), (1, 0), (2, 0)]),
        ("# x and y\n0 0 1\n1 0 1\n2 0 1\n", [(0, 0), (1, 0), (2, 0)]),
        ("# y x (grid)\n0 0\n0 1\n0 2\n", [(0, 0), (1, 0), (2, 0)]),
        ("0,0,a\n1,0,b\n2,0,c\n", [(0, 0), (1, 0), (2, 0)]),
        ("x,y,n\n0,0,5\n1,0,5\n2,0,6\n", [(0, 0), (1, 0), (2, 0)]),
    ];
    for (list, nodes) in cases {
        let scenario = Scenario::parse(list).unwrap_or_else(|error| panic!("{error}\n{list}"));
        assert_eq!(scenario.start(), &Structure::new(nodes).unwrap(), "{list}");
    }
}

#[test]
fn a_first_row_that_may_be_a_header_is_a_node_with_a_note() {
    let scenario = Scenario::parse("0,1\n0,0\n1,0\n2,0\n").unwrap();
    assert_eq!(scenario.start().size(), 4);
    assert_contains(&scenario.notes().concat(), &["line 1 is read as a node", "header"]);
    let swapped = Scenario::parse("# by: y, x\n0,0\n1,0\n").unwrap();
    assert_eq!(swapped.notes(), ["the comment in line 1 is read as the header"]);
    assert!(Scenario::parse("x,y\n0,1\n0,0\n").unwrap().notes().is_empty());
}
