"""Each case is (what is asked, what the answer must hold, the code). `‸` is the cursor."""
PRELUDE = '''#![allow(unused)]
use std::num::{IntErrorKind, ParseIntError};
use test_exception::*;
#[derive(Debug)]
enum Refusal { Empty, Long { limit: usize } }
fn port(digits: &str, fallback: u16) -> Result<u16, ParseIntError> { digits.parse() }
fn check() -> Result<String, Refusal> { Err(Refusal::Empty) }
fn takes(limit: usize, label: &str) -> bool { true }
fn case(line: &str) {
    BODY
}
'''
CASES = [
    ("complete", "trim", "throws_ok!(line.‸);"),
    ("complete", "trim", "throws_ok!(line.tr‸);"),
    ("complete", "trim", "lives_ok!(port(line.‸, 80));"),
    ("complete", "Long", "throws_ok!(check(), Refusal::‸);"),
    ("complete", "limit", "throws_ok!(check(), Refusal::Long { ‸ });"),
    ("complete", "kind", "throws_ok!(port(line, 80), |e| e.‸);"),
    ("complete", "pow", "lives_and!(port(line, 80), |n| n.po‸);"),
    ("complete", "trim", 'subtest!("s", {\n        line.‸\n        dies_ok!(check());\n    });'),
    ("signature", "fallback", "throws_ok!(port(line, ‸));"),
    ("definition", "port", "lives_ok!(po‸rt(line, 80));"),
    ("definition", "line", 'subtest!("s", { dies_ok!(port(li‸ne, 80)); });'),
    ("hover", "fn port", "dies_ok!(po‸rt(line, 80));"),
    ("hover", "n: u16", "let ‸n = lives_ok!(port(line, 80));"),
    ("rename", "line", 'dies_ok!(port(li‸ne, 80), "refuses {line}");'),
    ("errors", "", "macro_rules! dies_with { ($t:ty) => { throws_ok!(std::panic::panic_any(1u32), $t) } }\n    dies_with!(u32);‸"),
    ("complete", "Long", 'throws_ok!(check(), "long" && Refusal::‸);'),
    ("complete", "limit", 'throws_ok!(check(), Refusal::Long { ‸ } && "long");'),
    ("complete", "line", "throws_ok!(check(), Refusal::Empty && ‸);"),
    ("complete", "trim", "throws_ok!(check(), Refusal::Empty && line.‸);"),
    ("complete", "line", 'throws_ok!(check(), "long" && !‸);'),
    ("complete", "trim", 'throws_ok!(check(), err("long" && !line.‸));'),
    ("complete", "kind", 'throws_ok!(port(line, 80), "digit" && |e| e.‸);'),
    ("complete", "Empty", "throws_ok!(port(line, 80), |e| *e.kind() == IntErrorKind::‸);"),
    ("complete", "pow", 'throws_ok!(check(), "long" && Refusal::Long { limit } if limit > 1 && limit.‸);'),
    ("complete", "len", "lives_and!(port(line, 80), |n| n > 1 && line.‸ == 2);"),
    ("complete", "kind", "throws_ok!(port(line, 80), |e| e.‸ == &IntErrorKind::Empty);"),
    ("complete", "pow", "throws_ok!(check(), Refusal::Long { limit } if limit.‸ > 1 && (1..=2).contains(&limit));"),
    ("hover", "Refusal", 'let ‸e = throws_ok!(check(), Refusal::Empty && !line);'),
    ("rename", "line", 'throws_ok!(check(), Refusal::Empty && !li‸ne);'),
    ("errors", "", 'throws_ok!(check(), "long" && !line && Refusal::Long { limit } if limit == 1);‸'),
    ("complete", "line", 'exits_ok!(check(), code(1), stderr("long" && !‸));'),
    ("complete", "trim", 'exits_ok!(check(), code(1), stdout(!line.‸ && "long"));'),
    ("complete", "len", "exits_ok!(check(), code(1..line.‸));"),
    ("errors", "", 'exits_ok!(check(), code(1..), stderr("long" && !line));‸'),
    # Each of these needs one of the ways in which the editor's expansion differs.
    ("complete", "line", "dies_ok!(port(‸));"),
    ("complete", "line", 'dies_ok!(check(), "{}", ‸);'),
    ("complete", "line", "throws_ok!(check(), ‸);"),
    ("complete", "line", "throws_ok!(check(), eq(‸));"),
    ("complete", "line", "throws_ok!(check(), err(‸));"),
    ("complete", "limit", "throws_ok!(check(), Refusal::Long { li‸ });"),
    ("complete", "pow", "throws_ok!(check(), Refusal::Long { limit } if limit.‸);"),
    ("complete", "len", "throws_ok!(check(), Refusal::Long { limit } if limit == line.‸);"),
    ("complete", "len", "throws_ok!(check(), Refusal::Long { limit } if limit == line.le‸);"),
    ("complete", "Empty", "throws_ok!(check(), Err(Refusal::‸));"),
    ("complete", "line", "lives_ok!(1 == ‸);"),
    ("complete", "trim", "lives_ok!(!line.‸);"),
    ("complete", "trim", "dies_ok!({ assert!(line.‸); check() });"),
    ("complete", "trim", "dies_ok!({ assert!(true); line.‸ });"),
    ("complete", "line", "dies_ok!({ assert!(true); ‸ });"),
    ("complete", "trim", "lives_and!(assert_eq!(line.‸, 1));"),
    ("complete", "line", "exits_ok!(check(), code(‸));"),
    ("complete", "len", "exits_ok!(check(), code(1), stderr(line.‸));"),
    ("complete", "trim", 'subtest!("s", { assert!(line.‸); });'),
    ("complete", "trim", 'subtest!("s", { assert!(line.tr‸, "why"); });'),
    ("complete", "line", 'subtest!("s", { dies_ok!(check(), "{}", ‸); });'),
    ("complete", "trim", 'subtest!("s", { dies_ok!(check(), "{}", line.‸); });'),
    ("signature", "label", "throws_ok!(check(), Refusal::Long { limit } if takes(limit, ‸));"),
    ("definition", "line", "throws_ok!(check(), Refusal::Long { limit } if limit == li‸ne.len());"),
    ("definition", "Empty", "use Refusal::*; throws_ok!(check(), Err(Emp‸ty));"),
    ("hover", "n: Option<usize>", "let ‸n = lives_ok!(line.find('a'));"),
    ("hover", "n: bool", "let ‸n = lives_ok!(!line.is_empty());"),
    ("hover", "fn port", "lives_and!(assert_eq!(po‸rt(line, 80)?, 1));"),
    ("rename", "line", "throws_ok!(check(), Refusal::Long { limit } if limit == li‸ne.len());"),
    ("errors", "", "exits_ok!(check(), abort()); lives_ok!(line.find('a'));‸"),
    ("errors", "", "macro_rules! wants { ($e:expr) => { throws_ok!(check(), $e) } }\n    wants!(err(\"a\"));‸"),
    ("errors", "", "throws_ok!(check(), Refusal::Long { limit } if limit == line.len());‸"),
]
