//! A file with something added, or with its rows renamed and shuffled, gives the same instance or a refusal.

use super::writers::{self, GRAPHS, Graph};
use super::{brief, read};
use certiopt_formats::Solution;
use checker::error::ErrorKind;
use checker::problem::Problem;
use fastrand::Rng;
use itertools::Itertools;

const ROUNDS: usize = 60;

fn word(random: &mut Rng) -> String {
    format!("q{}", (0..random.usize(3..8)).map(|_| random.lowercase()).join(""))
}

/// The arguments that read a random file of each format, and its text.
fn files(random: &mut Rng) -> Vec<(String, String)> {
    let count = random.usize(5..9);
    let pairs = (0..count).flat_map(|u| (u + 1..count).map(move |v| (u, v)));
    let graph = Graph { count, edges: pairs.filter(|&(u, v)| v == u + 1 || random.bool()).collect() };
    let graphs = GRAPHS.iter().map(|own| (own.format, own.suffix, (own.write)(&graph, 1)));
    let graphs = graphs.chain([writers::arcs(&graph), writers::bipartite(&[(1, 1), (1, 2), (2, 1)])]).collect();
    let demands = (0..count).map(|_| (random.usize(20..90), random.usize(1..4))).collect_vec();
    let weights = (0..count).map(|_| random.usize(20..900)).collect_vec();
    let all = [
        ("chromatic", graphs),
        ("bin-packing", writers::packings(100, &demands)),
        ("tree-max", writers::shares(&weights)),
        ("makespan", writers::calls(count, &graph.edges)),
    ];
    let named = |(problem, files): (&'static str, Vec<writers::File>)| {
        files.into_iter().map(move |(_, suffix, text)| (format!("file.{suffix} --problem {problem}"), text))
    };
    all.into_iter().flat_map(named).collect()
}

/// The text with a line of remarks somewhere, with an attribute on its edges, and with a further column.
fn with_extras(text: &str, random: &mut Rng) -> [String; 3] {
    let (title, number) = (word(random), random.usize(2..50));
    let mut lines = text.lines().map(String::from).collect_vec();
    let remark = [format!("{title} = {number}"), format!("{title}: {number}"), format!("{title} {number}")];
    // In DOT, any words are nodes.
    let forms = if text.starts_with("graph {") { 1 } else { remark.len() };
    lines.insert(random.usize(..=lines.len()), random.choice(&remark[..forms]).unwrap().clone());
    let attributed = (text.replace(" target ", &format!(" {title} {number} target ")))
        .replace(r#""target":"#, &format!(r#""{title}": {number}, "target":"#))
        .replace(r#""kind":"#, &format!(r#""{title}": [{number}], "kind":"#));
    let (table, rest) = text.split_at(text.find("\n== ").unwrap_or(text.len()));
    let separator = if table.contains(';') { ';' } else { ',' };
    let is_table = table.starts_with(char::is_alphabetic) && table.lines().all(|line| line.contains(separator));
    let cell = |k: usize, random: &mut Rng| {
        if k == 0 { title.clone() } else { [word(random), "0".into()][number % 2].clone() }
    };
    let widened = table.lines().enumerate().map(|(k, line)| format!("{line}{separator}{}", cell(k, random))).join("\n");
    [lines.join("\n"), attributed, if is_table { widened + rest } else { text.into() }]
}

#[test]
fn an_extra_line_attribute_or_column_changes_nothing_or_is_refused() {
    let (mut random, mut misread, mut refusals) = (Rng::with_seed(25), Vec::new(), 0);
    for _ in 0..ROUNDS {
        for (arguments, text) in files(&mut random) {
            let Ok(clean) = read(&arguments, &text).map(|own| brief(&own.instance)) else { continue };
            for changed in with_extras(&text, &mut random) {
                match read(&arguments, &changed) {
                    Ok(own) => {
                        misread.extend((brief(&own.instance) != clean).then(|| format!("{arguments} {changed:?}")))
                    }
                    Err(error) => refusals += usize::from(error.kind() == ErrorKind::Input),
                }
            }
        }
    }
    assert!(misread.is_empty(), "{}", misread.iter().sorted_by_key(|own| own.len()).take(20).join("\n"));
    assert!(refusals > ROUNDS);
}

#[test]
fn renamed_and_shuffled_rows_keep_their_verdict() {
    let (mut random, mut verdicts) = (Rng::with_seed(25), [0; 2]);
    for _ in 0..20 * ROUNDS {
        let count = random.usize(2..7);
        let first = random.usize(..3);
        let names =
            (first..first + count).map(|k| if first < 2 { k.to_string() } else { word(&mut random) }).collect_vec();
        let mut rows = names.iter().map(|name| (name, random.usize(1..9), random.usize(..3))).collect_vec();
        let is_valid = rows.iter().map(|own| (own.2, own.1)).into_grouping_map().sum().values().all(|&load| load <= 10);
        let mut table = |title: &str, cell: fn(&(&String, usize, usize)) -> usize| {
            random.shuffle(&mut rows);
            let key = random.choice(["item", "name", "id", "item_id", "label", "part"]).unwrap();
            format!("{key},{title}\n{}", rows.iter().map(|row| format!("{},{}", row.0, cell(row))).join("\n"))
        };
        let (items, bins) = (table("size", |row| row.1), table("bin", |row| row.2));
        let Ok(instance) = read("s.csv --capacity 10", &items).map(|own| own.instance) else { continue };
        let read = Solution::parse(&bins, Problem::BinPacking, &instance);
        match read.and_then(|(solution, _)| solution.value(Problem::BinPacking, &instance)) {
            Err(error) if error.kind() == ErrorKind::Input => continue,
            verdict => assert_eq!(verdict.is_ok(), is_valid, "{items}\n{bins}"),
        }
        verdicts[usize::from(is_valid)] += 1;
    }
    assert!(verdicts.iter().all(|&count| count > 5 * ROUNDS), "{verdicts:?}");
}
