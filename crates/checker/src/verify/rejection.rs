//! Why a result is not accepted.

/// The first reason that the checker found to reject a result.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Rejection {
    /// The problem does not apply to the instance.
    #[error("the result is not for this instance: {0}")]
    WrongInstance(String),
    /// The solution breaks a rule of the problem.
    #[error("the solution is invalid: {0}")]
    InvalidSolution(String),
    /// A stated answer, value or bound is not what the solution and the proof give.
    #[error("the statement does not follow: {0}")]
    Unsupported(String),
    /// A proof step does not fit its rule, the problem or the instance.
    #[error("a proof step is malformed: {0}")]
    Malformed(String),
    /// A proof step claims something that is not true.
    #[error("a proof step is false: {0}")]
    False(Counterexample),
    /// The clauses of a refutation do not derive a contradiction.
    #[error("the refutation fails: {0}")]
    Refutation(String),
    /// Checking it would pass one of the stated limits.
    #[error("the result is too large to check: {0}")]
    TooLarge(String),
    /// The check was stopped before its end.
    #[error("the check was stopped")]
    Abandoned,
}

/// What shows a proof step to be false.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub struct Counterexample {
    message: String,
    /// The vertices, the calls, the options or the merge sizes that the message is about.
    pub witness: Vec<usize>,
}

impl Rejection {
    pub(crate) fn refuted(message: String, witness: Vec<usize>) -> Self {
        Self::False(Counterexample { message, witness })
    }

    pub(crate) fn malformed(message: impl Into<String>) -> Self {
        Self::Malformed(message.into())
    }
}

pub type Checked<T> = Result<T, Rejection>;

/// Returns the rejection unless the condition holds.
macro_rules! ensure {
    ($condition:expr, $rejection:expr) => {
        if !$condition {
            return Err($rejection);
        }
    };
}
pub(crate) use ensure;
