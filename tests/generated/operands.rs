//! The parts of a generated comparison. It takes two operands of one family, an operator and a frame.

/// The statements that come before the assertion, the operand, and the statements that come after it.
/// Two operands share a statement that they both have, and so its variable.
pub type Operand = (&'static [&'static str], &'static str, &'static str);

pub const OPERATORS: [&str; 6] = ["==", "!=", "<", "<=", ">", ">="];

/// What stands around the comparison.
pub const FRAMES: [&str; 6] =
    ["IT", "yes() && IT", "(IT)", "{ yes() } && (IT)", "if yes() { IT } else { false }", "{ IT }"];

/// The places of a condition. The first is plain Rust, and the others must agree with it.
pub const PLACES: [&str; 4] = [
    "assert!(CONDITION)",
    "lives_and!(CONDITION)",
    "throws_ok!(Err::<(), _>(()), |_e| CONDITION)",
    "throws_ok!(Err::<(), _>((1_u32,)), (_bound,) if CONDITION)",
];

const N: &str = "let mut n = 1_u32;";
const COUNTER: &str = "let mut counter = Counter { n: 1 };";
const HEAP: &str = "let mut heap = BinaryHeap::from([1_u32, 2, 2]);";
const ROWS: &str = "let mut rows = vec![1_u32, 2, 3];";
const CELL: &str = "let cell = RefCell::new(1_u32);";
const HEADER: &str = "let h = header();";
const TEXT: &str = r#"let text = String::from("a");"#;
const SCREENS: &str = "let (a, b) = (&SCREEN, &SCREEN);";
const CALLS: &str =
    "static mut CALLS: u32 = 0; unsafe fn call() -> u32 { unsafe { CALLS += 1; CALLS } }";

#[rustfmt::skip]
pub const FAMILIES: &[&[Operand]] = &[
    // Numbers, however they are written.
    &[
        (&[], "0", ""),
        (&[], "-1", ""),
        (&[], "(1 | 2)", ""),
        (&[], "{ 1 }", ""),
        (&[], "LIMIT", ""),
        (&[], "u32::MIN", ""),
        (&[], "one()", ""),
        (&[], "Default::default()", ""),
        (&[], "header().len", ""),
        (&[HEADER], "h.len", ""),
        (&[N], "n", ""),
        (&[N], "(n)", ""),
        (&["let _bound = 1_u32;"], "_bound", ""),
    ],
    // A side that changes the other.
    &[
        (&[N], "n", ""),
        (&[N], "n.pow(2)", ""),
        (&[N], "bump(&mut n)", ""),
        (&[N, "macro_rules! bumped { () => { bump(&mut n) } }"], "bumped!()", ""),
        (&[COUNTER], "counter.n", ""),
        (&[COUNTER], "counter.bump()", ""),
    ],
    &[
        (&[HEAP], "*heap.peek().unwrap()", ""),
        (&[HEAP], "heap.pop().unwrap()", ""),
        (&[ROWS], "rows[0]", ""),
        (&[ROWS], "rows.remove(0)", ""),
        (&[CELL], "*cell.borrow()", ""),
        (&[CELL], "cell.replace(2)", ""),
    ],
    // A `static mut`. `oracle` puts these in an `unsafe` block.
    &[(&[CALLS], "CALLS", ""), (&[CALLS], "call()", ""), (&[], "0", "")],
    &[
        (&[], "f64::NAN", ""),
        (&[], "0.5", ""),
        (&[], "1_f64.sqrt()", ""),
        (&["let x = 1_f64;"], "x", ""),
        (&["let e = &1_f64;"], "*e", ""),
    ],
    // Types that are inferred only later.
    &[
        (&["let len = Default::default();"], "len", "let _: usize = len;"),
        (&["let all = vec![Default::default()];"], "all[0]", "let _: Vec<usize> = all;"),
        (&[TEXT], "text.len()", ""),
        (&[], "1", ""),
    ],
    &[
        (&[r#"let case = ("1", Ok(1));"#], "case.1", ""),
        (&[], r#""1".parse::<u8>()"#, ""),
        (&[], "Ok(1)", ""),
    ],
    &[
        (&["let slot = (None,);"], "slot.0", "let _: Option<Owned> = slot.0;"),
        (&[], "None", ""),
        (&[], "Some(Owned(String::new()))", ""),
    ],
    &[
        (&["let limit = (Bound::Unbounded,);"], "limit.0", "let _: Bound<Owned> = limit.0;"),
        (&[], "Bound::Unbounded", ""),
    ],
    // Sides of two types, and a right side that is coerced.
    &[
        (&[], r#""a""#, ""),
        (&[TEXT], "text", ""),
        (&[TEXT], "&text", ""),
        (&[TEXT], "text[..]", ""),
        (&[TEXT], "text.trim()", ""),
        (&[r#"let pair = (String::from("b"), 1);"#], "pair.0", ""),
        (&[], r#"format!("b")"#, ""),
    ],
    &[
        (&[r#"let words = vec!["a"];"#], "words", ""),
        (&[TEXT], "vec![&text]", ""),
        (&[], r#"["b"]"#, ""),
    ],
    &[(&[], r#"Some("a")"#, ""), (&[TEXT], "Some(&text)", ""), (&[], "None", "")],
    &[
        (&["let p: &mut [u8] = &mut [1];"], "p", ""),
        (&["let q: &mut [u8] = &mut [2];"], "q", ""),
        (&[], "&mut [1]", ""),
    ],
    &[(&["let range = (3..5,);"], "range.0", ""), (&[], "(3..5)", "")],
    &[(&["let got = shape();"], "got", ""), (&[], "shape()", "")],
    // Pointers, which have lints of their own.
    &[
        (&["let f = choose();"], "f", ""),
        (&[], "two", ""),
        (&[], "choose()", ""),
        (&[HEADER], "h.handler", ""),
    ],
    &[
        (&["let wide: *const [u8] = &[1];"], "wide", ""),
        (&[], "ptr::from_ref::<[u8]>(&[])", ""),
    ],
    // Fields of a packed struct that are no scalars.
    &[(&[HEADER], "h.words", ""), (&[], "[1, 2]", ""), (&["let want = [1, 3];"], "want", "")],
    &[(&[HEADER], "h.kind", ""), (&[], "Kind::Short", ""), (&[], "Kind::Long(1)", "")],
    // Values that are too large to copy.
    &[
        (&[SCREENS], "a.frame.pixels", ""),
        (&[SCREENS], "b.frame.pixels", ""),
        (&[], "[0; PIXELS]", ""),
    ],
    &[(&[SCREENS], "a.frame", ""), (&[], "SCREEN.frame", "")],
];
