//! One row of each table, and the source text that they make.

use crate::tables::*;

pub const TABLES: usize = 10;

/// How many rows each table has, in the order of `Case`.
pub const SIZES: [usize; TABLES] = [
    POSITIONS.len(),
    WRAPPERS.len(),
    CHECKS.len(),
    CONDITIONS.len(),
    PLACES.len(),
    SHAPES.len(),
    AROUND.len(),
    ERRORS.len(),
    ENDINGS.len(),
    ASSERTIONS.len(),
];

/// The number of a row in each table.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Case(pub [usize; TABLES]);

/// The rows of a case.
pub struct Rows {
    pub position: (&'static str, Position),
    pub wrapper: (&'static str, Wrapper),
    pub check: (&'static str, bool),
    pub condition: (&'static str, bool),
    pub place: (&'static str, Place),
    pub shape: (&'static str, Shape),
    pub around: (&'static str, Around),
    pub error: (&'static str, &'static [Fact]),
    pub ending: (&'static str, (Ending, Type)),
    pub assertion: (&'static str, Wants),
}

impl Case {
    pub fn rows(self) -> Rows {
        let [position, wrapper, check, condition, place, shape, around, error, ending, assertion] =
            self.0;
        Rows {
            position: POSITIONS[position],
            wrapper: WRAPPERS[wrapper],
            check: CHECKS[check],
            condition: CONDITIONS[condition],
            place: PLACES[place],
            shape: SHAPES[shape],
            around: AROUND[around],
            error: ERRORS[error],
            ending: ENDINGS[ending],
            assertion: ASSERTIONS[assertion],
        }
    }

    /// For each table, whether the program has a hole for its row.
    pub fn tables_in_use(self) -> [bool; TABLES] {
        let Rows { position, ending, .. } = self.rows();
        let (set_up, error) = (position.1 != Position::NoSetUp, ending.0.contains("ERROR"));
        [true, set_up, set_up, set_up, true, true, true, error, true, true]
    }

    /// The same program, with the first row of each table that is not in use.
    pub fn normalized(self) -> Case {
        let in_use = self.tables_in_use();
        Case(std::array::from_fn(|table| if in_use[table] { self.0[table] } else { 0 }))
    }

    pub fn with_row(mut self, table: usize, row: usize) -> Case {
        self.0[table] = row;
        self.normalized()
    }
}

impl Rows {
    /// The code, and what stands before and after the assertion.
    pub fn code(&self) -> [String; 3] {
        let ending = fill(self.ending.0, "ERROR", self.error.0);
        let step = fill(self.wrapper.0, "CHECK", &fill(self.check.0, "HOLDS", self.condition.0));
        let body = fill(self.position.0, "BODY", &fill(self.around.0, "EXPR", &ending));
        let shape = fill(self.shape.0, "BODY", &fill(&body, "STEP", &step));
        let mut parts = shape.split(['«', '»']).map(String::from);
        let [before, code, after] = [(); 3].map(|()| parts.next().expect("a shape has its `«»`"));
        [code, before, after]
    }

    /// The statements of the test, on one line.
    pub fn program(&self) -> String {
        let [code, mut before, after] = self.code();
        let assertion = if self.place.1 == Place::Forwarded {
            let assertion = self.assertion.0.replace("CODE", "$code");
            format!("macro_rules! check {{ ($code:expr) => {{ {assertion}; }} }} check!({code})")
        } else {
            self.assertion.0.replace("CODE", &code)
        };
        if self.error.0.contains("text") {
            before.insert_str(0, r#"let text = &String::from("boom"); "#);
        }
        let program = self.place.0.replace("TEST", &(before + &assertion + &after));
        if program.contains("$two") {
            return format!("macro_rules! with {{ ($two:expr) => {{ {program} }} }} with!(1 + 1);");
        }
        program
    }
}

/// Puts `part` in the hole. Where a statement starts, `match a { .. } && b` needs parentheses.
fn fill(template: &str, hole: &str, part: &str) -> String {
    let Some((before, after)) = template.split_once(hole) else { return template.to_owned() };
    let starts_statement = before.trim_end().ends_with(['{', ';', '}']);
    if starts_statement && AROUND.iter().any(|row| continues_after_block(row.0, part)) {
        return format!("{before}({part}){after}");
    }
    format!("{before}{part}{after}")
}

/// Whether `part` was made from `row`, and that is like `unsafe { .. } == b`.
fn continues_after_block(row: &str, part: &str) -> bool {
    let (start, end) = row.split_once("EXPR").expect("the row has its hole");
    !end.ends_with('}') && end.contains('}') && part.starts_with(start) && part.ends_with(end)
}
