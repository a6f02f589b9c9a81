//! What an assertion needs from its code.

#[derive(Clone, Copy, PartialEq)]
pub enum Purpose {
    /// Its error. A value is only shown.
    Die,
    /// As `Die`, where the code should end the process instead.
    Exit,
    /// Its error or its value.
    Eval,
    /// Its value. An error is only shown.
    Live,
    /// As `Live`, where the value is a verdict.
    Check,
}

impl Purpose {
    pub fn keeps_error(self) -> bool {
        matches!(self, Purpose::Die | Purpose::Exit | Purpose::Eval)
    }
}
