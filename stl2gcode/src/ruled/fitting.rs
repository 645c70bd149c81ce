//! The fittings that pass through a layer as loops of their own.

use std::fmt;

use serde::{Deserialize, Serialize};

/// What a loop of a part is for, where the model has no such hole. It is stored by its name.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(into = "String", from = "String")]
pub(crate) enum Fitting {
    /// Counted from 1.
    Spar(usize),
    Joiner(usize),
    /// The channel from the servo of this number.
    Lead(usize),
    Dowels,
    Hollow,
    /// Of a stored job that only counted its fittings, or that names one of another kind.
    #[default]
    Unnamed,
}

impl Fitting {
    /// It is straight and round, and its place is given. A hollow follows the part around it.
    pub(crate) fn is_bore(self) -> bool {
        !matches!(self, Fitting::Hollow | Fitting::Unnamed)
    }

    pub(crate) fn kind(self) -> &'static str {
        match self {
            Fitting::Spar(_) => "spar",
            Fitting::Joiner(_) => "joiner",
            Fitting::Lead(_) => "lead",
            Fitting::Dowels => "dowels",
            Fitting::Hollow => "hollow",
            Fitting::Unnamed => "hole",
        }
    }
}

impl fmt::Display for Fitting {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Fitting::Spar(number) | Fitting::Joiner(number) | Fitting::Lead(number) => {
                write!(out, "{} {number}", self.kind())
            }
            _ => out.write_str(self.kind()),
        }
    }
}

impl From<Fitting> for String {
    fn from(fitting: Fitting) -> String {
        fitting.to_string()
    }
}

impl From<String> for Fitting {
    fn from(name: String) -> Fitting {
        let number = name.rsplit(' ').next().and_then(|number| number.parse().ok());
        let counted = [Fitting::Spar, Fitting::Joiner, Fitting::Lead].map(|kind| number.map(kind));
        let mut all =
            [Fitting::Dowels, Fitting::Hollow].into_iter().chain(counted.into_iter().flatten());
        all.find(|fitting| fitting.to_string() == name).unwrap_or_default()
    }
}
