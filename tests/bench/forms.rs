//! The cost of compiling each form of assertion, beside its peers. `N` stands for a number.

use std::array;

use test_exception_tests::scratch::dependency;

use crate::instructions;
use crate::project::{least, Project};

/// What stands around the ten assertions of a test.
type Wrapper = [&'static str; 2];

const BARE: Wrapper = ["", ""];
const ASYNC: Wrapper = ["run(std::pin::pin!(async {", "}));"];
const SUBTEST: Wrapper = [r#"subtest!("name", {"#, "});"];

/// Ours, the argument of `assert2::assert!`, that of `assert_that!`, and the plain line.
type Lines = [&'static str; 4];

const TEXT: Lines = [
    r#"throws_ok!(f(N), "text")"#,
    r#"f(N).unwrap_err().to_string().contains("text")"#,
    r#"f(N), err(displays_as(contains_substring("text")))"#,
    r#"assert!(f(N).unwrap_err().to_string().contains("text"))"#,
];

#[rustfmt::skip]
const COMMON: [Lines; 7] = [
    TEXT,
    ["throws_ok!(f(N), E::A(_))", "let Err(E::A(_)) = f(N)",
        "f(N), err(matches_pattern!(E::A(_)))", "assert!(matches!(f(N), Err(E::A(_))))"],
    ["throws_ok!(f(N), eq(E::A(N)))", "f(N) == Err(E::A(N))",
        "f(N), err(eq(&E::A(N)))", "assert_eq!(f(N), Err(E::A(N)))"],
    ["throws_ok!(f(N), |e| *e != E::B)", "let Err(e) = f(N) && e != E::B",
        "f(N), err(predicate(|e: &E| *e != E::B))", "assert!(f(N).is_err_and(|e| e != E::B))"],
    ["dies_ok!(f(N))", "let Err(_) = f(N)", "f(N), err(anything())", "assert!(f(N).is_err())"],
    ["lives_ok!(f(N))", "let Ok(_) = f(N)", "f(N), ok(anything())", "f(N).unwrap()"],
    ["lives_and!(f(N), |v| v == 3)", "let Ok(v) = f(N) && v == 3",
        "f(N), ok(eq(&3))", "assert_eq!(f(N).unwrap(), 3)"],
];

#[rustfmt::skip]
const OTHERS: [(Wrapper, Lines); 10] = [
    (BARE, ["throws_ok!(f(N), E::A(n) if n == N)", "let Err(E::A(n)) = f(N) && n == N",
        "f(N), err(matches_pattern!(E::A(eq(&N))))",
        "assert!(matches!(f(N), Err(E::A(n)) if n == N))"]),
    (BARE, [r#"throws_ok!(f(N), E::A(_) && "text")"#,
        r#"let Err(e @ E::A(_)) = f(N) && e.to_string().contains("text")"#,
        r#"f(N), err(all![matches_pattern!(E::A(_)), displays_as(contains_substring("text"))])"#,
        r#"assert!(matches!(f(N), Err(e @ E::A(_)) if e.to_string().contains("text")))"#]),
    (BARE, [r#"throws_ok!(f(N), !"text")"#,
        r#"!f(N).unwrap_err().to_string().contains("text")"#,
        r#"f(N), err(displays_as(not(contains_substring("text"))))"#,
        r#"assert!(!f(N).unwrap_err().to_string().contains("text"))"#]),
    (BARE, ["throws_ok!(f(N), E)", "let Err::<_, E>(_) = f(N)",
        "f(N), err(predicate(|_: &E| true))", "let _: E = f(N).unwrap_err()"]),
    (BARE, [r#"throws_ok!(f(N), regex("te.t"))"#,
        r#"Regex::new("te.t").unwrap().is_match(&f(N).unwrap_err().to_string())"#,
        r#"f(N), err(displays_as(contains_regex("te.t")))"#,
        r#"assert!(Regex::new("te.t").unwrap().is_match(&f(N).unwrap_err().to_string()))"#]),
    (BARE, [r#"throws_ok!(crash(N), "text")"#,
        r#"catch_unwind(|| crash(N)).unwrap_err().downcast::<String>().unwrap().contains("text")"#,
        r#"catch_unwind(|| crash(N)).unwrap_err().downcast_ref::<String>(),
            some(contains_substring("text"))"#,
        r#"assert!(catch_unwind(|| crash(N)).unwrap_err().downcast::<String>().unwrap()
            .contains("text"))"#]),
    (BARE, [r#"throws_ok!(f(N)? + 1, "text")"#,
        r#"(|| Ok::<_, E>(f(N)? + 1))().unwrap_err().to_string().contains("text")"#,
        r#"(|| Ok::<_, E>(f(N)? + 1))(), err(displays_as(contains_substring("text")))"#,
        r#"assert!((|| Ok::<_, E>(f(N)? + 1))().unwrap_err().to_string().contains("text"))"#]),
    (ASYNC, [r#"throws_ok!(later(N).await, "text")"#,
        r#"later(N).await.unwrap_err().to_string().contains("text")"#,
        r#"later(N).await, err(displays_as(contains_substring("text")))"#,
        r#"assert!(later(N).await.unwrap_err().to_string().contains("text"))"#]),
    (BARE, [r#"throws_ok!(f(N), "text", "row {}", line!())"#,
        r#"f(N).unwrap_err().to_string().contains("text"), "row {}", line!()"#,
        r#"f(N), err(displays_as(contains_substring("text"))), "row {}", line!()"#,
        r#"assert!(f(N).unwrap_err().to_string().contains("text"), "row {}", line!())"#]),
    (SUBTEST, TEXT),
];

/// A test file with `count` copies of `line`, 10 to a test.
pub fn tests(line: &str, count: usize, [before, after]: Wrapper) -> String {
    let test = |first: usize| {
        let lines = (first..first + 10).map(|n| line.replace('N', &n.to_string()) + ";\n");
        format!("#[test]\nfn from_{first}() {{ {before}\n{}{after} }}\n", String::from_iter(lines))
    };
    (0..count).step_by(10).map(test).collect()
}

fn project() -> Project {
    let peers = "assert2 = \"0.4\"\ngoogletest = \"0.14\"\nregex = \"1\"";
    Project::new("forms", &format!("{}\n{peers}", dependency(true)))
}

pub fn table() {
    let project = project();
    println!("| Form | Seconds | Over assert2 | Over googletest | Over the plain line |");
    println!("|---|---|---|---|---|");
    let ratios = COMMON.map(|lines| row(&project, BARE, lines));
    let [assert2, google, plain] = geometric_means(&ratios);
    println!("| geometric mean of those | | {assert2:.1} | {google:.1} | {plain:.1} |");
    for (wrapper, lines) in OTHERS {
        row(&project, wrapper, lines);
    }
}

fn row(project: &Project, wrapper: Wrapper, lines: Lines) -> [f64; 3] {
    let files = files(wrapper, lines, 1000);
    let [this, peers @ ..] = least::<4>(3, |index| project.compile("build", &files[index]));
    let ratios @ [assert2, google, plain] = peers.map(|peer| this.seconds / peer.seconds);
    let form = name(wrapper, lines);
    println!("| {form} | {:.1} | {assert2:.1} | {google:.1} | {plain:.1} |", this.seconds);
    ratios
}

/// The instructions that rustc runs for one more assertion, beside those for assert2's.
pub fn instruction_table() {
    let counter = instructions::Counter::new(project());
    println!("| Form | Millions of instructions | assert2 | Ratio |\n|---|---|---|---|");
    let row = |wrapper: Wrapper, lines: Lines| {
        let ([few, many], more) = ([10, 110].map(|count| files(wrapper, lines, count)), 100.0);
        let [ours, assert2] =
            [0, 1].map(|side| counter.difference(&few[side], &many[side]) / more / 1e6);
        println!("| {} | {ours:.1} | {assert2:.1} | {:.2} |", name(wrapper, lines), ours / assert2);
        [ours, assert2]
    };
    let [ours, assert2] = geometric_means(&COMMON.map(|lines| row(BARE, lines)));
    println!("| geometric mean of those | {ours:.1} | {assert2:.1} | {:.2} |", ours / assert2);
    for (wrapper, lines) in OTHERS {
        row(wrapper, lines);
    }
}

/// The geometric mean of each column.
fn geometric_means<const N: usize>(rows: &[[f64; N]]) -> [f64; N] {
    let exponent = 1.0 / rows.len() as f64;
    array::from_fn(|column| rows.iter().map(|row| row[column]).product::<f64>().powf(exponent))
}

/// A test file for each of `lines`.
fn files(wrapper: Wrapper, [ours, assert2, google, plain]: Lines, count: usize) -> [String; 4] {
    let theirs = if wrapper == SUBTEST { BARE } else { wrapper };
    let file = |imports: &str, line: &str| {
        format!("use {{regex::Regex, std::panic::catch_unwind, {imports}}};\n")
            + &tests(line, count, if line == ours { wrapper } else { theirs })
    };
    [
        file("test_exception::*", ours),
        file("", &format!("assert2::assert!({assert2})")),
        file("googletest::{assert_that, matchers::*}", &format!("assert_that!({google})")),
        file("", plain),
    ]
}

/// The first cell of a row.
fn name(wrapper: Wrapper, [ours, ..]: Lines) -> String {
    let place = if wrapper == SUBTEST { " in a `subtest!`" } else { "" };
    format!("`{}`{place}", ours.replace('N', "n").replace('|', "\\|"))
}
