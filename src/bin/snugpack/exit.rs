//! The exit codes.

#[derive(Clone, Copy)]
pub enum Exit {
    Success = 0,
    /// The problem is infeasible, or the result is invalid.
    Refuted = 1,
    Error = 2,
    NoPacking = 3,
    /// Work units are left to do.
    Unfinished = 4,
}
