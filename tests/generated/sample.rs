//! Choosing cases: enough to have every pair of rows, or any number at random.

use std::collections::BTreeSet;

use crate::case::{Case, SIZES, TABLES};
use crate::limits::why_left_out;

/// How many allowed cases a pair is tried in, before it counts as left out.
const TRIES: usize = 1500;

/// SplitMix64, so that a seed gives the same cases with any version of any dependency.
pub struct Random(pub u64);

impl Random {
    fn below(&mut self, end: usize) -> usize {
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

fn for_each_pair(case: Case, mut visit: impl FnMut(Pair)) {
    let in_use = case.tables_in_use();
    for second in 0..TABLES {
        for first in 0..second {
            if in_use[first] && in_use[second] {
                visit([(first, case.0[first]), (second, case.0[second])]);
            }
        }
    }
}

/// Cases that between them have every pair of rows that the limits allow.
pub fn every_pair(random: &mut Random) -> (Vec<Case>, Coverage) {
    assert!(SIZES.iter().all(|&size| size <= MOST_ROWS));
    let mut coverage = Coverage(vec![false; (TABLES * MOST_ROWS).pow(2)]);
    let rows: Vec<(usize, usize)> =
        (0..TABLES).flat_map(|table| (0..SIZES[table]).map(move |row| (table, row))).collect();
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
        let Some(mut case) = completions.iter().find_map(|&case| completed(pair, case)) else {
            continue;
        };
        let mut gain = coverage.gain(case);
        for &(table, row) in &rows {
            let other = case.with_row(table, row);
            let other_gain = coverage.gain(other);
            if other_gain > gain && completed(pair, other) == Some(other) {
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
    let (case, in_use) = (case.normalized(), case.tables_in_use());
    (pair.iter().all(|&(table, _)| in_use[table]) && is_allowed(case)).then_some(case)
}
