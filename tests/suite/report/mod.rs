//! `certiopt report`. What a browser does with a page is tested by `scripts/test-browser.py`.

mod folders;
mod instances;
mod tables;

use crate::common::Scratch;
use serde_json::Value;

/// The text of a figure's `text` elements. This fails unless the file is well-formed SVG without scripts or links.
fn labels(scratch: &Scratch, name: &str) -> Vec<String> {
    let source = scratch.read(&format!("figures/{name}.svg"));
    let document = roxmltree::Document::parse(&source).unwrap();
    let known = ["svg", "style", "g", "title", "text", "rect", "circle", "polygon", "polyline"];
    for element in document.descendants().filter(|node| node.is_element()) {
        assert_eq!(element.tag_name().namespace(), Some("http://www.w3.org/2000/svg"));
        assert!(known.contains(&element.tag_name().name()), "{element:?}");
    }
    let texts = document.descendants().filter(|node| node.has_tag_name("text"));
    texts.map(|node| node.text().unwrap_or_default().to_owned()).collect()
}

#[track_caller]
fn shows(scratch: &Scratch, figure: &str, wanted: &[&str]) {
    let labels = labels(scratch, figure);
    for text in wanted {
        assert!(labels.iter().any(|label| label.contains(text)), "no {text:?} in {labels:?}");
    }
}

/// The entries of one section of `list --json`.
fn listed(scratch: &Scratch, section: &str) -> Vec<Value> {
    scratch.run("list --json").exits(0).json()[section].as_array().unwrap().clone()
}

/// Writes small instances of every kind, on which every algorithm and problem can run, and returns their names.
fn samples(scratch: &Scratch) -> Vec<String> {
    let texts = [
        r#"{"kind": "graph", "intervals": [[0, 2], [1, 3], [2, 4]], "weights": ["1/2", "1/4", "1/2"]}"#,
        r#"{"kind": "graph", "circle": 4, "intervals": [[3, 1], [0, 2], [2, 3]], "weights": ["1/2", "1/2", "1/4"]}"#,
        r#"{"kind": "graph", "vertices": 5, "edges": [[1, 2], [2, 3], [3, 4], [4, 5], [5, 1]]}"#,
        r#"{"kind": "shares", "periods": [2, 3, 7], "clients": ["a", "b", "c"]}"#,
        r#"{"kind": "calls", "delay": 1, "links": [{"from": 1, "to": 2}, {"from": 2, "to": 3}], "calls": [
            {"from": 1, "to": 3, "bandwidth": 0.4}, {"from": 1, "to": 2, "bandwidth": 0.4},
            {"from": 3, "to": 1, "bandwidth": 0.4}, {"from": 2, "to": 3, "bandwidth": 0.3}]}"#,
        r#"{"kind": "calls", "links": [{"from": 1, "to": 2}], "calls": [
            {"from": 1, "to": 2, "bandwidth": 0.6}, {"from": 1, "to": 2, "bandwidth": 0.5}]}"#,
        r#"{"kind": "jobs", "machines": 2, "durations": [3, 3, 2, 2, "5/2"], "jobs": ["a", "b", "c", "d", "e"]}"#,
        r#"{"kind": "linear", "sense": "max", "constraints": [{"terms": {"x": 2, "y": 3}, "upper": 7.5}], "variables": [
            {"name": "x", "cost": 3, "integer": true}, {"name": "y", "cost": 4, "lower": -1, "integer": true}]}"#,
    ];
    let save = |(k, text)| {
        let name = format!("sample-{k}.json");
        scratch.write(&name, text);
        name
    };
    texts.into_iter().enumerate().map(save).collect()
}
