//! The worst ratio that an audit has seen at each optimum.

use crate::audit::covered;
use crate::engine::float::float;
use crate::record::Folder;
use crate::report::draw::{Plot, Series, Stroke, WIDTH};
use crate::report::page::Page;
use checker::number::parse_number;
use itertools::Itertools;
use serde_json::Value;

/// In pixels.
const HEIGHT: f64 = 260.0;

pub fn describe(page: &mut Page, folder: &Folder) {
    let summary = covered::summary(folder);
    let number = |text: &Value| parse_number(text.as_str()?).ok().map(|own| float(&own)).filter(|&own| own > 0.0);
    let point = |pair: &Value| {
        let (optimum, value) = (number(&pair[0])?, number(&pair[1])?);
        Some([optimum, (value / optimum).max(optimum / value)]).filter(|point| point.iter().all(|own| own.is_finite()))
    };
    let points = summary["by_optimum"].as_array().into_iter().flatten().filter_map(point).collect_vec();
    if points.len() > 1 {
        let series = vec![Series { name: "worst ratio".into(), points }];
        let plot = Plot { x_name: "optimum", y_name: "worst ratio", series, stroke: Stroke::Straight, rules: &[] };
        page.heading("As the optimum grows");
        let caption = "The worst ratio that the audit saw at each optimum, as it records them. A worse one may exist.";
        page.figure("by-optimum", caption, &plot.without_legend(WIDTH, HEIGHT));
    }
}
