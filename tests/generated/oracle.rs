//! Generated comparisons, which must compile, warn and decide in a check, a predicate and a guard as
//! they do in `assert!`. So rustc is the oracle, and there is no model.

use crate::compiler::{in_parallel, Compiler};
use crate::operands::{Operand, FAMILIES, FRAMES, OPERATORS, PLACES};
use crate::seen::{compile_and_run, Seen};
use crate::share;

const BATCH: usize = 100;

#[derive(Clone, Copy)]
struct Comparison {
    sides: [Operand; 2],
    operator: &'static str,
    /// The statement, with a hole for the assertion, and the condition, with one for the comparison.
    frame: [&'static str; 2],
    edition: u16,
}

#[test]
fn a_sample_of_the_operands() {
    check("some-operands", share(&every_pair_of_operands(), true));
}

#[test]
#[ignore = "it takes a minute; `.ci/slow` runs it"]
fn the_rest_of_the_operands() {
    check("operands", share(&every_pair_of_operands(), false));
}

fn every_pair_of_operands() -> Vec<Comparison> {
    // Each step is prime to the number of choices, so each operand meets them all.
    let varied = |(index, sides): (usize, [Operand; 2])| {
        let (operator, frame) = (OPERATORS[index % 7 % 6], FRAMES[index % 11 % 6]);
        Comparison::with_any_unsafe(sides, operator, frame, [2021, 2024][index % 5 % 2])
    };
    let mut all = Vec::from_iter(pairs().enumerate().flat_map(varied));
    // Equal sides tell `<=` from `<`, and a zero makes a comparison useless.
    for sides in pairs().filter(|[left, right]| left.1 == "n" && ["0", "one()"].contains(&right.1))
    {
        for (operator, sides) in
            OPERATORS.iter().flat_map(|&one| [(one, sides), (one, [sides[1], sides[0]])])
        {
            all.extend(Comparison::with_any_unsafe(sides, operator, FRAMES[0], 2021));
        }
    }
    all
}

#[test]
#[ignore = "it takes minutes"]
fn every_pair_with_every_operator() {
    let mut all = Vec::new();
    for (index, sides) in pairs().enumerate() {
        for (turn, operator) in OPERATORS.into_iter().enumerate() {
            let (frame, edition) =
                (FRAMES[(index + turn) % 6], [2021, 2024][(index / 6 + turn) % 2]);
            all.extend(Comparison::with_any_unsafe(sides, operator, frame, edition));
        }
    }
    check("operators", all);
}

fn pairs() -> impl Iterator<Item = [Operand; 2]> {
    let of_family = |family: &'static &[Operand]| {
        family.iter().flat_map(|&left| family.iter().map(move |&right| [left, right]))
    };
    FAMILIES.iter().flat_map(of_family)
}

impl Comparison {
    /// One comparison, or two if it needs `unsafe`: with that inside the assertion, and around it.
    fn with_any_unsafe(
        sides: [Operand; 2],
        operator: &'static str,
        frame: &'static str,
        edition: u16,
    ) -> Vec<Comparison> {
        let is_unsafe = sides.iter().any(|side| side.0.concat().contains("static mut"));
        let frames = match is_unsafe {
            true => vec![["IT", "unsafe { IT }"], ["unsafe { IT; }", frame]],
            false => vec![["IT", frame]],
        };
        frames.into_iter().map(|frame| Comparison { sides, operator, frame, edition }).collect()
    }

    fn program(&self, place: &str) -> String {
        let ([left, right], [statement, frame]) = (self.sides, self.frame);
        // At the start of a statement, a block would be all of it.
        let first = if left.1.starts_with('{') { format!("({})", left.1) } else { left.1.into() };
        let condition = frame.replace("IT", &format!("{first} {} {}", self.operator, right.1));
        let mut before = left.0.to_vec();
        before.extend(right.0.iter().filter(|statement| !left.0.contains(statement)));
        let assertion = statement.replace("IT", &place.replace("CONDITION", &condition));
        let after = if left == right { "" } else { right.2 };
        format!("{} {assertion}; {} {after}", before.join(" "), left.2)
    }

    /// How `ours` differs from `plain`, apart from what the manual says of this comparison.
    fn disagreement(&self, plain: &Seen, ours: &Seen) -> Option<String> {
        let has = |texts: &[&str]| self.sides.iter().any(|side| texts.contains(&side.1));
        let is_borrowed_from_packed = plain.error.as_ref().is_some_and(|e| e.starts_with("E0793"));
        let wanted = match plain.ending.as_str() {
            "false" if !self.frame[1].starts_with("unsafe") => "false, with its sides",
            ending => ending,
        };
        Some(match (&plain.error, &ours.error) {
            // A short array is copied, where plain Rust would refuse to borrow it.
            (_, Some(error)) if is_borrowed_from_packed && !has(&["h.kind"]) => error.clone(),
            // A binding is a reference. It compares with more than its value does, but has no default.
            (Some(_), None) if is_borrowed_from_packed || has(&["_bound"]) => return None,
            (Some(_), Some(_)) => return None,
            (Some(error), None) => format!("it compiles, and `assert!` gives {error}"),
            (None, Some(_)) if has(&["_bound"]) && has(&["Default::default()"]) => return None,
            // Rust moves a `Box<dyn Trait>` on the right, which then cannot be shown.
            (None, Some(error)) => (self.sides[1].1 != "got").then(|| error.clone())?,
            _ if plain.lints != ours.lints => {
                format!("it warns of {:?}, and `assert!` of {:?}", ours.lints, plain.lints)
            }
            _ if ours.ending != wanted => format!("it is {}, and not {wanted}", ours.ending),
            _ => return None,
        })
    }
}

fn check(name: &str, all: Vec<Comparison>) {
    let compiler = Compiler::new(name);
    let (older, newer): (Vec<Comparison>, Vec<Comparison>) =
        all.iter().partition(|comparison| comparison.edition == 2021);
    let batches = older.chunks(BATCH).chain(newer.chunks(BATCH));
    let found = in_parallel(batches, |name, batch| check_batch(&compiler, name, batch));
    crate::announce(&found, all.len() * (PLACES.len() - 1));
}

/// Gives each program that disagrees, and what is wrong with it.
fn check_batch(compiler: &Compiler, name: &str, batch: &[Comparison]) -> Vec<(String, String)> {
    let programs =
        batch.iter().flat_map(|comparison| PLACES.map(|place| comparison.program(place)));
    let programs = Vec::from_iter(programs);
    let edition = batch[0].edition;
    let seen = compile_and_run(compiler, name, edition, &programs);

    let disagreement = |(index, program): (usize, &String)| {
        let (comparison, place) = (&batch[index / PLACES.len()], index % PLACES.len());
        let problem = comparison.disagreement(&seen[index - place], &seen[index]);
        Some((format!("/* {edition} */ {program}"), problem.filter(|_| place > 0)?))
    };
    programs.iter().enumerate().filter_map(disagreement).collect()
}
