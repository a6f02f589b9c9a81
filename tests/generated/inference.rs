//! Code whose type is inferred after it, which must compile, warn and end in `lives_ok!` as it does
//! before an `.unwrap()`.

use crate::compiler::{in_parallel, Compiler};
use crate::seen::compile_and_run;
use crate::share;

const BATCH: usize = 60;

/// A type of error, and a value of it.
const ERRORS: [(&str, &str); 12] = [
    ("std::fmt::Error", "std::fmt::Error"),
    ("std::io::Error", r#"std::io::Error::other("no")"#),
    ("String", r#"String::from("no")"#),
    ("&'static str", r#""no""#),
    ("()", "()"),
    ("u8", "7"),
    ("Vec<String>", "Vec::new()"),
    ("OnlyDebug", "OnlyDebug"),
    ("Box<dyn std::error::Error>", r#""no".into()"#),
    ("Box<dyn std::error::Error + Send + Sync>", r#""no".into()"#),
    ("anyhow::Error", r#"anyhow::anyhow!("no")"#),
    ("eyre::Report", r#"eyre::eyre!("no")"#),
];

/// What each program defines. A `Level` can be made from any text but an empty one.
const ITEMS: &str = "#[derive(Debug)] struct OnlyDebug; #[derive(Debug, PartialEq)] struct Level; \
    impl std::str::FromStr for Level { type Err = TYPE; fn from_str(text: &str) -> Result<Level, TYPE> { \
        if text.is_empty() { Err(VALUE) } else { Ok(Level) } } } \
    impl TryFrom<&str> for Level { type Error = TYPE; \
        fn try_from(text: &str) -> Result<Level, TYPE> { text.parse() } } \
    fn read<T: std::str::FromStr>(text: &str) -> Result<T, T::Err> { text.parse() }";

const CODE: [&str; 7] = [
    "text.parse()",
    "text.try_into()",
    "std::str::FromStr::from_str(text)",
    "TryFrom::try_from(text)",
    "read(text)",
    "{ let word = text.trim(); word.parse() }",
    "if text.len() > 9 { read(text) } else { text.parse() }",
];

/// Ways to tell the type of `IT` afterwards.
const USES: [&str; 6] = [
    "let _: Level = IT;",
    "let level = IT; let _: &Level = &level;",
    "fn takes(_: Level) {} takes(IT);",
    "let mut levels = vec![IT]; levels.push(Level);",
    "struct Row { level: Level } let _ = Row { level: IT };",
    "let make = |text: &str| -> Level { IT }; make(text);",
];

/// Code that fits only one use.
const OTHERS: [[&str; 2]; 4] = [
    ["[text].into_iter().map(str::parse).collect::<Result<_, _>>()", "let _: Vec<Level> = IT;"],
    ["[text].into_iter().map(read::<Level>).collect::<Result<_, _>>()", "let _: Vec<_> = IT;"],
    ["Some(text).map(str::parse).transpose()", "let _: Option<Level> = IT;"],
    ["text.parse().map(Box::new)", "let _: Box<Level> = IT;"],
];

#[derive(Clone, Copy)]
struct Case {
    error: (&'static str, &'static str),
    code: &'static str,
    usage: &'static str,
    fails: bool,
}

#[test]
fn a_sample_of_the_inferred_types() {
    check("some-types", &share(&every_case(), true));
}

#[test]
#[ignore = "`.ci/slow` runs it"]
fn the_rest_of_the_inferred_types() {
    check("types", &share(&every_case(), false));
}

/// Each error meets each code, once failing and once not. The uses take turns.
fn every_case() -> Vec<Case> {
    let (mut uses, mut all) = (USES.into_iter().cycle(), Vec::new());
    for error in ERRORS {
        for fails in [false, true] {
            let shapes = CODE.into_iter().zip(uses.by_ref()).map(<[&str; 2]>::from).chain(OTHERS);
            all.extend(shapes.map(|[code, usage]| Case { error, code, usage, fails }));
        }
    }
    all
}

impl Case {
    /// With `.unwrap()`, and in `lives_ok!`.
    fn programs(&self) -> [String; 2] {
        let items = ITEMS.replace("TYPE", self.error.0).replace("VALUE", self.error.1);
        let text = if self.fails { "" } else { "info" };
        let plain = format!("({}).unwrap()", self.code);
        [plain, format!("lives_ok!({})", self.code)].map(|value| {
            format!("{items} let text = {text:?}; {}", self.usage.replace("IT", &value))
        })
    }
}

fn check(name: &str, all: &[Case]) {
    let compiler = Compiler::new(name);
    let check_batch = |name: &str, batch: &[Case]| {
        let programs = Vec::from_iter(batch.iter().flat_map(Case::programs));
        let seen = compile_and_run(&compiler, name, 2021, &programs);
        let mut found = Vec::new();
        for (index, case) in batch.iter().enumerate() {
            let (plain, ours) = (&seen[2 * index], &seen[2 * index + 1]);
            assert_eq!(plain.ending, if case.fails { "panics" } else { "true" }, "{plain:?}");
            if ours.ending != plain.ending || ours.lints != plain.lints {
                found.push((
                    programs[2 * index + 1].clone(),
                    format!("{ours:?}, and not {plain:?}"),
                ));
            }
        }
        found
    };
    crate::announce(&in_parallel(all.chunks(BATCH), check_batch), all.len());
}
