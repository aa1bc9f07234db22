//! Packings.

use super::{all_read_as, read, reads, refuses, shown};
use certiopt_formats::{ReadOptions, Reading};
use std::path::Path;

const ITEMS: &str = "100 | 60 60 40";

#[test]
fn a_demand_stands_for_that_many_items() {
    all_read_as(
        ITEMS,
        &[
            ("s.txt", "2\n100\n60 2\n40 1\n"),
            ("s.bpp", "2\r\n100\r\n60\t2\r\n40\t1\r\n"),
            ("s.txt", "2 100\n60 2\n40 1\n"),
            ("s.vbp", "1\n100\n2\n60 2\n40 1\n"),
            ("s.csv", ",part,length (mm),pieces,price,capacity (mm)\n0,x,60,2,7,100\n1,y,40,1,9,100\n"),
            ("s.csv", "length,quantity,capacity\n60,2,100\n40,1,100\n"),
        ],
    );
    reads(&[
        ("s.csv --capacity 100", "item,size\nx,60\ny,60\nz,40\nTotal,160\n", ITEMS),
        ("s.txt", "1\n1.5\n0.5 2\n", "3/2 | 1/2 1/2"),
    ]);
    assert_eq!(read("s.vbp", "1\n100\n1\n60 3\n").unwrap().size, "3 items, capacity 100");
}

#[test]
fn faults_name_their_cause() {
    refuses(&[
        ("s.vbp", "2\n10 10\n1\n6 4 3\n", "2 dimensions"),
        ("s.txt", "2\n10 10\n1\n6 4 3\n", "2 dimensions"),
        ("s.vbp", "1\n100\n2\n60 3\n", "ends before size 2 of 2"),
        ("s.txt --format stock", "1\n100\n60 1\n40 1\n", "there are more"),
        ("s.csv", "size,demand\n60,2\n", "give --capacity"),
        ("s.csv", "length (m),qty,capacity (mm)\n2,3,6000\n", "in one unit"),
        ("s.csv", "size_s,capacity_ms\n2,6000\n", "in one unit"),
        ("s.csv --capacity 100", "length,orders\n45,5\n", "--column demand=orders"),
        ("s.csv --capacity 100", "width,height,qty\n45,5,2\n", "--ignore height"),
        ("s.csp", "1\n100\n60 1000000000000000001\n", "1000000000000000001 is too many items"),
        ("s.csp", "2\n100\n60 1000000000000000000\n40 1\n", "1000000000000000001 is too many items"),
        ("s.csv", "size,demand,capacity\n60,18446744073709551615,100\n", "too many items"),
        ("s.json", r#"{"kind": "packing", "sizes": [1]}"#, "give --capacity"),
        ("s.json", r#"{"kind": "packing", "capacity": 0, "sizes": [1]}"#, "positive capacity"),
        ("s.json", r#"{"kind": "packing", "capacity": 5, "sizes": [1, 0]}"#, "item 2 needs a positive size"),
        ("s.json", r#"{"kind": "packing", "capacity": 5, "sizes": [1, 2], "demands": [1]}"#, "1 demands for 2 sizes"),
        ("s.json", r#"{"kind": "packing", "capacity": 5, "sizes": [1], "demands": [-1]}"#, "a whole number"),
        ("s.json", r#"{"kind": "packing", "capacity": 5, "sizes": [1], "demands": [1.5]}"#, "a whole number"),
        ("s.json", r#"{"kind": "packing", "capacity": 5, "sizes": [1], "items": ["a", "b"]}"#, "2 names of items"),
        ("s.json", r#"{"kind": "packing", "capacity": 5, "sizes": [1, 2], "items": ["a", "a"]}"#, "used twice"),
    ]);
}

#[test]
fn names_and_demands_are_kept() {
    let json = r#"{"kind": "packing", "capacity": 6000, "sizes": [1400, "7/2", 9], "demands": [4000000000, 6, 0], "items": ["post", "2", "old"]}"#;
    let table = "item,size,qty,capacity\npost,1400,4000000000,6000\n2,3.5,6,6000\nold,9,0,6000\n";
    for (name, text) in [("s.json", json), ("s.csv", table)] {
        assert_eq!(read(name, text).unwrap().instance.to_json(), json);
    }
    let repeated = read("s.csv --capacity 9", "name,size\nshelf,4\nshelf,7\n,2\n").unwrap().instance.to_json();
    assert!(repeated.ends_with(r#""items": ["shelf", "shelf #2", "3"]}"#), "{repeated}");
    // A solution that used these ids would otherwise be read by the places of the rows.
    let shuffled = read("s.csv --capacity 9", "id,name,size\n2,lamp,4\n1,fan,7\n").unwrap().instance.to_json();
    assert!(shuffled.ends_with(r#""items": ["2", "1"]}"#), "{shuffled}");
}

#[test]
fn the_problem_says_that_numbers_are_sizes() {
    let (told, with_capacity) = ("s --problem bin-packing", "s --problem bin-packing --capacity 100");
    for text in ["3 100\n60\n60\n40\n", "100 3\n60 60 40\n", "100 3 2\n60\n60\n40\n", "3\n100\n60, 60, 40\n"] {
        reads(&[(told, text, ITEMS), (with_capacity, text, ITEMS)]);
    }
    for text in [
        "60\n60\n40\n",
        "[60, 60,\n 40]",
        "60 mm\n60 mm\n40 mm\n",
        "item,weight\na,60\nb,60\nc,40\n",
        "Cut list 2024\n\nNo.;length_mm;qty;note\n1;60;1;x\n2;60 mm;1\n3;40;1\n",
        r#"{"sizes": [60, 40], "demands": [2, 1], "comment": "x"}"#,
        r#"[{"name": "a", "size": 60, "qty": 2}, {"name": "b", "size": 40, "qty": 1}]"#,
    ] {
        reads(&[(with_capacity, text, ITEMS)]);
    }
    reads(&[
        (with_capacity, "length\n35 1/2\"\n12-1/4\"\n7\u{BD}\"\n", "100 | 71/2 49/4 15/2"),
        ("s --capacity 9 --column size=cut --ignore wood", "wood,cut\nash,3\n", "9 | 3"),
    ]);
    refuses(&[
        (with_capacity, "3\n90\n60\n60\n40\n", "differs from --capacity 100"),
        (with_capacity, "size,capacity\n6,30\n", "differs from --capacity 100"),
        (with_capacity, "3\n60\n60\n40\n", "a count or a capacity"),
        (with_capacity, "5\n100\n60\n60\n40\n", "a count or a capacity"),
        (with_capacity, "60 2\n40 1\n30 5\n", "add a header"),
        (with_capacity, "length\n1.8 m\n600 mm\n", "in one unit"),
        (with_capacity, "Kerf 3 mm\nlength\n60\n", "above the header"),
        (with_capacity, "part_length,qty\n14,4\n", "--column size=part_length"),
        ("s --capacity 9 --format csv", "material,length\nash,3\noak,4\n", "--ignore material"),
        (told, "3\n90\n1 50\n2 60\n3 55\n", "may number the items"),
        (told, r#"{"capacity": 30, "items": [21, 9]}"#, "--column sizes=items"),
    ]);
}

#[test]
fn a_sheet_is_read_as_its_table() {
    let book = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/readers/order.xlsx");
    let read = |pick: Option<&str>| {
        let mut options = ReadOptions::default();
        options.pick = pick.map(Into::into);
        shown(&Reading::of_file(&book, &options))
    };
    assert_eq!(read(Some("Order")), "100 | 60 60 9/8");
    assert_eq!(read(Some("Rooms")), "early late | early-late");
    assert!(read(None).contains("a name (Order to Rooms)"));
}

#[test]
fn a_demand_that_is_missing_beside_others_is_refused() {
    refuses(&[("s.csv --capacity 10", "size,demand\n6,2\n6,\n", "nothing under \"demand\"")]);
}
