//! The tables and figures for a paper. LaTeX and PDF files are handed to pdflatex and pdftotext.

use super::shows;
use crate::common::{Done, Scratch, files, finish};
use std::process::Command;

/// On a path of 4 vertices `mine` uses 2, 3 and 4 colours with its seeds, and on a triangle it is valid from seed 1 on.
const MINE: &str = r#"case "$1 $2" in
    *path*0) echo 0 1 0 1;; *path*1) echo 0 1 2 0;; *path*2) echo 0 1 2 3;; *triangle*0) echo 0 0 0;; *) echo 0 1 2;;
esac"#;

fn batch(extra: &str) -> Scratch {
    let scratch = Scratch::new();
    scratch.write("path4.col", "p edge 4 3\ne 1 2\ne 2 3\ne 3 4\n");
    scratch.write("triangle3.col", "p edge 3 3\ne 1 2\ne 2 3\ne 1 3\n").write("mine.sh", MINE);
    let plan = r#"problem = "chromatic"
        instances = ["*.col"]
        algorithms = ["dsatur"]
        seeds = 3
        commands.mine = "sh mine.sh {instance} {seed}""#;
    scratch.write("plan.toml", format!("{plan}\n{extra}")).run("batch plan.toml --out runs").exits(1);
    scratch
}

fn report(scratch: &Scratch, options: &str) -> Done {
    scratch.run(&format!("report runs -o page.html --tables tables --figures figures --time-limit 0 {options}"))
}

/// Some columns of a CSV table, with each row joined by spaces.
fn columns(scratch: &Scratch, table: &str, names: &[&str]) -> Vec<String> {
    let mut reader = csv::Reader::from_path(scratch.path(&format!("tables/{table}.csv"))).unwrap();
    let header = reader.headers().unwrap().clone();
    let place = |name: &&str| header.iter().position(|own| own == *name).unwrap_or_else(|| panic!("{name} {header:?}"));
    let row = |row: csv::StringRecord| names.iter().map(|name| &row[place(name)]).collect::<Vec<_>>().join(" ");
    reader.records().map(|record| row(record.unwrap())).collect()
}

fn tool(scratch: &Scratch, program: &str, arguments: &[&str]) -> Done {
    let mut command = Command::new(program);
    command.args(arguments).current_dir(scratch.path(""));
    finish(command, "").exits(0)
}

/// Compiles a document of these lines, and returns the log and the text on its pages.
fn typeset(scratch: &Scratch, body: &str) -> (String, String) {
    let start = r"\documentclass{article}\usepackage[margin=1in]{geometry}\usepackage{graphicx}\begin{document}";
    scratch.write("paper.tex", format!("{start}\n{body}\n\\end{{document}}"));
    let log = tool(scratch, "pdflatex", &["-halt-on-error", "-interaction=nonstopmode", "paper.tex"]).out;
    (log, tool(scratch, "pdftotext", &["-layout", "paper.pdf", "-"]).out)
}

#[test]
fn an_instance_has_the_best_and_the_mean_over_seeds() {
    let scratch = batch("");
    report(&scratch, "").exits(0);
    let own = ["instance", "size", "lower", "evidence", "mine best", "mine mean", "mine hits", "mine failed"];
    assert_eq!(
        columns(&scratch, "instances", &own),
        ["path4.col 4 2 certified 2 3 1 0", "triangle3.col 3 3 certified 3 3 2 1"]
    );
    let markdown = scratch.read("tables/instances.md");
    assert!(markdown.contains("| path4.col | 4 | 2 | certified | **2** | **2.00** | 1/1 |"), "{markdown}");
    assert!(markdown.contains("| **2** | 3.00 | 1/3 |") && markdown.contains("| **3** | 3.00 | ✕ 2/3 |"), "{markdown}");
    assert!(scratch.read("tables/instances.tex").contains(r"\textbf{2} & 3.00 & 1/3"));
    assert!(scratch.read("tables/instances.html").contains("<strong>2.00</strong>"));
    assert_eq!(columns(&scratch, "pairs", &["algorithm", "against", "wins", "ties", "losses"]), ["dsatur mine 2 0 0"]);
    assert!(!scratch.path("tables/groups.csv").exists() && !scratch.path("tables/parameters.csv").exists());
}

#[test]
fn more_is_better_for_a_clique() {
    let scratch = Scratch::new();
    let plan = r#"problem = "max-clique"
        families = [{ family = "cycle n=5" }]
        commands = { vertex = "echo '{\"clique\": [1]}'", edge = "echo '{\"clique\": [1, 2]}'" }"#;
    scratch.write("plan.toml", plan).run("batch plan.toml --out runs").exits(0);
    report(&scratch, "").exits(0);
    let own = ["edge is_best", "edge hits", "vertex is_best", "vertex hits"];
    assert_eq!(columns(&scratch, "instances", &own), ["true 1 false 0"]);
    let pair = columns(&scratch, "pairs", &["algorithm", "wins", "losses"]).concat();
    assert!(["edge 1 0", "vertex 0 1"].contains(&pair.as_str()), "{pair}");
}

#[test]
fn instances_are_grouped_by_family_or_by_a_pattern() {
    let scratch = batch("");
    report(&scratch, "--group family").exits(0);
    let own = ["group", "instances", "mine ratio_lower", "mine hits", "mine is_best", "dsatur is_best"];
    assert_eq!(
        columns(&scratch, "groups", &own),
        ["path 1 1.500000000 1 false true", "triangle 1 1.000000000 2 false true"]
    );
    report(&scratch, r"--group \.(c.l)").exits(0);
    assert_eq!(columns(&scratch, "groups", &own), ["col 2 1.300000000 3 false true"]);
    report(&scratch, "--group tri").exits(0);
    assert_eq!(columns(&scratch, "instances", &["group", "instance"]), ["other path4.col", "tri triangle3.col"]);
    report(&scratch, "--group queen").exits(2).says("matches no instance").says("path4.col");
    report(&scratch, "--group (").exits(2).says("no regular expression");
    scratch.run("report path4.col -o page.html --tables tables").exits(2).says("need the folder");
    scratch.run("report runs -o tables/pairs.html --tables tables").exits(2).says("would be overwritten");
}

#[test]
fn open_and_cited_optima_stay_apart_from_certified_ones() {
    let scratch = Scratch::new();
    let plan = format!(
        r#"problem = "chromatic"
        families = [{{ family = "cycle n=4" }}, {{ family = "gnp n=150", seeds = 2 }}]
        algorithms = ["dsatur"]
        optimum_time_limit = 0
        known = "best.csv"
        commands.mine = "{} run first-fit - # {{k}}"
        parameters.k = [1, 2]"#,
        env!("CARGO_BIN_EXE_certiopt")
    );
    scratch.write("best.csv", "instance,lower,upper\ngnp n=150 --seed 1,17,17\n");
    scratch.write("plan.toml", plan).run("batch plan.toml --out runs").exits(0);
    report(&scratch, "--group family").exits(0);
    assert_eq!(columns(&scratch, "instances", &["evidence"]), ["certified", "open", "cited"]);
    assert!(scratch.read("tables/instances.md").contains("| *17* | *cited* |"));
    let groups = ["cycle n=4 certified", "gnp n=150 cited", "gnp n=150 open"];
    assert_eq!(columns(&scratch, "groups", &["group", "evidence"]), groups);
    assert_eq!(columns(&scratch, "pairs", &["ties", "uncertified_ties"])[2], "1 2");
    let values = ["1 certified", "2 certified", "1 cited", "2 cited", "1 open", "2 open"];
    assert_eq!(columns(&scratch, "parameters", &["value", "evidence"]), values);
    for figure in ["spread", "size", "profile", "parameter-k"] {
        shows(&scratch, figure, &[": optimum certified", ": optimum not certified"]);
    }
}

#[test]
fn latex_compiles_with_any_names() {
    let names = ["α_β", "Erdős–Rényi", "ïçøßłę đșΩάΑ", "[x]*&#%$~^\\{}<|>\"", "図 ж", "=1+1", "x²≤∞"];
    let command = |name: &&str| format!("commands.{} = \"sh mine.sh {{instance}} 1\"\n", serde_json::json!(name));
    let scratch = batch(&names.iter().map(command).collect::<String>());
    std::fs::rename(scratch.path("path4.col"), scratch.path("path_γé.col")).unwrap();
    scratch.run("batch plan.toml --out runs").exits(1);
    report(&scratch, "--group family --pdf").exits(0);
    let tables = files(&scratch.path("tables")).into_iter().filter(|path| path.extension().unwrap() == "tex");
    let inputs: String =
        tables.map(|path| format!("\\input{{tables/{}}}", path.file_name().unwrap().display())).collect();
    let (log, text) = typeset(&scratch, &format!(r"{inputs}\par\includegraphics{{figures/profile}}"));
    assert!(!log.contains("Missing character"), "{log}");
    for part in ["α", "β", "γ", "[U+56F3]", "=1+1", "Erdős–Rényi"] {
        assert!(text.contains(part), "no {part} in {text}");
    }
    assert!(scratch.read("tables/instances.csv").contains(",'=1+1 best,"));
    assert!(columns(&scratch, "summary", &["algorithm"]).contains(&"'=1+1".into()));
    tool(&scratch, "pdftotext", &["figures/profile.pdf", "-"]).says("α_β").says("ж").says("ratio to the optimum");
}

#[test]
fn a_long_and_wide_table_stays_on_its_pages() {
    let scratch = Scratch::new();
    let plan = r#"problem = "bin-packing"
        families = [{ family = "packing items=4", seeds = 70 }]
        algorithms = ["next-fit", "first-fit", "best-fit", "worst-fit", "ffd", "bfd"]"#;
    scratch.write("plan.toml", plan).run("batch plan.toml --out runs").exits(0);
    report(&scratch, "").exits(0);
    let (log, text) = typeset(&scratch, r"\input{tables/instances}");
    assert!(!log.contains("Overfull"), "{log}");
    assert!(text.matches("seed 69").count() > 1 && text.contains("worst-fit"), "{text}");
}

#[test]
fn a_class_shows_what_its_certificate_proves() {
    let scratch = Scratch::new();
    let audit = ["audit", "bin-packing", "--algorithm", "next-fit", "--claim", "2", "--all", "packing items=5"];
    finish(scratch.command(audit.into_iter().chain(["--out", "runs"])), "").exits(0);
    let draw = || scratch.run("report runs -o page.html --figures figures");
    draw().exits(0);
    let page = scratch.read("page.html");
    assert!(page.contains("every list of at most 5 items") && page.contains("a ratio of at most 5/3"), "{page}");
    shows(&scratch, "row-1-bins", &["bin-packing 5, ratio 5/3", "bin-packing 3, certified"]);
    scratch.write("runs/tree.txt", "more\n");
    draw().exits(1).says("The certificate is rejected");
    assert!(!scratch.read("page.html").contains("What was proved"));
}

#[test]
fn an_enumerated_class_is_shown_as_recorded() {
    let scratch = Scratch::new();
    let audit = ["audit", "chromatic", "--algorithm", "first-fit", "--all", "graph vertices=4", "--out", "runs"];
    finish(scratch.command(audit), "").exits(0);
    scratch.run("report runs -o page.html --figures figures").exits(0);
    let page = scratch.read("page.html");
    assert!(page.contains("has the ratio 3/2") && page.contains("no certificate") && !page.contains("was proved"));
    shows(&scratch, "row-1-coloring", &["chromatic 3, ratio 3/2", "chromatic 2, certified"]);
}
