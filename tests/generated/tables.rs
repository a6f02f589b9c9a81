//! The parts of a test program. A case takes one row of each table.
//!
//! A row is its source text, its kind and its traits. The model and the limits read only the last
//! two. A word in capitals is a hole for a row of another table, and a `$name` is one of `FRAGMENTS`.
//! The first row of each table is the plainest.
//!
//! ```text
//! PLACES( SHAPES«ASSERTIONS( POSITIONS( WRAPPERS(CHECKS(CONDITIONS)), AROUND(ENDINGS(ERRORS)) ) )» )
//! ```

pub type Row<T> = (&'static str, T, &'static [Trait]);
pub type Table<T> = &'static [Row<T>];

/// What a row of any table may have.
#[derive(Clone, Copy, PartialEq)]
pub enum Trait {
    Awaits,
    /// It holds a `return`, written or hidden.
    Returns,
    ReturnsAnyhow,
    ReturnsProptest,
    /// It holds a `?`.
    Tries,
    /// Some path through it does not end in its hole.
    GoesOn,
    /// It drops the value of its hole, and gives `()`.
    Discards,
    NeedsBool,
    /// It has arithmetic, an index or a macro that the crate does not know.
    Computes,
    /// A call or an assertion gets the value of its hole.
    Calls,
    /// Its hole runs before the last step.
    Early,
    /// It ends in an `unwrap`.
    Unwraps,
    /// Its value is a condition.
    IsCondition,
    /// The code is that of `eval!`.
    Evals,
    /// It starts with a block, so it needs parentheses at the start of a statement.
    StartsWithBlock,
    /// The code is a closure, as it is written.
    IsClosure,
    /// Its hole is in a closure that is not async.
    NotAsync,
    /// Its hole is the code of one of this crate's macros.
    IsOurs,
    /// It is an assertion.
    Asserts,
    /// It has a description that counts its runs.
    Described,
    /// No ending meets this expectation.
    NeverMet,
    /// Its report says this, if the code gets as far as the part that is false.
    Says(&'static str),
    InSubtest,
    /// The code is the body of the closure of `lives_and!`.
    InCheck,
    Borrows,
    IsOpaque,
    LetChain,
    /// It has a macro that allows the lint `unused`.
    AllowsUnused,
}

use Trait::*;

/// What can be found in a death.
#[derive(Clone, Copy, PartialEq)]
pub enum Fact {
    /// A message contains "boom".
    Part,
    /// There is a message, and none contains "boom".
    NoPart,
    /// The error has no traits, or the payload is no text.
    NoMessage,
    /// The whole message is "boom".
    Whole,
    /// The error, a cause or the payload is `Fault::Code(7)`.
    TheFault,
    IoKind,
    TextPayload,
    NumberPayload,
    IsNone,
    /// It is the code's own error, and not one of another type that has left early.
    OwnError,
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
    /// A death that has all of these.
    Death(Mode, &'static [Fact]),
    Exit,
}

use {Fact::*, Mode::*, Wants::*};

#[rustfmt::skip]
pub const ASSERTIONS: Table<Wants> = &[
    ("dies_ok!(CODE)", AnyDeath, &[]),
    ("lives_ok!(CODE)", Life, &[]),
    (r#"let _value = lives_ok!(CODE, "row {}", described())"#, Life, &[Described]),
    ("lives_and!(CODE)", Truth, &[]),
    ("lives_and!((), |()| CODE)", Truth, &[InCheck]),
    ("lives_and!(CODE, |v| v)", Bool(true), &[]),
    ("lives_and!(CODE, |v| assert!(!v), described())", Bool(false), &[Described]),
    ("assert!(eval!(CODE).is_err())", AnyDeath, &[Evals]),
    ("exits_ok!(CODE, code(1))", Exit, &[]),
    ("exits_ok!(CODE, code(9))", Exit, &[NeverMet]),
    (r#"throws_ok!(CODE, "boom")"#, Death(Unstated, &[Part]), &[]),
    (r#"throws_ok!(CODE, "boom".to_owned(), "{}", described())"#, Death(Unstated, &[Part]), &[Described]),
    (r#"throws_ok!(CODE, "bang", "described")"#, Death(Unstated, &[]), &[NeverMet]),
    (r#"throws_ok!(CODE, regex("bo{2}m"))"#, Death(Unstated, &[Part]), &[]),
    (r#"throws_ok!(CODE, eq("boom"))"#, Death(Unstated, &[Whole]), &[]),
    ("throws_ok!(CODE, eq(Fault::Code(7)))", Death(Unstated, &[TheFault]), &[]),
    ("throws_ok!(CODE, Fault)", Death(Unstated, &[TheFault]), &[]),
    ("throws_ok!(CODE, type u32)", Death(Unstated, &[NumberPayload]), &[]),
    ("throws_ok!(CODE, Fault::Code(_) | Fault::Other)", Death(Unstated, &[TheFault]), &[]),
    ("throws_ok!(CODE, Err(Fault::Code(n)) if n == 7)", Death(ErrOnly, &[TheFault]), &[]),
    ("let _n: u8 = throws_ok!(CODE, Fault::Code(n) => *n)", Death(Unstated, &[TheFault]), &[]),
    (r#"throws_ok!(CODE, "boom" && Fault::Code(n) if n > 1 => any(n), described())"#, Death(Unstated, &[TheFault, Part]), &[Described]),
    ("throws_ok!(CODE, Fault::Code(8))", Death(Unstated, &[]), &[NeverMet]),
    (r#"throws_ok!(CODE, Err("boom"))"#, Death(ErrOnly, &[Whole]), &[]),
    ("throws_ok!(CODE, None)", Death(Unstated, &[IsNone]), &[]),
    ("throws_ok!(CODE, std::io::ErrorKind::Other)", Death(Unstated, &[IoKind]), &[]),
    ("throws_ok!(CODE, |e| any(e))", Death(Unstated, &[OwnError]), &[]),
    ("throws_ok!(CODE, |e: &Fault| e != &Fault::Other)", Death(Unstated, &[TheFault]), &[]),
    ("throws_ok!(CODE, err(..))", Death(ErrOnly, &[]), &[]),
    ("throws_ok!(CODE, panic(..))", Death(PanicOnly, &[]), &[]),
    (r#"throws_ok!(CODE, panic(|text: &str| text == "boom"))"#, Death(PanicOnly, &[TextPayload]), &[]),
    (r#"throws_ok!(CODE, Fault && "boom")"#, Death(Unstated, &[TheFault, Part]), &[]),
    (r#"throws_ok!(CODE, err("boom" && |e| any(e)), described())"#, Death(ErrOnly, &[Part, OwnError]), &[Described]),
    (r#"throws_ok!(CODE, panic(regex("^bo") && !"bang"))"#, Death(PanicOnly, &[Part]), &[]),
    (r#"throws_ok!(CODE, "boom" && "bang")"#, Death(Unstated, &[Part]), &[NeverMet, Says("missed: part 2")]),
    (r#"throws_ok!(CODE, !"boom")"#, Death(Unstated, &[NoPart]), &[]),
    (r#"throws_ok!(CODE, !regex("b.ng") && Fault::Code(n) if n > 1 && n < 8)"#, Death(Unstated, &[TheFault, Part]), &[]),
    ("throws_ok!(CODE, Fault::Code(n) if n > 1 && n == 8)", Death(Unstated, &[TheFault]), &[NeverMet, Says("right: 8")]),
    ("throws_ok!(CODE, |e: &Fault| *e == Fault::Other)", Death(Unstated, &[TheFault]), &[NeverMet, Says("left: Code(7)")]),
    ("lives_and!(CODE, |v| yes() && !v == false)", Bool(true), &[Says("left: true")]),
    ("throws_ok!(CODE, Fault::Code(n) if n >= 7 && n <= 7 && n > 7)", Death(Unstated, &[TheFault]), &[NeverMet, Says("n > 7")]),
    ("throws_ok!(CODE, |e: &Fault| u8::from(any(e)) <= u8::from(yes()) && 1 >= u8::from(yes()))", Death(Unstated, &[TheFault]), &[]),
    ("lives_and!(CODE, |v| { let mut n = 1; n < { n = 2; n } && Packed(1, 2).1 == 2 && v.clone() })", Bool(true), &[]),
    ("lives_and!(CODE, |v| { let empty = String::new(); String::new() == empty && empty.is_empty() && v.clone() })", Bool(true), &[]),
    ("lives_and!(CODE, |v| assert2::assert!(yes() && v))", Bool(true), &[]),
];

#[derive(Clone, Copy, PartialEq)]
pub enum Shape {
    /// The body's value is the code's.
    Inline,
    /// The same, in a closure or an async block in which `?` is Rust's own.
    OwnFlow,
    /// A call gets the body's value, and gives it back or lends it.
    Passed,
    /// An index or a call gets the body's value, and gives another that is no `bool`.
    Replaced,
    /// The body's value is inside a `Some` or an `Ok`.
    InSome,
    InOk,
    /// The body is that of a function or a closure, which the code only names.
    Named,
    /// The same, in a table whose lookup panics with "boom".
    NotFound,
}

use Shape::*;

/// The assertion goes where the `«»` are, and what is between them is its code.
#[rustfmt::skip]
pub const SHAPES: Table<Shape> = &[
    ("«BODY»", Inline, &[]),
    ("let mut log = Vec::new(); «{ log.push(1); BODY }»; log.push(2)", Inline, &[]),
    ("«{ BODY; fn unused() {} }»", Inline, &[Discards]),
    ("«{ if no() { let _ = [1][1] / 0; } BODY }»", Inline, &[Computes]),
    ("«|| BODY»", Inline, &[IsClosure]),
    ("«move || BODY»", Inline, &[IsClosure]),
    ("let mut outer = 0; «move || { outer = 1; BODY }»; if outer == 1 { unreachable!() }", Inline, &[IsClosure]),
    ("«return BODY»", Inline, &[]),
    ("«if yes() { return BODY; } else { unreachable!() }»", Inline, &[GoesOn]),
    ("«loop { break BODY }»", Inline, &[]),
    ("«if yes() { BODY; }»", Inline, &[Discards, GoesOn]),
    ("«for _ in 0..1 { BODY; }»", Inline, &[Discards]),
    ("let mut turns = 0..1; «while turns.next().is_some() { BODY; }»", Inline, &[Discards]),
    ("«{ let _last = BODY; }»", Inline, &[Discards]),
    ("«{ _ = BODY; }»", Inline, &[Discards]),
    ("«drop((1, BODY))»", Inline, &[Discards]),
    ("«{ ready(()).await; BODY }»", Inline, &[Awaits]),
    ("«{ ignore!(=> ready(()).await); BODY }»", Inline, &[Awaits, Computes]),
    ("«{ retry(async || ready(()).await); BODY }»", Inline, &[]),
    ("«{ call(|| Some(None::<u8>?)); BODY }»", Inline, &[]),
    ("«{ async fn unused() { ready(()).await } BODY }»", Inline, &[]),
    ("«{ futures::select_biased! { () = futures::future::ready(()) => {} default => {} }; BODY }»", Inline, &[Returns]),
    ("«|| -> _ { BODY }»", OwnFlow, &[IsClosure, NotAsync]),
    ("«&|| BODY»", OwnFlow, &[IsClosure, NotAsync]),
    ("«async { BODY }.await»", OwnFlow, &[Awaits]),
    ("«ready(BODY).await»", Passed, &[Awaits]),
    ("«leak(BODY)»", Passed, &[]),
    ("«{ let cell = std::cell::RefCell::new(1); second(cell.borrow().clone(), BODY) }»", Passed, &[]),
    ("let items = vec![false, true]; «items[usize::from(BODY)]»", Passed, &[NeedsBool, Computes]),
    ("«vec![false, true][usize::from(BODY)]»", Passed, &[NeedsBool, Computes]),
    ("let items = vec![String::new(); 2]; «items[usize::from(BODY)]»", Replaced, &[NeedsBool, Computes]),
    ("«vec![String::new(); 2][usize::from(BODY)]»", Replaced, &[NeedsBool, Computes]),
    ("«|| -> Box<dyn Send> { if no() { return Box::new(1) } Box::new(BODY) }»", Replaced, &[NeedsBool, IsClosure, NotAsync]),
    ("«Some(BODY)»", InSome, &[]),
    ("«Ok(BODY)»", InOk, &[]),
    ("«return Ok(BODY)»", InOk, &[]),
    ("fn f() -> bool { BODY } «f»", Named, &[NeedsBool]),
    ("let f = || BODY; «f»", Named, &[]),
    ("let f = || BODY; «&f»", Named, &[]),
    ("let mut f = || BODY; «&mut f»", Named, &[]),
    ("let row = (|| BODY,); «row.0»", Named, &[]),
    ("let f: Box<dyn FnOnce() -> _> = Box::new(|| BODY); «f»", Named, &[]),
    ("let f: Box<dyn Fn() -> _> = Box::new(|| BODY); «&&f»", Named, &[]),
    ("let mut f: Box<dyn FnMut() -> _> = Box::new(|| BODY); «&mut f»", Named, &[]),
    ("let f: Rc<dyn Fn() -> _> = Rc::new(|| BODY); «f»", Named, &[]),
    ("let f: Rc<dyn Fn() -> _> = Rc::new(|| BODY); «&f»", Named, &[]),
    ("let mut f = Arc::new(|| BODY); «&mut f»", Named, &[]),
    ("let f: Arc<dyn Fn() -> _> = Arc::new(|| BODY); «&&f»", Named, &[]),
    ("let f = Box::new(Rc::new(Arc::new(|| BODY))); «&f»", Named, &[]),
    ("let table = [Rc::new(|| BODY)]; for f in &table { «f»; }", Named, &[]),
    ("let table = [|| BODY]; «table[0]»", Named, &[Computes]),
    ("let table: Vec<Rc<dyn Fn() -> _>> = vec![Rc::new(|| BODY)]; «&table[0]»", Named, &[Computes]),
    ("let table = [|| BODY]; «table[no_index()]»", NotFound, &[Computes]),
];

#[derive(Clone, Copy, PartialEq)]
pub enum Around {
    /// It gives the expression's value.
    Same,
    /// It puts a `bool` in a `Result` with an error type of its own.
    OwnResult,
    /// It returns an `Err` for `false`.
    Ensure,
    /// The expression is the operand of an assertion that passes.
    Asserted,
}

use Around::*;

/// The parameters of a `macro_rules!` that stands around any program with a `$`, and its arguments.
#[rustfmt::skip]
pub const FRAGMENTS: &[(&str, &str)] = &[
    ("$two:expr", "1 + 1"), ("$block:block", "{ yes(); }"), ("$let:stmt", "let two = 2"),
    ("$call:stmt", "drop(1)"), ("$name:ident", "two"), ("$item:item", "struct Unused;"),
    ("$bounds:ty", "dyn Send + Sync"), ("$small:pat", "1 | 2"), ("$one:pat_param", "1"),
    ("$path:path", "std::convert::identity"), ("$minus:literal", "-1"), ("$label:lifetime", "'label"),
    ("$meta:meta", "allow(dead_code)"), ("$vis:vis", "pub"), ("$tt:tt", "&&"),
];

#[rustfmt::skip]
pub const AROUND: Table<Around> = &[
    ("EXPR", Same, &[]),
    ("{ EXPR }", Same, &[]),
    ("(EXPR)", Same, &[]),
    ("unsafe { EXPR }", Same, &[]),
    ("if no() { EXPR } else { EXPR }", Same, &[]),
    ("match yes() { true => EXPR, false => { EXPR } }", Same, &[]),
    ("match yes() { true => EXPR, false => unreachable!() }", Same, &[GoesOn]),
    ("match EXPR { value => value }", Same, &[GoesOn]),
    ("vec![EXPR].remove(0)", Same, &[GoesOn, Calls]),
    ("dbg!(EXPR)", Same, &[NeedsBool, GoesOn]),
    (r#"format!("{}", EXPR) == "true""#, Same, &[NeedsBool, GoesOn, IsCondition]),
    ("unsafe { EXPR } == true", Same, &[NeedsBool, GoesOn, StartsWithBlock, IsCondition]),
    ("match EXPR { value => value } && yes()", Same, &[NeedsBool, GoesOn, StartsWithBlock, IsCondition]),
    ("{ let _ = [0; { let mut n = 0; while n < 1 { n = 1 } n }]; EXPR }", Same, &[]),
    ("{ #[cfg(any())] assert!(give(Some(true))?); EXPR }", Same, &[Tries]),
    ("if let value = EXPR && yes() { value } else { unreachable!() }", Same, &[GoesOn, LetChain, Early]),
    (r#"serde_json::json!({ "a": EXPR })["a"] == true"#, Same, &[NeedsBool, GoesOn, Computes, IsCondition]),
    ("matches!((), () if EXPR)", Same, &[NeedsBool, GoesOn, IsCondition]),
    ("tokio::select! { () = ready(()) => second::<(), bool>((), EXPR), }", Same, &[NeedsBool, GoesOn, Awaits, Returns, Calls]),
    ("EXPR && $two * 2 == 4", Same, &[NeedsBool, GoesOn, Computes, IsCondition]),
    ("matches!((EXPR, 4), (true, n) if n == $two * 2)", Same, &[NeedsBool, GoesOn, Computes, IsCondition]),
    ("{ const FOUR: u8 = $two * 2; EXPR && FOUR == 4 }", Same, &[NeedsBool, GoesOn, Computes, IsCondition]),
    ("{ $block (EXPR) }", Same, &[]),
    ("{ $let; $call; assert!($name == 2); EXPR }", Same, &[]),
    ("{ $item #[$meta] $vis fn unused(_: &$bounds) {} EXPR }", Same, &[Computes]),
    ("match (EXPR, 2, $minus) { (value, _n @ $small, $minus | $one) => value, _ => unreachable!() }", Same, &[GoesOn, Computes, Early]),
    ("($label: { $path(EXPR) $tt true })", Same, &[NeedsBool, GoesOn, Calls, IsCondition]),
    ("in_result(EXPR)", OwnResult, &[NeedsBool, GoesOn, Calls]),
    ("{ anyhow::ensure!(EXPR); true }", Ensure, &[NeedsBool, GoesOn, Returns, ReturnsAnyhow]),
    ("{ let value; assert!(second(value = EXPR, true)); value }", Asserted, &[NeedsBool, GoesOn, Calls]),
    ("{ let value; proptest::prop_assert!(second(value = EXPR, true)); value }", Asserted, &[NeedsBool, GoesOn, Returns, ReturnsProptest, Calls]),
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
    ("give(true)", (Gives(true), Boolean), &[]),
    ("give(false)", (Gives(false), Boolean), &[]),
    ("give(None::<u8>)", (GivesNone, Optional), &[]),
    ("ok(ERROR)", (Gives(true), Fallible), &[]),
    ("ok(ERROR)?", (Gives(true), Boolean), &[Tries]),
    ("!ok(ERROR)?", (Gives(false), Boolean), &[Tries, GoesOn, IsCondition]),
    ("err(ERROR)", (ReturnsErr, Fallible), &[]),
    ("err(ERROR)?", (ErrAtQuestionMark, Boolean), &[Tries]),
    ("give(None::<bool>)?", (NoneAtQuestionMark, Boolean), &[Tries]),
    ("crash()", (Panics(TEXT_PANIC), Boolean), &[]),
    ("crash_instead_of(ERROR)", (Panics(TEXT_PANIC), Fallible), &[]),
    ("crash_instead_of(ERROR)?", (Panics(TEXT_PANIC), Boolean), &[Tries]),
    ("raise(Fault::Code(7))", (Panics(&[TheFault, NoMessage]), Boolean), &[]),
    ("raise(7_u32)", (Panics(&[NumberPayload, NoMessage]), Boolean), &[]),
    ("join_a_crash()", (ReturnsJoinedPanic, Fallible), &[]),
    ("join_a_crash()?", (JoinedPanicAtQuestionMark, Boolean), &[Tries]),
    ("join_a_crash().unwrap()", (Panics(&[]), Boolean), &[Unwraps]),
    ("exit()", (Exits, Boolean), &[]),
];

/// `text` is a local `String`.
#[rustfmt::skip]
pub const ERRORS: Table<&[Fact]> = &[
    ("Fault::Code(7)", &[Part, Whole, TheFault], &[]),
    ("NoTraits", &[NoMessage], &[]),
    ("DebugOnly(BOOM)", &[Part], &[]),
    ("Box::<dyn std::error::Error>::from(Fault::Code(7))", &[Part, Whole, TheFault], &[]),
    ("std::io::Error::other(Fault::Code(7))", &[Part, Whole, TheFault, IoKind], &[]),
    (r#"anyhow::Error::new(Fault::Code(7)).context("outer")"#, &[Part, TheFault], &[]),
    ("opaque(Fault::Code(7))", &[Part, Whole, TheFault], &[IsOpaque]),
    ("Borrowed(text)", &[Part, Whole], &[Borrows]),
];

#[derive(Clone, Copy, PartialEq)]
pub enum Position {
    NoSetUp,
    Statement,
    /// It decides whether the body runs.
    Head,
    /// It is in the same expression as the body.
    Operand,
    ClosureInStatement,
    ClosureInOperand,
    /// It is in a closure whose panic the code catches and discards.
    Caught,
    Helper,
    /// It comes after the body.
    Last,
}

use Position::*;

#[rustfmt::skip]
pub const POSITIONS: Table<Position> = &[
    ("BODY", NoSetUp, &[]),
    ("{ STEP; BODY }", Statement, &[]),
    ("{ let _step = STEP; BODY }", Statement, &[]),
    ("{ let _step = STEP; let value = BODY; value }", Statement, &[]),
    ("{ for _ in 0..2 { STEP; } BODY }", Statement, &[]),
    ("if yes() { STEP; BODY } else { unreachable!() }", Statement, &[GoesOn]),
    ("if no() { unreachable!() } else { STEP; BODY }", Statement, &[GoesOn]),
    ("match yes() { true => { STEP; BODY } false => unreachable!() }", Statement, &[GoesOn]),
    ("second(STEP, BODY)", Operand, &[GoesOn, Calls]),
    ("(STEP).and_give(BODY)", Operand, &[GoesOn, Calls]),
    ("(STEP, BODY).1", Operand, &[GoesOn]),
    ("if second(STEP, true) { BODY } else { unreachable!() }", Head, &[GoesOn]),
    ("match STEP { _ => BODY }", Head, &[]),
    ("match () { () if second(STEP, true) => BODY, () => unreachable!() }", Head, &[GoesOn]),
    ("for _ in [STEP] { BODY; }", Head, &[Discards]),
    ("if let _ = STEP && yes() { BODY } else { unreachable!() }", Head, &[GoesOn, LetChain]),
    ("{ call(|| { STEP; }); BODY }", ClosureInStatement, &[]),
    ("{ block_on(async { STEP; }); BODY }", ClosureInStatement, &[]),
    ("{ spawn(|| { STEP; }).join().unwrap(); BODY }", ClosureInStatement, &[]),
    ("{ let kept = catch_unwind(|| { STEP; }); kept.unwrap_or_else(|e| resume_unwind(e)); BODY }", ClosureInStatement, &[]),
    ("{ let t = lives_ok!(Builder::new().spawn(|| { STEP; })); t.join().unwrap(); BODY }", ClosureInStatement, &[]),
    ("{ let t = assert_ok!(Builder::new().spawn(|| { STEP; })); t.join().unwrap(); BODY }", ClosureInStatement, &[Computes, Returns]),
    ("{ let t = eval!(spawn(|| { STEP; })); t.unwrap().join().unwrap(); BODY }", ClosureInStatement, &[]),
    ("second(call(|| { STEP; }), BODY)", ClosureInOperand, &[GoesOn, Calls]),
    ("{ let _ = catch_unwind(|| { STEP; }); let value = BODY; value }", Caught, &[]),
    ("{ fn helper() { STEP; } helper(); BODY }", Helper, &[]),
    ("{ let _ = BODY; STEP; }", Last, &[Discards, GoesOn, Early]),
    ("{ let _ = BODY; drop((1, STEP)) }", Last, &[Discards, GoesOn, Early]),
    (r#"{ let _ = BODY; serde_json::json!({ "a": ({ STEP; }), "b": 1 }); }"#, Last, &[Discards, GoesOn, Early]),
    ("{ let _ = BODY; tokio::select! { () = ready(()) => { STEP; } } }", Last, &[Discards, GoesOn, Awaits, Returns, Early]),
];

#[derive(Clone, Copy, PartialEq)]
pub enum Wrapper {
    Bare,
    /// It runs its arguments, and then goes on.
    Runs,
    /// The same, in an async block.
    RunsAsync,
    /// It runs its arguments, and then returns an `Err`.
    Bails,
    /// It never gets to the end of its arguments.
    Skips,
}

use Wrapper::*;

#[rustfmt::skip]
pub const WRAPPERS: Table<Wrapper> = &[
    ("CHECK", Bare, &[]),
    ("assert_ok!({ CHECK; ok_if(true) })", Runs, &[Computes, Asserts]),
    ("vec![{ CHECK; 1 }]", Runs, &[]),
    (r#"format!("{}", { CHECK; 1 })"#, Runs, &[]),
    (r#"serde_json::json!({ "a": ({ CHECK; 1 }) })"#, Runs, &[]),
    (r#"anyhow::anyhow!("{}", { CHECK; 1 })"#, Runs, &[]),
    (r#"eyre::eyre!("{}", { CHECK; 1 })"#, Runs, &[]),
    (r#"anyhow::ensure!({ CHECK; true }, "unused")"#, Runs, &[Returns, ReturnsAnyhow]),
    (r#"if yes() { anyhow::bail!("{}", { CHECK; 1 }) }"#, Bails, &[Returns, ReturnsAnyhow]),
    ("assert!({ CHECK; true })", Runs, &[Asserts]),
    ("debug_assert_eq!({ CHECK; 1 }, 1)", Runs, &[Asserts]),
    (r#"proptest::prop_assert!({ CHECK; true }, "unused")"#, Runs, &[Returns, ReturnsProptest, Asserts]),
    ("lives_ok!({ CHECK; 1 })", Runs, &[IsOurs, Asserts]),
    ("lives_and!({ CHECK; true })", Runs, &[IsOurs, Asserts]),
    ("lives_ok!({ CHECK; ready(1).await })", Runs, &[IsOurs, Awaits, Asserts]),
    ("lives_ok!(|| { CHECK; tokio::join!(ready(1)) })", Runs, &[IsOurs, Awaits, Asserts]),
    ("lives_ok!({ CHECK; retry(async || ready(()).await) })", Runs, &[IsOurs, Asserts]),
    ("tokio::select! { () = ready(()) => { CHECK; 1 } }", Runs, &[Awaits]),
    ("futures::select_biased! { () = futures::future::ready(()) => { CHECK; 1 } }", Runs, &[Awaits]),
    ("tokio::join!(async { CHECK; })", RunsAsync, &[Awaits]),
    ("tokio::try_join!(async { CHECK; ok_if(true) })", RunsAsync, &[Awaits]),
    ("eval!({ CHECK; ok_if(true) })", Runs, &[IsOurs]),
    ("dies_ok!({ CHECK; ok_if(false) })", Runs, &[IsOurs, Asserts]),
    (r#"throws_ok!({ CHECK; ok_if(false) }, "not set up")"#, Runs, &[IsOurs, Asserts]),
    (r#"subtest!("inner", { CHECK; skip!("unused") })"#, Runs, &[IsOurs, InSubtest, Asserts]),
    (r#"subtest!("inner", { CHECK; })"#, Runs, &[IsOurs, InSubtest, Asserts]),
    ("stringify!(CHECK)", Skips, &[]),
    ("quote::quote!(CHECK)", Skips, &[]),
    ("poll_once(std::pin::pin!(async { lives_ok!({ std::future::pending::<()>().await; CHECK; }) }))", Skips, &[IsOurs]),
];

/// The assertion in the set-up, and whether it fails with an `Err` and not with a panic.
#[rustfmt::skip]
pub const CHECKS: Table<bool> = &[
    ("assert!(HOLDS)", false, &[]),
    (r#"std::assert_eq!(HOLDS, true, "described")"#, false, &[]),
    ("debug_assert!(HOLDS)", false, &[]),
    ("assert_ok!(ok_if(HOLDS))", false, &[Computes]),
    ("lives_ok!(ok_if(HOLDS))", false, &[]),
    ("{ assert2::assert!(yes() && HOLDS); }", false, &[]),
    ("{ assert2::let_assert!(Ok(_n) = ok_if(HOLDS)); }", false, &[Computes]),
    (r#"{ assert2::assert!(let Ok(_) = ok_if(HOLDS), "{}", only_on_failure(HOLDS)); }"#, false, &[AllowsUnused]),
    ("labelled::assert_eq!(left: $two * 2 == 4, right: HOLDS)", false, &[Computes]),
    ("proptest::prop_assert!(HOLDS)", true, &[Returns, ReturnsProptest]),
    ("assert_eq!(set_up_if(HOLDS)?, 1)", true, &[Tries]),
];

pub const CONDITIONS: Table<bool> = &[("yes()", true, &[]), ("no()", false, &[])];

#[derive(Clone, Copy, PartialEq)]
pub enum Place {
    Plain,
    Async,
    /// The assertion stands in a `macro_rules!`, which takes the code with this matcher and passes it
    /// on as this.
    Forwarded(&'static str, &'static str),
    ForbidsLints,
}

use Place::*;

#[rustfmt::skip]
pub const PLACES: Table<Place> = &[
    ("TEST;", Plain, &[]),
    ("block_on(async { TEST; });", Async, &[]),
    ("fn generic<T>() { TEST; } generic::<u8>();", Plain, &[]),
    (r#"subtest!("outer", tests = 1, { TEST; });"#, Plain, &[InSubtest]),
    (r#"block_on(async { subtest!("outer", tests = 1, { TEST; }) });"#, Async, &[InSubtest]),
    ("TEST;", Forwarded("$code:expr", "$code"), &[]),
    ("TEST;", Forwarded("$($code:tt)+", "$($code)+"), &[]),
    ("#[forbid(arithmetic_overflow, unconditional_panic, unused_macros)] mod strict { use super::*; pub fn test() { TEST; } } strict::test();", ForbidsLints, &[]),
];

pub const EDITIONS: Table<u16> = &[("", 2021, &[]), ("", 2024, &[])];
