//! Texts that have one reading. Those of pandas, numpy and networkx are what these print.

use super::*;

#[test]
fn a_key_column_is_found_by_its_values() {
    let tables = [
        "node_id,color\n2,A\n1,B\n3,C\n",
        ",color\n2,A\n1,B\n3,C\n",
        "knoten;colour\n2;A\n1;B\n3;C\n",
        "color,who\nA,2\nB,1\nC,3\n",
        ",knoten,color\n0,2,A\n1,1,B\n2,3,C\n",
        "\"\",\"knoten\",\"color\"\n\"1\",2,A\n\"2\",1,B\n\"3\",3,C\n",
        "\"color\"\n\"2\" A\n\"1\" B\n\"3\" C\n",
        "Unnamed: 0,color\n2,A\n1,B\n3,C\n",
        "id,vertex,color\n1,2,A\n2,1,B\n3,3,C\n",
        "vertex,degree,color\n2,2,A\n1,1,B\n3,1,C\n",
        "vertex,color\n2.0,A.0\n1.0,B.0\n3.0,C.0\n",
        "vertex,color\nv2,A\nv1,B\nv3,C\n",
        "vertex,color\n1,A\n0,B\n2,C\n",
        ",color\n1,A\n0,B\n2,C\n",
        "node,group\n2,A\n1,B\n3,C\n",
        ",0\n2,A\n1,B\n3,C\n",
        "   color\n2      A\n1      B\n3      C\n",
        "      color\nnode       \n2         A\n1         B\n3         C\n",
        "   knoten  color\n0       2      A\n1       1      B\n2       3      C\n\n[3 rows x 2 columns]\n",
        "2    A\n1    B\n3    C\nName: color, dtype: int64\n",
        "| vertex | color |\n|---:|---:|\n| 2 | A |\n| 1 | B |\n| 3 | C |\n",
        "# vertex color\n2.000000000000000000e+00 A.000000000000000000e+00\n1.0e+00 B.0e+00\n3.0e+00 C.0e+00\n",
        "Colors\nvertex,color\n2,A\nstill working\n1,B\n3,C\ndone in 3 s\n",
        r#"{"node":{"0":2,"1":1,"2":3},"color":{"0":A,"1":B,"2":C}}"#,
        r#"{"color":{"2":A,"1":B,"3":C}}"#,
        r#"{"2":{"color":A},"1":{"color":B},"3":{"color":C}}"#,
        r#"[{"node":2,"color":A},{"node":1,"color":B},{"node":3,"color":C}]"#,
        "{\"node\":2,\"color\":A}\n{\"node\":1,\"color\":B}\n{\"node\":3,\"color\":C}\n",
        r#"{"columns":["color"],"index":[2,1,3],"data":[[A],[B],[C]]}"#,
        r#"{"name":null,"index":[2,1,3],"data":[A,B,C]}"#,
        r#"{"vertices": [2, 1, 3], "colors": [A, B, C]}"#,
        r#"{"2": A, "1": B, "3": C}"#,
        r#"{"coloring": {"2": A, "1": B, "3": C}, "seconds": 0.1, "settings": {"seed": 1}}"#,
        "{2: A, 1: B, 3: C}",
        "{1: A, 0: B, 2: C}",
        "{2.0: A.0,\n 1.0: B.0,\n 3.0: C.0,}",
        "{np.int64(2): np.int64(A), np.int64(1): np.int64(B), np.int64(3): np.int64(C)}",
        "defaultdict(<class 'int'>, {2: A, 1: B, 3: C})",
        "dict_items([(2, A), (1, B), (3, C)])",
        "{2=A, 1=B, 3=C}",
        "Greedy colouring: {2: A, 1: B, 3: C}\n",
        "[[2 A]\n [1 B]\n [3 C]]\n",
        "2 A\n1 B\n3 C\n",
        "2,A\r\n1,B\r\n3,C\r\n",
        "2: A\n1: B\n3: C\n",
        "2 -> A\n1 -> B\n3 -> C\n",
        "Vertex 2 ---> Color A\nVertex 1 ---> Color B\nVertex 3 ---> Color C\n",
        "node 2 has color A\nnode 1 has color B\nnode 3 has color C\n",
        "c a comment\ns col 2\nl 2 A\nl 1 B\nl 3 C\n",
    ];
    for (wanted, [a, b, c]) in [("2", ["0", "1", "1"]), ("2", ["2", "1", "1"]), ("invalid: conflict", ["1", "0", "1"])]
    {
        let fill = |table: &str| {
            let is_blank = |k: usize| !table[k + 1..].starts_with(char::is_alphabetic);
            let piece = |(k, letter): (usize, char)| match "ABC".find(letter).filter(|_| is_blank(k)) {
                Some(place) => [a, b, c][place].to_owned(),
                None => letter.to_string(),
            };
            table.char_indices().map(piece).collect::<String>()
        };
        expect("chromatic", PATH, wanted, &tables.map(fill).each_ref().map(String::as_str));
    }
}

#[test]
fn lists_follow_the_instance() {
    let lists = [
        "[1, 0, 1]",
        "(1, 2, 1)",
        "[1 0 1]",
        "[1. 0. 1.]",
        "array([1, 0, 1], dtype=int32)",
        "[np.int64(1), np.int64(0), np.int64(1)]",
        "[[1]\n [0]\n [1]]",
        "[[0, 1], [1, 0], [0, 1]]",
        "['red', 'blue', 'red']",
        "1\n0\n1\n",
        "1\n2\n1\n",
        "1 0 1",
        "1,2,1\n",
        "[1] 1 0\n[3] 1\n",
        "1.000000000000000000e+00\n0.000000000000000000e+00\n1.000000000000000000e+00\n",
        "\"\",\"x\"\n\"1\",1\n\"2\",0\n\"3\",1\n",
        ",color\n0,1\n1,0\n2,1\n",
        "degree,color\n1,1\n2,0\n1,1\n",
        "run,color\n1,1\n1,0\n1,1\n",
        "colors = [1, 0, 1]",
        "Coloring:\n1 0 1\n",
        "[INFO] it's starting (seed 1\n{\"event\": \"start\"}\n[1, 0, 1]\ntime: 0.3\n",
        "```json\n{\"colors\": [1, 0, 1]}\n```\n",
        "{'colors': [1, 0, 1]}",
        "{\"solution\": [1, 0, 1], \"value\": 2}",
        "[[1, 3], [2]]",
        "[{1, 3}, {2}]",
        "[frozenset({0, 2}), frozenset({1})]",
        "{0: [1, 3], 1: [2]}",
        "{\"colors\": [[1, 3], [2]]}",
        "1 3\n2\n",
        "Color 1: 1 3\nColor 2: 2\n",
        "color,vertices\n0,1 3\n1,2\n",
    ];
    expect("chromatic", PATH, "2", &lists);
    expect(
        "chromatic",
        PATH,
        "invalid",
        &["[1, 1, 0]", "1\n1\n0\n", "[[1, 2], [3]]", "[[1, 3]]", "{1: 0, 2: 1}", "[0, 1]", "[0, -1, 0]"],
    );
    expect(
        "chromatic",
        FROM_ZERO,
        "2",
        &["{1: 0, 0: 1, 2: 1}", "{2: 0, 1: 1, 3: 1}", ",color\n1,0\n0,1\n2,1\n", "[0, 1, 0]"],
    );
    let named = [
        "{'b': 0, 'a': 1, 'c': 1}",
        "b 0\na 1\nc 1\n",
        ",color\nb,0\na,1\nc,1\n",
        ",color\n0,0\n1,1\n2,0\n",
        "s col 2\nl b 1\nl a 2\nl c 2\n",
        "{'red': ['a', 'c'], 'blue': ['b']}",
    ];
    expect("chromatic", NAMED, "2", &named);
    let grid = r#"{"kind": "graph", "vertices": ["(0, 0)", "(0, 1)"], "edges": [["(0, 0)", "(0, 1)"]]}"#;
    expect("chromatic", grid, "2", &["{(0, 1): 0, (0, 0): 1}"]);
}

#[test]
fn a_stated_value_is_checked() {
    let stating = |value: u8| {
        [
            format!("{{\"colors\": [1, 0, 1], \"value\": {value}}}"),
            format!("{{'coloring': {{1: 1, 2: 0, 3: 1}}, 'num_colors': {value}}}"),
            format!("s col {value}\nl 1 1\nl 2 2\nl 3 1\n"),
            format!("Number of colors: {value}\nvertex,color\n1,1\n2,0\n3,1\n"),
            format!("vertex,color\n1,1\n2,0\n3,1\ncolors used: {value}\n"),
        ]
    };
    expect("chromatic", PATH, "2", &stating(2).each_ref().map(String::as_str));
    expect("chromatic", PATH, "invalid: states the value 1, but has 2", &stating(1).each_ref().map(String::as_str));
    let bare = [
        "2 0\n1 0 1\n",
        "2 1\n1 2 1\n",
        "2\n1 0 1\n",
        "2\n1\n0\n1\n",
        "1 0 1\n2\n",
        "2\n2 0\n1 1\n3 1\n",
        "2\n[1, 0, 1]\n",
        "(2, {1: 0, 2: 1, 3: 0})",
        "colors: 3\ncolors: 2\n[0, 1, 0]\n",
    ];
    expect("chromatic", PATH, "2", &bare);
    expect("chromatic", PATH, "invalid: conflict", &["2 0\n1 1 0\n", "2\n0 0 1\n"]);
    expect("chromatic", PATH, "refused: the first line", &["1 0\n1 0 1\n", "3\n1 0 1\n"]);
    let tree = |value| format!(r#"{{"tree": ["log", "net", "ctl"], "value": {value}}}"#);
    expect("tree-ave", SHARES, "9/8", &[&tree("1.125"), &tree("\"9/8\""), &tree("1.13"), &tree("1.1250000000000002")]);
    expect("tree-ave", SHARES, "invalid: states", &[&tree("1"), &tree("1.11")]);
    expect("response", CALLS, "1", &[r#"{"starts": [0, 1, 0], "makespan": 2, "value": 1}"#]);
    expect("response", CALLS, "invalid: states", &[r#"{"starts": [0, 1, 0], "makespan": 1}"#]);
}

#[test]
fn every_form_in_a_file_must_hold() {
    let clashing = [
        "vertex,color,slot\n1,0,0\n2,1,0\n3,0,1\n",
        "{\"colors\": [0, 1, 0]}\n{\"colors\": [0, 0, 1]}\n",
        "{\"colors\": [0, 1, 0]}\n{\"cycle\": [[1, 2], [3]]}\n",
        "[0, 1, 0]\n[0, 0, 1]\n",
        "vertex,color\n1,0\n2,1\n3,0\n\nslot,vertex\n0,1\n0,2\n1,3\n",
        "vertex,color\n1,0\n2,1\n3,0\n{\"colors\": [0, 0, 1]}\n",
    ];
    expect("chromatic", PATH, "invalid: conflict", &clashing);
    expect(
        "chromatic",
        PATH,
        "2",
        &["vertex,color,slot\n1,0,1\n2,1,0\n3,0,1\n", "vertex,color,time\n1,0,0.1\n2,1,0.1\n3,0,0.2\n"],
    );
    expect("perfect-max", SHARES, "invalid", &["client,period,offset,slot\nlog,4,1,0\nnet,4,3,1\nctl,2,0,2\n"]);
}

#[test]
fn a_bare_list_is_a_clique_where_one_is_asked_for() {
    let cliques = [
        "[1, 2]",
        "{2, 3}",
        "(4, 5)",
        "1 2",
        "1\n2\n",
        "3\n4\n",
        "2\n3 4\n",
        "[1.0, 5.0]",
        "[0, 1, 1, 0, 0]",
        "[True, False, False, False, True]",
        "([3, 4], 2)",
        "s cqu 2\nv 1\nv 2\n",
        "Licence accepted\n{\"clique\": [1, 2]}\n",
        "Max clique: 1 2\nsize: 17\n",
        "vertex\n4\n5\n",
        ",node\n0,4\n1,5\n",
        "vertex,in_clique\n1,0\n2,1\n3,1\n4,0\n5,0\n",
        "{'clique': {1, 2}, 'size': 2}",
        "[[1, 2]]",
    ];
    for problem in ["qstab", "max-clique"] {
        expect(problem, RING, "2", &cliques);
        expect(problem, RING, "invalid", &["[1, 3]", "1 2 3", "[1, 9]", "s cqu 3\nv 1\nv 2\n"]);
    }
}

#[test]
fn schedules_of_graphs_have_bare_forms() {
    expect("stab", RING, "5/2", &["[{1, 3}, {2, 4}, {3, 5}, {4, 1}, {5, 2}]"]);
    expect(
        "stab",
        PATH,
        "3",
        &["[[1, 3], [2], []]", "slot 0: 1 3\nslot 1: 2\nslot 2:\n", "{0: [1, 3], 1: [2], 2: []}"],
    );
    expect(
        "rigid",
        NAMED,
        "2",
        &[
            "{'b': (2, 1), 'a': (2, 0), 'c': (2, 0)}",
            "[(2, 0), (2, 1), (2, 0)]",
            "a: period 2, offset 0\nb: period 2, offset 1\nc: period 2, offset 0\n",
        ],
    );
    let sets = [
        "{frozenset({1, 3}): Fraction(1, 1), frozenset({2}): 1.0}",
        "[((1, 3), 1), ((2,), 1)]",
        "{'sets': [{'vertices': [0, 2], 'weight': 1}, {'vertices': [1], 'weight': 1}]}",
    ];
    expect("fractional-chromatic", PATH, "2", &sets);
}

#[test]
fn schedules_of_a_channel_have_bare_forms() {
    let schedules = [
        "task,period,offset\nctl,2,0\nlog,4,1\nnet,4,3\n",
        ",period,offset\nctl,2,0\nlog,4,1\nnet,4,3\n",
        "offset,who,period\n0,ctl,2\n1,log,4\n3,net,4\n",
        "     period  offset\nctl       2       0\nlog       4       1\nnet       4       3\n",
        "ctl 2 0\nlog 4 1\nnet 4 3\n",
        "{'ctl': (2, 0), 'log': (4, 1), 'net': (4, 3)}",
        "{'ctl': {'offset': 0, 'period': 2}, 'log': {'period': 4, 'offset': 1}, 'net': {'period': 4, 'offset': 3}}",
        "{'periods': {'ctl': 2, 'log': 4, 'net': 4}, 'offsets': {'log': 1, 'net': 3, 'ctl': 0}}",
        "periods = [4, 4, 2]\noffsets = [1, 3, 0]\n",
        "([4, 4, 2], [1, 3, 0])",
        "[(4, 1), (4, 3), (2, 0)]",
        "('ctl', ('log', 'net'))",
        "['ctl', 'log', 'ctl', 'net']",
        "ctl\nlog\nctl\nnet\n",
        "0 ctl\n1 log\n2 ctl\n3 net\n",
    ];
    expect("tree-max", SHARES, "1", &schedules);
    expect(
        "tree-max",
        SHARES,
        "invalid",
        &["task,period,offset\nlog,2,0\nctl,4,2\nnet,4,3\n", "ctl log ctl", "['ctl', ['log', 'log']]"],
    );
    let periods = r#"{"kind": "shares", "periods": [2, 4, 4]}"#;
    expect(
        "perfect",
        periods,
        "witness",
        &["[0, 1, 3]", "{3: 3, 1: 0, 2: 1}", "client,offset\n2,1\n1,0\n3,3\n", "{\"tree\": [0, [1, 2]]}"],
    );
    expect("perfect", periods, "invalid", &["[0, 1, 2]"]);
}

#[test]
fn schedules_of_calls_have_bare_forms() {
    let schedules = [
        "[0, 1, 0]",
        "0\n1\n0\n",
        "{2: 1, 1: 0, 3: 0}",
        "job,start\n2,1\n1,0\n3,0\n",
        "call,start\n1,1\n0,0\n2,0\n",
        "task,start\nT2,1\nT1,0\nT3,0\n",
        "call 2: start 1, path a -> b -> c\ncall 1: start 0\ncall 3: start 0\n",
        "makespan: 2\nstarts: 0 1 0\n",
    ];
    expect("makespan", CALLS, "2", &schedules);
    expect(
        "admit-calls",
        CALLS,
        "2/3",
        &["[0, None, 0]", "{1: 0, 3: 0}", "[ 0. nan  0.]", "call,start\n3,0\n1,0\n", ",start\n0,0\n2,0\n"],
    );
}

#[test]
fn a_packing_is_bins_of_numbers_or_sizes_or_a_bin_for_each_item() {
    let four = packing(&[6, 4, 7, 3], 10);
    let packings = [
        "[0, 0, 1, 1]",
        "0 0 1 1",
        "[[6, 4], [7, 3]]",
        "[[3, 7], [], [4.0, 6.0]]",
        "[[1, 2], [3, 4]]",
        "[[0, 1], [2, 3]]",
        "6 4\n7 3\n",
        "[6, 4]\n[7, 3]\n",
        "2\n6 4\n7 3\n",
        r#"{"bins": [[1, 2], [3, 4]]}"#,
        r#"{"bins": [[6, 4], [7, 3]]}"#,
        r#"{"bins": [1, 1, 2, 2]}"#,
        r#"{"sizes": [[6, 4], [7, 3]]}"#,
        r#"{"starts": [0, 0, 1, 1], "makespan": 2}"#,
        r#"{"bins": [{"items": [1, 2], "load": 10}, {"items": [3, 4], "load": 10}]}"#,
        "{0: [6, 4], 1: [7, 3]}",
        "{3: 0, 1: 1, 2: 1, 4: 0}",
        "item,bin\n1,1\n3,2\n2,1\n4,2\n",
        "item,start\n3,0\n1,1\n2,1\n4,0\n",
        "size,bin\n7,0\n6,1\n4,1\n3,0\n",
        ",size,bin\n0,7,0\n1,6,1\n2,4,1\n3,3,0\n",
        "item,size,bin\n3,7,A\n1,6,B\n2,4,B\n4,3,A\n",
        "bin,items\n0,\"[1, 2]\"\n1,\"[3, 4]\"\n",
        "bin;sizes\n1;6 4\n2;7 3\n",
        "Bin 1: [6, 4] (load 10)\nBin 2: [7, 3] (load 10)\nBins used: 2\n",
        "bin 0: items 1, 2\nbin 1: items 3, 4\n",
        "item 3 -> bin 0\nitem 1 -> bin 1\nitem 2 -> bin 1\nitem 4 -> bin 0\n",
    ];
    let flawed = [
        "[0, 1, 0, 1]",
        "[[6, 7], [4, 3]]",
        "[[6, 4], [7]]",
        "[[6, 4], [7, 3], [3]]",
        "[[6, 4], [7, 2]]",
        "item,start\n1,0\n3,0\n2,1\n4,1\n",
        r#"{"bins": [[1, 2], [3, 4], [4]]}"#,
        "size,bin\n7,0\n6,0\n4,1\n3,1\n",
    ];
    for problem in ["makespan", "bin-packing"] {
        expect(problem, &four, "2", &packings);
        expect(problem, &four, "invalid", &flawed);
    }
    expect("bin-packing", &four, "2", &["[1, 1, 2, 2]", "[5, 5, 9, 9]"]);
    expect(
        "bin-packing",
        &packing(&["1/3", "2/3", "1/3"], 1),
        "2",
        &["[[0.3333333333333333, 0.6666666666666666], [Fraction(1, 3)]]"],
    );
    expect("bin-packing", &packing(&[2, 1, 4, 3], 5), "2", &[r#"{"bins": [[1, 4], [2, 3]]}"#, "[[1, 4], [2, 3]]"]);
}
