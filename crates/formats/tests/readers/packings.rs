//! Packings.

use super::{all_read_as, read, reads, refuses, warns};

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
        ("s.csv --capacity 100", "length,orders\n45,5\n", "call it \"demand\""),
        ("s.csv --capacity 100", "width,height,qty\n45,5,2\n", "a second size"),
        ("s.csp", "1\n100\n60 1000000000000000001\n", "1000000000000000001 is too many items"),
        ("s.csp", "2\n100\n60 1000000000000000000\n40 1\n", "1000000000000000001 is too many items"),
        ("s.csv", "size,demand,capacity\n60,18446744073709551615,100\n", "too many items"),
        ("s.json", r#"{"kind": "packing", "sizes": [1]}"#, "\"capacity\" is missing"),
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
    warns(&[
        ("s.csv --capacity 9", "name,size\nshelf,4\nshelf,7\n", "has \"shelf\" twice"),
        ("s.csv --capacity 9", "name,size\nshelf,4\n,7\n", "has an empty cell"),
    ]);
}
