//! Why no job was made, as a caller sees it.

use crate::job::{self, Kind};

/// Why no job was made. It displays as the file, the place, the cause and the remedy.
#[derive(Debug, thiserror::Error)]
#[error("{words}")]
pub struct Refusal {
    words: String,
    kinds: Vec<Kind>,
    is_cancelled: bool,
}

impl Refusal {
    /// The kinds to add to the project's `accept` to have the job all the same. There are none if
    /// nothing overrules the refusal.
    pub fn kinds(&self) -> &[Kind] {
        &self.kinds
    }

    /// Whether the caller cancelled the job, and nothing is known to be wrong with it.
    pub fn is_cancelled(&self) -> bool {
        self.is_cancelled
    }

    pub(super) fn saying(words: impl ToString) -> Refusal {
        Refusal { words: words.to_string(), kinds: Vec::new(), is_cancelled: false }
    }

    pub(super) fn of_job(model: &str, why: &job::Refusal) -> Refusal {
        Refusal {
            words: format!("{model}: {why}"),
            kinds: if let job::Refusal::NotAccepted(all) = why { all.kinds() } else { Vec::new() },
            is_cancelled: *why == job::Refusal::Cancelled,
        }
    }
}
