//! The names of items and calls, from the instance's file to messages and pages.

use crate::common::Scratch;
use serde_json::json;

#[test]
fn items_keep_their_names() {
    let scratch = Scratch::new();
    scratch.write("crates.csv", "item,size,qty,capacity\nlamp,8,1,12\nfan,4,2,12\n<oven>,9,1,12\n");
    let expected = json!({"kind": "packing", "capacity": 12, "sizes": [8, 4, 9], "demands": [1, 2, 1], "items": ["lamp", "fan", "<oven>"]});
    assert_eq!(scratch.run("convert crates.csv").exits(0).json(), expected);
    scratch.run("solve bin-packing crates.csv").exits(0).says("items <oven>");
    scratch.write("mine.csv", "item,bin\nfan,0\nlamp,0\n<oven>,1\nfan,2\n");
    scratch.run("check bin-packing crates.csv mine.csv").exits(0).says("bin_loads: [12, 9, 4]");
    scratch.run("report crates.csv mine.csv -o page.html").exits(0);
    let page = scratch.read("page.html");
    assert!(page.contains("item lamp of size 8") && !page.contains("<oven>"));
}

#[test]
fn calls_keep_their_names() {
    let scratch = Scratch::new();
    scratch.write("links.csv", "from,to\na,b\nb,c\n").write("calls.csv", "id,name,from,to\n7,mail,a,b\n8,video,a,c\n");
    scratch.run("convert calls.csv --network links.csv -o calls.json").exits(0);
    assert_eq!(scratch.run("convert calls.json --links directed").exits(0).json()["calls"][1]["name"], "video");
    scratch.write("mine.csv", "call,start\nvideo,0\nmail,0\n");
    scratch.run("check makespan calls.json mine.csv").exits(1).says("calls mail, video");
    scratch.run("report calls.json -o page.html").exits(0);
    assert!(scratch.read("page.html").contains("video"));
    scratch.write("twice.json", scratch.read("calls.json").replace("video", "mail"));
    scratch.run("convert twice.json").exits(2).says("\"mail\" is used twice");
}

#[test]
fn a_command_reads_the_kind_of_its_problem() {
    let scratch = Scratch::new();
    scratch.write("two.bpp", "2\n10\n6\n4\n");
    scratch.run("generate star links=1 calls=2 -o two.json").exits(0);
    for (problem, kind) in [("bin-packing", "packing"), ("makespan", "calls")] {
        scratch.write("mine.sh", format!(r#"grep -q '"kind": "{kind}"' && echo '{{"starts": [0, 1]}}'"#));
        scratch.shell(&format!("$C audit {problem} --command 'sh mine.sh' --claim 2 two.bpp two.json")).exits(0);
        let plan = format!("problem = '{problem}'\ninstances = ['two.*']\ncommands = {{ mine = 'sh mine.sh' }}");
        scratch.write("plan.toml", plan).run(&format!("batch plan.toml --out {kind}")).exits(0).says("all 2 jobs");
    }
}
