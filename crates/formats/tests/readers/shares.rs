//! Shares.

use super::{reads, refuses, warns};

#[test]
fn a_total_is_no_client() {
    for label in ["Grand Total", "Gesamtergebnis", "Total général", "ИТОГО:", "合計", "Σ", ""] {
        reads(&[("s.csv", &format!("client,weight\nnews,9\nmail,1\n{label},10\n"), "news=9 mail=1")]);
    }
    reads(&[
        ("s.csv", "task,weight\na,9\nb,1\nSumme,10\n", "a=9 b=1"),
        ("s.csv", "client,weight\nAll,10\na,9\nb,1\n", "a=9 b=1"),
        ("s.csv", "client,weight\na,1\nb,2\nSubtotal,3\nc,3\nd,4\nSubtotal,7\nTotal,10\n", "a=1 b=2 c=3 d=4"),
        ("s.csv", "client,weight\nlog,1\nnet,1\nctl,2\n", "log=1 net=1 ctl=2"),
        ("s.csv", "client,weight\na,9\nb,1\nc,10\n", "a=9 b=1 c=10"),
        ("s.csv", "client,weight\nShell,4\nBP,3\nTotal Energies,5\n", "Shell=4 BP=3 Total Energies=5"),
        ("s.csv", "client,weight\nJami,10\na,9\nb,1\n", "Jami=10 a=9 b=1"),
    ]);
    warns(&[("s.csv", "client,weight\nlog,1\nnet,1\nctl,2\n", "if it is a total")]);
    refuses(&[
        ("s.csv", "client,weight\na,1\nb,1\nJami,2\n", "sum of the rows above"),
        ("s.csv --format csv", "client,weight\nnews,9\nmail,1\nJami,10\n", "move it up"),
        ("s.csv", "client,weight\nnews,33.3\nmail,33.3\nmap,33.3\nSumme,100\n", "not the sum"),
    ]);
}

#[test]
fn a_column_that_would_change_the_answer_is_not_dropped() {
    refuses(&[
        ("s.csv --format csv", "name,wcet,period\nA,3,4\n", "--ignore wcet"),
        ("s.csv", "task;period (ms);Execution Time (ms)\nA;4;0,5\n", "--ignore 'Execution Time (ms)'"),
        ("s.txt", "task wcet period\n1 3 4\n2 1 5\n", "--ignore wcet"),
        ("s.csv", "client,weight,count\nA,3,4\n", "--ignore count"),
        ("s.txt --problem tree-max", "3\n10\n6\n5\n4\n", "--format numbers"),
    ]);
    reads(&[("s.csv --ignore WCET", "name,wcet,period,note\nA,3,4,x\n", "A=1/4")]);
}

#[test]
fn spaces_group_thousands_only_where_they_cannot_part_numbers() {
    let rows = "100 100 100\n100 100 700\n";
    refuses(&[("s.txt --problem tree-max", rows, "ambiguous")]);
    reads(&[
        ("s.txt --format rows", rows, "1=100 2=100 3=100 4=100 5=100 6=700"),
        ("s.txt --format numbers", rows, "1=100100100 2=100100700"),
        ("s.txt", "100 100 700\n", "1=100 2=100 3=700"),
        ("s.txt", "1 000 000\n2 500 000\n", "1=1000000 2=2500000"),
        ("s.txt", "500\n300\n1 200\n", "1=500 2=300 3=1200"),
        ("s.txt", "# weights\n5\n3,5\n2,5\n", "1=5 2=7/2 3=5/2"),
    ]);
}
