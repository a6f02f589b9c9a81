//! What may stand as the code.

use std::cell::{Cell, RefCell};
use std::collections::HashMap;
use std::rc::Rc;
use std::sync::Mutex;

use test_exception::{dies_ok, eval, lives_and, lives_ok, throws_ok};
use test_exception_tests::fails;
use test_exception_tests::fixtures::{
    boom, fail, number, parse, Opaque, Status, WordError, BAD, GOOD,
};

#[test]
fn borrows_mutably_and_may_return_the_borrow() {
    let mut items = vec![1];
    dies_ok!({
        items.push(2);
        boom()
    });
    *lives_ok!(items.first_mut().unwrap()) = 7;
    lives_ok!(items.iter_mut()).for_each(|item| *item += 1);
    assert_eq!(items, [8, 3]);
}

#[test]
fn a_value_that_is_only_shown_may_borrow_from_the_code() {
    let shared = Mutex::new(vec![1]);
    fails!(dies_ok!(shared.lock().unwrap().first().unwrap()), "normal exit with 1");
    dies_ok!(parse(GOOD).unwrap()["id"].as_array().unwrap());
    dies_ok!({
        let document = parse(GOOD)?;
        document["id"].as_array().unwrap()
    });
    lives_ok!({
        let cell = RefCell::new(vec![1]);
        cell.borrow().len()
    });
}

#[test]
fn closures_and_names_are_called_once() {
    let calls = Cell::new(0);
    let count = || calls.set(calls.get() + 1);
    let boxed: Box<dyn FnOnce()> = Box::new(count);
    let shared: Rc<dyn Fn()> = Rc::new(count);
    let row = (count,);
    lives_ok!(|| count());
    lives_ok!(move || count());
    lives_ok!(count);
    lives_ok!(&count);
    lives_ok!(boxed);
    lives_ok!(shared);
    lives_ok!(row.0);
    assert_eq!(calls.get(), 7);

    let owned = String::from("moved");
    assert_eq!(lives_ok!(move || owned), "moved");
    throws_ok!(boom, "boom");
    throws_ok!(|| parse(BAD), "expected value");
    assert_eq!(lives_ok!(String::new), "");
}

#[test]
fn a_name_that_is_no_function_is_a_value() {
    let (good, bad) = (parse(GOOD), parse(BAD));
    assert!(lives_ok!(good).is_object());
    fails!(lives_ok!(bad), "expected value");
}

#[test]
fn indexed_places_are_not_moved() {
    let names = Vec::from([String::from("a")]);
    let text = String::from("añb");
    let map = HashMap::from([("key", Opaque)]);
    let results = [parse(BAD)];
    let rows = [(String::from("a"), 1)];

    throws_ok!(names[9], "out of bounds");
    throws_ok!(text[1..2], "char boundary");
    dies_ok!(map["absent"]);
    dies_ok!(rows[9].0);
    dies_ok!(|| names[9]);
    dies_ok!(Vec::<Opaque>::new()[0]);
    throws_ok!(results[0], "expected value");

    assert!(std::ptr::eq(lives_ok!(names[0]), &names[0]));
    assert_eq!(lives_ok!(text[1..]), "ñb");
    assert_eq!(lives_ok!(rows[0].1), 1);
    assert_eq!(lives_ok!(parse(GOOD)?["desc"]), "hello world");
    lives_ok!(map["key"]);
    fails!(lives_ok!(results[0]), "expected value");
    fails!(dies_ok!(names[0]), r#"normal exit with "a""#);
}

#[test]
fn an_operator_on_an_indexed_place_gives_a_value() {
    #[derive(Clone, Copy)]
    struct Flag;
    impl std::ops::Not for Flag {
        type Output = String;
        fn not(self) -> String {
            String::from("off")
        }
    }
    let flags = [Flag];
    let text: String = eval!(!flags[0]).unwrap();
    assert_eq!(text, "off");
}

#[test]
fn diverging_code_needs_no_annotation() {
    fn never() -> ! {
        panic!("never")
    }
    let array = [1, 2];
    throws_ok!(panic!("now"), "now");
    throws_ok!(never(), "never");
    throws_ok!(never, "never");
    throws_ok!(1 / 0, "divide by zero");
    throws_ok!(array[9], "out of bounds");
    throws_ok!(Some(array[9]), "out of bounds");
    dies_ok!({
        parse(GOOD)?;
        todo!();
    });
    assert!(eval!(unreachable!()).is_err());
    fails!(lives_ok!(panic!("now")), "died: panic: now");
    fails!(lives_and!(never()), "died: panic: never");
    fails!(lives_and!(never), "died: panic: never");
}

#[test]
fn bare_ok_and_err_need_no_annotation() {
    throws_ok!(Err("no"), "no");
    assert_eq!(lives_ok!(Ok(3)), 3);
    fails!(dies_ok!(Ok(3)), "normal exit with 3");
    fails!(lives_ok!(Err("no")), "died: Err(&str): no");
}

#[test]
fn return_ends_the_code() {
    let early = true;
    let value = lives_ok!({
        if early {
            return 1;
        }
        boom()
    });
    assert_eq!(value, 1);
    let value = lives_ok!({
        if parse(GOOD)?.is_object() {
            return "early";
        }
        "late"
    });
    assert_eq!(value, "early");
    throws_ok!(
        {
            parse(GOOD)?;
            if early {
                return Err(Status(404));
            }
            Ok(Opaque)
        },
        Status(404)
    );
    fails!(
        dies_ok!({
            if early {
                return;
            }
            boom();
        }),
        "found: normal exit"
    );
}

#[test]
fn aliases_and_references_are_results() {
    let mut failed: std::io::Result<u8> = Err(std::io::ErrorKind::NotFound.into());
    throws_ok!(&failed, std::io::ErrorKind::NotFound);
    throws_ok!(&&failed, std::io::Error);
    throws_ok!(failed.as_ref(), std::io::ErrorKind::NotFound);
    throws_ok!(&mut failed, std::io::ErrorKind::NotFound);
    fails!(lives_ok!(&failed), "entity not found");
    fails!(lives_ok!(&mut failed), "entity not found");
    let fine = number("7");
    assert_eq!(lives_ok!(&fine), &7);
}

#[test]
fn only_the_outermost_result_counts() {
    fails!(dies_ok!(Ok::<_, ()>(parse(BAD))), "normal exit with Err(");
    assert_eq!(lives_ok!(None::<u8>), None);
    assert!(!lives_ok!(false));
}

#[test]
fn the_message_is_display_else_debug_else_the_type_name() {
    struct DisplayOnly;
    impl std::fmt::Display for DisplayOnly {
        fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
            f.write_str("shown")
        }
    }
    assert_eq!(dies_ok!(fail(Status(1))).message(), "status 1");
    assert_eq!(dies_ok!(fail("text")).message(), "text");
    assert_eq!(dies_ok!(fail(DisplayOnly)).message(), "shown");
    assert_eq!(dies_ok!(fail((1, "a"))).message(), r#"(1, "a")"#);
    assert_eq!(dies_ok!(fail(Opaque)).message(), std::any::type_name::<Opaque>());
    fails!(lives_ok!(fail(DisplayOnly)), "Err(DisplayOnly): shown");
    fails!(dies_ok!(Ok::<_, ()>(Opaque)), "normal exit with a value of type Opaque");
}

#[test]
fn the_error_of_join_has_the_panics_message() {
    let join = |work: fn()| std::thread::spawn(work).join();
    assert!(!throws_ok!(join(|| panic!("in a thread")), eq("in a thread")).is_panic());
    assert_eq!(*throws_ok!(join(|| std::panic::panic_any(7_u32)), type u32), 7);
    fails!(lives_ok!(join(|| panic!("in thread {}", line!()))), "in thread");
}

#[test]
fn errors_may_borrow() {
    let word = String::from("seven");
    throws_ok!(number(&word), "seven is not a number");
    throws_ok!(number(&word), "invalid digit");
    throws_ok!(number(&word), WordError::NotANumber { word: "seven", .. });
    throws_ok!(number(&word[..0]), eq(WordError::Blank));
    throws_ok!(number(&word), std::num::ParseIntError);
    throws_ok!(number(&word), |e| e != &WordError::Blank);
    throws_ok!(number(&word), |e: &WordError| e != &WordError::Blank);
    assert!(matches!(*throws_ok!(number(&word), WordError), WordError::NotANumber { .. }));
    assert!(eval!(number(&word)).unwrap_err().into_error().is_some());
    fails!(throws_ok!(number(&word), WordError::Blank), "seven is not a number");

    fn boxed(word: &str) -> Result<u8, Box<dyn std::error::Error + '_>> {
        number(word).map_err(Box::from)
    }
    fails!(lives_ok!(boxed(&word)), "caused by: invalid digit");
}

#[test]
fn checks() {
    lives_and!(());
    lives_and!(true);
    lives_and!(Ok::<_, Status>(true));
    lives_and!(parse(GOOD).map(|document| assert!(document.is_object())));
    lives_and!(number("7"), |n| n == 7);
    lives_and!(number("7"), |n: u8| assert_eq!(n, 7), "described");
    lives_and!((1, 2), |(a, b)| a < b);
    lives_and!(Vec::<u8>::new(), |items| items.is_empty() || items[0] == 1);
    lives_and! { "7", |word,| number(word)? == 7 }
    lives_and!("7", |word| number(word)? == 7);
    lives_and!("7", |word| -> Result<bool, WordError> { Ok(number(word)? == 7) });
    lives_and!(vec![1], |mut items| items.pop().is_some());
    fails!(lives_and!(Ok::<_, Status>(false)), "found: false");
    fails!(lives_and!("x", |word| number(word)? == 7), "died:", "x is not a number");
    fails!(lives_and!(number("7"), |n| assert_eq!(n, 8)), "left: 7", "right: 8");
}

#[test]
fn a_description_is_formatted_only_when_shown() {
    let formatted = Cell::new(0);
    let row = || {
        formatted.set(formatted.get() + 1);
        3
    };
    dies_ok!(boom(), "row {}", row());
    lives_ok!(1, "row {}", row(),);
    assert_eq!(formatted.get(), 0);

    let (i, name) = (4, String::from("named {i}"));
    fails!(dies_ok!(1, "row {}", row()), "dies_ok! failed: row 3");
    fails!(lives_ok!(boom(), "row {i} of {n}", n = 9), "lives_ok! failed: row 4 of 9");
    fails!(throws_ok!(1, "x", "{{braces}}"), "throws_ok! failed: {braces}\n");
    fails!(throws_ok!(1, "x", name,), "throws_ok! failed: named {i}");
    fails!(lives_and!(false, concat!("a", "{}"), i), "lives_and! failed: a4");
    assert_eq!(formatted.get(), 1);
}

#[test]
fn side_effects_happen_once_even_on_failure() {
    let log = RefCell::new(Vec::new());
    let note = |what: &'static str| {
        log.borrow_mut().push(what);
        what
    };
    fails!(throws_ok!(fail(note("code")), note("text")), "Err(&str): code");
    fails!(throws_ok!(note("code"), regex(note("regex"))), "normal exit");
    fails!(throws_ok!(fail(note("code")), eq(note("eq"))), "differs");
    fails!(throws_ok!(fail(note("code")), |e| note("predicate") == *e), "satisfies");
    fails!(lives_and!(note("code"), |v| note("check") == v), "false");
    let expected =
        ["code", "text", "code", "regex", "code", "eq", "code", "predicate", "code", "check"];
    assert_eq!(*log.borrow(), expected);
}

#[test]
fn commas_in_the_code() {
    struct Point {
        x: u8,
        y: u8,
    }
    impl Point {
        fn check(&self) -> u8 {
            self.x / self.y
        }
    }
    fn pair<A: Default, B: Default>() -> Result<A, B> {
        Err(B::default())
    }
    let (x, y) = (1, 0);
    throws_ok!(pair::<u8, u16>(), eq(0), "described");
    throws_ok!(|| u8::div_ceil(x, y), "divide by zero");
    throws_ok!(Point { x, y }.check(), "divide by zero");
    throws_ok!(pair::<u8, HashMap<u8, u8>>(), HashMap<u8, u8>, "described");
    lives_and!(y < x, "{} > {}", x, y);
    lives_and!(x | y == 1, "{}", x | y);
}

#[test]
fn operators_on_other_types_than_numbers() {
    use std::num::Wrapping;
    use std::time::Duration;

    let (a, b) = (Wrapping(1), Wrapping(0));
    dies_ok!(a / b);
    assert_eq!(lives_ok!(a + b), Wrapping(1));
    throws_ok!(Duration::ZERO - Duration::from_secs(1), "overflow");
    fails!(dies_ok!(b / a), "normal exit with 0");
}

#[test]
fn a_collection_takes_its_type_from_outside() {
    let numbers: Vec<u8> = lives_ok!((1..3).collect());
    let text: String = lives_ok!("ab".chars().rev().collect());
    assert_eq!((numbers, text.as_str()), (vec![1, 2], "ba"));
}

#[test]
fn a_check_that_is_a_reference() {
    lives_and!(&true);
    fails!(lives_and!(&false), "found: false");
    fails!(lives_and!([false].first()?), "found: false");
}

#[rustfmt::skip]
#[test]
fn code_that_starts_like_a_statement() {
    lives_and!(3, |v| match v { 3 => true, _ => v > 5 } && v < 9);
    lives_and!(3, |v| if v > 0 { v } else { 0 } == 3);
    lives_and!(3, |v| { v + 1 }.to_string() == "4");
    lives_and!(match number("3") { Ok(n) => n, Err(_) => return false } == 3);
    fails!(lives_and!(3, |v| if v > 0 { v } else { 0 } == 4), "left: 3");
    fails!(lives_and!(match number("x") { Ok(n) => n, Err(_) => return false } == 3), "found: false");
}
