//! Which of a file's named objects make up the model.

use serde::{Deserialize, Serialize};

/// The values of `--only` and `--without`. Each is a name, or several with commas between.
/// Case does not matter, and `*` stands for any run of characters.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct ObjectChoice {
    /// If there are none, every object.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(crate) only: Vec<String>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(crate) without: Vec<String>,
}

impl ObjectChoice {
    pub(crate) fn is_everything(&self) -> bool {
        self.only.is_empty() && self.without.is_empty()
    }
}
