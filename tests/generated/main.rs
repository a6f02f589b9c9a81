//! Generated test programs, whose verdicts must be those of a model of the manual.
//!
//! `tables` has the parts of a program, `model` says how it should end, and `limits` leaves out what
//! cannot compile. docs/contributing.md has the command for a larger sample.
//!
//! `oracle` makes comparisons from the table in `operands`, and judges them by plain Rust. `inference`
//! does that for `lives_ok!` beside `unwrap`.

mod case;
mod compiler;
mod inference;
mod limits;
mod model;
mod operands;
mod oracle;
mod runner;
mod sample;
mod seen;
mod tables;

use std::collections::{BTreeMap, BTreeSet};
use std::env;

use case::{all_rows, Case, TABLES};
use compiler::Compiler;
use runner::{disagreements, source, Disagreements};
use sample::{every_pair, every_row_probed, is_allowed, passes, tables_that_count, Random};
use tables::Trait;

fn number(variable: &str, default: u64) -> u64 {
    env::var(variable).map_or(default, |text| text.parse().expect("a whole number"))
}

/// `cargo test` takes one in this many of the cases, and `.ci/slow` takes the rest too.
const SAMPLED: usize = 16;

/// The cases of `all` that are in that sample, or else those that are not.
fn share<T: Copy>(all: &[T], in_sample: bool) -> Vec<T> {
    let mut random = Random(7);
    all.iter().copied().filter(|_| (random.below(SAMPLED) == 0) == in_sample).collect()
}

#[test]
fn a_sample_of_the_rows() {
    check("probes", &share(&every_row_probed(), true));
}

#[test]
#[ignore = "it takes minutes; `.ci/slow` runs it"]
fn the_rest_of_the_rows() {
    let mut random = Random(1024);
    let (pairs, mut coverage) = every_pair(&mut random);
    let cases = [every_row_probed(), pairs].concat();
    let passing = cases.iter().filter(|&&case| passes(case)).count();
    println!("{} cases, of which {passing} pass, have {} pairs", cases.len(), coverage.pairs());
    for case in random.cases(2000) {
        assert_eq!(coverage.gain(case), 0, "no case has a pair in this one: {}", source(case));
    }
    assert_each_row_passes_and_fails(&cases);
    let sample = BTreeSet::from_iter(share(&every_row_probed(), true));
    check("pairs", &Vec::from_iter(BTreeSet::from_iter(cases).difference(&sample).copied()));
}

/// Only an expectation that no death meets is excused from passing.
fn assert_each_row_passes_and_fails(cases: &[Case]) {
    for (table, row) in all_rows() {
        let with_row =
            cases.iter().filter(|&&case| case.0[table] == row && tables_that_count(case)[table]);
        let verdicts = BTreeSet::from_iter(with_row.map(|&case| passes(case)));
        let mut alone = Case::default();
        alone.0[table] = row;
        let cannot_pass = alone.rows().assertion.has(Trait::NeverMet);
        let is_unknown_to_rust = alone.rows().code_has(Trait::LetChain) && verdicts.is_empty();
        let wanted = if cannot_pass { 1 } else { 2 };
        assert!(
            verdicts.len() == wanted || is_unknown_to_rust,
            "{}: {verdicts:?}",
            alone.texts()[table]
        );
    }
}

#[test]
#[ignore = "it takes minutes; set CASES and SEED"]
fn a_larger_sample() {
    check("sample", &Random(number("SEED", 1)).cases(number("CASES", 5000) as usize));
}

fn check(name: &str, cases: &[Case]) {
    let compiler = Compiler::new(name);
    let found = disagreements(&compiler, cases);
    println!("{} cases disagree, which are made plainer now", found.len());
    let kinds = simplified(&compiler, found).into_iter();
    let kinds =
        kinds.map(|(case, (said, count))| (source(case), format!("{said} ({count} like this)")));
    announce(&Vec::from_iter(kinds), cases.len());
}

/// Prints each program that is wrong, after its problem, and fails if there is any.
fn announce(found: &[(String, String)], total: usize) {
    found.iter().for_each(|(program, problem)| println!("\n// {problem}\nwrong: {program}"));
    println!("{} of {total} cases disagree", found.len());
    assert!(found.is_empty(), "the cases that disagree are printed above");
}

/// Puts in the plainest row of each table wherever the case still disagrees. Gives what is left,
/// with what went wrong and the number of cases that it stands for.
fn simplified(compiler: &Compiler, found: Disagreements) -> BTreeMap<Case, (String, usize)> {
    let mut kinds = BTreeMap::from_iter(found.into_iter().map(|(case, said)| (case, (said, 1))));
    // The first table's first row is no set-up at all, so its second is tried too. A limit may allow
    // a plain row only after another table has got its own, so all are tried twice.
    let plain_rows = [(0, 1)].into_iter().chain((0..TABLES).map(|table| (table, 0)));
    for (table, row) in plain_rows.clone().chain(plain_rows) {
        let simpler = |case: &Case| case.with_row(table, row.min(case.0[table]));
        let mut plainer: Vec<Case> = kinds.keys().map(simpler).collect();
        plainer.retain(|case| is_allowed(*case) && !kinds.contains_key(case));
        plainer.sort();
        plainer.dedup();
        let mut wrong = disagreements(compiler, &plainer);
        wrong.extend(kinds.iter().map(|(case, (said, _))| (*case, said.clone())));
        for (case, (_, count)) in std::mem::take(&mut kinds) {
            let case = Some(simpler(&case)).filter(|one| wrong.contains_key(one)).unwrap_or(case);
            kinds.entry(case).or_insert((wrong[&case].clone(), 0)).1 += count;
        }
    }
    kinds
}
