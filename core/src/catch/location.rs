//! The place of a panic.

use std::{fmt, panic};

/// Where a panic was raised, as [`Exception::location`](crate::Exception::location) gives it.
///
/// It is shown as `file:line:column`. Unlike the standard library's, it outlives the panic hook.
///
/// ```
/// use test_exception::{dies_ok, Location};
///
/// fn is_here(place: &Location) -> bool {
///     place.file() == file!()
/// }
///
/// assert!(is_here(dies_ok!(panic!()).location().unwrap()));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Location {
    file: String,
    line: u32,
    column: u32,
}

impl Location {
    /// The source file.
    pub fn file(&self) -> &str {
        &self.file
    }

    /// The line, from 1.
    pub fn line(&self) -> u32 {
        self.line
    }

    /// The column, from 1.
    pub fn column(&self) -> u32 {
        self.column
    }
}

impl From<&panic::Location<'_>> for Location {
    fn from(at: &panic::Location<'_>) -> Location {
        Location { file: at.file().to_owned(), line: at.line(), column: at.column() }
    }
}

impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}:{}", self.file, self.line, self.column)
    }
}
