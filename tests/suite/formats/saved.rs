//! Files as people save and type them give the same instance as the clean file, or a message that says why not.

use super::{convert, converted, folder, gzip, refuses, sample, samples};
use certiopt::{Instance, ReadOptions};
use serde_json::json;

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

#[test]
fn every_text_format_survives_editors_and_gzip() {
    for path in std::fs::read_dir(samples()).unwrap().map(|entry| entry.unwrap().path()) {
        let Ok(text) = std::fs::read_to_string(&path) else { continue };
        let mut options = ReadOptions::default();
        options.network = path.ends_with("calls.csv").then(|| samples().join("line.gml"));
        let is_sndlib = path.file_stem().is_some_and(|stem| stem == "sndlib");
        options.ignore = Vec::from_iter(is_sndlib.then(|| "admissible_paths".into()));
        options.capacity = is_sndlib.then(|| certiopt::parse_number("4").unwrap());
        options.pick = path.ends_with("orlib.txt").then(|| "second".into());
        let read = |bytes: &[u8]| Instance::from_bytes(bytes, &path, &options).unwrap().0.to_json();
        let marked = format!("\u{FEFF}{text}");
        let variants = [
            marked.clone().into_bytes(),
            utf16(&marked.replace('\n', "\r\n"), u16::to_le_bytes),
            utf16(&marked, u16::to_be_bytes),
            encoding_rs::WINDOWS_1252.encode(&text).0.into_owned(),
            text.replace('\n', "\r").into_bytes(),
            text.replace('\n', " \t\r\n\r\n").into_bytes(),
            format!("\n\n{}", text.trim_end()).into_bytes(),
            gzip(marked.as_bytes()),
        ];
        for (k, variant) in variants.iter().enumerate() {
            assert_eq!(read(variant), read(text.as_bytes()), "variant {k} of {}", path.display());
        }
    }
}

#[test]
fn gzip_works_under_any_name_and_on_standard_input() {
    let packed = gzip(&std::fs::read(samples().join("ring.col.b")).unwrap());
    assert_eq!(convert("G.COL.B.GZ", &packed).json(), converted("ring.col"));
    let scratch = folder();
    let file = std::fs::File::open(scratch.write("packed", &packed).path("packed")).unwrap();
    let output = scratch.command(["convert", "-"]).stdin(file).output().unwrap();
    assert_eq!(serde_json::from_slice::<serde_json::Value>(&output.stdout).unwrap(), converted("ring.col"));
    convert("g.col.gz", &packed[..packed.len() - 9]).exits(2).says("cut short");
}

#[test]
fn tables_survive_spreadsheets() {
    let clean = converted("shares.json");
    assert_eq!(clean["weights"], json!(["1/2", "3/8", "1/8"]));
    for text in [
        &sample("shares.csv"),
        "sep=;\nClient;SHARE\nMünchen;0,5\nZürich;0,375\nNew York;0,125\n",
        "Share\n\nclient\tshare\n\t\nMünchen\t50%\nZürich\t37,5 %\nNew York\t12.5%\n",
        "Shares from May to June,,\n,,\n Weight , Client ,\n\"0,5\", München ,\n3/8,Zürich,\n1.25E-01,\"New York\",\n,,\n",
        ",client,share (%),note\n0,München,50,\"a,\nb\"\n1,Zürich,37.5,\n2,New York,12.5,\n3,Total,100,\n",
    ] {
        for name in ["s.csv", "bare"] {
            assert_eq!(convert(name, text).exits(0).json(), clean, "{text}");
        }
    }
    assert_eq!(convert("s.csv", "period\n2\n4\n").json(), json!({"kind": "shares", "periods": [2, 4]}));
    assert_eq!(convert("s.csv", "page,probability\n1,80%\n2,20%\n").json()["probabilities"], json!(["4/5", "1/5"]));
}

#[test]
fn plain_lists_are_weights() {
    for text in ["5\n3.5\n2\n", "5 3.5 2", "5,3.5,2", "[5, 3.5, 2]", "5;3,5;2", "5\n3,5\n2", "weights\n5\n3,5\n2"] {
        assert_eq!(convert("bare", text).json(), json!({"kind": "shares", "weights": ["5", "7/2", "2"]}), "{text}");
    }
}

#[test]
fn a_mark_with_two_readings_follows_the_file_or_is_refused() {
    let weights = |options: &str, rows: &str| convert(&format!("s.csv {options}"), format!("client;weight\n{rows}"));
    for (options, rows, first) in [
        ("", "a;1.250\nb;0,5", "1250"),
        ("", "a;1,250\nb;0,5", "5/4"),
        ("", "a;1,250\nb;0.5", "1250"),
        ("", "a;1.250,5", "2501/2"),
        ("", "a;1 250", "1250"),
        ("--decimal comma", "a;1,250", "5/4"),
        ("--decimal point", "a;1,250", "1250"),
    ] {
        assert_eq!(weights(options, rows).json()["weights"][0], first, "{rows}");
    }
    for rows in ["a;1,250", "a;1.250", "a;1.250\nb;0.5\nc;0,5"] {
        weights("", rows).exits(2).says("line 2, column 3").says("ambiguous").says("--decimal");
    }
    assert_eq!(convert("s.csv", "client,weight\na,1.250").json()["weights"][0], "5/4");
}

#[test]
fn a_code_page_is_named_or_detected() {
    let bytes = encoding_rs::WINDOWS_1251.encode("client,weight\nМосква,1\n").0;
    assert_eq!(convert("s.csv", &bytes).json()["clients"], json!(["Москва"]));
    assert_eq!(convert("s.csv --encoding windows-1251", &bytes).json()["clients"], json!(["Москва"]));
    convert("s.csv --encoding utf-8", b"client,weight\nK\xC3\xB6ln,1\nx\xE9,1\n")
        .exits(2)
        .says("line 3, column 2")
        .says("not valid UTF-8");
}

#[test]
fn faults_name_their_cause() {
    refuses(&[
        ("s.csv", "client,share\na,0,5\n", "\"5\" stands under no column"),
        ("s.csv", "client,share\na,n/a\n", "line 2, column 3: \"n/a\" is not a number"),
        ("s.csv", "client,share\na,0\n", "must be positive"),
        ("s.csv", "client,share\na,1\na,2\n", "used twice"),
        ("s.csv", "client,share\na,1\nTotal,2\n", "not the sum"),
        ("s.csv", "client,share,period\na,1,1\n", "only one of"),
        ("s.csv", "client,share,Share\na,1,1\n", "--ignore Share"),
        ("s.csv", "a,3\nb,2\n", "needs a header"),
        ("s.csv", "PK\x03\x04", "save it as CSV"),
        ("s.txt --problem tree-max", "1,2\n2,3\n", "decimal comma or two numbers"),
        (
            "s.json",
            "{\"kind\": \"shares\",\n \"wieghts\": [1]}",
            "line 2, column 2: the field \"wieghts\" is not used, and may change the answer: give --column weights=",
        ),
        ("s.json", "{\"kind\": \"shares\", \"weights\": [1],}", "no comma"),
        ("s.json", "{'kind': 'shares'}", "double quotes"),
        ("s.json", "// note\n{}", "no comments"),
    ]);
}

#[test]
fn json_strings_may_hold_quotes_and_brackets() {
    let names = json!(["a\\", "\"],[", "\\\"}", ":"]);
    let instance = json!({"clients": names, "weights": [1, 2, 3, 4], "kind": "shares"});
    assert_eq!(convert("s.json", format!("{instance:#}")).json()["clients"], names);
}
