//! What an audit of a whole class has shown, and what that rests on. A certificate is replayed for the page.

use crate::audit::covered;
use crate::record::{Folder, without_paths};
use crate::report::page::Page;
use crate::report::text::counted;
use crate::review::Acceptance;
use checker::class::{Class, Shape};
use checker::error::Result;
use checker::verify::Stop;
use formats::certificate::Certificate;
use itertools::Itertools;
use serde_json::Value;

/// Whether the folder speaks of every instance of a class, and not of a sample.
pub fn is_whole(folder: &Folder) -> bool {
    covered::is_certified(folder) || covered::summary(folder)["scope"] == "all"
}

pub fn describe(page: &mut Page, folder: &Folder, stop: Stop) -> Result<()> {
    let summary = covered::summary(folder);
    match covered::recheck(folder, stop)?.map(|review| (review.acceptance, review.message)) {
        Some((Acceptance::Accepted, _)) if covered::is_certified(folder) => {
            proved(page, &Certificate::read(folder.path())?, &summary);
        }
        None | Some((Acceptance::Accepted, _)) => recorded(page, &summary),
        Some((Acceptance::Unproved, _)) if !covered::is_certified(folder) => recorded(page, &summary),
        Some((Acceptance::Unproved, why)) => page.verdict(&format!("The check is not complete: {why}"), false),
        Some((_, why)) => {
            page.fault(format!("The certificate is rejected, so nothing is proved: {}", without_paths(&why)))
        }
    }
    Ok(())
}

/// The members of a class in words.
fn members(class: &Class) -> String {
    let order = if class.decreasing { ", ordered from large to small" } else { "" };
    let network = match class.shape {
        Shape::Packing => {
            let items = counted(class.calls, "item");
            return format!("list of at most {items} for bins of capacity 1, with any real sizes above 0{order}");
        }
        Shape::Jobs => {
            let (jobs, machines) = (counted(class.calls, "job"), counted(class.links, "machine"));
            return format!("list of at most {jobs} on {machines}, with any real durations above 0{order}");
        }
        Shape::Star => "star",
        Shape::Chain => "chain",
    };
    format!(
        "list of at most {} of duration 1 on a {network} of {} of capacity 1, with any real bandwidths above 0{order}",
        counted(class.calls, "call"),
        counted(class.links, "link")
    )
}

fn proved(page: &mut Page, certificate: &Certificate, summary: &Value) {
    let Certificate { class, heuristic, ratio, claims, .. } = certificate;
    let claims = claims.iter().map(|claim| format!(", and keeps the claim {claim}")).join("");
    page.heading("What was proved");
    page.verdict(
        &format!(
            "On every {}, {heuristic} gives a valid solution with a ratio of at most {ratio} to the optimum{claims}.",
            members(class)
        ),
        false,
    );
    if summary["claim"] == "violated" {
        let claim =
            summary["claimed"].as_str().map_or("A published guarantee".into(), |own| format!("The claim {own}"));
        page.verdict(&format!("{claim} is violated by the instance below."), true);
    }
    page.paragraph(&format!(
        "The proof is a decision tree of the heuristic's comparisons, for the class \"{class}\". The checker replayed \
         it for this page. It says nothing of longer lists. {}",
        certificate.caveats()
    ));
}

/// An enumeration and Z3 leave no certificate of the class.
fn recorded(page: &mut Page, summary: &Value) {
    let text = |value: &Value| value.as_str().unwrap_or("unknown").to_owned();
    let claim = summary["claimed"].as_str().map_or("the published guarantees".into(), |own| format!("the claim {own}"));
    let verdict = summary["claim"].as_str().map_or(String::new(), |own| format!(" The verdict on {claim}: {own}."));
    page.heading("What the audit found");
    page.verdict(
        &format!("The worst instance of the class has the ratio {}.{verdict}", text(&summary["worst"]["ratio"])),
        summary["claim"] == "violated",
    );
    page.paragraph(&format!(
        "The audit covered {} This is as the folder records it: it holds no certificate of the class, and only the \
         instance below was checked again for this page.",
        text(&summary["basis"])
    ));
}
