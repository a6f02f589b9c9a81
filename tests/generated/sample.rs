//! Choosing cases: each row in a few plain programs, enough to have every pair of rows, or any number
//! at random.

use std::collections::BTreeSet;

use test_exception_tests::generated::Verdict;

use crate::case::{all_rows, Case, SIZES, TABLES};
use crate::limits::why_left_out;
use crate::model::{predict, reaches_body};

/// How many allowed cases a pair is tried in, before it counts as left out.
const TRIES: usize = 1500;

/// SplitMix64, so that a seed gives the same cases with any version of any dependency.
pub struct Random(pub u64);

impl Random {
    pub fn below(&mut self, end: usize) -> usize {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        ((mixed ^ (mixed >> 31)) % end as u64) as usize
    }

    /// Plain rows come more often than the others, which would hide what one of them does alone.
    fn case(&mut self) -> Case {
        Case(SIZES.map(|size| if self.below(4) == 0 { 0 } else { self.below(size) }))
    }

    /// `count` different cases.
    pub fn cases(&mut self, count: usize) -> Vec<Case> {
        let mut cases = BTreeSet::new();
        while cases.len() < count {
            cases.extend(Some(self.case().normalized()).filter(|&case| is_allowed(case)));
        }
        cases.into_iter().collect()
    }
}

pub fn is_allowed(case: Case) -> bool {
    why_left_out(&case.rows()).is_none()
}

pub fn passes(case: Case) -> bool {
    predict(&case.rows()).0 == Verdict::Passes
}

/// Plain programs, whose verdict each turns on one rule of the manual.
#[rustfmt::skip]
const PROBES: &[&[&str]] = &[
    // What is set-up, and what is the code under test.
    &["{ STEP; BODY }", "no()", "crash()"],
    &["{ let _ = BODY; STEP; }", "no()"],
    &["{ let _step = STEP; let value = BODY; value }", "crash()"],
    &["{ STEP; BODY }", "no()", "assert_eq!(set_up_if(HOLDS)?, 1)", "ok(ERROR)?"],
    // What promises an `Err`.
    &["{ STEP; BODY }", "crash_instead_of(ERROR)?", r#"throws_ok!(CODE, "boom")"#],
    &["{ STEP; BODY }", "crash_instead_of(ERROR)", r#"throws_ok!(CODE, "boom")"#],
    // Where a `?` goes, and what its error is.
    &["err(ERROR)?", "throws_ok!(CODE, |e| any(e))"],
    &["{ STEP; BODY }", "give(None::<bool>)?"],
    &["lives_ok!(CODE)", "!ok(ERROR)?"],
    &["{ STEP; BODY }", "ok(ERROR)?", "lives_and!(CODE)", r#"subtest!("outer", tests = 1, { TEST; });"#],
];

/// Each probe with each row in the place of its own. A row that needs an async context or a newer
/// edition gets it.
pub fn every_row_probed() -> Vec<Case> {
    let is_async = Case::of(&["block_on(async { TEST; });"]).0[4];
    let mut cases = BTreeSet::new();
    for probe in PROBES.iter().map(|texts| Case::of(texts)) {
        for (table, row) in all_rows() {
            let case = probe.with_row(table, row);
            let choices = [case, case.with_row(4, is_async), case.with_row(10, 1)];
            cases.extend(choices.into_iter().find(|&case| is_allowed(case)));
        }
    }
    cases.into_iter().collect()
}

/// The pairs of rows that some case has had.
pub struct Coverage(Vec<bool>);

const MOST_ROWS: usize = 64;

/// Two tables, and a row of each.
type Pair = [(usize, usize); 2];

impl Coverage {
    fn has(&mut self, [(first, one), (second, other)]: Pair) -> &mut bool {
        &mut self.0[((first * TABLES + second) * MOST_ROWS + one) * MOST_ROWS + other]
    }

    /// How many of the pairs in `case` are new.
    pub fn gain(&mut self, case: Case) -> usize {
        let mut gain = 0;
        for_each_pair(case, |pair| gain += usize::from(!*self.has(pair)));
        gain
    }

    pub fn pairs(&self) -> usize {
        self.0.iter().filter(|&&is_covered| is_covered).count()
    }
}

/// For each table, whether its row has a part in the verdict. A body that never runs has none.
pub fn tables_that_count(case: Case) -> [bool; TABLES] {
    let mut counts = case.tables_in_use();
    if !reaches_body(&case.rows()) {
        counts[6..9].fill(false);
    }
    counts
}

fn for_each_pair(case: Case, mut visit: impl FnMut(Pair)) {
    let in_use = tables_that_count(case);
    for second in 0..TABLES {
        for first in 0..second {
            if in_use[first] && in_use[second] {
                visit([(first, case.0[first]), (second, case.0[second])]);
            }
        }
    }
}

/// Cases that between them have every pair of rows that the limits allow. Most programs fail, and
/// would fail for a wrong reason too, so one that passes is taken wherever there is one.
pub fn every_pair(random: &mut Random) -> (Vec<Case>, Coverage) {
    assert!(SIZES.iter().all(|&size| size <= MOST_ROWS));
    let mut coverage = Coverage(vec![false; (TABLES * MOST_ROWS).pow(2)]);
    let rows = Vec::from_iter(all_rows());
    let mut pairs: Vec<Pair> = (rows.iter())
        .flat_map(|&one| rows.iter().filter(move |row| one.0 < row.0).map(move |&row| [one, row]))
        .collect();
    // The largest tables need the most cases, and the pairs of the others fit in beside theirs.
    pairs.sort_by_key(|[one, other]| std::cmp::Reverse(SIZES[one.0] * SIZES[other.0]));

    let (mut cases, mut completions) = (Vec::new(), random.cases(TRIES));
    for pair in pairs {
        if *coverage.has(pair) {
            continue;
        }
        completions.rotate_left(random.below(TRIES));
        let mut allowed = completions.iter().filter_map(|&case| completed(pair, case)).peekable();
        let Some(&first) = allowed.peek() else { continue };
        let mut case = allowed.take(TRIES / 10).find(|&case| passes(case)).unwrap_or(first);
        let mut gain = coverage.gain(case);
        for &(table, row) in &rows {
            let other = case.with_row(table, row);
            let other_gain = coverage.gain(other);
            if other_gain > gain
                && completed(pair, other) == Some(other)
                && passes(other) >= passes(case)
            {
                (case, gain) = (other, other_gain);
            }
        }
        for_each_pair(case, |pair| *coverage.has(pair) = true);
        cases.push(case);
    }
    (cases, coverage)
}

/// `case` with the rows of `pair`, if the program then has both and is allowed.
fn completed(pair: Pair, mut case: Case) -> Option<Case> {
    pair.iter().for_each(|&(table, row)| case.0[table] = row);
    let (case, in_use) = (case.normalized(), tables_that_count(case.normalized()));
    (pair.iter().all(|&(table, _)| in_use[table]) && is_allowed(case)).then_some(case)
}
