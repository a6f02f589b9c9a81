//! What an assertion needs from its code.

#[derive(Clone, Copy, PartialEq)]
pub enum Purpose {
    /// Its error, to match it. A value is only reported.
    Die,
    /// Like `Die`, for code that should end the process.
    Exit,
    /// Its error or its value.
    Eval,
    /// Its value. An error is only reported.
    Live,
    /// Like `Live`, for code whose value must be `()` or `true`.
    Check,
}

impl Purpose {
    pub fn keeps_error(self) -> bool {
        matches!(self, Purpose::Die | Purpose::Exit | Purpose::Eval)
    }
}
