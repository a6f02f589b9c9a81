//! A comparison whose sides are shown compiles and decides wherever a plain one does.

// The point is to try shapes that people write, and not only the best ones.
#![allow(clippy::style, clippy::complexity, clippy::cmp_owned, clippy::eq_op)]
#![allow(clippy::overly_complex_bool_expr, clippy::useless_vec)]
#![allow(unpredictable_function_pointer_comparisons, unused_allocation, unused_mut, unused_parens)]

use std::borrow::Cow;
use std::cell::{Cell, RefCell};
use std::collections::{BTreeMap, BTreeSet};
use std::ffi::OsStr;
use std::future::{ready, Future};
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::{Arc, Mutex};
use std::time::Duration;

use serde_json::json;
use test_exception::{lives_and, throws_ok};
use test_exception_tests::executor::block_on;
use test_exception_tests::fails;
use test_exception_tests::fixtures::{fail, Status};

/// Each row holds without this crate. It must hold in a guard, a predicate and a check too, and so must
/// fail with `&& no()` after it.
macro_rules! hold {
    ($($name:ident: { $($set_up:stmt);* } $comparison:expr;)*) => {$(
        #[test]
        fn $name() {
            $($set_up)*
            assert!($comparison);
            throws_ok!(fail(Status(1)), Status(_) if $comparison);
            throws_ok!(fail(Status(1)), |_e| $comparison);
            lives_and!($comparison && yes());
            fails!(throws_ok!(fail(Status(1)), Status(_) if $comparison && no()), "that fits");
            fails!(throws_ok!(fail(Status(1)), |_e| $comparison && no()), "that satisfies");
            fails!(lives_and!(yes() && $comparison && no()), "found: false");
        }
    )*};
}

fn yes() -> bool {
    true
}

fn no() -> bool {
    false
}

fn one() -> u8 {
    1
}

#[derive(Clone, Copy, PartialEq, PartialOrd, Default)]
struct Plain(u8);

#[derive(PartialEq)]
struct Owned(String);

#[derive(Clone, Copy)]
#[repr(C, packed)]
struct Header {
    len: u32,
    inner: (u8, u64),
    words: [u16; 2],
}

const HEADER: Header = Header { len: 7, inner: (1, 2), words: [3, 4] };

fn header() -> Header {
    HEADER
}

struct Settings {
    name: String,
    limit: u8,
    tags: Vec<String>,
}

fn settings() -> Settings {
    Settings { name: "app".to_owned(), limit: 3, tags: vec!["a".to_owned()] }
}

fn next(counter: &mut u8) -> u8 {
    *counter += 1;
    *counter
}

hold! {
    // Types that are inferred, from the other side or later.
    two_literals: {} 1 == 1;
    two_floats: {} 0.5 < 1.5;
    a_negative_literal: { let n = -3_i64 } n == -3;
    a_sum_of_literals: {} 1 + 1 == 2;
    a_default_on_the_right: {} Plain(0) == Default::default();
    into_on_the_right: {} Duration::ZERO == Duration::ZERO.into();
    parse_on_the_right: {} std::net::Ipv4Addr::LOCALHOST <= "127.0.0.1".parse::<std::net::Ipv4Addr>().unwrap();
    collect_on_the_right: {} BTreeSet::from([1, 2]) == [2, 1].into_iter().collect();
    a_sum_on_the_right: {} Duration::ZERO == [Duration::ZERO].iter().sum();
    none_on_the_right: {} Some(Plain(1)) != None;
    none_on_the_left: {} None != Some(Plain(1));
    a_bare_ok: {} "1".parse::<u8>() == Ok(1);
    a_bare_err: {} Err(Plain(2)) != Ok::<u8, Plain>(1);
    an_empty_map: {} BTreeMap::<u8, Plain>::new() == BTreeMap::new();
    an_open_integer: { let n = 1 } n < 2;
    an_open_field: { let pair = (1, 2.0) } pair.0 < 2 && pair.1 > 1.0;

    // Unsized sides.
    two_strs: { let text = "ab" } *text == *"ab";
    a_slice_of_text: { let text = String::from("abc") } text[1..] == *"bc";
    two_slices: { let rows = vec![1, 2, 3] } rows[..2] == [1, 2][..];
    a_slice_of_a_field: { let all = settings() } all.name[..1] == all.tags[0][..];
    a_path: { let path = PathBuf::from("a/b") } *path == *Path::new("a/b");
    an_os_str: {} *OsStr::new("a") == *"a";
    a_boxed_str: { let text = Box::<str>::from("a") } *text < *"b";

    // Sides of two types.
    a_string_and_a_literal: { let text = String::from("a") } text == "a" && "a" == text;
    a_cow: {} Cow::Borrowed("a") == String::from("a");
    a_vector_and_an_array: { let rows = vec![Plain(1)] } rows == [Plain(1)];
    a_vector_and_a_macro: { let rows = vec![1] } rows == vec![1];
    json_and_a_number: { let value = json!({ "n": 1 }) } value["n"] == 1 && value["m"] != "x";
    bytes: {} "a".as_bytes() == b"a";

    // A right side that is coerced.
    a_string_in_some: { let text = String::from("a") } Some("a") == Some(&text);
    an_array_in_some: {} Some(&b"ab"[..]) == Some(b"ab");
    in_a_tuple: { let rows = vec![1] } (1, &rows[..]) == (1, &rows as &[i32]);
    a_boxed_array: { let rows = Box::<[u8]>::from([1]) } rows == Box::new([1]);
    a_shared_array: { let rows = Arc::<[u8]>::from([1]) } rows == Arc::new([1]);
    a_function_item: { let f: fn() -> u8 = one } f == one || f != one;
    a_function_item_alone: { let f: fn() -> bool = yes } f != no;
    a_mutable_pointer: { let p = std::ptr::null::<u8>() } p == std::ptr::null_mut();
    in_a_branch: { let text = String::from("a") } Some("a") == if yes() { Some(&text) } else { None };

    // Places, which are not moved.
    a_value_without_debug: { let a = Owned("a".into()); let b = Owned("a".into()) } a == b;
    a_field_that_is_no_copy: { let all = settings() } all.name == "app" && all.tags == ["a"];
    a_field_of_a_temporary: {} settings().name == settings().name;
    an_item_of_a_temporary: {} settings().tags[0] == "a";
    a_field_behind_a_pointer: { let all = Rc::new(settings()) } all.limit == 3 && (*all).name != "";
    a_field_beside_one_that_is_moved: { let all = settings(); drop(all.name) } all.limit == 3;
    a_field_that_is_a_reference: { let pair = ("a", &1) } pair.0 == "a" && pair.1 == &1;
    a_field_that_is_a_mutable_reference: { let mut n = 1; let pair = (&mut n,) } pair.0 == &mut 1;
    a_packed_field: { let header = header() } header.len == 7 && 2 == header.inner.1;
    an_item_of_a_packed_field: { let header = header() } header.words[0] < header.words[1];
    a_packed_temporary: {} header().len == HEADER.len;
    a_constant: {} u8::MAX > u8::MIN;

    // A left side that the right one changes.
    a_variable_that_changes: { let mut n = 0 } n < next(&mut n);
    a_field_that_changes: { let mut all = settings() } all.limit < next(&mut all.limit);
    an_item_that_changes: { let mut rows = [0] } rows[0] < next(&mut rows[0]);
    a_target_that_changes: { let mut n = Box::new(0) } *n < next(&mut n);

    // Temporaries.
    a_borrow_of_a_temporary: {} String::from("a").as_str() == String::from("a").trim();
    two_locks_in_turn: { let lock = Mutex::new((1, 2)) } lock.try_lock().unwrap().0 == 1 && lock.try_lock().unwrap().1 == 2;
    two_borrows_in_turn: { let cell = RefCell::new(1) } *cell.borrow() == 1 && cell.replace(1) == 1;
    a_formatted_text: {} format!("{}", 1) != 2.to_string();

    // Syntax.
    a_cast: {} (one() as usize) < 2;
    a_struct: {} (0..1) == std::ops::Range { start: 0, end: 1 };
    a_block_on_each_side: {} ({ one() }) == { one() };
    a_match_on_the_left: {} (match one() { 1 => 2, _ => 3 }) == 2;
    a_closure_inside: {} [1, 2].iter().filter(|n| **n == 1).count() == 1;
    two_conditions: {} (one() == 1) == (one() < 2);
    in_parentheses: {} ((one() == 1) && (one() != 2 && yes()));
    two_references: {} &&1 == &&1;
    two_units: {} ((), 1) >= ((), 1);
}

#[test]
fn each_side_runs_once_and_in_order() {
    let log = RefCell::new(String::new());
    let side = |name: char, value: u16| {
        log.borrow_mut().push(name);
        (value,)
    };
    throws_ok!(fail(Status(1)), Status(n) if side('a', 1).0 == n && side('b', 1) == side('c', 1));
    fails!(
        throws_ok!(fail(Status(1)), |e| side('d', e.0).0 > side('e', 2).0 && side('x', 0).0 == 0),
        "satisfies"
    );
    fails!(
        lives_and!(side('f', 1) == side('g', 1) && side('h', 1).0 != side('i', 1).0),
        "found: false"
    );
    assert_eq!(*log.borrow(), "abcdefghi");
}

#[test]
fn a_generic_side_needs_no_debug() {
    fn check<T: PartialOrd>(low: T, high: T) {
        throws_ok!(fail(Status(1)), Status(_) if low < high);
        throws_ok!(fail(Status(1)), |_e| low != high);
        lives_and!(low < high && high > low);
    }
    check(1, 2);
    fails!(check(2, 1), "that fits");
}

#[test]
fn a_type_that_is_inferred_after_the_assertion() {
    let (mut first, second) = (None, None);
    throws_ok!(fail(Status(1)), |_e| first == second);
    lives_and!(first == second && yes());
    first = Some(Plain(1));
    assert!(first.is_some());
}

#[test]
fn a_future_stays_send() {
    fn run(future: impl Future + Send) {
        block_on(future);
    }
    run(async {
        let shared = Arc::new(Mutex::new((1, 2)));
        throws_ok!(ready(fail(Status(1))).await, Status(n) if n == *Rc::new(1));
        throws_ok!(ready(fail(Status(1))).await, |e| e.0 == Cell::new(1).get());
        lives_and!(*Rc::new(1) == 1 && ready(1).await == 1);
        lives_and!(shared.lock().unwrap().0 == 1 && one() < ready(2).await);
        ready(()).await;
    });
}

#[test]
#[allow(non_snake_case)]
fn a_variable_named_like_a_static_is_not_moved() {
    let (A, B) = (Owned("a".into()), Owned("a".into()));
    lives_and!(A == B);
    throws_ok!(fail(Status(1)), |_e| A.0 == B.0);
    fails!(lives_and!(A != B), "left: a value of type Owned");
}

#[test]
fn a_scalar_is_copied_before_the_right_side_runs() {
    let check = |mut rows: Vec<u8>| {
        lives_and!({
            let first = &rows[0];
            *first == rows.pop().unwrap()
        })
    };
    check(vec![1, 1]);
    fails!(check(vec![1, 2]), "left: 1\n    right: 2");
}

#[test]
fn a_parameter_whose_type_is_inferred_at_the_call() {
    let check = |text: &str, len| lives_and!(len == text.len());
    check("ab", 2);
    fails!(check("ab", 3), "left: 3\n    right: 2");
    let refuses = |kind| throws_ok!(std::fs::read("no/such/file"), |e| kind == e.kind());
    refuses(std::io::ErrorKind::NotFound);
    fails!(refuses(std::io::ErrorKind::Other), "left: Other");
}

#[test]
fn a_field_whose_content_is_inferred_later() {
    let mut slot = (None,);
    lives_and!(slot.0 != Some(Status(1)));
    slot.0 = Some(Status(1));
    fails!(lives_and!(slot.0 != Some(Status(1))), "left: Some(Status(1))");
}

/// Plain Rust refuses these, since it would borrow the field.
#[test]
fn a_packed_field_that_is_no_scalar_is_copied() {
    #[derive(Clone, Copy, Debug, PartialEq)]
    struct Port {
        number: u16,
    }
    #[repr(C, packed)]
    struct Route(u8, Port, Option<u32>, &'static str);

    let (header, route) = (header(), Route(0, Port { number: 80 }, Some(1), "eth0"));
    lives_and!(header.words == [3, 4] && header.words == HEADER.words);
    lives_and!(header.inner == (1, 2) && header.inner == (one(), 2));
    lives_and!(route.1 == Port { number: 80 } && route.2 == Some(1) && route.3 == "eth0".trim());
    fails!(lives_and!(header.words == [1, 2]), "left: [3, 4]");
}

#[test]
fn assertions_that_are_nested_in_a_side() {
    macro_rules! nest {
        ([] $($inner:tt)*) => { $($inner)* };
        ([$_:tt $($more:tt)*] $($inner:tt)*) => { nest!([$($more)*] lives_and!(({ $($inner)*; (1,) }).0 == 1)) };
    }
    nest!([1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20] lives_and!(yes()));
    fails!(nest!([1 2] lives_and!(no())), "found: false");
}
