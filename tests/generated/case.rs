//! One row of each table, and the source text that they make.

use crate::tables::*;

pub const TABLES: usize = 11;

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
    EDITIONS.len(),
];

/// The number of a row in each table.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Case(pub [usize; TABLES]);

/// A row without its text.
#[derive(Clone, Copy)]
pub struct Declared<T> {
    pub kind: T,
    traits: &'static [Trait],
}

impl<T> Declared<T> {
    pub fn has(&self, wanted: Trait) -> bool {
        self.traits.contains(&wanted)
    }

    pub fn says(&self) -> Option<&'static str> {
        self.traits
            .iter()
            .find_map(|one| if let Trait::Says(text) = *one { Some(text) } else { None })
    }
}

/// What the rows of a case declare.
pub struct Rows {
    pub position: Declared<Position>,
    pub wrapper: Declared<Wrapper>,
    pub check: Declared<bool>,
    pub condition: Declared<bool>,
    pub place: Declared<Place>,
    pub shape: Declared<Shape>,
    pub around: Declared<Around>,
    pub error: Declared<&'static [Fact]>,
    pub ending: Declared<(Ending, Type)>,
    pub assertion: Declared<Wants>,
    pub edition: Declared<u16>,
}

impl Rows {
    /// Whether the set-up step has this trait.
    pub fn step_has(&self, wanted: Trait) -> bool {
        self.wrapper.has(wanted) || self.check.has(wanted)
    }

    /// Whether the expression under test, or anything around it in the code, has this trait.
    pub fn body_has(&self, wanted: Trait) -> bool {
        [self.shape.traits, self.position.traits, self.around.traits, self.ending.traits]
            .iter()
            .any(|traits| traits.contains(&wanted))
    }

    pub fn code_has(&self, wanted: Trait) -> bool {
        self.step_has(wanted) || self.body_has(wanted)
    }
}

impl Case {
    pub fn rows(self) -> Rows {
        fn declared<T: Copy>(table: Table<T>, row: usize) -> Declared<T> {
            Declared { kind: table[row].1, traits: table[row].2 }
        }
        Rows {
            position: declared(POSITIONS, self.0[0]),
            wrapper: declared(WRAPPERS, self.0[1]),
            check: declared(CHECKS, self.0[2]),
            condition: declared(CONDITIONS, self.0[3]),
            place: declared(PLACES, self.0[4]),
            shape: declared(SHAPES, self.0[5]),
            around: declared(AROUND, self.0[6]),
            error: declared(ERRORS, self.0[7]),
            ending: declared(ENDINGS, self.0[8]),
            assertion: declared(ASSERTIONS, self.0[9]),
            edition: declared(EDITIONS, self.0[10]),
        }
    }

    /// The text of each row.
    pub fn texts(self) -> [&'static str; TABLES] {
        [
            POSITIONS[self.0[0]].0,
            WRAPPERS[self.0[1]].0,
            CHECKS[self.0[2]].0,
            CONDITIONS[self.0[3]].0,
            PLACES[self.0[4]].0,
            SHAPES[self.0[5]].0,
            AROUND[self.0[6]].0,
            ERRORS[self.0[7]].0,
            ENDINGS[self.0[8]].0,
            ASSERTIONS[self.0[9]].0,
            EDITIONS[self.0[10]].0,
        ]
    }

    /// The plainest case that has a row with each of these texts.
    pub fn of(texts: &[&str]) -> Case {
        let with_text = |case: Case, text: &&str| {
            let mut found = all_rows().map(|(table, row)| (table, case.replacing(table, row)));
            found
                .find(|(table, case)| case.texts()[*table] == *text)
                .expect("there is such a row")
                .1
        };
        texts.iter().fold(Case::default(), with_text)
    }

    /// For each table, whether the program has a hole for its row.
    pub fn tables_in_use(self) -> [bool; TABLES] {
        let (set_up, error) = (self.0[0] != 0, ENDING_HAS_ERROR[self.0[8]]);
        [true, set_up, set_up, set_up, true, true, true, error, true, true, true]
    }

    /// The same program, with the first row of each table that is not in use.
    pub fn normalized(self) -> Case {
        let in_use = self.tables_in_use();
        Case(std::array::from_fn(|table| if in_use[table] { self.0[table] } else { 0 }))
    }

    fn replacing(mut self, table: usize, row: usize) -> Case {
        self.0[table] = row;
        self
    }

    pub fn with_row(self, table: usize, row: usize) -> Case {
        self.replacing(table, row).normalized()
    }

    /// The statements of the test, on one line.
    pub fn program(self) -> String {
        let [position, wrapper, check, condition, place, shape, around, error, ending, assertion, _] =
            self.texts();
        let rows = self.rows();
        let expr = around.replace("EXPR", &ending.replace("ERROR", error));
        let needs_parentheses = rows.around.has(Trait::StartsWithBlock);
        let body = fill(position, &expr, needs_parentheses)
            .replace("STEP", &wrapper.replace("CHECK", &check.replace("HOLDS", condition)));
        let shape = fill(shape, &body, needs_parentheses && position == "BODY");
        let mut parts = shape.split(['«', '»']);
        let [before, code, after] = [(); 3].map(|()| parts.next().expect("a shape has its `«»`"));
        let assertion = match rows.place.kind {
            Place::Forwarded(matcher, passed) => {
                let assertion = assertion.replace("CODE", passed);
                format!("macro_rules! check {{ ({matcher}) => {{ {assertion}; }} }} check!({code})")
            }
            _ => assertion.replace("CODE", code),
        };
        let text = if rows.error.has(Trait::Borrows) { TEXT } else { "" };
        let program = place.replace("TEST", &[text, before, &assertion, after].concat());
        if !around.contains('$') && !check.contains('$') {
            return program;
        }
        // One `macro_rules!` cannot write the `$(` of another, so it is passed a `$`.
        let (parameters, arguments): (Vec<&str>, Vec<&str>) = FRAGMENTS.iter().copied().unzip();
        let (parameters, arguments) = (parameters.join(", "), arguments.join(", "));
        let program = program.replace("$(", "$dollar(");
        format!("macro_rules! with {{ ($dollar:tt {parameters}) => {{ {program} }} }} with!($ {arguments});")
    }
}

const TEXT: &str = r#"let text = &String::from("boom"); "#;

static ENDING_HAS_ERROR: std::sync::LazyLock<Vec<bool>> =
    std::sync::LazyLock::new(|| ENDINGS.iter().map(|row| row.0.contains("ERROR")).collect());

/// Each table's number, with the number of each of its rows.
pub fn all_rows() -> impl Iterator<Item = (usize, usize)> {
    (0..TABLES).flat_map(|table| (0..SIZES[table]).map(move |row| (table, row)))
}

/// Puts `body` in its hole, in parentheses if it needs them and a statement or an arm starts there.
fn fill(template: &str, body: &str, needs_parentheses: bool) -> String {
    let (before, after) = template.split_once("BODY").expect("the row has its hole");
    if needs_parentheses && before.trim_end().ends_with(['{', ';', '}', '>']) {
        return format!("{before}({body}){after}");
    }
    format!("{before}{body}{after}")
}
