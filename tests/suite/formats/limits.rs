//! Past a limit the refusal quotes the offending value.

use super::{convert, folder, gzip, refuses};

#[test]
fn sizes_are_refused_before_anything_is_built() {
    refuses(&[
        ("g.col", "p edge 99999999999 0\n", "99999999999 is too many vertices: the limit is 1000000"),
        ("g.col", "p edge 1000001 0\n", "1000001 is too many vertices"),
        ("g.col", "p edge 99999999999999999999999 0\n", "99999999999999999999999 is too many"),
        ("g.s6", ":~~~~~~~~\n", "68719476735 is too many vertices"),
        ("g.json", r#"{"kind": "graph", "vertices": 99999999999}"#, "limit of 1000000, found 99999999999"),
        ("g.net", "2000000 0\n", "2000000 is too many nodes"),
        ("g.net", "2 50000001\n", "50000001 is too many arcs"),
        ("loop.trf", "10000001\n", "10000001 is too many requests"),
        ("b.bpp", "10000001\n5\n", "10000001 is too many items"),
        ("o.txt", "1\nname\n10 10000001 1\n", "10000001 is too many items"),
        ("c.csv --network line.gml", "from,to,release\n0,1,1e19\n", "release 1e19"),
    ]);
    assert_eq!(convert("g.col", "p edge 1000000 0\n").json()["vertices"], 1_000_000);
}

#[test]
fn numbers_are_limited_in_every_reader() {
    for (number, cause) in [("1e999999999", "1e999999999"), (&"7".repeat(100_001), "100001 digits")] {
        refuses(&[
            ("s.json", &format!(r#"{{"kind": "shares", "weights": [{number}]}}"#), cause),
            ("s.csv", &format!("weight\n{number}"), cause),
            ("s.txt", &format!("{number}\n1"), cause),
            ("g.col", &format!("p edge 1 0\nn 1 {number}"), cause),
            ("g.gml", &format!("graph [ node [ id 1 weight {number} ] ]"), cause),
            ("b.bpp", &format!("1\n{number}\n1"), cause),
        ]);
    }
}

#[test]
fn short_numbers_cannot_stand_for_endless_digits() {
    refuses(&[("s.txt", &"1e5000\n".repeat(200_001), "1000005000 is too many digits")]);
}

#[test]
fn nesting_cannot_exhaust_the_stack() {
    let deep = 200_000;
    let attributes: String = (0..300).map(|k| format!(" a{k}=''")).collect();
    refuses(&[
        ("g.json", &format!("{}{}", "[".repeat(deep), "]".repeat(deep)), "20001 is too many levels"),
        ("g.gml", &format!("graph [ {}", "a [ ".repeat(deep)), "20001 is too many levels"),
        ("g.graphml", &"<a>".repeat(deep), "101 is too many levels"),
        ("g.graphml", &"<a b='/>'><!-- </a> -->".repeat(deep), "101 is too many levels"),
        ("g.graphml", &format!("<graphml{attributes}/>"), "201 is too many attributes"),
        ("g.graphml", "<!DOCTYPE graphml [<!ENTITY a 'b'>]><graphml/>", "DOCTYPE"),
    ]);
}

#[test]
fn files_are_limited_packed_or_not() {
    let scratch = folder();
    std::fs::File::create(scratch.path("big.json")).unwrap().set_len((1 << 30) + 1).unwrap();
    scratch.run("convert big.json").exits(2).says("1073741825 is too many bytes");
    let mut random = fastrand::Rng::with_seed(1);
    let mut packed = gzip(&(0..2 << 20).map(|_| random.u8(..)).collect::<Vec<_>>());
    *packed.last_chunk_mut().unwrap() = 2_000_000_000_u32.to_le_bytes();
    convert("big.gz", packed).exits(2).says("unpacks to 2000000000 bytes");
}
