//! The kinds of refusal that a user may overrule.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

/// Why a job is refused unless the user accepts it. Scripts use these names.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(into = "String", try_from = "String")]
#[non_exhaustive]
pub enum Kind {
    /// Stands for every kind. No refusal is of this one.
    All,
    /// A limit alarm would leave the wire hot.
    HotOnAlarm,
    /// The size looks like a slip of units.
    Size,
    /// A value looks mistyped.
    Slip,
    /// The input is known to lack something.
    Incomplete,
    /// A fitting breaks through the skin, or is not made.
    Breakout,
    /// A piece of the model is gone.
    Lost,
    /// The foam is further from the model than `max_error`.
    TooFar,
}

const NAMES: [(Kind, &str); 8] = [
    (Kind::HotOnAlarm, "hot-on-alarm"),
    (Kind::Size, "size"),
    (Kind::Slip, "slip"),
    (Kind::Incomplete, "incomplete"),
    (Kind::Breakout, "breakout"),
    (Kind::Lost, "lost"),
    (Kind::TooFar, "too-far"),
    (Kind::All, "all"),
];

impl fmt::Display for Kind {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        NAMES.iter().filter(|(kind, _)| kind == self).try_for_each(|(_, name)| out.pad(name))
    }
}

impl FromStr for Kind {
    type Err = String;

    fn from_str(text: &str) -> Result<Kind, String> {
        let named = NAMES.iter().find(|(_, name)| name.eq_ignore_ascii_case(text.trim()));
        let all = || NAMES.map(|(_, name)| name).join(", ");
        named.map(|&(kind, _)| kind).ok_or_else(|| format!("the kinds are {}", all()))
    }
}

impl TryFrom<String> for Kind {
    type Error = String;

    fn try_from(text: String) -> Result<Kind, String> {
        text.parse()
    }
}

impl From<Kind> for String {
    fn from(kind: Kind) -> String {
        kind.to_string()
    }
}
