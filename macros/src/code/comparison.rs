//! A comparison that shows its sides if it is false.
//!
//! It stays Rust's own operator, with the user's span, so that it is typed, linted and decided as
//! usual. A number or a variable stays where it is written, and any other side is evaluated first:
//!
//! ```text
//! n > 1        n > 1 || note_sides(&n, Number("1"), ..)
//! a[0] == b    match &a[0] { left => *left == b || note_sides(left, &b, ..) }
//! ```
//!
//! `dispatch/compare.rs` in the runtime has the functions that this calls.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{quote, quote_spanned, ToTokens};
use syn::{BinOp, Expr, ExprBinary, Path};

use super::place::{is_name, is_place, root, type_of};
use crate::syntax::classify::{
    is_variable, last_name, may_be_a_static, number, starts_upper, without_parentheses, Variant,
};
use crate::syntax::known_macros::{is_known, Fact};
use crate::syntax::source;
use crate::syntax::spans::first_span;
use crate::syntax::tokens::{calls_macro, macro_name, TieBreaker};

pub fn is_comparison(binary: &ExprBinary) -> bool {
    use BinOp::{Eq, Ge, Gt, Le, Lt, Ne};
    matches!(binary.op, Eq(_) | Ne(_) | Lt(_) | Le(_) | Gt(_) | Ge(_))
}

/// How one side of a comparison is read.
#[derive(PartialEq)]
enum Side {
    /// A numeric literal or `NAN`, for which rustc's lints look, with the text that a report shows. A
    /// second copy of a literal would have a type of its own.
    Number(String),
    /// A variable or another literal, which can be read again after the comparison.
    Repeatable,
    /// A field, which may be in a packed struct, or a static, which may be `mut`. Rust compares a
    /// scalar there without a reference, and so must we.
    Unborrowable,
    /// Any other place, which is borrowed. A constant or an array like `[0; N]` counts too, since Rust
    /// keeps it off the stack.
    Place,
    Value,
}

impl Side {
    fn of(side: &Expr) -> Side {
        let side = without_parentheses(side);
        if let Some(text) = number(side) {
            return Side::Number(text);
        }
        match side {
            Expr::Path(name) if last_name(&name.path) == "NAN" => {
                Side::Number(source::text(name.to_token_stream()))
            }
            _ if is_variable(side) || matches!(side, Expr::Lit(_)) => Side::Repeatable,
            _ if may_be_unborrowable(side) => Side::Unborrowable,
            Expr::Macro(call) if !is_known(&macro_name(&call.mac)) => Side::Place,
            _ if is_place(side) || matches!(side, Expr::Repeat(_)) => Side::Place,
            _ => Side::Value,
        }
    }
}

fn may_be_unborrowable(side: &Expr) -> bool {
    match without_parentheses(side) {
        Expr::Index(item) => may_be_unborrowable(&item.expr),
        Expr::Path(name) => may_be_a_static(&name.path),
        other => matches!(other, Expr::Field(_)),
    }
}

/// Whether `side` is made of literals that tell all of its type, as `Some(1)` and `[1, 2]` are. A variant
/// of any other enum may leave a type parameter open, as `Ok(1)` does.
fn is_spelled_out(side: &Expr) -> bool {
    let is_literal = |part: &Expr| matches!(part, Expr::Lit(_)) || number(part).is_some();
    let is_whole_type = |name: &Path| {
        name.get_ident().is_some_and(starts_upper)
            && !matches!(Variant::named(name), Some(Variant::Ok | Variant::Err))
    };
    match without_parentheses(side) {
        Expr::Call(call) => {
            matches!(&*call.func, Expr::Path(name) if is_whole_type(&name.path))
                && call.args.iter().all(is_literal)
        }
        Expr::Struct(all) => {
            is_whole_type(&all.path) && all.fields.iter().all(|field| is_literal(&field.expr))
        }
        Expr::Array(all) => !all.elems.is_empty() && all.elems.iter().all(is_literal),
        Expr::Tuple(all) => all.elems.iter().all(is_literal),
        other => is_literal(other),
    }
}

/// Whether showing the sides would repeat an assertion that may have a condition of its own. Were those
/// nested, the expansion would double with each level.
pub fn would_repeat_an_assertion(ExprBinary { left, right, .. }: &ExprBinary) -> bool {
    let has_a_condition = |name: &str| Fact::HasACondition.of(name);
    let is_repeated = |side: &Expr| {
        may_be_unborrowable(side) && calls_macro(side.to_token_stream(), &has_a_condition)
    };
    is_repeated(left) || is_repeated(right)
}

/// One side in the expansion.
struct Operand {
    /// The variable for a reference to the side, and that reference, unless it stays where it is.
    binding: Option<(Ident, TokenStream)>,
    /// What stands beside the operator.
    compared: TokenStream,
    /// A reference for the report, and the tie-breaker with which the runtime asks if it is `Debug`.
    shown: TokenStream,
}

impl Operand {
    fn in_place(rt: &TokenStream, side: &Expr, kind: &Side) -> Operand {
        let shown = match kind {
            Side::Number(text) => quote!(#rt::Number(#text), 0_i32),
            _ => quote!(&#side, #TieBreaker),
        };
        Operand { binding: None, compared: side.to_token_stream(), shown }
    }

    /// With the user's `span` on the parentheses, rustc lints the comparison as the user's own.
    fn bound(name: &str, reference: TokenStream, deref: TokenStream, span: Span) -> Operand {
        let name = Ident::new(name, Span::call_site());
        let (compared, shown) = (quote_spanned!(span=> (#deref #name)), quote!(#name, #TieBreaker));
        Operand { binding: Some((name, reference)), compared, shown }
    }
}

/// `source` is what the report calls the comparison.
pub fn with_sides_shown(rt: &TokenStream, binary: &ExprBinary, source: &str) -> TokenStream {
    let ExprBinary { left, op, right, .. } = binary;
    let (left_kind, right_kind, span) = (Side::of(left), Side::of(right), first_span(op));
    let right_runs_code = !(is_name(right) || is_spelled_out(right));
    let reference = |side: &Expr, kind: &Side| match kind {
        Side::Unborrowable => copy_or_borrow(rt, side),
        _ => quote!(&(#side)),
    };
    // Rust coerces a value on the right to a type that the left can be compared with. The two are then
    // compared by reference, since a second coercion could move the value.
    let is_coerced = right_kind == Side::Value && !matches!(left_kind, Side::Number(_));
    let deref = if is_coerced { quote!() } else { quote!(*) };

    let left_reference = match left_kind {
        Side::Number(_) => None,
        Side::Repeatable | Side::Place if right_runs_code => {
            Some(quote!(#rt::hold(&(#left), #TieBreaker).get()))
        }
        Side::Repeatable if !is_coerced => None,
        _ => Some(reference(left, &left_kind)),
    };
    let right_reference = match right_kind {
        Side::Number(_) | Side::Repeatable => None,
        _ if !is_coerced => Some(reference(right, &right_kind)),
        _ if matches!(op, BinOp::Eq(_) | BinOp::Ne(_)) => {
            Some(quote!(&#rt::coerce_for_eq(__left, (#right))))
        }
        _ => Some(quote!(&#rt::coerce_for_ord(__left, (#right)))),
    };
    let operand = |name: &str, reference: Option<TokenStream>, side: &Expr, kind: &Side| {
        let bound = |reference| Operand::bound(name, reference, deref.clone(), span);
        reference.map_or_else(|| Operand::in_place(rt, side, kind), bound)
    };
    let operands = [
        operand("__left", left_reference, left, &left_kind),
        operand("__right", right_reference, right, &right_kind),
    ];

    let [first, second] = operands.each_ref().map(|operand| &operand.compared);
    let (shown, is_equality) = (operands.iter().map(|one| &one.shown), matches!(op, BinOp::Eq(_)));
    let whole = quote!(#first #op #second || #rt::note_sides(#(#shown),*, #source, #is_equality));
    // A `match` keeps a side's temporaries for as long as the operator would.
    let bindings = operands.iter().filter_map(|operand| operand.binding.as_ref());
    let whole = bindings.rfold(whole, |rest, (name, side)| quote!(match #side { #name => #rest }));
    if left_kind != Side::Unborrowable && right_kind != Side::Unborrowable {
        return quote!((#whole));
    }
    // The other side may tell that a field's type is small and known, whatever it is.
    let is_small = is_spelled_out(left) || is_spelled_out(right);
    let copied = if is_small { quote!(CopyIfPossible) } else { quote!(CopyIfSmall) };
    quote!(({ use #rt::#copied as _; let __holds = #whole; __holds }))
}

/// A reference to `side`, or to a copy of it.
fn copy_or_borrow(rt: &TokenStream, side: &Expr) -> TokenStream {
    // A variable may be borrowed here, so its branch need not be unreachable, which costs more to compile.
    let side_type = if is_name(side) && is_variable(root(side)) {
        quote!(if false { #rt::type_of(&raw const #side) } else { #rt::PhantomData })
    } else {
        type_of(rt, side)
    };
    quote!(#rt::as_operand(#side_type, &(#side).test_exception_operand()))
}
