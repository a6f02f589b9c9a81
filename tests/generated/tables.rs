//! The parts of a test program. A case takes one row of each table.
//!
//! A row is its source text and what the model needs to know of it. A word in capitals is a hole
//! for a row of another table. The first row of each table is the plainest.
//!
//! ```text
//! PLACES( SHAPES«ASSERTIONS( POSITIONS( WRAPPERS(CHECKS(CONDITIONS)), AROUND(ENDINGS(ERRORS)) ) )» )
//! ```

pub type Table<T> = &'static [(&'static str, T)];

/// What can be found in a death.
#[derive(Clone, Copy, PartialEq)]
pub enum Fact {
    /// A message contains "boom".
    Part,
    /// The whole message is "boom".
    Whole,
    /// The error, a cause or the payload is `Fault::Code(7)`.
    TheFault,
    IoKind,
    TextPayload,
    IsNone,
    /// It is the code's own error, and not one of another type that has left early.
    OwnError,
    /// Every death has this.
    Anything,
    /// No death has this.
    Absent,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Mode {
    Unstated,
    ErrOnly,
    PanicOnly,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Wants {
    Life,
    /// Life, with this value.
    Bool(bool),
    /// The code is itself the check, and must give `true` or `()`.
    Truth,
    AnyDeath,
    Death(Mode, Fact),
    Exit,
}

use {Fact::*, Mode::*, Wants::*};

#[rustfmt::skip]
pub const ASSERTIONS: Table<Wants> = &[
    ("dies_ok!(CODE)", AnyDeath),
    ("lives_ok!(CODE)", Life),
    (r#"let _value = lives_ok!(CODE, "row {}", 1)"#, Life),
    ("lives_and!(CODE)", Truth),
    ("lives_and!((), |()| CODE)", Truth),
    ("lives_and!(CODE, |v| v)", Bool(true)),
    ("lives_and!(CODE, |v| assert!(!v))", Bool(false)),
    ("assert!(eval!(CODE).is_err())", AnyDeath),
    ("exits_ok!(CODE, code(1))", Exit),
    (r#"throws_ok!(CODE, "boom")"#, Death(Unstated, Part)),
    (r#"throws_ok!(CODE, "bang".to_owned(), "described")"#, Death(Unstated, Absent)),
    (r#"throws_ok!(CODE, regex("bo{2}m"))"#, Death(Unstated, Part)),
    (r#"throws_ok!(CODE, eq("boom"))"#, Death(Unstated, Whole)),
    ("throws_ok!(CODE, eq(Fault::Code(7)))", Death(Unstated, TheFault)),
    ("throws_ok!(CODE, Fault)", Death(Unstated, TheFault)),
    ("throws_ok!(CODE, type u32)", Death(Unstated, Absent)),
    ("throws_ok!(CODE, Fault::Code(_) | Fault::Other)", Death(Unstated, TheFault)),
    ("throws_ok!(CODE, Err(Fault::Code(n)) if n == 7)", Death(ErrOnly, TheFault)),
    ("throws_ok!(CODE, Fault::Code(8))", Death(Unstated, Absent)),
    (r#"throws_ok!(CODE, Err("boom"))"#, Death(ErrOnly, Whole)),
    ("throws_ok!(CODE, None)", Death(Unstated, IsNone)),
    ("throws_ok!(CODE, std::io::ErrorKind::Other)", Death(Unstated, IoKind)),
    ("throws_ok!(CODE, |e| any(e))", Death(Unstated, OwnError)),
    ("throws_ok!(CODE, |e: &Fault| e != &Fault::Other)", Death(Unstated, TheFault)),
    ("throws_ok!(CODE, err(..))", Death(ErrOnly, Anything)),
    ("throws_ok!(CODE, panic(..))", Death(PanicOnly, Anything)),
    (r#"throws_ok!(CODE, panic(|text: &str| text == "boom"))"#, Death(PanicOnly, TextPayload)),
];

#[derive(Clone, Copy, PartialEq)]
pub enum Shape {
    /// The body's value is the code's.
    Inline,
    /// The same, in a closure or an async block in which `?` is Rust's own.
    OwnFlow,
    /// A call gets the body's value, and gives it back or lends it.
    Passed,
    /// The body's value is used in an index, and the item is that same `bool`.
    Index,
    /// The body's value is inside a `Some` or an `Ok`.
    InSome,
    InOk,
    /// The body is that of a function or a closure, which the code only names.
    Named,
}

use Shape::*;

/// The assertion goes where the `«»` are, and what is between them is its code.
#[rustfmt::skip]
pub const SHAPES: Table<Shape> = &[
    ("«BODY»", Inline),
    ("let mut log = Vec::new(); «{ log.push(1); BODY }»; log.push(2)", Inline),
    ("«|| BODY»", Inline),
    ("«move || BODY»", Inline),
    ("«if yes() { return BODY; } else { unreachable!() }»", Inline),
    ("«{ ready(()).await; BODY }»", Inline),
    ("«|| -> _ { BODY }»", OwnFlow),
    ("«async { BODY }.await»", OwnFlow),
    ("«ready(BODY).await»", Passed),
    ("«leak(BODY)»", Passed),
    ("let items = vec![false, true]; «items[usize::from(BODY)]»", Index),
    ("«vec![false, true][usize::from(BODY)]»", Index),
    ("«Some(BODY)»", InSome),
    ("«Ok(BODY)»", InOk),
    ("fn f() -> bool { BODY } «f»", Named),
    ("let f = || BODY; «f»", Named),
    ("let f = || BODY; «&f»", Named),
    ("let mut f = || BODY; «&mut f»", Named),
    ("let row = (|| BODY,); «row.0»", Named),
    ("let f: Box<dyn FnOnce() -> _> = Box::new(|| BODY); «f»", Named),
    ("let f: Box<dyn Fn() -> _> = Box::new(|| BODY); «&&f»", Named),
    ("let mut f: Box<dyn FnMut() -> _> = Box::new(|| BODY); «&mut f»", Named),
    ("let f: Rc<dyn Fn() -> _> = Rc::new(|| BODY); «f»", Named),
    ("let f: Rc<dyn Fn() -> _> = Rc::new(|| BODY); «&f»", Named),
    ("let mut f = Arc::new(|| BODY); «&mut f»", Named),
    ("let f: Arc<dyn Fn() -> _> = Arc::new(|| BODY); «&&f»", Named),
    ("let f = Box::new(Rc::new(Arc::new(|| BODY))); «&f»", Named),
    ("let table = [Rc::new(|| BODY)]; for f in &table { «f»; }", Named),
    ("let table = [|| BODY]; «table[0]»", Named),
    ("let table: Vec<Rc<dyn Fn() -> _>> = vec![Rc::new(|| BODY)]; «&table[0]»", Named),
];

#[derive(Clone, Copy, PartialEq)]
pub enum Around {
    /// It gives the expression's value, of any type.
    SameValue,
    /// The same, for a `bool`.
    SameBool,
    /// It puts a `bool` in a `Result` with an error type of its own.
    OwnResult,
    /// It returns an `Err` for `false`.
    Ensure,
    /// The expression is the operand of a set-up assertion that passes, and that may return.
    Asserted,
}

use Around::*;

/// `$two` is a forwarded `1 + 1`.
#[rustfmt::skip]
pub const AROUND: Table<Around> = &[
    ("EXPR", SameValue),
    ("{ EXPR }", SameValue),
    ("match EXPR { value => value }", SameValue),
    ("vec![EXPR].remove(0)", SameValue),
    ("dbg!(EXPR)", SameBool),
    (r#"format!("{}", EXPR) == "true""#, SameBool),
    ("unsafe { EXPR } == true", SameBool),
    ("match EXPR { value => value } && yes()", SameBool),
    ("EXPR && $two * 2 == 4", SameBool),
    ("matches!((EXPR, 4), (true, n) if n == $two * 2)", SameBool),
    ("{ const FOUR: u8 = $two * 2; EXPR && FOUR == 4 }", SameBool),
    ("in_result(EXPR)", OwnResult),
    ("{ anyhow::ensure!(EXPR); true }", Ensure),
    ("{ let value; proptest::prop_assert!(second(value = EXPR, true)); value }", Asserted),
];

#[derive(Clone, Copy, PartialEq)]
pub enum Ending {
    Gives(bool),
    GivesNone,
    ReturnsErr,
    ErrAtQuestionMark,
    NoneAtQuestionMark,
    ReturnsJoinedPanic,
    JoinedPanicAtQuestionMark,
    Panics(&'static [Fact]),
    Exits,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Type {
    Boolean,
    Fallible,
    Optional,
}

use {Ending::*, Type::*};

pub const TEXT_PANIC: &[Fact] = &[Part, Whole, TextPayload];

#[rustfmt::skip]
pub const ENDINGS: Table<(Ending, Type)> = &[
    ("give(true)", (Gives(true), Boolean)),
    ("give(false)", (Gives(false), Boolean)),
    ("give(None::<u8>)", (GivesNone, Optional)),
    ("ok(ERROR)", (Gives(true), Fallible)),
    ("ok(ERROR)?", (Gives(true), Boolean)),
    ("err(ERROR)", (ReturnsErr, Fallible)),
    ("err(ERROR)?", (ErrAtQuestionMark, Boolean)),
    ("give(None::<bool>)?", (NoneAtQuestionMark, Boolean)),
    ("crash()", (Panics(TEXT_PANIC), Boolean)),
    ("crash_instead_of(ERROR)", (Panics(TEXT_PANIC), Fallible)),
    ("crash_instead_of(ERROR)?", (Panics(TEXT_PANIC), Boolean)),
    ("raise(Fault::Code(7))", (Panics(&[TheFault]), Boolean)),
    ("join_a_crash()", (ReturnsJoinedPanic, Fallible)),
    ("join_a_crash()?", (JoinedPanicAtQuestionMark, Boolean)),
    ("join_a_crash().unwrap()", (Panics(&[]), Boolean)),
    ("exit()", (Exits, Boolean)),
];

/// `text` is a local `String`.
#[rustfmt::skip]
pub const ERRORS: Table<&[Fact]> = &[
    ("Fault::Code(7)", &[Part, Whole, TheFault]),
    ("NoTraits", &[]),
    (r#"DebugOnly("boom")"#, &[Part]),
    ("Box::<dyn std::error::Error>::from(Fault::Code(7))", &[Part, Whole, TheFault]),
    ("std::io::Error::other(Fault::Code(7))", &[Part, Whole, TheFault, IoKind]),
    (r#"anyhow::Error::new(Fault::Code(7)).context("outer")"#, &[Part, TheFault]),
    ("opaque(Fault::Code(7))", &[Part, Whole, TheFault]),
    ("Borrowed(text)", &[Part, Whole]),
];

#[derive(Clone, Copy, PartialEq)]
pub enum Position {
    NoSetUp,
    Statement,
    /// It is part of the last statement, and a call gets its value.
    Operand,
    ClosureInStatement,
    ClosureInOperand,
    Helper,
    /// It comes after the body, whose value is discarded.
    Last,
}

use Position::*;

#[rustfmt::skip]
pub const POSITIONS: Table<Position> = &[
    ("BODY", NoSetUp),
    ("{ STEP; BODY }", Statement),
    ("{ let _step = STEP; BODY }", Statement),
    ("{ for _ in 0..2 { STEP; } BODY }", Statement),
    ("if yes() { STEP; BODY } else { unreachable!() }", Statement),
    ("match yes() { true => { STEP; BODY } false => unreachable!() }", Statement),
    ("second(STEP, BODY)", Operand),
    ("(STEP).and_give(BODY)", Operand),
    ("if second(STEP, true) { BODY } else { unreachable!() }", Operand),
    ("{ call(|| { STEP; }); BODY }", ClosureInStatement),
    ("{ block_on(async { STEP; }); BODY }", ClosureInStatement),
    ("{ spawn(|| { STEP; }).join().unwrap(); BODY }", ClosureInStatement),
    ("{ let t = lives_ok!(Builder::new().spawn(|| { STEP; })); t.join().unwrap(); BODY }", ClosureInStatement),
    ("{ let t = assert_ok!(Builder::new().spawn(|| { STEP; })); t.join().unwrap(); BODY }", ClosureInStatement),
    ("{ let t = eval!(spawn(|| { STEP; })); t.unwrap().join().unwrap(); BODY }", ClosureInStatement),
    ("second(call(|| { STEP; }), BODY)", ClosureInOperand),
    ("{ fn helper() { STEP; } helper(); BODY }", Helper),
    ("{ let _ = BODY; STEP; }", Last),
];

#[derive(Clone, Copy, PartialEq)]
pub enum Wrapper {
    /// Nothing, or a user's own assertion, whose arguments are not looked into.
    Bare,
    /// It runs its arguments, and then goes on.
    Runs,
    /// The same, in an async block.
    RunsAsync,
    /// It runs its arguments, and then returns an `Err`.
    Bails,
    /// It runs its arguments, and panics with a report of its own if they fail.
    Catches,
    Quotes,
}

use Wrapper::*;

#[rustfmt::skip]
pub const WRAPPERS: Table<Wrapper> = &[
    ("CHECK", Bare),
    ("assert_ok!({ CHECK; ok_if(true) })", Bare),
    ("vec![{ CHECK; 1 }]", Runs),
    (r#"format!("{}", { CHECK; 1 })"#, Runs),
    (r#"serde_json::json!({ "a": ({ CHECK; 1 }) })"#, Runs),
    (r#"anyhow::anyhow!("{}", { CHECK; 1 })"#, Runs),
    (r#"eyre::eyre!("{}", { CHECK; 1 })"#, Runs),
    (r#"anyhow::ensure!({ CHECK; true }, "unused")"#, Runs),
    (r#"if yes() { anyhow::bail!("{}", { CHECK; 1 }) }"#, Bails),
    ("assert!({ CHECK; true })", Runs),
    ("debug_assert_eq!({ CHECK; 1 }, 1)", Runs),
    (r#"proptest::prop_assert!({ CHECK; true }, "unused")"#, Runs),
    ("lives_ok!({ CHECK; 1 })", Runs),
    ("lives_and!({ CHECK; true })", Runs),
    ("tokio::select! { () = ready(()) => { CHECK; 1 } }", Runs),
    ("futures::select_biased! { () = futures::future::ready(()) => { CHECK; 1 } }", Runs),
    ("tokio::join!(async { CHECK; })", RunsAsync),
    ("tokio::try_join!(async { CHECK; ok_if(true) })", RunsAsync),
    ("eval!({ CHECK; 1 })", Catches),
    ("dies_ok!({ CHECK; ok_if(false) })", Catches),
    (r#"throws_ok!({ CHECK; ok_if(false) }, "not set up")"#, Catches),
    (r#"subtest!("inner", { CHECK; skip!("unused") })"#, Catches),
    ("stringify!(CHECK)", Quotes),
    ("quote::quote!(CHECK)", Quotes),
];

/// The set-up assertion, and whether it fails by returning an `Err`.
#[rustfmt::skip]
pub const CHECKS: Table<bool> = &[
    ("assert!(HOLDS)", false),
    (r#"std::assert_eq!(HOLDS, true, "described")"#, false),
    ("debug_assert!(HOLDS)", false),
    ("assert_ok!(ok_if(HOLDS))", false),
    ("lives_ok!(ok_if(HOLDS))", false),
    ("{ assert2::assert!(yes() && HOLDS); }", false),
    ("{ assert2::let_assert!(Ok(_n) = ok_if(HOLDS)); }", false),
    ("proptest::prop_assert!(HOLDS)", true),
];

pub const CONDITIONS: Table<bool> = &[("yes()", true), ("no()", false)];

#[derive(Clone, Copy, PartialEq)]
pub enum Place {
    Plain,
    Async,
    /// The assertion stands in a `macro_rules!`, which gets the code as an `expr`.
    Forwarded,
    ForbidsLints,
}

use Place::*;

#[rustfmt::skip]
pub const PLACES: Table<Place> = &[
    ("TEST;", Plain),
    ("block_on(async { TEST; });", Async),
    ("fn generic<T>() { TEST; } generic::<u8>();", Plain),
    (r#"subtest!("outer", tests = 1, { TEST; });"#, Plain),
    (r#"block_on(async { subtest!("outer", tests = 1, { TEST; }) });"#, Async),
    ("TEST;", Forwarded),
    ("#[forbid(arithmetic_overflow, unconditional_panic)] mod strict { use super::*; pub fn test() { TEST; } } strict::test();", ForbidsLints),
];
