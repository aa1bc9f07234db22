//! Linear programs as MPS, as LP and as JSON.

use super::{all_read_as, read, reads, refuses};
use certiopt_formats::Instance;
use checker::instance::Linear;
use checker::number::Rational;
use itertools::Itertools;

/// The sense and the constant, each variable as `cost name[lower,upper]` with `!` for an integer, and the rows.
pub fn brief(program: &Linear) -> String {
    let range = |ends: [&Option<Rational>; 2]| format!("[{}]", ends.map(|end| end.iter().join("")).join(","));
    let mut variables = program.variables().iter().enumerate().map(|(k, own)| {
        format!(
            "{} {}{}{}",
            own.cost,
            program.names().name(k),
            range([&own.lower, &own.upper]),
            "!".repeat(own.is_integer.into())
        )
    });
    let mut rows = program.constraints().iter().map(|own| {
        own.terms.iter().map(|(k, a)| format!("{a}{}", program.names().name(*k))).join(" ")
            + &range([&own.lower, &own.upper])
    });
    let sense = if program.maximises() { "max" } else { "min" };
    format!("{sense} {} | {} | {}", program.constant(), variables.join(", "), rows.join(", "))
}

const MODEL: &str = "max 5 | 3 x[0,4]!, -1/10 y[,] | 2x 1y[,8], 1x -1y[1,3]";
const FREE: &str = "NAME demo\nOBJSENSE\n MAX\nROWS\n N obj\n L a\n G b\nCOLUMNS\n M 'MARKER' 'INTORG'\n x obj 3 a 2\n x b 1\n \
    M 'MARKER' 'INTEND'\n y obj -.1 a 1\n y b -1\nRHS\n rhs a 8 b 1\n rhs obj -5\nRANGES\n rng b 2\nBOUNDS\n UP bnd x 4\n FR bnd y\nENDATA\n";
const LP: &str = "\\ demo\nMaximize\n obj: 3 x - 0.1 y + 5\nSubject To\n a: 2 x + y <= 8\n b: 1 <= x - y <= 3\nBounds\n x <= 4\n y free\n\
    Generals\n x\nEnd\n";

#[test]
fn one_program_as_many_write_it() {
    let json = read("m.lp", LP).unwrap().instance.to_json();
    assert_eq!(Instance::from_json(&json).unwrap().to_json(), json);
    let mps = [
        FREE.to_owned(),
        FREE.replace('\n', "\r\n").replace(' ', "\t"),
        FREE.replace("\n ", "\n"),
        FREE.replace("NAME demo\nOBJSENSE\n MAX", "OBJSENSE MAXIMIZE"),
        FREE.replace("NAME demo\nOBJSENSE\n MAX", "*SENSE:Maximize\nNAME demo"),
        FREE.replace(" rhs ", " ").replace(" rng ", " ").replace(" bnd ", " "),
        FREE.replace(" G b", " E b\n N spare").replace("x b 1", "x b 1 spare 7 $ a comment"),
        FREE.replace(" G b", " E b").replace("8 b 1", "8 b 3").replace("rng b 2", "rng b -2"),
        FREE.replace("ROWS\n", "OBJNAME\n obj\nROWS\n N first\n"),
        FREE.replace("FR bnd y", "MI bnd y\n UP bnd y 1e+30"),
        FREE.replace("INTORG", "INTEND").replace("UP bnd", "UI bnd") + "IMPORTANCES\nx 2\n",
    ];
    let lp = [
        LP.to_owned(),
        LP.to_lowercase().replace("subject to", "s.t.").replace("<=", "=<"),
        LP.replace("\\ demo", "\\* over\ntwo lines *\\").replace("Subject To", "Subject to:"),
        LP.replace("3 x - 0.1 y + 5", "+2x+x\n - 1e-1 * y + 5 \\ a comment"),
        LP.replace("a: 2 x + y <= 8", "2 x + y - 1 < 7").replace("b: 1 <= x - y <= 3", "2b: 3 >= x - y >= 1"),
        LP.replace("y free", "-inf <= y <= +Infinity")
            .replace("x <= 4", "4 >= x")
            .replace("End", "bin\nsemi\nsos\nend"),
        LP.replace("0.1 y", "1/10 y").replace("y free", "y >= -1e20"),
    ];
    let files = mps.iter().map(|text| ("m.mps", &**text)).chain(lp.iter().map(|text| ("m.lp", &**text)));
    all_read_as(MODEL, &files.chain([("m.json", &*json)]).collect_vec());
}

fn with_bounds(bounds: &str) -> String {
    format!(
        "ROWS\n N obj\nCOLUMNS\n M 'MARKER' 'INTORG'\n n obj 1\n M 'MARKER' 'INTEND'\n x obj 1\nBOUNDS\n{bounds}\nENDATA"
    )
}

#[test]
fn bounds_names_and_digits() {
    let fixed = "NAME\nROWS\n N  the cost\n G  row 1\nCOLUMNS\n    var 1     the cost            2.   row 1               3.\n\
        RHS\n    RHS 1     row 1               6.\nENDATA";
    reads(&[
        ("m.mps", fixed, "min 0 | 2 var 1[0,] | 3var 1[6,]"),
        ("m.mps", &fixed.replace("2.   row 1 ", "2.\n              row 1 "), "min 0 | 2 var 1[0,] | 3var 1[6,]"),
        ("m.mps", &with_bounds(" FX b n 0\n BV b n"), "min 0 | 1 n[0,0]!, 1 x[0,] | "),
        ("m.mps", &with_bounds(""), "min 0 | 1 n[0,1]!, 1 x[0,] | "),
        ("m.mps", &with_bounds(" LO b n 0\n BV b x 1"), "min 0 | 1 n[0,]!, 1 x[0,1]! | "),
        ("m.mps", &with_bounds(" PL b n\n FX b x -2.5"), "min 0 | 1 n[0,]!, 1 x[-5/2,-5/2] | "),
        ("m.mps", &with_bounds(" UP b n -1\n MI b n\n LI b x -3"), "min 0 | 1 n[,-1]!, 1 x[-3,]! | "),
        (
            "m.lp",
            "min -4.8E-4 x\nbounds\nx <= 100000000000000000000\nend",
            "min 0 | -3/6250 x[0,100000000000000000000] | ",
        ),
        ("m.lp", "min x + 0 spare\nbinary\nspare\nend", "min 0 | 1 x[0,], 0 spare[0,1]! | "),
        (
            "m.lp",
            "min x[-1,a] + 2e + y(1)\nbounds\ny(1) = 1\nbinary\ny(1) e\nend",
            "min 0 | 1 x[-1,a][0,], 2 e[0,1]!, 1 y(1)[1,1]! | ",
        ),
        (
            "m.lp",
            "min x\nst\nbounds: x + gen >= 1\ngen - x <= 0\nbounds\ngen <= 2\nend",
            "min 0 | 1 x[0,], 0 gen[0,2] | 1x 1gen[1,], -1x 1gen[,0]",
        ),
    ]);
}

#[test]
fn what_is_not_linear_is_refused_by_name() {
    let section = |text: &str| FREE.replace("ENDATA", &format!("{text}\nENDATA"));
    refuses(&[
        ("m.mps", &section("SOS\n S1 SOS s 1"), "SOS constraints"),
        ("m.mps", &section("QCMATRIX a\n x x 1"), "quadratic terms"),
        ("m.mps", &section("INDICATORS\n IF a x 1"), "indicator constraints"),
        ("m.mps", &section(" SC bnd x 3"), "semi-continuous"),
        ("m.mps", &format!("{FREE}NAME more\nQUADOBJ\n x x 1\nENDATA"), "after ENDATA"),
        ("m.lp", &LP.replace("+ 5", "+ [ x ^ 2 ] / 2"), "quadratic terms"),
        ("m.lp", &LP.replace("2 x + y", "x * y"), "quadratic terms"),
        ("m.lp", &LP.replace("a: ", "a: x = 1 -> "), "indicator constraints"),
        ("m.lp", &LP.replace("End", "Semi-Continuous\n y\nEnd"), "semi-continuous"),
        ("m.lp", &LP.replace("End", "SOS\n s: S1:: x:1 y:2\nEnd"), "SOS constraints"),
        ("m.lp", &LP.replace("Maximize", "Maximize multi-objectives"), "several objectives"),
        ("m.lp", "max: 3x + 2y;\nc1: x + y <= 4;\nint x;", "lp_solve"),
    ]);
}

#[test]
fn what_could_be_misread_is_refused() {
    refuses(&[
        ("m.mps", &FREE.replace("ENDATA\n", ""), "ends before ENDATA"),
        ("m.mps", &FREE.replace("x b 1", "x a 1"), "two coefficients"),
        ("m.mps", &FREE.replace("x b 1", "x c 1"), "not listed under ROWS"),
        ("m.mps", &FREE.replace("rhs obj", "other obj"), "second set"),
        ("m.mps", &FREE.replace("bnd x 4", "bnd z 4"), "not listed under COLUMNS"),
        ("m.mps", &with_bounds(" UP b x -1"), "negative upper bound"),
        ("m.mps", &with_bounds(" UP b x 1\n UP b x 2"), "another upper bound"),
        ("m.mps", &with_bounds(" LO b x 1e30"), "stands for infinity"),
        ("m.lp", &LP.replace("End\n", ""), "ends before the line End"),
        ("m.lp", &LP.replace("<= 8", "<= 8 y"), "only a number may follow"),
        ("m.lp", &LP.replace("2 x + y", "2 x y"), "expected a sign"),
        ("m.lp", &LP.replace("1 <= x - y <= 3", "1 <= x - y >= 3"), "both be <="),
        ("m.lp", &LP.replace("Generals\n x", "Generals\n x, y"), "only spaces"),
        ("m.lp", &LP.replace("Generals\n x", "Generals\n x,y"), "only spaces"),
        ("m.lp", &LP.replace("+ 5", "+ y;"), "one variable"),
        ("m.lp", &LP.replace("2 x + y", "x,y"), "one variable"),
        ("m.lp", &LP.replace("2 x + y", "x/2"), "factor first"),
        ("m.lp", &LP.replace("Bounds", "Bounds:"), "drop the colon"),
        ("m.lp", &LP.replace("Generals\n x", "Generals\n x\nContinuous\n y"), "no such heading"),
        ("m.lp", &LP.replace("Generals\n x", "Generals\n x # not y"), "backslash"),
        ("m.lp", &LP.replace("Generals\n x", "Generals\n X"), "differs only in case"),
        ("m.lp", &LP.replace("Generals\n x", "Generals\n x\nBinarys\n y"), "looks like a heading"),
        ("m.lp", &LP.replace("x <= 4", "xx <= 4"), "\"xx\" is in no row"),
        ("m.lp", &LP.replace("Generals\n x", "Binaries\n count"), "with the factor 0"),
        ("m.lp", "min\nbounds\nx <= 1\nend", "\"x\" is in no row"),
        ("m.lp", "min bin + x\ngeneral\nbin\nx\nend", "rename the variable"),
        (
            "m.json",
            r#"{"variables": [{"name": "x"}], "constraints": [{"terms": {"x": 1}, "rhs": 1}]}"#,
            "unknown field",
        ),
    ]);
}
